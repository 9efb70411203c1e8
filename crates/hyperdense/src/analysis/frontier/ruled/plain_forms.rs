//! What the frontiers of plain hypergraphs say of the frontier under rules.

use super::stops::{Stop, offer};
use super::survey::Surveyed;
use super::trail::Trail;
use crate::analysis::curve_job::{CurveJob, portion_for_form, portion_without_limits};
use crate::analysis::frontier::{TracedPoint, plain};
use crate::analysis::plain_job::on_plain_form;
use crate::error::Error;
use crate::rules::{Fit, PlainForm, RuledKernel};
use crate::run::Meter;
use crate::solve::RuledInstance;

/// Traces the plain forms of the kernel. If one is exact, its frontier is returned. The others improve the `stops`.
pub(super) fn trace(
    instance: &RuledInstance,
    job: &CurveJob,
    stops: &mut [Stop],
    tell: &dyn Fn(u64, u64),
    meter: &mut Meter,
) -> Result<Option<Surveyed>, Error> {
    let coverage = &instance.coverage;
    if meter.spend(1) {
        return Ok(None);
    }
    let Ok(kernel) = RuledKernel::presolved(coverage, &instance.marks, job.horizon, false, meter)
    else {
        return Ok(None);
    };
    let settled = &kernel.part.settled;
    for PlainForm { graph, fit } in PlainForm::all(&kernel.part.coverage, meter) {
        let is_exact = fit == Fit::Exact && !coverage.limits.has_limits();
        let tell = |weight, bound| {
            if is_exact {
                tell(settled.weight + weight, settled.weight + bound);
            }
        };
        let mut portion = match fit {
            _ if is_exact => meter.clone(),
            Fit::Exact => portion_without_limits(instance, meter),
            Fit::Restriction | Fit::Relaxation => portion_for_form(instance, meter),
        };
        let mut traced = on_plain_form(instance, job, &kernel, graph, |plain, job| {
            plain::trace(plain, job, &tell, &mut portion)
        })?;
        meter.absorb(&portion);
        for point in &mut traced.points {
            point.budget += settled.cost;
            point.weight += settled.weight;
            point.bound += settled.weight;
        }

        let first = settled.vertices.iter().copied();
        let trail = along(Trail::new(coverage, first), &traced.points, |item| {
            kernel.part.items[item as usize]
        });
        if is_exact {
            return Ok(Some(Surveyed {
                stops: exact_stops(&traced.points, trail, stops),
                is_proved: traced.is_proved,
                is_close: traced.is_close,
            }));
        }
        offer(stops, trail.counted(meter));
        if fit != Fit::Restriction {
            tighten(stops, &traced.points);
        }
    }
    Ok(None)
}

/// Takes in the bounds of a plain hypergraph's frontier without its limits, and those of its answers that keep them.
pub(super) fn take_in_unlimited(
    instance: &RuledInstance,
    points: &[TracedPoint],
    stops: &mut [Stop],
) {
    let owned = Trail::new(&instance.coverage, instance.owned_items());
    let trail = along(owned, points, |vertex| instance.items().of(vertex).start);
    offer(stops, trail.counted(&mut Meter::unlimited()));
    tighten(stops, points);
}

/// Follows the changes of some points, and ends an answer at each.
fn along<'a>(mut trail: Trail<'a>, points: &[TracedPoint], item: impl Fn(u32) -> u32) -> Trail<'a> {
    for point in points {
        for &vertex in &point.removed {
            trail.set(item(vertex), false);
        }
        for &vertex in &point.added {
            trail.set(item(vertex), true);
        }
        trail.end_here();
    }
    trail
}

fn tighten(stops: &mut [Stop], points: &[TracedPoint]) {
    for stop in stops {
        if let Some(above) = points.get(points.partition_point(|point| point.budget < stop.budget))
        {
            stop.bound = stop.bound.min(Some(above.bound));
        }
    }
}

/// A stop for each point. Those of the `even` stops follow whose budgets are too large to be of any more use.
fn exact_stops(points: &[TracedPoint], trail: Trail, even: &[Stop]) -> Vec<Stop> {
    let mut stops = Vec::new();
    let picks = trail.with_weights(points.iter().map(|point| point.weight));
    for (point, pick) in points.iter().zip(picks) {
        stops.push(Stop {
            budget: point.budget,
            best: Some(pick),
            bound: Some(point.bound),
        });
    }
    if let Some(last) = stops.last().cloned() {
        let later = even.iter().filter(|stop| stop.budget > last.budget);
        stops.extend(later.map(|stop| Stop {
            budget: stop.budget,
            ..last.clone()
        }));
    }
    stops
}
