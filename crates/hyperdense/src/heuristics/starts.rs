//! Where a search sets out from. Networks have many dense groups, far apart, so one start is not enough.

use rand::RngExt;

use super::clique;
use super::coarse::Descent;
use super::walk::Walk;
use crate::model::marked;
use crate::random::random_scale;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Start {
    /// The lead of a lineage.
    Lead,
    /// The densest part of the surroundings of a random vertex.
    Seed,
    /// A clique that fills the budget, or nothing if none is found.
    Clique,
    /// The lead with a seed's group forced in.
    Graft,
    /// The lead with one of its groups forced out.
    Prune,
    /// The lead, grown well past the budget or shrunk well below it, and brought back.
    Swing,
    /// A search among clusters of vertices, from the lead.
    CoarseLead,
    /// The same from nothing.
    CoarseSeed,
}

/// Takes an empty walk to a start within the budget. A start that is itself a search gets about `length` work.
pub(super) fn set_out(walk: &mut Walk, start: Start, lead: &[u32], price: f64, length: u64) {
    let budget = walk.record.budget as f64;
    match start {
        Start::Lead => walk.add_all(lead),
        Start::Seed => seed(walk, walk.record.budget),
        Start::Clique => {
            let center = random_center(walk);
            let size = (walk.record.budget / walk.selection.graph.cost(center)).max(1) as usize;
            let Some(clique) = clique::around(walk, center, size, length) else { return };
            walk.add_all(&clique);
        }
        Start::Graft => {
            let share = random_scale(walk.random, 0.02, 0.8);
            seed(walk, (budget * share) as u64 + 1);
            let group = marked(walk.selection.chosen());
            group.iter().for_each(|&vertex| walk.hold(vertex));
            walk.add_all(lead);
            walk.shrink_to(walk.record.budget);
            group.iter().for_each(|&vertex| walk.release(vertex));
        }
        Start::Prune => {
            walk.add_all(lead);
            let share = random_scale(walk.random, 0.02, 0.6);
            let Some(center) = walk.random_chosen() else { return walk.fit() };
            let group = surroundings(walk, center, (budget * share) as u64 + 1, true);
            group.iter().for_each(|&vertex| walk.flip_and_hold(vertex));
            walk.grow_to(walk.record.budget);
            group.iter().for_each(|&vertex| walk.release(vertex));
        }
        Start::CoarseLead | Start::CoarseSeed => {
            let cluster_cost = (budget * random_scale(walk.random, 0.005, 0.25)) as u64;
            let origin = if start == Start::CoarseLead { lead } else { &[] };
            let (budget, length) = (walk.record.budget, length / 4);
            let mut descent = Descent { budget, price, cluster_cost, length, random: walk.random, meter: walk.meter };
            let set = descent.search(walk.selection.graph, origin);
            walk.add_all(set.as_deref().unwrap_or(lead));
        }
        Start::Swing => {
            walk.add_all(lead);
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

/// Half of the time a vertex is drawn by its degree. Either way finds groups that the other misses.
fn random_center(walk: &mut Walk) -> u32 {
    let graph = walk.selection.graph;
    if walk.random.random() {
        graph.by_edge().items[walk.random.random_range(0..graph.size())]
    } else {
        walk.random.random_range(graph.vertices())
    }
}

/// Builds a dense group of about this cost around a random vertex.
fn seed(walk: &mut Walk, cost: u64) {
    let center = random_center(walk);
    let reach = cost as f64 * random_scale(walk.random, 0.3, 5.0);
    let group = surroundings(walk, center, reach as u64, false);
    walk.add_all(&group);
    if walk.random.random() {
        confine(walk, center, cost);
    }
    walk.grow_to(cost);
    walk.shrink_to(cost);
}

/// Holds the walk to `center` and its neighbours, if they are enough. A group of ordinary
/// degrees stands out there, where in the whole graph it does not.
fn confine(walk: &mut Walk, center: u32, cost: u64) {
    let graph = walk.selection.graph;
    let near: Vec<u32> = graph.incident(center).iter().flat_map(|&edge| graph.members(edge)).copied().collect();
    let is_near = graph.mark(&near);
    walk.meter.spend(2 * near.len() + graph.vertex_count());
    if graph.cost(center) < cost && graph.cost_of(&marked(&is_near)) > cost {
        for vertex in graph.vertices().filter(|&vertex| !is_near[vertex as usize]) {
            if walk.has(vertex) { walk.flip_and_hold(vertex) } else { walk.hold(vertex) }
        }
        walk.hold(center);
    }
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
