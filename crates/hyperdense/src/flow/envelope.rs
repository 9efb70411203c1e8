//! The concave envelope of weight against cost.
//!
//! Over all prices λ, the largest optima of `weight − λ·cost` form a nested chain. Each is an exact
//! answer for its own cost, and the line between two neighbours is the bound of the linear
//! relaxation. Hochbaum, Baumann, Goldschmidt and Zhang use this on graphs (arXiv 2408.12183).

use std::collections::VecDeque;

use super::stretch::{Stretch, largest_optimum};
use super::{Peeling, Price};
use crate::model::Incidence;
use crate::run::{Goal, Meter, SolverAnswer};

/// The two optima around a goal. If the meter stopped the search, they are not yet neighbours.
#[derive(Debug)]
pub(crate) struct Bracket {
    /// Within the budget, or short of the target.
    pub(crate) lower: SolverAnswer,
    /// Holds `lower`. It is over the budget or reaches the target, unless no set does.
    pub(crate) upper: SolverAnswer,
    /// The price of the last cut, which for neighbours is the slope between them.
    pub(crate) price: Price,
    pub(crate) bound: u64,
}

/// Finds the neighbours around a goal by Newton steps, each on what the steps before left undecided.
pub(crate) fn bracket(
    graph: &Incidence,
    peeling: &Peeling,
    goal: Goal,
    meter: &mut Meter,
) -> Bracket {
    bracket_from(graph, &[], peeling, goal, meter)
}

/// [`bracket`], where the flow starts from `shares` that are nearly right.
pub(crate) fn bracket_from(
    graph: &Incidence,
    shares: &[f32],
    peeling: &Peeling,
    goal: Goal,
    meter: &mut Meter,
) -> Bracket {
    let mut bracket = Bracket {
        lower: SolverAnswer::default(),
        upper: SolverAnswer::everything(graph),
        price: Price::ZERO,
        bound: goal.trivial_bound(graph),
    };
    narrow(&mut bracket, graph, shares, peeling, goal, meter);
    bracket
}

/// Moves the ends of `bracket` together. `None` if the meter stops it, or if no set passes the goal.
fn narrow(
    bracket: &mut Bracket,
    graph: &Incidence,
    shares: &[f32],
    peeling: &Peeling,
    goal: Goal,
    meter: &mut Meter,
) -> Option<()> {
    // Peeling estimates the price, and a cut a little below it needs only a small core. Some set is
    // as dense as the first slope, so there the estimate is low enough as it is.
    let (estimate, is_first) = peeling.slope_at(graph, goal);
    let mut price = if is_first {
        estimate
    } else {
        estimate.lowered(7)
    };
    let mut stretch = loop {
        let stretch = Stretch::between(
            graph,
            shares,
            &bracket.lower.vertices,
            peeling.core(graph, price),
            meter,
        )?;
        let cut = stretch.cut(price, meter)?;
        if bracket.enter(&cut.added, price, goal) {
            // If what the cut adds only just pays, both ends are optima at this price.
            if cut.added.cost > 0
                && Price::new(cut.added.weight, cut.added.cost).is_met_by(price.weight, price.cost)
            {
                return Some(());
            }
            break stretch.before(&cut, meter)?;
        } else if price.weight == 0 {
            return None;
        }
        price = price.lowered(5);
    };
    loop {
        let price = stretch.slope();
        let cut = stretch.cut(price, meter)?;
        let is_upper = bracket.enter(&cut.added, price, goal);
        if cut.is_whole {
            return Some(());
        }
        stretch = if is_upper {
            stretch.before(&cut, meter)?
        } else {
            stretch.beyond(&cut, meter)?
        };
    }
}

