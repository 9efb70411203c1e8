//! The largest set of best weight per cost: the first optimum of the envelope.

use super::{Peeling, Price, bracket};
use crate::model::Incidence;
use crate::presolve::{Mark, Merge, Reduction};
use crate::run::{Answer, Goal, Meter};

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
    pub(crate) fn new(
        Answer {
            vertices,
            cost,
            weight,
        }: Answer,
        is_exact: bool,
    ) -> Self {
        Self {
            vertices,
            cost,
            weight,
            is_exact,
        }
    }
}

/// The first optimum of the chain, or the empty set if there is no weight to cover.
pub(crate) fn densest_part(graph: &Incidence, meter: &mut Meter) -> DensestPart {
    if graph.total_weight() == 0 {
        return DensestPart::new(Answer::default(), true);
    }
    if let Some(sifted) = sift(graph, meter) {
        let inner = densest_part(&sifted.graph, meter);
        return DensestPart {
            vertices: sifted.lift_vertices(&inner.vertices),
            ..inner
        };
    }
    let Some(peeling) = Peeling::new(graph, meter) else {
        return DensestPart::new(Answer::everything(graph), false);
    };
    let nothing = Goal::Densest { budget: 0 };
    let upper = bracket(graph, &peeling, nothing, meter).upper;
    if !meter.stopped() {
        return DensestPart::new(upper, true);
    }
    let (slope, _) = peeling.slope_at(graph, nothing);
    if slope.is_met_by(upper.weight, upper.cost) {
        return DensestPart::new(upper, false);
    }
    let (mut cost, mut weight) = (0, 0);
    let length = peeling
        .order
        .iter()
        .zip(&peeling.gains)
        .position(|(&vertex, gain)| {
            (cost, weight) = (cost + graph.cost(vertex), weight + gain);
            slope.is_met_by(weight, cost)
        });
    DensestPart::new(
        Answer {
            vertices: peeling.order[..length.map_or(0, |last| last + 1)].to_vec(),
            cost,
            weight,
        },
        false,
    )
}

/// Drops the vertices whose degree is too low for the densest set, if that is most of them and of the weight.
///
/// Where degrees are skewed, the vertices of high degree are already a dense set, and a vertex whose
/// whole degree is below that density cannot be in a denser one. Unlike peeling, this reads the
/// hyperedges only in order and needs no index by vertex.
fn sift(graph: &Incidence, meter: &mut Meter) -> Option<Reduction> {
    let degrees = graph.weighted_degrees();
    // The high bits of a float are its logarithm, here in steps of about 20%.
    let tier =
        |(&degree, &cost): (&u64, &u64)| ((degree as f32 / cost as f32).to_bits() >> 21) as u16;
    let tiers: Vec<u16> = degrees.iter().zip(graph.costs()).map(tier).collect();
    let mut totals = [(0, 0); 1 << 10];
    tiers
        .iter()
        .zip(graph.costs())
        .for_each(|(&tier, cost)| totals[usize::from(tier)].0 += cost);
    for (members, weight) in graph.by_edge().iter().zip(graph.weights()) {
        totals[usize::from(members.iter().map(|&vertex| tiers[vertex as usize]).min()?)].1 +=
            weight;
    }
    let (mut density, mut cost, mut weight) = (Price::ZERO, 0, 0);
    for tier in totals.iter().rev().filter(|tier| tier.0 > 0) {
        (cost, weight) = (cost + tier.0, weight + tier.1);
        if density.is_met_by(weight, cost) {
            density = Price { weight, cost };
        }
    }

    let mark = |(&degree, &cost): (&u64, &u64)| {
        if density.is_met_by(degree, cost) {
            Mark::Open
        } else {
            Mark::Dropped
        }
    };
    let marks: Vec<Mark> = degrees.iter().zip(graph.costs()).map(mark).collect();
    meter.spend(2 * graph.size());
    let kept = marks.iter().filter(|&&mark| mark == Mark::Open).count();
    let tier = usize::from(tier((&density.weight, &density.cost)));
    let kept_weight: u64 = totals[tier..].iter().map(|total| total.1).sum();
    (4 * kept <= marks.len() && kept_weight <= graph.total_weight() / 2)
        .then(|| Reduction::new(graph, &marks, u64::MAX, Merge::Nothing, meter))?
}
