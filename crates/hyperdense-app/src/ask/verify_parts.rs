//! Checks a result that has a list for each part, as so many results of their own.

use std::collections::BTreeSet;

use hyperdense::{Decimal, Fault, Status};
use hyperdense_io::Source;
use serde_json::value::RawValue;

use super::verify::check;
use crate::answer::{Accepted, CheckVerdict, Stated, number, sum};
use crate::input::PosedProblem;
use crate::message::Failure;
use crate::request::Request;

/// The keys that are the sums of those of the parts.
const SUMS: [&str; 3] = ["cost", "weight", "total_weight"];

pub(super) fn check_parts(
    request: &Request,
    problem: &PosedProblem,
    text: &str,
) -> Result<CheckVerdict, Failure> {
    if problem.dataset.part_column().is_none() || request.part.is_some() {
        return Err(Failure::usage(
            "this result has a list for each part, so give the same `by` as its run had",
        ));
    }
    let (whole, parts) = match parse_parts(problem, text) {
        Ok(parsed) => parsed,
        Err(rejection) => return Ok(Err(rejection)),
    };

    let mut all: Vec<Accepted> = Vec::new();
    for (name, raw) in parts.entries() {
        if !Stated::parse(raw.get()).is_ok_and(|part| asks_the_same(&whole, &part)) {
            return Ok(Err((
                Fault::Value,
                format!("the part {name:?} has another question or holdout than the whole"),
            )));
        }
        let own = Request {
            part: Some(name.into()),
            result: Some(Source::bytes("the result", raw.get().to_owned()).into()),
            ..request.clone()
        };
        match check(&own, problem)? {
            Ok(accepted) => all.push(accepted),
            Err((fault, reason)) => {
                return Ok(Err((fault, format!("in the part {name:?}, {reason}"))));
            }
        }
    }
    if let Err(reason) = check_sums(&whole, &parts) {
        return Ok(Err((Fault::Value, reason)));
    }
    let unchecked = unchecked_keys(&whole, &all);
    Ok(together(all, unchecked).ok_or((Fault::Format, "it has no part".into())))
}

/// The keys of the whole result, and its parts by name, which must be those of the input.
fn parse_parts<'a>(
    problem: &PosedProblem,
    text: &'a str,
) -> Result<(Stated<'a>, Stated<'a>), (Fault, String)> {
    let malformed = |reason| (Fault::Format, reason);
    let whole = Stated::parse(text).map_err(malformed)?;
    let parts = Stated::parse(whole.get("parts").map_or("", |raw| raw.get())).map_err(malformed)?;
    let names = &problem.dataset.input.parts;
    if parts.entries().count() != names.len()
        || names.iter().any(|(name, _)| parts.get(name).is_none())
    {
        return Err((Fault::Value, "its parts are not those of the input".into()));
    }
    Ok((whole, parts))
}

/// The keys of the whole that are no sums, and those that stayed unchecked in any part.
fn unchecked_keys(whole: &Stated, parts: &[Accepted]) -> BTreeSet<String> {
    let mut unchecked = BTreeSet::new();
    for (key, _) in whole.entries() {
        if !SUMS.contains(&key) && key != "parts" {
            unchecked.insert(key.into());
        }
    }
    for key in parts.iter().flat_map(|part| &part.unchecked) {
        unchecked.insert(format!("parts.{key}"));
    }
    unchecked
}

/// Checks that each total which the whole states is the sum of those of its parts.
fn check_sums(whole: &Stated, parts: &Stated) -> Result<(), String> {
    let amount = |stated: &Stated, key| stated.get(key).and_then(|raw| number(raw).ok());
    for key in SUMS {
        let of_part = |(_, raw): (&str, &RawValue)| amount(&Stated::parse(raw.get()).ok()?, key);
        let total: Decimal = sum(parts.entries().filter_map(of_part));
        if whole.get(key).is_some() && amount(whole, key) != Some(total) {
            return Err(format!("{key} is not {total}, the sum over the parts"));
        }
    }
    Ok(())
}

fn asks_the_same(whole: &Stated, part: &Stated) -> bool {
    let is_same = |key| whole.get(key).map(RawValue::get) == part.get(key).map(RawValue::get);
    ["question", "budget", "target"].into_iter().all(is_same) && whole.holdout() == part.holdout()
}

/// What holds of all the parts. No single bound does.
fn together(all: Vec<Accepted>, unchecked: BTreeSet<String>) -> Option<Accepted> {
    let parts = all.len();
    let held_out = all.iter().map(|part| part.held_out).sum();
    let rank = |status: Status| {
        [Status::Feasible, Status::Optimal, Status::Unknown]
            .iter()
            .position(|&own| own == status)
    };
    let weakest = all
        .into_iter()
        .min_by_key(|part| rank(part.verified.status).unwrap_or(usize::MAX))?;
    let mut verified = weakest.verified;
    verified.bound = None;
    verified.unchecked_bound = None;
    Some(Accepted {
        verified,
        unchecked: unchecked.into_iter().collect(),
        held_out,
        points: Vec::new(),
        parts,
    })
}
