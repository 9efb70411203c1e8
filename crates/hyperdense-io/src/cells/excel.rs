//! One sheet of an Excel or OpenDocument workbook.

use std::io::{self, Cursor, Read};
use std::sync::Arc;

use calamine::{Data, Reader, SheetVisible, Sheets};

use super::guard::guarded;
use super::{Cells, Table};
use crate::limits::check_packing;
use crate::message::{ReadError, Result, quoted, set};
use crate::text::{Stream, fold_case, unknown_name};

const KIND: &str = "a workbook";
const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
/// The size of a sheet in Excel.
const MOST_ROWS: u32 = 1 << 20;
const MOST_COLUMNS: u32 = 1 << 14;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

pub(crate) fn is_workbook(magic: &[u8]) -> bool {
    magic.starts_with(ZIP_MAGIC) || magic.starts_with(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1")
}

/// Opens the sheet that is asked for, or else the only one that holds a table.
pub(crate) fn open_workbook(bytes: Vec<u8>, wanted: Option<&str>) -> Result<Stream> {
    if bytes.starts_with(ZIP_MAGIC) {
        check_archive(&bytes).map_err(ReadError::new)?;
    }
    let opened = guarded(KIND, || calamine::open_workbook_auto_from_rs(Cursor::new(&bytes[..])));
    let mut workbook = opened.map_err(ReadError::new)?;
    let names = workbook.sheet_names();
    let candidates: Vec<String> = match wanted {
        Some(wanted) => {
            let by_name = names.iter().find(|name| fold_case(name.trim()) == fold_case(wanted));
            let found = by_name.or_else(|| names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?));
            vec![found.ok_or_else(|| ReadError::new(unknown_name("sheet", wanted, names.iter())))?.clone()]
        }
        None => {
            let is_data = |sheet: &&calamine::Sheet| {
                sheet.visible == SheetVisible::Visible && sheet.typ == calamine::SheetType::WorkSheet
            };
            workbook.sheets_metadata().iter().filter(is_data).map(|sheet| sheet.name.clone()).collect()
        }
    };
    let sheets = candidates.into_iter().map(|name| guarded(KIND, || Sheet::read(&mut workbook, name)));
    let mut sheets = sheets.collect::<Result<Vec<_>, _>>().map_err(ReadError::new)?;
    // A sheet of notes has one column, and an unused one has none.
    let widest = sheets.iter().map(|sheet| sheet.width().min(2)).max();
    sheets.retain(|sheet| Some(sheet.width().min(2)) == widest);
    if sheets.len() > 1 && widest > Some(0) {
        let choice = |error: ReadError, sheet: &Sheet| {
            let rows = sheet.cells.last().map_or(0, |&((row, _), _)| row + 1);
            error.remedy([set("sheet", &sheet.name)], format!("it has {rows} rows, {} columns", sheet.width()))
        };
        return Err(sheets.iter().fold(ReadError::new("several sheets hold a table"), choice));
    }
    let sheet = sheets.into_iter().next().ok_or_else(|| ReadError::new("the workbook has no sheet of cells"))?;
    let storage = format!("sheet {}", quoted(&sheet.name));
    Ok(Stream::of_table(Arc::new(sheet), Some(storage)))
}

/// Unpacks the archive once into nothing, since the sizes that it states may lie.
fn check_archive(bytes: &[u8]) -> Result<(), String> {
    let mut archive = guarded(KIND, || zip::ZipArchive::new(Cursor::new(bytes)))?;
    if ["[Content_Types].xml", "xl/workbook.xml", "content.xml"]
        .iter()
        .all(|part| archive.index_for_name(part).is_none())
    {
        return Err("this is a zip archive and no workbook; unpack it first".into());
    }
    let mut unpacked = 0;
    for position in 0..archive.len() {
        let mut part = archive.by_index(position).map_err(|error| format!("the workbook is damaged: {error}"))?;
        while let count @ 1.. = guarded(KIND, || io::copy(&mut part.by_ref().take(1 << 20), &mut io::sink()))? {
            unpacked += count;
            check_packing(bytes.len() as u64, unpacked)?;
        }
    }
    Ok(())
}

/// The filled cells by row and column. One stray cell far away would make a full grid huge.
struct Sheet {
    name: String,
    cells: Vec<((u32, u32), Data)>,
    first_column: u32,
    last_column: u32,
}

impl Sheet {
    fn read(workbook: &mut Workbook<'_>, name: String) -> Result<Self, calamine::Error> {
        let mut cells: Vec<((u32, u32), Data)> = Vec::new();
        if let Sheets::Xlsx(workbook) = workbook {
            let mut reader = workbook.worksheet_cells_reader(&name)?;
            while let Some(cell) = reader.next_cell()? {
                cells.push((cell.get_position(), cell.get_value().clone().into()));
            }
        } else {
            let range = workbook.worksheet_range(&name)?;
            let (top, left) = range.start().unwrap_or_default();
            let placed =
                |(row, column, value): (usize, usize, &Data)| ((top + row as u32, left + column as u32), value.clone());
            cells.extend(range.used_cells().map(placed));
        }
        cells.retain(|(_, value)| *value != Data::Empty);
        if cells.iter().any(|&((row, column), _)| row >= MOST_ROWS || column >= MOST_COLUMNS) {
            return Err(calamine::Error::Msg("a cell lies beyond the last row or column"));
        }
        cells.sort_by_key(|&(position, _)| position);
        cells.dedup_by_key(|&mut (position, _)| position);
        let columns = || cells.iter().map(|&((_, column), _)| column);
        Ok(Self { name, first_column: columns().min().unwrap_or(1), last_column: columns().max().unwrap_or(0), cells })
    }

    fn width(&self) -> u32 {
        self.last_column + 1 - self.first_column
    }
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
            let filled = rest.split_off(..rest.partition_point(|&((other, _), _)| other == row)).unwrap_or_default();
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
        Data::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => {
            let seconds = (time.as_f64() * 86_400.0).round() as u64;
            cells.value(format_args!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60));
        }
        Data::DateTime(time) => {
            let (year, month, day, hour, minute, second, milli) =
                guarded(KIND, || Ok::<_, String>(time.to_ymd_hms_milli()))?;
            let date = format!("{year:04}-{month:02}-{day:02}");
            match (hour, minute, second, milli) {
                (0, 0, 0, 0) => cells.value(date),
                (.., 0) => cells.value(format_args!("{date} {hour:02}:{minute:02}:{second:02}")),
                _ => cells.value(format_args!("{date} {hour:02}:{minute:02}:{second:02}.{milli:03}")),
            }
        }
        other => cells.value(other),
    }
    Ok(())
}
