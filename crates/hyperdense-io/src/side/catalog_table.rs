//! The columns of the catalogue, for a table that shows them beside each vertex.

use super::Lookup;
use super::catalog::{key_columns, name_column};
use super::lookup::Index;
use crate::message::{Notes, ReadError, Result};
use crate::pipeline::RowChecks;
use crate::table::{CellKind, Grid};
use crate::text::Numbers;
use crate::{Data, Input, ReadOptions};

/// The columns of a catalogue, but for those of its keys and its names.
#[derive(Clone, Debug, Default)]
pub struct CatalogTable {
    /// Each heading, and whether its column holds numbers.
    pub columns: Vec<(String, bool)>,
    /// For each vertex, its cells, in which fractions have a decimal point. A vertex that is not listed has none.
    pub rows: Vec<Vec<String>>,
}

impl Input {
    /// The table of its catalogue, which is empty if it has none.
    ///
    /// # Errors
    /// If the catalogue cannot be read again.
    #[doc(hidden)]
    pub fn catalog_table(&self) -> Result<CatalogTable, ReadError> {
        let (Data::Hypergraph(graph), Some(kept)) = (&self.data, &self.catalog) else {
            return Ok(CatalogTable::default());
        };
        let Some(catalog) = &kept.options.catalog else {
            return Ok(CatalogTable::default());
        };
        let lookup = Lookup::new(graph, &kept.options)?;
        let (table, _) =
            lookup.with_catalog(catalog, |grid, index| read(grid, index, &kept.options))?;
        Ok(table)
    }
}

fn read(grid: &mut Grid<'_>, index: &Index<'_>, options: &ReadOptions) -> Result<CatalogTable> {
    let keys = key_columns(grid, index, options);
    let name = name_column(grid, &keys, options.name_column.as_deref()).ok();
    let is_shown = |column: &usize| {
        !keys.contains(column) && Some(*column) != name && !grid.heading(*column).is_empty()
    };
    let shown: Vec<usize> = (0..grid.width()).filter(is_shown).collect();
    let column = |&column: &usize| {
        let has_numbers = matches!(
            grid.kind_of_known(column),
            Some(CellKind::Whole | CellKind::Fraction)
        );
        let numbers = grid.numbers([column]);
        let is_doubtful = grid.values(column).any(|value| numbers.doubts(value));
        (grid.heading(column).to_owned(), has_numbers && !is_doubtful)
    };
    let mut table = CatalogTable {
        columns: shown.iter().map(column).collect(),
        rows: vec![Vec::new(); index.len()],
    };
    let numbers_of = |&column: &usize| match grid.kind_of_known(column) {
        Some(CellKind::Fraction) => grid.numbers([column]),
        _ => Numbers::PLAIN,
    };
    let numbers: Vec<Numbers> = shown.iter().map(numbers_of).collect();
    let checks = RowChecks::new(grid)?;
    let mut known_notes = Notes::default();
    grid.stream.each_row(grid.dialect, |row| {
        if let Some(vertex) = index.find(&row.key(&keys)).next()
            && checks.is_data(row, &mut known_notes)?
            && table.rows[vertex as usize].is_empty()
        {
            for (&column, numbers) in shown.iter().zip(&numbers) {
                table.rows[vertex as usize].push(numbers.in_plain_form(row.get(column)));
            }
        }
        Ok(())
    })?;
    Ok(table)
}
