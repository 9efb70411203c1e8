//! `hif`: the Hypergraph Interchange Format, held to its schema.
//!
//! A node's weight is its cost. Directions and the weights of incidences have no meaning here.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::BTreeMap;

use hyperdense::Decimal;
use serde_json::value::RawValue;

use super::FoundInput;
use super::hif_ids::{HifIds, Id, is_integer};
use super::json::{JsonRecord, syntax_error, walk};
use crate::collect::{Grouping, Sets};
use crate::message::{Notes, ReadError, Remark, Result, quoted, set};
use crate::stream::Stream;
use crate::text::{Numbers, clean, unknown_name};
use crate::{Format, ReadOptions};

const LISTS: [&str; 3] = ["incidences", "nodes", "edges"];
const TOP_KEYS: [&str; 5] = ["incidences", "nodes", "edges", "network-type", "metadata"];

pub(crate) fn read(stream: &mut Stream, options: &ReadOptions) -> Result<FoundInput> {
    let mut sets = Sets::default();
    let mut ids = HifIds::default();
    let mut notes = Notes::default();
    let has_incidences = Cell::new(false);
    let enters = |path: &[String]| {
        has_incidences.set(has_incidences.get() || path == ["incidences"]);
        matches!(path, [key] if LISTS.contains(&key.as_str()))
    };
    walk(stream, &enters, &mut |record| {
        let refuse = |cause: String| Err(ReadError::at(record.line, cause));
        match (record.within, record.key) {
            ([list], None) => add(&mut sets, &mut ids, list, &record, options, &mut notes),
            ([list], Some(_)) => refuse(format!("{} has to be an array", quoted(list))),
            (_, Some("metadata")) if record.text.starts_with('{') => Ok(()),
            (_, Some("metadata")) => refuse("\"metadata\" has to be an object".into()),
            (_, Some("network-type")) => check_among(
                record.text,
                "network type",
                &["undirected", "directed", "asc"],
                record.line,
            ),
            (_, Some(key)) => refuse(unknown_name("HIF key", key, TOP_KEYS.iter())),
            (_, None) => {
                refuse("HIF is an object with \"incidences\", and this is an array".into())
            }
        }
    })?;
    if !has_incidences.get() {
        return Err(ReadError::new("HIF needs the key \"incidences\""));
    }
    stream.notes.append(notes);
    check_attributes_found(&sets, options)?;
    sets.group(
        &Grouping {
            may_lack_weight: true,
            ..Grouping::default()
        },
        &mut stream.notes,
    )?;
    let costs = if sets.costs.is_empty() {
        ""
    } else {
        ", costs from the nodes"
    };
    let weights = if sets.weights.is_empty() {
        ""
    } else {
        ", weights from the edges"
    };
    let meaning = format!("one hyperedge per edge{costs}{weights}");
    Ok(FoundInput {
        ids,
        ..FoundInput::sets(Format::Hif, sets, meaning)
    })
}

/// Fails if the user named an attribute for the costs or the weights that nothing has.
fn check_attributes_found(sets: &Sets, options: &ReadOptions) -> Result<()> {
    for (amounts, attribute, list) in [
        (&sets.costs, options.own_cost_column(), "node"),
        (&sets.weights, options.own_weight_column(), "edge"),
    ] {
        if let Some(attribute) = attribute
            && amounts.is_empty()
        {
            return Err(ReadError::new(format!(
                "no {list} has the attribute {}",
                quoted(attribute)
            )));
        }
    }
    Ok(())
}

/// Takes in one element of the list of incidences, of nodes or of edges.
fn add(
    sets: &mut Sets,
    ids: &mut HifIds,
    list: &str,
    record: &JsonRecord<'_>,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<()> {
    let line = record.line;
    let object = Object::parse(record.text, line)?;
    check_keys(&object, list, line)?;
    let attributes = object
        .get("attrs")
        .map(|text| Object::parse(text, line))
        .transpose()?
        .unwrap_or_default();
    let weight = object.get("weight");
    if let Some(weight) = weight.filter(|weight| !is_json_number(weight)) {
        return Err(ReadError::at(
            line,
            format!(
                "a weight has to be a number, and this is {}",
                quoted(weight.trim_matches('"'))
            ),
        ));
    }
    if list == "incidences" {
        note_ignored(&object, line, notes)?;
        sets.add(&ids.nodes.name(object.id("node", line)?, line, notes), line);
        sets.end_part(&ids.edges.name(object.id("edge", line)?, line, notes), line);
        return sets.check_size();
    }
    let amount = amount(list, weight, &attributes, options, line, notes)?;
    if list == "nodes" {
        let node = sets
            .words
            .token(&ids.nodes.name(object.id("node", line)?, line, notes), line);
        sets.declared.push(node);
        if let Some(cost) = amount {
            sets.price(node, cost, line);
        }
    } else {
        if let Some(weight) = amount {
            sets.weigh(weight, line);
        }
        sets.end_part(&ids.edges.name(object.id("edge", line)?, line, notes), line);
    }
    sets.check_size()
}

