//! Names such as `lemon|lime`, which are a need that any of their parts meets.

use foldhash::HashMap;

use super::{RawNeed, Sets, Token};
use crate::text::clean;

impl Sets {
    /// Puts the parts of each name that holds `separator` in its place, and lists the needs of the hyperedges that have one.
    pub(crate) fn split_choices(&mut self, separator: &str) {
        let parts = self.parts_of_choices(separator);
        let parts_of = |token: Token| parts.get(&token).cloned().unwrap_or_else(|| vec![token]);
        for need in &mut self.details.needs {
            need.vertices = parts_of(need.vertices[0]);
        }
        // With a column of copies, each line has its need already.
        let lists_needs = self.details.needs.is_empty();
        let mut starts = vec![0];
        let mut members = Vec::new();
        let mut needs = Vec::new();
        for (edge, tokens) in (0..).zip(self.iter()) {
            // A vertex may be both a need by itself and part of a choice, so all needs are listed or none.
            if tokens.iter().any(|token| parts.contains_key(token)) {
                needs.extend(tokens.iter().map(|&token| RawNeed {
                    edge,
                    vertices: parts_of(token),
                    copies: 1,
                }));
                members.extend(tokens.iter().flat_map(|&token| parts_of(token)));
            } else {
                members.extend(tokens);
            }
            starts.push(members.len() as u32);
        }
        self.starts = starts;
        self.members = members;
        if lists_needs {
            self.details.needs = needs;
        }
        self.declared = self
            .declared
            .iter()
            .flat_map(|&token| parts_of(token))
            .collect();
        // A line with a choice has sold its first part.
        self.details
            .values
            .rename(|vertex| parts.get(&vertex).map_or(vertex, |own| own[0]));
        let costs = self.costs.iter().flat_map(|&cost| {
            parts_of(cost.owner)
                .into_iter()
                .map(move |owner| cost.with_owner(owner))
        });
        self.costs = costs.collect();
    }

    /// The parts of each name that holds `separator`. A part that is a new word gets a token.
    fn parts_of_choices(&mut self, separator: &str) -> HashMap<Token, Vec<Token>> {
        let mut parts = HashMap::default();
        for token in self.words.tokens() {
            let name = self.words.name(token).into_owned();
            let line = self.words.line(token).unwrap_or(0);
            let names = name
                .split(separator)
                .map(clean)
                .filter(|part| !part.is_empty());
            if name.contains(separator) && names.clone().next().is_some() {
                let tokens = names.map(|part| self.words.token(&part, line)).collect();
                parts.insert(token, tokens);
            }
        }
        parts
    }
}
