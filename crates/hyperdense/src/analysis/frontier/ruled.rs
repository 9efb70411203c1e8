//! The frontier under rules or limits.
//!
//! Rounds solve ever more budgets with ever more work. Each answer is carried to its neighbours by evicting and adding
//! items, and each bound holds for all smaller budgets too.

use std::rc::Rc;

use rand::{Rng, SeedableRng};

use super::{CurveJob, Traced, TracedPoint};
use crate::engine;
use crate::rules::{Selection, grow, repair};
use crate::run::{Answer, Controls, Goal, Meter, Random};
use crate::solve::{Instance, RuledInstance};
use crate::terms::gap_between;

/// The search's share of the limits. The rest is for making and recounting the result, which is slow under rules.
pub(in crate::analysis) const SEARCH_SHARE: f64 = 0.9;

/// Carrying an answer along ends after this many budgets in a row that it did not improve.
const MOST_MISSES: usize = 8;

/// What is known at one budget. Its answer is made of items.
#[derive(Clone)]
pub(in crate::analysis) struct Stop {
    pub(in crate::analysis) budget: u64,
    pub(in crate::analysis) best: Option<Rc<Answer>>,
    /// It is `None` if there is provably no answer.
    pub(in crate::analysis) bound: Option<u64>,
}

impl Stop {
    fn weight(&self) -> Option<u64> {
        self.best.as_ref().map(|best| best.weight)
    }

    fn gap(&self) -> f64 {
        match (self.weight(), self.bound) {
            (Some(weight), Some(bound)) => gap_between(weight, bound),
            (None, Some(_)) => 1.0,
            (_, None) => 0.0,
        }
    }
}

/// `unlimited` is the frontier without the limits, if that is known. `tell` hears of the weight and the bound at the budget
/// where they are furthest apart.
pub(super) fn trace(
    instance: &RuledInstance,
    job: &CurveJob,
    unlimited: &[TracedPoint],
    tell: &dyn Fn(u64, u64),
    meter: &mut Meter,
) -> Traced {
    let mut portion = meter.portion(SEARCH_SHARE);
    let stops = survey(instance, job, unlimited, tell, &mut portion);
    meter.inherit_stop(&portion);

    let mut points = Vec::new();
    let mut before: &[u32] = &[];
    for stop in &stops {
        let Some(answer) = &stop.best else { continue };
        points.push(TracedPoint {
            budget: stop.budget,
            cost: answer.cost,
            weight: answer.weight,
            bound: stop.bound.unwrap_or(0),
            added: difference(instance, &answer.vertices, before),
            removed: difference(instance, before, &answer.vertices),
        });
        before = &answer.vertices;
    }
    // A budget between two stops has the answer of the lower and the bound of the upper.
    let step = instance.coverage.divisors().0;
    let is_settled = |pair: &[Stop]| {
        pair[1].budget - pair[0].budget == step || pair[0].weight() == pair[1].bound
    };
    let gap = stops.iter().map(Stop::gap).fold(0.0, f64::max);
    Traced {
        points,
        is_proved: gap == 0.0 && stops.windows(2).all(is_settled),
        is_close: gap > 0.0 && gap <= job.settings.gap,
    }
}

/// The vertices of those `items` that are not among the `others`.
fn difference(instance: &RuledInstance, items: &[u32], others: &[u32]) -> Vec<u32> {
    let is_other = instance.mark(others);
    let own: Vec<u32> = items
        .iter()
        .copied()
        .filter(|&item| !is_other[item as usize])
        .collect();
    instance.listed(&own)
}

