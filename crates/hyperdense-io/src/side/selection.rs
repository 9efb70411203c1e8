//! Lists of names: one a line, separated, in a column, or in a result.

use std::collections::{BTreeSet, HashMap};

use super::json::{is_json_object, json_texts, member};
use super::lookup::Index;
use super::{Lookup, with_stream};
use crate::message::{ReadError, Result};
use crate::stream::Stream;
use crate::table::Role;
use crate::text::{Dialect, Records, detect_separator};
use crate::{Note, Separator, Source};

/// The vertices or hyperedges that a list names.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Selection {
    /// Their numbers, in rising order and each once.
    pub numbers: Vec<u32>,
    /// Remarks on the list.
    pub notes: Vec<Note>,
    /// The numbers as they were listed, or as often as a result has copies of them.
    pub with_repeats: Vec<u32>,
    /// The names that were skipped, each once.
    pub unknown: Vec<String>,
}

/// A name, and its line if it has one.
type Mention = (Option<u64>, String);

impl Lookup<'_> {
    /// The vertices in a list of names, a table's column headed `vertex` or the like, or a JSON result.
    ///
    /// # Errors
    /// If the list cannot be read, or has an unknown name. The message gives the nearest.
    pub fn vertices(&self, source: &Source) -> Result<Selection, ReadError> {
        self.select(source, Role::Vertex, true)
    }

    /// As [`Self::vertices`], but an unknown name gets only a note.
    ///
    /// # Errors
    /// If the list cannot be read.
    pub fn known_vertices(&self, source: &Source) -> Result<Selection, ReadError> {
        self.select(source, Role::Vertex, false)
    }

    /// The hyperedges in a list, as for [`Self::vertices`]. A name stands for all that have it, and a number that
    /// is nobody's name for the hyperedge at that position.
    ///
    /// # Errors
    /// If the list cannot be read, or has an unknown name. The message gives the nearest.
    pub fn edges(&self, source: &Source) -> Result<Selection, ReadError> {
        self.select(source, Role::Edge, true)
    }

    fn select(&self, source: &Source, role: Role, is_strict: bool) -> Result<Selection> {
        let index = self.index(role);
        let mut unknown = Vec::new();
        let (with_repeats, notes) = with_stream(source, &self.options, |stream| {
            let mut numbers = Vec::new();
            for (line, name) in mentions(stream, &index)? {
                let line = line.filter(|_| stream.has_header() != Some(false));
                match index.find(&name) {
                    found if found.len() > 0 => numbers.extend(found),
                    _ if index.at_position(&name).is_some() => {
                        numbers.extend(index.at_position(&name))
                    }
                    _ if is_strict => return Err(ReadError::on(line, index.unknown(&name))),
                    _ => {
                        stream.notes.add("unknown", line, || {
                            format!("skipped a name: {}", index.unknown(&name))
                        });
                        unknown.push(name);
                    }
                }
            }
            Ok(numbers)
        })?;
        let (numbers, unknown) = (
            BTreeSet::from_iter(with_repeats.iter().copied()),
            BTreeSet::from_iter(unknown),
        );
        Ok(Selection {
            numbers: numbers.into_iter().collect(),
            notes,
            with_repeats,
            unknown: unknown.into_iter().collect(),
        })
    }
}

fn mentions(stream: &mut Stream, index: &Index<'_>) -> Result<Vec<Mention>> {
    let (is_object, has_header) = (is_json_object(stream)?, stream.has_header());
    let text = stream.whole_text()?;
    if stream.is_cells() {
        return in_rows(&rows(&text, Dialect::CELLS)?, has_header, index, |_| None);
    }
    let array = text
        .trim_start()
        .starts_with('[')
        .then(|| serde_json::from_str(&text).ok())
        .flatten();
    let key = if index.role == Role::Vertex {
        "vertices"
    } else {
        "edges"
    };
    if let Some(list) = if is_object {
        Some(member(&text, key)?)
    } else {
        array
    } {
        let copies = member(&text, "copies")
            .ok()
            .and_then(|raw| serde_json::from_str(raw.get()).ok());
        let copies: HashMap<String, u16> = copies.unwrap_or_default();
        let repeated = |name: String| {
            vec![(None, name.clone()); copies.get(&name).map_or(1, |&count| count.into())]
        };
        return Ok(json_texts(list).into_iter().flat_map(repeated).collect());
    }
    let dialect = Dialect::separated;
    let separator = detect_separator(&text, true).unwrap_or(Separator::COMMA);
    // A name may hold the separator, so a line that is a name as a whole is taken whole.
    let lines = rows(&text, dialect(Separator::None)).unwrap_or_default();
    in_rows(
        &rows(&text, dialect(separator))?,
        None,
        index,
        |(line, fields)| {
            let whole = &lines[lines.binary_search_by_key(line, |(line, _)| *line).ok()?].1[0];
            let is_misspelt = || {
                separator == Separator::Spaces
                    && 2 * fields.iter().filter(|field| index.has(field)).count() <= fields.len()
            };
            (index.has(whole) || is_misspelt()).then(|| whole.clone())
        },
    )
}

type Fields = (u64, Vec<String>);

fn rows(text: &str, dialect: Dialect) -> Result<Vec<Fields>> {
    let (mut records, mut rows) = (Records::new(text, 1, dialect), Vec::new());
    while let Some((row, _)) = records.next_row()? {
        rows.push((row.line, row.to_strings()));
    }
    Ok(rows)
}

/// The names in the column under a fitting heading, or else in all fields.
fn in_rows(
    rows: &[Fields],
    has_header: Option<bool>,
    index: &Index<'_>,
    as_whole: impl Fn(&Fields) -> Option<String>,
) -> Result<Vec<Mention>> {
    let Some((first, body)) = rows.split_first() else {
        return Ok(Vec::new());
    };
    let is_data = first.1.iter().any(|field| index.has(field))
        || as_whole(first).is_some_and(|whole| index.has(&whole));
    let headed = |role| {
        first.1.iter().position(|heading| {
            Role::of(heading) == Some(role) && !heading.contains(char::is_numeric)
        })
    };
    let column = headed(index.role).or_else(|| headed(Role::Name));
    let rows = match (has_header.unwrap_or(!is_data && column.is_some()), column) {
        (false, _) => rows,
        (true, _) if first.1.len() == 1 => body,
        (true, None) => {
            return Err(ReadError::new(format!(
                "cannot tell which column holds the names; head it \"{}\"",
                index.noun()
            )));
        }
        (true, Some(column)) => {
            let mention = |(line, fields): &Fields| {
                Some((
                    Some(*line),
                    fields.get(column).filter(|name| !name.is_empty())?.clone(),
                ))
            };
            return Ok(body.iter().filter_map(mention).collect());
        }
    };
    let names = |row: &Fields| as_whole(row).map_or_else(|| row.1.clone(), |whole| vec![whole]);
    let mentions = rows
        .iter()
        .flat_map(|row| names(row).into_iter().map(|name| (Some(row.0), name)));
    Ok(mentions.filter(|(_, name)| !name.is_empty()).collect())
}