/// Fails if an element of a list has a key that the schema does not allow there.
fn check_keys(object: &Object<'_>, list: &str, line: u64) -> Result<()> {
    let keys: &[&str] = match list {
        "nodes" => &["node", "weight", "attrs"],
        "edges" => &["edge", "weight", "attrs"],
        _ => &["edge", "node", "weight", "direction", "attrs"],
    };
    if let Some(key) = object.0.keys().find(|key| !keys.contains(&key.as_ref())) {
        return Err(ReadError::at(
            line,
            format!(
                "in {}, {}",
                quoted(list),
                unknown_name("key", key, keys.iter())
            ),
        ));
    }
    Ok(())
}

/// Notes the direction and the weight of an incidence, which have no meaning here.
fn note_ignored(object: &Object<'_>, line: u64, notes: &mut Notes) -> Result<()> {
    let weight = object.get("weight");
    if let Some(direction) = object.get("direction") {
        check_among(direction, "direction", &["head", "tail"], line)?;
        notes.add(
            "direction",
            line,
            || "ignored a direction: a hyperedge holds its heads and its tails",
        );
    }
    if weight.is_some_and(|weight| weight.parse() != Ok(1.0)) {
        notes.add(
            "incidence weight",
            line,
            || "ignored the weight of an incidence",
        );
    }
    Ok(())
}

/// The cost of a node or the weight of an edge: the attribute that the user named, or else its own `weight`.
fn amount(
    list: &str,
    weight: Option<&str>,
    attributes: &Object<'_>,
    options: &ReadOptions,
    line: u64,
    notes: &mut Notes,
) -> Result<Option<Decimal>> {
    let (attribute, keyword) = if list == "nodes" {
        (options.own_cost_column(), "cost_column")
    } else {
        (options.own_weight_column(), "weight_column")
    };
    if attribute.is_none()
        && weight.is_none()
        && attributes
            .get("weight")
            .is_some_and(|weight| weight.parse() != Ok(1.0))
    {
        notes.add(keyword, line, || {
            Remark::from("ignored the attribute \"weight\"")
                .remedy([set(keyword, "weight")], "it should count")
        });
    }
    let text = match attribute {
        None => weight,
        Some("weight") => attributes.get("weight").or(weight),
        Some(key) => attributes.get(key),
    };
    text.map(|text| Numbers::PLAIN.parse(text.trim_matches('"'), "weight", line))
        .transpose()
}

/// The members of an object as text, so that numbers keep all their digits.
#[derive(Default)]
struct Object<'a>(BTreeMap<Cow<'a, str>, &'a RawValue>);

impl<'a> Object<'a> {
    fn parse(text: &'a str, line: u64) -> Result<Self> {
        serde_json::from_str(text).map(Self).map_err(|_| {
            ReadError::at(
                line,
                format!("expected an object, but found {}", quoted(text)),
            )
        })
    }

    fn get(&self, key: &str) -> Option<&'a str> {
        self.0.get(key).map(|value| value.get())
    }

    /// The id of a node or an edge, which is a string or an integer.
    fn id(&self, key: &str, line: u64) -> Result<Id> {
        let text = self
            .get(key)
            .ok_or_else(|| ReadError::at(line, format!("the key {} is missing", quoted(key))))?;
        let id = match text.parse::<hyperdense::Coordinate>() {
            _ if text.starts_with('"') => clean(
                &serde_json::from_str::<String>(text)
                    .map_err(|error| syntax_error(&error, line))?,
            )
            .into_owned(),
            _ if is_integer(text) => text.to_owned(),
            Ok(number) if number.places() == 0 => number.to_string(),
            _ => {
                return Err(ReadError::at(
                    line,
                    format!(
                        "an id has to be a string or an integer, and this is {}",
                        quoted(text)
                    ),
                ));
            }
        };
        if id.is_empty() {
            Err(ReadError::at(
                line,
                format!("the id of this {key} is blank"),
            ))
        } else {
            Ok(Id {
                text: id,
                is_integer: !text.starts_with('"'),
            })
        }
    }
}

fn is_json_number(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_digit() || first == '-')
}

fn check_among(text: &str, kind: &str, allowed: &[&str], line: u64) -> Result<()> {
    let value = serde_json::from_str::<String>(text).unwrap_or_else(|_| text.to_owned());
    if allowed.contains(&value.as_str()) {
        Ok(())
    } else {
        Err(ReadError::at(
            line,
            unknown_name(kind, &value, allowed.iter()),
        ))
    }
}
