//! The claim under refutation, with the decisions of the current branch.

use super::StepResult;
use crate::model::{Incidence, LimitRows};

/// The claim that some selection costs at most the room and covers at least the target.
pub(in crate::verify) struct Problem {
    pub(super) graph: Incidence,
    /// The room is `None` once it is negative. It is never above 2^62.
    pub(super) room: Option<u64>,
    /// The target is never above 2^63.
    pub(super) target: u64,
    /// The rows of the limits, if the claim has any. That of the budget is not read, since `room` stands for it.
    pub(in crate::verify) limits: Option<LimitRows>,
    pub(super) scale: u64,
    /// One for each incidence.
    pub(super) shares: Vec<u64>,
    /// The load of each open vertex, as the last priced bound left it.
    pub(super) loads: Vec<u128>,
    pub(super) pair_shares: Option<super::pairs::PairShares>,
    pub(super) decisions: Decisions,
    /// All the open vertices, and perhaps some that were decided since the last sweep.
    pub(super) open: Shrinking,
    /// All the live hyperedges, and perhaps some that died since the last sweep.
    pub(super) live: Shrinking,
}

/// Which vertices are decided, and how.
pub(super) struct Decisions {
    is_open: Vec<bool>,
    /// What each vertex would still cost: 0 if it is taken, and more than any room if it is dropped.
    still_to_pay: Vec<u64>,
    /// The decided vertices, in the order of deciding.
    trail: Vec<u32>,
}

/// Numbers of which the first `len` are kept. Raising `len` again undoes any removals made since.
pub(super) struct Shrinking {
    items: Vec<u32>,
    len: usize,
}

/// All that is needed to return to a state.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    room: Option<u64>,
    decided: usize,
    open: usize,
    live: usize,
}

impl Problem {
    pub(in crate::verify) fn new(graph: Incidence, room: Option<u64>, target: u64) -> Self {
        let vertex_count = graph.vertex_count();
        Self {
            room,
            target,
            limits: None,
            scale: 1,
            shares: vec![0; graph.size()],
            loads: vec![0; vertex_count],
            pair_shares: None,
            decisions: Decisions {
                is_open: vec![true; vertex_count],
                still_to_pay: graph.costs().to_vec(),
                trail: Vec::new(),
            },
            open: Shrinking {
                items: graph.vertices().collect(),
                len: vertex_count,
            },
            live: Shrinking {
                items: graph.edges().collect(),
                len: graph.edge_count(),
            },
            graph,
        }
    }

    /// Takes an open vertex at no cost.
    pub(in crate::verify) fn grant(&mut self, vertex: u32) {
        self.decisions.record(vertex, 0);
    }

    /// Takes or drops an open vertex.
    pub(in crate::verify) fn decide(&mut self, vertex: u32, take: bool) {
        if take {
            self.room = self
                .room
                .and_then(|room| room.checked_sub(self.graph.cost(vertex)));
        }
        self.decisions
            .record(vertex, if take { 0 } else { u64::MAX });
    }

    pub(super) fn check_open(&self, vertex: u32) -> StepResult {
        match self.decisions.is_open.get(vertex as usize) {
            Some(true) => Ok(()),
            Some(false) => Err(format!("vertex {vertex} is not open")),
            None => Err(format!("there is no vertex {vertex}")),
        }
    }

    pub(super) fn is_live(&self, edge: u32) -> bool {
        self.room
            .is_some_and(|room| self.decisions.fits(self.graph.members(edge), room))
    }

    pub(super) fn set_shares(&mut self, scale: u64, skips: &[u32], shares: &[u64]) -> StepResult {
        if skips.len() != shares.len() {
            return Err(format!(
                "there are {} skips for {} shares",
                skips.len(),
                shares.len()
            ));
        }
        self.scale = scale;
        let mut slots = self.shares.iter_mut();
        for (&skip, &share) in skips.iter().zip(shares) {
            *slots
                .nth(skip as usize)
                .ok_or("a share lies beyond the last incidence")? = share;
        }
        Ok(())
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            room: self.room,
            decided: self.decisions.trail.len(),
            open: self.open.len,
            live: self.live.len,
        }
    }

    pub(super) fn restore(&mut self, checkpoint: Checkpoint) {
        for vertex in self.decisions.trail.drain(checkpoint.decided..) {
            self.decisions.is_open[vertex as usize] = true;
            self.decisions.still_to_pay[vertex as usize] = self.graph.cost(vertex);
        }
        self.room = checkpoint.room;
        self.open.len = checkpoint.open;
        self.live.len = checkpoint.live;
    }
}

impl Decisions {
    #[inline]
    pub(super) fn is_open(&self, vertex: u32) -> bool {
        self.is_open[vertex as usize]
    }

    #[inline]
    pub(super) fn is_taken(&self, vertex: u32) -> bool {
        !self.is_open[vertex as usize] & (self.still_to_pay[vertex as usize] == 0)
    }

    /// Whether none of the vertices is dropped, and the open ones cost at most the room.
    /// Further decisions can only turn this from true to false.
    #[inline]
    pub(super) fn fits(&self, members: &[u32], room: u64) -> bool {
        members.iter().fold(0u64, |sum, &vertex| {
            sum.saturating_add(self.still_to_pay[vertex as usize])
        }) <= room
    }

    fn record(&mut self, vertex: u32, still_to_pay: u64) {
        self.is_open[vertex as usize] = false;
        self.still_to_pay[vertex as usize] = still_to_pay;
        self.trail.push(vertex);
    }
}

impl Shrinking {
    pub(super) fn items(&self) -> &[u32] {
        &self.items[..self.len]
    }

    /// Visits each number once, and removes those for which `keep` is false.
    #[inline]
    pub(super) fn sweep(&mut self, mut keep: impl FnMut(u32) -> bool) {
        let mut kept = 0;
        for position in 0..self.len {
            if keep(self.items[position]) {
                self.items.swap(kept, position);
                kept += 1;
            }
        }
        self.len = kept;
    }
}
