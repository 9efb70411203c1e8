//! What the tests of all modules share.

pub(crate) mod brute_force;
mod layers;
pub(crate) mod metered;
pub(crate) mod networks;
pub(crate) mod ruled;
