//! An input with its conditions, whether it holds a hypergraph or intervals.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use hyperdense::{Decimal, Error, Frontier, Holdout, Hypergraph, Intervals, Options, Question, Solution};
use hyperdense_io::Data;

use super::dataset::{Dataset, Size};
use super::span::Span;

/// What a question is asked of. `lists.rs` makes one.
pub(crate) struct Problem {
    pub(crate) dataset: Arc<Dataset>,
    /// The conditions, as numbers, and the limits.
    pub(crate) options: Options,
    pub(crate) notes: Vec<String>,
    /// With `--holdout`, the share and the two parts. Questions then see only the first part.
    pub(crate) holdout: Option<(Decimal, Holdout)>,
    /// The input's intervals, if listed segments had to part their vertices.
    pub(super) split: Option<Intervals>,
    /// The intervals as a hypergraph, once something has needed that.
    pub(super) listed: OnceLock<Hypergraph>,
}

impl Problem {
    pub(super) fn hold_out(&mut self, share: Decimal) -> Result<(), Error> {
        self.holdout = Some((share, Holdout::new(self.graph()?, share, &self.options)?));
        Ok(())
    }

    /// The options of a search. With `--holdout` they also exclude what only the last part has.
    pub(super) fn search_options(&self) -> &Options {
        self.holdout.as_ref().map_or(&self.options, |(_, holdout)| &holdout.options)
    }

    pub(crate) fn intervals(&self) -> Option<&Intervals> {
        self.split.as_ref().or(self.dataset.intervals())
    }

    /// The hypergraph that questions see.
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

    /// The intervals, if they can answer by themselves, which spares listing them.
    fn whole_intervals(&self) -> Option<&Intervals> {
        self.intervals().filter(|_| self.holdout.is_none())
    }

    /// Answers `densest` or `min-union`.
    pub(super) fn choose(&self, question: Question) -> Result<Solution, Error> {
        let options = self.search_options();
        match (question, self.whole_intervals()) {
            (Question::Densest { budget }, Some(intervals)) => intervals.densest(budget, options),
            (Question::Densest { budget }, None) => hyperdense::densest(self.graph()?, budget, options),
            (Question::MinUnion { target }, Some(intervals)) => intervals.min_union(target, options),
            (Question::MinUnion { target }, None) => hyperdense::min_union(self.graph()?, target, options),
            _ => unreachable!("no other question has a solution"),
        }
    }

    pub(super) fn frontier(&self, max_k: Option<Decimal>, options: &Options) -> Result<Frontier, Error> {
        match self.whole_intervals() {
            Some(intervals) => intervals.frontier(max_k, options),
            None => hyperdense::frontier(self.graph()?, max_k, options),
        }
    }

    /// The size of what questions see.
    pub(crate) fn size(&self) -> Size {
        let mut whole = self.dataset.size();
        whole.vertices = self.split.as_ref().map_or(whole.vertices, Intervals::vertex_count);
        match &self.holdout {
            Some((_, Holdout { earlier, .. })) => {
                Size { edges: earlier.edge_count(), weight: earlier.total_weight(), ..whole }
            }
            None => whole,
        }
    }

    pub(crate) fn vertex_name(&self, vertex: u32) -> Cow<'_, str> {
        match &self.dataset.input.data {
            Data::Hypergraph(graph) => graph.vertex_name(vertex),
            Data::Intervals(read) => {
                let intervals = self.split.as_ref().unwrap_or(read);
                Span::new(intervals, intervals.segment(vertex)).to_string().into()
            }
        }
    }

    pub(crate) fn cost(&self, vertex: u32) -> Decimal {
        match &self.dataset.input.data {
            Data::Hypergraph(graph) => graph.cost(vertex),
            Data::Intervals(read) => self.split.as_ref().unwrap_or(read).cost(vertex),
        }
    }

    pub(crate) fn edge_name(&self, edge: u32) -> Cow<'_, str> {
        match &self.dataset.input.data {
            Data::Hypergraph(graph) => graph.edge_name(edge),
            Data::Intervals(intervals) => intervals.edge_name(edge),
        }
    }

    pub(crate) fn weight(&self, edge: u32) -> Decimal {
        match &self.dataset.input.data {
            Data::Hypergraph(graph) => graph.weight(edge),
            Data::Intervals(intervals) => intervals.weight(edge),
        }
    }

    pub(crate) fn has_edge_names(&self) -> bool {
        match &self.dataset.input.data {
            Data::Hypergraph(graph) => graph.has_edge_names(),
            Data::Intervals(intervals) => intervals.has_edge_names(),
        }
    }

    /// The names of vertices, or of the segments that they make up.
    pub(crate) fn names(&self, vertices: &[u32]) -> Vec<Cow<'_, str>> {
        match self.spans(vertices) {
            Some(spans) => spans.iter().map(|span| span.to_string().into()).collect(),
            None => vertices.iter().map(|&vertex| self.vertex_name(vertex)).collect(),
        }
    }

    /// For intervals, the segments that vertices make up.
    pub(crate) fn spans(&self, vertices: &[u32]) -> Option<Vec<Span<'_>>> {
        let intervals = self.intervals()?;
        Some(intervals.segments(vertices).into_iter().map(|segment| Span::new(intervals, segment)).collect())
    }
}
