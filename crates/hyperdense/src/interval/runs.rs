//! Ordinary hypergraphs whose hyperedges happen to be runs of consecutive vertices.

use super::counts::{Counts, Run, depths};
use super::frontier::{Tradeoffs, frontier};
use super::part::OpenLine;
use super::solve::{Bounded, solve};
use crate::model::Incidence;
use crate::presolve::Mark;
use crate::run::{Goal, Meter, SolverAnswer};

/// Solves a feasible goal exactly, or as well as the meter and memory allow. `None`, at the first
/// hyperedge that shows it, if this is not an interval hypergraph in the order of its vertices.
pub(crate) fn solve_runs(graph: &Incidence, goal: Goal, meter: &mut Meter) -> Option<Bounded> {
    let runs = runs_of(graph)?;
    let Bounded { answer, bound } = solve(&part_of(graph, &runs), goal, meter, &mut |_, _| false);
    let vertices = without_idle(
        graph.vertex_count(),
        &answer.vertices,
        runs.iter().copied().filter(|run| run.weight > 0),
    );
    Some(Bounded {
        answer: SolverAnswer::counted(graph, vertices),
        bound,
    })
}

/// The best weight for every cost up to `most_cost`. `None` as for [`solve_runs`].
pub(crate) fn frontier_of_runs(
    graph: &Incidence,
    most_cost: u64,
    meter: &mut Meter,
) -> Option<Tradeoffs> {
    let runs = runs_of(graph)?;
    Some(frontier(&part_of(graph, &runs), most_cost, meter))
}

/// Whether [`solve_runs`] applies.
pub(crate) fn is_runs(graph: &Incidence) -> bool {
    runs_of(graph).is_some()
}

fn runs_of(graph: &Incidence) -> Option<Vec<Run>> {
    let run = |(members, &weight): (&[u32], &u64)| {
        let start = members.first().map_or(0, |&first| first);
        let end = members.last().map_or(0, |last| last + 1);
        ((end - start) as usize == members.len()).then_some(Run { start, end, weight })
    };
    graph
        .by_edge()
        .iter()
        .zip(graph.weights())
        .map(run)
        .collect()
}

fn part_of(graph: &Incidence, runs: &[Run]) -> OpenLine {
    OpenLine::new(
        |vertex| graph.cost(vertex),
        runs.iter().copied(),
        &vec![Mark::Open; graph.vertex_count()],
    )
}

/// The vertices of those runs that `vertices` cover, in rising order.
pub(crate) fn without_idle(
    vertex_count: usize,
    vertices: &[u32],
    runs: impl Iterator<Item = Run>,
) -> Vec<u32> {
    let chosen = Counts::of(vertex_count, vertices);
    let depths = depths(
        vertex_count,
        runs.filter(|&run| chosen.covers(run))
            .map(|run| Run { weight: 1, ..run }),
    );
    (0..vertex_count as u32)
        .filter(|&vertex| depths[vertex as usize] > 0)
        .collect()
}
