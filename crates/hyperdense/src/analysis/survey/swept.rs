//! A ranking and a bound for all budgets at once, from one set of loads.

use crate::analysis::kernel::Kernel;
use crate::loads::{Aim, LoadCurve, Loads};
use crate::presolve::{Mark, Problem};
use crate::run::{Goal, Meter};
use crate::terms::gap_between;

pub(super) struct Swept {
    pub(super) ranking: Vec<u32>,
    pub(super) bound: LoadCurve,
}

/// Sweeps until the bound at the horizon falls only a little. Returns `None` for a kernel that is cut sooner.
pub(super) fn swept(
    kernel: &Kernel,
    popular: &[u32],
    threads: usize,
    meter: &mut Meter,
) -> Option<Swept> {
    let graph = kernel.graph();
    if meter.stopped() || !Loads::suit(graph, meter.parameters()) {
        return None;
    }
    let marks = vec![Mark::Open; graph.vertex_count()];
    let problem = Problem {
        graph,
        marks: &marks,
        taken_cost: 0,
        goal: Goal::Densest {
            budget: kernel.horizon,
        },
    };
    let mut loads = Loads::new(problem, popular, threads, meter);
    // A long horizon says little of the small budgets, so one of those must have settled too.
    let bounds =
        |curve: &LoadCurve| [kernel.horizon / 8, kernel.horizon].map(|budget| curve.at(budget));
    let mut bound = loads.curve();
    for _ in 0..meter.parameters().sweep_rounds {
        if meter.stopped() {
            break;
        }
        loads.sweep(meter.parameters().sweeps_per_round, Aim::Curve, meter);
        let before = std::mem::replace(&mut bound, loads.curve());
        let mut falls = bounds(&before)
            .into_iter()
            .zip(bounds(&bound))
            .map(|(old, new)| gap_between(old, new));
        if falls.all(|fall| fall <= meter.parameters().curve_least_fall) {
            break;
        }
    }
    Some(Swept {
        ranking: loads.ranking(),
        bound,
    })
}
