//! The cells of one sheet of a workbook.

use std::io::Cursor;
use std::ops::Range;
use std::sync::Arc;

use calamine::{Data, DataRef, Dimensions, Reader, Sheets};
use foldhash::HashMap;

use super::guard::guarded;
use super::markup::Markup;
use super::{Cells, Table, time_of_day};
use crate::message::{Notes, counted};

pub(super) const KIND: &str = "a workbook";
/// The size of a sheet in Excel.
const MOST_ROWS: u32 = 1 << 20;
const MOST_COLUMNS: u32 = 1 << 14;
/// A string of this many bytes is held once, however many cells have it.
const LONG_TEXT_BYTES: usize = 64;

pub(super) type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

/// A value with its row and its column, from 0.
struct SheetCell {
    row: u32,
    column: u32,
    value: SheetValue,
}

impl SheetCell {
    fn position(&self) -> (u32, u32) {
        (self.row, self.column)
    }
}

#[derive(Clone)]
enum SheetValue {
    Plain(Data),
    LongText(Arc<str>),
}

impl From<Data> for SheetValue {
    fn from(data: Data) -> Self {
        match data {
            Data::String(text) if text.len() >= LONG_TEXT_BYTES => Self::LongText(text.into()),
            other => Self::Plain(other),
        }
    }
}

/// The filled cells by row and column. One stray cell far away would make a full grid huge.
#[derive(Default)]
pub(super) struct Sheet {
    pub(super) name: String,
    pub(super) notes: Notes,
    cells: Vec<SheetCell>,
    first_column: u32,
    last_column: u32,
}

impl Sheet {
    pub(super) fn read(
        workbook: &mut Workbook<'_>,
        name: String,
        markup: Markup,
    ) -> Result<Self, calamine::Error> {
        let mut sheet = Self {
            name,
            ..Self::default()
        };
        sheet.read_cells(workbook)?;
        sheet
            .cells
            .retain(|cell| !matches!(cell.value, SheetValue::Plain(Data::Empty)));
        if sheet
            .cells
            .iter()
            .any(|cell| cell.row >= MOST_ROWS || cell.column >= MOST_COLUMNS)
        {
            return Err(calamine::Error::Msg(
                "a cell lies beyond the last row or column",
            ));
        }
        sheet.cells.sort_by_key(SheetCell::position);
        let merged = match workbook {
            Sheets::Xlsx(workbook) => workbook.merge_cells_by_sheet_name(&sheet.name)?,
            Sheets::Xls(workbook) => workbook.merge_cells_by_sheet_name(&sheet.name)?,
            _ => markup.merged,
        };
        fill_merged(&mut sheet.cells, &merged);
        sheet.cells.dedup_by_key(|cell| cell.position());
        sheet.note_hidden_rows(&markup.hidden);
        let columns = sheet.cells.iter().map(|cell| cell.column);
        sheet.first_column = columns.clone().min().unwrap_or(1);
        sheet.last_column = columns.max().unwrap_or(0);
        Ok(sheet)
    }

