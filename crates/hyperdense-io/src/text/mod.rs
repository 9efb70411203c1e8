//! The one text layer under every format and side file.
//!
//! Bytes are unpacked, decoded to UTF-8 with `\n` line ends, cut into blocks of whole records, and
//! split into fields. Workbooks, Parquet files and tables in memory join at the blocks.

mod date;
mod decode;
mod literal;
mod name;
mod number;
mod position;
mod records;
mod scan;
mod separator;
mod stream;
mod unpack;

pub(crate) use date::Moment;
pub(crate) use literal::{literal_items, without_count};
pub use position::{parse_position, position_text};
pub(crate) use position::{parse_position_in, seconds_text};

pub(crate) use name::{clean, comparable, fold_case, normal_form, suggestion, unknown_name};
pub(crate) use number::{Numbers, is_number, plain_integer, whole_number};
pub(crate) use records::{Comments, Dialect, Records, Row, joined_key};
pub use separator::Separator;
pub(crate) use separator::detect_separator;
pub(crate) use stream::{Block, Cut, Stream};
pub(crate) use unpack::Unpacked;
