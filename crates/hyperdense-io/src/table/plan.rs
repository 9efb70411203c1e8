//! Decides which format a table has, and which of its columns hold what.

use foldhash::HashSet;

use super::shapes::{endpoints, ends, holds_lists, is_gmt, list_column, series};
use super::{CellKind, Grid, Role, guess, only};
use crate::Format;
use crate::message::{ReadError, Result, quoted_list, set};
use crate::text::joined_key;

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
#[derive(Clone, Debug, Default)]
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
    /// A column of lists that describes its row, and is no item.
    pub(crate) description: Option<usize>,
}

impl Plan {
    /// Completes what the user gave, or stops with the candidates.
    pub(crate) fn new(grid: &mut Grid<'_>, asked: Option<Format>) -> Result<Self> {
        let mut plan = Self::given(grid)?;
        plan.format = asked.or_else(|| plan.format_by_options(grid));
        if plan.needs_guess(grid) {
            plan = guess::choose(&plan, grid, asked)?;
        }
        plan.complete(grid)?;
        Ok(plan)
    }

    /// The columns that the options name.
    pub(super) fn given(grid: &Grid<'_>) -> Result<Self> {
        let options = grid.options;
        let [time, time_of_day] = grid.find_time(options.time_column.as_deref())?;
        let mut plan = Self {
            format: None,
            description: None,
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
            plan.cost = plan.cost.or(own("cost"));
            plan.weight = plan.weight.or(own("weight"));
        }
        // Where each file is a hyperedge, its rows are named by their items.
        if options.each_file && plan.edge == plan.vertex {
            return Ok(plan);
        }
        // A pattern such as `*` means the columns that are left.
        if plan.vertex.len() > 1 {
            let given = Vec::from_iter(plan.edge.iter().copied().chain(plan.amounts()));
            plan.vertex.retain(|column| !given.contains(column));
        } else if plan.vertex.len() == 1 && plan.edge == plan.vertex {
            return Err(ReadError::new(format!(
                "{} cannot hold both the hyperedges and the vertices",
                grid.names(&plan.vertex)
            )));
        }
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
        let mut used: HashSet<usize> = self.amounts().chain(self.start).chain(self.end).collect();
        used.extend(self.edge.iter().chain(&self.vertex));
        let is_blank = |&column: &usize| {
            grid.heading(column).is_empty() && grid.values(column).next().is_none()
        };
        (0..grid.width() - grid.constants.len())
            .filter(|column| {
                !used.contains(column) && (grid.sample.is_empty() || !is_blank(column))
            })
            .collect()
    }

    /// The free columns without a first one that names the rows.
    pub(super) fn free_after_names(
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
        let frame_index = || {
            free.iter()
                .copied()
                .find(|&column| grid.is_frame_index(column))
        };
        let names = if self.edge.is_empty() {
            first.or_else(frame_index)
        } else {
            None
        };
        free.retain(|&column| {
            Some(column) != names && !grid.heading(column).starts_with("__index_level_")
        });
        (names, free)
    }

    /// The format, where the options leave only one.
    fn format_by_options(&self, grid: &Grid<'_>) -> Option<Format> {
        let has_tokens = grid.options.tokens.is_some();
        if self.start.is_some() || self.end.is_some() {
            return Some(Format::Intervals);
        }
        match self.vertex[..] {
            [] => (has_tokens && (grid.header.is_none() || grid.width() == 1))
                .then_some(Format::Lists),
            [column] if self.edge.is_empty() && (has_tokens || holds_lists(grid, column)) => {
                Some(Format::Wide)
            }
            [_] => Some(Format::Pairs),
            _ if grid.are_flags(&self.vertex) => Some(Format::Matrix),
            _ if self.repeats_keys(grid) && series(grid, &self.vertex).is_empty() => {
                Some(Format::Pairs)
            }
            _ => Some(Format::Wide),
        }
    }

    /// Whether the rows are lines, of which several share a key.
    fn repeats_keys(&self, grid: &Grid<'_>) -> bool {
        let keys: Vec<_> = grid
            .sample
            .iter()
            .map(|row| joined_key(&self.edge, |column| row.get(column).into()))
            .collect();
        let distinct: HashSet<_> = keys.iter().filter(|key| !key.is_empty()).collect();
        let is_of_lines =
            self.cost.or(self.copies).or(self.by).is_some() || grid.options.fill_down == Some(true);
        // One row in ten has a key that is blank or not new. A stray repeat far apart may be two recipes of one name.
        let are_many = 10 * distinct.len() <= 9 * keys.len();
        !self.edge.is_empty()
            && (is_of_lines || are_many || keys.windows(2).any(|pair| pair[0] == pair[1]))
    }

    fn needs_guess(&self, grid: &Grid<'_>) -> bool {
        match self.format {
            None => true,
            Some(Format::Pairs) => self.edge.is_empty() || self.vertex.is_empty(),
            Some(Format::Wide) if self.vertex.is_empty() => {
                let free = self.free(grid);
                list_column(grid, &free).is_none() && series(grid, &free).len() > 1
            }
            Some(_) => false,
        }
    }

