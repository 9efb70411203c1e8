//! Text as people write it: records, names, numbers and times.

mod comparison;
mod date;
mod lists;
mod literal;
mod name;
mod number;
mod position;
mod records;
mod rounding;
mod separator;
mod signed;

pub(crate) use comparison::{Operator, QUOTES, TestParts, split_test};
pub(crate) use date::{Moment, is_compact_date, is_month};
pub(crate) use lists::{has_paired_brackets, list_mark, split_label, split_outside_brackets};
pub(crate) use literal::{literal_items, without_count};
pub use position::{parse_position, position_text};
pub(crate) use position::{parse_position_in, seconds_text};

pub(crate) use name::{
    Likeness, clean, comparable, fold_case, normal_form, percent_decoded, suggestion, unknown_name,
};
pub use number::Precision;
pub(crate) use number::{Numbers, is_number, plain_integer, whole_number};
pub(crate) use records::{Comments, Dialect, Records, Row, count_lines, joined_key};
pub(crate) use rounding::{float_text, meant, places_that_fit, round_to_fit, rounded};
pub use separator::Separator;
pub(crate) use separator::{CELL_SEPARATOR, detect_separator, usual_separators};
pub(crate) use signed::Signed;
