//! Which algorithms run, whether they suit the input, and how long their caterpillars are.

use crate::error::Error;
use crate::interval::is_runs;
use crate::model::Incidence;
use crate::run::Goal;
use crate::terms::Algorithm;

/// It puts Theorem 5.4 below the 4/5 of Theorem 4.4, and Theorem 5.1 below the 1/3 of two steps.
const DEFAULT_EPSILON: f64 = 0.05;
/// Caterpillars of two steps, for the theorems whose ratio has no ε. [`super::low_rank_union`] says why they are enough.
const TWO_STEPS: f64 = 0.5;

/// An algorithm that suits the input, with the one that it calls if it is a reduction.
pub(super) struct Plan {
    pub(super) algorithm: Algorithm,
    pub(super) inner: Option<Box<Plan>>,
    pub(super) is_densest: bool,
}

impl Plan {
    pub(super) fn new(
        algorithm: Algorithm,
        inner: Option<Algorithm>,
        goal: Goal,
        graph: &Incidence,
    ) -> Result<Self, Error> {
        Self::checked(
            algorithm,
            inner,
            matches!(goal, Goal::Densest { .. }),
            graph,
        )
        .map_err(Error::Unsuited)
    }

    fn checked(
        algorithm: Algorithm,
        inner: Option<Algorithm>,
        is_densest: bool,
        graph: &Incidence,
    ) -> Result<Self, String> {
        use Algorithm::*;
        let (rank, is_unweighted) = (
            graph.rank(),
            graph.weights().iter().all(|&weight| weight == 1),
        );
        // The paper's best for this question on this input.
        let best = |is_densest: bool| match is_densest {
            true if rank <= 2 => LogDensity,
            _ if rank <= 3 => ThreeUniform,
            true if is_unweighted => ViaMinUnion,
            false if is_unweighted => SqrtM,
            _ => Auto,
        };
        let has_unit_costs = graph.costs().iter().all(|&cost| cost == 1);
        let fitting = if has_unit_costs {
            best(is_densest)
        } else {
            Auto
        };
        let refuse = |reason: &str| Err(format!("{algorithm} {reason}; use {fitting}"));
        match algorithm {
            Flow | Lp => return refuse("answers only min-expansion"),
            SqrtM | ViaDensest if is_densest => return refuse("answers min-union, not densest"),
            Greedy | Neighborhood | NeighborhoodDks | ThreeUniformSimple | LogDensity
            | ViaMinUnion
                if !is_densest =>
            {
                return refuse("answers densest, not min-union");
            }
            _ if !has_unit_costs => return refuse("needs every vertex to cost 1"),
            SqrtM if !is_unweighted => {
                return refuse("takes repeated hyperedges, but no weights other than 1");
            }
            LogDensity if rank > 2 => {
                return refuse(&format!(
                    "needs a graph, but a hyperedge has {rank} vertices"
                ));
            }
            Greedy | Neighborhood | NeighborhoodDks | ThreeUniformSimple | ThreeUniform
                if rank > 3 =>
            {
                return refuse(&format!(
                    "needs hyperedges of at most 3 vertices, but one has {rank}"
                ));
            }
            Interval if !is_runs(graph) => {
                return refuse("needs hyperedges that are runs of consecutive vertices");
            }
            _ => {}
        }
        let inner = match algorithm {
            ViaMinUnion => Some(inner.unwrap_or(if is_unweighted { SqrtM } else { best(false) })),
            ViaDensest => Some(inner.unwrap_or(if rank <= 3 { best(true) } else { Auto })),
            _ => None,
        };
        let inner = inner
            .map(|inner| Self::checked(inner, None, !is_densest, graph).map(Box::new))
            .transpose();
        Ok(Self {
            algorithm,
            inner: inner.map_err(|reason| format!("the inner algorithm {reason}"))?,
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
        match *self.innermost() {
            Self {
                algorithm: ThreeUniform,
                is_densest: false,
                ..
            } => steps.max(2),
            Self {
                algorithm: NeighborhoodDks,
                ..
            } if graph.rank() < 3 => 1,
            Self {
                algorithm: ThreeUniform | ThreeUniformSimple | NeighborhoodDks | LogDensity,
                ..
            } => steps,
            _ => 1,
        }
    }
}
