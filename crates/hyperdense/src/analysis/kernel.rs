//! The reduced hypergraph that `frontier` and `order` work on.

use crate::model::{Incidence, Rows};
use crate::presolve::{Mark, Merge, Reduction};
use crate::run::Meter;

pub(super) struct Kernel {
    pub(super) reduction: Reduction,
    /// For each vertex here, the vertices of the input that it stands for.
    members: Rows,
    /// The largest budget that matters: what may be spent, or the cost of everything.
    pub(super) horizon: u64,
}

impl Kernel {
    /// The open part of a hypergraph, for spending at most `room` on it.
    pub(super) fn new(graph: &Incidence, marks: &[Mark], room: u64, meter: &mut Meter) -> Self {
        // Merging a huge input would hold up the first answers for longer than the sweeps take.
        let is_huge = graph.size() > meter.parameters().largest_early_kernel;
        let merge = if is_huge { Merge::Singles } else { Merge::All };
        // Every budget needs an answer, so a run that is out of time still has to make the cheap reduction.
        let reduction = Reduction::new(graph, marks, room, merge, meter)
            .or_else(|| Reduction::new(graph, marks, room, Merge::Nothing, &mut Meter::unlimited()))
            .expect("nothing stops an unlimited meter");
        let mut classes = Rows::default();
        for class in &reduction.vertex_classes {
            classes.push(class.checked_sub(1));
        }
        let members = classes.transposed(reduction.graph.vertex_count());
        Self {
            horizon: room.min(reduction.graph.total_cost()),
            reduction,
            members,
        }
    }

    pub(super) fn graph(&self) -> &Incidence {
        &self.reduction.graph
    }

    /// How many vertices of the input this one stands for.
    pub(super) fn twins(&self, vertex: u32) -> usize {
        self.members.span(vertex).len()
    }

    /// Whether it is known that no two hyperedges are equal. Where presolve could not tell, only small hyperedges are
    /// worth counting for that.
    pub(super) fn has_no_repeats(&self) -> bool {
        let graph = self.graph();
        self.reduction.is_merged
            || (graph.rank() <= 3 && graph.by_edge().distinct_count() == graph.edge_count())
    }

    /// The vertices of the input that these stand for, in the same order.
    pub(super) fn expanded(&self, vertices: impl IntoIterator<Item = u32>) -> Vec<u32> {
        vertices
            .into_iter()
            .flat_map(|vertex| self.members.row(vertex))
            .copied()
            .collect()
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
