//! Runs of vertices, and counts over them, by running sums.

use crate::terms::Size;

/// A hyperedge of the vertices from `start` up to, but not including, `end`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    pub(crate) start: u32,
    pub(crate) end: u32,
    pub(crate) weight: u64,
}

/// Counts the marked vertices of any run in constant time.
pub(crate) struct Counts {
    /// For each boundary, the marked vertices before it.
    pub(crate) before: Vec<u32>,
}

impl Counts {
    pub(crate) fn new(marks: impl Iterator<Item = bool>) -> Self {
        let mut count = 0;
        let running = marks.map(|mark| {
            count += u32::from(mark);
            count
        });
        Self {
            before: [0].into_iter().chain(running).collect(),
        }
    }

    pub(crate) fn of(vertex_count: usize, vertices: &[u32]) -> Self {
        let mut marks = vec![false; vertex_count];
        for &vertex in vertices {
            marks[vertex as usize] = true;
        }
        Self::new(marks.into_iter())
    }

    pub(crate) fn within(&self, run: Run) -> u32 {
        self.before[run.end as usize] - self.before[run.start as usize]
    }

    pub(crate) fn covers(&self, run: Run) -> bool {
        self.within(run) == run.end - run.start
    }
}

/// For each vertex, the weight of the runs that hold it.
pub(crate) fn depths(vertex_count: usize, runs: impl Iterator<Item = Run>) -> Vec<i64> {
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

/// The size that the runs would have as a hypergraph.
pub(crate) fn size_of_runs(vertex_count: usize, runs: impl Iterator<Item = Run>) -> Size {
    let mut size = Size {
        vertices: vertex_count,
        ..Size::default()
    };
    for run in runs {
        size.edges += 1;
        size.incidences += (run.end - run.start) as usize;
    }
    size
}
