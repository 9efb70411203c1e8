//! The semidefinite bound, for a graph whose vertices cost the same.
//!
//! Write s₀ = 1, and sᵥ = ±1 for whether vertex v is chosen. Then 8 · weight = c + sᵀCs, and choosing exactly k of n
//! vertices is aᵀs = 0 with a = (n − 2k, 1, …, 1). Weights are not negative, so exactly k is as good as at most k. For any
//! matrix L, vector u, and multipliers μ ≥ 0 of the *triangle inequalities* (sᵢ ± sⱼ ± sₖ)² ≥ 1, written (bᵀs)² ≥ 1,
//!
//! ```text
//! sᵀCs ≤ sᵀMs − Σμ ≤ Σᵢ Mᵢᵢ + Σᵢ≠ⱼ |Mᵢⱼ| − Σμ,   where M = C + LLᵀ + uaᵀ + auᵀ + Σ μbbᵀ.
//! ```
//!
//! [`admm`] finds them in floating point, so that M is diagonal, and [`exact`] rounds them and adds up in integers.

mod admm;
mod exact;
mod triangles;

use admm::Admm;

use super::{BuiltRelaxation, Finding, Node, Relaxation};
use crate::model::Incidence;
use crate::presolve::{Mark, Reduction};
use crate::proof::Transcript;
use crate::run::Meter;

#[derive(Clone)]
struct Semidefinite {
    admm: Admm,
    /// How many vertices the steps so far were to choose, and the bound after each batch of them.
    count: u64,
    history: Vec<f64>,
}

fn suits(graph: &Incidence, meter: &Meter) -> bool {
    graph.rank() == 2
        && graph.vertex_count() <= meter.parameters().semidefinite_most_vertices
        && graph.costs().iter().all(|&cost| cost == graph.cost(0))
}

pub(super) fn build(graph: &Incidence, room: u64, meter: &mut Meter) -> BuiltRelaxation {
    if !suits(graph, meter) {
        return None;
    }
    let admm = Admm::new(graph, room / graph.cost(0), meter);
    Some(Box::new(Semidefinite::new(admm)))
}

impl Semidefinite {
    fn new(admm: Admm) -> Self {
        Self {
            admm,
            count: 0,
            history: Vec::new(),
        }
    }

    /// Whether the bound falls fast enough to get below the node's target. It does not fall with every batch, so progress
    /// is judged over a few.
    fn is_converging(&self, node: &Node, meter: &Meter) -> bool {
        let window = if node.is_trial { 4 } else { 2 };
        let horizon = meter.parameters().semidefinite_horizon;
        let least = |values: &[f64]| values.iter().copied().fold(f64::INFINITY, f64::min);
        let before = least(&self.history[..self.history.len().saturating_sub(window)]);
        let now = least(&self.history);
        let target = node.target as f64;
        (before - now) * horizon > (now - target).max(1e-6 * target)
    }
}

impl Relaxation for Semidefinite {
    fn examine(&mut self, node: &Node, transcript: &mut Transcript, meter: &mut Meter) -> Finding {
        if node.marks.iter().any(|&mark| mark != Mark::Open) {
            return Finding::Shrink;
        }
        let count = node.room / node.graph.cost(0);
        let target = node.target as f64;
        if self.count != count {
            self.count = count;
            self.history.clear();
        }
        if self.history.last().is_none_or(|&last| last >= target) {
            self.history.push(self.admm.improve(count, meter));
        }
        let last = self.history.len() - 1;
        if self.history[last] < target {
            match exact::bound(node.graph, &self.admm, count, meter) {
                Some((weight, step)) if weight < node.target => {
                    transcript.write(|| step);
                    return Finding::Refuted {
                        margin: node.target - 1 - weight,
                    };
                }
                _ => self.history[last] = target,
            }
        }
        if self.is_converging(node, meter) && !meter.stopped() {
            return Finding::Improving;
        }
        let (vertex, take_first) = self.admm.branching();
        Finding::Split { vertex, take_first }
    }

    fn reduced(
        &self,
        _: &Incidence,
        marks: &[Mark],
        reduction: &Reduction,
        meter: &mut Meter,
    ) -> BuiltRelaxation {
        if !suits(&reduction.graph, meter) {
            return None;
        }
        let admm = self.admm.reduced(marks, reduction, meter);
        Some(Box::new(Self::new(admm)))
    }

    fn cloned(&self) -> Box<dyn Relaxation> {
        Box::new(self.clone())
    }
}
