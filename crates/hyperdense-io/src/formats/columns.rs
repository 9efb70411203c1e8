//! `columns`: a hyperedge is a column of items under its name, as in a sheet of lists side by side or a GMX file.

use super::FoundInput;
use crate::Format;
use crate::collect::Sets;
use crate::message::{Notes, Result};
use crate::pipeline::{ItemSplitter, RowChecks};
use crate::table::{GeneSetFile, Grid, Plan};

pub(crate) fn read(grid: &mut Grid<'_>, plan: &Plan) -> Result<FoundInput> {
    let mut notes = Notes::default();
    let items = ItemSplitter::new(grid, &plan.vertex, &mut notes);
    let checks = RowChecks::new(grid)?;
    let description_line = if grid.gene_sets == Some(GeneSetFile::Gmx) {
        grid.sample.first().map(|row| row.line)
    } else {
        None
    };
    let mut sets = Sets::default();
    let mut members = vec![Vec::new(); grid.width()];
    let mut size = 0;
    grid.stream.each_row(grid.dialect, |row| {
        if Some(row.line) == description_line || !checks.is_data(row, &mut notes)? {
            return Ok(());
        }
        for (cell, own) in row.iter().zip(&mut members) {
            items.each(cell, |item| sets.add(item, row.line));
            size += sets.members.len();
            own.append(&mut sets.members);
        }
        crate::limits::check_size(sets.words.len(), size)
    })?;
    grid.stream.notes.append(notes);
    for &column in &plan.vertex {
        sets.members.append(&mut members[column]);
        sets.end_named(grid.heading(column), 0);
    }
    Ok(FoundInput::sets(
        Format::Columns,
        sets,
        "one hyperedge per column",
    ))
}
