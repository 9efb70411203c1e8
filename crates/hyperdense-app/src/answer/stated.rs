//! Reads back what `--json` wrote, as a claim for the library's checker.

use std::collections::BTreeMap;
use std::fmt;

use hyperdense::{Axis, Claim, ClaimedLayer, ClaimedPoint, Decimal, Question, Status};
use hyperdense_io::Source;
use hyperdense_io::internal::parse_position;
use serde::de::{self, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::keys::{Check, KEYS, SCHEMA};
use crate::request::{LAYERS, Request, Side, whole};

/// No input needs more copies than this, beside the first of each vertex.
const MOST_COPIES: u64 = 1 << 26;

/// Numbers stay text until they are parsed exactly, and a name may be a string, a position or a segment.
type Raw<'a> = &'a RawValue;

/// Enters the stated value of one key in a claim, or says why it cannot. Segments are read on the input's axis.
pub(crate) type ClaimReader = fn(&mut Claim, Raw, Axis) -> Result<(), String>;

/// The keys of a result, each with its value as it is written.
pub(crate) struct Stated<'a>(BTreeMap<String, Raw<'a>>);

#[derive(Deserialize)]
struct StatedPoint<'a> {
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
#[serde(deny_unknown_fields)]
struct Layer<'a> {
    #[serde(borrow)]
    vertices: Raw<'a>,
    cost: Option<Raw<'a>>,
    weight: Option<Raw<'a>>,
    density: Option<f64>,
}

#[derive(Deserialize)]
struct StatedHoldout<'a> {
    #[serde(borrow)]
    share: Option<Raw<'a>>,
    from: Option<String>,
    #[serde(default)]
    refit: bool,
}

/// What an entry of `limits` says of the option that it comes from.
#[derive(Deserialize)]
struct StatedOrigin<'a> {
    limit: Option<String>,
    #[serde(borrow)]
    current: Option<Raw<'a>>,
    most: Option<Raw<'a>>,
}

#[derive(Deserialize)]
struct StatedSegment<'a> {
    #[serde(default)]
    track: String,
    length: Option<f64>,
    #[serde(borrow)]
    start: Raw<'a>,
    end: Raw<'a>,
}

impl<'a> Stated<'a> {
    pub(crate) fn parse(text: &'a str) -> Result<Self, String> {
        serde_json::from_str(text).map_err(|error| error.to_string())
    }

