//! The budget and the limits as solvers see them: rows of whole numbers.

use std::ops::Range;

use super::{Decimal, LARGEST_TOTAL, Limit, Rows};
use crate::error::Error;

/// The row that adds up the costs.
pub(crate) const BUDGET_ROW: usize = 0;

/// Rows of the form `Σ amount · x ≤ most`, where x says whether an item is chosen. Without rules an item is a vertex.
///
/// After the [`BUDGET_ROW`], each [`Limit`] has a row for its maximum and then one for its minimum, if it has those. The
/// row of a minimum has negative numbers, so no row has amounts of both signs. Those of one row add up to at most
/// [`LARGEST_TOTAL`] in size.
#[derive(Clone, Debug, Default)]
pub(crate) struct LimitRows {
    /// For each item, the rows in which its amount is not 0, rising.
    rows: Rows,
    amounts: Vec<i64>,
    pub(crate) most: Vec<i64>,
    has_minima: bool,
}

/// The amount of one item in one row.
#[derive(Clone, Copy)]
pub(crate) struct Term {
    pub(crate) row: usize,
    pub(crate) amount: i64,
}

/// The rows that one limit has become.
#[derive(Clone, Copy)]
pub(crate) struct RowPair {
    pub(crate) maximum: Option<usize>,
    pub(crate) minimum: Option<usize>,
}

impl LimitRows {
    /// The rows for items of these `costs`, with no budget yet. `counted` gives the items of a vertex that are neither owned
    /// nor among so many exempt copies, and `size` how many copies an item has.
    pub(crate) fn new(
        costs: &[u64],
        limits: &[&Limit],
        counted: impl Fn(u32, u32) -> Range<u32>,
        size: impl Fn(u32) -> u32,
    ) -> Result<Self, Error> {
        let mut by_row = ByRow::default();
        let costs = (0..).zip(costs).map(|(item, &cost)| (item, cost as i64));
        let item_count = costs.clone().count();
        by_row.push(costs, LARGEST_TOTAL as i64);
        for limit in limits {
            let places = limit.places();
            let amounts = whole_amounts(limit, places, &counted, &size)?;
            let total: i64 = amounts.iter().map(|&(_, amount)| amount).sum();
            // Every sum over copies is a multiple of this, so rounding to it loses no selection.
            let divisor = amounts
                .iter()
                .map(|&(item, amount)| amount / i64::from(size(item)))
                .fold(0, num_integer::gcd)
                .max(1);
            let at_most = |steps: Option<u128>, most: i64| {
                steps.map_or(most, |steps| steps.min(most as u128) as i64)
            };
            if let Some(most) = limit.most {
                let most = at_most(most.floor_at(places), total);
                by_row.push(amounts.iter().copied(), most / divisor * divisor);
            }
            if let Some(least) = limit.least {
                let least = at_most(least.ceiling_at(places), total + 1);
                let rounded = (least as u64)
                    .next_multiple_of(divisor as u64)
                    .min(total as u64 + 1);
                by_row.push(
                    amounts.iter().map(|&(item, amount)| (item, -amount)),
                    -(rounded as i64),
                );
            }
        }
        Ok(by_row.transposed(item_count))
    }

    /// For each of the limits that [`Self::new`] was given, its rows.
    pub(crate) fn pairs(limits: &[&Limit]) -> Vec<RowPair> {
        let mut rows = BUDGET_ROW + 1..;
        let mut next_for = |end: Option<Decimal>| {
            if end.is_some() { rows.next() } else { None }
        };
        let mut pairs = Vec::with_capacity(limits.len());
        for limit in limits {
            let maximum = next_for(limit.most);
            let minimum = next_for(limit.least);
            pairs.push(RowPair { maximum, minimum });
        }
        pairs
    }

    /// How many rows there are, with that of the budget.
    pub(crate) fn len(&self) -> usize {
        self.most.len()
    }

    /// The work of one pass over all of it.
    pub(crate) fn size(&self) -> usize {
        self.rows.len() + self.amounts.len() + self.most.len()
    }

    /// Whether there is any row beside that of the budget.
    pub(crate) fn has_limits(&self) -> bool {
        self.len() > 1
    }

    /// Whether choosing nothing breaks a row, so that choosing less is not always allowed.
    pub(crate) fn has_minima(&self) -> bool {
        self.has_minima
    }

    /// The amounts of an item that are not 0, by rising row.
    #[inline]
    pub(crate) fn terms(&self, item: u32) -> impl Iterator<Item = Term> + Clone {
        let span = self.rows.span(item);
        let rows = &self.rows.items[span.clone()];
        rows.iter()
            .zip(&self.amounts[span])
            .map(|(&row, &amount)| Term {
                row: row as usize,
                amount,
            })
    }

    #[inline]
    pub(crate) fn amount(&self, item: u32, row: usize) -> i64 {
        self.terms(item)
            .find(|term| term.row == row)
            .map_or(0, |term| term.amount)
    }

    /// Whether an item can be of use even if it completes nothing.
    pub(crate) fn counts_for_a_minimum(&self, item: u32) -> bool {
        self.has_minima && self.terms(item).any(|term| term.amount < 0)
    }

    /// For each row, the sizes of its amounts added up.
    pub(crate) fn totals(&self) -> Vec<RowTotal> {
        let mut totals = vec![RowTotal::default(); self.len()];
        for (&row, amount) in self.rows.items.iter().zip(&self.amounts) {
            totals[row as usize].sum += amount.unsigned_abs();
            totals[row as usize].count += 1;
        }
        totals
    }

