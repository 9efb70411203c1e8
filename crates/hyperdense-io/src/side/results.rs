//! Our own results as lists. Their layout is known, so nothing is guessed, whatever the names look like.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use super::json::{json_members, json_texts, member};
use super::lookup::Index;
use super::mentions::{ListRow, NameMention, in_column, parse_count, rows};
use crate::Separator;
use crate::cells::{ITEM_MARK, list_items};
use crate::message::{ReadError, Result};
use crate::table::Role;
use crate::text::{CELL_SEPARATOR, Comments, Dialect};

/// The headings that the table of a selection or an order may have.
pub const OWN_COLUMNS: [&str; 22] = [
    "vertex",
    "name",
    "group",
    "copies",
    "cost",
    "worth",
    "change",
    "sales",
    "step",
    "k",
    "weight",
    "bound",
    "baseline",
    "completes",
    "holdout_weight",
    "holdout_baseline",
    "towards",
    "text",
    "replanned",
    "proved",
    "added",
    "removed",
];
/// The headings that the table of a frontier begins with.
const FRONTIER_HEADINGS: [&str; 4] = ["k", "cost", "weight", "bound"];

/// What stands between the names in a cell of that table.
const LIST_JOINT: &str = "; ";

/// The names in a JSON array, if the text is one.
pub(super) fn in_json_array(text: &str) -> Option<Vec<NameMention>> {
    if !text.trim_start().starts_with('[') {
        return None;
    }
    let list: &RawValue = serde_json::from_str(text).ok()?;
    Some(
        json_texts(list)
            .into_iter()
            .map(|name| NameMention::bare(None, name))
            .collect(),
    )
}

/// The vertices or the hyperedges of a result or a certificate. A frontier or an order gives the vertices at its end,
/// and layers give those of every layer.
pub(super) fn in_json(text: &str, role: Role) -> Result<Vec<NameMention>> {
    let mention = |name, count| NameMention {
        line: None,
        name,
        count,
    };
    if role != Role::Vertex {
        return Ok(json_texts(member(text, "edges")?)
            .into_iter()
            .map(|name| mention(name, None))
            .collect());
    }
    let members = json_members(text)?;
    if let Some(last) = last_certificate(&members) {
        return in_json(&last, role);
    }
    if let Some(curve) = members.get("points").or(members.get("steps")) {
        return Ok(after(changes_in_json(curve)?));
    }
    if let Some(layers) = members.get("layers") {
        let mut mentions = Vec::new();
        for layer in json_texts(layers) {
            mentions.extend(in_json(&layer, role)?);
        }
        return Ok(mentions);
    }
    let names = json_texts(member(text, "vertices")?);
    // A certificate lists a vertex once for each copy.
    if members.contains_key("certificate") {
        return Ok(names
            .into_iter()
            .map(|name| mention(name, Some(1)))
            .collect());
    }
    let copies = match members.get("copies") {
        Some(copies) if copies.get() != "null" => json_members(copies.get())?,
        _ => BTreeMap::new(),
    };
    let mut mentions = Vec::new();
    for name in names {
        let count = copies
            .get(&name)
            .map(|count| parse_count(count.get(), None))
            .transpose()?;
        mentions.push(mention(name, count));
    }
    Ok(mentions)
}

/// The certificate of a frontier has one for each budget, and the last stands for it.
pub(super) fn last_certificate(members: &BTreeMap<String, &RawValue>) -> Option<String> {
    json_texts(members.get("frontier")?).pop()
}

/// What one point of a frontier, or one step of an order, changes.
pub(super) struct StepChange {
    pub(super) removed: Vec<String>,
    pub(super) added: Vec<String>,
}

pub(super) fn changes_in_json(curve: &RawValue) -> Result<Vec<StepChange>> {
    let mut changes = Vec::new();
    for point in json_texts(curve) {
        let point = json_members(&point)?;
        let names = |key: &str| {
            point
                .get(key)
                .map(|names| json_texts(names))
                .unwrap_or_default()
        };
        changes.push(StepChange {
            removed: names("removed"),
            added: [names("added"), names("vertex")].concat(),
        });
    }
    Ok(changes)
}

