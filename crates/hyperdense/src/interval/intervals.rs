//! Intervals as a hypergraph that never lists their points.

use std::borrow::Cow;
use std::ops::Range;

use super::{Axis, Coordinate, Run, Segment};
use crate::error::Error;
use crate::model::{Builder, Decimal, Hypergraph, LARGEST_TOTAL};

/// [`Intervals::to_hypergraph`] lists at most this many incidences, which take 400 MB in a solver.
const MOST_INCIDENCES: u64 = 50_000_000;

/// Weighted half-open intervals on one or more tracks, made by an [`IntervalsBuilder`](crate::IntervalsBuilder).
///
/// They form a hypergraph. Its *hyperedges* are the intervals, in the order given. Its *vertices*
/// are the elementary segments into which the intervals' ends cut the covered parts of the tracks,
/// numbered by track and position, and a vertex costs its length. Options and results use those
/// numbers, and [`Self::segments`] turns them back into positions. A method that takes a number
/// panics if there is no such track, vertex or interval, as indexing a slice does.
#[derive(Clone, Debug)]
pub struct Intervals {
    axis: Axis,
    track_names: Vec<String>,
    intervals: Vec<Segment>,
    /// The intervals' names and weights, as hyperedges without members. Its unit of cost is the coordinates' last place.
    pub(crate) labels: Hypergraph,
    /// Segments whose ends also part vertices.
    splits: Vec<Segment>,
    /// Each vertex as its track and its start in steps of the unit of cost.
    starts: Vec<(u32, i64)>,
    pub(crate) lengths: Vec<u64>,
    /// The vertices of each interval.
    pub(crate) runs: Vec<Range<u32>>,
}

impl Intervals {
    pub(super) fn new(
        axis: Axis,
        track_names: Vec<String>,
        intervals: Vec<Segment>,
        mut labels: Hypergraph,
        splits: Vec<Segment>,
    ) -> Result<Self, Error> {
        let all = || intervals.iter().chain(&splits);
        let places = all()
            .map(|segment| segment.start.places().max(segment.end.places()))
            .max()
            .unwrap_or(0);
        let overflow = |what: &str| {
            Error::Overflow(format!(
                "{what} more than 18 digits, counting {places} decimal places; round the coordinates or use a larger unit"
            ))
        };
        let mut ends = Vec::with_capacity(2 * all().count());
        for (number, segment) in all().enumerate() {
            for (coordinate, side) in [(segment.end, 0), (segment.start, 1)] {
                let position = coordinate
                    .steps_at(places)
                    .ok_or_else(|| overflow(&format!("{coordinate} needs")))?;
                ends.push(Endpoint {
                    track: segment.track,
                    position,
                    code: 2 * number + side,
                });
            }
        }
        ends.sort_unstable();

        let ElementarySegments {
            starts,
            lengths,
            runs,
        } = ElementarySegments::between(ends, intervals.len());
        if lengths.len() >= u32::MAX as usize {
            return Err(Error::Overflow(
                "the intervals have 2^32 different ends".into(),
            ));
        }
        let total_length: u128 = lengths.iter().map(|&length| u128::from(length)).sum();
        if total_length > LARGEST_TOTAL.into() {
            return Err(overflow("the length of the intervals' union has"));
        }
        labels.cost_places = places;
        Ok(Self {
            axis,
            track_names,
            intervals,
            labels,
            splits,
            starts,
            lengths,
            runs,
        })
    }

    /// The vertices and the weight of an interval.
    pub(crate) fn run(&self, interval: u32) -> Run {
        let vertices = &self.runs[interval as usize];
        Run {
            start: vertices.start,
            end: vertices.end,
            weight: self.labels.incidence.weight(interval),
        }
    }

    pub(crate) fn all_runs(&self) -> impl Iterator<Item = Run> {
        (0..self.runs.len() as u32).map(|interval| self.run(interval))
    }

    /// What the coordinates measure.
    pub fn axis(&self) -> Axis {
        self.axis
    }

    /// The names of the tracks, by number.
    pub fn track_names(&self) -> &[String] {
        &self.track_names
    }

    /// The intervals, by number.
    pub fn intervals(&self) -> &[Segment] {
        &self.intervals
    }

    /// How many elementary segments there are.
    pub fn vertex_count(&self) -> usize {
        self.lengths.len()
    }

    /// The length of a vertex.
    pub fn cost(&self, vertex: u32) -> Decimal {
        self.labels.as_cost(self.lengths[vertex as usize])
    }

    /// The name of a vertex: `chr1:100..250`, or `100..250` on a track without a name.
    pub fn vertex_name(&self, vertex: u32) -> String {
        let Segment { track, start, end } = self.segment(vertex);
        match self.track_names[track as usize].as_str() {
            "" => format!("{start}..{end}"),
            track => format!("{track}:{start}..{end}"),
        }
    }

    /// The weight of an interval.
    pub fn weight(&self, interval: u32) -> Decimal {
        self.labels.weight(interval)
    }

    /// The length of the union of all intervals.
    pub fn total_cost(&self) -> Decimal {
        self.labels.as_cost(self.lengths.iter().sum())
    }

    /// The weight of all intervals.
    pub fn total_weight(&self) -> Decimal {
        self.labels.total_weight()
    }

