//! A bound for small budgets, where the envelope is weak: a vertex has only so many partners.
//!
//! Split each hyperedge's weight into shares on its ordered pairs. An answer's weight is then at most
//! the sum, over its vertices v, of the shares on pairs (v, u) with u in the answer too. Those u cost
//! at most the budget less v's own cost, so v is *worth* at most a fractional knapsack over its
//! partners, and the answer at most a fractional knapsack over those worths. Any split is valid. The
//! even one proves a clique optimal, and subgradient steps move weight to pairs that go unused.

mod knapsack;
mod split;

use split::Split;

use super::{BuiltRelaxation, Finding, Node, Relaxation, pairs};
use crate::model::Incidence;
use crate::presolve::{Mark, Reduction};
use crate::proof::Transcript;
use crate::run::Meter;
use knapsack::{Item, pack};

const FIRST_STEP_SIZE: f32 = 0.6;
const LAST_STEP_SIZE: f32 = 0.03;

#[derive(Clone)]
struct Partners {
    split: Split,
    step_size: f32,
    /// The room that the steps aim at, and the least weight that they have allowed there.
    room: u64,
    least_weight: u64,
}

/// What a split gives at one budget.
struct Valuation {
    /// No set within the budget covers more.
    weight: u64,
    /// For each pair, how much the bound would fall if its shares did.
    usage: Vec<f32>,
    /// Whether the budget cut off any partners worth speaking of. If not, the envelope is at least as good.
    is_binding: bool,
    /// The vertex that is worth most.
    worthiest: u32,
}

/// Starts from the even split. A small graph has a faster form of this bound.
pub(super) fn build(graph: &Incidence, _: u64, meter: &mut Meter) -> BuiltRelaxation {
    let split = Split::even(graph, meter)?;
    if pairs::suits(graph, meter) {
        return None;
    }
    Some(Box::new(Partners {
        split,
        step_size: FIRST_STEP_SIZE,
        room: 0,
        least_weight: u64::MAX,
    }))
}

impl Relaxation for Partners {
    fn examine(&mut self, node: &Node, transcript: &mut Transcript, meter: &mut Meter) -> Finding {
        if node.marks.iter().any(|&mark| mark != Mark::Open) {
            return Finding::Shrink;
        }
        let totals = self.split.totals(node.graph, meter);
        let Valuation {
            weight,
            usage,
            is_binding,
            worthiest,
        } = self.value(node.graph, &totals, node.room, meter);
        if weight < node.target {
            transcript.write(|| self.split.evidence(node.graph));
            return Finding::Refuted {
                margin: node.target - 1 - weight,
            };
        }
        let least = if self.room == node.room {
            self.least_weight
        } else {
            u64::MAX
        };
        self.step_size *= if weight >= least { 0.925 } else { 0.995 };
        self.room = node.room;
        self.least_weight = least.min(weight);
        self.split.descend(&usage, self.step_size);
        // The steps gain most at first, so a split that is still far off by now will never catch up.
        let leeway = if node.is_trial {
            6.0
        } else {
            meter.parameters().partners_horizon
        };
        let tolerated_ratio = 1.0 + leeway * f64::from(self.step_size).powi(2);
        let is_within_reach = self.least_weight as f64 <= tolerated_ratio * node.target as f64;
        if is_binding && self.step_size > LAST_STEP_SIZE && is_within_reach {
            Finding::Improving
        } else {
            Finding::Split {
                vertex: worthiest,
                take_first: true,
            }
        }
    }

    fn reduced(
        &self,
        _: &Incidence,
        _: &[Mark],
        reduction: &Reduction,
        meter: &mut Meter,
    ) -> BuiltRelaxation {
        pairs::build(&reduction.graph, 0, meter).or_else(|| build(&reduction.graph, 0, meter))
    }

    fn cloned(&self) -> Box<dyn Relaxation> {
        Box::new(self.clone())
    }
}

impl Partners {
    /// What each vertex within the budget is worth. Notes in `usage` the fraction of each pair that is packed.
    fn worths(
        &self,
        graph: &Incidence,
        totals: &[u64],
        budget: u64,
        usage: &mut [f32],
    ) -> Vec<Item> {
        let partners = &self.split.partners;
        let mut items = Vec::new();
        let mut worths = Vec::new();
        for vertex in graph
            .vertices()
            .filter(|&vertex| graph.cost(vertex) <= budget)
        {
            let mut worth = 0;
            items.clear();
            for (pair, &partner) in partners.span(vertex).zip(partners.row(vertex)) {
                if partner == vertex {
                    worth += totals[pair];
                } else {
                    items.push(Item {
                        value: totals[pair],
                        cost: graph.cost(partner),
                        number: pair as u32,
                    });
                }
            }
            worth += pack(&mut items, budget - graph.cost(vertex), |pair, fraction| {
                usage[pair as usize] = fraction
            });
            worths.push(Item {
                value: worth,
                cost: graph.cost(vertex),
                number: vertex,
            });
        }
        worths
    }

    /// The bound that the split gives at a budget, from the `totals` of its pairs.
    fn value(
        &self,
        graph: &Incidence,
        totals: &[u64],
        budget: u64,
        meter: &mut Meter,
    ) -> Valuation {
        let partners = &self.split.partners;
        let mut usage = vec![0.0; totals.len()];
        let mut worths = self.worths(graph, totals, budget, &mut usage);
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
            for used in &mut usage[partners.span(worth.number)] {
                *used *= presence;
            }
        }
        meter.spend(6 * totals.len() + 20 * graph.vertex_count());
        let worthiest = worths
            .iter()
            .max_by_key(|worth| worth.value)
            .map_or(0, |worth| worth.number);
        Valuation {
            weight: value / self.split.scale,
            usage,
            is_binding: uncut > 1.01 * value as f64,
            worthiest,
        }
    }
}
