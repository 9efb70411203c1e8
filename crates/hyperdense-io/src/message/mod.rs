//! What reading tells the user: errors and notes, each with its place, its cause and its remedies.

mod error;
mod notes;
mod quote;
mod remedy;

pub use error::ReadError;
pub(crate) use error::Result;
pub use notes::Note;
pub(crate) use notes::{Notes, Remark};
pub(crate) use quote::{counted, quoted, quoted_list};
pub use remedy::{Remedy, Setting, Spelling, lead_to_remedy, shell_word};
pub(crate) use remedy::{set, switch};
