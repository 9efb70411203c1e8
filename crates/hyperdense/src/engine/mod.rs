//! The `auto` engine: one line of stages, each of which only improves the answer and the bound.

mod band;
mod elsewhere;
mod expansion;
mod kernel;
mod limited;
mod outcome;
mod presolved;
mod rounds;
mod ruled;
mod run;
#[cfg(test)]
mod tests;

pub(crate) use elsewhere::{assess, polish};
pub(crate) use expansion::{DensestPart, densest_part};
pub(crate) use limited::solve_under_limits;
pub(crate) use outcome::Outcome;
pub(crate) use presolved::{Lifted, Presolved};
pub(crate) use ruled::solve_under_rules;
use run::PlainRun;

use crate::presolve::Problem;
use crate::run::{Controls, Meter, SolverAnswer};

/// Solves a problem whose goal `start` meets. `ranking` has the open vertices by popularity.
///
/// Each stage does nothing once the gap is closed or the meter has stopped.
pub(crate) fn solve(
    problem: Problem,
    ranking: &[u32],
    start: SolverAnswer,
    controls: &Controls,
    meter: &mut Meter,
) -> Lifted {
    let mut run = PlainRun::new(problem, start, controls);
    // The first two stages take turns for as long as the kernel would be huge.
    loop {
        // Passes over the hyperedges give a bound, and a ranking by load.
        run.sweep(ranking, meter);
        // The loads leave only the vertices near the price in doubt. A cut or a mean field chooses among those.
        run.search_the_band(meter);
        if run.breaks_limits() {
            return run.finish();
        }
        if run.is_time_to_presolve(meter) {
            break;
        }
        run.turns += 1;
    }
    run.fix_by_reduced_cost();
    let kernel = run.presolve(meter);
    // On the kernel: cut exactly from the shares, and then search and prove.
    run.solve_kernel(kernel, meter);
    run.finish()
}
