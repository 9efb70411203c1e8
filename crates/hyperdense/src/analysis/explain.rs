//! Says why each vertex is in a selection, and what the selection just misses.

use std::cmp::{Ordering, Reverse};

use foldhash::HashMap;

use crate::model::Decimal;
use crate::run::Meter;
use crate::solve::{Instance, Margins};

/// The reasons for a selection, and the ways to extend it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// For each chosen vertex that is not owned, the weight lost without it. The most comes first.
    pub worth: Vec<Worth>,
    /// Each vertex that would complete something, with the weight gained. The most per cost comes first.
    pub additions: Vec<Worth>,
    /// The hyperedges that are one or two vertices short, unless they lack an excluded one. Those that
    /// lack one come first, and then those whose lacking vertices would gain the most per cost.
    pub near_misses: Vec<NearMiss>,
}

/// The weight that hangs on one vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Worth {
    /// The vertex.
    pub vertex: u32,
    /// The weight of the hyperedges that are covered with it, and not without.
    pub weight: Decimal,
}

/// A hyperedge that is almost covered.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NearMiss {
    /// The hyperedge.
    pub edge: u32,
    /// Its one or two vertices that are not chosen, in rising order.
    pub lacks: Vec<u32>,
}

pub(crate) fn explain(
    instance: &dyn Instance,
    vertices: &[u32],
    meter: &mut Meter,
) -> Option<Explanation> {
    let mut margins = instance.margins(vertices, meter)?;
    sort_near_misses(instance, &mut margins);
    let Margins {
        mut losses,
        mut additions,
        near_misses,
    } = margins;
    losses.sort_by_key(|&(_, loss)| Reverse(loss));
    additions.sort_by_key(|addition| {
        Reverse(Rate {
            weight: addition.gain,
            cost: addition.cost,
        })
    });

    let worth = |vertex, weight| Worth {
        vertex,
        weight: instance.units().as_weight(weight),
    };
    Some(Explanation {
        worth: losses
            .into_iter()
            .map(|(vertex, loss)| worth(vertex, loss))
            .collect(),
        additions: additions
            .iter()
            .map(|addition| worth(addition.vertex, addition.gain))
            .collect(),
        near_misses: near_misses
            .into_iter()
            .map(|(edge, lacks)| NearMiss { edge, lacks })
            .collect(),
    })
}

/// Puts the near misses that lack one vertex first, and then those whose lacking vertices would gain the most per cost.
fn sort_near_misses(instance: &dyn Instance, margins: &mut Margins) {
    let mut gains = vec![0; instance.vertex_count()];
    for addition in &margins.additions {
        gains[addition.vertex as usize] = addition.gain;
    }
    let mut pair_gains = HashMap::<(u32, u32), u64>::default();
    for (edge, lacks) in &margins.near_misses {
        if let [first, second] = lacks[..] {
            *pair_gains.entry((first, second)).or_default() +=
                instance.units().incidence.weight(*edge);
        }
    }
    let rate = |lacks: &[u32]| {
        let mut weight = gains[lacks[0] as usize];
        if let [first, second] = *lacks {
            weight += pair_gains[&(first, second)];
            // Two copies of one vertex gain what it gains alone only once.
            if second != first {
                weight += gains[second as usize];
            }
        }
        Rate {
            weight,
            cost: lacks.iter().map(|&vertex| instance.cost(vertex)).sum(),
        }
    };
    margins
        .near_misses
        .sort_by_cached_key(|(_, lacks)| (lacks.len(), Reverse(rate(lacks)), lacks.clone()));
}

/// Weight per cost, compared exactly. Of two equal rates, the one with more weight is the greater.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Rate {
    weight: u64,
    cost: u64,
}

impl Ord for Rate {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |this: &Self, that: &Self| {
            (
                u128::from(this.weight) * u128::from(that.cost),
                this.weight,
                that.cost,
            )
        };
        key(self, other).cmp(&key(other, self))
    }
}

impl PartialOrd for Rate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
