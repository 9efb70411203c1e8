//! `wide`: a hyperedge is a row with one item, or a list of them, in each chosen column.

use super::Found;
use crate::Format;
use crate::collect::Sets;
use crate::message::Result;
use crate::pipeline::{RowChecks, RowReader};
use crate::table::{Grid, Plan};

pub(crate) fn read(grid: &mut Grid<'_>, plan: &Plan) -> Result<Found> {
    let reader = RowReader::new(grid, plan)?;
    let sets = grid.collect(&RowChecks::new(grid)?, None::<fn(&mut Sets) -> bool>, |sets, row, notes| {
        plan.vertex.iter().for_each(|&column| reader.add_cell(sets, row.get(column), row.line));
        reader.end(sets, row, notes)
    })?;

    let meaning = format!("one hyperedge per row{}, vertices from {}", reader.naming(grid), grid.names(&plan.vertex));
    Ok(Found::sets(Format::Wide, sets, meaning))
}
