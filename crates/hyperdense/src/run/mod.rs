//! What every search needs: its goal and controls, a meter of its work, a journal, random numbers and rounds on several threads.

mod controls;
mod goal;
mod journal;
mod line;
mod meter;
mod random;
mod rounds;

pub(crate) use controls::Controls;
pub(crate) use goal::{Cutoff, Goal, SolverAnswer};
pub(crate) use journal::Journal;
pub(crate) use line::BoundLine;
pub(crate) use meter::Meter;
pub(crate) use random::{Random, random_scale};
pub(crate) use rounds::side_by_side;
