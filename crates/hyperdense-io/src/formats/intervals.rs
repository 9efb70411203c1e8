//! `intervals` and `bed`: a hyperedge is a half-open interval between two columns.

use hyperdense::{Axis, Coordinate, Decimal, IntervalsBuilder};

use super::row::RowReader;
use super::{Body, Found};
use crate::Format;
use crate::error::{ReadError, Result, quoted};
use crate::limits::check_size;
use crate::table::{Grid, Kind, Plan};
use crate::text::{Moment, Numbers, Stream, plain_integer, position_text, whole_number};

/// Whether a line of a BED file is a setting for a genome browser, or a comment.
pub(crate) fn is_track_line(line: &str) -> bool {
    line.starts_with('#')
        || line.starts_with("browser ")
        || line.starts_with("track ") && line.contains('=')
        || line.trim_end() == "track"
}

pub(crate) fn skip_track_lines(stream: &mut Stream) -> Result<()> {
    let count = stream.head_lines()?.0.lines().take_while(|line| is_track_line(line) || line.is_empty()).count();
    stream.skip_lines(count)
}

pub(crate) fn read_bed(grid: &mut Grid<'_>, mut edge: Vec<usize>, weight: Option<usize>) -> Result<Found> {
    // The fourth field is a name, unless it is a dot for none or the value of a bedGraph.
    if edge.is_empty() && grid.kind(3) == Some(Kind::Word) && grid.values(3).any(|name| name != ".") {
        edge.push(3);
    }
    let plan =
        Plan { format: Some(Format::Bed), edge, vertex: vec![0], cost: None, weight, start: Some(1), end: Some(2) };
    read(grid, &plan)
}

pub(crate) fn read(grid: &mut Grid<'_>, plan: &Plan) -> Result<Found> {
    let is_bed = plan.format == Some(Format::Bed);
    let columns = [plan.start.unwrap_or(0), plan.end.unwrap_or(1)];
    let (reader, numbers, weights) = (RowReader::new(grid, plan), grid.numbers(columns), grid.numbers(plan.weight));
    let mut collector = Collector { day_first: grid.options.day_first, ..Collector::default() };
    grid.scan(
        |part: &mut Vec<Entry>, row, notes| {
            let texts = columns.map(|column| row.get(column));
            if is_bed && plain_integer(texts[0]).is_none() && is_track_line(&row.to_strings().join(" ")) {
                return Ok(());
            }
            if !is_bed && texts.contains(&"") && row.width > columns[0].max(columns[1]) {
                notes.add("open", row.line, || "skipped a row that lacks its start or its end".into());
                return Ok(());
            }
            let position = |text, what| match is_bed {
                true => Position::base(text, what, row.line),
                false => Position::parse(text, what, numbers, row.line),
            };
            part.push(Entry {
                line: row.line,
                ends: [position(texts[0], "start")?, position(texts[1], "end")?],
                track: row.key(&plan.vertex).into_owned(),
                name: row.key(&plan.edge).into_owned(),
                weight: plan.weight.map(|column| weights.parse(row.get(column), "weight", row.line)).transpose()?,
            });
            Ok(())
        },
        |part| part.into_iter().try_for_each(|entry| collector.add(entry)),
    )?;
    if let Some(error) = collector.waiting.first().and_then(Entry::two_readings) {
        return Err(error);
    }
    let (axis, unit) = collector.scale.unwrap_or(if is_bed { Position::BASES } else { Position::NUMBERS });
    collector.builder.set_axis(axis);
    let body = Body::Intervals(Box::new(collector.builder.build()?));
    if is_bed {
        return Ok(Found::new(Format::Bed, body, format!("one interval of bases per line{}", reader.naming(grid))));
    }
    let [start, end] = columns.map(|column| grid.names(&[column]));
    let tracks =
        if plan.vertex.is_empty() { String::new() } else { format!(", one track per {}", grid.names(&plan.vertex)) };
    let meaning = format!("one interval per row{}, from {start} to {end} in {unit}{tracks}", reader.naming(grid));
    let mut found = Found::new(Format::Intervals, body, meaning);
    found
        .layout
        .extend(collector.day_first.map(|day_first| if day_first { "day first" } else { "month first" }.into()));
    Ok(found)
}

/// One end of an interval.
#[derive(Clone, Copy)]
struct Position {
    /// With the month first and with the day first. They differ only for a date such as 01/02/2024.
    readings: [Option<Coordinate>; 2],
    scale: Scale,
}

