//! The two exact answers that the minimum cuts find around a goal.

use crate::flow::{Peeling, bracket};
use crate::presolve::Merge;
use crate::run::{Goal, Meter, SolverAnswer};
use crate::solve::PlainInstance;

/// The cost and the weight of the envelope's corners before and after a goal. `None` if the conditions alone pass it.
pub(crate) fn corners(instance: &PlainInstance, goal: Goal) -> Option<[(u64, u64); 2]> {
    let meter = &mut Meter::unlimited();
    let reduction = instance.reduce(Merge::All, meter)?;
    let graph = &reduction.graph;
    let settled = &reduction.settled;
    let rest = goal
        .after(settled)
        .filter(|rest| !rest.is_passed_by(0, 0))?;
    let corners = if rest.is_passed_by(graph.total_cost(), graph.total_weight()) {
        let around = bracket(graph, &Peeling::new(graph, meter)?, rest, meter);
        [around.lower, around.upper]
    } else {
        [
            SolverAnswer::everything(graph),
            SolverAnswer::everything(graph),
        ]
    };
    Some(corners.map(|corner| (settled.cost + corner.cost, settled.weight + corner.weight)))
}
