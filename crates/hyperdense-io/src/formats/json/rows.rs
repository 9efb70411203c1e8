//! JSON that holds a table as an array for each row, as pandas, spreadsheets and databases write it.

use std::collections::BTreeMap;

use serde_json::Value;
use serde_json::value::RawValue;

use super::columns::cell_text;
use super::syntax_error;
use crate::cells::{Cells, Table};
use crate::message::{ReadError, Result};
use crate::table::Role;
use crate::{Format, ReadOptions};

/// The members of an object that may hold the rows.
const ROW_KEYS: [&str; 3] = ["data", "rows", "values"];
const BATCH_ROWS: usize = 2048;

/// Where such a table has its headings.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Headings {
    /// In the member `columns`, beside the rows.
    Member,
    FirstRow,
    Nowhere,
}

impl Headings {
    /// Where they are, given the start of a document. It is `None` unless that is a table.
    pub(super) fn of(root: &Value, options: &ReadOptions) -> Option<Self> {
        let collection = ROW_KEYS
            .iter()
            .find_map(|&key| root.get(key))
            .unwrap_or(root);
        let rows: Option<Vec<&Vec<Value>>> = collection
            .as_array()
            .and_then(|rows| rows.iter().map(Value::as_array).collect());
        if root["columns"]
            .as_array()
            .is_some_and(|columns| columns.iter().all(|column| heading(column).is_some()))
        {
            // A long `index` may come before the rows, and fill the start of the file.
            let is_cut_short = root
                .as_object()
                .is_some_and(|members| members.len() == 2 && members.contains_key("index"));
            return (rows.is_some() || is_cut_short).then_some(Self::Member);
        } else if options.format == Some(Format::Json) {
            return None;
        }
        let rows = rows?;
        // The last row of the start may be cut short.
        let [first, body @ .., _] = &rows[..] else {
            return None;
        };
        if first.len() < 2 || body.is_empty() || body.iter().any(|row| row.len() != first.len()) {
            return None;
        }
        let has = |role| {
            first
                .iter()
                .any(|name| name.as_str().and_then(Role::of) == Some(role))
        };
        let is_new = |name: &Value| name.is_string() && body.iter().all(|row| !row.contains(name));
        if has(Role::Edge) && has(Role::Vertex) && first.iter().all(is_new) {
            return Some(Self::FirstRow);
        }
        // The items of lists have no reason to keep one type at each place.
        let keeps_types = |row: &&Vec<Value>| {
            row.iter()
                .zip(*first)
                .all(|(own, other)| own.is_null() || own.is_string() == other.is_string())
        };
        let is_mixed = first.iter().any(Value::is_string) && first.iter().any(Value::is_number);
        (is_mixed && body.len() > 2 && body.iter().all(keeps_types)).then_some(Self::Nowhere)
    }
}

/// The name of a column, which may stand beside its type.
fn heading(column: &Value) -> Option<String> {
    let name = column.get("name").unwrap_or(column);
    (name.is_string() || name.is_number()).then(|| cell_text(name))
}

/// Rows that are parsed only as they are read.
pub(super) struct JsonRows {
    headings: Option<Vec<String>>,
    rows: Vec<Box<RawValue>>,
}

impl JsonRows {
    pub(super) fn parse(text: &str, headings: Headings) -> Result<Self> {
        let invalid = |error: serde_json::Error| syntax_error(&error, 1);
        let mut members: BTreeMap<String, &RawValue> = BTreeMap::new();
        let mut collection = text;
        if text.trim_start().starts_with('{') {
            members = serde_json::from_str(text).map_err(invalid)?;
            let rows = ROW_KEYS.iter().find_map(|&key| members.get(key));
            collection = rows
                .ok_or_else(|| {
                    ReadError::new("the JSON has the \"columns\" of a table, but not its \"data\"")
                })?
                .get();
        }
        let mut rows: Vec<Box<RawValue>> = serde_json::from_str(collection).map_err(invalid)?;
        let names = match headings {
            Headings::Member => members.get("columns").map(|&columns| columns.to_owned()),
            Headings::FirstRow if !rows.is_empty() => Some(rows.remove(0)),
            _ => None,
        };
        let names: Option<Vec<Value>> = names
            .map(|names| serde_json::from_str(names.get()))
            .transpose()
            .map_err(invalid)?;
        let headings = names.map(|names| {
            names
                .iter()
                .map(|name| heading(name).unwrap_or_default())
                .collect()
        });
        Ok(Self { headings, rows })
    }
}

impl Table for JsonRows {
    fn columns(&self) -> Option<Vec<String>> {
        self.headings.clone()
    }

    fn write_batch(&self, batch: usize, cells: &mut Cells) -> Result<bool, String> {
        for (position, row) in self
            .rows
            .iter()
            .enumerate()
            .skip(batch * BATCH_ROWS)
            .take(BATCH_ROWS)
        {
            let values: Vec<Value> = serde_json::from_str(row.get())
                .map_err(|_| format!("row {} of the data is no array", position + 1))?;
            if self
                .headings
                .as_ref()
                .is_some_and(|headings| values.len() > headings.len())
            {
                return Err(format!(
                    "row {} of the data has more values than there are columns",
                    position + 1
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
