//! Shares the threads between the local search and the tree, in rounds of counted work.

use rand::{Rng, SeedableRng};

use super::network::ItemNetwork;
use super::search::GroupSearch;
use super::tree::GroupTree;
use crate::run::{Controls, Goal, Meter, Random, SolverAnswer, side_by_side};
use crate::terms::StopReason;

/// A start that is not joined is worth next to nothing, so the starts get this much work even if the time has run out.
const WORK_AFTER_DEADLINE: u64 = 10_000_000;

pub(super) struct ConnectedOutcome {
    /// Its `vertices` are items.
    pub(super) best: Option<SolverAnswer>,
    /// Whether the tree has shown that no answer is better or, without one, that there is none.
    pub(super) is_proved: bool,
}

/// Every thread searches, and the first one has the tree too.
struct ConnectedWorker<'a> {
    search: GroupSearch<'a>,
    tree: Option<GroupTree<'a>>,
}

impl ConnectedWorker<'_> {
    /// Runs the tree for `tree_work`, if this worker has it, and then the local search. Returns the worker's best answer.
    fn run_round(
        &mut self,
        best: &Option<SolverAnswer>,
        bound: u64,
        tree_work: u64,
        meter: &mut Meter,
    ) -> Option<SolverAnswer> {
        self.search.best = best.clone();
        if let Some(tree) = &mut self.tree {
            let mut portion = meter.clone().capped(tree_work);
            tree.run(&mut self.search.best, &mut portion);
            meter.absorb(&portion);
        }
        self.search.run(bound, meter);
        self.search.best.clone()
    }
}

/// Searches from lists of vertices, which need not be answers, until the meter stops it or an answer meets `bound`.
pub(super) fn solve(
    network: &ItemNetwork,
    goal: Goal,
    bound: u64,
    starts: &[Vec<u32>],
    controls: &Controls,
    meter: &mut Meter,
) -> ConnectedOutcome {
    let mut workers = start_workers(network, goal, starts, controls, meter);
    let mut best = workers[0].search.best.clone();

    let is_exhausted = |workers: &[ConnectedWorker]| {
        workers[0]
            .tree
            .as_ref()
            .is_some_and(|tree| tree.is_exhausted)
    };
    let is_enough = |best: &Option<SolverAnswer>| {
        best.as_ref()
            .is_some_and(|best| (controls.watch)(goal.objective(best), bound))
    };
    let size = network.coverage.size() as u64;
    let tree_share = tree_share(size, controls.threads, meter);
    let mut round_work = meter.parameters().first_round + 100 * size;
    while !is_enough(&best) && !is_exhausted(&workers) && !meter.stopped() {
        let work =
            |worker: &mut ConnectedWorker, best: &Option<SolverAnswer>, meter: &mut Meter| {
                meter.cap(round_work);
                let tree_work = (round_work as f64 * tree_share) as u64;
                worker.run_round(best, bound, tree_work, meter)
            };
        let merge = |best: &mut Option<SolverAnswer>, found: Option<SolverAnswer>| {
            if let Some(found) = found {
                goal.keep_allowed(best, found);
            }
        };
        side_by_side(&mut workers, &mut best, meter, work, merge);
        round_work += round_work / 4;
    }

    let is_proved = is_exhausted(&workers);
    let mut search = workers.swap_remove(0).search;
    search.best = best;
    ConnectedOutcome {
        best: search.finish(),
        is_proved,
    }
}

/// A first worker that has tried the `starts`. Unless the meter has stopped by then, it gets the tree, and each further
/// thread gets a worker.
fn start_workers<'a>(
    network: &'a ItemNetwork,
    goal: Goal,
    starts: &[Vec<u32>],
    controls: &Controls,
    meter: &mut Meter,
) -> Vec<ConnectedWorker<'a>> {
    let mut seeds = Random::seed_from_u64(controls.seed);
    let mut new_search =
        || GroupSearch::new(network, goal, Random::seed_from_u64(seeds.next_u64()));
    let mut first = new_search();
    try_starts(&mut first, network, starts, meter);
    let mut workers = vec![ConnectedWorker {
        search: first,
        tree: None,
    }];
    if !meter.stopped() {
        workers[0].tree = Some(GroupTree::new(network, goal));
        workers.resize_with(controls.threads, || ConnectedWorker {
            search: new_search(),
            tree: None,
        });
    }
    workers
}

/// Offers each list of vertices as it is, and then joins and repairs it.
fn try_starts(
    search: &mut GroupSearch,
    network: &ItemNetwork,
    starts: &[Vec<u32>],
    meter: &mut Meter,
) {
    let starts: Vec<Vec<u32>> = starts
        .iter()
        .map(|vertices| network.instance.items_of(vertices))
        .collect();
    search.offer(&[]);
    for items in &starts {
        search.offer(items);
    }
    start_from_each(search, &starts, meter);
    if meter.stop_reason() == Some(StopReason::TimeLimit) {
        let mut overtime = Meter::unlimited().capped(WORK_AFTER_DEADLINE);
        start_from_each(search, &starts, &mut overtime);
    }
}

fn start_from_each(search: &mut GroupSearch, starts: &[Vec<u32>], meter: &mut Meter) {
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
