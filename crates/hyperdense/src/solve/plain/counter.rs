//! Keeps count of a changing selection in a plain hypergraph.

use super::PlainInstance;
use crate::model::Rows;
use crate::presolve::Mark;
use crate::solve::Counter;

/// This counter knows only the hyperedges that the used vertices can cover. Most of a large input is never covered.
pub(super) struct PlainCounter<'a> {
    instance: &'a PlainInstance<'a>,
    /// For each vertex, those of the known hyperedges that hold it.
    edges_of: Rows,
    weights: Vec<u64>,
    /// For each known hyperedge, how many of its vertices are not chosen.
    lacking: Vec<u32>,
    weight: u64,
    /// How many vertices are required and not chosen, or excluded and chosen.
    violations: usize,
    /// What is left of each row of the limits.
    rooms: Vec<i64>,
}

impl<'a> PlainCounter<'a> {
    pub(super) fn new(instance: &'a PlainInstance<'a>, is_used: &[bool]) -> Self {
        let graph = &instance.hypergraph.incidence;
        let is_unowned = |vertex: &u32| !instance.owned[*vertex as usize];
        let is_available: Vec<bool> = is_used
            .iter()
            .zip(&instance.owned)
            .map(|(&used, &owned)| used || owned)
            .collect();
        let mut members = Rows::default();
        let mut weights = Vec::new();
        let mut weight = 0;
        for edge in graph.covered(&is_available) {
            if graph.members(edge).iter().any(is_unowned) {
                members.push(graph.members(edge).iter().copied().filter(is_unowned));
                weights.push(graph.weight(edge));
            } else {
                weight += graph.weight(edge);
            }
        }
        let is_required = |vertex: &u32| instance.marks[*vertex as usize] == Mark::Taken;
        Self {
            instance,
            edges_of: members.transposed(graph.vertex_count()),
            weights,
            lacking: members.iter().map(|row| row.len() as u32).collect(),
            weight,
            rooms: instance
                .limits
                .as_ref()
                .map_or(Vec::new(), |limits| limits.rooms([])),
            violations: graph
                .vertices()
                .filter(is_unowned)
                .filter(is_required)
                .count(),
        }
    }
}

impl Counter for PlainCounter<'_> {
    fn set(&mut self, vertex: u32, copy: u32, is_chosen: bool) {
        if copy > 0 || self.instance.owned[vertex as usize] {
            return;
        }
        match (self.instance.marks[vertex as usize], is_chosen) {
            (Mark::Open, _) => {}
            (Mark::Taken, true) | (Mark::Dropped, false) => self.violations -= 1,
            (Mark::Taken, false) | (Mark::Dropped, true) => self.violations += 1,
        }
        match &self.instance.limits {
            Some(limits) if is_chosen => limits.spend(vertex, &mut self.rooms),
            Some(limits) => limits.refund(vertex, &mut self.rooms),
            None => {}
        }
        for &edge in self.edges_of.row(vertex) {
            let lacking = &mut self.lacking[edge as usize];
            if is_chosen {
                *lacking -= 1;
                if *lacking == 0 {
                    self.weight += self.weights[edge as usize];
                }
            } else {
                if *lacking == 0 {
                    self.weight -= self.weights[edge as usize];
                }
                *lacking += 1;
            }
        }
    }

    fn weight(&self) -> u64 {
        self.weight
    }

    fn is_allowed(&self) -> bool {
        self.violations == 0 && self.rooms.iter().all(|&room| room >= 0)
    }
}
