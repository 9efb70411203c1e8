//! The state of a depth-first branch and bound, which can be put down and taken up between nodes.

use std::sync::Arc;

use super::branching::{Choice, Pseudocosts};
use super::cut::Sides;
use super::level::{LevelProblem, TreeLevel};
use crate::flow::Price;
use crate::model::{Incidence, LARGEST_TOTAL};
use crate::presolve::{Mark, Merge};
use crate::proof::{Step, Transcript};
use crate::run::{Cutoff, Goal, Meter, SolverAnswer};

/// A split whose branches are not both closed.
struct OpenSplit {
    choice: Choice,
    is_in_second: bool,
    /// Whether another tree has the second branch.
    is_given_away: bool,
    /// Whether the present branch has told the pseudocosts how it fared.
    has_reported: bool,
    /// The state to go back to.
    level_count: usize,
    trail_length: usize,
    price: u64,
}

pub(super) struct Tree<'a> {
    goal: Goal,
    /// The best answer known, here or elsewhere.
    pub(super) best: SolverAnswer,
    /// The problems above the first level, from the root down. They are none unless the tree is a part of another.
    outer: Vec<Arc<LevelProblem<'a>>>,
    /// The last is the problem of the present node.
    pub(super) levels: Vec<TreeLevel<'a>>,
    pub(super) transcript: Transcript,
    splits: Vec<OpenSplit>,
    pseudocosts: Pseudocosts,
}

impl<'a> Tree<'a> {
    pub(super) fn new(
        graph: &'a Incidence,
        goal: Goal,
        price: Price,
        best: SolverAnswer,
        transcript: Transcript,
    ) -> Self {
        // Two slopes between sets differ by at least 1 / cost², so a finer scale would gain nothing.
        let finest = graph.total_cost().saturating_pow(2).saturating_mul(4);
        let largest_safe = LARGEST_TOTAL / graph.total_weight().max(1);
        let scale = 1 << finest.min(largest_safe).max(1).ilog2();
        let price =
            (u128::from(price.weight) * u128::from(scale) / u128::from(price.cost.max(1))) as u64;
        Self {
            goal,
            best,
            outer: Vec::new(),
            levels: vec![TreeLevel::new(
                LevelProblem::new(graph, None),
                graph.vertices().collect(),
                scale,
                price,
            )],
            transcript,
            splits: Vec::new(),
            pseudocosts: Pseudocosts::new(graph.vertex_count()),
        }
    }

    /// A tree of its own for the node that the last of the first `level_count` levels is at.
    pub(super) fn fork(&self, level_count: usize, transcript: Transcript) -> Self {
        let above = &self.levels[..level_count - 1];
        let level = self.levels[level_count - 1].clone();
        let outer = self
            .outer
            .iter()
            .chain(above.iter().map(|level| &level.problem))
            .cloned()
            .collect();
        Self {
            goal: self.goal,
            best: self.best.clone(),
            outer,
            levels: vec![level],
            transcript,
            splits: Vec::new(),
            pseudocosts: self.pseudocosts.clone(),
        }
    }

    /// Hands over the waiting branch nearest the root, whose steps come right after all of this tree's.
    pub(super) fn give_away(&mut self) -> Option<Self> {
        let split = self
            .splits
            .iter_mut()
            .find(|split| !split.is_in_second && !split.is_given_away)?;
        split.is_given_away = true;
        let OpenSplit {
            choice,
            level_count,
            trail_length,
            price,
            ..
        } = *split;
        let mut other = self.fork(level_count, self.transcript.part());
        let level = &mut other.levels[0];
        level.undo_to(trail_length);
        level.forget_stated();
        level.cut.price = price;
        level.decide(choice.vertex, !choice.take_first);
        Some(other)
    }

    /// Whether the present node is the root of the whole search.
    pub(super) fn is_at_root(&self) -> bool {
        self.splits.is_empty() && self.outer.is_empty()
    }

