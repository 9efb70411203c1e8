//! From what a format found to the hypergraph that the user asked for.

use hyperdense::{Builder, Decimal, Hypergraph, Intervals, Need, Tolerance};

use crate::collect::{Sets, add_up_copies, divide, note_common_vertex};
use crate::input::KeptCatalog;
use crate::message::{Notes, ReadError, Remark, Result, counted, quoted, set};
use crate::pipeline::{Clock, Time};
use crate::side::{self, Aliases, Lookup};
use crate::{Data, Format, Input, LineValues, Note, ReadOptions, Source, Times};

/// Applies the options that are the same for all formats.
pub(crate) struct Shaping<'a> {
    pub(crate) options: &'a ReadOptions,
    pub(crate) format: Format,
    /// Whether only the lines' having two items each made the input a graph.
    pub(crate) is_guessed_graph: bool,
    pub(crate) first_line: Option<u64>,
    pub(crate) labels: Option<&'a Source>,
    pub(crate) notes: Notes,
    pub(crate) side_notes: Vec<Note>,
    pub(crate) clock: Option<Clock>,
    pub(crate) extras: Extras,
}

/// What an input has beside its hypergraph. [`Input`](crate::Input) says what each is.
#[derive(Default)]
pub(crate) struct Extras {
    pub(crate) times: Option<Times>,
    pub(crate) line_values: Option<LineValues>,
    pub(crate) lines: Vec<String>,
    pub(crate) names: Vec<Option<String>>,
    pub(crate) groups: Vec<(String, Vec<u32>)>,
    pub(crate) parts: Vec<(String, Vec<u32>)>,
    /// How many hyperedges were left out for their size or as repeats.
    pub(crate) sifted_out: usize,
    /// The weights of the side file, if it had to be read before some hyperedges were left out.
    weights: Option<Vec<(u32, Decimal)>>,
    /// The items of the catalogue that are no vertex.
    pub(crate) unused: Vec<String>,
    /// The items that do not count as unused, since a test has left them out.
    left_out: foldhash::HashSet<String>,
}

impl Input {
    /// The same input in which every item of the catalogue is a vertex, or `None` if that is so already. The vertices that
    /// it has keep their numbers.
    ///
    /// # Errors
    /// If a side file is at fault in a row of one of the new vertices.
    pub fn with_whole_catalog(&self) -> Result<Option<Self>, ReadError> {
        let (Data::Hypergraph(graph), Some(kept)) = (&self.data, &self.catalog) else {
            return Ok(None);
        };
        if kept.unused.is_empty() {
            return Ok(None);
        }
        let needs = graph
            .rules()
            .map_or(Vec::new(), |rules| rules.needs.clone());
        let mut builder = Builder::from(graph.clone());
        for name in &kept.unused {
            builder.add_vertex(name);
        }
        let mut shaping = Shaping {
            // The hyperedges have their weights already.
            options: &ReadOptions {
                weights: None,
                ..kept.options.clone()
            },
            format: self.format,
            is_guessed_graph: false,
            first_line: None,
            labels: None,
            notes: Notes::default(),
            side_notes: Vec::new(),
            clock: None,
            extras: Extras::default(),
        };
        let data = shaping.with_sides(builder.build()?, needs);
        Ok(Some(Self {
            data: data.map_err(|error| {
                error.because("under limits, an item that no set holds may be chosen too")
            })?,
            names: shaping.extras.names,
            groups: shaping.extras.groups,
            catalog: Some(KeptCatalog {
                unused: Vec::new(),
                ..kept.clone()
            }),
            ..self.clone()
        }))
    }
}

