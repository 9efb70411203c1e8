//! JSON that holds a table column by column, as pandas and R write it.

use serde_json::Value;

use super::shape::{children, sample};
use super::syntax_error;
use crate::ReadOptions;
use crate::cells::{Cells, Stored, Table};
use crate::message::{ReadError, Result};
use crate::stream::Stream;
use crate::table::Role;

struct Columns(Vec<(String, Vec<String>)>);

/// Turns the stream into a table if it is an object whose members are a column of keys and one of items.
pub(crate) fn as_table(stream: &mut Stream, options: &ReadOptions) -> Result<bool> {
    let Some(Value::Object(members)) = sample(stream.head()?) else {
        return Ok(false);
    };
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
    let has_both = has(Role::Edge, &options.edge)
        && (has(Role::Vertex, &options.vertex)
            || members.len() == 1 && stream.head()?.len() > 1 << 16);
    if !has_both
        || !members.values().all(is_column)
        || members.keys().any(|key| key.contains(char::is_numeric))
        || stream.head()?.contains("}\n{")
    {
        return Ok(false);
    }
    let text = stream.whole_text()?;
    let members: serde_json::Map<String, Value> =
        serde_json::from_str(&text).map_err(|error| syntax_error(&error, 1))?;
    let cell = |value: &Value| {
        value.as_str().map_or_else(
            || {
                if value.is_null() {
                    String::new()
                } else {
                    value.to_string()
                }
            },
            String::from,
        )
    };
    let column = |value: &Value| {
        // pandas numbers the rows, and as text row 10 would come before row 2.
        let mut rows: Vec<_> = value.as_object().into_iter().flatten().collect();
        rows.sort_by_key(|(row, _)| (row.len(), *row));
        value
            .as_array()
            .into_iter()
            .flatten()
            .chain(rows.into_iter().map(|(_, own)| own))
            .map(cell)
            .collect::<Vec<_>>()
    };
    let columns: Vec<_> = members
        .iter()
        .map(|(name, value)| (name.clone(), column(value)))
        .collect();
    if columns
        .iter()
        .any(|(_, cells)| cells.len() != columns[0].1.len())
    {
        return Err(ReadError::new(
            "the members look like the columns of a table, but differ in length",
        ));
    }
    *stream = Stream::of_stored(Stored::new(Columns(columns), "JSON by columns"));
    Ok(true)
}

impl Table for Columns {
    fn columns(&self) -> Option<Vec<String>> {
        Some(self.0.iter().map(|(name, _)| name.clone()).collect())
    }

    fn write_batch(&self, _: usize, cells: &mut Cells) -> Result<bool, String> {
        for row in 0..self.0.first().map_or(0, |(_, column)| column.len()) {
            self.0
                .iter()
                .for_each(|(_, column)| cells.value(&column[row]));
            cells.end_row();
        }
        Ok(false)
    }
}