    fn problems(&self) -> impl DoubleEndedIterator<Item = &LevelProblem<'a>> + Clone {
        self.outer
            .iter()
            .chain(self.levels.iter().map(|level| &level.problem))
            .map(|problem| &**problem)
    }

    /// What a claim asks of the present level, and the room that it leaves there. `None` if the budget is spent.
    pub(super) fn localise(&self, claim: Cutoff) -> Option<(Cutoff, u64)> {
        let local = self
            .problems()
            .try_fold(claim, |claim, problem| problem.inherit(claim))?;
        Some((local, self.levels.last()?.room(local)?))
    }

    /// Reduces the present problem to a new level. Returns `None` if the meter stopped it.
    pub(super) fn descend(&mut self, room: u64, merge: Merge, meter: &mut Meter) -> Option<()> {
        let level = self.levels.last()?.reduced(room, merge, meter)?;
        let reduction = level.problem.reduction.as_ref()?;
        self.transcript.write(|| reduction.step());
        self.levels.push(level);
        Some(())
    }

    /// Keeps the taken and the `chosen` vertices of the present node if they are a better answer. The chosen have this
    /// cost, and together they cover at least this weight.
    pub(super) fn offer(&mut self, chosen: &[bool], cost: u64, weight: u64) {
        let Some(level) = self.levels.last() else {
            return;
        };
        let reductions = self
            .problems()
            .rev()
            .filter_map(|problem| problem.reduction.as_ref());
        let settled = reductions.clone().map(|from| &from.settled);
        let settled_cost: u64 = settled.clone().map(|settled| settled.cost).sum();
        let settled_weight: u64 = settled.map(|settled| settled.weight).sum();
        let cost = level.taken_cost() + cost + settled_cost;
        let weight = weight + settled_weight;
        if self.goal.improves(cost, weight, &self.best) {
            let vertices = reductions.fold(level.with_taken(chosen), |vertices, from| {
                from.lift_vertices(&vertices)
            });
            // A set beyond the room can also cover hyperedges that the room had ruled out.
            self.best = SolverAnswer::counted(level.problem.root, vertices);
        }
    }

    /// Splits the present node on one of the vertices that the cut takes in part.
    pub(super) fn split_between(&mut self, sides: &Sides, slack: f64, meter: &mut Meter) {
        self.report(slack);
        let Some(level) = self.levels.last() else {
            return;
        };
        meter.spend(level.problem.graph().size());
        if let Some(choice) = self.pseudocosts.choose(level, sides, slack, true) {
            self.split(choice, false);
        }
    }

    /// Splits the present node and enters its first branch. The pseudocosts learn only from splits that they chose.
    pub(super) fn split(&mut self, choice: Choice, has_reported: bool) {
        let level_count = self.levels.len();
        let Some(level) = self.levels.last_mut() else {
            return;
        };
        let trail_length = level.trail.len();
        let price = level.cut.price;
        self.splits.push(OpenSplit {
            choice,
            is_in_second: false,
            is_given_away: false,
            has_reported,
            level_count,
            trail_length,
            price,
        });
        self.transcript.write(|| Step::Branch {
            vertex: choice.vertex,
            take_first: choice.take_first,
        });
        level.decide(choice.vertex, choice.take_first);
    }

    /// Leaves a closed node for the next open branch. Returns false if there is none.
    pub(super) fn backtrack(&mut self) -> bool {
        self.report(0.0);
        while let Some(split) = self.splits.last()
            && (split.is_in_second || split.is_given_away)
        {
            self.splits.pop();
        }
        let Some(split) = self.splits.last_mut() else {
            return false;
        };
        split.is_in_second = true;
        split.has_reported = self.levels[split.level_count - 1].stronger.is_some();
        self.levels.truncate(split.level_count);
        let level = &mut self.levels[split.level_count - 1];
        level.undo_to(split.trail_length);
        level.cut.price = split.price;
        level.decide(split.choice.vertex, !split.choice.take_first);
        true
    }

    /// Tells the pseudocosts, once, how much slack the present branch has left.
    fn report(&mut self, slack: f64) {
        if let Some(split) = self.splits.last_mut()
            && !split.has_reported
        {
            split.has_reported = true;
            self.pseudocosts.learn(
                split.choice,
                split.choice.take_first != split.is_in_second,
                slack,
            );
        }
    }

    /// What the levels have decided about each of the root's vertices.
    pub(super) fn marks(&self) -> Vec<Mark> {
        let mut marks = self.levels[self.levels.len() - 1].marks.clone();
        for pair in self.levels.windows(2).rev() {
            let Some(reduction) = &pair[1].problem.reduction else {
                continue;
            };
            let mut outer: Vec<Mark> = pair[0]
                .marks
                .iter()
                .map(|&mark| {
                    if mark == Mark::Open {
                        Mark::Dropped
                    } else {
                        mark
                    }
                })
                .collect();
            for (vertex, class) in reduction.classified() {
                outer[vertex as usize] = marks[class as usize];
            }
            marks = outer;
        }
        marks
    }
}
