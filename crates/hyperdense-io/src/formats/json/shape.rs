//! Finds, from the start of a JSON file, where its records are.

use serde::de::IgnoredAny;
use serde_json::{Map, Value};

use super::paths::Path;
use crate::ReadOptions;
use crate::table::{loose, only};

/// The first value of a text that may stop anywhere.
pub(crate) fn sample(head: &str) -> Option<Value> {
    serde_json::from_str(&closed(head)).ok()
}

/// The values at the start of such a text that are whole, or else the first, closed.
pub(crate) fn whole_start(head: &str) -> String {
    let mut values = serde_json::Deserializer::from_str(head).into_iter::<IgnoredAny>();
    let mut end = 0;
    while let Some(Ok(_)) = values.next() {
        end = values.byte_offset();
    }
    let whole = if end > 0 {
        head[..end].to_owned()
    } else {
        closed(head)
    };
    whole + "\n"
}

/// The text of the first value, cut back to a whole element and closed.
fn closed(head: &str) -> String {
    let mut closers = String::new();
    let mut in_string = false;
    let mut is_escaped = false;
    let mut end = 0;
    let mut depth = 0;
    for (position, byte) in head.bytes().enumerate() {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'"' => in_string = !in_string,
            _ if in_string => is_escaped = byte == b'\\',
            b'[' | b'{' => {
                closers.push(if byte == b'[' { ']' } else { '}' });
                end = position + 1;
                depth = closers.len();
            }
            b']' | b'}' => {
                closers.pop();
                end = position + 1;
                depth = closers.len();
                if depth == 0 {
                    break;
                }
            }
            b',' => {
                end = position;
                depth = closers.len();
            }
            _ => {}
        }
    }
    head[..end]
        .chars()
        .chain(closers[..depth].chars().rev())
        .collect()
}

/// The keys that lead to the collection of records, and that collection. A document often wraps
/// it, as in `{"count": 2, "orders": [...]}`.
pub(super) fn find_records<'a>(root: &'a Value, options: &ReadOptions) -> (Path, &'a Value) {
    let mut path = Path::new();
    let mut value = root;
    let mut wanted = options
        .vertex
        .first()
        .into_iter()
        .flat_map(|vertex| vertex.split('.'));
    while let Value::Object(members) = value {
        let wanted = wanted.next().map(loose);
        let named = members
            .iter()
            .find(|(key, value)| Some(loose(key)) == wanted && holds_records(value))
            .or_else(|| only_collection_with(members, wanted.as_deref()?));
        // Members that are all arrays or all objects are the records themselves, under their names.
        let is_uniform = members.len() > 1
            && (members.values().all(Value::is_array) || members.values().all(Value::is_object));
        let collections = members
            .iter()
            .filter(|(_, value)| holds_records(value) && !is_uniform);
        let Some((key, inner)) = named.or_else(|| only(collections)) else {
            break;
        };
        if inner.is_object()
            && children(inner).count() == 1
            && children(inner).all(|child| !holds_records(child))
        {
            break;
        }
        path.push(key.clone());
        value = inner;
    }
    (path, value)
}

pub(super) fn holds_records(value: &Value) -> bool {
    children(value).next().is_some()
        && children(value).all(|child| child.is_array() || child.is_object())
}

/// The one of several collections whose records have a key, given in its loose form.
fn only_collection_with<'a>(
    members: &'a Map<String, Value>,
    wanted: &str,
) -> Option<(&'a String, &'a Value)> {
    let has_key = |value: &Value| {
        value
            .as_object()
            .is_some_and(|own| own.keys().any(|key| loose(key) == wanted))
    };
    let collections = || {
        members
            .iter()
            .filter(|(_, value)| value.is_array() && holds_records(value))
    };
    if collections().count() < 2 || members.keys().any(|key| loose(key) == wanted) {
        return None;
    }
    only(collections().filter(|(_, records)| children(records).any(has_key)))
}

pub(super) fn children(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten().chain(
        value
            .as_object()
            .into_iter()
            .flat_map(|members| members.values()),
    )
}
