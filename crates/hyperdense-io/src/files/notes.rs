//! Merges the notes on several files. Some that would hold of one file alone do not hold of it among the others.

use crate::collect::CUT_OFF;
use crate::formats::FoundInput;
use crate::formats::count_line::DOUBTFUL_COUNTS;
use crate::message::Notes;
use crate::table::GIVEN_COLUMN;

/// The notes on the files that have been read so far.
#[derive(Default)]
pub(super) struct NotesOnFiles {
    notes: Notes,
    /// How many files stop within their last line.
    unended_files: usize,
}

impl NotesOnFiles {
    pub(super) fn add(&mut self, file: &str, found: &FoundInput, mut own: Notes, is_first: bool) {
        if !is_first {
            // The first file has had the check of the given columns, and a short one would often fail it by chance.
            own.forget(GIVEN_COLUMN);
        }
        self.unended_files += usize::from(found.is_unended);
        self.notes.append_file(file, own);
    }

    /// What is suspicious in one file is a writer's habit if several have it, and chance if only a few of many do.
    pub(super) fn finish(mut self, file_count: usize) -> Notes {
        if self.unended_files > 1 {
            self.notes.forget(CUT_OFF);
        }
        self.notes.keep_if_in(DOUBTFUL_COUNTS, file_count / 2);
        self.notes
    }
}