    /// The value of a key, unless it is absent or null.
    pub(crate) fn get(&self, key: &str) -> Option<Raw<'a>> {
        self.0.get(key).copied().filter(|raw| raw.get() != "null")
    }

    /// Removes a key, and returns its value.
    pub(crate) fn take(&mut self, key: &str) -> Option<Raw<'a>> {
        self.0.remove(key)
    }

    /// Each key with its value, in the order of the alphabet.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (&str, Raw<'a>)> {
        self.0.iter().map(|(key, &raw)| (key.as_str(), raw))
    }

    /// The share of the hyperedges that the result did not see, or the time from which it saw none.
    pub(crate) fn holdout(&self) -> Result<(Option<Decimal>, Option<String>), String> {
        let Some(raw) = self.get("holdout") else {
            return Ok((None, None));
        };
        let StatedHoldout { share, from, refit } =
            parsed(raw).map_err(|reason| format!("in \"holdout\", {reason}"))?;
        // After a refit, the result itself has seen every hyperedge.
        Ok(if refit {
            (None, None)
        } else {
            (maybe(share)?, from)
        })
    }

    /// Gives a request the options that the result's limits come from, in the place of its own.
    pub(crate) fn copy_limits(&self, request: &mut Request) -> Result<(), String> {
        let fault = |reason: String| format!("in \"limits\", {reason}");
        request.limit.clear();
        request.max_changes = None;
        request.current = None;
        let origins: Vec<StatedOrigin> = self
            .get("limits")
            .map_or(Ok(Vec::new()), parsed)
            .map_err(fault)?;
        for origin in origins {
            request.limit.extend(origin.limit);
            if let (Some(current), Some(most)) = (origin.current, origin.most) {
                request.max_changes = Some(whole(most.get()).map_err(fault)?);
                request.current = Some(listed(&names(current, Axis::Numbers).map_err(fault)?));
            }
        }
        request.limit.dedup();
        Ok(())
    }

    /// All that the table of keys hands to the library's checker.
    pub(crate) fn claim(&self, axis: Axis) -> Result<Claim, String> {
        self.claim_on(self.question()?, axis)
    }

    /// The keys of each alternative.
    pub(crate) fn alternatives(raw: Raw<'a>) -> Result<Vec<Self>, String> {
        parsed(raw)
    }

    fn claim_on(&self, question: Question, axis: Axis) -> Result<Claim, String> {
        let mut claim = Claim::new(question);
        claim.status = self.status()?;
        for key in KEYS {
            let read: ClaimReader = match key.check {
                Check::Claim(read) => read,
                Check::Bound => bound,
                Check::Alternatives => alternatives,
                _ => continue,
            };
            if let Some(raw) = self.get(key.name) {
                read(&mut claim, raw, axis)
                    .map_err(|reason| format!("in {:?}, {reason}", key.name))?;
            }
        }
        Ok(claim)
    }

    fn question(&self) -> Result<Question, String> {
        if self.get("schema").and_then(|raw| parsed(raw).ok()) != Some(SCHEMA) {
            return Err(format!(
                "this is neither a certificate nor a result with \"schema\": {SCHEMA}"
            ));
        }
        let needed = |key: &str| {
            self.get(key)
                .ok_or_else(|| format!("the result has no {key:?}"))
        };
        match self.get("question").map(text).unwrap_or_default().as_str() {
            "densest" => Ok(Question::Densest {
                budget: number(needed("budget")?)?,
            }),
            "min-union" => {
                let target = text(needed("target")?)
                    .parse()
                    .map_err(|error| format!("the target {error}"))?;
                Ok(Question::MinUnion { target })
            }
            "min-expansion" => Ok(Question::MinExpansion),
            LAYERS => Ok(Question::Layers),
            "frontier" => Ok(Question::Frontier {
                max_k: maybe(self.get("max_k"))?,
            }),
            "order" => Ok(Question::Order {
                max_k: maybe(self.get("max_k"))?,
            }),
            other => Err(format!(
                "the \"question\" is {other:?}, and not densest, min-union, min-expansion, layers, frontier or order"
            )),
        }
    }

    fn status(&self) -> Result<Status, String> {
        let stated = self.get("status").map(text).unwrap_or_default();
        let all = [
            Status::Optimal,
            Status::Feasible,
            Status::Infeasible,
            Status::Unknown,
        ];
        all.into_iter()
            .find(|status| status.name() == stated)
            .ok_or_else(|| format!("{stated:?} is not a status"))
    }
}

/// A key that is stated twice is refused, since another reader might believe the value that was not checked.
impl<'de> Deserialize<'de> for Stated<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Stated(BTreeMap::new()))
    }
}

impl<'de> Visitor<'de> for Stated<'de> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<Map: MapAccess<'de>>(mut self, mut map: Map) -> Result<Self, Map::Error> {
        while let Some((key, raw)) = map.next_entry::<String, Raw>()? {
            if self.0.contains_key(&key) {
                return Err(de::Error::custom(format!(
                    "the key {key:?} is stated twice"
                )));
            }
            self.0.insert(key, raw);
        }
        Ok(self)
    }
}

/// Names, each once for each copy, as a list in which no name can be taken for a heading or a count.
pub(crate) fn listed(names: &[String]) -> Side {
    let mut copies = BTreeMap::<&str, u32>::new();
    for name in names {
        *copies.entry(name).or_default() += 1;
    }
    let vertices: Vec<&str> = copies.keys().copied().collect();
    let result = serde_json::json!({ "vertices": vertices, "copies": copies });
    Source::bytes("the result", result.to_string()).into()
}

// The readers that the table of keys names.

