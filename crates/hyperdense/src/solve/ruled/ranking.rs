//! Taking copies down a ranking, under the same rules as any answer.

use super::RuledInstance;
use crate::model::{BUDGET_ROW, Coverage};
use crate::presolve::Mark;
use crate::rules::{ItemSelection, Refusals};
use crate::run::Goal;
use crate::solve::{Prefix, Prefixes};

/// The open items by falling score per cost of a copy, and then by name. Without `scores` for the vertices, an item's
/// score is its popularity.
pub(super) fn by_rate(instance: &RuledInstance, scores: Option<&[f64]>) -> Vec<u32> {
    let mut rated = Vec::new();
    for item in instance.coverage.items() {
        if instance.marks[item as usize] != Mark::Open {
            continue;
        }
        let vertex = instance.items().vertex(item);
        let score = match scores {
            Some(scores) => scores[vertex as usize],
            None => instance.unfolded.popularity[item as usize],
        };
        let rate = match instance.hypergraph.incidence.cost(vertex) {
            0 => f64::INFINITY,
            cost => score / cost as f64,
        };
        rated.push((rate, item));
    }
    rated.sort_by(|(left, _), (right, _)| right.total_cmp(left));
    rated.into_iter().map(|(_, item)| item).collect()
}

/// A prefix that lacks a required hyperedge or falls short of a minimum is no answer, so its weight counts as 0.
pub(super) fn prefixes(instance: &RuledInstance, ranking: &[u32]) -> Prefixes {
    let mut taking = Taking::new(instance, instance.tally(&[]), u64::MAX);
    let mut ends = Vec::new();
    taking.go_down(ranking, |taking| {
        let selection = &taking.selection;
        ends.push(Prefix {
            length: taking.copy_count,
            cost: taking.cost,
            weight: if selection.meets_demands() {
                selection.weight
            } else {
                0
            },
        });
        false
    });
    ends.dedup();
    Prefixes {
        sequence: taking.vertices(),
        ends,
    }
}

/// One pass down a ranking. It takes copies one at a time, as a person would, and so may end within an item.
pub(super) struct Taking<'a> {
    instance: &'a RuledInstance<'a>,
    /// The items that are whole.
    pub(super) selection: ItemSelection<'a>,
    /// The most that each row allows those, beside the copies of items that are not whole.
    budgets: Vec<i64>,
    /// What was taken in turn: each item, and how many of its copies.
    taken: Vec<(u32, u32)>,
    copy_count: usize,
    cost: u64,
    refusals: Refusals,
    /// The items that can meet a need of a required hyperedge, in rising order.
    demands: Vec<ItemDemand>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ItemDemand {
    item: u32,
    need: u32,
    edge: u32,
}

impl<'a> Taking<'a> {
    pub(super) fn new(
        instance: &'a RuledInstance<'a>,
        start: ItemSelection<'a>,
        budget: u64,
    ) -> Self {
        let coverage = start.coverage;
        let mut budgets = coverage.limits.most.clone();
        budgets[BUDGET_ROW] = budget.min(coverage.total_cost()) as i64;
        Self {
            instance,
            budgets,
            taken: Vec::new(),
            copy_count: 0,
            cost: start.cost(),
            refusals: Refusals::new(coverage),
            demands: demands(coverage),
            selection: start,
        }
    }

    /// What a ranking takes for a goal. The coverage is the instance's own, perhaps with fewer limits.
    pub(super) fn for_goal(
        instance: &'a RuledInstance<'a>,
        coverage: &'a Coverage,
        ranking: &[u32],
        goal: Goal,
    ) -> Self {
        let owned = ItemSelection::without_scores(coverage, instance.owned_items());
        let mut taking = Self::new(instance, owned, goal.budget());
        taking.go_down(ranking, |taking| match goal {
            Goal::Densest { .. } => false,
            Goal::MinUnion { target } => {
                taking.selection.weight >= target && taking.selection.meets_demands()
            }
        });
        taking
    }

