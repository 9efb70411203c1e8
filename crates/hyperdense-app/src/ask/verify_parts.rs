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
    let parsed = Stated::parse(text).and_then(|whole| {
        let parts = Stated::parse(whole.get("parts").map_or("", |raw| raw.get()))?;
        Ok((whole, parts))
    });
    let (whole, parts) = match parsed {
        Ok(parsed) => parsed,
        Err(reason) => return Ok(Err((Fault::Format, reason))),
    };
    let names = &problem.dataset.input.parts;
    if parts.entries().count() != names.len()
        || names.iter().any(|(name, _)| parts.get(name).is_none())
    {
        return Ok(Err((
            Fault::Value,
            "its parts are not those of the input".into(),
        )));
    }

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
    let others = whole.entries().map(|(key, _)| key);
    let mut unchecked: BTreeSet<String> = others
        .filter(|key| !SUMS.contains(key) && *key != "parts")
        .map(String::from)
        .collect();
    unchecked.extend(
        all.iter()
            .flat_map(|part| &part.unchecked)
            .map(|key| format!("parts.{key}")),
    );
    Ok(together(all, unchecked).ok_or((Fault::Format, "it has no part".into())))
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
