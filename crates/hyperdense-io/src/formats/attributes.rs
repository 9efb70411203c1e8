//! An edge list whose lines end in a dictionary of attributes, as NetworkX writes it.

use super::FoundInput;
use crate::collect::Sets;
use crate::message::{Remark, Result, quoted, set};
use crate::stream::Stream;
use crate::text::{Dialect, Numbers};
use crate::{Format, ReadOptions};

/// A line such as `ann bob {'weight': 2}`.
struct EdgeLine<'a> {
    first: &'a str,
    second: &'a str,
    /// The inside of the dictionary.
    attributes: &'a str,
}

fn parts(line: &str) -> Option<EdgeLine<'_>> {
    let (ends, attributes) = line.trim_end().strip_suffix('}')?.split_once('{')?;
    let (first, second) = ends
        .strip_suffix([' ', '\t', ','])?
        .split_once([' ', '\t', ','])?;
    let is_dictionary = attributes.is_empty() || attributes.contains("': ");
    (is_dictionary && !second.contains([' ', '\t', ','])).then_some(EdgeLine {
        first,
        second,
        attributes,
    })
}

pub(crate) fn is_such(head: &str) -> bool {
    let mut lines = head
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .take(3)
        .peekable();
    lines.peek().is_some() && lines.all(|line| parts(line).is_some())
}

pub(crate) fn read(stream: &mut Stream, options: &ReadOptions) -> Result<FoundInput> {
    let key = options.own_weight_column().map(|key| format!("'{key}': "));
    if key.is_none() && stream.head()?.contains("'weight': ") {
        stream.notes.once(
            None,
            Remark::from("each edge weighs 1")
                .remedy([set("weight_column", "weight")], "that is its weight"),
        );
    }
    let sets = Sets::scan(stream, Dialect::LINES, |sets, row, _| {
        let EdgeLine {
            first,
            second,
            attributes,
        } = parts(row.get(0))
            .ok_or_else(|| row.error("expected two ends and their attributes in braces"))?;
        sets.add(first, row.line);
        sets.add(second, row.line);
        if let Some(key) = &key {
            let (_, rest) = attributes.split_once(key).ok_or_else(|| {
                row.error(format!(
                    "the edge has no {}",
                    quoted(&key[1..key.len() - 3])
                ))
            })?;
            let weight = rest.split(',').next().unwrap_or(rest);
            sets.weigh(Numbers::PLAIN.amount(weight, "weight", row.line)?, row.line);
        }
        if sets.open_size() != 2 {
            return Err(row.error("an edge needs two ends"));
        }
        sets.end();
        Ok(())
    })?;
    Ok(FoundInput::graph(
        Format::Graph,
        sets,
        "one edge per line, with attributes",
    ))
}
