//! A bound and a polish for an answer that another algorithm has found.

use super::Outcome;
use super::kernel::certify_envelope;
use crate::bounds::Bound;
use crate::branch::Prover;
use crate::flow::{self, Peeling};
use crate::heuristics::{Portfolio, Subproblems};
use crate::model::Incidence;
use crate::run::{Controls, Goal, Meter, SolverAnswer};

/// A bound for an answer that was found elsewhere: the envelope's, or a little work of the others if that is better.
pub(crate) fn assess(
    graph: &Incidence,
    goal: Goal,
    answer: SolverAnswer,
    controls: &Controls,
    meter: &mut Meter,
) -> Outcome {
    let mut outcome = Outcome {
        answer,
        bound: Bound::trivial(graph, goal),
    };
    let journal = controls.journal;
    let objective = goal.objective(&outcome.answer);
    if !outcome.bound.is_met(objective)
        && let Some(peeling) = Peeling::new(graph, meter)
    {
        let bracket = outcome.by_bound("envelope", goal, journal, meter, |outcome, meter| {
            outcome.bound.tighten(peeling.bound(graph, goal), None);
            let bracket = flow::bracket(graph, &peeling, goal, meter);
            outcome.bound.tighten(bracket.bound, None);
            bracket
        });
        if controls.certify {
            certify_envelope(graph, goal, &bracket, &mut outcome, meter);
        }
        if graph.size() <= meter.parameters().most_partner_shares && !meter.stopped() {
            let mut prover = Prover::new(
                graph,
                goal,
                &bracket,
                &outcome.answer,
                controls.certify,
                meter,
            );
            prover.assess(&mut outcome.bound, journal, meter);
        }
    }
    outcome
}

/// Improves an answer that was found elsewhere by a short run of the portfolio.
pub(crate) fn polish(
    graph: &Incidence,
    goal: Goal,
    outcome: &mut Outcome,
    controls: &Controls,
    meter: &mut Meter,
) {
    let whole = Subproblems::whole(graph, goal, &outcome.answer, meter);
    let mut portfolio = Portfolio::new(
        goal,
        &whole,
        controls.seed,
        controls.journal,
        meter.parameters(),
    );
    let work = 20_000 * graph.size().min(2_000) as u64 + 200 * graph.size() as u64;
    for _ in 0..8 {
        portfolio.run(&mut outcome.answer, outcome.bound.value, work / 8, meter);
    }
}
