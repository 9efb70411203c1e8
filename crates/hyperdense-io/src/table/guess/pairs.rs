//! The readings of a table as order lines: each likely key with each likely item.

use super::candidate::{CandidateReading, ReadingEvidence, Trust};
use super::column::{LineNumbers, SampledColumn};
use super::items;
use super::keys::Key;
use crate::Format;
use crate::table::shapes::{holds_lists, series};
use crate::table::{Grid, Plan, Role, only};
use crate::text::list_mark;

/// Only so many columns are compared, and as many more that have the heading of a key or an item.
const MOST_COLUMNS: usize = 100;
const MOST_KEYS: usize = 8;
const MOST_ITEMS_OF_A_KEY: usize = 5;
/// The points with which a column is believed to be the key. Rows that lie together give up to 4, which is too few.
const SUPPORTED_KEY: f64 = 5.0;
const SUPPORTED_ITEM: f64 = 3.0;
/// A column with the only heading of its kind costs its rivals points, unless the data brings it below this.
const CREDIBLE_HEADING: f64 = 4.0;

/// The points for a column of headings. It is blank on every row with a key, so the other clues cannot see its items.
const GROUP_HEADINGS: f64 = 16.0;

/// The columns that have no use yet, as the sample shows them.
pub(super) struct FreeColumns<'a> {
    pub(super) grid: &'a Grid<'a>,
    pub(super) columns: Vec<SampledColumn>,
    /// The columns of dates, used or not, by day.
    pub(super) days: Vec<SampledColumn>,
    pub(super) line_numbers: Vec<LineNumbers>,
    /// How many of the key and the item are still to be found.
    wanted: usize,
}

impl<'a> FreeColumns<'a> {
    fn new(given: &Plan, grid: &'a Grid<'a>) -> Self {
        let mut free = given.free(grid);
        free.retain(|&column| {
            (!grid.is_frame_index(column) || heads_groups(grid, column))
                && (grid.sample.is_empty() || grid.values(column).next().is_some())
        });
        let is_headed =
            |column: &usize| matches!(grid.role(*column), Some(Role::Edge | Role::Vertex));
        let later = free.split_off(free.len().min(MOST_COLUMNS));
        free.extend(later.into_iter().filter(is_headed).take(MOST_COLUMNS));
        Self {
            grid,
            columns: free
                .iter()
                .map(|&column| SampledColumn::new(grid, &[column]))
                .collect(),
            days: (0..grid.width().min(MOST_COLUMNS))
                .filter_map(|column| SampledColumn::of_days(grid, column))
                .collect(),
            line_numbers: free
                .iter()
                .filter_map(|&column| LineNumbers::new(grid, column))
                .collect(),
            wanted: usize::from(given.edge.is_empty()) + usize::from(given.vertex.is_empty()),
        }
    }

    /// Whether there are more columns than are needed.
    pub(super) fn has_choice(&self) -> bool {
        self.columns.len() > self.wanted
    }

    fn sole(&self, role: Role) -> Option<&SampledColumn> {
        only(
            self.columns
                .iter()
                .filter(|column| column.role == Some(role)),
        )
    }

    pub(super) fn has_sole_heading(&self, column: &SampledColumn, role: Role) -> bool {
        self.sole(role)
            .is_some_and(|sole| sole.positions[0] == column.positions[0])
    }
}

/// Whether a column is filled on the first row and on some others, and on each of those alone.
fn heads_groups(grid: &Grid<'_>, column: usize) -> bool {
    let headings = || grid.sample.iter().filter(|row| !row.get(column).is_empty());
    let starts_so = grid
        .sample
        .first()
        .is_some_and(|row| !row.get(column).is_empty());
    let is_some = (2..grid.sample.len()).contains(&headings().count());
    starts_so
        && is_some
        && grid.width() > 2
        && grid.role(column) != Some(Role::Edge)
        && headings().all(|row| row.filled().count() == 1)
}

/// A column that may be the item, and the evidence on it so far.
#[derive(Clone)]
struct ItemColumn<'a> {
    column: &'a SampledColumn,
    evidence: ReadingEvidence,
}

