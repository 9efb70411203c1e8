//! `missing`: a hyperedge is the columns in which a row lacks a value, so an answer says what to measure.

use super::FoundInput;
use super::matrix::declare_columns;
use crate::Format;
use crate::collect::{Sets, is_missing};
use crate::message::{Notes, Result};
use crate::pipeline::RowReader;
use crate::table::{Grid, Plan};
use crate::text::Row;

pub(crate) fn read(grid: &mut Grid<'_>, plan: &Plan) -> Result<FoundInput> {
    let mut sets = declare_columns(grid, plan)?;
    let reader = RowReader::new(grid, plan)?;
    let tokens = sets.declared.clone();
    // Where rows have names, one without even that is what a spreadsheet leaves behind.
    grid.dialect.blank_rows = plan.edge.is_empty();
    let visit = |part: &mut Sets, row: Row<'_>, notes: &mut Notes| {
        if row.fields.is_empty() {
            notes.add(
                "blank",
                row.line,
                || "the row has no value at all, and counts as a record that lacks everything",
            );
        }
        // "none" and "unknown" may well be what was measured.
        let is_lacking = |cell: &str| {
            is_missing(cell)
                && !["none", "unknown"]
                    .iter()
                    .any(|word| word.eq_ignore_ascii_case(cell))
        };
        let lacking = plan
            .vertex
            .iter()
            .zip(&tokens)
            .filter(|&(&column, _)| is_lacking(row.get(column)));
        part.members.extend(lacking.map(|(_, &token)| token));
        reader.end_quietly(part, row)
    };
    grid.scan(visit, |part| sets.append(part))?;
    let meaning = format!(
        "one hyperedge per row{}, of those of {} columns that it lacks",
        reader.naming(grid),
        tokens.len()
    );
    Ok(FoundInput::sets(Format::Missing, sets, meaning))
}
