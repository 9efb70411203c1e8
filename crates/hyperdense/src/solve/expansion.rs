//! The densest part of a hypergraph.

use std::time::Instant;

use crate::flow::{self, Price};
use crate::meter::Meter;
use crate::model::Incidence;
use crate::presolve::{Mark, Merge};
use crate::shaping::Shaping;
use crate::{Algorithm, Decimal, Error, Expansion, Hypergraph, Options, Proof};

/// Minimum expansion: the largest set of vertices with the best weight per cost. On a graph it is the
/// densest subgraph. The answer is exact unless a limit cuts the run short.
///
/// ```
/// let pairs = [["a", "b"], ["b", "c"], ["a", "c"], ["c", "d"], ["b", "d"], ["d", "e"]];
/// let densest = hyperdense::min_expansion(&hyperdense::Hypergraph::from_sets(pairs)?, &Default::default())?;
/// assert_eq!((densest.weight, densest.cost, densest.density), (5.into(), 4.into(), 1.25));
/// # Ok::<(), hyperdense::Error>(())
/// ```
///
/// # Errors
/// If the options contradict each other, name something that does not exist, require hyperedges, or
/// name an algorithm other than [`Algorithm::Auto`], [`Algorithm::Flow`] and [`Algorithm::Lp`].
pub fn min_expansion(hypergraph: &Hypergraph, options: &Options) -> Result<Expansion, Error> {
    let started = Instant::now();
    let algorithm = match options.algorithm {
        Algorithm::Auto | Algorithm::Flow => Algorithm::Flow,
        Algorithm::Lp => Algorithm::Lp,
        other => {
            return Err(Error::Unsuited(format!(
                "the algorithm {other} does not answer min-expansion; use flow or lp"
            )));
        }
    };
    if !options.require.is_empty() {
        return Err(Error::Invalid(
            "min-expansion cannot require hyperedges; give their vertices as owned instead".into(),
        ));
    }
    let (input, shaping) = (&hypergraph.incidence, Shaping::new(hypergraph, options)?);
    let mut meter = Meter::new(options, started);
    // Most inputs need no reduction, and copying a large one would double the memory.
    let reduction = if is_plain(input, &shaping) {
        None
    } else {
        shaping.reduce(u64::MAX, Merge::Nothing, &mut Meter::unlimited())
    };
    let graph = reduction.as_ref().map_or(input, |reduction| &reduction.graph);
    let part = match algorithm {
        Algorithm::Lp => crate::paper::linear_program(graph, &mut meter)?,
        _ => flow::densest_part(graph, &mut meter),
    };

    let vertices = reduction.as_ref().map_or_else(|| part.vertices.clone(), |from| from.lift_vertices(&part.vertices));
    let mut chosen = shaping.complete(&vertices);
    shaping.drop_idle(&mut chosen);
    let edges: Vec<u32> = input.covered(&chosen).collect();
    let free_weight = reduction.as_ref().map_or(0, |reduction| reduction.settled.weight);
    let density = |weight: u64, cost: u64| match cost {
        0 => 0.0,
        _ => hypergraph.as_weight(weight).to_f64() / hypergraph.as_cost(cost).to_f64(),
    };
    let bound = if part.is_exact {
        density(part.weight, part.cost)
    } else {
        // A set's weight is at most the weighted degrees of its vertices.
        let degrees = graph.weighted_degrees().into_iter().zip(graph.costs());
        degrees.map(|(degree, &cost)| density(degree, cost)).fold(0.0, f64::max).next_up()
    };
    let steps = (options.certify && part.is_exact).then(|| {
        flow::density_evidence(input, reduction.as_ref(), Price::new(part.weight, part.cost.max(1)), &mut meter)
    });
    let (status, stop_reason) = meter.verdict(part.is_exact, false);
    Ok(Expansion {
        status,
        cost: hypergraph.as_cost(part.cost),
        weight: hypergraph.as_weight(part.weight + free_weight),
        free_weight: hypergraph.as_weight(free_weight),
        density: density(part.weight, part.cost),
        bound,
        vertices: shaping.listed(&chosen),
        edges,
        algorithm,
        stop_reason,
        elapsed: started.elapsed(),
        proof: steps.flatten().map(|steps| Proof { bound: Decimal::ZERO, steps }),
    })
}

/// Whether nothing is decided, free, weightless or empty.
fn is_plain(graph: &Incidence, shaping: &Shaping) -> bool {
    shaping.marks.iter().all(|&mark| mark == Mark::Open)
        && !graph.costs().contains(&0)
        && !graph.weights().contains(&0)
        && graph.by_edge().iter().all(|members| !members.is_empty())
}
