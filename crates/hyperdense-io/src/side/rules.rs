//! The files of rules: substitutes, prerequisites and groups. Each has rows of a vertex and one or more names.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;
use hyperdense::{Builder, Group, Hypergraph, Need, Rules};

use super::Lookup;
use super::links::{NamedLink, Relation, read_links};
use super::lookup::Index;
use crate::collect::RawNeed;
use crate::message::{Notes, ReadError, Remark, Result, counted, quoted, quoted_list, switch};
use crate::table::Role;
use crate::text::{comparable, unknown_name};
use crate::{Note, ReadOptions, Source};

/// Notes the rows whose vertex is unknown. If that is all of them, the file is not about this input.
fn check_unknown(
    source: &Source,
    links: &[NamedLink],
    is_known: impl Fn(&str) -> bool,
    index: &Index<'_>,
) -> Result<Vec<Note>> {
    let mut notes = Notes::default();
    let mut unknown = links.iter().filter(|link| !is_known(&link.vertex));
    if let Some(NamedLink {
        line, vertex: name, ..
    }) = unknown.next()
    {
        let count = 1 + unknown.count();
        if count == links.len() {
            return Err(ReadError::at(*line, index.unknown(name)).in_file(source.name()));
        }
        notes.once(
            *line,
            format!("skipped {}: {}", counted(count, "row"), index.unknown(name)),
        );
    }
    Ok(notes.finish(source.name()))
}

pub(crate) fn need(raw: RawNeed) -> Need {
    let mut need = Need::any_of(raw.edge, raw.vertices);
    need.copies = raw.copies;
    need
}

/// All rules but the groups. A substitute or a prerequisite that no hyperedge holds becomes a vertex too.
pub(crate) fn read_rules(
    graph: Hypergraph,
    needs: Vec<Need>,
    options: &ReadOptions,
    notes: &mut Vec<Note>,
) -> Result<(Hypergraph, Rules)> {
    let mut rules = Rules::default();
    rules.tolerance = options.tolerance;
    rules.needs = needs;
    if options.substitutes.is_none() && options.prerequisites.is_none() {
        return Ok((graph, rules));
    }
    let lookup = Lookup::new(&graph, options)?;
    let index = lookup.index(Role::Vertex);
    let mut added = Added::default();
    for (source, pairs, relation) in [
        (
            &options.substitutes,
            &mut rules.substitutes,
            Relation::Substitute,
        ),
        (
            &options.prerequisites,
            &mut rules.prerequisites,
            Relation::Prerequisite,
        ),
    ] {
        let Some(source) = source else { continue };
        let links = read_links(source, relation, &index, options, notes)?;
        let known_before = added.names.len();
        pairs.extend(added.pairs(&links, relation, &index, options));
        notes.extend(check_unknown(
            source,
            &links,
            |name| added.find(name, &index, options).is_some(),
            &index,
        )?);
        if let new @ [_, ..] = &added.names[known_before..] {
            let mut own = Notes::default();
            own.once(
                None,
                format!(
                    "added {} that no set holds: {}",
                    counted(new.len(), "item"),
                    quoted_list(new, 3)
                ),
            );
            notes.extend(own.finish(source.name()));
        }
    }
    drop(index);
    let mut builder = Builder::from(graph);
    for name in &added.names {
        builder.add_vertex(name);
    }
    Ok((builder.build()?, rules))
}

/// The vertices that only the rules name.
#[derive(Default)]
struct Added {
    names: Vec<String>,
    numbers: HashMap<String, u32>,
}

