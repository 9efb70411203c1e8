//! Items that another can always replace. Without this, a branch that drops an item would just take its substitute.

use crate::model::Coverage;
use crate::presolve::Mark;
use crate::run::Meter;

/// Drops the open items that another replaces at no loss, and returns each with that other.
pub(super) fn drop_replaceable(
    coverage: &Coverage,
    marks: &mut [Mark],
    meter: &mut Meter,
) -> Vec<(u32, u32)> {
    let is_within = |inner: &[u32], outer: &[u32]| {
        inner
            .iter()
            .all(|number| outer.binary_search(number).is_ok())
    };
    let mut replaced = Vec::new();
    for item in coverage.items() {
        let needs = coverage.needs_of.row(item);
        let Some(rivals) = needs
            .iter()
            .map(|&need| coverage.needs.row(need))
            .min_by_key(|items| items.len())
        else {
            continue;
        };
        if marks[item as usize] != Mark::Open
            || coverage.limits.counts_for_a_minimum(item)
            || !coverage.dependents.row(item).is_empty()
        {
            continue;
        }
        let replaces = |&&other: &&u32| {
            other != item
                && marks[other as usize] != Mark::Dropped
                && coverage.prerequisites.row(other).is_empty()
                && coverage
                    .limits
                    .terms(other)
                    .all(|term| term.amount <= coverage.limits.amount(item, term.row))
                && is_within(needs, coverage.needs_of.row(other))
        };
        if let Some(&other) = rivals.iter().find(replaces) {
            marks[item as usize] = Mark::Dropped;
            replaced.push((item, other));
        }
        if meter.spend(4 * rivals.len()) {
            break;
        }
    }
    replaced
}
