//! Finds, from the first records of a JSON file, where each has its items and its name.

use std::cmp::Reverse;

use serde_json::Value;

use super::outline::{Outline, fitness};
use super::shape::{children, holds_records};
use crate::ReadOptions;
use crate::message::{ReadError, Remark, Result, quoted, set};
use crate::table::{Role, only};

/// The keys that lead from a record to some of its values. Arrays on the way are passed through.
pub(super) type Path = Vec<String>;

/// The last step of a path that takes the keys of an object, where others take a value.
pub(super) const KEYS: &str = "*";

const MOST_OFFERS: usize = 12;
const MOST_COMPARED: usize = 100;

/// Where each record holds what.
#[derive(Debug, Default)]
pub(super) struct Paths {
    pub(super) vertex: Vec<Path>,
    pub(super) edge: Vec<Path>,
    pub(super) cost: Option<Path>,
    pub(super) weight: Option<Path>,
    /// Whether a record is one incidence, to be grouped with the others of its key.
    pub(super) is_flat: bool,
    /// A note on other values that might have been meant.
    pub(super) remark: Option<Remark>,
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
        if !options.vertex.is_empty() {
            return paths;
        }
        let Some(members) = records.as_object() else {
            return paths;
        };
        if paths.is_ok() && !has_plain_member {
            return paths;
        }
        let mut lists = Vec::new();
        let mut layouts = Vec::new();
        for (key, collection) in members.iter().filter(|(_, value)| holds_records(value)) {
            let own = Vec::from_iter(children(collection));
            let outline = Outline::new(&own);
            for path in outline.leaves(true).take(MOST_COMPARED) {
                lists.push((
                    fitness(&own, path),
                    [wrapper, std::slice::from_ref(key), path].concat(),
                ));
            }
            layouts.push(outline.leaves);
        }
        let are_alike = layouts.len() > 1 && layouts.iter().all(|layout| *layout == layouts[0]);
        if lists.is_empty() || are_alike && !has_plain_member {
            return paths;
        }
        lists.sort_by_key(|&(fitness, _)| Reverse(fitness));
        Err(choose(
            "vertex",
            "the vertices",
            &Vec::from_iter(lists.into_iter().map(|(_, path)| path)),
        ))
    }

    /// The paths in a file that is one hyperedge. It may lack one that other files have.
    pub(super) fn of_file(record: &Value, options: &ReadOptions) -> Result<Self> {
        let outline = Outline::of_file(record);
        let find = |wanted: &str| outline.find(wanted, &[]);
        let find_or_miss = |wanted: &String| {
            find(wanted).unwrap_or_else(|_| wanted.split('.').map(String::from).collect())
        };
        let mut paths = Self {
            vertex: options.vertex.iter().map(find_or_miss).collect(),
            cost: options.own_cost_column().map(find).transpose()?,
            weight: options.own_weight_column().map(find).transpose()?,
            ..Self::default()
        };
        if paths.vertex.is_empty() && !outline.keyed.is_empty() {
            return Err(offer_vertices(
                &[record],
                &outline,
                outline.leaves(true).collect(),
            ));
        }
        paths.complete_vertex(&[record], &outline)?;
        Ok(paths)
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
            remark: None,
        };
        let completed = paths
            .complete_vertex(records, &outline)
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

    fn complete_vertex(&mut self, records: &[&Value], outline: &Outline) -> Result<()> {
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
        let chosen = match only(&candidates).or(named) {
            Some(&path) if !may_be_keys => path.clone(),
            _ => return Err(offer_vertices(records, outline, candidates)),
        };
        if let Some(keys) = outline
            .keyed
            .iter()
            .find(|keys| role(without_keys(keys)) == Some(Role::Vertex))
        {
            let remark = Remark::from(format!(
                "took the vertices from {}",
                quoted(&chosen.join("."))
            ));
            self.remark = Some(remark.remedy(
                [set("vertex", keys.join("."))],
                "they are the keys of that object",
            ));
        }
        self.vertex.push(chosen);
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
        let is_free = |path: &&Path| {
            !is_item(path) && !outline.is_below_keys(path) && Some(*path) != self.weight.as_ref()
        };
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

fn role(path: &[String]) -> Option<Role> {
    Role::of(path.last()?)
}

/// The path to the object whose keys a path takes. Any other path stays as it is.
pub(super) fn without_keys(path: &[String]) -> &[String] {
    match path {
        [object @ .., last] if last == KEYS => object,
        _ => path,
    }
}

/// The stop that offers the keys of objects and some other paths, the fittest first.
fn offer_vertices(records: &[&Value], outline: &Outline, mut others: Vec<&Path>) -> ReadError {
    others.retain(|path| !outline.is_below_keys(path));
    let mut offers: Vec<Path> = outline
        .keyed
        .iter()
        .chain(others)
        .take(MOST_COMPARED)
        .cloned()
        .collect();
    offers.sort_by_cached_key(|path| Reverse(fitness(records, path)));
    choose("vertex", "the vertices", &offers)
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
