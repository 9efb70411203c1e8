//! Groups of columns that give a table's format away.

use super::roles::stem;
use super::{Grid, Kind, Role, only};
use crate::Format;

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

/// The groups of columns whose names differ only in a number.
pub(super) fn series(grid: &Grid<'_>, columns: &[usize]) -> Vec<Vec<usize>> {
    let numbered = columns.iter().filter(|&&column| {
        grid.heading(column)
            .ends_with(|letter: char| letter.is_ascii_digit())
    });
    let mut numbered: Vec<_> = numbered
        .map(|&column| (stem(grid.heading(column)), column))
        .collect();
    numbered.sort();
    let groups = numbered
        .chunk_by(|left, right| left.0 == right.0)
        .filter(|group| group.len() > 1);
    groups
        .map(|group| group.iter().map(|&(_, column)| column).collect())
        .collect()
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
    Some(ends).filter(|ends| ends.len() == 2 && grid.kind(ends[0]) != Some(Kind::Time))
}

/// The columns where intervals start and end, if they are given or beyond doubt.
pub(super) fn ends(
    grid: &Grid<'_>,
    start: Option<usize>,
    end: Option<usize>,
) -> Option<(usize, usize)> {
    let is_position = |&column: &usize| grid.kind(column) != Some(Kind::Word);
    let named = |role| only(grid.columns_with(role).filter(is_position));
    let is_forced = grid.options.format == Some(Format::Intervals);
    let are_two = grid.width() == 2
        && (is_forced || [0, 1].map(|column| grid.kind(column)) == [Some(Kind::Time); 2]);
    match (
        start.or_else(|| named(Role::Start)),
        end.or_else(|| named(Role::End)),
    ) {
        (Some(start), Some(end)) => Some((start, end)).filter(|_| start != end),
        (Some(start @ ..2), None) if grid.width() == 2 => Some((start, 1 - start)),
        (None, Some(end @ ..2)) if grid.width() == 2 => Some((1 - end, end)),
        (None, None) if are_two || is_forced && grid.width() == 0 => Some((0, 1)),
        _ => None,
    }
}

/// A column of days that changes within one key, which then may name a customer and not an order.
pub(super) fn changing_date(grid: &Grid<'_>, key: usize) -> Option<usize> {
    let changes = |column: usize| {
        let mut days = foldhash::HashMap::default();
        let day = |text: &str| text.split([' ', 'T']).next().unwrap_or_default().to_owned();
        let mut dated = grid.sample.iter().filter(|row| !row.get(column).is_empty());
        dated.any(|row| {
            *days
                .entry(row.get(key))
                .or_insert_with(|| day(row.get(column)))
                != day(row.get(column))
        })
    };
    let has_days = |column: usize| {
        grid.values(column)
            .all(|value| value.contains(['-', '/', '.']))
    };
    (0..grid.width().min(100)).find(|&column| {
        grid.kind(column) == Some(Kind::Time) && has_days(column) && changes(column)
    })
}
