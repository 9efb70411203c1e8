//! What the checker answers.

use std::fmt;
use std::str::FromStr;

use crate::error::Error;
use crate::model::Decimal;
use crate::terms::{Question, Status};

/// The claims that [`verify`](crate::verify) checked and found true.
///
/// They are true of the question and side conditions given here, which the claim itself states.
/// Compare them with what you meant to ask.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verified {
    /// The question that was answered.
    pub question: Question,
    /// How many vertices were already owned.
    pub have: usize,
    /// How many vertices were excluded.
    pub exclude: usize,
    /// How many hyperedges were required.
    pub require: usize,
    /// How many vertices had to be included.
    pub include: usize,
    /// How many limits the claim states.
    pub limits: usize,
    /// Whether the answer had to be connected.
    pub connected: bool,
    /// How many hyperedges from an included vertex the chosen ones could be, if that was limited.
    pub hops: Option<u32>,
    /// What is proved. It is [`Status::Optimal`] only if the answer meets a checked bound.
    pub status: Status,
    /// Whether it was checked that the answer meets the conditions, or that no answer can.
    pub feasibility: bool,
    /// Whether the answer's cost and weight were recounted.
    pub value: bool,
    /// The bound whose proof was checked.
    pub bound: Option<CheckedBound>,
    /// A bound that is stated without a proof: that of a plain result, or the solver's own where
    /// the certificate proves a weaker one.
    pub unchecked_bound: Option<Decimal>,
}

/// A bound that a certificate proves. As text it is `12.5`, or `7/3` for a density.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CheckedBound {
    /// No answer has more weight (`densest`), or less cost (`min_union`).
    Objective(Decimal),
    /// No set is denser than `weight` / `cost`.
    Density {
        /// The numerator.
        weight: Decimal,
        /// The denominator.
        cost: Decimal,
    },
}

impl fmt::Display for CheckedBound {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Objective(bound) => write!(formatter, "{bound}"),
            Self::Density { weight, cost } => write!(formatter, "{weight}/{cost}"),
        }
    }
}

impl FromStr for CheckedBound {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.split_once('/') {
            Some((weight, cost)) => Ok(Self::Density {
                weight: weight.parse()?,
                cost: cost.parse()?,
            }),
            None => text.parse().map(Self::Objective),
        }
    }
}

/// Why [`verify`](crate::verify) does not accept a claim.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{reason}")]
#[non_exhaustive]
pub struct Rejection {
    /// The kind of claim that failed.
    pub fault: Fault,
    /// What exactly is wrong.
    pub reason: String,
}

/// The kind of claim that failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// The parts of the claim do not fit its question.
    Format,
    /// The claim is about another input.
    Input,
    /// The answer breaks a condition, or a question said to have no answer has one.
    Feasibility,
    /// A stated cost, weight or list of hyperedges differs from the recount.
    Value,
    /// The proof does not prove the bound, or the bound contradicts the answer or its status.
    Bound,
}

impl Fault {
    /// The name that results use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Format => "format",
            Self::Input => "input",
            Self::Feasibility => "feasibility",
            Self::Value => "value",
            Self::Bound => "bound",
        }
    }
}

/// A [`Rejection`] with this fault and a formatted reason.
macro_rules! rejection {
    ($fault:ident, $($reason:tt)+) => {
        $crate::verify::Rejection { fault: $crate::verify::Fault::$fault, reason: format!($($reason)+) }
    };
}

/// Returns a [`Rejection`] unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($rejection:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::verify::verdict::rejection!($($rejection)+));
        }
    };
}

pub(super) use {ensure, rejection};
