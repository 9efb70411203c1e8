//! Keeps the best of many candidate sets in a hypergraph of rank 3 or less.

use super::scores::Scores;
use crate::model::{Incidence, Rows};
use crate::run::{Meter, SolverAnswer};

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
    /// For each item of `led`, the other two members of the hyperedge, and its weight.
    others: Vec<([u32; 2], u64)>,
    candidate: Scores,
    best: SolverAnswer,
}

impl Judge {
    pub(super) fn of(graph: &Incidence, criterion: Criterion) -> Self {
        Self::new(
            graph.vertex_count(),
            graph.by_edge().iter().zip(graph.weights().iter().copied()),
            criterion,
        )
    }

    pub(super) fn new<'a>(
        vertex_count: usize,
        edges: impl Iterator<Item = (&'a [u32], u64)> + Clone,
        criterion: Criterion,
    ) -> Self {
        let degrees = Scores::counting(
            vertex_count,
            edges.clone().flat_map(|(members, _)| members).copied(),
        );
        let mut leaders = Rows::default();
        let mut others = Vec::new();
        for (members, weight) in edges {
            let Some(leader) = members
                .iter()
                .copied()
                .min_by_key(|&member| degrees.of(member))
            else {
                continue;
            };
            let mut rest = members.iter().copied().filter(|&member| member != leader);
            leaders.push([leader]);
            let first = rest.next().unwrap_or(leader);
            let second = rest.next().unwrap_or(leader);
            others.push(([first, second], weight));
        }
        let led = leaders.transposed(vertex_count);
        let others = led
            .items
            .iter()
            .map(|&edge| others[edge as usize])
            .collect();
        Self {
            criterion,
            led,
            others,
            candidate: Scores::new(vertex_count),
            best: SolverAnswer::default(),
        }
    }

    /// Scores a candidate, in which a vertex may occur more than once.
    pub(super) fn offer(&mut self, vertices: impl IntoIterator<Item = u32>, meter: &mut Meter) {
        for vertex in vertices {
            self.candidate.add(vertex, 1);
        }
        let vertices = self.candidate.scored();
        let mut weight = 0;
        let mut work = 8;
        for &vertex in vertices {
            let edges = &self.others[self.led.span(vertex)];
            let is_covered = |[first, second]: [u32; 2]| {
                (self.candidate.of(first) > 0) & (self.candidate.of(second) > 0)
            };
            weight += edges
                .iter()
                .map(|&(others, weight)| weight * u64::from(is_covered(others)))
                .sum::<u64>();
            work += edges.len() + 4;
        }
        meter.spend(work);
        let mut found = SolverAnswer {
            vertices: Vec::new(),
            cost: vertices.len() as u64,
            weight,
        };
        let is_better = match self.criterion {
            Criterion::Weight => found.weight > self.best.weight,
            Criterion::Density { enough } => {
                found.weight = weight.min(enough);
                is_denser(&found, &self.best)
            }
        };
        if is_better {
            self.best = SolverAnswer {
                vertices: vertices.to_vec(),
                ..found
            };
        }
        self.candidate.clear();
    }

    /// The best candidate since the last call. It is empty if no candidate covered anything.
    pub(super) fn take_best(&mut self) -> SolverAnswer {
        std::mem::take(&mut self.best)
    }
}

/// Whether `left` has more weight per cost. The empty set has none.
pub(super) fn is_denser(left: &SolverAnswer, right: &SolverAnswer) -> bool {
    u128::from(left.weight) * u128::from(right.cost.max(1))
        > u128::from(right.weight) * u128::from(left.cost)
}
