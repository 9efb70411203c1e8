//! The rows of `pairs`, each of which is a part of a hyperedge with its own amounts.

use crate::collect::{Division, RawNeed, Sets, StatedAmount, Token};
use crate::message::{Notes, ReadError, Remark, Result, quoted, switch};
use crate::pipeline::{Carry, RowChecks, RowReader, RowVerdict, TableLine, collect_typed};
use crate::table::{Grid, Plan};
use crate::text::{Numbers, whole_number};

/// Turns each row into a part of a hyperedge.
pub(super) struct PartReader<'a> {
    pub(super) plan: &'a Plan,
    pub(super) reader: RowReader<'a>,
    pub(super) costs: Numbers,
    /// Whether only the first row of a hyperedge has its weight.
    pub(super) is_weighed_once: bool,
    /// Whether each vertex's own share of the weight is worth keeping.
    pub(super) keeps_values: bool,
    /// Whether a hyperedge weighs what its first row says, whatever the others do.
    pub(super) only_first_counts: bool,
    pub(super) key_name: &'a str,
}

impl PartReader<'_> {
    /// Reads typed columns as they are where that is possible, and otherwise the rows as text.
    pub(super) fn collect(
        &self,
        grid: &mut Grid<'_>,
        checks: &RowChecks,
        carry: Option<Carry>,
    ) -> Result<Sets> {
        let plan = self.plan;
        let amounts = Vec::from_iter(plan.amounts());
        let wanted = [&plan.edge[..], &plan.vertex, &amounts].concat();
        let visit = |sets: &mut Sets, line: TableLine<'_>, verdict, notes: &mut Notes| {
            self.add(sets, line, verdict, notes)
        };
        if carry.is_none()
            && let Some(sets) = collect_typed(grid, checks, &wanted, visit)?
        {
            return Ok(sets);
        }
        self.scan(grid, checks, carry)
    }

    fn scan(&self, grid: &mut Grid<'_>, checks: &RowChecks, carry: Option<Carry>) -> Result<Sets> {
        let plan = self.plan;
        // A sheet has no separators to count, and some programs leave out those at the end of a row.
        let is_full = !grid.stream.is_cells()
            && grid
                .sample
                .iter()
                .rev()
                .skip(1)
                .all(|row| row.width >= grid.width());
        let width = if is_full { grid.width() } else { 0 };
        let key = plan.edge[0];
        let vertex = plan.vertex[0];
        let columns = grid.width().max(key.max(vertex) + 1);
        let is_plain =
            plan.edge.len() + plan.vertex.len() + plan.amounts().count() + checks.columns().count()
                == 2;
        let end_numbers =
            (is_plain && self.reader.items.are_whole()).then_some(|sets: &mut Sets| {
                let start = sets.members.len() - sets.open_size();
                let is_full = sets.open_size() == columns;
                if is_full {
                    let key = sets.members[start + key];
                    sets.members[start] = sets.members[start + vertex];
                    sets.members.truncate(start + 1);
                    sets.end_part_of(key);
                }
                is_full
            });
        grid.collect_judged(checks, carry, end_numbers, |sets, row, verdict, notes| {
            if row.width < width {
                notes.add("short", row.line, || {
                    format!(
                        "the row has {} of {width} fields; is it cut off?",
                        row.width
                    )
                });
            }
            self.add(sets, TableLine::Text(row), verdict, notes)
        })
    }

    #[inline]
    fn add(
        &self,
        sets: &mut Sets,
        line: TableLine<'_>,
        verdict: RowVerdict,
        notes: &mut Notes,
    ) -> Result<()> {
        let plan = self.plan;
        let number = line.number();
        let size = sets.members.len();
        let copies = match plan.copies {
            Some(column) if verdict == RowVerdict::Keep => Some(copies(line, column)?),
            _ => None,
        };
        if verdict == RowVerdict::SkipRow || copies == Some(0) {
            return Ok(());
        }
        let Some(key) = self.key(sets, line) else {
            if !line.key(&plan.vertex).is_empty() && verdict == RowVerdict::Keep {
                self.note_missing_key(number, notes);
            }
            return Ok(());
        };
        if plan.edge.len() > 1 && line.text(plan.edge[0]).is_empty() {
            self.note_partial_key(number, notes);
        }
        if verdict == RowVerdict::DropEdge {
            sets.details.dropped.push(key);
            return Ok(());
        }
        match line.whole(&plan.vertex) {
            Some(name) => sets.members.push(sets.words.number_token(name, number)),
            None => self.reader.add_cell(sets, &line.key(&plan.vertex), number),
        }
        if sets.members.len() == size {
            sets.details.blanks.push((key, number));
            let has_weight = plan
                .weight
                .is_some_and(|column| !line.text(column).is_empty());
            if self.is_weighed_once
                && has_weight
                && let Some(value) = self.reader.value(line)?
            {
                sets.details
                    .summaries
                    .push(StatedAmount::new(key, number, value));
            }
            return Ok(());
        }
        sets.end_part_of(key);
        if plan.amounts().next().is_some() {
            self.add_amounts(sets, line, size, copies)
        } else {
            Ok(())
        }
    }

    fn note_missing_key(&self, number: u64, notes: &mut Notes) {
        notes.add("no key", number, || {
            let cause = format!(
                "skipped a row in which {} is empty, so a hyperedge may look complete",
                self.key_name
            );
            Remark::from(cause).remedy([switch("fill_down")], "it continues the one above")
        });
    }

    fn note_partial_key(&self, number: u64, notes: &mut Notes) {
        notes.add("part of a key", number, || {
            Remark::from(format!(
                "the first of {} is empty, so different hyperedges may be joined",
                self.key_name
            ))
            .remedy([switch("fill_down")], "it continues the one above")
        });
    }

    #[inline]
    fn key(&self, sets: &mut Sets, line: TableLine<'_>) -> Option<Token> {
        match line.whole(&self.plan.edge) {
            Some(name) => Some(sets.numbered_key(name, line.number())),
            None => {
                let key = line.key(&self.plan.edge);
                if key.is_empty() {
                    return None;
                }
                Some(sets.key(&key, line.number()))
            }
        }
    }

    /// Takes in what a line says of the last part, whose members from `first` on it has just given.
    fn add_amounts(
        &self,
        sets: &mut Sets,
        line: TableLine<'_>,
        first: usize,
        copies: Option<u32>,
    ) -> Result<()> {
        let plan = self.plan;
        let number = line.number();
        let part = sets.len() as u32 - 1;
        let members = first..sets.members.len();
        if let Some(column) = plan.cost {
            let cost = self.costs.amount(&line.text(column), "cost", number)?;
            for member in members.clone() {
                sets.price(sets.members[member], cost, number);
            }
        }
        let is_unweighed = self.is_weighed_once
            && plan
                .weight
                .is_some_and(|column| line.text(column).is_empty());
        if !is_unweighed && let Some(value) = self.reader.value(line)? {
            sets.weigh_row(value, number, self.only_first_counts);
            if self.keeps_values {
                for &vertex in &sets.members[members.clone()] {
                    sets.details.values.push(part, vertex, value, members.len());
                }
            }
        }
        if let Some((clock, column)) = self.reader.clock.as_ref().zip(plan.time)
            && (line.cell(column).is_some_and(|cell| !cell.is_missing())
                || !line.text(column).is_empty())
        {
            let time = (part, clock.read(line, column)?);
            if sets.details.times.last() != Some(&time) {
                sets.details.times.push(time);
            }
        }
        if let Some(column) = plan.by {
            add_division(sets, part, line, column);
        }
        if let Some(copies) = copies {
            let needs = sets.members[members].iter().map(|&vertex| RawNeed {
                edge: part,
                vertices: vec![vertex],
                copies,
            });
            sets.details.needs.extend(needs);
        }
        Ok(())
    }
}

/// Keeps what a line has in the column that divides the input, unless the last value kept for its part is the same.
#[inline]
fn add_division(sets: &mut Sets, part: u32, line: TableLine<'_>, column: usize) {
    let value = line.text(column);
    if value.is_empty() {
        return;
    }
    let divisions = &mut sets.details.divisions;
    let is_repeat = divisions
        .last()
        .is_some_and(|last| last.edge == part && last.value == value);
    if !is_repeat {
        divisions.push(Division {
            edge: part,
            value: value.into(),
            line: line.number(),
        });
    }
}

fn copies(line: TableLine<'_>, column: usize) -> Result<u32> {
    let text = line.text(column);
    let too_many = |_| {
        ReadError::at(
            line.number(),
            format!("{} is too many copies", quoted(&text)),
        )
    };
    whole_number(
        text.trim_end_matches(['x', '×']),
        "the number of copies",
        line.number(),
    )?
    .try_into()
    .map_err(too_many)
}
