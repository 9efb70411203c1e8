//! What the hyperedges so far say of those to come, as other weights for the same input.

use std::ops::Range;
use std::sync::OnceLock;

use super::{Forecast, Strengths};
use crate::error::Error;
use crate::model::{Incidence, LARGEST_TOTAL};
use crate::run::{Controls, Goal, Meter};
use crate::solve::{Listed, ReweightedSearch, Weights};

/// Weights are multiplied by this, so that a tenth splits evenly among up to eight vertices.
const FINEST_SCALE: f64 = 8400.0;

/// An input with its times and the values of its lines.
pub(super) struct Demand<'a> {
    pub(super) input: Listed<'a>,
    pub(super) forecast: Forecast<'a>,
    /// The share of the whole weight that a typical part has, which a pool of 1 matches.
    pub(super) typical_share: f64,
    is_reachable: Vec<bool>,
    popularity: OnceLock<Vec<u32>>,
}

/// One list to choose.
#[derive(Clone, Default)]
pub(super) struct Case<'a> {
    pub(super) budget: u64,
    /// The hyperedges of the part that it is for, in rising order, unless it is for the whole.
    pub(super) part: Option<&'a [u32]>,
    /// In validation, the hyperedges that it must not see.
    pub(super) held: Range<u32>,
}

impl<'a> Demand<'a> {
    pub(super) fn new(input: Listed<'a>, forecast: Forecast<'a>) -> Result<Self, Error> {
        forecast.check(&input.instance().units().incidence)?;
        Ok(Self {
            input,
            forecast,
            typical_share: 1.0,
            is_reachable: input.reachable_edges(),
            popularity: OnceLock::new(),
        })
    }

    pub(super) fn graph(&self) -> &'a Incidence {
        &self.input.instance().units().incidence
    }

    /// The popularity ranking of the whole.
    pub(super) fn popularity(&self) -> &[u32] {
        self.popularity
            .get_or_init(|| self.input.instance().ranking(None))
    }

    /// The best vertices that are found for a case, if any answer is. `known` is an answer to start from.
    pub(super) fn choose(
        &self,
        case: &Case,
        strengths: Strengths,
        known: Option<&[u32]>,
        controls: &Controls,
        meter: &mut Meter,
    ) -> Option<Vec<u32>> {
        let instance = self.input.instance();
        let mut expected = self.expected(case, strengths);
        let sales = self.sales(&expected);
        let ranking = instance.ranking(Some(&sales));
        let goal = Goal::Densest {
            budget: case.budget,
        };
        let mut starts = Vec::new();
        if let Some(top) = crate::solve::baseline(instance, &ranking, goal) {
            starts.push(top.vertices);
        }
        if let Some(known) = known {
            starts.push(known.to_vec());
        }
        meter.spend(4 * self.graph().size());

        let is_trial = !case.held.is_empty();
        let search = ReweightedSearch {
            budget: case.budget,
            ranking: &ranking,
            starts: &starts,
            may_narrow: is_trial || case.part.is_some(),
            effort: if is_trial {
                meter.parameters().trial_effort
            } else {
                u64::MAX
            },
        };
        // Under rules, a hyperedge may not need a vertex that it holds.
        if strengths.alpha > 0.0 && matches!(self.input, Listed::Plain(_)) {
            self.discount_the_unrepeated(&mut expected);
        }
        let weights = in_whole_numbers(&expected, &sales, strengths.alpha);
        self.input.densest(&weights, &search, controls, meter)
    }

    /// For each hyperedge, its weight as it has faded with age, and as far as the case draws on it.
    fn expected(&self, case: &Case, strengths: Strengths) -> Vec<f64> {
        let graph = self.graph();
        let mut expected = vec![1.0; graph.edge_count()];
        // A part that has nothing of its own follows the whole.
        if let Some(own) = case
            .part
            .filter(|own| own.iter().any(|edge| !case.held.contains(edge)))
        {
            expected.fill(strengths.pool * self.typical_share);
            for &edge in own {
                expected[edge as usize] += 1.0;
            }
        }
        let time = |edge: u32| {
            self.forecast
                .times
                .map_or(edge.into(), |times| times[edge as usize])
        };
        let newest = graph.edges().rfind(|edge| !case.held.contains(edge));
        let now = newest.map_or(0.0, time);
        for (edge, weight) in (0..).zip(&mut expected) {
            // A hyperedge that can never be covered says nothing in favour of its vertices.
            if case.held.contains(&edge) || !self.is_reachable[edge as usize] {
                *weight = 0.0;
                continue;
            }
            *weight *= graph.weight(edge) as f64;
            if let Some(half_life) = strengths.half_life {
                *weight *= ((time(edge) - now) / half_life).exp2();
            }
        }
        expected
    }

    /// Keeps of each hyperedge only what the others bear out: for each vertex, the share of its occurrences that lie in
    /// other hyperedges. Otherwise a list is spent on completing large hyperedges that will never come again.
    fn discount_the_unrepeated(&self, by_edge: &mut [f64]) {
        let graph = self.graph();
        // A faded or borrowed hyperedge is less than a whole occurrence.
        let presence = |edge: u32, weight: f64| weight / graph.weight(edge) as f64;
        let mut occurrences = vec![0.0; graph.vertex_count()];
        for (edge, &weight) in (0..).zip(&*by_edge).filter(|&(_, &weight)| weight > 0.0) {
            let own = presence(edge, weight);
            for &vertex in graph.members(edge) {
                occurrences[vertex as usize] += own;
            }
        }
        for (edge, weight) in (0..).zip(by_edge).filter(|(_, weight)| **weight > 0.0) {
            let own = presence(edge, *weight);
            for &vertex in graph.members(edge) {
                *weight *= 1.0 - own / occurrences[vertex as usize];
            }
        }
    }

    /// For each vertex, its shares of these weights: by the values of the lines, or else even ones.
    fn sales(&self, by_edge: &[f64]) -> Vec<f64> {
        let graph = self.graph();
        let mut sales = vec![0.0; graph.vertex_count()];
        for (edge, &weight) in (0..).zip(by_edge).filter(|&(_, &weight)| weight > 0.0) {
            let members = graph.members(edge);
            let values = self
                .forecast
                .line_values
                .map_or(&[][..], |values| &values[graph.by_edge().span(edge)]);
            // A line below 0, such as a discount, earns nothing.
            let total: f64 = values.iter().map(|value| value.max(0.0)).sum();
            if total > 0.0 {
                let rate = weight / total;
                for (&vertex, value) in members.iter().zip(values) {
                    sales[vertex as usize] += rate * value.max(0.0);
                }
            } else {
                for &vertex in members {
                    sales[vertex as usize] += weight / members.len() as f64;
                }
            }
        }
        sales
    }
}

/// Each hyperedge keeps 1 − α of its weight, and each vertex earns α of its sales.
fn in_whole_numbers(by_edge: &[f64], sales: &[f64], alpha: f64) -> Weights {
    let total: f64 = by_edge.iter().chain(sales).sum();
    let scale = FINEST_SCALE.min(LARGEST_TOTAL as f64 / 2.0 / total.max(1.0));
    let scaled = |amounts: &[f64], share: f64| {
        let whole = |amount: &f64| (amount * share * scale + 0.5) as u64;
        amounts.iter().map(whole).collect()
    };
    Weights {
        by_edge: scaled(by_edge, 1.0 - alpha),
        by_vertex: scaled(sales, alpha),
    }
}
