//! Maximum flow on the incidence arrays themselves.
//!
//! To maximise `weight − λ·cost` is one minimum cut (the paper's Appendix A): each hyperedge supplies
//! its weight, and each vertex can absorb λ times its cost. Here every hyperedge always has its whole
//! supply shared out among its vertices, and a vertex's *surplus* is its shares less what it can
//! absorb. For any shares, a set earns at most the surpluses of its vertices, so the positive
//! surpluses add up to a bound. Push-relabel moves shares from vertices in surplus to vertices in
//! deficit until none can be moved. Then the vertices that cannot reach a deficit earn exactly that
//! bound, and they are the largest optimum.
//!
//! A new price changes only the surpluses, so the shares are a warm start for the next cut.

use std::collections::VecDeque;
use std::ops::{AddAssign, SubAssign};

use super::Price;
use crate::model::Incidence;
use crate::run::Meter;

/// The label of what cannot reach a deficit.
const CUT_OFF: u32 = u32::MAX;

/// `i64`, or `i128` where a weight times a cost needs it.
pub(crate) trait Amount: Copy + Ord + Default + AddAssign + SubAssign + From<i64> {
    fn to_f64(self) -> f64;
}

impl Amount for i64 {
    fn to_f64(self) -> f64 {
        self as f64
    }
}

impl Amount for i128 {
    fn to_f64(self) -> f64 {
        self as f64
    }
}

/// Shares of one hypergraph, which every method must be given.
#[derive(Clone, Debug)]
pub(crate) struct Network<A> {
    /// For each incidence in hyperedge order, what the vertex holds of the hyperedge.
    pub(crate) shares: Vec<A>,
    pub(crate) surpluses: Vec<A>,
    /// For each incidence in vertex order, its place in `shares`.
    slots: Vec<u32>,
    /// For each vertex, at most the number of hyperedges on a path to a deficit.
    labels: Vec<u32>,
    /// For each hyperedge, at most the least label of its vertices.
    edge_labels: Vec<u32>,
    /// For each vertex, the first incidence that may still lead downhill.
    cursors: Vec<u32>,
    /// The vertices that can reach a deficit, the nearest first.
    by_distance: Vec<u32>,
    /// The vertices in surplus that wait to be discharged.
    active: VecDeque<u32>,
}

impl<A: Amount> Network<A> {
    /// A network whose shares and surpluses are all 0.
    pub(crate) fn new(graph: &Incidence) -> Self {
        let mut cursors = graph.by_vertex().starts.clone();
        let mut slots = vec![0; graph.size()];
        for (slot, &vertex) in (0..).zip(&graph.by_edge().items) {
            slots[cursors[vertex as usize] as usize] = slot;
            cursors[vertex as usize] += 1;
        }
        Self {
            shares: vec![A::default(); graph.size()],
            surpluses: vec![A::default(); graph.vertex_count()],
            slots,
            labels: vec![0; graph.vertex_count()],
            edge_labels: vec![0; graph.edge_count()],
            cursors,
            by_distance: Vec::new(),
            active: VecDeque::new(),
        }
    }

    /// A maximum flow at an exact price, or `None` if the meter stops it. Amounts count steps of 1 / `price.cost`.
    /// It starts with about the weight that each incidence has `held`, if that is known.
    pub(super) fn balanced(
        graph: &Incidence,
        price: Price,
        multiply: impl Fn(u64, u64) -> A,
        held: &[f32],
        meter: &mut Meter,
    ) -> Option<Self> {
        let mut network = Self::new(graph);
        for (surplus, &cost) in network.surpluses.iter_mut().zip(graph.costs()) {
            *surplus -= multiply(cost, price.weight);
        }
        // Single vertices have no choice, so they go first and the others fill in around them.
        for singles in [true, false] {
            for edge in graph.edges() {
                if (graph.members(edge).len() == 1) != singles {
                    continue;
                }
                let mut left = multiply(graph.weight(edge), price.cost);
                let span = graph.by_edge().span(edge);
                let held_of_edge = held.get(span.clone()).unwrap_or_default();
                for ((slot, &held), &vertex) in span.zip(held_of_edge).zip(graph.members(edge)) {
                    let held_steps = (f64::from(held) * price.cost as f64 + 0.5) as i64;
                    network.shares[slot] = left.min(A::from(held_steps));
                    network.surpluses[vertex as usize] += network.shares[slot];
                    left -= network.shares[slot];
                }
                network.supply(graph, edge, left, |_| true);
                if meter.spend(4 * graph.members(edge).len()) {
                    return None;
                }
            }
        }
        network.balance(graph, meter).then_some(network)
    }

    /// Gives `supply` more of a hyperedge to the vertex of least surplus among those `allowed`.
    #[inline]
    pub(crate) fn supply(
        &mut self,
        graph: &Incidence,
        edge: u32,
        supply: A,
        allowed: impl Fn(u32) -> bool,
    ) {
        let members = graph
            .by_edge()
            .span(edge)
            .zip(graph.members(edge))
            .filter(|&(_, &vertex)| allowed(vertex));
        if let Some((slot, &vertex)) =
            members.min_by_key(|&(_, &vertex)| self.surpluses[vertex as usize])
        {
            self.shares[slot] += supply;
            self.surpluses[vertex as usize] += supply;
        }
    }