/// The stops up to the horizon, improved until all are within the gap of the settings or the meter stops.
pub(in crate::analysis) fn survey(
    instance: &RuledInstance,
    job: &CurveJob,
    unlimited: &[TracedPoint],
    tell: &dyn Fn(u64, u64),
    meter: &mut Meter,
) -> Vec<Stop> {
    let settings = job.settings;
    let size = instance.coverage.size();
    let mut random = Random::seed_from_u64(settings.seed);
    let mut stops = even_stops(instance, job.horizon, meter.parameters().few_budgets);
    if instance.coverage.limits.has_minima() {
        add_least_budget(instance, job, &mut stops, meter);
    }
    offer_baselines(instance, job, &mut stops);
    take_in_unlimited(instance, unlimited, &mut stops);
    for place in 1..stops.len() {
        if stops[place].weight() < stops[place - 1].weight() {
            stops[place].best = stops[place - 1].best.clone();
        }
    }
    let parameters = meter.parameters();
    let mut first_effort = parameters.rules_stop_effort.saturating_mul(size as u64);
    if !unlimited.is_empty() {
        // Sweeps solve a large input in far fewer passes than the search under rules does.
        first_effort = first_effort
            .min(parameters.unlimited_work + 4 * parameters.limited_effort * size as u64);
    }
    if let Some(given) = instance.allowed_items(&settings.start) {
        let place = stops
            .partition_point(|stop| stop.budget < given.cost)
            .min(stops.len() - 1);
        carry(
            instance,
            &mut stops,
            place,
            given,
            first_effort,
            &mut random,
            meter,
        );
    }
    for round in 0.. {
        let open: Vec<usize> = (0..stops.len())
            .rev()
            .filter(|&place| stops[place].gap() > settings.gap)
            .collect();
        let open_stops = open.iter().map(|&place| &stops[place]);
        let Some(widest) = open_stops.max_by(|left, right| left.gap().total_cmp(&right.gap()))
        else {
            break;
        };
        tell(widest.weight().unwrap_or(0), widest.bound.unwrap_or(0));
        let effort = first_effort << (round / 2).min(20);
        for &place in open.iter().step_by(open.len().div_ceil(4 << round.min(20))) {
            if meter.spend(size) {
                return stops;
            }
            let controls = Controls {
                seed: random.next_u64(),
                ..Controls::new(settings)
            };
            let mut allowance = meter.clone().capped(effort);
            let best = solve_last(instance, &mut stops[..=place], &controls, &mut allowance);
            meter.absorb(&allowance);
            if let Some(best) = best {
                carry(
                    instance,
                    &mut stops,
                    place,
                    best,
                    effort,
                    &mut random,
                    meter,
                );
            }
        }
    }
    stops
}

/// Up to about `most` evenly spaced budgets.
fn even_stops(instance: &RuledInstance, horizon: u64, most: u64) -> Vec<Stop> {
    let step = instance.coverage.divisors().0;
    let last = horizon / step * step;
    let stride = (horizon / step).div_ceil(most.max(1)).max(1) * step;
    let budgets = (0..last.div_ceil(stride))
        .map(|count| count * stride)
        .chain([last]);

    let bound = Some(instance.coverage.total_weight());
    budgets
        .map(|budget| Stop {
            budget,
            best: None,
            bound,
        })
        .collect()
}

/// Adds a stop for the cheapest answer that can be found, and one just below it.
fn add_least_budget(
    instance: &RuledInstance,
    job: &CurveJob,
    stops: &mut Vec<Stop>,
    meter: &mut Meter,
) {
    let goal = Goal::MinUnion { target: 0 };
    let popular = instance.take(&instance.ranking(None), goal);
    let parameters = meter.parameters();
    let effort =
        parameters.unlimited_work + parameters.rules_stop_effort * instance.coverage.size() as u64;
    let mut portion = meter.portion(0.2).capped(effort);
    let outcome = engine::solve_under_rules(
        &instance.coverage,
        &instance.marks,
        goal,
        instance.allowed_items(&popular),
        &instance.items_of(&popular),
        &Controls::new(job.settings),
        &mut portion,
    );
    meter.absorb(&portion);

    let cheapest = outcome.best.filter(|cheapest| cheapest.cost <= job.horizon);
    if let Some(cheapest) = &cheapest {
        for budget in [
            cheapest.cost.saturating_sub(instance.coverage.divisors().0),
            cheapest.cost,
        ] {
            if let Err(place) = stops.binary_search_by_key(&budget, |stop| stop.budget) {
                stops.insert(
                    place,
                    Stop {
                        budget,
                        ..stops[0].clone()
                    },
                );
            }
        }
    }
    for stop in stops
        .iter_mut()
        .filter(|stop| outcome.bound.is_none_or(|least| stop.budget < least))
    {
        stop.bound = None;
    }
    if let Some(cheapest) = cheapest {
        offer(stops, cheapest);
    }
}

