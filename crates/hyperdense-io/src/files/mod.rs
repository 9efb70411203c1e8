//! Reads each file of an input, and joins what they hold.

mod delta;
mod each_file;
mod folder;
mod join;
mod notes;
mod overlap;

use join::Joined;
use notes::NotesOnFiles;

use crate::formats::{self, FoundInput};
use crate::message::{Notes, ReadError, Result, counted};
use crate::stream::Stream;
use crate::{Format, ReadOptions, Source, dispatch};

/// What all files hold together, and the notes on them.
pub(crate) fn read_all(source: &Source, options: &ReadOptions) -> Result<(FoundInput, Notes)> {
    let files = folder::files(source)?;
    let is_one = matches!(&files[..], [file] if !options.each_file && file.name() == source.name());
    let (mut found, mut notes) = if is_one {
        read_one(source, options)?
    } else {
        read_several(&files, options)?
    };
    found.layout.extend(found.filtering.account(&mut notes));
    if !is_one {
        found.layout.push(counted(files.len(), "file"));
    }
    Ok((found, notes))
}

/// What one file holds, and the notes on it. Its layout includes how it was stored.
fn read_one(source: &Source, options: &ReadOptions) -> Result<(FoundInput, Notes)> {
    if let Some(listing) = source.as_listing() {
        return Ok((formats::listing::read(listing, options)?, Notes::default()));
    }
    let mut stream = source.open(options.encoding.as_deref(), options.sheet.as_deref())?;
    stream.skip_lines(options.skip_rows.unwrap_or(0))?;
    let mut found = dispatch::read(source, &mut stream, options)?;
    found.is_unended = stream.unended().is_some();
    let (storage, notes) = stream.finish();
    found.layout.extend(storage);
    Ok((found, notes))
}

fn read_several(files: &[Source], options: &ReadOptions) -> Result<(FoundInput, Notes)> {
    let mut options = if options.each_file {
        each_file::options_for(files, options)?
    } else {
        options.clone()
    };
    let mut joined = Joined::default();
    let mut notes = NotesOnFiles::default();
    for (position, file) in files.iter().enumerate() {
        let outcome = if options.each_file {
            each_file::read(file, &options)
        } else {
            read_one(file, &options)
        };
        // Spark writes a file for each of its tasks, even for one without rows.
        let may_skip = !options.each_file && (position + 1 < files.len() || !joined.is_empty());
        if may_skip && holds_nothing(&outcome) && is_blank(file, &options) {
            continue;
        }
        let (found, own_notes) = outcome.map_err(|error| error.in_file(file.name()))?;
        let is_first = joined.is_empty();
        if is_first {
            settle(&mut options, &found);
        }
        notes.add(file.name(), &found, own_notes, is_first);
        joined
            .add(file, found)
            .map_err(|error| error.in_file(file.name()))?;
    }
    let mut notes = notes.finish(files.len());
    if !options.each_file {
        overlap::note_shared_keys(&joined, &mut notes);
    }
    let mut found = joined
        .finish()?
        .ok_or_else(|| ReadError::new("the folder holds no file"))?;
    found
        .files
        .extend(files.iter().filter_map(|file| file.file().map(Into::into)));
    Ok((found, notes))
}

fn holds_nothing(outcome: &Result<(FoundInput, Notes)>) -> bool {
    match outcome {
        Ok((found, _)) => found.body.sets().is_none_or(|sets| sets.len() == 0),
        Err(_) => true,
    }
}

fn is_blank(file: &Source, options: &ReadOptions) -> bool {
    look_into(file, options).is_some_and(|mut stream| {
        stream
            .head()
            .is_ok_and(|head| matches!(head.trim(), "" | "[]" | "{}"))
    })
}

/// A file opened for a look at its start. That is `None` for a pipe, which can be read only once.
fn look_into(file: &Source, options: &ReadOptions) -> Option<Stream> {
    if file.is_standard_input() || file.file().is_some_and(|path| !path.is_file()) {
        return None;
    }
    let mut stream = file
        .open(options.encoding.as_deref(), options.sheet.as_deref())
        .ok()?;
    stream.skip_lines(options.skip_rows.unwrap_or(0)).ok()?;
    Some(stream)
}

/// Has the later files read as the first was. A short one may not show by itself what that has settled.
fn settle(options: &mut ReadOptions, first: &FoundInput) {
    options.format = options.format.or(Some(first.format));
    if first.format != Format::Pairs {
        return;
    }
    for (columns, heading) in [
        (&mut options.edge, &first.edge_column),
        (&mut options.vertex, &first.vertex_column),
    ] {
        // An option would take a number for a position.
        if columns.is_empty()
            && let Some(heading) = heading
            && heading.parse::<usize>().is_err()
        {
            columns.push(heading.clone());
        }
    }
}
