//! The densest part of a hypergraph.

use std::time::Instant;

use crate::engine::DensestPart;
use crate::error::{Error, ensure};
use crate::flow::{self, Price};
use crate::model::{Decimal, Hypergraph, Incidence};
use crate::presolve::{Merge, Reduction};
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
    let hypergraph = instance.hypergraph;
    let input = &hypergraph.incidence;
    let mut meter = Meter::new(settings, started);
    let reduction = reduction_of(instance);
    let graph = reduction
        .as_ref()
        .map_or(input, |reduction| &reduction.graph);
    let (part, algorithm) = densest_part(graph, settings, &mut meter)?;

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
    let proof = if settings.certify && part.is_exact {
        prove_densest(input, reduction.as_ref(), &part, &mut meter)
    } else {
        None
    };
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
        proof,
    })
}

/// The reduction of an instance that needs one. Most need none, and copying a large one would double the memory.
fn reduction_of(instance: &PlainInstance) -> Option<Reduction> {
    if instance.needs_no_reduction() {
        None
    } else {
        instance.reduce(Merge::Nothing, &mut Meter::unlimited())
    }
}

/// The densest part, and the algorithm that found it.
fn densest_part(
    graph: &Incidence,
    settings: &Settings,
    meter: &mut Meter,
) -> Result<(DensestPart, Algorithm), Error> {
    let threads = settings.thread_count();
    if settings.algorithm == Algorithm::Lp {
        let part = crate::paper::linear_program(graph, threads, meter)?;
        Ok((part, Algorithm::Lp))
    } else {
        let part = crate::engine::densest_part(graph, threads, meter);
        Ok((part, Algorithm::Flow))
    }
}

/// A proof that no set of the input is denser than this part of its reduction, if one can be made.
fn prove_densest(
    input: &Incidence,
    reduction: Option<&Reduction>,
    part: &DensestPart,
    meter: &mut Meter,
) -> Option<Proof> {
    let density = Price::new(part.weight, part.cost.max(1));
    let steps = flow::density_evidence(input, reduction, density, meter)?;
    Some(Proof {
        bound: Decimal::ZERO,
        steps,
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
