//! The readings of a table that has a header. Each function proposes one layout, and knows nothing of the others.

use foldhash::{HashMap, HashSet};

use super::candidate::{CandidateReading, TELLING_ROWS, certainty, share};
use super::column::{Content, SampledColumn};
use super::pairs;
use crate::Format;
use crate::table::shapes::{endpoints, ends, holds_lists, series};
use crate::table::{CellKind, Grid, Plan, Role, flag, only};
use crate::text::list_mark;

/// Of very many columns, only so many are looked into.
const SAMPLE_COLUMNS: usize = 100;

/// What each layout is proposed from.
struct HeadedTable<'a> {
    given: &'a Plan,
    grid: &'a Grid<'a>,
    /// The columns that have no use yet.
    free: Vec<usize>,
}

pub(super) fn candidates(given: &Plan, grid: &Grid<'_>) -> Vec<CandidateReading> {
    let table = HeadedTable {
        given,
        grid,
        free: given.free(grid),
    };
    if let Some(lists) = table.lists_under_a_title() {
        return vec![lists];
    }
    let mut candidates = pairs::candidates(given, grid, false);
    candidates.extend(table.split_cells());
    if given.vertex.is_empty() {
        candidates.extend(table.lists());
        candidates.extend(table.list_columns());
        candidates.extend(table.series());
        candidates.extend(table.matrix());
        candidates.extend(table.sets_in_columns());
        candidates.extend(table.graph());
        candidates.extend(table.intervals());
    }
    candidates
}

