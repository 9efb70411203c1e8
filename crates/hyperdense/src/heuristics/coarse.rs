//! Searches a coarse copy of the hypergraph, whose vertices are tight clusters, and then finer and finer ones.
//!
//! A move there shifts a whole cluster, which single vertices could do only through a deep dip.

use rand::seq::SliceRandom;

use super::LocalSearch;
use super::{Adjacency, Scales, VertexSelection, anneal};
use crate::model::Incidence;
use crate::presolve::contract;
use crate::run::{Cutoff, Meter, Random};

pub(super) struct Descent<'a> {
    pub(super) budget: u64,
    pub(super) price: f64,
    /// The most that a cluster may cost.
    pub(super) cluster_cost: u64,
    /// The annealing work at each level.
    pub(super) length: u64,
    pub(super) random: &'a mut Random,
    pub(super) meter: &'a mut Meter,
}

impl Descent<'_> {
    /// A good union of clusters, unless clustering hardly shrinks the hypergraph.
    pub(super) fn search(&mut self, graph: &Incidence) -> Option<Vec<u32>> {
        let (clusters, count) = self.clusters(graph);
        if 10 * count > 8 * graph.vertex_count() || self.meter.spend(12 * graph.size()) {
            return None;
        }
        let coarse = contract(graph, &clusters, count, self.meter);
        let from_coarser = self.search(&coarse);

        let adjacency = Adjacency::new(&coarse);
        let cutoff = Cutoff {
            budget: self.budget,
            target: u64::MAX,
        };
        let mut search = LocalSearch::new(
            VertexSelection::new(&coarse, &adjacency),
            cutoff,
            self.random,
            self.meter,
        );
        search.add_all(from_coarser.as_deref().unwrap_or_default());
        let heat = if from_coarser.is_some() {
            anneal::Heat::Gentle
        } else {
            anneal::Heat::Any
        };
        anneal::improve(
            &mut search,
            Scales::new(&coarse, self.price),
            heat,
            self.length,
        );
        let (_, heaviest) = search.record.finish();
        let chosen = coarse.mark(&heaviest.vertices);
        Some(
            graph
                .vertices()
                .filter(|&vertex| chosen[clusters[vertex as usize] as usize])
                .collect(),
        )
    }

    /// Joins each vertex, in random order, to the cluster that it shares most weight with per cost.
    /// Returns the number of each vertex's cluster, and how many there are.
    fn clusters(&mut self, graph: &Incidence) -> (Vec<u32>, usize) {
        let mut leaders: Vec<u32> = graph.vertices().collect();
        let mut order = leaders.clone();
        order.shuffle(self.random);
        let mut costs = graph.costs().to_vec();
        let mut ratings = vec![0.0; graph.vertex_count()];
        let mut rated = Vec::new();
        for vertex in order {
            if costs[vertex as usize] > graph.cost(vertex) || self.meter.stopped() {
                continue;
            }
            for &edge in graph
                .incident(vertex)
                .iter()
                .filter(|&&edge| graph.members(edge).len() <= self.meter.parameters().largest_rated)
            {
                let members = graph.members(edge);
                let rating = graph.weight(edge) as f64 / (members.len() * members.len()) as f64;
                for &other in members.iter().filter(|&&other| other != vertex) {
                    ratings[leaders[other as usize] as usize] += rating;
                    rated.push(leaders[other as usize] as usize);
                }
            }
            self.meter.spend(10 + 3 * rated.len());
            let mut best_rating = 0.0;
            let mut best_leader = vertex as usize;
            for leader in rated.drain(..) {
                let rating = std::mem::take(&mut ratings[leader]) / costs[leader] as f64;
                if rating > best_rating && costs[leader] + graph.cost(vertex) <= self.cluster_cost {
                    best_rating = rating;
                    best_leader = leader;
                }
            }
            if best_rating > 0.0 {
                leaders[vertex as usize] = best_leader as u32;
                costs[best_leader] += graph.cost(vertex);
            }
        }
        number_clusters(&leaders)
    }
}

/// From the leader of each vertex, the number of its cluster, and how many clusters there are.
fn number_clusters(leaders: &[u32]) -> (Vec<u32>, usize) {
    let mut numbers = vec![0; leaders.len()];
    let mut count = 0;
    for (vertex, &leader) in leaders.iter().enumerate() {
        if leader as usize == vertex {
            numbers[vertex] = count;
            count += 1;
        }
    }
    let clusters = leaders
        .iter()
        .map(|&leader| numbers[leader as usize])
        .collect();
    (clusters, count as usize)
}
