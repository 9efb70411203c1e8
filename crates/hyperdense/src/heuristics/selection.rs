//! A set of vertices that knows, at all times, what each change would bring.

use crate::model::{Incidence, Rows, marked};
use crate::run::SolverAnswer;

/// A hypergraph laid out for moves. Pairs get adjacency lists, since they need no count of what is missing.
#[derive(Debug)]
pub(crate) struct Adjacency {
    /// For each vertex, the weight of the hyperedges that hold it alone.
    singles: Vec<i64>,
    /// For each vertex, the other end of each pair.
    partners: Rows,
    pair_weights: Vec<i64>,
    /// For each vertex, its hyperedges of three or more vertices.
    larger: Rows,
}

impl Adjacency {
    pub(crate) fn new(graph: &Incidence) -> Self {
        let mut adjacency = Self {
            singles: vec![0; graph.vertex_count()],
            partners: Rows::default(),
            pair_weights: Vec::new(),
            larger: Rows::default(),
        };
        for vertex in graph.vertices() {
            for &edge in graph.incident(vertex) {
                match *graph.members(edge) {
                    [_] => adjacency.singles[vertex as usize] += graph.weight(edge) as i64,
                    [left, right] => {
                        adjacency.partners.items.push(left ^ right ^ vertex);
                        adjacency.pair_weights.push(graph.weight(edge) as i64);
                    }
                    _ => adjacency.larger.items.push(edge),
                }
            }
            adjacency.partners.push([]);
            adjacency.larger.push([]);
        }
        adjacency
    }
}

/// The vertices that a hyperedge lacks.
#[derive(Clone, Copy, Debug)]
struct Lack {
    count: u32,
    /// Their numbers combined by exclusive or, which is the vertex itself when one is left.
    combined: u32,
}

/// Chosen vertices of a hypergraph that has no empty hyperedge. A flip costs the degree that it touches.
#[derive(Clone, Debug)]
pub(crate) struct VertexSelection<'a> {
    pub(crate) graph: &'a Incidence,
    adjacency: &'a Adjacency,
    chosen: Vec<bool>,
    /// For each vertex, the weight of its hyperedges whose other vertices are all chosen.
    scores: Vec<i64>,
    lacks: Vec<Lack>,
    cost: u64,
    weight: u64,
}

impl<'a> VertexSelection<'a> {
    /// The empty selection.
    pub(crate) fn new(graph: &'a Incidence, adjacency: &'a Adjacency) -> Self {
        let lack = |members: &[u32]| Lack {
            count: members.len() as u32,
            combined: members.iter().fold(0, |combined, vertex| combined ^ vertex),
        };
        let counted = if adjacency.larger.items.is_empty() {
            0
        } else {
            graph.edge_count()
        };
        Self {
            graph,
            adjacency,
            chosen: vec![false; graph.vertex_count()],
            scores: adjacency.singles.clone(),
            lacks: graph.by_edge().iter().take(counted).map(lack).collect(),
            cost: 0,
            weight: 0,
        }
    }

    #[inline]
    pub(crate) fn chosen(&self) -> &[bool] {
        &self.chosen
    }

    /// What adding each vertex would gain, or what dropping it would lose.
    #[inline]
    pub(crate) fn scores(&self) -> &[i64] {
        &self.scores
    }

    #[inline]
    pub(crate) fn cost(&self) -> u64 {
        self.cost
    }

    #[inline]
    pub(crate) fn weight(&self) -> u64 {
        self.weight
    }

    /// The other end and the weight of each pair that holds a vertex.
    pub(super) fn pairs(&self, vertex: u32) -> impl ExactSizeIterator<Item = (u32, i64)> {
        let partners = &self.adjacency.partners;
        let span = self.adjacency.partners.span(vertex);
        partners
            .row(vertex)
            .iter()
            .copied()
            .zip(self.adjacency.pair_weights[span].iter().copied())
    }

    /// Adds a vertex or drops it, and returns the work done. `changed` hears of each new score, which
    /// rises when adding and falls when dropping. The vertex's own score stays as it is.
    #[inline]
    pub(crate) fn flip(&mut self, vertex: u32, mut changed: impl FnMut(u32, i64)) -> usize {
        let graph = self.graph;
        let adjacency = self.adjacency;
        let adding = !self.chosen[vertex as usize];
        let sign: i64 = if adding { 1 } else { -1 };
        self.chosen[vertex as usize] = adding;
        self.cost = self
            .cost
            .wrapping_add_signed(sign * graph.cost(vertex) as i64);
        self.weight = self
            .weight
            .wrapping_add_signed(sign * self.scores[vertex as usize]);

        let scores = &mut self.scores[..];
        let mut credit = |other: u32, weight: i64| {
            scores[other as usize] += sign * weight;
            changed(other, scores[other as usize]);
        };
        let pairs = adjacency.partners.span(vertex);
        let mut work = 6 + pairs.len() * 3 / 4 + adjacency.larger.row(vertex).len();
        for (&partner, &weight) in adjacency.partners.items[pairs.clone()]
            .iter()
            .zip(&adjacency.pair_weights[pairs])
        {
            credit(partner, weight);
        }
        for &edge in adjacency.larger.row(vertex) {
            let lack = &mut self.lacks[edge as usize];
            // What the hyperedge lacks apart from this vertex is the same before and after.
            let count = lack.count - u32::from(adding);
            let combined = if adding {
                lack.combined ^ vertex
            } else {
                lack.combined
            };
            *lack = Lack {
                count: count + u32::from(!adding),
                combined: lack.combined ^ vertex,
            };
            if count == 1 {
                credit(combined, graph.weight(edge) as i64);
                work += 5;
            } else if count == 0 {
                for &member in graph
                    .members(edge)
                    .iter()
                    .filter(|&&member| member != vertex)
                {
                    credit(member, graph.weight(edge) as i64);
                }
                work += 8 + graph.members(edge).len();
            }
        }
        work
    }

    /// In debug builds, recounts the cost, the weight and every score, and compares.
    pub(crate) fn check(&self) {
        if cfg!(debug_assertions) {
            let answer = SolverAnswer::counted(self.graph, marked(&self.chosen));
            assert_eq!((self.cost, self.weight), (answer.cost, answer.weight));
            for vertex in self.graph.vertices() {
                let is_ready = |edge: &&u32| {
                    self.graph
                        .members(**edge)
                        .iter()
                        .all(|&other| other == vertex || self.chosen[other as usize])
                };
                let ready = self.graph.incident(vertex).iter().filter(is_ready);
                assert_eq!(
                    self.scores[vertex as usize] as u64,
                    ready.map(|&edge| self.graph.weight(edge)).sum::<u64>()
                );
            }
        }
    }
}
