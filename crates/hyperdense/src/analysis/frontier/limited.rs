//! The frontier of a plain hypergraph under limits.
//!
//! The frontier without them comes first. It stands if it keeps them at every budget. Otherwise its bounds hold, and the
//! search under rules goes on from those of its answers that do keep them.

use super::{CurveJob, Traced, TracedPoint, plain, ruled};
use crate::error::Error;
use crate::model::LimitRows;
use crate::run::Meter;
use crate::solve::{Instance, PlainInstance, RuledInstance};

/// The share of the time and the work that the frontier without limits gets before it is looked at.
const FIRST_SHARE: f64 = 0.15;

pub(super) fn trace(
    instance: &PlainInstance,
    job: &CurveJob,
    tell: &dyn Fn(u64, u64),
    meter: &mut Meter,
) -> Result<Traced, Error> {
    let mut unlimited = instance.clone();
    let limits = unlimited.limits.take().unwrap_or_default();
    let unlimited_job = without_limits(&unlimited, job);

    let mut portion = meter.portion(FIRST_SHARE);
    // With no limit on time or work, that share would never end.
    portion.cap(
        meter.parameters().unlimited_work
            + meter.parameters().rules_stop_effort * instance.size().incidences as u64,
    );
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
    Ok(ruled::trace(&unfolded, job, &traced.points, tell, meter))
}

/// The same job for the instance without limits, which must not fall behind the baselines under them either.
fn without_limits<'a>(unlimited: &PlainInstance, job: &CurveJob<'a>) -> CurveJob<'a> {
    let mut own = CurveJob::up_to(unlimited, job.horizon, job.settings);
    for baseline in &job.baselines {
        own.add_sequence(unlimited, &baseline.sequence);
    }
    own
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
