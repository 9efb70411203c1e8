//! From a goal on the input to a solution: the baseline, the solver, and the recount.

use std::time::Instant;

use super::dispatch::Found;
use super::scouting;
use crate::goal::{Answer, Goal};
use crate::instance::Instance;
use crate::meter::Meter;
use crate::model::Incidence;
use crate::presolve::Mark;
use crate::{
    Decimal, Error, Hypergraph, Proof, Settings, Size, Solution, Statistics, Status, StopReason,
    audit, popularity,
};

pub(crate) fn select(
    instance: &Instance,
    goal: Goal,
    settings: &Settings,
) -> Result<Solution, Error> {
    let started = Instant::now();
    let (hypergraph, graph) = (instance.hypergraph, &instance.hypergraph.incidence);
    let required = Answer {
        cost: instance.required_cost,
        ..Answer::default()
    };
    let ranking = popularity::ranking(graph, &instance.marks, hypergraph);
    let popular = goal
        .after(&required)
        .and_then(|goal| popularity::take(ranking.clone(), graph, &instance.marks, goal));
    let Some(popular) = popular else {
        return Ok(infeasible(hypergraph, instance, settings, started));
    };
    let popular = instance.counted(&popular);

    // The recount at the end takes about half as long as the baseline did, and has to fit in the limit too.
    let mut meter = Meter::new(settings, started).reserving(started.elapsed() / 2);
    let shown = |objective| goal.shown(hypergraph, objective);
    let listener = |objective, bound, source| {
        settings.tell_of(source, shown(objective), shown(bound), started)
    };
    let Found {
        vertices,
        stated,
        best_seen,
        bound,
        algorithm,
        guarantee,
        proof,
        statistics,
    } = scouting::solve(
        instance, goal, &popular, ranking, settings, &listener, &mut meter,
    )?;

    let mut chosen = instance.complete(&vertices);
    let mut edges = instance.drop_idle(&mut chosen);
    if let (Goal::Densest { budget }, true) = (goal, instance.conditions.fill) {
        fill(graph, instance, budget, &mut chosen);
        edges = graph.covered(&chosen).collect();
    }
    let vertices = instance.listed(&chosen);
    let weight = edges.iter().map(|&edge| graph.weight(edge)).sum();
    let answer = Answer {
        cost: graph.cost_of(&vertices),
        weight,
        vertices,
    };
    let objective = goal.objective(&answer);
    audit::conditions(instance, &chosen)?;
    audit::recount(goal, &answer, stated)?;
    audit::bound(goal, &answer, bound, [goal.objective(&popular), best_seen])?;
    let (status, stop_reason) = meter.verdict(
        objective == bound,
        settings.is_close(objective.into(), bound.into()),
    );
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
        proof: proof.map(|(bound, steps)| Proof {
            bound: shown(bound),
            steps,
        }),
        statistics,
    })
}

fn infeasible(
    hypergraph: &Hypergraph,
    instance: &Instance,
    settings: &Settings,
    started: Instant,
) -> Solution {
    let everything: Vec<u32> = hypergraph.incidence.vertices().collect();
    Solution {
        status: Status::Infeasible,
        objective: Decimal::ZERO,
        bound: Decimal::ZERO,
        cost: hypergraph.as_cost(instance.required_cost),
        weight: hypergraph.as_weight(instance.counted(&everything).weight),
        vertices: Vec::new(),
        edges: Vec::new(),
        baseline: None,
        algorithm: settings.algorithm,
        guarantee: None,
        stop_reason: StopReason::Proved,
        elapsed: started.elapsed(),
        proof: None,
        statistics: Statistics {
            input: Size::of(&hypergraph.incidence),
            ..Statistics::default()
        },
    }
}

/// Spends what is left of the budget on the most popular vertices that fit.
fn fill(graph: &Incidence, instance: &Instance, budget: u64, chosen: &mut [bool]) {
    let marks: Vec<Mark> = instance
        .marks
        .iter()
        .zip(&*chosen)
        .map(|(&mark, &is_chosen)| if is_chosen { Mark::Taken } else { mark })
        .collect();
    let left = Goal::Densest {
        budget: budget - graph.cost_of(&instance.listed(chosen)),
    };
    popularity::choose(graph, &marks, instance.hypergraph, left)
        .into_iter()
        .flatten()
        .for_each(|vertex| chosen[vertex as usize] = true);
}
