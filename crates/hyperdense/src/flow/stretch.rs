//! The vertices between two nested optima, with all else contracted.

use super::Price;
use super::network::{Amount, Network};
use crate::model::Incidence;
use crate::presolve::{Mark, Merge, Reduction};
use crate::run::{Meter, SolverAnswer};

/// What is left to decide once an inner optimum is taken and all beyond an outer one is dropped.
pub(super) struct Stretch {
    graph: Incidence,
    /// The number of each vertex in the hypergraph that the envelope is of.
    origins: Vec<u32>,
    /// For each incidence, the weight that its vertex held in the cut that made this stretch. The next cut starts from there.
    held: Vec<f32>,
}

impl Stretch {
    /// The vertices of `outer` that are not in `inner`. Its first cut starts from the `shares`, if there are any.
    pub(super) fn between(
        graph: &Incidence,
        shares: &[f32],
        inner: &[u32],
        outer: &[u32],
        meter: &mut Meter,
    ) -> Option<Self> {
        let reduction = reduce(graph, inner, outer, meter)?;
        let origins = reduction.classified().map(|(vertex, _)| vertex).collect();
        Some(Self {
            origins,
            held: reduction.project_shares(graph, shares),
            graph: reduction.graph,
        })
    }

    /// The stretch up to a cut.
    pub(super) fn before(&self, cut: &Cut, meter: &mut Meter) -> Option<Self> {
        let reduction = reduce(&self.graph, &[], &cut.local, meter)?;
        Some(self.part(reduction, cut))
    }

    /// The stretch beyond a cut.
    pub(super) fn beyond(&self, cut: &Cut, meter: &mut Meter) -> Option<Self> {
        let all = Vec::from_iter(self.graph.vertices());
        let reduction = reduce(&self.graph, &cut.local, &all, meter)?;
        Some(self.part(reduction, cut))
    }

    fn part(&self, reduction: Reduction, cut: &Cut) -> Self {
        let held = reduction.project_shares(&self.graph, &cut.held);
        let origins = reduction
            .classified()
            .map(|(vertex, _)| self.origins[vertex as usize])
            .collect();
        Self {
            origins,
            graph: reduction.graph,
            held,
        }
    }

    /// All that the stretch adds to its inner optimum.
    pub(super) fn whole(&self) -> SolverAnswer {
        SolverAnswer {
            vertices: self.origins.clone(),
            cost: self.graph.total_cost(),
            weight: self.graph.total_weight(),
        }
    }

    /// The price at which the two ends are equally good. If any optimum lies above the line between
    /// them, the cut at this price finds one.
    pub(super) fn slope(&self) -> Price {
        Price::new(self.graph.total_weight(), self.graph.total_cost())
    }

    /// The largest set that maximises `weight − price·cost`, or `None` if the meter stops it.
    pub(super) fn cut(&self, price: Price, meter: &mut Meter) -> Option<Cut> {
        let graph = &self.graph;
        let (local, held) = largest_optimum(graph, price, &self.held, meter)?;
        let vertices = local
            .iter()
            .map(|&vertex| self.origins[vertex as usize])
            .collect();
        let added = SolverAnswer {
            vertices,
            cost: graph.cost_of(&local),
            weight: graph.weight_of(&local),
        };
        Some(Cut {
            is_whole: local.len() == graph.vertex_count(),
            local,
            held,
            added,
        })
    }
}

/// An optimum within a stretch.
pub(super) struct Cut {
    /// The optimum's vertices, as the stretch numbers them.
    local: Vec<u32>,
    /// For each incidence of the stretch, the weight that its vertex holds in the maximum flow.
    held: Vec<f32>,
    /// What the optimum adds to the stretch's inner optimum.
    pub(super) added: SolverAnswer,
    pub(super) is_whole: bool,
}

fn reduce(graph: &Incidence, inner: &[u32], outer: &[u32], meter: &mut Meter) -> Option<Reduction> {
    let mut marks = vec![Mark::Dropped; graph.vertex_count()];
    for &vertex in outer {
        marks[vertex as usize] = Mark::Open;
    }
    for &vertex in inner {
        marks[vertex as usize] = Mark::Taken;
    }
    Reduction::new(graph, &marks, u64::MAX, Merge::Singles, meter)
}

/// The largest set that maximises `weight − price·cost`, and the shares that prove it. The flow starts from `held`.
pub(super) fn largest_optimum(
    graph: &Incidence,
    price: Price,
    held: &[f32],
    meter: &mut Meter,
) -> Option<(Vec<u32>, Vec<f32>)> {
    if price.fits_64_bits(graph) {
        let multiply = |left: u64, right: u64| (left * right) as i64;
        let network = Network::balanced(graph, price, multiply, held, meter)?;
        Some(optimum_and_shares(network, graph, price))
    } else {
        let multiply = |left: u64, right: u64| i128::from(left) * i128::from(right);
        let network = Network::balanced(graph, price, multiply, held, meter)?;
        Some(optimum_and_shares(network, graph, price))
    }
}

/// The chosen vertices of a network that is balanced at `price`, and its shares in units of weight.
fn optimum_and_shares<A: Amount>(
    network: Network<A>,
    graph: &Incidence,
    price: Price,
) -> (Vec<u32>, Vec<f32>) {
    let chosen = graph.vertices().filter(|&vertex| network.is_chosen(vertex));
    let step = 1.0 / price.cost as f64;
    let shares = network
        .shares
        .iter()
        .map(|share| (share.to_f64() * step) as f32);
    (chosen.collect(), shares.collect())
}
