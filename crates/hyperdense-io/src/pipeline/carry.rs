//! Continues blank cells from the row above, for exports that state an order's facts on its first line only.

use std::borrow::Cow;

use crate::message::{Notes, Remark, switch};
use crate::table::{Grid, Plan, Sample};
use crate::text::Row;

pub(crate) struct Carry {
    key: Vec<usize>,
    vertex: Vec<usize>,
    /// Whether a blank key means the one above.
    fills_key: bool,
    /// The columns that only the first row of a hyperedge fills, and that a filter needs on the others too.
    columns: Vec<usize>,
    /// The first row of the present hyperedge.
    first: Vec<String>,
    /// The note for a fill that nobody asked for.
    guess: Option<String>,
}

impl Carry {
    /// `None` if each row can be read by itself.
    pub(crate) fn new(grid: &Grid<'_>, plan: &Plan, tested: impl Iterator<Item = usize>) -> Option<Self> {
        let is_guess = grid.options.fill_down.is_none() && keys_stand_once(grid, plan);
        let fills_key = is_guess || grid.options.fill_down == Some(true);
        let columns: Vec<usize> = tested.filter(|&column| is_stated_once(grid, plan, column)).collect();
        let guess = is_guess
            .then(|| format!("{} is empty, so the row continues the hyperedge above it", grid.names(&plan.edge)));
        let (key, vertex) = (plan.edge.clone(), plan.vertex.clone());
        (fills_key || !columns.is_empty()).then_some(Self { key, vertex, fills_key, columns, first: Vec::new(), guess })
    }

    /// The fields of a row, with what it takes from the first row of its hyperedge.
    pub(super) fn complete<'a>(&mut self, row: Row<'a>, notes: &mut Notes) -> Vec<Cow<'a, str>> {
        let first = |column: usize| self.first.get(column).map_or("", String::as_str);
        let is_blank = |columns: &[usize]| columns.iter().all(|&column| row.get(column).is_empty());
        let is_filled = self.fills_key && is_blank(&self.key) && !is_blank(&self.vertex) && !self.first.is_empty();
        let mut fields = row.fields.to_vec();
        if is_filled || self.key.iter().all(|&column| row.get(column) == first(column)) {
            for &column in self.key.iter().chain(&self.columns).filter(|&&column| row.get(column).is_empty()) {
                fields.resize(fields.len().max(column + 1), Cow::default());
                fields[column] = first(column).to_owned().into();
            }
        } else if !is_blank(&self.key) {
            self.first = row.to_strings();
        }
        if let Some(cause) = self.guess.as_ref().filter(|_| is_filled) {
            notes
                .add("filled", row.line, || Remark::from(cause).remedy([switch("no_fill_down")], "it belongs to none"));
        }
        fields
    }
}

fn key<'a>(plan: &Plan, row: &'a Sample) -> Vec<&'a str> {
    plan.edge.iter().map(|&column| row.get(column)).filter(|part| !part.is_empty()).collect()
}

/// Whether rows without a key follow rows with one, and no key stands twice. A lost key would leave others that do.
fn keys_stand_once(grid: &Grid<'_>, plan: &Plan) -> bool {
    let lines = || grid.sample.iter().filter(|row| plan.vertex.iter().any(|&column| !row.get(column).is_empty()));
    let keys: Vec<_> = lines().map(|row| key(plan, row)).filter(|key| !key.is_empty()).collect();
    let starts_with_key = grid.sample.first().is_some_and(|row| !key(plan, row).is_empty());
    starts_with_key && keys.len() < lines().count() && keys.iter().collect::<foldhash::HashSet<_>>().len() == keys.len()
}

/// Whether a column is blank on every row that continues a hyperedge, of which there is one.
pub(crate) fn is_stated_once(grid: &Grid<'_>, plan: &Plan, column: usize) -> bool {
    let continues = |pair: &&[Sample]| key(plan, &pair[1]).is_empty() || key(plan, &pair[0]) == key(plan, &pair[1]);
    let mut later = grid.sample.windows(2).filter(continues).map(|pair| pair[1].get(column)).peekable();
    later.peek().is_some() && later.all(str::is_empty)
}
