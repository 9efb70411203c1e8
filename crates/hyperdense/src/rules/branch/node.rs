//! A node of branch and bound: what is decided, and what follows from that by the rules in [`crate::proof`].

use crate::model::{BUDGET_ROW, Coverage, Rows};
use crate::presolve::Mark;
use crate::rules::chains::chain_costs;
use crate::rules::part::spread;
use crate::run::Meter;

/// Marks for the *variables*, which are the items and then the hyperedges. A taken hyperedge must count, and a dropped
/// one earns nothing.
#[derive(Clone)]
pub(super) struct RuledNode {
    pub(super) marks: Vec<Mark>,
    /// Whether the marks contradict each other.
    is_refuted: bool,
    /// The weight that the taken items cover, of the hyperedges that are no longer in `live`.
    covered: u64,
    live: Vec<u32>,
}

/// What is still open at a node.
#[derive(Default)]
pub(super) struct Residual {
    /// For each row of the limits, what is left of it. That is negative for a minimum that is not yet met.
    pub(super) rooms: Vec<i64>,
    pub(super) covered: u64,
    /// The hyperedges that may yet count, each with how many more needs must be met.
    pub(super) edges: Vec<(u32, u32)>,
    /// For each of them, the incidences of its needs that are unmet and have an open item.
    pub(super) incidences: Rows,
}

impl Residual {
    /// The weight of all that counts, or may yet.
    pub(super) fn reachable_weight(&self, coverage: &Coverage) -> u64 {
        let weights = self
            .edges
            .iter()
            .map(|&(edge, _)| coverage.weights[edge as usize]);
        self.covered + weights.sum::<u64>()
    }
}

/// The marks for the items that follow from these within a budget, or `None` at a contradiction.
pub(in crate::rules) fn conclusions(
    coverage: &Coverage,
    marks: &[Mark],
    budget: u64,
    meter: &mut Meter,
) -> Option<Vec<Mark>> {
    let mut node = RuledNode::root(coverage, marks);
    let budgets = coverage.budgets_within(budget);
    // Only a hyperedge that must count can decide an item.
    if coverage.required.contains(&true) {
        node.propagate(coverage, &budgets, meter)?;
    } else {
        node.keep_limits(coverage, &budgets, meter)?;
    }
    node.marks.truncate(marks.len());
    Some(node.marks)
}

impl RuledNode {
    /// The root, given marks for the items that respect the prerequisites.
    pub(super) fn root(coverage: &Coverage, marks: &[Mark]) -> Self {
        let edge_marks = coverage
            .required
            .iter()
            .map(|&is_required| if is_required { Mark::Taken } else { Mark::Open });
        let marks = marks.iter().copied().chain(edge_marks).collect();
        Self {
            marks,
            is_refuted: false,
            covered: 0,
            live: coverage.edge_numbers().collect(),
        }
    }

    pub(super) fn is_open(&self, variable: u32) -> bool {
        self.marks[variable as usize] == Mark::Open
    }

    /// Decides an open variable.
    pub(super) fn decide(&mut self, coverage: &Coverage, variable: u32, take: bool) {
        let mark = if take { Mark::Taken } else { Mark::Dropped };
        if coverage.items().contains(&variable) {
            self.is_refuted |= !spread(coverage, &mut self.marks, variable, mark);
        } else {
            self.marks[variable as usize] = mark;
        }
    }

    /// Draws every conclusion from the marks, and returns what is left, or `None` at a contradiction.
    pub(super) fn propagate(
        &mut self,
        coverage: &Coverage,
        budgets: &[i64],
        meter: &mut Meter,
    ) -> Option<Residual> {
        loop {
            let rooms = self.keep_limits(coverage, budgets, meter)?;
            let mut forced = Vec::new();
            let residual = self.sift(coverage, rooms, &mut forced, meter)?;
            if forced.is_empty() {
                return Some(residual);
            }
            for item in forced {
                self.decide(coverage, item, true);
            }
        }
    }

    /// Drops the items that no longer fit a maximum, and takes those that a minimum cannot do without. Returns the rooms.
    fn keep_limits(
        &mut self,
        coverage: &Coverage,
        budgets: &[i64],
        meter: &mut Meter,
    ) -> Option<Vec<i64>> {
        let limits = &coverage.limits;
        while !self.is_refuted {
            let mut rooms = budgets.to_vec();
            for item in coverage.items() {
                if self.marks[item as usize] == Mark::Taken {
                    limits.spend(item, &mut rooms);
                }
            }
            // What a row has to spare if each open item is decided in its favour.
            let mut spares = rooms.clone();
            if limits.has_minima() {
                let open = coverage.items().filter(|&item| self.is_open(item));
                for term in open.flat_map(|item| limits.terms(item)) {
                    spares[term.row] -= term.amount.min(0);
                }
                meter.spend(2 * limits.size());
            }
            if spares.iter().any(|&spare| spare < 0) {
                return None;
            }
            let mut has_decided = false;
            for item in coverage.items() {
                if self.is_open(item)
                    && let Some(term) = limits
                        .terms(item)
                        .find(|term| term.amount.abs() > spares[term.row])
                {
                    self.decide(coverage, item, term.amount < 0);
                    has_decided = true;
                }
            }
            if coverage.has_prerequisites() {
                has_decided |= self.drop_long_chains(coverage, rooms[BUDGET_ROW] as u64, meter);
            }
            // Without minima items are only dropped, which changes no room.
            if !(has_decided && limits.has_minima()) {
                return if self.is_refuted { None } else { Some(rooms) };
            }
        }
        None
    }

