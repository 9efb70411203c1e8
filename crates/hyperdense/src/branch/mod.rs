//! Tightens the bound by branch and bound.
//!
//! First the root is *settled*: vertices are fixed as far as the best answer allows. Then come
//! *passes*, each a whole tree that refutes one claim. The first claims lie near the bound and fall
//! at once, and each later one lies nearer the best answer. So the bound improves even where the
//! last tree would be too large, and a good answer is met before a poor one has wasted much work.
//!
//! The nodes are bounded by warm minimum cuts. If a short search does not end, each of [`RELAXATIONS`] gets a *trial* at
//! the root, and the passes go on with the bound that left the least gap for its cost.

mod branching;
mod cut;
mod level;
mod node;
mod pass;
mod tree;
mod trial;

use node::Verdict;
use pass::Pass;
use tree::Tree;
use trial::Trial;

use crate::bounds::{Bound, RELAXATIONS};
use crate::flow::Bracket;
use crate::model::{Incidence, LARGEST_TOTAL};
use crate::presolve::{Mark, Merge};
use crate::proof::Transcript;
use crate::run::{Answer, Goal, Journal, Meter};

/// What more work on proofs is likely to bring.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outlook {
    Proof,
    /// A proof, for which the heuristics have long had nothing to add.
    OnlyProof,
    BetterBound,
    Nothing,
}

impl Outlook {
    /// The share of all threads' work that it earns.
    pub(crate) fn share(self) -> f64 {
        match self {
            Self::OnlyProof => 0.85,
            Self::Proof => 0.5,
            Self::BetterBound => 0.12,
            Self::Nothing => 0.03,
        }
    }
}

/// How the passes with one bound have gone.
#[derive(Default)]
struct Pace {
    /// The bound that its root or its last pass gave. Another bound may be far better, but says nothing of how large the
    /// next tree will be.
    reached: u64,
    /// How far the next pass moves the bound.
    stride: u64,
    last_work: u64,
}

