//! The frontier of a plain hypergraph under limits.
//!
//! The frontier without them comes first. It stands if it keeps them at every budget. Otherwise its bounds hold, and the
//! search under rules goes on from those of its answers that do keep them.

use super::{CurveJob, Traced, TracedPoint, plain, ruled};
use crate::analysis::curve_job::portion_without_limits;
use crate::error::Error;
use crate::model::LimitRows;
use crate::run::Meter;
use crate::solve::{PlainInstance, RuledInstance};

pub(super) fn trace(
    instance: &PlainInstance,
    job: &CurveJob,
    tell: &dyn Fn(u64, u64),
    meter: &mut Meter,
) -> Result<Traced, Error> {
    let mut unlimited = instance.clone();
    let limits = unlimited.limits.take().unwrap_or_default();
    let unlimited_job = job.without_limits(&unlimited);

    let mut portion = portion_without_limits(instance, meter);
    let mut traced = plain::trace(&unlimited, &unlimited_job, &|_, _| {}, &mut portion);
    meter.absorb(&portion);
    if all_keep(&limits, &traced.points) {
        if !(traced.is_proved || traced.is_close) {
            let longer = plain::trace(&unlimited, &unlimited_job, tell, meter);
            if all_keep(&limits, &longer.points) || !meter.stopped() {
                traced = longer;
            }
        }
        if all_keep(&limits, &traced.points) {
            return Ok(traced);
        }
    }
    let unfolded = RuledInstance::new(instance.hypergraph, instance.conditions.clone())?;
    ruled::trace(&unfolded, job, &traced.points, tell, meter)
}

fn all_keep(limits: &LimitRows, points: &[TracedPoint]) -> bool {
    let mut rooms = limits.rooms([]);
    for point in points {
        for &vertex in &point.removed {
            limits.refund(vertex, &mut rooms);
        }
        for &vertex in &point.added {
            limits.spend(vertex, &mut rooms);
        }
        if rooms.iter().any(|&room| room < 0) {
            return false;
        }
    }
    true
}
