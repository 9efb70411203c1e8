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
use trial::RelaxationTrial;

use crate::bounds::{Bound, RELAXATIONS};
use crate::flow::Bracket;
use crate::model::{Incidence, LARGEST_TOTAL};
use crate::presolve::{Mark, Merge};
use crate::proof::Transcript;
use crate::run::{Goal, Journal, Meter, SolverAnswer};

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
    /// The share of all threads' work that proofs earn with this outlook.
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
    /// The value that the root or the last pass reached. Another bound may be far better, but says nothing of how large the
    /// next tree will be.
    reached: u64,
    /// How far the next pass moves the bound.
    stride: u64,
    /// The work of the last pass that ended.
    last_work: u64,
}

pub(crate) struct Prover<'a> {
    goal: Goal,
    /// The tree that holds what is fixed for the whole search. It never branches.
    root: Tree<'a>,
    /// The objective that the root was last settled for.
    settled_for: Option<u64>,
    /// The work of the prover so far, and when the best answer last changed.
    work: u64,
    work_at_best: u64,
    trial: Option<RelaxationTrial<'a>>,
    /// How many relaxations have had their trial.
    trials_begun: usize,
    /// The size of the core when the first relaxation had its trial.
    core_size_at_first_trial: usize,
    /// The trial whose bound the passes use, if it is not the cut.
    leader: Option<RelaxationTrial<'a>>,
    pass: Option<Pass<'a>>,
    pace: Pace,
}

