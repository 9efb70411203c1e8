//! What a solver under rules or limits is asked, and what it returns.

use crate::model::Coverage;
use crate::proof::Steps;
use crate::run::{BoundLine, Goal, SolverAnswer};
use crate::terms::Size;

/// A goal on a coverage.
pub(crate) struct RuledTask<'a> {
    pub(crate) coverage: &'a Coverage,
    pub(crate) goal: Goal,
    /// The best answer that is known.
    pub(crate) best: Option<SolverAnswer>,
    /// While no answer is known, a search starts from these items, which need not be an answer.
    pub(crate) guess: &'a [u32],
}

impl RuledTask<'_> {
    /// The most that an answer can cost which is no worse than the best.
    pub(crate) fn budget(&self) -> u64 {
        match (self.goal, &self.best) {
            (Goal::MinUnion { .. }, Some(best)) => best.cost,
            _ => self.goal.budget(),
        }
    }

    /// The bound that needs no work.
    pub(crate) fn trivial_bound(&self) -> u64 {
        match self.goal {
            Goal::Densest { .. } => self.coverage.total_weight(),
            Goal::MinUnion { .. } => 0,
        }
    }
}

/// What a run under rules or limits found and proved. Either can make it hard to find any answer.
pub(crate) struct RuledOutcome {
    pub(crate) best: Option<SolverAnswer>,
    /// The bound on the objective, or `None` if there is provably no answer.
    pub(crate) bound: Option<u64>,
    /// A bound, which is `None` for no answer as above, and the steps that prove it.
    pub(crate) proof: Option<(Option<u64>, Steps)>,
    /// A bound for every budget.
    pub(crate) line: Option<BoundLine>,
    /// For each row of the limits, the weight that a unit of its amounts is charged. It is empty if none was priced.
    pub(crate) prices: Vec<f64>,
    /// The size of what was searched.
    pub(crate) presolved: Size,
}

impl RuledOutcome {
    /// The outcome that there is no answer. Without `steps`, the checker sees that by itself.
    pub(crate) fn impossible(steps: Option<Steps>) -> Self {
        Self {
            best: None,
            bound: None,
            proof: steps.map(|steps| (None, steps)),
            line: None,
            prices: Vec::new(),
            presolved: Size::default(),
        }
    }

    /// What is known of a task with no work.
    pub(crate) fn trivial(task: &RuledTask, certify: bool) -> Self {
        let bound = Some(task.trivial_bound());
        Self {
            best: task.best.clone(),
            bound,
            proof: certify.then(|| (bound, Steps::by_conclusions())),
            presolved: Size::of_coverage(task.coverage),
            ..Self::impossible(None)
        }
    }

    /// Takes in the answer and the bounds of a later run. Its line and its prices count only if there are none yet.
    pub(crate) fn absorb(&mut self, goal: Goal, later: Self) {
        let is_tighter = |new: Option<u64>, old: Option<u64>| match (new, old) {
            (Some(new), Some(old)) => goal.prefers(old, new),
            (new, _) => new.is_none(),
        };
        if let Some(best) = later.best {
            goal.keep_allowed(&mut self.best, best);
        }
        if is_tighter(later.bound, self.bound) {
            self.bound = later.bound;
        }
        if let Some((proved, steps)) = later.proof
            && self
                .proof
                .as_ref()
                .is_none_or(|(known, _)| is_tighter(proved, *known))
        {
            self.proof = Some((proved, steps));
        }
        self.line = self.line.or(later.line);
        if self.prices.is_empty() {
            self.prices = later.prices;
        }
        self.presolved = later.presolved;
    }

    /// This outcome, with a proof that begins with these steps.
    pub(crate) fn after(mut self, first: Steps) -> Self {
        if let Some((proved, steps)) = self.proof {
            self.proof = Some((proved, first.then(&steps)));
        }
        self
    }
}
