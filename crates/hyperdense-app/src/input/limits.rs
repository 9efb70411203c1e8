//! The limits of a request.

use hyperdense::Limit;

use super::{PosedProblem, VertexList};
use crate::message::{Failure, Message};
use crate::request::Request;

impl PosedProblem {
    /// Adds the limits of a request to the conditions.
    pub(super) fn add_limits(&mut self, request: &Request) -> Result<(), Failure> {
        if !request.limit.is_empty() {
            let (limits, notes) = self.dataset.input.limits(&request.limit)?;
            self.conditions.limits.extend(limits);
            self.notes.extend(notes.iter().map(Message::from));
        }
        if let Some(cap) = self.cap_on_changes(request, self.current.as_ref()) {
            self.conditions.limits.push(cap);
        }
        Ok(())
    }

    /// The limit on changes from the `current` selection, if there is such a selection and the request caps them.
    pub(super) fn cap_on_changes(
        &self,
        request: &Request,
        current: Option<&VertexList>,
    ) -> Option<Limit> {
        let most = request.max_changes?;
        let current = current?;
        let vertex_count = self.content().size().vertices;
        Some(Limit::changes(vertex_count, &current.vertices, most))
    }

    /// All limits: those of the group budgets, those that have a text, and the cap on changes. Intervals have none.
    pub(crate) fn limits(&self) -> Vec<&Limit> {
        match self.content().input() {
            hyperdense::Input::Hypergraph(graph) => graph.limits(&self.conditions.limits),
            _ => Vec::new(),
        }
    }
}
