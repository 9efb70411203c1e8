//! An input with its conditions.

use std::borrow::Cow;
use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

use hyperdense::{
    Conditions, Decimal, Error, Holdout, Hypergraph, Intervals, Model, Options, Rules, Settings,
};
use hyperdense_io::Data;

use super::content::{Content, Size};
use super::dataset::Dataset;
use super::intervals::segment_worths;
use super::lists::{Current, Lists, distinct};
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
    /// How many more were listed, which are not in the input.
    pub(crate) absent: usize,
    pub(crate) current: Option<Current>,
    pub(crate) notes: Vec<Message>,
    /// With a holdout, questions see only its first part.
    pub(crate) holdout: Option<Holdout>,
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
    pub(crate) fn requiring(
        request: &Request,
        dataset: Arc<Dataset>,
        edges: &[u32],
    ) -> Result<Self, Failure> {
        let Lists {
            have,
            exclude,
            require,
            given,
            absent,
            current,
            split,
            notes,
        } = Lists::read(request, &dataset)?;
        let require = distinct([&require, edges].concat());
        let mut conditions = Conditions::default();
        (conditions.have, conditions.exclude, conditions.require) = (have, exclude, require);
        conditions.fill = request.fill;
        let mut problem = Self {
            dataset,
            conditions,
            given,
            absent,
            current,
            notes,
            holdout: None,
            split,
            listed: OnceLock::new(),
        };
        problem.hold_out(request)?;
        Ok(problem)
    }

    /// The whole input, which names every vertex and hyperedge.
    pub(crate) fn content(&self) -> &dyn Content {
        self.split
            .as_ref()
            .map_or(self.dataset.content(), |split| split)
    }

    /// What questions see of it.
    fn seen(&self) -> &dyn Content {
        self.holdout
            .as_ref()
            .map_or(self.content(), |holdout| &holdout.earlier)
    }

    /// The model in which selections are counted.
    pub(crate) fn model(&self) -> Result<Model<'_>, Error> {
        Model::new(self.seen().input(), self.conditions.clone())
    }

    /// The model of a search. With a holdout it also excludes what only the last part has.
    pub(crate) fn search_model(&self) -> Result<Model<'_>, Error> {
        match &self.holdout {
            Some(holdout) => Model::new(&holdout.earlier, holdout.options.conditions()),
            None => self.model(),
        }
    }

    /// The conditions, for the functions that take no model.
    pub(crate) fn options(&self) -> Options {
        Options::new(self.conditions.clone(), Settings::default())
    }

    pub(crate) fn intervals(&self) -> Option<&Intervals> {
        if let hyperdense::Input::Intervals(intervals) = self.content().input() {
            Some(intervals)
        } else {
            None
        }
    }

    /// What questions see, as a hypergraph.
    pub(crate) fn graph(&self) -> Result<&Hypergraph, Error> {
        match (&self.holdout, &self.dataset.input.data, self.listed.get()) {
            (Some(holdout), ..) => Ok(&holdout.earlier),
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
        let mut names: HashSet<_> = required
            .iter()
            .map(|&edge| content.edge_name(edge))
            .collect();
        for edge in (0..content.size().edges as u32)
            .take_while(|_| !required.is_empty() && content.has_edge_names())
        {
            if required.binary_search(&edge).is_err() {
                names.remove(&content.edge_name(edge));
            }
        }
        List::of(required, move |&edge| {
            match names.contains(&content.edge_name(edge)) {
                true => content.edge(edge),
                false => Field::EdgePosition(u64::from(edge) + 1),
            }
        })
    }

    /// The rules, if the input has any.
    pub(crate) fn rules(&self) -> Option<&Rules> {
        if let Data::Hypergraph(graph) = &self.dataset.input.data {
            graph.rules()
        } else {
            None
        }
    }

    /// What each vertex sold in the hyperedges that questions see, if the weights are sums of rows.
    pub(crate) fn sales(&self) -> Option<Vec<f64>> {
        let size = self.size();
        self.dataset
            .input
            .line_values
            .as_ref()
            .map(|values| values.totals(size.vertices, size.edges))
    }

    /// The name that a catalogue gives a vertex.
    pub(crate) fn display_name(&self, vertex: u32) -> Option<&str> {
        self.dataset.input.names.get(vertex as usize)?.as_deref()
    }

    /// The groups that a vertex is in, if the input has groups.
    pub(crate) fn groups_of(&self, vertex: u32) -> Option<String> {
        let groups = &self.dataset.input.groups;
        let own = groups
            .iter()
            .filter(|(_, members)| members.binary_search(&vertex).is_ok());
        (!groups.is_empty()).then(|| {
            own.map(|(name, _)| name.as_str())
                .collect::<Vec<_>>()
                .join(", ")
        })
    }

    /// What to call a vertex in front of a person. A catalogue may give many the same name, so the key stays beside it.
    pub(crate) fn name(&self, vertex: u32) -> String {
        let key = self.content().vertex(vertex);
        self.display_name(vertex)
            .map_or_else(|| key.to_string(), |name| format!("{name} ({key})"))
    }

    /// The same for vertices with their copies, or for the segments that they make up.
    pub(crate) fn names(&self, vertices: &[u32]) -> Vec<String> {
        if self.intervals().is_some() {
            return self
                .vertices(vertices)
                .iter()
                .map(|segment| segment.to_string())
                .collect();
        }
        let name = |copies: &[u32]| match copies.len() {
            1 => self.name(copies[0]),
            count => format!("{count} × {}", self.name(copies[0])),
        };
        vertices.chunk_by(u32::eq).map(name).collect()
    }

    /// Where chosen vertices join into segments, the name, length and worth of each.
    pub(crate) fn joined(
        &self,
        vertices: &[u32],
        covered: &[u32],
    ) -> Option<Vec<(String, Decimal, Decimal)>> {
        let worths = segment_worths(self.intervals()?, vertices, covered);
        let row = |(segment, worth): (Field, _)| match &segment {
            Field::Span(span) => Some((segment.to_string(), span.length, worth)),
            _ => None,
        };
        self.vertices(vertices)
            .iter()
            .zip(worths)
            .map(row)
            .collect()
    }
}
