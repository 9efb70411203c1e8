//! What limits change for a plain hypergraph: its rows, its baselines, and which vertices are idle.

use super::PlainInstance;
use crate::engine;
use crate::error::Error;
use crate::model::{BUDGET_ROW, Hypergraph, LimitRows, marked};
use crate::presolve::{LimitedProblem, Mark, Problem, Sequence};
use crate::rules::RuledOutcome;
use crate::run::{Controls, Goal, Meter, SolverAnswer};
use crate::terms::Conditions;

/// The rows of the limits, or `None` if there is no limit.
pub(super) fn rows(
    hypergraph: &Hypergraph,
    conditions: &Conditions,
    owned: &[bool],
) -> Result<Option<LimitRows>, Error> {
    let limits = hypergraph.limits(&conditions.limits);
    if limits.is_empty() {
        return Ok(None);
    }
    let costs = hypergraph.incidence.costs().iter().zip(owned);
    let costs: Vec<u64> = costs
        .map(|(&cost, &is_owned)| if is_owned { 0 } else { cost })
        .collect();
    let counted = |vertex: u32, exempt: u32| {
        let is_counted = !owned[vertex as usize] && exempt == 0;
        vertex..vertex + u32::from(is_counted)
    };
    LimitRows::new(&costs, &limits, counted, |_| 1).map(Some)
}

/// Runs the engine under these rows.
pub(super) fn solve(
    instance: &PlainInstance,
    limits: &LimitRows,
    goal: Goal,
    ranking: &[u32],
    start: Option<SolverAnswer>,
    controls: &Controls,
    meter: &mut Meter,
) -> RuledOutcome {
    if goal.budget() < instance.required_cost {
        return RuledOutcome::impossible(None);
    }
    let mut open = ranking.to_vec();
    open.retain(|&vertex| instance.marks[vertex as usize] == Mark::Open);
    let problem = LimitedProblem {
        plain: instance.problem(goal),
        limits,
    };
    engine::solve_under_limits(problem, &open, start, controls, meter)
}

/// The vertices that the `marks` take, and those that a ranking of the `open` ones adds for the `rest` of a goal.
pub(super) fn take(
    instance: &PlainInstance,
    limits: &LimitRows,
    marks: &[Mark],
    open: &[u32],
    rest: Goal,
) -> Vec<u32> {
    let plain = Problem {
        graph: &instance.hypergraph.incidence,
        marks,
        taken_cost: 0,
        goal: rest,
    };
    let mut vertices = LimitedProblem { plain, limits }.attempt_by(open).vertices;
    vertices.retain(|&vertex| !instance.owned[vertex as usize]);
    vertices
}

/// Leaves of a sequence, which begins with the required vertices, what going down it takes with no budget. Returns the
/// length from which on its prefixes are answers.
pub(super) fn keep_to_limits(
    instance: &PlainInstance,
    limits: &LimitRows,
    sequence: &mut Vec<u32>,
) -> usize {
    let required =
        sequence.partition_point(|&vertex| instance.marks[vertex as usize] == Mark::Taken);
    let mut rooms = limits.rooms(sequence[..required].iter().copied());
    let rest = Sequence::new(limits, &sequence.split_off(required), &mut rooms);
    sequence.extend(rest.vertices);
    if rooms.iter().all(|&room| room >= 0) {
        required + rest.for_minima
    } else {
        usize::MAX
    }
}

/// Those of the `others` that still fit beside the `chosen` vertices, at a cost of at most `room`.
pub(super) fn more_within(
    limits: &LimitRows,
    chosen: &[u32],
    others: &[u32],
    room: u64,
) -> Vec<u32> {
    let mut rooms = limits.rooms(chosen.iter().copied());
    rooms[BUDGET_ROW] = room as i64;
    Sequence::new(limits, others, &mut rooms).vertices
}

/// Marks those of an answer's `vertices` as useful too that the minima cannot do without.
pub(super) fn keep_for_minima(limits: &LimitRows, vertices: &[u32], is_useful: &mut [bool]) {
    let mut idle = vertices.to_vec();
    idle.retain(|&vertex| !is_useful[vertex as usize]);
    let mut rooms = limits.rooms(marked(is_useful).into_iter().chain(idle.iter().copied()));
    for &vertex in idle.iter().rev() {
        if limits
            .terms(vertex)
            .all(|term| rooms[term.row] + term.amount >= 0)
        {
            limits.refund(vertex, &mut rooms);
        } else {
            is_useful[vertex as usize] = true;
        }
    }
}
