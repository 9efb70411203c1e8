//! Reduces the input, hands it to the chosen algorithm, and takes the outcome back to the input.

use super::scout::Scouted;
use crate::engine::{self, Controls, Outcome};
use crate::goal::{Answer, Goal};
use crate::instance::Instance;
use crate::journal::Journal;
use crate::meter::Meter;
use crate::model::Incidence;
use crate::paper::{self, Approximation};
use crate::presolve::{Merge, Reduction};
use crate::proof::Steps;
use crate::{
    Algorithm, Candidate, Cause, Error, Hypergraph, Remedy, Settings, Size, Statistics, interval,
};

/// What an algorithm found, in the terms of the input.
pub(super) struct Found {
    pub(super) vertices: Vec<u32>,
    /// Their objective, as the algorithm counted it.
    pub(super) stated: u64,
    /// The best objective of any answer in the run, on any thread.
    pub(super) best_seen: u64,
    pub(super) bound: u64,
    pub(super) algorithm: Algorithm,
    pub(super) guarantee: Option<String>,
    /// A bound, and the steps that prove it.
    pub(super) proof: Option<(u64, Steps)>,
    pub(super) statistics: Statistics,
}

/// Ends the scout, and returns what it found if that is wanted. It does so only once.
pub(super) type Hear<'a> = &'a mut dyn FnMut(bool) -> Option<Scouted>;

#[derive(Clone, Copy)]
pub(super) struct Run<'a> {
    pub(super) instance: &'a Instance<'a>,
    pub(super) goal: Goal,
    pub(super) settings: &'a Settings,
    pub(super) journal: &'a Journal<'a>,
    /// The threads for the engine's first step, which may have a scout beside it.
    pub(super) opening_threads: usize,
}

impl Run<'_> {
    /// What is known without a presolve.
    pub(super) fn unsolved(&self, Scouted { answer, bound }: Scouted) -> Found {
        let (stated, size) = (
            self.goal.objective(&answer),
            Size::of(&self.instance.hypergraph.incidence),
        );
        Found {
            vertices: answer.vertices,
            stated,
            best_seen: self.journal.best_objective().unwrap_or(stated),
            bound,
            algorithm: self.settings.algorithm,
            guarantee: None,
            proof: None,
            statistics: Statistics {
                input: size,
                presolved: size,
                ..self.journal.statistics()
            },
        }
    }

    pub(super) fn solve(
        &self,
        start: Answer,
        hear: Hear,
        meter: &mut Meter,
    ) -> Result<Found, Error> {
        let (
            Self {
                instance,
                goal,
                settings,
                ..
            },
            input,
        ) = (*self, self.instance.hypergraph);
        // The other algorithms have conditions on the input, which must not depend on the budget or on what is merged.
        let (budget, merge) = match (goal, settings.algorithm) {
            (Goal::Densest { budget }, Algorithm::Auto) => (budget, Merge::All),
            (_, Algorithm::Auto) => (u64::MAX, Merge::All),
            _ => (u64::MAX, Merge::Nothing),
        };
        let reduced = instance
            .reduce(budget, merge, meter)
            .and_then(|from| Some((goal.after(&from.settled)?, from)));
        let Some((rest, reduction)) = reduced else {
            return Ok(self.unsolved(hear(true).unwrap_or(Scouted {
                answer: start,
                bound: goal.trivial_bound(&input.incidence),
            })));
        };
        let (kernel, offset, mut candidates) = (
            &reduction.graph,
            goal.objective(&reduction.settled),
            Vec::new(),
        );
        let watch = |objective: u64, bound: u64| {
            settings.is_close((objective + offset).into(), (bound + offset).into())
        };
        let mut scouted_bound = rest.trivial_bound(kernel);
        let mut take_in_scout = |outcome: &mut Outcome| {
            let is_wanted = !outcome.bound.is_met(rest.objective(&outcome.answer));
            if let Some(Scouted { answer, bound }) = hear(is_wanted) {
                rest.keep_better(&mut outcome.answer, reduction.project(&answer.vertices));
                scouted_bound = bound.saturating_sub(offset);
            }
            // That bound has no proof, and must not end the search for one.
            if !settings.certify {
                outcome.bound.tighten(scouted_bound, None);
            }
        };
        let (mut outcome, algorithm, guarantee) =
            self.journal.within(rest, offset, kernel, |journal| {
                let controls = Controls {
                    certify: settings.certify,
                    watch: &watch,
                    journal,
                    ..Controls::new(settings)
                };
                Ok::<_, Error>(match settings.algorithm {
                    Algorithm::Auto => auto(
                        self,
                        &reduction,
                        rest,
                        reduction.project(&start.vertices),
                        &mut take_in_scout,
                        &controls,
                        meter,
                    ),
                    Algorithm::Interval => {
                        let needs = "hyperedges that are runs of consecutive vertices".into();
                        let refusal = Cause::OutsideAlgorithm {
                            algorithm: "interval",
                            needs,
                        };
                        let outcome =
                            runs(input, &reduction, rest, &controls, meter).ok_or_else(|| {
                                refusal.with(Remedy::Set {
                                    option: "algorithm",
                                    value: "auto",
                                })
                            })?;
                        let guarantee = outcome
                            .bound
                            .is_met(rest.objective(&outcome.answer))
                            .then(|| interval::GUARANTEE.into());
                        (outcome, Algorithm::Interval, guarantee)
                    }
                    algorithm => {
                        let (outcome, approximation) =
                            approximate(kernel, rest, settings, &controls, meter)?;
                        let shown = |(name, own, won)| Candidate {
                            name,
                            objective: goal.shown(input, own + offset),
                            won,
                        };
                        candidates = approximation.candidates.into_iter().map(shown).collect();
                        (outcome, algorithm, approximation.guarantee)
                    }
                })
            })?;
        take_in_scout(&mut outcome);
        outcome.bound.tighten(scouted_bound, None);
        if !settings.start.is_empty() {
            rest.keep_better(
                &mut outcome.answer,
                reduction.project(&instance.counted(&settings.start).vertices),
            );
        }
        let proof = settings.certify.then(|| {
            let (bound, steps) = outcome.bound.clone().into_steps(kernel);
            (bound + offset, Steps::from([reduction.step()]).then(&steps))
        });
        let stated = rest.objective(&outcome.answer) + offset;
        let seen = self
            .journal
            .best_objective()
            .into_iter()
            .chain([goal.objective(&start)]);
        Ok(Found {
            vertices: reduction.lift(&outcome.answer).vertices,
            stated,
            best_seen: seen.fold(stated, |best, other| {
                if goal.prefers(other, best) {
                    other
                } else {
                    best
                }
            }),
            bound: outcome.bound.value + offset,
            algorithm,
            guarantee,
            proof,
            statistics: Statistics {
                input: Size::of(&input.incidence),
                presolved: Size::of(kernel),
                candidates,
                ..self.journal.statistics()
            },
        })
    }
}

