//! Which algorithms run, whether they suit the input, and what they promise.

use super::classes::{classes, of_size};
use crate::goal::Goal;
use crate::interval::is_runs;
use crate::model::Incidence;
use crate::{Algorithm, Error};

/// Caterpillars of up to 4 steps.
const DEFAULT_EPSILON: f64 = 0.25;
/// Theorem 6.1 needs ε < 3/20. This is the largest round number that takes only 7 steps.
const DEFAULT_UNION_EPSILON: f64 = 0.145;

/// An algorithm that suits the input, with the one that it calls if it is a reduction.
pub(super) struct Plan {
    pub(super) algorithm: Algorithm,
    pub(super) inner: Option<Box<Plan>>,
    is_densest: bool,
}

impl Plan {
    pub(super) fn new(
        algorithm: Algorithm,
        inner: Option<Algorithm>,
        goal: Goal,
        graph: &Incidence,
    ) -> Result<Self, Error> {
        Self::checked(algorithm, inner, matches!(goal, Goal::Densest { .. }), graph).map_err(Error::Unsuited)
    }

    fn checked(
        algorithm: Algorithm,
        inner: Option<Algorithm>,
        is_densest: bool,
        graph: &Incidence,
    ) -> Result<Self, String> {
        use Algorithm::*;
        let (rank, is_unweighted) = (graph.rank(), graph.weights().iter().all(|&weight| weight == 1));
        // The paper's best for this question on this input.
        let best = |is_densest: bool| match is_densest {
            true if rank <= 2 => LogDensity,
            _ if rank <= 3 => ThreeUniform,
            true if is_unweighted => ViaMinUnion,
            false if is_unweighted => SqrtM,
            _ => Auto,
        };
        let has_unit_costs = graph.costs().iter().all(|&cost| cost == 1);
        let fitting = if has_unit_costs { best(is_densest) } else { Auto };
        let refuse = |reason: &str| Err(format!("{algorithm} {reason}; use {fitting}"));
        match algorithm {
            Flow | Lp => return refuse("answers only min-expansion"),
            SqrtM | ViaDensest if is_densest => return refuse("answers min-union, not densest"),
            Greedy | Neighborhood | NeighborhoodDks | ThreeUniformSimple | LogDensity | ViaMinUnion if !is_densest => {
                return refuse("answers densest, not min-union");
            }
            _ if !has_unit_costs => return refuse("needs every vertex to cost 1"),
            SqrtM if !is_unweighted => return refuse("takes repeated hyperedges, but no weights other than 1"),
            LogDensity if rank > 2 => return refuse(&format!("needs a graph, but a hyperedge has {rank} vertices")),
            Greedy | Neighborhood | NeighborhoodDks | ThreeUniformSimple | ThreeUniform if rank > 3 => {
                return refuse(&format!("needs hyperedges of at most 3 vertices, but one has {rank}"));
            }
            Interval if !is_runs(graph) => return refuse("needs hyperedges that are runs of consecutive vertices"),
            _ => {}
        }
        let inner = match algorithm {
            ViaMinUnion => Some(inner.unwrap_or(if is_unweighted { SqrtM } else { best(false) })),
            ViaDensest => Some(inner.unwrap_or(if rank <= 3 { best(true) } else { Auto })),
            _ => None,
        };
        let inner = inner.map(|inner| Self::checked(inner, None, !is_densest, graph).map(Box::new)).transpose();
        Ok(Self { algorithm, inner: inner.map_err(|reason| format!("the inner algorithm {reason}"))?, is_densest })
    }

    fn innermost(&self) -> &Self {
        self.inner.as_deref().map_or(self, Self::innermost)
    }

    pub(super) fn epsilon(&self, given: Option<f64>) -> Result<f64, Error> {
        match given {
            Some(epsilon) if epsilon > 0.0 && epsilon <= 1.0 => Ok(epsilon),
            Some(epsilon) => Err(Error::Invalid(format!("epsilon must be above 0 and at most 1, not {epsilon}"))),
            None if self.innermost().is_densest => Ok(DEFAULT_EPSILON),
            None => Ok(DEFAULT_UNION_EPSILON),
        }
    }

    pub(super) fn calls_log_density(&self, graph: &Incidence) -> bool {
        match self.innermost().algorithm {
            Algorithm::Auto | Algorithm::Interval | Algorithm::SqrtM => false,
            Algorithm::Greedy | Algorithm::Neighborhood => of_size::<2>(graph).next().is_some(),
            _ => true,
        }
    }

    /// What a run to the end promises.
    pub(super) fn guarantee(&self, graph: &Incidence, epsilon: f64) -> String {
        let within = |factor: &str, source: &str| format!("within a factor of {factor} of the optimum ({source})");
        let promise = match (self.algorithm, &self.inner) {
            (algorithm, Some(inner)) => {
                let outer = match algorithm {
                    Algorithm::ViaDensest => within("O(f log p)", "Theorem 2.6"),
                    _ => within(&format!("O(f^{})", graph.rank()), "Theorem 2.7"),
                };
                return format!(
                    "{outer}, where f is the factor of {}: {}",
                    inner.algorithm,
                    inner.guarantee(graph, epsilon)
                );
            }
            (Algorithm::Auto | Algorithm::Interval, _) => return "exact in every call".into(),
            (Algorithm::SqrtM, _) => return within("2√m", "Theorem 3.1"),
            (Algorithm::Greedy, _) => {
                "average degree Ω(Δk²/n²), if k/3 vertices have degree Δ or more (Lemma 4.2)".into()
            }
            (Algorithm::Neighborhood, _) => {
                "average degree Ω(d²/(Δk)), where d is the optimum's and Δ the largest degree (Lemma 4.3)".into()
            }
            (Algorithm::NeighborhoodDks, _) => {
                within(&format!("O(n^({epsilon} + α(2 − α/min(β, 1))))"), "Lemma 5.2, where k = n^α and Δk/d = n^β")
            }
            (Algorithm::LogDensity, _) => within(&format!("O(n^{epsilon}·k^(1 − log_n k))"), "Theorem 5.1"),
            (Algorithm::ThreeUniformSimple, _) if epsilon <= 0.55 => within("O(n^(4/5))", "Theorem 4.4"),
            (Algorithm::ThreeUniformSimple, _) => within(&format!("O(n^(1/4 + {epsilon}))"), "Theorem 4.4"),
            _ if self.is_densest => within(&format!("O(n^(0.697831 + {epsilon}))"), "Theorem 5.4"),
            _ if epsilon < 0.15 => within("Õ(n^(2/5))", "Theorem 6.1"),
            _ => within(&format!("Õ(n^(1/4 + {epsilon}))"), "Theorem 6.1"),
        };
        match (classes(of_size::<2>(graph)).len(), classes(of_size::<3>(graph)).len()) {
            (0, 0 | 1) | (1, 0) => promise,
            (pairs, triples) => format!("{promise}, in the best of {} classes of size and weight", pairs + triples),
        }
    }
}
