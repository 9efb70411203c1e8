//! Parsers for the values of flags.

use std::time::Duration;

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use hyperdense::{Algorithm, Decimal, Target};
use hyperdense_io::Format;

const MOST_THREADS: u64 = 1024;

pub(super) fn algorithm() -> impl TypedValueParser<Value = Algorithm> {
    PossibleValuesParser::new(Algorithm::ALL.iter().map(|algorithm| algorithm.name())).try_map(|name| name.parse())
}

pub(super) fn format() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name())).try_map(|name| name.parse())
}

pub(super) fn threads() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=MOST_THREADS)
}

/// A time too long to hold is as good as none.
pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => Ok(Duration::try_from_secs_f64(seconds.abs()).unwrap_or(Duration::MAX)),
        _ => Err("give a number of seconds, such as 0.5, or inf for no limit"),
    }
}

/// A whole number, which may be written as `2e9`.
pub(super) fn whole<Number: TryFrom<u128>>(text: &str) -> Result<Number, String> {
    match text.parse::<Decimal>() {
        Ok(number) if number.places() == 0 => number.units().try_into().map_err(|_| "it is too large".into()),
        Ok(_) => Err("it is not a whole number".into()),
        Err(error) => Err(error.to_string()),
    }
}

/// A share from 0 to 1, written as `0.2` or `20%`.
pub(super) fn share(text: &str) -> Result<Decimal, &'static str> {
    let share = match text.parse() {
        Ok(Target::Percent(percent)) => Some(Decimal::new(percent.units(), percent.places() + 2)),
        Ok(Target::Weight(share)) => Some(share),
        _ => None,
    };
    share.filter(|&share| share <= Decimal::ONE).ok_or("give a share from 0 to 1, such as 0.2 or 20%")
}

pub(super) fn two_words(text: &str) -> Result<(String, String), &'static str> {
    match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [first, second] if !first.is_empty() && !second.is_empty() => Ok((first.into(), second.into())),
        _ => Err("give two plural nouns, such as products,orders"),
    }
}
