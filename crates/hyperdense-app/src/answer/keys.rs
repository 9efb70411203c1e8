//! The one table of the keys of a result: where each gets its value, and how `verify` checks it.
//!
//! Keys may be added, but none may change its meaning. `docs/command.md` lists them.

use Check::*;

use super::claim::{self, ClaimReader};
use super::{
    Answer, MainFinding, backtest, checks, comparison, curves, follow_ups, judging, layers, limits,
    service, values,
};
use crate::field::{Field, Fields};

/// The version of the keys.
pub(super) const SCHEMA: u64 = 1;

/// The keys in the order in which a result shows them.
#[rustfmt::skip]
pub(crate) const KEYS: &[ResultKey] = &[
    // What was asked.
    key("schema", values::schema, Question),
    key("question", values::question, Question),
    key("budget", values::budget, Question),
    key("target", values::target, Question),
    key("max_k", values::max_k, Question),
    // How good the answer is.
    key("status", values::status, Question),
    key("objective", values::objective, Claim(claim::objective)),
    key("density", values::density, Claim(claim::density)),
    key("bound", values::bound, Bound),
    key("gap", values::gap, Gap),
    key("baseline", values::baseline, Repeat),
    key("free_weight", values::free_weight, Claim(claim::free_weight)),
    key("algorithm", values::algorithm, Unchecked),
    key("as_published", values::as_published, Unchecked),
    key("guarantee", values::guarantee, Unchecked),
    key("excluded", values::excluded, Unchecked),
    key("unmet", values::unmet, Unchecked),
    key("broken", values::broken, Unchecked),
    key("stop_reason", values::stop_reason, StopReason),
    key("seconds", values::seconds, Unchecked),
    key("kernel", values::kernel, Unchecked),
    // The input and the conditions.
    key("rules", values::rules, Repeat),
    key("have", values::have, Claim(claim::have)),
    key("have_copies", values::have_copies, Claim(claim::have_copies)),
    key("exclude", values::exclude, Claim(claim::exclude)),
    key("require", values::require, Claim(claim::require)),
    key("include", limits::include, Claim(claim::include)),
    key("connected", values::connected, Claim(claim::connected)),
    key("hops", values::hops, Claim(claim::hops)),
    key("limits", limits::limits, RepeatLimits),
    key("conflict", limits::conflict, Unchecked),
    key("total_cost", values::total_cost, Repeat),
    key("total_weight", values::total_weight, Repeat),
    // A curve.
    key("initial_weight", curves::initial_weight, Claim(claim::free_weight)),
    key("knee", curves::knee, Repeat),
    key("points", curves::points, Claim(claim::points)),
    key("steps", curves::steps, Claim(claim::points)),
    // A density decomposition.
    key("layers", layers::layers, Claim(claim::layers)),
    key("idle", layers::idle, Unchecked),
    // A single selection.
    key("cost", values::cost, Claim(claim::cost)),
    key("weight", values::weight, Claim(claim::weight)),
    key("required_cost", values::required_cost, Repeat),
    key("reachable_weight", values::reachable_weight, Repeat),
    key("vertices", values::vertices, Claim(claim::vertices)),
    key("segments", values::segments, Claim(claim::vertices)),
    key("copies", values::copies, Claim(claim::copies)),
    key("edges", values::edges, Claim(claim::edges)),
    // Further answers.
    key("differ", follow_ups::differ, Claim(claim::differ)),
    key("alternatives", follow_ups::alternatives, Alternatives),
    // What it is compared with, and the reasons for it.
    key("baselines", comparison::baselines, Repeat),
    key("current", comparison::current, Unchecked),
    key("groups", comparison::groups, RepeatIfSingle),
    key("names", comparison::names, RepeatIfSingle),
    key("lines", curves::lines, Unchecked),
    key("robust", judging::robust, Unchecked),
    key("holdout", judging::holdout, Repeat),
    key("backtest", backtest::periods, Unchecked),
    key("backtest_gain", backtest::gain, Unchecked),
    key("period", service::period, Repeat),
    key("concentration", service::concentration, Repeat),
    key("worth", judging::worth, RepeatReasons),
    key("additions", judging::additions, RepeatReasons),
    key("near_misses", judging::near_misses, RepeatReasons),
    // The run.
    key("statistics", values::statistics, Unchecked),
    key("notes", values::notes, Unchecked),
];

pub(crate) struct ResultKey {
    pub(crate) name: &'static str,
    /// Its value in an answer, or `None` if that answer has no such key.
    pub(crate) value: fn(&Answer) -> Option<Field<'_>>,
    pub(crate) check: Check,
}

/// How `verify` checks a key. To *repeat* a result is to ask its question again with no work allowed, and to put the
/// stated selection in the place of what that finds.
#[derive(Clone, Copy)]
pub(crate) enum Check {
    /// It is part of the question or the status, which the library's checker starts from.
    Question,
    /// This function hands it to the library's checker. A result without an answer is repeated as well.
    Claim(ClaimReader),
    /// The library's checker holds it against the answer. Only a certificate can prove it, so it stays unchecked.
    Bound,
    /// It must follow from the stated objective and bound.
    Gap,
    /// It must fit the status. Which limit ended a run stays unchecked.
    StopReason,
    /// The repeated result must have the same value.
    Repeat,
    /// The same for a single selection. A repeated curve ends in other vertices than the stated one.
    RepeatIfSingle,
    /// The same for a list of reasons. Under rules any order will do, since release 0.2 sorted those otherwise.
    RepeatReasons,
    /// The limits are made again from the input, and handed to the library's checker. What is used of each is repeated,
    /// and the estimates stay unchecked.
    RepeatLimits,
    /// The library's checker deals with each as with the first answer. Their bounds stay unchecked.
    Alternatives,
    /// The input can neither confirm nor refute it.
    Unchecked,
}

const fn key(
    name: &'static str,
    value: fn(&Answer) -> Option<Field<'_>>,
    check: Check,
) -> ResultKey {
    ResultKey { name, value, check }
}

impl Answer {
    /// Everything that the result states: the keys of its JSON, and the attributes of its Python object.
    pub fn fields(&self) -> Fields<'_> {
        // `info` and `verify` describe a file and answer no question. They have keys of their own, which nothing checks.
        let own = match &self.finding {
            MainFinding::Info => checks::info_keys(&self.problem),
            // Each part has all the keys of a single answer.
            MainFinding::Parts(parts) => parts.keys(self),
            MainFinding::Verdict(verdict) => checks::verdict_keys(verdict),
            _ => {
                return KEYS
                    .iter()
                    .filter_map(|key| Some((key.name, (key.value)(self)?)))
                    .collect();
            }
        };
        let mut fields = vec![("schema", SCHEMA.into())];
        fields.extend(own);
        fields.push(("notes", values::notes(self).into()));
        fields
    }

    /// The value of one key.
    pub fn field(&self, key: &str) -> Option<Field<'_>> {
        let (_, value) = self.fields().into_iter().find(|(name, _)| *name == key)?;
        Some(value)
    }
}
