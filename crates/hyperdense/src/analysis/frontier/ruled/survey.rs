//! Finds an answer and a bound for each of many budgets, under rules or limits.
//!
//! The plain forms of the kernel come first. Then rounds solve ever more budgets with ever more work. Each answer is
//! carried to its neighbours by evicting and adding items, and each bound holds for all smaller budgets too.

use std::rc::Rc;

use rand::{Rng, SeedableRng};

use super::stops::{RuledPick, Stop, even_stops, offer};
use super::trail::Trail;
use super::{CurveJob, TracedPoint, plain_forms};
use crate::engine;
use crate::error::Error;
use crate::rules::{ItemSelection, RuledTask, grow, repair};
use crate::run::{Controls, Goal, Meter, Random, SolverAnswer};
use crate::solve::{Instance, RuledInstance};

/// Carrying an answer along ends after this many budgets in a row that it did not improve.
const MOST_MISSES: usize = 8;

pub(in crate::analysis) struct Surveyed {
    /// By rising budget, up to the horizon.
    pub(in crate::analysis) stops: Vec<Stop>,
    /// Whether the stops give the best answer for every budget, and whether they are within the gap of the settings.
    pub(super) is_proved: bool,
    pub(super) is_close: bool,
}

/// Improves the stops until all are within the gap of the settings, or the meter stops.
pub(in crate::analysis) fn survey(
    instance: &RuledInstance,
    job: &CurveJob,
    unlimited: &[TracedPoint],
    tell: &dyn Fn(u64, u64),
    meter: &mut Meter,
) -> Result<Surveyed, Error> {
    let mut stops = even_stops(instance, job.horizon, meter.parameters().few_budgets);
    if instance.coverage.limits.has_minima() {
        add_least_budget(instance, job, &mut stops, meter);
    }
    if !unlimited.is_empty() {
        plain_forms::take_in_unlimited(instance, unlimited, &mut stops);
    } else if let Some(exact) = plain_forms::trace(instance, job, &mut stops, tell, meter)? {
        return Ok(exact);
    }
    offer_baselines(instance, job, &mut stops);
    solve_in_rounds(instance, job, &mut stops, tell, meter);

    // A budget between two stops has the answer of the lower and the bound of the upper.
    let (step, _) = instance.coverage.divisors();
    let is_settled = |pair: &[Stop]| {
        pair[1].budget - pair[0].budget == step || pair[0].weight() == pair[1].bound
    };
    let gap = stops.iter().map(Stop::gap).fold(0.0, f64::max);
    Ok(Surveyed {
        is_proved: gap == 0.0 && stops.windows(2).all(is_settled),
        is_close: gap > 0.0 && gap <= job.settings.gap,
        stops,
    })
}

fn solve_in_rounds(
    instance: &RuledInstance,
    job: &CurveJob,
    stops: &mut [Stop],
    tell: &dyn Fn(u64, u64),
    meter: &mut Meter,
) {
    let settings = job.settings;
    let size = instance.coverage.size();
    let mut random = Random::seed_from_u64(settings.seed);
    let first_effort = first_effort(instance, meter);
    if let Some(given) = instance.allowed_items(&settings.start) {
        let place = stops
            .partition_point(|stop| stop.budget < given.cost)
            .min(stops.len() - 1);
        carry(
            instance,
            stops,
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
                return;
            }
            let controls = Controls {
                seed: random.next_u64(),
                ..Controls::new(settings)
            };
            let mut allowance = meter.clone().capped(effort);
            let best = solve_last(instance, &mut stops[..=place], &controls, &mut allowance);
            meter.absorb(&allowance);
            if let Some(best) = best {
                carry(instance, stops, place, best, effort, &mut random, meter);
            }
        }
    }
}

