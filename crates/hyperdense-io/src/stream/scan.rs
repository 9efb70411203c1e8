//! Walks through the records of a stream, in order or on all threads.

use std::mem;

use super::{BlockEnd, Stream, TextBlock};
use crate::message::{Notes, Result};
use crate::parallel;
use crate::text::{Dialect, Records, Row};

const BLOCKS_PER_THREAD: usize = 4;

impl Stream {
    /// Parses blocks in parallel, and merges what they give in the order of the file. So neither
    /// the result nor the first error depends on the number of threads.
    pub(crate) fn scan<Part: Send>(
        &mut self,
        dialect: Dialect,
        parse: impl Fn(&mut Records<'_>) -> Result<Part> + Sync,
        mut merge: impl FnMut(Part) -> Result<()> + Send,
    ) -> Result<()> {
        let parse_block = |block: Result<TextBlock>| -> Result<(Part, Notes)> {
            let block = block?;
            let mut records = Records::new(&block.text, block.first_line, dialect);
            Ok((parse(&mut records)?, records.notes))
        };
        let mut notes = Notes::default();
        let mut merge_all = |parts: Vec<Result<(Part, Notes)>>| -> Result<()> {
            for part in parts {
                let (part, later) = part?;
                notes.append(later);
                merge(part)?;
            }
            Ok(())
        };
        let mut batch = self.next_batch(dialect);
        let mut parsed = Vec::new();
        while !batch.is_empty() {
            let failed = batch.last().is_some_and(Result::is_err);
            // While one batch is parsed, the one before is merged and the one after is read.
            let mut blocks = mem::take(&mut batch);
            let mut earlier = mem::take(&mut parsed);
            let mut next = Ok(Vec::new());
            let mut merge_and_read = || {
                next = match merge_all(mem::take(&mut earlier)) {
                    Err(error) => Err(error),
                    Ok(()) if failed => Ok(Vec::new()),
                    Ok(()) => Ok(self.next_batch(dialect)),
                };
            };
            // A small file is one block, and starts no thread.
            if blocks.len() == 1 {
                merge_and_read();
                parsed = blocks.into_iter().map(parse_block).collect();
            } else {
                parallel::join(&mut merge_and_read, &mut || {
                    parsed = parallel::map(mem::take(&mut blocks), parse_block)
                });
            }
            batch = next?;
        }
        merge_all(parsed)?;
        self.notes.append(notes);
        Ok(())
    }

    /// As [`Self::scan`], where `visit` adds each row of a block to that block's part.
    pub(crate) fn scan_rows<Part: Default + Send>(
        &mut self,
        dialect: Dialect,
        visit: impl Fn(&mut Part, Row<'_>, &mut Notes) -> Result<()> + Sync,
        merge: impl FnMut(Part) -> Result<()> + Send,
    ) -> Result<()> {
        let parse = |records: &mut Records<'_>| {
            let mut part = Part::default();
            while let Some((row, notes)) = records.next_row()? {
                visit(&mut part, row, notes)?;
            }
            Ok(part)
        };
        self.scan(dialect, parse, merge)
    }

    /// A failure to read comes last, so that it is reported after any fault in the text before it.
    fn next_batch(&mut self, dialect: Dialect) -> Vec<Result<TextBlock>> {
        let mut batch = Vec::new();
        while let Some(block) = self.next_block(BlockEnd::AfterRecord(dialect)).transpose() {
            let failed = block.is_err();
            batch.push(block);
            if failed || batch.len() >= BLOCKS_PER_THREAD * rayon::current_num_threads() {
                break;
            }
        }
        batch
    }

    /// Visits the rows one by one, for a format in which a row's meaning depends on those before it.
    pub(crate) fn each_row(
        &mut self,
        dialect: Dialect,
        mut visit: impl FnMut(Row<'_>) -> Result<()>,
    ) -> Result<()> {
        while let Some(block) = self.next_block(BlockEnd::AfterRecord(dialect))? {
            let mut records = Records::new(&block.text, block.first_line, dialect);
            while let Some((row, _)) = records.next_row()? {
                visit(row)?;
            }
            self.notes.append(records.notes);
        }
        Ok(())
    }

    /// Takes the next row alone, as its line and its fields.
    pub(crate) fn take_row(&mut self, dialect: Dialect) -> Result<Option<(u64, Vec<String>)>> {
        loop {
            let (head, first_line) = self.head_lines()?;
            let mut records = Records::new(head, first_line, dialect);
            let row = records
                .next_row()?
                .map(|(row, _)| (row.line, row.to_strings()));
            let (bytes, line) = records.position();
            let notes = records.notes;
            self.notes.append(notes);
            self.skip(bytes, line);
            if row.is_some() || bytes == 0 {
                return Ok(row);
            }
        }
    }
}
