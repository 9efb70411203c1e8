//! Three greedy layers of vertices.
//!
//! - **Source:** Algorithm 2. Its first line is corrected: a hyperedge counts for v only if it has
//!   a vertex of K1 *other than* v. As printed, K1 would score highest and be chosen again.
//! - **Guarantee** (Lemma 4.2): Ω(Δ·k³/n²) hyperedges, where Δ is the least degree in K1.
//! - **Cost:** linear.
//! - **Needs:** different triples.

use super::scores::Scores;

/// Different triples, with the vertices of highest degree set apart: the K1 of Sections 4 to 6.
pub(super) struct Hubs<'a> {
    pub(super) triples: &'a [[u32; 3]],
    pub(super) vertex_count: usize,
    pub(super) vertices: Vec<u32>,
    /// Δ: no other vertex has a higher degree.
    pub(super) least_degree: u64,
    marks: Scores,
}

impl<'a> Hubs<'a> {
    pub(super) fn new(triples: &'a [[u32; 3]], vertex_count: usize, count: usize) -> Self {
        let degrees = Scores::counting(vertex_count, triples.iter().flatten().copied());
        let vertices = degrees.top(count);
        let least_degree = vertices.last().map_or(0, |&vertex| degrees.of(vertex));
        let marks = Scores::counting(vertex_count, vertices.iter().copied());
        Self {
            triples,
            vertex_count,
            vertices,
            least_degree,
            marks,
        }
    }

    pub(super) fn holds(&self, vertex: u32) -> bool {
        self.marks.of(vertex) > 0
    }

    /// Each triple three times: a member, and the other two in rising order.
    pub(super) fn rotations(&self) -> impl Iterator<Item = (u32, [u32; 2])> {
        self.triples.iter().flat_map(|&[low, middle, high]| {
            [
                (low, [middle, high]),
                (middle, [low, high]),
                (high, [low, middle]),
            ]
        })
    }

    /// H′: the triples that hold no hub.
    pub(super) fn untouched(&self) -> Vec<[u32; 3]> {
        self.triples
            .iter()
            .copied()
            .filter(|triple| !triple.iter().any(|&member| self.holds(member)))
            .collect()
    }

    /// At most `count` vertices with the most triples whose other two members `accept`s.
    pub(super) fn best_partners(
        &self,
        count: usize,
        accept: impl Fn(u32, [u32; 2]) -> bool,
    ) -> Vec<u32> {
        let accepted = self
            .rotations()
            .filter(|&(vertex, others)| accept(vertex, others));
        Scores::counting(self.vertex_count, accepted.map(|(vertex, _)| vertex)).top(count)
    }
}

/// Sizes for K1, K2 and K3 that add up to `budget` and differ by at most 1.
pub(super) fn thirds(budget: usize) -> [usize; 3] {
    [budget.div_ceil(3), (budget + 1) / 3, budget / 3]
}

/// The layers K1, K2 and K3, which may overlap.
pub(super) fn greedy_layers(
    hubs: &Hubs<'_>,
    second_size: usize,
    third_size: usize,
) -> [Vec<u32>; 3] {
    let second = hubs.best_partners(second_size, |_, [left, right]| {
        hubs.holds(left) || hubs.holds(right)
    });
    let in_second = Scores::counting(hubs.vertex_count, second.iter().copied());
    let joins = |hub, other| hubs.holds(hub) && in_second.of(other) > 0;
    let third = hubs.best_partners(third_size, |_, [left, right]| {
        joins(left, right) || joins(right, left)
    });
    [hubs.vertices.clone(), second, third]
}
