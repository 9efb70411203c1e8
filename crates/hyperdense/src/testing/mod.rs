//! What the tests of all modules share.

pub(crate) mod brute_force;
pub(crate) mod failures;
pub(crate) mod goals;
mod layers;
pub(crate) mod metered;
pub(crate) mod networks;
pub(crate) mod ruled;