    /// Moves shares until no surplus can reach a deficit. Returns false if the meter stopped it,
    /// which leaves valid shares but no optimum.
    pub(crate) fn balance(&mut self, graph: &Incidence, meter: &mut Meter) -> bool {
        while self.measure_distances(graph, meter) {
            // The farthest go first, so that surpluses on one path travel together.
            let in_surplus = |vertex: &&u32| self.surpluses[**vertex as usize] > A::default();
            self.active.clear();
            self.active
                .extend(self.by_distance.iter().rev().filter(in_surplus));
            if self.active.is_empty() {
                return true;
            }
            // Labels go stale as they rise one by one; measuring afresh is worth about this much work.
            let stale_at = meter.work() + 2 * (graph.size() + graph.vertex_count()) as u64;
            while let Some(vertex) = self.active.pop_front() {
                if meter.spend(self.discharge(graph, vertex)) || meter.work() > stale_at {
                    break;
                }
            }
        }
        false
    }

    /// Whether a vertex is in the largest optimum, after [`Self::balance`].
    #[inline]
    pub(crate) fn is_chosen(&self, vertex: u32) -> bool {
        self.labels[vertex as usize] == CUT_OFF
    }

    /// Sets every label to the true distance, by a breadth-first search back from the deficits.
    fn measure_distances(&mut self, graph: &Incidence, meter: &mut Meter) -> bool {
        let by_edge = graph.by_edge();
        let by_vertex = graph.by_vertex();
        self.edge_labels.fill(CUT_OFF);
        self.cursors.copy_from_slice(&by_vertex.starts);
        self.by_distance.clear();
        for (vertex, (label, &surplus)) in (0..).zip(self.labels.iter_mut().zip(&self.surpluses)) {
            *label = if surplus < A::default() { 0 } else { CUT_OFF };
            if *label == 0 {
                self.by_distance.push(vertex);
            }
        }
        let mut next = 0;
        while let Some(&vertex) = self.by_distance.get(next) {
            next += 1;
            let label = self.labels[vertex as usize];
            let mut work = by_vertex.row(vertex).len() + 2;
            for &edge in by_vertex.row(vertex) {
                if self.edge_labels[edge as usize] != CUT_OFF {
                    continue;
                }
                self.edge_labels[edge as usize] = label;
                let span = by_edge.span(edge);
                work += span.len() + 2;
                for (&holder, &share) in by_edge.items[span.clone()].iter().zip(&self.shares[span])
                {
                    // One test of both conditions, since the second alone is a coin toss.
                    if (self.labels[holder as usize] == CUT_OFF) & (share > A::default()) {
                        self.labels[holder as usize] = label + 1;
                        self.by_distance.push(holder);
                    }
                }
            }
            if meter.spend(work) {
                return false;
            }
        }
        !meter.spend(graph.vertex_count() + graph.edge_count() / 8)
    }

    /// Pushes a vertex's surplus downhill, and raises its label if some is left. Returns the work done.
    fn discharge(&mut self, graph: &Incidence, vertex: u32) -> usize {
        let by_edge = graph.by_edge();
        let by_vertex = graph.by_vertex();
        let label = self.labels[vertex as usize];
        let span = by_vertex.span(vertex);
        let mut work = 4;
        for position in self.cursors[vertex as usize] as usize..span.end {
            let edge = by_vertex.items[position];
            let slot = self.slots[position] as usize;
            work += 1;
            if self.edge_labels[edge as usize] >= label || self.shares[slot] == A::default() {
                continue;
            }
            let members = by_edge.span(edge).zip(by_edge.row(edge));
            work += members.len() + 6;
            let lowest = members.min_by_key(|&(_, &member)| self.labels[member as usize]);
            let Some((receiving_slot, &receiver)) = lowest else {
                continue;
            };
            self.edge_labels[edge as usize] = self.labels[receiver as usize];
            if self.labels[receiver as usize] >= label {
                continue;
            }
            let amount = self.shares[slot].min(self.surpluses[vertex as usize]);
            let was_idle = self.surpluses[receiver as usize] <= A::default();
            self.shares[slot] -= amount;
            self.shares[receiving_slot] += amount;
            self.surpluses[vertex as usize] -= amount;
            self.surpluses[receiver as usize] += amount;
            if was_idle && self.surpluses[receiver as usize] > A::default() {
                self.active.push_back(receiver);
            }
            if self.surpluses[vertex as usize] == A::default() {
                self.cursors[vertex as usize] = position as u32;
                return work;
            }
        }
        // Every hyperedge that the vertex holds a share of is now known to lie at its label or above.
        self.cursors[vertex as usize] = span.start as u32;
        if label as usize >= graph.vertex_count() {
            self.labels[vertex as usize] = CUT_OFF;
        } else {
            self.labels[vertex as usize] = label + 1;
            self.active.push_back(vertex);
        }
        work
    }
}