fn offer_baselines(instance: &RuledInstance, job: &CurveJob, stops: &mut [Stop]) {
    for baseline in &job.baselines {
        for stop in &mut *stops {
            let taken =
                instance.selection(&baseline.sequence[..baseline.within(stop.budget).length]);
            if stop.weight() < Some(taken.weight)
                && taken.unmet == 0
                && taken.keeps(&instance.coverage.limits.most)
            {
                stop.best = Some(Rc::new(taken.answer()));
            }
        }
    }
}

/// Takes in the bounds of the frontier without limits, and those of its answers that keep them.
fn take_in_unlimited(instance: &RuledInstance, points: &[TracedPoint], stops: &mut [Stop]) {
    if points.is_empty() {
        return;
    }
    let mut selection = instance.selection(&[]);
    let mut next = 0;
    for stop in stops {
        while let Some(point) = points.get(next).filter(|point| point.budget <= stop.budget) {
            for &vertex in point.removed.iter().chain(&point.added) {
                selection.flip(instance.items().of(vertex).start);
            }
            next += 1;
        }
        if let Some(above) = points.get(points.partition_point(|point| point.budget < stop.budget))
        {
            stop.bound = stop.bound.min(Some(above.bound));
        }
        let is_better = stop.weight() < Some(selection.weight);
        if is_better && selection.unmet == 0 && selection.keeps(&instance.coverage.limits.most) {
            stop.best = Some(Rc::new(selection.answer()));
        }
    }
}

/// Solves the last of these stops, and tightens the bounds of all. Returns the answer that it found.
fn solve_last(
    instance: &RuledInstance,
    stops: &mut [Stop],
    controls: &Controls,
    meter: &mut Meter,
) -> Option<Answer> {
    let last = stops.last()?;
    let goal = Goal::Densest {
        budget: last.budget,
    };
    let start = last.best.as_deref().cloned();
    let outcome = engine::solve_under_rules(
        &instance.coverage,
        &instance.marks,
        goal,
        start,
        &[],
        controls,
        meter,
    );
    for stop in stops {
        // `None` is the least of all bounds.
        stop.bound = stop.bound.min(outcome.bound);
        if let Some(line) = outcome.line {
            stop.bound = stop.bound.min(Some(line.at(stop.budget)));
        }
    }
    outcome.best
}

/// Gives an answer to each budget that it is better for, and says whether there is one.
fn offer(stops: &mut [Stop], answer: Answer) -> bool {
    let first = stops.partition_point(|stop| stop.budget < answer.cost);
    let answer = Rc::new(answer);
    let mut is_taken = false;
    for stop in stops[first..]
        .iter_mut()
        .take_while(|stop| stop.weight() < Some(answer.weight))
    {
        stop.best = Some(answer.clone());
        is_taken = true;
    }
    is_taken
}

/// Offers an answer, and what evicting from it and adding to it give, for as long as that improves anything. It
/// spends at most `effort` on that.
fn carry(
    instance: &RuledInstance,
    stops: &mut [Stop],
    place: usize,
    answer: Answer,
    effort: u64,
    random: &mut Random,
    meter: &mut Meter,
) {
    let start = Selection::of(&instance.coverage, answer.vertices.iter().copied());
    offer(stops, answer);
    let downwards: Vec<usize> = (0..place).rev().collect();
    let upwards: Vec<usize> = (place + 1..stops.len()).collect();
    for places in [downwards, upwards] {
        let mut selection = start.clone();
        let mut misses = 0;
        let mut allowance = meter.clone().capped(effort / 2);
        for place in places {
            let budgets = instance.coverage.budgets_within(stops[place].budget);
            let marks = Some(&instance.marks[..]);
            let is_repaired = repair(&mut selection, &budgets, &[], marks, random, &mut allowance);
            while grow(&mut selection, &budgets, marks, random, &mut allowance) {}
            let is_better = is_repaired && selection.unmet == 0 && offer(stops, selection.answer());
            misses = if is_better { 0 } else { misses + 1 };
            if misses > MOST_MISSES || allowance.stopped() {
                break;
            }
        }
        meter.absorb(&allowance);
    }
}