pub(crate) struct Prover<'a> {
    goal: Goal,
    /// It never branches.
    root: Tree<'a>,
    /// The objective that the root was last settled for.
    settled_for: Option<u64>,
    /// The work of the prover so far, and when the best answer last changed.
    work: u64,
    work_at_best: u64,
    trial: Option<Trial<'a>>,
    /// How many relaxations have had their trial, and the size of the core when the first had.
    tried: (usize, usize),
    /// The trial whose bound the passes use, if it is not the cut.
    leader: Option<Trial<'a>>,
    pass: Option<Pass<'a>>,
    pace: Pace,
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
        let root = Tree::new(
            graph,
            goal,
            bracket.price,
            best.clone(),
            meter.parameters().transcript(certify),
        );
        let pace = Pace {
            reached: bracket.bound,
            ..Pace::default()
        };
        Self {
            goal,
            root,
            settled_for: None,
            work: 0,
            work_at_best: 0,
            trial: None,
            tried: (0, graph.size()),
            leader: None,
            pass: None,
            pace,
        }
    }

    /// Works for about `work`, or until the best answer is proved optimal. It can find better answers too.
    pub(crate) fn run(
        &mut self,
        best: &mut Answer,
        bound: &mut Bound,
        work: u64,
        threads: usize,
        journal: &Journal,
        meter: &mut Meter,
    ) {
        let (goal, end) = (self.goal, meter.work().saturating_add(work));
        if goal.prefers(goal.objective(best), goal.objective(&self.root.best)) {
            (self.root.best, self.work_at_best) = (best.clone(), self.work);
        }
        while meter.work() < end
            && !meter.stopped()
            && !bound.is_met(goal.objective(&self.root.best))
        {
            let (before, objective, value) =
                (meter.work(), goal.objective(&self.root.best), bound.value);
            let name = self.step(bound, end - before, threads, journal, meter);
            self.work += meter.work() - before;
            if goal.objective(&self.root.best) != objective {
                journal.heuristic("branch_and_bound", 0, Some(goal.objective(&self.root.best)));
            }
            journal.bound(
                name,
                meter.work() - before,
                Some(bound.value).filter(|&now| now != value),
            );
        }
        goal.keep_better(best, self.root.best.clone());
    }

    /// Writes the evidence for the bound as it stands, which for the envelope's is one node.
    pub(crate) fn certify(mut self, bound: &mut Bound, meter: &mut Meter) {
        let Some(claim) = self.goal.to_beat(bound.value) else {
            return;
        };
        let verdict = std::iter::repeat_with(|| self.root.visit(claim, false, meter))
            .find(|verdict| !matches!(verdict, Some(Verdict::Again)));
        if let Some(Some(Verdict::Closed { .. })) = verdict {
            bound.tighten(bound.value, self.root.transcript.steps());
        }
    }

    /// Gives the cheap relaxations a short trial on the whole hypergraph, for an answer that will not be improved.
    pub(crate) fn assess(&mut self, bound: &mut Bound, journal: &Journal, meter: &mut Meter) {
        let objective = self.goal.objective(&self.root.best);
        let Some((_, room)) = self
            .goal
            .to_beat(objective)
            .and_then(|claim| self.root.localise(claim))
        else {
            return;
        };
        let (before, value, end) = (
            meter.work(),
            bound.value,
            meter.work() + meter.parameters().work_before_trials + 30 * self.core_size() as u64,
        );
        if let Some(mut trial) = RELAXATIONS
            .iter()
            .find_map(|entry| Trial::new(entry, &mut self.root, room, meter))
        {
            while !bound.is_met(self.goal.objective(&trial.tree.best))
                && trial.step(self.goal, bound, meter)
                && meter.work() < end
                && !meter.stopped()
            {}
            journal.bound(
                trial.entry.name,
                meter.work() - before,
                Some(bound.value).filter(|&now| now != value),
            );
        }
    }

    /// Does one piece of work, and returns the name of the bound that did it.
    fn step(
        &mut self,
        bound: &mut Bound,
        most: u64,
        threads: usize,
        journal: &Journal,
        meter: &mut Meter,
    ) -> &'static str {
        let (goal, best) = (self.goal, self.goal.objective(&self.root.best));
        if let Some(trial) = &mut self.trial {
            goal.keep_better(&mut trial.tree.best, self.root.best.clone());
            let (name, is_over) = (trial.entry.name, !trial.step(goal, bound, meter));
            goal.keep_better(&mut self.root.best, trial.tree.best.clone());
            self.trial
                .take_if(|_| is_over)
                .into_iter()
                .for_each(|trial| self.judge(trial, meter));
            return name;
        }
        if self.settled_for != Some(best) && (self.pass.is_none() || self.is_trial_due(meter)) {
            match goal
                .to_beat(best)
                .and_then(|claim| self.root.visit(claim, false, meter))
            {
                Some(Verdict::Closed { .. }) => bound.tighten(best, self.root.transcript.steps()),
                Some(Verdict::Open { .. }) => self.settled_for = Some(best),
                _ => {}
            }
        } else if self.is_trial_due(meter) {
            self.begin_trial(best, meter);
        } else if let Some(pass) = &mut self.pass {
            // Spells grow with the tree, so that a thread that runs out of parts never waits long beside all its work.
            let spell = (pass.work / 16)
                .max(meter.parameters().shortest_spell)
                .min(most);
            journal.nodes(pass.run(goal, &mut self.root.best, spell, threads, meter));
            self.end_pass(bound);
            return self
                .leader
                .as_ref()
                .map_or("branch_and_bound", |leader| leader.entry.name);
        } else {
            self.begin_pass(best, meter);
        }
        "branch_and_bound"
    }

    /// Relaxations that have had their trial get another once the core is much smaller, unless one of them leads.
    fn is_trial_due(&self, meter: &Meter) -> bool {
        let has_shrunk = self.leader.is_none() && 2 * self.core_size() < self.tried.1;
        self.work >= meter.parameters().work_before_trials
            && (self.tried.0 < RELAXATIONS.len() || has_shrunk)
    }

    fn room(&self, best: u64) -> Option<u64> {
        Some(self.root.localise(self.goal.to_beat(best)?)?.1)
    }

    fn begin_trial(&mut self, best: u64, meter: &mut Meter) {
        let number = self.tried.0 % RELAXATIONS.len();
        self.tried = (
            number + 1,
            if number == 0 {
                self.core_size()
            } else {
                self.tried.1
            },
        );
        self.trial = self
            .room(best)
            .and_then(|room| Trial::new(&RELAXATIONS[number], &mut self.root, room, meter));
        // A bound with cheaper nodes can lead though it is weaker than the cut.
        if let Some(trial) = self
            .trial
            .as_mut()
            .filter(|trial| (trial.entry.handicap)(meter.parameters()) < 1.0)
        {
            let handicap = (trial.entry.handicap)(meter.parameters()).max(0.25);
            trial.allowance =
                ((best.abs_diff(self.pace.reached) as f64 / handicap) as u64).min(LARGEST_TOTAL);
        }
    }

    /// Lets a trial lead if its gap is smaller, for its cost, than that of the bound which leads now.
    fn judge(&mut self, trial: Trial<'a>, meter: &Meter) {
        let Some(reached) = trial.reached else { return };
        let gap = |reached: u64, trial: Option<&Trial>| {
            reached.abs_diff(self.goal.objective(&self.root.best)) as f64
                * trial.map_or(1.0, |own| (own.entry.handicap)(meter.parameters()))
        };
        if gap(reached, Some(&trial)) < gap(self.pace.reached, self.leader.as_ref()) {
            (self.leader, self.pass, self.pace) = (
                Some(trial),
                None,
                Pace {
                    reached,
                    ..Pace::default()
                },
            );
        }
    }

    fn begin_pass(&mut self, best: u64, meter: &mut Meter) -> Option<()> {
        let (pace, room) = (
            &mut self.pace,
            self.root.localise(self.goal.to_beat(best)?)?.1,
        );
        let gap = best.abs_diff(pace.reached);
        if pace.stride == 0 {
            pace.stride = gap
                .div_ceil(if self.leader.is_some() {
                    meter.parameters().first_strides
                } else {
                    64
                })
                .max(1);
        }
        // A last short pass would cost nearly as much as the one before it.
        let left = if gap <= pace.stride + pace.stride / 2 {
            0
        } else {
            gap - pace.stride
        };
        let objective = if pace.reached > best {
            best + left
        } else {
            best - left
        };
        let from = self
            .leader
            .as_mut()
            .map_or(&mut self.root, |leader| &mut leader.tree);
        let transcript = from.transcript.continued();
        let mut tree = from.fork(from.levels.len(), transcript);
        if self.leader.is_none() {
            tree.descend(room, Merge::All, meter)?;
        }
        self.pass = Some(Pass::new(objective, tree));
        Some(())
    }

    /// Takes in the pass if it is over.
    fn end_pass(&mut self, bound: &mut Bound) {
        let Some(mut pass) = self.pass.take_if(|pass| pass.proof().is_some()) else {
            return;
        };
        let best = self.goal.objective(&self.root.best);
        let (pace, proved) = (
            &mut self.pace,
            if self.goal.prefers(best, pass.objective) {
                best
            } else {
                pass.objective
            },
        );
        bound.tighten(proved, pass.proof().and_then(Transcript::steps));
        // Trees that grow about fourfold make all earlier passes cost a third of the last.
        let growth = pass.work as f64 / pace.last_work.max(1) as f64;
        if pace.last_work > 0 {
            let factor = (4f64.ln() / growth.max(1.01).ln()).clamp(0.5, 2.0);
            pace.stride = ((pace.stride as f64 * factor).round() as u64).max(1);
        }
        (pace.reached, pace.last_work) = (proved, pass.work);
    }

    /// Whether the present tree is large enough to share among threads.
    pub(crate) fn wants_threads(&self, meter: &Meter) -> bool {
        let work = self
            .pass
            .as_ref()
            .map_or(0, |pass| pass.work)
            .max(self.pace.last_work);
        self.trial.is_none()
            && !self.is_trial_due(meter)
            && work > meter.parameters().work_before_sharing + 100 * self.core_size() as u64
    }

    /// What more work is likely to bring, judging by the passes so far.
    pub(crate) fn outlook(&self, best: u64, bound: u64, meter: &Meter) -> Outlook {
        let work = self
            .pass
            .as_ref()
            .map_or(0, |pass| pass.work / 4)
            .max(self.pace.last_work);
        let can_reach = |aim: u64| {
            let passes = self.pace.reached.abs_diff(aim) as f64 / self.pace.stride.max(1) as f64;
            work < 1_000_000 || work as f64 * 3f64.powf(passes) < meter.parameters().within_reach
        };
        let is_settled =
            self.work > 8 * self.work_at_best + 200 * meter.parameters().work_before_sharing;
        match (can_reach(best), can_reach(bound)) {
            _ if self.trial.is_some() || self.is_trial_due(meter) => Outlook::Proof,
            (true, _) if is_settled => Outlook::OnlyProof,
            (true, _) => Outlook::Proof,
            (false, true) => Outlook::BetterBound,
            (false, false) => Outlook::Nothing,
        }
    }

    /// What holds for every answer that is better than the best.
    pub(crate) fn core(&self) -> Vec<Mark> {
        self.root.marks()
    }

    /// The size of what [`Self::core`] leaves open, or a little more.
    pub(crate) fn core_size(&self) -> usize {
        self.root.levels[self.root.levels.len() - 1]
            .problem
            .graph()
            .size()
    }
}
