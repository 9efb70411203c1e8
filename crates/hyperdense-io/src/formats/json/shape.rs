//! Finds, from the start of a JSON file, where its records and their items are.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::ReadOptions;
use crate::message::{ReadError, Result, quoted, set};
use crate::table::{Role, loose, only};
use crate::text::unknown_name;

/// The keys that lead from a record to some of its values. Arrays on the way are passed through.
pub(super) type Path = Vec<String>;

/// The first value of a text that may stop anywhere: it is cut back to a whole element and closed.
pub(crate) fn sample(head: &str) -> Option<Value> {
    let (mut closers, mut in_string, mut is_escaped) = (String::new(), false, false);
    let (mut end, mut depth) = (0, 0);
    for (position, byte) in head.bytes().enumerate() {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'"' => in_string = !in_string,
            _ if in_string => is_escaped = byte == b'\\',
            b'[' | b'{' => {
                closers.push(if byte == b'[' { ']' } else { '}' });
                (end, depth) = (position + 1, closers.len());
            }
            b']' | b'}' => {
                closers.pop();
                (end, depth) = (position + 1, closers.len());
                if depth == 0 {
                    break;
                }
            }
            b',' => (end, depth) = (position, closers.len()),
            _ => {}
        }
    }
    let closed: String = head[..end]
        .chars()
        .chain(closers[..depth].chars().rev())
        .collect();
    serde_json::from_str(&closed).ok()
}

