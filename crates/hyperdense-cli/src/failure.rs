//! Why the command gives no result.

use std::io;

/// Bad usage or input. A question without an answer is no failure: its result says so.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// Arguments that make no sense, alone or together.
    #[error("{0}")]
    Usage(String),
    /// An input could not be read.
    #[error(transparent)]
    Read(#[from] hyperdense_io::ReadError),
    /// The library refused the question.
    #[error(transparent)]
    Refused(#[from] hyperdense::Error),
    /// An output could not be written.
    #[error(transparent)]
    Write(#[from] io::Error),
}

impl Failure {
    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Self::Usage(message.into())
    }
}
