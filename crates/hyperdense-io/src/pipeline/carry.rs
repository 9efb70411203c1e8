//! Continues blank cells from an earlier row, for exports that state an order's facts on its first line only.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

use crate::message::{Notes, Remark, Result, quoted, switch};
use crate::table::{Grid, Plan, Sample};
use crate::text::Row;

pub(crate) struct Carry {
    key: Vec<usize>,
    vertex: Vec<usize>,
    /// What the user said of filling down.
    fill_down: Option<bool>,
    /// Whether a blank key means the one above.
    fills_key: bool,
    /// In a report that is grouped by item, the item of the last heading row.
    group: Option<Vec<String>>,
    key_name: String,
    /// The key of the row above.
    above: Vec<String>,
    /// The columns that only the first row of a hyperedge fills, and that are needed on the others too.
    columns: Vec<Carried>,
    /// What the first row of each hyperedge has in those. Its other rows may come much later.
    firsts: HashMap<String, Vec<String>>,
}

struct Carried {
    column: usize,
    name: String,
    /// Whether a filter tests it, so that carrying it decides which rows count.
    is_tested: bool,
    has_been_carried: bool,
}

impl Carry {
    /// `None` if each row can be read by itself.
    pub(crate) fn new(grid: &Grid<'_>, plan: &Plan, tested: &[usize]) -> Option<Self> {
        let fill_down = grid.options.fill_down;
        let is_grouped = fill_down != Some(false) && is_grouped_by_item(grid, plan);
        let fills_key = !is_grouped && fill_down.unwrap_or_else(|| keys_stand_once(grid, plan));
        // A filter may leave out the one row that has the weight.
        let may_lose_weight = !grid.options.r#where.is_empty() && plan.quantity.is_none();
        let weight = if may_lose_weight { plan.weight } else { None };
        let mut needed: Vec<usize> = tested.iter().copied().chain(weight).collect();
        needed.retain(|&column| fill_down != Some(false) && is_stated_once(grid, plan, column));
        let carried = |column: usize| Carried {
            column,
            name: grid.names(&[column]),
            is_tested: tested.contains(&column),
            has_been_carried: false,
        };
        if !fills_key && !is_grouped && needed.is_empty() {
            return None;
        }
        Some(Self {
            key: plan.edge.clone(),
            vertex: plan.vertex.clone(),
            fill_down,
            fills_key,
            group: is_grouped.then(Vec::new),
            key_name: grid.names(&plan.edge),
            above: Vec::new(),
            columns: needed.into_iter().map(carried).collect(),
            firsts: HashMap::default(),
        })
    }

    /// Whether every row of a hyperedge gets what its first row has in this column.
    pub(crate) fn repeats(&self, column: usize) -> bool {
        self.columns.iter().any(|carried| carried.column == column)
    }

    /// The fields of a row, with what it takes from earlier ones.
    pub(super) fn complete<'a>(
        &mut self,
        row: Row<'a>,
        notes: &mut Notes,
    ) -> Result<Vec<Cow<'a, str>>> {
        let mut fields = row.fields.to_vec();
        if self.fills_key {
            self.fill_key(row, &mut fields, notes);
        }
        self.fill_item(row, &mut fields, notes);
        if !self.columns.is_empty() {
            let filled = Row {
                fields: &fields,
                ..row
            };
            let key = filled.key(&self.key).into_owned();
            self.fill_columns(key, row, &mut fields, notes)?;
        }
        Ok(fields)
    }

    /// A blank part of a key continues if the parts before it do, as in a pivot table. A guess needs all to be blank.
    fn fill_key(&mut self, row: Row<'_>, fields: &mut Vec<Cow<'_, str>>, notes: &mut Notes) {
        let is_blank = |columns: &[usize]| columns.iter().all(|&column| row.get(column).is_empty());
        if is_blank(&self.key) && is_blank(&self.vertex) {
            return;
        }
        let is_asked = self.fill_down.is_some();
        let mut continues = !self.above.is_empty();
        if continues && !is_asked && is_blank(&self.key) {
            notes.add("filled", row.line, || {
                Remark::from(format!(
                    "{} is empty, so the row continues the hyperedge above it",
                    self.key_name
                ))
                .remedy([switch("no_fill_down")], "it belongs to none")
            });
        }
        continues &= is_asked || is_blank(&self.key);
        self.above.resize(self.key.len(), String::new());
        for (&column, above) in self.key.iter().zip(&mut self.above) {
            if continues && row.get(column).is_empty() {
                put(fields, column, above);
            } else if row.get(column) != above {
                continues = false;
                row.get(column).clone_into(above);
            }
        }
    }

    /// Moves the item from the heading of a group to the rows below it.
    fn fill_item(&mut self, row: Row<'_>, fields: &mut Vec<Cow<'_, str>>, notes: &mut Notes) {
        let Some(group) = &mut self.group else { return };
        let has_key = !row.key(&self.key).is_empty();
        let has_item = !row.key(&self.vertex).is_empty();
        if has_item && !has_key {
            if group.is_empty() && self.fill_down.is_none() {
                let cause = format!(
                    "the rows are grouped under headings such as {}, and each has its heading as its vertex",
                    quoted(&row.key(&self.vertex))
                );
                notes.once(row.line, cause);
            }
            *group = self
                .vertex
                .iter()
                .map(|&column| row.get(column).to_owned())
                .collect();
            for &column in &self.vertex {
                put(fields, column, "");
            }
        } else if has_key && !has_item {
            for (&column, item) in self.vertex.iter().zip(group) {
                put(fields, column, item);
            }
        }
    }

    /// Keeps the cells of a hyperedge's first row, or puts those into the blank cells of a later row.
    fn fill_columns(
        &mut self,
        key: String,
        row: Row<'_>,
        fields: &mut Vec<Cow<'_, str>>,
        notes: &mut Notes,
    ) -> Result<()> {
        let Some(first) = self.firsts.get(&key) else {
            if !key.is_empty() {
                let own = self
                    .columns
                    .iter()
                    .map(|carried| row.get(carried.column).to_owned());
                self.firsts.insert(key, own.collect());
            }
            return Ok(());
        };
        for (carried, first) in self.columns.iter_mut().zip(first) {
            let own = row.get(carried.column);
            let name = &carried.name;
            let is_guess = self.fill_down.is_none() && carried.is_tested;
            if own.is_empty() && !first.is_empty() {
                put(fields, carried.column, first);
                let is_first_time = !carried.has_been_carried;
                carried.has_been_carried = true;
                if is_first_time && is_guess {
                    let cause = format!(
                        "only the first row of a hyperedge has {name}, so it holds for the others too"
                    );
                    notes.once(
                        row.line,
                        Remark::from(cause)
                            .remedy([switch("no_fill_down")], "it is of that row alone"),
                    );
                }
            } else if !own.is_empty() && own != first && carried.has_been_carried && is_guess {
                let cause = format!(
                    "until here only the first row of a hyperedge had {name}, but this one has its own"
                );
                return Err(row
                    .error(cause)
                    .remedy([switch("no_fill_down")], "each row has its own")
                    .remedy(
                        [switch("fill_down")],
                        "an empty one means that of the first row",
                    ));
            }
        }
        Ok(())
    }
}

