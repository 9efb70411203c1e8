//! One reader per format.

pub(crate) mod arff;
pub(crate) mod attributes;
pub(crate) mod columns;
pub(crate) mod count_line;
mod counts;
pub(crate) mod dimacs;
mod found;
pub(crate) mod graph;
pub(crate) mod hif;
mod hif_ids;
pub(crate) mod hmetis;
pub(crate) mod intervals;
pub(crate) mod json;
pub(crate) mod listing;
pub(crate) mod lists;
pub(crate) mod matrix;
pub(crate) mod metis;
pub(crate) mod missing;
pub(crate) mod mtx;
pub(crate) mod pace;
mod pair_rows;
pub(crate) mod pairs;
pub(crate) mod qkp;
pub(crate) mod simplices;
pub(crate) mod spmf;
pub(crate) mod sukp;
pub(crate) mod wide;

pub(crate) use found::{Body, FoundInput};
pub use hif_ids::HifIds;
