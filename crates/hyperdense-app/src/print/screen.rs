//! What a front end tells the printers about where their text goes.

use crate::message::{Mention, Spelling};

/// Where text is shown.
#[derive(Clone, Copy)]
pub struct Screen {
    /// How many columns a person sees, or `None` for a file or a pipe.
    pub width: Option<usize>,
    /// Makes a heading stand out.
    pub strong: fn(&str) -> String,
    /// Makes a label recede.
    pub faint: fn(&str) -> String,
    /// How to write the options that the text points to.
    pub spelling: Spelling,
}

impl Screen {
    /// A file or a pipe.
    pub fn plain(spelling: Spelling) -> Self {
        Self {
            width: None,
            strong: str::to_owned,
            faint: str::to_owned,
            spelling,
        }
    }

    pub(super) fn spell(self, option: &str) -> String {
        (self.spelling)(&[Mention::new(option)])
    }
}
