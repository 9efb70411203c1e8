//! `pairs`: a hyperedge is the rows of a table that share a key.

use super::{Body, FoundInput};
use crate::collect::{Division, Grouping, RawNeed, Sets, StatedAmount, Token};
use crate::message::{Notes, ReadError, Remark, Result, quoted, set, switch};
use crate::pipeline::{
    Carry, RowChecks, RowReader, RowVerdict, TableLine, collect_typed, continuations,
    is_stated_once,
};
use crate::side::filter_with_catalog;
use crate::table::{
    Grid, OWN_HEADINGS, Plan, Role, Sample, is_total, note_given_columns, note_odd_rows,
    note_repeated_total,
};
use crate::text::{Numbers, whole_number};
use crate::{Format, WeightBy};

/// Words that show a column to hold what each line is worth, even where the lines of an order happen to be equal.
const LINE_WORDS: [&str; 4] = ["line", "item", "unit", "price"];

pub(crate) fn read(grid: &mut Grid<'_>, plan: &Plan) -> Result<FoundInput> {
    let checks = RowChecks::with_tests(grid, |option, test| {
        filter_with_catalog(grid, plan, option, test)
    })?;
    let reader = RowReader::new(grid, plan)?;
    let key_name = grid.names(&plan.edge);
    let vertex_name = grid.names(&plan.vertex);
    let carry = Carry::new(grid, plan, &Vec::from_iter(checks.tested()));
    if carry.is_none() && grid.options.fill_down.is_none() {
        check_rows_have_keys(grid, plan, &checks)?;
    }
    let is_weighed_once = plan.weight.is_some_and(|column| {
        is_stated_once(grid, plan, column) || is_on_summary_rows(grid, plan, column)
    });
    let repeats_weight = carry
        .as_ref()
        .zip(plan.weight)
        .is_some_and(|(carry, column)| carry.repeats(column));
    let weight_by = if repeats_weight {
        Some(WeightBy::First)
    } else {
        grid.options.weight_by.or_else(|| weight_by(grid, plan))
    };
    note_price_without_quantity(grid, plan);
    note_given_columns(plan, grid);
    note_odd_rows(plan, grid);
    if weight_by == Some(WeightBy::Sum) && grid.options.weight_by.is_none() {
        note_repeated_total(plan, grid);
    }
    let costs = grid.numbers(plan.cost);
    let keeps_values = !is_weighed_once && weight_by != Some(WeightBy::First);
    let lines = Lines {
        plan,
        reader,
        costs,
        is_weighed_once,
        keeps_values,
        only_first_counts: weight_by == Some(WeightBy::First),
        key_name: &key_name,
    };

    let wanted = [
        &plan.edge[..],
        &plan.vertex,
        &plan.amounts().collect::<Vec<_>>(),
    ]
    .concat();
    let visit = |sets: &mut Sets, line: TableLine<'_>, verdict, notes: &mut Notes| {
        lines.add(sets, line, verdict, notes)
    };
    let typed = if carry.is_none() {
        collect_typed(grid, &checks, &wanted, visit)?
    } else {
        None
    };
    let mut sets = match typed {
        Some(sets) => sets,
        None => lines.scan(grid, &checks, carry)?,
    };
    sets.details.left_out = checks.items_left_out();
    if sets.len() == 0 && !grid.sample.is_empty() && checks.tested().next().is_none() {
        return Err(ReadError::new(format!(
            "no row has both {key_name} and {vertex_name}"
        )));
    }
    note_totals(grid, plan, &sets);
    let meaning = format!("one hyperedge per {key_name}, vertices from {vertex_name}");
    let grouping = grouping(grid, plan, &checks, weight_by);
    Ok(FoundInput::new(
        Format::Pairs,
        Body::Parts(Box::new(sets), grouping),
        meaning,
    ))
}

