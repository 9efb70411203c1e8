//! Positions on a line, and the stretches between them.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use crate::error::Error;
use crate::model::Decimal;

/// An exact position on a line: a signed decimal number of up to 18 digits.
///
/// ```
/// let depth: hyperdense::Coordinate = "-2.50".parse()?;
/// assert_eq!(depth.to_string(), "-2.5");
/// assert!(depth < 0.into());
/// # Ok::<(), hyperdense::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Coordinate {
    // Trailing zeros are always removed, so equal numbers have equal fields.
    units: i64,
    places: u32,
}

impl Coordinate {
    /// The number `units` / 10^`places`. Nanoseconds are `Coordinate::new(nanoseconds, 9)`.
    pub fn new(mut units: i64, mut places: u32) -> Self {
        while places > 0 && units % 10 == 0 {
            units /= 10;
            places -= 1;
        }
        Self { units, places }
    }

    /// The digits without the decimal point: −25 for −2.5.
    pub fn units(self) -> i64 {
        self.units
    }

    /// How many digits follow the decimal point: 1 for −2.5.
    pub fn places(self) -> u32 {
        self.places
    }

    /// The nearest floating-point number.
    pub fn to_f64(self) -> f64 {
        self.magnitude().to_f64().copysign(self.units as f64)
    }

    /// The number in steps of 10^-`places`, if that is whole and fits.
    pub(super) fn steps_at(self, places: u32) -> Option<i64> {
        match self.units {
            0 => Some(0),
            units => units.checked_mul(10i64.checked_pow(places.checked_sub(self.places)?)?),
        }
    }

    fn magnitude(self) -> Decimal {
        Decimal::new(self.units.unsigned_abs().into(), self.places)
    }
}

impl From<i64> for Coordinate {
    fn from(whole: i64) -> Self {
        Self::new(whole, 0)
    }
}

impl Ord for Coordinate {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.units < 0, other.units < 0) {
            _ if self.places == other.places => self.units.cmp(&other.units),
            (false, false) => self.magnitude().cmp(&other.magnitude()),
            (true, true) => other.magnitude().cmp(&self.magnitude()),
            (negative, other_negative) => other_negative.cmp(&negative),
        }
    }
}

impl PartialOrd for Coordinate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl FromStr for Coordinate {
    type Err = Error;

    /// Reads `12`, `-0.25` or `1.5e3`.
    fn from_str(text: &str) -> Result<Self, Error> {
        let refuse = |cause| Error::Number {
            text: text.to_owned(),
            cause,
        };
        let (sign, unsigned) = match text.strip_prefix('-') {
            Some(rest) if rest.starts_with(['+', '-']) => return Err(refuse("is not a number")),
            Some(rest) => (-1, rest),
            None => (1, text),
        };
        let magnitude: Decimal = unsigned.parse().map_err(|error| match error {
            Error::Number { cause, .. } => refuse(cause),
            other => other,
        })?;
        let units =
            i64::try_from(magnitude.units()).map_err(|_| refuse("has more than 18 digits"))?;
        Ok(Self::new(sign * units, magnitude.places()))
    }
}

impl fmt::Display for Coordinate {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad_integral(self.units >= 0, "", &self.magnitude().to_string())
    }
}

impl fmt::Debug for Coordinate {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{self}")
    }
}

/// The part of one track from `start` up to, but not including, `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Segment {
    /// The number of the track: a chromosome, say. Segments of different tracks never overlap.
    pub track: u32,
    /// The first position inside.
    pub start: Coordinate,
    /// The first position after it.
    pub end: Coordinate,
}

/// What coordinates measure. Solvers ignore it; it says how to show a [`Segment`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Axis {
    /// Plain numbers.
    #[default]
    Numbers,
    /// Bases of chromosomes, counted from 0 as in BED.
    Bases,
    /// Seconds since the start of 1970, on a clock whose time zone is not known.
    LocalSeconds,
    /// Seconds since the start of 1970 in UTC.
    UtcSeconds,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signed_numbers_are_read_ordered_and_written_exactly() {
        let texts = [
            "-100",
            "-2.5",
            "-2.25",
            "-0.001",
            "0",
            "0.5",
            "3",
            "1700000000.000000001",
        ];
        let numbers = texts.map(|text| text.parse::<Coordinate>().unwrap());
        assert_eq!(numbers.map(|number| number.to_string()), texts);
        assert!(
            numbers.is_sorted_by(|left, right| left.cmp(right).is_lt() && right.cmp(left).is_gt())
        );
        assert_eq!(numbers[1].to_f64(), -2.5);
    }

    #[test]
    fn bad_text_is_quoted_whole() {
        for text in ["--1", "-+1", "-x", "-", "-1e30"] {
            assert!(
                text.parse::<Coordinate>()
                    .unwrap_err()
                    .to_string()
                    .starts_with(&format!("{text:?}"))
            );
        }
    }
}
