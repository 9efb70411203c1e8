//! The limits of a request, and the option that each comes from.

use hyperdense::Limit;

use super::Problem;
use crate::message::{Failure, Message};
use crate::request::Request;

/// What has asked for a limit.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Origin {
    GroupBudget,
    /// The option `limit`, with this text.
    Text(String),
    MaxChanges,
}

impl Problem {
    /// Adds the limits of a request to the conditions.
    pub(super) fn add_limits(&mut self, request: &Request) -> Result<(), Failure> {
        let group_count = self.rules().map_or(0, |rules| rules.groups.len());
        self.limit_origins = vec![Origin::GroupBudget; group_count];

        let mut texts: Vec<String> = Vec::new();
        for text in &request.limit {
            if !texts.contains(text) {
                texts.push(text.clone());
            }
        }
        if !texts.is_empty() {
            let (limits, notes) = self.dataset.input.limits(&texts)?;
            self.notes.extend(notes.iter().map(Message::from));
            for (text, limits) in texts.into_iter().zip(limits) {
                self.limit_origins
                    .extend(vec![Origin::Text(text); limits.len()]);
                self.conditions.limits.extend(limits);
            }
        }

        if let (Some(most), Some(current)) = (request.max_changes, &self.current) {
            self.conditions.limits.push(Limit::changes(
                self.content().size().vertices,
                &current.vertices,
                most,
            ));
            self.limit_origins.push(Origin::MaxChanges);
        }
        Ok(())
    }

    /// All limits, those of the group budgets first. Intervals have none.
    pub(crate) fn limits(&self) -> Vec<&Limit> {
        match self.content().input() {
            hyperdense::Input::Hypergraph(graph) => graph.limits(&self.conditions.limits),
            _ => Vec::new(),
        }
    }
}
