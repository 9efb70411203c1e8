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
    /// For each incidence, the weight that its vertex held in the cut that made this stretch. The next starts from there.
    held: Vec<f32>,
}

impl Stretch {
    /// The vertices of `outer` that are not in `inner`.
    pub(super) fn between(
        graph: &Incidence,
        inner: &[u32],
        outer: &[u32],
        meter: &mut Meter,
    ) -> Option<Self> {
        let reduction = reduce(graph, inner, outer, meter)?;
        let origins = reduction.classified().map(|(vertex, _)| vertex).collect();
        Some(Self {
            origins,
            graph: reduction.graph,
            held: Vec::new(),
        })
    }

    /// The stretch up to a cut.
    pub(super) fn before(&self, cut: &Cut, meter: &mut Meter) -> Option<Self> {
        Some(self.part(reduce(&self.graph, &[], &cut.local, meter)?, cut))
    }

    /// The stretch beyond a cut.
    pub(super) fn beyond(&self, cut: &Cut, meter: &mut Meter) -> Option<Self> {
        Some(self.part(
            reduce(
                &self.graph,
                &cut.local,
                &Vec::from_iter(self.graph.vertices()),
                meter,
            )?,
            cut,
        ))
    }

    fn part(&self, reduction: Reduction, cut: &Cut) -> Self {
        let (old, mut held) = (self.graph.by_edge(), vec![0.0; reduction.graph.size()]);
        for (edge, class) in (0..)
            .zip(&reduction.edge_classes)
            .filter(|&(_, &class)| class != 0)
        {
            let shares = old.row(edge).iter().zip(&cut.held[old.span(edge)]);
            let open =
                shares.filter(|&(&vertex, _)| reduction.vertex_classes[vertex as usize] != 0);
            held[reduction.graph.by_edge().span(class - 1)]
                .iter_mut()
                .zip(open)
                .for_each(|(new, (_, old))| *new += old);
        }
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
    pub(super) fn whole(&self) -> Answer {
        Answer {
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
        let (local, held) = if price.fits_64_bits(graph) {
            self.largest_optimum(price, |left, right| (left * right) as i64, meter)?
        } else {
            self.largest_optimum(
                price,
                |left, right| i128::from(left) * i128::from(right),
                meter,
            )?
        };
        let vertices = local
            .iter()
            .map(|&vertex| self.origins[vertex as usize])
            .collect();
        let added = Answer {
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

    fn largest_optimum<A: Amount>(
        &self,
        price: Price,
        multiply: impl Fn(u64, u64) -> A,
        meter: &mut Meter,
    ) -> Option<(Vec<u32>, Vec<f32>)> {
        let network = Network::balanced(&self.graph, price, multiply, &self.held, meter)?;
        let (chosen, step) = (
            self.graph
                .vertices()
                .filter(|&vertex| network.is_chosen(vertex)),
            1.0 / price.cost as f64,
        );
        Some((
            chosen.collect(),
            network
                .shares
                .iter()
                .map(|share| (share.to_f64() * step) as f32)
                .collect(),
        ))
    }
}

/// An optimum within a stretch.
pub(super) struct Cut {
    local: Vec<u32>,
    held: Vec<f32>,
    /// What it adds to the stretch's inner optimum.
    pub(super) added: Answer,
    pub(super) is_whole: bool,
}

fn reduce(graph: &Incidence, inner: &[u32], outer: &[u32], meter: &mut Meter) -> Option<Reduction> {
    let mut marks = vec![Mark::Dropped; graph.vertex_count()];
    outer
        .iter()
        .for_each(|&vertex| marks[vertex as usize] = Mark::Open);
    inner
        .iter()
        .for_each(|&vertex| marks[vertex as usize] = Mark::Taken);
    Reduction::new(graph, &marks, u64::MAX, Merge::Singles, meter)
}
