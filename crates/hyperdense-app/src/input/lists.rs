//! Turns lists of names or segments into the numbers of vertices and hyperedges.

use hyperdense::{Hypergraph, Intervals, Segment};
use hyperdense_io::internal::read_text;
use hyperdense_io::{Data, Lookup, ReadError, Selection, read_segments};

use super::VertexList;
use super::dataset::Dataset;
use crate::message::{Failure, Message};
use crate::request::{Request, Side};

/// What the lists of a request name.
#[derive(Default)]
pub(super) struct GivenLists {
    pub(super) have: VertexList,
    pub(super) exclude: VertexList,
    pub(super) include: VertexList,
    pub(super) require: Vec<u32>,
    /// The vertices to start from, or to evaluate.
    pub(super) given: VertexList,
    /// The vertices that are in use now.
    pub(super) current: Option<VertexList>,
    /// The input's intervals, if listed segments had to part their vertices.
    pub(super) split: Option<Intervals>,
    pub(super) notes: Vec<Message>,
}

impl GivenLists {
    pub(super) fn read(request: &Request, dataset: &Dataset) -> Result<Self, Failure> {
        let mut lists = Self::default();
        let all = [
            &request.have[..],
            &request.exclude,
            &request.include,
            &request.require,
            given(request),
            request.current.as_slice(),
        ];
        // Most requests have no list, and are spared the index of the names.
        if all.iter().all(|sides| sides.is_empty()) {
            return Ok(lists);
        }
        if let Some(column) = dataset.part_column() {
            for side in all.iter().copied().flatten() {
                refuse_list_by_part(side, column)?;
            }
        }
        let lookup = match &dataset.input.data {
            Data::Hypergraph(graph) => {
                let lookup = Lookup::new(graph, &dataset.options)?;
                lists.read_vertices(request, graph, &lookup)?;
                lookup
            }
            Data::Intervals(intervals) => {
                lists.read_segments(request, intervals, dataset)?;
                Lookup::of_intervals(intervals, &dataset.options)?
            }
        };
        for side in &request.require {
            let selection = lookup.edges(&settled(side, |name| lookup.has_edge(name))?)?;
            lists
                .notes
                .extend(selection.notes.iter().map(Message::from));
            lists.require.extend(selection.numbers);
        }
        Ok(lists)
    }

    fn read_vertices(
        &mut self,
        request: &Request,
        graph: &Hypergraph,
        lookup: &Lookup,
    ) -> Result<(), Failure> {
        let notes = &mut self.notes;
        let mut read = |sides: &[Side], skip_unknown: bool| {
            let mut selections = Vec::new();
            for side in sides {
                let selection = find_vertices(lookup, side, skip_unknown)?;
                notes.extend(selection.notes.iter().map(Message::from));
                selections.push(selection);
            }
            Ok::<_, Failure>(VertexList::joined(selections, graph))
        };
        self.have = read(&request.have, request.skip_unknown)?;
        self.exclude = read(&request.exclude, request.skip_unknown)?;
        self.include = read(&request.include, request.skip_unknown)?;
        self.given = read(given(request), request.skip_unknown)?;
        if request.current.is_some() {
            let current = read(request.current.as_slice(), true)?;
            if current.vertices.is_empty() && !current.absent.is_empty() {
                return Err(Failure::usage(
                    "none of the names in `current` is in the input",
                ));
            }
            self.current = Some(current);
        }
        Ok(())
    }

    fn read_segments(
        &mut self,
        request: &Request,
        intervals: &Intervals,
        dataset: &Dataset,
    ) -> Result<(), Failure> {
        if request.current.is_some() {
            return Err(Failure::usage("`current` does not apply to intervals"));
        }
        if !request.include.is_empty() {
            return Err(Failure::usage("`include` does not apply to intervals"));
        }
        let read = |sides: &[Side]| -> Result<Vec<Segment>, ReadError> {
            let lists = sides
                .iter()
                .map(|side| read_segments(&side.source, intervals, &dataset.options));
            Ok(lists.collect::<Result<Vec<_>, _>>()?.concat())
        };
        let have = read(&request.have)?;
        let exclude = read(&request.exclude)?;
        let given = read(given(request))?;
        // A start is only a hint, so part of its segments may be lost. The others count exactly.
        let mut cuts = [&have[..], &exclude].concat();
        if request.selection.is_some() {
            cuts.extend(&given);
        }
        if !cuts.is_empty() {
            self.split = Some(intervals.clone().split_at(&cuts)?);
        }
        let split = self.split.as_ref().unwrap_or(intervals);
        let vertices = |segments: Vec<Segment>| {
            segments
                .into_iter()
                .flat_map(|segment| split.vertices_within(segment))
                .collect()
        };
        self.have = VertexList::of(vertices(have));
        self.exclude = VertexList::of(vertices(exclude));
        self.given = VertexList::of(vertices(given));
        Ok(())
    }
}

/// A list holds for every part alike, so one with a column of parts would silently be merged.
fn refuse_list_by_part(side: &Side, column: &str) -> Result<(), Failure> {
    let text = if side.is_standard_input() {
        String::new()
    } else {
        read_text(&side.source).unwrap_or_default()
    };
    let is_separator = |letter: char| letter.is_control() || ",;|".contains(letter);
    let headings: Vec<&str> = text
        .lines()
        .next()
        .unwrap_or_default()
        .split(is_separator)
        .collect();
    let is_of_parts =
        |heading: &&&str| column.eq_ignore_ascii_case(heading.trim_matches([' ', '"']));
    if headings.len() <= 1 {
        return Ok(());
    }
    let heading = match headings.iter().find(is_of_parts) {
        Some(heading) => heading,
        // Our own table of the lists of all parts begins so.
        None if headings.starts_with(&["part", "vertex"]) => &headings[0],
        None => return Ok(()),
    };
    let cause = Message::plain(format!(
        "it has the column {heading:?}, but a list holds for every part alike; "
    ));
    Err(cause
        .and("plan each part by itself with `where`")
        .in_file(side.source.name(), Some(1))
        .into())
}

/// The list to evaluate, or else the one to start from.
fn given(request: &Request) -> &[Side] {
    if request.selection.is_some() {
        request.selection.as_slice()
    } else {
        request.start.as_slice()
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
