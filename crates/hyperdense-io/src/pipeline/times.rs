//! Reads a column of dates or numbers as points in time.

use std::cmp::Ordering;

use arrow_schema::DataType;
use hyperdense::Axis;
use jiff::Timestamp;
use jiff::fmt::temporal::DateTimeParser;
use jiff::tz::TimeZone;

use super::TableLine;
use crate::cells::Cell;
use crate::message::{ReadError, Result, quoted, switch};
use crate::table::{CellKind, Grid, Plan};
use crate::text::{Moment, Numbers};

const DAY: f64 = 86_400.0;

/// A point in time, and the clock that it was written on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Time {
    /// Seconds since 1970, or the number that stands in the column.
    pub(crate) instant: f64,
    /// How many seconds its own clock is ahead of UTC.
    pub(crate) offset: i32,
}

impl Time {
    /// The seconds since 1970 that its own clock shows.
    pub(crate) fn local(self) -> f64 {
        self.instant + f64::from(self.offset)
    }
}

/// A time as a user types it.
#[derive(Clone, Copy)]
pub(crate) struct Typed {
    seconds: f64,
    has_zone: bool,
}

impl Typed {
    /// How long after this a time is. One that was typed without a zone is read on that time's own clock.
    pub(crate) fn until(self, time: Time) -> f64 {
        let seconds = if self.has_zone {
            time.instant
        } else {
            time.local()
        };
        seconds - self.seconds
    }
}

/// How one column writes its times.
#[derive(Clone, Debug)]
pub(crate) struct Clock {
    pub(crate) is_dates: bool,
    day_first: bool,
    /// The zone of a typed column, whose times are held in UTC.
    zone: Option<TimeZone>,
    /// How many seconds the column's first time is ahead of UTC. A cell without a zone is taken to be in that one.
    first_offset: i64,
    numbers: Numbers,
    /// Whether its numbers are dates such as `20240131`, with which a typed date can be compared.
    is_compact: bool,
    /// The column that has the time of day, if that stands apart from the date.
    time_of_day: Option<usize>,
}

impl Clock {
    /// The clock of a plan's column of times, if it has one.
    pub(crate) fn of_plan(grid: &Grid<'_>, plan: &Plan) -> Result<Option<Self>> {
        let Some(column) = plan.time else {
            return Ok(None);
        };
        let clock = Self::new(grid, column, None)?;
        if plan.time_of_day.is_some() && !clock.is_dates {
            return Err(ReadError::of_option(
                "time_column",
                "takes two columns only if they are a date and then a time of day",
            ));
        }
        Ok(Some(Self {
            time_of_day: plan.time_of_day,
            ..clock
        }))
    }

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
        let first_offset = moments()
            .next()
            .and_then(|(_, first)| first.offset())
            .unwrap_or(0);
        let is_dates = !matches!(
            grid.kind(column),
            Some(CellKind::Whole | CellKind::Fraction)
        );
        Ok(Self {
            is_dates,
            day_first,
            zone: zone(grid, column)?,
            first_offset,
            numbers: grid.numbers([column]),
            is_compact: grid.holds_compact_dates(column),
            time_of_day: None,
        })
    }

    #[inline]
    pub(crate) fn read(&self, line: TableLine<'_>, column: usize) -> Result<Time> {
        let mut time = self.read_cell(line, column)?;
        if let Some(column) = self.time_of_day {
            time.instant += seconds_of_day(line, column)?;
        }
        Ok(time)
    }

    #[inline]
    fn read_cell(&self, line: TableLine<'_>, column: usize) -> Result<Time> {
        if let Some(&Cell::Time(nanoseconds, _)) = line.cell(column) {
            return Ok(self.time((nanoseconds / 1000) as f64 / 1e6, 0));
        }
        if !self.is_dates {
            let number = line.amount(column, self.numbers, "time")?;
            return Ok(Time {
                instant: number.to_f64(),
                offset: 0,
            });
        }
        let text = line.text(column);
        self.time_of(&text).ok_or_else(|| {
            ReadError::at(
                line.number(),
                format!("{} is not a time such as 2024-01-31 09:30", quoted(&text)),
            )
        })
    }

    fn time_of(&self, text: &str) -> Option<Time> {
        let moment = Moment::parse(text)?;
        let seconds = moment.seconds(self.day_first)?.to_f64();
        Some(match moment.offset() {
            Some(offset) => self.time(seconds, offset),
            None => self.time(seconds - self.first_offset as f64, self.first_offset),
        })
    }

    fn time(&self, instant: f64, written_offset: i64) -> Time {
        let offset = match &self.zone {
            Some(zone) => offset_in(zone, instant),
            None => written_offset as i32,
        };
        Time { instant, offset }
    }

    pub(crate) fn parse(&self, text: &str) -> Option<Typed> {
        if self.is_dates {
            return self.typed(Moment::parse(text)?);
        }
        let seconds = match Moment::parse(text) {
            Some(moment) if self.is_compact => moment.compact_date()?.into(),
            _ => text.parse().ok().filter(|time: &f64| time.is_finite())?,
        };
        Some(Typed {
            seconds,
            has_zone: false,
        })
    }

    fn typed(&self, moment: Moment) -> Option<Typed> {
        Some(Typed {
            seconds: moment.seconds(self.day_first)?.to_f64(),
            has_zone: moment.offset().is_some(),
        })
    }

    /// Compares a cell with a time. A date stands for its whole day, on the cell's own clock.
    pub(super) fn compare(
        &self,
        line: TableLine<'_>,
        column: usize,
        value: Moment,
    ) -> Result<Ordering> {
        let own = self.read(line, column)?;
        let no_day = || {
            ReadError::at(
                line.number(),
                "the date in the test does not exist, in this column's order of day and month",
            )
        };
        let after = self.typed(value).ok_or_else(no_day)?.until(own);
        if value.is_day() && (0.0..DAY).contains(&after) {
            return Ok(Ordering::Equal);
        }
        Ok(after.total_cmp(&0.0))
    }
}

