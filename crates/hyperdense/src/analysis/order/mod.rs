//! One sequence that is good at every step.
//!
//! Plain and ruled inputs each have a search of their own. This module checks the request, and makes the result of
//! what they find.

mod area;
mod bound;
mod exact;
mod given;
mod improve;
mod limited;
mod part;
mod plain;
mod ruled;
mod search;
mod steps;
mod towards;

use std::time::Instant;

use area::area_under;
pub use steps::{Order, OrderStep};

use super::curve_job::CurveJob;
use crate::error::{Cause, Error, ensure};
use crate::model::{Decimal, Hypergraph, Limit};
use crate::run::Meter;
use crate::solve::{AnyInstance, Instance, Prefixes};
use crate::terms::{Settings, Status, StopReason};

/// Hears of the area and its bound as they improve, and says whether they are close enough.
type Watch<'a> = &'a dyn Fn(u128, u128) -> bool;

/// What a search has found, in whole numbers.
enum Sequenced {
    Found {
        steps: Vec<SequencedStep>,
        /// No order has more area than these steps, by more than this.
        slack: u128,
    },
    /// The required hyperedges cannot be covered within the horizon.
    Impossible,
    /// No way to cover them was found before the meter stopped.
    Unknown,
}

/// An [`OrderStep`] in whole numbers.
struct SequencedStep {
    vertex: u32,
    cost: u64,
    weight: u64,
    bound: u64,
    completes: Vec<u32>,
}

pub(crate) fn order(
    instance: &AnyInstance,
    max_k: Option<Decimal>,
    settings: &Settings,
) -> Result<Order, Error> {
    if instance.conditions().limits.iter().any(Limit::has_minimum) {
        return Err(
            Cause::not_with("order", "a minimum, which its first steps could not keep").into(),
        );
    }
    instance.as_ordered(
        settings,
        |plain, settings| {
            order_by(plain, max_k, settings, |job, watch, meter| {
                plain::sequence(plain, job, watch, meter)
            })
        },
        |ruled, settings| {
            order_by(ruled, max_k, settings, |job, watch, meter| match instance {
                AnyInstance::Plain(plain) => limited::sequence(plain, ruled, job, watch, meter),
                _ => ruled::sequence(ruled, job, watch, meter),
            })
        },
    )
}

/// A caller's own sequence as an order.
pub(crate) fn given_order(
    instance: &AnyInstance,
    sequence: &[u32],
    max_k: Option<Decimal>,
) -> Result<Order, Error> {
    let counted = |instance: &dyn Instance,
                   settings: &Settings,
                   steps: &dyn Fn(u64) -> Vec<SequencedStep>| {
        let mut order = order_by(instance, max_k, settings, |job, _, _| {
            Ok(Sequenced::Found {
                steps: steps(job.horizon),
                slack: 0,
            })
        })?;
        if order.status.has_answer() {
            let units = instance.units();
            let most =
                u128::from(units.incidence.total_weight()) * u128::from(instance.horizon(max_k));
            order.bound = Decimal::new(most, units.cost_places + units.weight_places);
            order.status = Status::Feasible;
            order.stop_reason = StopReason::Finished;
        }
        Ok(order)
    };
    instance.as_ordered(
        &Settings::default(),
        |plain, settings| {
            counted(plain, settings, &|horizon| {
                given::plain_steps(plain, sequence, horizon)
            })
        },
        |ruled, settings| {
            counted(ruled, settings, &|horizon| {
                given::ruled_steps(ruled, sequence, horizon)
            })
        },
    )
}

fn order_by(
    instance: &dyn Instance,
    max_k: Option<Decimal>,
    settings: &Settings,
    search: impl FnOnce(&CurveJob, Watch, &mut Meter) -> Result<Sequenced, Error>,
) -> Result<Order, Error> {
    let started = Instant::now();
    let units = instance.units();
    let as_area = |area| Decimal::new(area, units.cost_places + units.weight_places);
    let job = CurveJob::new(instance, max_k, settings);
    let horizon = job.horizon;
    let popular = job.popular();
    // Counting the steps takes about twice as long as the baseline did, and has to fit in the time limit too.
    let mut meter =
        Meter::new(settings, started).reserving(2 * started.elapsed() + job.time_for_points());
    let watch = |area, bound| {
        settings.tell(as_area(area), as_area(bound), started);
        settings.is_close(area, bound)
    };
    let initial_weight = instance.count(&[]).answer.weight;

    let sequenced = if horizon < instance.required_cost() {
        Sequenced::Impossible
    } else {
        search(&job, &watch, &mut meter)?
    };

    let mut order = infeasible_order(units, horizon, initial_weight, started);
    match sequenced {
        Sequenced::Impossible => {}
        Sequenced::Unknown => {
            order.status = Status::Unknown;
            order.stop_reason = meter.stop_reason_so_far();
            order.baseline = as_area(area_under(popular.curve(), horizon));
        }
        Sequenced::Found { steps, slack } => {
            let curve = steps.iter().map(|step| (step.cost, step.weight));
            let area = area_under([(0, initial_weight)].into_iter().chain(curve), horizon);
            let (status, stop_reason) =
                meter.verdict(slack == 0, settings.is_close(area, area + slack));
            order.status = status;
            order.stop_reason = stop_reason;
            order.objective = as_area(area);
            order.bound = as_area(area + slack);
            order.baseline = as_area(area_under(popular.curve(), horizon));
            order.steps = shown_steps(units, popular, steps);
            towards::name_aims(units, &instance.conditions().have, &mut order.steps);
            order.elapsed = started.elapsed();
        }
    }
    Ok(order)
}

/// The result if no order exists, which has no steps.
fn infeasible_order(
    units: &Hypergraph,
    horizon: u64,
    initial_weight: u64,
    started: Instant,
) -> Order {
    Order {
        status: Status::Infeasible,
        objective: Decimal::ZERO,
        bound: Decimal::ZERO,
        baseline: Decimal::ZERO,
        max_k: units.as_cost(horizon),
        initial_weight: units.as_weight(initial_weight),
        steps: Vec::new(),
        stop_reason: StopReason::Proved,
        elapsed: started.elapsed(),
    }
}

/// The steps in the units of the input, each with what popularity covers at its cost.
fn shown_steps(
    units: &Hypergraph,
    popular: &Prefixes,
    steps: Vec<SequencedStep>,
) -> Vec<OrderStep> {
    let shown = |step: SequencedStep| OrderStep {
        vertex: step.vertex,
        k: units.as_cost(step.cost),
        weight: units.as_weight(step.weight),
        bound: units.as_weight(step.bound),
        baseline: units.as_weight(popular.within(step.cost).weight),
        completes: step.completes,
        towards: None,
    };
    steps.into_iter().map(shown).collect()
}

/// How far an area is below its bound.
fn slack(area: u128, bound: u128) -> Result<u128, Error> {
    ensure(area <= bound, || {
        "an order has more area than its bound".into()
    })?;
    Ok(bound - area)
}
