//! Shares one thread's work among the heuristics and the subproblems, favouring those that find better answers.

use rand::{RngExt, SeedableRng};

use super::elite::Elite;
use super::heuristic::{Findings, Heuristic, Turn};
use super::{HEURISTICS, Subproblem};
use crate::run::{Goal, Journal, Meter, Random, SolverAnswer};
use crate::terms::Parameters;

/// A heuristic that is set up for a subproblem, or `None` if it does not suit that.
pub(super) type BuiltHeuristic<'a> = Option<Box<dyn Heuristic + 'a>>;

/// A line of the list of heuristics.
pub(super) struct HeuristicEntry {
    pub(super) name: &'static str,
    pub(super) share: fn(&Parameters) -> f64,
    /// Sets the heuristic up. This must be cheap: what takes a pass over the subproblem waits for the first turn.
    pub(super) build: for<'a> fn(&'a Subproblem, &Parameters) -> BuiltHeuristic<'a>,
}

/// How a turn fared against the incumbent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum TurnOutcome {
    Fruitless,
    /// The turn did as well from a fresh start, which shows that the heuristic suits the input.
    Matched,
    Improved,
}

/// One heuristic on one subproblem.
struct Member<'a> {
    name: &'static str,
    heuristic: Box<dyn Heuristic + 'a>,
    subproblem: usize,
    /// The member's share of the work, relative to the others.
    share: f64,
    /// Multiplies the share. It rises when a turn finds a better answer, and fades otherwise.
    boost: f64,
    /// Work done, each piece divided by the share at the time. The one with least goes next.
    clock: f64,
}

impl Member<'_> {
    fn account(&mut self, work: u64, outcome: TurnOutcome, parameters: &Parameters) {
        self.boost = match outcome {
            TurnOutcome::Improved => (2.0 * self.boost).min(parameters.most_boost),
            TurnOutcome::Matched => (1.5 * self.boost).min(parameters.most_boost / 2.0),
            TurnOutcome::Fruitless => 1.0 + parameters.boost_retention * (self.boost - 1.0),
        };
        self.clock += work as f64 / (self.share * self.boost);
    }
}

/// The sets that turns on one subproblem start from.
#[derive(Clone, Default)]
struct Elites {
    /// The incumbent of all threads, as it looks in the subproblem.
    common: Elite,
    /// This thread's own line of attack, which starts afresh once it has stalled.
    own: Elite,
    /// The cost and weight of the incumbent that `common` last took in.
    adopted: Option<(u64, u64)>,
}

impl Elites {
    /// Offers the incumbent to the common elite, unless that has seen it already.
    fn adopt(
        &mut self,
        subproblem: &Subproblem,
        incumbent: &SolverAnswer,
        budget: u64,
        meter: &mut Meter,
    ) {
        let totals = Some((incumbent.cost, incumbent.weight));
        if self.adopted != totals {
            self.adopted = totals;
            self.common
                .adopt(subproblem.reduction.project(&incumbent.vertices), budget);
            meter.spend(subproblem.size() / 2 + subproblem.reduction.vertex_classes.len());
        }
    }

    /// Advances the elite that a turn started from by the turn's heaviest set, which it takes from the `findings`.
    /// What advances the own elite is offered to the common one too.
    fn take_in(
        &mut self,
        subproblem: &Subproblem,
        findings: &mut Findings,
        is_own: bool,
        budget: u64,
        work_before_turn: u64,
        meter: &mut Meter,
    ) {
        let Self { common, own, .. } = self;
        let budget = findings
            .reached
            .as_ref()
            .map_or(budget, |reached| reached.cost - 1);
        let heaviest = std::mem::take(&mut findings.heaviest);
        let elite = if is_own { &mut *own } else { &mut *common };
        let has_advanced = elite.advance(subproblem, heaviest, &findings.samples, budget, meter);
        elite.age(meter.work() - work_before_turn, has_advanced);
        if is_own {
            if has_advanced {
                common.advance(subproblem, own.set.clone(), &[], budget, meter);
            }
            own.end_if_stalled(meter.parameters().elite_patience * subproblem.size() as u64);
        }
    }
}

/// One thread's heuristics.
pub(crate) struct Portfolio<'a> {
    goal: Goal,
    subproblems: &'a [Subproblem],
    elites: Vec<Elites>,
    members: Vec<Member<'a>>,
    random: Random,
    journal: &'a Journal<'a>,
}

