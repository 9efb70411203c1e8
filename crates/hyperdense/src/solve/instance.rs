//! What the questions need of an input, whatever its kind.

use super::{Count, Counter, Prefixes};
use crate::error::Error;
use crate::model::{Decimal, Hypergraph};
use crate::proof::Proof;
use crate::rules::RuledOutcome;
use crate::run::{Controls, Goal, Meter, SolverAnswer};
use crate::terms::{Algorithm, Candidate, Conditions, Settings, Size};

/// An input, and conditions that are known to fit it.
///
/// Every list here holds vertices of the input, once for each copy. Owned vertices count without being listed. Costs
/// and weights are whole numbers of the [`Self::units`].
pub(crate) trait Instance {
    /// What turns whole numbers into the input's decimals. That is the input's own hypergraph or, for intervals, one that
    /// has their weights and no members.
    fn units(&self) -> &Hypergraph;
    fn conditions(&self) -> &Conditions;
    fn vertex_count(&self) -> usize;
    fn size(&self) -> Size;
    /// What one copy of a vertex adds to the cost of an answer.
    fn cost(&self, vertex: u32) -> u64;
    /// The cost of the vertices that are included, or that the required hyperedges cannot do without.
    fn required_cost(&self) -> u64;
    /// The cost of all that may be chosen.
    fn available_cost(&self) -> u64;
    /// The weight that is covered by all that may be chosen.
    fn reachable_weight(&self) -> u64;

    // The baselines, which go down a ranking as people do without a solver.

    /// What may be chosen, by falling score per cost. Without `scores` for the vertices, the score is popularity. A
    /// ranking has a vertex only once for each run of copies that are taken together.
    fn ranking(&self, scores: Option<&[f64]>) -> Vec<u32>;
    /// A list of vertices as a ranking would have them.
    fn as_ranking(&self, vertices: &[u32]) -> Vec<u32> {
        vertices.to_vec()
    }
    /// What a ranking takes for a goal, whether or not that meets it. What is required comes first, and then
    /// what the minima ask for.
    fn take(&self, ranking: &[u32], goal: Goal) -> Vec<u32>;
    /// The weight that this covers, if it keeps the limits.
    fn weight_taken(&self, ranking: &[u32], goal: Goal) -> Option<u64> {
        let count = self.count(&self.take(ranking, goal));
        count.keeps_limits().then_some(count.answer.weight)
    }
    /// What a ranking takes as the budget grows.
    fn prefixes(&self, ranking: &[u32]) -> Prefixes;
    /// An answer's vertices, and as many others as still fit the budget.
    fn fill(&self, ranking: &[u32], vertices: &[u32], budget: u64) -> Vec<u32>;

    // Solving.

    /// The answer that a list of vertices makes. Without rules, the list gains what is required and loses what is
    /// excluded. A list that then breaks a limit gives `None`. Under rules no such repair is simple, so any list that
    /// breaks a rule or a condition does.
    fn as_answer(&self, vertices: &[u32]) -> Option<SolverAnswer>;
    /// Searches for the best answer and a bound, until they meet or the meter stops.
    fn solve(&self, job: &Job, meter: &mut Meter) -> Result<Found, Error>;
    /// Whether a goal is proved to have no answer even under only the rows of the limits that `is_kept` marks.
    fn is_impossible_under(
        &self,
        _is_kept: &[bool],
        _goal: Goal,
        _ranking: &[u32],
        _controls: &Controls,
        _meter: &mut Meter,
    ) -> bool {
        false
    }

    // Counting, which trusts no solver.

    /// Counts exactly these vertices.
    fn count(&self, vertices: &[u32]) -> Count;
    /// Counts an answer without the vertices that nothing would miss.
    fn count_without_idle(&self, vertices: &[u32]) -> Count;
    /// A counter for selections of the vertices that `is_used` marks, if this kind of input has one.
    fn counter(&self, is_used: &[bool]) -> Option<Box<dyn Counter + '_>>;
    /// What small changes to a selection would gain or lose. Only rules can make that take more than a few passes over
    /// the input, and then it is `None` if the meter stops.
    fn margins(&self, vertices: &[u32], meter: &mut Meter) -> Option<Margins>;

