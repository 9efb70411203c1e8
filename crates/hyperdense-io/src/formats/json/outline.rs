//! The paths that the first records of a JSON file have, and what lies at their ends.

use std::collections::BTreeMap;

use foldhash::HashSet;
use serde_json::Value;

use super::columns::{JsonColumns, cell_text};
use super::paths::{KEYS, Path, without_keys};
use crate::ReadOptions;
use crate::cells::Stored;
use crate::message::{ReadError, Result, quoted};
use crate::stream::Stream;
use crate::table::{Role, loose, offer_pairs};
use crate::text::unknown_name;

/// What the first records hold.
pub(super) struct Outline {
    /// The paths to all plain values and empty lists, each with whether it passes through an array.
    pub(super) leaves: BTreeMap<Path, bool>,
    /// The paths to the keys of objects whose keys are data, as the names of dependencies are. Each ends in [`KEYS`].
    pub(super) keyed: Vec<Path>,
}

impl Outline {
    pub(super) fn new(records: &[&Value]) -> Self {
        let mut leaves = BTreeMap::new();
        for record in records {
            find_leaves(record, &mut Path::new(), false, &mut leaves);
        }
        // A key that holds a list of objects in one record may hold an empty list in another.
        let mut inner = Vec::new();
        for ((path, &is_listed), next) in leaves.iter().zip(leaves.keys().skip(1)) {
            if next.starts_with(path) && (is_listed || path.is_empty()) {
                inner.push(path.clone());
            }
        }
        leaves.retain(|path, _| inner.binary_search(path).is_err());
        let mut keyed = Vec::new();
        find_keyed(records, &mut Path::new(), &mut keyed);
        Self { leaves, keyed }
    }

    /// The outline of one record that is a whole file. Any object in it may have data for its keys, since no other record tells.
    pub(super) fn of_file(record: &Value) -> Self {
        let objects = record
            .as_object()
            .into_iter()
            .flatten()
            .filter(|(_, member)| member.is_object());
        Self {
            keyed: objects
                .map(|(key, _)| vec![key.clone(), KEYS.to_owned()])
                .collect(),
            ..Self::new(&[record])
        }
    }

    /// Whether a path leads into an inner object whose keys are data. Few records have the same such path.
    pub(super) fn is_below_keys(&self, path: &[String]) -> bool {
        self.keyed
            .iter()
            .map(|keys| without_keys(keys))
            .any(|object| !object.is_empty() && path.starts_with(object))
    }

    /// The paths that pass through an array, or those that do not.
    pub(super) fn leaves(&self, is_listed: bool) -> impl Iterator<Item = &Path> {
        self.leaves
            .iter()
            .filter(move |&(_, &own)| own == is_listed)
            .map(|(path, _)| path)
    }

    /// The path that an option names, with or without the `wrapper`.
    pub(super) fn find(&self, wanted: &str, wrapper: &[String]) -> Result<Path> {
        if let Some(exact) = self.leaves.keys().find(|path| path.join(".") == wanted) {
            return Ok(exact.clone());
        }
        let is_it = |path: &[String]| {
            [&[][..], wrapper]
                .iter()
                .any(|start| loose(&[start, path].concat().join(".")) == loose(wanted))
        };
        let found = if wanted.ends_with(KEYS) {
            let mut objects = self
                .leaves
                .keys()
                .flat_map(|leaf| (0..leaf.len()).map(|length| &leaf[..length]));
            objects
                .find(|object| is_it(object))
                .map(|object| [object, &[KEYS.to_owned()]].concat())
        } else {
            self.leaves
                .keys()
                .chain(&self.keyed)
                .find(|path| is_it(path))
                .cloned()
        };
        if let Some(path) = found {
            return Ok(path);
        } else if self.leaves.is_empty() {
            return Ok(wanted.split('.').map(str::to_owned).collect());
        }
        let mut cause = unknown_name(
            "path",
            wanted,
            self.leaves.keys().map(|path| path.join(".")),
        );
        if self
            .leaves(false)
            .any(|leaf| leaf.split_last().is_some_and(|(_, object)| is_it(object)))
        {
            cause += &format!(
                "; the keys of that object are {}",
                quoted(&format!("{wanted}.{KEYS}"))
            );
        }
        Err(ReadError::new(cause))
    }

