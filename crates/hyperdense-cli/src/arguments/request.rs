//! One shape for every subcommand that asks something of an input.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Parser;
use hyperdense::{Decimal, Target};

use super::{
    Command, Conditions, Curve, Given, Judging, Method, Questions, Reading, Search, Side, Single, Solving, Writing,
};
use crate::failure::Failure;

/// A subcommand with its own arguments.
#[derive(Clone)]
#[expect(missing_docs, reason = "these are the subcommands of the same names")]
pub enum Asked {
    Densest { budget: Option<Decimal>, fill: bool },
    MinUnion { target: Target },
    MinExpansion,
    Frontier { max_k: Option<Decimal> },
    Order { max_k: Option<Decimal> },
    Evaluate { selection: Side },
    Verify { result: Side },
    Info,
}

/// A question with all its flags. Those that a subcommand lacks have their defaults.
///
/// A caller with data in memory parses the other arguments, and then replaces a [`Side`].
#[derive(Clone)]
pub struct Request {
    /// The subcommand.
    pub asked: Asked,
    /// The input, and how to read it.
    pub reading: Reading,
    /// What an answer must respect.
    pub conditions: Conditions,
    /// The algorithm and its limits.
    pub solving: Solving,
    /// The form of the result.
    pub writing: Writing,
    /// Where the certificate goes. Solving records the evidence if this is set, and writes nothing.
    pub certificate: Option<PathBuf>,
    /// Where the report goes. Solving leaves time for its curve if this is set, and writes nothing.
    pub report: Option<PathBuf>,
    pub(crate) method: Method,
    pub(crate) judging: Judging,
}

impl Request {
    /// Parses what follows the command's name, such as `["densest", "orders.csv", "-k", "5"]`.
    ///
    /// # Errors
    /// With the command's message, less its hints on usage.
    pub fn parse(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Result<Self, Failure> {
        let arguments = arguments.into_iter().map(Into::into);
        match Command::try_parse_from([OsString::from("hyperdense")].into_iter().chain(arguments)) {
            Ok(Command::Ask(question)) => Ok((*question).into()),
            Ok(_) => Err(Failure::usage("this subcommand asks no question")),
            Err(error) => {
                let text = error.to_string();
                let is_hint = |line: &&str| line.starts_with("Usage:") || line.starts_with("For more information");
                let cause: Vec<_> = text.lines().take_while(|line| !is_hint(line)).collect();
                Err(Failure::usage(cause.join("\n").trim_start_matches("error: ").trim_end()))
            }
        }
    }

    /// Whether the question is answered by a search, which has limits and can be interrupted.
    pub(crate) fn searches(&self) -> bool {
        !matches!(self.asked, Asked::Evaluate { .. } | Asked::Verify { .. } | Asked::Info)
    }

    /// Everything that is read.
    pub(crate) fn sides(&self) -> impl Iterator<Item = &Side> {
        let own = match &self.asked {
            Asked::Evaluate { selection: side } | Asked::Verify { result: side } => Some(side),
            _ => None,
        };
        self.reading.sides().chain(self.conditions.sides()).chain(&self.solving.start).chain(own)
    }

    fn given(asked: Asked, Given { conditions, writing, reading }: Given) -> Self {
        let (solving, method, judging) = Default::default();
        Self { asked, reading, conditions, solving, writing, certificate: None, report: None, method, judging }
    }

    fn search(asked: Asked, Search { solving, judging, given }: Search) -> Self {
        Self { solving, judging, ..Self::given(asked, given) }
    }

    fn single(asked: Asked, Single { search, method, certifying, reporting }: Single) -> Self {
        Self { method, certificate: certifying.certificate, report: reporting.report, ..Self::search(asked, search) }
    }

    fn curve(asked: Asked, curve: Curve) -> Self {
        Self { report: curve.reporting.report, ..Self::search(asked, curve.search) }
    }
}

impl From<Questions> for Request {
    fn from(question: Questions) -> Self {
        match question {
            Questions::Densest { budget, fill, single } => Self::single(Asked::Densest { budget, fill }, single),
            Questions::MinUnion { target, single } => Self::single(Asked::MinUnion { target }, single),
            Questions::MinExpansion { search, certifying } => {
                Self { certificate: certifying.certificate, ..Self::search(Asked::MinExpansion, search) }
            }
            Questions::Frontier(curve) => Self::curve(Asked::Frontier { max_k: curve.max_k }, curve),
            Questions::Order(curve) => Self::curve(Asked::Order { max_k: curve.max_k }, curve),
            Questions::Evaluate { given, selection, judging } => {
                Self { judging, ..Self::given(Asked::Evaluate { selection }, given) }
            }
            Questions::Verify { given, result, .. } => Self::given(Asked::Verify { result }, given),
            Questions::Info { reading, writing, .. } => {
                Self::given(Asked::Info, Given { conditions: Conditions::default(), writing, reading })
            }
        }
    }
}

impl Conditions {
    pub(crate) fn sides(&self) -> impl Iterator<Item = &Side> {
        self.have.iter().chain(&self.exclude).chain(&self.require)
    }
}