/// What is chosen after all the changes, once for each copy and in the order in which it was added.
fn after(changes: Vec<StepChange>) -> Vec<NameMention> {
    let mut turns = BTreeMap::<String, Vec<usize>>::new();
    let mut next_turn = 0;
    for StepChange { removed, added } in changes {
        for name in removed {
            turns.entry(name).or_default().pop();
        }
        for name in added {
            turns.entry(name).or_default().push(next_turn);
            next_turn += 1;
        }
    }
    let mut chosen = Vec::new();
    for (name, turns) in &turns {
        chosen.extend(turns.iter().map(|&turn| (turn, name)));
    }
    chosen.sort_unstable();
    let mention = |(_, name): (usize, &String)| NameMention {
        line: None,
        name: name.clone(),
        count: Some(1),
    };
    chosen.into_iter().map(mention).collect()
}

/// A table that we wrote as CSV or as a workbook.
pub(super) struct OwnTable {
    headings: Vec<String>,
    rows: Vec<ListRow>,
}

impl OwnTable {
    /// Whether a text begins with the headings of such a table.
    pub(super) fn begins(text: &str, is_cells: bool) -> bool {
        let first_line = text.lines().next().unwrap_or_default();
        let headings: Vec<&str> = first_line.split(Self::separator(is_cells)).collect();
        let own_count = headings
            .iter()
            .take_while(|heading| OWN_COLUMNS.contains(heading))
            .count();
        // In a workbook, the columns of the catalogue follow those of the result.
        let may_have_others = is_cells && headings[..own_count].contains(&"worth");
        let is_list = matches!(headings[..], ["vertex", _, ..] | ["step", "vertex", ..])
            && (own_count == headings.len() || may_have_others);
        is_list || headings.starts_with(&FRONTIER_HEADINGS)
    }

    fn separator(is_cells: bool) -> char {
        if is_cells {
            char::from(CELL_SEPARATOR.bytes()[0])
        } else {
            ','
        }
    }

    /// The table in a text, or `None` if the text is no table of ours.
    pub(super) fn read(text: &str, is_cells: bool) -> Result<Option<Self>> {
        if !Self::begins(text, is_cells) {
            return Ok(None);
        }
        let mut rows = if is_cells {
            // A cell holds a name as it is, with no apostrophe to keep it from being a formula.
            let row = |(line, cells): (u64, &str)| ListRow {
                line,
                fields: cells
                    .split(Self::separator(is_cells))
                    .map(|cell| cell.trim().into())
                    .collect(),
            };
            (1..).zip(text.lines()).map(row).collect()
        } else {
            rows(
                text,
                Dialect {
                    comments: Comments::None,
                    ..Dialect::separated(Separator::COMMA)
                },
            )?
        };
        let headings = rows.remove(0).fields;
        Ok(Some(Self { headings, rows }))
    }

    fn column(&self, heading: &str) -> Option<usize> {
        self.headings.iter().position(|own| own == heading)
    }

    /// Whether it has the figures of a result. Somebody may have typed a table that has only names and copies.
    pub(super) fn is_result(&self) -> bool {
        self.column("cost").or(self.column("step")).is_some()
    }

    pub(super) fn is_frontier(&self) -> bool {
        self.column("vertex").is_none()
    }

    /// What each row of a frontier or an order changes.
    pub(super) fn changes(&self) -> Vec<StepChange> {
        let change = |row: &ListRow| {
            let cell = |heading: &str| {
                self.column(heading)
                    .and_then(|column| row.fields.get(column))
                    .map_or("", String::as_str)
            };
            let added = if self.is_frontier() {
                names_in(cell("added"))
            } else {
                vec![cell("vertex").into()]
            };
            StepChange {
                removed: names_in(cell("removed")),
                added: added.into_iter().filter(|name| !name.is_empty()).collect(),
            }
        };
        self.rows.iter().map(change).collect()
    }

    pub(super) fn mentions(&self, index: &Index<'_>) -> Result<Vec<NameMention>> {
        let is_joined = |position: u32| index.name(position).contains(LIST_JOINT);
        if self.is_frontier() && (0..index.len() as u32).any(is_joined) {
            return Err(ReadError::new(
                "the table of a frontier joins names with \"; \", which some names hold; give its JSON instead",
            ));
        }
        match self.column("vertex") {
            Some(names) if self.column("step").is_none() => {
                in_column(&self.rows, names, self.column("copies"))
            }
            _ => Ok(after(self.changes())),
        }
    }
}

/// The names in a cell of a file, or in a data frame's list.
fn names_in(cell: &str) -> Vec<String> {
    if cell.starts_with(ITEM_MARK) {
        list_items(cell).map(String::from).collect()
    } else {
        cell.split_terminator(LIST_JOINT)
            .map(String::from)
            .collect()
    }
}
