//! The start of a stream, kept so that readings can be tried on it.

use super::{Feed, Stream, TextBlock};
use crate::message::Result;

/// The start of a stream. It may end anywhere, unless it is the whole.
pub(crate) struct Excerpt {
    pub(crate) text: String,
    pub(crate) is_whole: bool,
    first_line: u64,
    kind: ExcerptKind,
}

/// What the stream was, beside its text.
#[derive(Clone, Copy)]
pub(super) struct ExcerptKind {
    pub(super) is_cells: bool,
    pub(super) has_header: Option<bool>,
}

impl Stream {
    pub(crate) fn excerpt(&mut self) -> Result<Excerpt> {
        Ok(Excerpt {
            text: self.head()?.to_owned(),
            is_whole: !self.has_more,
            first_line: self.pending.first_line,
            kind: ExcerptKind {
                is_cells: self.is_cells(),
                has_header: self.has_header(),
            },
        })
    }
}

impl Excerpt {
    /// Drops what follows the last whole row. A line break within quotes ends none.
    pub(crate) fn keep_whole_rows(&mut self) {
        let mut is_quoted = false;
        let mut last_break = 0;
        let mut last_row = 0;
        for position in memchr::memchr2_iter(b'"', b'\n', self.text.as_bytes()) {
            if self.text.as_bytes()[position] == b'"' {
                is_quoted = !is_quoted && !self.kind.is_cells;
            } else {
                last_break = position + 1;
                if !is_quoted {
                    last_row = last_break;
                }
            }
        }
        // One stray quote, as in `12" pizza`, would hide all the rows after it.
        self.text.truncate(if 2 * last_row > last_break {
            last_row
        } else {
            last_break
        });
    }

    /// Its text as a stream, without the first lines of the file up to this count.
    pub(crate) fn open(&self, skipped_lines: usize) -> Result<Stream> {
        let mut stream = Stream::new(Feed::Excerpt(self.kind));
        stream.pending = TextBlock {
            text: self.text.clone(),
            first_line: self.first_line,
        };
        stream.has_more = false;
        stream.skip_lines((skipped_lines + 1).saturating_sub(self.first_line as usize))?;
        Ok(stream)
    }
}
