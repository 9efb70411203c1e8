//! Solves one goal under rules. Copies and prerequisites alone leave a plain hypergraph, the *closure*, for the engine.

use super::Presolved;
use crate::model::{Coverage, Incidence, marked};
use crate::presolve::Mark;
use crate::proof::{Step, Steps};
use crate::rules::{RuledOutcome, Selection, in_rounds};
use crate::run::{Answer, Controls, Goal, Meter};
use crate::terms::Size;

/// `marks` must respect the prerequisites and the limits, and `start` must be an answer under them.
pub(crate) fn solve_under_rules(
    coverage: &Coverage,
    marks: &[Mark],
    goal: Goal,
    start: Option<Answer>,
    controls: &Controls,
    meter: &mut Meter,
) -> RuledOutcome {
    if let Some(start) = &start
        && let Some(closure) = coverage.closure(meter.parameters().largest_closure)
        && let Some(outcome) = by_engine(coverage, &closure, marks, goal, start, controls, meter)
    {
        return outcome;
    }
    in_rounds(coverage, marks, goal, start, controls, meter)
}

/// Solves the closure with the engine. Returns `None` if the meter stops its presolve.
fn by_engine(
    coverage: &Coverage,
    closure: &Incidence,
    marks: &[Mark],
    goal: Goal,
    start: &Answer,
    controls: &Controls,
    meter: &mut Meter,
) -> Option<RuledOutcome> {
    let mut marks = marks.to_vec();
    for edge in closure
        .edges()
        .filter(|&edge| coverage.required[edge as usize])
    {
        for &item in closure.members(edge) {
            marks[item as usize] = Mark::Taken;
        }
    }
    let mut is_useful: Vec<bool> = marks.iter().map(|&mark| mark == Mark::Taken).collect();
    let taken_cost = closure.cost_of(&marked(&is_useful));
    let presolved = Presolved::new(closure, &marks, taken_cost, goal, meter)?;
    let lifted = presolved.solve(&start.vertices, controls, meter);

    // An item that is in no covered hyperedge may lack its prerequisites, so it is left out.
    for edge in closure.covered(&closure.mark(&lifted.answer.vertices)) {
        for &item in closure.members(edge) {
            is_useful[item as usize] = true;
        }
    }
    let proof = lifted.evidence.map(|evidence| {
        (
            Some(evidence.bound),
            Steps::from([Step::Closure]).then(&evidence.steps),
        )
    });
    Some(RuledOutcome {
        best: Some(Selection::of(coverage, marked(&is_useful)).answer()),
        bound: Some(lifted.bound),
        proof,
        line: None,
        presolved: Size::of(presolved.kernel()),
    })
}
