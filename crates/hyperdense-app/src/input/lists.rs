//! Turns lists of names or segments into the numbers of vertices and hyperedges.

use hyperdense::{Intervals, Segment};
use hyperdense_io::{Data, Lookup, ReadError, Selection, read_segments};

use super::dataset::Dataset;
use crate::message::{Failure, Message};
use crate::request::{Request, Side};

/// What the lists of a request name.
#[derive(Default)]
pub(super) struct Lists {
    pub(super) have: Vec<u32>,
    pub(super) exclude: Vec<u32>,
    pub(super) require: Vec<u32>,
    /// The vertices to start from, or to evaluate.
    pub(super) given: Vec<u32>,
    /// How many names of a selection are not in the input.
    pub(super) absent: usize,
    pub(super) current: Option<Current>,
    /// The input's intervals, if listed segments had to part their vertices.
    pub(super) split: Option<Intervals>,
    pub(super) notes: Vec<Message>,
}

/// The vertices that are in use now.
#[derive(Clone, Default)]
pub(crate) struct Current {
    pub(crate) vertices: Vec<u32>,
    /// The names that are not in the input, such as those of products that no longer sell.
    pub(crate) absent: Vec<String>,
}

impl Lists {
    pub(super) fn read(request: &Request, dataset: &Dataset) -> Result<Self, Failure> {
        let mut lists = Self::default();
        let given = if request.selection.is_some() {
            &request.selection
        } else {
            &request.start
        }
        .as_slice();
        if [
            &request.have[..],
            &request.exclude,
            &request.require,
            given,
            request.current.as_slice(),
        ]
        .iter()
        .all(|sides| sides.is_empty())
        {
            return Ok(lists);
        }
        let lookup = match &dataset.input.data {
            Data::Hypergraph(graph) => {
                let lookup = Lookup::new(graph, &dataset.options)?;
                let find = |side: &Side| find_vertices(&lookup, side, request.skip_unknown);
                lists.have = lists.gather(&request.have, find)?;
                lists.exclude = lists.gather(&request.exclude, find)?;
                let has_copies = graph.rules().is_some_and(|rules| rules.has_copies());
                let mut with_copies = |mut own: Selection| {
                    lists.notes.extend(own.notes.iter().map(Message::from));
                    own.with_repeats.sort_unstable();
                    Current {
                        vertices: if has_copies {
                            own.with_repeats
                        } else {
                            own.numbers
                        },
                        absent: own.unknown,
                    }
                };
                let given = given
                    .first()
                    .map(find)
                    .transpose()?
                    .map(&mut with_copies)
                    .unwrap_or_default();
                let current = request
                    .current
                    .as_ref()
                    .map(|side| find_vertices(&lookup, side, true))
                    .transpose()?;
                lists.current = current.map(with_copies);
                if lists.current.as_ref().is_some_and(|current| {
                    current.vertices.is_empty() && !current.absent.is_empty()
                }) {
                    return Err(Failure::usage(
                        "none of the names in `current` is in the input",
                    ));
                }
                (lists.given, lists.absent) = (given.vertices, given.absent.len());
                lookup
            }
            Data::Intervals(_) if request.current.is_some() => {
                return Err(Failure::usage("`current` does not apply to intervals"));
            }
            Data::Intervals(intervals) => {
                let segments = |sides: &[Side]| -> Result<Vec<Segment>, ReadError> {
                    let lists = sides
                        .iter()
                        .map(|side| read_segments(&side.source, intervals, &dataset.options));
                    Ok(lists.collect::<Result<Vec<_>, _>>()?.concat())
                };
                let listed = [
                    segments(&request.have)?,
                    segments(&request.exclude)?,
                    segments(given)?,
                ];
                // A start is only a hint, so part of its segments may be lost. The others count exactly.
                let cuts = listed[..if request.selection.is_some() { 3 } else { 2 }].concat();
                lists.split = (!cuts.is_empty())
                    .then(|| intervals.clone().split_at(&cuts))
                    .transpose()?;
                let split = lists.split.as_ref().unwrap_or(intervals);
                [lists.have, lists.exclude, lists.given] = listed.map(|segments| {
                    distinct(
                        segments
                            .iter()
                            .flat_map(|&own| split.vertices_within(own))
                            .collect(),
                    )
                });
                Lookup::of_intervals(intervals, &dataset.options)?
            }
        };
        let find = |side| Ok(lookup.edges(&settled(side, |name| lookup.has_edge(name))?)?);
        lists.require = lists.gather(&request.require, find)?;
        Ok(lists)
    }

    /// The numbers in all the lists, each once.
    fn gather<'a>(
        &mut self,
        sides: &'a [Side],
        find: impl Fn(&'a Side) -> Result<Selection, Failure>,
    ) -> Result<Vec<u32>, Failure> {
        let mut numbers = Vec::new();
        for side in sides {
            let selection = find(side)?;
            numbers.extend(selection.numbers);
            self.notes.extend(selection.notes.iter().map(Message::from));
        }
        Ok(distinct(numbers))
    }
}

fn find_vertices(lookup: &Lookup, side: &Side, skip_unknown: bool) -> Result<Selection, Failure> {
    let source = settled(side, |name| lookup.has_vertex(name))?;
    // A result is not misspelt: it was chosen on other data, such as last month's.
    if skip_unknown || side.is_result() {
        return Ok(lookup.known_vertices(&source)?);
    }
    lookup.vertices(&source).map_err(|error| {
        let mut failure = Failure::from(error);
        if lookup.known_vertices(&source).is_ok() {
            failure.message = failure.message.remedy(
                "skip_unknown",
                "names that are not in the input are to be skipped",
            );
        }
        failure
    })
}

/// What to read for text that was taken for a path, now that the input's names are known.
fn settled(side: &Side, is_name: impl Fn(&str) -> bool) -> Result<hyperdense_io::Source, Failure> {
    match side
        .guessed_from
        .as_deref()
        .filter(|text| !side.is_standard_input() && is_name(text))
    {
        None => Ok(side.source.clone()),
        Some(text) if std::path::Path::new(text).exists() => Err(Message::plain(format!(
            "{text:?} is ambiguous, since it is both a file and a name in the input; \
             write \"./{text}\" for the file, or \"{text},\" for the name"
        ))
        .into()),
        Some(text) => Ok(hyperdense_io::Source::names("the list", [text])),
    }
}

pub(super) fn distinct(mut numbers: Vec<u32>) -> Vec<u32> {
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}
