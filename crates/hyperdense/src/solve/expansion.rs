//! The densest part of a hypergraph.

use std::time::Instant;

use crate::error::{Error, ensure};
use crate::flow::{self, Price};
use crate::model::{Decimal, Hypergraph, Incidence};
use crate::presolve::Merge;
use crate::proof::Proof;
use crate::run::{Meter, SolverAnswer};
use crate::solve::{Instance, PlainInstance};
use crate::terms::{Algorithm, Expansion, Settings};

/// The largest set of vertices with the best weight per cost. No hyperedge may be required.
pub(crate) fn min_expansion(
    instance: &PlainInstance,
    settings: &Settings,
) -> Result<Expansion, Error> {
    let started = Instant::now();
    let algorithm = if settings.algorithm == Algorithm::Lp {
        Algorithm::Lp
    } else {
        Algorithm::Flow
    };
    let hypergraph = instance.hypergraph;
    let input = &hypergraph.incidence;
    let mut meter = Meter::new(settings, started);
    // Most inputs need no reduction, and copying a large one would double the memory.
    let reduction = if instance.needs_no_reduction() {
        None
    } else {
        instance.reduce(Merge::Nothing, &mut Meter::unlimited())
    };
    let graph = reduction
        .as_ref()
        .map_or(input, |reduction| &reduction.graph);
    let part = match algorithm {
        Algorithm::Lp => crate::paper::linear_program(graph, settings.thread_count(), &mut meter)?,
        _ => crate::engine::densest_part(graph, settings.thread_count(), &mut meter),
    };

    let vertices = reduction.as_ref().map_or_else(
        || part.vertices.clone(),
        |from| from.lift_vertices(&part.vertices),
    );
    // A part that was cut short may have held idle vertices, so its own totals no longer apply.
    let count = instance.count_without_idle(&vertices);
    let SolverAnswer { cost, weight, .. } = count.answer;
    let free_weight = reduction
        .as_ref()
        .map_or(0, |reduction| reduction.settled.weight);
    let bound = if part.is_exact {
        density_of(hypergraph, part.weight, part.cost)
    } else {
        degree_bound(hypergraph, graph)
    };
    let steps = (settings.certify && part.is_exact).then(|| {
        flow::density_evidence(
            input,
            reduction.as_ref(),
            Price::new(part.weight, part.cost.max(1)),
            &mut meter,
        )
    });
    count.check(&instance.conditions)?;
    let density = density_of(hypergraph, weight - free_weight, cost);
    check_density(density, bound)?;
    if part.is_exact {
        check_density(bound, density)?;
    }
    let (status, stop_reason) = meter.verdict(part.is_exact, false);
    Ok(Expansion {
        status,
        cost: hypergraph.as_cost(cost),
        weight: hypergraph.as_weight(weight),
        free_weight: hypergraph.as_weight(free_weight),
        density,
        bound,
        vertices: count.answer.vertices,
        edges: count.edges,
        algorithm,
        stop_reason,
        elapsed: started.elapsed(),
        proof: steps.flatten().map(|steps| Proof {
            bound: Decimal::ZERO,
            steps,
        }),
    })
}

/// The weight per cost in the decimals of `units`, or 0 if there is no cost.
fn density_of(units: &Hypergraph, weight: u64, cost: u64) -> f64 {
    match cost {
        0 => 0.0,
        _ => units.as_weight(weight).to_f64() / units.as_cost(cost).to_f64(),
    }
}

/// An upper bound on the density of every set, whose weight is at most the weighted degrees of its vertices.
fn degree_bound(units: &Hypergraph, graph: &Incidence) -> f64 {
    let degrees = graph.weighted_degrees().into_iter().zip(graph.costs());
    degrees
        .map(|(degree, &cost)| density_of(units, degree, cost))
        .fold(0.0, f64::max)
        .next_up()
}

/// Checks that a density is within its bound.
fn check_density(density: f64, bound: f64) -> Result<(), Error> {
    // Two equal fractions may round differently.
    ensure(density <= bound * (1.0 + 1e-12), || {
        format!("the density {density} is past its bound {bound}")
    })
}
