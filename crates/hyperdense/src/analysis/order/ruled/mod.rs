//! The order under rules.
//!
//! A few items are ordered exactly. Of more, the order of a plain form comes first, and is all that is needed if the
//! form is exact. Otherwise the frontier gives the bound, and chains through its answers give further sequences.

mod chain;
mod count;
mod exact;
mod plain_form;

use chain::{chain, peel};
use count::{Counted, count, in_terms_of_the_input};
use exact::Subsets;

use super::{Sequenced, Watch, area_under, slack};
use crate::analysis::curve_job::CurveJob;
use crate::analysis::frontier::ruled::{SEARCH_SHARE, Stop, survey};
use crate::engine;
use crate::error::Error;
use crate::rules::{ItemSelection, RuledTask};
use crate::run::{Controls, Goal, Meter};
use crate::solve::{Instance, RuledInstance};
use crate::terms::Conditions;

/// Each copy is a step, and so many take about a gigabyte to hold and print.
const MOST_STEPS_OF_COPIES: usize = 1 << 22;

pub(super) fn sequence(
    instance: &RuledInstance,
    job: &CurveJob,
    watch: Watch,
    meter: &mut Meter,
) -> Result<Sequenced, Error> {
    check_length(instance, job)?;
    let mut portion = meter.portion(0.7);
    let subsets = Subsets::new(instance, job.horizon, &mut portion);
    meter.absorb(&portion);
    if let Some(subsets) = subsets {
        return Ok(exact_sequence(instance, &subsets, job));
    }
    let mut search_meter = meter.portion(SEARCH_SHARE);
    let sequenced = if instance.coverage.required.contains(&true) {
        sequence_with_required(instance, job, watch, &mut search_meter)
    } else {
        sequence_after(instance, &[], job, watch, &mut search_meter)
    };
    meter.inherit_stop(&search_meter);
    sequenced
}

/// Refuses a horizon within which the cheapest further copies are too many.
fn check_length(instance: &RuledInstance, job: &CurveJob) -> Result<(), Error> {
    let mut further: Vec<(u64, u64)> = Vec::new();
    for vertex in instance.hypergraph.incidence.vertices() {
        let copies = instance.items().most_copies(vertex) - 1;
        if copies > 0 && !instance.is_owned(instance.items().of(vertex).end - 1) {
            further.push((instance.cost(vertex), copies.into()));
        }
    }
    further.sort_unstable();
    let mut room = job.horizon;
    let mut length = 0;
    for (cost, copies) in further {
        let taken = room
            .checked_div(cost)
            .map_or(copies, |fitting| fitting.min(copies));
        room -= taken * cost;
        length += taken;
    }
    if length > MOST_STEPS_OF_COPIES as u64 {
        return Err(Error::Overflow(format!(
            "an order has a step for each copy, and the limit is {MOST_STEPS_OF_COPIES} copies; lower max-k, or count them in a \
             larger unit"
        )));
    }
    Ok(())
}

fn exact_sequence(instance: &RuledInstance, subsets: &Subsets, job: &CurveJob) -> Sequenced {
    let Some(items) = subsets.best_order() else {
        return Sequenced::Impossible;
    };
    let popular = instance.items_of(&job.popular().sequence);
    let counted = count(instance, items.into_iter().chain(popular), job.horizon);
    let frontier = subsets.frontier();
    let bound_at = |budget: u64| {
        let within = frontier.partition_point(|&(cost, _)| cost <= budget);
        let (_, weight) = frontier[within - 1];
        weight
    };
    // Popularity may cover what is required in a dearer way, which can have more area than any cheapest one.
    let popular_area = area_under(job.popular().curve(), job.horizon);
    Sequenced::Found {
        steps: in_terms_of_the_input(instance, &counted, bound_at),
        slack: popular_area.saturating_sub(counted.area),
    }
}

