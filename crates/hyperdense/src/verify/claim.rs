//! What a result says, as the checker takes it.

use super::CheckedBound;
use super::canonical::Fingerprint;
use super::certificate::FORMAT_OF_KERNELS;
use crate::model::{Decimal, Layout, Limit};
use crate::proof::Steps;
use crate::terms::{Differ, Question, Status};

/// A result to [`verify`](crate::verify). Vertices and hyperedges are given by name.
///
/// Start from [`Claim::new`] and set what the result states. What is `None` is not compared.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Claim {
    /// What was asked.
    pub question: Question,
    /// The vertices that were already owned.
    pub have: Vec<String>,
    /// The vertices of which only some copies were owned, once for each such copy.
    pub have_copies: Vec<String>,
    /// The vertices that could not be chosen.
    pub exclude: Vec<String>,
    /// The hyperedges that had to be covered.
    pub require: Vec<String>,
    /// More of them, by their numbers from 0. A name stands for every hyperedge that has it, and a number for one.
    pub require_numbers: Vec<u32>,
    /// The vertices that had to be chosen, once for each copy.
    pub include: Vec<String>,
    /// The limits that had to be kept, beside the group budgets of the input.
    pub limits: Vec<Limit<String>>,
    /// See [`Conditions::connected`](crate::Conditions::connected).
    pub connected: bool,
    /// See [`Conditions::hops`](crate::Conditions::hops).
    pub hops: Option<u32>,
    /// The stated status.
    pub status: Status,
    /// The stated weight, cost or area, whichever the question optimises.
    pub objective: Option<Decimal>,
    /// The stated bound on the objective. It must not contradict the answer or the status.
    pub bound: Option<Decimal>,
    /// The stated cost.
    pub cost: Option<Decimal>,
    /// The stated weight.
    pub weight: Option<Decimal>,
    /// The stated density of an answer to [`Question::MinExpansion`].
    pub density: Option<f64>,
    /// Its stated bound on the density.
    pub density_bound: Option<f64>,
    /// The weight that is stated to be covered at no cost, or before the first step of an order or the first layer.
    pub free_weight: Option<Decimal>,
    /// The chosen vertices, without those already owned.
    pub vertices: Vec<String>,
    /// Every covered hyperedge, in any order.
    pub edges: Option<Vec<String>>,
    /// The points of a frontier, or the steps of an order.
    pub points: Vec<ClaimedPoint>,
    /// The answer to [`Question::Layers`], densest first.
    pub layers: Vec<ClaimedLayer>,
    /// Further answers. Each is checked under the question and the conditions of this claim, whatever its own are.
    pub alternatives: Vec<Claim>,
    /// How each of those must differ from all before it.
    pub differ: Differ,
    pub(super) evidence: Option<StatedEvidence>,
}

impl Claim {
    /// The claim that choosing nothing is a feasible answer.
    pub fn new(question: Question) -> Self {
        Self {
            question,
            have: Vec::new(),
            have_copies: Vec::new(),
            exclude: Vec::new(),
            require: Vec::new(),
            require_numbers: Vec::new(),
            include: Vec::new(),
            limits: Vec::new(),
            connected: false,
            hops: None,
            density_bound: None,
            free_weight: None,
            status: Status::Feasible,
            objective: None,
            bound: None,
            cost: None,
            weight: None,
            density: None,
            vertices: Vec::new(),
            edges: None,
            points: Vec::new(),
            layers: Vec::new(),
            alternatives: Vec::new(),
            differ: Differ::default(),
            evidence: None,
        }
    }

    /// Puts these hyperedges in the place of all that the claim requires, those of a certificate included.
    pub fn require_only(&mut self, numbers: Vec<u32>) {
        self.require = Vec::new();
        self.require_numbers = numbers;
        if let Some(evidence) = &mut self.evidence {
            evidence.require = Vec::new();
            evidence.require_numbers = Vec::new();
        }
    }

    /// The claim that another question has no answer under the same conditions, with no proof beside it.
    pub fn without_answer(&self, question: Question) -> Self {
        let evidence = self.evidence.as_ref().map(|evidence| StatedEvidence {
            bound: None,
            steps: Steps::default(),
            ..evidence.clone()
        });
        Self {
            have: self.have.clone(),
            have_copies: self.have_copies.clone(),
            exclude: self.exclude.clone(),
            require: self.require.clone(),
            require_numbers: self.require_numbers.clone(),
            include: self.include.clone(),
            limits: self.limits.clone(),
            connected: self.connected,
            hops: self.hops,
            status: Status::Infeasible,
            evidence,
            ..Self::new(question)
        }
    }

    /// All that it was asked beside its question. Two claims answer under the same conditions if these are equal.
    pub fn conditions(&self) -> impl PartialEq + use<> {
        let proved = self
            .evidence
            .as_ref()
            .map(|evidence| (evidence.require.clone(), evidence.require_numbers.clone()));
        (
            [
                &self.have,
                &self.have_copies,
                &self.exclude,
                &self.require,
                &self.include,
            ]
            .map(Vec::clone),
            self.limits.clone(),
            self.require_numbers.clone(),
            proved,
            (self.connected, self.hops),
        )
    }

    /// The required hyperedges of a certificate, which gives each by its vertices.
    pub(super) fn required_sets(&self) -> &[Vec<String>] {
        self.evidence
            .as_ref()
            .map_or(&[], |evidence| &evidence.require)
    }
}

/// One point of a frontier, or one step of an order, which adds exactly one vertex.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ClaimedPoint {
    /// The budget of a point, or the cost so far of a step.
    pub k: Decimal,
    /// The stated weight.
    pub weight: Decimal,
    /// The stated bound on that weight.
    pub bound: Option<Decimal>,
    /// The stated cost.
    pub cost: Option<Decimal>,
    /// Whether the weight is stated to meet the bound.
    pub proved: Option<bool>,
    /// The hyperedges that a step is stated to complete, in any order.
    pub completes: Option<Vec<String>>,
    /// The vertices added since the point before.
    pub added: Vec<String>,
    /// The vertices removed since the point before.
    pub removed: Vec<String>,
}

impl ClaimedPoint {
    /// A point with the same vertices as the one before.
    pub fn new(k: Decimal, weight: Decimal) -> Self {
        Self {
            k,
            weight,
            bound: None,
            cost: None,
            proved: None,
            completes: None,
            added: Vec::new(),
            removed: Vec::new(),
        }
    }
}

/// One layer of a density decomposition. Start from the default, which states nothing.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ClaimedLayer {
    /// Its vertices.
    pub vertices: Vec<String>,
    /// The stated cost.
    pub cost: Option<Decimal>,
    /// The stated weight that it adds.
    pub weight: Option<Decimal>,
    /// The stated weight per cost.
    pub density: Option<f64>,
}

/// What a certificate holds beyond a plain result.
#[derive(Clone, Debug)]
pub(super) struct StatedEvidence {
    pub(super) format: u64,
    pub(super) input: Fingerprint,
    pub(super) require: Vec<Vec<String>>,
    pub(super) bound: Option<CheckedBound>,
    /// Under rules or limits, the required hyperedges by their numbers in the coverage.
    pub(super) require_numbers: Vec<u32>,
    pub(super) steps: Steps,
}

impl StatedEvidence {
    /// How its fingerprint and its proof number items and needs.
    pub(super) fn layout(&self) -> Layout {
        if self.format < FORMAT_OF_KERNELS {
            Layout::Literal
        } else {
            Layout::Compact
        }
    }
}
