//! Decides which format a table has, and which of its columns hold what.

use super::shapes::{changing_date, endpoints, ends, holds_lists, list_column, series};
use super::{Grid, Kind, Role, headless, only};
use crate::Format;
use crate::message::{ReadError, Result};

/// The headings of the pairs that we write. Under these, costs and weights are read without being asked for.
pub(crate) const OWN_HEADINGS: [&str; 4] = ["edge", "vertex", "cost", "weight"];

pub(super) fn is_own_header(header: &[String]) -> bool {
    header.len() >= 2
        && header[..2] == OWN_HEADINGS[..2]
        && header
            .iter()
            .all(|name| OWN_HEADINGS.contains(&name.as_str()))
}

/// How a table is to be read.
#[derive(Debug, Default)]
pub(crate) struct Plan {
    /// `None` is lists that may yet turn out to be a graph or hMETIS, which takes the whole file to tell.
    pub(crate) format: Option<Format>,
    pub(crate) edge: Vec<usize>,
    pub(crate) vertex: Vec<usize>,
    pub(crate) cost: Option<usize>,
    pub(crate) weight: Option<usize>,
    pub(crate) quantity: Option<usize>,
    pub(crate) copies: Option<usize>,
    pub(crate) time: Option<usize>,
    /// The column of the time of day, where `time` has only the date.
    pub(crate) time_of_day: Option<usize>,
    pub(crate) by: Option<usize>,
    pub(crate) start: Option<usize>,
    pub(crate) end: Option<usize>,
}

impl Plan {
    /// Completes what the user gave, or stops with the candidates.
    pub(crate) fn new(grid: &Grid<'_>, format: Option<Format>) -> Result<Self> {
        let options = grid.options;
        let [time, time_of_day] = grid.find_time(options.time_column.as_deref())?;
        let mut plan = Self {
            format,
            edge: grid.find_all(&options.edge)?,
            vertex: grid.find_all(&options.vertex)?,
            cost: grid.find_one(options.own_cost_column())?,
            weight: grid.find_one(options.own_weight_column())?,
            quantity: grid.find_one(options.quantity_column.as_deref())?,
            copies: grid.find_one(options.copies_column.as_deref())?,
            time,
            time_of_day,
            by: grid.find_one(options.by.as_deref())?,
            start: grid.find_one(options.start_column.as_deref())?,
            end: grid.find_one(options.end_column.as_deref())?,
        };
        let header = grid.header.as_deref().unwrap_or_default();
        if header.len() > 2 && is_own_header(header) {
            let own = |heading: &str| header.iter().position(|name| name == heading);
            (plan.cost, plan.weight) = (plan.cost.or(own("cost")), plan.weight.or(own("weight")));
        }
        // A pattern such as `*` means the columns that are left.
        if plan.vertex.len() > 1 {
            let given = Vec::from_iter(plan.edge.iter().copied().chain(plan.amounts()));
            plan.vertex.retain(|column| !given.contains(column));
        } else if plan.vertex.iter().any(|column| plan.edge == [*column]) && !options.each_file {
            return Err(ReadError::new(format!(
                "{} cannot hold both the hyperedges and the vertices",
                grid.names(&plan.vertex)
            )));
        }
        if format.is_none() {
            plan.format = plan.detect(grid)?;
        }
        plan.complete(grid)?;
        Ok(plan)
    }

    /// The columns of numbers, times and parts that go with a row.
    pub(crate) fn amounts(&self) -> impl Iterator<Item = usize> + use<> {
        [
            self.cost,
            self.weight,
            self.quantity,
            self.copies,
            self.time,
            self.time_of_day,
            self.by,
        ]
        .into_iter()
        .flatten()
    }

    /// The columns that have no use yet, and that hold anything.
    pub(super) fn free(&self, grid: &Grid<'_>) -> Vec<usize> {
        let given: Vec<usize> = self.amounts().chain(self.start).chain(self.end).collect();
        let is_used = |&column: &usize| {
            given.contains(&column) || self.edge.contains(&column) || self.vertex.contains(&column)
        };
        let is_blank = |&column: &usize| {
            grid.heading(column).is_empty() && grid.values(column).next().is_none()
        };
        (0..grid.width())
            .filter(|column| !is_used(column) && (grid.sample.is_empty() || !is_blank(column)))
            .collect()
    }

