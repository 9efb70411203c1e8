//! The frontier of intervals, from their exact programme.

use super::{CurveJob, Traced, TracedPoint};
use crate::interval::{self, Tradeoff, Tradeoffs};
use crate::run::Meter;
use crate::solve::IntervalInstance;

/// There is a point wherever the weight rises, and one at the horizon.
pub(super) fn trace(instance: &IntervalInstance, job: &CurveJob, meter: &mut Meter) -> Traced {
    let Tradeoffs {
        points,
        exact,
        bound,
    } = interval::frontier(&instance.part, job.horizon, meter);
    let point = |tradeoff: Tradeoff| TracedPoint {
        budget: tradeoff.cost,
        cost: tradeoff.cost,
        weight: tradeoff.weight,
        bound: tradeoff.bound,
        added: instance.listed(tradeoff.added),
        removed: tradeoff.removed,
    };
    let mut points: Vec<TracedPoint> = points.into_iter().map(point).collect();
    if let Some(&TracedPoint { cost, weight, .. }) = points.last()
        && cost < job.horizon
    {
        points.push(TracedPoint {
            budget: job.horizon,
            cost,
            weight,
            bound,
            added: Vec::new(),
            removed: Vec::new(),
        });
    }
    Traced {
        points,
        is_proved: exact,
        is_close: false,
    }
}
