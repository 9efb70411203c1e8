//! The files beside the input: costs, weights, aliases, labels, a catalogue, and lists of names.

mod aliases;
mod amounts;
mod catalog;
mod catalog_table;
mod catalog_test;
mod json;
mod labels;
mod limit_text;
mod limits;
mod links;
mod lookup;
mod mentions;
mod results;
mod rules;
mod segments;
mod selection;

pub(crate) use aliases::Aliases;
pub use catalog_table::CatalogTable;
pub(crate) use catalog_test::filter_with_catalog;
pub(crate) use labels::apply_labels;
pub use lookup::Lookup;
pub use results::OWN_COLUMNS;
pub(crate) use rules::{budgeted, grouped, need, read_rules};
pub use segments::read_segments;
pub use selection::Selection;

use crate::message::{ReadError, Result};
use crate::stream::Stream;
use crate::{Note, ReadOptions, Source};

/// The whole text of a file, unpacked and decoded as any input is, with `\n` ending each line.
///
/// # Errors
/// If it cannot be read, or is no text.
pub fn read_text(source: &Source) -> Result<String, ReadError> {
    with_stream(source, &ReadOptions::default(), Stream::whole_text).map(|(text, _)| text)
}

/// Reads a side file, so that errors and notes name it.
fn with_stream<T>(
    source: &Source,
    options: &ReadOptions,
    read: impl FnOnce(&mut Stream) -> Result<T>,
) -> Result<(T, Vec<Note>)> {
    let opened = || {
        // The input's encoding holds for its side files too, but not for a result that we wrote in UTF-8.
        let is_utf8 =
            || !source.is_standard_input() && source.open(None, None).is_ok_and(Stream::shows_utf8);
        let encoding = match options.encoding.as_deref() {
            Some(_) if is_utf8() => None,
            encoding => encoding,
        };
        let mut stream = source.open(encoding, None)?;
        let content = read(&mut stream)?;
        let (_, notes) = stream.finish();
        Ok((content, notes.finish(source.name())))
    };
    opened().map_err(|error: ReadError| error.in_file(source.name()))
}

/// The options that hold for a side file: it has its own layout, but was saved in the same country.
fn side_options(options: &ReadOptions) -> ReadOptions {
    ReadOptions {
        decimal_comma: options.decimal_comma,
        day_first: options.day_first,
        ..ReadOptions::default()
    }
}
