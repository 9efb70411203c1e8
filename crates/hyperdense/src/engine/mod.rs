//! The `auto` engine.
//!
//! It works on a reduced hypergraph ([`crate::presolve`]), in three steps:
//!
//! 1. **Envelope** ([`crate::flow`]). Minimum cuts give the two exact answers around the goal, and a bound.
//! 2. **Search** ([`crate::heuristics`]). A portfolio starts from them, and from many other places.
//! 3. **Prove** ([`crate::bounds`], [`crate::branch`]). Better bounds, and branch and bound, close the gap from above.
//!
//! Steps 2 and 3 share the threads in rounds of counted work ([`rounds`]), until they meet or a limit is reached.

mod early;
mod rounds;
#[cfg(test)]
mod tests;

use crate::Settings;
use crate::bounds::Bound;
use crate::branch::Prover;
use crate::flow::{self, Peeling};
use crate::goal::{Answer, Goal};
use crate::heuristics::{Portfolio, Subproblems};
use crate::journal::Journal;
use crate::meter::Meter;
use crate::model::Incidence;

/// How the engine runs.
#[derive(Clone, Copy)]
pub(crate) struct Controls<'a> {
    /// With 1, all work is done on the calling thread.
    pub(crate) threads: usize,
    pub(crate) seed: u64,
    pub(crate) certify: bool,
    /// Multiplies the prover's share of the work.
    pub(crate) proving: f64,
    /// Hears of the objective and the bound as they improve, and says whether they are close enough.
    pub(crate) watch: &'a dyn Fn(u64, u64) -> bool,
    pub(crate) journal: &'a Journal<'a>,
}

impl Controls<'_> {
    /// The threads and the seed of `settings`, with no certificate and nobody watching.
    pub(crate) fn new(settings: &Settings) -> Self {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = settings
            .threads
            .unwrap_or_else(cores)
            .clamp(1, MOST_THREADS);
        Self {
            threads,
            seed: settings.seed,
            certify: false,
            proving: 1.0,
            watch: &|_, _| false,
            journal: Journal::unread(),
        }
    }
}

const MOST_THREADS: usize = 256;

/// An answer that the goal allows, and a valid bound.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub(crate) answer: Answer,
    pub(crate) bound: Bound,
}

impl Outcome {
    /// What is known with no work, given a `start` that the goal may or may not allow.
    pub(crate) fn trivial(graph: &Incidence, goal: Goal, start: Answer) -> Self {
        let all = Answer::everything(graph);
        let mut candidates = [Answer::default(), start, all]
            .into_iter()
            .filter(|set| goal.allows(set.cost, set.weight));
        let mut answer = candidates.next().unwrap_or_default();
        candidates.for_each(|other| goal.keep_better(&mut answer, other));
        Self {
            answer,
            bound: Bound::trivial(graph, goal),
        }
    }

    /// Runs a step of a heuristic, and enters its work and any better incumbent in the journal.
    pub(crate) fn by_heuristic<T>(
        &mut self,
        name: &'static str,
        goal: Goal,
        journal: &Journal,
        meter: &mut Meter,
        step: impl FnOnce(&mut Answer, &mut Meter) -> T,
    ) -> T {
        let (work, before) = (meter.work(), goal.objective(&self.answer));
        let result = step(&mut self.answer, meter);
        journal.heuristic(
            name,
            meter.work() - work,
            Some(goal.objective(&self.answer)).filter(|&now| now != before),
        );
        result
    }

    /// Runs a step of a bound, and enters its work, any tighter bound and any better incumbent in the journal.
    pub(crate) fn by_bound<T>(
        &mut self,
        name: &'static str,
        goal: Goal,
        journal: &Journal,
        meter: &mut Meter,
        step: impl FnOnce(&mut Self, &mut Meter) -> T,
    ) -> T {
        let (work, objective, bound) =
            (meter.work(), goal.objective(&self.answer), self.bound.value);
        let result = step(self, meter);
        if goal.objective(&self.answer) != objective {
            journal.heuristic(name, 0, Some(goal.objective(&self.answer)));
        }
        journal.bound(
            name,
            meter.work() - work,
            Some(self.bound.value).filter(|&now| now != bound),
        );
        result
    }

    fn is_done(&self, goal: Goal, controls: &Controls, meter: &Meter) -> bool {
        let objective = goal.objective(&self.answer);
        (controls.watch)(objective, self.bound.value)
            || self.bound.is_met(objective)
            || meter.stopped()
    }
}

/// Solves a reduced hypergraph whose whole weight reaches any target. The answer is no worse than `start`.
pub(crate) fn solve(
    graph: &Incidence,
    goal: Goal,
    start: Answer,
    controls: &Controls,
    meter: &mut Meter,
) -> Outcome {
    let mut opening = open(graph, goal, start, controls, meter);
    opening.search(graph, goal, controls, meter);
    opening.outcome
}

/// What the first step has found.
pub(crate) struct Opening {
    pub(crate) outcome: Outcome,
    /// A price, and the bound that it gives: the envelope's, or that of peeling if that was enough.
    pub(crate) priced: Option<(f64, u64)>,
    /// What the search goes on from, unless the first step was cut short or was enough.
    cuts: Option<(Peeling, flow::Bracket)>,
}

