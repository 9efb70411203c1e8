//! Redraws the border of a set by minimum cuts.
//!
//! In a circuit or a road map the answer is a region, and moving its border pays only once a whole
//! stretch has moved. With the inside held in and the far outside held out, a cut finds that at once.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::LocalSearch;
use super::tabu;
use crate::flow::{self, Peeling};
use crate::model::{Incidence, marked};
use crate::presolve::{Mark, Merge, Reduction};
use crate::run::{Goal, random_scale};

/// Redraws the border of the search's set until that has failed a few times running.
pub(super) fn improve(search: &mut LocalSearch, patience: u64) {
    let mut failures = 0;
    while failures < 3 && !search.meter.stopped() {
        let before = search.record.weight;
        let set = if before > 0 {
            search.record.heaviest().vertices
        } else {
            marked(search.selection.chosen())
        };
        let Some(sets) = neighbours(search, &set) else {
            return;
        };
        let distance = |set: &&Vec<u32>| {
            search
                .selection
                .graph
                .cost_of(set)
                .abs_diff(search.record.budget)
        };
        if let Some(nearest) = sets.iter().min_by_key(distance) {
            search.move_to(nearest);
        }
        search.fit();
        tabu::improve(search, patience / 4);
        // The optima are off the budget, but parts of them may fit elsewhere.
        search.samples = sets.into();
        failures = if search.record.weight > before {
            0
        } else {
            failures + 1
        };
    }
}

/// The two optima around the budget, among the sets that differ from `set` only near its border.
fn neighbours(search: &mut LocalSearch, set: &[u32]) -> Option<[Vec<u32>; 2]> {
    let graph = search.selection.graph;
    let budget = search.record.budget;
    let chosen = graph.mark(set);
    let mut border = border(graph, &chosen);
    border.shuffle(search.random);
    if search.random.random() {
        border.truncate(random_scale(search.random, 1.0, border.len() as f64) as usize);
    }
    let depth = budget as f64 * random_scale(search.random, 0.05, 0.95);
    let outside = depth * random_scale(search.random, 0.5, 2.0);
    let marks = open_band(graph, &chosen, border, [outside as u64, depth as u64]);
    search.meter.spend(3 * graph.size());

    let band = Reduction::new(graph, &marks, u64::MAX, Merge::Singles, search.meter)?;
    let goal = Goal::Densest { budget }.after(&band.settled)?;
    let bracket = flow::bracket(
        &band.graph,
        &Peeling::new(&band.graph, search.meter)?,
        goal,
        search.meter,
    );
    Some([bracket.lower, bracket.upper].map(|optimum| band.lift_vertices(&optimum.vertices)))
}

/// Opens vertices breadth first from the hyperedges in `queue`, and holds all others where they are. `allowances` is what
/// the opened vertices may cost outside the set, and inside it.
fn open_band(
    graph: &Incidence,
    chosen: &[bool],
    mut queue: Vec<u32>,
    mut allowances: [u64; 2],
) -> Vec<Mark> {
    let mut marks: Vec<Mark> = chosen
        .iter()
        .map(|&is_in| if is_in { Mark::Taken } else { Mark::Dropped })
        .collect();
    let mut is_queued = vec![false; graph.edge_count()];
    for &edge in &queue {
        is_queued[edge as usize] = true;
    }
    let mut next = 0;
    while let Some(&edge) = queue.get(next) {
        next += 1;
        for &vertex in graph.members(edge) {
            let allowance = &mut allowances[usize::from(chosen[vertex as usize])];
            if marks[vertex as usize] != Mark::Open && *allowance >= graph.cost(vertex) {
                *allowance -= graph.cost(vertex);
                marks[vertex as usize] = Mark::Open;
                for &edge in graph.incident(vertex) {
                    if !is_queued[edge as usize] {
                        is_queued[edge as usize] = true;
                        queue.push(edge);
                    }
                }
            }
        }
    }
    marks
}

/// The hyperedges that have vertices on both sides.
fn border(graph: &Incidence, chosen: &[bool]) -> Vec<u32> {
    let is_split = |members: &[u32]| {
        members
            .iter()
            .any(|&vertex| chosen[vertex as usize] != chosen[members[0] as usize])
    };
    graph
        .edges()
        .filter(|&edge| is_split(graph.members(edge)))
        .collect()
}
