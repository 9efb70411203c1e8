//! The baseline on intervals: take the positions that lie in the most weight first.

use std::cmp::Reverse;

use super::counts::depths;
use super::line::Line;

impl Line {
    /// The vertices by falling depth, which is the popularity of each of their points.
    pub(crate) fn by_depth(&self) -> Vec<u32> {
        let depths = depths(self.vertex_count() as usize, self.runs.iter().copied());
        let mut order: Vec<u32> = (0..self.vertex_count()).collect();
        order.sort_unstable_by_key(|&vertex| (Reverse(depths[vertex as usize]), vertex));
        order
    }

    /// For each place of an order of all the vertices, the weight that its vertex adds to those before it.
    pub(crate) fn gains(&self, order: &[u32]) -> Vec<u64> {
        let mut places = vec![0; order.len()];
        for (place, &vertex) in order.iter().enumerate() {
            places[vertex as usize] = place;
        }
        // A run is complete at the latest place of its vertices. Going along the line, `latest` holds the vertices
        // that no later one outlasts, so its first from the run's start has that place.
        let mut gains = vec![0; order.len()];
        let mut latest: Vec<u32> = Vec::new();
        for vertex in 0..self.vertex_count() {
            while latest
                .last()
                .is_some_and(|&earlier| places[earlier as usize] < places[vertex as usize])
            {
                latest.pop();
            }
            latest.push(vertex);
            for run in self.ending(vertex + 1) {
                let last = latest[latest.partition_point(|&earlier| earlier < run.start)];
                gains[places[last as usize]] += run.weight;
            }
        }
        gains
    }
}
