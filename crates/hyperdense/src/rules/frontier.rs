//! The best weight for every budget under rules.
//!
//! Rounds solve ever more budgets with ever more work. Each answer is carried to its neighbours by evicting and adding
//! items, and each bound holds for all smaller budgets too.

use std::rc::Rc;
use std::time::Instant;

use rand::{Rng, SeedableRng};

use super::ranking::weight_at;
use super::search::{grow, repair};
use super::selection::Selection;
use super::{RuledInstance, rounds};
use crate::engine::Controls;
use crate::goal::{Answer, Goal};
use crate::meter::Meter;
use crate::random::Random;
use crate::solution::relative_gap;
use crate::{Decimal, Error, Frontier, Point, Settings, Status, StopReason};

/// What is known at one budget.
#[derive(Clone)]
pub(super) struct Stop {
    pub(super) budget: u64,
    pub(super) best: Option<Rc<Answer>>,
    /// It is `None` if there is provably no answer.
    pub(super) bound: Option<u64>,
}

impl Stop {
    fn weight(&self) -> Option<u64> {
        self.best.as_ref().map(|best| best.weight)
    }

    fn gap(&self) -> f64 {
        self.weight()
            .zip(self.bound)
            .map_or(f64::from(self.bound.is_some()), |(weight, bound)| {
                relative_gap(weight as f64, bound as f64)
            })
    }
}

/// Gives an answer to each budget that it is better for, and says whether there is one.
fn offer(stops: &mut [Stop], answer: Answer) -> bool {
    let (first, answer) = (
        stops.partition_point(|stop| stop.budget < answer.cost),
        Rc::new(answer),
    );
    let worse = stops[first..]
        .iter_mut()
        .take_while(|stop| stop.weight() < Some(answer.weight));
    worse.map(|stop| stop.best = Some(answer.clone())).count() > 0
}

