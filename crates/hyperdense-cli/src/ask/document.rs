//! The result of a question, before it takes any form.

use std::borrow::Cow;
use std::sync::OnceLock;
use std::time::Duration;

use hyperdense::{
    Certificate, Decimal, Error, Evaluation, Expansion, Explanation, Frontier, HoldoutScore, Order, Question, Solution,
    Status, Trial,
};

use super::verify::Verdict;
use super::{Problem, clock};

/// The result of a question. `render` gives it the forms of a summary, JSON, CSV and a report.
pub struct Document {
    pub(crate) problem: Problem,
    pub(crate) finding: Finding,
    /// The largest budget that a curve was asked for.
    pub(crate) max_k: Option<Decimal>,
    pub(crate) explanation: Option<Explanation>,
    /// With `--holdout`: the selection's score on the last part, or one for each point or step.
    pub(crate) later: Vec<HoldoutScore>,
    pub(crate) nouns: Option<(String, String)>,
    /// From the start, reading included, to the answer.
    pub(crate) elapsed: Duration,
    pub(super) certificate: Option<Certificate>,
    pub(super) surroundings: OnceLock<Frontier>,
}

pub(crate) enum Finding {
    Choice(Choice),
    Expansion(Expansion),
    Frontier(Frontier),
    Order(Order),
    Evaluation(Evaluation),
    Verdict(Verdict),
    Info,
}

/// An answer to `densest` or `min-union`.
pub(crate) struct Choice {
    pub(crate) question: Question,
    pub(crate) solution: Solution,
    pub(crate) smoothing: Option<Smoothing>,
}

/// What `--robust` decided, and how each candidate did in validation.
pub(crate) struct Smoothing {
    pub(crate) alpha: f64,
    pub(crate) by_popularity: bool,
    pub(crate) trials: Vec<Trial>,
}

impl Choice {
    /// The budget, which only `densest` has.
    pub(crate) fn budget(&self) -> Option<Decimal> {
        match self.question {
            Question::Densest { budget } => Some(budget),
            _ => None,
        }
    }
}

impl Finding {
    pub(crate) fn status(&self) -> Option<Status> {
        match self {
            Self::Choice(choice) => Some(choice.solution.status),
            Self::Expansion(expansion) => Some(expansion.status),
            Self::Frontier(frontier) => Some(frontier.status),
            Self::Order(order) => Some(order.status),
            Self::Evaluation(_) | Self::Verdict(_) | Self::Info => None,
        }
    }

    /// The chosen vertices: for a curve, those at its end.
    pub(crate) fn vertices(&self) -> Cow<'_, [u32]> {
        match self {
            Self::Choice(Choice { solution: Solution { vertices, .. }, .. })
            | Self::Expansion(Expansion { vertices, .. })
            | Self::Evaluation(Evaluation { vertices, .. }) => vertices.into(),
            Self::Frontier(frontier) => {
                frontier.points.last().map_or(Vec::new(), |last| frontier.selection(last.k)).into()
            }
            Self::Order(order) => order.steps.iter().map(|step| step.vertex).collect(),
            Self::Verdict(_) | Self::Info => Cow::default(),
        }
    }
}

impl Document {
    /// What the user should know, beyond the notes on the input itself.
    pub fn notes(&self) -> &[String] {
        &self.problem.notes
    }

    /// The certificate, if one was asked for.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.certificate.as_ref()
    }

    /// Whether no answer is possible, or `verify` rejected the result.
    pub fn is_negative(&self) -> bool {
        self.finding.status() == Some(Status::Infeasible) || matches!(self.finding, Finding::Verdict(Err(_)))
    }

    /// A quick frontier that passes through an answer, to twice its cost. It is made when first needed.
    pub(crate) fn surroundings(&self, choice: &Choice) -> Result<&Frontier, Error> {
        if let Some(frontier) = self.surroundings.get() {
            return Ok(frontier);
        }
        let mut options = hyperdense::Options::default();
        let asked = &self.problem.options;
        (options.have, options.exclude, options.require) =
            (asked.have.clone(), asked.exclude.clone(), asked.require.clone());
        (options.seed, options.threads, options.interrupt) = (asked.seed, asked.threads, asked.interrupt.clone());
        options.start = choice.solution.vertices.clone();
        options.time_limit = Some(clock::for_curve(asked.time_limit));
        let reach = choice.budget().unwrap_or(choice.solution.cost).max(Decimal::ONE);
        let max_k = reach.checked_add(reach).filter(|&max_k| max_k < self.problem.size().cost);
        let frontier = self.problem.frontier(max_k, &options)?;
        Ok(self.surroundings.get_or_init(|| frontier))
    }

    /// That frontier, if it has been made.
    pub(crate) fn known_surroundings(&self) -> Option<&Frontier> {
        self.surroundings.get()
    }
}
