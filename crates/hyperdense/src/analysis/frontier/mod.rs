//! The best weight for every budget.
//!
//! Each kind of input has a search of its own. This module checks the request, and makes the result of what they find.

mod intervals;
mod limited;
mod plain;
mod points;
pub(super) mod ruled;

use std::time::Instant;

pub use points::{Frontier, Point};

use super::curve_job::CurveJob;
use crate::error::Error;
use crate::model::{Decimal, Hypergraph};
use crate::run::{Goal, Meter};
use crate::solve::{self, AnyInstance};
use crate::terms::{Settings, Status, StopReason};

/// What a search has found, in whole numbers.
struct Traced {
    /// By rising budget. There are none if no answer is known.
    points: Vec<TracedPoint>,
    /// Whether nothing better exists. Without points, that means that no answer does.
    is_proved: bool,
    /// Whether every budget is within the gap of the settings.
    is_close: bool,
}

/// A [`Point`] in whole numbers.
pub(super) struct TracedPoint {
    budget: u64,
    cost: u64,
    weight: u64,
    bound: u64,
    added: Vec<u32>,
    removed: Vec<u32>,
}

impl TracedPoint {
    /// The point in the decimals of the input, with the baseline at its budget.
    fn into_point(self, units: &Hypergraph, job: &CurveJob) -> Point {
        Point {
            k: units.as_cost(self.budget),
            cost: units.as_cost(self.cost),
            weight: units.as_weight(self.weight),
            bound: units.as_weight(self.bound),
            baseline: units.as_weight(job.popular().within(self.budget).weight),
            added: self.added,
            removed: self.removed,
        }
    }
}

pub(crate) fn frontier(
    instance: &AnyInstance,
    max_k: Option<Decimal>,
    settings: &Settings,
) -> Result<Frontier, Error> {
    let started = Instant::now();
    let units = instance.units();
    let job = CurveJob::new(&**instance, max_k, settings);
    // The recount takes about as long as the baseline did. It has to fit in the time limit too, as the points do.
    let mut meter =
        Meter::new(settings, started).reserving(started.elapsed() + job.time_for_points());
    let tell =
        |weight, bound| settings.tell(units.as_weight(weight), units.as_weight(bound), started);

    let traced = match instance {
        _ if job.horizon < instance.required_cost() => Traced {
            points: Vec::new(),
            is_proved: true,
            is_close: false,
        },
        AnyInstance::Plain(instance) if instance.limits.is_some() => {
            limited::trace(instance, &job, &tell, &mut meter)?
        }
        AnyInstance::Plain(instance) => plain::trace(instance, &job, &tell, &mut meter),
        AnyInstance::Ruled(instance) => ruled::trace(instance, &job, &[], &tell, &mut meter)?,
        AnyInstance::Intervals(instance) => intervals::trace(instance, &job, &mut meter),
    };

    let (status, stop_reason) = if !traced.points.is_empty() {
        meter.verdict(traced.is_proved, traced.is_close)
    } else if traced.is_proved {
        (Status::Infeasible, StopReason::Proved)
    } else {
        (Status::Unknown, meter.stop_reason_so_far())
    };
    let mut conflict = Vec::new();
    if status == Status::Infeasible {
        conflict = solve::conflict(
            &**instance,
            Goal::Densest {
                budget: job.horizon,
            },
            &instance.ranking(None),
            &mut meter,
        );
    }
    let point = |traced: TracedPoint| traced.into_point(units, &job);
    Ok(Frontier {
        status,
        points: traced.points.into_iter().map(point).collect(),
        conflict,
        stop_reason,
        elapsed: started.elapsed(),
    })
}
