//! The density decomposition: the densest part, then the densest part of the rest with that in hand, and so on.
//!
//! Its layers are the links of the envelope's chain (Tatti and Gionis, WWW 2015).

mod decompose;
mod evidence;
#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

use crate::error::{Error, ensure};
use crate::model::{Decimal, Incidence};
use crate::presolve::{Mark, Merge};
use crate::proof::Proof;
use crate::run::{Meter, SolverAnswer};
use crate::solve::PlainInstance;
use crate::terms::{Layer, Layers, Settings};

/// The layer of a vertex that is excluded, and so of a hyperedge that holds one.
const NEVER: u32 = u32::MAX;

pub(crate) fn layers(instance: &PlainInstance, settings: &Settings) -> Result<Layers, Error> {
    let started = Instant::now();
    let hypergraph = instance.hypergraph;
    let input = &hypergraph.incidence;
    let mut meter = Meter::new(settings, started)
        .reserving(Duration::from_nanos(10).mul_f64(input.size() as f64));
    let (paid, is_exact) = paid_layers(instance, settings.thread_count(), &mut meter);

    let last_turn = paid.len() as u32 + 2;
    let turns = turns_of_vertices(instance, &paid, last_turn);
    let mut counted = count(input, &turns, last_turn);
    let is_falling = counted[2..]
        .windows(2)
        .all(|pair| pair[1].vertices.is_empty() || is_denser(&pair[0], &pair[1]));
    ensure(is_falling, || {
        "a layer is no denser than the one after it".into()
    })?;

    let mut proof = None;
    if settings.certify && is_exact {
        let steps = evidence::shares(input, &turns, &counted, &mut meter);
        proof = steps.map(|steps| Proof {
            bound: Decimal::ZERO,
            steps,
        });
    }
    let (status, stop_reason) = meter.verdict(is_exact, false);
    let free_weight = hypergraph.as_weight(counted[0].weight);
    let idle = counted.pop().unwrap_or_default().vertices;
    let listed = counted
        .into_iter()
        .skip(1)
        .filter(|layer| !layer.vertices.is_empty());
    let layer = |layer: SolverAnswer| Layer {
        vertices: layer.vertices,
        cost: hypergraph.as_cost(layer.cost),
        weight: hypergraph.as_weight(layer.weight),
    };
    Ok(Layers {
        status,
        free_weight,
        layers: listed.map(layer).collect(),
        idle,
        stop_reason,
        elapsed: started.elapsed(),
        proof,
    })
}

/// The vertices of each layer that costs something and covers something, and whether none of them can be split.
fn paid_layers(
    instance: &PlainInstance,
    threads: usize,
    meter: &mut Meter,
) -> (Vec<Vec<u32>>, bool) {
    let input = &instance.hypergraph.incidence;
    if instance.needs_no_reduction() {
        return decompose::decompose(input, threads, meter);
    }
    let reduction = instance.reduce(Merge::Nothing, &mut Meter::unlimited());
    let reduction = reduction.expect("nothing stops an unlimited meter");
    let origins: Vec<u32> = reduction.classified().map(|(vertex, _)| vertex).collect();
    let (mut layers, is_exact) = decompose::decompose(&reduction.graph, threads, meter);
    for vertex in layers.iter_mut().flatten() {
        *vertex = origins[*vertex as usize];
    }
    (layers, is_exact)
}

/// Owned vertices have turn 0, free ones turn 1, and each of the `paid` layers a turn of its own. The last turn is for
/// the vertices that add nothing.
fn turns_of_vertices(instance: &PlainInstance, paid: &[Vec<u32>], last_turn: u32) -> Vec<u32> {
    let input = &instance.hypergraph.incidence;
    let turn_of = |vertex: u32| match instance.marks[vertex as usize] {
        Mark::Taken => 0,
        Mark::Dropped => NEVER,
        Mark::Open if input.cost(vertex) == 0 => 1,
        Mark::Open => last_turn,
    };
    let mut turns: Vec<u32> = input.vertices().map(turn_of).collect();
    for (turn, vertices) in (2..).zip(paid) {
        for &vertex in vertices {
            turns[vertex as usize] = turn;
        }
    }
    turns
}

/// The turn in which a hyperedge is covered.
fn turn_of_edge(members: &[u32], turns: &[u32]) -> u32 {
    members
        .iter()
        .map(|&vertex| turns[vertex as usize])
        .max()
        .unwrap_or(0)
}

/// The vertices of each turn, with their cost and the weight that they add.
fn count(input: &Incidence, turns: &[u32], last_turn: u32) -> Vec<SolverAnswer> {
    let mut counted = vec![SolverAnswer::default(); last_turn as usize + 1];
    for vertex in input.vertices() {
        if let Some(layer) = counted.get_mut(turns[vertex as usize] as usize) {
            layer.vertices.push(vertex);
            layer.cost += input.cost(vertex);
        }
    }
    for (members, weight) in input.by_edge().iter().zip(input.weights()) {
        if let Some(layer) = counted.get_mut(turn_of_edge(members, turns) as usize) {
            layer.weight += weight;
        }
    }
    counted
}

/// Whether `left` has more weight per cost.
fn is_denser(left: &SolverAnswer, right: &SolverAnswer) -> bool {
    u128::from(left.weight) * u128::from(right.cost)
        > u128::from(right.weight) * u128::from(left.cost)
}
