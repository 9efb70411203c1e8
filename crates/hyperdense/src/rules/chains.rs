//! What an item costs with its prerequisites, as far as one pass over the arcs can tell.

use super::ItemSelection;
use crate::model::{BUDGET_ROW, Coverage};

/// For each item, the cost of the dearest chain of open items that ends with it. A cycle counts whole.
pub(super) fn chain_costs(coverage: &Coverage, is_open: impl Fn(u32) -> bool) -> Vec<u64> {
    let mut chain_costs = vec![0; coverage.costs.len()];
    for cycle in coverage.cycles.iter() {
        let open = cycle.iter().copied().filter(|&item| is_open(item));
        let prerequisites = open
            .clone()
            .flat_map(|item| coverage.prerequisites.row(item));
        let before = prerequisites
            .map(|&other| chain_costs[other as usize])
            .max();
        let own: u64 = open.clone().map(|item| coverage.cost(item)).sum();
        for item in open {
            chain_costs[item as usize] = before.unwrap_or(0) + own;
        }
    }
    chain_costs
}

/// The items that are known not to fit a selection which only grows. It spares a long chain a walk for each link.
pub(crate) struct Refusals {
    is_refused: Vec<bool>,
    /// The work of the walks that were undone, since the chains were last added up.
    wasted_work: usize,
}

impl Refusals {
    pub(crate) fn new(coverage: &Coverage) -> Self {
        Self {
            is_refused: vec![false; coverage.costs.len()],
            wasted_work: 0,
        }
    }

    pub(crate) fn has(&self, item: u32) -> bool {
        self.is_refused[item as usize]
    }

    /// Adds an item with its prerequisites if they exceed no maximum, and says whether it did. The trail of the
    /// selection then holds what was added.
    pub(crate) fn try_add(
        &mut self,
        selection: &mut ItemSelection,
        item: u32,
        budgets: &[i64],
    ) -> bool {
        selection.trail.clear();
        if selection.has(item) || self.has(item) {
            return false;
        }
        let work_before = selection.work();
        if selection.try_add(item, budgets) {
            return true;
        }
        let coverage = selection.coverage;
        self.refuse(coverage, item);
        self.wasted_work += selection.work() - work_before;
        if self.wasted_work > coverage.costs.len() + coverage.prerequisites.items.len() {
            self.wasted_work = 0;
            let room = budgets[BUDGET_ROW] - selection.spent[BUDGET_ROW];
            let chain_costs = chain_costs(coverage, |item| !selection.has(item));
            // An item that lacks only itself is left to its own try, which may take some of its copies.
            for item in coverage.items() {
                if chain_costs[item as usize] as i64 - coverage.cost(item) as i64 > room {
                    self.is_refused[item as usize] = true;
                }
            }
        }
        false
    }

    /// What depends on an item that does not fit cannot fit either.
    fn refuse(&mut self, coverage: &Coverage, item: u32) {
        self.is_refused[item as usize] = true;
        let mut waiting = coverage.dependents.row(item).to_vec();
        while let Some(item) = waiting.pop() {
            if !std::mem::replace(&mut self.is_refused[item as usize], true) {
                waiting.extend(coverage.dependents.row(item));
            }
        }
    }
}
