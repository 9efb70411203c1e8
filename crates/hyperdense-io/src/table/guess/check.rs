//! Notes on a reading of order lines that the first rows speak against.

use foldhash::{HashMap, HashSet};
use hyperdense::Decimal;

use super::column::{Content, LineNumbers, SampledColumn};
use super::keys::Key;
use super::{pairs, rank};
use crate::message::{Remark, quoted, set};
use crate::table::{Grid, Plan, Sample, is_total};

/// The kind of the note on a column that the user gave.
pub(crate) const GIVEN_COLUMN: &str = "given column";

/// Notes a given key or item that is a row number, a date or a line number, if another column scores better in its place.
pub(crate) fn note_given_columns(plan: &Plan, grid: &mut Grid<'_>) {
    if grid.options.edge.is_empty() && grid.options.vertex.is_empty() {
        return;
    }
    let key = Key::given(SampledColumn::new(grid, &plan.edge));
    let remark = key_remark(plan, &key, grid).or_else(|| item_remark(plan, &key, grid));
    if let Some(remark) = remark {
        grid.stream.notes.add(GIVEN_COLUMN, None, || remark);
    }
}

fn key_remark(plan: &Plan, key: &Key, grid: &mut Grid<'_>) -> Option<Remark> {
    if grid.options.edge.is_empty() {
        return None;
    }
    let fault = fault(grid, &key.column, LineNumbers::restarts)?;
    let finding = format!(
        "{} names the hyperedges, but {fault}",
        grid.names(&plan.edge)
    );
    let without_key = Plan {
        edge: Vec::new(),
        ..plan.clone()
    };
    with_better_reading(finding, plan, &without_key, grid)
}

fn item_remark(plan: &Plan, key: &Key, grid: &mut Grid<'_>) -> Option<Remark> {
    if grid.options.vertex.is_empty() {
        return None;
    }
    let item = SampledColumn::new(grid, &plan.vertex);
    let fault = fault(grid, &item, |numbers| numbers.counts(&key.groups))?;
    let finding = format!(
        "{} holds the vertices, but {fault}",
        grid.names(&plan.vertex)
    );
    let without_item = Plan {
        vertex: Vec::new(),
        ..plan.clone()
    };
    with_better_reading(finding, plan, &without_item, grid)
}

fn fault(
    grid: &Grid<'_>,
    column: &SampledColumn,
    counts_lines: impl Fn(&LineNumbers) -> bool,
) -> Option<&'static str> {
    let [position] = column.positions[..] else {
        return None;
    };
    match column.content {
        Content::RowNumbers => Some("it looks like the number of each row"),
        Content::Times => Some("its values are dates or times"),
        _ if counts_lines(&LineNumbers::new(grid, position)?) => {
            Some("it looks like the number of each line within its order")
        }
        _ => None,
    }
}

/// The remark with the best reading of the `open` plan as its remedy, unless that is the plan itself or no better.
fn with_better_reading(cause: String, plan: &Plan, open: &Plan, grid: &Grid<'_>) -> Option<Remark> {
    let ranked = rank(pairs::candidates(open, grid, false));
    let best = ranked.first()?;
    let columns = if open.edge.is_empty() {
        &best.plan.edge
    } else {
        &best.plan.vertex
    };
    let is_same = best.plan.edge == plan.edge && best.plan.vertex == plan.vertex;
    let column = SampledColumn::new(grid, columns);
    let is_useful = column.content.may_name()
        && column.repeats() > 0
        && column.distinct > 1
        && best.score() >= super::PLAUSIBLE_PAIRS;
    if is_same || !is_useful {
        return None;
    }
    Some(Remark::from(cause).remedy(
        best.settings(open, grid),
        format!("you meant {}", best.meaning),
    ))
}

