//! Checks the keys of a result that follow from its answer: totals, gaps, baselines, holdouts and explanations.
//!
//! The checker has accepted the answer itself by now. Each of these keys is worked out again from that answer and
//! the input, and must be what the result states.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use hyperdense::{Claim, Decimal, Question, Settings, Status, StopReason};
use hyperdense_io::Source;
use serde_json::value::RawValue;

use super::search::{score_later, search};
use crate::answer::{Answer, Finding};
use crate::field::{Field, Fields, List, fields};
use crate::input::{Dataset, Problem};
use crate::message::Failure;
use crate::request::{Request, Side};

type Object<'a> = BTreeMap<String, &'a RawValue>;

/// The keys that the checker has dealt with.
const CHECKED: &[&str] = &[
    "schema",
    "question",
    "budget",
    "target",
    "max_k",
    "status",
    "objective",
    "have",
    "exclude",
    "require",
    "vertices",
    "segments",
    "copies",
    "edges",
    "cost",
    "weight",
    "density",
    "free_weight",
    "initial_weight",
    "points",
    "steps",
];
/// The keys that a run which is stopped at once, and then given the stated answer, has as well.
const REPEATABLE: &[&str] = &[
    "total_cost",
    "total_weight",
    "baseline",
    "baselines",
    "groups",
    "names",
    "rules",
    "holdout",
    "worth",
    "additions",
    "near_misses",
];

/// The keys that could not be checked, or what is wrong with one that could.
pub(super) fn compare(
    asked: &Request,
    dataset: Arc<Dataset>,
    text: &str,
    claim: &Claim,
) -> Result<Result<Vec<String>, String>, Failure> {
    let stated: Object = serde_json::from_str(text).unwrap_or_default();
    let answer = repeat(asked, dataset, &stated, claim)?;
    let is_curve = matches!(
        claim.question,
        Question::Frontier { .. } | Question::Order { .. }
    );
    // A curve that is stopped at once ends in other vertices than the stated one.
    let is_repeatable = |key: &str| {
        (REPEATABLE.contains(&key) && !(is_curve && ["groups", "names"].contains(&key)))
            || (answer.is_negative() && CHECKED[6..].contains(&key))
    };
    let mut expected: Fields = answer
        .fields()
        .into_iter()
        .filter(|(key, _)| is_repeatable(key))
        .collect();
    if let (Some(objective), Some(bound)) = (claim.objective, claim.bound) {
        let (objective, bound) = (objective.to_f64(), bound.to_f64());
        expected.push((
            "gap",
            if objective == bound {
                0.0
            } else {
                (objective - bound).abs() / objective.max(bound)
            }
            .into(),
        ));
    }
    let mut unchecked = Vec::new();
    if is_curve && !answer.is_negative() {
        unchecked = expect_curve(&answer, claim, &mut expected)?;
    }

    for (key, raw) in &stated {
        match expected.iter().find(|(own, _)| own == key) {
            Some((_, field)) => match difference(field, raw) {
                Some(difference) => return Ok(Err(format!("{key}{difference}"))),
                None => continue,
            },
            None if CHECKED.contains(&key.as_str()) || raw.get() == "null" => {}
            None => unchecked.push(key.clone()),
        }
    }
    let says_proved = stated
        .get("stop_reason")
        .map(|raw| raw.get().trim_matches('"') == StopReason::Proved.name());
    if says_proved.is_some_and(|is_proved| {
        is_proved != matches!(claim.status, Status::Optimal | Status::Infeasible)
    }) {
        return Ok(Err("stop_reason does not fit the status".into()));
    }
    if let (Some(share), Some(holdout)) = (asked.holdout, &answer.problem.holdout)
        && hyperdense::held_out(share, answer.problem.content().size().edges)
            != holdout.later_edges as u64
    {
        return Ok(Err(
            "holdout.edges is not that share of the hyperedges".into()
        ));
    }
    unchecked.sort();
    Ok(Ok(unchecked))
}

