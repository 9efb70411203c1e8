//! One record of JSON as a hyperedge, or as a part of one.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;

use serde::de::{self, Deserializer, SeqAccess, Visitor};
use serde_json::Value;

use super::paths::{KEYS, Path, Paths};
use super::{JsonRecord, syntax_error};
use crate::collect::Sets;
use crate::message::{Notes, ReadError, Result, quoted, quoted_list};
use crate::pipeline::inner_list_remark;
use crate::table::loose;
use crate::text::{Numbers, clean, split_outside_brackets};
use crate::{ReadOptions, Separator};

impl JsonRecord<'_> {
    pub(super) fn value(&self) -> Result<Value> {
        serde_json::from_str(self.text).map_err(|error| syntax_error(&error, self.line))
    }

    fn array_or_object(&self) -> Result<Value> {
        let value = self.value()?;
        if !value.is_array() && !value.is_object() {
            let cause = format!(
                "expected an array of items or a record, but found {}",
                quoted(self.text)
            );
            return Err(ReadError::at(self.line, cause));
        }
        Ok(value)
    }
}

pub(super) fn add_record(
    sets: &mut Sets,
    record: &JsonRecord<'_>,
    paths: &Paths,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<()> {
    let line = record.line;
    let reader = RecordReader {
        paths,
        options,
        line,
        has_inner_list: Cell::new(false),
        lacks_item: Cell::new(false),
    };
    let is_bare_list = paths.are_bare() && record.text.starts_with('[');
    let value = if is_bare_list {
        Value::Array(Vec::new())
    } else {
        record.array_or_object()?
    };
    let key = match record.key {
        Some(key) if paths.edge.is_empty() => clean(key).into_owned(),
        _ => reader.key(&value)?,
    };
    if paths.is_flat && key.is_empty() {
        notes.add("no key", line, || {
            format!(
                "skipped a record without {}",
                quoted(&paths.edge[0].join("."))
            )
        });
        return Ok(());
    }
    if is_bare_list {
        reader.add_elements(sets, record.text)?;
    } else {
        reader.add_items(sets, &value)?;
    }
    reader.add_notes(sets, notes);
    if reader.lacks_item.get() && sets.open_size() == 0 {
        return Ok(());
    }
    reader.weigh(sets, &value)?;
    if paths.is_flat {
        sets.end_part(&key, line);
    } else if paths.edge.is_empty() && record.key.is_none() {
        sets.end();
    } else {
        sets.end_named(&key, line);
    }
    sets.check_size()
}

/// Reads the values of one record.
struct RecordReader<'a> {
    paths: &'a Paths,
    options: &'a ReadOptions,
    line: u64,
    has_inner_list: Cell<bool>,
    lacks_item: Cell<bool>,
}