/// Notes rows that seem to describe their whole hyperedge: by its own name, or by the sum of its other rows.
pub(crate) fn note_odd_rows(plan: &Plan, grid: &mut Grid<'_>) {
    let [key] = plan.edge[..] else { return };
    let [item] = plan.vertex[..] else { return };
    let orders: Vec<_> = grid
        .sample
        .chunk_by(|above, row| row.get(key) == above.get(key) || row.get(key).is_empty())
        .collect();
    if let Some((line, cause)) = heading_rows(&orders, key, item) {
        grid.stream.notes.once(line, cause);
    }
    if let Some(weight) = plan.weight
        && let Some((line, remark)) = total_rows(grid, &orders, item, weight)
    {
        grid.stream.notes.once(line, remark);
    }
}

/// The line and the text of a note, if most orders have a row whose item is the order's own name.
fn heading_rows(orders: &[&[Sample]], key: usize, item: usize) -> Option<(u64, String)> {
    let own_rows: Vec<_> = orders
        .iter()
        .filter(|rows| rows.len() > 1)
        .filter_map(|rows| rows.iter().find(|row| row.get(item) == rows[0].get(key)))
        .collect();
    if own_rows.len() > 2 && 5 * own_rows.len() >= 4 * orders.len() {
        let name = quoted(own_rows[0].get(item));
        let cause = format!(
            "{name} is a vertex of the hyperedge with its own name, as in most hyperedges; such a row may be only a heading"
        );
        Some((own_rows[0].line, cause))
    } else {
        None
    }
}

/// The line and the text of a note, if in most long orders one item weighs as much as the other rows together.
fn total_rows(
    grid: &Grid<'_>,
    orders: &[&[Sample]],
    item: usize,
    weight: usize,
) -> Option<(u64, Remark)> {
    let numbers = grid.numbers([weight]);
    // For each item, the lines on which it is worth as much as two or more other rows together.
    let mut sums: HashMap<&str, Vec<u64>> = HashMap::default();
    let long_orders = orders.iter().filter(|rows| rows.len() > 2);
    for rows in long_orders.clone() {
        let value = |row| {
            numbers
                .amount(row, "weight", 0)
                .map_or(0.0, Decimal::to_f64)
        };
        let values: Vec<f64> = rows.iter().map(|row| value(row.get(weight))).collect();
        let half = values.iter().sum::<f64>() / 2.0;
        if let Some(place) = values
            .iter()
            .position(|value| half > 0.0 && (value - half).abs() < 1e-9 * half)
        {
            sums.entry(rows[place].get(item))
                .or_default()
                .push(rows[place].line);
        }
    }
    let least = (4 * long_orders.count()).div_ceil(5).max(2);
    let (name, lines) = sums
        .into_iter()
        .find(|(name, lines)| lines.len() >= least && !name.is_empty() && !is_total(name))?;
    let remark = Remark::from(format!(
        "the row {} has the total of its order's other rows, but was read as an item",
        quoted(name)
    ));
    let test = set("where", format!("{}!={name}", grid.argument(&[item])));
    Some((
        lines[0],
        remark.remedy([test], "such rows are sums of the others"),
    ))
}

/// Notes weights that are added up as those of lines, though each row of an order has the same.
pub(crate) fn note_repeated_total(plan: &Plan, grid: &mut Grid<'_>) {
    const TELLING_ORDERS: usize = 4;
    let Some(weight) = plan.weight else { return };
    let mut totals = HashSet::default();
    for rows in SampledColumn::new(grid, &plan.edge)
        .groups()
        .iter()
        .filter(|rows| rows.len() > 1)
    {
        let values: HashSet<&str> = rows
            .iter()
            .map(|&row| grid.sample[row].get(weight))
            .collect();
        if values.len() > 1 {
            return;
        }
        totals.extend(values);
    }
    if totals.len() >= TELLING_ORDERS {
        let cause = format!(
            "all rows of an order have the same {}, as if that were its total, but they were added up",
            grid.names(&[weight])
        );
        let remark = match plan.quantity {
            Some(_) => Remark::from(format!("{cause}, each times its quantity")),
            None => Remark::from(cause)
                .remedy([set("weight_by", "first")], "each row repeats the total"),
        };
        grid.stream.notes.once(None, remark);
    }
}
