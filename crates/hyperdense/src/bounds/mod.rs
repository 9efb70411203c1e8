//! Bounds: values that no answer can beat, each with the evidence for it.

mod best;
pub(crate) mod partners;

pub(crate) use best::Bound;
