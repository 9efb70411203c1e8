//! The order under rules.
//!
//! A *chain* starts from the best answer at one budget, and solves for smaller answers within it and larger ones around
//! it. Peeling orders what lies between two of them. The frontier gives the bound.

use std::collections::VecDeque;

use super::{Sequenced, SequencedStep, Watch, area_under, slack};
use crate::analysis::curve_job::CurveJob;
use crate::analysis::frontier::ruled::{SEARCH_SHARE, Stop, survey};
use crate::engine;
use crate::error::Error;
use crate::presolve::Mark;
use crate::rules::Selection;
use crate::run::{Controls, Goal, Meter};
use crate::solve::{Instance, RuledInstance};
use crate::terms::Conditions;

/// A sequence of items that keeps the rules.
struct Counted {
    steps: Vec<ItemStep>,
    area: u128,
}

struct ItemStep {
    item: u32,
    /// The cost and the weight after this step.
    cost: u64,
    weight: u64,
    /// The hyperedges of the coverage that it completes.
    completes: Vec<u32>,
}

pub(super) fn sequence(
    instance: &RuledInstance,
    job: &CurveJob,
    watch: Watch,
    meter: &mut Meter,
) -> Result<Sequenced, Error> {
    let mut search_meter = meter.portion(SEARCH_SHARE);
    let controls = Controls::new(job.settings);

    // The cheapest cover of the required hyperedges comes first.
    let mut portion = search_meter.portion(0.3);
    let goal = Goal::MinUnion { target: 0 };
    let start = instance.allowed_items(&instance.take(&instance.ranking(None), goal));
    let required = engine::solve_under_rules(
        &instance.coverage,
        &instance.marks,
        goal,
        start,
        &[],
        &controls,
        &mut portion,
    );
    search_meter.absorb(&portion);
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
    let sequenced = sequence_after(&free, &first.vertices, job, watch, &mut search_meter);
    meter.inherit_stop(&search_meter);
    sequenced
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
    let mut portion = meter.portion(0.5);
    let stops = survey(
        instance,
        &CurveJob::up_to(instance, horizon, settings),
        &[],
        &|_, _| {},
        &mut portion,
    );
    meter.absorb(&portion);
    let bound_at = |cost: u64| {
        let place = stops
            .partition_point(|stop| stop.budget < cost)
            .min(stops.len() - 1);
        stops[place].bound.unwrap_or(0)
    };
    let step = instance.coverage.divisors().0;
    let rises = stops
        .windows(2)
        .map(|pair| (pair[0].budget + step, bound_at(pair[1].budget)));
    let bound = area_under([(0, bound_at(0))].into_iter().chain(rises), horizon);

    let first = peeled(instance, first, &[]);
    let popular = instance.items_of(&job.popular().sequence);
    let count_with = |middle: &[u32]| {
        count(
            instance,
            first.iter().chain(middle).chain(&popular).copied(),
            horizon,
        )
    };
    let mut best = count_with(&[]);
    let others = job.baselines[1..].iter().map(|baseline| &baseline.sequence);
    for start in others.chain([&settings.start]) {
        let given = count_with(&instance.items_of(start));
        if given.area >= best.area {
            best = given;
        }
    }
    let controls = Controls::new(settings);
    let mut pivot = stops.len();
    while !watch(best.area, bound) && pivot > 1 && best.area < bound && !meter.stopped() {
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
        steps: in_terms_of_the_input(instance, &best.steps, bound_at),
        slack: slack(best.area, bound)?,
    })
}

fn in_terms_of_the_input(
    instance: &RuledInstance,
    steps: &[ItemStep],
    bound_at: impl Fn(u64) -> u64,
) -> Vec<SequencedStep> {
    let mut completed_at = vec![None; instance.coverage.weights.len()];
    let mut sequenced = Vec::new();
    let mut weight = instance.count(&[]).answer.weight;
    for step in steps {
        // Each copy is a step, and only the last of an item completes anything.
        let vertex = instance.items().vertex(step.item);
        for later_copies in (0..instance.items().size(step.item)).rev() {
            let cost = step.cost - u64::from(later_copies) * instance.cost(vertex);
            if later_copies == 0 {
                weight = step.weight;
            }
            sequenced.push(SequencedStep {
                vertex,
                cost,
                weight,
                bound: bound_at(cost),
                completes: Vec::new(),
            });
        }
        for &edge in &step.completes {
            completed_at[edge as usize] = Some(sequenced.len() - 1);
        }
    }
    for (edge, &number) in (0..).zip(&instance.unfolded.edge_numbers) {
        if let Some(place) = completed_at[number as usize] {
            sequenced[place].completes.push(edge);
        }
    }
    sequenced
}

