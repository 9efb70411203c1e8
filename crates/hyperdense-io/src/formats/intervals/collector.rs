//! Builds intervals from rows, and settles whether their dates have the day or the month first.

use hyperdense::{Decimal, Intervals, IntervalsBuilder};

use super::position::{Position, Scale};
use crate::limits::check_size;
use crate::message::{ReadError, Result, switch};
use crate::text::position_text;

pub(super) struct IntervalRow {
    pub(super) line: u64,
    pub(super) ends: [Position; 2],
    pub(super) track: String,
    pub(super) name: String,
    pub(super) weight: Option<Decimal>,
}

impl IntervalRow {
    /// The error for a row whose day and month could be either way round.
    fn two_readings(&self) -> Option<ReadError> {
        let end = self
            .ends
            .iter()
            .find(|end| end.readings[0] != end.readings[1])?;
        let [month_first, day_first] = end
            .readings
            .map(|reading| position_text(end.scale.axis, reading.unwrap_or_default()));
        let error = ReadError::at(
            self.line,
            "no date shows whether the day or the month comes first",
        );
        Some(
            error
                .remedy([switch("day_first")], format!("this is {day_first}"))
                .remedy([switch("month_first")], format!("this is {month_first}")),
        )
    }
}

/// Takes the entries in order. From the first doubtful date on they wait, until one settles the doubt.
#[derive(Default)]
pub(super) struct Collector {
    builder: IntervalsBuilder,
    scale: Option<Scale>,
    pub(super) day_first: Option<bool>,
    waiting: Vec<IntervalRow>,
}

impl Collector {
    pub(super) fn new(day_first: Option<bool>) -> Self {
        Self {
            day_first,
            ..Self::default()
        }
    }

    /// The intervals and the name of their unit. With no row at all they have the `usual` scale.
    pub(super) fn finish(mut self, usual: Scale) -> Result<(Intervals, &'static str)> {
        if let Some(error) = self.waiting.first().and_then(IntervalRow::two_readings) {
            return Err(error);
        }
        let Scale { axis, unit } = self.scale.unwrap_or(usual);
        self.builder.set_axis(axis);
        Ok((self.builder.build()?, unit))
    }

    pub(super) fn add(&mut self, row: IntervalRow) -> Result<()> {
        for end in row.ends {
            let scale = *self.scale.get_or_insert(end.scale);
            if scale != end.scale {
                return Err(ReadError::at(
                    row.line,
                    format!(
                        "this row is in {}, and others are in {}",
                        end.scale.unit, scale.unit
                    ),
                ));
            }
            if let [None, _] | [_, None] = end.readings {
                self.day_first.get_or_insert(end.readings[0].is_none());
            }
        }
        let is_doubtful = !self.waiting.is_empty()
            || row
                .ends
                .iter()
                .any(|end| end.readings[0] != end.readings[1]);
        if is_doubtful && self.day_first.is_none() {
            self.waiting.push(row);
            return Ok(());
        }
        for earlier in std::mem::take(&mut self.waiting) {
            self.build(earlier)?;
        }
        self.build(row)
    }

    fn build(&mut self, row: IntervalRow) -> Result<()> {
        let day_first = self.day_first.unwrap_or(false);
        let [Some(start), Some(end)] = row.ends.map(|end| end.readings[usize::from(day_first)])
        else {
            let first = if day_first { "day" } else { "month" };
            return Err(ReadError::at(
                row.line,
                format!("there is no such date with the {first} first, as the others have it"),
            ));
        };
        if end < start {
            let axis = row.ends[0].scale.axis;
            let start = position_text(axis, start);
            let end = position_text(axis, end);
            return Err(ReadError::at(
                row.line,
                format!("the interval ends at {end}, before its start at {start}"),
            ));
        }
        let track = self.builder.track(&row.track);
        let interval = match row.name.as_str() {
            "" => self.builder.interval(track, start, end)?,
            name => self.builder.named_interval(name, track, start, end)?,
        };
        if let Some(weight) = row.weight {
            self.builder.set_weight(interval, weight);
        }
        check_size(interval as usize, 0)
    }
}
