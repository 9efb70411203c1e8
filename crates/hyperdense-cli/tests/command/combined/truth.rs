//! Brute force, from the manual's definitions of the rules. It shares no code with the product.

use std::collections::BTreeSet;

use super::case::{Case, Edge, Limit, VERTICES};

/// How many copies of each vertex are chosen.
pub(super) type Counts = [u32; VERTICES];

/// What an allowed selection costs and covers.
pub(super) struct Outcome {
    pub(super) counts: Counts,
    pub(super) cost: u32,
    pub(super) weight: u32,
}

impl Case {
    pub(super) fn outcomes(&self) -> Vec<Outcome> {
        let mut selections = vec![[0; VERTICES]];
        for vertex in (0..VERTICES).filter(|&vertex| self.excluded != Some(vertex)) {
            for earlier in selections.clone() {
                for copies in 1..=self.copies(vertex).saturating_sub(self.owned[vertex]) {
                    let mut counts = earlier;
                    counts[vertex] = copies;
                    selections.push(counts);
                }
            }
        }
        let outcome = |counts: &Counts| Outcome {
            counts: *counts,
            cost: self.cost(counts, 0..VERTICES),
            weight: self
                .seen()
                .iter()
                .filter(|edge| self.covers(counts, edge))
                .map(|edge| edge.weight)
                .sum(),
        };
        selections
            .iter()
            .filter(|counts| self.allows(counts))
            .map(outcome)
            .collect()
    }

    /// The hyperedges that are not held out.
    fn seen(&self) -> &[Edge] {
        &self.edges[..self.edges.len() - self.held_out]
    }

    /// The vertices of a hyperedge, and any that may stand in for one.
    fn linked(&self, edge: &Edge) -> Vec<usize> {
        let mut vertices = Vec::from_iter(edge.vertices());
        if let Some((replaced, stand_in)) = self.substitute
            && vertices.contains(&replaced)
        {
            vertices.push(stand_in);
        }
        vertices
    }

    /// Whether the chosen and the included vertices are joined by what they complete, through vertices that are held.
    fn is_connected(&self, counts: &Counts) -> bool {
        let members = Vec::from_iter(
            (0..VERTICES).filter(|&vertex| counts[vertex] > 0 || self.included == Some(vertex)),
        );
        let mut links = Vec::new();
        for edge in self.seen().iter().filter(|edge| self.covers(counts, edge)) {
            let mut link = self.linked(edge);
            link.retain(|&vertex| self.held(counts, vertex) > 0);
            links.push(link);
        }
        members.first().is_none_or(|&first| {
            let joined = reached(&links, first, VERTICES as u32);
            members.iter().all(|member| joined.contains(member))
        })
    }

    fn is_within_hops(&self, counts: &Counts) -> bool {
        let (Some(hops), Some(seed)) = (self.hops, self.included) else {
            return true;
        };
        let links = Vec::from_iter(self.seen().iter().map(|edge| self.linked(edge)));
        let near = reached(&links, seed, hops);
        (0..VERTICES).all(|vertex| counts[vertex] == 0 || near.contains(&vertex))
    }

    /// A vertex has as many copies as the largest need that it can meet.
    fn copies(&self, vertex: usize) -> u32 {
        let is_met =
            |&needed: &usize| needed == vertex || self.substitute == Some((needed, vertex));
        let needs = self.edges.iter().flat_map(|edge| &edge.needs);
        needs
            .filter(|need| need.vertices.iter().any(is_met))
            .map(|need| need.copies)
            .max()
            .unwrap()
    }

    fn cost(&self, counts: &Counts, vertices: impl IntoIterator<Item = usize>) -> u32 {
        vertices
            .into_iter()
            .map(|vertex| counts[vertex] * self.costs[vertex])
            .sum()
    }

    fn held(&self, counts: &Counts, vertex: usize) -> u32 {
        self.owned[vertex].saturating_add(counts[vertex])
    }

    fn covers(&self, counts: &Counts, edge: &Edge) -> bool {
        let with_stand_in = |&vertex: &usize| match self.substitute {
            Some((replaced, stand_in)) if replaced == vertex => {
                self.held(counts, vertex).max(self.held(counts, stand_in))
            }
            _ => self.held(counts, vertex),
        };
        let mut needed = 0;
        let mut met = 0;
        for need in &edge.needs {
            let held = need.vertices.iter().map(with_stand_in).max().unwrap();
            needed += need.copies;
            met += held.min(need.copies);
        }
        met >= self.at_least.unwrap_or(needed.saturating_sub(self.missing))
    }

    fn keeps(&self, counts: &Counts, limit: &Limit) -> bool {
        let amount = |vertex: usize| match limit.amount {
            "count" => 1,
            "cost" => self.costs[vertex],
            _ => self.volumes[vertex],
        };
        limit.parts.iter().all(|part| {
            let sum: u32 = part
                .iter()
                .map(|&vertex| counts[vertex] * amount(vertex))
                .sum();
            match limit.comparison {
                "<=" => sum <= limit.number,
                ">=" => sum >= limit.number,
                _ => sum == limit.number,
            }
        })
    }

    fn changes(&self, counts: &Counts) -> u32 {
        let added =
            |vertex: usize| counts[vertex].saturating_sub(self.current.contains(&vertex).into());
        (0..VERTICES).map(added).sum()
    }

    fn allows(&self, counts: &Counts) -> bool {
        let lacks = |(vertex, other): (usize, usize)| {
            counts[vertex] > 0 && self.owned[vertex] == 0 && self.held(counts, other) == 0
        };
        !self.prerequisite.is_some_and(lacks)
            && (!self.has("connected") || self.is_connected(counts))
            && self.is_within_hops(counts)
            && self
                .group_budget
                .is_none_or(|budget| self.cost(counts, self.group.iter().copied()) <= budget)
            && self
                .required
                .is_none_or(|edge| self.covers(counts, &self.edges[edge]))
            && self
                .included
                .is_none_or(|vertex| self.held(counts, vertex) > 0)
            && self.limits.iter().all(|limit| self.keeps(counts, limit))
            && self
                .max_changes
                .is_none_or(|most| self.changes(counts) <= most)
    }
}

impl Edge {
    pub(super) fn vertices(&self) -> impl Iterator<Item = usize> {
        self.needs
            .iter()
            .flat_map(|need| need.vertices.iter().copied())
    }
}

/// The vertices that so many links lead to from the `start`.
fn reached(links: &[Vec<usize>], start: usize, hops: u32) -> BTreeSet<usize> {
    let mut reached = BTreeSet::from([start]);
    for _ in 0..hops {
        let touching = links
            .iter()
            .filter(|link| link.iter().any(|vertex| reached.contains(vertex)));
        let next: Vec<usize> = touching.flatten().copied().collect();
        reached.extend(next);
    }
    reached
}
