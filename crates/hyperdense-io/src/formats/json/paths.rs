//! Finds, from the first records of a JSON file, where each has its items and its name.

use std::collections::BTreeMap;

use serde_json::Value;

use super::columns::{Columns, cell_text};
use super::shape::{children, holds_records};
use crate::ReadOptions;
use crate::cells::Stored;
use crate::message::{ReadError, Result, quoted, set};
use crate::stream::Stream;
use crate::table::{Role, loose, offer_pairs, only};
use crate::text::unknown_name;

/// The keys that lead from a record to some of its values. Arrays on the way are passed through.
pub(super) type Path = Vec<String>;

/// The last step of a path that takes the keys of an object, where others take a value.
pub(super) const KEYS: &str = "*";

const MOST_OFFERS: usize = 12;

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
    /// As [`Self::new`] for the children of `records`. If those are rather collections of different things, as the
    /// sections of a document are, each that has lists is offered.
    pub(super) fn of_document(
        records: &Value,
        wrapper: &[String],
        options: &ReadOptions,
    ) -> Result<Self> {
        let paths = Self::new(&Vec::from_iter(children(records)), wrapper, options);
        let has_plain_member =
            children(records).any(|child| !child.is_array() && !child.is_object());
        let Some(members) = records.as_object().filter(|_| options.vertex.is_empty()) else {
            return paths;
        };
        if paths.is_ok() && !has_plain_member {
            return paths;
        }
        let mut lists = Vec::new();
        let mut layouts = Vec::new();
        for (key, collection) in members.iter().filter(|(_, value)| holds_records(value)) {
            let outline = Outline::new(&Vec::from_iter(children(collection)));
            lists.extend(
                outline
                    .leaves(true)
                    .map(|path| [wrapper, std::slice::from_ref(key), path].concat()),
            );
            layouts.push(outline.leaves);
        }
        let are_alike = layouts.len() > 1 && layouts.iter().all(|layout| *layout == layouts[0]);
        if lists.is_empty() || are_alike && !has_plain_member {
            return paths;
        }
        Err(choose("vertex", "the vertices", &lists))
    }

    /// Completes what the user gave, or stops with the candidates. `wrapper` leads to the records.
    pub(super) fn new(
        records: &[&Value],
        wrapper: &[String],
        options: &ReadOptions,
    ) -> Result<Self> {
        let outline = Outline::new(records);
        let find = |wanted: &str| outline.find(wanted, wrapper);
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
        let completed = paths
            .complete_vertex(&outline)
            .and_then(|()| paths.complete_edge(&outline, options));
        let are_rows = outline.leaves(true).next().is_none()
            && outline.keyed.is_empty()
            && outline.leaves.len() > 1;
        match completed {
            Ok(()) => Ok(paths),
            Err(error) if are_rows => {
                Err(outline.offer_as_table(records, options).unwrap_or(error))
            }
            Err(error) => Err(error),
        }
    }

    /// Whether a record is nothing but its items.
    pub(super) fn are_bare(&self) -> bool {
        matches!(&self.vertex[..], [path] if path.is_empty())
            && self.edge.is_empty()
            && self.cost.is_none()
            && self.weight.is_none()
    }

    fn complete_vertex(&mut self, outline: &Outline) -> Result<()> {
        if !self.vertex.is_empty() {
            return Ok(());
        } else if outline.leaves.is_empty() {
            self.vertex.push(Path::new());
            return Ok(());
        }
        let has_lists = outline.leaves(true).next().is_some();
        let is_free = |path: &&Path| Some(*path) != self.cost.as_ref() && !self.edge.contains(path);
        let candidates: Vec<&Path> = outline.leaves(has_lists).filter(is_free).collect();
        let is_one_list = !has_lists
            || candidates
                .iter()
                .all(|path| path.first() == candidates[0].first());
        let has_vertex_name = candidates
            .iter()
            .any(|path| role(path) == Some(Role::Vertex));
        let wanted = if has_vertex_name {
            Role::Vertex
        } else {
            Role::Name
        };
        let named = only(
            candidates
                .iter()
                .filter(|path| role(path) == Some(wanted) && is_one_list),
        );
        let may_be_keys = !outline.keyed.is_empty() && !has_lists && !has_vertex_name;
        match only(&candidates).or(named) {
            Some(&path) if !may_be_keys => self.vertex.push(path.clone()),
            _ => {
                let offers: Vec<Path> = outline.keyed.iter().chain(candidates).cloned().collect();
                return Err(choose("vertex", "the vertices", &offers));
            }
        }
        Ok(())
    }

    fn complete_edge(&mut self, outline: &Outline, options: &ReadOptions) -> Result<()> {
        self.is_flat = options.split.is_none()
            && matches!(&self.vertex[..], [path] if outline.leaves.get(path) == Some(&false));
        if !self.edge.is_empty() {
            return Ok(());
        }
        let is_item = |path: &Path| {
            self.vertex
                .iter()
                .any(|own| path.starts_with(without_keys(own)))
        };
        let is_free = |path: &&Path| !is_item(path) && Some(*path) != self.weight.as_ref();
        let keys: Vec<Path> = outline.leaves(false).filter(is_free).cloned().collect();
        let named = |wanted| {
            only(
                keys.iter()
                    .filter(|path| path.len() == 1 && role(path) == Some(wanted)),
            )
        };
        let fallback = if self.is_flat {
            only(&keys)
        } else {
            named(Role::Name)
        };
        match named(Role::Edge).or(fallback) {
            Some(path) => self.edge.push(path.clone()),
            None if !self.is_flat => {}
            None if keys.is_empty() => {
                return Err(ReadError::new(
                    "expected arrays of items, or records that hold one",
                ));
            }
            None => return Err(choose("edge", "the name of the hyperedge", &keys)),
        }
        Ok(())
    }
}

