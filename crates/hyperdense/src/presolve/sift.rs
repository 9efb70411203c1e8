//! Drops the vertices that cannot pay a price, by passes over the hyperedges alone.
//!
//! A vertex whose remaining hyperedges weigh less than the price of its cost is in no optimum of `weight − λ·cost`, at
//! that price or any higher one. Unlike peeling this needs no index by vertex, so it takes little time and memory.

use rayon::prelude::*;

use super::Mark;
use crate::meter::Meter;
use crate::model::Incidence;

/// The marks with such vertices dropped. `None` if more than `most` incidences stay, or if the meter stops it.
pub(crate) fn sifted(
    graph: &Incidence,
    marks: &[Mark],
    price: f64,
    most: usize,
    threads: usize,
    meter: &mut Meter,
) -> Option<Vec<Mark>> {
    let (mut marks, mut size) = (marks.to_vec(), usize::MAX);
    let (count, length) = (
        graph.edge_count(),
        graph.edge_count().div_ceil(threads).max(1),
    );
    let whole = |first: usize| Part {
        edges: (first as u32..count.min(first + length) as u32).collect(),
        degrees: vec![0; graph.vertex_count()],
        size: 0,
    };
    let mut parts: Vec<Part> = (0..count).step_by(length).map(whole).collect();
    let mut open: Vec<u32> = graph
        .vertices()
        .filter(|&vertex| marks[vertex as usize] == Mark::Open)
        .collect();
    loop {
        match &mut parts[..] {
            [only] => only.pass(graph, &marks),
            parts => parts
                .par_iter_mut()
                .for_each(|part| part.pass(graph, &marks)),
        }
        open.retain(|&vertex| {
            let degree: u64 = parts
                .iter_mut()
                .map(|part| std::mem::take(&mut part.degrees[vertex as usize]))
                .sum();
            // The margin covers the rounding of both sides.
            let pays = (degree as f64) * (1.0 + 1e-9) >= price * graph.cost(vertex) as f64;
            marks[vertex as usize] = if pays { Mark::Open } else { Mark::Dropped };
            pays
        });
        let before = std::mem::replace(&mut size, parts.iter().map(|part| part.size).sum());
        if meter.spend(before.min(graph.size()) + 2 * open.len()) {
            return None;
        } else if size as f64 >= 0.93 * before as f64 {
            return (size <= most).then_some(marks);
        }
    }
}

/// One thread's hyperedges.
struct Part {
    edges: Vec<u32>,
    /// Those of open vertices are 0 before a pass. Those of taken ones are never read, and may wrap.
    degrees: Vec<u64>,
    size: usize,
}

impl Part {
    fn pass(&mut self, graph: &Incidence, marks: &[Mark]) {
        self.size = 0;
        self.edges.retain(|&edge| {
            let members = graph.members(edge);
            let is_live = members
                .iter()
                .rev()
                .all(|&vertex| marks[vertex as usize] != Mark::Dropped);
            if is_live {
                for &vertex in members {
                    self.degrees[vertex as usize] =
                        self.degrees[vertex as usize].wrapping_add(graph.weight(edge));
                }
                self.size += members.len();
            }
            is_live
        });
    }
}
