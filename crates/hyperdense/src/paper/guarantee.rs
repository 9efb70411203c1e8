//! What each algorithm promises: in words, and as a factor that an answer can be held against.

use super::classes::{classes, of_size};
use super::plan::AlgorithmPlan;
use crate::model::Incidence;
use crate::run::Goal;
use crate::terms::Algorithm::*;

/// The exponent of Theorem 5.4 without its ε: 4(4 − √3)/13, rounded up.
const THEOREM_5_4: f64 = 0.697831;
/// The exponent of Theorem 4.4.
const THEOREM_4_4: f64 = 0.8;

/// A number that the promised factor is no less than, so that an answer within it has kept the promise.
///
/// It reads each O and Õ as 1, and leaves out what classes of size and weight lose.
pub(super) fn factor(
    plan: &AlgorithmPlan,
    graph: &Incidence,
    goal: Goal,
    bound: u64,
    epsilon: f64,
) -> f64 {
    let vertices = graph.vertex_count().max(2) as f64;
    // A reduction asks the other question. The optimum is then at the bound or beyond it.
    let (budget, target) = match goal {
        Goal::Densest { budget } => (budget, bound),
        Goal::MinUnion { target } => (bound, target),
    };
    let budget = (budget as f64).clamp(1.0, vertices);
    match (plan.algorithm, &plan.inner) {
        (ViaDensest, Some(inner)) => {
            factor(inner, graph, goal, bound, epsilon) * (target as f64).ln().max(1.0)
        }
        (_, Some(inner)) => factor(inner, graph, goal, bound, epsilon).powf(graph.rank() as f64),
        (SqrtM, _) => 2.0 * (graph.edge_count() as f64).sqrt(),
        // Lemma 4.3's factor is Δk/d, and Δ ≥ d. In Lemma 5.2 that makes β ≥ α.
        (Neighborhood, _) => budget,
        (NeighborhoodDks, _) => vertices.powf(epsilon) * budget,
        (LogDensity, _) => vertices.powf(epsilon) * budget.powf(1.0 - budget.log(vertices)),
        (ThreeUniformSimple, _) => vertices.powf(THEOREM_4_4),
        (ThreeUniform, _) if plan.is_densest => {
            vertices.powf(THEOREM_4_4.min(THEOREM_5_4 + epsilon))
        }
        (ThreeUniform, _) => vertices.powf(0.4),
        // Lemma 4.2 does not speak of the optimum, so only the optimum is sure to keep it.
        _ => 1.0,
    }
}

/// The promise in words. As it was published, Theorem 5.4 does not fall back on Theorem 4.4.
pub(super) fn statement(
    plan: &AlgorithmPlan,
    graph: &Incidence,
    epsilon: f64,
    as_published: bool,
) -> String {
    let within = |factor: &str, source: &str| {
        format!("within a factor of {factor} of the optimum ({source})")
    };
    // Theorem 5.1 samples edges.
    let likely =
        |factor: &str, source: &str| format!("with high probability {}", within(factor, source));
    let promise = match (plan.algorithm, &plan.inner) {
        (algorithm, Some(inner)) => {
            let outer = match algorithm {
                ViaDensest => within("O(f log p)", "Theorem 2.6"),
                _ => within(&format!("O(f^{})", graph.rank()), "Theorem 2.7"),
            };
            return format!(
                "{outer}, where f is the factor of {}: {}",
                inner.algorithm,
                statement(inner, graph, epsilon, as_published)
            );
        }
        (Auto | Interval, _) => return "1".into(),
        (SqrtM, _) => return within("2√m", "Theorem 3.1"),
        (Greedy, _) => "average degree Ω(Δk²/n²), if k/3 vertices have degree Δ or more (Lemma 4.2)".into(),
        (Neighborhood, _) => {
            "average degree Ω(d²/(Δk)), where d is the optimum's and Δ the largest degree (Lemma 4.3)".into()
        }
        (NeighborhoodDks, _) => {
            likely(&format!("O(n^({epsilon} + α(2 − α/min(β, 1))))"), "Lemma 5.2, where k = n^α and Δk/d = n^β")
        }
        (LogDensity, _) => likely(&format!("O(n^{epsilon}·k^(1 − log_n k))"), "Theorem 5.1"),
        (ThreeUniform, _) if !plan.is_densest => within("Õ(n^(2/5))", "Theorem 6.1"),
        (ThreeUniform, _) if as_published || THEOREM_5_4 + epsilon < THEOREM_4_4 => {
            likely(&format!("O(n^({THEOREM_5_4} + {epsilon}))"), "Theorem 5.4")
        }
        // Even without caterpillars, Lemma 4.1's subroutine is within min(k, n/k) ≤ √n.
        _ => within("O(n^(4/5))", "Theorem 4.4"),
    };
    match classes(of_size::<2>(graph)).len() + classes(of_size::<3>(graph)).len() {
        0 | 1 => promise,
        count => format!("{promise}, in the best of {count} classes of size and weight"),
    }
}
