//! Dates and times as people and spreadsheets write them.

use hyperdense::{Axis, Coordinate};
use jiff::SignedDuration;
use jiff::civil::{Date, DateTime};

use super::plain_integer;

pub(super) const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);
const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
];

/// Abbreviations of zones, with their hours ahead of UTC. Those of North America are as RFC 5322 has them. One that
/// several regions share beyond that, such as IST, is left out.
const ZONES: [(&str, i64); 32] = [
    ("z", 0),
    ("ut", 0),
    ("utc", 0),
    ("gmt", 0),
    ("est", -5),
    ("edt", -4),
    ("cst", -6),
    ("cdt", -5),
    ("mst", -7),
    ("mdt", -6),
    ("pst", -8),
    ("pdt", -7),
    ("akst", -9),
    ("akdt", -8),
    ("hst", -10),
    ("wet", 0),
    ("west", 1),
    ("bst", 1),
    ("cet", 1),
    ("cest", 2),
    ("mez", 1),
    ("mesz", 2),
    ("eet", 2),
    ("eest", 3),
    ("sgt", 8),
    ("hkt", 8),
    ("jst", 9),
    ("kst", 9),
    ("aest", 10),
    ("aedt", 11),
    ("nzst", 12),
    ("nzdt", 13),
];

/// A date, a time of day or both, whose day and month may still be either way round.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Moment {
    /// The year, then the month and the day, or those two as written if `is_unordered`.
    date: Option<[u32; 3]>,
    is_unordered: bool,
    is_day: bool,
    /// Since midnight.
    time: SignedDuration,
    /// Seconds ahead of UTC.
    offset: Option<i64>,
}

/// A run of digits or letters, with the character before it.
#[derive(Clone, Copy)]
struct DatePiece<'a> {
    before: char,
    text: &'a str,
}

