//! From a goal on the input to a solution: the baseline, the solver, and the recount.

use std::time::Instant;

use super::dispatch::{self, Found};
use crate::goal::{Answer, Goal};
use crate::meter::Meter;
use crate::model::Incidence;
use crate::presolve::Mark;
use crate::shaping::Shaping;
use crate::{Decimal, Error, Hypergraph, Options, Proof, Solution, Status, StopReason, popularity};

pub(super) fn answer(hypergraph: &Hypergraph, goal: Goal, options: &Options) -> Result<Solution, Error> {
    let started = Instant::now();
    let graph = &hypergraph.incidence;
    dispatch::check_algorithm(options)?;
    let shaping = Shaping::new(hypergraph, options)?;
    let required = Answer { cost: shaping.required_cost, ..Answer::default() };
    let popular = goal.after(&required).and_then(|goal| popularity::choose(graph, &shaping.marks, hypergraph, goal));
    let Some(popular) = popular else { return Ok(infeasible(hypergraph, &shaping, options, started)) };
    let popular = shaping.counted(&popular);

    // The recount at the end takes about as long as the baseline did, and has to fit in the limit too.
    let mut meter = Meter::new(options, started).reserving(started.elapsed());
    let shown = |objective| hypergraph.as_objective(goal, objective);
    let watch = |objective, bound| {
        options.tell(shown(objective), shown(bound), started);
        options.is_close(objective.into(), bound.into())
    };
    let Found { vertices, bound, algorithm, guarantee, proof } =
        dispatch::solve(hypergraph, &shaping, goal, &popular, options, &watch, &mut meter)?;

    let mut chosen = shaping.complete(&vertices);
    shaping.drop_idle(&mut chosen);
    if let (Goal::Densest { budget }, true) = (goal, options.fill) {
        fill(graph, &shaping, budget, &mut chosen);
    }
    let (vertices, edges) = (shaping.listed(&chosen), graph.covered(&chosen).collect::<Vec<u32>>());
    let weight = edges.iter().map(|&edge| graph.weight(edge)).sum();
    let answer = Answer { cost: graph.cost_of(&vertices), weight, vertices };
    let objective = goal.objective(&answer);
    debug_assert!(goal.allows(answer.cost, answer.weight) && !goal.prefers(objective, bound));
    let (status, stop_reason) = meter.verdict(objective == bound, options.is_close(objective.into(), bound.into()));
    Ok(Solution {
        status,
        objective: shown(objective),
        bound: shown(bound),
        cost: hypergraph.as_cost(answer.cost),
        weight: hypergraph.as_weight(answer.weight),
        vertices: answer.vertices,
        edges,
        baseline: Some(shown(goal.objective(&popular))),
        algorithm,
        guarantee,
        stop_reason,
        elapsed: started.elapsed(),
        proof: proof.map(|(bound, steps)| Proof { bound: shown(bound), steps }),
        statistics: Default::default(),
    })
}

fn infeasible(hypergraph: &Hypergraph, shaping: &Shaping, options: &Options, started: Instant) -> Solution {
    let everything: Vec<u32> = hypergraph.incidence.vertices().collect();
    Solution {
        status: Status::Infeasible,
        objective: Decimal::ZERO,
        bound: Decimal::ZERO,
        cost: hypergraph.as_cost(shaping.required_cost),
        weight: hypergraph.as_weight(shaping.counted(&everything).weight),
        vertices: Vec::new(),
        edges: Vec::new(),
        baseline: None,
        algorithm: options.algorithm,
        guarantee: None,
        stop_reason: StopReason::Proved,
        elapsed: started.elapsed(),
        proof: None,
        statistics: Default::default(),
    }
}

/// Spends what is left of the budget on the most popular vertices that fit.
fn fill(graph: &Incidence, shaping: &Shaping, budget: u64, chosen: &mut [bool]) {
    let marks: Vec<Mark> = shaping
        .marks
        .iter()
        .zip(&*chosen)
        .map(|(&mark, &is_chosen)| if is_chosen { Mark::Taken } else { mark })
        .collect();
    let left = Goal::Densest { budget: budget - graph.cost_of(&shaping.listed(chosen)) };
    popularity::choose(graph, &marks, shaping.hypergraph, left)
        .into_iter()
        .flatten()
        .for_each(|vertex| chosen[vertex as usize] = true);
}