impl Added {
    /// The links of known vertices as pairs of numbers. A name that they link to is added if it is new, and the
    /// prerequisites of such a name are followed in turn.
    fn pairs(
        &mut self,
        links: &[NamedLink],
        relation: Relation,
        index: &Index<'_>,
        options: &ReadOptions,
    ) -> Vec<(u32, u32)> {
        let mut pairs = Vec::new();
        let mut by_name: HashMap<String, Vec<&str>> = HashMap::default();
        let mut waiting = Vec::new();
        for NamedLink {
            vertex: name,
            other,
            ..
        } in links
        {
            match self.find(name, index, options) {
                Some(vertex) => waiting.push((vertex, other.as_str())),
                None => by_name
                    .entry(options.likeness().key(name))
                    .or_default()
                    .push(other),
            }
        }
        waiting.reverse();
        while let Some((vertex, name)) = waiting.pop() {
            let other = self
                .find(name, index, options)
                .unwrap_or_else(|| self.push(name, index.len(), options));
            pairs.push((vertex, other));
            let further = by_name.remove(&options.likeness().key(name));
            if relation == Relation::Prerequisite
                && let Some(further) = further
            {
                waiting.extend(further.into_iter().map(|name| (other, name)));
            }
        }
        pairs
    }

    fn find(&self, name: &str, index: &Index<'_>, options: &ReadOptions) -> Option<u32> {
        index
            .find(name)
            .next()
            .or_else(|| self.numbers.get(&options.likeness().key(name)).copied())
    }

    fn push(&mut self, name: &str, first: usize, options: &ReadOptions) -> u32 {
        let number = (first + self.names.len()) as u32;
        self.numbers.insert(options.likeness().key(name), number);
        self.names.push(name.into());
        number
    }
}

impl Lookup<'_> {
    /// Each vertex with each of its groups.
    pub(crate) fn memberships(
        &self,
        source: &Source,
        notes: &mut Vec<Note>,
    ) -> Result<Vec<(u32, String)>> {
        let index = self.index(Role::Vertex);
        let links = read_links(source, Relation::Group, &index, &self.options, notes)?;
        notes.extend(check_unknown(
            source,
            &links,
            |name| index.has(name),
            &index,
        )?);
        Ok(links
            .into_iter()
            .filter_map(|link| Some((index.find(&link.vertex).next()?, link.other)))
            .collect())
    }
}

/// Each group with its vertices, in the order of the names. A group keeps its first spelling.
pub(crate) fn grouped(
    memberships: Vec<(u32, String)>,
    options: &ReadOptions,
    notes: &mut Vec<Note>,
) -> Vec<(String, Vec<u32>)> {
    let mut groups = BTreeMap::<String, BTreeSet<u32>>::new();
    let mut spellings: HashMap<String, String> = HashMap::default();
    let mut own_notes = Notes::default();
    for (vertex, mut group) in memberships {
        let first = spellings
            .entry(comparable(&group, true))
            .or_insert_with(|| group.clone());
        if comparable(first, options.ignore_case) == comparable(&group, options.ignore_case) {
            group.clone_from(first);
        } else if !groups.contains_key(&group) {
            own_notes.add("case", None, || {
                let cause = format!(
                    "{} and {} differ only by case, and are two groups",
                    quoted(&group),
                    quoted(first)
                );
                Remark::from(cause).remedy([switch("ignore_case")], "they are one")
            });
        }
        groups.entry(group).or_default().insert(vertex);
    }
    notes.extend(own_notes.finish(options.groups.as_ref().map_or("", Source::name)));
    groups
        .into_iter()
        .map(|(name, members)| (name, members.into_iter().collect()))
        .collect()
}

/// The groups that have a budget.
pub(crate) fn budgeted(groups: &[(String, Vec<u32>)], options: &ReadOptions) -> Result<Vec<Group>> {
    let is_same = |own: &str, name: &str| {
        comparable(own, options.ignore_case) == comparable(name, options.ignore_case)
    };
    let group =
        |(name, budget): &(String, _)| match groups.iter().find(|(own, _)| is_same(own, name)) {
            Some((name, members)) => Ok(Group::new(name, members.iter().copied(), *budget)),
            None if options.groups.is_none() => Err(ReadError::of_option(
                "groups",
                format!(
                    "has to say which vertices are in the group {}",
                    quoted(name)
                ),
            )),
            None => {
                let cause = unknown_name("group", name, groups.iter().map(|(own, _)| own));
                Err(ReadError::of_option(
                    "group_budget",
                    format!("names a group without members: {cause}"),
                ))
            }
        };
    options.group_budgets.iter().map(group).collect()
}
