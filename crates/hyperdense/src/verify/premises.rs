//! The side conditions of a claim, looked up in the input.

use std::borrow::Cow;

use super::verdict::{ensure, rejection};
use super::{Claim, Rejection, network};
use crate::model::{Decimal, Hypergraph};
use crate::terms::{Question, Target};

/// The input, with a mark for each vertex that is owned, excluded or in a required hyperedge.
pub(super) struct Premises<'a> {
    pub(super) graph: &'a Hypergraph,
    /// Whether all copies that any hyperedge needs are owned.
    pub(super) owned: Vec<bool>,
    /// How many copies are owned of a vertex that the claim counts them for.
    pub(super) owned_copies: Vec<u32>,
    pub(super) excluded: Vec<bool>,
    /// Whether a vertex is excluded for being too many hops away.
    far: Vec<bool>,
    pub(super) required: Vec<bool>,
}

impl<'a> Premises<'a> {
    pub(super) fn new(graph: &'a Hypergraph, claim: &Claim) -> Result<Self, Rejection> {
        let unmarked = vec![false; graph.vertex_count()];
        let mut premises = Self {
            graph,
            owned: unmarked.clone(),
            owned_copies: vec![0; graph.vertex_count()],
            excluded: unmarked.clone(),
            far: unmarked.clone(),
            required: unmarked,
        };
        for name in &claim.have {
            premises.owned[find(graph, name)?] = true;
        }
        for name in &claim.have_copies {
            let vertex = find(graph, name)?;
            premises.owned_copies[vertex] += 1;
            premises.owned[vertex] |=
                premises.owned_copies[vertex] >= graph.most_copies(vertex as u32);
        }
        for name in &claim.exclude {
            let vertex = find(graph, name)?;
            ensure!(
                !premises.owned[vertex] && premises.owned_copies[vertex] == 0,
                Format,
                "the vertex {name:?} is both owned and excluded"
            );
            premises.excluded[vertex] = true;
        }
        if let Some(hops) = claim.hops {
            premises.exclude_far_vertices(&claim.include, hops)?;
        }
        for name in claim.required_sets().iter().flatten() {
            premises.required[find(graph, name)?] = true;
        }
        let name = |edge| graph.edge_name(edge);
        for edge in required_edges(claim, graph.edge_count(), name)? {
            for &vertex in graph.vertices_of(edge) {
                premises.required[vertex as usize] = true;
            }
        }
        Ok(premises)
    }

    fn exclude_far_vertices(&mut self, included: &[String], hops: u32) -> Result<(), Rejection> {
        let mut seeds = Vec::new();
        for name in included {
            seeds.push(find(self.graph, name)? as u32);
        }
        let is_near = network::near(self.graph, &seeds, hops)?;
        for (vertex, is_near) in is_near.into_iter().enumerate() {
            self.far[vertex] = !is_near && !self.owned[vertex];
            ensure!(
                !(self.far[vertex] && self.owned_copies[vertex] > 0),
                Format,
                "some copies of {:?} are owned, but it lies beyond the hops",
                self.graph.vertex_name(vertex as u32)
            );
            self.excluded[vertex] |= self.far[vertex];
        }
        Ok(())
    }

    /// What choosing a vertex costs, which is nothing if it is owned.
    pub(super) fn cost(&self, vertex: u32) -> u64 {
        if self.owned[vertex as usize] {
            0
        } else {
            self.graph.incidence.cost(vertex)
        }
    }

    /// The cost of the vertices that pass a test.
    pub(super) fn cost_where(&self, test: impl Fn(usize) -> bool) -> u64 {
        self.graph
            .incidence
            .vertices()
            .filter(|&vertex| test(vertex as usize))
            .map(|vertex| self.cost(vertex))
            .sum()
    }

    /// The weight that owned and free vertices cover.
    pub(super) fn free_weight(&self) -> u64 {
        let incidence = &self.graph.incidence;
        let is_free = |vertex: u32| self.cost(vertex) == 0 && !self.excluded[vertex as usize];
        incidence
            .covered(&incidence.vertices().map(is_free).collect::<Vec<_>>())
            .map(|edge| incidence.weight(edge))
            .sum()
    }

    /// Marks the vertex with this name as chosen, if it may be.
    pub(super) fn choose(&self, name: &str, chosen: &mut [bool]) -> Result<u32, Rejection> {
        let vertex = find(self.graph, name)?;
        self.check_allowed(vertex, name)?;
        ensure!(
            !chosen[vertex],
            Feasibility,
            "the answer lists the vertex {name:?} twice"
        );
        chosen[vertex] = true;
        Ok(vertex as u32)
    }