/// How the parts are to be joined, once all files are read.
fn grouping(
    grid: &Grid<'_>,
    plan: &Plan,
    checks: &RowChecks,
    weight_by: Option<WeightBy>,
) -> Grouping {
    let blank_test = (plan.vertex.len() == 1).then(|| format!("{}=", grid.argument(&plan.vertex)));
    let may_repeat = plan
        .weight
        .is_some_and(|column| is_of_orders(&grid.heading(column).to_lowercase()));
    let differs = |column| {
        continuations(grid, plan, column)
            .iter()
            .any(|(first, own)| !own.is_empty() && first != own)
    };
    let was_uneven =
        checks.tested().next().is_some() && !may_repeat && plan.weight.is_some_and(differs);
    Grouping {
        weight_by,
        may_repeat,
        was_uneven,
        may_lack_weight: false,
        vertex_name: grid.names(&plan.vertex),
        blank_test,
    }
}

/// Stops where many of the rows that count have an item and no key, since those may continue the one above.
fn check_rows_have_keys(grid: &Grid<'_>, plan: &Plan, checks: &RowChecks) -> Result<()> {
    let lines: Vec<&Sample> = grid
        .sample
        .iter()
        .filter(|row| !row.is_blank_in(&plan.vertex) && checks.passes(row))
        .collect();
    let keyless: Vec<&&Sample> = lines
        .iter()
        .filter(|row| row.is_blank_in(&plan.edge))
        .collect();
    if 3 * keyless.len() <= lines.len().max(3) {
        return Ok(());
    }
    let cause = format!(
        "{} is empty here and in many other rows",
        grid.names(&plan.edge)
    );
    Err(ReadError::doubt(Some(keyless[0].line), cause)
        .remedy(
            [switch("fill_down")],
            "such a row continues the hyperedge above it",
        )
        .remedy([switch("no_fill_down")], "such a row belongs to none"))
}

/// Whether each hyperedge of several rows has a column filled only on a row that sums it up, and names no item.
fn is_on_summary_rows(grid: &Grid<'_>, plan: &Plan, column: usize) -> bool {
    let is_same_key =
        |above: &Sample, row: &Sample| plan.edge.iter().all(|&key| above.get(key) == row.get(key));
    let mut longer = grid
        .sample
        .chunk_by(is_same_key)
        .filter(|rows| rows.len() > 1)
        .flatten();
    longer.clone().any(|row| !row.get(column).is_empty())
        && longer.all(|row| row.get(column).is_empty() || row.is_blank_in(&plan.vertex))
}

/// How a hyperedge's rows give its weight, where the columns alone settle that.
fn weight_by(grid: &Grid<'_>, plan: &Plan) -> Option<WeightBy> {
    let heading = plan
        .weight
        .map_or(String::new(), |column| grid.heading(column).to_lowercase());
    let is_of_lines =
        LINE_WORDS.iter().any(|word| heading.contains(word)) && !heading.contains("total_price");
    (plan.quantity.is_some() || (is_of_lines && !is_of_orders(&heading))).then_some(WeightBy::Sum)
}

/// Whether a heading speaks of the whole hyperedge, as `order_total` does, or is the one that we write.
fn is_of_orders(heading: &str) -> bool {
    let mut words = heading.split(|letter: char| !letter.is_alphabetic());
    heading == OWN_HEADINGS[3]
        || (words.any(|word| Role::of(word) == Some(Role::Edge)) && !heading.contains("line"))
}

fn note_price_without_quantity(grid: &mut Grid<'_>, plan: &Plan) {
    let is_price = |&column: &usize| {
        grid.role(column) == Some(Role::Cost)
            && !grid.heading(column).to_lowercase().contains("total")
    };
    if plan.quantity.is_some() {
        return;
    }
    let quantity = grid.columns_with(Role::Quantity).next();
    if let Some(price) = plan.weight.filter(is_price)
        && let Some(quantity) = quantity
    {
        let remark = Remark::from(format!(
            "{} counts once for each row, whatever its quantity",
            grid.names(&[price])
        ));
        let remark = remark.remedy(
            [set("quantity_column", grid.argument(&[quantity]))],
            "it is the price of one unit",
        );
        grid.stream.notes.once(None, remark);
    }
}

