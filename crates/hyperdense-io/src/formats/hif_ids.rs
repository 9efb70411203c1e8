//! The ids of HIF are strings or integers, and `1` is another id than `"1"`. Our names are all text.
//!
//! An id is named by its text. If an id of the other type has taken that name, its type is added.

use foldhash::HashMap;

use crate::message::{Notes, quoted};

/// The ids of a file's nodes and edges.
#[derive(Clone, Debug, Default)]
pub struct HifIds {
    pub(crate) nodes: Ids,
    pub(crate) edges: Ids,
}

impl HifIds {
    /// Adds those of a further file.
    pub(crate) fn extend(&mut self, later: Self) {
        self.nodes.0.extend(later.nodes.0);
        self.edges.0.extend(later.edges.0);
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Id {
    pub(crate) text: String,
    pub(crate) is_integer: bool,
}

/// The ids that are integers or look like one, by their names. Any other id is a string, and its own name.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ids(HashMap<String, Id>);

impl Ids {
    pub(crate) fn name(&mut self, id: Id, line: u64, notes: &mut Notes) -> String {
        if !is_integer(&id.text) {
            return id.text;
        }
        match self.0.get(&id.text) {
            Some(first) if *first == id => id.text,
            Some(_) => {
                let kind = if id.is_integer { "integer" } else { "string" };
                let name = format!("{} ({kind})", id.text);
                notes.add("twin id", line, || {
                    format!(
                        "{} is an id both as an integer and as a string, so this one is named {}",
                        id.text,
                        quoted(&name)
                    )
                });
                self.0.insert(name.clone(), id);
                name
            }
            None => {
                self.0.insert(id.text.clone(), id.clone());
                id.text
            }
        }
    }

    /// The id that a name stands for, as JSON.
    pub(crate) fn json(&self, name: &str) -> String {
        match self.0.get(name) {
            Some(id) if id.is_integer => id.text.clone(),
            Some(id) => serde_json::Value::from(&*id.text).to_string(),
            None => serde_json::Value::from(name).to_string(),
        }
    }
}

pub(super) fn is_integer(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}
