//! `wide`: a hyperedge is a row with one item, or a list of them, in each chosen column.

use super::Found;
use crate::Format;
use crate::collect::Sets;
use crate::message::{Remark, Result, counted, set};
use crate::pipeline::{RowChecks, RowReader};
use crate::table::{Grid, Plan};

pub(crate) fn read(grid: &mut Grid<'_>, plan: &Plan) -> Result<Found> {
    let reader = RowReader::new(grid, plan)?;
    let sets = grid.collect(
        &RowChecks::new(grid)?,
        None::<fn(&mut Sets) -> bool>,
        |sets, row, notes| {
            plan.vertex
                .iter()
                .for_each(|&column| reader.add_cell(sets, row.get(column), row.line));
            reader.end(sets, row, notes)
        },
    )?;

    if grid.options.format.is_none() && plan.vertex.len() > 1 {
        note_repeated_keys(grid, plan, &sets);
    }
    let meaning = format!(
        "one hyperedge per row{}, vertices from {}",
        reader.naming(grid),
        grid.names(&plan.vertex)
    );
    Ok(Found::sets(Format::Wide, sets, meaning))
}

/// In an export that is sorted by product, the first rows do not show that keys repeat.
fn note_repeated_keys(grid: &mut Grid<'_>, plan: &Plan, sets: &Sets) {
    let mut keys: Vec<_> = sets.edge_tokens().collect();
    keys.sort_unstable();
    let repeats = keys.windows(2).filter(|pair| pair[0] == pair[1]).count();
    if repeats > 0 {
        let (rows, name) = (counted(repeats, "row"), grid.names(&plan.edge));
        let remark = Remark::from(format!(
            "{name} is not new in {rows}, but each row was read as a hyperedge"
        ));
        let effect = "the rows of a key belong together, and the columns are one name";
        grid.stream
            .notes
            .once(None, remark.remedy([set("format", "pairs")], effect));
    }
}
