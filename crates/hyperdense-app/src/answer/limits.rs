//! The keys that tell of limits and included vertices.

use hyperdense::{Limit, Usage};

use super::{Answer, MainFinding};
use crate::field::{Field, Fields, List, fields};

impl Answer {
    /// The limits that leave no answer by themselves, if that is why there is none.
    pub(crate) fn conflict(&self) -> Vec<&Limit> {
        let positions = match &self.finding {
            MainFinding::Choice(choice) => &choice.solution.conflict[..],
            MainFinding::Frontier(frontier) => &frontier.conflict,
            _ => &[],
        };
        let limits = self.problem.limits();
        positions.iter().map(|&position| limits[position]).collect()
    }
}

pub(super) fn include(answer: &Answer) -> Option<Field<'_>> {
    let include = &answer.problem.conditions.include;
    (!include.is_empty()).then(|| answer.problem.vertices(include).into())
}

pub(super) fn limits(answer: &Answer) -> Option<Field<'_>> {
    entries(
        answer,
        |usage| fields! { "binds": usage.map(|usage| usage.binds), "worth": usage.and_then(|usage| usage.worth) },
    )
}

/// The same without what only the solver can tell.
pub(crate) fn recounted_limits(answer: &Answer) -> Option<Field<'_>> {
    entries(answer, |_| Vec::new())
}

/// An entry for each limit. It holds all that it takes to make that limit again from the input.
fn entries<'a>(
    answer: &'a Answer,
    estimates: fn(Option<&Usage>) -> Fields<'a>,
) -> Option<Field<'a>> {
    let problem = &answer.problem;
    let limits = problem.limits();
    if limits.is_empty() {
        return None;
    }
    let count = limits.len();
    let group_count = count - problem.conditions.limits.len();
    let entry = move |position: usize| {
        let limit = limits[position];
        let usage = answer.usages.get(position);
        let mut entry = fields! {
            "name": limit.name.as_str(),
            "least": limit.least,
            "most": limit.most,
            "used": usage.map(|usage| usage.used),
        };
        entry.extend(estimates(usage));
        match &limit.text {
            Some(text) => entry.push(("limit", text.as_str().into())),
            None if position < group_count => {}
            None => entry.push(("current", problem.vertices(&limit.exempt).into())),
        }
        entry
    };
    Some(List::new(count, entry).into())
}

pub(super) fn conflict(answer: &Answer) -> Option<Field<'_>> {
    let conflict = answer.conflict();
    let count = conflict.len();
    let entry = move |position: usize| {
        let limit = conflict[position];
        fields! { "name": limit.name.as_str(), "least": limit.least, "most": limit.most }
    };
    (count > 0).then(|| List::new(count, entry).into())
}