impl RuledInstance<'_> {
    /// The stops up to `horizon`, improved until all are within the gap of the settings or the meter stops.
    pub(super) fn survey(
        &self,
        horizon: u64,
        settings: &Settings,
        watch: &dyn Fn(&Stop),
        meter: &mut Meter,
    ) -> Result<Vec<Stop>, Error> {
        let (coverage, step) = (&self.coverage, self.coverage.divisors().0);
        let stride = (horizon / step)
            .div_ceil(meter.parameters().few_budgets.max(1))
            .max(1)
            * step;
        let budgets = (0..(horizon / step * step).div_ceil(stride))
            .map(|count| count * stride)
            .chain([horizon / step * step]);
        let mut stops: Vec<Stop> = budgets
            .map(|budget| Stop {
                budget,
                best: None,
                bound: Some(coverage.total_weight()),
            })
            .collect();
        let ((sequence, prefixes), mut popular) = (self.prefixes(None), self.owned());
        for stop in &mut stops {
            let length = prefixes[prefixes.partition_point(|prefix| prefix.1 <= stop.budget) - 1].0;
            sequence[popular.trail.len()..length]
                .iter()
                .for_each(|&item| popular.flip(item));
            stop.best = (popular.unmet == 0).then(|| Rc::new(popular.answer()));
        }
        self.allowed(&self.given(&settings.start)?)
            .map(|given| offer(&mut stops, given));

        let mut random = Random::seed_from_u64(settings.seed);
        for round in 0.. {
            let open: Vec<usize> = (0..stops.len())
                .rev()
                .filter(|&place| stops[place].gap() > settings.gap)
                .collect();
            let Some(widest) = open
                .iter()
                .map(|&place| &stops[place])
                .max_by(|left, right| left.gap().total_cmp(&right.gap()))
            else {
                break;
            };
            watch(widest);
            let effort = meter
                .parameters()
                .rules_stop_effort
                .saturating_mul(coverage.size() as u64)
                << (round / 2).min(20);
            for &place in open.iter().step_by(open.len().div_ceil(4 << round.min(20))) {
                if meter.spend(coverage.size()) {
                    return Ok(stops);
                }
                let (Stop { budget, best, .. }, mut allowance) =
                    (stops[place].clone(), meter.clone().capped(effort));
                let controls = Controls {
                    seed: random.next_u64(),
                    certify: false,
                    ..Controls::new(settings)
                };
                let start = best.map(Rc::unwrap_or_clone);
                let outcome = rounds::solve(
                    coverage,
                    &self.marks,
                    Goal::Densest { budget },
                    start,
                    &controls,
                    &mut allowance,
                );
                meter.absorb(&allowance);
                for stop in &mut stops[..=place] {
                    stop.bound = stop.bound.min(outcome.bound).min(Some(
                        outcome.line.map_or(u64::MAX, |line| line.at(stop.budget)),
                    ));
                }
                outcome
                    .best
                    .into_iter()
                    .for_each(|best| self.carry(&mut stops, place, best, &mut random, meter));
            }
        }
        Ok(stops)
    }

    /// Offers an answer, and what evicting from it and adding to it give, for as long as that improves anything.
    fn carry(
        &self,
        stops: &mut [Stop],
        place: usize,
        answer: Answer,
        random: &mut Random,
        meter: &mut Meter,
    ) {
        let start = Selection::of(&self.coverage, answer.vertices.iter().copied());
        offer(stops, answer);
        for places in [
            (0..place).rev().collect::<Vec<usize>>(),
            (place + 1..stops.len()).collect(),
        ] {
            let (mut selection, mut misses) = (start.clone(), 0);
            for place in places {
                let budgets = self.coverage.budgets_within(stops[place].budget);
                repair(&mut selection, &budgets, &[], random, meter);
                while grow(&mut selection, &budgets, Some(&self.marks), random, meter) {}
                misses = if selection.unmet == 0 && offer(stops, selection.answer()) {
                    0
                } else {
                    misses + 1
                };
                if misses > 8 || meter.stopped() {
                    break;
                }
            }
        }
    }

    pub(crate) fn frontier(
        &self,
        max_k: Option<Decimal>,
        settings: &Settings,
    ) -> Result<Frontier, Error> {
        let (started, hypergraph, (_, prefixes)) =
            (Instant::now(), self.hypergraph, self.prefixes(None));
        let watch = |stop: &Stop| {
            let [weight, bound] =
                [stop.weight(), stop.bound].map(|weight| hypergraph.as_weight(weight.unwrap_or(0)));
            settings.tell(weight, bound, started);
        };
        let mut meter = Meter::new(settings, started).portion(0.9);
        let stops = self.survey(self.horizon(max_k), settings, &watch, &mut meter)?;

        let (mut points, mut before, mut counted) = (Vec::new(), Answer::default(), self.owned());
        let mut weight = 0;
        for (stop, answer) in stops
            .iter()
            .filter_map(|stop| Some((stop, stop.best.as_deref()?)))
        {
            let [was, is] = [&before, answer].map(|answer| self.mark(&answer.vertices));
            let only = |answer: &Answer, other: &[bool]| -> Vec<u32> {
                answer
                    .vertices
                    .iter()
                    .copied()
                    .filter(|&item| !other[item as usize] && !self.is_owned(item))
                    .collect()
            };
            let (added, removed) = (only(answer, &was), only(&before, &is));
            added
                .iter()
                .chain(&removed)
                .for_each(|&item| counted.flip(item));
            if self
                .allowed(&counted)
                .is_none_or(|_| (counted.cost(), counted.weight) != (answer.cost, answer.weight))
                || answer.weight < weight
            {
                return Err(Error::Internal(format!(
                    "the answer within {} fails its recount",
                    stop.budget
                )));
            }
            points.push(Point {
                k: hypergraph.as_cost(stop.budget),
                cost: hypergraph.as_cost(answer.cost),
                weight: hypergraph.as_weight(answer.weight),
                bound: hypergraph.as_weight(stop.bound.unwrap_or(0)),
                baseline: hypergraph.as_weight(weight_at(&prefixes, stop.budget)),
                added: self.listed(&added),
                removed: self.listed(&removed),
            });
            (before, weight) = (answer.clone(), answer.weight);
        }
        // A budget between two stops has the answer of the lower and the bound of the upper.
        let step = self.coverage.divisors().0;
        let is_settled = |pair: &[Stop]| {
            pair[1].budget - pair[0].budget == step || pair[0].weight() == pair[1].bound
        };
        let gap = stops.iter().map(Stop::gap).fold(0.0, f64::max);
        let (status, stop_reason) = match meter.verdict(
            gap == 0.0 && stops.windows(2).all(is_settled),
            gap > 0.0 && gap <= settings.gap,
        ) {
            _ if stops.iter().all(|stop| stop.bound.is_none()) => {
                (Status::Infeasible, StopReason::Proved)
            }
            (_, reason) if points.is_empty() => (Status::Unknown, reason),
            verdict => verdict,
        };
        Ok(Frontier {
            status,
            points,
            stop_reason,
            elapsed: started.elapsed(),
        })
    }
}