fn role(path: &Path) -> Option<Role> {
    Role::of(path.last()?)
}

fn without_keys(path: &[String]) -> &[String] {
    match path {
        [object @ .., last] if last == KEYS => object,
        _ => path,
    }
}

/// What the first records hold.
struct Outline {
    /// The paths to all plain values and empty lists, each with whether it passes through an array.
    leaves: BTreeMap<Path, bool>,
    /// The paths to the keys of objects whose keys are data, as the names of dependencies are. Each ends in [`KEYS`].
    keyed: Vec<Path>,
}

impl Outline {
    fn new(records: &[&Value]) -> Self {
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

    /// The paths that pass through an array, or those that do not.
    fn leaves(&self, is_listed: bool) -> impl Iterator<Item = &Path> {
        self.leaves
            .iter()
            .filter(move |&(_, &own)| own == is_listed)
            .map(|(path, _)| path)
    }

    /// The path that an option names, with or without the `wrapper`.
    fn find(&self, wanted: &str, wrapper: &[String]) -> Result<Path> {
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
        let error = ReadError::new(unknown_name(
            "path",
            wanted,
            self.leaves.keys().map(|path| path.join(".")),
        ));
        let is_object = self
            .leaves(false)
            .any(|leaf| leaf.split_last().is_some_and(|(_, object)| is_it(object)));
        if is_object {
            return Err(error.remedy(
                [set("vertex", format!("{wanted}.{KEYS}"))],
                "its keys are the vertices",
            ));
        }
        Err(error)
    }

    /// The readings of records without lists, ranked as those of a table are.
    fn offer_as_table(&self, records: &[&Value], options: &ReadOptions) -> Option<ReadError> {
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
            &mut Stream::of_stored(Stored::new(Columns(columns), "")),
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

/// Finds the objects whose keys change from record to record, given the values at one path. Fields are mostly the same.
fn find_keyed(values: &[&Value], path: &mut Path, keyed: &mut Vec<Path>) {
    let objects = values.iter().filter_map(|value| value.as_object());
    let mut members: BTreeMap<&String, Vec<&Value>> = BTreeMap::new();
    for (key, member) in objects.clone().flatten() {
        members.entry(key).or_default().push(member);
    }
    let count = objects.count();
    let constant = members.values().filter(|own| own.len() == count).count();
    if 2 * constant < members.len() {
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

fn choose(keyword: &'static str, what: &str, candidates: &[Path]) -> ReadError {
    let mut error = ReadError::doubt(None, format!("cannot tell which key holds {what}"));
    for path in candidates.iter().take(MOST_OFFERS) {
        let effect = match without_keys(path) {
            object if object.len() == path.len() => {
                format!("the values at {} do", quoted(&path.join(".")))
            }
            [] => "the keys of each record do".into(),
            object => format!("the keys of {} do", quoted(&object.join("."))),
        };
        error = error.remedy([set(keyword, path.join("."))], effect);
    }
    error
}