/// The exact programme where the hyperedges are intervals, and the engine for all that it leaves unproved.
fn auto(
    run: &Run,
    reduction: &Reduction,
    goal: Goal,
    mut start: Answer,
    take_in_scout: &mut dyn FnMut(&mut Outcome),
    controls: &Controls,
    meter: &mut Meter,
) -> (Outcome, Algorithm, Option<String>) {
    let (graph, mut portion) = (&reduction.graph, meter.portion(0.7));
    // The programme leaves no evidence, so a certificate is worth first trying the engine's own proof.
    let by_runs = runs(
        run.instance.hypergraph,
        reduction,
        goal,
        &Controls {
            certify: false,
            ..*controls
        },
        &mut portion,
    );
    meter.absorb(&portion);
    let Some(by_runs) = by_runs else {
        let mut opening = engine::open(
            graph,
            goal,
            start,
            &Controls {
                threads: run.opening_threads,
                ..*controls
            },
            meter,
        );
        take_in_scout(&mut opening.outcome);
        opening.search(graph, goal, controls, meter);
        return (opening.outcome, Algorithm::Auto, None);
    };
    let is_proved = by_runs.bound.is_met(goal.objective(&by_runs.answer));
    if is_proved && !controls.certify {
        return (
            by_runs,
            Algorithm::Interval,
            Some(interval::GUARANTEE.into()),
        );
    }
    goal.keep_better(&mut start, by_runs.answer);
    let mut portion = if is_proved {
        meter
            .clone()
            .capped(meter.parameters().certifying_work + 500 * graph.size() as u64)
    } else {
        meter.clone()
    };
    let mut outcome = engine::solve(graph, goal, start, controls, &mut portion);
    meter.absorb(&portion);
    outcome.bound.merge(by_runs.bound);
    if is_proved {
        (
            outcome,
            Algorithm::Interval,
            Some(interval::GUARANTEE.into()),
        )
    } else {
        (outcome, Algorithm::Auto, None)
    }
}

/// The interval programme, or `None` if the hyperedges are not runs.
fn runs(
    input: &Hypergraph,
    reduction: &Reduction,
    goal: Goal,
    controls: &Controls,
    meter: &mut Meter,
) -> Option<Outcome> {
    let before = meter.work();
    let (graph, solved) = (
        &reduction.graph,
        interval::solve_in_either_order(input, reduction, goal, meter)?,
    );
    controls
        .journal
        .heuristic("interval", 0, Some(goal.objective(&solved.answer)));
    controls
        .journal
        .bound("interval", meter.work() - before, Some(solved.bound));
    let mut outcome = if controls.certify {
        engine::assess(graph, goal, solved.answer, controls, meter)
    } else {
        Outcome::trivial(graph, goal, solved.answer)
    };
    outcome.bound.tighten(solved.bound, None);
    Some(outcome)
}

/// One of the paper's algorithms, with a bound from the engine and its guarantee if it ran to the end.
fn approximate(
    graph: &Incidence,
    goal: Goal,
    settings: &Settings,
    controls: &Controls,
    meter: &mut Meter,
) -> Result<(Outcome, Approximation), Error> {
    // The bound comes first, since the algorithm may use all the time that it is left.
    let mut portion = meter.portion(0.3);
    let trivial = Outcome::trivial(graph, goal, Answer::default()).answer;
    let mut outcome = engine::assess(graph, goal, trivial, controls, &mut portion);
    meter.absorb(&portion);

    let mut portion = if settings.polish {
        meter.portion(0.8)
    } else {
        meter.clone()
    };
    let approximation = paper::solve(graph, goal, outcome.bound.value, settings, &mut portion)?;
    outcome.answer = Answer::counted(graph, approximation.vertices.clone());
    let objective = goal.objective(&outcome.answer);
    controls.journal.heuristic(
        settings.algorithm.name(),
        portion.work() - meter.work(),
        Some(objective),
    );
    meter.absorb(&portion);
    if settings.polish {
        engine::polish(graph, goal, &mut outcome, controls, meter);
    }
    meter.inherit_stop(&portion);
    Ok((outcome, approximation))
}
