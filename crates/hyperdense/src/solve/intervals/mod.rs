//! Intervals under their conditions. Nothing here lists the vertices of each interval, since that could be quadratic.

mod margins;
mod solving;

use super::{Count, Counter, Found, Instance, Job, Margins, Prefix, Prefixes};
use crate::error::{Cause, Error};
use crate::interval::{self, Counts, Intervals, OpenLine, Run, depths, without_idle};
use crate::model::Hypergraph;
use crate::presolve::Mark;
use crate::run::{Goal, Meter, SolverAnswer};
use crate::terms::{Conditions, Size};

/// Intervals, and conditions that are known to fit them.
pub(crate) struct IntervalInstance<'a> {
    pub(crate) intervals: &'a Intervals,
    conditions: Conditions,
    owned: Vec<bool>,
    marks: Vec<Mark>,
    /// What is left to decide. Owned and required vertices are taken, and the former cost nothing.
    pub(crate) part: OpenLine,
}

impl<'a> IntervalInstance<'a> {
    pub(crate) fn new(intervals: &'a Intervals, conditions: Conditions) -> Result<Self, Error> {
        if !conditions.limits.is_empty() {
            return Err(Cause::not_with("intervals", "limits").into());
        }
        if !conditions.include.is_empty() {
            return Err(Cause::not_with("intervals", "included vertices").into());
        }
        let count = intervals.vertex_count();
        let owned = conditions.owned((count, intervals.runs.len()), |vertex| {
            intervals.vertex_name(vertex)
        })?;
        let marks = marks_under(intervals, &conditions)?;
        let cost = |vertex: u32| {
            if owned[vertex as usize] {
                0
            } else {
                intervals.lengths[vertex as usize]
            }
        };
        let part = OpenLine::new(cost, intervals.all_runs(), &marks);
        Ok(Self {
            intervals,
            conditions,
            owned,
            marks,
            part,
        })
    }

    /// The taken vertices, and those of `vertices` that are not excluded.
    fn with_taken(&self, vertices: &[u32]) -> Vec<u32> {
        let allowed = vertices
            .iter()
            .filter(|&&vertex| self.marks[vertex as usize] != Mark::Dropped);
        allowed.chain(&self.part.taken.vertices).copied().collect()
    }

    /// For each vertex, whether it is owned or among `vertices`.
    fn with_owned(&self, vertices: &[u32]) -> Vec<bool> {
        let mut chosen = self.owned.clone();
        for &vertex in vertices {
            chosen[vertex as usize] = true;
        }
        chosen
    }

    /// Those of the vertices that an answer lists: the ones not owned.
    pub(crate) fn listed(&self, mut vertices: Vec<u32>) -> Vec<u32> {
        vertices.retain(|&vertex| !self.owned[vertex as usize]);
        vertices
    }
}

/// For each segment, whether it is dropped, taken or open. An excluded segment in a required interval is an error.
fn marks_under(intervals: &Intervals, conditions: &Conditions) -> Result<Vec<Mark>, Error> {
    let count = intervals.vertex_count();
    let mut marks = vec![Mark::Open; count];
    for &vertex in &conditions.exclude {
        marks[vertex as usize] = Mark::Dropped;
    }
    let excluded = Counts::of(count, &conditions.exclude);
    for &edge in &conditions.require {
        if excluded.within(intervals.run(edge)) > 0 {
            let vertex = intervals.runs[edge as usize]
                .clone()
                .find(|&vertex| marks[vertex as usize] == Mark::Dropped);
            let vertex = vertex
                .map(|vertex| intervals.vertex_name(vertex))
                .unwrap_or_default();
            let edge = intervals.edge_name(edge).into_owned();
            return Err(Cause::RequiredButExcluded { edge, vertex }.into());
        }
    }
    let required = conditions.require.iter().map(|&interval| Run {
        weight: 1,
        ..intervals.run(interval)
    });
    for (mark, depth) in marks.iter_mut().zip(depths(count, required)) {
        if depth > 0 {
            *mark = Mark::Taken;
        }
    }
    Ok(marks)
}

