//! A budget or a target under rules: the baseline, the solver, and the recount.

use std::time::Instant;

use super::RuledInstance;
use super::rounds::{self, keep_better};
use super::selection::Selection;
use crate::engine::Controls;
use crate::goal::{Answer, Goal};
use crate::journal::Journal;
use crate::meter::Meter;
use crate::presolve::Mark;
use crate::{
    Algorithm, Decimal, Error, Proof, Settings, Size, Solution, Statistics, Status, StopReason,
    audit,
};

impl RuledInstance<'_> {
    pub(crate) fn select(&self, goal: Goal, settings: &Settings) -> Result<Solution, Error> {
        let (started, hypergraph, ranking) = (Instant::now(), self.hypergraph, self.ranking(None));
        let mut start = self
            .allowed(&self.ranked(&ranking, goal))
            .filter(|set| goal.allows(set.cost, set.weight));
        let baseline = start.as_ref().map(|popular| goal.objective(popular));
        self.allowed(&self.given(&settings.start)?)
            .into_iter()
            .for_each(|given| keep_better(goal, &mut start, given));

        let mut meter = Meter::new(settings, started).reserving(2 * started.elapsed());
        let shown = |objective| goal.shown(hypergraph, objective);
        let listener = |objective, bound, source| {
            settings.tell_of(source, shown(objective), shown(bound), started)
        };
        let journal = Journal::new(goal, goal.trivial_bound(&hypergraph.incidence), &listener);
        journal.heuristic(
            "start",
            0,
            start.as_ref().map(|start| goal.objective(start)),
        );
        let watch = |objective: u64, bound: u64| settings.is_close(objective.into(), bound.into());
        let controls = Controls {
            certify: settings.certify,
            watch: &watch,
            journal: &journal,
            ..Controls::new(settings)
        };
        let outcome = rounds::solve(
            &self.coverage,
            &self.marks,
            goal,
            start,
            &controls,
            &mut meter,
        );

        let size = Size::of(&hypergraph.incidence);
        let bound = outcome.bound.map_or(Decimal::ZERO, shown);
        let proof = outcome
            .proof
            .filter(|(proved, _)| proved.is_some() == outcome.bound.is_some());
        let mut solution = Solution {
            status: if outcome.bound.is_some() {
                Status::Unknown
            } else {
                Status::Infeasible
            },
            objective: Decimal::ZERO,
            bound,
            cost: Decimal::ZERO,
            weight: Decimal::ZERO,
            vertices: Vec::new(),
            edges: Vec::new(),
            baseline: baseline.map(shown),
            algorithm: Algorithm::Auto,
            guarantee: None,
            stop_reason: outcome
                .bound
                .and(Some(meter.verdict(false, false).1))
                .unwrap_or(StopReason::Proved),
            elapsed: started.elapsed(),
            proof: proof.map(|(bound, steps)| Proof {
                bound: bound.map_or(Decimal::ZERO, shown),
                steps,
            }),
            statistics: Statistics {
                input: size,
                presolved: size,
                ..journal.statistics()
            },
        };
        let Some(found) = outcome.best else {
            return Ok(solution);
        };
        let bound = outcome
            .bound
            .ok_or_else(|| Error::Internal("an answer was found, and proved impossible".into()))?;

        let mut selection = Selection::of(&self.coverage, found.vertices.iter().copied());
        self.drop_idle(&mut selection);
        if let (Goal::Densest { budget }, true) = (goal, self.conditions.fill) {
            self.take_ranked(&mut selection, &ranking, budget, |_| false);
        }
        let answer = selection.answer();
        solution.edges = self.audit(&answer.vertices, answer.cost, answer.weight)?;
        audit::recount(goal, &answer, goal.objective(&found))?;
        audit::bound(
            goal,
            &answer,
            bound,
            baseline.into_iter().chain(journal.best_objective()),
        )?;
        let objective = goal.objective(&answer);
        (solution.status, solution.stop_reason) =
            meter.verdict(objective == bound, watch(objective, bound));
        (solution.cost, solution.weight) = (
            hypergraph.as_cost(answer.cost),
            hypergraph.as_weight(answer.weight),
        );
        Ok(Solution {
            objective: shown(objective),
            vertices: self.listed(&answer.vertices),
            ..solution
        })
    }

    /// The selection as an answer, if it keeps the rules and the conditions.
    pub(super) fn allowed(&self, selection: &Selection) -> Option<Answer> {
        let is_excluded = |&item: &u32| self.marks[item as usize] == Mark::Dropped;
        let is_allowed = selection.unmet == 0 && !selection.items.iter().any(is_excluded);
        (is_allowed && self.broken(selection).is_empty()).then(|| selection.answer())
    }

    /// Removes the items that nothing would miss.
    fn drop_idle(&self, selection: &mut Selection) {
        for item in selection
            .items
            .clone()
            .into_iter()
            .filter(|&item| !self.is_owned(item))
        {
            let (weight, before) = (selection.weight, selection.trail.len());
            if selection.has(item) && selection.stake(item) == 0 {
                selection.set(item, false);
            }
            if selection.weight < weight || selection.unmet > 0 {
                selection.undo(before);
            }
        }
    }
}