    /// The readings of records without lists, ranked as those of a table are.
    pub(super) fn offer_as_table(
        &self,
        records: &[&Value],
        options: &ReadOptions,
    ) -> Option<ReadError> {
        let mut columns = Vec::new();
        for path in self.leaves.keys().take(100) {
            let cell =
                |record: &&Value| cell_text(path.iter().fold(*record, |value, key| &value[key]));
            columns.push((
                path.join("."),
                records.iter().take(1000).map(cell).collect(),
            ));
        }
        offer_pairs(
            &mut Stream::of_stored(Stored::new(JsonColumns(columns), "")),
            options,
        )
    }
}

fn find_leaves(value: &Value, path: &mut Path, is_listed: bool, leaves: &mut BTreeMap<Path, bool>) {
    match value {
        Value::Null => {}
        Value::Array(elements) if !elements.is_empty() => {
            for element in elements {
                find_leaves(element, path, true, leaves);
            }
        }
        Value::Object(members) => {
            for (key, member) in members {
                path.push(key.clone());
                find_leaves(member, path, is_listed, leaves);
                path.pop();
            }
        }
        _ => *leaves.entry(path.clone()).or_default() |= is_listed || value.is_array(),
    }
}

/// Finds the objects whose keys change from record to record or are all true or false, given the values at one path.
fn find_keyed(values: &[&Value], path: &mut Path, keyed: &mut Vec<Path>) {
    let objects = values.iter().filter_map(|value| value.as_object());
    let mut members: BTreeMap<&String, Vec<&Value>> = BTreeMap::new();
    for (key, member) in objects.clone().flatten() {
        members.entry(key).or_default().push(member);
    }
    let count = objects.count();
    let constant = members.values().filter(|own| own.len() == count).count();
    let are_flags =
        members.len() > 2 && members.values().flatten().all(|member| member.is_boolean());
    if 2 * constant < members.len() || are_flags {
        keyed.push([&path[..], &[KEYS.to_owned()]].concat());
    }
    for (key, own) in members
        .into_iter()
        .filter(|(_, own)| 2 * own.len() >= count)
    {
        path.push(key.clone());
        find_keyed(&own, path, keyed);
        path.pop();
    }
}

/// How well the values at a path would do as items, for sorting. The fields are compared in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PathFitness {
    /// Whether the values differ and are no amounts.
    may_be_names: bool,
    /// Whether a value stands more than once.
    recurs: bool,
    /// Whether the key says that they are items, and there are more than two.
    is_named_so: bool,
    distinct: usize,
}

pub(super) fn fitness(records: &[&Value], path: &[String]) -> PathFitness {
    let mut values = Vec::new();
    for record in records {
        find_values(record, path, &mut values);
    }
    let distinct = values.iter().collect::<HashSet<_>>().len();
    let role = path
        .iter()
        .rfind(|key| *key != KEYS)
        .and_then(|key| Role::of(key));
    let is_amount = matches!(
        role,
        Some(Role::Quantity | Role::Cost | Role::Weight | Role::Detail)
    );
    PathFitness {
        may_be_names: !is_amount && distinct > 1,
        recurs: distinct < values.len(),
        is_named_so: role == Some(Role::Vertex) && distinct > 2,
        distinct,
    }
}

fn find_values(value: &Value, path: &[String], values: &mut Vec<String>) {
    match (value, path) {
        (Value::Array(elements), _) => {
            for element in elements {
                find_values(element, path, values);
            }
        }
        (Value::Object(members), [key]) if key == KEYS => values.extend(members.keys().cloned()),
        (Value::Object(_), [key, rest @ ..]) => find_values(&value[key], rest, values),
        (Value::Null | Value::Object(_), _) | (_, [_, ..]) => {}
        (plain, []) => values.push(cell_text(plain)),
    }
}
