//! Solves one goal under rules. Copies and prerequisites alone leave a plain hypergraph, the *closure*, for the engine.

use super::{Presolved, solve_under_limits};
use crate::model::{BUDGET_ROW, Coverage, Incidence, marked};
use crate::multipliers::refute;
use crate::presolve::{LimitedProblem, Mark, Problem};
use crate::proof::{Step, Steps};
use crate::rules::{RuledOutcome, Selection, in_rounds};
use crate::run::{Answer, Controls, Goal, Meter};
use crate::terms::Size;

/// `marks` must respect the prerequisites and the maxima, and `start` must be an answer under them. While there is none,
/// a search starts from the `guess`, which need not be one.
pub(crate) fn solve_under_rules(
    coverage: &Coverage,
    marks: &[Mark],
    goal: Goal,
    start: Option<Answer>,
    guess: &[u32],
    controls: &Controls,
    meter: &mut Meter,
) -> RuledOutcome {
    // A minimum can ask for an item that completes nothing, and the closure would not give that its prerequisites.
    let is_exact = !coverage.limits.has_minima() || coverage.prerequisites.items.is_empty();
    if is_exact
        && let Some(closure) = coverage.closure(meter.parameters().largest_closure)
        && let Some(outcome) = on_closure(
            coverage,
            &closure,
            marks,
            goal,
            start.as_ref(),
            controls,
            meter,
        )
    {
        return outcome;
    }
    if start.is_none()
        && let Some(steps) = refute_limits(coverage, marks, goal, meter)
    {
        return RuledOutcome::impossible(controls.certify.then_some(steps));
    }
    in_rounds(coverage, marks, goal, start, guess, controls, meter)
}

/// Returns `None` if what is required cannot be had, or the meter stops presolve.
fn on_closure(
    coverage: &Coverage,
    closure: &Incidence,
    marks: &[Mark],
    goal: Goal,
    start: Option<&Answer>,
    controls: &Controls,
    meter: &mut Meter,
) -> Option<RuledOutcome> {
    let mut marks = marks.to_vec();
    for edge in closure
        .edges()
        .filter(|&edge| coverage.required[edge as usize])
    {
        for &item in closure.members(edge) {
            if std::mem::replace(&mut marks[item as usize], Mark::Taken) == Mark::Dropped {
                return None;
            }
        }
    }
    let mut is_useful: Vec<bool> = marks.iter().map(|&mark| mark == Mark::Taken).collect();
    let taken_cost =
        Some(closure.cost_of(&marked(&is_useful))).filter(|&cost| cost <= goal.budget())?;
    let problem = Problem {
        graph: closure,
        marks: &marks,
        taken_cost,
        goal,
    };
    let mut outcome = if coverage.limits.has_limits() {
        let problem = LimitedProblem {
            plain: problem,
            limits: &coverage.limits,
        };
        solve_under_limits(
            problem,
            &by_popularity(problem),
            start.cloned(),
            controls,
            meter,
        )
    } else {
        without_limits(problem, start?, controls, meter)?
    };

    if let Some(best) = outcome
        .best
        .as_mut()
        .filter(|_| !coverage.prerequisites.items.is_empty())
    {
        // An item that is in no covered hyperedge may lack its prerequisites, so it is left out.
        for edge in closure.covered(&closure.mark(&best.vertices)) {
            for &item in closure.members(edge) {
                is_useful[item as usize] = true;
            }
        }
        *best = Selection::of(coverage, marked(&is_useful)).answer();
    }
    outcome.proof = outcome
        .proof
        .map(|(bound, steps)| (bound, Steps::from([Step::Closure]).then(&steps)));
    Some(outcome)
}

fn without_limits(
    problem: Problem,
    start: &Answer,
    controls: &Controls,
    meter: &mut Meter,
) -> Option<RuledOutcome> {
    let presolved = Presolved::new(
        problem.graph,
        problem.marks,
        problem.taken_cost,
        problem.goal,
        meter,
    )?;
    let lifted = presolved.solve(&start.vertices, controls, meter);
    Some(RuledOutcome {
        best: Some(lifted.answer),
        bound: Some(lifted.bound),
        proof: lifted
            .evidence
            .map(|evidence| (Some(evidence.bound), evidence.steps)),
        line: None,
        prices: Vec::new(),
        presolved: Size::of(presolved.kernel()),
    })
}

/// The open items by falling weighted degree per cost.
fn by_popularity(problem: LimitedProblem) -> Vec<u32> {
    let graph = problem.plain.graph;
    let degrees = graph.weighted_degrees();
    let rate = |item: u32| (degrees[item as usize] as f64 + 1e-9) / graph.cost(item) as f64;
    let mut open = problem.marked(Mark::Open);
    // The bits of positive floats sort as the floats do.
    open.sort_by_cached_key(|&item| !rate(item).to_bits());
    open
}

/// The proof that the budget and the limits leave no selection, if they plainly leave none.
fn refute_limits(
    coverage: &Coverage,
    marks: &[Mark],
    goal: Goal,
    meter: &mut Meter,
) -> Option<Steps> {
    if !coverage.limits.has_minima() {
        return None;
    }
    let with_mark = |mark: Mark| {
        coverage
            .items()
            .filter(move |&item| marks[item as usize] == mark)
    };
    let mut rooms = coverage.limits.most.clone();
    rooms[BUDGET_ROW] = goal.budget().min(coverage.total_cost()) as i64;
    for item in with_mark(Mark::Taken) {
        coverage.limits.spend(item, &mut rooms);
    }
    // With no shares, the checker counts every hyperedge as covered.
    let prices = refute(
        &coverage.limits,
        with_mark(Mark::Open).collect(),
        &rooms,
        coverage.total_weight(),
        meter,
    )?;
    let priced = Step::Multipliers {
        scale: 1,
        skips: vec![0; prices.len()],
        multipliers: prices,
    };
    Some([priced, Step::Contradiction].into())
}
