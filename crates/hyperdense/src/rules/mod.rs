//! The questions under [`Rules`](crate::Rules).
//!
//! Prerequisites and copies alone leave a plain hypergraph, the *closure*, which goes to the [`engine`](crate::engine).
//! Choices, tolerance and group budgets are not a cut, so they have a [`search`] and a [`branch`] and bound of their own.

mod analysis;
mod branch;
mod frontier;
mod instance;
mod order;
mod part;
mod ranking;
mod rounds;
mod search;
mod select;
mod selection;
#[cfg(test)]
mod tests;

pub(crate) use instance::RuledInstance;
