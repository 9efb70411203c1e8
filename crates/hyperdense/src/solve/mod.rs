//! Single answers: a budget, a target, or the best weight per cost.

mod dispatch;
mod expansion;
mod selection;
#[cfg(test)]
mod tests;

pub(crate) use expansion::min_expansion;
pub(crate) use selection::select;
