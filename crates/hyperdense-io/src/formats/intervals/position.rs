//! Reads one end of an interval: a base, a number or a time.

use hyperdense::{Axis, Coordinate};

use crate::message::{ReadError, Result, quoted};
use crate::table::CellKind;
use crate::text::{Moment, Numbers, plain_integer, whole_number};

#[derive(Clone, Copy)]
pub(super) struct Position {
    /// With the month first and with the day first. They differ only for a date such as 01/02/2024.
    pub(super) readings: [Option<Coordinate>; 2],
    pub(super) scale: Scale,
}

/// An axis, and what a description calls its unit.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Scale {
    pub(super) axis: Axis,
    pub(super) unit: &'static str,
}

impl Position {
    pub(super) const BASES: Scale = Scale {
        axis: Axis::Bases,
        unit: "bases",
    };
    pub(super) const NUMBERS: Scale = Scale {
        axis: Axis::Numbers,
        unit: "plain numbers",
    };

    pub(super) const TIMES_OF_DAY: Scale = Scale {
        axis: Axis::Numbers,
        unit: "seconds since midnight",
    };

    pub(super) fn base(text: &str, what: &str, line: u64) -> Result<Self> {
        let base = i64::try_from(whole_number(text, &format!("the {what}"), line)?);
        let base = base.map_err(|_| ReadError::at(line, format!("the {what} is too large")))?;
        Ok(Self {
            readings: [Some(base.into()); 2],
            scale: Self::BASES,
        })
    }

    pub(super) fn parse(text: &str, what: &str, numbers: Numbers, line: u64) -> Result<Self> {
        if plain_integer(text).is_none()
            && let Some(moment) = Moment::parse(text)
        {
            let unit = match moment.axis() {
                Axis::LocalSeconds => "seconds of local time",
                Axis::UtcSeconds => "seconds of UTC",
                _ => Self::TIMES_OF_DAY.unit,
            };
            let scale = Scale {
                axis: moment.axis(),
                unit,
            };
            return Ok(Self {
                readings: [false, true].map(|day_first| moment.seconds(day_first)),
                scale,
            });
        }
        if !text.is_empty() && CellKind::of(text) == CellKind::Word {
            let cause = format!(
                "the {what} {} is neither a number nor a valid time such as 2024-01-31 09:30:00",
                quoted(text)
            );
            return Err(ReadError::at(line, cause));
        }
        Ok(Self {
            readings: [Some(numbers.parse(text, what, line)?); 2],
            scale: Self::NUMBERS,
        })
    }
}
