//! From the names that a format finds to a hypergraph.

mod choices;
mod details;
mod group;
mod numbering;
mod rename;
mod reshape;
mod sets;
mod simple_graph;
mod suspicious;
mod weights;
mod words;

pub(crate) use details::{Details, RawNeed};
pub(crate) use group::Grouping;
pub(crate) use sets::{Amount, Sets};
pub(crate) use suspicious::{is_missing, note_common_vertex};
pub(crate) use words::{Token, Words, as_number};
