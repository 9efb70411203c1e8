//! `wide`: a hyperedge is a row with one item, or a list of them, in each chosen column.

use super::Found;
use super::row::RowReader;
use crate::Format;
use crate::error::Result;
use crate::table::{Grid, Plan};

pub(super) fn read(grid: &mut Grid<'_>, plan: &Plan) -> Result<Found> {
    let reader = RowReader::new(grid, plan);
    let sets = grid.collect(|sets, row, notes| {
        plan.vertex.iter().for_each(|&column| reader.add_cell(sets, row.get(column), row.line));
        reader.end(sets, row, notes)
    })?;
    sets.note_cut_off(grid.stream);
    let meaning = format!("one hyperedge per row{}, vertices from {}", reader.naming(grid), grid.names(&plan.vertex));
    Ok(Found::sets(Format::Wide, sets, meaning))
}
