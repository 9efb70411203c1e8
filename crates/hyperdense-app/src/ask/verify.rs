//! Hands a result or a certificate to the checker.

use hyperdense::{
    Axis, Certificate, Claim, Conditions, Decimal, Fault, Holdout, Intervals, IntervalsBuilder, Options, Segment,
};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::claim::Stated;
use crate::answer::{Accepted, Verdict};
use crate::input::Problem;
use crate::message::{Failure, Message};
use crate::request::{Request, Side};

#[derive(Deserialize)]
struct Keys {
    certificate: Option<IgnoredAny>,
}

pub(super) fn check(request: &Request, problem: &Problem, result: &Side) -> Result<Verdict, Failure> {
    let text = hyperdense_io::internal::read_text(&result.source)?;
    let keys: Keys = serde_json::from_str(&text).map_err(|error| {
        let message = Message::new("this is not what `json` or `certificate` writes: ").and_plain(error);
        message.in_file(result.source.name(), None)
    })?;
    let axis = problem.intervals().map_or(Axis::Numbers, Intervals::axis);
    let (mut claim, share) = match parse(&text, keys.certificate.is_some(), axis) {
        Ok(parsed) => parsed,
        Err(reason) => return Ok(Err((Fault::Format, reason))),
    };
    let stated = keys.certificate.is_none().then(|| claim.clone());
    impose_conditions(problem, &mut claim);
    let earlier = share.map(|share| Holdout::new(problem.graph()?, share, &Options::default())).transpose()?;
    let verdict = match (problem.intervals(), earlier.map(|holdout| holdout.earlier)) {
        (Some(intervals), None) => intervals.verify(claim),
        (Some(intervals), Some(earlier)) => first_intervals(intervals, earlier.edge_count())?.verify(claim),
        (None, None) => hyperdense::verify(problem.graph()?, claim),
        (None, Some(earlier)) => hyperdense::verify(&earlier, claim),
    };
    let verified = match verdict {
        Ok(verified) => verified,
        Err(rejection) => return Ok(Err((rejection.fault, rejection.reason))),
    };
    // Baselines and the like were counted under the result's own conditions, and say nothing under others.
    let comparison = match stated {
        None => Ok(Vec::new()),
        Some(stated) => super::derived::compare(request, problem.dataset.clone(), &text, &stated, share)?,
    };
    Ok(comparison.map(|unchecked| Accepted { verified, unchecked }).map_err(|reason| (Fault::Value, reason)))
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

/// The claim, and the share of the hyperedges that it held out.
fn parse(text: &str, is_certificate: bool, axis: Axis) -> Result<(Claim, Option<Decimal>), String> {
    if is_certificate {
        return Ok((serde_json::from_str::<Certificate>(text).map_err(|error| error.to_string())?.into(), None));
    }
    let stated: Stated = serde_json::from_str(text).map_err(|error| error.to_string())?;
    Ok((stated.claim(axis)?, stated.holdout()?))
}

/// Conditions from the command line take the place of those that the claim states.
fn impose_conditions(problem: &Problem, claim: &mut Claim) {
    let Conditions { have, exclude, require, .. } = &problem.conditions;
    for (given, stated) in [(have, &mut claim.have), (exclude, &mut claim.exclude)] {
        if !given.is_empty() {
            *stated = given.iter().map(|&vertex| problem.content().checked_name(vertex)).collect();
        }
    }
    if !require.is_empty() {
        claim.require_only(require.clone());
    }
}
