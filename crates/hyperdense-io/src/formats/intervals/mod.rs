//! `intervals` and `bed`: a hyperedge is a half-open interval between two columns.

mod collector;
mod position;

use collector::{Collector, Entry};
use position::Position;

use super::row::RowReader;
use super::{Body, Found};
use crate::Format;
use crate::message::Result;
use crate::table::{Grid, Kind, Plan};
use crate::text::{Stream, plain_integer};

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
    let mut collector = Collector::new(grid.options.day_first);
    grid.scan(
        |part: &mut Vec<Entry>, row, notes| {
            let texts = columns.map(|column| row.get(column));
            if is_bed && plain_integer(texts[0]).is_none() && is_track_line(&row.to_strings().join(" ")) {
                return Ok(());
            }
            if !is_bed && texts.contains(&"") && row.width > columns[0].max(columns[1]) {
                notes.add("open", row.line, || "skipped a row that lacks its start or its end");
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
    let date_order = collector.day_first.map(|day_first| if day_first { "day first" } else { "month first" }.into());
    let (intervals, unit) = collector.finish(if is_bed { Position::BASES } else { Position::NUMBERS })?;
    let body = Body::Intervals(Box::new(intervals));
    if is_bed {
        return Ok(Found::new(Format::Bed, body, format!("one interval of bases per line{}", reader.naming(grid))));
    }
    let [start, end] = columns.map(|column| grid.names(&[column]));
    let tracks =
        if plan.vertex.is_empty() { String::new() } else { format!(", one track per {}", grid.names(&plan.vertex)) };
    let meaning = format!("one interval per row{}, from {start} to {end} in {unit}{tracks}", reader.naming(grid));
    Ok(Found { layout: Vec::from_iter(date_order), ..Found::new(Format::Intervals, body, meaning) })
}
