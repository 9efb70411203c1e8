//! Solves one goal on a coverage in rounds of counted work, with a local search on each thread and a prover on the first.

use rand::{Rng, SeedableRng};

use super::branch::Prover;
use super::part::Part;
use super::search::Searcher;
use super::selection::Selection;
use crate::model::Coverage;
use crate::presolve::Mark;
use crate::proof::Steps;
use crate::run::{Answer, Controls, Goal, Journal, Line, Meter, Random, side_by_side};
use crate::terms::Size;

/// The name by which the statistics know the prover.
const PROVER: &str = "rules-tree";

/// What a run under rules or limits found and proved. Either can make it hard to find any answer.
pub(crate) struct RuledOutcome {
    pub(crate) best: Option<Answer>,
    /// It is `None` if there is provably no answer.
    pub(crate) bound: Option<u64>,
    /// A bound of that kind, and the steps that prove it.
    pub(crate) proof: Option<(Option<u64>, Steps)>,
    /// A bound for every budget.
    pub(crate) line: Option<Line>,
    /// For each row of the limits, the weight that a unit of its amounts is charged. It is empty if none was priced.
    pub(crate) prices: Vec<f64>,
    /// The size of what was searched.
    pub(crate) presolved: Size,
}

impl RuledOutcome {
    /// That there is no answer. Without `steps`, the checker sees that by itself.
    pub(crate) fn impossible(steps: Option<Steps>) -> Self {
        Self {
            best: None,
            bound: None,
            proof: steps.map(|steps| (None, steps)),
            line: None,
            prices: Vec::new(),
            presolved: Size::default(),
        }
    }
}

/// `marks` must respect the prerequisites and the maxima, and `best` must be an answer under them. While there is none,
/// the search starts from the `guess`, which need not be one.
pub(crate) fn in_rounds(
    coverage: &Coverage,
    marks: &[Mark],
    goal: Goal,
    mut best: Option<Answer>,
    guess: &[u32],
    controls: &Controls,
    meter: &mut Meter,
) -> RuledOutcome {
    let mut prover = Prover::new(
        coverage,
        marks,
        goal,
        best.as_ref(),
        controls.certify,
        meter,
    );
    let part = Part::new(coverage, marks, goal.budget());
    let mut searchers = Vec::new();
    if let Some(rest) = goal.after(&part.settled) {
        let mut seeds = Random::seed_from_u64(controls.seed);
        let guess = best.is_none().then(|| part.project(guess));
        searchers.resize_with(controls.threads, || {
            Searcher::new(rest, guess.clone(), seeds.next_u64())
        });
    }

    let started = meter.work();
    let shortest = meter.parameters().first_round + 100 * part.coverage.size() as u64;
    while let Some(bound) = prover.bound()
        && !meter.spend(coverage.size())
        && !searchers.is_empty()
    {
        let objective = best.as_ref().map(|best| goal.objective(best));
        if objective
            .is_some_and(|objective| (controls.watch)(objective, bound) || objective == bound)
        {
            break;
        }
        let work = ((meter.work() - started) / meter.parameters().round_divisor).max(shortest);
        // A single thread has to search too.
        let share = controls.proving
            * prover.share(best.as_ref(), meter)
            * if controls.threads == 1 { 0.5 } else { 1.0 };
        let round = Round {
            part: &part,
            goal,
            bound,
            work,
            proving_work: (share * work as f64) as u64,
            journal: controls.journal,
        };
        round.run(&mut searchers, &mut prover, &mut best, meter);
    }
    let presolved = Size {
        vertices: part.items.len(),
        edges: part.coverage.edges.len(),
        incidences: part.coverage.edges.items.len(),
    };
    RuledOutcome {
        best,
        bound: prover.bound(),
        line: prover.line,
        prices: prover.prices(),
        proof: prover.into_proof(),
        presolved,
    }
}

/// What the threads of one round share.
struct Round<'a> {
    part: &'a Part,
    goal: Goal,
    /// The bound when the round begins.
    bound: u64,
    /// The work of each thread.
    work: u64,
    /// How much of that the first thread gives to the prover.
    proving_work: u64,
    journal: &'a Journal<'a>,
}

impl Round<'_> {
    fn run(
        &self,
        searchers: &mut [Searcher],
        prover: &mut Prover,
        best: &mut Option<Answer>,
        meter: &mut Meter,
    ) {
        let mut prover = Some(prover);
        let mut workers = Vec::new();
        for searcher in searchers {
            workers.push((searcher, prover.take()));
        }
        let end = meter.work() + self.work;
        side_by_side(
            &mut workers,
            best,
            meter,
            |(searcher, prover), best, meter| {
                let mut best = best.clone();
                let bound = match prover {
                    Some(prover) => self.prove(prover, &mut best, meter),
                    None => Some(self.bound),
                };
                // With no bound there is no answer to search for.
                let Some(bound) = bound else { return best };
                meter.cap(end.saturating_sub(meter.work()));
                self.search(searcher, best, bound, meter)
            },
            |best, found| {
                if let Some(found) = found {
                    self.goal.keep_allowed(best, found);
                }
            },
        );
    }

    /// Gives the prover its turn, and returns its bound.
    fn prove(
        &self,
        prover: &mut Prover,
        best: &mut Option<Answer>,
        meter: &mut Meter,
    ) -> Option<u64> {
        let objective = |best: &Option<Answer>| best.as_ref().map(|best| self.goal.objective(best));
        let objective_before = objective(best);
        let work_before = meter.work();
        prover.run(best, self.proving_work, meter);

        let improved = objective(best).filter(|&now| Some(now) != objective_before);
        let tightened = prover.bound().filter(|&now| now != self.bound);
        self.journal.heuristic(PROVER, 0, improved);
        self.journal
            .bound(PROVER, meter.work() - work_before, tightened);
        self.journal.nodes(std::mem::take(&mut prover.nodes));
        prover.bound()
    }

    /// Searches the undecided part until the meter stops it. Both answers are in the terms of the whole.
    fn search(
        &self,
        searcher: &mut Searcher,
        best: Option<Answer>,
        bound: u64,
        meter: &mut Meter,
    ) -> Option<Answer> {
        let part = self.part;
        let offset = self.goal.objective(&part.settled);
        let mut within =
            best.map(|best| Selection::of(&part.coverage, part.project(&best.vertices)).answer());
        let report = |name, work, found: Option<u64>| {
            self.journal
                .heuristic(name, work, found.map(|found| found + offset))
        };
        searcher.run(
            &part.coverage,
            &mut within,
            bound.saturating_sub(offset),
            &report,
            meter,
        );
        within.map(|within| part.lift(&within))
    }
}
