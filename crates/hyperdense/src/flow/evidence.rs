//! The evidence that no set is denser than a given one.

use super::{Network, Price};
use crate::model::Incidence;
use crate::presolve::Reduction;
use crate::proof::{Step, Steps};
use crate::run::Meter;

/// Shares of the hyperedges of `input` that load no vertex above `density` times its cost.
///
/// The reduction must have merged nothing. Returns `None` if the meter stops it, or if the shares
/// would not fit the 64 bits of a proof.
pub(crate) fn density_evidence(
    input: &Incidence,
    reduction: Option<&Reduction>,
    density: Price,
    meter: &mut Meter,
) -> Option<Steps> {
    let graph = reduction.map_or(input, |reduction| &reduction.graph);
    let shares = whole_shares(graph, density, meter)?;
    // A reduction that merges nothing keeps the order of the incidences that it keeps.
    let is_kept = |edge: u32, vertex: u32| {
        reduction.is_none_or(|from| {
            from.edge_classes[edge as usize] > 0 && from.vertex_classes[vertex as usize] > 0
        })
    };
    let kept = input.edges().flat_map(|edge| {
        input
            .members(edge)
            .iter()
            .map(move |&vertex| is_kept(edge, vertex))
    });
    let slots = (0u32..)
        .zip(kept)
        .filter(|&(_, is_kept)| is_kept)
        .map(|(slot, _)| slot);
    let held = slots.zip(shares).filter(|&(_, share)| share > 0);
    let close = Step::Close {
        price: density.weight,
    };
    Some([Step::shares(density.cost, held), close].into())
}

/// For each incidence its share in a maximum flow, in steps of 1 / `price.cost`. It is `None` if the meter stops it, or
/// if the shares would not fit 64 bits.
pub(crate) fn whole_shares(graph: &Incidence, price: Price, meter: &mut Meter) -> Option<Vec<u64>> {
    if !price.fits_64_bits(graph) {
        return None;
    }
    let multiply = |left: u64, right: u64| (left * right) as i64;
    let network = Network::balanced(graph, price, multiply, &[], meter)?;
    let shares = network.shares.into_iter().map(|share| share as u64);
    Some(shares.collect())
}
