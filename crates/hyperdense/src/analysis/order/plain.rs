//! The order of a plain hypergraph. The required vertices are ordered among themselves, and then the others with those
//! in hand.

use super::part::OrderPlan;
use super::{Sequenced, SequencedStep, Watch, slack};
use crate::analysis::curve_job::CurveJob;
use crate::error::Error;
use crate::run::Meter;
use crate::solve::PlainInstance;

pub(super) fn sequence(
    instance: &PlainInstance,
    job: &CurveJob,
    watch: Watch,
    meter: &mut Meter,
) -> Result<Sequenced, Error> {
    let plan = OrderPlan {
        hypergraph: instance.hypergraph,
        baselines: &job.baselines,
        settings: job.settings,
    };
    let has_required =
        !instance.conditions.require.is_empty() || !instance.conditions.include.is_empty();
    let required = has_required.then(|| plan.required_part(instance, job.horizon, meter));
    let (first_area, first_bound) = required
        .as_ref()
        .map_or((0, 0), |part| (part.area, part.bound));
    let room = job.horizon - instance.required_cost;
    let watch_rest = |area, bound| watch(first_area + area, first_bound + bound);
    let rest = plan.part(&instance.marks, room, &watch_rest, meter);

    let bound_at = |cost: u64| match (cost.checked_sub(instance.required_cost), &required) {
        (None, Some(required)) => required.bound_at(cost),
        (spent, _) => rest.bound_at(spent.unwrap_or(0)),
    };
    let graph = &instance.hypergraph.incidence;
    let mut steps = Vec::new();
    let mut cost = 0;
    for &vertex in required
        .iter()
        .chain([&rest])
        .flat_map(|part| &part.sequence)
    {
        cost += graph.cost(vertex);
        if cost > job.horizon {
            break;
        }
        steps.push(SequencedStep {
            vertex,
            cost,
            weight: 0,
            bound: bound_at(cost),
            completes: Vec::new(),
        });
    }
    count_steps(instance, &mut steps);
    Ok(Sequenced::Found {
        steps,
        slack: slack(first_area + rest.area, first_bound + rest.bound)?,
    })
}

/// Gives each step the hyperedges that it completes, and the weight that is covered after it.
pub(super) fn count_steps(instance: &PlainInstance, steps: &mut [SequencedStep]) {
    let graph = &instance.hypergraph.incidence;
    // Owned vertices have turn 0, and the first step has turn 1.
    let mut turns: Vec<usize> = instance
        .owned
        .iter()
        .map(|&owned| if owned { 0 } else { usize::MAX })
        .collect();
    for (turn, step) in (1..).zip(&*steps) {
        turns[step.vertex as usize] = turn;
    }
    let mut weight = 0;
    for edge in graph.edges() {
        match graph
            .members(edge)
            .iter()
            .map(|&vertex| turns[vertex as usize])
            .max()
        {
            None | Some(0) => weight += graph.weight(edge),
            Some(usize::MAX) => {}
            Some(turn) => steps[turn - 1].completes.push(edge),
        }
    }
    for step in steps {
        weight += step
            .completes
            .iter()
            .map(|&edge| graph.weight(edge))
            .sum::<u64>();
        step.weight = weight;
    }
}
