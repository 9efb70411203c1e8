//! What an order log says beside its hyperedges: when each happened, and what each vertex sold.

use crate::collect::RowValues;
use crate::pipeline::{Clock, Time};

/// The time of each hyperedge. They rise, since the hyperedges were put in their order.
#[derive(Clone, Debug)]
pub struct Times {
    values: Vec<f64>,
    /// How many seconds the clock of each is ahead of UTC.
    offsets: Vec<i32>,
    clock: Clock,
}

impl Times {
    pub(crate) fn new(times: &[Time], clock: Clock) -> Self {
        Self {
            values: times.iter().map(|time| time.instant).collect(),
            offsets: times.iter().map(|time| time.offset).collect(),
            clock,
        }
    }

    /// Seconds since 1970 if they are dates, and otherwise the numbers of the column.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Whether they are dates.
    pub fn are_dates(&self) -> bool {
        self.clock.is_dates
    }

    /// How many hyperedges come before a time, or `None` if the text is no time of this kind.
    ///
    /// A time without a zone is read on the hyperedges' own clock, so a date begins at their midnight.
    pub fn count_before(&self, text: &str) -> Option<usize> {
        let typed = self.clock.parse(text)?;
        let times = self
            .values
            .iter()
            .zip(&self.offsets)
            .map(|(&instant, &offset)| Time { instant, offset });
        Some(times.take_while(|&time| typed.until(time) < 0.0).count())
    }
}

/// What each row was worth, where the weight of a hyperedge is the sum of its rows.
#[derive(Clone, Debug)]
pub struct LineValues(pub(crate) RowValues);

impl LineValues {
    /// For each of `vertex_count` vertices, the worth of its own rows in the first `edge_count` hyperedges.
    pub fn totals(&self, vertex_count: usize, edge_count: usize) -> Vec<f64> {
        self.0.totals(vertex_count, edge_count)
    }
}