/// Asks the result's question again with no work allowed, and puts the stated selection in the answer's place.
fn repeat(
    asked: &Request,
    dataset: Arc<Dataset>,
    stated: &Object,
    claim: &Claim,
) -> Result<Answer, Failure> {
    let key = dataset.content().selection_key();
    let list = |own: &str| {
        let raw = stated
            .get(own)
            .filter(|raw| raw.get().contains(['"', '{']))?;
        let copies = stated
            .get("copies")
            .filter(|_| own == key)
            .map_or("null", |copies| copies.get());
        Some(Side::from(Source::bytes(
            "the result",
            format!("{{\"{key}\": {}, \"copies\": {copies}}}", raw.get()),
        )))
    };
    let mut request = Request {
        task: claim.question.into(),
        start: list(key),
        ..asked.clone()
    };
    (request.have, request.exclude) = (
        list("have").into_iter().collect(),
        list("exclude").into_iter().collect(),
    );
    request.require = (!claim.require.is_empty())
        .then(|| Source::names("the result", &claim.require).into())
        .into_iter()
        .collect();
    let mut problem = Problem::requiring(&request, dataset, &claim.require_numbers)?;
    let mut settings = Settings::default();
    (settings.work_limit, settings.time_limit) = (Some(0), None);
    let mut finding = search(claim.question, &request, &mut problem, &settings)?;

    let mut chosen = problem.given.clone();
    match &mut finding {
        Finding::Choice(choice) if claim.status.has_answer() => {
            choice.solution.status = claim.status;
            (choice.solution.vertices, choice.solution.cost) =
                (chosen.clone(), problem.model()?.evaluate(&chosen)?.cost);
        }
        Finding::Expansion(expansion) => {
            (expansion.vertices, expansion.cost) =
                (chosen.clone(), problem.model()?.evaluate(&chosen)?.cost);
        }
        Finding::Choice(choice) => choice.solution.status = claim.status,
        _ => {
            let mut counts = vec![0usize; problem.size().vertices];
            for (_, added, removed) in changes(&problem, claim).unwrap_or_default() {
                added
                    .iter()
                    .for_each(|&vertex| counts[vertex as usize] += 1);
                removed
                    .iter()
                    .for_each(|&vertex| counts[vertex as usize] -= 1);
            }
            chosen = (0..)
                .zip(counts)
                .flat_map(|(vertex, count)| vec![vertex; count])
                .collect();
        }
    }
    let is_curve = matches!(finding, Finding::Frontier(_) | Finding::Order(_));
    let can_explain = stated.contains_key("worth") && !(is_curve && problem.intervals().is_some());
    let explanation = can_explain
        .then(|| problem.model()?.explain(&chosen))
        .transpose()?;
    let (elapsed, background, later, comparison) = (
        Duration::ZERO,
        OnceLock::new(),
        Vec::new(),
        Default::default(),
    );
    let mut answer = Answer {
        request,
        problem,
        settings,
        finding,
        explanation,
        later,
        comparison,
        elapsed,
        certificate: None,
        background,
    };
    match (&answer.problem.holdout, changes(&answer.problem, claim)) {
        _ if !claim.status.has_answer() => {}
        _ if !is_curve => {
            answer.later = score_later(&answer)?;
            answer.comparison = super::compare::compare(&answer)?;
        }
        (Some(holdout), Some(changes)) => {
            answer.later = holdout.score_changes(
                changes
                    .iter()
                    .map(|(k, added, removed)| (*k, &added[..], &removed[..])),
            )?;
        }
        _ => {}
    }
    Ok(answer)
}

type Change = (Decimal, Vec<u32>, Vec<u32>);

/// The budget of each point with the vertices that it adds and removes, unless those are segments.
fn changes(problem: &Problem, claim: &Claim) -> Option<Vec<Change>> {
    let graph = problem
        .intervals()
        .is_none()
        .then(|| problem.graph().ok())??;
    let find = |names: &[String]| {
        names
            .iter()
            .map(|name| graph.find_vertex(name))
            .collect::<Option<Vec<u32>>>()
    };
    claim
        .points
        .iter()
        .map(|point| Some((point.k, find(&point.added)?, find(&point.removed)?)))
        .collect()
}

