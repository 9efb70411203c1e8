//! Finds vertices that lie in exactly the same hyperedges. Such twins are only of use together.

use crate::model::Incidence;
use crate::run::Meter;

/// The leader of a vertex that is decided or in no live hyperedge.
pub(super) const UNUSED: u32 = u32::MAX;
/// The group of a vertex that is known to have no twin.
const ALONE: u32 = u32::MAX - 1;

/// Vertices that the hyperedges seen so far do not tell apart.
#[derive(Clone, Copy)]
struct TwinGroup {
    size: u32,
    /// The last hyperedge that split the group, and the group that its vertices moved to.
    split_by: u32,
    successor: u32,
}

/// For each open vertex of a live hyperedge, the first of its twins.
///
/// This is partition refinement: each hyperedge moves its vertices out of their groups, into one new
/// group per old one. Unlike a hash it cannot err, which a proof of optimality needs.
pub(super) fn leaders(
    graph: &Incidence,
    live: &[u32],
    open_costs: &[u64],
    meter: &mut Meter,
) -> Option<Vec<u32>> {
    const EMPTY: TwinGroup = TwinGroup {
        size: 0,
        split_by: u32::MAX,
        successor: 0,
    };
    // Group 0 holds the vertices not seen yet. It is too large ever to run empty.
    let mut groups = vec![TwinGroup {
        size: u32::MAX,
        ..EMPTY
    }];
    let mut group_of: Vec<u32> = open_costs
        .iter()
        .map(|&cost| if cost == 0 { UNUSED } else { 0 })
        .collect();
    let mut spare = Vec::new();
    for &edge in live {
        for &vertex in graph.members(edge) {
            let old = group_of[vertex as usize];
            if old >= ALONE {
                continue;
            }
            let mut group = groups[old as usize];
            if group.split_by != edge {
                group.split_by = edge;
                group.successor = if group.size == 1 {
                    ALONE
                } else if let Some(unused) = spare.pop() {
                    unused
                } else {
                    groups.push(EMPTY);
                    groups.len() as u32 - 1
                };
            }
            group_of[vertex as usize] = group.successor;
            if group.successor != ALONE {
                groups[group.successor as usize].size += 1;
            }
            group.size -= 1;
            if group.size == 0 {
                spare.push(old);
            }
            groups[old as usize] = group;
        }
        if meter.spend(graph.members(edge).len() + 2) {
            return None;
        }
    }
    Some(first_of_each_group(group_of, groups.len()))
}

/// For each vertex, the first vertex of its group, or [`UNUSED`].
fn first_of_each_group(group_of: Vec<u32>, group_count: usize) -> Vec<u32> {
    let mut first_of = vec![UNUSED; group_count];
    let mut leaders = Vec::with_capacity(group_of.len());
    for (vertex, group) in (0u32..).zip(group_of) {
        let leader = match group {
            0 | UNUSED => UNUSED,
            ALONE => vertex,
            _ => {
                let first = &mut first_of[group as usize];
                *first = vertex.min(*first);
                *first
            }
        };
        leaders.push(leader);
    }
    leaders
}

/// Makes each open vertex of a live hyperedge its own leader.
pub(super) fn each_alone(
    graph: &Incidence,
    live: &[u32],
    open_costs: &[u64],
    meter: &mut Meter,
) -> Option<Vec<u32>> {
    let mut leaders = vec![UNUSED; graph.vertex_count()];
    for &edge in live {
        for &vertex in graph.members(edge) {
            leaders[vertex as usize] = vertex;
        }
        if meter.spend(graph.members(edge).len() + 1) {
            return None;
        }
    }
    for (leader, &cost) in leaders.iter_mut().zip(open_costs) {
        if cost == 0 {
            *leader = UNUSED;
        }
    }
    Some(leaders)
}
