//! Where a search sets out from. Networks have many dense groups, far apart, so one start is not enough.

use rand::RngExt;

use super::walk::Walk;
use crate::goal::random_scale;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Start {
    /// The best set known.
    Best,
    /// The densest part of the surroundings of a random hyperedge.
    Seed,
    /// The best set with a seed's group forced in.
    Graft,
    /// The best set with one of its groups forced out.
    Prune,
    /// The best set, grown well past the budget or shrunk well below it, and brought back.
    Swing,
}

/// Takes an empty walk to a start within the budget.
pub(super) fn set_out(walk: &mut Walk, start: Start, best: &[u32]) {
    let budget = walk.record.budget as f64;
    match start {
        Start::Best => walk.add_all(best),
        Start::Seed => seed(walk, walk.record.budget),
        Start::Graft => {
            let share = random_scale(walk.random, 0.02, 0.8);
            seed(walk, (budget * share) as u64 + 1);
            let group = crate::hypergraph::marked(walk.selection.chosen());
            group.iter().for_each(|&vertex| walk.hold(vertex));
            walk.add_all(best);
            walk.shrink_to(walk.record.budget);
            group.iter().for_each(|&vertex| walk.release(vertex));
        }
        Start::Prune => {
            walk.add_all(best);
            let share = random_scale(walk.random, 0.02, 0.6);
            let Some(center) = walk.random_chosen() else { return walk.fit() };
            let group = surroundings(walk, center, (budget * share) as u64 + 1, true);
            group.iter().for_each(|&vertex| walk.flip_and_hold(vertex));
            walk.grow_to(walk.record.budget);
            group.iter().for_each(|&vertex| walk.release(vertex));
        }
        Start::Swing => {
            walk.add_all(best);
            let factor = 1.0 + random_scale(walk.random, 0.02, 1.5);
            if walk.random.random() {
                walk.grow_to((budget * factor) as u64 + 1);
            } else {
                walk.shrink_to((budget / factor) as u64);
            }
        }
    }
    walk.fit();
}

/// Builds a dense group of about this cost around a random hyperedge.
fn seed(walk: &mut Walk, cost: u64) {
    let graph = walk.selection.graph;
    // Through a hyperedge a vertex is drawn by its degree, and directly all are equal. Each finds groups that the other misses.
    let center = if walk.random.random() {
        graph.by_edge().items[walk.random.random_range(0..graph.size())]
    } else {
        walk.random.random_range(graph.vertices())
    };
    let reach = cost as f64 * random_scale(walk.random, 0.3, 5.0);
    let group = surroundings(walk, center, reach as u64, false);
    walk.add_all(&group);
    walk.grow_to(cost);
    walk.shrink_to(cost);
}

/// Vertices of about this cost, nearest to `center` first, among the chosen or among the unchosen.
fn surroundings(walk: &mut Walk, center: u32, cost: u64, chosen: bool) -> Vec<u32> {
    let graph = walk.selection.graph;
    let mut seen = vec![false; graph.vertex_count()];
    seen[center as usize] = true;
    let (mut group, mut total, mut next) = (vec![center], graph.cost(center), 0);
    while let Some(&vertex) = group.get(next) {
        next += 1;
        let (before, after) =
            graph.incident(vertex).split_at(walk.random.random_range(0..graph.incident(vertex).len()));
        for &edge in after.iter().chain(before) {
            if total >= cost || walk.meter.spend(4 + graph.members(edge).len()) {
                return group;
            }
            for &member in graph.members(edge) {
                if walk.has(member) == chosen && !std::mem::replace(&mut seen[member as usize], true) {
                    group.push(member);
                    total += graph.cost(member);
                }
            }
        }
    }
    group
}
