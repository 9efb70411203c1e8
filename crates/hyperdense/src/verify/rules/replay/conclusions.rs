//! What follows from the marks without any step of a proof: by the rows, the prerequisites and the hyperedges.

use super::{Rest, RuledReplay, sum_of_least};
use crate::model::{BUDGET_ROW, Coverage};

/// How a need stands under the marks.
struct NeedState {
    is_met: bool,
    /// The least cost of its open items, if it is unmet.
    cheapest: Option<u64>,
    /// Its open item, if it is unmet and has only one.
    sole_item: Option<u32>,
}

impl RuledReplay<'_> {
    /// Draws every conclusion, and returns what is left unless the claim is contradicted.
    pub(super) fn conclude(&mut self) -> Option<Rest> {
        while !self.is_contradicted {
            let decided = self.trail.len();
            let rest = self.conclude_once();
            self.is_contradicted |= rest.is_none();
            if decided == self.trail.len() && !self.is_contradicted {
                return rest;
            }
        }
        None
    }

    /// Decides the items that a row leaves no choice for. Returns the rooms as they were before, unless a row cannot be kept.
    fn keep_rows(&mut self) -> Option<Vec<i64>> {
        let coverage = self.coverage;
        let mut rooms = self.budgets.clone();
        // What a row has to spare if each open item is decided in its favour.
        let mut spares = self.budgets.clone();
        for item in coverage.items() {
            let mark = self.marks[item as usize];
            for term in coverage.limits.terms(item) {
                if mark == Some(true) {
                    rooms[term.row] -= term.amount;
                }
                if mark.unwrap_or(term.amount < 0) {
                    spares[term.row] -= term.amount;
                }
            }
        }
        if spares.iter().any(|&spare| spare < 0) {
            return None;
        }
        for item in coverage.items() {
            if self.marks[item as usize].is_none() {
                for term in coverage
                    .limits
                    .terms(item)
                    .filter(|term| term.amount.abs() > spares[term.row])
                {
                    self.decide(item, term.amount < 0);
                }
            }
        }
        Some(rooms)
    }

    /// Drops each open item that costs more than the room, together with some chain of open prerequisites.
    fn drop_long_chains(&mut self, room: u64) {
        let coverage = self.coverage;
        let mut chain_costs = vec![0; coverage.cycles.len()];
        for (rank, cycle) in coverage.cycles.iter().enumerate() {
            // The items of a cycle are decided together.
            if self.marks[cycle[0] as usize].is_some() {
                continue;
            }
            let mut own = 0;
            let mut before = 0;
            for &item in cycle {
                own += coverage.cost(item);
                for &other in coverage.prerequisites.row(item) {
                    before = chain_costs[coverage.ranks[other as usize] as usize].max(before);
                }
            }
            chain_costs[rank] = before + own;
            if before + own > room {
                self.decide(cycle[0], false);
            }
        }
    }

    fn need_states(&self) -> Vec<NeedState> {
        let needs = self.coverage.needs.iter();
        needs.map(|items| self.need_state(items)).collect()
    }

    fn need_state(&self, items: &[u32]) -> NeedState {
        let is_met = items
            .iter()
            .any(|&item| self.marks[item as usize] == Some(true));
        if is_met {
            return NeedState {
                is_met,
                cheapest: None,
                sole_item: None,
            };
        }
        let mut open = items
            .iter()
            .copied()
            .filter(|&item| self.marks[item as usize].is_none());
        let cheapest = open.clone().map(|item| self.coverage.cost(item)).min();
        let first = open.next();
        let sole_item = if open.next().is_none() { first } else { None };
        NeedState {
            is_met,
            cheapest,
            sole_item,
        }
    }

    /// One pass of conclusions from the rows, the prerequisites and the hyperedges. Returns `None` on a contradiction.
    fn conclude_once(&mut self) -> Option<Rest> {
        let coverage = self.coverage;
        let rooms = self.keep_rows()?;
        if coverage.has_prerequisites() {
            self.drop_long_chains(rooms[BUDGET_ROW] as u64);
        }
        let mut sums = vec![0; rooms.len()];
        let needs = self.need_states();
        let mut rest = Rest {
            rooms,
            covered: 0,
            live: Vec::new(),
            is_open: needs.iter().map(|need| need.cheapest.is_some()).collect(),
        };
        let mut costs = Vec::new();
        let mut sole = Vec::new();
        let mut forced = Vec::new();
        for edge in coverage.edge_numbers() {
            let mark = self.marks[coverage.costs.len() + edge as usize];
            if mark == Some(false) {
                continue;
            }
            let own = coverage
                .edges
                .row(edge)
                .iter()
                .map(|&need| &needs[need as usize]);
            let lacking = (coverage.least[edge as usize] as usize)
                .saturating_sub(own.clone().filter(|need| need.is_met).count());
            costs.clear();
            costs.extend(own.clone().filter_map(|need| need.cheapest));
            sole.clear();
            if costs.len() == lacking {
                sole.extend(own.filter_map(|need| need.sole_item));
            }
            let fits = |sum: u128, row: usize| {
                sum <= u128::from(coverage.overlaps[edge as usize]) * rest.rooms[row] as u128
            };
            let fits_maxima = keeps_maxima(coverage, &sole, &mut sums, fits);
            if lacking == 0 {
                rest.covered += coverage.weights[edge as usize];
            } else if sum_of_least(&mut costs, lacking).is_some_and(|cost| fits(cost, BUDGET_ROW))
                && fits_maxima
            {
                rest.live.push((edge, lacking));
                if mark == Some(true) {
                    forced.extend_from_slice(&sole);
                }
            } else if mark == Some(true) {
                return None;
            }
        }
        for item in forced {
            self.decide(item, true);
        }
        Some(rest)
    }
}

/// Whether the amounts of these items together fit each maximum. `sums` has a 0 for each row, and is left so.
fn keeps_maxima(
    coverage: &Coverage,
    items: &[u32],
    sums: &mut [u128],
    fits: impl Fn(u128, usize) -> bool,
) -> bool {
    let maxima = items
        .iter()
        .flat_map(|&item| coverage.limits.terms(item))
        .filter(|term| term.amount > 0);
    for term in maxima.clone() {
        sums[term.row] += term.amount as u128;
    }
    let mut fits_maxima = true;
    for term in maxima {
        fits_maxima &= fits(std::mem::take(&mut sums[term.row]), term.row);
    }
    fits_maxima
}
