//! `intervals` and `bed`: a hyperedge is a half-open interval between two columns.

mod collector;
mod position;

use std::fmt::Display;

use collector::{Collector, IntervalRow};
use position::Position;

use super::{Body, FoundInput};
use crate::message::{Notes, Result};
use crate::pipeline::RowReader;
use crate::stream::Stream;
use crate::table::{CellKind, Grid, Plan};
use crate::text::{Dialect, Numbers, Row, plain_integer};
use crate::{Format, ReadOptions, Separator};

/// Whether a line of a BED file is a setting for a genome browser, or a comment.
pub(crate) fn is_track_line(line: &str) -> bool {
    line.starts_with('#')
        || line.starts_with("browser ")
        || line.starts_with("track ") && line.contains('=')
        || line.trim_end() == "track"
}

/// Opens a BED file, whose fields have no quotes, and whose last comment at the top may name its columns.
pub(crate) fn open_bed<'a>(stream: &'a mut Stream, options: &'a ReadOptions) -> Result<Grid<'a>> {
    let (head, _) = stream.head_lines()?;
    let top: Vec<&str> = head
        .lines()
        .take_while(|line| is_track_line(line) || line.is_empty())
        .collect();
    let first = head.lines().nth(top.len()).unwrap_or_default();
    let separator = match first.split_whitespace().count() {
        _ if first.contains('\t') => Some(Separator::TAB),
        3.. if first
            .split_whitespace()
            .nth(1)
            .and_then(plain_integer)
            .is_some() =>
        {
            Some(Separator::Spaces)
        }
        _ => None,
    };
    let names = top
        .last()
        .and_then(|line| line.strip_prefix('#'))
        .map(|line| Vec::from_iter(line.split_whitespace().map(String::from)));
    // R puts every word in quotes, the chromosome's too.
    let count = top.len();
    let quotes = first.starts_with('"');
    stream.skip_lines(count)?;
    let dialect = |separator| Dialect {
        quotes,
        ..Dialect::separated(separator)
    };
    Grid::open_in(
        stream,
        options,
        "bed",
        options.separator.or(separator).map(dialect),
        names,
    )
}

pub(crate) fn read_bed(
    grid: &mut Grid<'_>,
    mut edge: Vec<usize>,
    weight: Option<usize>,
) -> Result<FoundInput> {
    // The fourth field is a name, unless it is a dot for none or the value of a bedGraph.
    if edge.is_empty()
        && grid.kind(3) == Some(CellKind::Word)
        && grid.values(3).any(|name| name != ".")
    {
        edge.push(3);
    }
    let plan = Plan {
        format: Some(Format::Bed),
        edge,
        vertex: vec![0],
        weight,
        start: Some(1),
        end: Some(2),
        ..Plan::default()
    };
    if let Some(row) = grid
        .sample
        .iter()
        .find(|row| row.fields.len() >= 12 && plain_integer(row.get(9)) > Some(1))
    {
        grid.stream.notes.once(
            row.line,
            "read each feature from its start to its end, with the gaps between its blocks",
        );
    }
    read(grid, &plan)
}

pub(crate) fn read(grid: &mut Grid<'_>, plan: &Plan) -> Result<FoundInput> {
    let is_bed = plan.format == Some(Format::Bed);
    let columns = [plan.start.unwrap_or(0), plan.end.unwrap_or(1)];
    let reader = RowReader::new(grid, plan)?;
    let numbers = grid.numbers(columns);
    let weights = grid.numbers(plan.weight);
    let mut collector = Collector::new(grid.options.day_first);
    let visit = |part: &mut Vec<IntervalRow>, row: Row<'_>, notes: &mut Notes| {
        let Some(ends) = read_ends(row, columns, is_bed, numbers, notes)? else {
            return Ok(());
        };
        let weight = match plan.weight {
            Some(column) => Some(weights.amount(row.get(column), "weight", row.line)?),
            None => None,
        };
        part.push(IntervalRow {
            line: row.line,
            ends,
            track: row.key(&plan.vertex).into_owned(),
            name: row.key(&plan.edge).into_owned(),
            weight,
        });
        Ok(())
    };
    grid.scan(visit, |part| {
        for interval in part {
            collector.add(interval)?;
        }
        Ok(())
    })?;
    let date_order = collector.day_first.map(|day_first| {
        if day_first {
            "day first"
        } else {
            "month first"
        }
        .into()
    });
    let (intervals, unit) = collector.finish(if is_bed {
        Position::BASES
    } else {
        Position::NUMBERS
    })?;
    let body = Body::Intervals(Box::new(intervals));
    if is_bed {
        return Ok(FoundInput::new(
            Format::Bed,
            body,
            format!("one interval of bases per line{}", reader.naming(grid)),
        ));
    }
    let meaning = meaning_of_rows(grid, plan, &reader, columns, unit);
    Ok(FoundInput {
        layout: Vec::from_iter(date_order),
        ..FoundInput::new(Format::Intervals, body, meaning)
    })
}

/// What one interval is in a table, for the description of the input.
fn meaning_of_rows(
    grid: &Grid<'_>,
    plan: &Plan,
    reader: &RowReader<'_>,
    columns: [usize; 2],
    unit: impl Display,
) -> String {
    let [start, end] = columns.map(|column| grid.names(&[column]));
    let tracks = if plan.vertex.is_empty() {
        String::new()
    } else {
        format!(", one track per {}", grid.names(&plan.vertex))
    };
    format!(
        "one interval per row{}, from {start} to {end} in {unit}{tracks}",
        reader.naming(grid)
    )
}

/// The start and the end that a row has in these columns, or `None` if the row is to be skipped.
#[inline]
fn read_ends(
    row: Row<'_>,
    columns: [usize; 2],
    is_bed: bool,
    numbers: Numbers,
    notes: &mut Notes,
) -> Result<Option<[Position; 2]>> {
    let texts = columns.map(|column| row.get(column));
    if is_bed && plain_integer(texts[0]).is_none() && is_track_line(&row.to_strings().join(" ")) {
        return Ok(None);
    }
    if !is_bed && texts.contains(&"") && row.width > columns[0].max(columns[1]) {
        notes.add(
            "open",
            row.line,
            || "skipped a row that lacks its start or its end",
        );
        return Ok(None);
    }
    let position = |text, what| {
        if is_bed {
            Position::base(text, what, row.line)
        } else {
            Position::parse(text, what, numbers, row.line)
        }
    };
    let ends = [position(texts[0], "start")?, position(texts[1], "end")?];
    if ends[0].readings == ends[1].readings {
        notes.add(
            "empty",
            row.line,
            || "the interval has no length, so it is covered whatever is chosen",
        );
    } else if ends[0].scale == Position::TIMES_OF_DAY && ends[1].readings < ends[0].readings {
        let [start, end] = texts;
        let cause = format!(
            "the interval ends at {end}, before its start at {start}; give dates too if it runs past midnight"
        );
        return Err(row.error(cause));
    }
    Ok(Some(ends))
}
