//! Reads back what `--json` wrote, as a claim for the checker.

use std::collections::BTreeMap;

use hyperdense::{Axis, Claim, ClaimedPoint, Decimal, Question, Status};
use hyperdense_io::internal::parse_position;
use serde::Deserialize;
use serde_json::value::RawValue;

use crate::answer::SCHEMA;

/// Numbers stay text until they are parsed exactly, and a name may be a string, a position or a segment.
type Raw<'a> = &'a RawValue;

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Stated<'a> {
    schema: Option<u64>,
    question: String,
    status: String,
    #[serde(borrow)]
    budget: Option<Raw<'a>>,
    target: Option<Raw<'a>>,
    max_k: Option<Raw<'a>>,
    have: Vec<Raw<'a>>,
    exclude: Vec<Raw<'a>>,
    require: Vec<Raw<'a>>,
    objective: Option<Raw<'a>>,
    bound: Option<Raw<'a>>,
    cost: Option<Raw<'a>>,
    weight: Option<Raw<'a>>,
    density: Option<f64>,
    #[serde(alias = "initial_weight")]
    free_weight: Option<Raw<'a>>,
    #[serde(alias = "segments")]
    vertices: Vec<Raw<'a>>,
    edges: Option<Vec<Raw<'a>>>,
    #[serde(alias = "steps")]
    points: Vec<Point<'a>>,
    holdout: Option<Holdout<'a>>,
    copies: Option<BTreeMap<String, u16>>,
}

#[derive(Deserialize)]
struct Point<'a> {
    #[serde(borrow)]
    k: Raw<'a>,
    weight: Raw<'a>,
    bound: Option<Raw<'a>>,
    cost: Option<Raw<'a>>,
    proved: Option<bool>,
    completes: Option<Vec<Raw<'a>>>,
    vertex: Option<Raw<'a>>,
    #[serde(default)]
    added: Vec<Raw<'a>>,
    #[serde(default)]
    removed: Vec<Raw<'a>>,
}

#[derive(Deserialize)]
struct Holdout<'a> {
    #[serde(borrow)]
    share: Option<Raw<'a>>,
    from: Option<String>,
}

#[derive(Deserialize)]
struct Segment<'a> {
    #[serde(default)]
    track: String,
    length: Option<f64>,
    #[serde(borrow)]
    start: Raw<'a>,
    end: Raw<'a>,
}

