//! Tightens the bound by branch and bound on warm flows.
//!
//! First the root is *settled*: vertices are fixed as far as the best answer allows. Then come
//! *passes*, each a whole tree that refutes one claim. The first claims lie near the bound and fall
//! at once, and each later one lies nearer the best answer. So the bound improves even where the
//! last tree would be too large, and a good answer is met before a poor one has wasted much work.

mod branching;
mod level;
mod node;
mod relaxation;

mod tree;

use node::Verdict;

use tree::Tree;

use crate::bounds::Bound;
use crate::flow::Bracket;
use crate::goal::{Answer, Cutoff, Goal};
use crate::meter::Meter;
use crate::model::Incidence;
use crate::presolve::Mark;
use crate::proof::Transcript;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outlook {
    Proof,
    BetterBound,
    Nothing,
}

/// One tree, which proves that no answer is better than `objective`.
struct Pass {
    objective: u64,
    work: u64,
    /// The settled root, which the next pass starts from again.
    level_count: usize,
    transcript: Transcript,
}

pub(crate) struct Prover<'a> {
    goal: Goal,
    tree: Tree<'a>,
    /// The objective that the root was last settled for.
    settled_for: Option<u64>,
    pass: Option<Pass>,
    /// The bound that the envelope or the last pass gave. The partner bound may be far better, but says
    /// nothing of how large the next tree will be.
    reached: u64,
    /// How far the next pass moves the bound.
    stride: u64,
    last_pass_work: u64,
    /// The visits to nodes since the caller last took this count.
    pub(crate) nodes: u64,
}

impl<'a> Prover<'a> {
    pub(crate) fn new(
        graph: &'a Incidence,
        goal: Goal,
        bracket: &Bracket,
        best: &Answer,
        certify: bool,
        meter: &Meter,
    ) -> Self {
        let transcript = Transcript::new(certify, meter.parameters());
        let tree = Tree::new(graph, goal, bracket.price, best.clone(), transcript);
        Self {
            goal,
            tree,
            settled_for: None,
            pass: None,
            reached: bracket.bound,
            stride: 0,
            last_pass_work: 0,
            nodes: 0,
        }
    }

    /// Works for about `work`, or until the best answer is proved optimal. It can find better answers too.
    pub(crate) fn run(&mut self, best: &mut Answer, bound: &mut Bound, work: u64, meter: &mut Meter) {
        self.goal.keep_better(&mut self.tree.best, best.clone());
        let end = meter.work().saturating_add(work);
        while meter.work() < end && !bound.is_met(self.goal.objective(&self.tree.best)) {
            let before = meter.work();
            if self.step(bound, meter).is_none() {
                break;
            }
            self.pass.iter_mut().for_each(|pass| pass.work += meter.work() - before);
        }
        self.goal.keep_better(best, self.tree.best.clone());
    }

    /// Writes the evidence for the bound as it stands, which for the envelope's is one node.
    pub(crate) fn certify(mut self, bound: &mut Bound, meter: &mut Meter) {
        if let Some(claim) = self.goal.to_beat(bound.value) {
            let verdict = loop {
                match self.tree.visit(claim, meter) {
                    Some(Verdict::Again) => {}
                    verdict => break verdict,
                }
            };
            if let Some(Verdict::Closed) = verdict {
                bound.tighten(bound.value, self.tree.transcript.steps());
            }
        }
    }

    /// Visits one node. Returns `None` if the meter stopped it, or if nothing is left to prove.
    fn step(&mut self, bound: &mut Bound, meter: &mut Meter) -> Option<()> {
        let best = self.goal.objective(&self.tree.best);
        if self.pass.is_none() && self.settled_for == Some(best) {
            return self.begin_pass(best, meter);
        }
        // A better answer only makes the claim harder, so what was refuted before stays refuted.
        let objective = self.pass.as_ref().map(|pass| pass.objective).filter(|&aim| self.goal.prefers(aim, best));
        let objective = objective.unwrap_or(best);
        self.nodes += 1;
        match self.tree.visit(self.goal.to_beat(objective)?, meter)? {
            Verdict::Again => {}
            Verdict::Open { .. } if self.pass.is_none() => self.settled_for = Some(best),
            Verdict::Open { sides, slack } => self.tree.split(&sides, slack, meter),
            Verdict::Closed if self.tree.backtrack() => {}
            Verdict::Closed => self.end_pass(objective, bound),
        }
        Some(())
    }

    fn begin_pass(&mut self, best: u64, meter: &mut Meter) -> Option<()> {
        let gap = best.abs_diff(self.reached);
        if self.stride == 0 {
            self.stride = gap.div_ceil(64).max(1);
        }
        // A last short pass would cost nearly as much as the one before it.
        let left = if gap <= self.stride + self.stride / 2 { 0 } else { gap - self.stride };
        let objective = if self.reached > best { best + left } else { best - left };
        let (level_count, continued) = (self.tree.levels.len(), self.tree.transcript.continued());
        let transcript = std::mem::replace(&mut self.tree.transcript, continued);
        // The pass gets a level of its own, so that dropping it leaves the root as it was.
        let room = self.room(self.goal.to_beat(best)?)?;
        self.tree.descend(room, meter)?;
        self.pass = Some(Pass { objective, work: 0, level_count, transcript });
        Some(())
    }

    fn room(&self, claim: Cutoff) -> Option<u64> {
        self.tree.levels.last()?.room(self.tree.levels.iter().try_fold(claim, |claim, level| level.inherit(claim))?)
    }

    fn end_pass(&mut self, objective: u64, bound: &mut Bound) {
        bound.tighten(objective, self.tree.transcript.steps());
        self.reached = objective;
        let Some(pass) = self.pass.take() else { return };
        self.tree.levels.truncate(pass.level_count);
        self.tree.transcript = pass.transcript;
        // Trees that grow about fourfold make all earlier passes cost a third of the last.
        let growth = pass.work as f64 / self.last_pass_work.max(1) as f64;
        if self.last_pass_work > 0 {
            let factor = (4f64.ln() / growth.max(1.01).ln()).clamp(0.5, 2.0);
            self.stride = ((self.stride as f64 * factor).round() as u64).max(1);
        }
        self.last_pass_work = pass.work;
    }

    /// What more work is likely to bring, judging by the passes so far.
    pub(crate) fn outlook(&self, best: u64, bound: u64, meter: &Meter) -> Outlook {
        let work = self.pass.as_ref().map_or(0, |pass| pass.work / 4).max(self.last_pass_work);
        let can_reach = |aim: u64| {
            let passes = self.reached.abs_diff(aim) as f64 / self.stride.max(1) as f64;
            work < 1_000_000 || work as f64 * 3f64.powf(passes) < meter.parameters().within_reach
        };
        match (can_reach(best), can_reach(bound)) {
            (true, _) => Outlook::Proof,
            (false, true) => Outlook::BetterBound,
            (false, false) => Outlook::Nothing,
        }
    }

    /// What holds for every answer that is better than the best.
    pub(crate) fn core(&self) -> Vec<Mark> {
        self.tree.marks(self.settled_levels())
    }

    /// The size of what [`Self::core`] leaves open, or a little more.
    pub(crate) fn core_size(&self) -> usize {
        self.tree.levels[self.settled_levels() - 1].problem.graph().size()
    }

    fn settled_levels(&self) -> usize {
        self.pass.as_ref().map_or(self.tree.levels.len(), |pass| pass.level_count)
    }
}
