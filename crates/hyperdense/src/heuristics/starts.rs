//! Where a search sets out from. Networks have many dense groups, far apart, so one start is not enough.

use rand::RngExt;

use super::LocalSearch;
use super::clique;
use super::coarse::Descent;
use super::mean_field::{MeanField, Schedule};
use crate::model::marked;
use crate::run::{Goal, random_scale};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Start {
    /// An elite set.
    Elite,
    /// The densest part of the surroundings of a random vertex.
    Seed,
    /// A clique that fills the budget, or nothing if none is found.
    Clique,
    /// A search among clusters of vertices, from nothing.
    Coarse,
    /// What a mean field settles on, from the elite at a random temperature.
    MeanField,
}

/// Takes an empty search to a start within the budget. A start that is itself a search gets about `length` work.
pub(super) fn set_out(
    search: &mut LocalSearch,
    start: Start,
    elite: &[u32],
    price: f64,
    length: u64,
) {
    match start {
        Start::Elite => search.add_all(elite),
        Start::Seed => seed(search),
        Start::Clique => {
            let center = random_center(search);
            let size = (search.record.budget / search.selection.graph.cost(center)).max(1) as usize;
            let Some(clique) = clique::around(search, center, size, length) else {
                return;
            };
            search.add_all(&clique);
        }
        Start::Coarse => start_from_clusters(search, elite, price, length),
        Start::MeanField => start_from_mean_field(search, elite),
    }
    search.fit();
}

/// Adds what a search among clusters of a random size finds, or the elite if the hypergraph does not cluster.
fn start_from_clusters(search: &mut LocalSearch, elite: &[u32], price: f64, length: u64) {
    let budget = search.record.budget;
    let cluster_cost = (budget as f64 * random_scale(search.random, 0.005, 0.25)) as u64;
    let mut descent = Descent {
        budget,
        price,
        cluster_cost,
        length: length / 4,
        random: search.random,
        meter: search.meter,
    };
    let set = descent.search(search.selection.graph);
    search.add_all(set.as_deref().unwrap_or(elite));
}

/// Adds what a mean field with a random schedule settles on, or the elite if there is no field.
fn start_from_mean_field(search: &mut LocalSearch, elite: &[u32]) {
    let hottest = random_scale(search.random, 0.12, 0.6);
    let passes = random_scale(search.random, 15.0, 60.0);
    let schedule = Schedule {
        hottest: hottest as f32,
        passes: passes as u32,
        seed: Some(search.random.random()),
    };
    let graph = search.selection.graph;
    let budget = search.record.budget;
    let goal = Goal::Densest { budget };
    let field = MeanField::settle(graph, &[], goal, budget, elite, schedule, search.meter);
    search.add_all(&field.map_or(elite.to_vec(), |field| field.within(graph, budget)));
}

/// Half of the time a vertex is drawn by its degree. Either way finds groups that the other misses.
fn random_center(search: &mut LocalSearch) -> u32 {
    let graph = search.selection.graph;
    if search.random.random() {
        graph.by_edge().items[search.random.random_range(0..graph.size())]
    } else {
        search.random.random_range(graph.vertices())
    }
}

/// Builds a dense group that fills the budget around a random vertex.
fn seed(search: &mut LocalSearch) {
    let cost = search.record.budget;
    let center = random_center(search);
    let reach = cost as f64 * random_scale(search.random, 0.3, 5.0);
    let group = surroundings(search, center, reach as u64);
    search.add_all(&group);
    if search.random.random() {
        confine(search, center, cost);
    }
    search.grow_to(cost);
    search.shrink_to(cost);
}

/// Holds the search to `center` and its neighbours, if they are enough. A group of ordinary
/// degrees stands out there, where in the whole graph it does not.
fn confine(search: &mut LocalSearch, center: u32, cost: u64) {
    let graph = search.selection.graph;
    let near: Vec<u32> = graph
        .incident(center)
        .iter()
        .flat_map(|&edge| graph.members(edge))
        .copied()
        .collect();
    let is_near = graph.mark(&near);
    search.meter.spend(2 * near.len() + graph.vertex_count());
    if graph.cost(center) < cost && graph.cost_of(&marked(&is_near)) > cost {
        for vertex in graph.vertices().filter(|&vertex| !is_near[vertex as usize]) {
            if search.has(vertex) {
                search.flip_and_hold(vertex)
            } else {
                search.hold(vertex)
            }
        }
        search.hold(center);
    }
}

/// Vertices of about this cost, nearest to `center` first, among the unchosen.
fn surroundings(search: &mut LocalSearch, center: u32, cost: u64) -> Vec<u32> {
    let graph = search.selection.graph;
    let mut seen = vec![false; graph.vertex_count()];
    seen[center as usize] = true;
    let mut group = vec![center];
    let mut total = graph.cost(center);
    let mut next = 0;
    while let Some(&vertex) = group.get(next) {
        next += 1;
        let (before, after) = graph
            .incident(vertex)
            .split_at(search.random.random_range(0..graph.incident(vertex).len()));
        for &edge in after.iter().chain(before) {
            if total >= cost || search.meter.spend(4 + graph.members(edge).len()) {
                return group;
            }
            for &member in graph.members(edge) {
                if !search.has(member) && !std::mem::replace(&mut seen[member as usize], true) {
                    group.push(member);
                    total += graph.cost(member);
                }
            }
        }
    }
    group
}
