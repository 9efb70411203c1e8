//! `pairs`: a hyperedge is the rows of a table that share a key.

use super::row::RowReader;
use super::{Found, Pairs};
use crate::Format;
use crate::collect::Sets;
use crate::message::{Notes, ReadError, Result};
use crate::table::{Grid, Plan, RowChecks};

pub(crate) fn read(grid: &mut Grid<'_>, plan: &Plan) -> Result<Found> {
    let headings = [grid.names(&plan.edge), grid.names(&plan.vertex)];
    let [key_name, vertex_name] = &headings;
    let keyless = || grid.sample.iter().filter(|row| plan.edge.iter().all(|&column| row.get(column).is_empty()));
    if let Some(first) = keyless().next().filter(|_| 3 * keyless().count() > grid.sample.len().max(3)) {
        let advice = "if a key stands only on the first row of its group, as in merged cells, fill it down";
        return Err(ReadError::at(first.line, format!("{key_name} is empty here and in many other rows; {advice}")));
    }
    let is_plain =
        plan.edge.len() + plan.vertex.len() == 2 && plan.cost.or(plan.weight).is_none() && grid.options.split.is_none();
    let mut sets = match is_plain.then(|| Pairs::take(grid, plan, &headings)).flatten() {
        Some(sets) => sets.check_size().map(|()| sets)?,
        None => scan(grid, plan, is_plain, &headings)?,
    };
    if sets.len() == 0 && !grid.sample.is_empty() {
        return Err(ReadError::new(format!("no row has both {key_name} and {vertex_name}")));
    }
    let is_summed = sets.group(&mut grid.stream.notes)?;
    let mut found =
        Found::sets(Format::Pairs, sets, format!("one hyperedge per {key_name}, vertices from {vertex_name}"));
    if plan.weight.is_some() {
        found
            .layout
            .push(if is_summed { "weights added over a hyperedge's rows" } else { "one weight per hyperedge" }.into());
    }
    Ok(found)
}

/// Reads the rows as text. They are plain if one key and one vertex are all that is wanted of them.
fn scan(grid: &mut Grid<'_>, plan: &Plan, is_plain: bool, headings: &[String; 2]) -> Result<Sets> {
    let (reader, costs) = (RowReader::new(grid, plan), grid.numbers(plan.cost));
    // A sheet has no separators to count, and some programs leave out those at the end of a row.
    let is_full = !grid.stream.is_cells() && grid.sample.iter().rev().skip(1).all(|row| row.width >= grid.width());
    let width = if is_full { grid.width() } else { 0 };
    let (key, vertex) = (plan.edge[0], plan.vertex[0]);
    let columns = grid.width().max(key.max(vertex) + 1);
    let end_numbers = is_plain.then_some(|sets: &mut Sets| {
        let start = sets.members.len() - sets.open_size();
        let is_full = sets.open_size() == columns;
        if is_full {
            let key = sets.members[start + key];
            sets.members[start] = sets.members[start + vertex];
            sets.members.truncate(start + 1);
            sets.end_part_of(key);
        }
        is_full
    });
    grid.collect(&RowChecks::new(grid), end_numbers, |sets, row, notes| {
        if row.width < width {
            notes.add("short", row.line, || format!("the row has {} of {width} fields; is it cut off?", row.width));
        }
        let (key, size) = (row.key(&plan.edge), sets.members.len());
        if key.is_empty() {
            note_empty(notes, 0, headings, row.line);
            return Ok(());
        }
        plan.vertex.iter().for_each(|&column| reader.add_cell(sets, row.get(column), row.line));
        if sets.members.len() == size {
            note_empty(notes, 1, headings, row.line);
            return Ok(());
        }
        if let Some(column) = plan.cost {
            let cost = costs.parse(row.get(column), "cost", row.line)?;
            (size..sets.members.len()).for_each(|member| sets.price(sets.members[member], cost, row.line));
        }
        reader.weigh(sets, row)?;
        sets.end_part(&key, row.line);
        Ok(())
    })
}

/// Notes a row that lacks its key, which is part 0, or its vertex.
pub(super) fn note_empty(notes: &mut Notes, part: usize, headings: &[String; 2], line: u64) {
    notes.add(["no key", "no vertex"][part], line, || format!("skipped a row in which {} is empty", headings[part]));
}
