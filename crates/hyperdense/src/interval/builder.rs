//! Puts intervals together.

use foldhash::HashMap;

use super::{Axis, Coordinate, Intervals, Segment};
use crate::error::Error;
use crate::model::{Builder, Decimal};

/// Collects tracks, intervals and weights for [`Intervals`].
///
/// ```
/// let mut builder = hyperdense::IntervalsBuilder::new();
/// let track = builder.track("chr1");
/// let exon = builder.named_interval("first exon", track, 100.into(), 250.into())?;
/// builder.set_weight(exon, 3.into());
/// builder.interval(track, 200.into(), 300.into())?;
/// assert_eq!(builder.build()?.total_cost(), 200.into());
/// # Ok::<(), hyperdense::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct IntervalsBuilder {
    axis: Axis,
    track_names: Vec<String>,
    track_numbers: HashMap<String, u32>,
    intervals: Vec<Segment>,
    labels: Builder,
}

impl IntervalsBuilder {
    /// A builder with no tracks and no intervals.
    pub fn new() -> Self {
        Self::default()
    }

    /// Says what the coordinates measure. They are plain numbers otherwise.
    pub fn set_axis(&mut self, axis: Axis) {
        self.axis = axis;
    }

    /// The number of the track with this name, which is added if it is new. Numbers count from 0.
    /// Intervals that all lie on one line use the empty name.
    pub fn track(&mut self, name: &str) -> u32 {
        if let Some(&track) = self.track_numbers.get(name) {
            return track;
        }
        let track = self.track_names.len() as u32;
        self.track_names.push(name.to_owned());
        self.track_numbers.insert(name.to_owned(), track);
        track
    }

    /// Adds the interval from `start` up to, but not including, `end`, and returns its number.
    /// One of length 0 is always covered.
    ///
    /// # Errors
    /// If it ends before it starts, or there is no such track.
    pub fn interval(
        &mut self,
        track: u32,
        start: Coordinate,
        end: Coordinate,
    ) -> Result<u32, Error> {
        self.push(Segment { track, start, end })?;
        Ok(self.labels.edge([]))
    }

    /// Adds an interval that has a name. The others are named by their position, counted from 1.
    ///
    /// # Errors
    /// As for [`Self::interval`].
    pub fn named_interval(
        &mut self,
        name: &str,
        track: u32,
        start: Coordinate,
        end: Coordinate,
    ) -> Result<u32, Error> {
        self.push(Segment { track, start, end })?;
        Ok(self.labels.named_edge(name, []))
    }

    /// Sets the weight of an interval, which is 1 otherwise.
    pub fn set_weight(&mut self, interval: u32, weight: Decimal) {
        self.labels.set_weight(interval, weight);
    }

    /// The intervals.
    ///
    /// # Errors
    /// If a weight names no interval, or if the coordinates, lengths or weights are too large.
    pub fn build(self) -> Result<Intervals, Error> {
        Intervals::new(
            self.axis,
            self.track_names,
            self.intervals,
            self.labels.build()?,
            Vec::new(),
        )
    }

    fn push(&mut self, interval: Segment) -> Result<(), Error> {
        let Segment { track, start, end } = interval;
        if track as usize >= self.track_names.len() {
            return Err(Error::Invalid(format!("there is no track number {track}")));
        }
        if end < start {
            return Err(Error::Invalid(format!(
                "the interval ends at {end}, before its start at {start}"
            )));
        }
        self.intervals.push(interval);
        Ok(())
    }
}
