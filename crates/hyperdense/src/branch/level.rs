//! One problem in the branching tree: the root, or what a reduction left of the one before.

use std::sync::Arc;

use super::cut::CutBound;
use crate::bounds::{Relaxation, RelaxationEntry};
use crate::model::Incidence;
use crate::presolve::{Mark, Merge, Reduction};
use crate::proof::Step;
use crate::run::{Cutoff, Meter};

/// What never changes of a level, and so is shared by all trees below it.
pub(super) struct LevelProblem<'a> {
    pub(super) root: &'a Incidence,
    /// The way here from the problem before, unless this is the root.
    pub(super) reduction: Option<Reduction>,
    pub(super) total_weight: u64,
    pub(super) total_cost: u64,
    /// Every cost is a multiple of this number.
    cost_divisor: u64,
    /// Every weight is a multiple of this number.
    weight_divisor: u64,
}

impl<'a> LevelProblem<'a> {
    pub(super) fn new(root: &'a Incidence, reduction: Option<Reduction>) -> Self {
        let graph = reduction
            .as_ref()
            .map_or(root, |reduction| &reduction.graph);
        let (cost_divisor, weight_divisor) = graph.divisors();
        Self {
            root,
            total_weight: graph.total_weight(),
            total_cost: graph.total_cost(),
            cost_divisor,
            weight_divisor,
            reduction,
        }
    }

    pub(super) fn graph(&self) -> &Incidence {
        self.reduction
            .as_ref()
            .map_or(self.root, |reduction| &reduction.graph)
    }

    /// What a claim on the problem before asks of this one, or `None` if the budget is already spent.
    pub(super) fn inherit(&self, claim: Cutoff) -> Option<Cutoff> {
        let (cost, weight) = self
            .reduction
            .as_ref()
            .map_or((0, 0), |from| (from.settled.cost, from.settled.weight));
        let budget = claim.budget.checked_sub(cost)?;
        // As in the checker, a target out of reach is taken to be just out of reach.
        let target = claim
            .target
            .saturating_sub(weight)
            .min(self.total_weight + 1)
            .next_multiple_of(self.weight_divisor);
        Some(Cutoff {
            budget: budget - budget % self.cost_divisor,
            target,
        })
    }
}

/// A bound that takes the place of the minimum cut.
pub(super) struct Stronger {
    pub(super) entry: &'static RelaxationEntry,
    pub(super) relaxation: Box<dyn Relaxation>,
}

impl Clone for Stronger {
    fn clone(&self) -> Self {
        Self {
            entry: self.entry,
            relaxation: self.relaxation.cloned(),
        }
    }
}

/// A problem of the tree, with the marks and the bounds of the node that is being searched in it.
#[derive(Clone)]
pub(super) struct TreeLevel<'a> {
    pub(super) problem: Arc<LevelProblem<'a>>,
    pub(super) cut: CutBound,
    pub(super) stronger: Option<Stronger>,
    pub(super) marks: Vec<Mark>,
    /// The vertices that are not open, in the order that they were decided.
    pub(super) trail: Vec<u32>,
    /// For each vertex, one of the root's vertices that it stands for.
    pub(super) origins: Vec<u32>,
    /// The shares as the proof last stated them. Empty until it states any.
    stated: Vec<i64>,
    taken_cost: u64,
}

impl<'a> TreeLevel<'a> {
    pub(super) fn new(
        problem: LevelProblem<'a>,
        origins: Vec<u32>,
        scale: u64,
        price: u64,
    ) -> Self {
        let graph = problem.graph();
        Self {
            cut: CutBound::new(graph, scale, price),
            stronger: None,
            marks: vec![Mark::Open; graph.vertex_count()],
            trail: Vec::new(),
            origins,
            stated: Vec::new(),
            taken_cost: 0,
            problem: Arc::new(problem),
        }
    }

