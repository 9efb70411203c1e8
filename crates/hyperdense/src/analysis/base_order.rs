//! A first order of all the vertices: along the envelope, and by peeling between its corners.

use super::sequence::{just_in_time, pass_work, reorder, windows};
use crate::flow::{self, Link, Peeling, Price};
use crate::heuristics::{Adjacency, LocalSearch, VertexSelection};
use crate::model::Incidence;
use crate::run::{Cutoff, Goal, Meter, Random, SolverAnswer};

/// How the vertices between two corners are ordered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Between {
    /// By their numbers. The result then has at least the area of the vertices in rising order.
    Keep,
    Peel,
}

/// A prefix that maximises `weight − price·cost`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    pub(super) cost: u64,
    pub(super) weight: u64,
    pub(super) price: Price,
}

impl Corner {
    /// No set within the budget lies above the line through the corner whose slope is the price.
    pub(super) fn bound_at(&self, budget: u64) -> u64 {
        self.price.bound(
            &SolverAnswer {
                vertices: Vec::new(),
                cost: self.cost,
                weight: self.weight,
            },
            Goal::Densest { budget },
        )
    }
}

pub(super) struct BaseOrder {
    pub(super) sequence: Vec<u32>,
    /// The last corner reaches the horizon, or covers everything.
    pub(super) corners: Vec<Corner>,
    /// Where the blocks of the sequence end. If the horizon is the cost of everything, some order of
    /// largest area takes these blocks one after the other (Sidney's decomposition).
    pub(super) block_ends: Vec<usize>,
}

impl BaseOrder {
    /// Costs must be positive and no hyperedge empty. What lies beyond `horizon` is ordered only roughly.
    pub(super) fn new(
        graph: &Incidence,
        horizon: u64,
        between: Between,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Self {
        let mut sequence: Vec<u32> = graph.vertices().collect();
        let is_partial = horizon < graph.total_cost() / 2;
        let peeling = if is_partial || between == Between::Peel {
            Peeling::new(graph, meter)
        } else {
            None
        };
        if let (Some(peeling), Between::Peel) = (&peeling, between) {
            sequence.clone_from(&peeling.order);
        }
        // The envelope gives every bound and the best first answers, so little is held back for what follows it.
        let mut portion = meter.portion(0.9);
        let links = if let Some(peeling) = peeling
            && is_partial
        {
            links_within(graph, &peeling, horizon, &mut portion)
        } else {
            flow::chain(graph, horizon, &mut portion)
        };
        meter.absorb(&portion);

        let ends = sort_by_link(&mut sequence, &links);
        let corners = corners_of(&links);

        let mut block_ends = Vec::new();
        if meter.spend(pass_work(graph)) {
            return Self {
                sequence,
                corners,
                block_ends: ends,
            };
        }
        for ((window, link), end) in windows(graph, &sequence, &ends)
            .iter()
            .zip(&links)
            .zip(ends)
        {
            let start = end - window.vertex_count();
            let order = order_link(window, link, between, &mut block_ends, random, meter);
            reorder(&mut sequence[start..end], &order);
            meter.spend(2 * pass_work(window));
        }
        Self {
            sequence,
            corners,
            block_ends,
        }
    }
}

/// The corner at the end of each link of a chain.
fn corners_of(links: &[Link]) -> Vec<Corner> {
    let mut corners = Vec::new();
    let mut cost = 0;
    let mut weight = 0;
    for link in links {
        cost += link.added.cost;
        weight += link.added.weight;
        corners.push(Corner {
            cost,
            weight,
            price: link.price,
        });
    }
    corners
}

/// Orders the vertices of a link, whose hypergraph is `window`, and appends the ends of its blocks to `block_ends`.
fn order_link(
    window: &Incidence,
    link: &Link,
    between: Between,
    block_ends: &mut Vec<usize>,
    random: &mut Random,
    meter: &mut Meter,
) -> Vec<u32> {
    let peeled = if between == Between::Peel {
        peeled(window, random, meter)
    } else {
        None
    };
    let mut order = peeled.unwrap_or_else(|| window.vertices().collect());
    // If no part of the link is denser than the whole, then its components are equally dense.
    let Link { added, price } = link;
    let is_even = Price::new(added.weight, added.cost).is_met_by(price.weight, price.cost);
    let components = if is_even {
        components(window)
    } else {
        vec![0; order.len()]
    };
    order.sort_by_key(|&vertex| components[vertex as usize]);
    for block in
        order.chunk_by(|&left, &right| components[left as usize] == components[right as usize])
    {
        block_ends.push(block_ends.last().unwrap_or(&0) + block.len());
    }
    just_in_time(window, &mut order);
    order
}

/// The chain up to the first corner beyond the horizon. Finding that corner first spares cuts on all the rest.
fn links_within(
    graph: &Incidence,
    peeling: &Peeling,
    horizon: u64,
    meter: &mut Meter,
) -> Vec<Link> {
    let mut sequence = flow::bracket(graph, peeling, Goal::Densest { budget: horizon }, meter)
        .upper
        .vertices;
    let length = sequence.len();
    let is_inside = graph.mark(&sequence);
    sequence.extend(
        graph
            .vertices()
            .filter(|&vertex| !is_inside[vertex as usize]),
    );
    meter.spend(pass_work(graph));
    let mut links = flow::chain(&windows(graph, &sequence, &[length])[0], horizon, meter);
    for link in &mut links {
        for vertex in &mut link.added.vertices {
            *vertex = sequence[*vertex as usize];
        }
    }
    links
}

/// The reverse of removing the least useful vertex, one at a time. `None` if the meter stops it.
fn peeled(graph: &Incidence, random: &mut Random, meter: &mut Meter) -> Option<Vec<u32>> {
    let mut order: Vec<u32> = graph.vertices().collect();
    if order.len() == 1 || meter.spend(pass_work(graph)) {
        return None;
    }
    let adjacency = Adjacency::new(graph);
    let mut walk = LocalSearch::new(
        VertexSelection::new(graph, &adjacency),
        Cutoff {
            budget: 0,
            target: u64::MAX,
        },
        random,
        meter,
    );
    walk.add_all(&order);
    for place in order.iter_mut().rev() {
        *place = walk.best_removal()?;
        walk.flip_and_hold(*place);
    }
    Some(order)
}

/// For each vertex, the least vertex that it is connected to.
fn components(graph: &Incidence) -> Vec<u32> {
    let mut components = vec![u32::MAX; graph.vertex_count()];
    let mut is_crossed = vec![false; graph.edge_count()];
    let mut pending = Vec::new();
    for least in graph.vertices() {
        pending.push(least);
        while let Some(vertex) = pending.pop() {
            if components[vertex as usize] != u32::MAX {
                continue;
            }
            components[vertex as usize] = least;
            for &edge in graph.incident(vertex) {
                if !std::mem::replace(&mut is_crossed[edge as usize], true) {
                    pending.extend(graph.members(edge));
                }
            }
        }
    }
    components
}

/// Sorts all the vertices by the link that adds them, with those of no link last. Returns where each link ends.
fn sort_by_link(sequence: &mut [u32], links: &[Link]) -> Vec<usize> {
    let mut link_of = vec![links.len(); sequence.len()];
    let mut ends = Vec::new();
    for (number, Link { added, .. }) in links.iter().enumerate() {
        for &vertex in &added.vertices {
            link_of[vertex as usize] = number;
        }
        ends.push(ends.last().unwrap_or(&0) + added.vertices.len());
    }
    sequence.sort_by_key(|&vertex| link_of[vertex as usize]);
    ends
}
