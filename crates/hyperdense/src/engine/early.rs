//! Lets an idle thread search while the envelope's cuts run, which they do on one thread.
//!
//! The search is granted a share of the work that the cuts turn out to take. A turn that ends beyond that is forgotten, so
//! the outcome does not depend on which thread was faster.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Controls;
use crate::flow::{self, Bracket, Peeling};
use crate::goal::{Answer, Goal};
use crate::heuristics::{Portfolio, Subproblems};
use crate::journal::Journal;
use crate::meter::Meter;
use crate::model::Incidence;

/// The envelope's bracket. Meanwhile `incumbent` may have improved.
pub(super) fn bracket_and_search(
    graph: &Incidence,
    goal: Goal,
    peeling: &Peeling,
    incumbent: &mut Answer,
    controls: &Controls,
    meter: &mut Meter,
) -> Bracket {
    if controls.threads == 1 || graph.size() < meter.parameters().early_search_size {
        return flow::bracket(graph, peeling, goal, meter);
    }
    let (granted, start, seed) = (
        Arc::new(AtomicU64::new(u64::MAX)),
        meter.work(),
        controls.seed,
    );
    let (own, first) = (meter.clone().until(granted.clone()), incumbent.clone());
    std::thread::scope(|scope| {
        let searching = scope.spawn(move || search(graph, goal, peeling, first, seed, own));
        let bracket = flow::bracket(graph, peeling, goal, meter);
        let is_met = |answer: &Answer| {
            goal.allows(answer.cost, answer.weight) && goal.objective(answer) == bracket.bound
        };
        let share = meter.parameters().early_search_share;
        let end = match meter.stop_reason() {
            _ if [&bracket.lower, &bracket.upper, incumbent]
                .into_iter()
                .any(is_met) =>
            {
                0
            }
            // The run is over and cannot repeat anyway, so all that was found counts.
            Some(crate::StopReason::TimeLimit) => u64::MAX,
            _ => start + ((meter.work() - start) as f64 * share) as u64,
        };
        granted.store(end, Ordering::Relaxed);
        let found = searching
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        if let Some((_, answer)) = found.into_iter().rfind(|&(work, _)| work < end) {
            *incumbent = answer;
        }
        bracket
    })
}

/// Each better answer, with the work at which its turn ended.
fn search(
    graph: &Incidence,
    goal: Goal,
    peeling: &Peeling,
    mut best: Answer,
    seed: u64,
    mut meter: Meter,
) -> Vec<(u64, Answer)> {
    let (subproblems, mut found) = (
        Subproblems::of_prefix(graph, goal, peeling, &best, &mut meter),
        Vec::new(),
    );
    let mut portfolio = Portfolio::new(
        goal,
        &subproblems,
        !seed,
        Journal::unread(),
        meter.parameters(),
    );
    let (start, bound) = (meter.work(), peeling.bound(graph, goal));
    while !meter.stopped() && goal.objective(&best) != bound {
        let before = goal.objective(&best);
        let work = ((meter.work() - start) / meter.parameters().round_divisor)
            .max(meter.parameters().first_round);
        if !portfolio.step(&mut best, work, &mut meter) {
            break;
        }
        found.extend((goal.objective(&best) != before).then(|| (meter.work(), best.clone())));
    }
    found
}
