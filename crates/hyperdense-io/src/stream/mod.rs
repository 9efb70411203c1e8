//! The one layer of input under every format and side file.
//!
//! Bytes are unpacked, decoded to UTF-8 with `\n` line ends, and cut into blocks of whole records that can be parsed
//! apart. Workbooks, Parquet files and tables in memory join at the blocks.

mod decode;
mod excerpt;
mod gzip;
mod scan;
mod unpack;

use std::mem;
use std::sync::Arc;

use memchr::memrchr;

use decode::Decoder;
pub(crate) use excerpt::Excerpt;
use excerpt::ExcerptKind;
pub(crate) use unpack::Unpacked;

use crate::cells::{Stored, Table, TableText};
use crate::limits::{BLOCK_BYTES, MOST_LINE_BYTES, check_held};
use crate::message::{Notes, ReadError, Result};
use crate::text::{Dialect, count_lines};

/// Detection sees at least this many lines, unless they are longer than [`HEAD_BYTES`] together.
const HEAD_LINES: u64 = 50;
const HEAD_BYTES: usize = 4 << 20;

/// A stretch of the input.
#[derive(Debug, Default)]
pub(crate) struct TextBlock {
    pub(crate) text: String,
    pub(crate) first_line: u64,
}

/// Where a block may end.
#[derive(Clone, Copy)]
pub(crate) enum BlockEnd {
    Anywhere,
    AfterRecord(Dialect),
}

/// The text of a file, which always ends in `\n`.
pub(crate) struct Stream {
    feed: Feed,
    /// Text that is read and not yet handed out.
    pending: TextBlock,
    has_more: bool,
    /// The last line and its number, if the file does not end it.
    unended: Option<(u64, String)>,
    /// Notes on the parts that are read.
    pub(crate) notes: Notes,
}

enum Feed {
    Bytes(Box<Decoder>),
    Table(TableText, Option<String>),
    /// All of the text is pending already.
    Excerpt(ExcerptKind),
}

fn too_long(line: u64) -> ReadError {
    ReadError::at(
        line,
        format!(
            "a line or a quoted field is longer than the limit of {} MiB",
            MOST_LINE_BYTES >> 20
        ),
    )
}

impl Stream {
    pub(crate) fn of_bytes(bytes: Unpacked, encoding: Option<&str>) -> Result<Self> {
        let mut stream = Self::new(Feed::Bytes(Box::new(Decoder::new(bytes, encoding)?)));
        let head = stream.head()?.as_bytes();
        let start = &head[..head.len().min(4096)];
        let controls = start
            .iter()
            .filter(|&&byte| byte < 8 || (14..26).contains(&byte))
            .count();
        if controls > 4 + start.len() / 32 {
            return Err(ReadError::new(
                "this is not text, nor an Excel, Parquet, Arrow, gzip or zstd file",
            ));
        }
        Ok(stream)
    }

    /// The rows of a table in memory.
    pub(crate) fn of_table(table: Arc<dyn Table>) -> Self {
        Self::new(Feed::Table(TableText::new(table), None))
    }

    pub(crate) fn of_stored(
        Stored {
            table,
            storage,
            notes,
        }: Stored,
    ) -> Self {
        Self {
            notes,
            ..Self::new(Feed::Table(TableText::new(table), Some(storage)))
        }
    }

    /// Goes on as a table that was made of all its text. What was noted of that text is kept.
    pub(crate) fn become_table(&mut self, stored: Stored) {
        let text = mem::replace(self, Self::of_stored(stored));
        let (_, notes) = text.finish();
        self.notes.append(notes);
    }

    fn new(feed: Feed) -> Self {
        let pending = TextBlock {
            text: String::new(),
            first_line: 1,
        };
        Self {
            feed,
            pending,
            has_more: true,
            unended: None,
            notes: Notes::default(),
        }
    }

    /// Whether the text stands for the cells of a table, in [`Dialect::CELLS`].
    pub(crate) fn is_cells(&self) -> bool {
        matches!(
            self.feed,
            Feed::Table(..) | Feed::Excerpt(ExcerptKind { is_cells: true, .. })
        )
    }

    /// Whether the start of the text has letters beyond ASCII, and those in UTF-8.
    pub(crate) fn shows_utf8(self) -> bool {
        !self.pending.text.is_ascii()
            && matches!(self.feed, Feed::Bytes(decoder) if !decoder.is_legacy())
    }

    pub(crate) fn table(&self) -> Option<&dyn Table> {
        if let Feed::Table(text, _) = &self.feed {
            Some(&*text.table)
        } else {
            None
        }
    }

    /// Whether the first row is a header, if the source knows.
    pub(crate) fn has_header(&self) -> Option<bool> {
        match &self.feed {
            Feed::Bytes(_) => None,
            Feed::Table(table, _) => table.has_header(),
            Feed::Excerpt(kind) => kind.has_header,
        }
    }

