//! A dataset with all that one request says of it: its lists, turned into numbers, and its holdout.
//!
//! The library's `Model` borrows an input, so a `PosedProblem` owns that input and makes a model whenever one is needed.

use std::borrow::Cow;
use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

use hyperdense::{
    Conditions, Decimal, Error, Evaluation, Holdout, Hypergraph, Intervals, Model, Options, Rules,
    Settings,
};
use hyperdense_io::Data;

use super::content::{DatasetContent, InputSize};
use super::dataset::Dataset;
use super::lists::GivenLists;
use super::scope::Subset;
use super::{VertexList, distinct};
use crate::field::{Field, List};
use crate::message::{Failure, Message};
use crate::request::{LONGEST_CELL, Request};

/// What a question is asked of.
#[derive(Clone)]
pub(crate) struct PosedProblem {
    pub(crate) dataset: Arc<Dataset>,
    /// The dataset before limits have made vertices of the other items of its catalogue.
    pub(crate) dataset_as_read: Arc<Dataset>,
    pub(crate) conditions: Conditions,
    /// The vertices to start from, or to evaluate.
    pub(crate) given: VertexList,
    /// The vertices that are in use now.
    pub(crate) current: Option<VertexList>,
    pub(crate) notes: Vec<Message>,
    /// With a holdout, questions see only its first part.
    pub(crate) holdout: Option<Holdout>,
    /// The date or the number at which the holdout begins, unless it is a share.
    pub(crate) holdout_from: Option<String>,
    /// If this is set, it takes the place of the input's hyperedges.
    pub(crate) part: Option<Subset>,
    /// The input's intervals, if listed segments had to part their vertices.
    pub(super) split: Option<Intervals>,
    /// The intervals as a hypergraph, once something has needed that.
    pub(super) listed: OnceLock<Hypergraph>,
    /// Each vertex with each group that it is in, in rising order, once something has needed that.
    pub(super) memberships: OnceLock<Vec<(u32, usize)>>,
}

impl PosedProblem {
    pub(crate) fn new(request: &Request, dataset: Arc<Dataset>) -> Result<Self, Failure> {
        Self::requiring(request, dataset, &[])
    }

    /// The same, with these hyperedges required too.
    pub(crate) fn requiring(
        request: &Request,
        dataset_as_read: Arc<Dataset>,
        edges: &[u32],
    ) -> Result<Self, Failure> {
        let dataset = if request.has_limits() {
            dataset_as_read.with_whole_catalog()?
        } else {
            dataset_as_read.clone()
        };
        let GivenLists {
            have,
            exclude,
            include,
            mut require,
            given,
            current,
            split,
            notes,
        } = GivenLists::read(request, &dataset)?;
        require.extend(edges);
        require.sort_unstable();
        require.dedup();
        let most_copies = |vertex| match &dataset.input.data {
            Data::Hypergraph(graph) => graph.most_copies(vertex),
            Data::Intervals(_) => 1,
        };
        let mut conditions = Conditions::default();
        (conditions.have, conditions.have_copies) = have.as_owned(most_copies);
        conditions.exclude = distinct(&exclude.vertices);
        conditions.include = include.vertices;
        conditions.require = require;
        conditions.fill = request.fill;
        conditions.connected = request.connected;
        conditions.hops = request.hops;
        let mut problem = Self {
            dataset,
            dataset_as_read,
            conditions,
            given,
            current,
            notes,
            holdout: None,
            holdout_from: None,
            part: None,
            split,
            listed: OnceLock::new(),
            memberships: OnceLock::new(),
        };
        problem.add_limits(request)?;
        problem.hold_out(request)?;
        match &request.part {
            Some(name) => problem.of_part_named(name),
            None => Ok(problem),
        }
    }

    /// The whole input or part, which names every vertex and hyperedge.
    pub(crate) fn content(&self) -> &dyn DatasetContent {
        match (&self.part, &self.split) {
            (Some(part), _) => &part.graph,
            (_, Some(split)) => split,
            (None, None) => self.dataset.content(),
        }
    }

