//! The readings that a table allows, for a user to choose from.

use super::shapes::{changing_date, ends, series};
use super::{Grid, Kind, Plan, Role};
use crate::Format;
use crate::message::{ReadError, quoted_list, set};

impl Plan {
    /// An error that lists the likely readings, with the options for each.
    pub(super) fn candidates(&self, grid: &Grid<'_>) -> ReadError {
        let mut free = self.free(grid);
        let columns = match &grid.header {
            Some(header) => format!("the columns are {}", quoted_list(header, 20)),
            None => {
                format!(
                    "the first row is {}",
                    quoted_list(grid.sample.iter().take(1).flat_map(|row| &row.fields), 8)
                )
            }
        };
        let mut error = ReadError::new(format!("cannot tell which columns to read; {columns}"));
        let times: Vec<usize> = (0..grid.width().min(100))
            .filter(|&column| grid.kind(column) == Some(Kind::Time))
            .collect();
        // An order export has several dates too, which are no interval.
        let may_be_intervals = self.format == Some(Format::Intervals)
            || grid.columns_with(Role::Vertex).next().is_none();
        let two_times = times
            .get(..2)
            .filter(|_| may_be_intervals)
            .map(|times| (times[0], times[1]));
        if let Some((start, end)) = ends(grid, None, None).or(two_times) {
            let options = [
                set("start_column", grid.argument(&[start])),
                set("end_column", grid.argument(&[end])),
            ];
            error = error.remedy(options, "each row is an interval");
        } else if self.format == Some(Format::Intervals) {
            error = error.remedy(
                [set("start_column", "COLUMN"), set("end_column", "COLUMN")],
                "each row is an interval",
            );
        }
        if self.format == Some(Format::Intervals) {
            return error;
        }
        let all_series = series(grid, &free);
        for series in all_series.iter().take(3).filter(|_| self.vertex.is_empty()) {
            let pattern = format!(
                "{}*",
                grid.heading(series[0])
                    .trim_end_matches(|letter: char| letter.is_ascii_digit())
            );
            error = error.remedy(
                [set("vertex", pattern)],
                format!("each row holds up to {} vertices", series.len()),
            );
        }
        free.retain(|column| {
            !all_series
                .iter()
                .any(|series| series.binary_search(column).is_ok())
        });
        if free
            .iter()
            .filter(|&&column| grid.is_flags(column) && grid.kind(column).is_some())
            .count()
            > 1
            || free.len() > 3
                && free[1..]
                    .iter()
                    .all(|&column| grid.kind(column) != Some(Kind::Word))
        {
            error = error.remedy([set("format", "matrix")], "each column is a vertex");
        }
        // The key of an order repeats on its lines, and a number that counts those lines names nothing.
        let is_unlikely = |column: usize, role| match role {
            Role::Edge => !grid.is_grouped(column),
            _ => free
                .iter()
                .any(|&key| grid.role(key) == Some(Role::Edge) && grid.numbers_lines(column, key)),
        };
        let likely = |given: &[usize], role: Role| -> Vec<Vec<usize>> {
            let is_name = |&column: &usize| {
                matches!(grid.kind(column), Some(Kind::Word | Kind::Whole))
                    || grid.sample.is_empty()
            };
            let with = |roles: &[Option<Role>]| -> Vec<usize> {
                let columns = free
                    .iter()
                    .copied()
                    .filter(|&column| roles.contains(&grid.role(column)));
                let mut columns: Vec<usize> = columns.filter(is_name).take(20).collect();
                columns.sort_by_cached_key(|&column| is_unlikely(column, role));
                columns.into_iter().take(3).collect()
            };
            let tiers = [
                with(&[Some(role)]),
                with(&[Some(Role::Name), Some(Role::Endpoint), None]),
                free.iter().copied().take(2).collect(),
            ];
            let columns = tiers
                .into_iter()
                .find(|columns| !columns.is_empty())
                .unwrap_or_default();
            if given.is_empty() {
                columns.into_iter().map(|column| vec![column]).collect()
            } else {
                vec![given.to_vec()]
            }
        };
        if !all_series.is_empty()
            && self.vertex.is_empty()
            && !free
                .iter()
                .any(|&column| grid.role(column) == Some(Role::Vertex))
        {
            return error;
        }
        let mut keys = likely(&self.edge, Role::Edge);
        keys.extend(
            keys.first()
                .and_then(|key| Some(vec![key[0], changing_date(grid, key[0])?])),
        );
        let vertices = likely(&self.vertex, Role::Vertex);
        for (key, vertex) in keys
            .iter()
            .flat_map(|key| vertices.iter().map(move |vertex| (key, vertex)))
            .filter(|(key, vertex)| key != vertex)
            .take(6)
        {
            let example = quoted_list(grid.values(vertex[0]).take(2), 2);
            let options = [
                set("edge", grid.argument(key)),
                set("vertex", grid.argument(vertex)),
            ];
            error = error.remedy(
                options,
                format!(
                    "one hyperedge per {}, of vertices such as {example}",
                    grid.names(key)
                ),
            );
        }
        if free.len() == 2 {
            error = error.remedy(
                [set("format", "graph")],
                "each row is an edge between two vertices",
            );
        }
        if self.vertex.is_empty() && (free.len() == 2 || grid.header.is_none()) {
            error = error.remedy(
                [set("format", "lists")],
                "each row is a hyperedge of all its fields",
            );
        }
        error
    }
}
