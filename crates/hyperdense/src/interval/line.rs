//! The bare problem that the interval solvers work on.

use num_integer::gcd;

use super::counts::{Counts, Run};
use crate::model::Rows;
use crate::run::SolverAnswer;

/// Vertices in a row, and runs of them. *Boundary* x lies between vertices x − 1 and x.
///
/// Costs and weights are positive, no run is empty, and every vertex is in a run.
#[derive(Clone)]
pub(crate) struct Line {
    /// For each boundary, the cost of the vertices before it.
    positions: Vec<u64>,
    pub(crate) runs: Vec<Run>,
    by_start: Rows,
    by_end: Rows,
}

impl Line {
    pub(crate) fn new(positions: Vec<u64>, runs: Vec<Run>) -> Self {
        let group = |boundary: fn(&Run) -> u32| {
            Rows {
                starts: (0..=runs.len() as u32).collect(),
                items: runs.iter().map(boundary).collect(),
            }
            .transposed(positions.len())
        };
        Self {
            by_start: group(|run| run.start),
            by_end: group(|run| run.end),
            positions,
            runs,
        }
    }

    pub(crate) fn vertex_count(&self) -> u32 {
        self.positions.len() as u32 - 1
    }

    /// The work of one pass over the line.
    pub(crate) fn work(&self) -> usize {
        8 * (self.positions.len() + self.runs.len())
    }

    #[inline]
    pub(crate) fn position(&self, boundary: u32) -> u64 {
        self.positions[boundary as usize]
    }

    #[inline]
    pub(crate) fn cost(&self, vertex: u32) -> u64 {
        self.position(vertex + 1) - self.position(vertex)
    }

    pub(crate) fn length(&self, run: &Run) -> u64 {
        self.position(run.end) - self.position(run.start)
    }

    #[inline]
    pub(crate) fn starting(&self, boundary: u32) -> impl ExactSizeIterator<Item = Run> {
        self.by_start
            .row(boundary)
            .iter()
            .map(|&run| self.runs[run as usize])
    }

    #[inline]
    pub(crate) fn ending(&self, boundary: u32) -> impl ExactSizeIterator<Item = Run> {
        self.by_end
            .row(boundary)
            .iter()
            .map(|&run| self.runs[run as usize])
    }

    pub(crate) fn total_cost(&self) -> u64 {
        self.position(self.vertex_count())
    }

    pub(crate) fn total_weight(&self) -> u64 {
        self.runs.iter().map(|run| run.weight).sum()
    }

    /// What every selection's cost, and its weight, is a multiple of. Both are at least 1.
    pub(crate) fn steps(&self) -> (u64, u64) {
        let cost = (0..self.vertex_count()).fold(0, |step, vertex| gcd(step, self.cost(vertex)));
        let weight = self.runs.iter().fold(0, |step, run| gcd(step, run.weight));
        (cost.max(1), weight.max(1))
    }

    pub(crate) fn everything(&self) -> SolverAnswer {
        SolverAnswer {
            vertices: (0..self.vertex_count()).collect(),
            cost: self.total_cost(),
            weight: self.total_weight(),
        }
    }

    /// Distinct vertices with their cost and weight.
    pub(crate) fn counted(&self, vertices: Vec<u32>) -> SolverAnswer {
        let chosen = Counts::of(self.vertex_count() as usize, &vertices);
        let weight = self
            .runs
            .iter()
            .filter(|&&run| chosen.covers(run))
            .map(|run| run.weight)
            .sum();
        SolverAnswer {
            cost: vertices.iter().map(|&vertex| self.cost(vertex)).sum(),
            weight,
            vertices,
        }
    }
}
