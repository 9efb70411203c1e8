//! The same problem on other hyperedges: those of one part, of an earlier period, or all without a holdout.

use std::sync::OnceLock;

use hyperdense::{Conditions, Error, Hypergraph, Model};

use super::timeline::HoldoutCut;
use super::{PosedProblem, VertexList};
use crate::message::{Failure, Message};
use crate::request::Request;

/// The hyperedges that have one value in the column `by`.
#[derive(Clone)]
pub(crate) struct Subset {
    pub(super) graph: Hypergraph,
    /// Their numbers in the input.
    pub(crate) edges: Vec<u32>,
}

impl PosedProblem {
    /// This problem with nothing held out.
    pub(crate) fn uncut(&self) -> Self {
        Self {
            dataset: self.dataset.clone(),
            dataset_as_read: self.dataset_as_read.clone(),
            conditions: self.conditions.clone(),
            given: self.given.clone(),
            current: self.current.clone(),
            notes: self.notes.clone(),
            holdout: None,
            holdout_from: None,
            part: self.part.clone(),
            split: self.split.clone(),
            listed: OnceLock::new(),
            memberships: OnceLock::new(),
        }
    }

    /// This problem on only these hyperedges of the input. It is cut where the whole is, and repeats none of its notes.
    pub(crate) fn of_part(&self, edges: &[u32]) -> Result<Self, Failure> {
        if self.dataset.sales.is_some() {
            return Err(Failure::usage(
                "`by` needs the sales of each row, and those have been added up",
            ));
        }
        let mut problem = self.uncut();
        let graph = problem.graph()?.part(edges)?;
        problem.part = Some(Subset {
            graph,
            edges: edges.to_vec(),
        });
        problem.holdout = self
            .holdout
            .as_ref()
            .map(|whole| whole.part(edges))
            .transpose()?;
        problem.holdout_from = self.holdout_from.clone();
        problem.notes.clear();
        Ok(problem)
    }

    pub(super) fn of_part_named(&self, name: &str) -> Result<Self, Failure> {
        match self.dataset.input.parts.iter().find(|(own, _)| own == name) {
            Some((_, edges)) => self.of_part(edges),
            None => Err(Message::plain(format!("the input has no part {name:?}")).into()),
        }
    }

    /// This problem with another cut, and another selection in use before it.
    pub(crate) fn of_period(
        &self,
        request: &Request,
        cut: HoldoutCut,
        current: Option<VertexList>,
    ) -> Result<Self, Failure> {
        let mut problem = self.uncut();
        problem.conditions =
            self.conditions_after(request, self.conditions.clone(), current.as_ref());
        problem.current = current;
        problem.notes.clear();
        problem.cut_at(cut)?;
        Ok(problem)
    }

    /// The model in which changes count from another selection, or not at all.
    pub(crate) fn model_after(
        &self,
        request: &Request,
        current: Option<&VertexList>,
    ) -> Result<Model<'_>, Error> {
        Model::new(
            self.seen().input(),
            self.conditions_after(request, self.conditions.clone(), current),
        )
    }

    /// The same for a search.
    pub(crate) fn search_model_after(
        &self,
        request: &Request,
        current: Option<&VertexList>,
    ) -> Result<Model<'_>, Error> {
        let conditions = self.search_model()?.conditions().clone();
        Model::new(
            self.seen().input(),
            self.conditions_after(request, conditions, current),
        )
    }

    fn conditions_after(
        &self,
        request: &Request,
        mut conditions: Conditions,
        current: Option<&VertexList>,
    ) -> Conditions {
        // Only the cap on changes comes from no text.
        conditions.limits.retain(|limit| limit.text.is_some());
        if let Some(cap) = self.cap_on_changes(request, current) {
            conditions.limits.push(cap);
        }
        conditions
    }
}