/// The likely keys, each with its likely items. The format `is_asked` for if the user has said that the table is pairs.
pub(super) fn candidates(given: &Plan, grid: &Grid<'_>, is_asked: bool) -> Vec<CandidateReading> {
    let table = FreeColumns::new(given, grid);
    let given_item = (!given.vertex.is_empty()).then(|| SampledColumn::new(grid, &given.vertex));
    let items = match &given_item {
        Some(column) => vec![ItemColumn {
            column,
            evidence: ReadingEvidence::default(),
        }],
        None => list_items(&table, is_asked),
    };
    let mut candidates = Vec::new();
    for key in list_keys(given, &table) {
        let mut key_items: Vec<ItemColumn<'_>> = items.clone();
        key_items.retain(|item| !key.column.positions.contains(&item.column.positions[0]));
        if given_item.is_none() {
            for item in &mut key_items {
                item.evidence
                    .merge(&items::judge_within(item.column, &key, &table));
            }
            doubt_rivals_of_a_heading(&mut key_items, &table, Role::Vertex, |item| {
                (item.column, &mut item.evidence)
            });
            key_items
                .sort_by(|left, right| right.evidence.total().total_cmp(&left.evidence.total()));
        }
        for item in key_items.into_iter().take(MOST_ITEMS_OF_A_KEY) {
            candidates.push(pair(given, &table, &key, item, is_asked));
        }
    }
    candidates
}

fn list_keys(given: &Plan, table: &FreeColumns<'_>) -> Vec<Key> {
    let grid = table.grid;
    if !given.edge.is_empty() {
        return vec![Key::given(SampledColumn::new(grid, &given.edge))];
    }
    let plain = table
        .columns
        .iter()
        .filter(|column| !holds_lists(grid, column.positions[0]) || !table.has_choice());
    let mut keys: Vec<Key> = plain
        .map(|column| Key::judged(column.clone(), table))
        .collect();
    doubt_rivals_of_a_heading(&mut keys, table, Role::Edge, |key| {
        (&key.column, &mut key.evidence)
    });
    keys.sort_by(|left, right| right.evidence.total().total_cmp(&left.evidence.total()));
    keys.truncate(MOST_KEYS);
    let mut dated = Vec::new();
    for key in keys.iter().take(2) {
        if let Some(date) = key.changing_date {
            let mut visit = Key::judged(
                SampledColumn::new(grid, &[key.column.positions[0], date]),
                table,
            );
            visit.evidence.doubt(-1.0, "the key takes two columns");
            dated.push(visit);
        }
    }
    keys.extend(dated);
    keys
}

/// Columns of lists, and a series such as `item1`, `item2`, are layouts of their own.
fn list_items<'a>(table: &'a FreeColumns<'_>, is_asked: bool) -> Vec<ItemColumn<'a>> {
    let grid = table.grid;
    let positions: Vec<usize> = table
        .columns
        .iter()
        .map(|column| column.positions[0])
        .collect();
    let in_series = series(grid, &positions).concat();
    let mut items = Vec::new();
    for column in &table.columns {
        let position = column.positions[0];
        if holds_lists(grid, position) && !is_asked {
            continue;
        }
        let mut evidence = items::judge_alone(column, table);
        if heads_groups(grid, position) {
            evidence.doubt(
                GROUP_HEADINGS,
                "the rows are grouped under headings, which may be their items",
            );
        }
        if column.role == Some(Role::Vertex) && in_series.contains(&position) {
            evidence.add(-6.0, "the item is one of a series of columns");
        }
        items.push(ItemColumn { column, evidence });
    }
    items
}

/// The data never overrules the only heading of a kind unasked. Where it speaks against that column, a rival may come first.
fn doubt_rivals_of_a_heading<Choice>(
    choices: &mut [Choice],
    table: &FreeColumns<'_>,
    role: Role,
    parts: impl Fn(&mut Choice) -> (&SampledColumn, &mut ReadingEvidence),
) {
    let is_credible = choices.iter_mut().map(&parts).any(|(column, evidence)| {
        table.has_sole_heading(column, role) && evidence.total() >= CREDIBLE_HEADING
    });
    for (column, evidence) in choices.iter_mut().map(parts) {
        if table.sole(role).is_some() && !table.has_sole_heading(column, role) {
            evidence.doubt(
                if is_credible { -3.0 } else { 0.0 },
                "another column has the heading for this part",
            );
        }
    }
}