/// An axis, and what a description calls its unit.
type Scale = (Axis, &'static str);

impl Position {
    const BASES: Scale = (Axis::Bases, "bases");
    const NUMBERS: Scale = (Axis::Numbers, "plain numbers");

    fn base(text: &str, what: &str, line: u64) -> Result<Self> {
        let base = i64::try_from(whole_number(text, &format!("the {what}"), line)?);
        let base = base.map_err(|_| ReadError::at(line, format!("the {what} is too large")))?;
        Ok(Self { readings: [Some(base.into()); 2], scale: Self::BASES })
    }

    fn parse(text: &str, what: &str, numbers: Numbers, line: u64) -> Result<Self> {
        if let Some(moment) = plain_integer(text).is_none().then(|| Moment::parse(text)).flatten() {
            let unit = match moment.axis() {
                Axis::LocalSeconds => "seconds of local time",
                Axis::UtcSeconds => "seconds of UTC",
                _ => "seconds since midnight",
            };
            let scale = (moment.axis(), unit);
            return Ok(Self { readings: [false, true].map(|day_first| moment.seconds(day_first)), scale });
        }
        if !text.is_empty() && Kind::of(text) == Kind::Word {
            let cause =
                format!("the {what} {} is neither a number nor a valid time such as 2024-01-31 09:30:00", quoted(text));
            return Err(ReadError::at(line, cause));
        }
        Ok(Self { readings: [Some(numbers.parse(text, what, line)?); 2], scale: Self::NUMBERS })
    }
}

struct Entry {
    line: u64,
    ends: [Position; 2],
    track: String,
    name: String,
    weight: Option<Decimal>,
}

impl Entry {
    /// The error for an entry whose day and month could be either way round.
    fn two_readings(&self) -> Option<ReadError> {
        let end = self.ends.iter().find(|end| end.readings[0] != end.readings[1])?;
        let [month_first, day_first] =
            end.readings.map(|reading| position_text(end.scale.0, reading.unwrap_or_default()));
        let error = ReadError::at(self.line, "no date shows whether the day or the month comes first; pass one of");
        Some(
            error
                .choice("--day-first", format!("this is {day_first}"))
                .choice("--month-first", format!("this is {month_first}")),
        )
    }
}

/// Takes the entries in order. From the first doubtful date on they wait, until one settles the doubt.
#[derive(Default)]
struct Collector {
    builder: IntervalsBuilder,
    scale: Option<Scale>,
    day_first: Option<bool>,
    waiting: Vec<Entry>,
}

impl Collector {
    fn add(&mut self, entry: Entry) -> Result<()> {
        for end in entry.ends {
            let scale = *self.scale.get_or_insert(end.scale);
            if scale != end.scale {
                return Err(ReadError::at(
                    entry.line,
                    format!("this row is in {}, and others are in {}", end.scale.1, scale.1),
                ));
            }
            if let [None, _] | [_, None] = end.readings {
                self.day_first.get_or_insert(end.readings[0].is_none());
            }
        }
        let is_doubtful = !self.waiting.is_empty() || entry.ends.iter().any(|end| end.readings[0] != end.readings[1]);
        if is_doubtful && self.day_first.is_none() {
            self.waiting.push(entry);
            return Ok(());
        }
        std::mem::take(&mut self.waiting).into_iter().chain([entry]).try_for_each(|entry| self.build(entry))
    }

    fn build(&mut self, entry: Entry) -> Result<()> {
        let day_first = self.day_first.unwrap_or(false);
        let [Some(start), Some(end)] = entry.ends.map(|end| end.readings[usize::from(day_first)]) else {
            let first = if day_first { "day" } else { "month" };
            return Err(ReadError::at(
                entry.line,
                format!("there is no such date with the {first} first, as the others have it"),
            ));
        };
        if end < start {
            let [start, end] = [start, end].map(|position| position_text(entry.ends[0].scale.0, position));
            return Err(ReadError::at(entry.line, format!("the interval ends at {end}, before its start at {start}")));
        }
        let track = self.builder.track(&entry.track);
        let interval = match entry.name.as_str() {
            "" => self.builder.interval(track, start, end)?,
            name => self.builder.named_interval(name, track, start, end)?,
        };
        entry.weight.into_iter().for_each(|weight| self.builder.set_weight(interval, weight));
        check_size(interval as usize, 0)
    }
}