/// Adds what each point or step must state, and returns the keys within them that stay unchecked.
fn expect_curve<'a>(
    answer: &'a Answer,
    claim: &Claim,
    expected: &mut Fields<'a>,
) -> Result<Vec<String>, Failure> {
    let key = if matches!(claim.question, Question::Frontier { .. }) {
        "points"
    } else {
        "steps"
    };
    let budgets: Vec<Decimal> = claim.points.iter().map(|point| point.k).collect();
    let baselines = answer
        .problem
        .search_model()?
        .baselines(None, claim.question, &budgets)?;
    let top_sellers = super::compare::top_sellers_at(answer, &budgets)?;
    let ends = [
        ("popularity", baselines.last()),
        ("top_sellers", top_sellers.last()),
    ];
    expected.push((
        "baselines",
        ends.into_iter()
            .filter_map(|(key, end)| Some((key, (*end?).into())))
            .collect::<Fields>()
            .into(),
    ));
    let point = move |position: usize| {
        let score = |score: &hyperdense::HoldoutScore| fields! { "weight": score.weight, "baseline": score.baseline };
        let later = answer
            .later
            .get(position)
            .map(|own| ("holdout", score(own).into()));
        let sold = top_sellers
            .get(position)
            .map(|&weight| ("top_sellers", weight.into()));
        fields! { "baseline": baselines[position] }
            .into_iter()
            .chain(sold)
            .chain(later)
            .collect::<Fields>()
    };
    expected.push((key, List::new(budgets.len(), point).into()));
    let is_unscored = answer.problem.holdout.is_some() && answer.later.len() < budgets.len();
    let within = [("bound", true), ("holdout", is_unscored)]
        .into_iter()
        .filter(|&(_, is_unchecked)| is_unchecked);
    let later_baselines = answer
        .problem
        .holdout
        .as_ref()
        .map(|_| "holdout.baselines".into());
    Ok(within
        .map(|(own, _)| format!("{key}.{own}"))
        .chain(later_baselines)
        .collect())
}

/// Where and how the stated JSON first departs from a field. A key that only one of them has is no difference.
fn difference(field: &Field, stated: &RawValue) -> Option<String> {
    let wrong = |shown: &str| {
        Some(format!(
            " is stated as {:.60}, but is {shown:.60}",
            stated.get()
        ))
    };
    let within = |fields: Vec<(String, &Field)>| match serde_json::from_str::<Object>(stated.get())
    {
        Ok(object) => fields
            .iter()
            .find_map(|(key, own)| Some(format!(".{key}{}", difference(own, object.get(key)?)?))),
        Err(_) => wrong("an object"),
    };
    match field {
        Field::Record(fields) => within(
            fields
                .iter()
                .map(|(key, own)| ((*key).into(), own))
                .collect(),
        ),
        Field::Map(entries) => within(
            entries
                .iter()
                .map(|(key, own)| (key.to_string(), own))
                .collect(),
        ),
        Field::Span(span) => difference(&span.fields().into(), stated),
        Field::List(list) => match serde_json::from_str::<Vec<&RawValue>>(stated.get()) {
            Ok(items) if items.len() == list.iter().len() => (0..)
                .zip(list.iter().zip(items))
                .find_map(|(at, (own, item))| Some(format!("[{at}]{}", difference(&own, item)?))),
            _ => wrong(&format!("a list of {}", list.iter().len())),
        },
        _ if agrees(field, stated) => None,
        _ => wrong(&serde_json::to_string(field).unwrap_or_default()),
    }
}

fn agrees(field: &Field, raw: &RawValue) -> bool {
    let stated = raw.get();
    // Another program may have written the result again, with its numbers as floating point.
    let is_close = |value: f64| {
        stated
            .parse()
            .is_ok_and(|own: f64| (own - value).abs() <= 1e-9 * value.abs())
    };
    match field {
        Field::Exact(value) => super::claim::number(raw) == Ok(*value),
        Field::Float(value) => is_close(*value),
        Field::Signed(digits) => digits.parse().is_ok_and(is_close),
        _ => {
            serde_json::from_str::<serde_json::Value>(stated).ok()
                == serde_json::to_value(field).ok()
        }
    }
}