/// The seconds since midnight in a cell. An empty one is midnight.
fn seconds_of_day(line: TableLine<'_>, column: usize) -> Result<f64> {
    let text = line.text(column);
    if text.is_empty() {
        return Ok(0.0);
    }
    let time = Moment::parse(&text).filter(|moment| moment.axis() == Axis::Numbers);
    match time.and_then(|time| time.seconds(false)) {
        Some(seconds) => Ok(seconds.to_f64()),
        None => Err(ReadError::at(
            line.number(),
            format!("{} is not a time of day such as 09:30", quoted(&text)),
        )),
    }
}

/// The zone of a typed column. Guessing UTC for one that is unknown would move orders to another day.
fn zone(grid: &Grid<'_>, column: usize) -> Result<Option<TimeZone>> {
    let columns = grid.stream.table().and_then(|table| table.as_columns());
    let Some(DataType::Timestamp(_, Some(name))) = columns.and_then(|own| own.data_type(column))
    else {
        return Ok(None);
    };
    // UTC needs no database.
    if ["UTC", "Etc/UTC", "Z"]
        .iter()
        .any(|utc| utc.eq_ignore_ascii_case(&name))
    {
        return Ok(Some(TimeZone::UTC));
    }
    match DateTimeParser::new().parse_time_zone(&*name) {
        Ok(zone) => Ok(Some(zone)),
        Err(_) => Err(ReadError::new(format!(
            "{} has the time zone {}, which this system does not know; install its time-zone database (tzdata), \
             or set TZDIR to the folder of one",
            grid.names(&[column]),
            quoted(&name)
        ))),
    }
}

fn offset_in(zone: &TimeZone, seconds: f64) -> i32 {
    Timestamp::from_second(seconds as i64).map_or(0, |time| zone.to_offset(time).seconds())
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
    let dated =
        (0..grid.width().min(100)).filter(|&column| grid.kind(column) == Some(CellKind::Time));
    // A column that every row has, such as when it was made, says more than when some were paid or cancelled.
    let fullest = dated
        .rev()
        .max_by_key(|&column| grid.values(column).count());
    fullest
        .filter(is_unordered)
        .map(|column| grid.argument(&[column]))
}
