//! Hands a plain hypergraph to the chosen algorithm, and takes the outcome back to the input.

use super::{PlainInstance, limited};
use crate::engine::{self, Lifted, Outcome, Presolved};
use crate::error::{Cause, Error, Remedy};
use crate::interval;
use crate::model::{Decimal, Incidence, LimitRows};
use crate::paper::{self, Approximation};
use crate::presolve::Merge;
use crate::run::{Controls, Goal, Meter, SolverAnswer};
use crate::solve::{Found, Instance, Job};
use crate::terms::{Algorithm, Candidate, Settings};

pub(super) struct Dispatch<'a> {
    pub(super) instance: &'a PlainInstance<'a>,
    pub(super) job: &'a Job<'a>,
}

impl Dispatch<'_> {
    /// Solves a goal that `start` meets.
    pub(super) fn solve(&self, start: SolverAnswer, meter: &mut Meter) -> Result<Found, Error> {
        let Job {
            goal,
            settings,
            controls,
            ..
        } = *self.job;
        // The other algorithms do not start from an answer.
        let first_objective =
            (settings.algorithm == Algorithm::Auto).then(|| goal.objective(&start));
        controls.journal.heuristic("start", 0, first_objective);
        if settings.algorithm == Algorithm::Auto {
            return Ok(self.auto(start, meter));
        }

        // What the other algorithms ask of the input must not depend on the budget, or on what is merged.
        let reduction = self.instance.reduce(Merge::Nothing, meter);
        let Some(presolved) = reduction
            .and_then(|reduction| Presolved::of(reduction, self.instance.required_cost, goal))
        else {
            // The meter has stopped, so the engine only says what needs no work.
            return Ok(self.by_engine(start, settings.algorithm, meter));
        };
        let mut found = match settings.algorithm {
            Algorithm::Interval => self.by_runs(&presolved, meter).ok_or_else(not_runs)?,
            _ => self.by_paper(&presolved, meter)?,
        };
        let takes_start = settings.algorithm == Algorithm::Interval || !settings.as_published;
        if takes_start && !settings.start.is_empty() {
            goal.keep_allowed(&mut found.answer, self.instance.counted(&settings.start));
        }
        if settings.algorithm == Algorithm::Interval {
            self.prove_interval_bound(&mut found, meter);
        }
        Ok(found)
    }

    /// Solves a goal under limits. The exact programme for intervals knows none, so its answer counts if it keeps them.
    pub(super) fn solve_under(&self, limits: &LimitRows, meter: &mut Meter) -> Found {
        let Job {
            goal,
            ranking,
            controls,
            ..
        } = *self.job;
        let start = self.job.start.clone();
        controls.journal.heuristic(
            "start",
            0,
            start.as_ref().map(|start| goal.objective(start)),
        );
        if start.is_some()
            && let Some(found) = self.try_runs_under_limits(meter)
        {
            return found;
        }
        let outcome = limited::solve(
            self.instance,
            limits,
            goal,
            ranking,
            start,
            &controls,
            meter,
        );
        Found::of(outcome, goal, self.instance.hypergraph)
    }

    /// The optimum that the exact programme finds without the limits, if it happens to keep them.
    fn try_runs_under_limits(&self, meter: &mut Meter) -> Option<Found> {
        let controls = self.job.controls;
        let mut found = controls.journal.of_relaxation(|journal| {
            let job = Job {
                controls: Controls {
                    journal,
                    ..controls
                },
                start: None,
                ..*self.job
            };
            Dispatch { job: &job, ..*self }.try_runs(meter)
        })?;
        let keeps_limits = |answer: &SolverAnswer| {
            let count = self.instance.count_without_idle(&answer.vertices);
            count.broken.is_empty()
        };
        if found.guarantee.is_none() || !found.answer.as_ref().is_some_and(keeps_limits) {
            return None;
        }
        self.prove_interval_bound(&mut found, meter);
        Some(found)
    }

    /// What the exact programme finds in a part of the time, if the hyperedges are intervals.
    fn try_runs(&self, meter: &mut Meter) -> Option<Found> {
        let mut portion = meter.portion(0.7);
        let found = self
            .presolved_for_runs(&mut portion)
            .and_then(|presolved| self.by_runs(&presolved, &mut portion));
        meter.absorb(&portion);
        found
    }

    /// The exact programme where the hyperedges are intervals, and the engine for all that it leaves unproved.
    fn auto(&self, mut start: SolverAnswer, meter: &mut Meter) -> Found {
        let goal = self.job.goal;
        let Some(mut found) = self.try_runs(meter) else {
            return self.by_engine(start, Algorithm::Auto, meter);
        };
        if found.guarantee.is_none() {
            let bound = found.bound;
            goal.keep_better(&mut start, found.answer.unwrap_or_default());
            found = self.by_engine(start, Algorithm::Auto, meter);
            found.bound = found
                .bound
                .zip(bound)
                .map(|(left, right)| goal.tighter(left, right));
        }
        self.prove_interval_bound(&mut found, meter);
        found
    }

    /// Presolve can turn hyperedges into runs. But on a large input it takes long, so there they must look like runs.
    fn presolved_for_runs(&self, meter: &mut Meter) -> Option<Presolved> {
        let problem = self.instance.problem(self.job.goal);
        let is_large = problem.graph.size() > meter.parameters().largest_presolved_for_runs;
        if is_large && !interval::may_be_runs(self.instance.hypergraph) {
            return None;
        }
        Presolved::new(
            problem.graph,
            problem.marks,
            problem.taken_cost,
            problem.goal,
            meter,
        )
    }

    fn by_engine(&self, start: SolverAnswer, algorithm: Algorithm, meter: &mut Meter) -> Found {
        let lifted = engine::solve(
            self.instance.problem(self.job.goal),
            self.job.ranking,
            start,
            &self.job.controls,
            meter,
        );
        self.found(lifted, algorithm)
    }

    /// The interval programme, or `None` if the hyperedges are not runs.
    fn by_runs(&self, presolved: &Presolved, meter: &mut Meter) -> Option<Found> {
        let Job { goal, controls, .. } = *self.job;
        let before = meter.work();
        let bounded = interval::solve_in_either_order(
            self.instance.hypergraph,
            &presolved.reduction,
            presolved.goal,
            meter,
        )?;
        let lifted = presolved.lift(
            bounded.into_outcome(presolved.kernel(), presolved.goal),
            controls.certify,
        );
        let objective = goal.objective(&lifted.answer);
        controls.journal.heuristic("interval", 0, Some(objective));
        controls
            .journal
            .bound("interval", meter.work() - before, Some(lifted.bound));
        Some(Found {
            guarantee: (objective == lifted.bound).then(|| interval::GUARANTEE.into()),
            ..self.found(lifted, Algorithm::Interval)
        })
    }

    fn by_paper(&self, presolved: &Presolved, meter: &mut Meter) -> Result<Found, Error> {
        let Job {
            goal,
            settings,
            controls,
            ..
        } = *self.job;
        let (outcome, approximation) = presolved.within(&controls, |controls| {
            approximate(
                presolved.kernel(),
                presolved.goal,
                settings,
                controls,
                meter,
            )
        })?;
        let candidate = |paper::ComparedCandidate {
                             name,
                             objective,
                             won,
                         }| Candidate {
            name,
            objective: goal.shown(self.instance.hypergraph, objective + presolved.offset()),
            won,
        };
        Ok(Found {
            guarantee: approximation.guarantee,
            candidates: approximation
                .candidates
                .into_iter()
                .map(candidate)
                .collect(),
            ..self.found(
                presolved.lift(outcome, controls.certify),
                settings.algorithm,
            )
        })
    }

    fn found(&self, lifted: Lifted, algorithm: Algorithm) -> Found {
        Found {
            answer: Some(lifted.answer),
            bound: Some(lifted.bound),
            proof: lifted
                .evidence
                .map(|evidence| evidence.into_proof(self.job.goal, self.instance.hypergraph)),
            presolved: lifted.kernel_size,
            ..Found::impossible(algorithm)
        }
    }

    /// The interval programme leaves no evidence. So for a certificate, the engine tries to reach its bound too.
    fn prove_interval_bound(&self, found: &mut Found, meter: &Meter) {
        let Job { goal, settings, .. } = *self.job;
        let (Some(answer), Some(bound), Some(known)) = (&found.answer, found.bound, &found.proof)
        else {
            return;
        };
        let is_tighter = |new: Decimal| match goal {
            Goal::Densest { .. } => new < known.bound,
            Goal::MinUnion { .. } => new > known.bound,
        };
        if !is_tighter(goal.shown(self.instance.hypergraph, bound)) {
            return;
        }
        let mut meter = self.instance.meter_for_interval_bound(meter);
        if let Some(proof) =
            self.instance
                .prove(goal, &answer.vertices, bound, settings, &mut meter)
            && is_tighter(proof.bound)
        {
            found.proof = Some(proof);
        }
    }
}

fn not_runs() -> Error {
    let cause = Cause::OutsideAlgorithm {
        algorithm: "interval",
        needs: "hyperedges that are runs of consecutive vertices".into(),
    };
    cause.with(Remedy::Set {
        option: "algorithm",
        value: "auto",
    })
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
    let trivial = Outcome::trivial(graph, goal, SolverAnswer::default()).answer;
    let mut outcome = engine::assess(graph, goal, trivial, controls, &mut portion);
    meter.absorb(&portion);

    let mut portion = if settings.polish {
        meter.portion(0.8)
    } else {
        meter.clone()
    };
    let approximation = paper::solve(graph, goal, outcome.bound.value, settings, &mut portion)?;
    outcome.answer = SolverAnswer::counted(graph, approximation.vertices.clone());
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
