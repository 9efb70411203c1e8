//! Depth-first branch and bound on one claim. It can be paused after any node.

use super::node::{Residual, RuledNode};
use super::point::DualPoint;
use super::priced::Priced;
use super::relaxation::RuledRelaxation;
use crate::model::Coverage;
use crate::presolve::Mark;
use crate::proof::{Step, Transcript};
use crate::run::{Cutoff, Meter};

/// How a visit to a node ended.
pub(super) enum Visit {
    Continued,
    /// These items meet the claim. The node is still open, and waits for a harder claim.
    Found(Vec<u32>),
    Refuted,
    /// The open nodes no longer fit in memory.
    Abandoned,
}

/// An open node, with the point that its relaxation starts from.
#[derive(Clone)]
struct WaitingNode {
    node: RuledNode,
    point: DualPoint,
}

pub(super) struct RuledTree {
    waiting: Vec<WaitingNode>,
    pub(super) transcript: Transcript,
}

impl RuledTree {
    pub(super) fn new(node: RuledNode, point: DualPoint, transcript: Transcript) -> Self {
        Self {
            waiting: vec![WaitingNode { node, point }],
            transcript,
        }
    }

    /// Closes or splits one node. The claim may be harder than at the last visit, but never easier.
    pub(super) fn visit(&mut self, coverage: &Coverage, claim: Cutoff, meter: &mut Meter) -> Visit {
        let Some(WaitingNode {
            mut node,
            mut point,
        }) = self.waiting.pop()
        else {
            return Visit::Refuted;
        };
        let budgets = coverage.budgets_within(claim.budget);
        while let Some(residual) = node.propagate(coverage, &budgets, meter) {
            if meets_claim(coverage, &node, &residual, claim.target) {
                let items = coverage
                    .items()
                    .filter(|&item| node.marks[item as usize] == Mark::Taken)
                    .collect();
                self.waiting.push(WaitingNode { node, point });
                return Visit::Found(items);
            }
            if residual.reachable_weight(coverage) < claim.target {
                self.transcript.write(Step::no_multipliers);
                break;
            }
            let priced = bound(coverage, &node, &residual, &mut point, claim.target, meter);
            if priced.slack(claim.target) < 0 {
                self.transcript.write(|| priced.step());
                break;
            }
            // The step that fixes variables costs a certificate as much as a node, so a few are not worth it.
            let fixed: Vec<(u32, bool)> = priced.fixed(claim.target).collect();
            if fixed.len() * 10 > priced.margins.len() {
                self.transcript.write(|| priced.step());
                for (variable, take) in fixed {
                    node.decide(coverage, variable, take);
                }
                continue;
            }
            let variable = branching_variable(coverage, &priced, &point);
            return self.branch(coverage, WaitingNode { node, point }, variable, meter);
        }
        self.transcript.write(|| Step::Contradiction);
        if self.waiting.is_empty() {
            Visit::Refuted
        } else {
            Visit::Continued
        }
    }

    /// Splits a node on a variable. The side that the relaxation leans to is visited first.
    fn branch(
        &mut self,
        coverage: &Coverage,
        parent: WaitingNode,
        variable: u32,
        meter: &mut Meter,
    ) -> Visit {
        let values = &parent.point.values;
        let take_first = values[variable as usize] > 0.5;
        self.transcript.write(|| Step::Branch {
            vertex: variable,
            take_first,
        });
        meter.spend(values.len() / 4);
        let is_full = self.waiting.len() * values.len() > meter.parameters().rules_tree_memory;

        let mut second = parent.clone();
        second.node.decide(coverage, variable, !take_first);
        self.waiting.push(second);
        let mut first = parent;
        first.node.decide(coverage, variable, take_first);
        self.waiting.push(first);
        if is_full {
            Visit::Abandoned
        } else {
            Visit::Continued
        }
    }
}

/// Whether the taken items reach the target, meet the minima, and complete every hyperedge that must count.
fn meets_claim(coverage: &Coverage, node: &RuledNode, residual: &Residual, target: u64) -> bool {
    let is_due = |&(edge, _): &(u32, u32)| !node.is_open(coverage.costs.len() as u32 + edge);
    let meets_minima = residual.rooms.iter().all(|&room| room >= 0);
    residual.covered >= target && meets_minima && !residual.edges.iter().any(is_due)
}

/// Improves the bound until it refutes the node, or falls too slowly to do so.
fn bound(
    coverage: &Coverage,
    node: &RuledNode,
    residual: &Residual,
    point: &mut DualPoint,
    target: u64,
    meter: &mut Meter,
) -> Priced {
    let relaxation = RuledRelaxation::new(coverage, node, residual, point, meter);
    if residual.edges.is_empty() {
        point.values[point.prices_at..point.transfers_at].fill(0.0);
    }
    let mut best = Priced::new(coverage, node, residual, &relaxation.items, point, meter);
    let steps = meter.parameters().rules_node_steps;
    let runs = meter.parameters().rules_node_runs;
    for run in 0..runs {
        if best.slack(target) < 0 {
            break;
        }
        relaxation.improve(point, steps, meter);
        let priced = Priced::new(coverage, node, residual, &relaxation.items, point, meter);
        let fall = best.value - priced.value;
        if fall > 0 {
            best = priced;
        }
        if run > 0
            && fall.saturating_mul(meter.parameters().rules_node_horizon.into())
                < best.slack(target)
        {
            break;
        }
    }
    best
}

/// The open variable whose two sides are expected to lower the bound most.
fn branching_variable(coverage: &Coverage, priced: &Priced, point: &DualPoint) -> u32 {
    let score = |variable: u32| {
        let value = f64::from(point.values[variable as usize]).clamp(0.01, 0.99);
        // Only items have loads. The other variables are hyperedges.
        let weight = match priced.loads.get(variable as usize) {
            Some(&load) => load as f64 / priced.scale as f64 + 1e-9,
            None => coverage.weights[variable as usize - coverage.costs.len()] as f64,
        };
        weight * value * (1.0 - value)
    };
    let scores = priced
        .margins
        .iter()
        .map(|&(variable, _)| (score(variable), variable));
    scores
        .max_by(|left, right| left.0.total_cmp(&right.0))
        .map_or(0, |(_, variable)| variable)
}
