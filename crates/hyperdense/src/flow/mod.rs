//! Minimum cuts, and the envelope of exact answers that they give.
//!
//! Everything here expects a reduced hypergraph: positive costs, and no empty hyperedge.

mod envelope;
mod evidence;
mod network;
mod peeling;
mod price;
mod stretch;
#[cfg(test)]
mod tests;

#[cfg(any(test, feature = "clarabel"))]
pub(crate) use envelope::optimum_at;
pub(crate) use envelope::{Bracket, Link, bracket, bracket_from, chain, exact_shares};
pub(crate) use evidence::{density_evidence, whole_shares};
pub(crate) use network::Network;
pub(crate) use peeling::Peeling;
pub(crate) use price::Price;