impl Bracket {
    /// Takes in the optimum at a price, given as what it adds to `lower`. Says whether it is the new `upper`.
    fn enter(&mut self, added: &SolverAnswer, price: Price, goal: Goal) -> bool {
        let optimum = SolverAnswer {
            vertices: [&self.lower.vertices[..], &added.vertices].concat(),
            cost: self.lower.cost + added.cost,
            weight: self.lower.weight + added.weight,
        };
        self.price = price;
        self.bound = goal.tighter(self.bound, price.bound(&optimum, goal));
        let is_upper = goal.is_passed_by(optimum.cost, optimum.weight);
        if is_upper {
            self.upper = optimum;
        } else {
            self.lower = optimum;
        }
        is_upper
    }
}

/// The largest set that maximises `weight − price·cost`, or `None` if the meter stops it.
#[cfg(any(test, feature = "clarabel"))]
pub(crate) fn optimum_at(
    graph: &Incidence,
    price: Price,
    meter: &mut Meter,
) -> Option<SolverAnswer> {
    let all: Vec<u32> = graph.vertices().collect();
    let whole = Stretch::between(graph, &[], &[], &all, meter)?;
    Some(whole.cut(price, meter)?.added)
}

/// Shares that prove the optimum at a price, or `None` if the meter stops it. The flow starts from `shares`.
pub(crate) fn exact_shares(
    graph: &Incidence,
    shares: &[f32],
    price: Price,
    meter: &mut Meter,
) -> Option<Vec<f32>> {
    let (_, exact) = largest_optimum(graph, price, shares, meter)?;
    Some(exact)
}

/// What one optimum of the chain adds to the one before it.
#[derive(Debug)]
pub(crate) struct Link {
    pub(crate) added: SolverAnswer,
    /// A price at which the chain up to and with this link is an optimum. So no set covers more than
    /// that optimum's weight plus this price times the difference in cost.
    pub(crate) price: Price,
}

/// A stretch of the chain that is still to be refined.
struct PendingStretch {
    /// The cost of its inner optimum.
    start: u64,
    stretch: Stretch,
    /// A price at which its outer end is an optimum.
    end_price: Price,
}

/// The chain of optima, in order, refined up to a cost of `budget`.
///
/// A link beyond the budget, or one that the meter left no time for, may span several optima.
pub(crate) fn chain(graph: &Incidence, budget: u64, meter: &mut Meter) -> Vec<Link> {
    let all: Vec<u32> = graph.vertices().collect();
    let Some(whole) = Stretch::between(graph, &[], &[], &all, meter) else {
        return vec![Link {
            added: SolverAnswer::counted(graph, all),
            price: Price::ZERO,
        }];
    };
    let mut links = Vec::new();
    // Breadth first, so that a run cut short has refined every part of the curve a little.
    let mut pending = VecDeque::from([PendingStretch {
        start: 0,
        stretch: whole,
        end_price: Price::ZERO,
    }]);
    while let Some(PendingStretch {
        start,
        stretch,
        end_price,
    }) = pending.pop_front()
    {
        let slope = stretch.slope();
        let cut = if start <= budget && slope.cost > 0 {
            stretch.cut(slope, meter)
        } else {
            None
        };
        let price = match cut {
            Some(cut) if cut.is_whole => slope,
            Some(cut) => {
                let before = stretch.before(&cut, meter);
                let beyond = stretch.beyond(&cut, meter);
                if let Some(before) = before
                    && let Some(beyond) = beyond
                {
                    pending.push_back(PendingStretch {
                        start,
                        stretch: before,
                        end_price: slope,
                    });
                    pending.push_back(PendingStretch {
                        start: start + cut.added.cost,
                        stretch: beyond,
                        end_price,
                    });
                    continue;
                }
                end_price
            }
            None => end_price,
        };
        let added = stretch.whole();
        links.push((start, Link { added, price }));
    }
    in_order(links)
}

/// Orders the links by the cost at which each starts, and drops those that add no cost.
fn in_order(mut links: Vec<(u64, Link)>) -> Vec<Link> {
    links.sort_by_key(|(start, _)| *start);
    links
        .into_iter()
        .map(|(_, link)| link)
        .filter(|link| link.added.cost > 0)
        .collect()
}
