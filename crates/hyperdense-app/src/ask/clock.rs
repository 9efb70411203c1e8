//! Divides the time limit, so that the whole process ends within it.

use std::time::{Duration, Instant};

use crate::input::Dataset;
use crate::request::{Request, Task};

const DEFAULT_LIMIT: Duration = Duration::from_secs(10);
/// A report's curve gets this share of the solver's time, but no more than `LONGEST_CURVE`.
const CURVE_SHARE: f64 = 0.25;
const LONGEST_CURVE: Duration = Duration::from_secs(1);
/// Starting and ending a process, and printing a small result.
const OVERHEAD: Duration = Duration::from_millis(8);
/// One pass over the input after solving, to write, explain, hash or pack it, takes about this for each incidence.
const PASS_PER_INCIDENCE: Duration = Duration::from_nanos(12);

/// How long the solver may run, or `None` for as long as it likes.
pub(super) fn for_solver(
    request: &Request,
    dataset: &Dataset,
    started: Instant,
) -> Option<Duration> {
    let limit = request.time_limit.unwrap_or(DEFAULT_LIMIT);
    let left = started
        .checked_add(limit)?
        .saturating_duration_since(Instant::now());
    // Each kind of work that follows the search, with about how many passes it takes.
    let work = [
        (true, 1),
        (matches!(request.task, Task::Frontier | Task::Order), 4),
        (
            request.holdout.is_some() || request.holdout_from.is_some(),
            6,
        ),
        (dataset.input.line_values.is_some(), 2),
        (request.current.is_some(), 2),
        (request.certificate.is_some(), 7),
        (request.explain, 16),
        (request.wants_report(), 16),
    ];
    let passes: usize = work
        .into_iter()
        .filter_map(|(is_needed, passes)| is_needed.then_some(passes))
        .sum();
    let afterwards =
        OVERHEAD + PASS_PER_INCIDENCE.mul_f64((passes * dataset.content().bulk()) as f64);
    // A guess at the time for output must never leave the solver with none.
    let left = left - afterwards.min(left / 2);
    // The proofs of a frontier take a second run.
    let left = if request.task == Task::Frontier && request.certificate.is_some() {
        left / 2
    } else {
        left
    };
    let has_curve =
        request.wants_report() && matches!(request.task, Task::Densest | Task::MinUnion);
    Some(if has_curve {
        left - for_curve(Some(left))
    } else {
        left
    })
}

/// How long the curve of a report may take, beside a solver that has this limit.
pub(super) fn for_curve(solver: Option<Duration>) -> Duration {
    solver.map_or(LONGEST_CURVE, |solver| {
        solver.mul_f64(CURVE_SHARE).min(LONGEST_CURVE)
    })
}
