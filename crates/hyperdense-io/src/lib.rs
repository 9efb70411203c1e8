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
mod error;
mod format;
mod formats;
mod limits;
mod notes;
mod options;
mod read;
mod shaping;
mod side;
mod source;
mod table;
mod text;
mod write;

pub use cells::{Cells, Table};
pub use error::ReadError;
pub use format::Format;
pub use formats::{Listing, Name, Pairs};
pub use notes::Note;
pub use options::ReadOptions;
pub use read::{Data, Input, read};
pub use side::{Lookup, Selection, read_segments, read_text};
pub use source::Source;
pub use text::{Separator, nearest, parse_position, position_text};
pub use write::{Export, Question, check_output, csv_safe, terminal_safe, write, write_bed, write_file, write_lp};
