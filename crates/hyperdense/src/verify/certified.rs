//! Turns the bound of a certificate into the claim that its proof must refute.

use super::answer::CountedSelection;
use super::canonical::Canonical;
use super::certificate::FORMAT_OF_LIMITS;
use super::claim::StatedEvidence;
use super::evidence::{Problem, check_density, refute};
use super::premises::saturated;
use super::verdict::{ensure, rejection};
use super::{CheckedBound, Premises, Rejection, layers};
use crate::model::{Hypergraph, Incidence};
use crate::terms::{Question, Status};

/// The evidence of a certificate that is about this very input.
pub(super) struct Certified<'a> {
    evidence: &'a StatedEvidence,
    canonical: Canonical,
    /// Whether its proof starts on the hypergraph itself, and not on a coverage.
    is_plain: bool,
}

impl<'a> Certified<'a> {
    pub(super) fn new(
        graph: &Hypergraph,
        evidence: &'a StatedEvidence,
        question: Question,
        is_ruled: bool,
    ) -> Result<Self, Rejection> {
        let canonical = Canonical::new(graph, evidence.layout())
            .map_err(|error| rejection!(Input, "{error}"))?;
        let stated = &evidence.input;
        let found = &canonical.fingerprint;
        ensure!(
            stated.vertices == found.vertices && stated.edges == found.edges,
            Input,
            "the certificate is for another input, which has {} vertices and {} hyperedges; this one has {} and {}",
            stated.vertices,
            stated.edges,
            found.vertices,
            found.edges
        );
        ensure!(
            stated.sha256 == found.sha256,
            Input,
            "the certificate is for another input: a name, member, cost or weight differs"
        );
        ensure!(
            stated.rules == found.rules,
            Input,
            "the certificate is for other rules"
        );
        let has_fitting_bound = match question {
            Question::Layers => evidence.bound.is_none(),
            _ => evidence.bound.is_some() || evidence.steps.is_empty(),
        };
        let is_fitting = has_fitting_bound && evidence.require_numbers.is_empty();
        ensure!(
            is_fitting || is_ruled,
            Format,
            "there is a proof but no bound, or a key that only rules have"
        );
        // Up to format 3, a group budget made the proof one under rules.
        let is_plain = graph.unfolded.is_none()
            && (graph.rules().is_none() || evidence.format >= FORMAT_OF_LIMITS);
        Ok(Self {
            evidence,
            canonical,
            is_plain,
        })
    }

    /// The input in canonical numbers, if the proof starts on that.
    pub(super) fn into_plain_input(self) -> Option<Incidence> {
        self.is_plain.then_some(self.canonical.incidence)
    }

    /// What its shares, if it has any, prove of these layers.
    pub(super) fn check_layers(self, layers: &layers::Recounted) -> Result<Status, Rejection> {
        if self.evidence.steps.is_empty() {
            return Ok(Status::Feasible);
        }
        layers.check_shares(&self.canonical, &self.evidence.steps)?;
        Ok(Status::Optimal)
    }

    /// The bound that is proved, if one is stated, and whether the answer meets it.
    pub(super) fn check_bound(
        self,
        premises: &Premises,
        question: Question,
        count: &CountedSelection,
    ) -> Result<Option<(CheckedBound, bool)>, Rejection> {
        let Some(stated) = self.evidence.bound else {
            return Ok(None);
        };
        let graph = premises.graph;
        let steps = &self.evidence.steps;
        let met = match (question, stated) {
            (Question::Densest { budget }, CheckedBound::Objective(bound)) => {
                let most = saturated(bound.floor_at(graph.weight_places));
                let budget = Some(premises.budget(budget));
                let problem = self.problem(premises, budget, most.saturating_add(1), true);
                refute(problem, steps.iter())?;
                count.weight == most
            }
            (Question::MinUnion { target }, CheckedBound::Objective(bound)) => {
                let least = saturated(bound.ceiling_at(graph.cost_places));
                let target = premises.target(target);
                let problem = self.problem(premises, least.checked_sub(1), target, true);
                refute(problem, steps.iter())?;
                count.cost == least
            }
            (Question::MinExpansion, CheckedBound::Density { weight, cost }) => {
                // Required vertices stay open: what they cost and cover counts towards a density.
                let (price, scale) =
                    check_density(self.problem(premises, Some(u64::MAX), 0, false), steps)?;
                let proved_weight = graph.as_weight(price);
                let proved_cost = graph.as_cost(scale);
                ensure!(
                    weight == proved_weight && cost == proved_cost,
                    Bound,
                    "the proof is for {proved_weight}/{proved_cost}, not {stated}"
                );
                meets_density(count.paid_weight, count.cost, price, scale)
            }
            _ => {
                return Err(rejection!(
                    Format,
                    "the bound {stated} does not fit the question"
                ));
            }
        };
        Ok(Some((stated, met)))
    }

    /// The claim that some selection within `budget` reaches `target`. A budget of `None` is negative.
    fn problem(
        self,
        premises: &Premises,
        budget: Option<u64>,
        target: u64,
        take_required: bool,
    ) -> Problem {
        let incidence = self.canonical.incidence;
        // A selection costs at most the total, and no selection covers more than the total.
        let budget = budget.map(|budget| budget.min(premises.cost_where(|_| true)));
        let target = target.min(incidence.total_weight() + 1);
        let mut problem = Problem::new(incidence, budget, target);
        for (vertex, &number) in self.canonical.vertex_numbers.iter().enumerate() {
            if premises.owned[vertex] {
                problem.grant(number);
            } else if premises.excluded[vertex] {
                problem.decide(number, false);
            } else if premises.required[vertex] && take_required {
                problem.decide(number, true);
            }
        }
        problem
    }
}

/// Whether `weight` / `cost` is at least `price` / `scale`. The density at no cost is 0.
pub(super) fn meets_density(weight: u64, cost: u64, price: u64, scale: u64) -> bool {
    u128::from(weight) * u128::from(scale) >= u128::from(price) * u128::from(cost.max(1))
}
