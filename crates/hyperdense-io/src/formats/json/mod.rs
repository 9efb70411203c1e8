//! `json`: a hyperedge is an array of items, or a record that holds one, in JSON or JSON Lines.

mod shape;
mod walk;

use std::borrow::Cow;

use serde_json::Value;
pub(crate) use shape::sample;
use shape::{Path, Paths, children, find_records};
pub(crate) use walk::{Record, syntax_error, walk};

use super::Found;
use crate::collect::Sets;
use crate::message::{Notes, ReadError, Result, quoted, quoted_list};
use crate::table::loose;
use crate::text::{Dialect, Numbers, Stream, clean};
use crate::{Format, ReadOptions};

pub(crate) fn read(stream: &mut Stream, options: &ReadOptions) -> Result<Found> {
    let head = stream.head()?;
    let lines = || head.lines().filter(|line| !line.trim().is_empty()).take(1000);
    let records: Vec<Value> = lines().map_while(|line| serde_json::from_str(line).ok()).collect();
    // One line is a document, unless it makes sense only as a record: a list of items, or a name with one.
    let is_record = |value: &Value| {
        children(value).any(|child| !child.is_array() && !child.is_object())
            && find_records(value, options).0.is_empty()
    };
    let is_lines = records.first().is_some_and(|first| lines().nth(1).is_some() || is_record(first));
    let (mut sets, paths) =
        if is_lines { read_lines(stream, &records, options)? } else { read_document(stream, options)? };
    if paths.is_flat {
        sets.group(&mut stream.notes)?;
    }
    let dotted = |paths: &[Path]| quoted_list(paths.iter().map(|path| path.join(".")), 3);
    let mut meaning = match (&paths.edge[..], paths.is_flat) {
        (edge, true) => format!("one hyperedge per {}", dotted(edge)),
        ([], _) if paths.vertex == [Path::new()] => "one hyperedge per array".into(),
        ([], _) => "one hyperedge per record".into(),
        (edge, _) => format!("one hyperedge per record, named by {}", dotted(edge)),
    };
    for (what, paths) in
        [("vertices", &paths.vertex[..]), ("costs", paths.cost.as_slice()), ("weights", paths.weight.as_slice())]
    {
        if paths.iter().any(|path| !path.is_empty()) {
            meaning.push_str(&format!(", {what} from {}", dotted(paths)));
        }
    }
    let last_key = |paths: &[Path]| paths.first()?.last().cloned();
    let (edge_column, vertex_column) = (last_key(&paths.edge), last_key(&paths.vertex));
    let layout = Vec::from_iter(is_lines.then(|| "JSON Lines".into()));
    Ok(Found { edge_column, vertex_column, layout, ..Found::sets(Format::Json, sets, meaning) })
}

fn read_lines(stream: &mut Stream, first: &[Value], options: &ReadOptions) -> Result<(Sets, Paths)> {
    let paths = Paths::new(first.iter(), &[], options)?;
    let sets = Sets::scan(stream, Dialect::LINES, |sets, row, notes| {
        let record = Record { within: &[], key: None, text: row.get(0), line: row.line };
        add_record(sets, &record, &paths, options, notes)
    })?;
    Ok((sets, paths))
}

fn read_document(stream: &mut Stream, options: &ReadOptions) -> Result<(Sets, Paths)> {
    let Some(root) = sample(stream.head()?) else {
        walk(stream, &|_| false, &mut |record| record.value().map(drop))?;
        return Err(ReadError::new("the JSON is nested deeper than the limit of 128"));
    };
    let (wrapper, records) = find_records(&root, options);
    let paths = Paths::new(children(records), &wrapper, options)?;
    let (mut sets, mut notes) = (Sets::default(), Notes::default());
    walk(stream, &|path| wrapper.starts_with(path), &mut |record| match record.within == wrapper {
        true => add_record(&mut sets, &record, &paths, options, &mut notes),
        false => Ok(()),
    })?;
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
            format!("expected an array of items or a record, but found {}", quoted(record.text)),
        ));
    }
    let texts = |path: &Path| -> Result<Vec<Cow<'_, str>>> {
        let mut texts = Vec::new();
        follow(&value, path, &mut texts).map_err(|cause| ReadError::at(line, cause))?;
        Ok(texts)
    };
    let numbers = Numbers::new(options.decimal_comma, crate::Separator::None, []);
    let key = match record.key {
        Some(key) if paths.edge.is_empty() => clean(key).into_owned(),
        _ => paths.edge.iter().map(|path| Ok(texts(path)?.join("|"))).collect::<Result<Vec<_>>>()?.join("|"),
    };
    if paths.is_flat && key.is_empty() {
        notes.add("no key", line, || format!("skipped a record without {}", quoted(&paths.edge[0].join("."))));
        return Ok(());
    }
    let costs = paths.cost.as_ref().map(texts).transpose()?;
    let mut is_missing = false;
    for path in &paths.vertex {
        let items = texts(path)?;
        if costs.as_ref().is_some_and(|costs| costs.len() != items.len()) {
            return Err(ReadError::at(line, "the record does not have one cost for each vertex"));
        }
        for (position, item) in items.iter().enumerate() {
            let size = sets.members.len();
            item.split(|letter| Some(letter) == options.split).for_each(|item| sets.add(&clean(item), line));
            is_missing |= item.is_empty() && paths.vertex.len() == 1;
            if let (Some(costs), Some(&vertex)) = (&costs, sets.members.get(size)) {
                sets.price(vertex, numbers.parse(&costs[position], "cost", line)?, line);
            }
        }
    }
    if is_missing {
        let what = Some(paths.vertex[0].join("."))
            .filter(|path| !path.is_empty())
            .map_or("value".into(), |path| quoted(&path));
        if sets.open_size() == 0 {
            notes.add("no vertex", line, || format!("skipped a record that has no {what}"));
            return Ok(());
        }
        notes.add("no item", line, || format!("skipped an item that has no {what}"));
    }
    if let Some(path) = &paths.weight {
        sets.weigh(numbers.parse(&texts(path)?.join(" and "), "weight", line)?, line);
    }
    match (paths.is_flat, paths.edge.is_empty() && record.key.is_none()) {
        (true, _) => sets.end_part(&key, line),
        (_, true) => sets.end(),
        _ => sets.end_named(&key, line),
    }
    sets.check_size()
}

/// Collects the plain values at the end of a path. One that is missing or null is the empty text.
fn follow<'a>(value: &'a Value, path: &[String], texts: &mut Vec<Cow<'a, str>>) -> Result<(), String> {
    match (value, path) {
        (Value::Array(elements), _) => return elements.iter().try_for_each(|element| follow(element, path, texts)),
        (Value::Object(members), [key, rest @ ..]) => {
            let loosely = || members.iter().find(|(other, _)| loose(other) == loose(key)).map(|(_, member)| member);
            return follow(members.get(key).or_else(loosely).unwrap_or(&Value::Null), rest, texts);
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
            return Err(format!("the number {number} is too long to be read exactly; write it as a string"));
        }
        (other, []) => texts.push(other.to_string().into()),
    }
    Ok(())
}
