//! The smoothed hypergraph, and its best vertices.

use std::ops::Range;

use crate::engine::Presolved;
use crate::model::{Incidence, LARGEST_TOTAL, Rows};
use crate::presolve::Mark;
use crate::run::{Controls, Goal, Meter};
use crate::solve::PlainInstance;

/// Weights are multiplied by this, so that a tenth splits evenly among up to eight vertices.
const FINEST_SCALE: u64 = 8400;

/// One way to change the weights.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Recipe {
    /// α, in tenths.
    pub(super) tenths: u64,
    pub(super) half_life: Option<f64>,
}

/// The hypergraph without the hyperedges in `held`, in which each other fades with its age and keeps 1 − α of what is
/// left. The rest is shared evenly among its vertices, as hyperedges of one vertex.
pub(super) fn smoothed(
    graph: &Incidence,
    marks: &[Mark],
    held: &Range<u32>,
    times: Option<&[f64]>,
    recipe: Recipe,
) -> Incidence {
    let time = |edge: u32| times.map_or(edge.into(), |times| times[edge as usize]);
    let now = graph
        .edges()
        .rfind(|edge| !held.contains(edge))
        .map_or(0.0, time);
    let fading = |edge| {
        recipe
            .half_life
            .map_or(1.0, |half_life| ((time(edge) - now) / half_life).exp2())
    };
    let scale = FINEST_SCALE.min(LARGEST_TOTAL / graph.total_weight().max(1));
    let (mut rows, mut weights) = (Rows::default(), Vec::new());
    let mut singles = vec![0; graph.vertex_count()];
    for edge in graph.edges().filter(|edge| !held.contains(edge)) {
        let members = graph.members(edge);
        // A hyperedge that can never be covered says nothing in favour of its vertices.
        if members.is_empty()
            || members
                .iter()
                .any(|&vertex| marks[vertex as usize] == Mark::Dropped)
        {
            continue;
        }
        let whole = graph.weight(edge) * scale;
        let weight = ((whole as f64 * fading(edge)) as u64).min(whole);
        let shared = (u128::from(weight) * u128::from(recipe.tenths) / 10) as u64;
        members
            .iter()
            .for_each(|&vertex| singles[vertex as usize] += shared / members.len() as u64);
        if shared < weight {
            rows.push(members.iter().copied());
            weights.push(weight - shared);
        }
    }
    graph.vertices().for_each(|vertex| rows.push([vertex]));
    weights.extend(singles);
    Incidence::new(rows, graph.costs().to_vec(), weights)
}

/// For each vertex, whether it is in the best answer found for spending `room` beside the taken ones.
/// `None` if the meter stops it before it has one.
pub(super) fn choose(
    smoothed: &Incidence,
    instance: &PlainInstance,
    room: u64,
    start: &[u32],
    controls: &Controls,
    meter: &mut Meter,
) -> Option<Vec<bool>> {
    let presolved = Presolved::new(
        smoothed,
        &instance.marks,
        0,
        Goal::Densest { budget: room },
        meter,
    )?;
    Some(instance.with_taken(&presolved.solve(start, controls, meter).answer.vertices))
}