    /// Fills in the columns that a format takes by default.
    fn complete(&mut self, grid: &Grid<'_>) -> Result<()> {
        match self.format {
            Some(Format::Matrix) if self.vertex.is_empty() => {
                let (names, vertices) = self.matrix_columns(grid);
                self.edge.extend(names);
                self.vertex = vertices;
            }
            Some(Format::Columns) if self.vertex.is_empty() => self.vertex = self.free(grid),
            Some(Format::Missing) if self.vertex.is_empty() => {
                let is_name = |column| {
                    grid.role(column) == Some(Role::Name)
                        && grid.values(column).count() == grid.sample.len()
                };
                let (names, vertices) = self.free_after_names(grid, |column| !is_name(column));
                self.edge.extend(names);
                self.vertex = vertices;
            }
            Some(Format::Wide) if self.vertex.is_empty() => self.complete_wide(grid),
            Some(Format::Lists) => self.complete_lists(grid),
            Some(Format::Graph | Format::Neighborhoods | Format::ClosedNeighborhoods) => {
                return self.complete_graph(grid);
            }
            Some(Format::Intervals) => return self.complete_intervals(grid),
            _ => {}
        }
        Ok(())
    }

    /// The column that names the rows of a matrix, and those that are its vertices.
    pub(super) fn matrix_columns(&self, grid: &Grid<'_>) -> (Option<usize>, Vec<usize>) {
        let is_counts = |column| {
            grid.kind(column) != Some(CellKind::Word)
                && grid.kind(column) != Some(CellKind::Time)
                && !grid.counts_rows(column)
                && grid.role(column) != Some(Role::Name)
        };
        self.free_after_names(grid, |column| grid.is_flags(column) || is_counts(column))
    }

    fn complete_wide(&mut self, grid: &Grid<'_>) {
        let free = self.free(grid);
        self.vertex = match (list_column(grid, &free), series(grid, &free).pop()) {
            (Some(lists), _) => vec![lists],
            (None, Some(series)) => series,
            (None, None) => {
                let (_, items) =
                    self.free_after_names(grid, |column| grid.role(column) != Some(Role::Name));
                items
            }
        };
        self.name_rows_by_last_column(grid);
    }

    /// Where one column is left beside the items of wide rows, it names them.
    pub(super) fn name_rows_by_last_column(&mut self, grid: &Grid<'_>) {
        if self.edge.is_empty() {
            let plain = self
                .free(grid)
                .into_iter()
                .filter(|&column| !holds_lists(grid, column));
            self.edge.extend(only(plain));
        }
    }

    fn complete_lists(&mut self, grid: &Grid<'_>) {
        let is_gmt = is_gmt(grid);
        let is_index = grid.header.is_some() && grid.heading(0).is_empty() && grid.counts_rows(0);
        let is_named = is_gmt || is_index || matches!(grid.role(0), Some(Role::Edge | Role::Name));
        if self.edge.is_empty() && grid.width() > 1 && self.weight != Some(0) && is_named {
            self.edge.push(0);
        }
        if is_gmt && self.edge == [0] && self.weight != Some(1) {
            self.description = Some(1);
        }
    }

    fn complete_graph(&mut self, grid: &Grid<'_>) -> Result<()> {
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
        Ok(())
    }

    /// Finds the columns of the starts and the ends. For intervals, the plan's `vertex` holds the column of the track.
    fn complete_intervals(&mut self, grid: &Grid<'_>) -> Result<()> {
        let Some((start, end)) = ends(grid, self.start, self.end) else {
            return Err(self.unknown_ends(grid));
        };
        self.start = Some(start);
        self.end = Some(end);
        if self.vertex.is_empty() {
            self.vertex.extend(only(grid.columns_with(Role::Track)));
        }
        Ok(())
    }

    /// The stop for intervals, which offers the first two columns of times, or else of numbers.
    fn unknown_ends(&self, grid: &Grid<'_>) -> ReadError {
        let mut cause =
            String::from("cannot tell which columns have the start and the end of an interval");
        if let Some(header) = &grid.header {
            cause += &format!("; the columns are {}", quoted_list(header, 20));
        }
        let mut columns = self.free(grid);
        columns.retain(|&column| grid.kind(column) != Some(CellKind::Word));
        columns.sort_by_cached_key(|&column| grid.kind(column) != Some(CellKind::Time));
        let mut columns = columns.into_iter();
        let mut settings = Vec::new();
        for (keyword, given) in [("start_column", self.start), ("end_column", self.end)] {
            if given.is_none()
                && let Some(column) = columns.next()
            {
                settings.push(set(keyword, grid.argument(&[column])));
            }
        }
        let error = ReadError::doubt(None, cause);
        if settings.is_empty() {
            error
        } else {
            error.remedy(settings, "each row is an interval")
        }
    }
}