    /// What questions see of it.
    pub(super) fn seen(&self) -> &dyn DatasetContent {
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
            _ if let Some(part) = &self.part => Ok(&part.graph),
            (_, Data::Hypergraph(graph), _) | (.., Some(graph)) => Ok(graph),
            (_, Data::Intervals(intervals), None) => {
                let graph = self.split.as_ref().unwrap_or(intervals).to_hypergraph()?;
                Ok(self.listed.get_or_init(|| graph))
            }
        }
    }

    /// The size of what questions see.
    pub(crate) fn size(&self) -> InputSize {
        match &self.dataset.database {
            Some(database) => database.size,
            None => self.seen().size(),
        }
    }

    /// Whether any vertex costs other than 1.
    pub(crate) fn has_costs(&self) -> bool {
        if let Some(database) = &self.dataset.database {
            return database.has_costs;
        }
        let content = self.content();
        (0..content.size().vertices as u32).any(|vertex| content.cost(vertex) != Decimal::ONE)
    }

    /// The decimal places of the finest weight, or `None` if every hyperedge weighs 1.
    pub(crate) fn weight_places(&self) -> Option<u32> {
        if let Some(database) = &self.dataset.database {
            return database.weight_places;
        }
        let content = self.content();
        let weights = (0..content.size().edges as u32).map(|edge| content.weight(edge));
        weights
            .filter(|&weight| weight != Decimal::ONE)
            .map(Decimal::places)
            .max()
    }

    /// Whether going down a ranking may give no answer, since it misses a limit or is not connected.
    pub(crate) fn may_lack_baseline(&self) -> bool {
        !self.limits().is_empty() || self.conditions.connected
    }

    /// The size of the given selection. An item that the input lacks costs 1, as one without a cost does.
    pub(crate) fn given_size(&self, evaluation: &Evaluation) -> Decimal {
        evaluation
            .cost
            .checked_add((self.given.absent.len() as u64).into())
            .unwrap_or(evaluation.cost)
    }

    pub(crate) fn vertices<'a>(&'a self, vertices: impl Into<Cow<'a, [u32]>>) -> List<'a> {
        self.content().vertices(vertices.into())
    }

    /// The same, followed by names that the input lacks.
    pub(crate) fn vertices_and_names<'a>(
        &'a self,
        vertices: &'a [u32],
        absent: &'a [String],
    ) -> List<'a> {
        if absent.is_empty() {
            return self.vertices(vertices);
        }
        List::new(
            vertices.len() + absent.len(),
            move |position| match vertices.get(position) {
                Some(&vertex) => self.content().vertex(vertex),
                None => Field::Vertex(absent[position - vertices.len()].as_str().into()),
            },
        )
    }

    /// The vertices of which any copy is owned, each once and in rising order.
    pub(crate) fn owned(&self) -> Vec<u32> {
        let Conditions {
            have, have_copies, ..
        } = &self.conditions;
        VertexList::of([&have[..], have_copies].concat()).vertices
    }

    /// How many copies of a vertex are owned, if that is some and not all.
    pub(crate) fn owned_copies(&self, vertex: u32) -> Option<usize> {
        let copies = &self.conditions.have_copies;
        let count = copies.partition_point(|&own| own <= vertex)
            - copies.partition_point(|&own| own < vertex);
        (count > 0).then_some(count)
    }

    /// The required hyperedges. A name stands for all that have it, so one that was required alone gets its position.
    pub(crate) fn required(&self) -> List<'_> {
        let content = self.content();
        let required = &self.conditions.require;
        let mut names: HashSet<_> = required
            .iter()
            .map(|&edge| content.edge_name(edge))
            .collect();
        if !required.is_empty() && content.has_edge_names() {
            for edge in 0..content.size().edges as u32 {
                if required.binary_search(&edge).is_err() {
                    names.remove(&content.edge_name(edge));
                }
            }
        }
        List::of(required, move |&edge| {
            if names.contains(&content.edge_name(edge)) {
                content.edge(edge)
            } else {
                Field::EdgePosition(u64::from(edge) + 1)
            }
        })
    }

    /// Refuses a vertex whose name no cell of a workbook could hold, since a list with that name would not read back.
    pub(crate) fn check_names_fit_cells(&self) -> Result<(), Failure> {
        let Data::Hypergraph(graph) = &self.dataset.input.data else {
            return Ok(());
        };
        for vertex in 0..graph.vertex_count() as u32 {
            let name = graph.vertex_name(vertex);
            if name.len() > LONGEST_CELL && name.encode_utf16().count() > LONGEST_CELL {
                return Err(Message::plain(format!(
                    "the name that begins \"{name:.20}\" is longer than the 32,767 characters that a cell of a workbook \
                     holds; write CSV or JSON instead"
                )).into());
            }
        }
        Ok(())
    }

    /// The rules, if the input has any.
    pub(crate) fn rules(&self) -> Option<&Rules> {
        if let Data::Hypergraph(graph) = &self.dataset.input.data {
            graph.rules()
        } else {
            None
        }
    }
}
