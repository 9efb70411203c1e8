//! Single answers: a budget, a target, or the best weight per cost.

mod corners;
mod dispatch;
mod expansion;
mod scout;
mod scouting;
mod selection;
#[cfg(test)]
mod tests;

pub(crate) use corners::corners;
pub(crate) use expansion::min_expansion;
pub(crate) use selection::select;
