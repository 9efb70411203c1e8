//! An input with its conditions.

use std::borrow::Cow;
use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

use hyperdense::{Conditions, Decimal, Error, Holdout, Hypergraph, Intervals, Model, Options, Settings};
use hyperdense_io::Data;

use super::content::{Content, Size};
use super::dataset::Dataset;
use super::intervals::segment_worths;
use super::lists::{Lists, distinct};
use crate::field::{Field, List};
use crate::message::{Failure, Message};
use crate::request::Request;

/// What a question is asked of.
#[derive(Clone)]
pub(crate) struct Problem {
    pub(crate) dataset: Arc<Dataset>,
    pub(crate) conditions: Conditions,
    /// The vertices to start from, or to evaluate.
    pub(crate) given: Vec<u32>,
    pub(crate) notes: Vec<Message>,
    /// With a holdout, the share and the two parts. Questions then see only the first part.
    pub(crate) holdout: Option<(Decimal, Holdout)>,
    /// The input's intervals, if listed segments had to part their vertices.
    split: Option<Intervals>,
    /// The intervals as a hypergraph, once something has needed that.
    listed: OnceLock<Hypergraph>,
}

impl Problem {
    pub(crate) fn new(request: &Request, dataset: Arc<Dataset>) -> Result<Self, Failure> {
        Self::requiring(request, dataset, &[])
    }

    /// The same, with these hyperedges required too.
    pub(crate) fn requiring(request: &Request, dataset: Arc<Dataset>, edges: &[u32]) -> Result<Self, Failure> {
        let Lists { have, exclude, require, given, split, notes } = Lists::read(request, &dataset)?;
        let require = distinct([&require, edges].concat());
        let mut conditions = Conditions::default();
        (conditions.have, conditions.exclude, conditions.require) = (have, exclude, require);
        conditions.fill = request.fill;
        let mut problem = Self { dataset, conditions, given, notes, holdout: None, split, listed: OnceLock::new() };
        if let Some(share) = request.holdout {
            problem.holdout = Some((share, Holdout::new(problem.graph()?, share, &problem.options())?));
        }
        Ok(problem)
    }

    /// The whole input, which names every vertex and hyperedge.
    pub(crate) fn content(&self) -> &dyn Content {
        self.split.as_ref().map_or(self.dataset.content(), |split| split)
    }

    /// What questions see of it.
    fn seen(&self) -> &dyn Content {
        self.holdout.as_ref().map_or(self.content(), |(_, holdout)| &holdout.earlier)
    }

    /// The model in which selections are counted.
    pub(crate) fn model(&self) -> Result<Model<'_>, Error> {
        Model::new(self.seen().input(), self.conditions.clone())
    }

    /// The model of a search. With a holdout it also excludes what only the last part has.
    pub(crate) fn search_model(&self) -> Result<Model<'_>, Error> {
        match &self.holdout {
            Some((_, holdout)) => Model::new(&holdout.earlier, holdout.options.conditions()),
            None => self.model(),
        }
    }

    /// The conditions, for the functions that take no model.
    pub(crate) fn options(&self) -> Options {
        Options::new(self.conditions.clone(), Settings::default())
    }

    pub(crate) fn intervals(&self) -> Option<&Intervals> {
        if let hyperdense::Input::Intervals(intervals) = self.content().input() { Some(intervals) } else { None }
    }

    /// What questions see, as a hypergraph.
    pub(crate) fn graph(&self) -> Result<&Hypergraph, Error> {
        match (&self.holdout, &self.dataset.input.data, self.listed.get()) {
            (Some((_, holdout)), ..) => Ok(&holdout.earlier),
            (_, Data::Hypergraph(graph), _) | (.., Some(graph)) => Ok(graph),
            (_, Data::Intervals(intervals), None) => {
                let graph = self.split.as_ref().unwrap_or(intervals).to_hypergraph()?;
                Ok(self.listed.get_or_init(|| graph))
            }
        }
    }

    /// The size of what questions see.
    pub(crate) fn size(&self) -> Size {
        self.seen().size()
    }

    pub(crate) fn vertices<'a>(&'a self, vertices: impl Into<Cow<'a, [u32]>>) -> List<'a> {
        self.content().vertices(vertices.into())
    }

    /// The required hyperedges. A name stands for all that have it, so one that was required alone gets its position.
    pub(crate) fn required(&self) -> List<'_> {
        let (content, required) = (self.content(), &self.conditions.require);
        let mut names: HashSet<_> = required.iter().map(|&edge| content.edge_name(edge)).collect();
        for edge in (0..content.size().edges as u32).take_while(|_| !required.is_empty() && content.has_edge_names()) {
            if required.binary_search(&edge).is_err() {
                names.remove(&content.edge_name(edge));
            }
        }
        List::of(required, move |&edge| match names.contains(&content.edge_name(edge)) {
            true => content.edge(edge),
            false => Field::EdgePosition(u64::from(edge) + 1),
        })
    }

    /// What to call a vertex in front of a person.
    pub(crate) fn name(&self, vertex: u32) -> String {
        self.content().vertex(vertex).to_string()
    }

    /// The same for vertices, or for the segments that they make up.
    pub(crate) fn names(&self, vertices: &[u32]) -> Vec<String> {
        self.vertices(vertices).iter().map(|vertex| vertex.to_string()).collect()
    }

    /// Where chosen vertices join into segments, the name, length and worth of each.
    pub(crate) fn joined(&self, vertices: &[u32], covered: &[u32]) -> Option<Vec<(String, Decimal, Decimal)>> {
        let worths = segment_worths(self.intervals()?, vertices, covered);
        let row = |(segment, worth): (Field, _)| match &segment {
            Field::Span(span) => Some((segment.to_string(), span.length, worth)),
            _ => None,
        };
        self.vertices(vertices).iter().zip(worths).map(row).collect()
    }
}