impl Moment {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        if text.len() > 64 || !text.contains(|letter: char| letter.is_ascii_digit()) {
            return None;
        }
        // RFC 9557 adds the name of the zone after its offset, as in `+01:00[Europe/Berlin]`.
        let text = match text.split_once('[') {
            Some((time, zone)) if zone.ends_with(']') && time.contains('T') => time,
            _ => text,
        };
        let mut tokens = tokens(text)?;
        tokens.retain(|token| position_among(&WEEKDAYS, token.text).is_none());
        // The time starts at the number before the first colon, or after the T of `20240131T0930`.
        let hour = tokens
            .iter()
            .position(|token| token.before == ':')
            .map(|minute| minute.saturating_sub(1));
        let after_t = tokens
            .iter()
            .position(|token| token.text == "T")
            .map(|t| t + 1);
        let (date, time) = tokens.split_at(after_t.or(hour).unwrap_or(tokens.len()));
        let mut moment = Self {
            is_day: time.is_empty(),
            ..Self::default()
        };
        let is_filler =
            |token: &DatePiece| ["T", "st", "nd", "rd", "th", "at", "of"].contains(&token.text);
        let date: Vec<DatePiece> = date
            .iter()
            .filter(|token| !is_filler(token))
            .copied()
            .collect();
        match &date[..] {
            [] if hour.is_some() => {}
            [compact] if compact.text.len() == 8 && !time.is_empty() => {
                let number: u32 = compact.text.parse().ok()?;
                moment.date = Some([number / 10_000, number / 100 % 100, number % 100]);
            }
            &[first, second, third] => moment.read_date(first, second, third)?,
            _ => return None,
        }
        moment.read_time(time)?;
        moment
            .seconds(true)
            .or(moment.seconds(false))
            .map(|_| moment)
    }

    /// Reads a year, a month and a day in any usual order. It is `None` if the tokens are no date.
    fn read_date(&mut self, first: DatePiece, second: DatePiece, third: DatePiece) -> Option<()> {
        let number = |token: DatePiece| {
            if token.text.len() > 2 {
                return None;
            }
            token.text.parse::<u32>().ok()
        };
        let month =
            |token: DatePiece| position_among(&MONTHS, token.text).map(|month| month as u32 + 1);
        let year = |token: DatePiece| match (token.text.len(), token.text.parse::<u32>().ok()?) {
            (4, year) => Some(year),
            // As POSIX reads a year of two digits.
            (2, year) => Some(year + if year < 69 { 2000 } else { 1900 }),
            _ => None,
        };
        self.date = Some(match (month(first), month(second)) {
            (Some(month), _) => [year(third)?, month, number(second)?],
            (_, month) if first.text.len() == 4 => {
                [year(first)?, month.or(number(second))?, number(third)?]
            }
            (_, Some(month)) => [year(third)?, month, number(first)?],
            _ if second.before != third.before || second.before == ' ' => return None,
            // Nobody writes the month first between dots.
            _ if second.before == '.' => [year(third)?, number(second)?, number(first)?],
            _ => {
                self.is_unordered = true;
                [year(third)?, number(first)?, number(second)?]
            }
        });
        Some(())
    }

    /// Reads the clock, its fraction, am or pm, and the zone. It is `None` if the tokens are no time.
    fn read_time(&mut self, tokens: &[DatePiece]) -> Option<()> {
        let Some(([mut hour, minute, second], mut rest)) = clock(tokens) else {
            return tokens.is_empty().then_some(());
        };
        let mut nanoseconds = 0;
        if let [
            DatePiece {
                before: '.' | ',',
                text,
            },
            after @ ..,
        ] = rest
        {
            nanoseconds = format!("{text:0<9}").get(..9)?.parse().ok()?;
            rest = after;
        }
        while let [word, after @ ..] = rest {
            rest = after;
            let mut name = word.text.to_ascii_lowercase();
            if let [
                DatePiece {
                    before: '.',
                    text: "m" | "M",
                },
                later @ ..,
            ] = after
            {
                name.push('m');
                rest = later;
            }
            match name.as_str() {
                "am" if hour <= 12 => hour %= 12,
                "pm" if hour <= 12 => hour = hour % 12 + 12,
                _ if let Some((_, hours)) = ZONES.iter().find(|(zone, _)| *zone == name) => {
                    self.offset = Some(hours * 3600)
                }
                _ if word.before == '+' || word.before == '-' => {
                    let ([hours, minutes, _], []) =
                        clock(&tokens[tokens.len() - after.len() - 1..])?
                    else {
                        return None;
                    };
                    let sign = if word.before == '-' { -1 } else { 1 };
                    self.offset = Some((hours * 3600 + minutes * 60) * sign);
                    rest = &[];
                }
                _ => return None,
            }
        }
        self.time = SignedDuration::new(hour * 3600 + minute * 60 + second, nanoseconds);
        // Timetables and stopwatches count on past midnight, and always with seconds. So `25:10` stays a name.
        let is_duration =
            self.date.is_none() && tokens.get(2).is_some_and(|token| token.before == ':');
        let is_in_range = is_duration || self.time <= SignedDuration::from_hours(24);
        (minute < 60 && second <= 60 && is_in_range).then_some(())
    }

    /// Seconds ahead of UTC, if it has a zone.
    pub(crate) fn offset(self) -> Option<i64> {
        self.offset
    }

    /// Whether it is a date without a time.
    pub(crate) fn is_day(self) -> bool {
        self.is_day
    }

    /// A date without a time as the number `yyyymmdd`, unless its day and month could be either way round.
    pub(crate) fn compact_date(self) -> Option<u32> {
        let [year, month, day] = self.date?;
        (self.is_day && !self.is_unordered).then_some(year * 10_000 + month * 100 + day)
    }

    /// A time of day alone is a plain number of seconds.
    pub(crate) fn axis(self) -> Axis {
        match (self.date, self.offset) {
            (None, _) => Axis::Numbers,
            (_, None) => Axis::LocalSeconds,
            _ => Axis::UtcSeconds,
        }
    }

    /// The seconds since 1970, or since midnight without a date. `None` if there is no such day.
    pub(crate) fn seconds(self, day_first: bool) -> Option<Coordinate> {
        let [year, month, day] = self.date.unwrap_or([1970, 1, 1]);
        let (month, day) = if self.is_unordered && day_first {
            (day, month)
        } else {
            (month, day)
        };
        let midnight = DateTime::new(year as i16, month as i8, day as i8, 0, 0, 0, 0).ok()?;
        let elapsed = midnight.duration_since(EPOCH) + self.time
            - SignedDuration::from_secs(self.offset.unwrap_or(0));
        let mut units = elapsed.as_nanos();
        let mut places = 9;
        while places > 0 && units % 1000 == 0 {
            units /= 1000;
            places -= 3;
        }
        Some(Coordinate::new(units.try_into().ok()?, places))
    }
}

