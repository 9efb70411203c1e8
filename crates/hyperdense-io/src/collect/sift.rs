//! Keeps hyperedges by their size, and repeated ones once.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::{Sets, Token};
use crate::ReadOptions;
use crate::text::comparable;

/// From each need, as its vertices in rising order, to its copies.
type NeedCopies = BTreeMap<Vec<Token>, u32>;

/// All that two hyperedges must share for one to repeat the other.
#[derive(PartialEq, Eq, Hash)]
struct SetContent<'a> {
    /// Its value in the column that divides the input.
    part: Option<&'a String>,
    /// Its different vertices, in rising order.
    vertices: &'a [Token],
    /// Only a hyperedge with choices or copies lists these.
    needs: Option<&'a NeedCopies>,
}

impl Sets {
    /// The hyperedges that the options on sizes and repeats keep, in rising order.
    pub(crate) fn sifted(&self, options: &ReadOptions) -> Vec<u32> {
        let sizes = options.min_size.unwrap_or(0)..=options.max_size.unwrap_or(usize::MAX);
        let needs = self.needs_by_edge(options.copies_column.is_some());
        let mut parts = HashMap::default();
        for division in &self.details.divisions {
            parts
                .entry(division.edge)
                .or_insert_with(|| comparable(&division.value, options.ignore_case));
        }
        let sorted = self.sorted();
        let mut seen = HashSet::default();
        if options.distinct {
            seen.reserve(self.len());
        }
        let mut kept = Vec::new();
        for (edge, vertices) in (0..).zip(sorted.iter()) {
            let content = SetContent {
                part: parts.get(&edge),
                vertices,
                needs: needs.get(&edge),
            };
            let size = content.needs.map_or(vertices.len(), NeedCopies::len);
            if sizes.contains(&size) && (!options.distinct || seen.insert(content)) {
                kept.push(edge);
            }
        }
        kept
    }

    /// The members alone, with those of each hyperedge once each and in rising order.
    fn sorted(&self) -> Self {
        let mut sorted = Self::default();
        let mut row = Vec::new();
        for members in self.iter() {
            members.clone_into(&mut row);
            make_set(&mut row);
            sorted.members.extend(&row);
            sorted.end();
        }
        sorted
    }

    /// The needs of the hyperedges that list theirs. Only with a column of copies does a repeated need count again.
    fn needs_by_edge(&self, has_copies: bool) -> HashMap<u32, NeedCopies> {
        let mut by_edge: HashMap<u32, NeedCopies> = HashMap::default();
        for need in &self.details.needs {
            let own = by_edge.entry(need.edge).or_default();
            let mut vertices = need.vertices.clone();
            make_set(&mut vertices);
            let copies = own.entry(vertices).or_default();
            *copies = if has_copies {
                copies.saturating_add(need.copies)
            } else {
                1
            };
        }
        by_edge
    }
}

fn make_set(tokens: &mut Vec<Token>) {
    tokens.sort_unstable();
    tokens.dedup();
}
