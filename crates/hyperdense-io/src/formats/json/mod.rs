//! `json`: a hyperedge is an array of items, or a record that holds one, in JSON or JSON Lines.

mod columns;
mod shape;
mod walk;

use std::borrow::Cow;
use std::cell::Cell;

pub(crate) use columns::as_table;
use serde::de::IgnoredAny;
use serde_json::Value;
use serde_json::value::RawValue;
pub(crate) use shape::sample;
use shape::{Path, Paths, children, find_records};
pub(crate) use walk::{Record, syntax_error, walk};

use super::{Body, Found};
use crate::collect::{Grouping, Sets};
use crate::message::{Notes, ReadError, Remark, Result, quoted, quoted_list, switch};
use crate::stream::Stream;
use crate::table::loose;
use crate::text::{Dialect, Numbers, clean, split_outside_brackets};
use crate::{Format, ReadOptions};

pub(crate) fn read(stream: &mut Stream, options: &ReadOptions) -> Result<Found> {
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
    let (sets, paths) = match (is_lines, is_several) {
        (true, _) => read_lines(stream, &records, options),
        (_, true) => read_several(stream, options),
        _ => read_document(stream, options),
    }?;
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
    let last_key = |paths: &[Path]| paths.first()?.last().cloned();
    let (edge_column, vertex_column) = (last_key(&paths.edge), last_key(&paths.vertex));
    let layout = Vec::from_iter(is_lines.then(|| "JSON Lines".into()));
    let body = match paths.is_flat {
        true => Body::Parts(
            Box::new(sets),
            Grouping {
                weight_by: options.weight_by,
                ..Grouping::default()
            },
        ),
        false => Body::Sets(Box::new(sets)),
    };
    Ok(Found {
        edge_column,
        vertex_column,
        layout,
        ..Found::new(Format::Json, body, meaning)
    })
}

/// Records that follow each other over several lines each, as `jq` prints them.
fn read_several(stream: &mut Stream, options: &ReadOptions) -> Result<(Sets, Paths)> {
    let text = stream.whole_text()?;
    let first: Vec<Value> = serde_json::Deserializer::from_str(&text)
        .into_iter()
        .take(1000)
        .map_while(Result::ok)
        .collect();
    let (paths, mut sets, mut line, mut seen) = (
        Paths::new(first.iter(), &[], options)?,
        Sets::default(),
        1,
        0,
    );
    for record in serde_json::Deserializer::from_str(&text).into_iter::<&RawValue>() {
        let own = record.map_err(|error| syntax_error(&error, 1))?.get();
        let start = own.as_ptr().addr() - text.as_ptr().addr();
        line += text[std::mem::replace(&mut seen, start)..start]
            .matches('\n')
            .count() as u64;
        add_record(
            &mut sets,
            &Record {
                within: &[],
                key: None,
                text: own,
                line,
            },
            &paths,
            options,
            &mut stream.notes,
        )?;
    }
    Ok((sets, paths))
}

