//! The vertices between two nested optima, with all else contracted.

use super::Price;
use super::network::{Amount, Network};
use crate::goal::Answer;
use crate::meter::Meter;
use crate::model::Incidence;
use crate::presolve::{Mark, Merge, Reduction};

/// What is left to decide once an inner optimum is taken and all beyond an outer one is dropped.
pub(super) struct Stretch {
    graph: Incidence,
    /// The number of each vertex in the hypergraph that the envelope is of.
    origins: Vec<u32>,
}

impl Stretch {
    /// The vertices of `outer` that are not in `inner`.
    pub(super) fn between(graph: &Incidence, inner: &[u32], outer: &[u32], meter: &mut Meter) -> Option<Self> {
        let mut marks = vec![Mark::Dropped; graph.vertex_count()];
        outer.iter().for_each(|&vertex| marks[vertex as usize] = Mark::Open);
        inner.iter().for_each(|&vertex| marks[vertex as usize] = Mark::Taken);
        let reduction = Reduction::new(graph, &marks, u64::MAX, Merge::Singles, meter)?;
        Some(Self { origins: reduction.classified().map(|(vertex, _)| vertex).collect(), graph: reduction.graph })
    }

    /// The stretch up to a cut.
    pub(super) fn before(&self, cut: &Cut, meter: &mut Meter) -> Option<Self> {
        Some(self.adopt(Self::between(&self.graph, &[], &cut.local, meter)?))
    }

    /// The stretch beyond a cut.
    pub(super) fn beyond(&self, cut: &Cut, meter: &mut Meter) -> Option<Self> {
        let all: Vec<u32> = self.graph.vertices().collect();
        Some(self.adopt(Self::between(&self.graph, &cut.local, &all, meter)?))
    }

    fn adopt(&self, mut part: Self) -> Self {
        part.origins.iter_mut().for_each(|vertex| *vertex = self.origins[*vertex as usize]);
        part
    }

    /// All that the stretch adds to its inner optimum.
    pub(super) fn whole(&self) -> Answer {
        Answer { vertices: self.origins.clone(), cost: self.graph.total_cost(), weight: self.graph.total_weight() }
    }

    /// The price at which the two ends are equally good. If any optimum lies above the line between
    /// them, the cut at this price finds one.
    pub(super) fn slope(&self) -> Price {
        Price::new(self.graph.total_weight(), self.graph.total_cost())
    }

    /// The largest set that maximises `weight − price·cost`, or `None` if the meter stops it.
    pub(super) fn cut(&self, price: Price, meter: &mut Meter) -> Option<Cut> {
        let graph = &self.graph;
        let local = if price.fits_64_bits(graph) {
            largest_optimum(graph, price, |left, right| (left * right) as i64, meter)?
        } else {
            largest_optimum(graph, price, |left, right| i128::from(left) * i128::from(right), meter)?
        };
        let vertices = local.iter().map(|&vertex| self.origins[vertex as usize]).collect();
        let added = Answer { vertices, cost: graph.cost_of(&local), weight: graph.weight_of(&local) };
        Some(Cut { is_whole: local.len() == graph.vertex_count(), local, added })
    }
}

/// An optimum within a stretch.
pub(super) struct Cut {
    local: Vec<u32>,
    /// What it adds to the stretch's inner optimum.
    pub(super) added: Answer,
    pub(super) is_whole: bool,
}

fn largest_optimum<A: Amount>(
    graph: &Incidence,
    price: Price,
    multiply: impl Fn(u64, u64) -> A,
    meter: &mut Meter,
) -> Option<Vec<u32>> {
    let network = Network::balanced(graph, price, multiply, meter)?;
    Some(graph.vertices().filter(|&vertex| network.is_chosen(vertex)).collect())
}
