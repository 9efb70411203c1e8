//! From the names that a format finds to a hypergraph.

mod group;
mod numbering;
mod rename;
mod reshape;
mod sets;
mod simple_graph;
mod suspicious;
mod words;

pub(crate) use sets::{Amount, Sets};
pub(crate) use suspicious::note_common_vertex;
pub(crate) use words::{Token, Words, as_number};