fn read_lines(
    stream: &mut Stream,
    first: &[Value],
    options: &ReadOptions,
) -> Result<(Sets, Paths)> {
    let paths = Paths::new(first.iter(), &[], options)?;
    let sets = Sets::scan(stream, Dialect::LINES, |sets, row, notes| {
        let record = Record {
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
    let paths = Paths::new(children(records), &wrapper, options)?;
    let (mut sets, mut notes) = (Sets::default(), Notes::default());
    walk(
        stream,
        &|path| wrapper.starts_with(path),
        &mut |record| match record.within == wrapper {
            true => add_record(&mut sets, &record, &paths, options, &mut notes),
            false => Ok(()),
        },
    )?;
    stream.notes.append(notes);
    Ok((sets, paths))
}

impl Record<'_> {
    fn value(&self) -> Result<Value> {
        serde_json::from_str(self.text).map_err(|error| syntax_error(&error, self.line))
    }
}

fn add_record(
    sets: &mut Sets,
    record: &Record<'_>,
    paths: &Paths,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<()> {
    let (value, line) = (record.value()?, record.line);
    if !value.is_array() && !value.is_object() {
        return Err(ReadError::at(
            line,
            format!(
                "expected an array of items or a record, but found {}",
                quoted(record.text)
            ),
        ));
    }
    let choices = Choices {
        separator: options.any_of.as_deref(),
        is_seen: Cell::new(false),
    };
    let texts = |path: &Path| -> Result<Vec<Cow<'_, str>>> {
        let mut texts = Vec::new();
        follow(&value, path, &choices, &mut texts).map_err(|cause| ReadError::at(line, cause))?;
        Ok(texts)
    };
    let numbers = Numbers::new(options.decimal_comma, crate::Separator::None, []);
    let key = match record.key {
        Some(key) if paths.edge.is_empty() => clean(key).into_owned(),
        _ => paths
            .edge
            .iter()
            .map(|path| Ok(texts(path)?.join("|")))
            .collect::<Result<Vec<_>>>()?
            .join("|"),
    };
    if paths.is_flat && key.is_empty() {
        notes.add("no key", line, || {
            format!(
                "skipped a record without {}",
                quoted(&paths.edge[0].join("."))
            )
        });
        return Ok(());
    }
    let costs = paths.cost.as_ref().map(texts).transpose()?;
    let mut is_missing = false;
    for path in &paths.vertex {
        let items = texts(path)?;
        if costs
            .as_ref()
            .is_some_and(|costs| costs.len() != items.len())
        {
            return Err(ReadError::at(
                line,
                "the record does not have one cost for each vertex",
            ));
        }
        for (position, item) in items.iter().enumerate() {
            let size = sets.members.len();
            match options.split {
                Some(mark) => {
                    split_outside_brackets(item, mark, |part| sets.add(&clean(part), line))
                }
                None => sets.add(item, line),
            }
            is_missing |= item.is_empty() && paths.vertex.len() == 1;
            if let (Some(costs), Some(&vertex)) = (&costs, sets.members.get(size)) {
                sets.price(
                    vertex,
                    numbers.amount(&costs[position], "cost", line)?,
                    line,
                );
            }
        }
    }
    if choices.is_seen.get() && choices.separator.is_none() {
        let remark = || {
            Remark::from("read every item of an inner list as needed")
                .remedy([switch("any_of")], "any one of them will do")
        };
        notes.add("inner list", line, remark);
    }
    if is_missing {
        let what = Some(paths.vertex[0].join("."))
            .filter(|path| !path.is_empty())
            .map_or("value".into(), |path| quoted(&path));
        if sets.open_size() == 0 {
            notes.add("no vertex", line, || {
                format!("skipped a record that has no {what}")
            });
            return Ok(());
        }
        notes.add("no item", line, || {
            format!("skipped an item that has no {what}")
        });
    }
    if let Some(path) = &paths.weight {
        sets.weigh(
            numbers.amount(&texts(path)?.join(" and "), "weight", line)?,
            line,
        );
    }
    match (paths.is_flat, paths.edge.is_empty() && record.key.is_none()) {
        (true, _) => sets.end_part(&key, line),
        (_, true) => sets.end(),
        _ => sets.end_named(&key, line),
    }
    sets.check_size()
}

/// What to do with a list within a list of items.
struct Choices<'a> {
    /// If there is one, such a list becomes one name with this between its items.
    separator: Option<&'a str>,
    is_seen: Cell<bool>,
}

/// Collects the plain values at the end of a path. One that is missing or null is the empty text.
fn follow<'a>(
    value: &'a Value,
    path: &[String],
    choices: &Choices,
    texts: &mut Vec<Cow<'a, str>>,
) -> Result<(), String> {
    match (value, path) {
        (Value::Array(elements), _) => {
            for element in elements {
                let start = texts.len();
                follow(element, path, choices, texts)?;
                if element.is_array() && texts.len() > start + 1 {
                    choices.is_seen.set(true);
                    let choice = choices
                        .separator
                        .map(|separator| texts.split_off(start).join(separator));
                    texts.extend(choice.map(Cow::from));
                }
            }
        }
        (Value::Object(members), [key, rest @ ..]) => {
            let loosely = || {
                members
                    .iter()
                    .find(|(other, _)| loose(other) == loose(key))
                    .map(|(_, member)| member)
            };
            return follow(
                members.get(key).or_else(loosely).unwrap_or(&Value::Null),
                rest,
                choices,
                texts,
            );
        }
        (Value::Object(members), []) => {
            return Err(format!(
                "expected a plain value, but found an object with the keys {}",
                quoted_list(members.keys(), 5)
            ));
        }
        (Value::Null, _) | (_, [_, ..]) => texts.push("".into()),
        (Value::String(text), []) => texts.push(clean(text)),
        (Value::Number(number), [])
            if number.is_f64() && number.as_f64().is_some_and(|number| number.abs() >= 1e18) =>
        {
            return Err(format!(
                "the number {number} is too long to be read exactly; write it as a string"
            ));
        }
        (other, []) => texts.push(other.to_string().into()),
    }
    Ok(())
}
