//! The one way from the rows of any table to hyperedges: columns, then row filters, then hyperedges.
//!
//! A [`line::Line`] is a row of text or of typed cells, so CSV, workbooks, Parquet, Arrow and data frames share it all.

mod carry;
mod checks;
mod filter;
mod filtering;
mod items;
mod line;
mod numeric;
mod row;
mod times;
mod typed;
mod walk;

pub(crate) use carry::{Carry, continuations, is_stated_once};
pub(crate) use checks::RowChecks;
pub(crate) use filter::{Filter, RowVerdict};
pub(crate) use filtering::Filtering;
pub(crate) use items::{ItemSplitter, inner_list_remark};
pub(crate) use line::TableLine;
pub(crate) use row::RowReader;
pub(crate) use times::{Clock, Time, unordered_time_column};
pub(crate) use typed::collect_typed;