impl<'a> Prover<'a> {
    pub(crate) fn new(
        graph: &'a Incidence,
        goal: Goal,
        bracket: &Bracket,
        best: &SolverAnswer,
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
            trials_begun: 0,
            core_size_at_first_trial: graph.size(),
            leader: None,
            pass: None,
            pace,
        }
    }

    /// Works for about `work`, or until the best answer is proved optimal. It can find better answers too.
    pub(crate) fn run(
        &mut self,
        best: &mut SolverAnswer,
        bound: &mut Bound,
        work: u64,
        threads: usize,
        journal: &Journal,
        meter: &mut Meter,
    ) {
        let goal = self.goal;
        let end = meter.work().saturating_add(work);
        if goal.prefers(goal.objective(best), goal.objective(&self.root.best)) {
            self.root.best = best.clone();
            self.work_at_best = self.work;
        }
        while meter.work() < end
            && !meter.stopped()
            && !bound.is_met(goal.objective(&self.root.best))
        {
            let before = meter.work();
            let objective = goal.objective(&self.root.best);
            let value = bound.value;
            let name = self.step(bound, end - before, threads, journal, meter);
            self.work += meter.work() - before;
            if goal.objective(&self.root.best) != objective {
                journal.heuristic("branch_and_bound", 0, Some(goal.objective(&self.root.best)));
            }
            journal.bound(
                name,
                meter.work() - before,
                (bound.value != value).then_some(bound.value),
            );
        }
        goal.keep_better(best, self.root.best.clone());
    }

    /// Writes the evidence for the bound as it stands, which for the envelope's is one node.
    pub(crate) fn certify(mut self, bound: &mut Bound, meter: &mut Meter) {
        let Some(claim) = self.goal.to_beat(bound.value) else {
            return;
        };
        let mut verdict = self.root.visit(claim, false, meter);
        while let Some(Verdict::Again) = verdict {
            verdict = self.root.visit(claim, false, meter);
        }
        if let Some(Verdict::Closed { .. }) = verdict {
            bound.tighten(bound.value, self.root.transcript.steps());
        }
    }

    /// Gives the cheap relaxations a short trial on the whole hypergraph, for an answer that will not be improved.
    pub(crate) fn assess(&mut self, bound: &mut Bound, journal: &Journal, meter: &mut Meter) {
        let objective = self.goal.objective(&self.root.best);
        let Some(room) = self.room(objective) else {
            return;
        };
        let before = meter.work();
        let value = bound.value;
        let end = before + meter.parameters().work_before_trials + 30 * self.core_size() as u64;
        if let Some(mut trial) = RELAXATIONS
            .iter()
            .find_map(|entry| RelaxationTrial::new(entry, &mut self.root, room, meter))
        {
            while !bound.is_met(self.goal.objective(&trial.tree.best)) {
                let is_worth_more = trial.step(self.goal, bound, meter);
                if !is_worth_more || meter.work() >= end || meter.stopped() {
                    break;
                }
            }
            journal.bound(
                trial.entry.name,
                meter.work() - before,
                (bound.value != value).then_some(bound.value),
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
        let goal = self.goal;
        let best = goal.objective(&self.root.best);
        if let Some(trial) = &mut self.trial {
            goal.keep_better(&mut trial.tree.best, self.root.best.clone());
            let name = trial.entry.name;
            let is_over = !trial.step(goal, bound, meter);
            goal.keep_better(&mut self.root.best, trial.tree.best.clone());
            if is_over && let Some(trial) = self.trial.take() {
                self.judge(trial, meter);
            }
            return name;
        }
        if self.settled_for != Some(best) && (self.pass.is_none() || self.is_trial_due(meter)) {
            self.settle_root(best, bound, meter);
        } else if self.is_trial_due(meter) {
            self.begin_trial(best, meter);
        } else if let Some(pass) = &mut self.pass {
            // Slices of work grow with the tree, so that a thread that runs out of parts never waits long beside all its work.
            let slice = (pass.work / 16)
                .max(meter.parameters().shortest_slice)
                .min(most);
            journal.nodes(pass.run(goal, &mut self.root.best, slice, threads, meter));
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

    /// Visits the root once, to fix the vertices on which all answers better than `best` agree.
    fn settle_root(&mut self, best: u64, bound: &mut Bound, meter: &mut Meter) {
        let Some(claim) = self.goal.to_beat(best) else {
            return;
        };
        match self.root.visit(claim, false, meter) {
            Some(Verdict::Closed { .. }) => bound.tighten(best, self.root.transcript.steps()),
            Some(Verdict::Open { .. }) => self.settled_for = Some(best),
            _ => {}
        }
    }

    /// Relaxations that have had their trial get another once the core is much smaller, unless one of them leads.
    fn is_trial_due(&self, meter: &Meter) -> bool {
        let has_shrunk =
            self.leader.is_none() && 2 * self.core_size() < self.core_size_at_first_trial;
        self.work >= meter.parameters().work_before_trials
            && (self.trials_begun < RELAXATIONS.len() || has_shrunk)
    }

    /// What the root's open vertices may cost in an answer that is better than `best`.
    fn room(&self, best: u64) -> Option<u64> {
        let claim = self.goal.to_beat(best)?;
        let (_, room) = self.root.localise(claim)?;
        Some(room)
    }

    fn begin_trial(&mut self, best: u64, meter: &mut Meter) {
        let number = self.trials_begun % RELAXATIONS.len();
        self.trials_begun = number + 1;
        if number == 0 {
            self.core_size_at_first_trial = self.core_size();
        }
        self.trial = self.room(best).and_then(|room| {
            RelaxationTrial::new(&RELAXATIONS[number], &mut self.root, room, meter)
        });
        let Some(trial) = &mut self.trial else { return };
        // A bound with cheaper nodes can lead though it is weaker than the cut.
        let handicap = (trial.entry.handicap)(meter.parameters());
        if handicap < 1.0 {
            let gap = best.abs_diff(self.pace.reached) as f64;
            trial.allowance = ((gap / handicap.max(0.25)) as u64).min(LARGEST_TOTAL);
        }
    }

    /// Lets a trial lead if its gap is smaller, for its cost, than that of the bound which leads now.
    fn judge(&mut self, trial: RelaxationTrial<'a>, meter: &Meter) {
        let Some(reached) = trial.reached else { return };
        let gap = |reached: u64, trial: Option<&RelaxationTrial>| {
            reached.abs_diff(self.goal.objective(&self.root.best)) as f64
                * trial.map_or(1.0, |own| (own.entry.handicap)(meter.parameters()))
        };
        if gap(reached, Some(&trial)) < gap(self.pace.reached, self.leader.as_ref()) {
            self.leader = Some(trial);
            self.pass = None;
            self.pace = Pace {
                reached,
                ..Pace::default()
            };
        }
    }

    /// Starts a pass whose claim lies one stride nearer to `best`. Returns `None` if no pass was started.
    fn begin_pass(&mut self, best: u64, meter: &mut Meter) -> Option<()> {
        let room = self.room(best)?;
        let pace = &mut self.pace;
        let gap = best.abs_diff(pace.reached);
        if pace.stride == 0 {
            let strides = if self.leader.is_some() {
                meter.parameters().first_strides
            } else {
                64
            };
            pace.stride = gap.div_ceil(strides).max(1);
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
        let proved = if self.goal.prefers(best, pass.objective) {
            best
        } else {
            pass.objective
        };
        let pace = &mut self.pace;
        bound.tighten(proved, pass.proof().and_then(Transcript::steps));
        // Trees that grow about fourfold make all earlier passes cost a third of the last.
        let growth = pass.work as f64 / pace.last_work.max(1) as f64;
        if pace.last_work > 0 {
            let factor = (4f64.ln() / growth.max(1.01).ln()).clamp(0.5, 2.0);
            pace.stride = ((pace.stride as f64 * factor).round() as u64).max(1);
        }
        pace.reached = proved;
        pace.last_work = pass.work;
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
        let can_reach = |objective: u64| {
            let passes =
                self.pace.reached.abs_diff(objective) as f64 / self.pace.stride.max(1) as f64;
            work < 1_000_000 || work as f64 * 3f64.powf(passes) < meter.parameters().hopeless_work
        };
        let is_settled =
            self.work > 8 * self.work_at_best + 200 * meter.parameters().work_before_sharing;
        if self.trial.is_some() || self.is_trial_due(meter) {
            Outlook::Proof
        } else if can_reach(best) {
            if is_settled {
                Outlook::OnlyProof
            } else {
                Outlook::Proof
            }
        } else if can_reach(bound) {
            Outlook::BetterBound
        } else {
            Outlook::Nothing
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
