//! Minimum expansion by a linear program.
//!
//! - **Source:** Appendix B, after Charikar. Its rounding compares y_e; the x_e in print is a slip.
//! - **Guarantee:** exact. The program is solved in floating point, so an exact cut at the rounded
//!   density confirms it, and also gives the largest set of that density.
//! - **Cost:** an interior-point method with a row for each incidence of the core that peeling
//!   leaves. Each of its steps can be cubic in the vertices.
//! - **Needs:** positive costs, and a core within [`MOST_VERTICES`] and [`MOST_INCIDENCES`].

use super::expansion_program::Program;
use crate::Error;
use crate::flow::{DensestPart, Peeling, Price, optimum_at};
use crate::goal::Answer;
use crate::meter::Meter;
use crate::model::Incidence;

/// A factorisation may fill a square of the vertices, which at these sizes stays within about 2 GB.
const MOST_VERTICES: usize = 15_000;
const MOST_INCIDENCES: usize = 2_000_000;

/// The largest set of best weight per cost.
pub(crate) fn linear_program(graph: &Incidence, meter: &mut Meter) -> Result<DensestPart, Error> {
    if graph.total_weight() == 0 {
        return Ok(DensestPart::new(Answer::default(), true));
    }
    let Some(peeling) = Peeling::new(graph, meter) else {
        return Ok(DensestPart::new(Answer::everything(graph), false));
    };
    let peeled = densest_prefix(
        graph,
        peeling.order.iter().zip(&peeling.gains).map(|(vertex, &gain)| (std::slice::from_ref(vertex), gain)),
    );
    let core = peeling.core(graph, Price::new(peeled.weight, peeled.cost));
    let Some(mut best) = solve_and_round(graph, core, meter)? else {
        return Ok(DensestPart::new(peeled, false));
    };
    // A second cut is needed only if rounding errors hid the best threshold.
    while let Some(optimum) = optimum_at(graph, Price::new(best.weight, best.cost), meter) {
        if !is_denser(&optimum, &best) {
            return Ok(DensestPart::new(optimum, true));
        }
        best = optimum;
    }
    Ok(DensestPart::new(best, false))
}

/// The best threshold set of the program on `vertices`, or `None` if the meter stops it.
pub(super) fn solve_and_round(graph: &Incidence, vertices: &[u32], meter: &mut Meter) -> Result<Option<Answer>, Error> {
    let edges: Vec<u32> = graph.covered(&graph.mark(vertices)).filter(|&edge| graph.weight(edge) > 0).collect();
    let incidences: usize = edges.iter().map(|&edge| graph.members(edge).len()).sum();
    if vertices.len() > MOST_VERTICES || incidences > MOST_INCIDENCES {
        return Err(Error::Unsuited(format!(
            "lp takes at most {MOST_VERTICES} vertices and {MOST_INCIDENCES} incidences after peeling, and here there \
             are {} and {incidences}; use flow, which gives the same answer",
            vertices.len()
        )));
    }
    let Some(levels) = Program::new(graph, vertices, &edges).solve(meter) else { return Ok(None) };
    let mut ranked: Vec<(f64, u32)> = levels.into_iter().zip(edges).collect();
    ranked.sort_by(|left, right| right.0.total_cmp(&left.0));
    let rounded = densest_prefix(graph, ranked.into_iter().map(|(_, edge)| (graph.members(edge), graph.weight(edge))));
    Ok(Some(Answer::counted(graph, rounded.vertices)))
}

/// The densest of the unions that grow by each step's vertices and weight.
fn densest_prefix<'a>(graph: &Incidence, steps: impl Iterator<Item = (&'a [u32], u64)>) -> Answer {
    let (mut seen, mut grown) = (vec![false; graph.vertex_count()], Answer::default());
    let (mut best, mut length) = (Answer { cost: 1, ..Answer::default() }, 0);
    for (members, weight) in steps {
        for &member in members.iter().filter(|&&member| !std::mem::replace(&mut seen[member as usize], true)) {
            grown.vertices.push(member);
            grown.cost += graph.cost(member);
        }
        grown.weight += weight;
        if is_denser(&grown, &best) {
            (best.cost, best.weight, length) = (grown.cost, grown.weight, grown.vertices.len());
        }
    }
    grown.vertices.truncate(length);
    Answer { vertices: grown.vertices, ..best }
}

fn is_denser(left: &Answer, right: &Answer) -> bool {
    !Price { weight: left.weight, cost: left.cost }.is_met_by(right.weight, right.cost)
}
