//! What the stages on a kernel under rules know, and those stages.

use crate::heuristics::{Schedule, rank_under_rules};
use crate::model::{BUDGET_ROW, Coverage};
use crate::multipliers::refute;
use crate::proof::{Step, Steps};
use crate::rules::{ItemSelection, Refusals, RuledOutcome, RuledTask, in_rounds, is_covering};
use crate::run::{Controls, Goal, Meter, side_by_side};

pub(super) struct RuledRun<'a> {
    pub(super) coverage: &'a Coverage,
    pub(super) goal: Goal,
    guess: &'a [u32],
    pub(super) controls: &'a Controls<'a>,
    pub(super) outcome: RuledOutcome,
}

impl<'a> RuledRun<'a> {
    pub(super) fn new(task: RuledTask<'a>, controls: &'a Controls<'a>) -> Self {
        Self {
            coverage: task.coverage,
            goal: task.goal,
            guess: task.guess,
            controls,
            outcome: RuledOutcome::trivial(&task, controls.certify),
        }
    }

    /// Whether there is an answer that meets this bound, or is close enough to it.
    pub(super) fn is_enough_under(&self, bound: u64) -> bool {
        self.outcome.best.as_ref().is_some_and(|best| {
            let objective = self.goal.objective(best);
            objective == bound || (self.controls.watch)(objective, bound)
        })
    }

    pub(super) fn is_done(&self, meter: &Meter) -> bool {
        self.outcome
            .bound
            .is_none_or(|bound| self.is_enough_under(bound))
            || meter.stopped()
    }

    /// Keeps items that have their prerequisites, if they are a better answer.
    pub(super) fn offer(&mut self, source: &'static str, work: u64, items: Vec<u32>) {
        let selection = ItemSelection::without_scores(self.coverage, items);
        let objective =
            |outcome: &RuledOutcome| outcome.best.as_ref().map(|best| self.goal.objective(best));
        let before = objective(&self.outcome);
        if selection.unmet == 0 && selection.keeps(&self.coverage.limits.most) {
            self.goal
                .keep_allowed(&mut self.outcome.best, selection.answer());
        }
        let improved = objective(&self.outcome).filter(|&now| Some(now) != before);
        self.controls.journal.heuristic(source, work, improved);
    }

    pub(super) fn try_everything(&mut self) {
        let coverage = self.coverage;
        match self.goal {
            Goal::Densest { budget } if coverage.total_cost() <= budget => {
                self.offer("start", 0, coverage.items().collect());
            }
            Goal::MinUnion { target } if coverage.total_weight() < target => {
                self.outcome =
                    RuledOutcome::impossible(self.controls.certify.then(Steps::by_conclusions));
            }
            _ => {}
        }
    }

    pub(super) fn refute_limits(&mut self, meter: &mut Meter) {
        let coverage = self.coverage;
        if self.outcome.best.is_some() || !coverage.limits.has_minima() || self.is_done(meter) {
            return;
        }
        let mut rooms = coverage.limits.most.clone();
        rooms[BUDGET_ROW] = self.goal.budget().min(coverage.total_cost()) as i64;
        // With no shares, the checker counts every hyperedge as covered.
        let items = coverage.items().collect();
        if let Some(prices) = refute(
            &coverage.limits,
            items,
            &rooms,
            coverage.total_weight(),
            meter,
        ) {
            let priced = Step::Multipliers {
                scale: 1,
                skips: vec![0; prices.len()],
                multipliers: prices,
            };
            let steps = Steps::from([priced, Step::Contradiction]);
            self.outcome = RuledOutcome::impossible(self.controls.certify.then_some(steps));
        }
    }

    /// Runs a mean field on each thread, each from a temperature of its own.
    pub(super) fn anneal(&mut self, meter: &mut Meter) {
        let coverage = self.coverage;
        let goal = self.goal;
        let parameters = meter.parameters();
        let Some(best) = &self.outcome.best else {
            return;
        };
        if self.is_done(meter) {
            return;
        }
        if coverage.size() < parameters.smallest_ruled_field || is_covering(coverage) {
            return;
        }
        // For a target, the field starts from what the best answer spends.
        let budget = match goal {
            Goal::Densest { budget } => budget.min(coverage.total_cost()),
            Goal::MinUnion { .. } => best.cost,
        };
        let schedule = |thread: usize| Schedule {
            hottest: parameters.ruled_field_heat as f32 * (1.0 + thread as f32).sqrt(),
            passes: parameters.ruled_field_passes,
            seed: None,
        };
        let mut schedules: Vec<Schedule> = (0..self.controls.threads).map(schedule).collect();
        let anneal = |schedule: &mut Schedule, _: &Vec<Vec<u32>>, meter: &mut Meter| {
            let ranking = rank_under_rules(coverage, goal, budget, *schedule, meter);
            take_by_ranking(coverage, &ranking, goal, meter)
        };

        let before = meter.work();
        let mut selections = Vec::new();
        side_by_side(&mut schedules, &mut selections, meter, anneal, Vec::push);
        for items in selections {
            self.offer("mean_field", meter.work() - before, items);
        }
    }

    pub(super) fn search_and_prove(&mut self, meter: &mut Meter) {
        let Some(known) = self.outcome.bound else {
            return;
        };
        if self.is_done(meter) {
            return;
        }
        let watch = |objective, bound| {
            let bound = self.goal.tighter(bound, known);
            objective == bound || (self.controls.watch)(objective, bound)
        };
        let controls = Controls {
            watch: &watch,
            ..*self.controls
        };
        let task = RuledTask {
            coverage: self.coverage,
            goal: self.goal,
            best: self.outcome.best.clone(),
            guess: self.guess,
        };
        let solved = in_rounds(task, &controls, meter);
        self.outcome.absorb(self.goal, solved);
    }
}

/// Takes each item of a ranking that fits, with its prerequisites, until a target is reached.
fn take_by_ranking(
    coverage: &Coverage,
    ranking: &[u32],
    goal: Goal,
    meter: &mut Meter,
) -> Vec<u32> {
    let budgets = coverage.budgets_within(goal.budget());
    let mut selection = ItemSelection::without_scores(coverage, []);
    let mut refusals = Refusals::new(coverage);
    for &item in ranking {
        if goal.is_passed_by(0, selection.weight) && selection.meets_demands() {
            break;
        }
        refusals.try_add(&mut selection, item, &budgets);
    }
    meter.spend(selection.take_work());
    selection.items
}
