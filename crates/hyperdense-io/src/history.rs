//! What an order log says beside its hyperedges: when each happened, and what each vertex sold.

use hyperdense::Hypergraph;

use crate::collect::RowValues;
use crate::pipeline::{Clock, Time};
use crate::text::seconds_text;

const HOUR: f64 = 3600.0;
const DAY: f64 = 24.0 * HOUR;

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

    /// The day of a hyperedge on its own clock, counted from 1970, if the times are dates.
    pub fn day(&self, edge: usize) -> Option<i64> {
        self.are_dates()
            .then(|| (self.local(edge) / DAY).floor() as i64)
    }

    /// The date or the number of a hyperedge, such as `2025-03-01`.
    pub fn text(&self, edge: usize) -> String {
        match self.day(edge) {
            Some(day) => date_text(day as f64 * DAY),
            None => self.values[edge].to_string(),
        }
    }

    /// Where the last `count` spans begin, as [`Self::count_before`] reads it. It is `None` if there is no hyperedge.
    ///
    /// With dates the span is in seconds. It is rounded to whole days, and the last ends at the midnight after the last
    /// hyperedge. A span of less than a day is counted in hours likewise.
    pub fn start_of_last(&self, span: f64, count: usize) -> Option<String> {
        let last = self.values.len().checked_sub(1)?;
        if !self.are_dates() {
            let before = self.values[last] - span * count as f64;
            let first = self.values.partition_point(|&time| time <= before);
            // A period may be empty, so it is named by the first whole number in it, unless a time comes before that.
            return Some(
                self.values[first.min(last)]
                    .min(before.floor() + 1.0)
                    .to_string(),
            );
        }
        let unit = if span < DAY { HOUR } else { DAY };
        let end = (self.local(last) / unit).floor() + 1.0;
        let start = (end - (span / unit).round().max(1.0) * count as f64) * unit;
        // A start far before the first hyperedge might lie outside the calendar.
        Some(date_text(
            start.max((self.local(0) / DAY).floor() * DAY - DAY),
        ))
    }

    fn local(&self, edge: usize) -> f64 {
        self.values[edge] + f64::from(self.offsets[edge])
    }
}

/// Whole seconds since 1970 in ISO 8601, without the time if that is midnight.
fn date_text(seconds: f64) -> String {
    let text =
        seconds_text(seconds as i128 * 1_000_000_000, false).unwrap_or_else(|| seconds.to_string());
    text.trim_end_matches("T00:00:00").into()
}

/// What each row was worth, where the weight of a hyperedge is the sum of its rows.
#[derive(Clone, Debug)]
pub struct LineValues(pub(crate) RowValues);

impl LineValues {
    /// For each of `vertex_count` vertices, the worth of its own rows in the first `edge_count` hyperedges.
    pub fn totals(&self, vertex_count: usize, edge_count: usize) -> Vec<f64> {
        self.0.totals(vertex_count, edge_count)
    }

    /// What each vertex of each hyperedge of the input is worth, as [`Forecast`](hyperdense::Forecast) takes it.
    pub fn by_incidence(&self, graph: &Hypergraph) -> Vec<f64> {
        let starts = incidence_starts(graph);
        let mut values = vec![0.0; graph.incidence_count()];
        self.0
            .for_each_row(graph.edge_count(), |edge, vertex, value| {
                if let Ok(place) = graph.vertices_of(edge).binary_search(&vertex) {
                    values[starts[edge as usize] + place] += value;
                }
            });
        values
    }
}

/// Where the vertices of each hyperedge start among all incidences, and where those of the last end.
pub fn incidence_starts(graph: &Hypergraph) -> Vec<usize> {
    let mut starts = vec![0];
    for edge in 0..graph.edge_count() {
        starts.push(starts[edge] + graph.vertices_of(edge as u32).len());
    }
    starts
}
