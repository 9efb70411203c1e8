//! The order of a plain hypergraph under maxima. The order without them comes first, and stands if it keeps them.

use super::{Sequenced, Watch, plain, ruled};
use crate::analysis::curve_job::{CurveJob, portion_without_limits};
use crate::error::Error;
use crate::run::Meter;
use crate::solve::{PlainInstance, RuledInstance};

/// `unfolded` is the same instance, as the search under rules takes it.
pub(super) fn sequence(
    instance: &PlainInstance,
    unfolded: &RuledInstance,
    job: &CurveJob,
    watch: Watch,
    meter: &mut Meter,
) -> Result<Sequenced, Error> {
    let mut unlimited = instance.clone();
    let limits = unlimited.limits.take().unwrap_or_default();
    let unlimited_job = job.without_limits(&unlimited);
    // Sums only rise, so the last step decides.
    let keeps_limits = |sequenced: &Sequenced| match sequenced {
        Sequenced::Found { steps, .. } => limits
            .rooms(steps.iter().map(|step| step.vertex))
            .iter()
            .all(|&room| room >= 0),
        Sequenced::Impossible | Sequenced::Unknown => false,
    };

    let mut portion = portion_without_limits(instance, meter);
    let first = plain::sequence(&unlimited, &unlimited_job, &|_, _| false, &mut portion)?;
    meter.absorb(&portion);
    if !keeps_limits(&first) {
        return ruled::sequence(unfolded, job, watch, meter);
    }
    if matches!(first, Sequenced::Found { slack: 0, .. }) {
        return Ok(first);
    }
    let longer = plain::sequence(&unlimited, &unlimited_job, watch, meter)?;
    if keeps_limits(&longer) {
        Ok(longer)
    } else if meter.stopped() {
        Ok(first)
    } else {
        ruled::sequence(unfolded, job, watch, meter)
    }
}
