//! Joins the parts of hyperedges that share a name.

use std::mem;

use foldhash::{HashMap, HashSet};

use super::numbering::Numbering;
use super::{Sets, Token};
use crate::WeightBy;
use crate::message::{Notes, Remark, Result, counted, set};

/// How the parts of a hyperedge are joined, and what notes on them say.
#[derive(Debug, Default)]
pub(crate) struct Grouping {
    pub(crate) weight_by: Option<WeightBy>,
    /// Whether the weights are expected to be repeats of one total.
    pub(crate) may_repeat: bool,
    /// Whether the rows of a hyperedge differed in weight before the filters, so that those which are left are lines.
    pub(crate) was_uneven: bool,
    /// Whether a hyperedge may state no weight, and then weighs 1.
    pub(crate) may_lack_weight: bool,
    pub(crate) vertex_name: String,
    /// The test that finds a row without a vertex.
    pub(crate) blank_test: Option<String>,
}

impl Sets {
    /// Makes one hyperedge of all parts with the same key, in the order in which keys first appear.
    /// Says how their weights were joined, if they have any.
    pub(crate) fn group(
        &mut self,
        grouping: &Grouping,
        notes: &mut Notes,
    ) -> Result<Option<WeightBy>> {
        self.join_parts();
        let dropped: HashSet<Token> = self.details.dropped.drain(..).collect();
        if !dropped.is_empty() {
            let kept: Vec<u32> = (0..self.len() as u32)
                .filter(|&edge| !dropped.contains(&self.keys[edge as usize]))
                .collect();
            self.select(&kept);
        }
        self.details
            .blanks
            .retain(|(key, _)| !dropped.contains(key));
        self.note_blanks(grouping, notes);
        self.weigh_by_summaries();
        if self.weights.is_empty() {
            return Ok(None);
        }
        self.join_weights(grouping, notes).map(Some)
    }

    /// Gives each hyperedge whose own rows have no weight the one on its row without a vertex.
    fn weigh_by_summaries(&mut self) {
        if self.details.summaries.is_empty() {
            return;
        }
        let mut unweighed: HashMap<Token, u32> = self.keys.iter().copied().zip(0..).collect();
        for weight in &self.weights {
            unweighed.remove(&self.keys[weight.owner as usize]);
        }
        for summary in mem::take(&mut self.details.summaries) {
            if let Some(edge) = unweighed.remove(&summary.owner) {
                self.weights.push(summary.with_owner(edge));
            }
        }
    }

    /// Notes the rows that have no vertex, and how many hyperedges may lack one for that reason.
    fn note_blanks(&self, grouping: &Grouping, notes: &mut Notes) {
        let Some(&(_, line)) = self.details.blanks.first() else {
            return;
        };
        let blank: HashSet<Token> = self.details.blanks.iter().map(|&(key, _)| key).collect();
        let skipped = format!(
            "skipped {} in which {} is empty",
            counted(self.details.blanks.len(), "row"),
            grouping.vertex_name
        );
        let remark = match self.keys.iter().filter(|key| blank.contains(key)).count() {
            0 => Remark::from(skipped),
            count => {
                let remark = Remark::from(format!(
                    "{skipped}, so {} may look complete",
                    counted(count, "hyperedge")
                ));
                match &grouping.blank_test {
                    Some(test) => remark.remedy([set("drop_edges", test)], "those can never be"),
                    None => remark,
                }
            }
        };
        notes.once(line, remark);
    }

    /// Moves the members of all parts with one key together, and gives their weights and details to that hyperedge.
    fn join_parts(&mut self) {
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
            let mut members = vec![0; self.members.len()];
            let mut next = starts.clone();
            for (part, &edge) in self.iter().zip(&edge_of) {
                let next = &mut next[edge as usize];
                members[*next as usize..][..part.len()].copy_from_slice(part);
                *next += part.len() as u32;
            }
            self.members = members;
        }
        self.starts = starts;
        for weight in &mut self.weights {
            weight.owner = edge_of[weight.owner as usize];
        }
        self.details.renumber(|part| Some(edge_of[part as usize]));
    }
}
