//! An answer as an Excel workbook. Names are written as text cells, so that none turns into a number, date or formula.

use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};

use crate::answer::Answer;
use crate::field::Field;
use crate::message::as_flags;

/// The most characters that Excel holds in a cell.
const LONGEST_CELL: usize = 32_767;

pub(super) fn bytes(answer: &Answer) -> Result<Vec<u8>, XlsxError> {
    let (mut workbook, table, problem) = (Workbook::new(), answer.table(), &answer.problem);
    write_sheet(
        workbook.add_worksheet().set_name("List")?,
        &table.columns,
        table.rows(),
    )?;
    if let (Some(changes), Some(current)) = (&answer.comparison.changes, &problem.current) {
        let known = |&vertex: &u32| {
            vec![
                problem.content().vertex(vertex),
                problem.display_name(vertex).into(),
            ]
        };
        let rows = changes
            .removed
            .iter()
            .map(known)
            .chain(current.absent.iter().map(|name| vec![name.as_str().into()]));
        write_sheet(
            workbook.add_worksheet().set_name("Drop")?,
            &["vertex", "name"],
            rows,
        )?;
    }
    let (headline, facts) = answer.account();
    let notes = problem
        .dataset
        .notes
        .iter()
        .chain(&problem.notes)
        .map(|note| ("Note", note.spelled(as_flags)));
    let facts = [("Result", headline)]
        .into_iter()
        .chain(facts)
        .chain(notes)
        .map(|(label, text)| vec![label.into(), text.into()]);
    let title = answer
        .request
        .title
        .as_deref()
        .unwrap_or(&problem.dataset.name);
    write_sheet(
        workbook.add_worksheet().set_name("Summary")?,
        &["Title", title],
        facts,
    )?;
    workbook.save_to_buffer()
}

fn write_sheet<'a>(
    sheet: &mut Worksheet,
    columns: &[&str],
    rows: impl Iterator<Item = Vec<Field<'a>>>,
) -> Result<(), XlsxError> {
    let (heading, text) = (Format::new().set_bold(), Format::new().set_num_format("@"));
    for (column, title) in (0..).zip(columns) {
        sheet.write_string_with_format(0, column, *title, &heading)?;
    }
    for (row, cells) in (1..).zip(rows) {
        for (column, cell) in (0..).zip(cells) {
            match cell {
                Field::Null => continue,
                Field::Bool(value) => sheet.write_boolean(row, column, value)?,
                Field::Exact(value) => sheet.write_number(row, column, value.to_f64())?,
                Field::Signed(digits) if let Ok(value) = digits.parse::<f64>() => {
                    sheet.write_number(row, column, value)?
                }
                other => {
                    let whole = other.to_string();
                    let is_long = whole.chars().count() > LONGEST_CELL;
                    let shown = if is_long {
                        whole.chars().take(LONGEST_CELL - 1).chain(['…']).collect()
                    } else {
                        whole
                    };
                    sheet.write_string_with_format(row, column, shown, &text)?
                }
            };
        }
    }
    sheet
        .set_freeze_panes(1, 0)?
        .set_autofit_max_width(600)
        .autofit();
    Ok(())
}
