//! Turns a stated result into a claim for the library's checker.

use std::collections::BTreeMap;

use hyperdense::{Axis, Claim, ClaimedLayer, ClaimedPoint, Question, Status};
use serde::Deserialize;

use super::keys::{Check, KEYS, SCHEMA};
use super::stated::{Raw, Stated, maybe, name, names, number, parsed, text};
use crate::request::{LAYERS, whole};

/// No input needs more copies than this, beside the first of each vertex.
const MOST_COPIES: u64 = 1 << 26;

/// Enters the stated value of one key in a claim, or says why it cannot. Segments are read on the input's axis.
pub(crate) type ClaimReader = fn(&mut Claim, Raw, Axis) -> Result<(), String>;

#[derive(Deserialize)]
#[serde(expecting = "an object")]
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
#[serde(deny_unknown_fields, expecting = "an object")]
struct StatedLayer<'a> {
    #[serde(borrow)]
    vertices: Raw<'a>,
    cost: Option<Raw<'a>>,
    weight: Option<Raw<'a>>,
    density: Option<f64>,
}

impl Stated<'_> {
    /// All that the table of keys hands to the library's checker.
    pub(crate) fn claim(&self, axis: Axis) -> Result<Claim, String> {
        self.claim_on(self.question()?, axis)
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
    for layer in parsed::<Vec<StatedLayer>>(raw)? {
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
