//! The engine under limits. Its stages are those of the plain engine, with a price for each limit beside that of the budget.

mod border;
mod kernel;
mod run;
#[cfg(test)]
mod tests;

use run::LimitedRun;

use crate::presolve::LimitedProblem;
use crate::rules::RuledOutcome;
use crate::run::{Controls, Meter, SolverAnswer};

/// `ranking` has the open vertices by popularity, and `start` is an answer that keeps the limits, if one is known.
///
/// Each stage does nothing once the gap is closed, no answer can exist, or the meter has stopped.
pub(crate) fn solve_under_limits(
    problem: LimitedProblem,
    ranking: &[u32],
    start: Option<SolverAnswer>,
    controls: &Controls,
    meter: &mut Meter,
) -> RuledOutcome {
    let mut run = LimitedRun::new(problem, ranking, start, controls);
    // The rows alone may leave no selection at all.
    run.refute(meter);
    // The plain engine goes on for as long as its answers keep the limits. Its bound holds either way.
    run.solve_without_limits(meter);
    // The next two stages take turns for as long as the kernel would be large.
    loop {
        run.sweep(meter);
        run.search_the_border(meter);
        if run.is_time_to_presolve(meter) {
            break;
        }
        run.turns += 1;
    }
    // Reduced costs fix vertices, and a search and a tree that keep every row decide the rest.
    run.solve_kernel(meter);
    run.outcome
}