pub(super) fn objective(claim: &mut Claim, raw: Raw, _: Axis) -> Result<(), String> {
    claim.objective = Some(number(raw)?);
    Ok(())
}

pub(super) fn density(claim: &mut Claim, raw: Raw, _: Axis) -> Result<(), String> {
    claim.density = Some(parsed(raw)?);
    Ok(())
}

fn bound(claim: &mut Claim, raw: Raw, _: Axis) -> Result<(), String> {
    // The bound on a density is rounded, so it cannot be compared exactly.
    if claim.question == Question::MinExpansion {
        claim.density_bound = Some(parsed(raw)?);
    } else {
        claim.bound = Some(number(raw)?);
    }
    Ok(())
}

/// An order calls this its initial weight.
pub(super) fn free_weight(claim: &mut Claim, raw: Raw, _: Axis) -> Result<(), String> {
    if claim.free_weight.replace(number(raw)?).is_some() {
        return Err("the free weight is stated a second time".into());
    }
    Ok(())
}

pub(super) fn cost(claim: &mut Claim, raw: Raw, _: Axis) -> Result<(), String> {
    claim.cost = Some(number(raw)?);
    Ok(())
}

pub(super) fn weight(claim: &mut Claim, raw: Raw, _: Axis) -> Result<(), String> {
    claim.weight = Some(number(raw)?);
    Ok(())
}

pub(super) fn have(claim: &mut Claim, raw: Raw, axis: Axis) -> Result<(), String> {
    claim.have = names(raw, axis)?;
    Ok(())
}

pub(super) fn exclude(claim: &mut Claim, raw: Raw, axis: Axis) -> Result<(), String> {
    claim.exclude = names(raw, axis)?;
    Ok(())
}

pub(super) fn include(claim: &mut Claim, raw: Raw, axis: Axis) -> Result<(), String> {
    claim.include = names(raw, axis)?;
    Ok(())
}

pub(super) fn connected(claim: &mut Claim, raw: Raw, _: Axis) -> Result<(), String> {
    claim.connected = parsed(raw)?;
    Ok(())
}

pub(super) fn hops(claim: &mut Claim, raw: Raw, _: Axis) -> Result<(), String> {
    claim.hops = Some(whole(raw.get())?);
    Ok(())
}

pub(super) fn differ(claim: &mut Claim, raw: Raw, _: Axis) -> Result<(), String> {
    claim.differ = text(raw)
        .parse()
        .map_err(|error: hyperdense::Error| error.to_string())?;
    Ok(())
}

/// The keys that the library's checker deals with in an alternative. Its conditions are those of the first answer.
pub(crate) const CHECKED_IN_ALTERNATIVES: [&str; 6] =
    ["objective", "cost", "weight", "vertices", "copies", "edges"];

fn alternatives(claim: &mut Claim, raw: Raw, axis: Axis) -> Result<(), String> {
    for stated in Stated::alternatives(raw)? {
        claim
            .alternatives
            .push(stated.claim_on(claim.question, axis)?);
    }
    Ok(())
}

pub(super) fn layers(claim: &mut Claim, raw: Raw, axis: Axis) -> Result<(), String> {
    for layer in parsed::<Vec<Layer>>(raw)? {
        let mut claimed = ClaimedLayer::default();
        claimed.vertices = names(layer.vertices, axis)?;
        claimed.cost = maybe(layer.cost)?;
        claimed.weight = maybe(layer.weight)?;
        claimed.density = layer.density;
        claim.layers.push(claimed);
    }
    Ok(())
}

/// A hyperedge is required by its name, or by its position.
pub(super) fn require(claim: &mut Claim, raw: Raw, _: Axis) -> Result<(), String> {
    for edge in parsed::<Vec<Raw>>(raw)? {
        if edge.get().starts_with('"') {
            claim.require.push(text(edge));
        } else {
            let number = parsed::<u32>(edge)
                .ok()
                .and_then(|position| position.checked_sub(1));
            claim
                .require_numbers
                .push(number.ok_or("a position counts from 1")?);
        }
    }
    Ok(())
}

