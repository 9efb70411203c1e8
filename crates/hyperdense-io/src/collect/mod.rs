//! From the names that a format finds to a hypergraph.

mod amount;
mod choices;
mod copies;
mod details;
mod divide;
mod group;
mod numbering;
mod rename;
mod reshape;
mod row_values;
mod sets;
mod sift;
mod simple_graph;
mod suspicious;
mod weights;
mod words;

pub(crate) use amount::StatedAmount;
pub(crate) use copies::add_up_copies;
pub(crate) use details::{Details, Division, RawNeed};
pub(crate) use divide::divide;
pub(crate) use group::Grouping;
pub(crate) use row_values::RowValues;
pub(crate) use sets::Sets;
pub(crate) use suspicious::{CUT_OFF, is_missing, note_common_vertex};
pub(crate) use words::{Token, Words, as_number};
