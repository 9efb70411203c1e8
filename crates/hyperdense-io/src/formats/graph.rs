//! `graph`: an edge is a row with two ends.

use super::{FoundInput, count_line};
use crate::Format;
use crate::collect::Sets;
use crate::message::{Remark, Result, set};
use crate::pipeline::{RowChecks, RowReader};
use crate::table::{CellKind, Grid, Plan, Role};

pub(crate) fn read(grid: &mut Grid<'_>, plan: &Plan) -> Result<FoundInput> {
    let counts = odd_first_line(grid, plan);
    let reader = RowReader::new(grid, plan)?;
    let ends = [plan.vertex[0], plan.vertex[1]];
    let has_header = grid.header.is_some();
    let is_plain = ends == [0, 1] && plan.weight.is_none();
    let used = ends[0].max(ends[1]).max(plan.weight.unwrap_or(0)) + 1;
    let end_numbers = is_plain.then_some(|sets: &mut Sets| {
        let is_edge = sets.open_size() == 2;
        if is_edge {
            sets.end();
        }
        is_edge
    });
    let mut sets = grid.collect(&RowChecks::new(grid)?, end_numbers, |sets, row, notes| {
        if counts.as_ref().is_some_and(|(line, _)| *line == row.line) {
            return Ok(());
        }
        if ends.iter().any(|&end| row.get(end).is_empty()) {
            return Err(
                row.error("an edge needs two ends, and this row lacks one; is the file cut off?")
            );
        }
        if row.fields.len() > used && !has_header {
            notes.add("more fields", row.line, || {
                Remark::from("ignored the fields after an edge's ends")
                    .remedy([set("weight_column", used + 1)], "they start with a weight")
                    .remedy([set("format", "lists")], "they are vertices")
            });
        }
        for end in ends {
            sets.add(row.get(end), row.line);
        }
        reader.weigh(sets, row)?;
        sets.end();
        Ok(())
    })?;
    note_unread_weights(grid, plan);
    match counts {
        Some((line, fields)) => {
            grid.stream.notes.once(
                line,
                format!("skipped \"{}\" as a count line", fields.join(" ")),
            );
            if let Some(edges) = fields[1..].last().and_then(|edges| edges.parse().ok()) {
                count_line::check_claim(line, edges, sets.len(), &mut grid.stream.notes);
            }
        }
        None => count_line::remove_from_graph(grid, &mut sets),
    }
    let meaning = if has_header || !is_plain {
        format!("one edge per row, between {}", grid.names(&ends))
    } else {
        "one edge per line".into()
    };
    Ok(FoundInput::graph(Format::Graph, sets, meaning))
}

/// Notes a column that is headed as weights, if the edges were not weighed.
fn note_unread_weights(grid: &mut Grid<'_>, plan: &Plan) {
    let weights = grid.columns_with(Role::Weight).next();
    if plan.weight.is_none()
        && let Some(column) = weights
    {
        let remark = Remark::from("each edge weighs 1").remedy(
            [set("weight_column", grid.argument(&[column]))],
            "that is its weight",
        );
        grid.stream.notes.once(None, remark);
    }
}

/// The line and the fields of a first row that can only be counts.
fn odd_first_line(grid: &Grid<'_>, plan: &Plan) -> Option<(u64, Vec<String>)> {
    // A first line of another width than the second cannot be an edge like it.
    match &grid.sample[..] {
        [first, second, ..] if grid.header.is_none() && grid.options.header.is_none() => {
            let is_numbers = first.fields.len() <= 3
                && first
                    .fields
                    .iter()
                    .all(|field| CellKind::of(field) == CellKind::Whole);
            let counts_edges =
                first.fields.len() == 1 || first.fields.len() == 3 && first.get(0) == first.get(1);
            let is_other = first.fields.len() != second.fields.len()
                && (counts_edges || plan.weight.is_some());
            (is_numbers && is_other).then(|| (first.line, first.fields.clone()))
        }
        _ => None,
    }
}
