//! Combines the best parts of two sets.
//!
//! Where two sets differ, the differences fall into groups that no hyperedge of their union links.
//! Switching a group from one set to the other changes the cost and the weight by amounts that do
//! not depend on the other groups, so the best mix is a knapsack problem. In a large sparse
//! hypergraph even a worse set is better somewhere, and this keeps just those places.

use crate::model::{Incidence, marked};
use crate::run::{Meter, SolverAnswer};

/// Vertices to switch together, and what that changes.
#[derive(Debug, Default)]
struct DifferingGroup {
    vertices: Vec<u32>,
    cost: i64,
    weight: i64,
}

/// Some groups switched: the totals, and the last link of the list of those groups.
#[derive(Clone, Copy, Debug)]
struct Mix {
    cost: i64,
    weight: i64,
    last: Option<usize>,
}

/// A link in the list of a mix's groups. Mixes that grew from the same one share the start of their lists.
struct MixLink {
    group: usize,
    previous: Option<usize>,
}

/// A mix within the budget that is heavier than `base`, if one is found. `price` is what cost is worth at the margin.
pub(super) fn cross(
    graph: &Incidence,
    base: &SolverAnswer,
    other: &[u32],
    budget: u64,
    price: f64,
    meter: &mut Meter,
) -> Option<SolverAnswer> {
    let mut chosen = graph.mark(&base.vertices);
    let mut groups = groups(graph, &chosen, &graph.mark(other), meter);
    let profit = |cost: i64, weight: i64| weight as f64 - price * cost as f64;
    // Groups that are clearly good or clearly bad come first, while the mixes are few.
    groups.sort_by(|left, right| {
        profit(right.cost, right.weight)
            .abs()
            .total_cmp(&profit(left.cost, left.weight).abs())
    });

    let room = budget as i64 - base.cost as i64;
    let (best, links) = best_mix(&groups, room, meter);
    // A mix that switches no group is the base itself.
    let mut next = Some(best.last?);
    while let Some(place) = next {
        let MixLink { group, previous } = links[place];
        for &vertex in &groups[group].vertices {
            chosen[vertex as usize] ^= true;
        }
        next = previous;
    }
    let cost = base.cost.wrapping_add_signed(best.cost);
    let weight = base.weight.wrapping_add_signed(best.weight);
    let answer = SolverAnswer {
        vertices: marked(&chosen),
        cost,
        weight,
    };
    debug_assert_eq!(
        answer,
        SolverAnswer::counted(graph, answer.vertices.clone())
    );
    Some(answer)
}

/// The heaviest mix found that adds at most `room` to the cost, and the links of all lists. This is dynamic programming
/// over the groups, which keeps a limited number of mixes.
fn best_mix(groups: &[DifferingGroup], room: i64, meter: &mut Meter) -> (Mix, Vec<MixLink>) {
    let most_mixes = meter.parameters().most_mixes;
    let mut links = Vec::new();
    let mut best = Mix {
        cost: 0,
        weight: 0,
        last: None,
    };
    let mut mixes = vec![best];
    for (number, group) in groups.iter().enumerate() {
        let next = undominated(&mixes, group);
        // The mixes whose cost is nearest the budget have the best chance to end within it.
        let center = next.partition_point(|(mix, _)| mix.cost <= room);
        let first = center
            .saturating_sub(most_mixes / 2)
            .min(next.len().saturating_sub(most_mixes));
        mixes.clear();
        for &(mut mix, is_switched) in next.iter().skip(first).take(most_mixes) {
            if is_switched {
                links.push(MixLink {
                    group: number,
                    previous: mix.last,
                });
                mix.last = Some(links.len() - 1);
            }
            if mix.cost <= room && mix.weight > best.weight {
                best = mix;
            }
            mixes.push(mix);
        }
        if meter.spend(8 * next.len()) {
            break;
        }
    }
    (best, links)
}

/// The mixes with and without a group, by rising cost, that are heavier than all before them. Each comes with whether it
/// switches the group.
fn undominated(mixes: &[Mix], group: &DifferingGroup) -> Vec<(Mix, bool)> {
    let switched = |mix: &Mix| Mix {
        cost: mix.cost + group.cost,
        weight: mix.weight + group.weight,
        ..*mix
    };
    let mut next: Vec<(Mix, bool)> = mixes.iter().map(|&mix| (mix, false)).collect();
    next.extend(mixes.iter().map(|mix| (switched(mix), true)));
    next.sort_by_key(|(mix, _)| (mix.cost, -mix.weight));
    next.dedup_by(|(later, _), (kept, _)| later.weight <= kept.weight);
    next
}

/// The groups in which `other` differs from `base`.
fn groups(
    graph: &Incidence,
    base: &[bool],
    other: &[bool],
    meter: &mut Meter,
) -> Vec<DifferingGroup> {
    let mut is_waiting: Vec<bool> = base
        .iter()
        .zip(other)
        .map(|(base, other)| base != other)
        .collect();
    let mut is_seen = vec![false; graph.edge_count()];
    let mut groups = Vec::new();
    meter.spend(graph.vertex_count() + graph.edge_count() / 16);
    for first in graph.vertices() {
        if !is_waiting[first as usize] {
            continue;
        }
        is_waiting[first as usize] = false;
        let mut group = DifferingGroup {
            vertices: vec![first],
            ..DifferingGroup::default()
        };
        let mut next = 0;
        while let Some(&vertex) = group.vertices.get(next) {
            next += 1;
            group.cost += graph.cost(vertex) as i64 * if other[vertex as usize] { 1 } else { -1 };
            for &edge in graph.incident(vertex) {
                let members = graph.members(edge);
                let is_within = |is_in: &dyn Fn(usize) -> bool| {
                    members.iter().all(|&member| is_in(member as usize))
                };
                if std::mem::replace(&mut is_seen[edge as usize], true)
                    || !is_within(&|member| base[member] || other[member])
                {
                    continue;
                }
                let change = i64::from(is_within(&|member| other[member]))
                    - i64::from(is_within(&|member| base[member]));
                group.weight += change * graph.weight(edge) as i64;
                for &member in members {
                    if is_waiting[member as usize] {
                        is_waiting[member as usize] = false;
                        group.vertices.push(member);
                    }
                }
            }
            meter.spend(4 + 6 * graph.incident(vertex).len());
        }
        groups.push(group);
    }
    groups
}
