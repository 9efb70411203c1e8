//! JSON that holds a table, and the kind of that which has a member for each column, as pandas and R write it.

use serde_json::{Map, Value};

use super::rows::{Headings, JsonRows};
use super::shape::{children, sample};
use super::syntax_error;
use crate::ReadOptions;
use crate::cells::{Cells, Stored, Table};
use crate::message::{ReadError, Result};
use crate::stream::Stream;
use crate::table::Role;

/// Turns the stream into a table if it is one, and says whether it did.
pub(crate) fn as_table(stream: &mut Stream, options: &ReadOptions) -> Result<bool> {
    let head = stream.head()?;
    let is_one_value = !head.contains("}\n{") && !head.contains("]\n[");
    if !is_one_value {
        return Ok(false);
    }
    let Some(root) = sample(head) else {
        return Ok(false);
    };
    let stored = if let Some(headings) = Headings::of(&root, options) {
        Stored::new(
            JsonRows::parse(&stream.whole_text()?, headings)?,
            "JSON by rows",
        )
    } else if root
        .as_object()
        .is_some_and(|members| are_columns(members, head.len(), options))
    {
        Stored::new(
            JsonColumns::parse(&stream.whole_text()?)?,
            "JSON by columns",
        )
    } else {
        return Ok(false);
    };
    stream.become_table(stored);
    Ok(true)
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
pub(super) struct JsonColumns(pub(super) Vec<(String, Vec<String>)>);

impl JsonColumns {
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

impl Table for JsonColumns {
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
