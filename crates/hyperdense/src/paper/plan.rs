//! Which algorithms run, whether they suit the input, and how long their caterpillars are.

use crate::error::Error;
use crate::interval::is_runs;
use crate::model::Incidence;
use crate::run::Goal;
use crate::terms::Algorithm;

/// This ε puts Theorem 5.4 below the 4/5 of Theorem 4.4, and Theorem 5.1 below the 1/3 of two steps.
const DEFAULT_EPSILON: f64 = 0.05;
/// Caterpillars of two steps, for the theorems whose ratio has no ε. [`super::low_rank_union`] says why they are enough.
const TWO_STEPS: f64 = 0.5;

/// An algorithm that suits the input, with the one that it calls if it is a reduction.
pub(super) struct AlgorithmPlan {
    pub(super) algorithm: Algorithm,
    pub(super) inner: Option<Box<AlgorithmPlan>>,
    pub(super) is_densest: bool,
}

impl AlgorithmPlan {
    pub(super) fn new(
        algorithm: Algorithm,
        inner: Option<Algorithm>,
        goal: Goal,
        graph: &Incidence,
    ) -> Result<Self, Error> {
        let is_densest = matches!(goal, Goal::Densest { .. });
        Self::checked(algorithm, inner, is_densest, graph).map_err(Error::Unsuited)
    }

    fn checked(
        algorithm: Algorithm,
        inner: Option<Algorithm>,
        is_densest: bool,
        graph: &Incidence,
    ) -> Result<Self, String> {
        use Algorithm::*;
        let traits = InputTraits::of(graph);
        if let Some(reason) = traits.objection(algorithm, is_densest, graph) {
            let fitting = if traits.has_unit_costs {
                traits.best_algorithm(is_densest)
            } else {
                Auto
            };
            return Err(format!("{algorithm} {reason}; use {fitting}"));
        }
        let default_inner = match algorithm {
            ViaMinUnion if traits.is_unweighted => Some(SqrtM),
            ViaMinUnion => Some(traits.best_algorithm(false)),
            ViaDensest if traits.rank <= 3 => Some(traits.best_algorithm(true)),
            ViaDensest => Some(Auto),
            _ => None,
        };
        let inner = match default_inner {
            Some(default) => {
                let plan = Self::checked(inner.unwrap_or(default), None, !is_densest, graph)
                    .map_err(|reason| format!("the inner algorithm {reason}"))?;
                Some(Box::new(plan))
            }
            None => None,
        };
        Ok(Self {
            algorithm,
            inner,
            is_densest,
        })
    }

    fn innermost(&self) -> &Self {
        self.inner.as_deref().map_or(self, Self::innermost)
    }

    pub(super) fn epsilon(&self, given: Option<f64>) -> Result<f64, Error> {
        let Self {
            algorithm,
            is_densest,
            ..
        } = *self.innermost();
        match given {
            Some(epsilon) if epsilon > 0.0 && epsilon <= 1.0 => Ok(epsilon),
            Some(epsilon) => Err(Error::Invalid(format!(
                "epsilon must be above 0 and at most 1, not {epsilon}"
            ))),
            None if is_densest && algorithm != Algorithm::ThreeUniformSimple => Ok(DEFAULT_EPSILON),
            None => Ok(TWO_STEPS),
        }
    }

    /// The longest caterpillar that the guarantee needs.
    pub(super) fn most_steps(&self, graph: &Incidence, epsilon: f64) -> u32 {
        use Algorithm::*;
        // A further step would gain a factor of n^(1/steps), which is 2 by here.
        let steps = ((1.0 / epsilon).ceil() as u32).min(graph.vertex_count().max(1).ilog2() + 1);
        let innermost = self.innermost();
        match innermost.algorithm {
            ThreeUniform if !innermost.is_densest => steps.max(2),
            NeighborhoodDks if graph.rank() < 3 => 1,
            ThreeUniform | ThreeUniformSimple | NeighborhoodDks | LogDensity => steps,
            _ => 1,
        }
    }
}

/// The properties of an input that decide which algorithms suit it.
struct InputTraits {
    rank: usize,
    is_unweighted: bool,
    has_unit_costs: bool,
}

impl InputTraits {
    fn of(graph: &Incidence) -> Self {
        Self {
            rank: graph.rank(),
            is_unweighted: graph.weights().iter().all(|&weight| weight == 1),
            has_unit_costs: graph.costs().iter().all(|&cost| cost == 1),
        }
    }

    /// The paper's best algorithm for this question on this input.
    fn best_algorithm(&self, is_densest: bool) -> Algorithm {
        if is_densest && self.rank <= 2 {
            Algorithm::LogDensity
        } else if self.rank <= 3 {
            Algorithm::ThreeUniform
        } else if !self.is_unweighted {
            Algorithm::Auto
        } else if is_densest {
            Algorithm::ViaMinUnion
        } else {
            Algorithm::SqrtM
        }
    }

    /// Why `algorithm` cannot answer this question on `graph`, or `None` if it can.
    fn objection(
        &self,
        algorithm: Algorithm,
        is_densest: bool,
        graph: &Incidence,
    ) -> Option<String> {
        use Algorithm::*;
        let rank = self.rank;
        let reason = match algorithm {
            Flow | Lp => "answers only min-expansion".into(),
            SqrtM | ViaDensest if is_densest => "answers min-union, not densest".into(),
            Greedy | Neighborhood | NeighborhoodDks | ThreeUniformSimple | LogDensity
            | ViaMinUnion
                if !is_densest =>
            {
                "answers densest, not min-union".into()
            }
            _ if !self.has_unit_costs => "needs every vertex to cost 1".into(),
            SqrtM if !self.is_unweighted => {
                "takes repeated hyperedges, but no weights other than 1".into()
            }
            LogDensity if rank > 2 => format!("needs a graph, but a hyperedge has {rank} vertices"),
            Greedy | Neighborhood | NeighborhoodDks | ThreeUniformSimple | ThreeUniform
                if rank > 3 =>
            {
                format!("needs hyperedges of at most 3 vertices, but one has {rank}")
            }
            Interval if !is_runs(graph) => {
                "needs hyperedges that are runs of consecutive vertices".into()
            }
            _ => return None,
        };
        Some(reason)
    }
}