    /// The copies that were taken, in that order.
    pub(super) fn vertices(&self) -> Vec<u32> {
        let mut vertices = Vec::with_capacity(self.copy_count);
        for &(item, copies) in &self.taken {
            let vertex = self.instance.items().vertex(item);
            vertices.resize(vertices.len() + copies as usize, vertex);
        }
        vertices
    }

    /// Takes each copy of the ranking, with its prerequisites, that exceeds no maximum. Those that a required hyperedge
    /// still needs go first, and then those that a minimum does. `is_enough` is asked before each item and after the
    /// last, and can end it.
    pub(super) fn go_down(&mut self, ranking: &[u32], mut is_enough: impl FnMut(&Self) -> bool) {
        let items = self.instance.ranked_items(ranking);
        let turns: [fn(&Self, u32) -> bool; 3] = [
            Self::helps_a_required_edge,
            |taking, item| taking.selection.helps_a_minimum(item, &taking.budgets),
            |_, _| true,
        ];
        for is_due in turns {
            for &item in &items {
                if !is_due(self, item) {
                    continue;
                }
                if is_enough(self) {
                    return;
                }
                self.try_take(item);
            }
        }
        is_enough(self);
    }

    fn try_take(&mut self, item: u32) {
        if self.selection.has(item) || self.refusals.has(item) {
            return;
        }
        let items = self.instance.items();
        if self
            .refusals
            .try_add(&mut self.selection, item, &self.budgets)
        {
            for added in std::mem::take(&mut self.selection.trail) {
                self.record_taken(added, items.size(added));
            }
            return;
        }
        if items.size(item) > 1 && self.selection.flips_alone(item) {
            self.take_part_of(item);
        }
    }

    /// Takes as many copies of an item as fit, which are fewer than all.
    fn take_part_of(&mut self, item: u32) {
        let size = i64::from(self.instance.items().size(item));
        let terms = self.selection.coverage.limits.terms(item);
        let maxima = terms.filter(|term| term.amount > 0);
        let mut copies = size;
        for term in maxima.clone() {
            let room = self.budgets[term.row] - self.selection.spent[term.row];
            copies = copies.min(room.max(0) / (term.amount / size));
        }
        for term in maxima {
            self.budgets[term.row] -= copies * (term.amount / size);
        }
        self.record_taken(item, copies as u32);
    }

    fn record_taken(&mut self, item: u32, copies: u32) {
        let vertex = self.instance.items().vertex(item);
        self.taken.push((item, copies));
        self.copy_count += copies as usize;
        self.cost += self.instance.hypergraph.incidence.cost(vertex) * u64::from(copies);
    }

    /// Whether a required hyperedge that does not count yet asks for an item's copies, and has them from no other vertex.
    fn helps_a_required_edge(&self, item: u32) -> bool {
        if self.selection.unmet == 0 {
            return false;
        }
        let items = self.instance.items();
        let has_as_many = |&other: &u32| {
            let holding = items.holding(items.vertex(other), items.last_copy(item));
            holding.is_some_and(|holding| self.selection.has(holding))
        };
        let is_due = |demand: &ItemDemand| {
            let choices = self.selection.coverage.needs.row(demand.need);
            self.selection.short[demand.edge as usize] > 0 && !choices.iter().any(has_as_many)
        };
        let end = items.of(items.vertex(item)).end;
        let first = self.demands.partition_point(|demand| demand.item < item);
        let later = self.demands[first..].iter();
        later.take_while(|demand| demand.item < end).any(is_due)
    }
}

fn demands(coverage: &Coverage) -> Vec<ItemDemand> {
    let mut demands = Vec::new();
    for edge in coverage.edge_numbers() {
        if !coverage.required[edge as usize] {
            continue;
        }
        for &need in coverage.edges.row(edge) {
            let items = coverage.needs.row(need).iter();
            demands.extend(items.map(|&item| ItemDemand { item, need, edge }));
        }
    }
    demands.sort_unstable();
    demands
}
