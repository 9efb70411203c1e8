//! Solves one goal under rules: searches and one prover, side by side in rounds of counted work.

use rand::{Rng, SeedableRng};

use super::branch::{Line, Prover};
use super::part::Part;
use super::search::Searcher;
use super::selection::Selection;
use crate::engine::{self, Controls};
use crate::goal::{Answer, Goal};
use crate::meter::Meter;
use crate::model::{Coverage, Incidence};
use crate::presolve::{Mark, Merge, Reduction};
use crate::proof::{Step, Steps};
use crate::random::Random;
use crate::threads::side_by_side;

/// What a run found and proved.
pub(super) struct Outcome {
    pub(super) best: Option<Answer>,
    /// It is `None` if there is provably no answer.
    pub(super) bound: Option<u64>,
    /// A bound of that kind, and the steps that prove it.
    pub(super) proof: Option<(Option<u64>, Steps)>,
    pub(super) line: Option<Line>,
}

/// `marks` must respect the prerequisites and the limits, and `start` must be an answer under them.
pub(super) fn solve(
    coverage: &Coverage,
    marks: &[Mark],
    goal: Goal,
    start: Option<Answer>,
    controls: &Controls,
    meter: &mut Meter,
) -> Outcome {
    if let Some(start) = &start
        && let Some(closure) = coverage.closure(meter.parameters().largest_closure)
        && let Some(outcome) = by_engine(coverage, &closure, marks, goal, start, controls, meter)
    {
        return outcome;
    }
    let (mut best, journal) = (start, controls.journal);
    let mut prover = Prover::new(
        coverage,
        marks,
        goal,
        best.as_ref(),
        controls.certify,
        meter,
    );
    let part = Part::new(
        coverage,
        marks,
        if let Goal::Densest { budget } = goal {
            budget
        } else {
            u64::MAX
        },
    );
    let (offset, started) = (goal.objective(&part.settled), meter.work());
    let mut seeds = Random::seed_from_u64(controls.seed);
    let searcher = |_| Some(Searcher::new(goal.after(&part.settled)?, seeds.next_u64()));
    let mut searchers: Vec<Searcher> = (0..controls.threads).filter_map(searcher).collect();
    while let Some(bound) = prover
        .bound()
        .filter(|_| !meter.spend(coverage.size()) && !searchers.is_empty())
    {
        let objective = best.as_ref().map(|best| goal.objective(best));
        if objective
            .is_some_and(|objective| (controls.watch)(objective, bound) || objective == bound)
        {
            break;
        }
        let least = meter.parameters().first_round + 100 * part.coverage.size() as u64;
        let work = ((meter.work() - started) / meter.parameters().round_divisor).max(least);
        let share =
            prover.share(best.as_ref(), meter) * if controls.threads == 1 { 0.5 } else { 1.0 };
        let mut provers = Some(&mut prover).into_iter();
        let mut threads: Vec<_> = searchers
            .iter_mut()
            .map(|searcher| (searcher, provers.next()))
            .collect();
        let results = side_by_side(&mut threads, |(searcher, prover)| {
            let (mut best, mut meter, mut bound) = (best.clone(), meter.clone(), Some(bound));
            let end = meter.work() + work;
            if let Some(prover) = prover {
                prover.run(&mut best, (share * work as f64) as u64, &mut meter);
                journal.heuristic(
                    "rules-tree",
                    0,
                    best.as_ref()
                        .map(|best| goal.objective(best))
                        .filter(|&now| Some(now) != objective),
                );
                journal.bound(
                    "rules-tree",
                    meter.work() + work - end,
                    prover.bound().filter(|&now| Some(now) != bound),
                );
                journal.nodes(std::mem::take(&mut prover.nodes));
                bound = prover.bound();
            }
            let Some(bound) = bound else {
                return (best, meter);
            };
            let project = |best: &Answer| {
                Selection::of(&part.coverage, part.project(&best.vertices)).answer()
            };
            let (mut within, mut allowance) = (
                best.as_ref().map(project),
                meter.clone().capped(end.saturating_sub(meter.work())),
            );
            let report = |name, work, found: Option<u64>| {
                journal.heuristic(name, work, found.map(|found| found + offset))
            };
            searcher.run(
                &part.coverage,
                &mut within,
                bound.saturating_sub(offset),
                &report,
                &mut allowance,
            );
            meter.absorb(&allowance);
            (within.map(|within| part.lift(&within)), meter)
        });
        for (found, used) in results {
            found
                .into_iter()
                .for_each(|found| keep_better(goal, &mut best, found));
            meter.absorb(&used);
        }
    }
    Outcome {
        best,
        bound: prover.bound(),
        line: prover.line,
        proof: prover.into_proof(),
    }
}

pub(super) fn keep_better(goal: Goal, best: &mut Option<Answer>, other: Answer) {
    match best {
        Some(best) => goal.keep_better(best, other),
        None => *best = Some(other).filter(|other| goal.allows(other.cost, other.weight)),
    }
}

/// Solves the closure with the engine. `None` if the meter stops its presolve.
fn by_engine(
    coverage: &Coverage,
    closure: &Incidence,
    marks: &[Mark],
    goal: Goal,
    start: &Answer,
    controls: &Controls,
    meter: &mut Meter,
) -> Option<Outcome> {
    let mut marks = marks.to_vec();
    let required = closure
        .edges()
        .filter(|&edge| coverage.required[edge as usize]);
    required
        .flat_map(|edge| closure.members(edge))
        .for_each(|&item| marks[item as usize] = Mark::Taken);
    let mut is_useful: Vec<bool> = marks.iter().map(|&mark| mark == Mark::Taken).collect();
    let taken = closure.cost_of(&crate::model::marked(&is_useful));
    let most = coverage.budgets[0].min(if let Goal::Densest { budget } = goal {
        budget
    } else {
        u64::MAX
    });
    let reduction = Reduction::new(closure, &marks, most - taken, Merge::All, meter)?;
    let (rest, offset) = (
        goal.after(&reduction.settled)?,
        goal.objective(&reduction.settled),
    );
    let watch = |objective, bound| (controls.watch)(objective + offset, bound + offset);
    let start = reduction.project(&start.vertices);
    let outcome = controls
        .journal
        .within(rest, offset, &reduction.graph, |journal| {
            engine::solve(
                &reduction.graph,
                rest,
                start,
                &Controls {
                    watch: &watch,
                    journal,
                    ..*controls
                },
                meter,
            )
        });
    // An item that is in no covered hyperedge may lack its prerequisites.
    let chosen = closure.mark(&reduction.lift(&outcome.answer).vertices);
    closure
        .covered(&chosen)
        .flat_map(|edge| closure.members(edge))
        .for_each(|&item| is_useful[item as usize] = true);
    let proof = controls.certify.then(|| {
        let (bound, steps) = outcome.bound.clone().into_steps(&reduction.graph);
        (
            Some(bound + offset),
            Steps::from([Step::Closure, reduction.step()]).then(&steps),
        )
    });
    let best = Selection::of(coverage, crate::model::marked(&is_useful)).answer();
    Some(Outcome {
        best: Some(best),
        bound: Some(outcome.bound.value + offset),
        proof,
        line: None,
    })
}
