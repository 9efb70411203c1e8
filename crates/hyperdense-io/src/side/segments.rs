//! Stretches of the tracks of intervals.

use hyperdense::{Axis, Intervals, Segment};

use super::json::{is_json_object, json_members, json_texts, member};
use super::results::{OwnTable, StepChange, changes_in_json, last_certificate};
use super::{side_options, with_stream};
use crate::formats::intervals::is_track_line;
use crate::message::{ReadError, Result, quoted};
use crate::stream::Stream;
use crate::table::{Grid, Role};
use crate::text::{Row, parse_position_in, unknown_name};
use crate::{ReadOptions, Source};

/// The segments in a BED file, in a table of starts and ends, in the `segments` of a JSON result, or
/// in a list of names such as `chr1:100..250`.
///
/// # Errors
/// If the file cannot be read, or a segment does not lie on a track and an axis of the intervals.
pub fn read_segments(
    source: &Source,
    intervals: &Intervals,
    options: &ReadOptions,
) -> Result<Vec<Segment>, ReadError> {
    let read = |stream: &mut Stream| {
        let reader = SegmentReader {
            intervals,
            options: side_options(options),
        };
        if is_json_object(stream)? {
            return reader.result(&stream.whole_text()?);
        }
        let is_cells = stream.is_cells();
        if OwnTable::begins(stream.head()?, is_cells)
            && let Some(table) = OwnTable::read(&stream.whole_text()?, is_cells)?
        {
            return reader.after(table.changes());
        }
        reader.table(stream)
    };
    with_stream(source, options, read).map(|(segments, _)| segments)
}

struct SegmentReader<'a> {
    intervals: &'a Intervals,
    options: ReadOptions,
}

impl SegmentReader<'_> {
    fn result(&self, text: &str) -> Result<Vec<Segment>> {
        let members = json_members(text)?;
        if let Some(last) = last_certificate(&members) {
            return self.result(&last);
        }
        if let Some(curve) = members.get("points").or(members.get("steps")) {
            return self.after(changes_in_json(curve)?);
        }
        let key = if members.contains_key("certificate") {
            "vertices"
        } else {
            "segments"
        };
        json_texts(member(text, key)?)
            .iter()
            .map(|text| self.stated(text))
            .collect()
    }

    /// What is chosen after all the points of a frontier, or all the steps of an order.
    fn after(&self, changes: Vec<StepChange>) -> Result<Vec<Segment>> {
        let mut chosen: Vec<Segment> = Vec::new();
        for change in changes {
            for text in change.removed {
                let removed = self.stated(&text)?;
                chosen = chosen
                    .into_iter()
                    .flat_map(|own| without(own, removed))
                    .collect();
            }
            for text in change.added {
                chosen.push(self.stated(&text)?);
            }
        }
        Ok(chosen)
    }

    /// The segment that a result states, as a JSON object or as a name.
    fn stated(&self, text: &str) -> Result<Segment> {
        let Ok(members) = json_members(text) else {
            return self.named(text, None);
        };
        let member = |key: &str| {
            members
                .get(key)
                .map(|own| json_texts(own).concat())
                .unwrap_or_default()
        };
        self.segment([&member("track"), &member("start"), &member("end")], None)
    }

    fn table(&self, stream: &mut Stream) -> Result<Vec<Segment>> {
        let (head, _) = stream.head_lines()?;
        let count = head
            .lines()
            .take_while(|line| is_track_line(line) || line.is_empty())
            .count();
        stream.skip_lines(count)?;
        let mut grid = Grid::without_header(stream, &self.options, "")?;
        let has_header = grid.sample.first().is_some_and(|first| {
            !first
                .fields
                .iter()
                .any(|field| field.contains(char::is_numeric))
        });
        grid.pass(0, has_header);
        let column_with = |role| grid.columns_with(role).next();
        let track = column_with(Role::Track);
        let start = column_with(Role::Start);
        let end = column_with(Role::End);

        let columns = match (start, end) {
            (Some(start), Some(end)) => [track.unwrap_or(usize::MAX), start, end],
            _ if self.has_tracks() => [0, 1, 2],
            _ => [usize::MAX, 0, 1],
        };
        let mut segments = Vec::new();
        grid.stream.each_row(grid.dialect, |row: Row<'_>| {
            let line = Some(row.line);
            if row.get(0).contains("..") {
                for name in row.iter() {
                    segments.push(self.named(name, line)?);
                }
            } else {
                segments.push(self.segment(columns.map(|column| row.get(column)), line)?);
            }
            Ok(())
        })?;
        Ok(segments)
    }

    fn has_tracks(&self) -> bool {
        self.intervals
            .track_names()
            .iter()
            .any(|name| !name.is_empty())
    }

    /// The segment of a name such as `chr1:100..250`.
    fn named(&self, name: &str, line: Option<u64>) -> Result<Segment> {
        let (start, end) = name.split_once("..").unwrap_or((name, ""));
        // A time has colons too, so the track is the one whose name fits.
        let named = self.intervals.track_names().iter().filter_map(|track| {
            Some((
                track.as_str(),
                start.strip_prefix(track)?.strip_prefix(':')?,
            ))
        });
        let unknown = if self.has_tracks() {
            start.split_once(':')
        } else {
            None
        };
        let (track, start) = named
            .max_by_key(|(track, _)| track.len())
            .or(unknown)
            .unwrap_or(("", start));
        self.segment([track, start, end], line)
    }

    fn segment(&self, [track, start, end]: [&str; 3], line: Option<u64>) -> Result<Segment> {
        let tracks = self.intervals.track_names();
        let axis = self.intervals.axis();
        let found = tracks
            .iter()
            .position(|name| name == track || track.is_empty() && tracks.len() == 1);
        let track = found
            .ok_or_else(|| ReadError::on(line, unknown_name("track", track, tracks.iter())))?
            as u32;
        let position = |text, what| {
            let expected = match axis {
                Axis::LocalSeconds => "a time such as 2024-01-31T09:30:00",
                Axis::UtcSeconds => "a time such as 2024-01-31T09:30:00Z",
                _ => "a number",
            };
            let cause = || {
                format!(
                    "the {what} of a segment has to be {expected}, and this is {}",
                    quoted(text)
                )
            };
            parse_position_in(axis, text, self.options.day_first)
                .ok_or_else(|| ReadError::on(line, cause()))
        };
        let start = position(start, "start")?;
        let end = position(end, "end")?;
        if end < start {
            Err(ReadError::on(line, "the segment ends before its start"))
        } else {
            Ok(Segment { track, start, end })
        }
    }
}

/// The parts of a segment that lie outside another.
fn without(own: Segment, removed: Segment) -> Vec<Segment> {
    if own.track != removed.track {
        return vec![own];
    }
    let before = Segment {
        end: own.end.min(removed.start),
        ..own
    };
    let after = Segment {
        start: own.start.max(removed.end),
        ..own
    };
    [before, after]
        .into_iter()
        .filter(|part| part.start < part.end)
        .collect()
}
