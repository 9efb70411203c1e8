//! The bare problem that the interval solvers work on, and how it shrinks.

use num_integer::gcd;

use crate::goal::Answer;
use crate::hypergraph::Rows;

/// A hyperedge of the vertices from `start` up to, but not including, `end`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub(super) start: u32,
    pub(super) end: u32,
    pub(super) weight: u64,
}

/// Vertices in a row, and runs of them. *Boundary* x lies between vertices x − 1 and x.
///
/// Costs and weights are positive, no run is empty, and every vertex is in a run.
#[derive(Clone)]
pub(super) struct Line {
    /// For each boundary, the cost of the vertices before it.
    positions: Vec<u64>,
    pub(super) runs: Vec<Run>,
    by_start: Rows,
    by_end: Rows,
}

impl Line {
    fn new(positions: Vec<u64>, runs: Vec<Run>) -> Self {
        let group = |boundary: fn(&Run) -> u32| {
            Rows { starts: (0..=runs.len() as u32).collect(), items: runs.iter().map(boundary).collect() }
                .transposed(positions.len())
        };
        Self { by_start: group(|run| run.start), by_end: group(|run| run.end), positions, runs }
    }

    pub(super) fn vertex_count(&self) -> u32 {
        self.positions.len() as u32 - 1
    }

    /// The work of one pass over the line.
    pub(super) fn work(&self) -> usize {
        8 * (self.positions.len() + self.runs.len())
    }

    #[inline]
    pub(super) fn position(&self, boundary: u32) -> u64 {
        self.positions[boundary as usize]
    }

    #[inline]
    pub(super) fn cost(&self, vertex: u32) -> u64 {
        self.position(vertex + 1) - self.position(vertex)
    }

    pub(super) fn length(&self, run: &Run) -> u64 {
        self.position(run.end) - self.position(run.start)
    }

    #[inline]
    pub(super) fn starting(&self, boundary: u32) -> impl ExactSizeIterator<Item = Run> {
        self.by_start.row(boundary).iter().map(|&run| self.runs[run as usize])
    }

    #[inline]
    pub(super) fn ending(&self, boundary: u32) -> impl ExactSizeIterator<Item = Run> {
        self.by_end.row(boundary).iter().map(|&run| self.runs[run as usize])
    }

    pub(super) fn total_cost(&self) -> u64 {
        self.position(self.vertex_count())
    }

    pub(super) fn total_weight(&self) -> u64 {
        self.runs.iter().map(|run| run.weight).sum()
    }

    /// What every selection's cost, and its weight, is a multiple of. Both are at least 1.
    pub(super) fn steps(&self) -> (u64, u64) {
        let cost = (0..self.vertex_count()).fold(0, |step, vertex| gcd(step, self.cost(vertex)));
        (cost.max(1), self.runs.iter().fold(0, |step, run| gcd(step, run.weight)).max(1))
    }

    pub(super) fn everything(&self) -> Answer {
        Answer { vertices: (0..self.vertex_count()).collect(), cost: self.total_cost(), weight: self.total_weight() }
    }

    /// Distinct vertices with their cost and weight.
    pub(super) fn counted(&self, vertices: Vec<u32>) -> Answer {
        let chosen = Tally::of(self.vertex_count() as usize, &vertices);
        let weight = self.runs.iter().filter(|&&run| chosen.covers(run)).map(|run| run.weight).sum();
        Answer { cost: vertices.iter().map(|&vertex| self.cost(vertex)).sum(), weight, vertices }
    }

    /// What is left to decide once some vertices are taken or dropped.
    pub(super) fn part(&self, fates: &[Fate]) -> Part {
        Part::new(|vertex| self.cost(vertex), self.runs.iter().copied(), fates)
    }

    /// The part in which nothing is decided.
    pub(super) fn whole(&self) -> Part {
        Part { line: self.clone(), vertices: (0..self.vertex_count()).collect(), taken: Answer::default() }
    }
}

/// What has been decided of a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fate {
    Open,
    Taken,
    Dropped,
}

/// A line of the open vertices of a larger one. Removing vertices from a run leaves a run.
pub(super) struct Part {
    pub(super) line: Line,
    /// For each vertex of `line`, its number in the larger one.
    pub(super) vertices: Vec<u32>,
    /// The taken vertices, which include the open ones that cost nothing.
    pub(super) taken: Answer,
}

