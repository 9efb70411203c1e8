//! Reads each file of an input, and joins what they hold.

use std::path::Path;

use hyperdense::{Intervals, IntervalsBuilder};

use crate::collect::Sets;
use crate::formats::{self, Body, Found};
use crate::message::{Notes, ReadError, Result, counted};
use crate::{Format, Note, ReadOptions, Separator, Source, dispatch};

/// What one file holds, and the notes on it. Its layout includes how it was stored.
fn read_one(source: &Source, options: &ReadOptions) -> Result<(Found, Notes)> {
    if let Some(listing) = source.as_listing() {
        return Ok((formats::listing::read(listing, options)?, Notes::default()));
    }
    let mut stream = source.open(options.encoding.as_deref(), options.sheet.as_deref())?;
    stream.skip_lines(options.skip_rows.unwrap_or(0))?;
    let mut found = dispatch::read(source, &mut stream, options)?;
    let (storage, notes) = stream.finish();
    found.layout.extend(storage);
    Ok((found, notes))
}

/// What all files hold together. Of several, each has its notes among the companions, under its own name.
pub(crate) fn read_all(source: &Source, options: &ReadOptions) -> Result<(Found, Notes)> {
    let (mut files, mut seen) = (source.files()?, foldhash::HashSet::default());
    // A folder and one of its files, or two patterns, may name a file twice.
    files.retain(|file| {
        file.file()
            .and_then(|path| path.canonicalize().ok())
            .is_none_or(|path| seen.insert(path))
    });
    let mut whole: Option<Found> = None;
    let mut options = options.clone();
    match &files[..] {
        [] => return Err(ReadError::new("the folder holds no file")),
        [file] if !options.each_file && file.name() == source.name() => {
            return read_one(file, &options);
        }
        _ if options.each_file && options.vertex.is_empty() => {
            options.format = options.format.or(Some(Format::Lists))
        }
        // Only pairs have copies. They need a key, though the file takes its place, so each line is named by its item.
        _ if options.each_file && options.copies_column.is_some() && options.edge.is_empty() => {
            options.format = options.format.or(Some(Format::Pairs));
            options.edge = options.vertex.clone();
        }
        _ if options.each_file => options.format = options.format.or(Some(Format::Wide)),
        _ => {}
    }
    for file in &files {
        let read = || {
            let (mut found, notes) = if options.each_file {
                as_one_edge(file, &options)?
            } else {
                read_one(file, &options)?
            };
            found.companions.0.extend(file.file().map(Into::into));
            found
                .companions
                .1
                .extend::<Vec<Note>>(notes.finish(file.name()));
            Ok(found)
        };
        let joined = read().and_then(|found| {
            whole
                .take()
                .into_iter()
                .try_fold(found, |later, earlier| join(earlier, later))
        });
        let found = joined.map_err(|error: ReadError| error.in_file(file.name()))?;
        // A short file may not show by itself what the first has settled.
        options.format = options.format.or(Some(found.format)
            .filter(|_| !found.layout.iter().any(|own| own.starts_with("JSON by"))));
        whole = Some(found);
    }
    let mut whole = whole.ok_or_else(|| ReadError::new("the folder holds no file"))?;
    whole.layout.push(counted(files.len(), "file"));
    Ok((whole, Notes::default()))
}

/// Everything in a file as one hyperedge, under the file's name. Its lines are whole names unless they have commas.
fn as_one_edge(file: &Source, options: &ReadOptions) -> Result<(Found, Notes)> {
    let is_listed = || {
        file.open(options.encoding.as_deref(), None)
            .and_then(|mut own| Ok(own.head()?.contains([',', ';', '\t'])))
    };
    let mut options = options.clone();
    if options.vertex.is_empty() {
        options.header = options.header.or(Some(false));
        options.separator = options
            .separator
            .or((options.tokens.is_none() && !is_listed()?).then_some(Separator::None));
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
    let one = if found.has_dropped {
        Sets::default()
    } else {
        sets.into_one(&name, options.weight_by)?
    };
    (found.body, found.meaning) = (Body::Sets(Box::new(one)), "one hyperedge per file".into());
    Ok((
        Found {
            edge_column: None,
            layout: Vec::new(),
            ..found
        },
        notes,
    ))
}

fn join(mut earlier: Found, later: Found) -> Result<Found> {
    let is_alike = (&earlier.edge_column, &earlier.vertex_column)
        == (&later.edge_column, &later.vertex_column);
    let unlike = || {
        ReadError::new(format!(
            "it has {}, but the files before it have {}",
            later.meaning, earlier.meaning
        ))
    };
    match (&mut earlier.body, later.body) {
        _ if !is_alike => return Err(unlike()),
        (Body::Sets(sets), Body::Sets(more))
        | (Body::Parts(sets, _), Body::Parts(more, _))
        | (Body::Graph(sets), Body::Graph(more)) => {
            if sets.keys.is_empty() != more.keys.is_empty() && sets.len().min(more.len()) > 0 {
                return Err(unlike());
            }
            sets.append(*more)?;
        }
        (Body::Intervals(intervals), Body::Intervals(more)) if intervals.axis() == more.axis() => {
            **intervals = concatenated([intervals, &more])?;
        }
        _ => return Err(unlike()),
    }
    earlier.ids.extend(later.ids);
    earlier.companions.0.extend(later.companions.0);
    earlier.companions.1.extend(later.companions.1);
    earlier.unordered_time_column = earlier
        .unordered_time_column
        .or(later.unordered_time_column);
    Ok(earlier)
}

fn concatenated(parts: [&Intervals; 2]) -> Result<Intervals, hyperdense::Error> {
    let mut builder = IntervalsBuilder::new();
    builder.set_axis(parts[0].axis());
    for part in parts {
        for (number, own) in (0..).zip(part.intervals()) {
            let track = builder.track(&part.track_names()[own.track as usize]);
            let interval = match part.has_edge_names() {
                true => builder.named_interval(&part.edge_name(number), track, own.start, own.end),
                false => builder.interval(track, own.start, own.end),
            }?;
            builder.set_weight(interval, part.weight(number));
        }
    }
    builder.build()
}
