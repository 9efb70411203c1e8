//! `spmf`: the transactions of the SPMF library for pattern mining, as lines of numbered items.
//!
//! A line `@ITEM=7=gin` names an item, and other lines that start with `@` are remarks. A sequence has `-1` after each
//! of its itemsets and `-2` at its end. A line with utilities is `ITEMS:TOTAL:UTILITIES`.

use foldhash::HashMap;

use super::FoundInput;
use crate::Format;
use crate::collect::Sets;
use crate::message::{Notes, Result, quoted};
use crate::stream::Stream;
use crate::text::{Dialect, Numbers, Row, clean, plain_integer};

/// Whether the first lines have what only SPMF writes. Its plain files are simply lists.
pub(crate) fn is_such(head: &str) -> bool {
    let lines = head
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with(['#', '%']));
    let Some(first) = lines.clone().next() else {
        return false;
    };
    let is_sequence = |line: &str| line.ends_with(" -1 -2");
    let has_utilities = |line: &str| {
        let parts: Vec<&str> = line.splitn(4, ':').collect();
        let is_numbers = |part: &&str| {
            part.split_whitespace()
                .all(|word| word.parse::<f64>().is_ok())
        };
        let count = |part: &str| part.split_whitespace().count();
        parts.len() == 3
            && parts.iter().all(is_numbers)
            && count(parts[1]) == 1
            && count(parts[0]) == count(parts[2])
    };
    // The last line of the head may be cut short.
    let whole = lines.take(head.lines().take(21).count().saturating_sub(1).max(1));
    // Times of day would pass for utilities, but have no spaces.
    let are_utilities =
        whole.clone().all(has_utilities) && whole.clone().any(|line| line.contains(' '));
    first.starts_with("@CONVERTED_FROM")
        || first.starts_with("@ITEM=")
        || whole.clone().all(is_sequence)
        || are_utilities
}

pub(crate) fn read(stream: &mut Stream) -> Result<FoundInput> {
    let mut sets = Sets::default();
    let mut names: HashMap<String, String> = HashMap::default();
    let mut notes = Notes::default();
    let dialect = Dialect {
        comments: Dialect::NUMBERS.comments,
        ..Dialect::LINES
    };
    stream.each_row(dialect, |row| {
        let Some(remark) = row.get(0).strip_prefix('@') else {
            return add_transaction(&mut sets, row, &mut notes);
        };
        if let Some((number, name)) = remark
            .strip_prefix("ITEM=")
            .and_then(|rest| rest.split_once('='))
            && !clean(name).is_empty()
        {
            names.insert(number.trim().to_owned(), clean(name).into_owned());
        }
        Ok(())
    })?;
    stream.notes.append(notes);
    sets.rename(|number| names.get(number));
    let weights = if sets.weights.is_empty() {
        ""
    } else {
        ", with its total utility as its weight"
    };
    Ok(FoundInput::sets(
        Format::Spmf,
        sets,
        format!("one hyperedge per line{weights}"),
    ))
}

fn add_transaction(sets: &mut Sets, row: Row<'_>, notes: &mut Notes) -> Result<()> {
    // What SPMF has mined ends in measures such as `#SUP: 3`.
    let mut parts = row.get(0).split('#').next().unwrap_or_default().split(':');
    for word in parts.next().unwrap_or_default().split_whitespace() {
        if word == "-2" {
            notes.add(
                "sequence",
                row.line,
                || "read the sequence as one set, whatever the order of its itemsets",
            );
        } else if plain_integer(word).is_some() {
            sets.add(word, row.line);
        } else if word != "-1" && !word.starts_with('<') {
            return Err(row.error(format!(
                "expected the number of an item, but found {}",
                quoted(word)
            )));
        }
    }
    if let Some(total) = parts.next() {
        sets.weigh(
            Numbers::PLAIN.parse(total.trim(), "utility", row.line)?,
            row.line,
        );
    }
    sets.end();
    sets.check_size()
}
