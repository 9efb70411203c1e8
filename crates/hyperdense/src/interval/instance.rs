//! What is owned, excluded and required, applied to intervals without listing their vertices.

use super::Intervals;
use super::counts::{Counts, Run, depths};
use super::part::Part;
use super::runs::without_idle;
use crate::goal::Answer;
use crate::presolve::Mark;
use crate::{Cause, Conditions, Error};

/// Intervals under the side conditions of a question.
pub(crate) struct IntervalInstance<'a> {
    pub(crate) intervals: &'a Intervals,
    pub(crate) conditions: Conditions,
    owned: Vec<bool>,
    marks: Vec<Mark>,
    /// What is left to decide. Owned and required vertices are taken, and the former cost nothing.
    pub(super) part: Part,
}

impl<'a> IntervalInstance<'a> {
    pub(crate) fn new(intervals: &'a Intervals, conditions: Conditions) -> Result<Self, Error> {
        let count = intervals.vertex_count();
        let owned = conditions.owned((count, intervals.runs.len()), |vertex| {
            intervals.vertex_name(vertex)
        })?;
        let mut marks = vec![Mark::Open; count];
        conditions
            .exclude
            .iter()
            .for_each(|&vertex| marks[vertex as usize] = Mark::Dropped);
        let excluded = Counts::of(count, &conditions.exclude);
        if let Some(&edge) = conditions
            .require
            .iter()
            .find(|&&edge| excluded.within(intervals.run(edge)) > 0)
        {
            let vertex = intervals.runs[edge as usize]
                .clone()
                .find(|&vertex| marks[vertex as usize] == Mark::Dropped);
            let vertex = vertex
                .map(|vertex| intervals.vertex_name(vertex))
                .unwrap_or_default();
            return Err(Cause::RequiredButExcluded {
                edge: intervals.edge_name(edge).into_owned(),
                vertex,
            }
            .into());
        }
        let required = depths(
            count,
            conditions.require.iter().map(|&interval| Run {
                weight: 1,
                ..intervals.run(interval)
            }),
        );
        marks
            .iter_mut()
            .zip(required)
            .filter(|&(_, depth)| depth > 0)
            .for_each(|(mark, _)| *mark = Mark::Taken);
        let cost = |vertex: u32| {
            if owned[vertex as usize] {
                0
            } else {
                intervals.lengths[vertex as usize]
            }
        };
        let part = Part::new(cost, intervals.all_runs(), &marks);
        Ok(Self {
            intervals,
            conditions,
            owned,
            marks,
            part,
        })
    }

    /// The answer that some vertices give together with the taken ones, less those that complete nothing.
    pub(super) fn answer(&self, vertices: &[u32]) -> Answer {
        let allowed = vertices
            .iter()
            .filter(|&&vertex| self.marks[vertex as usize] != Mark::Dropped);
        let chosen: Vec<u32> = allowed.chain(&self.part.taken.vertices).copied().collect();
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
        self.recounted(without_idle(self.owned.len(), &chosen, wanted))
            .0
    }

    /// The vertices that are not owned, with their cost, and all that is covered with the owned ones' help.
    pub(super) fn recounted(&self, mut vertices: Vec<u32>) -> (Answer, Vec<u32>) {
        self.unlist_owned(&mut vertices);
        let chosen = Counts::of(
            self.owned.len(),
            &[&vertices[..], &self.part.taken.vertices].concat(),
        );
        let edges: Vec<u32> = (0..)
            .zip(self.intervals.all_runs())
            .filter(|&(_, run)| chosen.covers(run))
            .map(|(edge, _)| edge)
            .collect();
        let cost = vertices
            .iter()
            .map(|&vertex| self.intervals.lengths[vertex as usize])
            .sum();
        (
            Answer {
                vertices,
                cost,
                weight: edges
                    .iter()
                    .map(|&edge| self.intervals.run(edge).weight)
                    .sum(),
            },
            edges,
        )
    }

    pub(super) fn unlist_owned(&self, vertices: &mut Vec<u32>) {
        vertices.retain(|&vertex| !self.owned[vertex as usize]);
    }

    /// The answer's vertices and as many others as fit in the budget, in rising order.
    pub(super) fn filled(&self, answer: &Answer, budget: u64) -> Vec<u32> {
        let mut room = budget - answer.cost;
        let is_chosen = |&vertex: &u32| {
            let is_spare =
                !self.owned[vertex as usize] && self.marks[vertex as usize] != Mark::Dropped;
            answer.vertices.binary_search(&vertex).is_ok()
                || is_spare
                    && room
                        .checked_sub(self.intervals.lengths[vertex as usize])
                        .map(|left| room = left)
                        .is_some()
        };
        (0..self.owned.len() as u32).filter(is_chosen).collect()
    }
}

impl Intervals {
    fn run(&self, interval: u32) -> Run {
        let vertices = &self.runs[interval as usize];
        Run {
            start: vertices.start,
            end: vertices.end,
            weight: self.labels.incidence.weight(interval),
        }
    }

    fn all_runs(&self) -> impl Iterator<Item = Run> {
        (0..self.runs.len() as u32).map(|interval| self.run(interval))
    }
}
