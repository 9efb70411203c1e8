//! What can go wrong.

/// Why a hypergraph could not be built, or a question could not be asked.
///
/// A question that has no answer is not an error: it gets [`Status::Infeasible`](crate::Status).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Text that should be a non-negative number is not.
    #[error("{text:?} {cause}")]
    #[non_exhaustive]
    Number {
        /// The text as it was given.
        text: String,
        /// What is wrong with it.
        cause: &'static str,
    },
    /// Numbers are too large to be held exactly.
    #[error("overflow: {0}")]
    Overflow(String),
    /// An argument makes no sense, alone or with another.
    #[error("{0}")]
    Invalid(String),
    /// The input is outside an algorithm's conditions. The message names one that fits.
    #[error("{0}")]
    Unsuited(String),
}
