//! Runs of vertices, and counts over them, by running sums.

/// A hyperedge of the vertices from `start` up to, but not including, `end`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub(super) start: u32,
    pub(super) end: u32,
    pub(super) weight: u64,
}

/// Counts the marked vertices of any run in constant time.
pub(super) struct Counts {
    /// For each boundary, the marked vertices before it.
    pub(super) before: Vec<u32>,
}

impl Counts {
    pub(super) fn new(marks: impl Iterator<Item = bool>) -> Self {
        let mut count = 0;
        let running = marks.map(|mark| {
            count += u32::from(mark);
            count
        });
        Self {
            before: [0].into_iter().chain(running).collect(),
        }
    }

    pub(super) fn of(vertex_count: usize, vertices: &[u32]) -> Self {
        let mut marks = vec![false; vertex_count];
        vertices
            .iter()
            .for_each(|&vertex| marks[vertex as usize] = true);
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
