//! Reads and writes the files that [`hyperdense`] solves.
//!
//! [`read`] detects how a file is laid out, or says which options would settle it:
//!
//! ```
//! use hyperdense_io::{Data, Format, ReadOptions, Source, read};
//!
//! let source = Source::bytes("orders.csv", "order;product\n1;gin\n1;tonic\n2;gin\n");
//! let input = read(&source, &ReadOptions::default())?;
//! let Data::Hypergraph(graph) = input.data else { unreachable!() };
//! assert_eq!((input.format, graph.vertex_count(), graph.edge_count()), (Format::Pairs, 2, 2));
//! # Ok::<(), hyperdense_io::ReadError>(())
//! ```

mod cells;
mod collect;
mod detect;
mod dispatch;
mod files;
mod foreign;
mod format;
mod formats;
mod history;
mod input;
mod limits;
mod message;
mod offers;
mod options;
mod parallel;
mod pipeline;
mod read;
mod safe;
mod shaping;
mod side;
mod source;
mod stream;
mod table;
mod text;
mod write;

pub use format::Format;
pub use history::{LineValues, Times};
pub use input::{Data, Input};
pub use message::{Note, ReadError, Remedy, Setting, Spelling};
pub use options::{ReadOptions, Tokens, WeightBy};
pub use read::read;
pub use side::{Lookup, Selection, read_segments};
pub use source::Source;
pub use text::Separator;
pub use write::{Export, write, write_bed, write_lp};

/// What the command and the Python package need besides. It may change in any release, so they pin this crate's version.
#[doc(hidden)]
pub mod internal {
    pub use crate::cells::{ArrowTable, Cell, Cells, Column, Columns, ExactRows, Table, batches};
    pub use crate::formats::HifIds;
    pub use crate::history::incidence_starts;
    pub use crate::input::AmountColumns;
    pub use crate::message::{lead_to_remedy, shell_word};
    pub use crate::safe::{acts_on_terminal, csv_field, csv_safe, terminal_safe};
    pub use crate::side::{CatalogTable, OWN_COLUMNS, read_text};
    pub use crate::source::Listing;
    pub use crate::text::{Precision, parse_position, position_text};
    pub use crate::write::{
        abandon_writes, check_output, common_step, write_file, write_lp_with_notes, write_with_ids,
    };
}
