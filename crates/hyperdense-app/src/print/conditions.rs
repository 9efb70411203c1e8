//! The rules, conditions and limits of a question, in words.

use hyperdense::Conditions;

use super::limits;
use super::words::{Wording, number};
use crate::answer::Answer;
use crate::request::Task;

/// The labelled facts on what an answer had to keep.
pub(super) fn facts(answer: &Answer, words: &Wording) -> Vec<(&'static str, String)> {
    let mut facts = Vec::new();
    let problem = &answer.problem;
    if let Some(rules) = problem.rules() {
        facts.push(("Rules", rules.names().join(", ")));
    }
    let Conditions {
        exclude,
        require,
        include,
        ..
    } = &problem.conditions;
    let [have, exclude, include] =
        [&problem.owned(), exclude, include].map(|list| problem.names(list).len());
    let mut given = listed_conditions(have, exclude, require.len(), include);
    given.extend(shape_conditions(
        problem.conditions.connected,
        problem.conditions.hops,
    ));
    if !given.is_empty() {
        facts.push(("Conditions", given.join(", ")));
    }
    if answer.request.task == Task::Order && !require.is_empty() {
        facts.push((
            "Required",
            format!("the order completes the required {} first", words.edges),
        ));
    }
    if let Some(brief) = limits::in_brief(answer) {
        facts.push(("Limits", brief));
    }
    facts
}

/// "2 owned", "1 required" and so on, for each list that is not empty.
pub(super) fn listed_conditions(
    have: usize,
    exclude: usize,
    require: usize,
    include: usize,
) -> Vec<String> {
    let counts = [
        (have, "owned"),
        (exclude, "excluded"),
        (require, "required"),
        (include, "included"),
    ];
    counts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, what)| format!("{} {what}", number(count)))
        .collect()
}

/// "connected" and "within 2 hops", as far as they hold.
pub(super) fn shape_conditions(connected: bool, hops: Option<u32>) -> Vec<String> {
    let mut conditions = Vec::new();
    if connected {
        conditions.push("connected".into());
    }
    match hops {
        Some(1) => conditions.push("within 1 hop".into()),
        Some(hops) => conditions.push(format!("within {} hops", number(hops))),
        None => {}
    }
    conditions
}
