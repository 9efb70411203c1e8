//! `json`: a hyperedge is an array of items, or a record that holds one, in JSON or JSON Lines.

mod columns;
mod outline;
mod paths;
mod record;
mod rows;
mod shape;
mod walk;

pub(crate) use columns::as_table;
use paths::{Path, Paths};
use record::add_record;
use serde::de::IgnoredAny;
use serde_json::Value;
use serde_json::value::RawValue;
use shape::{children, find_records};
pub(crate) use shape::{sample, whole_start};
pub(crate) use walk::{JsonRecord, syntax_error, walk};

use super::{Body, FoundInput};
use crate::collect::{Grouping, Sets};
use crate::message::{Notes, ReadError, Result, quoted_list};
use crate::stream::Stream;
use crate::text::Dialect;
use crate::{Format, ReadOptions};

pub(crate) fn read(stream: &mut Stream, options: &ReadOptions) -> Result<FoundInput> {
    let head = stream.head()?;
    let lines = || {
        head.lines()
            .filter(|line| !line.trim().is_empty())
            .take(1000)
    };
    let records: Vec<Value> = lines()
        .map_while(|line| serde_json::from_str(line).ok())
        .collect();
    // One line is a document, unless it makes sense only as a record: a list of items, or a name with one.
    let is_record = |value: &Value| {
        children(value).any(|child| !child.is_array() && !child.is_object())
            && find_records(value, options).0.is_empty()
    };
    let is_lines = records
        .first()
        .is_some_and(|first| lines().nth(1).is_some() || is_record(first));
    let is_several = serde_json::Deserializer::from_str(head)
        .into_iter::<IgnoredAny>()
        .take(2)
        .flatten()
        .count()
        > 1;
    let (sets, mut paths) = match (is_lines, is_several) {
        (_, false) if options.each_file => read_whole_file(stream, options),
        (true, _) => read_lines(stream, &records, options),
        (_, true) => read_several(stream, options),
        _ => read_document(stream, options),
    }?;
    if let Some(remark) = paths.remark.take() {
        stream.notes.once(None, remark);
    }
    let meaning = meaning(&paths);
    let last_key = |paths: &[Path]| paths.first()?.last().cloned();
    let edge_column = last_key(&paths.edge);
    let vertex_column = last_key(&paths.vertex);
    let layout = Vec::from_iter(is_lines.then(|| "JSON Lines".into()));
    let body = if paths.is_flat {
        let grouping = Grouping {
            weight_by: options.weight_by,
            ..Grouping::default()
        };
        Body::Parts(Box::new(sets), grouping)
    } else {
        Body::Sets(Box::new(sets))
    };
    Ok(FoundInput {
        edge_column,
        vertex_column,
        layout,
        ..FoundInput::new(Format::Json, body, meaning)
    })
}

/// What one hyperedge is in a file with these paths.
fn meaning(paths: &Paths) -> String {
    let dotted = |paths: &[Path]| quoted_list(paths.iter().map(|path| path.join(".")), 3);
    let mut meaning = match (&paths.edge[..], paths.is_flat) {
        (edge, true) => format!("one hyperedge per {}", dotted(edge)),
        ([], _) if paths.vertex == [Path::new()] => "one hyperedge per array".into(),
        ([], _) => "one hyperedge per record".into(),
        (edge, _) => format!("one hyperedge per record, named by {}", dotted(edge)),
    };
    for (what, paths) in [
        ("vertices", &paths.vertex[..]),
        ("costs", paths.cost.as_slice()),
        ("weights", paths.weight.as_slice()),
    ] {
        if paths.iter().any(|path| !path.is_empty()) {
            meaning.push_str(&format!(", {what} from {}", dotted(paths)));
        }
    }
    meaning
}

/// A document that is one hyperedge, as the manifest of a package is.
fn read_whole_file(stream: &mut Stream, options: &ReadOptions) -> Result<(Sets, Paths)> {
    let line = stream.next_line();
    let text = stream.whole_text()?;
    let record = JsonRecord {
        within: &[],
        key: None,
        text: text.trim_end(),
        line,
    };
    let paths = Paths::of_file(&record.value()?, options)?;
    let mut sets = Sets::default();
    add_record(&mut sets, &record, &paths, options, &mut stream.notes)?;
    Ok((sets, paths))
}

/// Records that follow each other over several lines each, as `jq` prints them.
fn read_several(stream: &mut Stream, options: &ReadOptions) -> Result<(Sets, Paths)> {
    let text = stream.whole_text()?;
    let first: Vec<Value> = serde_json::Deserializer::from_str(&text)
        .into_iter()
        .take(1000)
        .map_while(Result::ok)
        .collect();
    let paths = Paths::new(&Vec::from_iter(first.iter()), &[], options)?;
    let mut sets = Sets::default();
    let mut line = 1;
    let mut seen = 0;
    for record in serde_json::Deserializer::from_str(&text).into_iter::<&RawValue>() {
        let own = record.map_err(|error| syntax_error(&error, 1))?.get();
        let start = own.as_ptr().addr() - text.as_ptr().addr();
        line += text[seen..start].matches('\n').count() as u64;
        seen = start;
        let record = JsonRecord {
            within: &[],
            key: None,
            text: own,
            line,
        };
        add_record(&mut sets, &record, &paths, options, &mut stream.notes)?;
    }
    Ok((sets, paths))
}

fn read_lines(
    stream: &mut Stream,
    first: &[Value],
    options: &ReadOptions,
) -> Result<(Sets, Paths)> {
    let paths = Paths::new(&Vec::from_iter(first.iter()), &[], options)?;
    let sets = Sets::scan(stream, Dialect::LINES, |sets, row, notes| {
        let record = JsonRecord {
            within: &[],
            key: None,
            text: row.get(0),
            line: row.line,
        };
        add_record(sets, &record, &paths, options, notes)
    })?;
    Ok((sets, paths))
}

fn read_document(stream: &mut Stream, options: &ReadOptions) -> Result<(Sets, Paths)> {
    let Some(root) = sample(stream.head()?) else {
        walk(stream, &|_| false, &mut |record| record.value().map(drop))?;
        return Err(ReadError::new(
            "the JSON is nested deeper than the limit of 128",
        ));
    };
    let (wrapper, records) = find_records(&root, options);
    let paths = Paths::of_document(records, &wrapper, options)?;
    let mut sets = Sets::default();
    let mut notes = Notes::default();
    walk(stream, &|path| wrapper.starts_with(path), &mut |record| {
        if record.within != wrapper {
            return Ok(());
        }
        add_record(&mut sets, &record, &paths, options, &mut notes)
    })?;
    stream.notes.append(notes);
    Ok((sets, paths))
}