impl Instance for IntervalInstance<'_> {
    fn units(&self) -> &Hypergraph {
        &self.intervals.labels
    }

    fn conditions(&self) -> &Conditions {
        &self.conditions
    }

    fn vertex_count(&self) -> usize {
        self.intervals.vertex_count()
    }

    fn size(&self) -> Size {
        interval::size_of_runs(self.vertex_count(), self.intervals.all_runs())
    }

    fn cost(&self, vertex: u32) -> u64 {
        if self.owned[vertex as usize] {
            0
        } else {
            self.intervals.lengths[vertex as usize]
        }
    }

    fn required_cost(&self) -> u64 {
        self.part.taken.cost
    }

    /// Segments that can complete nothing are not counted.
    fn available_cost(&self) -> u64 {
        self.part.taken.cost + self.part.line.total_cost()
    }

    fn reachable_weight(&self) -> u64 {
        self.part.taken.weight + self.part.line.total_weight()
    }

    /// The popularity of a segment is its depth: the weight of the intervals that lie over each of its points.
    fn ranking(&self, scores: Option<&[f64]>) -> Vec<u32> {
        let OpenLine { line, vertices, .. } = &self.part;
        let Some(scores) = scores else {
            return line
                .by_depth()
                .into_iter()
                .map(|open| vertices[open as usize])
                .collect();
        };
        let rate = |vertex: u32| scores[vertex as usize].max(0.0) / self.cost(vertex) as f64;
        let mut ranking = vertices.clone();
        ranking.sort_by(|&left, &right| rate(right).total_cmp(&rate(left)));
        ranking
    }

    /// A later segment that still fits would complete almost nothing, so the ranking stops at the first that does not.
    fn take(&self, ranking: &[u32], goal: Goal) -> Vec<u32> {
        let prefixes = self.prefixes(ranking);
        let length = match goal {
            Goal::Densest { budget } => prefixes.within(budget).length,
            Goal::MinUnion { target } => {
                let is_enough = |prefix: &&Prefix| {
                    prefix.weight >= target && prefix.cost >= self.required_cost()
                };
                prefixes
                    .ends
                    .iter()
                    .find(is_enough)
                    .map_or(prefixes.sequence.len(), |prefix| prefix.length)
            }
        };
        prefixes.sequence[..length].to_vec()
    }

    /// The required segments come as one step. Without them there is no answer, so the weight counts as 0.
    fn prefixes(&self, ranking: &[u32]) -> Prefixes {
        let OpenLine {
            line,
            vertices,
            taken,
        } = &self.part;
        let mut number_in_line = vec![0; self.vertex_count()];
        for (number, &vertex) in (0..).zip(vertices) {
            number_in_line[vertex as usize] = number;
        }
        let order: Vec<u32> = ranking
            .iter()
            .map(|&vertex| number_in_line[vertex as usize])
            .collect();

        let mut sequence = self.listed(taken.vertices.clone());
        let mut prefix = Prefix {
            length: sequence.len(),
            cost: taken.cost,
            weight: taken.weight,
        };
        let mut ends = if sequence.is_empty() {
            vec![prefix]
        } else {
            vec![Prefix::default(), prefix]
        };
        for (&vertex, gain) in ranking.iter().zip(line.gains(&order)) {
            prefix = prefix.extended(self.cost(vertex), gain);
            ends.push(prefix);
        }
        sequence.extend(ranking);
        Prefixes { sequence, ends }
    }

    /// The padding comes from the left, so that it makes few new segments.
    fn fill(&self, _ranking: &[u32], vertices: &[u32], budget: u64) -> Vec<u32> {
        let chosen = self.with_owned(vertices);
        let mut room =
            budget.saturating_sub(vertices.iter().map(|&vertex| self.cost(vertex)).sum());
        let mut filled = vertices.to_vec();
        for (vertex, &mark) in (0..).zip(&self.marks) {
            if !chosen[vertex as usize] && mark != Mark::Dropped && self.cost(vertex) <= room {
                room -= self.cost(vertex);
                filled.push(vertex);
            }
        }
        filled
    }

    fn as_answer(&self, vertices: &[u32]) -> Option<SolverAnswer> {
        Some(self.count(&self.with_taken(vertices)).answer)
    }

    fn solve(&self, job: &Job, meter: &mut Meter) -> Result<Found, Error> {
        solving::solve(self, job, meter)
    }

    fn count(&self, vertices: &[u32]) -> Count {
        let chosen = self.with_owned(vertices);
        let vertices = self.listed(crate::model::marked(&chosen));
        let counts = Counts::new(chosen.into_iter());
        let mut edges = Vec::new();
        let mut weight = 0;
        for (edge, run) in (0..).zip(self.intervals.all_runs()) {
            if counts.covers(run) {
                edges.push(edge);
                weight += run.weight;
            }
        }
        let cost = vertices.iter().map(|&vertex| self.cost(vertex)).sum();
        Count {
            answer: SolverAnswer {
                vertices,
                cost,
                weight,
            },
            edges,
            broken: Vec::new(),
            limits: Vec::new(),
        }
    }

    /// A segment is idle if it lies in no covered interval that has weight or is required.
    fn count_without_idle(&self, vertices: &[u32]) -> Count {
        let required = self
            .conditions
            .require
            .iter()
            .map(|&interval| self.intervals.run(interval));
        let wanted = self
            .intervals
            .all_runs()
            .filter(|run| run.weight > 0)
            .chain(required);
        self.count(&without_idle(
            self.vertex_count(),
            &self.with_taken(vertices),
            wanted,
        ))
    }

    /// One segment may lie in every interval, so keeping count would cost as much as counting afresh.
    fn counter(&self, _is_used: &[bool]) -> Option<Box<dyn Counter + '_>> {
        None
    }

    fn margins(&self, vertices: &[u32], _: &mut Meter) -> Option<Margins> {
        Some(margins::margins(self, vertices))
    }
}
