//! Hyperedges as they are found: lists of tokens.

use std::ops::Range;

use foldhash::HashMap;
use hyperdense::{Builder, Decimal, Hypergraph};

use super::amount::round_amounts_to_fit;
use super::numbering::Numbering;
use super::{Details, StatedAmount, Token, Words, as_number};
use crate::ReadOptions;
use crate::limits::check_size;
use crate::message::{Notes, Result, quoted};
use crate::stream::Stream;
use crate::text::{Dialect, Row, Signed};

/// The key of a hyperedge that has no name among others that do.
const UNNAMED: Token = Token::MAX;

/// The hyperedges of one block or of a whole file.
#[derive(Debug)]
pub(crate) struct Sets {
    /// Hyperedge `i` is `members[starts[i]..starts[i + 1]]`. Members past the last start are of the one being read.
    pub(crate) starts: Vec<u32>,
    pub(crate) members: Vec<Token>,
    /// Vertices that exist even if no hyperedge holds them.
    pub(crate) declared: Vec<Token>,
    pub(crate) words: Words,
    /// The name of each hyperedge, or nothing if none has one.
    pub(crate) keys: Vec<Token>,
    pub(crate) key_words: Words,
    pub(crate) costs: Vec<StatedAmount>,
    /// In the order of their hyperedges.
    pub(crate) weights: Vec<StatedAmount>,
    pub(crate) details: Details,
    /// The last key that was a number, and its token. The rows of a hyperedge mostly stand together.
    last_key: (u64, Token),
    /// A table repeats a vertex's cost on each of its rows, and only changes are worth keeping.
    last_costs: HashMap<Token, Decimal>,
}

impl Default for Sets {
    fn default() -> Self {
        Self {
            starts: vec![0],
            members: Vec::new(),
            declared: Vec::new(),
            words: Words::default(),
            keys: Vec::new(),
            key_words: Words::default(),
            costs: Vec::new(),
            weights: Vec::new(),
            details: Details::default(),
            last_key: (0, 0),
            last_costs: HashMap::default(),
        }
    }
}

