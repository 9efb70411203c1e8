//! Turns limits as users write them into those of the model, with the columns of the catalogue.

use std::collections::BTreeMap;

use hyperdense::{Decimal, Hypergraph, Limit};

use super::Lookup;
use super::catalog::key_columns;
use super::limit_text::{LimitText, Summand};
use super::lookup::Index;
use crate::collect::is_missing;
use crate::message::{Notes, ReadError, Result, counted, quoted};
use crate::pipeline::{Filter, RowChecks, TableLine};
use crate::table::Grid;
use crate::text::{Numbers, Operator, Row, comparable, round_to_fit, split_test, suggestion};
use crate::{Data, Input, Note, ReadOptions};

impl Input {
    /// The limits that texts such as `count<=25 per category` stand for, and any notes on them. A repeated text counts once.
    ///
    /// A vertex that the catalogue lacks counts as one whose cells are blank.
    ///
    /// # Errors
    /// If a text is no limit, names a column that the catalogue lacks, counts no vertex, or needs an amount that is blank.
    pub fn limits(&self, texts: &[String]) -> Result<(Vec<Limit>, Vec<Note>), ReadError> {
        let Data::Hypergraph(graph) = &self.data else {
            return Err(ReadError::of_option("limit", "does not apply to intervals"));
        };
        let mut sums: Vec<Sum> = Vec::new();
        for text in texts {
            if sums.iter().any(|sum| sum.text == text) {
                continue;
            }
            let parsed =
                LimitText::parse(text).map_err(|cause| fault(text, ReadError::new(cause)))?;
            sums.push(Sum {
                text,
                parsed,
                columns: LimitColumns::default(),
                parts: BTreeMap::new(),
            });
        }
        let mut notes = Vec::new();
        match (
            &self.catalog,
            sums.iter().find(|sum| sum.parsed.has_columns()),
        ) {
            (Some(kept), _) if let Some(catalog) = &kept.options.catalog => {
                let lookup = Lookup::new(graph, &kept.options)?;
                let read = |grid: &mut Grid<'_>, index: &Index<'_>| {
                    add_up(&mut sums, grid, index, graph, &kept.options)
                };
                let (own_notes, _) = lookup.with_catalog(catalog, read)?;
                notes = own_notes.finish(catalog.name());
            }
            (_, Some(sum)) => {
                return Err(fault(
                    sum.text,
                    ReadError::new("it names a column of a catalogue, and there is none"),
                ));
            }
            (_, None) => {
                for sum in &mut sums {
                    for vertex in 0..graph.vertex_count() as u32 {
                        sum.add(vertex, BLANK_ROW, graph, false)?;
                    }
                }
            }
        }
        Ok((sums.into_iter().flat_map(Sum::into_limits).collect(), notes))
    }
}

/// The row of a vertex that no catalogue lists.
const BLANK_ROW: Row<'static> = Row {
    line: 0,
    width: 0,
    fields: &[],
};

/// One text, on its way to its limits.
struct Sum<'a> {
    text: &'a str,
    parsed: LimitText<'a>,
    columns: LimitColumns,
    /// For each value of the column `per`, the vertices that count. Without that column, the only value is blank.
    parts: BTreeMap<String, PerValue>,
}

#[derive(Default)]
struct LimitColumns {
    amount: Option<(usize, Numbers)>,
    tests: Vec<Test>,
    per: Option<usize>,
}

struct Test {
    filter: Filter,
    comparison: Operator,
    has_failed: bool,
    blanks: usize,
}

/// The vertices that count towards a sum and have one value in the column `per`.
struct PerValue {
    /// The value as it is first spelt.
    value: String,
    amounts: Vec<(u32, Decimal)>,
}

/// Gives each sum the vertices that count towards it. Returns the notes on that.
fn add_up(
    sums: &mut [Sum],
    grid: &mut Grid<'_>,
    index: &Index<'_>,
    graph: &Hypergraph,
    options: &ReadOptions,
) -> Result<Notes> {
    for sum in &mut *sums {
        sum.find_columns(grid, graph)
            .map_err(|error| fault(sum.text, error))?;
    }
    let keys = key_columns(grid, index, options);
    let checks = RowChecks::new(grid)?;
    let mut is_listed = vec![false; index.len()];
    // What is remarkable about the rows was noted when the input was read.
    let mut known_notes = Notes::default();
    grid.stream.each_row(grid.dialect, |row| {
        if let Some(vertex) = index.find(&row.key(&keys)).next()
            && checks.is_data(row, &mut known_notes)?
            && !std::mem::replace(&mut is_listed[vertex as usize], true)
        {
            for sum in &mut *sums {
                sum.add(vertex, row, graph, options.ignore_case)?;
            }
        }
        Ok(())
    })?;

    let mut notes = Notes::default();
    for sum in sums {
        for vertex in (0..index.len() as u32).filter(|&vertex| !is_listed[vertex as usize]) {
            sum.add(vertex, BLANK_ROW, graph, false)?;
        }
        sum.check_tests(grid)
            .map_err(|cause| fault(sum.text, ReadError::new(cause)))?;
        sum.note_blanks(grid, &mut notes);
        if sum.columns.amount.is_some() {
            for part in sum.parts.values_mut() {
                let count = part.amounts.len();
                round_to_fit(&mut part.amounts, count, "amounts of a limit", &mut notes);
            }
        }
    }
    Ok(notes)
}

