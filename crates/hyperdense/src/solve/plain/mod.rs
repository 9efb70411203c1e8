//! A hypergraph without rules, under its conditions.

mod counter;
mod dispatch;
mod limited;
mod margins;
pub(crate) mod popularity;
mod proving;
mod reweighted;

use counter::PlainCounter;
use dispatch::Dispatch;

use super::limits::not_included;
use super::{Count, Counter, Found, Instance, Job, Margins, Prefix, Prefixes};

use crate::error::{Cause, Error};
use crate::model::{Hypergraph, LimitRows, marked};
use crate::presolve::{Mark, Merge, Problem, Reduction};
use crate::run::{Controls, Goal, Meter, SolverAnswer};
use crate::terms::{Conditions, Size};

/// A hypergraph in which each hyperedge needs all of its vertices, and conditions that are known to fit it.
#[derive(Clone)]
pub(crate) struct PlainInstance<'a> {
    pub(crate) hypergraph: &'a Hypergraph,
    pub(crate) conditions: Conditions,
    /// Owned, included and required vertices are taken, and excluded ones dropped.
    pub(crate) marks: Vec<Mark>,
    pub(crate) owned: Vec<bool>,
    /// The cost of the taken vertices that are not owned.
    pub(crate) required_cost: u64,
    /// The rows of the limits, if there are any.
    pub(crate) limits: Option<LimitRows>,
}

impl<'a> PlainInstance<'a> {
    pub(crate) fn new(hypergraph: &'a Hypergraph, conditions: Conditions) -> Result<Self, Error> {
        let graph = &hypergraph.incidence;
        let name = |vertex| hypergraph.vertex_name(vertex).into_owned();
        let owned = conditions.owned((graph.vertex_count(), graph.edge_count()), name)?;
        let mut marks: Vec<Mark> = owned
            .iter()
            .map(|&owned| if owned { Mark::Taken } else { Mark::Open })
            .collect();
        for &vertex in &conditions.exclude {
            marks[vertex as usize] = Mark::Dropped;
        }
        let mut required_cost = 0;
        for &vertex in &conditions.include {
            if marks[vertex as usize] == Mark::Open {
                required_cost += graph.cost(vertex);
            }
            marks[vertex as usize] = Mark::Taken;
        }
        for &edge in &conditions.require {
            for &vertex in graph.members(edge) {
                match std::mem::replace(&mut marks[vertex as usize], Mark::Taken) {
                    Mark::Open => required_cost += graph.cost(vertex),
                    Mark::Taken => {}
                    Mark::Dropped => {
                        let edge = hypergraph.edge_name(edge).into_owned();
                        return Err(Cause::RequiredButExcluded {
                            edge,
                            vertex: name(vertex),
                        }
                        .into());
                    }
                }
            }
        }
        Ok(Self {
            hypergraph,
            limits: limited::rows(hypergraph, &conditions, &owned)?,
            conditions,
            marks,
            owned,
            required_cost,
        })
    }

    /// The marks with only the owned vertices taken.
    fn without_requirements(&self) -> Vec<Mark> {
        let mut marks = self.marks.clone();
        for (mark, &is_owned) in marks.iter_mut().zip(&self.owned) {
            if *mark == Mark::Taken && !is_owned {
                *mark = Mark::Open;
            }
        }
        marks
    }

    /// The undecided part of the hypergraph, whatever the budget. Its settled cost leaves out what is owned.
    pub(crate) fn reduce(&self, merge: Merge, meter: &mut Meter) -> Option<Reduction> {
        let mut reduction = Reduction::new(
            &self.hypergraph.incidence,
            &self.marks,
            u64::MAX,
            merge,
            meter,
        )?;
        reduction.settled.cost = self.required_cost;
        Some(reduction)
    }

    /// Whether nothing is decided, free, weightless or empty.
    pub(crate) fn needs_no_reduction(&self) -> bool {
        let graph = &self.hypergraph.incidence;
        self.marks.iter().all(|&mark| mark == Mark::Open)
            && !graph.costs().contains(&0)
            && !graph.weights().contains(&0)
            && graph.by_edge().iter().all(|members| !members.is_empty())
    }

