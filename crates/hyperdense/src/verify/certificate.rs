//! The certificate. Files that were written must stay readable, so serde may only ever see optional additions here.
//! `docs/certificates.md` describes it.

use std::fmt::Display;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::canonical::{Canonical, Fingerprint};
use super::claim::StatedEvidence;
use super::renumber::renumbered;
use super::{CheckedBound, Claim, ClaimedLayer};
use crate::error::Error;
use crate::model::{Decimal, Hypergraph, Layout, Limit};
use crate::proof::{Proof, Steps};
use crate::terms::{
    Expansion, Layers, Options, Question, Solution, Status, Target, check_vertices,
};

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
#[serde(deny_unknown_fields)]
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
    /// The certificate of an answer to `densest` or `min_union`, given the question and options that
    /// led to it. It holds a bound only if [`Options::certify`] was set.
    ///
    /// # Errors
    /// If the question is another one, or the solution or options are not about this hypergraph.
    pub fn of_solution(
        graph: &Hypergraph,
        question: Question,
        options: &Options,
        solution: &Solution,
    ) -> Result<Self, Error> {
        let question = match question {
            Question::Densest { budget } => Asked::Densest {
                budget: Text(budget),
            },
            Question::MinUnion { target } => Asked::MinUnion {
                target: Text(target),
            },
            _ => {
                return Err(Error::Invalid(
                    "a solution answers densest or min-union".into(),
                ));
            }
        };
        let answered = solution.status.has_answer();
        let proof = solution
            .proof
            .as_ref()
            .filter(|_| solution.status != Status::Unknown);
        let bound = proof.filter(|_| answered).map(Proof::bound);
        Ok(Self {
            status: if answered {
                status(bound == Some(solution.objective))
            } else {
                solution.status
            },
            cost: Text(if answered {
                solution.cost
            } else {
                Decimal::ZERO
            }),
            weight: Text(if answered {
                solution.weight
            } else {
                Decimal::ZERO
            }),
            bound: bound.map(|bound| Text(CheckedBound::Objective(bound))),
            solver_bound: (answered && bound != Some(solution.bound))
                .then_some(Text(solution.bound)),
            ..Self::new(graph, question, options, &solution.vertices, proof)?
        })
    }

    /// The certificate of an answer to `min_expansion`. It holds a bound only if [`Options::certify`] was set.
    ///
    /// # Errors
    /// If the answer or the options are not about this hypergraph.
    pub fn of_expansion(
        graph: &Hypergraph,
        options: &Options,
        expansion: &Expansion,
    ) -> Result<Self, Error> {
        let mut certificate = Self::new(
            graph,
            Asked::MinExpansion,
            options,
            &expansion.vertices,
            expansion.proof.as_ref(),
        )?;
        if expansion.status == Status::Infeasible {
            return Ok(Self {
                status: Status::Infeasible,
                proof: Steps::default(),
                ..certificate
            });
        }
        certificate.cost = Text(expansion.cost);
        certificate.weight = Text(expansion.weight);
        if let Some((price, scale)) = super::evidence::density_of(&certificate.proof) {
            let steps =
                |amount: Decimal, places| super::premises::saturated(amount.floor_at(places));
            let weight = steps(expansion.weight, graph.weight_places);
            let paid_weight =
                weight.saturating_sub(steps(expansion.free_weight, graph.weight_places));
            let cost = steps(expansion.cost, graph.cost_places);
            let bound = CheckedBound::Density {
                weight: graph.as_weight(price),
                cost: graph.as_cost(scale),
            };
            certificate.status = status(super::certified::meets_density(
                paid_weight,
                cost,
                price,
                scale,
            ));
            certificate.bound = Some(Text(bound));
        }
        Ok(certificate)
    }

    /// The certificate of a density decomposition. It proves the layers only if [`Options::certify`] was set.
    ///
    /// # Errors
    /// If the layers or the options are not about this hypergraph.
    pub fn of_layers(
        graph: &Hypergraph,
        options: &Options,
        layers: &Layers,
    ) -> Result<Self, Error> {
        let mut stated = Vec::new();
        for layer in &layers.layers {
            check_vertices(&layer.vertices, graph.vertex_count())?;
            let names = layer
                .vertices
                .iter()
                .map(|&vertex| graph.vertex_name(vertex).into_owned());
            stated.push(StatedLayer {
                cost: Text(layer.cost),
                weight: Text(layer.weight),
                vertices: names.collect(),
            });
        }
        Ok(Self {
            certificate: FORMAT_OF_NETWORKS,
            status: status(layers.proof.is_some()),
            weight: Text(layers.free_weight),
            layers: stated,
            ..Self::new(graph, Asked::Layers, options, &[], layers.proof.as_ref())?
        })
    }

    /// The bound that the proof is for, or `None` if there is no proof.
    pub fn bound(&self) -> Option<CheckedBound> {
        self.bound.map(|bound| bound.0)
    }

    /// Whether the solver of `densest` or `min_union` knew a stronger bound than this proves.
    pub fn is_weaker(&self) -> bool {
        self.solver_bound.is_some()
    }

    /// A certificate that states no value and no bound yet.
    fn new(
        graph: &Hypergraph,
        question: Asked,
        options: &Options,
        vertices: &[u32],
        proof: Option<&Proof>,
    ) -> Result<Self, Error> {
        let foreign =
            || Error::Invalid("the answer or its options belong to another hypergraph".into());
        let name = |vertex: &u32| {
            if graph.incidence.vertices().contains(vertex) {
                Ok(graph.vertex_name(*vertex).into_owned())
            } else {
                Err(foreign())
            }
        };
        let names = |vertices: &[u32]| vertices.iter().map(name).collect::<Result<Vec<_>, _>>();
        let members = |edge: &u32| {
            if graph.incidence.edges().contains(edge) {
                names(graph.vertices_of(*edge))
            } else {
                Err(foreign())
            }
        };
        let canonical = Canonical::new(graph, Layout::Compact)?;
        let mut steps = proof.map(|proof| proof.steps.clone()).unwrap_or_default();
        if graph.unfolded.is_none() {
            steps = renumbered(&steps, &graph.incidence, &canonical).ok_or_else(foreign)?;
        }
        let has_limits = !graph.limits(&options.limits).is_empty()
            || !options.include.is_empty()
            || options.connected;
        let mut require: Vec<Vec<String>> = options
            .require
            .iter()
            .map(members)
            .collect::<Result<_, _>>()?;
        let mut require_numbers = Vec::new();
        // The checker then counts on a coverage, where a set of vertices does not say what a hyperedge needs.
        if !require.is_empty() && (has_limits || graph.rules().is_some()) {
            let unfolded = graph.unfold(Layout::Compact)?;
            require.clear();
            require_numbers.extend(
                options
                    .require
                    .iter()
                    .map(|&edge| unfolded.edge_numbers[edge as usize]),
            );
        }
        let format = oldest_format(graph, options, has_limits);
        let limits = options
            .limits
            .iter()
            .map(|limit| limit.try_map(name).map(StatedLimit::from));
        Ok(Self {
            certificate: format.max(steps.format),
            question,
            have: names(&options.have)?,
            have_copies: names(&options.have_copies)?,
            exclude: names(&options.exclude)?,
            require,
            require_numbers,
            include: names(&options.include)?,
            limits: limits.collect::<Result<_, _>>()?,
            connected: options.connected,
            hops: options.hops,
            status: Status::Feasible,
            cost: Text(Decimal::ZERO),
            weight: Text(Decimal::ZERO),
            vertices: names(vertices)?,
            layers: Vec::new(),
            bound: None,
            solver_bound: None,
            proof: steps,
            input: canonical.fingerprint,
        })
    }
}

/// The oldest format that can hold this input and these options. The proof may need a later one.
fn oldest_format(graph: &Hypergraph, options: &Options, has_limits: bool) -> u64 {
    if options.connected || options.hops.is_some() {
        FORMAT_OF_NETWORKS
    } else if graph.unfolded.is_some() {
        FORMAT_OF_KERNELS
    } else if has_limits {
        FORMAT_OF_LIMITS
    } else if !options.have_copies.is_empty() {
        FORMAT_OF_OWNED_COPIES
    } else {
        1
    }
}

fn status(optimal: bool) -> Status {
    if optimal {
        Status::Optimal
    } else {
        Status::Feasible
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
#[serde(deny_unknown_fields)]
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
#[serde(deny_unknown_fields)]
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
