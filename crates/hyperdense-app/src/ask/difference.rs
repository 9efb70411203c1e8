//! Compares a value that has been worked out with the JSON that states it.

use std::collections::BTreeSet;

use serde_json::Value;
use serde_json::value::RawValue;

use crate::answer::{Stated, number};
use crate::field::Field;

/// The keys of a point or a step that the library's checker has dealt with.
const CHECKED_IN_CURVES: [&str; 8] = [
    "k",
    "cost",
    "weight",
    "proved",
    "added",
    "removed",
    "vertex",
    "completes",
];

/// Where and how stated JSON first departs from the right value. It follows the key's name in a sentence.
pub(super) type Difference = String;

/// The keys that are stated, and that there was no right value for. A nested one is a path, such as `points.bound`.
#[derive(Default)]
pub(super) struct Unchecked {
    pub(super) paths: BTreeSet<String>,
}

impl Unchecked {
    /// Compares the value at `path` with a field. A key that only the field has is no difference.
    pub(super) fn compare(
        &mut self,
        path: &str,
        field: &Field,
        stated: &RawValue,
    ) -> Result<(), Difference> {
        match field {
            Field::Record(fields) => {
                let others = self.compare_object(
                    path,
                    fields.iter().map(|(key, value)| (key.to_string(), value)),
                    stated,
                )?;
                let is_in_curve = ["points", "steps"].contains(&path);
                let others = others
                    .iter()
                    .filter(|key| !(is_in_curve && CHECKED_IN_CURVES.contains(&key.as_str())));
                self.paths.extend(others.map(|key| format!("{path}.{key}")));
                Ok(())
            }
            Field::Map(entries) => {
                let others = self.compare_object(
                    path,
                    entries.iter().map(|(key, value)| (key.to_string(), value)),
                    stated,
                )?;
                if !others.is_empty() {
                    self.paths.insert(path.into());
                }
                Ok(())
            }
            Field::Span(span) => self.compare(path, &span.fields().into(), stated),
            Field::List(list) => match serde_json::from_str::<Vec<&RawValue>>(stated.get()) {
                Ok(items) if items.len() == list.iter().len() => {
                    self.compare_items(path, list.iter().zip(items))
                }
                _ => Err(mismatch(
                    stated,
                    &format!("a list of {}", list.iter().len()),
                )),
            },
            _ if agrees(field, stated) => Ok(()),
            _ => Err(mismatch(
                stated,
                &serde_json::to_string(field).unwrap_or_default(),
            )),
        }
    }

    /// Whether a stated list has the same reasons as a field, in any order.
    pub(super) fn has_same_reasons(
        &mut self,
        path: &str,
        field: &Field,
        stated: &RawValue,
    ) -> bool {
        let (Field::List(list), Ok(mut items)) =
            (field, serde_json::from_str::<Vec<&RawValue>>(stated.get()))
        else {
            return false;
        };
        let subject =
            |reason: Value| ["vertex", "edge", "lacks"].map(|key| reason[key].to_string());
        let mut reasons: Vec<Field> = list.iter().collect();
        reasons
            .sort_by_cached_key(|reason| subject(serde_json::to_value(reason).unwrap_or_default()));
        items.sort_by_cached_key(|item| {
            subject(serde_json::from_str(item.get()).unwrap_or_default())
        });
        reasons.len() == items.len()
            && self
                .compare_items(path, reasons.into_iter().zip(items))
                .is_ok()
    }

    /// Compares the keys that both have, and returns those that are only stated.
    fn compare_object<'a, 'b: 'a>(
        &mut self,
        path: &str,
        fields: impl Iterator<Item = (String, &'a Field<'b>)>,
        stated: &RawValue,
    ) -> Result<Vec<String>, Difference> {
        let mut object = Stated::parse(stated.get())
            .map_err(|_| mismatch(stated, "an object with each key once"))?;
        for (key, field) in fields {
            if let Some(value) = object.take(&key) {
                let outcome = self.compare(&format!("{path}.{key}"), field, value);
                outcome.map_err(|difference| format!(".{key}{difference}"))?;
            }
        }
        Ok(object
            .entries()
            .filter(|(_, value)| value.get() != "null")
            .map(|(key, _)| key.into())
            .collect())
    }

    fn compare_items<'a, 'b>(
        &mut self,
        path: &str,
        items: impl Iterator<Item = (Field<'a>, &'b RawValue)>,
    ) -> Result<(), Difference> {
        for (position, (field, stated)) in items.enumerate() {
            self.compare(path, &field, stated)
                .map_err(|difference| format!("[{position}]{difference}"))?;
        }
        Ok(())
    }
}

fn mismatch(stated: &RawValue, right: &str) -> String {
    format!(" is stated as {:.60}, but is {right:.60}", stated.get())
}

fn agrees(field: &Field, raw: &RawValue) -> bool {
    let stated = raw.get();
    // Another program may have written the result again, with its numbers as floating point.
    let is_close = |value: f64| {
        stated
            .parse()
            .is_ok_and(|own: f64| (own - value).abs() <= 1e-9 * value.abs())
    };
    match field {
        Field::Exact(value) => number(raw) == Ok(*value),
        Field::Float(value) => is_close(*value),
        Field::Signed(digits) => digits.parse().is_ok_and(is_close),
        _ => serde_json::from_str::<Value>(stated).ok() == serde_json::to_value(field).ok(),
    }
}
