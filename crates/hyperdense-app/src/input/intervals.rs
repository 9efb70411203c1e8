//! Intervals as one more kind of input, whose vertices are shown as segments.

use std::borrow::Cow;
use std::collections::HashSet;

use hyperdense::{Axis, Coordinate, Decimal, Intervals, Segment};
use hyperdense_io::internal::position_text;

use super::content::{DatasetContent, EdgeShape, InputSize};
use crate::field::{Field, List, Span};

impl DatasetContent for Intervals {
    fn input(&self) -> hyperdense::Input<'_> {
        self.into()
    }

    fn size(&self) -> InputSize {
        let vertices = self.vertex_count();
        let edges = self.intervals().len();
        InputSize {
            vertices,
            edges,
            cost: self.total_cost(),
            weight: self.total_weight(),
        }
    }

    fn shape(&self) -> EdgeShape {
        let sizes = self
            .intervals()
            .iter()
            .map(|&interval| self.vertices_within(interval).len());
        EdgeShape {
            distinct_edges: self.intervals().iter().collect::<HashSet<_>>().len(),
            rank: sizes.clone().max().unwrap_or(0),
            incidences: sizes.sum(),
        }
    }

    fn bulk(&self) -> usize {
        4 * self.intervals().len()
    }

    fn unit(&self) -> Option<&'static str> {
        Some(match self.axis() {
            Axis::Bases => "bases",
            Axis::LocalSeconds | Axis::UtcSeconds => "seconds",
            _ => "units",
        })
    }

    fn cost(&self, vertex: u32) -> Decimal {
        self.cost(vertex)
    }

    fn weight(&self, edge: u32) -> Decimal {
        self.weight(edge)
    }

    fn members(&self, edge: u32) -> Vec<u32> {
        self.vertices_within(self.intervals()[edge as usize])
            .collect()
    }

    fn has_edge_names(&self) -> bool {
        self.has_edge_names()
    }

    fn edge_name(&self, edge: u32) -> Cow<'_, str> {
        self.edge_name(edge)
    }

    fn checked_name(&self, vertex: u32) -> String {
        self.vertex_name(vertex)
    }

    fn vertex(&self, vertex: u32) -> Field<'_> {
        span(self, self.segment(vertex)).into()
    }

    /// Vertices that touch are joined into one segment.
    fn vertices<'a>(&'a self, vertices: Cow<'a, [u32]>) -> List<'a> {
        let segments = self.segments(&vertices);
        List::new(segments.len(), move |position| {
            span(self, segments[position])
        })
    }

    fn selection_key(&self) -> &'static str {
        "segments"
    }
}

fn span(intervals: &Intervals, Segment { track, start, end }: Segment) -> Span<'_> {
    // `Intervals` holds both ends in 64 bits at their shared number of places, so nothing overflows.
    let places = start.places().max(end.places());
    let axis = intervals.axis();
    let steps = |position: Coordinate| match position.units() {
        0 => 0,
        units => i128::from(units) * 10i128.pow(places - position.places()),
    };
    Span {
        track: &intervals.track_names()[track as usize],
        ends: [start, end].map(|position| position_text(axis, position)),
        is_time: matches!(axis, Axis::LocalSeconds | Axis::UtcSeconds),
        length: Decimal::new(steps(end).abs_diff(steps(start)), places),
    }
}

/// For each segment that `vertices` make up, the weight of the `covered` intervals that overlap it.
pub(super) fn segment_worths(
    intervals: &Intervals,
    vertices: &[u32],
    covered: &[u32],
) -> Vec<Decimal> {
    let segments = intervals.segments(vertices);
    let mut worths = vec![Decimal::ZERO; segments.len()];
    for &edge in covered {
        let Segment { track, start, end } = intervals.intervals()[edge as usize];
        if start >= end {
            continue;
        }
        let first =
            segments.partition_point(|segment| (segment.track, segment.end) <= (track, start));
        let after =
            segments.partition_point(|segment| (segment.track, segment.start) < (track, end));
        for sum in worths.iter_mut().take(after).skip(first) {
            *sum = sum.checked_add(intervals.weight(edge)).unwrap_or(*sum);
        }
    }
    worths
}