/// Intervals call these their segments.
pub(super) fn vertices(claim: &mut Claim, raw: Raw, axis: Axis) -> Result<(), String> {
    if !claim.vertices.is_empty() {
        return Err("the selection is stated a second time".into());
    }
    claim.vertices = names(raw, axis)?;
    Ok(())
}

/// Repeats each of the vertices, which have been read by now.
pub(super) fn copies(claim: &mut Claim, raw: Raw, _: Axis) -> Result<(), String> {
    let copies: BTreeMap<String, u32> = parsed(raw)?;
    if copies.len() != claim.vertices.len()
        || !claim.vertices.iter().all(|name| copies.contains_key(name))
    {
        return Err("there is not a count for exactly the \"vertices\"".into());
    }
    claim.vertices = repeated(copies)?;
    Ok(())
}

/// Takes these vertices out of those that are wholly owned, which have been read by now.
pub(super) fn have_copies(claim: &mut Claim, raw: Raw, _: Axis) -> Result<(), String> {
    let copies: BTreeMap<String, u32> = parsed(raw)?;
    let listed = claim.have.len();
    claim.have.retain(|name| !copies.contains_key(name));
    if listed - claim.have.len() != copies.len() {
        return Err("a vertex is not in \"have\" exactly once".into());
    }
    claim.have_copies = repeated(copies)?;
    Ok(())
}

/// Each name as often as its count says.
fn repeated(copies: BTreeMap<String, u32>) -> Result<Vec<String>, String> {
    let total: u64 = copies.values().copied().map(u64::from).sum();
    if copies.values().any(|&count| count == 0) || total > MOST_COPIES + copies.len() as u64 {
        return Err("a count is 0, or more than any input can need".into());
    }
    Ok(copies
        .into_iter()
        .flat_map(|(name, count)| vec![name; count as usize])
        .collect())
}

pub(super) fn edges(claim: &mut Claim, raw: Raw, axis: Axis) -> Result<(), String> {
    claim.edges = Some(names(raw, axis)?);
    Ok(())
}

/// An order calls these its steps.
pub(super) fn points(claim: &mut Claim, raw: Raw, axis: Axis) -> Result<(), String> {
    if !claim.points.is_empty() {
        return Err("the curve is stated a second time".into());
    }
    let named = |list: &[Raw]| {
        list.iter()
            .map(|raw| name(raw, axis))
            .collect::<Result<Vec<_>, _>>()
    };
    for point in parsed::<Vec<StatedPoint>>(raw)? {
        let mut claimed = ClaimedPoint::new(number(point.k)?, number(point.weight)?);
        claimed.bound = maybe(point.bound)?;
        claimed.cost = maybe(point.cost)?;
        claimed.proved = point.proved;
        claimed.completes = point.completes.as_deref().map(named).transpose()?;
        claimed.added = [named(point.vertex.as_slice())?, named(&point.added)?].concat();
        claimed.removed = named(&point.removed)?;
        claim.points.push(claimed);
    }
    Ok(())
}

fn parsed<'a, Value: Deserialize<'a>>(raw: Raw<'a>) -> Result<Value, String> {
    serde_json::from_str(raw.get()).map_err(|error| error.to_string())
}

fn names(raw: Raw, axis: Axis) -> Result<Vec<String>, String> {
    parsed::<Vec<Raw>>(raw)?
        .into_iter()
        .map(|raw| name(raw, axis))
        .collect()
}

/// An area has the decimal places of a cost and of a weight together, which is more than an input may have.
pub(crate) fn number(raw: Raw) -> Result<Decimal, String> {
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
    let StatedSegment {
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
    let start = position(start)?;
    let end = position(end)?;
    let [low, high] = [&start, &end].map(|position| position.parse().unwrap_or(f64::NAN));
    if let Some(length) = length
        && (high - low - length).abs() > 1e-14 * high.abs().max(low.abs())
    {
        return Err(format!(
            "the segment from {start} to {end} does not have the length {length}"
        ));
    }
    Ok(format!("{track}:{start}..{end}"))
}
