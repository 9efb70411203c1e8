//! Items that another can always replace. Dropping them often leaves no choice at all, and so a plain hypergraph.

use super::containment::Containment;
use crate::model::Coverage;
use crate::presolve::Mark;
use crate::run::Meter;

/// An item that is dropped, and the one that replaces it at no loss. That one may be replaced later.
pub(super) struct Replacement {
    pub(super) item: u32,
    pub(super) by: u32,
}

/// Drops the open items that another replaces.
pub(super) fn drop_replaceable(
    coverage: &Coverage,
    marks: &mut [Mark],
    meter: &mut Meter,
) -> Vec<Replacement> {
    let mut replacements = Vec::new();
    if coverage.needs.iter().all(|items| items.len() < 2) {
        return replacements;
    }
    let limits = &coverage.limits;
    let effort = meter.parameters().dominance_effort;
    let end = meter.work() + effort * coverage.size() as u64;
    let mut containment = Containment::new(&coverage.needs_of, &coverage.needs);
    for item in coverage.items() {
        if marks[item as usize] != Mark::Open
            || limits.counts_for_a_minimum(item)
            || !coverage.dependents.row(item).is_empty()
        {
            continue;
        }
        let is_no_dearer = |other: u32| {
            let mut terms = limits.terms(other);
            marks[other as usize] != Mark::Dropped
                && coverage.prerequisites.row(other).is_empty()
                && terms.all(|term| term.amount <= limits.amount(item, term.row))
        };
        let rival = containment.containers(item, is_no_dearer).next();
        if let Some(by) = rival {
            marks[item as usize] = Mark::Dropped;
            replacements.push(Replacement { item, by });
        }
        if meter.spend(std::mem::take(&mut containment.work)) || meter.work() > end {
            break;
        }
    }
    replacements
}