    /// The free columns without a first one that names the rows.
    fn free_after_names(
        &self,
        grid: &Grid<'_>,
        is_item: impl Fn(usize) -> bool,
    ) -> (Option<usize>, Vec<usize>) {
        let mut free = self.free(grid);
        let is_key = |column| {
            grid.header.is_some()
                && (grid.heading(column).is_empty() || grid.role(column) == Some(Role::Edge))
        };
        let first = free
            .first()
            .copied()
            .filter(|&first| is_key(first) || !is_item(first));
        let names = first
            .or_else(|| {
                free.iter()
                    .copied()
                    .find(|&column| grid.is_frame_index(column))
            })
            .filter(|_| self.edge.is_empty());
        free.retain(|&column| {
            Some(column) != names && !grid.heading(column).starts_with("__index_level_")
        });
        (names, free)
    }

    fn detect(&self, grid: &Grid<'_>) -> Result<Option<Format>> {
        let (_, flags) = self.free_after_names(grid, |column| grid.is_flags(column));
        let is_matrix = |columns: &[usize]| {
            let is_filled = |&column: &usize| grid.values(column).next().is_some();
            columns.len() > 1
                && columns.iter().all(|&column| grid.is_flags(column))
                && columns.iter().any(is_filled)
        };
        let free = self.free(grid);
        let has_both_roles =
            [Role::Edge, Role::Vertex].map(|role| grid.columns_with(role).count()) == [1, 1];
        let width = grid.width();
        let overflows = 2 * grid
            .sample
            .iter()
            .filter(|row| row.fields.len() > width)
            .count()
            >= grid.sample.len().max(3) / 2;
        let repeats_keys = || {
            let key = |row: &'_ super::Sample| {
                self.edge
                    .iter()
                    .map(|&column| row.get(column).to_owned())
                    .collect::<Vec<_>>()
            };
            let keys: Vec<_> = grid.sample.iter().map(key).collect();
            let distinct: foldhash::HashSet<_> =
                keys.iter().filter(|key| !key.concat().is_empty()).collect();
            let is_of_lines = self.cost.or(self.copies).or(self.by).is_some()
                || grid.options.fill_down == Some(true);
            // One row in ten has a key that is blank or not new. A stray repeat far apart may be two recipes of one name.
            let are_many = 10 * distinct.len() <= 9 * keys.len();
            !self.edge.is_empty()
                && (is_of_lines || are_many || keys.windows(2).any(|pair| pair[0] == pair[1]))
        };
        let is_of_items = |series: &[usize]| {
            let is_other_item = |column: &usize| {
                grid.role(*column) == Some(Role::Vertex) && !series.contains(column)
            };
            grid.role(series[0]) == Some(Role::Vertex) && !free.iter().any(is_other_item)
        };
        Ok(Some(match self.vertex[..] {
            _ if self.start.is_some() || self.end.is_some() => Format::Intervals,
            [column]
                if self.edge.is_empty()
                    && (holds_lists(grid, column) || grid.options.tokens.is_some()) =>
            {
                Format::Wide
            }
            [_] => Format::Pairs,
            [_, ..] if is_matrix(&self.vertex) => Format::Matrix,
            [_, ..] if repeats_keys() && series(grid, &self.vertex).is_empty() => Format::Pairs,
            [_, ..] => Format::Wide,
            [] if grid.options.tokens.is_some() && (grid.header.is_none() || grid.width() == 1) => {
                Format::Lists
            }
            [] if grid.header.is_none() => return headless::detect(self, grid),
            [] if overflows && grid.width() <= 2 && self.cost.is_none()
                || grid.width() == 1 && !holds_lists(grid, 0) =>
            {
                Format::Lists
            }
            [] if is_matrix(&flags) && !(has_both_roles && flags.len() == 2) => Format::Matrix,
            [] if self.edge.is_empty() && endpoints(grid).is_some() => Format::Graph,
            [] if list_column(grid, &free)
                .is_some_and(|lists| !has_both_roles || grid.role(lists) == Some(Role::Vertex)) =>
            {
                Format::Wide
            }
            [] if matches!(&series(grid, &free)[..], [series] if series.len() + 1 >= free.len() || is_of_items(series)) => {
                Format::Wide
            }
            [] if !has_both_roles && ends(grid, None, None).is_some() => Format::Intervals,
            [] => Format::Pairs,
        }))
    }

    fn complete(&mut self, grid: &Grid<'_>) -> Result<()> {
        match self.format {
            Some(Format::Pairs) => return self.complete_pairs(grid),
            Some(Format::Matrix) if self.vertex.is_empty() => {
                let is_counts = |column| {
                    grid.kind(column) != Some(Kind::Word)
                        && !grid.counts_rows(column)
                        && grid.role(column) != Some(Role::Name)
                };
                let (names, free) = self
                    .free_after_names(grid, |column| grid.is_flags(column) || is_counts(column));
                self.edge.extend(names);
                self.vertex = free;
            }
            Some(Format::Missing) if self.vertex.is_empty() => {
                let is_name = |column| {
                    grid.role(column) == Some(Role::Name)
                        && grid.values(column).count() == grid.sample.len()
                };
                let (names, free) = self.free_after_names(grid, |column| !is_name(column));
                self.edge.extend(names);
                self.vertex = free;
            }
            Some(Format::Wide) if self.vertex.is_empty() => {
                let free = self.free(grid);
                let lists = list_column(grid, &free).map(|column| vec![column]);
                let mut series = series(grid, &free);
                self.vertex = match (lists, series.len()) {
                    (Some(lists), _) => lists,
                    (_, 0) => {
                        self.free_after_names(grid, |column| grid.role(column) != Some(Role::Name))
                            .1
                    }
                    (_, 1) => series.remove(0),
                    _ => return Err(self.candidates(grid)),
                };
                if self.edge.is_empty() {
                    let mut free = self.free(grid);
                    free.retain(|&column| !holds_lists(grid, column));
                    self.edge.extend(only(free));
                }
            }
            Some(Format::Lists) if self.edge.is_empty() && grid.width() > 1 => {
                self.edge.extend(Some(0).filter(|_| {
                    self.weight != Some(0) && matches!(grid.role(0), Some(Role::Edge | Role::Name))
                }));
            }
            Some(Format::Graph | Format::Neighborhoods | Format::ClosedNeighborhoods) => {
                if self.vertex.is_empty() {
                    let first_two = || {
                        (0..)
                            .filter(|&column| Some(column) != self.weight)
                            .take(2)
                            .collect()
                    };
                    self.vertex = endpoints(grid).unwrap_or_else(first_two);
                }
                if self.vertex.len() != 2 {
                    return Err(ReadError::of_option(
                        "vertex",
                        "has to name the two columns of an edge's ends, for a graph",
                    ));
                }
            }
            Some(Format::Intervals) => {
                let (start, end) =
                    ends(grid, self.start, self.end).ok_or_else(|| self.candidates(grid))?;
                (self.start, self.end) = (Some(start), Some(end));
                if self.vertex.is_empty() {
                    self.vertex.extend(only(grid.columns_with(Role::Track)));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn complete_pairs(&mut self, grid: &Grid<'_>) -> Result<()> {
        let mut free = self.free(grid);
        free.retain(|&column| {
            !grid.is_frame_index(column)
                && (grid.sample.is_empty() || grid.values(column).next().is_some())
        });
        let with = |role| {
            only(
                free.iter()
                    .copied()
                    .filter(|&column| grid.role(column) == Some(role)),
            )
        };
        let (mut edge, mut vertex) = (with(Role::Edge), with(Role::Vertex));
        let is_forced = grid.options.format == Some(Format::Pairs);
        let is_plain = |column: usize| {
            matches!(
                grid.role(column),
                None | Some(Role::Name | Role::Edge | Role::Vertex)
            )
        };
        match (&self.edge[..], &self.vertex[..], &free[..]) {
            ([], [], &[left, right]) if is_forced || is_plain(left) && is_plain(right) => {
                // Without telling names, the key is the column whose equal values stand together.
                let is_key = |key, other| {
                    grid.is_grouped(key) && !grid.is_grouped(other) && !grid.overlap(key, other)
                };
                if edge == Some(right) || vertex == Some(left) {
                    (edge, vertex) = (Some(right), Some(left));
                } else if edge.is_some() || vertex.is_some() || is_forced || is_key(left, right) {
                    (edge, vertex) = (Some(left), Some(right));
                }
            }
            ([], [_], &[other]) => edge = Some(other),
            ([_, ..], [], &[other]) => vertex = Some(other),
            _ => {}
        }
        let edge = edge.filter(|&edge| self.edge.is_empty() && changing_date(grid, edge).is_none());
        let is_line_number = |&vertex: &usize| {
            self.edge
                .iter()
                .chain(&edge)
                .any(|&key| grid.numbers_lines(vertex, key))
        };
        let vertex = vertex.filter(|vertex| self.vertex.is_empty() && !is_line_number(vertex));
        if self.edge.len() + edge.iter().len() == 0 || self.vertex.len() + vertex.iter().len() == 0
        {
            return Err(self.candidates(grid));
        }
        self.edge.extend(edge);
        self.vertex.extend(vertex);
        Ok(())
    }
}
