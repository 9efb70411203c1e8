//! Hands a result or a certificate to the checker.

use std::sync::Arc;

use hyperdense::{
    Axis, Certificate, Claim, Conditions, Fault, Intervals, IntervalsBuilder, Rejection, Segment,
    Status, Verified,
};
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use super::verify_frontier::check_frontier;
use super::verify_limits::{check_limits, named};
use super::verify_parts::check_parts;
use crate::answer::{Accepted, CheckVerdict, Stated};

use crate::input::{Dataset, PosedProblem};
use crate::message::{Failure, Message};
use crate::request::{Request, Side, needed};

#[derive(Deserialize)]
#[serde(expecting = "an object")]
struct Keys {
    certificate: Option<IgnoredAny>,
    frontier: Option<IgnoredAny>,
    parts: Option<IgnoredAny>,
}

pub(super) fn check(request: &Request, problem: &PosedProblem) -> Result<CheckVerdict, Failure> {
    let result = needed(&request.result, "result")?;
    let axis = problem.intervals().map_or(Axis::Numbers, Intervals::axis);
    let mut request = request.clone();
    let mut text = String::new();
    if let Some(certificate) = streamed(result) {
        return check_frontier(problem, Ok(certificate));
    }
    let parsed = match streamed::<Certificate>(result) {
        Some(certificate) => Ok(certificate.into()),
        None => {
            text = hyperdense_io::internal::read_text(&result.source)?;
            let keys: Keys = serde_json::from_str(&text).map_err(|error| {
                let message = Message::new("this is not what `json` or `certificate` writes: ")
                    .and_plain(error);
                message.in_file(result.source.name(), None)
            })?;
            if keys.frontier.is_some() {
                return check_frontier(problem, serde_json::from_str(&text));
            }
            if keys.parts.is_some() {
                return check_parts(&request, problem, &text);
            }
            let parsed = parse(&text, keys.certificate.is_some(), axis, &mut request);
            // Only the text of a result is needed later.
            if keys.certificate.is_some() {
                text.clear();
            }
            parsed
        }
    };
    match parsed {
        Ok(claim) => check_claim(&request, problem, claim, &text),
        Err(reason) => Ok(Err((Fault::Format, reason))),
    }
}

/// Checks one claim. If it comes from a result, `text` is that result, whose other keys are checked too. For a
/// certificate, `text` is empty.
fn check_claim(
    request: &Request,
    problem: &PosedProblem,
    mut claim: Claim,
    text: &str,
) -> Result<CheckVerdict, Failure> {
    let is_result = !text.is_empty();
    let has_limits = !claim.include.is_empty() || !claim.limits.is_empty() || request.has_limits();
    // The input that the result saw, and the limits that a result which is no certificate states by their text.
    let cut = Request {
        holdout: request.holdout,
        holdout_from: request.holdout_from.clone(),
        part: request.part.clone(),
        limit: request.limit.clone(),
        max_changes: request.max_changes,
        current: request.current.clone(),
        ..Request::default()
    };
    let seen = PosedProblem::new(&cut, dataset_for(problem, has_limits)?)?;
    let mut stated = None;
    let mut unchecked = Vec::new();
    if is_result {
        claim.limits = named(&seen.conditions.limits, &seen);
        stated = Some(claim.clone());
        if !problem.conditions.limits.is_empty() {
            claim.limits = named(&problem.conditions.limits, problem);
        }
    } else {
        match check_limits(&claim.limits, problem, &seen)? {
            Ok(keys) => unchecked = keys,
            Err(rejection) => return Ok(Err(rejection)),
        }
    }
    let says_infeasible = claim.status == Status::Infeasible;
    impose_conditions(problem, &mut claim);
    let verified = match verify_claim(&seen, claim)? {
        Ok(verified) => verified,
        Err(rejection) => return Ok(Err((rejection.fault, rejection.reason))),
    };
    // Baselines and the like were counted under the result's own conditions, and say nothing under others.
    if let Some(stated) = stated {
        match super::derived::compare(request, problem.dataset_as_read.clone(), text, &stated)? {
            Ok(keys) => unchecked = keys,
            Err(reason) => return Ok(Err((Fault::Value, reason))),
        }
    }
    if says_infeasible && verified.status != Status::Infeasible {
        unchecked.push("status".into());
    }
    let held_out = seen.holdout.map_or(0, |holdout| holdout.later_edges);
    Ok(Ok(Accepted {
        verified,
        unchecked,
        held_out,
        points: Vec::new(),
        parts: 0,
    }))
}