impl Opening {
    /// The second and third steps.
    pub(crate) fn search(
        &mut self,
        graph: &Incidence,
        goal: Goal,
        controls: &Controls,
        meter: &mut Meter,
    ) {
        let Some((peeling, bracket)) = self
            .cuts
            .as_ref()
            .filter(|_| !self.outcome.is_done(goal, controls, meter))
        else {
            return;
        };
        let subproblems = self.outcome.by_heuristic(
            "greedy",
            goal,
            controls.journal,
            meter,
            |incumbent, meter| Subproblems::around(graph, goal, peeling, bracket, incumbent, meter),
        );
        rounds::run(
            graph,
            goal,
            bracket,
            subproblems,
            &mut self.outcome,
            controls,
            meter,
        );
    }
}

/// The first step of [`solve`]: peeling and the envelope.
pub(crate) fn open(
    graph: &Incidence,
    goal: Goal,
    start: Answer,
    controls: &Controls,
    meter: &mut Meter,
) -> Opening {
    let (mut outcome, journal) = (Outcome::trivial(graph, goal, start), controls.journal);
    journal.heuristic("start", 0, Some(goal.objective(&outcome.answer)));
    if outcome.is_done(goal, controls, meter) {
        return Opening {
            outcome,
            priced: None,
            cuts: None,
        };
    }
    let peeling = outcome.by_bound("peeling", goal, journal, meter, |outcome, meter| {
        let peeling = Peeling::new(graph, meter)?;
        goal.keep_better(&mut outcome.answer, peeling.answer(graph, goal));
        outcome.bound.tighten(peeling.bound(graph, goal), None);
        Some(peeling)
    });
    let Some(peeling) = peeling else {
        return Opening {
            outcome,
            priced: None,
            cuts: None,
        };
    };
    if !controls.certify && outcome.is_done(goal, controls, meter) {
        let price = peeling.slope_at(graph, goal).0;
        let priced = Some((price.to_f64(), peeling.bound_at(price, graph, goal)));
        return Opening {
            outcome,
            priced,
            cuts: None,
        };
    }

    let (bracket, searched) =
        outcome.by_bound("envelope", goal, journal, meter, |outcome, meter| {
            let mut searched = outcome.answer.clone();
            let bracket =
                early::bracket_and_search(graph, goal, &peeling, &mut searched, controls, meter);
            goal.keep_better(&mut outcome.answer, bracket.lower.clone());
            goal.keep_better(&mut outcome.answer, bracket.upper.clone());
            (bracket, searched)
        });
    outcome.by_heuristic("early_search", goal, journal, meter, |incumbent, _| {
        goal.keep_better(incumbent, searched)
    });
    outcome.by_bound("envelope", goal, journal, meter, |outcome, meter| {
        certify_envelope(graph, goal, &bracket, outcome, controls, meter);
    });

    let priced = (!meter.stopped()).then(|| (bracket.price.to_f64(), bracket.bound));
    Opening {
        outcome,
        priced,
        cuts: priced.map(|_| (peeling, bracket)),
    }
}

/// A bound for an answer that was found elsewhere: the envelope's, or a little work of the others if that is better.
pub(crate) fn assess(
    graph: &Incidence,
    goal: Goal,
    answer: Answer,
    controls: &Controls,
    meter: &mut Meter,
) -> Outcome {
    let (mut outcome, journal) = (
        Outcome {
            answer,
            bound: Bound::trivial(graph, goal),
        },
        controls.journal,
    );
    let objective = goal.objective(&outcome.answer);
    if !outcome.bound.is_met(objective)
        && let Some(peeling) = Peeling::new(graph, meter)
    {
        let bracket = outcome.by_bound("envelope", goal, journal, meter, |outcome, meter| {
            outcome.bound.tighten(peeling.bound(graph, goal), None);
            let bracket = flow::bracket(graph, &peeling, goal, meter);
            certify_envelope(graph, goal, &bracket, outcome, controls, meter);
            bracket
        });
        if graph.size() <= meter.parameters().most_partner_shares && !meter.stopped() {
            let mut prover = Prover::new(
                graph,
                goal,
                &bracket,
                &outcome.answer,
                controls.certify,
                meter,
            );
            prover.assess(&mut outcome.bound, journal, meter);
        }
    }
    outcome
}

/// Improves an answer that was found elsewhere by a short run of the portfolio.
pub(crate) fn polish(
    graph: &Incidence,
    goal: Goal,
    outcome: &mut Outcome,
    controls: &Controls,
    meter: &mut Meter,
) {
    let whole = Subproblems::whole(graph, goal, &outcome.answer, meter);
    let mut portfolio = Portfolio::new(
        goal,
        &whole,
        controls.seed,
        controls.journal,
        meter.parameters(),
    );
    let work = 20_000 * graph.size().min(2_000) as u64 + 200 * graph.size() as u64;
    (0..8).for_each(|_| portfolio.run(&mut outcome.answer, outcome.bound.value, work / 8, meter));
}

/// Takes in the envelope's bound. Its cuts saw only parts of the hypergraph, so evidence takes one more on the whole.
fn certify_envelope(
    graph: &Incidence,
    goal: Goal,
    bracket: &flow::Bracket,
    outcome: &mut Outcome,
    controls: &Controls,
    meter: &mut Meter,
) {
    outcome.bound.tighten(bracket.bound, None);
    if controls.certify && !meter.stopped() {
        Prover::new(graph, goal, bracket, &outcome.answer, true, meter)
            .certify(&mut outcome.bound, meter);
    }
}
