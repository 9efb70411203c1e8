//! Single answers: a budget, a target, or the best weight per cost.
//!
//! An input is plain, ruled or made of intervals. Each kind implements [`Instance`], and [`select`] answers a budget or
//! a target over that trait: it takes the baseline, calls the kind's solver, and recounts the answer.

mod any;
mod connected;
mod corners;
mod count;
mod expansion;
mod hops;
mod instance;
mod intervals;
mod limits;
mod plain;
mod prefixes;
mod reweighted;
mod ruled;
mod select;
#[cfg(test)]
mod tests;

pub(crate) use any::AnyInstance;
pub(crate) use connected::unjoined;
pub(crate) use corners::corners;
pub(crate) use count::{Count, Counter, RunningCount};
pub(crate) use expansion::min_expansion;
pub(crate) use instance::{Addition, Found, Instance, Job, Margins};
pub(crate) use intervals::IntervalInstance;
pub(crate) use limits::conflict;
pub(crate) use plain::{PlainInstance, popularity};
pub(crate) use prefixes::{Prefix, Prefixes};
pub(crate) use reweighted::{Listed, ReweightedSearch, Weights};
pub(crate) use ruled::RuledInstance;
pub(crate) use select::{baseline, check_bound, select, select_up_to};