fn put(fields: &mut Vec<Cow<'_, str>>, column: usize, text: &str) {
    fields.resize(fields.len().max(column + 1), Cow::default());
    fields[column] = text.to_owned().into();
}

fn key<'a>(plan: &Plan, row: &'a Sample) -> Vec<&'a str> {
    plan.edge
        .iter()
        .map(|&column| row.get(column))
        .filter(|part| !part.is_empty())
        .collect()
}

/// Whether no row has both a key and an item, and an item comes first: it is the heading of the keys below it.
fn is_grouped_by_item(grid: &Grid<'_>, plan: &Plan) -> bool {
    let has_item = |row: &Sample| !row.is_blank_in(&plan.vertex);
    let has_key = |row: &Sample| !row.is_blank_in(&plan.edge);
    let mut rows = grid
        .sample
        .iter()
        .filter(|row| has_item(row) || has_key(row));
    rows.clone().next().is_some_and(has_item)
        && rows.clone().any(has_key)
        && rows.all(|row| has_item(row) != has_key(row))
}

/// Whether rows without a key follow rows with one, and no key stands twice. A lost key would leave others that do.
fn keys_stand_once(grid: &Grid<'_>, plan: &Plan) -> bool {
    let lines = || {
        grid.sample
            .iter()
            .filter(|row| !row.is_blank_in(&plan.vertex))
    };
    let keys: Vec<_> = lines()
        .map(|row| key(plan, row))
        .filter(|key| !key.is_empty())
        .collect();
    let starts_with_key = grid
        .sample
        .first()
        .is_some_and(|row| !key(plan, row).is_empty());
    starts_with_key
        && keys.len() < lines().count()
        && keys.iter().collect::<HashSet<_>>().len() == keys.len()
}

/// For each of the first rows that continues a hyperedge, a column's cell on that hyperedge's first row and on its own.
pub(crate) fn continuations<'a>(
    grid: &'a Grid<'_>,
    plan: &Plan,
    column: usize,
) -> Vec<(&'a str, &'a str)> {
    let mut firsts = HashMap::default();
    let mut above = None;
    let mut found = Vec::new();
    for row in &grid.sample {
        let key = key(plan, row);
        let own = row.get(column);
        let first = if key.is_empty() {
            above
        } else {
            firsts.get(&key).copied()
        };
        if let Some(first) = first {
            found.push((first, own));
        }
        above = first.or(Some(own));
        firsts.entry(key).or_insert(own);
    }
    found
}

/// Whether a column is blank on every row that continues a hyperedge, of which there is one.
pub(crate) fn is_stated_once(grid: &Grid<'_>, plan: &Plan, column: usize) -> bool {
    let later = continuations(grid, plan, column);
    !later.is_empty() && later.iter().all(|(_, own)| own.is_empty())
}
