//! Says why each vertex is in a selection, and what the selection just misses.

use std::cmp::{Ordering, Reverse};

use crate::instance::Instance;
use crate::presolve::Mark;
use crate::{Decimal, Error};

/// A hyperedge is a near miss if it lacks at most this many vertices.
const MOST_LACKING: usize = 2;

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

pub(crate) fn explain(instance: &Instance, vertices: &[u32]) -> Result<Explanation, Error> {
    let (hypergraph, graph) = (instance.hypergraph, &instance.hypergraph.incidence);
    let chosen = instance.with_owned(vertices)?;

    // What a chosen vertex would lose, and what any other would gain.
    let mut at_stake = vec![0; graph.vertex_count()];
    let mut pair_gains = foldhash::HashMap::<(u32, u32), u64>::default();
    let (mut near_misses, mut lacks) = (Vec::new(), Vec::new());
    for edge in graph.edges() {
        let (members, weight) = (graph.members(edge), graph.weight(edge));
        lacks.clear();
        lacks.extend(
            members
                .iter()
                .filter(|&&vertex| !chosen[vertex as usize])
                .take(MOST_LACKING + 1),
        );
        if lacks
            .iter()
            .any(|&vertex: &u32| instance.marks[vertex as usize] == Mark::Dropped)
        {
            continue;
        }
        match lacks[..] {
            [] => members
                .iter()
                .for_each(|&vertex| at_stake[vertex as usize] += weight),
            [vertex] => at_stake[vertex as usize] += weight,
            [first, second] => *pair_gains.entry((first, second)).or_default() += weight,
            _ => continue,
        }
        if !lacks.is_empty() {
            near_misses.push(NearMiss {
                edge,
                lacks: lacks.clone(),
            });
        }
    }

    let rate = |lacks: &[u32]| {
        let together = if let [first, second] = *lacks {
            pair_gains[&(first, second)]
        } else {
            0
        };
        let alone: u64 = lacks.iter().map(|&vertex| at_stake[vertex as usize]).sum();
        Reverse(Rate {
            weight: alone + together,
            cost: graph.cost_of(lacks),
        })
    };
    near_misses
        .sort_by_cached_key(|miss| (miss.lacks.len(), rate(&miss.lacks), miss.lacks.clone()));
    let mut worth = instance.listed(&chosen);
    worth.sort_by_key(|&vertex| Reverse(at_stake[vertex as usize]));
    let gains = |&vertex: &u32| !chosen[vertex as usize] && at_stake[vertex as usize] > 0;
    let mut additions: Vec<u32> = graph.vertices().filter(gains).collect();
    additions.sort_by_key(|&vertex| rate(&[vertex]));

    let with_weights = |vertices: Vec<u32>| {
        let worth = |vertex| Worth {
            vertex,
            weight: hypergraph.as_weight(at_stake[vertex as usize]),
        };
        vertices.into_iter().map(worth).collect()
    };
    Ok(Explanation {
        worth: with_weights(worth),
        additions: with_weights(additions),
        near_misses,
    })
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
