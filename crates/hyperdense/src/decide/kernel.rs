//! The reduced hypergraph that `frontier` and `order` work on, and the popularity curve beside it.

use crate::hypergraph::{Incidence, Rows};
use crate::meter::Meter;
use crate::reduce::{Mark, Merge, Reduction};
use crate::shaping::Shaping;
use crate::{Algorithm, Decimal, Error, Hypergraph, Options, popularity};

pub(super) struct Kernel {
    pub(super) reduction: Reduction,
    /// For each vertex here, the vertices of the input that it stands for.
    members: Rows,
    /// Whether no two hyperedges are equal.
    pub(super) is_merged: bool,
    /// The largest budget that matters: what may be spent, or the cost of everything.
    pub(super) horizon: u64,
}

impl Kernel {
    /// The open part of a hypergraph, for spending at most `room` on it.
    pub(super) fn new(graph: &Incidence, marks: &[Mark], room: u64, meter: &mut Meter) -> Self {
        // Every budget needs an answer, so a run that is out of time still has to make the cheap reduction.
        let merged = Reduction::new(graph, marks, room, Merge::All, meter);
        let is_merged = merged.is_some();
        let reduction = merged
            .or_else(|| Reduction::new(graph, marks, room, Merge::Nothing, &mut Meter::unlimited()))
            .expect("nothing stops an unlimited meter");
        let mut classes = Rows::default();
        reduction.vertex_classes.iter().for_each(|class| classes.push(class.checked_sub(1)));
        let members = classes.transposed(reduction.graph.vertex_count());
        Self { horizon: room.min(reduction.graph.total_cost()), reduction, members, is_merged }
    }

    pub(super) fn graph(&self) -> &Incidence {
        &self.reduction.graph
    }

    /// The vertices of the input that these stand for, in the same order.
    pub(super) fn expanded(&self, vertices: impl IntoIterator<Item = u32>) -> Vec<u32> {
        vertices.into_iter().flat_map(|vertex| self.members.row(vertex)).copied().collect()
    }

    /// A sequence of all the vertices here, whose prefixes are as good as those of a sequence of the input's.
    pub(super) fn projected(&self, sequence: &[u32]) -> Vec<u32> {
        let mut last_seen = vec![0; self.members.len()];
        for (place, &vertex) in sequence.iter().enumerate() {
            if let Some(class) = self.reduction.vertex_classes[vertex as usize].checked_sub(1) {
                last_seen[class as usize] = place;
            }
        }
        let mut projected: Vec<u32> = self.graph().vertices().collect();
        projected.sort_unstable_by_key(|&class| last_seen[class as usize]);
        projected
    }
}

/// The popularity ranking, with required vertices first, and what each of its prefixes covers.
pub(super) struct Popular {
    pub(super) sequence: Vec<u32>,
    /// The cost and the weight of each prefix, from the empty one on.
    pub(super) prefixes: Vec<(u64, u64)>,
}

impl Popular {
    /// Ranks the vertices on one hypergraph, and counts on another with the same vertices.
    pub(super) fn new(ranked: &Incidence, counted: &Incidence, shaping: &Shaping) -> Self {
        let marks = without_requirements(shaping);
        let mut sequence = popularity::ranking(ranked, &marks, shaping.hypergraph);
        sequence.sort_by_key(|&vertex| shaping.marks[vertex as usize] != Mark::Taken);
        let costs = std::iter::once(0).chain(sequence.iter().map(|&vertex| ranked.cost(vertex)));
        let prefixes = running_totals(costs.zip(popularity::gains(counted, &marks, &sequence)));
        Self { sequence, prefixes }
    }

    /// The largest budget to consider: `max_k`, or the cost of all that may be chosen if that is less.
    pub(super) fn horizon(&self, hypergraph: &Hypergraph, max_k: Option<Decimal>) -> u64 {
        let available = self.prefixes.last().map_or(0, |&(cost, _)| cost);
        max_k.map_or(available, |max_k| hypergraph.budget_units(max_k).min(available))
    }

    /// The weight of the longest prefix within a budget.
    pub(super) fn weight_at(&self, budget: u64) -> u64 {
        self.prefixes[self.prefixes.partition_point(|&(cost, _)| cost <= budget) - 1].1
    }
}

/// The marks with only the owned vertices taken.
pub(super) fn without_requirements(shaping: &Shaping) -> Vec<Mark> {
    let unless_required =
        |(&mark, &owned): (&Mark, &bool)| if mark == Mark::Taken && !owned { Mark::Open } else { mark };
    shaping.marks.iter().zip(&shaping.owned).map(unless_required).collect()
}

/// Adds up costs and weights.
pub(super) fn running_totals(steps: impl Iterator<Item = (u64, u64)>) -> Vec<(u64, u64)> {
    let add = |total: &mut (u64, u64), (cost, weight)| {
        *total = (total.0 + cost, total.1 + weight);
        Some(*total)
    };
    steps.scan((0, 0), add).collect()
}

pub(super) fn check_algorithm(question: &str, options: &Options) -> Result<(), Error> {
    match options.algorithm {
        Algorithm::Auto => Ok(()),
        other => Err(Error::Unsuited(format!("the algorithm {other} does not answer {question}; use auto"))),
    }
}
