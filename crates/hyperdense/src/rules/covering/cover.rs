//! A selection that covers some hyperedges, and remembers the best that it has been.

use std::sync::Arc;

use crate::model::Incidence;
use crate::run::SolverAnswer;

const ABSENT: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
pub(super) struct CoveredEdge {
    pub(super) weight: u64,
    /// How many chosen items cover it, and their numbers joined by exclusive or, which names the item if it is alone.
    pub(super) count: u32,
    pub(super) owner: u32,
}

pub(super) struct Cover {
    pub(super) sets: Arc<Incidence>,
    pub(super) edges: Vec<CoveredEdge>,
    /// The chosen items in no order, and the place of each in that list.
    pub(super) items: Vec<u32>,
    places: Vec<u32>,
    /// For each chosen item, the weight that it alone covers.
    pub(super) losses: Vec<u64>,
    pub(super) cost: u64,
    pub(super) weight: u64,
    /// The selection when it was last saved, and the items that were flipped since.
    is_saved: Vec<bool>,
    flipped: Vec<u32>,
    pub(super) saved_weight: u64,
    pub(super) work: usize,
}

impl Cover {
    pub(super) fn empty(sets: Arc<Incidence>) -> Self {
        let edge = |&weight: &u64| CoveredEdge {
            weight,
            count: 0,
            owner: 0,
        };
        Self {
            edges: sets.weights().iter().map(edge).collect(),
            items: Vec::new(),
            places: vec![ABSENT; sets.vertex_count()],
            losses: vec![0; sets.vertex_count()],
            cost: 0,
            weight: 0,
            is_saved: vec![false; sets.vertex_count()],
            flipped: Vec::new(),
            saved_weight: 0,
            work: 0,
            sets,
        }
    }

    #[inline]
    pub(super) fn has(&self, item: u32) -> bool {
        self.places[item as usize] != ABSENT
    }

    pub(super) fn answer(&self) -> SolverAnswer {
        SolverAnswer {
            vertices: self.items.clone(),
            cost: self.cost,
            weight: self.weight,
        }
    }

    pub(super) fn flip(&mut self, item: u32) {
        self.flipped.push(item);
        self.work += 3 * self.sets.incident(item).len() + 10;
        if self.has(item) {
            self.remove(item);
        } else {
            self.add(item);
        }
    }

    fn add(&mut self, item: u32) {
        self.places[item as usize] = self.items.len() as u32;
        self.items.push(item);
        self.cost += self.sets.cost(item);
        let mut gain = 0;
        for &edge in self.sets.incident(item) {
            let edge = &mut self.edges[edge as usize];
            match edge.count {
                0 => gain += edge.weight,
                1 => self.losses[edge.owner as usize] -= edge.weight,
                _ => {}
            }
            edge.count += 1;
            edge.owner ^= item;
        }
        self.losses[item as usize] = gain;
        self.weight += gain;
    }

    fn remove(&mut self, item: u32) {
        let place = self.places[item as usize];
        self.places[self.items[self.items.len() - 1] as usize] = place;
        self.items.swap_remove(place as usize);
        self.places[item as usize] = ABSENT;
        self.cost -= self.sets.cost(item);
        self.weight -= self.losses[item as usize];
        for &edge in self.sets.incident(item) {
            let edge = &mut self.edges[edge as usize];
            edge.count -= 1;
            edge.owner ^= item;
            if edge.count == 1 {
                self.losses[edge.owner as usize] += edge.weight;
            }
        }
    }

    /// Becomes exactly these distinct items.
    pub(super) fn set(&mut self, items: &[u32]) {
        let is_wanted = self.sets.mark(items);
        self.work += is_wanted.len();
        for (item, is_wanted) in (0..).zip(is_wanted) {
            if self.has(item) != is_wanted {
                self.flip(item);
            }
        }
    }

    pub(super) fn save(&mut self) {
        for item in self.flipped.drain(..) {
            self.is_saved[item as usize] = self.places[item as usize] != ABSENT;
        }
        self.saved_weight = self.weight;
    }

    /// Goes back to when it was last saved.
    pub(super) fn restore(&mut self) {
        for item in std::mem::take(&mut self.flipped) {
            if self.has(item) != self.is_saved[item as usize] {
                self.flip(item);
            }
        }
        self.flipped.clear();
    }
}
