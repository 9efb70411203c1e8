//! Hands a result or a certificate to the checker.

use hyperdense::{
    Axis, Certificate, Claim, Conditions, Fault, Intervals, IntervalsBuilder, Question, Segment,
    Status, Verified,
};
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use super::claim::Stated;
use crate::answer::{Accepted, Verdict};
use crate::evidence::FrontierCertificate;
use crate::input::Problem;
use crate::message::{Failure, Message};
use crate::request::{Request, Side};

#[derive(Deserialize)]
struct Keys {
    certificate: Option<IgnoredAny>,
    frontier: Option<IgnoredAny>,
}

pub(super) fn check(
    request: &Request,
    problem: &Problem,
    result: &Side,
) -> Result<Verdict, Failure> {
    let axis = problem.intervals().map_or(Axis::Numbers, Intervals::axis);
    let (mut request, mut text) = (request.clone(), String::new());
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
            let parsed = parse(&text, keys.certificate.is_some(), axis, &mut request);
            text.truncate(if keys.certificate.is_some() {
                0
            } else {
                text.len()
            });
            parsed
        }
    };
    let mut claim = match parsed {
        Ok(claim) => claim,
        Err(reason) => return Ok(Err((Fault::Format, reason))),
    };
    let stated = (!text.is_empty()).then(|| claim.clone());
    impose_conditions(problem, &mut claim);
    let cut = Request {
        holdout: request.holdout,
        holdout_from: request.holdout_from.clone(),
        ..Request::default()
    };
    let seen = Problem::new(&cut, problem.dataset.clone())?;
    let verdict = match (problem.intervals(), &seen.holdout) {
        (Some(intervals), None) => intervals.verify(claim),
        (Some(intervals), Some(holdout)) => {
            first_intervals(intervals, holdout.earlier.edge_count())?.verify(claim)
        }
        (None, _) => hyperdense::verify(seen.graph()?, claim),
    };
    let verified = match verdict {
        Ok(verified) => verified,
        Err(rejection) => return Ok(Err((rejection.fault, rejection.reason))),
    };
    // Baselines and the like were counted under the result's own conditions, and say nothing under others.
    let comparison = match stated {
        None => Ok(Vec::new()),
        Some(stated) => super::derived::compare(&request, problem.dataset.clone(), &text, &stated)?,
    };
    Ok(comparison
        .map(|unchecked| Accepted {
            verified,
            unchecked,
            points: Vec::new(),
        })
        .map_err(|reason| (Fault::Value, reason)))
}

/// Checks each budget. The verdict has the bound of the last, and is optimal only if all are.
fn check_frontier(
    problem: &Problem,
    read: serde_json::Result<FrontierCertificate>,
) -> Result<Verdict, Failure> {
    let certificates = match read {
        Ok(FrontierCertificate {
            certificate: FrontierCertificate::FORMAT,
            frontier,
        }) => frontier,
        Ok(other) => {
            return Ok(Err((
                Fault::Format,
                format!("a frontier has no format {}", other.certificate),
            )));
        }
        Err(error) => return Ok(Err((Fault::Format, error.to_string()))),
    };
    let (mut points, mut conditions) = (Vec::<Verified>::new(), None);
    for mut claim in certificates.into_iter().map(Claim::from) {
        impose_conditions(problem, &mut claim);
        let is_alike = *conditions.get_or_insert_with(|| claim.conditions()) == claim.conditions();
        let before = points.last().map(|point| point.question);
        match (hyperdense::verify(problem.graph()?, claim), before) {
            (Err(rejection), _) => {
                return Ok(Err((
                    rejection.fault,
                    format!("in point {}, {}", points.len() + 1, rejection.reason),
                )));
            }
            (Ok(point), None) => points.push(point),
            (Ok(point), Some(question))
                if is_alike && budget(question) < budget(point.question) =>
            {
                points.push(point)
            }
            _ => {
                return Ok(Err((
                    Fault::Format,
                    "the points differ in their conditions, or their budgets do not rise".into(),
                )));
            }
        }
    }
    let is_curve = points.iter().all(|point| budget(point.question).is_some());
    let Some(mut verified) = points.last().filter(|_| is_curve).cloned() else {
        return Ok(Err((
            Fault::Format,
            "a frontier needs certificates of densest".into(),
        )));
    };
    verified.question = Question::Frontier {
        max_k: budget(verified.question),
    };
    if verified.status == Status::Optimal
        && points.iter().any(|point| point.status != Status::Optimal)
    {
        verified.status = Status::Feasible;
    }
    Ok(Ok(Accepted {
        verified,
        unchecked: Vec::new(),
        points,
    }))
}

fn budget(question: Question) -> Option<hyperdense::Decimal> {
    if let Question::Densest { budget } = question {
        Some(budget)
    } else {
        None
    }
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

/// The claim. What it held out goes into the request.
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
    let stated: Stated = serde_json::from_str(text).map_err(|error| error.to_string())?;
    (request.holdout, request.holdout_from) = stated.holdout()?;
    stated.claim(axis)
}

/// Conditions from the command line take the place of those that the claim states.
fn impose_conditions(problem: &Problem, claim: &mut Claim) {
    let Conditions {
        have,
        exclude,
        require,
        ..
    } = &problem.conditions;
    for (given, stated) in [(have, &mut claim.have), (exclude, &mut claim.exclude)] {
        if !given.is_empty() {
            *stated = given
                .iter()
                .map(|&vertex| problem.content().checked_name(vertex))
                .collect();
        }
    }
    if !require.is_empty() {
        claim.require_only(require.clone());
    }
}