impl Shaping<'_> {
    pub(crate) fn hypergraph(&mut self, mut sets: Sets, is_graph: bool) -> Result<Data> {
        let options = self.options;
        self.check_options()?;
        let mut times = Vec::new();
        if self.clock.is_some() {
            times = sets.sort_by_time().map_err(|name| {
                ReadError::new(format!("no row of {} has a time", quoted(&name)))
            })?;
        }
        if let Some(separator) = &options.any_of {
            sets.split_choices(separator);
        }
        if let Some(labels) = self.labels {
            self.side_notes
                .extend(side::apply_labels(labels, options, &mut sets)?);
        }
        // Joining names can make loops and repeats, so a graph is made simple after that.
        if options.transpose && !is_graph {
            sets = sets.transposed();
        }
        if let Some(aliases) = &options.aliases {
            self.side_notes
                .extend(Aliases::read(aliases, options)?.apply(&mut sets));
        }
        let likeness = options.likeness();
        if likeness.ignore_case || likeness.any_apostrophe {
            sets.join_alike(likeness);
        }
        if is_graph {
            self.simplify(&mut sets)?;
        }
        if self.format.is_neighborhoods() {
            if !is_graph {
                return Err(ReadError::new(format!(
                    "{} needs a graph, such as a symmetric matrix, and this is none",
                    self.format
                )));
            }
            sets = sets.neighborhoods(self.format == Format::ClosedNeighborhoods);
        }
        if options.transpose && is_graph {
            sets = sets.transposed();
        }
        if options.sifts() {
            self.sift(&mut sets, &mut times)?;
        }
        self.extras.times = self.clock.clone().map(|clock| Times::new(&times, clock));
        self.build(sets)
    }

    /// Refuses options that cannot be used together.
    fn check_options(&self) -> Result<()> {
        let options = self.options;
        if options.transpose
            && (self.clock.is_some() || options.any_of.is_some() || options.copies_column.is_some())
        {
            return Err(ReadError::of_option(
                "transpose",
                "cannot be used with times, choices or copies",
            ));
        }
        if options.by.is_some() && (options.transpose || options.each_file) {
            return Err(ReadError::of_option(
                "by",
                "needs hyperedges that are made of the rows with one key",
            ));
        }
        Ok(())
    }

    /// Builds the hypergraph of sets that have their final shape, and keeps what is known beside it.
    fn build(&mut self, sets: Sets) -> Result<Data> {
        let options = self.options;
        let (graph, mut details) = sets.build(options, &mut self.notes)?;
        if details.lines.len() == graph.edge_count() {
            details.lines.sort_unstable();
            self.extras.lines = details.lines.into_iter().map(|(_, text)| text).collect();
        }
        if options.copies_column.is_some() {
            details.needs = add_up_copies(details.needs, &graph, &mut self.notes)?;
        }
        self.extras.left_out = details.left_out;
        if options.by.is_some() {
            self.extras.parts = divide(&details.divisions, &graph, options)?;
        }
        self.extras.line_values = (!details.values.is_empty() && options.weights.is_none())
            .then_some(LineValues(details.values));
        if graph.edge_count() == 0 {
            self.notes.once(None, "it holds no hyperedge");
        }
        if options.tolerance == Tolerance::default()
            && details.needs.is_empty()
            && options.substitutes.is_none()
        {
            note_common_vertex(&graph, self.first_line, &mut self.notes);
        }
        self.with_sides(graph, details.needs.into_iter().map(side::need).collect())
    }

    /// Leaves out hyperedges for their size or as repeats, and their `times` with them.
    fn sift(&mut self, sets: &mut Sets, times: &mut Vec<Time>) -> Result<()> {
        let options = self.options;
        if let (Some(least), Some(most)) = (options.min_size, options.max_size)
            && least > most
        {
            return Err(ReadError::of_option(
                "min_size",
                format!("is {least}, which is above the largest size that is kept, {most}"),
            ));
        }
        let kept = sets.sifted(options);
        self.extras.sifted_out = sets.len() - kept.len();
        if self.extras.sifted_out > 0 {
            self.weigh_before_sifting(sets, &kept)?;
            sets.select(&kept);
            if !times.is_empty() {
                *times = kept.iter().map(|&edge| times[edge as usize]).collect();
            }
        }
        Ok(())
    }

    /// Reads the file of weights while all hyperedges are still there, since it names or counts those that will go too.
    fn weigh_before_sifting(&mut self, sets: &Sets, kept: &[u32]) -> Result<()> {
        let Some(source) = &self.options.weights else {
            return Ok(());
        };
        let mut names = Builder::from_arrays(vec![0; sets.len() + 1], Vec::new())?;
        if !sets.keys.is_empty() {
            names.name_edges(sets.edge_tokens().map(|key| sets.key_words.name(key)));
        }
        let mut weights = Vec::new();
        for (edge, weight) in
            Lookup::new(&names.build()?, self.options)?.weights(source, &mut self.side_notes)?
        {
            if let Ok(number) = kept.binary_search(&edge) {
                weights.push((number as u32, weight));
            }
        }
        self.extras.weights = Some(weights);
        Ok(())
    }

    /// Takes in the rules and the other side files.
    fn with_sides(&mut self, graph: Hypergraph, needs: Vec<Need>) -> Result<Data> {
        let options = self.options;
        let (graph, mut rules) = side::read_rules(graph, needs, options, &mut self.side_notes)?;
        let graph = self.join_sides(graph)?;
        rules.groups = side::budgeted(&self.extras.groups, options)?;
        Ok(Data::Hypergraph(graph.with_rules(rules)?))
    }

    /// Takes in the files that say something of each vertex or hyperedge.
    fn join_sides(&mut self, graph: Hypergraph) -> Result<Hypergraph> {
        let options = self.options;
        let notes = &mut self.side_notes;
        if options.name_column.is_some() && options.catalog.is_none() && options.labels.is_none() {
            return Err(ReadError::of_option(
                "name_column",
                "names a column of a catalogue, and there is none",
            ));
        }
        let sides = [
            &options.costs,
            &options.weights,
            &options.catalog,
            &options.groups,
        ];
        if sides.iter().all(|side| side.is_none()) {
            return Ok(graph);
        }
        let lookup = Lookup::new(&graph, options)?;
        let catalog = match &options.catalog {
            Some(source) => lookup.catalog(source, &self.extras.left_out, notes)?,
            None => Default::default(),
        };
        let costs = match &options.costs {
            Some(source) => lookup.costs(source, notes)?,
            None => catalog.costs,
        };
        let weights = match (self.extras.weights.take(), &options.weights) {
            (Some(weights), _) => weights,
            (None, Some(source)) => lookup.weights(source, notes)?,
            (None, None) => Vec::new(),
        };
        let members = match (catalog.groups, &options.groups) {
            (Some(members), _) => members,
            (None, Some(source)) => lookup.memberships(source, notes)?,
            (None, None) => Default::default(),
        };
        self.extras.names = catalog.names;
        self.extras.groups = side::grouped(members, options, notes);
        self.extras.unused = catalog.unused;
        drop(lookup);
        if costs.is_empty() && weights.is_empty() {
            return Ok(graph);
        }
        let mut builder = Builder::from(graph);
        for (vertex, cost) in costs {
            builder.set_cost(vertex, cost);
        }
        for (edge, weight) in weights {
            builder.set_weight(edge, weight);
        }
        Ok(builder.build()?)
    }

    fn simplify(&mut self, sets: &mut Sets) -> Result<()> {
        let has_words = sets.words.len() > 0;
        let is_weighted = !sets.weights.is_empty();
        if self.is_guessed_graph && sets.has_two_sides() {
            let remark = Remark::from(
                "read the lines as the edges of a graph, but the two columns share no name",
            );
            self.notes.once(None, as_pairs(remark));
        }
        let dropped = sets.simplify();
        let is_guess = self.is_guessed_graph;
        // Numbered edge lists often repeat themselves, but pairs of words may as well be baskets of two.
        if is_guess && has_words && dropped.repeats > 0 {
            return Err(ReadError::new(format!(
                "every row has two items, and {} rows repeat an earlier one",
                dropped.repeats
            ))
            .remedy(
                [set("format", "graph")],
                "the rows are the edges of a graph, and each counts once",
            )
            .remedy(
                [set("format", "lists")],
                "the rows are hyperedges, and a repeat counts again",
            ));
        }
        let mut parts = Vec::new();
        if dropped.repeats > 0 {
            parts.push(counted(dropped.repeats, "repeated or reversed edge"));
        }
        if dropped.loops > 0 && self.format != Format::Mtx {
            parts.push(counted(dropped.loops, "loop"));
        }
        if !parts.is_empty() {
            let weights = if is_weighted {
                "; an edge keeps its largest weight"
            } else {
                ""
            };
            let mut remark = Remark::from(format!(
                "dropped {} to make the graph simple{weights}",
                parts.join(" and ")
            ));
            if is_guess {
                remark = remark.remedy([set("format", "lists")], "they should count");
            }
            // Two numberings that both start at 1 make loops by chance.
            if is_guess && dropped.loops > 0 {
                remark = as_pairs(remark);
            }
            self.notes.once(None, remark);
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
            ("min_size", options.min_size.is_some()),
            ("max_size", options.max_size.is_some()),
            ("distinct", options.distinct),
            ("catalog", options.catalog.is_some()),
            ("substitutes", options.substitutes.is_some()),
            ("prerequisites", options.prerequisites.is_some()),
            (
                "groups",
                options.groups.is_some() || !options.group_budgets.is_empty(),
            ),
            (
                "at_least",
                matches!(options.tolerance, Tolerance::AtLeast(_)),
            ),
            ("missing", options.tolerance != Tolerance::default()),
        ];
        if let Some((option, _)) = unsuited.iter().find(|(_, is_set)| *is_set) {
            return Err(ReadError::of_option(
                option,
                "does not apply to intervals, whose vertices are stretches that cost their length",
            ));
        }
        if let Some(weights) = &options.weights {
            let weights = Lookup::of_intervals(&intervals, options)?
                .weights(weights, &mut self.side_notes)?;
            intervals = intervals.with_weights(weights)?;
        }
        Ok(Data::Intervals(intervals))
    }
}

/// Adds the remedy for two columns that are no graph.
fn as_pairs(remark: Remark) -> Remark {
    remark.remedy(
        [set("edge", 1), set("vertex", 2)],
        "each line is a hyperedge's name and one of its vertices",
    )
}
