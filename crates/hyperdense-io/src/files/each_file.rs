//! Each file as one hyperedge, of everything in it.

use std::cmp::Reverse;
use std::path::Path;

use super::{look_into, read_one};
use crate::collect::Sets;
use crate::formats::{Body, FoundInput};
use crate::message::{Notes, ReadError, Result, set, switch};
use crate::stream::Stream;
use crate::table::{CellKind, Grid, Role, Sample};
use crate::text::plain_integer;
use crate::{Format, ReadOptions, Separator, Source, detect, offers};

/// The options with which each of the files is read.
pub(super) fn options_for(files: &[Source], options: &ReadOptions) -> Result<ReadOptions> {
    let is_free = options.header.is_none() && options.format.is_none() && options.tokens.is_none();
    if is_free && files.first().is_some_and(|first| is_json(first, options)) {
        return Ok(ReadOptions {
            format: Some(Format::Json),
            ..options.clone()
        });
    }
    if options.vertex.is_empty()
        && is_free
        && let [first, second, ..] = files
        && let Some(doubt) = doubt_on_tables(first, second, options)
    {
        let trial =
            |options: &ReadOptions| read(first, &with_format(options)).map(|(found, _)| found);
        return Err(offers::tried(doubt, options, &trial));
    }
    Ok(with_format(options))
}

fn is_json(file: &Source, options: &ReadOptions) -> bool {
    let Some(mut stream) = look_into(file, options) else {
        return false;
    };
    matches!(
        detect::format(file, &mut stream, options),
        Ok(Some(Format::Json))
    )
}

fn with_format(options: &ReadOptions) -> ReadOptions {
    let mut options = options.clone();
    let usual = match options.copies_column {
        _ if options.vertex.is_empty() => Format::Lists,
        // Only pairs have copies.
        Some(_) if options.edge.is_empty() => Format::Pairs,
        _ => Format::Wide,
    };
    // Pairs need a key, though the file takes its place, so each line is named by its item.
    if *options.format.get_or_insert(usual) == Format::Pairs && options.edge.is_empty() {
        options.edge = options.vertex.clone();
    }
    options
}

/// The stop for files that have much the same header, as bills of materials do. Only one of their columns is the items.
fn doubt_on_tables(first: &Source, second: &Source, options: &ReadOptions) -> Option<ReadError> {
    let with_header = ReadOptions {
        header: Some(true),
        ..options.clone()
    };
    let mut first_stream = look_into(first, options)?;
    let mut second_stream = look_into(second, options)?;
    let own = Grid::open(&mut first_stream, &with_header, &first.extension()).ok()?;
    let other = Grid::open(&mut second_stream, &with_header, &first.extension()).ok()?;
    if !have_one_header(&own, &other) {
        return None;
    }
    let mut columns: Vec<usize> = (0..own.width().min(100)).collect();
    columns.retain(|&column| !matches!(own.kind(column), None | Some(CellKind::Time)));
    columns.sort_by_cached_key(|&column| Reverse(fitness(&own, &other, column)));
    let mut doubt = ReadError::doubt(
        None,
        "the files are tables with the same header, so one column has to be named for their items",
    );
    for column in columns.into_iter().take(4) {
        doubt = doubt.remedy(
            [set("vertex", own.argument(&[column]))],
            format!("vertices from {}", own.names(&[column])),
        );
    }
    Some(doubt.remedy([switch("no_header")], "every field is a vertex"))
}

/// How well a column would do as the items, for sorting. An item has many values, and another file has some of them. So
/// have the places on a board and the quantities, which are no items.
/// The fields are compared in their order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ColumnFitness {
    has_no_places: bool,
    is_headed_as_items: bool,
    is_no_amount: bool,
    is_shared: bool,
    distinct: usize,
}

