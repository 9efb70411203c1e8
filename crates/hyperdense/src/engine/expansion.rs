//! The largest set of best weight per cost: the first optimum of the envelope.

use crate::flow::{Peeling, Price, bracket_from};
use crate::loads::{Aim, Loads};
use crate::model::Incidence;
use crate::presolve::{Mark, Merge, Problem, Reduction};
use crate::run::{Goal, Meter, SolverAnswer};

/// The first optimum of the chain is the one just over this goal.
const NOTHING: Goal = Goal::Densest { budget: 0 };

/// The largest set of best weight per cost.
#[derive(Debug)]
pub(crate) struct DensestPart {
    pub(crate) vertices: Vec<u32>,
    pub(crate) cost: u64,
    pub(crate) weight: u64,
    /// False if the meter stopped the search, which leaves the densest set seen.
    pub(crate) is_exact: bool,
}

impl DensestPart {
    pub(crate) fn new(answer: SolverAnswer, is_exact: bool) -> Self {
        Self {
            vertices: answer.vertices,
            cost: answer.cost,
            weight: answer.weight,
            is_exact,
        }
    }
}

/// The first optimum of the chain, or the empty set if there is no weight to cover.
///
/// Where degrees are skewed, their ranking shows in one pass that it lies in a small core. Peeling then estimates its
/// density, and the cuts start from the shares of a few sweeps.
pub(crate) fn densest_part(graph: &Incidence, threads: usize, meter: &mut Meter) -> DensestPart {
    if graph.total_weight() == 0 {
        return DensestPart::new(SolverAnswer::default(), true);
    }
    let mut ranked = Peeling::along(graph, Peeling::by_degree(graph), meter);
    if let Some(part) = within_small_core(graph, &ranked, threads, meter) {
        return part;
    }
    if let Some(peeling) = Peeling::new(graph, meter) {
        ranked = peeling;
    }
    let marks = vec![Mark::Open; graph.vertex_count()];
    let loads = swept(graph, &marks, &ranked, threads, meter);
    let shares = loads.as_ref().map_or(&[][..], Loads::shares);
    let cut = bracket_from(graph, shares, &ranked, NOTHING, meter).upper;
    let prefix = ranked.densest_prefix(graph);
    if Price::new(prefix.weight, prefix.cost).is_met_by(cut.weight, cut.cost) {
        DensestPart::new(cut, !meter.stopped())
    } else {
        DensestPart::new(prefix, false)
    }
}

/// The densest part, if the core of a ranking has at most half of the weight. A larger one is not worth its copy.
fn within_small_core(
    graph: &Incidence,
    ranked: &Peeling,
    threads: usize,
    meter: &mut Meter,
) -> Option<DensestPart> {
    let (density, _) = ranked.slope_at(graph, NOTHING);
    let core = ranked.core(graph, density);
    let weight: u64 = ranked.gains[..core.len()].iter().sum();
    if weight > graph.total_weight() / 2 {
        return None;
    }
    let mut marks = vec![Mark::Dropped; graph.vertex_count()];
    for &vertex in core {
        marks[vertex as usize] = Mark::Open;
    }
    let reduction = Reduction::new(graph, &marks, u64::MAX, Merge::Nothing, meter)?;
    let part = densest_part(&reduction.graph, threads, meter);
    Some(DensestPart {
        vertices: reduction.lift_vertices(&part.vertices),
        ..part
    })
}

/// Loads that are nearly level on the densest part, or `None` for a hypergraph that is cut sooner without.
fn swept<'a>(
    graph: &'a Incidence,
    marks: &'a [Mark],
    ranked: &Peeling,
    threads: usize,
    meter: &mut Meter,
) -> Option<Loads<'a>> {
    if meter.stopped() || !Loads::suit(graph, meter.parameters()) {
        return None;
    }
    // Sweeps work near the price. With this target that is a level in the middle of the densest part, and not a stray peak.
    let target = ranked.densest_prefix(graph).weight.div_ceil(2);
    let problem = Problem {
        graph,
        marks,
        taken_cost: 0,
        goal: Goal::MinUnion { target },
    };
    let mut loads = Loads::new(problem, &ranked.order, threads, meter);
    for _ in 0..meter.parameters().expansion_rounds {
        loads.sweep(meter.parameters().sweeps_per_round, Aim::Curve, meter);
    }
    Some(loads)
}