impl Stated<'_> {
    /// The share of the hyperedges that the result did not see, or the time from which it saw none.
    pub(super) fn holdout(&self) -> Result<(Option<Decimal>, Option<String>), String> {
        let Some(Holdout { share, from }) = &self.holdout else {
            return Ok((None, None));
        };
        Ok((maybe(*share)?, from.clone()))
    }

    pub(super) fn claim(&self, axis: Axis) -> Result<Claim, String> {
        let names = |list: &[Raw]| {
            list.iter()
                .map(|raw| name(raw, axis))
                .collect::<Result<Vec<_>, _>>()
        };
        let mut claim = Claim::new(self.question()?);
        claim.status = ([
            Status::Optimal,
            Status::Feasible,
            Status::Infeasible,
            Status::Unknown,
        ]
        .into_iter())
        .find(|status| status.name() == self.status)
        .ok_or_else(|| format!("{:?} is not a status", self.status))?;
        let (positions, named): (Vec<Raw>, Vec<Raw>) = self
            .require
            .iter()
            .partition(|raw| !raw.get().starts_with('"'));
        (claim.have, claim.exclude, claim.require) =
            (names(&self.have)?, names(&self.exclude)?, names(&named)?);
        let number_of = |raw: Raw| raw.get().parse::<u32>().ok()?.checked_sub(1);
        claim.require_numbers = positions
            .into_iter()
            .map(number_of)
            .collect::<Option<_>>()
            .ok_or("a position counts from 1")?;
        (claim.objective, claim.cost, claim.weight) = (
            maybe(self.objective)?,
            maybe(self.cost)?,
            maybe(self.weight)?,
        );
        // The bound on a density is rounded, so it cannot be compared exactly.
        if claim.question == Question::MinExpansion {
            let rounded = |raw: Raw| raw.get().parse().map_err(|_| "the bound is not a number");
            claim.density_bound = self.bound.map(rounded).transpose()?;
        } else {
            claim.bound = maybe(self.bound)?;
        }
        (claim.density, claim.free_weight) = (self.density, maybe(self.free_weight)?);
        claim.vertices = names(&self.vertices)?;
        if let Some(copies) = &self.copies {
            let is_whole = copies.len() == claim.vertices.len()
                && claim
                    .vertices
                    .iter()
                    .all(|name| copies.get(name) > Some(&0));
            is_whole
                .then_some(())
                .ok_or("\"copies\" does not give a count for exactly the \"vertices\"")?;
            claim.vertices = copies
                .iter()
                .flat_map(|(name, &count)| vec![name.clone(); count.into()])
                .collect();
        }
        claim.edges = self.edges.as_deref().map(names).transpose()?;
        for point in &self.points {
            let mut claimed = ClaimedPoint::new(number(point.k)?, number(point.weight)?);
            (claimed.bound, claimed.cost, claimed.proved) =
                (maybe(point.bound)?, maybe(point.cost)?, point.proved);
            claimed.completes = point.completes.as_deref().map(names).transpose()?;
            claimed.added = [names(point.vertex.as_slice())?, names(&point.added)?].concat();
            claimed.removed = names(&point.removed)?;
            claim.points.push(claimed);
        }
        Ok(claim)
    }

    fn question(&self) -> Result<Question, String> {
        if self.schema != Some(SCHEMA) {
            return Err(format!(
                "this is neither a certificate nor a result with \"schema\": {SCHEMA}"
            ));
        }
        match self.question.as_str() {
            "densest" => Ok(Question::Densest {
                budget: number(self.budget.ok_or("the result has no \"budget\"")?)?,
            }),
            "min-union" => {
                let target = text(self.target.ok_or("the result has no \"target\"")?);
                Ok(Question::MinUnion {
                    target: target
                        .parse()
                        .map_err(|error| format!("the target {error}"))?,
                })
            }
            "min-expansion" => Ok(Question::MinExpansion),
            "frontier" => Ok(Question::Frontier {
                max_k: maybe(self.max_k)?,
            }),
            "order" => Ok(Question::Order {
                max_k: maybe(self.max_k)?,
            }),
            other => Err(format!(
                "the \"question\" is {other:?}, and not densest, min-union, min-expansion, frontier or order"
            )),
        }
    }
}

/// An area has the decimal places of a cost and of a weight together, which is more than an input may have.
pub(super) fn number(raw: Raw) -> Result<Decimal, String> {
    let long = || {
        let (whole, fraction) = raw.get().split_once('.')?;
        Some(Decimal::new(
            format!("{whole}{fraction}").parse().ok()?,
            fraction.len().try_into().ok()?,
        ))
    };
    raw.get()
        .parse()
        .or_else(|error: hyperdense::Error| long().ok_or_else(|| error.to_string()))
}

fn maybe(raw: Option<Raw>) -> Result<Option<Decimal>, String> {
    raw.map(number).transpose()
}

/// The contents of a string, or the digits of a number.
fn text(raw: Raw) -> String {
    serde_json::from_str(raw.get()).unwrap_or_else(|_| raw.get().into())
}

/// The name that the checker knows. That of a segment has its ends as numbers, even if they are times.
fn name(raw: Raw, axis: Axis) -> Result<String, String> {
    if !raw.get().starts_with('{') {
        return Ok(text(raw));
    }
    let malformed = || format!("{} is not a segment", raw.get());
    let Segment {
        track,
        length,
        start,
        end,
    } = serde_json::from_str(raw.get()).map_err(|_| malformed())?;
    let position = |end| {
        parse_position(axis, &text(end))
            .map(|position| position.to_string())
            .ok_or_else(malformed)
    };
    let (start, end) = (position(start)?, position(end)?);
    let [low, high] = [&start, &end].map(|position| position.parse().unwrap_or(f64::NAN));
    match length.filter(|length| (high - low - length).abs() > 1e-14 * high.abs().max(low.abs())) {
        Some(length) => Err(format!(
            "the segment from {start} to {end} does not have the length {length}"
        )),
        None => Ok(format!("{track}:{start}..{end}")),
    }
}