    /// The level that is left once the decided vertices are gone, with the shares carried over.
    pub(super) fn reduced(&self, room: u64, merge: Merge, meter: &mut Meter) -> Option<Self> {
        let graph = self.problem.graph();
        let reduction = Reduction::new(graph, &self.marks, room, merge, meter)?;
        let mut origins = vec![0; reduction.graph.vertex_count()];
        for (vertex, class) in reduction.classified() {
            origins[class as usize] = self.origins[vertex as usize];
        }
        let shares = if self.stronger.is_none() {
            self.carried_shares(&reduction)
        } else {
            vec![0; reduction.graph.size()]
        };
        meter.spend(2 * graph.size() + 4 * shares.len() + 500);
        let stronger = self.stronger.as_ref().and_then(|own| {
            Some(Stronger {
                entry: own.entry,
                relaxation: own
                    .relaxation
                    .reduced(graph, &self.marks, &reduction, meter)?,
            })
        });
        let mut level = Self::new(
            LevelProblem::new(self.problem.root, Some(reduction)),
            origins,
            self.cut.scale,
            self.cut.price,
        );
        level.cut.network.shares = shares;
        level.stronger = stronger;
        Some(level)
    }

    /// The cut's shares, summed into the incidences that a reduction keeps.
    fn carried_shares(&self, reduction: &Reduction) -> Vec<i64> {
        let graph = self.problem.graph();
        let mut shares = vec![0; reduction.graph.size()];
        for edge in graph.edges() {
            let Some(merged) = reduction.edge_classes[edge as usize].checked_sub(1) else {
                continue;
            };
            let start = reduction.graph.by_edge().span(merged).start;
            let members = reduction.graph.members(merged);
            let old_shares = &self.cut.network.shares[graph.by_edge().span(edge)];
            for (&vertex, &share) in graph.members(edge).iter().zip(old_shares) {
                if share > 0 {
                    let class = reduction.vertex_classes[vertex as usize].wrapping_sub(1);
                    if let Ok(place) = members.binary_search(&class) {
                        shares[start + place] += share;
                    }
                }
            }
        }
        shares
    }

    /// What the open vertices may cost.
    pub(super) fn room(&self, claim: Cutoff) -> Option<u64> {
        claim.budget.checked_sub(self.taken_cost)
    }

    pub(super) fn decide(&mut self, vertex: u32, take: bool) {
        self.marks[vertex as usize] = if take { Mark::Taken } else { Mark::Dropped };
        if take {
            self.taken_cost += self.problem.graph().cost(vertex);
        }
        self.trail.push(vertex);
    }

    /// Opens again all but the first `length` decided vertices.
    pub(super) fn undo_to(&mut self, length: usize) {
        for vertex in self.trail.drain(length..) {
            if std::mem::replace(&mut self.marks[vertex as usize], Mark::Open) == Mark::Taken {
                self.taken_cost -= self.problem.graph().cost(vertex);
            }
        }
    }

    /// The taken vertices, and the open ones that are chosen.
    pub(super) fn with_taken(&self, chosen: &[bool]) -> Vec<u32> {
        let is_in =
            |&vertex: &u32| chosen[vertex as usize] || self.marks[vertex as usize] == Mark::Taken;
        self.problem.graph().vertices().filter(is_in).collect()
    }

    /// The step that states the shares of live hyperedges that changed since they were last stated.
    pub(super) fn state_shares(&mut self) -> Step {
        let graph = self.problem.graph();
        let relaxation = &self.cut;
        self.stated.resize(graph.size(), 0);
        let shares = &relaxation.network.shares;
        let live = graph
            .edges()
            .filter(|&edge| relaxation.is_live[edge as usize]);
        let slots = live.flat_map(|edge| graph.by_edge().span(edge));
        // Each share is noted as stated while the step reads it, which saves a list of the changes.
        let changed = slots.filter(|&slot| {
            std::mem::replace(&mut self.stated[slot], shares[slot]) != shares[slot]
        });
        Step::shares(
            relaxation.scale,
            changed.map(|slot| (slot as u32, shares[slot] as u64)),
        )
    }

    /// Makes the next statement of shares whole, for a part of the proof that others will come before.
    pub(super) fn forget_stated(&mut self) {
        self.stated = vec![-1; self.problem.graph().size()];
    }

    pub(super) fn taken_cost(&self) -> u64 {
        self.taken_cost
    }
}
