//! Minimum expansion by a linear program.
//!
//! - **Source:** Appendix B, after Charikar. Its rounding compares y_e; the x_e in print is a slip.
//! - **Guarantee:** exact. The answer is the rounded set. The program is solved in floating point, so
//!   an exact cut must confirm that no set is denser, and none as dense is larger. The cut never
//!   supplies the answer: a set that it refutes is not called optimal.
//! - **Cost:** an interior-point method with a row for each incidence of the core that peeling
//!   leaves. Each of its steps can be cubic in the vertices.
//! - **Needs:** positive costs, and a core that is small enough to factor.

use super::expansion_program::ExpansionProgram;
use super::judge::is_denser;
use crate::engine::DensestPart;
use crate::error::Error;
use crate::flow::{Peeling, Price, optimum_at};
use crate::model::Incidence;
use crate::run::{Meter, SolverAnswer};

/// The largest set of best weight per cost.
pub(crate) fn linear_program(
    graph: &Incidence,
    threads: usize,
    meter: &mut Meter,
) -> Result<DensestPart, Error> {
    if graph.total_weight() == 0 {
        return Ok(DensestPart::new(SolverAnswer::default(), true));
    }
    let Some(peeling) = Peeling::new(graph, meter) else {
        return Ok(DensestPart::new(SolverAnswer::everything(graph), false));
    };
    let mut answer = densest_prefix(graph, &peeling.order, &peeling.gains);
    let core = peeling.core(graph, Price::new(answer.weight, answer.cost));
    // Rounding needs only the order of the y, which a coarse solution often has.
    for tolerance in [
        meter.parameters().lp_first_tolerance,
        meter.parameters().lp_last_tolerance,
    ] {
        let Some(rounded) = solve_and_round(graph, core, tolerance, threads, meter)? else {
            break;
        };
        answer = rounded;
        // The cut gives the largest set that gains most at this density. It holds any set that gains as much.
        let largest = optimum_at(graph, Price::new(answer.weight, answer.cost), meter);
        if largest
            .is_some_and(|largest| (largest.cost, largest.weight) == (answer.cost, answer.weight))
        {
            return Ok(DensestPart::new(answer, true));
        }
    }
    Ok(DensestPart::new(answer, false))
}

/// The best threshold set of the program on `vertices`, or `None` if the meter stops it.
pub(super) fn solve_and_round(
    graph: &Incidence,
    vertices: &[u32],
    tolerance: f64,
    threads: usize,
    meter: &mut Meter,
) -> Result<Option<SolverAnswer>, Error> {
    let edges: Vec<u32> = graph
        .covered(&graph.mark(vertices))
        .filter(|&edge| graph.weight(edge) > 0)
        .collect();
    let incidences: usize = edges.iter().map(|&edge| graph.members(edge).len()).sum();
    let most_vertices = meter.parameters().lp_most_vertices;
    let most_incidences = meter.parameters().lp_most_incidences;
    if vertices.len() > most_vertices || incidences > most_incidences {
        return Err(Error::Unsuited(format!(
            "lp takes at most {most_vertices} vertices and {most_incidences} incidences after peeling, and here there \
             are {} and {incidences}; use flow, which gives the same answer",
            vertices.len()
        )));
    }
    let levels = ExpansionProgram::new(graph, vertices, &edges).solve(tolerance, threads, meter)?;
    Ok(levels.map(|levels| round(graph, &edges, &levels)))
}

/// Lowers the threshold r past each y_e in turn. A set is worth all the hyperedges within it.
pub(super) fn round(graph: &Incidence, edges: &[u32], levels: &[f64]) -> SolverAnswer {
    let mut ranked: Vec<_> = levels.iter().zip(edges).collect();
    ranked.sort_by(|left, right| right.0.total_cmp(left.0));
    let mut order = Vec::new();
    let mut gains = Vec::new();
    let mut places = vec![None; graph.vertex_count()];
    for (_, &edge) in ranked {
        // A hyperedge counts for the member that comes last in the order.
        let mut last = 0;
        for &member in graph.members(edge) {
            let place = match places[member as usize] {
                Some(place) => place,
                None => {
                    let place = order.len();
                    places[member as usize] = Some(place);
                    order.push(member);
                    gains.push(0);
                    place
                }
            };
            last = last.max(place);
        }
        gains[last] += graph.weight(edge);
    }
    densest_prefix(graph, &order, &gains)
}

/// The longest of the densest prefixes, where each vertex adds its gain to those before it.
fn densest_prefix(graph: &Incidence, order: &[u32], gains: &[u64]) -> SolverAnswer {
    let mut grown = SolverAnswer::default();
    let mut best = SolverAnswer::default();
    let mut length = 0;
    for (place, (&vertex, gain)) in order.iter().zip(gains).enumerate() {
        grown.cost += graph.cost(vertex);
        grown.weight += gain;
        if !is_denser(&best, &grown) {
            best = grown.clone();
            length = place + 1;
        }
    }
    SolverAnswer {
        vertices: order[..length].to_vec(),
        ..best
    }
}
