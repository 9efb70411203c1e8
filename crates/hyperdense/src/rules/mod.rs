//! The solver under [`Rules`](crate::Rules).
//!
//! Prerequisites and copies alone leave a plain hypergraph, the *closure*, which goes to the [`engine`](crate::engine).
//! Choices, tolerance and group budgets are not a cut, so they have a [`search`] and a [`branch`] and bound of their own.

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
