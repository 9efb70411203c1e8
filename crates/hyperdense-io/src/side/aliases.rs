//! Rows of names that are one vertex.
//!
//! A row of two is an alias and the name to keep, and a longer row starts with the name to keep.
//! Rows that share a name join, under the name that no row gives as an alias.

use foldhash::HashMap;

use super::json::{json_as_rows, json_texts};
use super::{side_options, with_stream};
use crate::collect::Sets;
use crate::message::{Notes, Result, quoted};
use crate::table::{Grid, Role, loose};
use crate::text::{Likeness, suggestion};
use crate::{Note, ReadOptions, Source};

/// How headings start for the name to keep, and for the other.
const KEPT_HEADINGS: &[&str] = &[
    "canonical",
    "preferred",
    "new",
    "current",
    "correct",
    "master",
];
const ALIAS_HEADINGS: &[&str] = &["synonym", "variant", "old", "former", "legacy", "previous"];

fn is_among(heading: &str, words: &[&str]) -> bool {
    let heading = loose(heading);
    let is_noun = |rest: &str| rest.is_empty() || rest == "s" || Role::of(rest).is_some();
    words
        .iter()
        .any(|word| heading.strip_prefix(word).is_some_and(is_noun))
}

#[derive(Debug, Default)]
pub(crate) struct Aliases {
    file: String,
    likeness: Likeness,
    positions: HashMap<String, usize>,
    names: Vec<Name>,
    notes: Vec<Note>,
}

#[derive(Debug)]
struct Name {
    text: String,
    line: u64,
    /// Leads towards the name that is kept, and to that one itself once all rows are in.
    leader: usize,
    claim: KeepClaim,
}

/// How strong a name's claim to be kept is. Claims compare field by field, in this order.
#[derive(Debug, PartialEq, PartialOrd)]
struct KeepClaim {
    /// Whether no row gives the name as an alias.
    is_no_alias: bool,
    /// How many rows ask to keep the name.
    rows: usize,
}

impl Aliases {
    pub(crate) fn read(source: &Source, options: &ReadOptions) -> Result<Self> {
        let mut aliases = Self {
            file: source.name().into(),
            likeness: options.likeness(),
            ..Self::default()
        };
        let ((), notes) = with_stream(source, options, |stream| {
            json_as_rows(stream, |key, value| {
                if value.get().starts_with('[') {
                    json_texts(value)
                        .into_iter()
                        .map(|alias| vec![alias, key.clone()])
                        .collect()
                } else {
                    vec![[vec![key], json_texts(value)].concat()]
                }
            })?;
            let options = side_options(options);
            let mut grid = Grid::without_header(stream, &options, &source.extension())?;
            let is_heading = |name: &String| {
                (Role::of(name).is_some()
                    || is_among(name, KEPT_HEADINGS)
                    || is_among(name, ALIAS_HEADINGS))
                    && !name.contains(char::is_numeric)
            };
            let looks_headed = grid
                .sample
                .first()
                .is_some_and(|first| first.fields.iter().all(is_heading));
            grid.pass(0, grid.stream.has_header().unwrap_or(looks_headed));
            let keeps_first = loose(grid.heading(1)).starts_with("alias")
                || is_among(grid.heading(1), ALIAS_HEADINGS)
                || is_among(grid.heading(0), KEPT_HEADINGS);
            grid.stream.each_row(grid.dialect, |row| {
                let mut names: Vec<&str> = row.iter().filter(|name| !name.is_empty()).collect();
                match names[..] {
                    [name] => {
                        return Err(row.error(format!(
                            "expected two or more names for one vertex, but found only {}",
                            quoted(name)
                        )));
                    }
                    [_, _] if !keeps_first => names.reverse(),
                    _ => {}
                }
                aliases.join(&names, row.line);
                Ok(())
            })
        })?;
        aliases.settle();
        Ok(Self { notes, ..aliases })
    }

    /// Makes one vertex of names, of which the first is to be kept.
    fn join(&mut self, names: &[&str], line: u64) {
        let mut leader = None;
        for &text in names {
            let next = self.names.len();
            let position = *self
                .positions
                .entry(self.likeness.key(text))
                .or_insert(next);
            if position == next {
                self.names.push(Name {
                    text: text.into(),
                    line,
                    leader: next,
                    claim: KeepClaim {
                        is_no_alias: true,
                        rows: 0,
                    },
                });
            }
            let claim = &mut self.names[position].claim;
            if leader.is_none() {
                claim.rows += 1;
            } else {
                claim.is_no_alias = false;
            }
            let own = self.leader(position);
            self.names[own].leader = *leader.get_or_insert(own);
        }
    }

    fn leader(&mut self, mut position: usize) -> usize {
        while self.names[position].leader != position {
            self.names[position].leader = self.names[self.names[position].leader].leader;
            position = self.names[position].leader;
        }
        position
    }

    /// Points each name at the one of its group that has the best claim to be kept.
    fn settle(&mut self) {
        let leaders: Vec<usize> = (0..self.names.len())
            .map(|position| self.leader(position))
            .collect();
        let mut kept: Vec<usize> = (0..self.names.len()).collect();
        for (position, &leader) in leaders.iter().enumerate() {
            if self.names[position].claim > self.names[kept[leader]].claim {
                kept[leader] = position;
            }
        }
        for (name, leader) in self.names.iter_mut().zip(leaders) {
            name.leader = kept[leader];
        }
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.positions.get(&self.likeness.key(name)).copied()
    }

    pub(super) fn kept_name(&self, name: &str) -> Option<&str> {
        Some(&self.names[self.names[self.position(name)?].leader].text)
    }

    /// Joins the vertices, and notes an alias that is none of them.
    pub(crate) fn apply(self, sets: &mut Sets) -> Vec<Note> {
        let mut is_used = vec![false; self.names.len()];
        let mut others = Vec::new();
        sets.rename(|name| {
            match self.position(name) {
                Some(position) => is_used[position] = true,
                None => others.push(name.to_owned()),
            }
            self.kept_name(name)
        });
        let mut notes = Notes::default();
        for (position, name) in self.names.iter().enumerate() {
            if !is_used[position] && name.leader != position {
                notes.add("unknown", name.line, || {
                    format!(
                        "there is no vertex {}{}",
                        quoted(&name.text),
                        suggestion(&name.text, &others)
                    )
                });
            }
        }
        self.notes
            .into_iter()
            .chain(notes.finish(&self.file))
            .collect()
    }
}
