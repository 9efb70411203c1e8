//! The limits of a request.

use hyperdense::Limit;

use super::Problem;
use crate::message::{Failure, Message};
use crate::request::Request;

impl Problem {
    /// Adds the limits of a request to the conditions.
    pub(super) fn add_limits(&mut self, request: &Request) -> Result<(), Failure> {
        if !request.limit.is_empty() {
            let (limits, notes) = self.dataset.input.limits(&request.limit)?;
            self.conditions.limits.extend(limits);
            self.notes.extend(notes.iter().map(Message::from));
        }
        if let (Some(most), Some(current)) = (request.max_changes, &self.current) {
            let vertex_count = self.content().size().vertices;
            self.conditions
                .limits
                .push(Limit::changes(vertex_count, &current.vertices, most));
        }
        Ok(())
    }

    /// All limits: those of the group budgets, those that have a text, and the cap on changes. Intervals have none.
    pub(crate) fn limits(&self) -> Vec<&Limit> {
        match self.content().input() {
            hyperdense::Input::Hypergraph(graph) => graph.limits(&self.conditions.limits),
            _ => Vec::new(),
        }
    }
}
