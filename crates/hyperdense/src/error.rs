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
    /// A [`Model`](crate::Model) cannot be made, or cannot be asked this. The functions that take
    /// [`Options`](crate::Options) report the same as [`Self::Invalid`] or [`Self::Unsuited`].
    #[error("{cause}{}", remedy.map(|remedy| format!("; {remedy}")).unwrap_or_default())]
    #[non_exhaustive]
    Refused {
        /// What is wrong.
        cause: Cause,
        /// What would put it right, if one change does.
        remedy: Option<Remedy>,
    },
    /// A result failed the check that it gets before it is returned. This is never the caller's fault.
    #[error(
        "internal error: {0}. This is a bug in hyperdense; please report it, with the input and the options"
    )]
    Internal(String),
}

impl Error {
    /// The variant by which release 0.1 reported this, for the functions that it had.
    pub(crate) fn untyped(self) -> Self {
        match self {
            Self::Refused {
                cause: Cause::WrongAlgorithm { .. } | Cause::OutsideAlgorithm { .. },
                ..
            } => Self::Unsuited(self.to_string()),
            Self::Refused { .. } => Self::Invalid(self.to_string()),
            other => other,
        }
    }
}

/// Why a model or a question was refused. An option is named as its field in
/// [`Conditions`](crate::Conditions) or [`Settings`](crate::Settings).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each message shows what its fields are")]
pub enum Cause {
    #[error("there is no vertex number {0}")]
    UnknownVertex(u32),
    #[error("there is no hyperedge number {0}")]
    UnknownEdge(u32),
    #[error("the vertex {vertex:?} is both owned and excluded")]
    OwnedAndExcluded { vertex: String },
    #[error("the hyperedge {edge:?} is required, but its vertex {vertex:?} is excluded")]
    RequiredButExcluded { edge: String, vertex: String },
    #[error("{question} cannot require hyperedges, though it can own their vertices")]
    CannotRequire { question: &'static str },
    #[error("the algorithm {algorithm} does not answer {question}")]
    WrongAlgorithm {
        algorithm: &'static str,
        question: &'static str,
    },
    #[error("the algorithm {algorithm} needs {needs}")]
    OutsideAlgorithm {
        algorithm: &'static str,
        needs: String,
    },
    #[error("{what} cannot be used with {rules}")]
    NotUnderRules { what: String, rules: String },
    #[error("{option} must be {range}, not {value}")]
    OutOfRange {
        option: &'static str,
        range: &'static str,
        value: String,
    },
    #[error("the vertex {vertex:?} is both included and excluded")]
    IncludedAndExcluded { vertex: String },
}

impl Cause {
    /// That `what` cannot be used with some rules or conditions.
    pub(crate) fn not_with(what: impl Into<String>, rules: impl Into<String>) -> Self {
        Self::NotUnderRules {
            what: what.into(),
            rules: rules.into(),
        }
    }

    pub(crate) fn with(self, remedy: Remedy) -> Error {
        Error::Refused {
            cause: self,
            remedy: Some(remedy),
        }
    }
}

impl From<Cause> for Error {
    fn from(cause: Cause) -> Self {
        Self::Refused {
            cause,
            remedy: None,
        }
    }
}

/// A change of options that cures an error. A front end words it in its own spelling of the option.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each message shows what its fields are")]
pub enum Remedy {
    #[error("set {option} to {value}")]
    Set {
        option: &'static str,
        value: &'static str,
    },
    #[error("use {by} instead of {option}")]
    Replace {
        option: &'static str,
        by: &'static str,
    },
}

/// Turns a failed check of the library's own results into [`Error::Internal`].
pub(crate) fn ensure(holds: bool, fault: impl FnOnce() -> String) -> Result<(), Error> {
    if holds {
        Ok(())
    } else {
        Err(Error::Internal(fault()))
    }
}
