//! Tables as the sheets of a workbook. Names are written as text cells, so that none turns into a number, date or formula.

use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};

use crate::field::Field;
use crate::request::LONGEST_CELL;

pub(super) struct WorkbookWriter {
    workbook: Workbook,
    most_rows: u32,
    heading: Format,
    text: Format,
}

impl WorkbookWriter {
    pub(super) fn new(most_rows: u32) -> Self {
        Self {
            workbook: Workbook::new(),
            most_rows,
            heading: Format::new().set_bold(),
            text: Format::new().set_num_format("@"),
        }
    }

    pub(super) fn bytes(mut self) -> Result<Vec<u8>, XlsxError> {
        self.workbook.save_to_buffer()
    }

    /// Adds a table. If it is too long for one sheet, it goes on in `name 2` and so on, under the same headings.
    pub(super) fn add<'a>(
        &mut self,
        name: &str,
        columns: &[&str],
        rows: impl Iterator<Item = Vec<Field<'a>>>,
    ) -> Result<(), XlsxError> {
        let mut rows = rows.flat_map(within_cells).peekable();
        for number in 1.. {
            let sheet = self.workbook.add_worksheet();
            sheet.set_name(if number == 1 {
                name.into()
            } else {
                format!("{name} {number}")
            })?;
            for (column, title) in (0..).zip(columns) {
                sheet.write_string_with_format(0, column, pieces(title)[0], &self.heading)?;
            }
            for (row, cells) in (1..self.most_rows).zip(&mut rows) {
                write_row(sheet, row, cells, &self.text)?;
            }
            sheet
                .set_freeze_panes(1, 0)?
                .set_autofit_max_width(600)
                .autofit();
            if rows.peek().is_none() {
                break;
            }
        }
        Ok(())
    }
}

/// A row with all that is no number turned into text. A text that is too long for a cell goes on in further rows.
fn within_cells(cells: Vec<Field<'_>>) -> Vec<Vec<Field<'_>>> {
    let width = cells.len();
    let blank_row = || (0..width).map(|_| Field::Null).collect::<Vec<_>>();
    let mut rows = vec![blank_row()];
    for (column, cell) in cells.into_iter().enumerate() {
        if matches!(
            cell,
            Field::Null | Field::Bool(_) | Field::Exact(_) | Field::Signed(_) | Field::Float(_)
        ) {
            rows[0][column] = cell;
            continue;
        }
        for (row, piece) in pieces(&cell.to_string()).into_iter().enumerate() {
            if row == rows.len() {
                rows.push(blank_row());
            }
            rows[row][column] = piece.to_owned().into();
        }
    }
    rows
}

/// A text in one or more pieces that each fit a cell. A list is cut between two of its names.
fn pieces(mut text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    while let Some(end) = end_of_cell(text) {
        let end = text[..end].rfind("; ").map_or(end, |last| last + 2);
        pieces.push(&text[..end]);
        text = &text[end..];
    }
    pieces.push(text);
    pieces
}

/// Where a cell is full, if the text does not fit one.
fn end_of_cell(text: &str) -> Option<usize> {
    let mut units = 0;
    for (position, letter) in text.char_indices() {
        units += letter.len_utf16();
        if units > LONGEST_CELL {
            return Some(position);
        }
    }
    None
}

fn write_row(
    sheet: &mut Worksheet,
    row: u32,
    cells: Vec<Field<'_>>,
    text: &Format,
) -> Result<(), XlsxError> {
    for (column, cell) in (0..).zip(cells) {
        match cell {
            Field::Null => continue,
            Field::Bool(value) => sheet.write_boolean(row, column, value)?,
            Field::Exact(value) => sheet.write_number(row, column, value.to_f64())?,
            Field::Float(value) => sheet.write_number(row, column, value)?,
            Field::Signed(digits) if let Ok(value) = digits.parse::<f64>() => {
                sheet.write_number(row, column, value)?
            }
            other => sheet.write_string_with_format(row, column, other.to_string(), text)?,
        };
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use hyperdense::Hypergraph;
    use hyperdense_io::{Lookup, ReadOptions, Source};

    use super::*;

    #[test]
    fn a_table_that_takes_several_sheets_is_read_back_whole() {
        let names = ["a", "b", "vertex", "d", "'=e", "f", "g"];
        let mut book = WorkbookWriter::new(3);
        let rows = names.iter().map(|&name| vec![name.into(), 1u64.into()]);
        book.add("List", &["vertex", "cost"], rows).unwrap();
        book.add("Summary", &["Title"], std::iter::empty()).unwrap();
        assert_eq!(book.workbook.worksheets().len(), 5);
        let source = Source::bytes("list.xlsx", book.workbook.save_to_buffer().unwrap());
        let graph = Hypergraph::from_sets([names]).unwrap();
        let options = ReadOptions::default();
        let lookup = Lookup::new(&graph, &options).unwrap();
        let list = lookup.vertices(&source).unwrap();
        assert_eq!(list.with_repeats, [0, 1, 2, 3, 4, 5, 6]);
    }

    #[test]
    fn a_long_list_goes_on_below_and_loses_nothing() {
        let list = vec!["🍋 lemon"; 5_000].join("; ");
        let rows = within_cells(vec![7u64.into(), list.as_str().into()]);
        let texts: Vec<String> = rows.iter().map(|row| row[1].to_string()).collect();
        assert_eq!(texts.len(), 2);
        assert_eq!(texts.concat(), list);
        assert!(texts[0].ends_with("lemon; "));
        assert!(texts[0].encode_utf16().count() <= LONGEST_CELL);
    }
}
