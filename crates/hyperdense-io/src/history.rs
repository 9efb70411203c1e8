//! What an order log says beside its hyperedges: when each happened, and what each vertex sold.

use crate::pipeline::Clock;

/// The time of each hyperedge. They rise, since the hyperedges were put in their order.
#[derive(Clone, Debug)]
pub struct Times {
    pub(crate) values: Vec<f64>,
    pub(crate) clock: Clock,
}

impl Times {
    /// Seconds since 1970 if they are dates, and otherwise the numbers of the column.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Whether they are dates.
    pub fn are_dates(&self) -> bool {
        self.clock.is_dates
    }

    /// How many hyperedges come before a time, or `None` if the text is no time of this kind.
    pub fn count_before(&self, text: &str) -> Option<usize> {
        let time = self.clock.parse(text)?;
        Some(self.values.partition_point(|&own| own < time))
    }
}

/// What each row was worth, where the weight of a hyperedge is the sum of its rows.
#[derive(Clone, Debug)]
pub struct LineValues(pub(crate) Vec<(u32, u32, f64)>);

impl LineValues {
    /// For each of `vertex_count` vertices, the worth of its own rows in the first `edge_count` hyperedges.
    pub fn totals(&self, vertex_count: usize, edge_count: usize) -> Vec<f64> {
        let mut totals = vec![0.0; vertex_count];
        for &(_, vertex, value) in self
            .0
            .iter()
            .filter(|&&(edge, ..)| (edge as usize) < edge_count)
        {
            totals
                .get_mut(vertex as usize)
                .into_iter()
                .for_each(|total| *total += value);
        }
        totals
    }
}
