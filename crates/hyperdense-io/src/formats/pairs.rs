//! `pairs`: a hyperedge is the rows of a table that share a key.

use super::pair_rows::PartReader;
use super::{Body, FoundInput};
use crate::collect::{Grouping, Sets};
use crate::message::{ReadError, Remark, Result, quoted, set, switch};
use crate::pipeline::{Carry, RowChecks, RowReader, continuations, is_stated_once};
use crate::side::filter_with_catalog;
use crate::table::{
    Grid, OWN_HEADINGS, Plan, Role, Sample, is_total, note_given_columns, note_odd_rows,
    note_repeated_total,
};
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
    let weight_by = weight_by(grid, plan, carry.as_ref());
    note_doubtful_columns(grid, plan, weight_by);
    let costs = grid.numbers(plan.cost);
    let keeps_values = !is_weighed_once && weight_by != Some(WeightBy::First);
    let parts = PartReader {
        plan,
        reader,
        costs,
        is_weighed_once,
        keeps_values,
        only_first_counts: weight_by == Some(WeightBy::First),
        key_name: &key_name,
    };
    let mut sets = parts.collect(grid, &checks, carry)?;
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

/// How a hyperedge's rows give its weight, if that is known before they are read.
fn weight_by(grid: &Grid<'_>, plan: &Plan, carry: Option<&Carry>) -> Option<WeightBy> {
    let repeats_weight = carry
        .zip(plan.weight)
        .is_some_and(|(carry, column)| carry.repeats(column));
    if repeats_weight {
        return Some(WeightBy::First);
    }
    grid.options
        .weight_by
        .or_else(|| weight_by_columns(grid, plan))
}

/// How a hyperedge's rows give its weight, where the columns alone settle that.
fn weight_by_columns(grid: &Grid<'_>, plan: &Plan) -> Option<WeightBy> {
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

/// Notes what the first rows say against the columns that are read.
fn note_doubtful_columns(grid: &mut Grid<'_>, plan: &Plan, weight_by: Option<WeightBy>) {
    note_price_without_quantity(grid, plan);
    note_given_columns(plan, grid);
    note_odd_rows(plan, grid);
    if weight_by == Some(WeightBy::Sum) && grid.options.weight_by.is_none() {
        note_repeated_total(plan, grid);
    }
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