    pub(super) fn check_allowed(&self, vertex: usize, name: &str) -> Result<(), Rejection> {
        ensure!(
            !self.far[vertex],
            Feasibility,
            "the answer holds {name:?}, which is too many hops from the included vertices"
        );
        ensure!(
            !self.excluded[vertex],
            Feasibility,
            "the answer holds the excluded vertex {name:?}"
        );
        ensure!(
            !self.owned[vertex],
            Feasibility,
            "the answer lists the vertex {name:?}, which is already owned"
        );
        Ok(())
    }

    pub(super) fn check_required(&self, chosen: &[bool]) -> Result<(), Rejection> {
        match (0..chosen.len()).find(|&vertex| self.required[vertex] && !chosen[vertex]) {
            None => Ok(()),
            Some(vertex) => {
                let name = self.graph.vertex_name(vertex as u32);
                Err(rejection!(
                    Feasibility,
                    "a required hyperedge is not covered: it lacks {name:?}"
                ))
            }
        }
    }

    /// The most whole steps of cost within a budget.
    pub(super) fn budget(&self, budget: Decimal) -> u64 {
        saturated(budget.floor_at(self.graph.cost_places))
    }

    /// The fewest whole steps of weight that reach a target.
    pub(super) fn target(&self, target: Target) -> u64 {
        match target {
            Target::Weight(weight) => saturated(weight.ceiling_at(self.graph.weight_places)),
            Target::Percent(percent) => {
                super::share::least_reaching(percent, 2, self.graph.incidence.total_weight())
            }
        }
    }

    /// No answer exists exactly if the required vertices cannot be had, or all that may be chosen falls short.
    pub(super) fn check_infeasible(&self, claim: &Claim) -> Result<(), Rejection> {
        ensure!(
            claim.vertices.is_empty() && claim.points.is_empty(),
            Format,
            "an infeasible result holds an answer"
        );
        if self
            .required
            .iter()
            .zip(&self.excluded)
            .any(|(&required, &excluded)| required && excluded)
        {
            return Ok(());
        }
        let impossible = match claim.question {
            Question::Densest { budget }
            | Question::Frontier {
                max_k: Some(budget),
            }
            | Question::Order {
                max_k: Some(budget),
            } => self.cost_where(|vertex| self.required[vertex]) > self.budget(budget),
            Question::MinUnion { target } => {
                let allowed: Vec<bool> = self.excluded.iter().map(|excluded| !excluded).collect();
                let incidence = &self.graph.incidence;
                let most: u64 = incidence
                    .covered(&allowed)
                    .map(|edge| incidence.weight(edge))
                    .sum();
                most < self.target(target)
            }
            Question::MinExpansion
            | Question::Layers
            | Question::Frontier { max_k: None }
            | Question::Order { max_k: None } => false,
        };
        ensure!(
            impossible,
            Feasibility,
            "the result says that there is no answer, but there is one"
        );
        Ok(())
    }
}

/// The hyperedges that a claim requires by name or by number, among `count` that have these names.
pub(super) fn required_edges<'a>(
    claim: &Claim,
    count: usize,
    name: impl Fn(u32) -> Cow<'a, str>,
) -> Result<Vec<u32>, Rejection> {
    let mut is_found: foldhash::HashMap<&str, bool> = claim
        .require
        .iter()
        .map(|name| (name.as_str(), false))
        .collect();
    let mut edges = claim.require_numbers.clone();
    ensure!(
        edges.iter().all(|&edge| (edge as usize) < count),
        Input,
        "a required hyperedge lies beyond the input"
    );
    if claim.require.is_empty() {
        return Ok(edges);
    }
    for edge in 0..count as u32 {
        if let Some(is_found) = is_found.get_mut(&*name(edge)) {
            *is_found = true;
            edges.push(edge);
        }
    }
    match claim.require.iter().find(|name| !is_found[name.as_str()]) {
        Some(name) => Err(rejection!(Input, "the input has no hyperedge {name:?}")),
        None => Ok(edges),
    }
}

pub(super) fn find(graph: &Hypergraph, name: &str) -> Result<usize, Rejection> {
    let vertex = graph
        .find_vertex(name)
        .ok_or_else(|| rejection!(Input, "the input has no vertex {name:?}"))?;
    Ok(vertex as usize)
}

/// A number of steps, or the largest `u64` if there are more. That is above every total.
pub(super) fn saturated(units: Option<u128>) -> u64 {
    units
        .and_then(|units| units.try_into().ok())
        .unwrap_or(u64::MAX)
}
