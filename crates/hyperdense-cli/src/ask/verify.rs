//! Hands a result or a certificate to the checker.

use hyperdense::{
    Axis, Certificate, Claim, Decimal, Fault, Holdout, Intervals, IntervalsBuilder, Options, Segment, Verified,
};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::Problem;
use super::claim::Stated;
use crate::arguments::Side;
use crate::failure::Failure;

/// What was checked, or the kind of claim that failed and the reason.
pub(crate) type Verdict = Result<Verified, (Fault, String)>;

#[derive(Deserialize)]
struct Keys {
    certificate: Option<IgnoredAny>,
}

pub(super) fn check(problem: &Problem, result: &Side) -> Result<Verdict, Failure> {
    let text = hyperdense_io::internal::read_text(&result.source)?;
    let keys: Keys = serde_json::from_str(&text).map_err(|error| {
        Failure::usage(format!("{}: this is not what --json or --certificate writes: {error}", result.source.name()))
    })?;
    let axis = problem.intervals().map_or(Axis::Numbers, Intervals::axis);
    let (mut claim, share) = match parse(&text, keys.certificate.is_some(), axis) {
        Ok(parsed) => parsed,
        Err(reason) => return Ok(Err((Fault::Format, reason))),
    };
    impose_conditions(problem, &mut claim);
    let earlier = share.map(|share| Holdout::new(problem.graph()?, share, &Options::default())).transpose()?;
    let verdict = match (problem.intervals(), earlier.map(|holdout| holdout.earlier)) {
        (Some(intervals), None) => intervals.verify(claim),
        (Some(intervals), Some(earlier)) => first_intervals(intervals, earlier.edge_count())?.verify(claim),
        (None, None) => hyperdense::verify(problem.graph()?, claim),
        (None, Some(earlier)) => hyperdense::verify(&earlier, claim),
    };
    Ok(verdict.map_err(|rejection| (rejection.fault, rejection.reason)))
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
    let Options { have, exclude, require, .. } = &problem.options;
    for (given, stated) in [(have, &mut claim.have), (exclude, &mut claim.exclude)] {
        if !given.is_empty() {
            *stated = match problem.intervals() {
                Some(intervals) => given.iter().map(|&vertex| intervals.vertex_name(vertex)).collect(),
                None => given.iter().map(|&vertex| problem.vertex_name(vertex).into()).collect(),
            };
        }
    }
    if !require.is_empty() {
        claim.require = require.iter().map(|&edge| problem.edge_name(edge).into()).collect();
    }
}
