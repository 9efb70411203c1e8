//! Makes one part of a group's several: by the cheapest paths between them, or by giving some up.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashMap;
use rand::RngExt;

use super::group::ConnectedGroup;
use crate::run::{Meter, Random};

/// How Dijkstra's algorithm has come to a vertex.
#[derive(Clone, Copy)]
struct Arrival {
    distance: f64,
    /// The vertex before it and the link between the two, unless it is in the main part.
    from: Option<(u32, u32)>,
}

impl ConnectedGroup<'_> {
    /// Joins the `count` best of the other parts to the best of all, and gives up the rest where it may. The result can
    /// exceed the budget, and where no path leads it is not connected.
    pub(super) fn join(&mut self, count: usize, random: &mut Random, meter: &mut Meter) {
        let mut parts = self.parts();
        if parts.len() <= 1 {
            return;
        }
        parts.sort_by_cached_key(|part| Reverse((self.is_anchored(part), self.score_of(part))));
        let mut kept = Vec::new();
        let mut free_parts = 0;
        for part in parts {
            let is_anchored = self.is_anchored(&part);
            if is_anchored || kept.is_empty() {
                kept.push(part);
            } else if free_parts < count || !self.give_up(&part) {
                free_parts += 1;
                kept.push(part);
            }
        }
        let (main, others) = kept.split_first().expect("there were several parts");
        let (arrivals, gates) = self.paths(main, others, random, meter);
        for (part, gate) in others.iter().zip(gates) {
            match gate {
                Some(gate) => self.take_path(gate, &arrivals),
                None => {
                    self.give_up(part);
                }
            }
        }
    }

    /// Whether a part has a member that every answer has.
    fn is_anchored(&self, part: &[u32]) -> bool {
        let network = self.network;
        let is_fixed_member = |&vertex: &u32| {
            let first_unowned = network.instance.unowned_items(vertex).next();
            network.is_included[vertex as usize]
                || first_unowned.is_some_and(|item| network.is_fixed[item as usize])
        };
        part.iter().any(is_fixed_member)
    }

    fn score_of(&self, part: &[u32]) -> i64 {
        let score = |&vertex: &u32| {
            self.selection
                .marginal_score(self.network.first_item(vertex))
        };
        part.iter().map(score).fold(0, i64::saturating_add)
    }

    /// Removes a part unless a required hyperedge needs it, and says whether it did.
    fn give_up(&mut self, part: &[u32]) -> bool {
        let before = self.selection.trail.len();
        let unmet = self.selection.unmet;
        for &vertex in part {
            self.release(vertex);
        }
        let is_needed = self.selection.unmet > unmet;
        if is_needed {
            self.selection.undo(before);
        }
        !is_needed
    }

    /// The cheapest paths from the `main` part, and for each of the `others` the vertex at which the first arrives.
    fn paths(
        &mut self,
        main: &[u32],
        others: &[Vec<u32>],
        random: &mut Random,
        meter: &mut Meter,
    ) -> (HashMap<u32, Arrival>, Vec<Option<u32>>) {
        let network = self.network;
        let part_of = part_of_each_vertex(others);
        let mut gates = vec![None; others.len()];
        let mut unreached = others.len();
        let mut arrivals = HashMap::default();
        // The bits of positive floats sort as the floats do.
        let mut queue = BinaryHeap::new();
        for &vertex in main {
            let arrival = Arrival {
                distance: 0.0,
                from: None,
            };
            arrivals.insert(vertex, arrival);
            queue.push(Reverse((0, vertex)));
        }
        self.forget_walk();
        let mut lacking = Vec::new();
        while unreached > 0
            && let Some(Reverse((bits, vertex))) = queue.pop()
        {
            if !self.seen.insert(vertex) {
                continue;
            }
            if let Some(&place) = part_of.get(&vertex)
                && gates[place].is_none()
            {
                gates[place] = Some(vertex);
                unreached -= 1;
            }
            for &link in network.links_of.row(vertex) {
                if !self.seen_links.insert(link) {
                    continue;
                }
                self.list_lacking(link, &mut lacking);
                let distance = f64::from_bits(bits) + self.length(&lacking, vertex, random);
                for &end in network.ends.row(link) {
                    let is_nearer = |known: &Arrival| distance < known.distance;
                    if !self.seen.contains(end) && arrivals.get(&end).is_none_or(is_nearer) {
                        let from = Some((vertex, link));
                        arrivals.insert(end, Arrival { distance, from });
                        queue.push(Reverse((distance.to_bits(), end)));
                    }
                }
                self.work += 20 * network.ends.row(link).len();
            }
            if self.spend(meter) {
                break;
            }
        }
        (arrivals, gates)
    }

    /// What the items that a link lacks cost, but for the vertex that the path has `paid` for. Of equal paths, the one
    /// that gains most on its way is the shortest, and chance decides among the rest.
    fn length(&self, lacking: &[u32], paid: u32, random: &mut Random) -> f64 {
        let mut length = 0.0;
        for &item in lacking {
            if self.network.vertex(item) != paid {
                let cost = self.network.coverage.cost(item) as f64 + 0.01;
                let gain = self.selection.marginal_score(item) as f64;
                length += cost * (1.0 + 0.1 / (1.0 + gain) + 0.01 * random.random::<f64>());
            }
        }
        length
    }

    fn take_path(&mut self, mut vertex: u32, arrivals: &HashMap<u32, Arrival>) {
        while let Some((before, link)) = arrivals[&vertex].from {
            self.hold(before);
            self.complete(link);
            vertex = before;
        }
    }
}

/// For each vertex of these parts, the place of its part.
fn part_of_each_vertex(parts: &[Vec<u32>]) -> HashMap<u32, usize> {
    let mut part_of = HashMap::default();
    for (place, part) in parts.iter().enumerate() {
        part_of.extend(part.iter().map(|&vertex| (vertex, place)));
    }
    part_of
}
