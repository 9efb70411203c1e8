//! A local [`search`] and a [`branch`] and bound for what is not a cut: choices, tolerance, and limits.
//!
//! They work on a [`Coverage`](crate::model::Coverage). The engine hands them an input with choices or tolerance, and the
//! bands and the kernel of one with limits.

mod branch;
mod part;
mod search;
mod selection;
mod solver;
#[cfg(test)]
mod tests;

pub(crate) use part::spread;
pub(crate) use search::{grow, repair};
pub(crate) use selection::Selection;
pub(crate) use solver::{RuledOutcome, in_rounds};