    /// For each row, what is left of it once these distinct items are chosen. It is negative if they break the row.
    pub(crate) fn rooms(&self, items: impl IntoIterator<Item = u32>) -> Vec<i64> {
        let mut rooms = self.most.clone();
        for item in items {
            self.spend(item, &mut rooms);
        }
        rooms
    }

    /// Takes the amounts of an item from the rooms.
    #[inline]
    pub(crate) fn spend(&self, item: u32, rooms: &mut [i64]) {
        for term in self.terms(item) {
            rooms[term.row] -= term.amount;
        }
    }

    /// Gives the amounts of an item back to the rooms.
    #[inline]
    pub(crate) fn refund(&self, item: u32, rooms: &mut [i64]) {
        for term in self.terms(item) {
            rooms[term.row] += term.amount;
        }
    }

    /// Whether these distinct items keep every limit.
    pub(crate) fn are_kept_by(&self, items: &[u32]) -> bool {
        self.rooms(items.iter().copied())
            .iter()
            .all(|&room| room >= 0)
    }

    /// The rows for only these items, which are numbered anew in this order, with `rooms` as the most that each allows.
    pub(crate) fn restricted(&self, items: &[u32], rooms: Vec<i64>) -> Self {
        let mut restricted = Self {
            has_minima: self.has_minima,
            most: rooms,
            ..Self::default()
        };
        for &item in items {
            restricted.rows.push(self.rows.row(item).iter().copied());
            restricted
                .amounts
                .extend(&self.amounts[self.rows.span(item)]);
        }
        restricted
    }

    /// The same with only the budget and the rows that `is_kept` marks.
    pub(crate) fn only(&self, is_kept: &[bool]) -> Self {
        let mut most = Vec::new();
        let mut numbers = vec![None; self.len()];
        for row in (0..self.len()).filter(|&row| row == BUDGET_ROW || is_kept[row]) {
            numbers[row] = Some(most.len() as u32);
            most.push(self.most[row]);
        }
        let mut kept = Self {
            has_minima: most.iter().any(|&most| most < 0),
            most,
            ..Self::default()
        };
        for item in 0..self.rows.len() as u32 {
            let terms = self.terms(item).filter(|term| numbers[term.row].is_some());
            kept.amounts.extend(terms.clone().map(|term| term.amount));
            kept.rows.push(terms.filter_map(|term| numbers[term.row]));
        }
        kept
    }
}

/// The sizes of a row's amounts.
#[derive(Clone, Copy, Default)]
pub(crate) struct RowTotal {
    pub(crate) sum: u64,
    count: u32,
}

impl RowTotal {
    /// The mean size of the amounts that are not 0, and at least 1.
    pub(crate) fn mean(self) -> f64 {
        (self.sum as f64 / f64::from(self.count.max(1))).max(1.0)
    }
}

/// Each item that counts towards a limit, once and in rising order, with its amount in steps of 10^-`places`.
fn whole_amounts(
    limit: &Limit,
    places: u32,
    counted: impl Fn(u32, u32) -> Range<u32>,
    size: impl Fn(u32) -> u32,
) -> Result<Vec<(u32, i64)>, Error> {
    let mut amounts = Vec::with_capacity(limit.amounts.len());
    let mut total = 0u128;
    for (vertex, amount, exempt) in limit.entries() {
        let steps = amount.floor_at(places).unwrap_or(u128::MAX);
        for item in counted(vertex, exempt).take(limit.most_counted() as usize) {
            let steps = steps.saturating_mul(size(item).into());
            total = total.saturating_add(steps);
            amounts.push((item, steps as i64));
        }
    }
    if total >= LARGEST_TOTAL.into() {
        return Err(Error::Overflow(format!(
            "the amounts of the limit {:?} add up to more than 18 digits, counting their {places} decimal places; round \
             them or use a larger unit",
            limit.name
        )));
    }
    amounts.sort_unstable_by_key(|&(item, _)| item);
    let sum = |same: &[(u32, i64)]| (same[0].0, same.iter().map(|&(_, amount)| amount).sum());
    Ok(amounts
        .chunk_by(|left, right| left.0 == right.0)
        .map(sum)
        .collect())
}

/// The rows as they are stated, each with its items.
#[derive(Default)]
struct ByRow {
    items: Rows,
    amounts: Vec<i64>,
    most: Vec<i64>,
}

impl ByRow {
    fn push(&mut self, amounts: impl Iterator<Item = (u32, i64)> + Clone, most: i64) {
        // Every selection keeps a minimum of 0, so it needs no amounts.
        let counted = amounts.filter(move |&(_, amount)| amount > 0 || (amount < 0 && most < 0));
        self.amounts
            .extend(counted.clone().map(|(_, amount)| amount));
        self.items.push(counted.map(|(item, _)| item));
        self.most.push(most);
    }

    fn transposed(self, item_count: usize) -> LimitRows {
        let rows = self.items.transposed(item_count);
        let mut next_places = rows.starts.clone();
        let mut amounts = vec![0; self.amounts.len()];
        for (&item, &amount) in self.items.items.iter().zip(&self.amounts) {
            amounts[next_places[item as usize] as usize] = amount;
            next_places[item as usize] += 1;
        }
        LimitRows {
            rows,
            amounts,
            has_minima: self.most.iter().any(|&most| most < 0),
            most: self.most,
        }
    }
}
