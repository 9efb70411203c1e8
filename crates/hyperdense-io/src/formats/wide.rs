//! `wide`: a hyperedge is a row with one item, or a list of them, in each chosen column.

use super::FoundInput;
use crate::Format;
use crate::collect::Sets;
use crate::message::{Remark, Result, counted, set};
use crate::pipeline::{RowChecks, RowReader};
use crate::table::{Grid, Plan, series};

pub(crate) fn read(grid: &mut Grid<'_>, plan: &Plan) -> Result<FoundInput> {
    let reader = RowReader::new(grid, plan)?;
    let is_in_order = plan.vertex.is_sorted();
    let sets = grid.collect(
        &RowChecks::new(grid)?,
        None::<fn(&mut Sets) -> bool>,
        |sets, row, notes| {
            // A short row must not cost as much as a very wide header.
            let filled = if is_in_order {
                plan.vertex
                    .partition_point(|&column| column < row.fields.len())
            } else {
                plan.vertex.len()
            };
            let cells = plan.vertex[..filled].iter().map(|&column| row.get(column));
            reader.keep_text(sets, cells.clone());
            for cell in cells {
                reader.add_cell(sets, cell, row.line);
            }
            reader.end(sets, row, notes)
        },
    )?;

    if grid.options.format.is_none() && plan.vertex.len() > 1 {
        note_repeated_keys(grid, plan, &sets);
    }
    if grid.options.each_file {
        note_unlike_columns(grid, plan);
    }
    let meaning = format!(
        "one hyperedge per row{}, vertices from {}",
        reader.naming(grid),
        grid.names(&plan.vertex)
    );
    Ok(FoundInput::sets(Format::Wide, sets, meaning))
}

/// In a bill of materials, a value and a footprint name one part together. No key shows that here, as it does in pairs.
fn note_unlike_columns(grid: &mut Grid<'_>, plan: &Plan) {
    let [first, second, ..] = plan.vertex[..] else {
        return;
    };
    if grid.header.is_some()
        && !grid.overlap(first, second)
        && series(grid, &plan.vertex).is_empty()
    {
        let remark = Remark::from(format!(
            "read each of {} as a vertex of its own",
            grid.names(&plan.vertex)
        ));
        grid.stream.notes.once(
            None,
            remark.remedy([set("format", "pairs")], "together they are one name"),
        );
    }
}

/// In an export that is sorted by product, the first rows do not show that keys repeat.
fn note_repeated_keys(grid: &mut Grid<'_>, plan: &Plan, sets: &Sets) {
    let mut keys: Vec<_> = sets.edge_tokens().collect();
    keys.sort_unstable();
    let repeats = keys.windows(2).filter(|pair| pair[0] == pair[1]).count();
    if repeats > 0 {
        let rows = counted(repeats, "row");
        let name = grid.names(&plan.edge);
        let remark = Remark::from(format!(
            "{name} is not new in {rows}, but each row was read as a hyperedge"
        ));
        let effect = "the rows of a key belong together, and the columns are one name";
        grid.stream
            .notes
            .once(None, remark.remedy([set("format", "pairs")], effect));
    }
}
