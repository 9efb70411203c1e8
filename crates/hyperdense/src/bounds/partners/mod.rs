//! A bound for small budgets, where the envelope is weak: a vertex has only so many partners.
//!
//! Split each hyperedge's weight into shares on its ordered pairs. An answer's weight is then at most
//! the sum, over its vertices v, of the shares on pairs (v, u) with u in the answer too. Those u cost
//! at most the budget less v's own cost, so v is *worth* at most a fractional knapsack over its
//! partners, and the answer at most a fractional knapsack over those worths. Any split is valid. The
//! even one proves a clique optimal, and subgradient steps move weight to pairs that go unused.

mod knapsack;
mod split;

use knapsack::{Item, pack};
use split::Split;

use crate::bounds::Bound;
use crate::goal::Goal;
use crate::meter::Meter;
use crate::model::Incidence;

const FIRST_STEP_SIZE: f32 = 0.6;
const LAST_STEP_SIZE: f32 = 0.03;

pub(crate) struct Partners<'a> {
    split: Split<'a>,
    step_size: f32,
    /// The least weight allowed so far, at the budget that the steps aim at.
    best_weight: u64,
}

/// What a split gives at one budget.
struct Valuation {
    /// No set within the budget covers more.
    weight: u64,
    /// For each pair, how much the bound would fall if its shares did.
    usage: Vec<f32>,
    /// Whether the budget cut off any partners worth speaking of. If not, the envelope is at least as good.
    is_binding: bool,
}

impl<'a> Partners<'a> {
    /// Starts from the even split. Returns `None` if there would be too many shares.
    pub(crate) fn new(graph: &'a Incidence, meter: &mut Meter) -> Option<Self> {
        Some(Self { split: Split::even(graph, meter)?, step_size: FIRST_STEP_SIZE, best_weight: u64::MAX })
    }

    /// Tightens the bound with the present split, then improves the split.
    /// Returns false once more steps are not worth their work.
    pub(crate) fn step(&mut self, goal: Goal, best: u64, bound: &mut Bound, certify: bool, meter: &mut Meter) -> bool {
        let totals = self.split.totals(meter);
        // For a target, the budget to rule out is the bound itself.
        let (budget, to_beat) = match goal {
            Goal::Densest { budget } => (budget, bound.value),
            Goal::MinUnion { target } => (bound.value, target),
        };
        let Valuation { weight, usage, is_binding } = self.value(&totals, budget, meter);
        if weight >= self.best_weight {
            self.step_size *= 0.93;
        }
        self.step_size *= 0.995;
        self.best_weight = self.best_weight.min(weight);

        if weight < to_beat {
            let proved = match goal {
                Goal::Densest { .. } => weight,
                Goal::MinUnion { target } => {
                    self.best_weight = u64::MAX;
                    self.least_budget(&totals, target, budget, best, meter)
                }
            };
            bound.tighten(proved, certify.then(|| [self.split.evidence()].into()));
        }
        self.split.descend(&usage, self.step_size);
        // The steps gain most at first, so a split that is still far off by now will never catch up.
        let hope = 1.0 + 6.0 * f64::from(self.step_size).powi(2);
        is_binding && self.step_size > LAST_STEP_SIZE && self.best_weight.min(weight) as f64 <= hope * to_beat as f64
    }

    /// By bisection, a budget above `ruled_out` and at most `possible` such that one less cannot reach the target.
    fn least_budget(
        &self,
        totals: &[u64],
        target: u64,
        mut ruled_out: u64,
        mut possible: u64,
        meter: &mut Meter,
    ) -> u64 {
        while ruled_out + 1 < possible && !meter.stopped() {
            let middle = ruled_out.midpoint(possible);
            *(if self.value(totals, middle, meter).weight >= target { &mut possible } else { &mut ruled_out }) = middle;
        }
        ruled_out + 1
    }

    fn value(&self, totals: &[u64], budget: u64, meter: &mut Meter) -> Valuation {
        let (graph, partners) = (self.split.graph, &self.split.partners);
        let (mut items, mut worths) = (Vec::new(), Vec::new());
        let mut usage = vec![0.0; totals.len()];
        for vertex in graph.vertices().filter(|&vertex| graph.cost(vertex) <= budget) {
            let mut worth = 0;
            items.clear();
            for (pair, &partner) in partners.span(vertex).zip(partners.row(vertex)) {
                if partner == vertex {
                    worth += totals[pair];
                } else {
                    items.push(Item { value: totals[pair], cost: graph.cost(partner), number: pair as u32 });
                }
            }
            worth += pack(&mut items, budget - graph.cost(vertex), |pair, fraction| usage[pair as usize] = fraction);
            worths.push(Item { value: worth, cost: graph.cost(vertex), number: vertex });
        }
        let mut uncut = 0.0;
        let value = pack(&mut worths, budget, |vertex, fraction| {
            uncut += f64::from(fraction) * totals[partners.span(vertex)].iter().sum::<u64>() as f64;
        });
        // The true subgradient counts only the vertices that are packed, and so moves few shares at a
        // time. Counting those that nearly are, too, levels them all at once.
        let mean = value as f32 / budget.max(1) as f32;
        for worth in &worths {
            let height = worth.value as f32 / worth.cost as f32 / mean.max(1.0) - 1.0;
            let presence = (0.5 + height / self.step_size).clamp(0.0, 1.0);
            usage[partners.span(worth.number)].iter_mut().for_each(|used| *used *= presence);
        }
        meter.spend(6 * totals.len() + 20 * graph.vertex_count());
        Valuation { weight: value / self.split.scale, usage, is_binding: uncut > 1.01 * value as f64 }
    }
}