impl RecordReader<'_> {
    fn numbers(&self) -> Numbers {
        Numbers::new(self.options.decimal_comma, Separator::None, [])
    }

    fn key(&self, value: &Value) -> Result<String> {
        let mut parts = Vec::new();
        for path in &self.paths.edge {
            parts.push(self.texts(value, path)?.join("|"));
        }
        Ok(parts.join("|"))
    }

    fn weigh(&self, sets: &mut Sets, value: &Value) -> Result<()> {
        if let Some(path) = &self.paths.weight {
            let text = self.texts(value, path)?.join(" and ");
            let weight = self.numbers().amount(&text, "weight", self.line)?;
            sets.weigh(weight, self.line);
        }
        Ok(())
    }

    fn add_items(&self, sets: &mut Sets, value: &Value) -> Result<()> {
        let costs = self
            .paths
            .cost
            .as_ref()
            .map(|path| self.texts(value, path))
            .transpose()?;
        for path in &self.paths.vertex {
            let items = self.texts(value, path)?;
            if costs
                .as_ref()
                .is_some_and(|costs| costs.len() != items.len())
            {
                return Err(ReadError::at(
                    self.line,
                    "the record does not have one cost for each vertex",
                ));
            }
            for (position, item) in items.iter().enumerate() {
                let size = sets.members.len();
                self.add_item(sets, item);
                if let (Some(costs), Some(&vertex)) = (&costs, sets.members.get(size)) {
                    sets.price(
                        vertex,
                        self.numbers().amount(&costs[position], "cost", self.line)?,
                        self.line,
                    );
                }
            }
        }
        Ok(())
    }

    /// Adds the items of an array one by one. Parsed whole, a long one would take sixteen times the memory of its text.
    fn add_elements(&self, sets: &mut Sets, array: &str) -> Result<()> {
        let mut fault = None;
        let mut add = |element: Value| {
            if let Some(number) = element.as_u64() {
                sets.members
                    .push(sets.words.number_token(number, self.line));
                return Ok(());
            }
            let mut items = Vec::new();
            let outcome = self.follow_element(&element, &[], &mut items);
            for item in items {
                self.add_item(sets, &item);
            }
            if let Err(cause) = outcome {
                fault = Some(ReadError::at(self.line, cause));
                return Err(());
            }
            Ok(())
        };
        let mut parser = serde_json::Deserializer::from_str(array);
        let outcome = parser
            .deserialize_seq(EachElement(&mut add))
            .and_then(|()| parser.end());
        outcome.map_err(|error| fault.unwrap_or_else(|| syntax_error(&error, self.line)))
    }

    fn add_item(&self, sets: &mut Sets, item: &str) {
        match self.options.split {
            Some(mark) => {
                split_outside_brackets(item, mark, |part| sets.add(&clean(part), self.line))
            }
            None => sets.add(item, self.line),
        }
        if item.is_empty() && self.paths.vertex.len() == 1 {
            self.lacks_item.set(true);
        }
    }

    fn add_notes(&self, sets: &Sets, notes: &mut Notes) {
        if self.has_inner_list.get() && self.options.any_of.is_none() {
            notes.add("inner list", self.line, inner_list_remark);
        }
        if !self.lacks_item.get() {
            return;
        }
        let path = self.paths.vertex[0].join(".");
        let what = if path.is_empty() {
            "value".into()
        } else {
            quoted(&path)
        };
        if sets.open_size() == 0 {
            notes.add("no vertex", self.line, || {
                format!("skipped a record that has no {what}")
            });
        } else {
            notes.add("no item", self.line, || {
                format!("skipped an item that has no {what}")
            });
        }
    }

    /// The plain values at the end of a path. One that is missing or null is the empty text.
    fn texts<'a>(&self, value: &'a Value, path: &Path) -> Result<Vec<Cow<'a, str>>> {
        let mut texts = Vec::new();
        self.follow(value, path, &mut texts)
            .map_err(|cause| ReadError::at(self.line, cause))?;
        Ok(texts)
    }

    fn follow<'a>(
        &self,
        value: &'a Value,
        path: &[String],
        texts: &mut Vec<Cow<'a, str>>,
    ) -> Result<(), String> {
        match (value, path) {
            (Value::Array(elements), _) => {
                for element in elements {
                    self.follow_element(element, path, texts)?;
                }
            }
            (Value::Object(members), [key]) if key == KEYS && !members.contains_key(KEYS) => {
                let present = members
                    .iter()
                    .filter(|(_, value)| **value != false && value.as_f64() != Some(0.0));
                texts.extend(present.map(|(key, _)| clean(key)));
            }
            (Value::Object(members), [key, rest @ ..]) => {
                let loosely = || {
                    members
                        .iter()
                        .find(|(other, _)| loose(other) == loose(key))
                        .map(|(_, member)| member)
                };
                return self.follow(
                    members.get(key).or_else(loosely).unwrap_or(&Value::Null),
                    rest,
                    texts,
                );
            }
            (Value::Object(members), []) => {
                let keys = quoted_list(members.keys(), 5);
                return Err(format!(
                    "expected a plain value, but found an object with the keys {keys}"
                ));
            }
            (Value::Null, _) | (_, [_, ..]) => texts.push("".into()),
            (Value::String(text), []) => texts.push(clean(text)),
            (Value::Number(number), [])
                if number.is_f64()
                    && number.as_f64().is_some_and(|number| number.abs() >= 1e18) =>
            {
                return Err(format!(
                    "the number {number} is too long to be read exactly; write it as a string"
                ));
            }
            (other, []) => texts.push(other.to_string().into()),
        }
        Ok(())
    }

    /// Follows an element of a list. If that is a list again and may be a choice, it becomes one name.
    fn follow_element<'a>(
        &self,
        element: &'a Value,
        path: &[String],
        texts: &mut Vec<Cow<'a, str>>,
    ) -> Result<(), String> {
        let start = texts.len();
        self.follow(element, path, texts)?;
        if element.is_array() && texts.len() > start + 1 {
            self.has_inner_list.set(true);
            if let Some(separator) = &self.options.any_of {
                let choice = texts.split_off(start).join(separator);
                texts.push(choice.into());
            }
        }
        Ok(())
    }
}

/// Hands each element of an array to a function, and stops when that fails.
struct EachElement<'a>(&'a mut dyn FnMut(Value) -> Result<(), ()>);

impl<'de> Visitor<'de> for EachElement<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an array")
    }

    fn visit_seq<Elements: SeqAccess<'de>>(
        self,
        mut elements: Elements,
    ) -> Result<(), Elements::Error> {
        while let Some(element) = elements.next_element()? {
            (self.0)(element).map_err(|()| de::Error::custom(""))?;
        }
        Ok(())
    }
}
