//! The best weight for every budget.

use std::time::Instant;

use super::kernel::Kernel;
use super::popular::Popular;
use super::survey::{Pick, Survey};
use crate::engine::Controls;
use crate::instance::Instance;
use crate::meter::Meter;
use crate::{Decimal, Error, Frontier, Hypergraph, Point, Settings, Status, StopReason};

pub(crate) fn frontier(
    instance: &Instance,
    max_k: Option<Decimal>,
    settings: &Settings,
) -> Result<Frontier, Error> {
    let started = Instant::now();
    let (hypergraph, graph) = (instance.hypergraph, &instance.hypergraph.incidence);
    let popular = Popular::new(instance, None);
    let Some(room) = popular
        .horizon(hypergraph, max_k)
        .checked_sub(instance.required_cost)
    else {
        let (status, stop_reason) = (Status::Infeasible, StopReason::Proved);
        return Ok(Frontier {
            status,
            points: Vec::new(),
            stop_reason,
            elapsed: started.elapsed(),
        });
    };

    let mut meter = Meter::new(settings, started).reserving(started.elapsed());
    let kernel = Kernel::new(graph, &instance.marks, room, &mut meter);
    let mut survey = Survey::new(
        &kernel,
        &kernel.projected(&popular.sequence),
        settings.seed,
        &mut meter,
    );
    let watch = |weight, bound| {
        settings.tell(
            hypergraph.as_weight(weight),
            hypergraph.as_weight(bound),
            started,
        );
        false
    };
    let start = kernel.reduction.project(&settings.start).vertices;
    survey.refine(
        &start,
        settings.gap,
        &Controls {
            watch: &watch,
            ..Controls::new(settings)
        },
        &mut meter,
    );

    let points = points(
        hypergraph, instance, &kernel, &survey, &popular, room, &meter,
    );
    let (_, gap) = survey.known.widest_gap();
    let (status, stop_reason) = meter.verdict(gap == 0.0, gap <= settings.gap);
    Ok(Frontier {
        status,
        points,
        stop_reason,
        elapsed: started.elapsed(),
    })
}

/// The points for spending up to `room` beside the required vertices, in the terms of the input.
fn points(
    hypergraph: &Hypergraph,
    instance: &Instance,
    kernel: &Kernel,
    survey: &Survey,
    popular: &Popular,
    room: u64,
    meter: &Meter,
) -> Vec<Point> {
    let (curve, settled) = (&survey.known.curve, &kernel.reduction.settled);
    let step = popular
        .sequence
        .iter()
        .fold(0, |step, &vertex| {
            num_integer::gcd(step, instance.cost(vertex))
        })
        .max(1);
    let mut budgets: Vec<u64> = if room / step
        <= meter
            .parameters()
            .few_budgets
            .max(popular.sequence.len() as u64)
    {
        (0..=room / step).map(|steps| steps * step).collect()
    } else {
        curve
            .picks
            .iter()
            .map(|pick| pick.cost)
            .chain([room])
            .collect()
    };
    budgets.dedup();

    let mut chosen = vec![false; kernel.graph().vertex_count()];
    let mut before = &Pick::default();
    let point = |budget| {
        let pick = curve.best(budget);
        let flips =
            std::mem::replace(&mut before, pick).difference(pick, &survey.backbone.sequence);
        flips
            .iter()
            .for_each(|&vertex| chosen[vertex as usize] ^= true);
        let [added, removed] = [true, false].map(|is_chosen| {
            let mut vertices = kernel.expanded(
                flips
                    .iter()
                    .copied()
                    .filter(|&vertex| chosen[vertex as usize] == is_chosen),
            );
            vertices.sort_unstable();
            vertices
        });
        let k = instance.required_cost + budget;
        Point {
            k: hypergraph.as_cost(k),
            cost: hypergraph.as_cost(instance.required_cost + pick.cost),
            weight: hypergraph.as_weight(settled.weight + pick.weight),
            bound: hypergraph
                .as_weight(settled.weight + survey.known.ceiling.at(budget.min(kernel.horizon))),
            baseline: hypergraph.as_weight(popular.weight_at(k)),
            added,
            removed,
        }
    };
    let mut points: Vec<Point> = budgets.into_iter().map(point).collect();
    points[0].added = settled
        .vertices
        .iter()
        .copied()
        .filter(|&vertex| !instance.owned[vertex as usize])
        .collect();
    points
}