impl HeadedTable<'_> {
    fn first_columns(&self) -> impl Iterator<Item = usize> {
        self.free.iter().copied().take(SAMPLE_COLUMNS)
    }

    /// Whether exactly one heading is that of a key, and exactly one that of an item.
    fn names_key_and_item(&self) -> bool {
        [Role::Edge, Role::Vertex]
            .iter()
            .all(|&role| only(self.grid.columns_with(role)).is_some())
    }

    fn as_lists(&self) -> CandidateReading {
        CandidateReading::lists(self.given, Some(Format::Lists))
    }

    fn overflows(&self) -> bool {
        let rows = &self.grid.sample;
        let longer = rows
            .iter()
            .filter(|row| row.fields.len() > self.grid.width())
            .count();
        2 * longer >= rows.len().max(3) / 2
    }

    /// Rows of items, under a header that names only their start. They have no columns that another layout could use.
    fn lists_under_a_title(&self) -> Option<CandidateReading> {
        let grid = self.grid;
        let is_one_column = grid.width() == 1 && !holds_lists(grid, 0);
        let are_longer = self.overflows() && grid.width() <= 2 && self.given.cost.is_none();
        let are_lists = self.given.vertex.is_empty() && (is_one_column || are_longer);
        are_lists.then(|| {
            self.as_lists()
                .with_clue(8.0, "the header names only the start of the rows")
        })
    }

    /// Each row is a list of items.
    fn lists(&self) -> Option<CandidateReading> {
        let are_two = self.free.len() == 2 && self.given.edge.is_empty();
        (are_two || self.overflows()).then(|| {
            self.as_lists()
                .with_doubt(-6.0, "any rows can be read as lists")
        })
    }

    /// A wide reading of some columns. If one other column is left, that names the rows.
    fn wide(&self, columns: Vec<usize>) -> CandidateReading {
        let meaning = format!(
            "one hyperedge per row, vertices from {}",
            self.grid.names(&columns)
        );
        let mut wide = CandidateReading::new(self.given, Format::Wide, meaning);
        wide.plan.vertex = columns;
        wide.plan.name_rows_by_last_column(self.grid);
        wide
    }

    /// A column has a list in each cell, by its type or as a program prints one.
    fn list_columns(&self) -> Vec<CandidateReading> {
        let mut candidates = Vec::new();
        for column in self
            .first_columns()
            .filter(|&column| holds_lists(self.grid, column))
        {
            let mut wide = self
                .wide(vec![column])
                .with_clue(9.0, "its cells are lists");
            match self.grid.role(column) {
                Some(Role::Vertex) => wide.evidence.add(10.0, "it has the heading of items"),
                Some(Role::Name) => wide.evidence.add(4.0, "it has the heading of names"),
                _ => {}
            }
            candidates.push(wide);
        }
        candidates
    }

    /// A column has several items in a cell with a mark between them, as the answers to a form do.
    fn split_cells(&self) -> Vec<CandidateReading> {
        let grid = self.grid;
        let columns = match self.given.vertex[..] {
            _ if grid.options.split.is_some() || grid.options.any_of.is_some() => Vec::new(),
            [] => self.first_columns().collect(),
            [column] => vec![column],
            _ => Vec::new(),
        };
        let mut candidates = Vec::new();
        for column in columns {
            if grid.kind(column) == Some(CellKind::Time) || holds_lists(grid, column) {
                continue;
            }
            let cells: Vec<&str> = grid.values(column).take(200).collect();
            let Some(mark) = list_mark(&cells) else {
                continue;
            };
            let mut wide = self.wide(vec![column]).with_option("split", mark);
            // Rows with the same name would be joined, and two answers may well have one time.
            let is_unique = |key: &usize| {
                grid.distinct(*key).len() == grid.sample.len()
                    && grid.kind(*key) != Some(CellKind::Time)
            };
            wide.plan
                .edge
                .retain(|key| self.given.edge.contains(key) || is_unique(key));
            wide.evidence.doubt(
                10.0 * certainty(cells.len()),
                "its cells look like lists with a mark between the items",
            );
            if grid.role(column) == Some(Role::Vertex) {
                wide.evidence.add(4.0, "it has the heading of items");
            } else if self.given.vertex.is_empty() && self.names_key_and_item() {
                wide.evidence
                    .add(-6.0, "other headings name a key and an item");
            }
            candidates.push(wide);
        }
        candidates
    }

    /// Columns such as `item1`, `item2` have one item each.
    fn series(&self) -> Vec<CandidateReading> {
        let grid = self.grid;
        let item_columns = self
            .free
            .iter()
            .filter(|&&column| grid.role(column) == Some(Role::Vertex))
            .count();
        let mut candidates = Vec::new();
        for columns in series(grid, &self.free).into_iter().take(SAMPLE_COLUMNS) {
            let first = &columns[..columns.len().min(SAMPLE_COLUMNS)].to_vec();
            let is_all = columns.len() + 1 >= self.free.len();
            let is_of_items = grid.role(columns[0]) == Some(Role::Vertex);
            let is_all_items = is_of_items && columns.len() == item_columns;
            let mut wide = self
                .wide(columns)
                .with_clue(2.0, "the headings differ only in a number");
            if is_of_items {
                wide.evidence.add(
                    if is_all_items { 16.0 } else { 8.0 },
                    "they are headings of items",
                );
            }
            if is_all {
                wide.evidence.add(10.0, "at most one column is left over");
            } else if !is_all_items {
                wide.evidence.doubt(0.0, "other columns may hold the items");
            }
            self.judge_series(first, is_of_items, &mut wide);
            candidates.push(wide);
        }
        candidates
    }

    /// The columns of a series hold the same kind of thing, so they share names, but not within one row.
    fn judge_series(&self, columns: &[usize], is_of_items: bool, wide: &mut CandidateReading) {
        let grid = self.grid;
        let kinds: Vec<CellKind> = columns
            .iter()
            .filter_map(|&column| grid.kind(column))
            .collect();
        let sure = certainty(grid.sample.len() / 2);
        if !kinds.is_empty() && columns.iter().all(|&column| grid.is_flags(column)) {
            return wide.evidence.add(-20.0, "their cells are true or false");
        } else if endpoints(grid).is_some_and(|ends| ends == columns) {
            return wide.evidence.add(-20.0, "the two are the ends of an edge");
        }
        let sharing = sharing_share(grid, columns);
        let is_mixed = kinds
            .iter()
            .any(|&kind| kind != kinds[0] || matches!(kind, CellKind::Fraction | CellKind::Time));
        // Items from a large range share few names too, but then no column repeats its own.
        let is_apart = sharing < 0.5
            && columns
                .iter()
                .any(|&column| SampledColumn::new(grid, &[column]).repeats_often());
        if !is_of_items
            && grid.sample.len() >= TELLING_ROWS
            && (is_mixed && sharing < 1.0 || is_apart)
        {
            wide.evidence
                .doubt(-14.0 * sure, "the columns hold different kinds of thing");
        } else if repeats_within_rows(grid, columns) {
            wide.evidence
                .add(-3.0 * sure, "a row has the same value in several of them");
        } else {
            wide.evidence
                .add(6.0 * sharing * sure, "the columns share their names");
        }
    }

    /// Each column is an item, and a cell says whether or how often a row has it.
    fn matrix(&self) -> Option<CandidateReading> {
        let grid = self.grid;
        let mut matrix = CandidateReading::new(
            self.given,
            Format::Matrix,
            "one hyperedge per row, and one vertex per column",
        )
        .with_option("format", "matrix");
        let (_, flags) = self
            .given
            .free_after_names(grid, |column| grid.is_flags(column));
        if grid.are_flags(&flags) {
            return Some(if flags.len() == 2 && self.names_key_and_item() {
                matrix.with_doubt(
                    0.0,
                    "two columns are 0 or 1, but the headings name a key and an item",
                )
            } else {
                matrix.with_clue(30.0, "all columns but a name are true or false")
            });
        }
        let (_, all) = self.given.matrix_columns(grid);
        let counts = self.count_columns();
        if counts.len() > 1 {
            let points = 12.0 * share(counts.len(), self.free.len());
            if counts != all {
                matrix.plan.vertex = counts;
            }
            return Some(
                matrix.with_doubt(points, "several columns are counts, and often 0 or blank"),
            );
        }
        let are_numbers = all.len() > 2
            && all
                .iter()
                .all(|&column| grid.kind(column) == Some(CellKind::Whole));
        are_numbers.then(|| matrix.with_doubt(-6.0, "all columns but a name are numbers"))
    }

    /// The columns that are often 0 or blank, and the columns of whole numbers that lie between those.
    fn count_columns(&self) -> Vec<usize> {
        let grid = self.grid;
        let is_count = |&column: &usize| {
            let is_small = |value: &str| {
                value
                    .strip_suffix(".0")
                    .unwrap_or(value)
                    .parse::<u16>()
                    .is_ok_and(|count| count < 1000)
            };
            grid.is_flags(column) || grid.values(column).all(is_small)
        };
        let is_sparse = |&column: &usize| {
            let present = grid
                .values(column)
                .filter(|&value| flag(value) != Some(false))
                .count();
            let is_amount = matches!(
                grid.role(column),
                Some(Role::Quantity | Role::Cost | Role::Weight)
            );
            !is_amount && present > 0 && 10 * present <= 9 * grid.sample.len()
        };
        let counts: Vec<usize> = self.free.iter().copied().filter(is_count).collect();
        match (
            counts.iter().position(is_sparse),
            counts.iter().rposition(is_sparse),
        ) {
            (Some(first), Some(last)) => counts[first..=last].to_vec(),
            _ => Vec::new(),
        }
    }

    /// Each column is a set under its name: filled from the top, without a repeat, and with names that others have too.
    fn sets_in_columns(&self) -> Option<CandidateReading> {
        let grid = self.grid;
        if self.free.len() < grid.width()
            || sharing_share(grid, &Vec::from_iter(self.first_columns())) < 0.5
        {
            return None;
        }
        let columns: Vec<SampledColumn> = self
            .first_columns()
            .map(|column| SampledColumn::new(grid, &[column]))
            .collect();
        let is_set = |column: &SampledColumn| {
            let is_from_the_top = column.codes[..column.filled].iter().all(Option::is_some);
            is_from_the_top
                && column.repeats() == 0
                && column.content != Content::Times
                && column.content != Content::Amounts
        };
        let is_ragged = columns
            .iter()
            .any(|column| column.filled < grid.sample.len());
        if !is_ragged || !columns.iter().all(is_set) {
            return None;
        }
        let mut sets =
            CandidateReading::new(self.given, Format::Columns, "one hyperedge per column")
                .with_option("format", "columns");
        sets.evidence.doubt(
            4.0 + 6.0 * certainty(grid.sample.len()),
            "each column is a list without repeats, and they share names",
        );
        if columns
            .windows(2)
            .any(|pair| pair[0].filled < pair[1].filled)
        {
            sets.evidence
                .add(8.0, "a row has a gap before its last item");
        }
        Some(sets)
    }

    /// Each row is an edge between two vertices.
    fn graph(&self) -> Option<CandidateReading> {
        let grid = self.grid;
        if !self.given.edge.is_empty() {
            return None;
        }
        let mut graph = CandidateReading::graph(self.given);
        let ends = match endpoints(grid) {
            Some(ends) => {
                graph
                    .evidence
                    .add(16.0, "two headings name the ends of an edge");
                ends
            }
            None if self.free.len() == 2 => {
                graph
                    .evidence
                    .doubt(-4.0, "any two columns can be read as a graph");
                self.free.clone()
            }
            None => return None,
        };
        if grid.overlap(ends[0], ends[1]) {
            graph.evidence.add(6.0, "the two columns share names");
        }
        Some(graph)
    }

    /// Each row is an interval.
    fn intervals(&self) -> Option<CandidateReading> {
        let grid = self.grid;
        let times: Vec<usize> = self
            .first_columns()
            .filter(|&column| grid.kind(column) == Some(CellKind::Time))
            .collect();
        let named = ends(grid, None, None);
        let (start, end) = named.or_else(|| Some((*times.first()?, *times.get(1)?)))?;
        let meaning = format!(
            "one interval per row, from {} to {}",
            grid.names(&[start]),
            grid.names(&[end])
        );
        let mut intervals = CandidateReading::new(self.given, Format::Intervals, meaning)
            .with_option("start_column", grid.argument(&[start]))
            .with_option("end_column", grid.argument(&[end]));
        match named {
            Some(_) if self.names_key_and_item() => intervals
                .evidence
                .doubt(0.0, "other headings name a key and an item"),
            Some(_) => intervals
                .evidence
                .add(24.0, "two columns are a start and an end"),
            // An order export has several dates too, which are no interval.
            None if grid.columns_with(Role::Vertex).next().is_some() => return None,
            None => intervals.evidence.doubt(2.0, "two columns are times"),
        }
        if SampledColumn::new(grid, &[start, end]).lies_together()
            && 3 * grid.distinct(start).len() < 2 * grid.sample.len()
        {
            intervals.evidence.add(
                -4.0,
                "rows in a run have the same start and end, as the lines of one visit have",
            );
        }
        Some(intervals)
    }
}

/// The share of the filled ones among some columns that have a value which another of them has too.
fn sharing_share(grid: &Grid<'_>, columns: &[usize]) -> f64 {
    let mut first_columns: HashMap<&str, usize> = HashMap::default();
    let mut sharing: HashSet<usize> = HashSet::default();
    for &column in columns {
        for value in grid.values(column) {
            let first = *first_columns.entry(value).or_insert(column);
            if first != column {
                sharing.extend([first, column]);
            }
        }
    }
    let filled = columns
        .iter()
        .filter(|&&column| grid.values(column).next().is_some());
    share(sharing.len(), filled.count())
}

/// Whether more than a third of the cells repeat an earlier one of their row, as roles and quantities do.
fn repeats_within_rows(grid: &Grid<'_>, columns: &[usize]) -> bool {
    let mut cells = 0;
    let mut distinct = 0;
    for row in &grid.sample {
        let values = columns
            .iter()
            .map(|&column| row.get(column))
            .filter(|value| !value.is_empty());
        cells += values.clone().count();
        distinct += values.collect::<HashSet<_>>().len();
    }
    3 * (cells - distinct) > cells
}
