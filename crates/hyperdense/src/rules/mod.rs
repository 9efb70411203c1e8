//! Presolve, a local [`search`] and a [`branch`] and bound for what is not a cut: choices, tolerance, and limits.
//!
//! They work on a [`Coverage`](crate::model::Coverage). The engine hands them the [`RuledKernel`] of an input with choices or
//! tolerance, and the bands and the kernel of one with limits.

mod branch;
mod chains;
mod containment;
mod covering;
mod dominance;
mod kernel;
mod part;
mod plain_forms;
mod search;
mod selection;
mod solver;
mod task;
#[cfg(test)]
mod tests;

pub(crate) use chains::Refusals;
pub(crate) use covering::is_covering;
pub(crate) use kernel::RuledKernel;
pub(crate) use part::spread;
pub(crate) use plain_forms::{Fit, PlainForm};
pub(crate) use search::{grow, repair};
pub(crate) use selection::ItemSelection;
pub(crate) use solver::in_rounds;
pub(crate) use task::{RuledOutcome, RuledTask};
