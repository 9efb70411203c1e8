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

        let mut unused = Vec::new();
        let mut note = |option, applies_to| unused.push(Unused { option, applies_to });
        if self.conditions().fill && !matches!(question, Question::Densest { .. }) {
            note("fill", "densest");
        }
        if settings.certify && is_curve {
            note("certify", "densest, min-union, min-expansion and layers");
        }
        if !settings.start.is_empty() && (is_expansion || is_sweep) {
            note("start", searches);
        }
        if settings.gap > 0.0 && (is_expansion || is_sweep) {
            note("gap", searches);
        }
        if settings.polish && is_exact {
            note("polish", "the approximation algorithms");
        }
        if settings.as_published && is_exact {
            note("as_published", "the approximation algorithms");
        }
        if settings.as_published && !is_exact && !settings.start.is_empty() {
            note("start", "runs with our additions");
        }
        if settings.inner.is_some() && !has_inner {
            note("inner", "the algorithms via-densest and via-min-union");
        }
        if settings.epsilon.is_some() && !has_epsilon {
            note("epsilon", "log-density and the algorithms that call it");
        }
        unused
    }
}