/// The keys that lead to the collection of records, and that collection. A document often wraps
/// it, as in `{"count": 2, "orders": [...]}`.
pub(super) fn find_records<'a>(root: &'a Value, options: &ReadOptions) -> (Path, &'a Value) {
    let (mut path, mut value) = (Path::new(), root);
    let mut wanted = options
        .vertex
        .first()
        .into_iter()
        .flat_map(|vertex| vertex.split('.'));
    let holds_records = |value: &Value| {
        children(value).next().is_some()
            && children(value).all(|child| child.is_array() || child.is_object())
    };
    while let Value::Object(members) = value {
        let wanted = wanted.next().map(loose);
        let named = members
            .iter()
            .find(|(key, value)| Some(loose(key)) == wanted && holds_records(value));
        // Members that are all arrays or all objects are the records themselves, under their names.
        let is_uniform = members.len() > 1
            && (members.values().all(Value::is_array) || members.values().all(Value::is_object));
        let Some((key, inner)) = named.or_else(|| {
            only(
                members
                    .iter()
                    .filter(|(_, value)| holds_records(value) && !is_uniform),
            )
        }) else {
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

pub(super) fn children(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten().chain(
        value
            .as_object()
            .into_iter()
            .flat_map(|members| members.values()),
    )
}

/// Where each record holds what.
#[derive(Debug, Default)]
pub(super) struct Paths {
    pub(super) vertex: Vec<Path>,
    pub(super) edge: Vec<Path>,
    pub(super) cost: Option<Path>,
    pub(super) weight: Option<Path>,
    /// Whether a record is one incidence, to be grouped with the others of its key.
    pub(super) is_flat: bool,
}

impl Paths {
    /// Completes what the user gave, or stops with the candidates. `wrapper` leads to the records.
    pub(super) fn new<'a>(
        records: impl Iterator<Item = &'a Value>,
        wrapper: &[String],
        options: &ReadOptions,
    ) -> Result<Self> {
        let mut leaves = BTreeMap::new();
        records.for_each(|record| find_leaves(record, &mut Path::new(), false, &mut leaves));
        // A key that holds a list of objects in one record may hold an empty list in another.
        let is_inner = |path: &Path| {
            leaves
                .range(path.clone()..)
                .nth(1)
                .is_some_and(|(next, _): (&Path, _)| next.starts_with(path))
        };
        let inner: Vec<Path> = leaves
            .iter()
            .filter(|&(path, &is_listed)| is_inner(path) && (is_listed || path.is_empty()))
            .map(|(path, _)| path.clone())
            .collect();
        leaves.retain(|path, _| inner.binary_search(path).is_err());
        let find = |wanted: &str| {
            let is_it = |path: &&Path| {
                [&[][..], wrapper]
                    .iter()
                    .any(|start| loose(&[start, &path[..]].concat().join(".")) == loose(wanted))
            };
            let exact = leaves.keys().find(|path| path.join(".") == wanted);
            let found = exact.or_else(|| leaves.keys().find(is_it)).cloned();
            let unseen = || {
                leaves
                    .is_empty()
                    .then(|| wanted.split('.').map(str::to_owned).collect())
            };
            found.or_else(unseen).ok_or_else(|| {
                ReadError::new(unknown_name(
                    "path",
                    wanted,
                    leaves.keys().map(|path| path.join(".")),
                ))
            })
        };
        let mut paths = Self {
            vertex: options
                .vertex
                .iter()
                .map(|wanted| find(wanted))
                .collect::<Result<_>>()?,
            edge: options
                .edge
                .iter()
                .map(|wanted| find(wanted))
                .collect::<Result<_>>()?,
            cost: options.own_cost_column().map(find).transpose()?,
            weight: options.own_weight_column().map(find).transpose()?,
            is_flat: false,
        };
        let role = |path: &Path| Role::of(path.last()?);
        let of_kind = |is_listed: bool| {
            leaves
                .iter()
                .filter(move |&(_, &other)| other == is_listed)
                .map(|(path, _)| path)
        };
        if paths.vertex.is_empty() {
            let candidates: Vec<&Path> = of_kind(of_kind(true).next().is_some())
                .filter(|&path| Some(path) != paths.cost.as_ref() && !paths.edge.contains(path))
                .collect();
            let is_one_list = candidates
                .iter()
                .all(|path| path.first() == candidates[0].first() || !leaves[*path]);
            let named = |wanted| {
                only(
                    candidates
                        .iter()
                        .filter(|path| role(path) == Some(wanted) && is_one_list),
                )
            };
            let has_vertex_name = candidates
                .iter()
                .any(|path| role(path) == Some(Role::Vertex));
            let found = only(&candidates).or_else(|| {
                named(if has_vertex_name {
                    Role::Vertex
                } else {
                    Role::Name
                })
            });
            paths.vertex = match found {
                Some(&path) => vec![path.clone()],
                None if leaves.is_empty() => vec![Path::new()],
                None => return Err(choose("vertex", "the vertices", &candidates)),
            };
        }
        paths.is_flat = options.split.is_none()
            && matches!(&paths.vertex[..], [path] if leaves.get(path) == Some(&false));
        if paths.edge.is_empty() {
            let keys: Vec<&Path> = of_kind(false)
                .filter(|&path| !paths.vertex.contains(path) && Some(path) != paths.weight.as_ref())
                .collect();
            let named = |wanted| {
                only(
                    keys.iter()
                        .filter(|path| path.len() == 1 && role(path) == Some(wanted)),
                )
            };
            let fallback = || {
                if paths.is_flat {
                    only(&keys)
                } else {
                    named(Role::Name)
                }
            };
            match named(Role::Edge).or_else(fallback) {
                Some(&path) => paths.edge.push(path.clone()),
                None if paths.is_flat && keys.is_empty() => {
                    return Err(ReadError::new(
                        "expected arrays of items, or records that hold one",
                    ));
                }
                None if paths.is_flat => {
                    return Err(choose("edge", "the name of the hyperedge", &keys));
                }
                None => {}
            }
        }
        Ok(paths)
    }
}

/// Enters the paths to all plain values and empty lists, each with whether it passes through an array.
fn find_leaves(value: &Value, path: &mut Path, is_listed: bool, leaves: &mut BTreeMap<Path, bool>) {
    match value {
        Value::Null => {}
        Value::Array(elements) if !elements.is_empty() => elements
            .iter()
            .for_each(|element| find_leaves(element, path, true, leaves)),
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

fn choose(keyword: &'static str, what: &str, candidates: &[&Path]) -> ReadError {
    let choice = |error: ReadError, path: &&Path| {
        let path = path.join(".");
        error.remedy(
            [set(keyword, &path)],
            format!("the values at {} do", quoted(&path)),
        )
    };
    candidates.iter().take(12).fold(
        ReadError::new(format!("cannot tell which key holds {what}")),
        choice,
    )
}
