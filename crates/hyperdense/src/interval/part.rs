//! What is left of a line once some vertices are decided.

use super::counts::{Counts, Run, depths};
use super::line::Line;
use crate::presolve::Mark;
use crate::run::SolverAnswer;

/// A line of the open vertices of a larger one. Removing vertices from a run leaves a run.
pub(crate) struct OpenLine {
    pub(crate) line: Line,
    /// For each vertex of `line`, its number in the larger one.
    pub(crate) vertices: Vec<u32>,
    /// The taken vertices, which include the open ones that cost nothing.
    pub(crate) taken: SolverAnswer,
}

impl OpenLine {
    pub(crate) fn new(
        cost: impl Fn(u32) -> u64,
        runs: impl Iterator<Item = Run>,
        marks: &[Mark],
    ) -> Self {
        let all = || 0..marks.len() as u32;
        let is_open = |vertex: u32| marks[vertex as usize] == Mark::Open && cost(vertex) > 0;
        let open = Counts::new(all().map(is_open));
        let dropped = Counts::new(marks.iter().map(|&mark| mark == Mark::Dropped));
        let (mut live, covered): (Vec<Run>, Vec<Run>) = runs
            .filter(|&run| run.weight > 0 && dropped.within(run) == 0)
            .partition(|&run| open.within(run) > 0);

        let depths = depths(
            marks.len(),
            live.iter().map(|&run| Run { weight: 1, ..run }),
        );
        let is_kept = |vertex: u32| is_open(vertex) && depths[vertex as usize] > 0;
        let kept = Counts::new(all().map(is_kept));
        for run in &mut live {
            run.start = kept.before[run.start as usize];
            run.end = kept.before[run.end as usize];
        }
        let vertices: Vec<u32> = all().filter(|&vertex| is_kept(vertex)).collect();
        let mut positions = vec![0];
        for &vertex in &vertices {
            positions.push(positions[positions.len() - 1] + cost(vertex));
        }

        let taken: Vec<u32> = all()
            .filter(|&vertex| !is_open(vertex) && marks[vertex as usize] != Mark::Dropped)
            .collect();
        let taken = SolverAnswer {
            cost: taken.iter().map(|&vertex| cost(vertex)).sum(),
            weight: covered.iter().map(|run| run.weight).sum(),
            vertices: taken,
        };
        Self {
            line: Line::new(positions, live),
            vertices,
            taken,
        }
    }

    /// The part of the same larger line that is left when only these vertices may be chosen.
    pub(crate) fn within(&self, vertices: &[u32]) -> Self {
        self.narrowed(vertices, Mark::Open, Mark::Dropped)
    }

    /// The part of the same larger line that is left when these vertices are taken too.
    pub(crate) fn beyond(&self, vertices: &[u32]) -> Self {
        self.narrowed(vertices, Mark::Taken, Mark::Open)
    }

    fn narrowed(&self, vertices: &[u32], inside: Mark, outside: Mark) -> Self {
        let mut marks = vec![outside; self.vertices.len()];
        for &vertex in vertices {
            marks[vertex as usize] = inside;
        }
        let Self {
            line,
            mut vertices,
            taken,
        } = self.line.part(&marks);
        for vertex in &mut vertices {
            *vertex = self.vertices[*vertex as usize];
        }
        Self {
            line,
            vertices,
            taken: self.lift(&taken),
        }
    }

    /// The answer on the larger line that an answer on this part stands for.
    pub(crate) fn lift(&self, answer: &SolverAnswer) -> SolverAnswer {
        let chosen = answer
            .vertices
            .iter()
            .map(|&vertex| self.vertices[vertex as usize]);
        SolverAnswer {
            vertices: self.taken.vertices.iter().copied().chain(chosen).collect(),
            cost: self.taken.cost + answer.cost,
            weight: self.taken.weight + answer.weight,
        }
    }
}

impl Line {
    /// What is left to decide once some vertices are taken or dropped.
    pub(crate) fn part(&self, marks: &[Mark]) -> OpenLine {
        OpenLine::new(|vertex| self.cost(vertex), self.runs.iter().copied(), marks)
    }

    /// The part in which nothing is decided.
    pub(crate) fn whole(&self) -> OpenLine {
        OpenLine {
            line: self.clone(),
            vertices: (0..self.vertex_count()).collect(),
            taken: SolverAnswer::default(),
        }
    }
}
