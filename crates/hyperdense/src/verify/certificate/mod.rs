//! The certificate. Files that were written must stay readable, so serde may only ever see optional additions here.
//! `docs/certificate-format.md` describes it.

mod issue;

use std::fmt::Display;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::canonical::Fingerprint;
use super::claim::StatedEvidence;
use super::{CheckedBound, Claim, ClaimedLayer};
use crate::error::Error;
use crate::model::{Decimal, Limit};
use crate::proof::Steps;
use crate::terms::{Question, Status, Target};

/// The newest format. A certificate is written in the oldest that can hold it, so that older releases can check it.
const FORMAT: u64 = 6;
/// The first format in which only some copies of a vertex can be owned.
const FORMAT_OF_OWNED_COPIES: u64 = 3;
/// The first format with limits and included vertices. From it on, a group budget is a limit like any other.
pub(super) const FORMAT_OF_LIMITS: u64 = 4;
/// The first format with the compact layout of rules, and with their presolve.
pub(super) const FORMAT_OF_KERNELS: u64 = 5;
/// The first format with connected answers, hops and layers.
const FORMAT_OF_NETWORKS: u64 = 6;

/// An answer with the evidence for its bound, for anyone to [`verify`](crate::verify).
///
/// Write and read it with serde. It names vertices by name, and holds for the same hypergraph
/// whatever the order of its vertices and hyperedges.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct Certificate {
    /// It is written first, so that a later format is refused as such and not for its unknown keys.
    #[serde(deserialize_with = "known_format")]
    certificate: u64,
    input: Fingerprint,
    question: Asked,
    have: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    have_copies: Vec<String>,
    exclude: Vec<String>,
    require: Vec<Vec<String>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    require_numbers: Vec<u32>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    include: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    limits: Vec<StatedLimit>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    connected: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    hops: Option<u32>,
    #[serde(with = "StatusName")]
    status: Status,
    cost: Text<Decimal>,
    weight: Text<Decimal>,
    vertices: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    layers: Vec<StatedLayer>,
    bound: Option<Text<CheckedBound>>,
    solver_bound: Option<Text<Decimal>>,
    proof: Steps,
}

impl Certificate {
    /// The bound that the proof is for, or `None` if there is no proof.
    pub fn bound(&self) -> Option<CheckedBound> {
        self.bound.map(|bound| bound.0)
    }

    /// Whether the solver of `densest` or `min_union` knew a stronger bound than this proves.
    pub fn is_weaker(&self) -> bool {
        self.solver_bound.is_some()
    }
}

impl From<Certificate> for Claim {
    fn from(certificate: Certificate) -> Self {
        let question = match certificate.question {
            Asked::Densest { budget } => Question::Densest { budget: budget.0 },
            Asked::MinUnion { target } => Question::MinUnion { target: target.0 },
            Asked::MinExpansion => Question::MinExpansion,
            Asked::Layers => Question::Layers,
        };
        let bound = certificate.bound();
        let Certificate {
            certificate: format,
            include,
            limits,
            input,
            have,
            have_copies,
            exclude,
            require,
            require_numbers,
            status,
            vertices,
            proof: steps,
            ..
        } = certificate;
        Self {
            have,
            have_copies,
            exclude,
            status,
            vertices,
            include,
            limits: limits.into_iter().map(Limit::from).collect(),
            layers: certificate
                .layers
                .into_iter()
                .map(ClaimedLayer::from)
                .collect(),
            connected: certificate.connected,
            hops: certificate.hops,
            bound: certificate.solver_bound.map(|bound| bound.0),
            cost: Some(certificate.cost.0),
            weight: Some(certificate.weight.0),
            evidence: Some(StatedEvidence {
                format,
                input,
                require,
                require_numbers,
                bound,
                steps,
            }),
            ..Self::new(question)
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
enum Asked {
    Densest { budget: Text<Decimal> },
    MinUnion { target: Text<Target> },
    MinExpansion,
    Layers,
}

/// A layer as a certificate writes it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
struct StatedLayer {
    cost: Text<Decimal>,
    weight: Text<Decimal>,
    vertices: Vec<String>,
}

impl From<StatedLayer> for ClaimedLayer {
    fn from(stated: StatedLayer) -> Self {
        Self {
            vertices: stated.vertices,
            cost: Some(stated.cost.0),
            weight: Some(stated.weight.0),
            density: None,
        }
    }
}

/// A [`Limit`] as a certificate writes it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
struct StatedLimit {
    name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    least: Option<Text<Decimal>>,
    most: Option<Text<Decimal>>,
    amounts: Vec<(String, Text<Decimal>)>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    exempt: Vec<String>,
}

impl From<Limit<String>> for StatedLimit {
    fn from(limit: Limit<String>) -> Self {
        Self {
            name: limit.name,
            text: limit.text,
            least: limit.least.map(Text),
            most: limit.most.map(Text),
            amounts: limit
                .amounts
                .into_iter()
                .map(|(vertex, amount)| (vertex, Text(amount)))
                .collect(),
            exempt: limit.exempt,
        }
    }
}

impl From<StatedLimit> for Limit<String> {
    fn from(stated: StatedLimit) -> Self {
        Self {
            name: stated.name,
            text: stated.text,
            least: stated.least.map(|least| least.0),
            most: stated.most.map(|most| most.0),
            amounts: stated
                .amounts
                .into_iter()
                .map(|(vertex, amount)| (vertex, amount.0))
                .collect(),
            exempt: stated.exempt,
            counts_once: false,
        }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Status", rename_all = "snake_case")]
enum StatusName {
    Optimal,
    Feasible,
    Infeasible,
    Unknown,
}

fn known_format<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u64, D::Error> {
    match u64::deserialize(deserializer)? {
        known @ 1..=FORMAT => Ok(known),
        other => Err(de::Error::custom(format!(
            "the certificate is in format {other}, and the newest known is {FORMAT}"
        ))),
    }
}

/// A number that is written as a string, which no reader will round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Text<T>(T);

impl<T: Display> Serialize for Text<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'de, T: FromStr<Err = Error>> Deserialize<'de> for Text<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?
            .parse()
            .map(Self)
            .map_err(de::Error::custom)
    }
}
