//! Keeps the best of many candidate sets in a hypergraph of rank 3 or less.

use super::scores::Scores;
use crate::meter::Meter;
use crate::model::{Incidence, Rows};

/// What makes a candidate better.
#[derive(Clone, Copy)]
pub(super) enum Criterion {
    /// More covered weight.
    Weight,
    /// More covered weight per vertex, where weight beyond `enough` does not count.
    Density { enough: u64 },
}

/// Scores candidates by the weight that they cover. Algorithms only propose; the judge decides.
pub(super) struct Judge {
    criterion: Criterion,
    /// Each hyperedge is listed under its member of least degree only, so that scoring a hub does
    /// not walk all of its hyperedges. A short hyperedge repeats that member.
    led: Rows,
    others: Vec<([u32; 2], u64)>,
    candidate: Scores,
    best: Vec<u32>,
    best_weight: u64,
}

impl Judge {
    pub(super) fn of(graph: &Incidence, criterion: Criterion) -> Self {
        Self::new(graph.vertex_count(), graph.by_edge().iter().zip(graph.weights().iter().copied()), criterion)
    }

    pub(super) fn new<'a>(
        vertex_count: usize,
        edges: impl Iterator<Item = (&'a [u32], u64)> + Clone,
        criterion: Criterion,
    ) -> Self {
        let degrees = Scores::counting(vertex_count, edges.clone().flat_map(|(members, _)| members).copied());
        let (mut leaders, mut others) = (Rows::default(), Vec::new());
        for (members, weight) in edges {
            let Some(leader) = members.iter().copied().min_by_key(|&member| degrees.of(member)) else { continue };
            let mut rest = members.iter().copied().filter(|&member| member != leader);
            leaders.push([leader]);
            others.push(([rest.next().unwrap_or(leader), rest.next().unwrap_or(leader)], weight));
        }
        let led = leaders.transposed(vertex_count);
        let others = led.items.iter().map(|&edge| others[edge as usize]).collect();
        Self { criterion, led, others, candidate: Scores::new(vertex_count), best: Vec::new(), best_weight: 0 }
    }

    /// Scores a candidate, in which a vertex may occur more than once.
    pub(super) fn offer(&mut self, vertices: impl IntoIterator<Item = u32>, meter: &mut Meter) {
        vertices.into_iter().for_each(|vertex| self.candidate.add(vertex, 1));
        let (vertices, mut weight, mut work) = (self.candidate.scored(), 0, 8);
        for &vertex in vertices {
            let edges = &self.others[self.led.span(vertex)];
            let is_covered =
                |[first, second]: [u32; 2]| (self.candidate.of(first) > 0) & (self.candidate.of(second) > 0);
            weight += edges.iter().map(|&(others, weight)| weight * u64::from(is_covered(others))).sum::<u64>();
            work += edges.len() + 4;
        }
        meter.spend(work);
        let is_better = match self.criterion {
            Criterion::Weight => weight > self.best_weight,
            Criterion::Density { enough } => {
                weight = weight.min(enough);
                u128::from(weight) * self.best.len().max(1) as u128
                    > u128::from(self.best_weight) * vertices.len() as u128
            }
        };
        if is_better {
            (self.best, self.best_weight) = (vertices.to_vec(), weight);
        }
        self.candidate.clear();
    }

    /// The distinct vertices of the best candidate. There are none if no candidate covered anything.
    pub(super) fn into_best(self) -> Vec<u32> {
        self.best
    }
}
