//! `lists`: a hyperedge is a line of items.

use super::{FoundInput, count_line, hmetis, metis};
use crate::Format;
use crate::collect::Sets;
use crate::message::{ReadError, Remark, Result, quoted, quoted_list, switch};

use crate::pipeline::{RowChecks, RowReader};
use crate::table::{Grid, Plan};

pub(crate) fn read(grid: &mut Grid<'_>, plan: &Plan) -> Result<FoundInput> {
    let (sets, meaning) = collect(grid, plan)?;
    if plan.edge.is_empty() && plan.weight.is_none() {
        count_line::note_in_lists(grid, &sets);
    }
    Ok(FoundInput::sets(Format::Lists, sets, meaning))
}

/// Reads lines of items, and then sees whether they are hMETIS or the edges of a graph.
pub(crate) fn read_or_refine(grid: &mut Grid<'_>, plan: &Plan) -> Result<FoundInput> {
    let (mut sets, meaning) = collect(grid, plan)?;
    if grid.options.header.is_none() {
        if let Some(found) = hmetis::recognise(&sets)? {
            return Ok(found);
        }
        if let Some(found) = metis::recognise(&sets)? {
            return Ok(found);
        }
    }
    if sets.len() > 1 && sets.iter().skip(1).all(|members| members.len() == 2) {
        count_line::remove_from_graph(grid, &mut sets);
        if sets.span(0).len() == 2 {
            return Ok(FoundInput {
                is_guessed_graph: true,
                ..FoundInput::graph(Format::Graph, sets, "one edge per line")
            });
        }
    }
    count_line::note_in_lists(grid, &sets);
    Ok(FoundInput::sets(Format::Lists, sets, meaning))
}

fn collect(grid: &mut Grid<'_>, plan: &Plan) -> Result<(Sets, String)> {
    if !grid.constants.is_empty() {
        return Err(ReadError::new(
            "lists have no columns, so they cannot take one from the name of a folder",
        ));
    }
    if let Some(header) = &grid.header
        && grid.options.header.is_none()
    {
        let header = quoted_list(header, 4);
        let remark = Remark::from(format!("skipped {header} as a header"));
        grid.stream.notes.once(
            None,
            remark.remedy([switch("no_header")], "it is a hyperedge"),
        );
    }
    note_margin(grid);
    let reader = RowReader::new(grid, plan)?;
    let is_item = |column: usize| {
        !plan
            .amounts()
            .chain(plan.description)
            .any(|own| own == column)
            && !plan.edge.contains(&column)
    };
    let tokens = grid.options.tokens;
    let end_numbers = (plan.edge.is_empty() && plan.amounts().next().is_none() && tokens.is_none())
        .then_some(|sets: &mut Sets| {
            sets.end();
            true
        });
    let sets = grid.collect(
        &RowChecks::ragged(grid)?,
        end_numbers,
        |sets, row, notes| {
            let cells = row.iter().enumerate();
            let items = cells
                .filter(|&(column, _)| is_item(column))
                .map(|(_, item)| item);
            reader.keep_text(sets, items.clone());
            for item in items {
                if tokens.is_some() {
                    reader.add_cell(sets, item, row.line)
                } else {
                    sets.add(item, row.line)
                }
            }
            reader.end(sets, row, notes)
        },
    )?;
    let skipped = if plan.description.is_some() {
        ", without the descriptions of GMT"
    } else {
        ""
    };
    Ok((
        sets,
        format!("one hyperedge per line{}{skipped}", reader.naming(grid)),
    ))
}

/// Notes cells of a sheet that an empty column sets off from the lists, as it does remarks.
fn note_margin(grid: &mut Grid<'_>) {
    if !grid.stream.is_cells() {
        return;
    }
    let Some(gap) = (1..grid.width().min(100)).find(|&column| grid.values(column).next().is_none())
    else {
        return;
    };
    if let Some(row) = grid.sample.iter().find(|row| row.fields.len() > gap) {
        let cause = format!(
            "read {} as a vertex, though an empty column sets it off like a remark",
            quoted(row.get(row.fields.len() - 1))
        );
        grid.stream.notes.once(row.line, cause);
    }
}