/// The work for one stop in the first rounds.
fn first_effort(instance: &RuledInstance, meter: &Meter) -> u64 {
    let parameters = meter.parameters();
    let size = instance.coverage.size() as u64;
    let effort = parameters.rules_stop_effort.saturating_mul(size);
    if instance.coverage.has_choices() {
        return effort;
    }
    // Sweeps solve a large input in far fewer passes than the search under rules does.
    effort.min(parameters.base_work + 4 * parameters.limited_effort * size)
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
        parameters.base_work + parameters.rules_stop_effort * instance.coverage.size() as u64;
    let mut portion = meter.portion(0.2).capped(effort);
    let task = RuledTask {
        coverage: &instance.coverage,
        goal,
        best: instance.allowed_items(&popular),
        guess: &instance.items_of(&popular),
    };
    let controls = Controls::new(job.settings);
    let outcome = engine::solve_under_rules(task, &instance.marks, &controls, &mut portion);
    meter.absorb(&portion);

    let cheapest = outcome.best.filter(|cheapest| cheapest.cost <= job.horizon);
    if let Some(cheapest) = &cheapest {
        let (step, _) = instance.coverage.divisors();
        for budget in [cheapest.cost.saturating_sub(step), cheapest.cost] {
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
    for stop in stops.iter_mut() {
        if outcome.bound.is_none_or(|least| stop.budget < least) {
            stop.bound = None;
        }
    }
    if let Some(cheapest) = cheapest {
        offer(stops, vec![RuledPick::of(cheapest)]);
    }
}

/// No point may fall behind a baseline, so this takes its pass over each even when the time is up.
fn offer_baselines(instance: &RuledInstance, job: &CurveJob, stops: &mut [Stop]) {
    for baseline in &job.baselines {
        let mut trail = Trail::new(&instance.coverage, instance.owned_items());
        trail.end_here();
        for item in instance.items_of(&baseline.sequence[..baseline.within(job.horizon).length]) {
            trail.set(item, true);
            trail.end_here();
        }
        offer(stops, trail.counted(&mut Meter::unlimited()));
    }
}

/// Solves the last of these stops, and tightens the bounds of all. Returns the answer that it found.
fn solve_last(
    instance: &RuledInstance,
    stops: &mut [Stop],
    controls: &Controls,
    meter: &mut Meter,
) -> Option<SolverAnswer> {
    let last = stops.last()?;
    let task = RuledTask {
        coverage: &instance.coverage,
        goal: Goal::Densest {
            budget: last.budget,
        },
        best: last.best.as_ref().map(|best| best.answer(instance)),
        guess: &[],
    };
    let outcome = engine::solve_under_rules(task, &instance.marks, controls, meter);
    for stop in stops {
        // `None` is the least of all bounds.
        stop.bound = stop.bound.min(outcome.bound);
        if let Some(line) = outcome.line {
            stop.bound = stop.bound.min(Some(line.at(stop.budget)));
        }
    }
    outcome.best
}

/// Offers an answer, and what evicting from it and adding to it give, for as long as that improves anything. It
/// spends at most `effort` on that.
fn carry(
    instance: &RuledInstance,
    stops: &mut [Stop],
    place: usize,
    answer: SolverAnswer,
    effort: u64,
    random: &mut Random,
    meter: &mut Meter,
) {
    let mut start = ItemSelection::of(&instance.coverage, answer.vertices.iter().copied());
    start.trail.clone_from(&answer.vertices);
    offer(stops, vec![RuledPick::of(answer)]);
    let downwards: Vec<usize> = (0..place).rev().collect();
    let upwards: Vec<usize> = (place + 1..stops.len()).collect();
    for places in [downwards, upwards] {
        let mut allowance = meter.clone().capped(effort / 2);
        let visited = places.into_iter().map(|place| &stops[place]);
        let picks = walk(instance, start.clone(), visited, random, &mut allowance);
        meter.absorb(&allowance);
        offer(stops, picks);
    }
}

/// Fits a selection to one stop after another, and returns the answers that are better than those of their stops.
fn walk<'a>(
    instance: &RuledInstance,
    mut selection: ItemSelection,
    stops: impl Iterator<Item = &'a Stop>,
    random: &mut Random,
    meter: &mut Meter,
) -> Vec<RuledPick> {
    let marks = Some(&instance.marks[..]);
    let mut picks = Vec::new();
    let mut misses = 0;
    for stop in stops {
        if misses > MOST_MISSES || meter.spend(instance.marks.len()) {
            break;
        }
        let budgets = instance.coverage.budgets_within(stop.budget);
        let is_repaired = repair(&mut selection, &budgets, &[], marks, random, meter);
        while grow(&mut selection, &budgets, marks, random, meter) {}
        misses += 1;
        if is_repaired && selection.unmet == 0 && stop.weight() < Some(selection.weight) {
            misses = 0;
            picks.push(RuledPick {
                cost: selection.cost(),
                weight: selection.weight,
                trail: Rc::default(),
                length: selection.trail.len(),
            });
        }
    }
    let trail: Rc<[u32]> = selection.trail.into();
    for pick in &mut picks {
        pick.trail = trail.clone();
    }
    picks
}
