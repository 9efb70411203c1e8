//! Walks through the body of a table as text.

use super::numeric::take_numeric_lines;
use super::{Carry, RowChecks, RowVerdict, TableLine};
use crate::collect::Sets;
use crate::message::{Notes, Result};
use crate::table::Grid;
use crate::text::{Records, Row};

impl Grid<'_> {
    /// Walks through the rows of data that pass the filters, on all threads.
    pub(crate) fn scan<Part: Default + Send>(
        &mut self,
        visit: impl Fn(&mut Part, Row<'_>, &mut Notes) -> Result<()> + Sync,
        merge: impl FnMut(Part) -> Result<()> + Send,
    ) -> Result<()> {
        let checks = RowChecks::new(self)?;
        let visit_data = |part: &mut Part, row: Row<'_>, notes: &mut Notes| {
            if !checks.is_data(row, notes)? {
                return Ok(());
            }
            checks.with_constants(row, |row| {
                match checks.judge(TableLine::Text(row), notes)? {
                    RowVerdict::Keep => visit(part, row, notes),
                    _ => Ok(()),
                }
            })
        };
        self.stream.scan_rows(self.dialect, visit_data, merge)?;
        self.filtering = checks.filtering();
        Ok(())
    }

    /// Collects hyperedges that are one row each, as [`Self::collect_judged`] does from the rows that are kept.
    pub(crate) fn collect(
        &mut self,
        checks: &RowChecks,
        end_numbers: Option<impl Fn(&mut Sets) -> bool + Sync>,
        visit: impl Fn(&mut Sets, Row<'_>, &mut Notes) -> Result<()> + Sync,
    ) -> Result<Sets> {
        self.collect_judged(checks, None, end_numbers, |sets, row, verdict, notes| {
            if verdict == RowVerdict::Keep {
                visit(sets, row, notes)
            } else {
                Ok(())
            }
        })
    }

    /// Collects hyperedges, on all threads unless rows `carry` cells down.
    ///
    /// The plain numbers of a line are first offered to `end_numbers`, as the open members of the
    /// sets. It ends the hyperedge, or says no. Any other row of data goes to `visit`.
    pub(crate) fn collect_judged(
        &mut self,
        checks: &RowChecks,
        carry: Option<Carry>,
        end_numbers: Option<impl Fn(&mut Sets) -> bool + Sync>,
        visit: impl Fn(&mut Sets, Row<'_>, RowVerdict, &mut Notes) -> Result<()> + Sync,
    ) -> Result<Sets> {
        let end_numbers = if checks.takes_rows_as_they_are() {
            end_numbers
        } else {
            None
        };
        let judge = |sets: &mut Sets, row: Row<'_>, notes: &mut Notes| {
            visit(sets, row, checks.judge(TableLine::Text(row), notes)?, notes)
        };
        let parse = |records: &mut Records<'_>| {
            let mut sets = Sets::default();
            loop {
                if let Some(end_numbers) = &end_numbers {
                    take_numeric_lines(records, end_numbers, &mut sets);
                }
                let Some((row, notes)) = records.next_row()? else {
                    return Ok(sets);
                };
                if checks.is_data(row, notes)? {
                    checks.with_constants(row, |row| judge(&mut sets, row, notes))?;
                }
            }
        };
        let mut sets = Sets::default();
        let mut notes = Notes::default();
        match carry {
            None => self
                .stream
                .scan(self.dialect, parse, |part| sets.append(part))?,
            Some(mut carry) => self.stream.each_row(self.dialect, |row| {
                if checks.is_data(row, &mut notes)? {
                    checks.with_constants(row, |row| {
                        let fields = carry.complete(row, &mut notes)?;
                        let completed = Row {
                            fields: &fields,
                            ..row
                        };
                        judge(&mut sets, completed, &mut notes)
                    })?;
                }
                sets.check_size()
            })?,
        }
        self.stream.notes.append(notes);
        sets.note_cut_off(self.stream);
        self.filtering = checks.filtering();
        Ok(sets)
    }
}
