//! Turns lists of names or segments into the numbers of vertices and hyperedges.

use std::sync::{Arc, OnceLock};

use hyperdense::{Intervals, Options, Segment};
use hyperdense_io::{Data, Lookup, ReadError, Selection, read_segments};

use super::{Dataset, Problem};
use crate::arguments::{Conditions, Side};
use crate::failure::Failure;

/// Vertices that are neither owned nor excluded. Either way they become `Options::start`.
#[derive(Clone, Copy)]
pub(crate) enum Given<'a> {
    /// Only a hint, so part of a segment may be lost.
    Start(&'a Side),
    /// To be counted exactly.
    Selection(&'a Side),
}

impl Problem {
    pub(crate) fn new(dataset: Arc<Dataset>, conditions: &Conditions, given: Option<Given>) -> Result<Self, Failure> {
        let (options, notes, listed) = (Options::default(), Vec::new(), OnceLock::new());
        let mut problem = Self { dataset: Arc::clone(&dataset), options, notes, holdout: None, split: None, listed };
        if given.is_none() && conditions.sides().next().is_none() {
            return Ok(problem);
        }
        let lookup = match &dataset.input.data {
            Data::Hypergraph(graph) => {
                let lookup = Lookup::new(graph, &dataset.options)?;
                problem.find_vertices(&lookup, conditions, given)?;
                lookup
            }
            Data::Intervals(intervals) => {
                problem.find_segments(intervals, conditions, given)?;
                Lookup::of_intervals(intervals, &dataset.options)?
            }
        };
        problem.options.require = problem.gather(&conditions.require, |side| Ok(lookup.edges(&side.source)?))?;
        Ok(problem)
    }

    fn find_vertices(&mut self, lookup: &Lookup, conditions: &Conditions, given: Option<Given>) -> Result<(), Failure> {
        let find = |side: &Side| {
            // A result is not misspelt: it was chosen on other data, such as last month's.
            let is_result = side.source.name().ends_with(".json");
            if conditions.skip_unknown || is_result {
                return Ok(lookup.known_vertices(&side.source)?);
            }
            lookup.vertices(&side.source).map_err(|error| match lookup.known_vertices(&side.source) {
                Ok(_) => Failure::usage(format!("{error}\nTo go on without it, add --skip-unknown.")),
                Err(_) => error.into(),
            })
        };
        self.options.have = self.gather(&conditions.have, find)?;
        self.options.exclude = self.gather(&conditions.exclude, find)?;
        self.options.start = self.gather(given.map(|(Given::Start(side) | Given::Selection(side))| side), find)?;
        Ok(())
    }

    /// The numbers in all the lists, each once.
    fn gather<'a>(
        &mut self,
        sides: impl IntoIterator<Item = &'a Side>,
        find: impl Fn(&Side) -> Result<Selection, Failure>,
    ) -> Result<Vec<u32>, Failure> {
        let mut numbers = Vec::new();
        for side in sides {
            let selection = find(side)?;
            numbers.extend(selection.numbers);
            self.notes.extend(selection.notes.iter().map(ToString::to_string));
        }
        Ok(distinct(numbers))
    }

    fn find_segments(
        &mut self,
        read: &Intervals,
        conditions: &Conditions,
        given: Option<Given>,
    ) -> Result<(), Failure> {
        let segments = |sides: &[Side]| -> Result<Vec<Segment>, ReadError> {
            let lists = sides.iter().map(|side| read_segments(&side.source, read, &self.dataset.options));
            Ok(lists.collect::<Result<Vec<_>, _>>()?.concat())
        };
        let (have, exclude) = (segments(&conditions.have)?, segments(&conditions.exclude)?);
        let mut cuts = [&have[..], &exclude].concat();
        let start = match given {
            Some(Given::Start(side)) => segments(std::slice::from_ref(side))?,
            Some(Given::Selection(side)) => {
                segments(std::slice::from_ref(side)).inspect(|selection| cuts.extend(selection))?
            }
            None => Vec::new(),
        };
        if !cuts.is_empty() {
            self.split = Some(read.clone().split_at(&cuts)?);
        }
        let intervals = self.split.as_ref().unwrap_or(read);
        [self.options.have, self.options.exclude, self.options.start] =
            [have, exclude, start].map(|segments| vertices_within(intervals, &segments));
        Ok(())
    }
}

fn vertices_within(intervals: &Intervals, segments: &[Segment]) -> Vec<u32> {
    distinct(segments.iter().flat_map(|&segment| intervals.vertices_within(segment)).collect())
}

fn distinct(mut numbers: Vec<u32>) -> Vec<u32> {
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}