    fn read_cells(&mut self, workbook: &mut Workbook<'_>) -> Result<(), calamine::Error> {
        let Sheets::Xlsx(workbook) = workbook else {
            let range = workbook.worksheet_range(&self.name)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                self.cells.push(SheetCell {
                    row: top + row as u32,
                    column: left + column as u32,
                    value: value.clone().into(),
                });
            }
            return Ok(());
        };
        let mut first_formula = None;
        let mut is_computed = false;
        // The workbook holds each shared string once, so its address tells it from the others.
        let mut shared: HashMap<usize, Arc<str>> = HashMap::default();
        let mut reader = workbook.worksheet_cells_reader(&self.name)?;
        while let Some(cell) = reader.next_cell_with_formula()? {
            let (row, column) = cell.pos;
            if cell.formula.is_some() {
                first_formula.get_or_insert(row);
                is_computed |= !matches!(
                    cell.value,
                    DataRef::Empty | DataRef::Int(0) | DataRef::Float(0.0)
                );
            }
            let value = match cell.value {
                DataRef::SharedString(text) if text.len() >= LONG_TEXT_BYTES => {
                    let held = shared
                        .entry(text.as_ptr().addr())
                        .or_insert_with(|| text.into());
                    SheetValue::LongText(Arc::clone(held))
                }
                other => Data::from(other).into(),
            };
            self.cells.push(SheetCell { row, column, value });
        }
        if !is_computed && let Some(row) = first_formula {
            let cause = "every formula has 0 or nothing for its stored value, as when no spreadsheet program has computed it; \
                open the workbook in one and save it";
            self.notes.once(u64::from(row) + 1, cause);
        }
        Ok(())
    }

    /// Whoever saved the sheet with a filter may believe that only the rows in view are read.
    fn note_hidden_rows(&mut self, hidden: &[Range<u32>]) {
        let is_hidden = |&row: &u32| {
            let run = hidden.partition_point(|run| run.end <= row);
            hidden.get(run).is_some_and(|run| run.start <= row)
        };
        let mut rows: Vec<u32> = self
            .cells
            .iter()
            .map(|cell| cell.row)
            .filter(is_hidden)
            .collect();
        rows.dedup();
        if let Some(&first) = rows.first() {
            let cause = format!(
                "the sheet hides {}, as a filter does, but hidden rows count like the others",
                counted(rows.len(), "row")
            );
            self.notes.once(u64::from(first) + 1, cause);
        }
    }

    /// How many bytes the long strings come to, with each cell counted.
    pub(super) fn text_bytes(&self) -> u64 {
        let length = |cell: &SheetCell| match &cell.value {
            SheetValue::LongText(text) => text.len() as u64,
            SheetValue::Plain(_) => 0,
        };
        self.cells.iter().map(length).sum()
    }

    /// Puts the rows of another sheet below these, without its row of headings.
    ///
    /// Both are parts of one list that we wrote, with the same columns. A cell left of those is no part of the list.
    pub(super) fn continue_with(&mut self, later: Self) {
        let last_row = self.cells.last().map_or(0, |cell| cell.row);
        for cell in later.cells {
            if cell.row > 0 && cell.column >= self.first_column {
                self.cells.push(SheetCell {
                    row: last_row + cell.row,
                    ..cell
                });
            }
        }
    }

    pub(super) fn width(&self) -> u32 {
        self.last_column + 1 - self.first_column
    }

    pub(super) fn height(&self) -> u32 {
        let ends = self.cells.first().zip(self.cells.last());
        ends.map_or(0, |(first, last)| last.row + 1 - first.row)
    }
}

/// Repeats the value of a merged cell on each further row of it that holds anything. The cells are sorted.
fn fill_merged(cells: &mut Vec<SheetCell>, merged: &[Dimensions]) {
    let mut repeats = Vec::new();
    for &Dimensions { start, end } in merged {
        let Ok(top) = cells.binary_search_by_key(&start, SheetCell::position) else {
            continue;
        };
        let (first_row, column) = start;
        let (last_row, _) = end;
        let value = &cells[top].value;
        let below = cells[top..]
            .iter()
            .map(|cell| cell.row)
            .take_while(|&row| row <= last_row);
        let mut rows: Vec<u32> = below.filter(|&row| row > first_row).collect();
        rows.dedup();
        repeats.extend(rows.into_iter().map(|row| SheetCell {
            row,
            column,
            value: value.clone(),
        }));
        // Only ranges that overlap, which no spreadsheet writes, could come to more than this.
        if repeats.len() > cells.len() * MOST_COLUMNS.ilog2() as usize {
            break;
        }
    }
    cells.extend(repeats);
    cells.sort_by_key(SheetCell::position);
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
        let mut rest = &self.cells[self.cells.partition_point(|cell| cell.row < first_row)..];
        for row in first_row..first_row + ROWS {
            let filled = rest
                .split_off(..rest.partition_point(|cell| cell.row == row))
                .unwrap_or_default();
            let mut next_column = self.first_column;
            for cell in filled {
                for _ in next_column..cell.column {
                    cells.value("");
                }
                match &cell.value {
                    SheetValue::Plain(data) => write_cell(data, cells)?,
                    SheetValue::LongText(text) => cells.value(text),
                }
                next_column = cell.column + 1;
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
