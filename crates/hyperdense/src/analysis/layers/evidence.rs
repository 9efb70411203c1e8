//! The evidence that no layer has a denser part: shares of its hyperedges that load all its vertices alike.

use super::turn_of_edge;
use crate::flow::{self, Price};
use crate::model::{Incidence, LARGEST_TOTAL, Rows};
use crate::proof::{Step, Steps};
use crate::run::{Meter, SolverAnswer};

/// The shares of all layers as one step. Those of a layer count steps of 1 / its cost, after that and its weight have been
/// divided by their greatest common divisor. It is `None` if the meter stops it, or if the shares would not fit 62 bits.
///
/// `turns` gives each vertex its place among the `layers`.
pub(super) fn shares(
    input: &Incidence,
    turns: &[u32],
    layers: &[SolverAnswer],
    meter: &mut Meter,
) -> Option<Steps> {
    let densities: Vec<Price> = layers
        .iter()
        .map(|layer| Price::new(layer.weight, layer.cost))
        .collect();
    // The first two turns hold what is owned and what is free.
    let density_of = |turn: u32| {
        if turn < 2 {
            None
        } else {
            densities.get(turn as usize)
        }
    };
    let supplies = (2..layers.len())
        .map(|turn| u128::from(layers[turn].weight) * u128::from(densities[turn].cost));
    if supplies.sum::<u128>() > LARGEST_TOTAL.into() {
        return None;
    }

    // With costs and weights scaled so, every layer has the density 1, and one flow serves all.
    let mut members = Rows::default();
    let mut weights = Vec::new();
    let mut slots = Vec::new();
    for edge in input.edges() {
        let turn = turn_of_edge(input.members(edge), turns);
        let Some(density) = density_of(turn) else {
            continue;
        };
        let incidences = input.by_edge().span(edge).zip(input.members(edge));
        let own = incidences.filter(|&(_, &vertex)| turns[vertex as usize] == turn);
        slots.extend(own.clone().map(|(slot, _)| slot as u32));
        members.push(own.map(|(_, &vertex)| vertex));
        weights.push(input.weight(edge) * density.cost);
    }
    let capacity = |vertex: u32| {
        density_of(turns[vertex as usize]).map_or(0, |density| input.cost(vertex) * density.weight)
    };
    let scaled = Incidence::new(members, input.vertices().map(capacity).collect(), weights);
    let shares = flow::whole_shares(&scaled, Price::new(1, 1), meter)?;
    let held = slots
        .into_iter()
        .zip(shares)
        .filter(|&(_, share)| share > 0);
    Some([Step::shares(1, held)].into())
}
