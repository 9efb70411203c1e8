//! Each file as one hyperedge, of everything in it.

use std::path::Path;

use super::read_one;
use crate::collect::Sets;
use crate::formats::{Body, Found};
use crate::message::{Notes, ReadError, Result, set, switch};
use crate::stream::Stream;
use crate::table::{Grid, Kind, Role};
use crate::{Format, ReadOptions, Separator, Source, offers};

/// The options with which each of the files is read.
pub(super) fn options_for(files: &[Source], options: &ReadOptions) -> Result<ReadOptions> {
    let is_free = options.header.is_none() && options.format.is_none() && options.tokens.is_none();
    if options.vertex.is_empty()
        && is_free
        && let [first, second, ..] = files
        && let Some(doubt) = doubt_on_tables(first, second, options)
    {
        let trial = |options: &ReadOptions| Ok(read(first, &with_format(options))?.0);
        return Err(offers::tried(doubt, options, &trial));
    }
    Ok(with_format(options))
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

fn open(file: &Source, options: &ReadOptions) -> Result<Stream> {
    file.open(options.encoding.as_deref(), options.sheet.as_deref())
}

/// The stop for files that have the same header, as bills of materials do. Only one of their columns is the items.
fn doubt_on_tables(first: &Source, second: &Source, options: &ReadOptions) -> Option<ReadError> {
    let can_reopen =
        |file: &Source| !file.is_standard_input() && file.file().is_none_or(Path::is_file);
    if !can_reopen(first) || !can_reopen(second) {
        return None;
    }
    let open_at_top = |file| {
        let mut stream = open(file, options).ok()?;
        stream.skip_lines(options.skip_rows.unwrap_or(0)).ok()?;
        Some(stream)
    };
    let mut streams = [open_at_top(first)?, open_at_top(second)?];
    let [own, other] = streams
        .each_mut()
        .map(|stream| Grid::open(stream, options, &first.extension()).ok());
    let (own, other) = own.zip(other)?;
    if own.header.is_none()
        || own.header != other.header
        || own.width() == 1 && own.stream.has_header().is_some()
    {
        return None;
    }
    let mut columns: Vec<usize> = (0..own.width().min(100)).collect();
    columns.retain(|&column| matches!(own.kind(column), Some(Kind::Word | Kind::Whole)));
    // An item has many values, and other files have some of them.
    columns.sort_by_cached_key(|&column| {
        let is_amount = own.kind(column) == Some(Kind::Whole)
            && !matches!(own.role(column), None | Some(Role::Name | Role::Vertex));
        let values = own.distinct(column);
        let is_shared = !values.is_disjoint(&other.distinct(column));
        std::cmp::Reverse((
            own.role(column) == Some(Role::Vertex),
            !is_amount,
            is_shared,
            values.len(),
        ))
    });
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

/// Everything in a file as one hyperedge, under the file's name. Its lines are whole names unless they have commas.
pub(super) fn read(file: &Source, options: &ReadOptions) -> Result<(Found, Notes)> {
    let mut options = options.clone();
    if options.vertex.is_empty() {
        options.header = options.header.or(Some(false));
        let is_open = options.separator.is_none() && options.tokens.is_none();
        if is_open && !open(file, &options)?.head()?.contains([',', ';', '\t']) {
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
    found.layout.clear();
    Ok((found, notes))
}
