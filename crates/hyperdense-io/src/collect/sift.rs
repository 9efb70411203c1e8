//! Keeps hyperedges by their size, and repeated ones once.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::{Sets, Token};
use crate::ReadOptions;
use crate::text::comparable;

/// All that two hyperedges must share for one to repeat the other.
#[derive(PartialEq, Eq, Hash)]
struct Content {
    /// Its value in the column that divides the input.
    part: Option<String>,
    /// Its different vertices, in rising order.
    vertices: Vec<Token>,
    /// If it has choices or copies, each need with its copies.
    needs: BTreeMap<Vec<Token>, u32>,
}

impl Sets {
    /// The hyperedges that the options on sizes and repeats keep, in rising order.
    pub(crate) fn sifted(&self, options: &ReadOptions) -> Vec<u32> {
        let sizes = options.min_size.unwrap_or(0)..=options.max_size.unwrap_or(usize::MAX);
        let mut needs = self.needs_by_edge(options.copies_column.is_some());
        let mut parts = HashMap::default();
        for division in &self.details.divisions {
            parts.entry(division.edge).or_insert(&division.value);
        }
        let mut seen = HashSet::default();
        let mut kept = Vec::new();
        for (edge, members) in (0..).zip(self.iter()) {
            let content = Content {
                part: parts
                    .get(&edge)
                    .map(|value| comparable(value, options.ignore_case)),
                vertices: as_set(members),
                needs: needs.remove(&edge).unwrap_or_default(),
            };
            let size = match content.needs.len() {
                0 => content.vertices.len(),
                needs => needs,
            };
            if sizes.contains(&size) && (!options.distinct || seen.insert(content)) {
                kept.push(edge);
            }
        }
        kept
    }

    /// The needs of the hyperedges that list theirs. Only with a column of copies does a repeated need count again.
    fn needs_by_edge(&self, has_copies: bool) -> HashMap<u32, BTreeMap<Vec<Token>, u32>> {
        let mut by_edge: HashMap<u32, BTreeMap<Vec<Token>, u32>> = HashMap::default();
        for need in &self.details.needs {
            let own = by_edge.entry(need.edge).or_default();
            let copies = own.entry(as_set(&need.vertices)).or_default();
            *copies = if has_copies {
                copies.saturating_add(need.copies)
            } else {
                1
            };
        }
        by_edge
    }
}

fn as_set(tokens: &[Token]) -> Vec<Token> {
    let mut set = tokens.to_vec();
    set.sort_unstable();
    set.dedup();
    set
}
