//! Hypergraphs whose hyperedges are runs once the vertices are sorted by the numbers that name them.
//!
//! A reader numbers vertices as it meets them, so `5 6 7`, `1 2 3`, `3 4 5` has no runs as it is read.

use std::ops::RangeInclusive;

use super::runs::solve_runs;
use super::solve::Bounded;
use crate::model::{Hypergraph, Incidence, Rows};
use crate::presolve::Reduction;
use crate::run::{Goal, Meter};

/// [`solve_runs`] on a reduction of `input`, in the order of its vertices or else of their names.
pub(crate) fn solve_in_either_order(
    input: &Hypergraph,
    reduction: &Reduction,
    goal: Goal,
    meter: &mut Meter,
) -> Option<Bounded> {
    let graph = &reduction.graph;
    if let Some(solved) = solve_runs(graph, goal, meter) {
        return Some(solved);
    }
    // Any member can stand for merged vertices, since leaving vertices out keeps a run a run.
    let mut numbers = vec![0i64; graph.vertex_count()];
    for (vertex, class) in reduction.classified() {
        numbers[class as usize] = input.vertex_name(vertex).parse().ok()?;
    }
    let (sorted, order) = sorted_by(graph, &numbers)?;
    let mut solved = solve_runs(&sorted, goal, meter)?;
    for vertex in &mut solved.answer.vertices {
        *vertex = order[*vertex as usize];
    }
    Some(solved)
}

/// The hypergraph with its vertices sorted, and their old numbers, if that makes every hyperedge a run.
fn sorted_by(graph: &Incidence, numbers: &[i64]) -> Option<(Incidence, Vec<u32>)> {
    // Nearly every other input fails at its first hyperedge, which saves the sort.
    let first = graph.by_edge().iter().find(|members| members.len() > 1)?;
    let range = first.iter().map(|&vertex| numbers[vertex as usize]);
    let range = range.clone().min()?..=range.max()?;
    if count_within(numbers, range) > first.len() {
        return None;
    }
    let mut order: Vec<u32> = graph.vertices().collect();
    order.sort_by_key(|&vertex| numbers[vertex as usize]);
    let mut places = vec![0; order.len()];
    for (place, &vertex) in (0..).zip(&order) {
        places[vertex as usize] = place;
    }
    let mut runs = Rows::default();
    for members in graph.by_edge().iter() {
        let places = members.iter().map(|&vertex| places[vertex as usize]);
        let run = places.clone().min()?..places.max()? + 1;
        if run.len() > members.len() {
            return None;
        }
        runs.push(run);
    }
    let costs = order.iter().map(|&vertex| graph.cost(vertex)).collect();
    Some((Incidence::new(runs, costs, graph.weights().to_vec()), order))
}

/// Whether the first hyperedges are runs, in the order of the vertices or of their numbers. It takes little time.
pub(crate) fn may_be_runs(input: &Hypergraph) -> bool {
    const SAMPLE: usize = 8;
    let graph = &input.incidence;
    let sample = || {
        graph
            .by_edge()
            .iter()
            .filter(|members| members.len() > 1)
            .take(SAMPLE)
    };
    if sample()
        .all(|members| (members[members.len() - 1] - members[0]) as usize == members.len() - 1)
    {
        return true;
    }
    let number = |vertex: u32| input.vertex_name(vertex).parse::<i64>().ok();
    // Numbers that rise with the vertices give the same order again. The readers put them so.
    let probes = graph
        .vertices()
        .step_by(graph.vertex_count() / 64 + 1)
        .map(number);
    let Some(probes) = probes.collect::<Option<Vec<i64>>>() else {
        return false;
    };
    if probes.is_sorted() {
        return false;
    }
    let Some(numbers) = graph.vertices().map(number).collect::<Option<Vec<i64>>>() else {
        return false;
    };
    sample().all(|members| {
        let own = members.iter().map(|&vertex| numbers[vertex as usize]);
        let range = own.clone().min().unwrap_or(0)..=own.max().unwrap_or(0);
        count_within(&numbers, range) == members.len()
    })
}

fn count_within(numbers: &[i64], range: RangeInclusive<i64>) -> usize {
    numbers
        .iter()
        .filter(|number| range.contains(number))
        .count()
}
