//! JSON that holds a table by its columns, or as headings beside rows, as pandas and R write it.

use std::collections::BTreeMap;

use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::shape::{children, sample};
use super::syntax_error;
use crate::ReadOptions;
use crate::cells::{Cells, Stored, Table};
use crate::message::{ReadError, Result};
use crate::stream::Stream;
use crate::table::Role;

/// The members that may hold the rows, beside `columns`.
const ROW_KEYS: [&str; 3] = ["data", "rows", "values"];
const BATCH_ROWS: usize = 2048;

/// Turns the stream into a table if it is one, and says whether it did.
pub(crate) fn as_table(stream: &mut Stream, options: &ReadOptions) -> Result<bool> {
    let head = stream.head()?;
    let Some(Value::Object(members)) = sample(head) else {
        return Ok(false);
    };
    if head.contains("}\n{") {
        return Ok(false);
    }
    let stored = if has_headings(&members) {
        Stored::new(Rows::parse(&stream.whole_text()?)?, "JSON by rows")
    } else if are_columns(&members, head.len(), options) {
        Stored::new(Columns::parse(&stream.whole_text()?)?, "JSON by columns")
    } else {
        return Ok(false);
    };
    stream.become_table(stored);
    Ok(true)
}

/// Whether they are `columns` and its rows. A long `index` may come between the two, and fill the start of the file.
fn has_headings(members: &Map<String, Value>) -> bool {
    let is_plain = |value: &Value| value.is_string() || value.is_number();
    let is_list = |key: &str, is_element: &dyn Fn(&Value) -> bool| {
        members
            .get(key)
            .and_then(Value::as_array)
            .is_some_and(|list| list.iter().all(is_element))
    };
    let has_rows = ROW_KEYS.iter().any(|key| is_list(key, &Value::is_array));
    is_list("columns", &is_plain)
        && (has_rows || members.len() == 2 && members.contains_key("index"))
}

/// Whether they are a column of keys and one of items, perhaps among others.
fn are_columns(members: &Map<String, Value>, head_bytes: usize, options: &ReadOptions) -> bool {
    let is_column = |value: &Value| {
        children(value).next().is_some()
            && children(value).all(|cell| !cell.is_array() && !cell.is_object())
    };
    let has = |role, named: &[String]| {
        members
            .keys()
            .any(|key| named.contains(key) || (named.is_empty() && Role::of(key) == Some(role)))
    };
    // A long first column may be all that the start of the file shows.
    let is_cut_short = members.len() == 1 && head_bytes > 1 << 16;
    has(Role::Edge, &options.edge)
        && (has(Role::Vertex, &options.vertex) || is_cut_short)
        && members.values().all(is_column)
        && !members.keys().any(|key| key.contains(char::is_numeric))
}

pub(super) fn cell_text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Null => String::new(),
        other => other.to_string(),
    }
}

/// Each heading with its cells.
pub(super) struct Columns(pub(super) Vec<(String, Vec<String>)>);

impl Columns {
    fn parse(text: &str) -> Result<Self> {
        let members: Map<String, Value> =
            serde_json::from_str(text).map_err(|error| syntax_error(&error, 1))?;
        let mut columns = Vec::new();
        for (name, value) in members {
            // pandas numbers the rows, and as text row 10 would come before row 2.
            let mut numbered: Vec<_> = value.as_object().into_iter().flatten().collect();
            numbered.sort_by_key(|(row, _)| (row.len(), *row));
            let cells = value
                .as_array()
                .into_iter()
                .flatten()
                .chain(numbered.into_iter().map(|(_, own)| own));
            columns.push((name, cells.map(cell_text).collect::<Vec<_>>()));
        }
        if columns
            .iter()
            .any(|(_, cells)| cells.len() != columns[0].1.len())
        {
            return Err(ReadError::new(
                "the members look like the columns of a table, but differ in length",
            ));
        }
        Ok(Self(columns))
    }
}

impl Table for Columns {
    fn columns(&self) -> Option<Vec<String>> {
        Some(self.0.iter().map(|(name, _)| name.clone()).collect())
    }

    fn write_batch(&self, _: usize, cells: &mut Cells) -> Result<bool, String> {
        for row in 0..self.0.first().map_or(0, |(_, column)| column.len()) {
            for (_, column) in &self.0 {
                cells.value(&column[row]);
            }
            cells.end_row();
        }
        Ok(false)
    }
}

/// Headings, and rows that are parsed only as they are read.
struct Rows {
    headings: Vec<String>,
    rows: Vec<Box<RawValue>>,
}

impl Rows {
    fn parse(text: &str) -> Result<Self> {
        let invalid = |error: serde_json::Error| syntax_error(&error, 1);
        let members: BTreeMap<String, &RawValue> = serde_json::from_str(text).map_err(invalid)?;
        let rows = ROW_KEYS.iter().find_map(|&key| members.get(key));
        let (Some(headings), Some(rows)) = (members.get("columns"), rows) else {
            return Err(ReadError::new(
                "the JSON has the \"columns\" of a table, but not its \"data\"",
            ));
        };
        let headings: Vec<Value> = serde_json::from_str(headings.get()).map_err(invalid)?;
        Ok(Self {
            headings: headings.iter().map(cell_text).collect(),
            rows: serde_json::from_str(rows.get()).map_err(invalid)?,
        })
    }
}

impl Table for Rows {
    fn columns(&self) -> Option<Vec<String>> {
        Some(self.headings.clone())
    }

    fn write_batch(&self, batch: usize, cells: &mut Cells) -> Result<bool, String> {
        for (position, row) in self
            .rows
            .iter()
            .enumerate()
            .skip(batch * BATCH_ROWS)
            .take(BATCH_ROWS)
        {
            let values: Vec<Value> = serde_json::from_str(row.get()).unwrap_or_default();
            if values.len() != self.headings.len() {
                return Err(format!(
                    "row {} of the data is no list of {} values",
                    position + 1,
                    self.headings.len()
                ));
            }
            for value in &values {
                match value {
                    Value::Array(items) => cells.list(items.iter().map(cell_text)),
                    // pandas writes a column of whole numbers as floats if one is missing.
                    Value::Number(number) if number.is_f64() => {
                        cells.value(number.as_f64().unwrap_or_default())
                    }
                    other => cells.value(cell_text(other)),
                }
            }
            cells.end_row();
        }
        Ok((batch + 1) * BATCH_ROWS < self.rows.len())
    }
}