    /// The start of the text that is left. It may end within a line.
    pub(crate) fn head(&mut self) -> Result<&str> {
        while self.has_more
            && self.pending.text.len() < HEAD_BYTES
            && (self.pending.text.len() < BLOCK_BYTES / 2
                || count_lines(&self.pending.text) < HEAD_LINES)
        {
            self.read_more()?;
        }
        Ok(&self.pending.text)
    }

    /// The whole lines of the head, of which there is at least one unless the text is empty.
    pub(crate) fn head_lines(&mut self) -> Result<(&str, u64)> {
        self.head()?;
        loop {
            match memrchr(b'\n', self.pending.text.as_bytes()) {
                None if self.has_more => self.read_more()?,
                end => {
                    return Ok((
                        &self.pending.text[..end.map_or(0, |end| end + 1)],
                        self.pending.first_line,
                    ));
                }
            }
        }
    }

    /// The number of the line that the head starts in.
    pub(crate) fn next_line(&self) -> u64 {
        self.pending.first_line
    }

    /// Drops the first `bytes` of the head, after which comes line `line`.
    pub(crate) fn skip(&mut self, bytes: usize, line: u64) {
        self.pending.text.drain(..bytes);
        self.pending.first_line = line;
    }

    /// Drops the next lines, whatever they hold.
    pub(crate) fn skip_lines(&mut self, mut count: usize) -> Result<()> {
        while count > 0 {
            let (head, line) = self.head_lines()?;
            let Some((lines, last)) = (1..=count)
                .zip(memchr::memchr_iter(b'\n', head.as_bytes()))
                .last()
            else {
                break;
            };
            self.skip(last + 1, line + lines as u64);
            count -= lines;
        }
        Ok(())
    }

    /// The next block, or `None` at the end.
    pub(crate) fn next_block(&mut self, cut: BlockEnd) -> Result<Option<TextBlock>> {
        if self.has_more && self.pending.text.len() < BLOCK_BYTES / 2 {
            self.read_more()?;
        }
        let end = loop {
            match cut {
                BlockEnd::AfterRecord(dialect) if self.has_more => {
                    match dialect.last_record_end(&self.pending.text) {
                        Some(end) => break end,
                        None => self.read_more()?,
                    }
                }
                // The last character stays, or a text that ends just here could not be given its final line break.
                BlockEnd::Anywhere if self.has_more => {
                    break self
                        .pending
                        .text
                        .floor_char_boundary(self.pending.text.len().saturating_sub(1));
                }
                _ => break self.pending.text.len(),
            }
        };
        let rest = self.pending.text.split_off(end);
        let next_line = self.pending.first_line + count_lines(&self.pending.text);
        let block = mem::replace(
            &mut self.pending,
            TextBlock {
                text: rest,
                first_line: next_line,
            },
        );
        Ok((self.has_more || !block.text.is_empty()).then_some(block))
    }

    /// Reads as much again as is pending, so that a long record is searched for its end only a few times.
    fn read_more(&mut self) -> Result<()> {
        let TextBlock { text, first_line } = &mut self.pending;
        if text.len() > MOST_LINE_BYTES {
            return Err(too_long(*first_line));
        }
        let count = text.len().clamp(BLOCK_BYTES, MOST_LINE_BYTES / 4);
        self.has_more = match &mut self.feed {
            Feed::Bytes(decoder) => decoder.append(count, text)?,
            Feed::Table(table, _) => table.append(count, text)?,
            Feed::Excerpt(_) => false,
        };
        if text.len() > MOST_LINE_BYTES
            && memchr::memchr(b'\n', &text.as_bytes()[..=MOST_LINE_BYTES]).is_none()
        {
            return Err(too_long(*first_line));
        }
        if !self.has_more && !text.is_empty() && !text.ends_with('\n') {
            // DOS ended its files with Ctrl-Z.
            text.truncate(text.trim_end_matches('\x1a').len());
            let last = text.rsplit('\n').next().unwrap_or_default();
            let ending = &last[last.ceil_char_boundary(last.len().saturating_sub(256))..];
            self.unended =
                (!last.is_empty()).then(|| (*first_line + count_lines(text), ending.to_owned()));
            text.push('\n');
        }
        Ok(())
    }

    /// The number of the last line and how it ends, if the file stops without ending it.
    pub(crate) fn unended(&self) -> Option<(u64, &str)> {
        self.unended
            .as_ref()
            .map(|(line, ending)| (*line, ending.as_str()))
    }

    /// How the text was stored, where that is worth saying, and the notes on it.
    pub(crate) fn finish(mut self) -> (Vec<String>, Notes) {
        let storage = match self.feed {
            Feed::Bytes(decoder) => {
                decoder.add_notes(&mut self.notes);
                decoder.storage().map(str::to_owned).collect()
            }
            Feed::Table(_, storage) => Vec::from_iter(storage),
            Feed::Excerpt(_) => Vec::new(),
        };
        (storage, self.notes)
    }

    pub(crate) fn whole_text(&mut self) -> Result<String> {
        let mut text = String::new();
        while let Some(block) = self.next_block(BlockEnd::Anywhere)? {
            text.push_str(&block.text);
            check_held(text.len())?;
        }
        Ok(text)
    }
}
