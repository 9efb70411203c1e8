//! Decides whether a run has a scout, and whether that goes first or alongside.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::dispatch::{Found, Run};
use super::scout::{Scout, Scouted};
use crate::engine::Controls;
use crate::goal::{Answer, Goal};
use crate::instance::Instance;
use crate::journal::{Journal, Listener};
use crate::meter::Meter;
use crate::{Algorithm, Error, Settings};

/// Solves a goal that `popular`, the start of `ranking`, shows to be feasible.
pub(super) fn solve(
    instance: &Instance,
    goal: Goal,
    popular: &Answer,
    ranking: Vec<u32>,
    settings: &Settings,
    listener: Listener,
    meter: &mut Meter,
) -> Result<Found, Error> {
    let (graph, mut start) = (&instance.hypergraph.incidence, popular.clone());
    if !settings.start.is_empty() {
        goal.keep_better(&mut start, instance.counted(&settings.start));
    }
    let (journal, threads) = (
        Journal::new(goal, goal.trivial_bound(graph), listener),
        Controls::new(settings).threads,
    );
    journal.heuristic(
        "start",
        0,
        (settings.algorithm == Algorithm::Auto).then(|| goal.objective(&start)),
    );
    let run = Run {
        instance,
        goal,
        settings,
        journal: &journal,
        opening_threads: threads,
    };
    // In a sparse graph, peeling is as early and as good.
    let is_sparse_graph = 2 * graph.size() < 5 * graph.edge_count()
        && graph.size() < 4 * meter.parameters().border_degree * graph.vertex_count();
    if settings.algorithm != Algorithm::Auto
        || graph.size() < meter.parameters().scout_size
        || is_sparse_graph
    {
        return run.solve(start, &mut |_| None, meter);
    }
    let is_close = |objective: u64, bound: u64| {
        objective == bound || settings.is_close(objective.into(), bound.into())
    };
    let scout = Scout {
        instance,
        goal,
        threads,
        seed: settings.seed,
        journal: &journal,
        is_close: &is_close,
    };
    let is_enough = |scouted: &Scouted| scout.is_enough(scouted) && !settings.certify;
    // When a scout that runs alongside is recalled depends on the clock, so under a work limit it goes first.
    if threads == 1
        || settings.work_limit.is_some()
        || graph.size() > meter.parameters().scout_alone_size
    {
        let mut portion = meter
            .clone()
            .capped(meter.parameters().scout_effort * graph.size() as u64);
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
    let run = Run {
        opening_threads: threads - 1,
        ..run
    };
    *meter = meter.clone().until(relief.clone());
    std::thread::scope(|scope| {
        let mut running = Some(scope.spawn(move || {
            let scouted = Scout {
                threads: 1,
                ..scout
            }
            .run(ranking, first, &mut own);
            relief.store(
                if is_enough(&scouted) { 0 } else { u64::MAX },
                Ordering::Relaxed,
            );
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
