//! Simple graphs, for link graphs and the Densest k-Subgraph subroutine.

use super::scores::Scores;
use crate::model::{Incidence, Rows};

/// A simple graph without isolated vertices, numbered afresh so that small graphs stay small.
pub(super) struct Graph {
    /// For each vertex, its number in the edges that the graph was made from. These rise.
    pub(super) names: Vec<u32>,
    pub(super) edges: Vec<[u32; 2]>,
    neighbours: Rows,
}

impl Graph {
    /// The graph of some different edges.
    pub(super) fn new(edges: impl Iterator<Item = [u32; 2]>) -> Self {
        let mut edges: Vec<[u32; 2]> = edges.collect();
        let names = renumber(edges.as_flattened_mut());
        let mut neighbours = uniform_rows(&edges).transposed(names.len());
        for vertex in 0..names.len() as u32 {
            let span = neighbours.span(vertex);
            for edge in &mut neighbours.items[span] {
                let [left, right] = edges[*edge as usize];
                *edge = if left == vertex { right } else { left };
            }
        }
        Self {
            names,
            edges,
            neighbours,
        }
    }

    /// The graph of the edges that `keep` accepts. Its names are this graph's vertices.
    pub(super) fn filtered(&self, mut keep: impl FnMut([u32; 2]) -> bool) -> Self {
        Self::new(self.edges.iter().copied().filter(|&edge| keep(edge)))
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.names.len()
    }

    /// The work of making a graph of this size.
    pub(super) fn work(&self) -> usize {
        32 * self.edges.len() + 64
    }

    #[inline]
    pub(super) fn neighbours(&self, vertex: u32) -> &[u32] {
        self.neighbours.row(vertex)
    }

    pub(super) fn named(
        &self,
        vertices: impl IntoIterator<Item = u32>,
    ) -> impl Iterator<Item = u32> {
        vertices
            .into_iter()
            .map(|vertex| self.names[vertex as usize])
    }

    pub(super) fn degrees(&self) -> Scores {
        Scores::counting(self.vertex_count(), self.neighbours.items.iter().copied())
    }

    /// At most `first` vertices of highest degree, and at most `second` with most neighbours among those.
    pub(super) fn hubs_and_partners(&self, first: usize, second: usize) -> (Vec<u32>, Vec<u32>) {
        let hubs = self.degrees().top(first);
        let reached = hubs.iter().flat_map(|&hub| self.neighbours(hub)).copied();
        let partners = Scores::counting(self.vertex_count(), reached).top(second);
        (hubs, partners)
    }

    /// For d from 1 to `most`, what is left after deleting vertices of degree below d again and
    /// again; each different graph once. They keep this graph's names.
    pub(super) fn cores(&self, most: usize) -> impl Iterator<Item = Self> {
        // A deleted vertex has degree 0. The cores are nested, so each goes on from the one before.
        let mut degrees: Vec<usize> = self.neighbours.iter().map(<[u32]>::len).collect();
        let mut least = 0;
        std::iter::from_fn(move || {
            self.delete_up_to_degree(least, &mut degrees);
            if least >= most {
                return None;
            }
            least = degrees.iter().copied().filter(|&degree| degree > 0).min()?;
            let kept = self
                .edges
                .iter()
                .filter(|edge| edge.iter().all(|&end| degrees[end as usize] > 0));
            Some(Self::new(
                kept.map(|edge| edge.map(|end| self.names[end as usize])),
            ))
        })
    }

    /// Deletes the vertices of the `least` positive degree, and all whose degree then falls to it.
    /// A deleted vertex gets degree 0.
    fn delete_up_to_degree(&self, least: usize, degrees: &mut [usize]) {
        let mut deleted = Vec::new();
        if least > 0 {
            for (vertex, degree) in (0..).zip(degrees.iter_mut()) {
                if *degree == least {
                    *degree = 0;
                    deleted.push(vertex);
                }
            }
        }
        while let Some(vertex) = deleted.pop() {
            for &neighbour in self.neighbours(vertex) {
                let degree = &mut degrees[neighbour as usize];
                if *degree == least + 1 {
                    *degree = 0;
                    deleted.push(neighbour);
                }
                *degree = degree.saturating_sub(1);
            }
        }
    }
}

/// Sets of one size as rows.
pub(super) fn uniform_rows<const SIZE: usize>(sets: &[[u32; SIZE]]) -> Rows {
    Rows {
        starts: (0..=sets.len()).map(|set| (SIZE * set) as u32).collect(),
        items: sets.as_flattened().to_vec(),
    }
}

/// Sets of one size as a hypergraph with costs and weights of 1.
pub(super) fn unit_hypergraph<const SIZE: usize>(
    vertex_count: usize,
    sets: &[[u32; SIZE]],
) -> Incidence {
    let mut members = uniform_rows(sets);
    for set in members.items.chunks_mut(SIZE) {
        set.sort_unstable();
    }
    Incidence::new(members, vec![1; vertex_count], vec![1; sets.len()])
}

/// Replaces each name by its place among the different names, and returns those in rising order.
fn renumber(ends: &mut [u32]) -> Vec<u32> {
    let limit = ends.iter().max().map_or(0, |&largest| largest as usize + 1);
    // A table by name is faster than sorting, unless the graph is a small link in a large hypergraph.
    if limit > 16 * ends.len() {
        let mut names = ends.to_vec();
        names.sort_unstable();
        names.dedup();
        for end in ends {
            *end = names.partition_point(|name| name < end) as u32;
        }
        return names;
    }
    let mut places = vec![0; limit];
    for &end in ends.iter() {
        places[end as usize] = 1;
    }
    let names: Vec<u32> = (0..limit as u32)
        .filter(|&name| places[name as usize] == 1)
        .collect();
    for (place, &name) in (0..).zip(&names) {
        places[name as usize] = place;
    }
    for end in ends {
        *end = places[*end as usize];
    }
    names
}
