//! Tries a stronger bound at the root, to tighten the bound and to see whether it should lead the search.
//!
//! A trial refutes one claim after another, each a step nearer the best answer, until the relaxation stalls.

use super::level::Stronger;
use super::node::Verdict;
use super::tree::Tree;
use crate::bounds::{Bound, RelaxationEntry};
use crate::run::{Goal, Meter};

/// A claim lies this part of the way from the bound to the best answer.
const STRIDES: u64 = 10;

pub(super) struct RelaxationTrial<'a> {
    pub(super) entry: &'static RelaxationEntry,
    /// The trial's own tree. It stays at its root, where the relaxation is warm.
    pub(super) tree: Tree<'a>,
    /// The gap that the trial has to get below, if that is wider than the gap that other bounds have left.
    pub(super) allowance: u64,
    /// The bound that the trial has proved.
    pub(super) reached: Option<u64>,
    /// How often a claim was too hard. Each time the next lies nearer the bound.
    stalls: u32,
}

impl<'a> RelaxationTrial<'a> {
    /// `None` if the bound does not suit what the root has left.
    pub(super) fn new(
        entry: &'static RelaxationEntry,
        root: &mut Tree<'a>,
        room: u64,
        meter: &mut Meter,
    ) -> Option<Self> {
        let transcript = root.transcript.continued();
        let mut tree = root.fork(root.levels.len(), transcript);
        tree.descend(room, entry.merge, meter)?;
        let level = tree
            .levels
            .last_mut()
            .filter(|level| !level.marks.is_empty())?;
        level.stronger = Some(Stronger {
            entry,
            relaxation: (entry.build)(level.problem.graph(), room, meter)?,
        });
        Some(Self {
            entry,
            tree,
            allowance: 0,
            reached: None,
            stalls: 0,
        })
    }

    /// Does one piece of work, and says whether more is worth it.
    pub(super) fn step(&mut self, goal: Goal, bound: &mut Bound, meter: &mut Meter) -> bool {
        let best = goal.objective(&self.tree.best);
        let known_gap = best.abs_diff(bound.value);
        let gap = self
            .reached
            .map_or(known_gap.max(self.allowance), |reached| {
                best.abs_diff(reached)
            });
        let stride = (gap / (STRIDES << (2 * self.stalls))).max(1);
        let gap_left = gap.saturating_sub(stride);
        let aim = if let Goal::Densest { .. } = goal {
            best + gap_left
        } else {
            best.saturating_sub(gap_left)
        };
        let Some(claim) = goal.to_beat(aim) else {
            return false;
        };
        // The steps for one claim are no part of the proof for the next.
        let continued = self.tree.transcript.continued();
        let before = std::mem::replace(&mut self.tree.transcript, continued);
        let verdict = self.tree.visit(claim, true, meter);
        let mut transcript = std::mem::replace(&mut self.tree.transcript, before);
        match verdict {
            Some(Verdict::Closed { margin }) => {
                let proved = if let Goal::Densest { .. } = goal {
                    self.lowest_refuted(goal, best..aim, margin)
                } else {
                    aim
                };
                bound.tighten(proved, transcript.steps());
                self.reached = Some(proved);
            }
            Some(Verdict::Stalled(_)) => {
                let is_last_try = stride == 1 || self.reached.is_none();
                self.stalls += if is_last_try { 2 } else { 1 };
            }
            _ => {}
        }
        self.stalls < 2
    }

    /// The least weight that is a bound too, if the last of `weights` is one with this margin. The margin is in the terms
    /// of the present level, whose targets are rounded.
    fn lowest_refuted(&self, goal: Goal, mut weights: std::ops::Range<u64>, margin: u64) -> u64 {
        let target = |weight| {
            let (local, _) = self.tree.localise(goal.to_beat(weight)?)?;
            Some(local.target)
        };
        let Some(least) = target(weights.end).map(|own| own.saturating_sub(margin)) else {
            return weights.end;
        };
        while !weights.is_empty() {
            let middle = weights.start.midpoint(weights.end);
            if target(middle) >= Some(least) {
                weights.end = middle;
            } else {
                weights.start = middle + 1;
            }
        }
        weights.end
    }
}