/// Takes each item of a sequence, after its prerequisites, if they all fit.
fn count(instance: &RuledInstance, sequence: impl Iterator<Item = u32>, horizon: u64) -> Counted {
    let coverage = &instance.coverage;
    let budgets = coverage.budgets_within(horizon);
    let mut selection = instance.selection(&[]);
    let initial_weight = selection.weight;
    let mut is_done: Vec<bool> = selection.short.iter().map(|&short| short <= 0).collect();
    let mut steps = Vec::new();
    for item in sequence.filter(|&item| instance.marks[item as usize] == Mark::Open) {
        selection.trail.clear();
        if !selection.try_add(item, &budgets) {
            continue;
        }
        let mut added = selection.trail.clone();
        selection.undo(0);
        let rank = |item: &u32| coverage.ranks[*item as usize];
        added.sort_by_key(rank);
        for cycle in added.chunk_by(|left, right| rank(left) == rank(right)) {
            take_cycle(&mut selection, cycle, &mut is_done, &mut steps);
        }
    }
    let curve = steps.iter().map(|step| (step.cost, step.weight));
    let area = area_under([(0, initial_weight)].into_iter().chain(curve), horizon);
    Counted { steps, area }
}

/// Takes one item, or several that are prerequisites of each other. Those are of no use until the last is taken.
fn take_cycle(
    selection: &mut Selection,
    cycle: &[u32],
    is_done: &mut [bool],
    steps: &mut Vec<ItemStep>,
) {
    let coverage = selection.coverage;
    let weight = selection.weight;
    for &item in cycle {
        selection.flip(item);
        steps.push(ItemStep {
            item,
            cost: selection.cost(),
            weight,
            completes: Vec::new(),
        });
    }
    let Some(last) = steps.last_mut() else { return };
    last.weight = selection.weight;
    for &need in cycle.iter().flat_map(|&item| coverage.needs_of.row(item)) {
        for &edge in coverage.edges_of.row(need) {
            if selection.short[edge as usize] <= 0 && !is_done[edge as usize] {
                is_done[edge as usize] = true;
                last.completes.push(edge);
            }
        }
    }
}

/// A sequence through the answer of one stop, and through nested answers below and above it.
fn chain(
    instance: &RuledInstance,
    pivot: &Stop,
    horizon: u64,
    controls: &Controls,
    meter: &mut Meter,
) -> Vec<u32> {
    let coverage = &instance.coverage;
    let step = coverage.divisors().0;
    let effort = meter
        .parameters()
        .rules_stop_effort
        .saturating_mul(coverage.size() as u64);
    let mut solve = |marks: &[Mark], budget: u64, start: Selection| {
        let mut allowance = meter.clone().capped(effort);
        let goal = Goal::Densest { budget };
        let outcome = engine::solve_under_rules(
            coverage,
            marks,
            goal,
            Some(start.answer()),
            &[],
            controls,
            &mut allowance,
        );
        meter.absorb(&allowance);
        Some(outcome.best?.vertices).filter(|_| !meter.stopped())
    };
    let pivot_answer = pivot.best.as_deref().cloned().unwrap_or_default();
    let mut sets = VecDeque::from([pivot_answer.vertices]);

    let mut budget = pivot.budget;
    while budget < horizon {
        budget = (budget + step.max(budget / 3).max(horizon >> 10)).min(horizon);
        let inner = &sets[sets.len() - 1];
        let marks = marks_around(instance, inner, Mark::Taken, Mark::Open);
        let Some(outer) = solve(
            &marks,
            budget,
            Selection::of(coverage, inner.iter().copied()),
        ) else {
            break;
        };
        sets.push_back(outer);
    }

    budget = pivot.budget;
    while budget > step.max(horizon >> 10) {
        budget -= step.max(budget / 4);
        let marks = marks_around(instance, &sets[0], Mark::Open, Mark::Dropped);
        let Some(inner) = solve(&marks, budget, instance.selection(&[])) else {
            break;
        };
        sets.push_front(inner);
    }
    sets.push_front(Vec::new());
    sets.make_contiguous()
        .windows(2)
        .flat_map(|pair| peeled(instance, &pair[1], &pair[0]))
        .collect()
}

/// The instance's marks, with each open item marked by whether it lies inside a set.
fn marks_around(instance: &RuledInstance, set: &[u32], inside: Mark, outside: Mark) -> Vec<Mark> {
    let mut marks = instance.marks.clone();
    for (mark, is_inside) in marks.iter_mut().zip(instance.mark(set)) {
        if *mark == Mark::Open {
            *mark = if is_inside { inside } else { outside };
        }
    }
    marks
}

/// The items of `outer` that are not in `inner`, in the reverse of the order in which they are least missed.
fn peeled(instance: &RuledInstance, outer: &[u32], inner: &[u32]) -> Vec<u32> {
    let mut selection = Selection::of(&instance.coverage, outer.iter().copied());
    let is_inner = instance.mark(inner);
    let mut left = outer.to_vec();
    left.retain(|&item| !is_inner[item as usize] && !instance.is_owned(item));
    while !left.is_empty() {
        let rate =
            |item: u32| (selection.stake(item) as f64 + 0.5) / instance.coverage.cost(item) as f64;
        left.sort_by_cached_key(|&item| (!selection.flips_alone(item), rate(item).to_bits()));
        // Many at once keep a long sequence from taking quadratic time.
        for &item in &left[..left.len().div_ceil(64)] {
            selection.set(item, false);
        }
        left.retain(|&item| selection.has(item));
    }
    selection.trail.into_iter().rev().collect()
}