/// A total that repeats its order's key cannot be told from an item of that name.
fn note_totals(grid: &mut Grid<'_>, plan: &Plan, sets: &Sets) {
    let &[column] = &plan.vertex[..] else { return };
    for token in sets
        .words
        .tokens()
        .filter(|&token| sets.words.word(token).is_some_and(is_total))
    {
        let name = sets.words.name(token);
        let remark = Remark::from(format!("{} was read as an item", quoted(&name)));
        let test = set("where", format!("{}!={name}", grid.argument(&[column])));
        grid.stream.notes.once(
            sets.words.line(token),
            remark.remedy([test], "such rows are sums of the others"),
        );
    }
}

/// Turns each row into a part of a hyperedge.
struct Lines<'a> {
    plan: &'a Plan,
    reader: RowReader<'a>,
    costs: Numbers,
    /// Whether only the first row of a hyperedge has its weight.
    is_weighed_once: bool,
    /// Whether each vertex's own share of the weight is worth keeping.
    keeps_values: bool,
    /// Whether a hyperedge weighs what its first row says, whatever the others do.
    only_first_counts: bool,
    key_name: &'a str,
}

impl Lines<'_> {
    fn scan(&self, grid: &mut Grid<'_>, checks: &RowChecks, carry: Option<Carry>) -> Result<Sets> {
        let plan = self.plan;
        // A sheet has no separators to count, and some programs leave out those at the end of a row.
        let is_full = !grid.stream.is_cells()
            && grid
                .sample
                .iter()
                .rev()
                .skip(1)
                .all(|row| row.width >= grid.width());
        let width = if is_full { grid.width() } else { 0 };
        let key = plan.edge[0];
        let vertex = plan.vertex[0];
        let columns = grid.width().max(key.max(vertex) + 1);
        let is_plain =
            plan.edge.len() + plan.vertex.len() + plan.amounts().count() + checks.columns().count()
                == 2;
        let end_numbers =
            (is_plain && self.reader.items.are_whole()).then_some(|sets: &mut Sets| {
                let start = sets.members.len() - sets.open_size();
                let is_full = sets.open_size() == columns;
                if is_full {
                    let key = sets.members[start + key];
                    sets.members[start] = sets.members[start + vertex];
                    sets.members.truncate(start + 1);
                    sets.end_part_of(key);
                }
                is_full
            });
        grid.collect_judged(checks, carry, end_numbers, |sets, row, verdict, notes| {
            if row.width < width {
                notes.add("short", row.line, || {
                    format!(
                        "the row has {} of {width} fields; is it cut off?",
                        row.width
                    )
                });
            }
            self.add(sets, TableLine::Text(row), verdict, notes)
        })
    }

    #[inline]
    fn add(
        &self,
        sets: &mut Sets,
        line: TableLine<'_>,
        verdict: RowVerdict,
        notes: &mut Notes,
    ) -> Result<()> {
        let plan = self.plan;
        let number = line.number();
        let size = sets.members.len();
        let copies = match plan.copies {
            Some(column) if verdict == RowVerdict::Keep => Some(copies(line, column)?),
            _ => None,
        };
        if verdict == RowVerdict::SkipRow || copies == Some(0) {
            return Ok(());
        }
        let Some(key) = self.key(sets, line) else {
            if !line.key(&plan.vertex).is_empty() && verdict == RowVerdict::Keep {
                notes.add("no key", number, || {
                    let cause = format!(
                        "skipped a row in which {} is empty, so a hyperedge may look complete",
                        self.key_name
                    );
                    Remark::from(cause).remedy([switch("fill_down")], "it continues the one above")
                });
            }
            return Ok(());
        };
        if plan.edge.len() > 1 && line.text(plan.edge[0]).is_empty() {
            notes.add("part of a key", number, || {
                Remark::from(format!(
                    "the first of {} is empty, so different hyperedges may be joined",
                    self.key_name
                ))
                .remedy([switch("fill_down")], "it continues the one above")
            });
        }
        if verdict == RowVerdict::DropEdge {
            sets.details.dropped.push(key);
            return Ok(());
        }
        match line.whole(&plan.vertex) {
            Some(name) => sets.members.push(sets.words.number_token(name, number)),
            None => self.reader.add_cell(sets, &line.key(&plan.vertex), number),
        }
        if sets.members.len() == size {
            sets.details.blanks.push((key, number));
            let has_weight = plan
                .weight
                .is_some_and(|column| !line.text(column).is_empty());
            if self.is_weighed_once
                && has_weight
                && let Some(value) = self.reader.value(line)?
            {
                sets.details
                    .summaries
                    .push(StatedAmount::new(key, number, value));
            }
            return Ok(());
        }
        sets.end_part_of(key);
        if plan.amounts().next().is_some() {
            self.add_amounts(sets, line, size, copies)
        } else {
            Ok(())
        }
    }

    #[inline]
    fn key(&self, sets: &mut Sets, line: TableLine<'_>) -> Option<Token> {
        match line.whole(&self.plan.edge) {
            Some(name) => Some(sets.numbered_key(name, line.number())),
            None => {
                let key = line.key(&self.plan.edge);
                if key.is_empty() {
                    return None;
                }
                Some(sets.key(&key, line.number()))
            }
        }
    }

    /// Takes in what a line says of the last part, whose members from `first` on it has just given.
    fn add_amounts(
        &self,
        sets: &mut Sets,
        line: TableLine<'_>,
        first: usize,
        copies: Option<u32>,
    ) -> Result<()> {
        let plan = self.plan;
        let number = line.number();
        let part = sets.len() as u32 - 1;
        let members = first..sets.members.len();
        if let Some(column) = plan.cost {
            let cost = self.costs.amount(&line.text(column), "cost", number)?;
            for member in members.clone() {
                sets.price(sets.members[member], cost, number);
            }
        }
        let is_unweighed = self.is_weighed_once
            && plan
                .weight
                .is_some_and(|column| line.text(column).is_empty());
        if !is_unweighed && let Some(value) = self.reader.value(line)? {
            sets.weigh_row(value, number, self.only_first_counts);
            if self.keeps_values {
                for &vertex in &sets.members[members.clone()] {
                    sets.details.values.push(part, vertex, value, members.len());
                }
            }
        }
        if let Some((clock, column)) = self.reader.clock.as_ref().zip(plan.time)
            && (line.cell(column).is_some_and(|cell| !cell.is_missing())
                || !line.text(column).is_empty())
        {
            let time = (part, clock.read(line, column)?);
            if sets.details.times.last() != Some(&time) {
                sets.details.times.push(time);
            }
        }
        if let Some(value) = plan
            .by
            .map(|column| line.text(column))
            .filter(|value| !value.is_empty())
        {
            let divisions = &mut sets.details.divisions;
            if !divisions
                .last()
                .is_some_and(|last| last.edge == part && last.value == value)
            {
                divisions.push(Division {
                    edge: part,
                    value: value.into(),
                    line: number,
                });
            }
        }
        if let Some(copies) = copies {
            let needs = sets.members[members].iter().map(|&vertex| RawNeed {
                edge: part,
                vertices: vec![vertex],
                copies,
            });
            sets.details.needs.extend(needs);
        }
        Ok(())
    }
}

fn copies(line: TableLine<'_>, column: usize) -> Result<u32> {
    let text = line.text(column);
    let too_many = |_| {
        ReadError::at(
            line.number(),
            format!("{} is too many copies", quoted(&text)),
        )
    };
    whole_number(
        text.trim_end_matches(['x', '×']),
        "the number of copies",
        line.number(),
    )?
    .try_into()
    .map_err(too_many)
}
