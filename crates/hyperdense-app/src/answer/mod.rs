//! The result of a question, before it takes any form.

mod backtest;
mod checks;
mod claim;
mod comparison;
mod curves;
mod follow_ups;
mod judging;
mod keys;
mod later;
mod layers;
mod limits;
mod list;
mod parts;
mod question;
mod service;
mod stated;
mod table;
mod values;

use std::borrow::Cow;
use std::sync::OnceLock;
use std::time::Duration;

use hyperdense::{
    Alternatives, Decimal, Evaluation, Expansion, Explanation, Fault, Frontier, HoldoutScore,
    Layers, Order, Question, Replan, Robust, Settings, Solution, Statistics, Status, Strengths,
    Trial, Usage, Verified,
};

pub(crate) use backtest::{Backtest, Period};
pub(crate) use checks::{FIRST_EDGES, has_exact_layers};
pub(crate) use claim::CHECKED_IN_ALTERNATIVES;
pub(crate) use comparison::{Comparison, RangeChanges, Rival, RivalResult, strongest_of};
pub(crate) use follow_ups::Replanned;
pub(crate) use keys::{Check, KEYS};
pub(crate) use later::{Completed, LaterScore, sum};
pub(crate) use limits::recounted_limits;
pub(crate) use list::{RangeLists, VertexRow};
pub(crate) use parts::{PartAnswer, Parts};
pub(crate) use service::{Concentration, Service};
pub(crate) use stated::{Stated, listed, number};
pub use table::Table;

use crate::evidence::EvidenceFile;
use crate::input::PosedProblem;
use crate::message::Message;
use crate::request::Request;

/// The result of a question. It has typed [fields](Self::fields) and a [table](Self::table), and prints in any
/// [`Form`](crate::Form).
pub struct Answer {
    pub(crate) request: Request,
    pub(crate) problem: PosedProblem,
    pub(crate) settings: Settings,
    pub(crate) finding: MainFinding,
    pub(crate) explanation: Option<Explanation>,
    /// For each chosen vertex in rising order, the best answer without it, if that was asked for.
    pub(crate) replans: Vec<Replan>,
    pub(crate) alternatives: Option<Alternatives>,
    /// If the finding is a user's own sequence, the count of all its vertices.
    pub(crate) whole_sequence: Option<Evaluation>,
    /// With a holdout: the selection's score on the last part, or one for each point or step.
    pub(crate) later: Vec<HoldoutScore>,
    /// What the selection, or the end of a curve, uses of each limit.
    pub(crate) usages: Vec<Usage>,
    pub(crate) comparison: Comparison,
    /// From the start, reading included, to the answer.
    pub(crate) elapsed: Duration,
    pub(crate) certificate: Option<EvidenceFile>,
    pub(crate) background: OnceLock<Background>,
    /// After a refit, the answer that was tested on the holdout. This one has seen every hyperedge.
    pub(crate) test: Option<Box<Answer>>,
    pub(crate) backtest: Option<Backtest>,
    counts: LazyCounts,
}

/// What takes a pass over the input, and is counted once something shows it.
#[derive(Default)]
struct LazyCounts {
    past: OnceLock<Option<Service>>,
    later: OnceLock<Option<Service>>,
    concentration: OnceLock<Option<Concentration>>,
}

/// What a report shows around a single answer.
pub(crate) struct Background {
    /// A quick frontier that passes through the answer. There is none of connected groups.
    pub(crate) frontier: Option<Frontier>,
    /// What the top sellers cover at each of its points.
    pub(crate) top_sellers: Vec<Decimal>,
    /// The answer's reasons, unless it has them already or is made of segments.
    pub(crate) explanation: Option<Explanation>,
}

/// What was checked, or the kind of claim that failed and the reason.
pub(crate) type CheckVerdict = Result<Accepted, (Fault, String)>;

pub(crate) struct Accepted {
    pub(crate) verified: Verified,
    /// The keys of a result that the input can neither confirm nor refute.
    pub(crate) unchecked: Vec<String>,
    /// How many of the last hyperedges the result says that it never saw. It is checked on the others alone.
    pub(crate) held_out: usize,
    /// For the certificate of a frontier, what was checked at each of its budgets.
    pub(crate) points: Vec<Verified>,
    /// For a result with parts, how many lists were checked. `verified` then tells what holds of all.
    pub(crate) parts: usize,
}

#[expect(clippy::large_enum_variant, reason = "an answer has only one")]
pub(crate) enum MainFinding {
    Choice(SolvedChoice),
    Expansion(Expansion),
    Layers(Layers),
    Frontier(Frontier),
    Order(Order),
    Parts(Parts),
    Evaluation(Evaluation),
    Verdict(CheckVerdict),
    Info,
}

/// What a single selection costs and covers.
#[derive(Default)]
pub(crate) struct SelectionTotals<'a> {
    pub(crate) cost: Decimal,
    pub(crate) weight: Decimal,
    /// The covered hyperedges.
    pub(crate) edges: &'a [u32],
}

/// An answer to `densest` or `min-union`.
pub(crate) struct SolvedChoice {
    pub(crate) question: Question,
    pub(crate) solution: Solution,
    pub(crate) smoothing: Option<Smoothing>,
}

/// What a robust choice decided, and how each candidate did in validation.
#[derive(Clone)]
pub(crate) struct Smoothing {
    pub(crate) alpha: f64,
    pub(crate) half_life: Option<f64>,
    pub(crate) pool: Option<f64>,
    pub(crate) by_popularity: bool,
    pub(crate) trials: Vec<Trial>,
    /// Whether the limits left no time for some trial.
    pub(crate) is_cut_short: bool,
    /// The chosen strengths, in the form that another solve takes.
    pub(crate) strengths: Strengths,
}

