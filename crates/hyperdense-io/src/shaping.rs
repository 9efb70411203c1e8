//! From what a format found to the hypergraph that the user asked for.

use hyperdense::{Builder, Intervals};

use crate::collect::{Sets, note_common_vertex};
use crate::message::{Notes, ReadError, Remark, Result, counted, set};
use crate::side::{self, Aliases, Lookup};
use crate::{Data, Format, Note, ReadOptions, Source};

/// Applies the options that are the same for all formats.
pub(crate) struct Shaping<'a> {
    pub(crate) options: &'a ReadOptions,
    pub(crate) format: Format,
    /// Whether only the lines' having two items each made it a graph.
    pub(crate) is_guessed_graph: bool,
    pub(crate) first_line: Option<u64>,
    pub(crate) labels: Option<&'a Source>,
    pub(crate) notes: Notes,
    pub(crate) side_notes: Vec<Note>,
}

impl Shaping<'_> {
    pub(crate) fn hypergraph(&mut self, mut sets: Sets, is_graph: bool) -> Result<Data> {
        let options = self.options;
        if let Some(labels) = self.labels {
            self.side_notes.extend(side::apply_labels(labels, options, &mut sets)?);
        }
        // Joining names can make loops and repeats, so a graph is made simple after that.
        if options.transpose && !is_graph {
            sets = sets.transposed();
        }
        if let Some(aliases) = &options.aliases {
            self.side_notes.extend(Aliases::read(aliases, options)?.apply(&mut sets));
        }
        if options.ignore_case {
            sets.ignore_case();
        }
        if is_graph {
            self.simplify(&mut sets)?;
        }
        if self.format.is_neighborhoods() {
            if !is_graph {
                return Err(ReadError::new(format!("{} needs a graph, and this matrix is not symmetric", self.format)));
            }
            sets = sets.neighborhoods(self.format == Format::ClosedNeighborhoods);
        }
        if options.transpose && is_graph {
            sets = sets.transposed();
        }
        let graph = sets.build(&mut self.notes)?;
        if graph.edge_count() == 0 {
            self.notes.once(None, "it holds no hyperedge");
        }
        note_common_vertex(&graph, self.first_line, &mut self.notes);
        if options.costs.is_none() && options.weights.is_none() {
            return Ok(Data::Hypergraph(graph));
        }
        let lookup = Lookup::new(&graph, options)?;
        let costs = options.costs.as_ref().map(|costs| lookup.costs(costs, &mut self.side_notes)).transpose()?;
        let weights =
            options.weights.as_ref().map(|weights| lookup.weights(weights, &mut self.side_notes)).transpose()?;
        drop(lookup);
        let mut builder = Builder::from(graph);
        costs.into_iter().flatten().for_each(|(vertex, cost)| builder.set_cost(vertex, cost));
        weights.into_iter().flatten().for_each(|(edge, weight)| builder.set_weight(edge, weight));
        Ok(Data::Hypergraph(builder.build()?))
    }

    fn simplify(&mut self, sets: &mut Sets) -> Result<()> {
        let (has_words, is_weighted) = (sets.words.len() > 0, !sets.weights.is_empty());
        let dropped = sets.simplify();
        let is_guess = self.is_guessed_graph;
        // Numbered edge lists often repeat themselves, but pairs of words may as well be baskets of two.
        if is_guess && has_words && dropped.repeats > 0 {
            return Err(ReadError::new(format!(
                "every row has two items, and {} rows repeat an earlier one",
                dropped.repeats
            ))
            .remedy([set("format", "graph")], "the rows are the edges of a graph, and each counts once")
            .remedy([set("format", "lists")], "the rows are hyperedges, and a repeat counts again"));
        }
        let some = |count: usize, what: &str| (count > 0).then(|| counted(count, what));
        let loops = some(dropped.loops, "loop").filter(|_| self.format != Format::Mtx);
        let parts: Vec<String> = some(dropped.repeats, "repeated or reversed edge").into_iter().chain(loops).collect();
        if !parts.is_empty() {
            let weights = if is_weighted { "; an edge keeps its first weight" } else { "" };
            let remark = Remark::from(format!("dropped {} to make the graph simple{weights}", parts.join(" and ")));
            self.notes.once(
                None,
                if is_guess { remark.remedy([set("format", "lists")], "they should count") } else { remark },
            );
        }
        Ok(())
    }

    pub(crate) fn intervals(&mut self, mut intervals: Intervals) -> Result<Data> {
        let options = self.options;
        let unsuited = [
            ("costs", options.costs.is_some()),
            ("aliases", options.aliases.is_some()),
            ("labels", options.labels.is_some()),
            ("transpose", options.transpose),
        ];
        if let Some((option, _)) = unsuited.iter().find(|(_, is_set)| *is_set) {
            return Err(ReadError::of_option(
                option,
                "does not apply to intervals, whose vertices are stretches that cost their length",
            ));
        }
        if let Some(weights) = &options.weights {
            let weights = Lookup::of_intervals(&intervals, options)?.weights(weights, &mut self.side_notes)?;
            intervals = intervals.with_weights(weights)?;
        }
        Ok(Data::Intervals(intervals))
    }
}
