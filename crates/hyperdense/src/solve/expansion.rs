//! The densest part of a hypergraph.

use std::time::Instant;

use crate::flow::{self, Price};
use crate::instance::Instance;
use crate::meter::Meter;
use crate::model::Incidence;
use crate::presolve::{Mark, Merge};
use crate::{Algorithm, Decimal, Error, Expansion, Proof, Settings, audit};

/// The largest set of vertices with the best weight per cost. No hyperedge may be required.
pub(crate) fn min_expansion(instance: &Instance, settings: &Settings) -> Result<Expansion, Error> {
    let started = Instant::now();
    let algorithm = if settings.algorithm == Algorithm::Lp {
        Algorithm::Lp
    } else {
        Algorithm::Flow
    };
    let (hypergraph, input) = (instance.hypergraph, &instance.hypergraph.incidence);
    let mut meter = Meter::new(settings, started);
    // Most inputs need no reduction, and copying a large one would double the memory.
    let reduction = if is_plain(input, instance) {
        None
    } else {
        instance.reduce(u64::MAX, Merge::Nothing, &mut Meter::unlimited())
    };
    let graph = reduction
        .as_ref()
        .map_or(input, |reduction| &reduction.graph);
    let part = match algorithm {
        Algorithm::Lp => crate::paper::linear_program(graph, &mut meter)?,
        _ => flow::densest_part(graph, &mut meter),
    };

    let vertices = reduction.as_ref().map_or_else(
        || part.vertices.clone(),
        |from| from.lift_vertices(&part.vertices),
    );
    let mut chosen = instance.complete(&vertices);
    let edges = instance.drop_idle(&mut chosen);
    let free_weight = reduction
        .as_ref()
        .map_or(0, |reduction| reduction.settled.weight);
    // A part that was cut short may have held idle vertices, so its own totals no longer apply.
    let vertices = instance.listed(&chosen);
    let (cost, weight) = (
        input.cost_of(&vertices),
        edges.iter().map(|&edge| input.weight(edge)).sum::<u64>(),
    );
    let density = |weight: u64, cost: u64| match cost {
        0 => 0.0,
        _ => hypergraph.as_weight(weight).to_f64() / hypergraph.as_cost(cost).to_f64(),
    };
    let bound = if part.is_exact {
        density(part.weight, part.cost)
    } else {
        // A set's weight is at most the weighted degrees of its vertices.
        let degrees = graph.weighted_degrees().into_iter().zip(graph.costs());
        degrees
            .map(|(degree, &cost)| density(degree, cost))
            .fold(0.0, f64::max)
            .next_up()
    };
    let steps = (settings.certify && part.is_exact).then(|| {
        flow::density_evidence(
            input,
            reduction.as_ref(),
            Price::new(part.weight, part.cost.max(1)),
            &mut meter,
        )
    });
    audit::conditions(instance, &chosen)?;
    audit::density(density(weight - free_weight, cost), bound)?;
    if part.is_exact {
        audit::density(bound, density(weight - free_weight, cost))?;
    }
    let (status, stop_reason) = meter.verdict(part.is_exact, false);
    Ok(Expansion {
        status,
        cost: hypergraph.as_cost(cost),
        weight: hypergraph.as_weight(weight),
        free_weight: hypergraph.as_weight(free_weight),
        density: density(weight - free_weight, cost),
        bound,
        vertices,
        edges,
        algorithm,
        stop_reason,
        elapsed: started.elapsed(),
        proof: steps.flatten().map(|steps| Proof {
            bound: Decimal::ZERO,
            steps,
        }),
    })
}

/// Whether nothing is decided, free, weightless or empty.
fn is_plain(graph: &Incidence, instance: &Instance) -> bool {
    instance.marks.iter().all(|&mark| mark == Mark::Open)
        && !graph.costs().contains(&0)
        && !graph.weights().contains(&0)
        && graph.by_edge().iter().all(|members| !members.is_empty())
}
