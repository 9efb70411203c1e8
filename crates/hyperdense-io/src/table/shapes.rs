//! Groups of columns that give a table's format away.

use foldhash::HashMap;

use super::roles::stem;
use super::{CellKind, GeneSetFile, Grid, Role, Sample, only};
use crate::{Format, Separator};

/// Whether the cells of a column hold several items each.
pub(super) fn holds_lists(grid: &Grid<'_>, column: usize) -> bool {
    let is_split = |mark: char| grid.values(column).any(|value| value.contains(mark));
    grid.is_nested(column)
        || grid.options.split.is_some_and(is_split)
        || grid.holds_literals(column)
}

/// The one of some columns that holds lists of names.
pub(super) fn list_column(grid: &Grid<'_>, columns: &[usize]) -> Option<usize> {
    let lists: Vec<usize> = columns
        .iter()
        .copied()
        .filter(|&column| holds_lists(grid, column))
        .collect();
    let with = |role| {
        only(
            lists
                .iter()
                .copied()
                .filter(|&column| grid.role(column) == Some(role)),
        )
    };
    only(lists.iter().copied())
        .or_else(|| with(Role::Vertex))
        .or_else(|| with(Role::Name))
}

/// The groups of columns whose names differ only in a number, such as `item1` and `item2`, or `Item` and `Item.1`.
pub(crate) fn series(grid: &Grid<'_>, columns: &[usize]) -> Vec<Vec<usize>> {
    let mut groups: HashMap<String, Vec<usize>> = HashMap::default();
    for &column in columns
        .iter()
        .filter(|&&column| !grid.heading(column).is_empty())
    {
        let mut stem = stem(grid.heading(column));
        stem.truncate(
            stem.trim_end_matches([' ', '.', '_', '-', '#', '(', ')'])
                .len(),
        );
        groups.entry(stem).or_default().push(column);
    }
    let mut groups: Vec<Vec<usize>> = groups
        .into_values()
        .filter(|group| group.len() > 1)
        .collect();
    groups.sort_unstable();
    groups
}

/// The two columns that a header names as the ends of a graph's edges.
pub(super) fn endpoints(grid: &Grid<'_>) -> Option<Vec<usize>> {
    let mut ends: Vec<usize> = grid.columns_with(Role::Endpoint).collect();
    if ends.is_empty() {
        let is_node = |&column: &usize| {
            ["node", "vertex"]
                .iter()
                .any(|word| grid.heading(column).to_lowercase().starts_with(word))
        };
        ends = (0..grid.width()).filter(is_node).collect();
    }
    let are_ends = ends.len() == 2 && grid.kind(ends[0]) != Some(CellKind::Time);
    are_ends.then_some(ends)
}

/// The columns where intervals start and end, if they are given or beyond doubt.
pub(super) fn ends(
    grid: &Grid<'_>,
    start: Option<usize>,
    end: Option<usize>,
) -> Option<(usize, usize)> {
    let is_position = |&column: &usize| grid.kind(column) != Some(CellKind::Word);
    let named = |role| only(grid.columns_with(role).filter(is_position));
    let is_forced = grid.options.format == Some(Format::Intervals);
    let are_two = grid.width() == 2
        && (is_forced || [0, 1].map(|column| grid.kind(column)) == [Some(CellKind::Time); 2]);
    match (
        start.or_else(|| named(Role::Start)),
        end.or_else(|| named(Role::End)),
    ) {
        (Some(start), Some(end)) => (start != end).then_some((start, end)),
        (Some(start @ ..2), None) if grid.width() == 2 => Some((start, 1 - start)),
        (None, Some(end @ ..2)) if grid.width() == 2 => Some((1 - end, end)),
        (None, None) if are_two || is_forced && grid.width() == 0 => Some((0, 1)),
        _ => None,
    }
}

/// Whether each row is a name, a description and then the items, as in the GMT files of gene sets.
pub(super) fn is_gmt(grid: &Grid<'_>) -> bool {
    let is_description =
        |text: &str| text.starts_with("http://") || text.starts_with("https://") || text == "na";
    let is_described = |row: &Sample| {
        row.fields.len() > 2
            && is_description(row.get(1))
            && !is_description(row.get(2))
            && !is_description(row.get(0))
    };
    let looks_so = grid.dialect.separator == Separator::TAB
        && grid.sample.len() > 1
        && grid.sample.iter().all(is_described);
    grid.header.is_none() && (grid.gene_sets == Some(GeneSetFile::Gmt) || looks_so)
}