    /// The name of an interval, or its position counted from 1 if it has none.
    pub fn edge_name(&self, interval: u32) -> Cow<'_, str> {
        self.labels.edge_name(interval)
    }

    /// Whether the intervals have names other than their positions.
    pub fn has_edge_names(&self) -> bool {
        self.labels.has_edge_names()
    }

    /// The first interval with exactly this name.
    pub fn find_edge(&self, name: &str) -> Option<u32> {
        self.labels.find_edge(name)
    }

    /// The elementary segment that a vertex stands for.
    pub fn segment(&self, vertex: u32) -> Segment {
        let (track, start) = self.starts[vertex as usize];
        let end = start + self.lengths[vertex as usize] as i64;
        Segment {
            track,
            start: Coordinate::new(start, self.labels.cost_places),
            end: Coordinate::new(end, self.labels.cost_places),
        }
    }

    /// The segments that vertices make up, in order, with touching ones joined.
    pub fn segments(&self, vertices: &[u32]) -> Vec<Segment> {
        let mut vertices = vertices.to_vec();
        vertices.sort_unstable();
        vertices.dedup();
        let mut segments: Vec<Segment> = Vec::new();
        for next in vertices.into_iter().map(|vertex| self.segment(vertex)) {
            match segments.last_mut() {
                Some(last) if (last.track, last.end) == (next.track, next.start) => {
                    last.end = next.end
                }
                _ => segments.push(next),
            }
        }
        segments
    }

    /// The vertices that lie wholly inside a segment. After [`Self::split_at`] none lies partly inside.
    pub fn vertices_within(&self, segment: Segment) -> Range<u32> {
        let starting_before = |position| {
            let is_before = |&(track, start): &_| {
                (track, Coordinate::new(start, self.labels.cost_places)) < (segment.track, position)
            };
            self.starts.partition_point(is_before) as u32
        };
        let first = starting_before(segment.start);
        let after = starting_before(segment.end);
        if after <= first {
            return first..first;
        }
        let last_sticks_out = self.segment(after - 1).end > segment.end;
        first..after - u32::from(last_sticks_out)
    }

    /// The same intervals with vertices also parted at the ends of `segments`, so that exactly those
    /// segments can be owned, excluded or evaluated. This renumbers the vertices.
    ///
    /// # Errors
    /// If the coordinates become too long to hold exactly.
    pub fn split_at(mut self, segments: &[Segment]) -> Result<Self, Error> {
        self.splits.extend_from_slice(segments);
        Self::new(
            self.axis,
            self.track_names,
            self.intervals,
            self.labels,
            self.splits,
        )
    }

    /// The same intervals with other weights. An interval that is not listed keeps its weight.
    ///
    /// # Errors
    /// If a number names no interval, or if the weights are too large.
    pub fn with_weights(
        self,
        weights: impl IntoIterator<Item = (u32, Decimal)>,
    ) -> Result<Self, Error> {
        let mut builder = self.labelled(Builder::new(), |_| 0..0);
        for (interval, weight) in weights {
            builder.set_weight(interval, weight);
        }
        let mut labels = builder.build()?;
        labels.cost_places = self.labels.cost_places;
        Ok(Self { labels, ..self })
    }

    /// The hypergraph with its incidences listed, for every function that takes one. Vertices and
    /// hyperedges keep their numbers and names.
    ///
    /// # Errors
    /// If the intervals overlap so much that there would be more than 50 million incidences.
    pub fn to_hypergraph(&self) -> Result<Hypergraph, Error> {
        let incidences: u64 = self.runs.iter().map(|run| run.len() as u64).sum();
        if incidences > MOST_INCIDENCES {
            return Err(Error::Unsuited(format!(
                "the intervals overlap too much to list as a hypergraph ({incidences} incidences, and the limit is \
                 {MOST_INCIDENCES}); densest, min-union and frontier with the algorithm auto need no such list"
            )));
        }
        let mut builder = Builder::new();
        for vertex in 0..self.vertex_count() as u32 {
            builder.vertex(&self.vertex_name(vertex));
            builder.set_cost(vertex, self.cost(vertex));
        }
        self.labelled(builder, |interval| self.runs[interval as usize].clone())
            .build()
    }

    /// Adds a hyperedge with the name and weight of each interval.
    fn labelled(&self, mut builder: Builder, members: impl Fn(u32) -> Range<u32>) -> Builder {
        for interval in self.labels.incidence.edges() {
            if self.has_edge_names() {
                builder.named_edge(&self.edge_name(interval), members(interval));
            } else {
                builder.edge(members(interval));
            }
            builder.set_weight(interval, self.weight(interval));
        }
        builder
    }
}

/// The start or end of an interval or a split. Endpoints sort by their fields, in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Endpoint {
    track: u32,
    position: i64,
    /// Twice the segment's number, plus 1 for a start. The splits are numbered after the intervals.
    code: usize,
}

/// The vertices of [`Intervals`], whose fields of the same names these become.
struct ElementarySegments {
    starts: Vec<(u32, i64)>,
    lengths: Vec<u64>,
    runs: Vec<Range<u32>>,
}

impl ElementarySegments {
    /// Makes a vertex of each stretch between two sorted endpoints that some interval covers.
    fn between(ends: Vec<Endpoint>, interval_count: usize) -> Self {
        let mut starts = Vec::new();
        let mut lengths = Vec::new();
        let mut runs = vec![0..0; interval_count];
        let mut depth = 0i64;
        let mut previous = 0;
        for Endpoint {
            track,
            position,
            code,
        } in ends
        {
            // The depth is 0 between tracks, so a vertex never spans two.
            if depth > 0 && position > previous {
                starts.push((track, previous));
                lengths.push(position.abs_diff(previous));
            }
            previous = position;
            // A split has no run, and covers nothing.
            let Some(run) = runs.get_mut(code / 2) else {
                continue;
            };
            if code % 2 == 1 {
                run.start = lengths.len() as u32;
                depth += 1;
            } else {
                run.end = lengths.len() as u32;
                depth -= 1;
            }
        }
        Self {
            starts,
            lengths,
            runs,
        }
    }
}