impl Sum<'_> {
    fn find_columns(&mut self, grid: &Grid<'_>, graph: &Hypergraph) -> Result<()> {
        let has_costs =
            || (0..graph.vertex_count() as u32).any(|vertex| graph.cost(vertex) != Decimal::ONE);
        let has_column_of_costs = || match grid.find_one(Some("cost")) {
            Ok(Some(column)) => grid.values(column).any(|cell| cell != "1"),
            _ => false,
        };
        match self.parsed.amount {
            Summand::Column(name) => {
                self.columns.amount = grid
                    .find_one(Some(name))?
                    .map(|column| (column, grid.numbers([column])));
            }
            Summand::Cost if has_column_of_costs() && !has_costs() => {
                return Err(ReadError::new(
                    "every item costs 1, since the column of that name is not read as the costs; write \"cost\" in quotes \
                     for the column, or count for the items",
                ));
            }
            Summand::Cost | Summand::Count => {}
        }
        for test in &self.parsed.tests {
            self.columns.tests.push(Test {
                filter: Filter::new(grid, "limit", test)?,
                comparison: split_test(test)
                    .map(|parts| parts.comparison)
                    .unwrap_or_default(),
                has_failed: false,
                blanks: 0,
            });
        }
        self.columns.per = grid.find_one(self.parsed.per)?;
        Ok(())
    }

    fn add(
        &mut self,
        vertex: u32,
        row: Row<'_>,
        graph: &Hypergraph,
        ignore_case: bool,
    ) -> Result<()> {
        let mut has_passed = true;
        for test in &mut self.columns.tests {
            let holds = test
                .filter
                .holds_of(TableLine::Text(row))
                .map_err(|error| fault(self.text, error))?;
            test.has_failed |= !holds;
            test.blanks += usize::from(row.get(test.filter.column).is_empty());
            has_passed &= holds;
        }
        if !has_passed {
            return Ok(());
        }
        let amount = match (self.parsed.amount, self.columns.amount) {
            (Summand::Column(name), Some((column, numbers))) => {
                amount_in(row, column, numbers, name, || {
                    quoted(&graph.vertex_name(vertex))
                })
                .map_err(|error| fault(self.text, error))?
            }
            (Summand::Cost, _) => graph.cost(vertex),
            _ => Decimal::ONE,
        };
        let value = self.columns.per.map_or("", |column| row.get(column));
        let part = self
            .parts
            .entry(comparable(value, ignore_case))
            .or_insert_with(|| PerValue {
                value: value.into(),
                amounts: Vec::new(),
            });
        part.amounts.push((vertex, amount));
        Ok(())
    }

    /// Refuses tests that no item passes, and a `!=` that all do. Either is most likely a mistyped value.
    fn check_tests(&self, grid: &Grid<'_>) -> Result<(), String> {
        for (text, test) in self.parsed.tests.iter().zip(&self.columns.tests) {
            let value = split_test(text).map_or("", |parts| parts.value);
            let values = || grid.values(test.filter.column);
            if test.comparison == Operator::UNEQUAL && !test.has_failed && !value.is_empty() {
                return Err(format!(
                    "no item has the value {}{}",
                    quoted(value),
                    suggestion(value, values())
                ));
            }
            if self.parts.is_empty() && values().all(|cell| cell != value) {
                return Err(format!(
                    "no item passes its test{}",
                    suggestion(value, values())
                ));
            }
        }
        if self.parts.is_empty() && !self.columns.tests.is_empty() {
            return Err("no item passes its test".into());
        }
        Ok(())
    }

    /// Blank cells that the limit passes over, or treats as a value.
    fn note_blanks(&self, grid: &Grid<'_>, notes: &mut Notes) {
        let mut note = |column: usize, count: usize, effect: &str| {
            let limit = quoted(self.text);
            let heading = quoted(grid.heading(column));
            let items = counted(count, "item");
            notes.once(
                None,
                format!("{heading} is blank for {items}, which the limit {limit} {effect}"),
            );
        };
        for test in &self.columns.tests {
            if test.comparison.is_ordering() && test.blanks > 0 {
                note(test.filter.column, test.blanks, "does not count");
            }
        }
        if let (Some(column), Some(blank)) = (self.columns.per, self.parts.get("")) {
            note(column, blank.amounts.len(), "treats as one group");
        }
    }

    fn into_limits(mut self) -> Vec<Limit> {
        // An input may have no vertex at all.
        if self.parts.is_empty() {
            self.parts.insert(
                String::new(),
                PerValue {
                    value: String::new(),
                    amounts: Vec::new(),
                },
            );
        }
        let limit = |part: PerValue| {
            let mut limit = Limit::new(self.parsed.name(&part.value), part.amounts);
            limit.least = self.parsed.least;
            limit.most = self.parsed.most;
            limit.text = Some(self.text.into());
            limit
        };
        self.parts.into_values().map(limit).collect()
    }
}

/// A blank is never taken for 0, since the limit would then pass over that item in silence.
fn amount_in(
    row: Row<'_>,
    column: usize,
    numbers: Numbers,
    heading: &str,
    item: impl Fn() -> String,
) -> Result<Decimal> {
    match row.get(column) {
        _ if row.line == BLANK_ROW.line => Err(ReadError::new(format!(
            "{} has no row here, so its {heading} is not known. Add its row. Or, to choose no such item, \
             end this limit with 'where \"{heading}\">=0', and add the limit 'count=0 where \"{heading}\"='",
            item()
        ))),
        cell if cell.is_empty() || is_missing(cell) => {
            Err(row.error(format!("the {heading} of {} is blank", item())))
        }
        cell => numbers.amount(cell, heading, row.line),
    }
}

/// An error that names the limit which it is about.
fn fault(text: &str, error: ReadError) -> ReadError {
    let cause = match error.option() {
        Some(_) => format!("its test {}", error.cause()),
        None => error.cause().into(),
    };
    ReadError::of_option("limit", format!("{}: {cause}", quoted(text))).on_line(error.line())
}
