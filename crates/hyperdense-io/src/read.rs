//! From a source to a hypergraph: the outline of reading.

use std::path::PathBuf;

use crate::formats::{Body, FoundInput};
use crate::input::KeptCatalog;
use crate::message::{Notes, ReadError, Result, counted};
use crate::safe::terminal_safe;
use crate::shaping::Shaping;
use crate::{Data, Format, Input, Note, ReadOptions, Source, WeightBy, files};

/// Reads a hypergraph or intervals, with the side files that the options name.
///
/// It works on the current rayon pool, and the result does not depend on the number of threads.
/// Vertices whose names are whole numbers come first, in numeric order, and the others follow in
/// order of appearance. Hyperedges keep the order of the file, unless they have times.
///
/// # Errors
/// If the input is missing, malformed or past a limit, or if it can be read in several ways.
pub fn read(source: &Source, options: &ReadOptions) -> Result<Input, ReadError> {
    read_unnamed(source, options).map_err(|error| error.in_file(source.name()))
}

fn read_unnamed(source: &Source, options: &ReadOptions) -> Result<Input> {
    let held = options.held()?;
    let (mut found, notes) = files::read_all(source, &held)?;
    let format = match options.format {
        Some(format) if format.is_neighborhoods() => format,
        _ => found.format,
    };
    options.check_apply_to(format)?;
    if options.transpose {
        found.transpose_names();
    }

    shaped_input(source, options, &held, format, found, notes)
}

/// Applies the options that are the same for all formats to what was found, and describes the result.
/// `held` are the same options with their side files in memory, which no longer have paths.
fn shaped_input(
    source: &Source,
    options: &ReadOptions,
    held: &ReadOptions,
    format: Format,
    mut found: FoundInput,
    notes: Notes,
) -> Result<Input> {
    let labels = options.labels.as_ref().or(found.labels.as_ref());
    let mut files = found.files;
    let mut shaping = Shaping {
        options: held,
        format,
        is_guessed_graph: found.is_guessed_graph,
        first_line: found.first_line,
        labels,
        notes,
        side_notes: found.side_notes,
        clock: found.clock,
        extras: Default::default(),
    };
    let (data, weight_by) = shape(found.body, &mut shaping)?;
    found.amounts.adds_rows |= weight_by == Some(WeightBy::Sum);

    let mut details = found.layout;
    details.extend(weight_by.map(weighing));
    details.extend(changes(options, shaping.extras.sifted_out));
    for (what, side) in side_files(options, labels) {
        files.extend(side.file().map(PathBuf::from));
        details.push(format!("{what} from {}", side.name()));
    }
    files.extend(source.file().map(PathBuf::from));
    let description = describe(format, &found.meaning, details);
    if found.is_joined {
        shaping.notes.forget_loose_lines();
    }
    let notes = all_notes(shaping.notes, shaping.side_notes, source);

    let (edge_columns, vertex_columns) = found.columns;
    Ok(Input {
        data,
        format,
        description,
        reasons: found.reasons,
        notes,
        capacity: found.capacity,
        edge_column: found.edge_column,
        vertex_column: found.vertex_column,
        edge_columns,
        vertex_columns,
        amounts: found.amounts,
        ids: found.ids,
        files,
        times: shaping.extras.times,
        unordered_time_column: found.unordered_time_column,
        line_values: shaping.extras.line_values,
        lines: shaping.extras.lines,
        names: shaping.extras.names,
        groups: shaping.extras.groups,
        parts: shaping.extras.parts,
        catalog: held.catalog.is_some().then(|| KeptCatalog {
            options: held.clone(),
            unused: shaping.extras.unused,
        }),
    })
}

/// The finished data and, if its hyperedges were joined from weighed rows, how those gave their weights.
fn shape(body: Body, shaping: &mut Shaping<'_>) -> Result<(Data, Option<WeightBy>)> {
    let mut weight_by = None;
    let data = match body {
        Body::Sets(sets) => shaping.hypergraph(*sets, false)?,
        Body::Parts(mut sets, grouping) => {
            weight_by = sets.group(&grouping, &mut shaping.notes)?;
            shaping.hypergraph(*sets, false)?
        }
        Body::Graph(sets) => shaping.hypergraph(*sets, true)?,
        Body::Intervals(intervals) => shaping.intervals(*intervals)?,
    };
    Ok((data, weight_by))
}

/// How the rows of a hyperedge gave its weight, for the description.
fn weighing(weight_by: WeightBy) -> String {
    match weight_by {
        WeightBy::Sum => "weights added over a hyperedge's rows".into(),
        WeightBy::First => "one weight per hyperedge".into(),
    }
}

/// The notes on the input and then those on its side files. The asides of both come last.
fn all_notes(own: Notes, on_side_files: Vec<Note>, source: &Source) -> Vec<Note> {
    let mut notes = own.finish(source.name());
    notes.extend(on_side_files);
    notes.sort_by_key(|note| note.is_aside);
    notes
}

/// The side files that are given, each after the word for what it holds.
fn side_files<'a>(
    options: &'a ReadOptions,
    labels: Option<&'a Source>,
) -> impl Iterator<Item = (&'static str, &'a Source)> {
    let sides = [
        ("names", labels),
        ("aliases", options.aliases.as_ref()),
        ("costs", options.costs.as_ref()),
        ("weights", options.weights.as_ref()),
        ("catalogue", options.catalog.as_ref()),
        ("substitutes", options.substitutes.as_ref()),
        ("prerequisites", options.prerequisites.as_ref()),
        ("groups", options.groups.as_ref()),
    ];
    sides
        .into_iter()
        .filter_map(|(what, side)| Some((what, side?)))
}

/// What the options did to the hypergraph, in a word or two each.
fn changes(options: &ReadOptions, sifted_out: usize) -> Vec<String> {
    let mut changes = Vec::new();
    if options.ignore_case {
        changes.push("case ignored".into());
    }
    if options.transpose {
        changes.push("transposed".into());
    }
    if options.sifts() {
        let by_size = options.min_size.is_some() || options.max_size.is_some();
        let why = match (by_size, options.distinct) {
            (true, true) => "by size or as repeats",
            (true, false) => "by size",
            (false, _) => "as repeats",
        };
        changes.push(format!(
            "{} left out {why}",
            counted(sifted_out, "hyperedge")
        ));
    }
    changes
}

fn describe(format: Format, meaning: &str, details: Vec<String>) -> String {
    let derived = match format {
        Format::Neighborhoods => "the neighbours of each vertex, in a graph with ",
        Format::ClosedNeighborhoods => "each vertex and its neighbours, in a graph with ",
        _ => "",
    };
    let joint = if details.is_empty() { "" } else { "; " };
    terminal_safe(&format!(
        "{format}: {derived}{meaning}{joint}{}",
        details.join(", ")
    ))
    .into_owned()
}