fn pair(
    given: &Plan,
    table: &FreeColumns<'_>,
    key: &Key,
    item: ItemColumn<'_>,
    is_asked: bool,
) -> CandidateReading {
    let grid = table.grid;
    let meaning = format!(
        "one hyperedge per {}, vertices from {}",
        grid.names(&key.column.positions),
        grid.names(&item.column.positions)
    );
    let mut candidate = CandidateReading::new(given, Format::Pairs, meaning);
    candidate.plan.edge.clone_from(&key.column.positions);
    candidate.plan.vertex.clone_from(&item.column.positions);
    let evidence = &mut candidate.evidence;
    evidence.merge(&key.evidence);
    evidence.merge(&item.evidence);
    if let Some((points, reason)) = without_choice(table, &key.column, item.column, is_asked) {
        evidence.add(points, reason);
        return candidate;
    }
    if given.edge.is_empty() {
        let is_supported = table.has_sole_heading(&key.column, Role::Edge)
            || key.evidence.total() >= SUPPORTED_KEY;
        require(
            evidence,
            is_supported,
            key.column.role == Some(Role::Edge),
            "too little speaks for the key",
        );
    }
    if given.vertex.is_empty() {
        // Hyperedges of one row each say nothing about which of their columns is the item.
        let is_shown = item.evidence.total() >= SUPPORTED_ITEM && key.column.repeats() > 0;
        let is_supported = table.has_sole_heading(item.column, Role::Vertex) || is_shown;
        require(
            evidence,
            is_supported,
            item.column.role == Some(Role::Vertex),
            "too little speaks for the item",
        );
    }
    if table.wanted == 1 {
        evidence.add(8.0, "an option names the other column");
    }
    candidate
}

/// A strong key must not carry an item that nothing speaks for, nor the other way round.
fn require(
    evidence: &mut ReadingEvidence,
    is_supported: bool,
    is_headed: bool,
    doubt: &'static str,
) {
    if !is_supported {
        evidence.doubt(-4.0, doubt);
    } else if !is_headed {
        evidence.trust = evidence.trust.min(Trust::ByDataAlone);
    }
}

/// Where no column is left over, less is needed to tell which is which.
fn without_choice(
    table: &FreeColumns<'_>,
    key: &SampledColumn,
    item: &SampledColumn,
    is_asked: bool,
) -> Option<(f64, &'static str)> {
    if table.has_choice() {
        return None;
    } else if table.wanted == 1 {
        return Some((16.0, "no other column is left"));
    }
    let is_plain = |column: &SampledColumn| {
        matches!(
            column.role,
            None | Some(Role::Name | Role::Edge | Role::Vertex)
        )
    };
    let is_in_order = key.positions < item.positions;
    let is_named =
        table.has_sole_heading(key, Role::Edge) || table.has_sole_heading(item, Role::Vertex);
    let has_no_name = table
        .sole(Role::Edge)
        .or(table.sole(Role::Vertex))
        .is_none();
    let both = [key.positions[0], item.positions[0]];
    let are_unlike = !table.grid.overlap(both[0], both[1]) && series(table.grid, &both).is_empty();
    let has_lists = || list_mark(&Vec::from_iter(table.grid.values(both[1]).take(200))).is_some();
    let is_grouped = key.lies_together() && !item.lies_together() && are_unlike && !has_lists();
    let may_be_pairs = is_asked || is_plain(key) && is_plain(item);
    if !may_be_pairs {
        None
    } else if is_named {
        Some((
            if is_asked { 16.0 } else { 6.0 },
            "a heading names one of the two columns, which leaves the other",
        ))
    } else if has_no_name && is_in_order && is_asked {
        Some((24.0, "of two columns, the key comes first"))
    } else if has_no_name && is_in_order && is_grouped {
        Some((
            10.0,
            "of two columns, the first alone lies together, and they share no name",
        ))
    } else {
        None
    }
}