/// The dataset that a claim was made on. Under limits, that had every item of the catalogue.
pub(super) fn dataset_for(
    problem: &PosedProblem,
    has_limits: bool,
) -> Result<Arc<Dataset>, Failure> {
    if has_limits {
        problem.dataset.with_whole_catalog()
    } else {
        Ok(problem.dataset.clone())
    }
}

/// The library's verdict on the part of the input that questions see.
pub(super) fn verify_claim(
    seen: &PosedProblem,
    claim: Claim,
) -> Result<Result<Verified, Rejection>, Failure> {
    Ok(match (seen.intervals(), &seen.holdout) {
        (Some(intervals), None) => intervals.verify(claim),
        (Some(intervals), Some(holdout)) => {
            first_intervals(intervals, holdout.earlier.edge_count())?.verify(claim)
        }
        (None, _) => hyperdense::verify(seen.graph()?, claim),
    })
}

fn first_intervals(intervals: &Intervals, count: usize) -> Result<Intervals, hyperdense::Error> {
    let mut builder = IntervalsBuilder::new();
    for name in intervals.track_names() {
        builder.track(name);
    }
    for (number, &Segment { track, start, end }) in (0..).zip(&intervals.intervals()[..count]) {
        builder.named_interval(&intervals.edge_name(number), track, start, end)?;
        builder.set_weight(number, intervals.weight(number));
    }
    builder.build()
}

/// A certificate that is read step by step, so that its proof never has to fit in memory. Whatever else the file may
/// be, or whatever is wrong with it, is left to the reader of whole texts.
fn streamed<Read: DeserializeOwned>(result: &Side) -> Option<Read> {
    let file = std::fs::File::open(result.path.as_ref().filter(|path| path.is_file())?).ok()?;
    serde_json::from_reader(std::io::BufReader::with_capacity(1 << 16, file)).ok()
}

/// The claim. What a result held out, and the options of its limits, go into the request.
fn parse(
    text: &str,
    is_certificate: bool,
    axis: Axis,
    request: &mut Request,
) -> Result<Claim, String> {
    if is_certificate {
        return Ok(serde_json::from_str::<Certificate>(text)
            .map_err(|error| error.to_string())?
            .into());
    }
    let stated = Stated::parse(text)?;
    (request.holdout, request.holdout_from) = stated.holdout()?;
    stated.copy_limits(request)?;
    stated.claim(axis)
}

/// Conditions from the command line take the place of those that the claim states.
pub(super) fn impose_conditions(problem: &PosedProblem, claim: &mut Claim) {
    let Conditions {
        have,
        have_copies,
        exclude,
        require,
        include,
        connected,
        hops,
        ..
    } = &problem.conditions;
    let names = |vertices: &[u32]| {
        vertices
            .iter()
            .map(|&vertex| problem.content().checked_name(vertex))
            .collect()
    };
    if !problem.owned().is_empty() {
        claim.have = names(have);
        claim.have_copies = names(have_copies);
    }
    if !exclude.is_empty() {
        claim.exclude = names(exclude);
    }
    if !include.is_empty() {
        claim.include = names(include);
    }
    if !require.is_empty() {
        claim.require_only(require.clone());
    }
    claim.connected |= connected;
    claim.hops = hops.or(claim.hops);
}
