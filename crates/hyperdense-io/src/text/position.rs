//! Positions on an axis, to text and back.

use hyperdense::{Axis, Coordinate};
use jiff::SignedDuration;

use super::date::{EPOCH, Moment};

/// A position as people read it: an ISO 8601 time on an axis of seconds, and otherwise a number.
pub fn position_text(axis: Axis, position: Coordinate) -> String {
    let nanoseconds = 9u32
        .checked_sub(position.places())
        .map(|zeros| i128::from(position.units()) * 10i128.pow(zeros));
    let time = nanoseconds.and_then(|nanoseconds| match axis {
        Axis::LocalSeconds => seconds_text(nanoseconds, false),
        Axis::UtcSeconds => seconds_text(nanoseconds, true),
        _ => None,
    });
    time.unwrap_or_else(|| position.to_string())
}

/// The inverse of [`position_text`]. It also takes a plain number on any axis.
pub fn parse_position(axis: Axis, text: &str) -> Option<Coordinate> {
    parse_position_in(axis, text, None)
}

/// A position in any spelling that suits the axis and leaves no doubt.
pub(crate) fn parse_position_in(
    axis: Axis,
    text: &str,
    day_first: Option<bool>,
) -> Option<Coordinate> {
    text.parse().ok().or_else(|| {
        let moment = Moment::parse(text).filter(|moment| moment.axis() == axis)?;
        match [false, true].map(|usual| moment.seconds(day_first.unwrap_or(usual))) {
            [Some(one), Some(other)] if one != other => None,
            [one, other] => one.or(other),
        }
    })
}

/// The ISO 8601 text of a time since 1970, unless it is beyond the calendar.
pub(crate) fn seconds_text(nanoseconds: i128, is_utc: bool) -> Option<String> {
    let elapsed = SignedDuration::new(
        (nanoseconds / 1_000_000_000).try_into().ok()?,
        (nanoseconds % 1_000_000_000) as i32,
    );
    Some(format!(
        "{}{}",
        EPOCH.checked_add(elapsed).ok()?,
        if is_utc { "Z" } else { "" }
    ))
}
