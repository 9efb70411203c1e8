//! Walks through typed columns without their becoming text. Only those that are needed are decoded.

use super::{RowChecks, RowVerdict, TableLine};
use crate::cells::{Cell, Column, batches};
use crate::collect::Sets;
use crate::message::{Notes, ReadError, Result};
use crate::parallel;
use crate::table::Grid;

/// Parts are decoded together until they have this many rows, which bounds the memory and keeps every thread busy.
const WAVE_ROWS: usize = 1 << 20;
const TASK_ROWS: usize = 1 << 17;
/// The room for all rows is what the first wave suggests, times this.
const SPARE: f64 = 1.1;

/// A part of a table that is decoded by itself.
#[derive(Clone, Copy)]
struct TablePart {
    /// Its position among the parts.
    index: usize,
    rows: usize,
    /// The number of its first row, where the headings are row 1.
    first_line: u64,
}

/// Collects hyperedges from the `wanted` columns, or returns `None` if the table has no typed columns.
pub(crate) fn collect_typed(
    grid: &mut Grid<'_>,
    checks: &RowChecks,
    wanted: &[usize],
    visit: impl Fn(&mut Sets, TableLine<'_>, RowVerdict, &mut Notes) -> Result<()> + Sync,
) -> Result<Option<Sets>> {
    let Some(table) = grid.stream.table().and_then(|table| table.as_columns()) else {
        return Ok(None);
    };
    if grid.options.skip_rows.is_some() {
        return Ok(None);
    }
    let mut wanted: Vec<usize> = wanted.iter().copied().chain(checks.columns()).collect();
    wanted.sort_unstable();
    wanted.dedup();
    let width = grid.width();
    let constants = &grid.constants;
    wanted.retain(|&column| column < width - constants.len());
    let read_rows = |columns: &[Column], rows, first_line: u64| -> Result<(Sets, Notes)> {
        let mut sets = Sets::default();
        let mut notes = Notes::default();
        let mut cells: Vec<Vec<Cell>> = (0..width).map(|_| Vec::new()).collect();
        for batch in batches(rows) {
            for (&at, column) in wanted.iter().zip(columns) {
                cells[at] = column.cells(batch.clone());
            }
            for (column, value) in cells[width - constants.len()..].iter_mut().zip(constants) {
                column.resize_with(batch.len(), || Cell::Text(value));
            }
            for (position, row) in batch.enumerate() {
                let line = TableLine::Typed {
                    columns: &cells,
                    position,
                    number: first_line + row as u64,
                };
                visit(&mut sets, line, checks.judge(line, &mut notes)?, &mut notes)?;
            }
        }
        Ok((sets, notes))
    };
    let read_part = |part: &TablePart| -> Result<Vec<Result<(Sets, Notes)>>> {
        let TablePart {
            index,
            rows,
            first_line,
        } = *part;
        let columns = parallel::map(&wanted, |&column| {
            table.read(index, column, rows).map_err(ReadError::new)
        });
        let columns: Vec<Column> = columns.into_iter().collect::<Result<_>>()?;
        let read_task =
            |start: usize| read_rows(&columns, start..rows.min(start + TASK_ROWS), first_line);
        Ok(parallel::map((0..rows).step_by(TASK_ROWS), read_task))
    };

    let (sets, notes) = read_in_waves(&table.parts(), read_part)?;
    grid.stream.notes.append(notes);
    grid.filtering = checks.filtering();
    Ok(Some(sets))
}

/// Reads parts with these numbers of rows, a wave of them at a time on all threads, and joins them in their order.
fn read_in_waves(
    parts: &[usize],
    read_part: impl Fn(&TablePart) -> Result<Vec<Result<(Sets, Notes)>>> + Sync,
) -> Result<(Sets, Notes)> {
    let mut sets = Sets::default();
    let mut notes = Notes::default();
    let mut wave = Vec::new();
    let mut line = 2;
    for (index, &rows) in parts.iter().enumerate() {
        wave.push(TablePart {
            index,
            rows,
            first_line: line,
        });
        line += rows as u64;
        let wave_rows = line - wave[0].first_line;
        if wave_rows >= WAVE_ROWS as u64 || index + 1 == parts.len() {
            for tasks in parallel::map(&wave, &read_part) {
                for task in tasks? {
                    let (own, later) = task?;
                    notes.append(later);
                    sets.append(own)?;
                }
            }
            let is_first_of_several = wave[0].index == 0 && index + 1 < parts.len();
            if is_first_of_several {
                let all_rows: f64 = parts.iter().map(|&rows| rows as f64).sum();
                sets.reserve_times(SPARE * all_rows / wave_rows as f64);
            }
            wave.clear();
        }
    }
    Ok((sets, notes))
}