impl Sets {
    /// Collects the rest of a stream on all threads, for a format whose rows can be read apart.
    pub(crate) fn scan(
        stream: &mut Stream,
        dialect: Dialect,
        visit: impl Fn(&mut Self, Row<'_>, &mut Notes) -> Result<()> + Sync,
    ) -> Result<Self> {
        let mut sets = Self::default();
        stream.scan_rows(dialect, visit, |part| sets.append(part))?;
        Ok(sets)
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn span(&self, edge: usize) -> Range<usize> {
        self.starts[edge] as usize..self.starts[edge + 1] as usize
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[Token]> + Clone {
        self.starts
            .windows(2)
            .map(|ends| &self.members[ends[0] as usize..ends[1] as usize])
    }

    /// The members as lines of names, to be read again in another format.
    pub(crate) fn to_text(&self) -> String {
        let mut text = String::new();
        for members in self.iter() {
            for &token in members {
                text.push_str(&self.words.name(token));
                text.push(' ');
            }
            text.push('\n');
        }
        text
    }

    /// Adds a vertex to the hyperedge that is being read. An empty name is none.
    #[inline]
    pub(crate) fn add(&mut self, name: &str, line: u64) {
        if !name.is_empty() {
            self.members.push(self.words.token(name, line));
        }
    }

    /// How many vertices the hyperedge that is being read has so far.
    pub(crate) fn open_size(&self) -> usize {
        self.members.len() - self.starts[self.len()] as usize
    }

    /// Ends the hyperedge that is being read.
    #[inline]
    pub(crate) fn end(&mut self) {
        self.starts.push(self.members.len() as u32);
    }

    /// Ends the hyperedge that is being read with a name, or with its position for a name if that is empty.
    pub(crate) fn end_named(&mut self, key: &str, line: u64) {
        self.keys.push(if key.is_empty() {
            UNNAMED
        } else {
            self.key_words.token(key, line)
        });
        self.end();
    }

    /// Ends the hyperedge that is being read as a part of the one with this name. [`Self::group`] joins the parts.
    #[inline]
    pub(crate) fn end_part(&mut self, key: &str, line: u64) {
        let key = self.key(key, line);
        self.end_part_of(key);
    }

    /// The token of a hyperedge's name.
    #[inline]
    pub(crate) fn key(&mut self, key: &str, line: u64) -> Token {
        match self.keys.last() {
            Some(&last) if self.key_words.word(last) == Some(key) => last,
            _ => self.key_words.token(key, line),
        }
    }

    /// The token of a hyperedge's name that is a whole number.
    #[inline]
    pub(crate) fn numbered_key(&mut self, key: u64, line: u64) -> Token {
        let (last_key, last_token) = self.last_key;
        if last_key == key {
            return last_token;
        }
        let token = self.key_words.number_token(key, line);
        self.last_key = (key, token);
        token
    }

    /// As [`Self::end_part`], given the token of the name.
    #[inline]
    pub(crate) fn end_part_of(&mut self, key: Token) {
        let is_weighed = self
            .weights
            .last()
            .is_some_and(|weight| weight.owner as usize == self.len());
        if self.keys.last() == Some(&key) && !is_weighed {
            self.starts.pop();
        } else {
            self.keys.push(key);
        }
        self.end();
    }

    /// Sets the weight of the hyperedge that is being read.
    pub(crate) fn weigh(&mut self, value: Decimal, line: u64) {
        self.weights
            .push(StatedAmount::new(self.len() as u32, line, value));
    }

    /// Notes the weight on a row of the part that has just ended.
    #[inline]
    pub(crate) fn weigh_row(&mut self, value: Signed, line: u64, only_first_counts: bool) {
        let amount = StatedAmount::new(self.len() as u32 - 1, line, value);
        let is_absorbed = self
            .weights
            .last_mut()
            .is_some_and(|last| last.absorb(&amount, only_first_counts));
        if !is_absorbed {
            self.weights.push(amount);
        }
    }

    /// Sets the cost of a vertex that is a member or declared.
    pub(crate) fn price(&mut self, vertex: Token, value: Decimal, line: u64) {
        if self.last_costs.insert(vertex, value) != Some(value) {
            self.costs.push(StatedAmount::new(vertex, line, value));
        }
    }

    /// Refuses to grow past the limits, beyond which positions would not fit their types.
    pub(crate) fn check_size(&self) -> Result<()> {
        check_size(self.len().max(self.words.len()), self.members.len())
    }

    /// Makes room for so many times what it holds. Growing by steps would touch twice the memory.
    pub(crate) fn reserve_times(&mut self, factor: f64) {
        fn reserve<Item>(items: &mut Vec<Item>, factor: f64) {
            // The factor is a guess, so a refusal is no error.
            let _ = items.try_reserve_exact((items.len() as f64 * (factor - 1.0)) as usize);
        }
        reserve(&mut self.starts, factor);
        reserve(&mut self.members, factor);
        reserve(&mut self.keys, factor);
        reserve(&mut self.weights, factor);
    }

    /// Adds the hyperedges of a later part of the file.
    pub(crate) fn append(&mut self, mut later: Self) -> Result<()> {
        let edges = self.len() as u32;
        let size = self.members.len() as u32;
        let ours = self.words.absorb(&later.words);
        let our_key = self.key_words.absorb(&later.key_words);
        if later.words.len() == 0 {
            self.members.extend_from_slice(&later.members);
        } else {
            self.members
                .extend(later.members.iter().map(|&token| ours(token)));
        }
        self.starts
            .extend(later.starts[1..].iter().map(|start| start + size));
        self.declared
            .extend(later.declared.iter().map(|&token| ours(token)));
        self.keys.extend(later.keys.iter().map(|&key| our_key(key)));
        for cost in &later.costs {
            self.price(ours(cost.owner), cost.value(), cost.line);
        }
        self.weights.extend(
            later
                .weights
                .iter()
                .map(|weight| weight.with_owner(weight.owner + edges)),
        );
        later.details.renumber(|edge| Some(edge + edges));
        if later.words.len() > 0 {
            later.details.rename_vertices(&ours);
        }
        for key in later.details.keys() {
            *key = our_key(*key);
        }
        self.details.append(later.details);
        self.check_size()
    }

    /// Takes the first hyperedge out, since it turned out to be none. It has no name and no weight.
    pub(crate) fn remove_first(&mut self) {
        let size = self.starts.remove(1);
        self.members.drain(..size as usize);
        for start in &mut self.starts[1..] {
            *start -= size;
        }
    }

    pub(crate) fn is_named(&self, edge: usize) -> bool {
        self.keys.get(edge).is_some_and(|&key| key != UNNAMED)
    }

    /// The name of each hyperedge as a token of `key_words`, which is its position if it has no other.
    pub(crate) fn edge_tokens(&self) -> impl Iterator<Item = Token> {
        let key = |edge: usize| self.keys.get(edge).copied().filter(|&key| key != UNNAMED);
        (0..self.len()).map(move |edge| key(edge).unwrap_or(edge as Token + 1))
    }

    /// Numbers the vertices and hands the arrays over to a hypergraph. The details then have vertices by number.
    pub(crate) fn build(
        mut self,
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Result<(Hypergraph, Details)> {
        self.check_size()?;
        let numbering = Numbering::new(&self.members, &self.declared, &self.words);
        self.note_suspicious_names(&numbering.tokens, options, notes);
        numbering.apply(&mut self.members);
        self.details
            .rename_vertices(|vertex| numbering.number(vertex));
        let edge_count = self.len();
        let is_named = !self.keys.is_empty() && !self.edge_tokens().eq(1..=self.len() as Token);
        let names: Vec<Token> = if is_named {
            self.edge_tokens().collect()
        } else {
            Vec::new()
        };
        let mut builder = Builder::from_arrays(self.starts, self.members)?;
        if self.key_words.len() == 0 {
            builder.number_edges(names.into_iter().map(u64::from));
        } else {
            builder.name_edges(names.into_iter().map(|key| self.key_words.name(key)));
        }
        for &token in &numbering.tokens {
            match as_number(token) {
                Some(number) => builder.add_numbered_vertex(number.into()),
                None => builder.add_vertex(&self.words.name(token)),
            };
        }
        let mut largest_costs = largest_costs(&mut self.costs, &self.words, &numbering, notes);
        round_amounts_to_fit(&mut largest_costs, numbering.tokens.len(), "costs", notes);
        round_amounts_to_fit(&mut self.weights, edge_count, "weights", notes);
        for cost in largest_costs {
            builder.set_cost(cost.owner, cost.value());
        }
        for weight in self.weights {
            builder.set_weight(weight.owner, weight.value());
        }
        Ok((builder.build()?, self.details))
    }
}

/// The largest cost of each vertex that has one, with the vertex's number as its owner. Notes costs that differ.
fn largest_costs(
    all_costs: &mut [StatedAmount],
    words: &Words,
    numbering: &Numbering,
    notes: &mut Notes,
) -> Vec<StatedAmount> {
    all_costs.sort_by_key(|cost| cost.owner);
    let mut largest_costs = Vec::new();
    for costs in all_costs.chunk_by(|left, right| left.owner == right.owner) {
        let first = costs[0];
        if let Some(other) = costs.iter().find(|cost| cost.value() != first.value()) {
            notes.add("two costs", other.line, || {
                let name = quoted(&words.name(first.owner));
                format!(
                    "{name} costs {} here and {} on line {}; took its largest cost",
                    other.value(),
                    first.value(),
                    first.line
                )
            });
        }
        let largest = costs
            .iter()
            .max_by_key(|cost| cost.value())
            .unwrap_or(&first);
        largest_costs.push(largest.with_owner(numbering.number(first.owner)));
    }
    largest_costs
}