    /// A goal that the required vertices leave room for, as the engine takes it.
    pub(crate) fn problem(&self, goal: Goal) -> Problem<'_> {
        Problem {
            graph: &self.hypergraph.incidence,
            marks: &self.marks,
            taken_cost: self.required_cost,
            goal,
        }
    }

    /// For each vertex, whether it is taken, or is among `vertices` and not excluded.
    pub(crate) fn with_taken(&self, vertices: &[u32]) -> Vec<bool> {
        let mut chosen: Vec<bool> = self.marks.iter().map(|&mark| mark == Mark::Taken).collect();
        for &vertex in vertices {
            chosen[vertex as usize] = self.marks[vertex as usize] != Mark::Dropped;
        }
        chosen
    }

    /// For each vertex, whether it is owned or among `vertices`.
    fn with_owned(&self, vertices: &[u32]) -> Vec<bool> {
        let mut chosen = self.owned.clone();
        for &vertex in vertices {
            chosen[vertex as usize] = true;
        }
        chosen
    }

    /// The answer that these vertices give together with the taken ones, less any that are excluded.
    pub(crate) fn counted(&self, vertices: &[u32]) -> SolverAnswer {
        let graph = &self.hypergraph.incidence;
        let chosen = self.with_taken(vertices);
        let vertices = self.listed(&chosen);
        SolverAnswer {
            cost: graph.cost_of(&vertices),
            weight: graph.covered(&chosen).map(|edge| graph.weight(edge)).sum(),
            vertices,
        }
    }

    /// The chosen vertices that an answer lists: those not owned.
    pub(crate) fn listed(&self, chosen: &[bool]) -> Vec<u32> {
        let mut vertices = marked(chosen);
        vertices.retain(|&vertex| !self.owned[vertex as usize]);
        vertices
    }

    /// The count of the chosen vertices, given the hyperedges that they cover.
    fn count_of(&self, chosen: &[bool], edges: Vec<u32>) -> Count {
        let graph = &self.hypergraph.incidence;
        let vertices = self.listed(chosen);
        let answer = SolverAnswer {
            cost: graph.cost_of(&vertices),
            weight: edges.iter().map(|&edge| graph.weight(edge)).sum(),
            vertices,
        };
        let missing = self
            .conditions
            .include
            .iter()
            .filter(|&&vertex| !chosen[vertex as usize]);
        let broken = missing
            .map(|&vertex| not_included(self.hypergraph, vertex))
            .collect();
        Count::new(self, answer, edges, broken)
    }
}