impl<'a> Portfolio<'a> {
    /// The first subproblem, the narrowest, gets a double share. The subproblems have their first turns in order,
    /// and the heuristics by their shares and by chance, so that threads differ.
    pub(crate) fn new(
        goal: Goal,
        subproblems: &'a [Subproblem],
        seed: u64,
        journal: &'a Journal<'a>,
        parameters: &Parameters,
    ) -> Self {
        let mut random = Random::seed_from_u64(seed);
        let mut members = Vec::new();
        for (number, subproblem) in subproblems.iter().enumerate() {
            let wait = parameters.first_wait * subproblem.size() as f64;
            for entry in HEURISTICS
                .iter()
                .filter(|entry| (entry.share)(parameters) > 0.0)
            {
                let Some(heuristic) = (entry.build)(subproblem, parameters) else {
                    continue;
                };
                let share = (entry.share)(parameters) * heuristic.aptness(parameters);
                members.push(Member {
                    name: entry.name,
                    heuristic,
                    subproblem: number,
                    share: share / (1 + number.min(1)) as f64,
                    boost: 1.0,
                    clock: (number as f64 + random.random::<f64>()) * (1.0 + wait / share),
                });
            }
        }
        Self {
            goal,
            subproblems,
            elites: vec![Elites::default(); subproblems.len()],
            members,
            random,
            journal,
        }
    }

    /// Improves the incumbent for about `work`, or until it is as good as `bound`.
    pub(crate) fn run(
        &mut self,
        incumbent: &mut SolverAnswer,
        bound: u64,
        work: u64,
        meter: &mut Meter,
    ) {
        let end = meter.work() + work;
        while meter.work() < end
            && !meter.stopped()
            && self.goal.prefers(bound, self.goal.objective(incumbent))
        {
            if !self.step(incumbent, work.min(end - meter.work() + work / 8), meter) {
                return;
            }
        }
    }

    /// Gives the member that is due a turn of at most about `work`. Says whether there is any member.
    pub(crate) fn step(
        &mut self,
        incumbent: &mut SolverAnswer,
        work: u64,
        meter: &mut Meter,
    ) -> bool {
        let clock = |&place: &usize| self.members[place].clock;
        let next =
            (0..self.members.len()).min_by(|left, right| clock(left).total_cmp(&clock(right)));
        let Some(place) = next else { return false };
        let before = meter.work();
        let outcome = self.take_turn(place, incumbent, work, meter);
        meter.spend(1000);
        let member = &mut self.members[place];
        let used = meter.work() - before;
        member.account(used, outcome, meter.parameters());
        let improved = (outcome == TurnOutcome::Improved).then(|| self.goal.objective(incumbent));
        self.journal.heuristic(member.name, used, improved);
        true
    }

    /// Gives a member one turn of at most about `work`, and crosses what it finds with the elite sets.
    fn take_turn(
        &mut self,
        place: usize,
        incumbent: &mut SolverAnswer,
        work: u64,
        meter: &mut Meter,
    ) -> TurnOutcome {
        let Member {
            heuristic,
            subproblem,
            ..
        } = &mut self.members[place];
        let elites = &mut self.elites[*subproblem];
        let subproblem = &self.subproblems[*subproblem];
        let Some(cutoff) = subproblem.cutoff(self.goal, incumbent) else {
            return TurnOutcome::Fruitless;
        };
        elites.adopt(subproblem, incumbent, cutoff.budget, meter);
        let Elites { common, own, .. } = &*elites;

        let is_own = heuristic.is_fresh()
            || (own.is_alive()
                && !heuristic.has_population()
                && self.random.random_bool(meter.parameters().own_turns));
        let before = meter.work();
        let elite = if is_own { &own.set } else { &common.set };
        let mut findings = heuristic.run(Turn {
            elite,
            cutoff,
            work,
            random: &mut self.random,
            meter,
        });
        let is_match = heuristic.is_fresh() && findings.heaviest.weight >= common.set.weight;
        elites.take_in(
            subproblem,
            &mut findings,
            is_own,
            cutoff.budget,
            before,
            meter,
        );

        let mut outcome = if is_match {
            TurnOutcome::Matched
        } else {
            TurnOutcome::Fruitless
        };
        for found in findings.reached.iter().chain([&elites.common.set]) {
            if subproblem.offer(self.goal, found, incumbent) {
                outcome = TurnOutcome::Improved;
            }
        }
        outcome
    }
}
