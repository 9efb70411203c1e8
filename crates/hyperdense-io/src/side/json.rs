//! Side files that are JSON objects, such as a result or a map of costs.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use crate::Source;
use crate::formats::json::syntax_error;
use crate::message::{ReadError, Result};
use crate::stream::Stream;

pub(super) fn is_json_object(stream: &mut Stream) -> Result<bool> {
    let is_text = !stream.is_cells();
    Ok(is_text
        && stream
            .head()?
            .trim_start()
            .strip_prefix('{')
            .is_some_and(|rest| rest.trim_start().starts_with(['"', '}'])))
}

pub(super) fn json_members(text: &str) -> Result<BTreeMap<String, &RawValue>> {
    serde_json::from_str(text).map_err(|error| syntax_error(&error, 1))
}

/// A string's contents, a number with all its digits, or those of each element of an array.
pub(super) fn json_texts(value: &RawValue) -> Vec<String> {
    let text = |value: &RawValue| {
        serde_json::from_str(value.get()).unwrap_or_else(|_| value.get().to_owned())
    };
    serde_json::from_str::<Vec<&RawValue>>(value.get())
        .unwrap_or_else(|_| vec![value])
        .into_iter()
        .map(text)
        .collect()
}

/// Turns a JSON object into a row for each member, which `row` makes of its key and its value.
pub(super) fn json_as_rows(
    stream: &mut Stream,
    row: impl Fn(String, &RawValue) -> Vec<Vec<String>>,
) -> Result<()> {
    if is_json_object(stream)? {
        let text = stream.whole_text()?;
        let rows: Vec<Vec<String>> = json_members(&text)?
            .into_iter()
            .flat_map(|(key, value)| row(key, value))
            .collect();
        *stream = Source::table("", rows).open(None, None)?;
    }
    Ok(())
}

/// The member of a result with this key. A certificate holds it one level down.
pub(super) fn member<'a>(text: &'a str, key: &str) -> Result<&'a RawValue> {
    let members = json_members(text)?;
    // The key may also hold a count, as `edges` does in the fingerprint of a certificate.
    let is_list = |value: &&RawValue| value.get().starts_with('[');
    let list_in = |object: &&'a RawValue| {
        let members = json_members(object.get()).ok()?;
        members.get(key).copied().filter(is_list)
    };
    let own = members.get(key).copied().filter(is_list);
    let found = own.or_else(|| members.values().find_map(list_in));
    found.ok_or_else(|| ReadError::new(format!("the JSON has no list of \"{key}\"")))
}
