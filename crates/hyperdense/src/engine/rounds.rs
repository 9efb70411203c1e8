//! Runs the workers side by side, in rounds.
//!
//! A round is an amount of counted work, and workers hear of each other only between rounds. So the
//! outcome depends on the seed and the number of threads, and never on how they were scheduled.

use super::worker::Worker;
use super::{Controls, Outcome};
use crate::flow::Bracket;
use crate::goal::Goal;
use crate::heuristics::Areas;
use crate::meter::Meter;
use crate::model::Incidence;
use crate::presolve::Mark;
use crate::threads::side_by_side;

/// Each round is a quarter of those before it, so a run ends soon after it could have, and the
/// search's episodes grow with the time that it is given.
const GROWTH: u64 = 4;

pub(super) fn run(
    graph: &Incidence,
    goal: Goal,
    bracket: &Bracket,
    mut areas: Areas,
    outcome: &mut Outcome,
    controls: &Controls,
    meter: &mut Meter,
) {
    let mut workers: Vec<Worker> =
        (0..controls.threads).map(|number| Worker::new(graph, goal, bracket, number, controls)).collect();
    workers.iter_mut().for_each(|worker| worker.move_to(&areas.built));
    let start = meter.work();
    while !outcome.is_done(goal, controls, meter) {
        let done = meter.work() - start;
        let core = workers[0].prover();
        let core_size = core.map_or(graph.size(), |prover| prover.core_size());
        if areas.wants_core(core_size, done) {
            let marks = core.map_or_else(|| vec![Mark::Open; graph.vertex_count()], |prover| prover.core());
            areas.set_core(&marks, core_size, &outcome.answer, meter);
            workers.iter_mut().for_each(|worker| worker.move_to(&areas.built));
        }

        let work = (done / GROWTH).max(meter.parameters().first_round).min(meter.parameters().longest_round);
        let results =
            side_by_side(&mut workers, |worker| worker.round(&areas.built, outcome.clone(), work, meter.clone()));
        for (found, used) in results {
            goal.keep_better(&mut outcome.answer, found.answer);
            outcome.bound.merge(found.bound);
            meter.absorb(&used);
        }
    }
}
