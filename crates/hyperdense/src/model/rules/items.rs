//! What solvers choose in the place of vertices.
//!
//! An *item* is a run of copies of one vertex that are only ever worth taking together. It reaches from one quantity that
//! matters to the next, so a need for a million bolts takes two items: the first bolt, and all the others.

use std::ops::Range;

use crate::model::Hypergraph;

/// Items are numbered by the names of their vertices and then by copy, so they do not depend on the order of the input.
#[derive(Clone, Debug)]
pub(crate) struct Items {
    vertices: Vec<u32>,
    /// For each item, the number of its last copy, counted from 1.
    last_copies: Vec<u32>,
    by_vertex: Vec<Range<u32>>,
}

/// Each quantity of a vertex in a range matters, so an item ends at each of these copies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Quantities {
    pub(super) vertex: u32,
    pub(super) least: u32,
    pub(super) most: u32,
}

impl Quantities {
    pub(super) fn just(vertex: u32, quantity: u32) -> Self {
        Self {
            vertex,
            least: quantity,
            most: quantity,
        }
    }

    pub(super) fn len(self) -> u64 {
        (u64::from(self.most) + 1).saturating_sub(self.least.into())
    }
}

impl Items {
    /// The first copy of each vertex is always an item by itself, since prerequisites ask for that one.
    pub(super) fn new(hypergraph: &Hypergraph, mut quantities: Vec<Quantities>) -> Self {
        quantities.sort_unstable();
        let by_name = hypergraph.vertex_names.sorted();
        let mut items = Self {
            vertices: Vec::new(),
            last_copies: Vec::new(),
            by_vertex: vec![0..0; by_name.len()],
        };
        for vertex in by_name {
            let first_item = items.last_copies.len() as u32;
            let mut listed = 1;
            items.last_copies.push(1);
            let first_range = quantities.partition_point(|range| range.vertex < vertex);
            for range in &quantities[first_range..] {
                if range.vertex != vertex {
                    break;
                }
                items
                    .last_copies
                    .extend(range.least.max(listed + 1)..=range.most);
                listed = items.last_copies[items.last_copies.len() - 1];
            }
            items.vertices.resize(items.last_copies.len(), vertex);
            items.by_vertex[vertex as usize] = first_item..items.last_copies.len() as u32;
        }
        items
    }

    pub(crate) fn all(&self) -> Range<u32> {
        0..self.vertices.len() as u32
    }

    /// The items of a vertex, from its first copy to the last that any hyperedge needs.
    #[inline]
    pub(crate) fn of(&self, vertex: u32) -> Range<u32> {
        self.by_vertex[vertex as usize].clone()
    }

    #[inline]
    pub(crate) fn vertex(&self, item: u32) -> u32 {
        self.vertices[item as usize]
    }

    /// How many copies of its vertex there are once an item is taken.
    #[inline]
    pub(crate) fn last_copy(&self, item: u32) -> u32 {
        self.last_copies[item as usize]
    }

    /// How many copies an item has.
    #[inline]
    pub(crate) fn size(&self, item: u32) -> u32 {
        match self.last_copy(item) {
            1 => 1,
            last => last - self.last_copy(item - 1),
        }
    }

    pub(crate) fn most_copies(&self, vertex: u32) -> u32 {
        self.last_copy(self.of(vertex).end - 1)
    }

    /// The items of a vertex that so many copies do not complete.
    #[inline]
    pub(crate) fn beyond(&self, vertex: u32, copies: u32) -> Range<u32> {
        let own = self.of(vertex);
        let last_copies = &self.last_copies[own.start as usize..own.end as usize];
        own.start + last_copies.partition_point(|&last| last <= copies) as u32..own.end
    }

    /// The item that has a copy, counted from 1, unless no hyperedge needs that many.
    #[inline]
    pub(crate) fn holding(&self, vertex: u32, copy: u32) -> Option<u32> {
        self.beyond(vertex, copy - 1).next()
    }

    /// For each vertex that a list has once for each copy, the item that has its last copy. They rise.
    pub(crate) fn last_of(&self, vertices: &[u32]) -> Vec<u32> {
        let mut sorted = vertices.to_vec();
        sorted.sort_unstable();
        let mut items = Vec::new();
        for copies in sorted.chunk_by(u32::eq) {
            let vertex = copies[0];
            let count = copies.len().min(self.most_copies(vertex) as usize);
            items.extend(self.holding(vertex, count as u32));
        }
        items.sort_unstable();
        items
    }

    /// The vertex of each of these items, once for each copy and in the same order.
    pub(crate) fn copies(&self, items: impl Iterator<Item = u32> + Clone) -> Vec<u32> {
        let mut copies =
            Vec::with_capacity(items.clone().map(|item| self.size(item) as usize).sum());
        for item in items {
            copies.resize(copies.len() + self.size(item) as usize, self.vertex(item));
        }
        copies
    }
}
