//! The stages on a presolved hypergraph: cut exactly, and then search and prove.

use super::{Outcome, rounds};
use crate::branch::Prover;
use crate::flow::{self, Bracket, Peeling};
use crate::heuristics::Subproblems;
use crate::model::Incidence;
use crate::run::{Controls, Goal, Meter, SolverAnswer};

/// A solve of a reduced hypergraph whose whole weight reaches any target.
pub(super) struct KernelRun<'a> {
    graph: &'a Incidence,
    goal: Goal,
    pub(super) outcome: Outcome,
    peeling: Option<Peeling>,
    /// The two optima around the goal, once the cuts have run to their end.
    pub(super) bracket: Option<Bracket>,
}

/// Runs both stages. The answer is no worse than `start`, and the cuts start from the `shares` if there are any.
pub(super) fn solve_kernel(
    graph: &Incidence,
    goal: Goal,
    start: SolverAnswer,
    shares: Vec<f32>,
    controls: &Controls,
    meter: &mut Meter,
) -> Outcome {
    let mut run = KernelRun::new(graph, goal, start);
    controls
        .journal
        .heuristic("start", 0, Some(goal.objective(&run.outcome.answer)));
    if run.peel(controls, meter) {
        run.cut(&shares, controls, meter);
    }
    drop(shares);
    run.search_and_prove(controls, meter);
    run.outcome
}

impl<'a> KernelRun<'a> {
    pub(super) fn new(graph: &'a Incidence, goal: Goal, start: SolverAnswer) -> Self {
        Self {
            graph,
            goal,
            outcome: Outcome::trivial(graph, goal, start),
            peeling: None,
            bracket: None,
        }
    }

    /// Peeling gives an answer, a bound and an estimate of the price. Says whether the cuts are still wanted.
    pub(super) fn peel(&mut self, controls: &Controls, meter: &mut Meter) -> bool {
        let graph = self.graph;
        let goal = self.goal;
        if self.outcome.is_done(goal, controls, meter) {
            return false;
        }
        self.peeling = self.outcome.by_bound(
            "peeling",
            goal,
            controls.journal,
            meter,
            |outcome, meter| {
                let peeling = Peeling::new(graph, meter)?;
                goal.keep_better(&mut outcome.answer, peeling.answer(graph, goal));
                outcome.bound.tighten(peeling.bound(graph, goal), None);
                Some(peeling)
            },
        );
        let Some(peeling) = &self.peeling else {
            return false;
        };
        let is_done = self.outcome.is_done(goal, controls, meter);
        // Peeling leaves no evidence, but the envelope's bound is at least as tight.
        if is_done && controls.certify {
            let aside = &mut meter.renewed();
            let bracket = flow::bracket(graph, peeling, goal, aside);
            certify_envelope(graph, goal, &bracket, &mut self.outcome, aside);
        }
        !is_done
    }

    /// Minimum cuts give the two exact answers around the goal, and the envelope's bound.
    pub(super) fn cut(&mut self, shares: &[f32], controls: &Controls, meter: &mut Meter) {
        let graph = self.graph;
        let goal = self.goal;
        let Some(peeling) = &self.peeling else { return };
        let bracket = self.outcome.by_bound(
            "envelope",
            goal,
            controls.journal,
            meter,
            |outcome, meter| {
                let bracket = flow::bracket_from(graph, shares, peeling, goal, meter);
                goal.keep_better(&mut outcome.answer, bracket.lower.clone());
                goal.keep_better(&mut outcome.answer, bracket.upper.clone());
                outcome.bound.tighten(bracket.bound, None);
                bracket
            },
        );
        if controls.certify {
            certify_envelope(graph, goal, &bracket, &mut self.outcome, meter);
        }
        self.bracket = (!meter.stopped()).then_some(bracket);
    }

    /// The portfolio and the prover share the threads, until they meet or a limit is reached.
    pub(super) fn search_and_prove(&mut self, controls: &Controls, meter: &mut Meter) {
        let graph = self.graph;
        let goal = self.goal;
        let (Some(peeling), Some(bracket)) = (&self.peeling, &self.bracket) else {
            return;
        };
        if self.outcome.is_done(goal, controls, meter) {
            return;
        }
        let subproblems = self.outcome.by_heuristic(
            "greedy",
            goal,
            controls.journal,
            meter,
            |incumbent, meter| Subproblems::around(graph, goal, peeling, bracket, incumbent, meter),
        );
        rounds::run(
            graph,
            goal,
            bracket,
            subproblems,
            &mut self.outcome,
            controls,
            meter,
        );
    }
}

/// Adds the evidence for the envelope's bound. Its cuts saw only parts of the hypergraph, so this takes one more on
/// the whole. That work is not counted, and the value of the bound stays as it is.
pub(super) fn certify_envelope(
    graph: &Incidence,
    goal: Goal,
    bracket: &Bracket,
    outcome: &mut Outcome,
    meter: &Meter,
) {
    let aside = &mut meter.renewed();
    if aside.stopped() {
        return;
    }
    let mut bound = outcome.bound.clone();
    bound.tighten(bracket.bound, None);
    Prover::new(graph, goal, bracket, &outcome.answer, true, aside).certify(&mut bound, aside);
    outcome.bound.evidence = bound.evidence;
}
