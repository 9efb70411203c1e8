//! A list for each of several periods, and how each did in its own.

use super::{Answer, LaterScore};
use crate::field::{Field, List, fields};

pub(crate) struct Backtest {
    /// The oldest comes first.
    pub(crate) periods: Vec<Period>,
    /// All periods together.
    pub(crate) total: LaterScore,
}

pub(crate) struct Period {
    /// Its first date or number. Without times, it is the position of its first hyperedge.
    pub(crate) from: String,
    pub(crate) score: LaterScore,
    /// The way from the list before it.
    pub(crate) added: Vec<u32>,
    pub(crate) removed: Vec<u32>,
    /// The names in use before the first period that the input lacks. They are removed too.
    pub(crate) absent: Vec<String>,
}

pub(super) fn periods<'a>(answer: &'a Answer) -> Option<Field<'a>> {
    let problem = &answer.problem;
    let keys = move |period: &'a Period| {
        let mut keys = fields! { "from": period.from.as_str() };
        keys.extend(period.score.keys());
        keys.extend(fields! {
            "added": problem.vertices(&period.added),
            "removed": problem.vertices_and_names(&period.removed, &period.absent),
        });
        keys
    };
    Some(List::of(&answer.backtest.as_ref()?.periods, keys).into())
}

pub(super) fn gain(answer: &Answer) -> Option<Field<'_>> {
    Some(answer.backtest.as_ref()?.total.gain_keys())
}
