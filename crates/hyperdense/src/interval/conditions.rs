//! What is owned, excluded and required, applied to intervals without listing their vertices.

use super::Intervals;
use super::line::Run;
use super::part::Part;
use super::runs::without_idle;
use super::tally::{Tally, depths};
use crate::goal::Answer;
use crate::presolve::Mark;
use crate::{Error, Options};

/// Intervals under the side conditions of a question.
pub(super) struct Conditions<'a> {
    intervals: &'a Intervals,
    required: &'a [u32],
    owned: Vec<bool>,
    marks: Vec<Mark>,
    /// What is left to decide. Owned and required vertices are taken, and the former cost nothing.
    pub(super) part: Part,
}

impl<'a> Conditions<'a> {
    pub(super) fn new(intervals: &'a Intervals, options: &'a Options) -> Result<Self, Error> {
        let count = intervals.vertex_count();
        let mut vertices = options.have.iter().chain(&options.exclude).chain(&options.start);
        if let Some(vertex) = vertices.find(|&&vertex| vertex as usize >= count) {
            return Err(Error::Invalid(format!("there is no vertex number {vertex}")));
        }
        let (mut owned, mut marks) = (vec![false; count], vec![Mark::Open; count]);
        options.have.iter().for_each(|&vertex| owned[vertex as usize] = true);
        for &vertex in &options.exclude {
            if owned[vertex as usize] {
                let name = intervals.vertex_name(vertex);
                return Err(Error::Invalid(format!("the segment {name:?} is both owned and excluded")));
            }
            marks[vertex as usize] = Mark::Dropped;
        }
        let excluded = Tally::of(count, &options.exclude);
        for &interval in &options.require {
            if interval as usize >= intervals.runs.len() {
                return Err(Error::Invalid(format!("there is no interval number {interval}")));
            }
            if excluded.within(intervals.run(interval)) > 0 {
                let name = intervals.edge_name(interval);
                return Err(Error::Invalid(format!("the interval {name:?} is required, but a part of it is excluded")));
            }
        }
        let required =
            depths(count, options.require.iter().map(|&interval| Run { weight: 1, ..intervals.run(interval) }));
        marks.iter_mut().zip(required).filter(|&(_, depth)| depth > 0).for_each(|(mark, _)| *mark = Mark::Taken);
        let cost = |vertex: u32| if owned[vertex as usize] { 0 } else { intervals.lengths[vertex as usize] };
        let part = Part::new(cost, intervals.all_runs(), &marks);
        Ok(Self { intervals, required: &options.require, owned, marks, part })
    }

    /// The answer that some vertices give together with the taken ones, less those that complete nothing.
    pub(super) fn answer(&self, vertices: &[u32]) -> Answer {
        let allowed = vertices.iter().filter(|&&vertex| self.marks[vertex as usize] != Mark::Dropped);
        let chosen: Vec<u32> = allowed.chain(&self.part.taken.vertices).copied().collect();
        let required = self.required.iter().map(|&interval| self.intervals.run(interval));
        let wanted = self.intervals.all_runs().filter(|run| run.weight > 0).chain(required);
        self.recounted(without_idle(self.owned.len(), &chosen, wanted)).0
    }

    /// The vertices that are not owned, with their cost, and all that is covered with the owned ones' help.
    pub(super) fn recounted(&self, mut vertices: Vec<u32>) -> (Answer, Vec<u32>) {
        self.unlist_owned(&mut vertices);
        let chosen = Tally::of(self.owned.len(), &[&vertices[..], &self.part.taken.vertices].concat());
        let edges: Vec<u32> =
            (0..).zip(self.intervals.all_runs()).filter(|&(_, run)| chosen.covers(run)).map(|(edge, _)| edge).collect();
        let cost = vertices.iter().map(|&vertex| self.intervals.lengths[vertex as usize]).sum();
        (Answer { vertices, cost, weight: edges.iter().map(|&edge| self.intervals.run(edge).weight).sum() }, edges)
    }

    pub(super) fn unlist_owned(&self, vertices: &mut Vec<u32>) {
        vertices.retain(|&vertex| !self.owned[vertex as usize]);
    }

    /// The answer's vertices and as many others as fit in the budget, in rising order.
    pub(super) fn filled(&self, answer: &Answer, budget: u64) -> Vec<u32> {
        let mut room = budget - answer.cost;
        let is_chosen = |&vertex: &u32| {
            let is_spare = !self.owned[vertex as usize] && self.marks[vertex as usize] != Mark::Dropped;
            answer.vertices.binary_search(&vertex).is_ok()
                || is_spare
                    && room.checked_sub(self.intervals.lengths[vertex as usize]).map(|left| room = left).is_some()
        };
        (0..self.owned.len() as u32).filter(is_chosen).collect()
    }
}

impl Intervals {
    fn run(&self, interval: u32) -> Run {
        let vertices = &self.runs[interval as usize];
        Run { start: vertices.start, end: vertices.end, weight: self.labels.incidence.weight(interval) }
    }

    fn all_runs(&self) -> impl Iterator<Item = Run> {
        (0..self.runs.len() as u32).map(|interval| self.run(interval))
    }
}
