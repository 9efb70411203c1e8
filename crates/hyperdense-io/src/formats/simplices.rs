//! `simplices`: Benson's pair of files. `NAME-nverts.txt` has the size of each hyperedge, and
//! `NAME-simplices.txt` their vertices end to end. `NAME-node-labels.txt` may name the vertices.

use std::path::PathBuf;

use super::FoundInput;
use crate::collect::Sets;
use crate::limits::check_size;
use crate::message::{ReadError, Result};
use crate::stream::Stream;
use crate::text::{Dialect, whole_number};
use crate::{Format, ReadOptions, Source};

const SIZES: &str = "nverts";
const MEMBERS: &str = "simplices";

/// Which of the two files this is, going by its name.
fn part(source: &Source) -> Option<&'static str> {
    let name = source.file()?.file_name()?.to_str()?;
    [SIZES, MEMBERS]
        .into_iter()
        .filter_map(|part| Some((name.rfind(part)?, part)))
        .max()
        .map(|(_, part)| part)
}

/// The file whose name has `other` in place of this one's part, compressed or not.
fn companion(source: &Source, other: &str) -> Option<PathBuf> {
    let path = source.file()?;
    let part = part(source)?;
    let (before, after) = path.file_name()?.to_str()?.rsplit_once(part)?;
    let plain = after.trim_end_matches(".gz").trim_end_matches(".zst");
    let paths = ["", ".gz", ".zst"]
        .map(|packing| path.with_file_name(format!("{before}{other}{plain}{packing}")));
    paths.into_iter().find(|path| path.is_file())
}

/// Whether a file is named as one of the pair. A lone `simplices.txt` may well be lists.
pub(crate) fn is_named_so(source: &Source) -> bool {
    part(source) == Some(SIZES) || companion(source, SIZES).is_some()
}

pub(crate) fn read(
    source: &Source,
    stream: &mut Stream,
    options: &ReadOptions,
) -> Result<FoundInput> {
    let is_sizes = part(source) == Some(SIZES);
    let Some(path) = companion(source, if is_sizes { MEMBERS } else { SIZES }) else {
        return Err(ReadError::new(
            "this format needs both NAME-nverts.txt and NAME-simplices.txt, in one folder",
        ));
    };
    let other = Source::path(&path);
    let in_other = |error: ReadError| error.in_file(other.name());
    let mut other_stream = other
        .open(options.encoding.as_deref(), None)
        .map_err(in_other)?;
    let starts = if is_sizes {
        read_starts(stream)?
    } else {
        read_starts(&mut other_stream).map_err(in_other)?
    };
    let mut sets = if is_sizes {
        read_members(&mut other_stream).map_err(in_other)?
    } else {
        read_members(stream)?
    };
    let claimed = starts[starts.len() - 1];
    let found = sets.members.len();
    if claimed as usize != found {
        let cause = format!(
            "the sizes add up to {claimed}, but {found} vertices are listed; is one of the two files cut off?"
        );
        return Err(ReadError::new(cause));
    }
    sets.starts = starts;
    let meaning = format!("one hyperedge per simplex, with {}", other.name());
    let labels = companion(source, "node-labels").map(Source::path);
    let (_, other_notes) = other_stream.finish();
    Ok(FoundInput {
        files: vec![path],
        side_notes: other_notes.finish(other.name()),
        labels,
        ..FoundInput::sets(Format::Simplices, sets, meaning)
    })
}

fn read_starts(stream: &mut Stream) -> Result<Vec<u32>> {
    let mut starts = vec![0u32];
    stream.each_row(Dialect::NUMBERS, |row| {
        for field in row.iter() {
            let size = whole_number(field, "the size of a simplex", row.line)?;
            let end = usize::try_from(size.saturating_add(starts[starts.len() - 1].into()))
                .unwrap_or(usize::MAX);
            check_size(starts.len(), end)?;
            starts.push(end as u32);
        }
        Ok(())
    })?;
    Ok(starts)
}

fn read_members(stream: &mut Stream) -> Result<Sets> {
    Sets::scan(stream, Dialect::NUMBERS, |sets, row, _| {
        for field in row.iter() {
            sets.add(field, row.line);
        }
        Ok(())
    })
}
