//! The frontier under rules or limits.

mod plain_forms;
mod points;
mod stops;
mod survey;
mod trail;

pub(in crate::analysis) use stops::Stop;
pub(in crate::analysis) use survey::survey;

use super::{CurveJob, Traced, TracedPoint};
use crate::error::Error;
use crate::run::Meter;
use crate::solve::RuledInstance;

/// The search's share of the limits. The rest is for making and recounting the result, which is slow under rules.
pub(in crate::analysis) const SEARCH_SHARE: f64 = 0.95;

/// `unlimited` is the frontier without the limits, if that is known. `tell` hears of the weight and the bound at the budget
/// where they are furthest apart.
pub(super) fn trace(
    instance: &RuledInstance,
    job: &CurveJob,
    unlimited: &[TracedPoint],
    tell: &dyn Fn(u64, u64),
    meter: &mut Meter,
) -> Result<Traced, Error> {
    let mut portion = meter.portion(SEARCH_SHARE);
    let surveyed = survey(instance, job, unlimited, tell, &mut portion)?;
    meter.inherit_stop(&portion);

    let points = points::points(
        instance,
        &surveyed.stops,
        meter.parameters().most_ruled_changes,
    );
    let is_whole = points.len()
        == surveyed
            .stops
            .iter()
            .filter(|stop| stop.best.is_some())
            .count();
    Ok(Traced {
        points,
        is_proved: is_whole && surveyed.is_proved,
        is_close: is_whole && surveyed.is_close,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::metered::assert_stops_soon;

    #[test]
    fn the_frontier_answers_to_the_meter_under_each_rule() {
        assert_stops_soon(|instance, settings, meter| {
            survey(
                instance,
                &CurveJob::new(instance, None, settings),
                &[],
                &|_, _| {},
                meter,
            )
            .unwrap();
        });
    }
}
