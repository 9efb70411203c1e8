//! Walks through typed columns without their becoming text. Only those that are needed are decoded.

use super::{Line, RowChecks, Verdict};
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

/// Collects hyperedges from the `wanted` columns, or returns `None` if the table has no typed columns.
pub(crate) fn collect_typed(
    grid: &mut Grid<'_>,
    checks: &RowChecks,
    wanted: &[usize],
    visit: impl Fn(&mut Sets, Line<'_>, Verdict, &mut Notes) -> Result<()> + Sync,
) -> Result<Option<Sets>> {
    let table = grid
        .stream
        .table()
        .and_then(|table| table.as_columns())
        .filter(|_| grid.options.skip_rows.is_none());
    let Some(table) = table else { return Ok(None) };
    let mut wanted: Vec<usize> = wanted.iter().copied().chain(checks.columns()).collect();
    wanted.sort_unstable();
    wanted.dedup();
    let width = grid.width();
    let constants = &grid.constants;
    wanted.retain(|&column| column < width - constants.len());
    let read_rows = |columns: &[Column], rows, first_line: u64| -> Result<(Sets, Notes)> {
        let (mut sets, mut notes) = (Sets::default(), Notes::default());
        let mut cells: Vec<Vec<Cell>> = (0..width).map(|_| Vec::new()).collect();
        for batch in batches(rows) {
            wanted
                .iter()
                .zip(columns)
                .for_each(|(&at, column)| cells[at] = column.cells(batch.clone()));
            for (column, value) in cells[width - constants.len()..].iter_mut().zip(constants) {
                column.resize_with(batch.len(), || Cell::Text(value));
            }
            for (position, row) in batch.enumerate() {
                let line = Line::Typed {
                    columns: &cells,
                    position,
                    number: first_line + row as u64,
                };
                visit(&mut sets, line, checks.judge(line, &mut notes)?, &mut notes)?;
            }
        }
        Ok((sets, notes))
    };
    let read_part =
        |&(part, rows, first_line): &(usize, usize, u64)| -> Result<Vec<Result<(Sets, Notes)>>> {
            let columns = parallel::map(&wanted, |&column| {
                table.read(part, column, rows).map_err(ReadError::new)
            });
            let columns: Vec<Column> = columns.into_iter().collect::<Result<_>>()?;
            let read_task =
                |start: usize| read_rows(&columns, start..rows.min(start + TASK_ROWS), first_line);
            Ok(parallel::map((0..rows).step_by(TASK_ROWS), read_task))
        };

    let (mut sets, mut notes, mut wave, mut line) =
        (Sets::default(), Notes::default(), Vec::new(), 2);
    let parts = table.parts();
    for (part, &rows) in parts.iter().enumerate() {
        wave.push((part, rows, line));
        line += rows as u64;
        if line - wave[0].2 >= WAVE_ROWS as u64 || part + 1 == parts.len() {
            for tasks in parallel::map(&wave, read_part) {
                for task in tasks? {
                    let (own, later) = task?;
                    notes.append(later);
                    sets.append(own)?;
                }
            }
            let is_first_of_several = wave[0].0 == 0 && part + 1 < parts.len();
            if is_first_of_several {
                let all_rows: f64 = parts.iter().map(|&rows| rows as f64).sum();
                sets.reserve_times(SPARE * all_rows / (line - wave[0].2) as f64);
            }
            wave.clear();
        }
    }
    grid.stream.notes.append(notes);
    grid.filtering = checks.filtering();
    Ok(Some(sets))
}
