//! `matrix`: a hyperedge is a row of a true/false table, whose columns are the vertices.

use hyperdense::Decimal;

use super::FoundInput;
use crate::Format;
use crate::collect::{Sets, Token, is_missing};
use crate::message::{Notes, ReadError, Result, quoted};
use crate::pipeline::RowReader;
use crate::table::{Grid, Plan, flag};
use crate::text::{Numbers, Row, is_number};

/// No hyperedges yet, and a vertex for each of the plan's columns.
pub(super) fn declare_columns(grid: &Grid<'_>, plan: &Plan) -> Result<Sets> {
    let mut sets = Sets::default();
    let mut seen = foldhash::HashSet::default();
    for (position, &column) in (1..).zip(&plan.vertex) {
        let token: Token = match grid.heading(column) {
            "" => position,
            name => sets.words.token(name, 0),
        };
        if !seen.insert(token) {
            return Err(ReadError::new(format!(
                "two columns are named {}",
                quoted(&sets.words.name(token))
            )));
        }
        sets.declared.push(token);
    }
    Ok(sets)
}

pub(crate) fn read(grid: &mut Grid<'_>, plan: &Plan) -> Result<FoundInput> {
    let mut sets = declare_columns(grid, plan)?;
    let reader = RowReader::new(grid, plan)?;
    let tokens = sets.declared.clone();
    let width = grid.width();
    let is_text = !grid.stream.is_cells();
    let headings = grid.header.clone().unwrap_or_default();
    // The parts know no words, so that the tokens of the columns pass into the whole as they are.
    let visit = |part: &mut Sets, row: Row<'_>, notes: &mut Notes| {
        if is_text && (row.width < width || row.fields.len() > width) {
            return Err(row.error(format!(
                "the row has {} fields and the table has {width}; is it cut off?",
                row.width
            )));
        }
        for (&column, &token) in plan.vertex.iter().zip(&tokens) {
            let value = row.get(column);
            let is_member = match flag(value) {
                Some(is_member) => is_member,
                None if headings.get(column).is_some_and(|heading| heading == value) => true,
                None if is_missing(value) => {
                    notes.add("missing", row.line, || {
                        format!(
                            "read {} as false, so the row may look complete",
                            quoted(value)
                        )
                    });
                    false
                }
                None if is_number(value) => {
                    notes.add("count", row.line, || {
                        format!("read {} as true if it is above 0", quoted(value))
                    });
                    Numbers::PLAIN.parse::<Decimal>(value, "entry", row.line)? > Decimal::ZERO
                }
                None => {
                    return Err(row.error(format!(
                        "column {} holds {}, which is neither true nor false",
                        column + 1,
                        quoted(value)
                    )));
                }
            };
            if is_member {
                part.members.push(token);
            }
        }
        reader.end(part, row, notes)
    };
    grid.scan(visit, |part| sets.append(part))?;
    let meaning = format!(
        "one hyperedge per row{}, one vertex for each of {} columns",
        reader.naming(grid),
        tokens.len()
    );
    Ok(FoundInput::sets(Format::Matrix, sets, meaning))
}