    /// The largest budget of a curve: `max_k`, or the available cost if that is less.
    fn horizon(&self, max_k: Option<Decimal>) -> u64 {
        let asked = max_k.map_or(u64::MAX, |max_k| self.units().budget_units(max_k));
        asked.min(self.available_cost())
    }
}

/// What [`Instance::solve`] is asked to do.
pub(crate) struct Job<'a> {
    pub(crate) goal: Goal,
    /// The popularity ranking.
    pub(crate) ranking: &'a [u32],
    /// The best of the baselines and the caller's start, if any meets the goal.
    pub(crate) start: Option<SolverAnswer>,
    pub(crate) settings: &'a Settings,
    pub(crate) controls: Controls<'a>,
}

/// What [`Instance::solve`] has found. The cost and the weight of its answer are the solver's own count.
pub(crate) struct Found {
    pub(crate) answer: Option<SolverAnswer>,
    /// It is `None` if there is provably no answer.
    pub(crate) bound: Option<u64>,
    pub(crate) algorithm: Algorithm,
    pub(crate) guarantee: Option<String>,
    pub(crate) proof: Option<Proof>,
    /// For each row of the limits, the weight that a unit of its amounts is charged. It is empty if none was priced.
    pub(crate) prices: Vec<f64>,
    /// The size of what was searched.
    pub(crate) presolved: Size,
    /// The answers among which one of the paper's algorithms chose.
    pub(crate) candidates: Vec<Candidate>,
}

impl Found {
    /// That no selection meets the goal.
    pub(crate) fn impossible(algorithm: Algorithm) -> Self {
        Self {
            answer: None,
            bound: None,
            algorithm,
            guarantee: None,
            proof: None,
            prices: Vec::new(),
            presolved: Size::default(),
            candidates: Vec::new(),
        }
    }

    /// What a run under rules or limits has found.
    pub(super) fn of(outcome: RuledOutcome, goal: Goal, units: &Hypergraph) -> Self {
        // Evidence for a bound is of no use to a result which says that there is no answer.
        let evidence = outcome
            .proof
            .filter(|(proved, _)| proved.is_some() == outcome.bound.is_some());
        let proof = evidence.map(|(proved, steps)| Proof {
            bound: proved.map_or(Decimal::ZERO, |proved| goal.shown(units, proved)),
            steps,
        });
        Self {
            answer: outcome.best,
            bound: outcome.bound,
            proof,
            prices: outcome.prices,
            presolved: outcome.presolved,
            ..Self::impossible(Algorithm::Auto)
        }
    }
}

/// What lies at the edge of a selection. Each list is in the order of its vertices or hyperedges.
#[derive(Default)]
pub(crate) struct Margins {
    /// Each chosen vertex, and the weight that is lost without it.
    pub(crate) losses: Vec<(u32, u64)>,
    /// Each vertex that would complete something.
    pub(crate) additions: Vec<Addition>,
    /// Each hyperedge that is one or two vertices short, and those vertices.
    pub(crate) near_misses: Vec<(u32, Vec<u32>)>,
}

/// What one more vertex would gain, and what it would cost with its prerequisites.
pub(crate) struct Addition {
    pub(crate) vertex: u32,
    pub(crate) gain: u64,
    pub(crate) cost: u64,
}

impl Margins {
    /// A hyperedge is a near miss if it lacks at most this many vertices.
    pub(super) const MOST_LACKING: usize = 2;

    /// The margins of an input without rules. `marginal_weights` holds what each chosen vertex would lose, and what
    /// each other would gain.
    pub(super) fn from_marginal_weights(
        instance: &dyn Instance,
        chosen: &[u32],
        marginal_weights: &[u64],
        near_misses: Vec<(u32, Vec<u32>)>,
    ) -> Self {
        let mut is_addition = vec![false; marginal_weights.len()];
        for (_, lacks) in &near_misses {
            if let [vertex] = lacks[..] {
                is_addition[vertex as usize] = marginal_weights[vertex as usize] > 0;
            }
        }
        let loss = |&vertex: &u32| (vertex, marginal_weights[vertex as usize]);
        let addition = |vertex: u32| Addition {
            vertex,
            gain: marginal_weights[vertex as usize],
            cost: instance.cost(vertex),
        };
        Self {
            losses: chosen.iter().map(loss).collect(),
            additions: crate::model::marked(&is_addition)
                .into_iter()
                .map(addition)
                .collect(),
            near_misses,
        }
    }
}