impl SolvedChoice {
    /// A choice that fits the hyperedges as they are.
    pub(crate) fn new(question: Question, solution: Solution) -> Self {
        Self {
            question,
            solution,
            smoothing: None,
        }
    }

    /// A choice that aims at later hyperedges.
    pub(crate) fn lasting(question: Question, robust: Robust) -> Self {
        let smoothing = Smoothing {
            strengths: robust.strengths(),
            alpha: robust.alpha,
            half_life: robust.half_life,
            pool: robust.pool,
            by_popularity: robust.by_popularity,
            trials: robust.trials,
            is_cut_short: robust.untried > 0,
        };
        Self {
            question,
            solution: robust.solution,
            smoothing: Some(smoothing),
        }
    }

    /// The budget, which only `densest` has.
    pub(crate) fn budget(&self) -> Option<Decimal> {
        match self.question {
            Question::Densest { budget } => Some(budget),
            _ => None,
        }
    }
}

impl MainFinding {
    pub(crate) fn status(&self) -> Option<Status> {
        match self {
            Self::Choice(choice) => Some(choice.solution.status),
            Self::Expansion(expansion) => Some(expansion.status),
            Self::Layers(layers) => Some(layers.status),
            Self::Frontier(frontier) => Some(frontier.status),
            Self::Order(order) => Some(order.status),
            Self::Parts(parts) => Some(parts.status()),
            Self::Evaluation(_) | Self::Verdict(_) | Self::Info => None,
        }
    }

    /// The cost, the weight and the covered hyperedges of a single selection.
    pub(crate) fn selection(&self) -> Option<SelectionTotals<'_>> {
        match self {
            Self::Choice(SolvedChoice {
                solution:
                    Solution {
                        cost,
                        weight,
                        edges,
                        ..
                    },
                ..
            })
            | Self::Expansion(Expansion {
                cost,
                weight,
                edges,
                ..
            })
            | Self::Evaluation(Evaluation {
                cost,
                weight,
                edges,
                ..
            }) => Some(SelectionTotals {
                cost: *cost,
                weight: *weight,
                edges,
            }),
            _ => None,
        }
    }

    /// What a robust choice decided.
    pub(crate) fn smoothing(&self) -> Option<&Smoothing> {
        match self {
            Self::Choice(choice) => choice.smoothing.as_ref(),
            Self::Parts(parts) => parts.smoothing.as_ref(),
            _ => None,
        }
    }

    /// What each technique did.
    pub(crate) fn statistics(&self) -> Option<&Statistics> {
        if let Self::Choice(choice) = self {
            Some(&choice.solution.statistics)
        } else {
            None
        }
    }

    /// The chosen vertices: for a curve, those at its end.
    pub(crate) fn vertices(&self) -> Cow<'_, [u32]> {
        match self {
            Self::Choice(SolvedChoice {
                solution: Solution { vertices, .. },
                ..
            })
            | Self::Expansion(Expansion { vertices, .. })
            | Self::Evaluation(Evaluation { vertices, .. }) => vertices.into(),
            Self::Frontier(frontier) => frontier
                .points
                .last()
                .map_or(Vec::new(), |last| frontier.selection(last.k))
                .into(),
            Self::Order(order) => order.steps.iter().map(|step| step.vertex).collect(),
            Self::Layers(_) | Self::Parts(_) | Self::Verdict(_) | Self::Info => Cow::default(),
        }
    }
}

impl Answer {
    /// An answer to which no step of a plan has added anything yet.
    pub(crate) fn new(
        request: Request,
        problem: PosedProblem,
        settings: Settings,
        finding: MainFinding,
    ) -> Self {
        Self {
            request,
            problem,
            settings,
            finding,
            explanation: None,
            replans: Vec::new(),
            alternatives: None,
            whole_sequence: None,
            later: Vec::new(),
            usages: Vec::new(),
            comparison: Comparison::default(),
            elapsed: Duration::ZERO,
            certificate: None,
            background: OnceLock::new(),
            test: None,
            backtest: None,
            counts: LazyCounts::default(),
        }
    }

    /// The answer that has a holdout: this one, or that before its refit.
    pub(crate) fn tested(&self) -> Option<&Self> {
        let tested = self.test.as_deref().unwrap_or(self);
        tested.problem.holdout.is_some().then_some(tested)
    }

    /// How the selection, or those of all parts, did on the holdout.
    pub(crate) fn later_score(&self) -> Option<&LaterScore> {
        match self.parts() {
            Some(parts) => parts.later.as_ref(),
            None => self.tested()?.comparison.later.as_ref(),
        }
    }

    /// The count of a user's own selection or sequence.
    pub(crate) fn evaluation(&self) -> Option<&Evaluation> {
        match &self.finding {
            MainFinding::Evaluation(evaluation) => Some(evaluation),
            _ => self.whole_sequence.as_ref(),
        }
    }

    pub(crate) fn parts(&self) -> Option<&Parts> {
        if let MainFinding::Parts(parts) = &self.finding {
            Some(parts)
        } else {
            None
        }
    }

    /// What the user should know, beyond the notes on the input itself.
    pub fn notes(&self) -> &[Message] {
        &self.problem.notes
    }

    /// Whether no answer is possible or none was found, or `verify` rejected the result.
    pub fn is_negative(&self) -> bool {
        self.finding
            .status()
            .is_some_and(|status| !status.has_answer())
            || matches!(self.finding, MainFinding::Verdict(Err(_)))
    }
}
