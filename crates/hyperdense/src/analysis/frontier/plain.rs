//! The frontier of a plain hypergraph, from a [`Survey`] of its kernel.

use super::{CurveJob, Traced, TracedPoint};
use crate::analysis::kernel::Kernel;
use crate::analysis::survey::{Pick, Survey};
use crate::run::{Controls, Meter};
use crate::solve::{Instance, PlainInstance};

/// `tell` hears of the weight and the bound at the budget where they are furthest apart.
pub(super) fn trace(
    instance: &PlainInstance,
    job: &CurveJob,
    tell: &dyn Fn(u64, u64),
    meter: &mut Meter,
) -> Traced {
    let settings = job.settings;
    let room = job.horizon - instance.required_cost;
    let kernel = Kernel::new(&instance.hypergraph.incidence, &instance.marks, room, meter);
    let mut survey = Survey::new(
        &kernel,
        &kernel.projected(&job.popular().sequence),
        &Controls::new(settings),
        meter,
    );
    for baseline in &job.baselines[1..] {
        survey.offer_prefixes(&kernel.projected(&baseline.sequence));
    }
    let watch = |weight, bound| {
        tell(weight, bound);
        false
    };
    let controls = Controls {
        watch: &watch,
        ..Controls::new(settings)
    };
    let start = kernel.reduction.project(&settings.start).vertices;
    survey.refine(&start, settings.gap, &controls, meter);

    let budgets = budgets(instance, job, &survey, meter.parameters().few_budgets);
    let (_, gap) = survey.known.widest_gap();
    Traced {
        points: points(instance, &kernel, &survey, &budgets),
        is_proved: gap == 0.0,
        is_close: gap <= settings.gap,
    }
}

/// The amounts to spend beside the required vertices: every possible one if there are few, and otherwise those at which
/// the weight rises.
fn budgets(instance: &PlainInstance, job: &CurveJob, survey: &Survey, few: u64) -> Vec<u64> {
    let room = job.horizon - instance.required_cost;
    let vertices = &job.popular().sequence;
    let costs = vertices.iter().map(|&vertex| instance.cost(vertex));
    let step = costs.fold(0, num_integer::gcd).max(1);
    if room / step <= few.max(vertices.len() as u64) {
        return (0..=room / step).map(|steps| steps * step).collect();
    }
    let mut budgets: Vec<u64> = survey
        .known
        .curve
        .picks
        .iter()
        .map(|pick| pick.cost)
        .collect();
    budgets.push(room);
    budgets.dedup();
    budgets
}

/// The point for each of the amounts, in the terms of the input.
fn points(
    instance: &PlainInstance,
    kernel: &Kernel,
    survey: &Survey,
    budgets: &[u64],
) -> Vec<TracedPoint> {
    let settled = &kernel.reduction.settled;
    let expanded = |classes: Vec<u32>| {
        let mut vertices = kernel.expanded(classes);
        vertices.sort_unstable();
        vertices
    };
    let mut chosen = vec![false; kernel.graph().vertex_count()];
    let mut before = &Pick::default();
    let mut points = Vec::new();
    for &budget in budgets {
        let pick = survey.known.curve.best(budget);
        let flips = before.difference(pick, &survey.base_order.sequence);
        before = pick;
        for &vertex in &flips {
            chosen[vertex as usize] ^= true;
        }
        let (added, removed) = flips
            .into_iter()
            .partition(|&vertex| chosen[vertex as usize]);
        points.push(TracedPoint {
            budget: instance.required_cost + budget,
            cost: instance.required_cost + pick.cost,
            weight: settled.weight + pick.weight,
            bound: settled.weight + survey.known.upper_bounds.at(budget.min(kernel.horizon)),
            added: expanded(added),
            removed: expanded(removed),
        });
    }
    points[0].added = settled
        .vertices
        .iter()
        .copied()
        .filter(|&vertex| !instance.owned[vertex as usize])
        .collect();
    points
}
