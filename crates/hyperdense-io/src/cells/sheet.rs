//! The cells of one sheet of a workbook.

use std::io::Cursor;

use calamine::{Data, Dimensions, Reader, Sheets};

use super::guard::guarded;
use super::{Cells, Table, time_of_day};

pub(super) const KIND: &str = "a workbook";
/// The size of a sheet in Excel.
const MOST_ROWS: u32 = 1 << 20;
const MOST_COLUMNS: u32 = 1 << 14;

pub(super) type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

/// The filled cells by row and column. One stray cell far away would make a full grid huge.
pub(super) struct Sheet {
    pub(super) name: String,
    /// The row of the first formula, if none of them has been computed.
    pub(super) stale_formula: Option<u32>,
    cells: Vec<((u32, u32), Data)>,
    first_column: u32,
    last_column: u32,
}

impl Sheet {
    pub(super) fn read(workbook: &mut Workbook<'_>, name: String) -> Result<Self, calamine::Error> {
        let (mut cells, mut first_formula, mut is_computed) =
            (Vec::<((u32, u32), Data)>::new(), None, false);
        if let Sheets::Xlsx(workbook) = workbook {
            let mut reader = workbook.worksheet_cells_reader(&name)?;
            while let Some(cell) = reader.next_cell_with_formula()? {
                let value = Data::from(cell.value);
                if cell.formula.is_some() {
                    first_formula.get_or_insert(cell.pos.0);
                    is_computed |= !matches!(value, Data::Empty | Data::Int(0) | Data::Float(0.0));
                }
                cells.push((cell.pos, value));
            }
        } else {
            let range = workbook.worksheet_range(&name)?;
            let (top, left) = range.start().unwrap_or_default();
            let placed = |(row, column, value): (usize, usize, &Data)| {
                ((top + row as u32, left + column as u32), value.clone())
            };
            cells.extend(range.used_cells().map(placed));
        }
        cells.retain(|(_, value)| *value != Data::Empty);
        if cells
            .iter()
            .any(|&((row, column), _)| row >= MOST_ROWS || column >= MOST_COLUMNS)
        {
            return Err(calamine::Error::Msg(
                "a cell lies beyond the last row or column",
            ));
        }
        cells.sort_by_key(|&(position, _)| position);
        let merged = match workbook {
            Sheets::Xlsx(workbook) => workbook.merge_cells_by_sheet_name(&name)?,
            Sheets::Xls(workbook) => workbook.merge_cells_by_sheet_name(&name)?,
            _ => Vec::new(),
        };
        fill_merged(&mut cells, &merged);
        cells.dedup_by_key(|&mut (position, _)| position);
        let columns = || cells.iter().map(|&((_, column), _)| column);
        let stale_formula = first_formula.filter(|_| !is_computed);
        Ok(Self {
            name,
            stale_formula,
            first_column: columns().min().unwrap_or(1),
            last_column: columns().max().unwrap_or(0),
            cells,
        })
    }

    /// Puts the rows of another sheet below these, without its row of headings.
    pub(super) fn continue_with(&mut self, later: Self) {
        let last_row = self.cells.last().map_or(0, |&((row, _), _)| row);
        for ((row, column), value) in later.cells {
            if row > 0 && column >= self.first_column {
                self.cells.push(((last_row + row, column), value));
            }
        }
    }

    pub(super) fn width(&self) -> u32 {
        self.last_column + 1 - self.first_column
    }

    pub(super) fn height(&self) -> u32 {
        let ends = self.cells.first().zip(self.cells.last());
        ends.map_or(0, |(((first, _), _), ((last, _), _))| last + 1 - first)
    }
}

/// Repeats the value of a merged cell on each further row of it that holds anything. The cells are sorted.
fn fill_merged(cells: &mut Vec<((u32, u32), Data)>, merged: &[Dimensions]) {
    let mut repeats = Vec::new();
    for &Dimensions { start, end } in merged {
        let Ok(top) = cells.binary_search_by_key(&start, |&(position, _)| position) else {
            continue;
        };
        let below = cells[top..]
            .iter()
            .map(|&((row, _), _)| row)
            .take_while(|&row| row <= end.0);
        let mut rows: Vec<u32> = below.filter(|&row| row > start.0).collect();
        rows.dedup();
        repeats.extend(
            rows.into_iter()
                .map(|row| ((row, start.1), cells[top].1.clone())),
        );
        // Only ranges that overlap, which no spreadsheet writes, could come to more than this.
        if repeats.len() > cells.len() * MOST_COLUMNS.ilog2() as usize {
            break;
        }
    }
    cells.extend(repeats);
    cells.sort_by_key(|&(position, _)| position);
}

impl Table for Sheet {
    fn columns(&self) -> Option<Vec<String>> {
        None
    }

    fn may_hold_header(&self) -> bool {
        true
    }

    fn write_batch(&self, batch: usize, cells: &mut Cells) -> Result<bool, String> {
        const ROWS: u32 = 256;
        let first_row = batch as u32 * ROWS;
        let mut rest = &self.cells[self.cells.partition_point(|&((row, _), _)| row < first_row)..];
        for row in first_row..first_row + ROWS {
            let filled = rest
                .split_off(..rest.partition_point(|&((other, _), _)| other == row))
                .unwrap_or_default();
            let mut next_column = self.first_column;
            for &((_, column), ref value) in filled {
                (next_column..column).for_each(|_| cells.value(""));
                write_cell(value, cells)?;
                next_column = column + 1;
            }
            cells.end_row();
        }
        Ok(!rest.is_empty())
    }
}

fn write_cell(value: &Data, cells: &mut Cells) -> Result<(), String> {
    match value {
        Data::Float(number) => cells.float(*number),
        // A length of time, or a time of day without a date.
        Data::DateTime(time) if time.is_duration() || time.as_f64() <= 1.0 => {
            cells.value(time_of_day(
                (time.as_f64() * 86_400_000.0).round() as i128 * 1_000_000,
            ));
        }
        Data::DurationIso(text) => match text.parse::<jiff::SignedDuration>() {
            Ok(length) => cells.value(time_of_day(length.as_nanos())),
            Err(_) => cells.value(text),
        },
        Data::DateTime(time) => {
            let (year, month, day, hour, minute, second, milli) =
                guarded(KIND, || Ok::<_, String>(time.to_ymd_hms_milli()))?;
            let date = format!("{year:04}-{month:02}-{day:02}");
            match (hour, minute, second, milli) {
                (0, 0, 0, 0) => cells.value(date),
                (.., 0) => cells.value(format_args!("{date} {hour:02}:{minute:02}:{second:02}")),
                _ => cells.value(format_args!(
                    "{date} {hour:02}:{minute:02}:{second:02}.{milli:03}"
                )),
            }
        }
        other => cells.value(other),
    }
    Ok(())
}
