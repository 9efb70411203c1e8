//! Reads a column of dates or numbers as points in time.

use std::cmp::Ordering;

use arrow_schema::DataType;
use jiff::Timestamp;
use jiff::fmt::temporal::DateTimeParser;
use jiff::tz::TimeZone;

use super::Line;
use crate::cells::Cell;
use crate::message::{ReadError, Result, quoted, switch};
use crate::table::{Grid, Kind};
use crate::text::{Moment, Numbers};

const DAY: f64 = 86_400.0;

/// How one column writes its times.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clock {
    pub(crate) is_dates: bool,
    day_first: bool,
    /// How many seconds its first time is ahead of UTC. A time that a user types without a zone is in that one.
    offset: i64,
    numbers: Numbers,
}

impl Clock {
    /// The first rows settle whether the day or the month comes first, with the help of a `typed` time.
    pub(crate) fn new(grid: &Grid<'_>, column: usize, typed: Option<&str>) -> Result<Self> {
        let moments = || {
            grid.values(column)
                .chain(typed)
                .filter_map(|text| Some((text, Moment::parse(text)?)))
        };
        let readings = |moment: Moment| [false, true].map(|day_first| moment.seconds(day_first));
        let shown = moments()
            .find_map(|(_, moment)| readings(moment).iter().position(Option::is_none))
            .map(|wrong| wrong == 0);
        let doubtful = moments().find(|&(_, moment)| readings(moment)[0] != readings(moment)[1]);
        let day_first = match (grid.options.day_first.or(shown), doubtful) {
            (None, Some((text, _))) => {
                return Err(ReadError::new(format!(
                    "cannot tell whether the day or the month comes first in {}",
                    quoted(text)
                ))
                .remedy([switch("day_first")], "the day comes first")
                .remedy([switch("month_first")], "the month comes first"));
            }
            (day_first, _) => day_first.unwrap_or(false),
        };
        let offset = moments().next().map_or(0, |(_, first)| {
            match zone(grid, column).zip(first.seconds(day_first)) {
                Some((zone, seconds)) => offset_in(&zone, seconds.to_f64()),
                None => first.offset().unwrap_or(0),
            }
        });
        let is_dates = !matches!(grid.kind(column), Some(Kind::Whole | Kind::Fraction));
        Ok(Self {
            is_dates,
            day_first,
            offset,
            numbers: grid.numbers([column]),
        })
    }

    /// A cell in seconds since 1970, or as the number that it is.
    #[inline]
    pub(crate) fn read(&self, line: Line<'_>, column: usize) -> Result<f64> {
        if let Some(&Cell::Time(nanoseconds, _)) = line.cell(column) {
            return Ok((nanoseconds / 1000) as f64 / 1e6);
        } else if !self.is_dates {
            return Ok(line.amount(column, self.numbers, "time")?.to_f64());
        }
        let text = line.text(column);
        let unreadable = || {
            ReadError::at(
                line.number(),
                format!("{} is not a time such as 2024-01-31 09:30", quoted(&text)),
            )
        };
        self.parse(&text).ok_or_else(unreadable)
    }

    /// A time as a user types it.
    pub(crate) fn parse(&self, text: &str) -> Option<f64> {
        if self.is_dates {
            self.instant(Moment::parse(text)?)
        } else {
            text.parse().ok().filter(|time: &f64| time.is_finite())
        }
    }

    fn instant(&self, moment: Moment) -> Option<f64> {
        Some(
            moment.seconds(self.day_first)?.to_f64()
                - moment.offset().map_or(self.offset, |_| 0) as f64,
        )
    }

    /// Compares a cell with a time. A date stands for its whole day, on the cell's own clock.
    pub(super) fn compare(
        &self,
        line: Line<'_>,
        column: usize,
        value: Moment,
        zone: Option<&TimeZone>,
    ) -> Result<Ordering> {
        let own = self.read(line, column)?;
        let own_offset = || match (zone, line.cell(column)) {
            (Some(zone), _) => offset_in(zone, own),
            (_, Some(Cell::Time(..))) => 0,
            _ => Moment::parse(&line.text(column))
                .and_then(Moment::offset)
                .unwrap_or(0),
        };
        let own = if value.offset().is_none() {
            own + (own_offset() - self.offset) as f64
        } else {
            own
        };
        let no_day = || {
            ReadError::at(
                line.number(),
                "the date in the test does not exist, in this column's order of day and month",
            )
        };
        let after = own - self.instant(value).ok_or_else(no_day)?;
        Ok(if value.is_day() && (0.0..DAY).contains(&after) {
            Ordering::Equal
        } else {
            after.total_cmp(&0.0)
        })
    }
}

/// The zone of a typed column, whose times are held in UTC.
pub(super) fn zone(grid: &Grid<'_>, column: usize) -> Option<TimeZone> {
    let table = grid
        .stream
        .table()?
        .as_columns()
        .filter(|table| !table.parts().is_empty())?;
    let DataType::Timestamp(_, Some(name)) = table
        .read(0, column, table.parts()[0].min(1))
        .ok()?
        .data_type
    else {
        return None;
    };
    DateTimeParser::new().parse_time_zone(&*name).ok()
}

fn offset_in(zone: &TimeZone, seconds: f64) -> i64 {
    Timestamp::from_second(seconds as i64).map_or(0, |time| zone.to_offset(time).seconds().into())
}

/// What to type for the first column of dates that does not rise within the first rows.
pub(crate) fn unordered_time_column(grid: &Grid<'_>) -> Option<String> {
    let is_unordered = |&column: &usize| {
        let moments: Vec<Moment> = grid.values(column).filter_map(Moment::parse).collect();
        let rises = |day_first| {
            moments
                .iter()
                .map(|moment| moment.seconds(day_first))
                .is_sorted()
        };
        !rises(false) && !rises(true)
    };
    let dated = (0..grid.width().min(100)).filter(|&column| grid.kind(column) == Some(Kind::Time));
    // A column that every row has, such as when it was made, says more than when some were paid or cancelled.
    let fullest = dated
        .rev()
        .max_by_key(|&column| grid.values(column).count());
    fullest
        .filter(is_unordered)
        .map(|column| grid.argument(&[column]))
}