fn fitness(own: &Grid<'_>, other: &Grid<'_>, column: usize) -> ColumnFitness {
    let values = own.distinct(column);
    let are_places = values.iter().all(|value| are_designators(value));
    let are_numbers = values
        .iter()
        .all(|value| !value.contains(char::is_alphabetic));
    let is_amount =
        are_numbers && !matches!(own.role(column), None | Some(Role::Name | Role::Vertex));
    let twin = (0..other.width()).find(|&twin| other.heading(twin) == own.heading(column));
    let is_shared = twin.is_some_and(|twin| !values.is_disjoint(&other.distinct(twin)));
    ColumnFitness {
        has_no_places: !are_places,
        is_headed_as_items: own.role(column) == Some(Role::Vertex),
        is_no_amount: !is_amount,
        is_shared,
        distinct: values.len(),
    }
}

/// Whether the first rows of two files are headings that they mostly share, and not items that both happen to start with.
fn have_one_header(own: &Grid<'_>, other: &Grid<'_>) -> bool {
    let (Some(header), Some(other_header)) = (&own.header, &other.header) else {
        return false;
    };
    let headings = &header[..header.len().min(100)];
    let shared = headings
        .iter()
        .filter(|heading| other_header.contains(heading))
        .count();
    let is_table = |grid: &Grid<'_>| {
        let is_row = |row: &Sample| {
            row.fields.len() <= grid.width()
                && row
                    .fields
                    .iter()
                    .all(|cell| cell.is_empty() || !headings.contains(cell))
        };
        !grid.sample.is_empty() && grid.sample.iter().take(100).all(is_row)
    };
    let is_telling = match own.width() {
        1 => own.role(0).is_some() && own.stream.has_header().is_none(),
        // Names of several words would pass for columns.
        _ if own.dialect.separator == Separator::Spaces => {
            (0..headings.len()).any(|column| own.kind(column) == Some(CellKind::Whole))
        }
        _ => shared > 1,
    };
    let are_words = headings
        .iter()
        .all(|heading| heading.is_empty() || CellKind::of(heading) == CellKind::Word);
    is_telling && are_words && 2 * shared > headings.len() && is_table(own) && is_table(other)
}

/// Whether a cell is like `R1` or `C2, C14`, as the places of parts on a circuit board are.
fn are_designators(cell: &str) -> bool {
    let is_designator = |text: &str| {
        let number = text.trim_start_matches(|letter: char| letter.is_ascii_uppercase());
        (1..=3).contains(&(text.len() - number.len()))
            && number.len() <= 3
            && plain_integer(number).is_some()
    };
    cell.split([',', ' ', '-'])
        .filter(|part| !part.is_empty())
        .all(is_designator)
}

/// Everything in a file as one hyperedge, under the file's name. Its lines are whole names unless they have commas.
pub(super) fn read(file: &Source, options: &ReadOptions) -> Result<(FoundInput, Notes)> {
    let mut options = options.clone();
    if options.vertex.is_empty() && options.format != Some(Format::Json) {
        options.header = options.header.or(Some(false));
        let is_open = options.separator.is_none() && options.tokens.is_none();
        let has_marks = |mut stream: Stream| {
            stream
                .head()
                .is_ok_and(|head| head.contains([',', ';', '\t']))
        };
        if is_open && !look_into(file, &options).is_some_and(has_marks) {
            options.separator = Some(Separator::None);
        }
    }
    let (mut found, notes) = read_one(file, &options)?;
    let (Body::Sets(sets) | Body::Parts(sets, _) | Body::Graph(sets)) = found.body else {
        return Err(ReadError::of_option(
            "each_file",
            "does not apply to intervals",
        ));
    };
    let name = Path::new(file.name())
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy();
    let one = if found.filtering.has_dropped() {
        Sets::default()
    } else {
        sets.into_one(&name, options.weight_by)?
    };
    found.body = Body::Sets(Box::new(one));
    found.meaning = "one hyperedge per file".into();
    found.edge_column = None;
    if found.format == Format::Json {
        // One document may lack the key that another has.
        found.vertex_column = None;
    }
    found.layout.clear();
    Ok((found, notes))
}
