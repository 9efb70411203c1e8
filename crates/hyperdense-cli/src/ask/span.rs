//! A segment in the words of its input.

use std::fmt;

use hyperdense::{Axis, Coordinate, Decimal, Intervals, Segment};
use hyperdense_io::internal::position_text;

/// A segment with its track's name and its axis.
pub(crate) struct Span<'a> {
    /// Empty on a single line without a name.
    pub(crate) track: &'a str,
    pub(crate) segment: Segment,
    axis: Axis,
}

impl<'a> Span<'a> {
    pub(crate) fn new(intervals: &'a Intervals, segment: Segment) -> Self {
        Self { track: &intervals.track_names()[segment.track as usize], segment, axis: intervals.axis() }
    }

    /// The start and the end, each a number or a timestamp.
    pub(crate) fn ends(&self) -> [String; 2] {
        [self.segment.start, self.segment.end].map(|position| position_text(self.axis, position))
    }

    pub(crate) fn is_time(&self) -> bool {
        matches!(self.axis, Axis::LocalSeconds | Axis::UtcSeconds)
    }

    pub(crate) fn length(&self) -> Decimal {
        let Segment { start, end, .. } = self.segment;
        // `Intervals` holds both ends in 64 bits at their shared number of places, so nothing overflows.
        let places = start.places().max(end.places());
        let steps = |position: Coordinate| match position.units() {
            0 => 0,
            units => i128::from(units) * 10i128.pow(places - position.places()),
        };
        Decimal::new(steps(end).abs_diff(steps(start)), places)
    }
}

impl fmt::Display for Span<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [start, end] = self.ends();
        write!(formatter, "{}{}{start}..{end}", self.track, if self.track.is_empty() { "" } else { ":" })
    }
}
