//! Shares the threads between the local search and the tree, in rounds of counted work.

use rand::{Rng, SeedableRng};

use super::network::Network;
use super::search::Search;
use super::tree::Tree;
use crate::run::{Answer, Controls, Goal, Meter, Random, side_by_side};
use crate::terms::StopReason;

/// A start that is not joined is worth next to nothing, so the starts get this much work even if the time has run out.
const WORK_AFTER_DEADLINE: u64 = 10_000_000;

pub(super) struct Outcome {
    /// Its `vertices` are items.
    pub(super) best: Option<Answer>,
    /// Whether the tree has shown that no answer is better or, without one, that there is none.
    pub(super) is_proved: bool,
}

/// Every thread searches, and the first one has the tree too.
struct Worker<'a> {
    search: Search<'a>,
    tree: Option<Tree<'a>>,
}

/// Searches from lists of vertices, which need not be answers, until the meter stops it or an answer meets `bound`.
pub(super) fn solve(
    network: &Network,
    goal: Goal,
    bound: u64,
    starts: &[Vec<u32>],
    controls: &Controls,
    meter: &mut Meter,
) -> Outcome {
    let mut seeds = Random::seed_from_u64(controls.seed);
    let mut new_search = || Search::new(network, goal, Random::seed_from_u64(seeds.next_u64()));
    let mut first = new_search();
    let starts: Vec<Vec<u32>> = starts
        .iter()
        .map(|vertices| network.instance.items_of(vertices))
        .collect();
    first.offer(&[]);
    for items in &starts {
        first.offer(items);
    }
    start_from_each(&mut first, &starts, meter);
    if meter.stop_reason() == Some(StopReason::TimeLimit) {
        start_from_each(
            &mut first,
            &starts,
            &mut Meter::unlimited().capped(WORK_AFTER_DEADLINE),
        );
    }
    let mut best = first.best.clone();
    let mut workers = vec![Worker {
        search: first,
        tree: None,
    }];
    if !meter.stopped() {
        workers[0].tree = Some(Tree::new(network, goal));
        workers.resize_with(controls.threads, || Worker {
            search: new_search(),
            tree: None,
        });
    }

    let is_exhausted = |workers: &[Worker]| {
        workers[0]
            .tree
            .as_ref()
            .is_some_and(|tree| tree.is_exhausted)
    };
    let is_enough = |best: &Option<Answer>| {
        best.as_ref()
            .is_some_and(|best| (controls.watch)(goal.objective(best), bound))
    };
    let size = network.coverage.size() as u64;
    let tree_share = tree_share(size, controls.threads, meter);
    let mut length = meter.parameters().first_round + 100 * size;
    while !is_enough(&best) && !is_exhausted(&workers) && !meter.stopped() {
        let work = |worker: &mut Worker, best: &Option<Answer>, meter: &mut Meter| {
            meter.cap(length);
            worker.search.best = best.clone();
            if let Some(tree) = &mut worker.tree {
                let mut portion = meter.clone().capped((length as f64 * tree_share) as u64);
                tree.run(&mut worker.search.best, &mut portion);
                meter.absorb(&portion);
            }
            worker.search.run(bound, meter);
            worker.search.best.clone()
        };
        let merge = |best: &mut Option<Answer>, found: Option<Answer>| {
            if let Some(found) = found {
                goal.keep_allowed(best, found);
            }
        };
        side_by_side(&mut workers, &mut best, meter, work, merge);
        length += length / 4;
    }

    let is_proved = is_exhausted(&workers);
    let mut search = workers.swap_remove(0).search;
    search.best = best;
    Outcome {
        best: search.finish(),
        is_proved,
    }
}

fn start_from_each(search: &mut Search, starts: &[Vec<u32>], meter: &mut Meter) {
    for items in starts {
        if !meter.stopped() {
            search.start_from(items, meter);
        }
    }
}

/// How much of the first thread goes to the tree. On a large network it can prove only what its first nodes do.
fn tree_share(size: u64, threads: usize, meter: &Meter) -> f64 {
    if size > meter.parameters().largest_connected_tree {
        0.1
    } else if threads == 1 {
        0.5
    } else {
        0.9
    }
}
