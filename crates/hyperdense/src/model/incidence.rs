//! The bare hypergraph that solvers work on: no names, and whole numbers only.

use std::ops::Range;
use std::sync::OnceLock;

use super::Rows;

/// All costs together, and all weights together, stay at or below this. So any sum or difference
/// of them fits an `i64`, and a cost times a weight fits an `i128`.
pub(crate) const LARGEST_TOTAL: u64 = 1 << 62;

/// Vertices with costs and hyperedges with weights, in flat arrays.
#[derive(Clone, Debug, Default)]
pub(crate) struct Incidence {
    /// Each row rises strictly.
    members: Rows,
    /// Built on first use, because a large input is reduced before anything walks it by vertex.
    incident: OnceLock<Rows>,
    costs: Vec<u64>,
    weights: Vec<u64>,
}

impl Incidence {
    pub(crate) fn new(members: Rows, costs: Vec<u64>, weights: Vec<u64>) -> Self {
        debug_assert_eq!(members.len(), weights.len());
        debug_assert!(
            members
                .iter()
                .all(|row| row.is_sorted_by(|left, right| left < right))
        );
        Self {
            members,
            incident: OnceLock::new(),
            costs,
            weights,
        }
    }

    pub(super) fn into_members(self) -> Rows {
        self.members
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.costs.len()
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.weights.len()
    }

    /// The sizes of all hyperedges, added up.
    pub(crate) fn size(&self) -> usize {
        self.members.items.len()
    }

    pub(crate) fn vertices(&self) -> Range<u32> {
        0..self.vertex_count() as u32
    }

    pub(crate) fn edges(&self) -> Range<u32> {
        0..self.edge_count() as u32
    }

    /// The vertices of a hyperedge, in rising order.
    #[inline]
    pub(crate) fn members(&self, edge: u32) -> &[u32] {
        self.members.row(edge)
    }

    /// The hyperedges of a vertex, in rising order.
    #[inline]
    pub(crate) fn incident(&self, vertex: u32) -> &[u32] {
        self.by_vertex().row(vertex)
    }

    #[inline]
    pub(crate) fn by_edge(&self) -> &Rows {
        &self.members
    }

    #[inline]
    pub(crate) fn by_vertex(&self) -> &Rows {
        self.incident
            .get_or_init(|| self.members.transposed(self.vertex_count()))
    }

    #[inline]
    pub(crate) fn cost(&self, vertex: u32) -> u64 {
        self.costs[vertex as usize]
    }

    #[inline]
    pub(crate) fn weight(&self, edge: u32) -> u64 {
        self.weights[edge as usize]
    }

    pub(crate) fn costs(&self) -> &[u64] {
        &self.costs
    }

    pub(crate) fn weights(&self) -> &[u64] {
        &self.weights
    }

    pub(crate) fn total_cost(&self) -> u64 {
        self.costs.iter().sum()
    }

    pub(crate) fn total_weight(&self) -> u64 {
        self.weights.iter().sum()
    }

    /// The size of the largest hyperedge.
    pub(crate) fn rank(&self) -> usize {
        self.members.iter().map(<[u32]>::len).max().unwrap_or(0)
    }

    /// The greatest common divisors of the costs and of the weights, or 1 where all are 0.
    pub(crate) fn divisors(&self) -> (u64, u64) {
        (common_divisor(&self.costs), common_divisor(&self.weights))
    }

    /// For each vertex, the weight of its hyperedges.
    pub(crate) fn weighted_degrees(&self) -> Vec<u64> {
        let mut degrees = vec![0; self.vertex_count()];
        for (members, weight) in self.members.iter().zip(&self.weights) {
            for &vertex in members {
                degrees[vertex as usize] += weight;
            }
        }
        degrees
    }

    /// For each vertex, whether it is among `vertices`.
    pub(crate) fn mark(&self, vertices: &[u32]) -> Vec<bool> {
        let mut chosen = vec![false; self.vertex_count()];
        for &vertex in vertices {
            chosen[vertex as usize] = true;
        }
        chosen
    }

    /// The hyperedges whose vertices are all chosen, in rising order.
    pub(crate) fn covered<'a>(&'a self, chosen: &'a [bool]) -> impl Iterator<Item = u32> + 'a {
        // Rare vertices tend to have high numbers.
        self.edges().filter(|&edge| {
            self.members(edge)
                .iter()
                .rev()
                .all(|&vertex| chosen[vertex as usize])
        })
    }

    /// The weight that the `chosen` vertices cover, and then what each vertex of `order` adds in turn.
    pub(crate) fn gains(&self, chosen: &[bool], order: &[u32]) -> Vec<u64> {
        let never = order.len() as u32 + 1;
        let mut turns: Vec<u32> = chosen
            .iter()
            .map(|&is_chosen| if is_chosen { 0 } else { never })
            .collect();
        for (turn, &vertex) in (1..).zip(order) {
            turns[vertex as usize] = turn;
        }
        let mut gains = vec![0; order.len() + 2];
        for (members, weight) in self.members.iter().zip(&self.weights) {
            let last_turn = members.iter().map(|&vertex| turns[vertex as usize]).max();
            gains[last_turn.unwrap_or(0) as usize] += weight;
        }
        gains.pop();
        gains
    }

    /// The cost of distinct vertices.
    pub(crate) fn cost_of(&self, vertices: &[u32]) -> u64 {
        vertices.iter().map(|&vertex| self.cost(vertex)).sum()
    }

    /// The weight that the vertices cover.
    pub(crate) fn weight_of(&self, vertices: &[u32]) -> u64 {
        self.covered(&self.mark(vertices))
            .map(|edge| self.weight(edge))
            .sum()
    }
}

/// The greatest common divisor, or 1 if all the amounts are 0.
pub(super) fn common_divisor(amounts: &[u64]) -> u64 {
    let mut divisor = 0;
    for &amount in amounts {
        divisor = num_integer::gcd(divisor, amount);
        if divisor == 1 {
            break;
        }
    }
    divisor.max(1)
}

/// The copies in one rising list that another lacks.
pub(crate) fn difference(own: &[u32], other: &[u32]) -> Vec<u32> {
    let mut others = other.iter().peekable();
    let mut lacked = Vec::new();
    for vertex in own {
        while others.next_if(|&other| other < vertex).is_some() {}
        if others.next_if_eq(&vertex).is_none() {
            lacked.push(*vertex);
        }
    }
    lacked
}

/// The positions that are marked, in rising order.
pub(crate) fn marked(chosen: &[bool]) -> Vec<u32> {
    (0..chosen.len() as u32)
        .filter(|&vertex| chosen[vertex as usize])
        .collect()
}