/// The cheapest cover of the required hyperedges comes first.
fn sequence_with_required(
    instance: &RuledInstance,
    job: &CurveJob,
    watch: Watch,
    meter: &mut Meter,
) -> Result<Sequenced, Error> {
    let mut portion = meter.portion(0.3);
    let goal = Goal::MinUnion { target: 0 };
    let task = RuledTask {
        coverage: &instance.coverage,
        goal,
        best: instance.allowed_items(&instance.take(&instance.ranking(None), goal)),
        guess: &[],
    };
    let controls = Controls::new(job.settings);
    let required = engine::solve_under_rules(task, &instance.marks, &controls, &mut portion);
    meter.absorb(&portion);
    let Some(first) = required.best.filter(|first| first.cost <= job.horizon) else {
        meter.inherit_stop(&portion);
        let may_fit = required.bound.is_some_and(|least| least <= job.horizon);
        return Ok(if may_fit {
            Sequenced::Unknown
        } else {
            Sequenced::Impossible
        });
    };

    // The chains and the bound know nothing of what is required or included.
    let conditions = Conditions {
        require: Vec::new(),
        include: Vec::new(),
        ..instance.conditions.clone()
    };
    let free = RuledInstance::new(instance.hypergraph, conditions)?;
    let mut selection = ItemSelection::of(&free.coverage, first.vertices);
    peel(&free, &mut selection, &[], meter);
    selection.trail.reverse();
    sequence_after(&free, &selection.trail, job, watch, meter)
}

/// The best sequence that begins with the `first` items.
fn sequence_after(
    instance: &RuledInstance,
    first: &[u32],
    job: &CurveJob,
    watch: Watch,
    meter: &mut Meter,
) -> Result<Sequenced, Error> {
    let CurveJob {
        horizon, settings, ..
    } = *job;
    let popular = instance.items_of(&job.popular().sequence);
    let count_with = |middle: &[u32]| {
        count(
            instance,
            first.iter().chain(middle).chain(&popular).copied(),
            horizon,
        )
    };
    let plain = plain_form::order(instance, first, job, watch, meter)?;
    if let Some(plain) = &plain
        && let Some(bounds) = &plain.bounds
    {
        let counted = count_with(&plain.items);
        return Ok(Sequenced::Found {
            steps: in_terms_of_the_input(instance, &counted, |cost| bounds.at(cost)),
            slack: slack(counted.area, bounds.area)?,
        });
    }

    let plain_items = plain.map(|plain| plain.items);
    let mut best = best_start(instance, job, plain_items, count_with);

    let mut portion = meter.portion(0.5);
    let stops = survey(instance, job, &[], &|_, _| {}, &mut portion)?.stops;
    meter.absorb(&portion);
    let bound = bound_on_area(instance, &stops, horizon);
    let controls = Controls::new(settings);
    let mut pivot = stops.len();
    while !watch(best.area, bound)
        && pivot > 1
        && best.area < bound
        && !meter.spend(instance.coverage.size())
    {
        let chained = count_with(&chain(
            instance,
            &stops[pivot - 1],
            horizon,
            &controls,
            meter,
        ));
        if chained.area > best.area {
            best = chained;
        }
        pivot /= 2;
    }
    Ok(Sequenced::Found {
        steps: in_terms_of_the_input(instance, &best, |cost| bound_at(&stops, cost)),
        slack: slack(best.area, bound)?,
    })
}

/// The sequence of most area among popularity, the plain form's order, the other baselines and the caller's start.
/// Of equals, the last is kept.
fn best_start(
    instance: &RuledInstance,
    job: &CurveJob,
    plain_items: Option<Vec<u32>>,
    count_with: impl Fn(&[u32]) -> Counted,
) -> Counted {
    let mut best = count_with(&[]);
    let others = job.baselines[1..].iter().map(|baseline| &baseline.sequence);
    let given = others
        .chain([&job.settings.start])
        .map(|vertices| instance.items_of(vertices));
    for start in plain_items.into_iter().chain(given) {
        if !start.is_empty() {
            let counted = count_with(&start);
            if counted.area >= best.area {
                best = counted;
            }
        }
    }
    best
}

fn bound_at(stops: &[Stop], cost: u64) -> u64 {
    let place = stops.partition_point(|stop| stop.budget < cost);
    stops[place.min(stops.len() - 1)].bound.unwrap_or(0)
}

fn bound_on_area(instance: &RuledInstance, stops: &[Stop], horizon: u64) -> u128 {
    let (step, _) = instance.coverage.divisors();
    let rises = stops
        .windows(2)
        .map(|pair| (pair[0].budget + step, bound_at(stops, pair[1].budget)));
    area_under([(0, bound_at(stops, 0))].into_iter().chain(rises), horizon)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::metered::assert_stops_soon;

    #[test]
    fn the_order_answers_to_the_meter_under_each_rule() {
        assert_stops_soon(|instance, settings, meter| {
            let job = CurveJob::new(instance, None, settings);
            sequence_after(instance, &[], &job, &|_, _| false, meter).unwrap();
        });
    }
}