impl Instance for PlainInstance<'_> {
    fn units(&self) -> &Hypergraph {
        self.hypergraph
    }

    fn conditions(&self) -> &Conditions {
        &self.conditions
    }

    fn vertex_count(&self) -> usize {
        self.hypergraph.vertex_count()
    }

    fn size(&self) -> Size {
        Size::of(&self.hypergraph.incidence)
    }

    fn cost(&self, vertex: u32) -> u64 {
        if self.owned[vertex as usize] {
            0
        } else {
            self.hypergraph.incidence.cost(vertex)
        }
    }

    fn required_cost(&self) -> u64 {
        self.required_cost
    }

    fn available_cost(&self) -> u64 {
        let vertices = self.hypergraph.incidence.vertices();
        let allowed = vertices.filter(|&vertex| self.marks[vertex as usize] != Mark::Dropped);
        allowed.map(|vertex| self.cost(vertex)).sum()
    }

    fn reachable_weight(&self) -> u64 {
        let everything: Vec<u32> = self.hypergraph.incidence.vertices().collect();
        self.counted(&everything).weight
    }

    fn ranking(&self, scores: Option<&[f64]>) -> Vec<u32> {
        let graph = &self.hypergraph.incidence;
        popularity::ranking(scores, graph, &self.without_requirements(), self.hypergraph)
    }

    /// A budget that is too small for the required vertices is spent as if none were required.
    fn take(&self, ranking: &[u32], goal: Goal) -> Vec<u32> {
        let required = SolverAnswer {
            cost: self.required_cost,
            ..SolverAnswer::default()
        };
        let (marks, rest) = match goal.after(&required) {
            Some(rest) => (self.marks.clone(), rest),
            None => (self.without_requirements(), goal),
        };
        let is_open = |&vertex: &u32| marks[vertex as usize] == Mark::Open;
        let (open, mut taken): (Vec<u32>, Vec<u32>) = ranking.iter().copied().partition(is_open);
        if let Some(limits) = &self.limits {
            return limited::take(self, limits, &marks, &open, rest);
        }
        taken.extend(
            popularity::take(&open, &self.hypergraph.incidence, &marks, rest).unwrap_or(open),
        );
        taken
    }

    fn prefixes(&self, ranking: &[u32]) -> Prefixes {
        let graph = &self.hypergraph.incidence;
        let mut sequence = ranking.to_vec();
        sequence.sort_by_key(|&vertex| self.marks[vertex as usize] != Mark::Taken);
        let shortest = match &self.limits {
            Some(limits) => limited::keep_to_limits(self, limits, &mut sequence),
            None => 0,
        };
        let gains = popularity::gains(graph, &self.without_requirements(), &sequence);
        let mut prefix = Prefix {
            weight: gains[0],
            ..Prefix::default()
        };
        let mut ends = vec![prefix];
        for (&vertex, &gain) in sequence.iter().zip(&gains[1..]) {
            prefix = prefix.extended(graph.cost(vertex), gain);
            ends.push(prefix);
        }
        // A prefix that falls short of a minimum is no answer.
        for prefix in ends.iter_mut().take(shortest) {
            prefix.weight = 0;
        }
        Prefixes { sequence, ends }
    }

    fn fill(&self, ranking: &[u32], vertices: &[u32], budget: u64) -> Vec<u32> {
        let graph = &self.hypergraph.incidence;
        let chosen = self.with_owned(vertices);
        let others = ranking
            .iter()
            .copied()
            .filter(|&vertex| !chosen[vertex as usize]);
        let room = budget.saturating_sub(graph.cost_of(vertices));
        let more = match &self.limits {
            Some(limits) => {
                limited::more_within(limits, vertices, &others.collect::<Vec<_>>(), room)
            }
            None => popularity::take_within(others, graph, room),
        };
        [vertices, &more].concat()
    }

    fn as_answer(&self, vertices: &[u32]) -> Option<SolverAnswer> {
        let answer = self.counted(vertices);
        self.limits
            .as_ref()
            .is_none_or(|limits| limits.are_kept_by(&answer.vertices))
            .then_some(answer)
    }

    fn solve(&self, job: &Job, meter: &mut Meter) -> Result<Found, Error> {
        let dispatch = Dispatch {
            instance: self,
            job,
        };
        match (&self.limits, &job.start) {
            (Some(limits), _) => Ok(dispatch.solve_under(limits, meter)),
            (None, Some(start)) => dispatch.solve(start.clone(), meter),
            // Without limits, the baseline meets the goal if anything does.
            (None, None) => Ok(Found::impossible(job.settings.algorithm)),
        }
    }

    fn is_impossible_under(
        &self,
        is_kept: &[bool],
        goal: Goal,
        ranking: &[u32],
        controls: &Controls,
        meter: &mut Meter,
    ) -> bool {
        let Some(limits) = &self.limits else {
            return false;
        };
        let kept = limits.only(is_kept);
        let outcome = limited::solve(self, &kept, goal, ranking, None, controls, meter);
        outcome.bound.is_none()
    }

    fn count(&self, vertices: &[u32]) -> Count {
        let chosen = self.with_owned(vertices);
        self.count_of(
            &chosen,
            self.hypergraph.incidence.covered(&chosen).collect(),
        )
    }

    /// A vertex is idle if it is not required, is in no covered hyperedge of positive weight, and no minimum needs it.
    fn count_without_idle(&self, vertices: &[u32]) -> Count {
        let graph = &self.hypergraph.incidence;
        let mut edges: Vec<u32> = graph.covered(&self.with_taken(vertices)).collect();
        let mut is_useful = self.with_taken(&[]);
        for &edge in edges.iter().filter(|&&edge| graph.weight(edge) > 0) {
            for &vertex in graph.members(edge) {
                is_useful[vertex as usize] = true;
            }
        }
        if let Some(limits) = &self.limits
            && limits.has_minima()
        {
            limited::keep_for_minima(limits, vertices, &mut is_useful);
        }
        edges.retain(|&edge| {
            graph
                .members(edge)
                .iter()
                .all(|&vertex| is_useful[vertex as usize])
        });
        self.count_of(&is_useful, edges)
    }

    fn counter(&self, is_used: &[bool]) -> Option<Box<dyn Counter + '_>> {
        Some(Box::new(PlainCounter::new(self, is_used)))
    }

    fn margins(&self, vertices: &[u32], _: &mut Meter) -> Option<Margins> {
        Some(margins::margins(self, vertices))
    }
}
