//! Joins the parts of hyperedges that share a name.

use std::mem;

use super::numbering::Numbering;
use super::{Amount, Sets};
use crate::message::{Notes, ReadError, Result, quoted};

impl Sets {
    /// Makes one hyperedge of all parts with the same key, in the order in which keys first appear.
    ///
    /// A weight that each part repeats belongs to the hyperedge, as an order's total does. If any
    /// differ they belong to the parts, as line amounts do, and are added. Says whether they were.
    pub(crate) fn group(&mut self, notes: &mut Notes) -> Result<bool> {
        let mut edge_of = mem::take(&mut self.keys);
        let is_in_order = edge_of.is_sorted();
        if is_in_order {
            for key in &mut edge_of {
                if self.keys.last() != Some(key) {
                    self.keys.push(*key);
                }
                *key = self.keys.len() as u32 - 1;
            }
        } else {
            let numbering = Numbering::new(&edge_of, &[], &self.key_words);
            numbering.apply(&mut edge_of);
            let mut edges = vec![u32::MAX; numbering.tokens.len()];
            for key in &mut edge_of {
                if edges[*key as usize] == u32::MAX {
                    edges[*key as usize] = self.keys.len() as u32;
                    self.keys.push(numbering.tokens[*key as usize]);
                }
                *key = edges[*key as usize];
            }
        }
        let mut starts = vec![0; self.keys.len() + 1];
        for (part, &edge) in edge_of.iter().enumerate() {
            starts[edge as usize + 1] += self.span(part).len() as u32;
        }
        for edge in 1..starts.len() {
            starts[edge] += starts[edge - 1];
        }
        if !is_in_order && !edge_of.is_sorted() {
            let (mut members, mut next) = (vec![0; self.members.len()], starts.clone());
            for (part, &edge) in self.iter().zip(&edge_of) {
                let next = &mut next[edge as usize];
                members[*next as usize..][..part.len()].copy_from_slice(part);
                *next += part.len() as u32;
            }
            self.members = members;
        }
        self.starts = starts;
        self.weights.iter_mut().for_each(|weight| weight.owner = edge_of[weight.owner as usize]);
        self.join_weights(notes)
    }

    fn join_weights(&mut self, notes: &mut Notes) -> Result<bool> {
        self.weights.sort_by_key(|weight| weight.owner);
        let differ = |pair: &&[Amount]| pair[0].owner == pair[1].owner && pair[0].value != pair[1].value;
        let Some(&[first, second]) = self.weights.windows(2).find(differ) else {
            self.weights.dedup_by_key(|weight| weight.owner);
            return Ok(false);
        };
        let name = quoted(&self.key_words.name(self.keys[first.owner as usize]));
        let seen = format!("{name} weighs {} here and {} on line {}", second.value, first.value, first.line);
        notes.once(second.line, format!("{seen}, so each hyperedge weighs the sum of its rows"));
        let add = |sum: Amount, next: &Amount| match sum.value.checked_add(next.value) {
            Some(value) => Ok(Amount { value, ..sum }),
            None => Err(ReadError::at(next.line, "overflow: the weights of this hyperedge have too many digits")),
        };
        let parts = self.weights.chunk_by(|left, right| left.owner == right.owner);
        self.weights = parts.map(|parts| parts[1..].iter().try_fold(parts[0], add)).collect::<Result<_>>()?;
        Ok(true)
    }
}
