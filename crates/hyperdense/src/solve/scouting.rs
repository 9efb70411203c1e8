//! Decides whether a run has a scout, and whether that goes first or alongside.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::dispatch::{Found, Run};
use super::scout::{Scout, Scouted};
use crate::goal::Answer;
use crate::meter::Meter;
use crate::{Algorithm, Error};

pub(super) fn solve(run: Run, ranking: Vec<u32>, start: Answer, meter: &mut Meter) -> Result<Found, Error> {
    let Run { instance, goal, settings, journal, opening_threads: threads } = run;
    let graph = &instance.hypergraph.incidence;
    // In a sparse graph, peeling is as early and as good.
    let is_sparse_graph = 2 * graph.size() < 5 * graph.edge_count()
        && graph.size() < 4 * meter.parameters().border_degree * graph.vertex_count();
    if settings.algorithm != Algorithm::Auto || graph.size() < meter.parameters().scout_size || is_sparse_graph {
        return run.solve(start, &mut |_| None, meter);
    }
    let is_close = |objective: u64, bound: u64| objective == bound || settings.is_close(objective.into(), bound.into());
    let scout = Scout { instance, goal, threads, seed: settings.seed, journal, is_close: &is_close };
    let is_enough = |scouted: &Scouted| scout.is_enough(scouted) && !settings.certify;
    // When a scout that runs alongside is recalled depends on the clock, so under a work limit it goes first.
    if threads == 1 || settings.work_limit.is_some() || graph.size() > meter.parameters().scout_alone_size {
        let mut portion = meter.clone().capped(meter.parameters().scout_effort * graph.size() as u64);
        let scouted = scout.run(ranking, start, &mut portion);
        meter.absorb(&portion);
        if is_enough(&scouted) {
            return Ok(run.unsolved(scouted));
        }
        let (start, mut scouted) = (scouted.answer.clone(), Some(scouted));
        return run.solve(start, &mut |_| scouted.take(), meter);
    }
    // Whichever is done first recalls the other.
    let [recall, relief] = [(); 2].map(|()| Arc::new(AtomicU64::new(u64::MAX)));
    let (mut own, first) = (meter.clone().until(recall.clone()), start.clone());
    let run = Run { opening_threads: threads - 1, ..run };
    *meter = meter.clone().until(relief.clone());
    std::thread::scope(|scope| {
        let mut running = Some(scope.spawn(move || {
            let scouted = Scout { threads: 1, ..scout }.run(ranking, first, &mut own);
            relief.store(if is_enough(&scouted) { 0 } else { u64::MAX }, Ordering::Relaxed);
            scouted
        }));
        let mut hear = |is_wanted: bool| {
            recall.store(0, Ordering::Relaxed);
            running
                .take()?
                .join()
                .map(|scouted| is_wanted.then_some(scouted))
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        };
        let found = run.solve(start, &mut hear, meter);
        hear(false);
        found
    })
}

/// Ends the scout, and returns what it found if that is wanted. It does so only once.
pub(super) type Hear<'a> = &'a mut dyn FnMut(bool) -> Option<Scouted>;