    /// Drops the items that do not fit the room with their prerequisites, and says whether there were any.
    fn drop_long_chains(&mut self, coverage: &Coverage, room: u64, meter: &mut Meter) -> bool {
        meter.spend(4 * coverage.costs.len() + coverage.prerequisites.items.len());
        let chain_costs = chain_costs(coverage, |item| self.is_open(item));
        let mut has_dropped = false;
        for (item, chain_cost) in (0..).zip(chain_costs) {
            if chain_cost > room {
                self.decide(coverage, item, false);
                has_dropped = true;
            }
        }
        has_dropped
    }

    /// Sets aside the hyperedges that count or cannot, and lists in `forced` what those that must count cannot do without.
    fn sift(
        &mut self,
        coverage: &Coverage,
        rooms: Vec<i64>,
        forced: &mut Vec<u32>,
        meter: &mut Meter,
    ) -> Option<Residual> {
        let supplies = Supply::of_each_need(coverage, &self.marks);
        let mut residual = Residual {
            rooms,
            ..Residual::default()
        };
        let mut open = Vec::new();
        let mut costs = Vec::new();
        let mut spent = vec![0u128; residual.rooms.len()];
        let mut work = 4 * coverage.costs.len() + 3 * coverage.needs.items.len();
        for edge in std::mem::take(&mut self.live) {
            let mark = self.marks[coverage.costs.len() + edge as usize];
            if mark == Mark::Dropped {
                continue;
            }
            let lacking = list_open_needs(coverage, edge, &supplies, &mut open, &mut costs);
            work += 4 * coverage.edges.span(edge).len() + 10;
            if lacking == 0 {
                self.covered += coverage.weights[edge as usize];
                continue;
            }

            let overlap = u128::from(coverage.overlaps[edge as usize]);
            let exceeds = |sum: u128, row: usize| sum > overlap * residual.rooms[row] as u128;
            let supplied = open
                .iter()
                .map(|&incidence| &supplies[coverage.edges.items[incidence as usize] as usize]);
            // Where no need is to spare, the only open item of a need is indispensable.
            let indispensable = supplied
                .filter(|supply| open.len() == lacking as usize && supply.open == 1)
                .map(|supply| supply.last);
            let is_dead = open.len() < lacking as usize
                || exceeds(sum_of_least(&mut costs, lacking), BUDGET_ROW)
                || (spent.len() > 1
                    && exceeds_a_maximum(coverage, indispensable.clone(), &mut spent, exceeds));
            if mark == Mark::Taken {
                if is_dead {
                    return None;
                }
                forced.extend(indispensable);
            } else if is_dead {
                continue;
            }
            self.live.push(edge);
            residual.edges.push((edge, lacking));
            residual.incidences.push(open.iter().copied());
        }
        meter.spend(work);
        Some(Residual {
            covered: self.covered,
            ..residual
        })
    }
}

/// Whether the sum over some items `exceeds` any row. `spent` is scratch memory, all zeros before and after.
fn exceeds_a_maximum(
    coverage: &Coverage,
    items: impl Iterator<Item = u32> + Clone,
    spent: &mut [u128],
    exceeds: impl Fn(u128, usize) -> bool,
) -> bool {
    let terms = items
        .flat_map(|item| coverage.limits.terms(item))
        .filter(|term| term.amount > 0);
    for term in terms.clone() {
        spent[term.row] += term.amount as u128;
    }
    let mut is_exceeded = false;
    for term in terms {
        is_exceeded |= exceeds(std::mem::take(&mut spent[term.row]), term.row);
    }
    is_exceeded
}

/// Lists the incidences of a hyperedge's needs that are unmet and have an open item, and the least cost of meeting each.
/// Returns how many more needs must be met.
#[inline]
fn list_open_needs(
    coverage: &Coverage,
    edge: u32,
    supplies: &[Supply],
    open: &mut Vec<u32>,
    costs: &mut Vec<u64>,
) -> u32 {
    let mut lacking = coverage.least[edge as usize];
    open.clear();
    costs.clear();
    for incidence in coverage.edges.span(edge) {
        let supply = &supplies[coverage.edges.items[incidence] as usize];
        if supply.is_met {
            lacking = lacking.saturating_sub(1);
        } else if supply.open > 0 {
            open.push(incidence as u32);
            costs.push(supply.cheapest);
        }
    }
    lacking
}

/// How a need stands.
struct Supply {
    is_met: bool,
    /// How many of its items are open, the last of them, and their least cost.
    open: u32,
    last: u32,
    cheapest: u64,
}

impl Supply {
    fn of_each_need(coverage: &Coverage, marks: &[Mark]) -> Vec<Self> {
        let needs = coverage.needs.iter();
        needs
            .map(|items| Self::of(items, coverage, marks))
            .collect()
    }

    fn of(items: &[u32], coverage: &Coverage, marks: &[Mark]) -> Self {
        let mut supply = Self {
            is_met: false,
            open: 0,
            last: 0,
            cheapest: u64::MAX,
        };
        for &item in items {
            supply.is_met |= marks[item as usize] == Mark::Taken;
            if marks[item as usize] == Mark::Open {
                supply.open += 1;
                supply.last = item;
                supply.cheapest = supply.cheapest.min(coverage.cost(item));
            }
        }
        supply
    }
}

/// The sum of the `count` least values.
pub(super) fn sum_of_least(values: &mut [u64], count: u32) -> u128 {
    if (count as usize) < values.len() {
        values.select_nth_unstable(count as usize);
    }
    values[..count as usize]
        .iter()
        .map(|&value| u128::from(value))
        .sum()
}