/// Whether a number is a date such as `20240131`. Alone it may as well be an id, so only a whole column of them tells.
pub(crate) fn is_compact_date(text: &str) -> bool {
    let Some(number @ 19_000_101..=99_991_231) = plain_integer(text) else {
        return false;
    };
    Date::new(
        (number / 10_000) as i16,
        (number / 100 % 100) as i8,
        (number % 100) as i8,
    )
    .is_ok()
}

/// The runs of digits and of letters in a text, unless a mark between them belongs to no date.
fn tokens(mut text: &str) -> Option<Vec<DatePiece<'_>>> {
    let mut tokens = Vec::with_capacity(10);
    while let Some(start) = text.find(|letter: char| letter.is_ascii_alphanumeric()) {
        let (gap, rest) = text.split_at(start);
        if !gap.chars().all(|letter| " ,./:+-年月日".contains(letter)) {
            return None;
        }
        let is_digit = rest.as_bytes()[0].is_ascii_digit();
        let length = rest
            .bytes()
            .take_while(|byte| byte.is_ascii_alphanumeric() && byte.is_ascii_digit() == is_digit)
            .count();
        tokens.push(DatePiece {
            before: gap.chars().next_back().unwrap_or(' '),
            text: &rest[..length],
        });
        text = &rest[length..];
    }
    text.chars()
        .all(|letter| ".日".contains(letter))
        .then_some(tokens)
}

/// Hours, minutes and seconds with or without colons, and the tokens after them.
fn clock<'a>(tokens: &'a [DatePiece<'a>]) -> Option<([i64; 3], &'a [DatePiece<'a>])> {
    let first = tokens.first()?.text;
    let count = 1 + tokens[1..]
        .iter()
        .take(2)
        .take_while(|token| token.before == ':')
        .count();
    let mut parts = [0; 3];
    for (position, part) in parts.iter_mut().enumerate() {
        let text = match first.len() {
            4 | 6 if count == 1 => first.get(2 * position..2 * position + 2),
            _ => tokens[..count].get(position).map(|token| token.text),
        };
        let most_digits = if position == 0 && count == 3 { 5 } else { 2 };
        *part = match text {
            Some(text) if text.len() > most_digits => return None,
            Some(text) => text.parse().ok()?,
            None => 0,
        };
    }
    Some((parts, &tokens[count..]))
}

pub(crate) fn is_month(word: &str) -> bool {
    position_among(&MONTHS, word).is_some()
}

/// Which of the English names a word is, whole or cut to three letters or more.
fn position_among(names: &[&str], word: &str) -> Option<usize> {
    let is_start = |name: &&str| {
        name.get(..word.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(word))
    };
    if word.len() < 3 {
        return None;
    }
    names.iter().position(is_start)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::position_text;

    fn iso(text: &str, day_first: bool) -> Option<String> {
        Some(position_text(
            Axis::LocalSeconds,
            Moment::parse(text)?.seconds(day_first)?,
        ))
    }

    #[test]
    fn spellings_of_one_moment_agree() {
        for text in [
            "2024-03-09 14:05",
            "2024-03-09T14:05:00.000Z",
            "2024/3/9 14:05:00 UTC",
            "20240309T140500",
            "09.03.2024 14:05",
            "9-Mar-24 2:05 PM",
            "Saturday, March 9th, 2024 at 2:05pm",
            "Sat, 09 Mar 2024 19:35:00 +0530",
            "2024-03-09T09:05:00-05:00",
            "2024年3月9日 14:05",
            "Mar 9, 2024 6:05:00 a.m. PST",
            "2024-03-09T15:05:00+01:00[Europe/Berlin]",
        ] {
            assert_eq!(
                iso(text, false).as_deref(),
                Some("2024-03-09T14:05:00"),
                "{text}"
            );
        }
    }

    #[test]
    fn slashes_leave_the_order_of_day_and_month_open() {
        assert_eq!(
            iso("01/02/2024 12:30 am", true).as_deref(),
            Some("2024-02-01T00:30:00")
        );
        assert_eq!(
            iso("01/02/2024 0:00:01.25", false).as_deref(),
            Some("2024-01-02T00:00:01.25")
        );
        assert_eq!(iso("13/02/2024", false), None);
    }

    #[test]
    fn other_text_is_no_moment() {
        for text in [
            "12",
            "1.5",
            "20240309",
            "2024-02-30",
            "2024-03-09 25:00",
            "2024-03-09 14:05 IST",
            "25:10",
            "1 2 33",
            "May 7",
        ] {
            assert!(Moment::parse(text).is_none(), "{text}");
        }
    }
}
