//! Which options have no effect on a question.

use super::Model;
use crate::terms::{Algorithm, Question, Settings};

/// An option that was given, but has no effect on the question.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unused {
    /// Its field in [`Conditions`](crate::Conditions) or [`Settings`].
    pub option: &'static str,
    /// What it does apply to.
    pub applies_to: &'static str,
}

impl Model<'_> {
    /// The options that the question would pass over, for a front end to mention.
    pub fn notes(&self, question: Question, settings: &Settings) -> Vec<Unused> {
        use Algorithm::*;
        let is_curve = matches!(question, Question::Frontier { .. } | Question::Order { .. });
        let is_expansion = matches!(question, Question::MinExpansion | Question::Layers);
        let is_sweep = matches!(question, Question::Frontier { .. }) && self.is_intervals();
        let is_exact = matches!(settings.algorithm, Auto | Flow | Lp | Interval);
        let has_inner = matches!(settings.algorithm, ViaDensest | ViaMinUnion);
        let has_epsilon = !is_exact && !matches!(settings.algorithm, SqrtM | Greedy | Neighborhood);
        let searches = "densest, min-union, order, and the frontier of a hypergraph";
        [
            (
                self.conditions().fill && !matches!(question, Question::Densest { .. }),
                "fill",
                "densest",
            ),
            (
                settings.certify && is_curve,
                "certify",
                "densest, min-union, min-expansion and layers",
            ),
            (
                !settings.start.is_empty() && (is_expansion || is_sweep),
                "start",
                searches,
            ),
            (
                settings.gap > 0.0 && (is_expansion || is_sweep),
                "gap",
                searches,
            ),
            (
                settings.polish && is_exact,
                "polish",
                "the approximation algorithms",
            ),
            (
                settings.as_published && is_exact,
                "as_published",
                "the approximation algorithms",
            ),
            (
                settings.as_published && !is_exact && !settings.start.is_empty(),
                "start",
                "runs with our additions",
            ),
            (
                settings.inner.is_some() && !has_inner,
                "inner",
                "the algorithms via-densest and via-min-union",
            ),
            (
                settings.epsilon.is_some() && !has_epsilon,
                "epsilon",
                "log-density and the algorithms that call it",
            ),
        ]
        .into_iter()
        .filter_map(|(is_unused, option, applies_to)| {
            is_unused.then_some(Unused { option, applies_to })
        })
        .collect()
    }
}