impl Part {
    pub(super) fn new(cost: impl Fn(u32) -> u64, runs: impl Iterator<Item = Run>, fates: &[Fate]) -> Self {
        let all = || 0..fates.len() as u32;
        let is_open = |vertex: u32| fates[vertex as usize] == Fate::Open && cost(vertex) > 0;
        let (open, dropped) =
            (Tally::new(all().map(is_open)), Tally::new(fates.iter().map(|&fate| fate == Fate::Dropped)));
        let (mut live, covered): (Vec<Run>, Vec<Run>) =
            runs.filter(|&run| run.weight > 0 && dropped.within(run) == 0).partition(|&run| open.within(run) > 0);

        let depths = depths(fates.len(), live.iter().map(|&run| Run { weight: 1, ..run }));
        let is_kept = |vertex: u32| is_open(vertex) && depths[vertex as usize] > 0;
        let kept = Tally::new(all().map(is_kept));
        for run in &mut live {
            (run.start, run.end) = (kept.before[run.start as usize], kept.before[run.end as usize]);
        }
        let vertices: Vec<u32> = all().filter(|&vertex| is_kept(vertex)).collect();
        let mut positions = vec![0];
        for &vertex in &vertices {
            positions.push(positions[positions.len() - 1] + cost(vertex));
        }

        let taken: Vec<u32> =
            all().filter(|&vertex| !is_open(vertex) && fates[vertex as usize] != Fate::Dropped).collect();
        let taken = Answer {
            cost: taken.iter().map(|&vertex| cost(vertex)).sum(),
            weight: covered.iter().map(|run| run.weight).sum(),
            vertices: taken,
        };
        Self { line: Line::new(positions, live), vertices, taken }
    }

    /// The part of the same larger line that is left when only these vertices may be chosen.
    pub(super) fn within(&self, vertices: &[u32]) -> Self {
        self.narrowed(vertices, Fate::Open, Fate::Dropped)
    }

    /// The part of the same larger line that is left when these vertices are taken too.
    pub(super) fn beyond(&self, vertices: &[u32]) -> Self {
        self.narrowed(vertices, Fate::Taken, Fate::Open)
    }

    fn narrowed(&self, vertices: &[u32], inside: Fate, outside: Fate) -> Self {
        let mut fates = vec![outside; self.vertices.len()];
        vertices.iter().for_each(|&vertex| fates[vertex as usize] = inside);
        let Self { line, mut vertices, taken } = self.line.part(&fates);
        vertices.iter_mut().for_each(|vertex| *vertex = self.vertices[*vertex as usize]);
        Self { line, vertices, taken: self.lift(&taken) }
    }

    /// The answer on the larger line that an answer on this part stands for.
    pub(super) fn lift(&self, answer: &Answer) -> Answer {
        let chosen = answer.vertices.iter().map(|&vertex| self.vertices[vertex as usize]);
        Answer {
            vertices: self.taken.vertices.iter().copied().chain(chosen).collect(),
            cost: self.taken.cost + answer.cost,
            weight: self.taken.weight + answer.weight,
        }
    }
}

/// Counts the marked vertices of any run in constant time.
pub(super) struct Tally {
    before: Vec<u32>,
}

impl Tally {
    fn new(marks: impl Iterator<Item = bool>) -> Self {
        let mut count = 0;
        let running = marks.map(|mark| {
            count += u32::from(mark);
            count
        });
        Self { before: [0].into_iter().chain(running).collect() }
    }

    pub(super) fn of(vertex_count: usize, vertices: &[u32]) -> Self {
        let mut marks = vec![false; vertex_count];
        vertices.iter().for_each(|&vertex| marks[vertex as usize] = true);
        Self::new(marks.into_iter())
    }

    pub(super) fn within(&self, run: Run) -> u32 {
        self.before[run.end as usize] - self.before[run.start as usize]
    }

    pub(super) fn covers(&self, run: Run) -> bool {
        self.within(run) == run.end - run.start
    }
}

/// For each vertex, the weight of the runs that hold it.
pub(super) fn depths(vertex_count: usize, runs: impl Iterator<Item = Run>) -> Vec<i64> {
    let mut depths = vec![0; vertex_count + 1];
    for run in runs {
        depths[run.start as usize] += run.weight as i64;
        depths[run.end as usize] -= run.weight as i64;
    }
    for vertex in 1..vertex_count {
        depths[vertex] += depths[vertex - 1];
    }
    depths.truncate(vertex_count);
    depths
}
