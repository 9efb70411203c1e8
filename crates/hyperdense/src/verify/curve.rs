//! Recounts the selections of a frontier or an order.

use std::cmp::Ordering;

use super::answer::{check_edges, check_objective, check_stated_bound, check_value};
use super::premises::find;
use super::verdict::ensure;
use super::{Claim, ClaimedPoint, Premises, Rejection};
use crate::model::{Decimal, Hypergraph};
use crate::terms::Status;

/// A selection that changes from point to point. It starts with the owned vertices.
pub(super) trait Recount {
    fn add(&mut self, name: &str) -> Result<(), Rejection>;
    fn remove(&mut self, name: &str) -> Result<(), Rejection>;
    fn cost(&self) -> u64;
    fn weight(&self) -> u64;
    /// The cost of all that is not excluded.
    fn available(&self) -> u64;
    /// The hyperedges that the last vertex to be added completed.
    fn completed(&self) -> &[u32];
    /// Checks all that an answer must keep, beside its budget or target.
    fn check_rules(&self) -> Result<(), Rejection>;
    /// How many vertices must still come before any other. Under rules, no one vertex has to.
    fn due(&self) -> usize {
        0
    }
}

pub(super) fn check_frontier(
    mut tally: impl Recount,
    premises: &Premises,
    claim: &Claim,
    max_k: Option<Decimal>,
) -> Result<(), Rejection> {
    ensure!(
        !claim.points.is_empty(),
        Format,
        "the frontier has no points"
    );
    let mut before: Option<&ClaimedPoint> = None;
    for point in &claim.points {
        let mut check = || {
            ensure!(
                before.is_none_or(|before| before.k < point.k),
                Format,
                "the budgets do not rise"
            );
            advance(&mut tally, premises.graph, point, max_k, claim.status)?;
            let cost = premises.graph.as_cost(tally.cost());
            ensure!(
                cost <= point.k,
                Feasibility,
                "the answer costs {cost}, which is above the budget"
            );
            ensure!(
                before.is_none_or(|before| before.weight <= point.weight),
                Value,
                "the weight falls"
            );
            tally.check_rules()
        };
        check().map_err(|rejection| at(point, rejection))?;
        before = Some(point);
    }
    Ok(())
}

/// The area is the sum of the weight at each budget from one step of cost up to the horizon. So the
/// weight that a step adds counts for every budget from its cost so far onwards.
pub(super) fn check_order(
    mut tally: impl Recount,
    premises: &Premises,
    claim: &Claim,
    max_k: Option<Decimal>,
) -> Result<(), Rejection> {
    let graph = premises.graph;
    let horizon = max_k
        .map_or(u64::MAX, |max_k| premises.budget(max_k))
        .min(tally.available());
    check_value(
        "weight before the first step",
        claim.free_weight,
        graph.as_weight(tally.weight()),
    )?;
    // The gains add up to at most 2^62, and so does the horizon.
    let mut area = u128::from(tally.weight()) * u128::from(horizon);
    for step in &claim.points {
        let mut check = || {
            ensure!(
                step.added.len() == 1 && step.removed.is_empty(),
                Format,
                "a step adds exactly one vertex"
            );
            let weight = tally.weight();
            let due = tally.due();
            advance(&mut tally, graph, step, max_k, Status::Feasible)?;
            ensure!(
                due == 0 || tally.due() < due,
                Feasibility,
                "the required hyperedges must come first"
            );
            check_value("cost so far", Some(step.k), graph.as_cost(tally.cost()))?;
            check_edges(
                &step.completes,
                tally.completed().iter().map(|&edge| graph.edge_name(edge)),
            )?;
            area +=
                u128::from(tally.weight() - weight) * u128::from(horizon + 1 - tally.cost().max(1));
            Ok(())
        };
        check().map_err(|rejection| at(step, rejection))?;
    }
    tally.check_rules()?;
    check_objective(
        claim,
        Decimal::new(area, graph.cost_places + graph.weight_places),
        Ordering::Greater,
    )
}

fn at(point: &ClaimedPoint, rejection: Rejection) -> Rejection {
    Rejection {
        reason: format!("at k = {}, {}", point.k, rejection.reason),
        ..rejection
    }
}

/// Makes the changes of a point, and checks its weight.
fn advance(
    tally: &mut impl Recount,
    graph: &Hypergraph,
    point: &ClaimedPoint,
    max_k: Option<Decimal>,
    status: Status,
) -> Result<(), Rejection> {
    ensure!(
        max_k.is_none_or(|max_k| point.k <= max_k),
        Feasibility,
        "the largest budget is exceeded"
    );
    for name in &point.removed {
        tally.remove(name)?;
    }
    for name in &point.added {
        tally.add(name)?;
    }
    check_value(
        "weight",
        Some(point.weight),
        graph.as_weight(tally.weight()),
    )?;
    check_value("cost", point.cost, graph.as_cost(tally.cost()))?;
    let is_met = point.bound == Some(point.weight);
    ensure!(
        point.proved.is_none_or(|proved| proved == is_met),
        Bound,
        "\"proved\" does not fit the bound"
    );
    if let Some(bound) = point.bound {
        check_stated_bound(status, point.weight, bound, Ordering::Greater)?;
    }
    Ok(())
}

/// The recount of a plain hypergraph.
pub(super) struct PlainTally<'a> {
    premises: &'a Premises<'a>,
    chosen: Vec<bool>,
    /// For each hyperedge, how many of its vertices are not chosen.
    missing: Vec<usize>,
    /// How many required vertices are not chosen.
    lacking: usize,
    /// The hyperedges that the last vertex to be added completed.
    completed: Vec<u32>,
    cost: u64,
    weight: u64,
}

impl<'a> PlainTally<'a> {
    pub(super) fn new(premises: &'a Premises<'a>) -> Self {
        let incidence = &premises.graph.incidence;
        let chosen = premises.owned.clone();
        let count_missing = |members: &[u32]| {
            members
                .iter()
                .filter(|&&vertex| !chosen[vertex as usize])
                .count()
        };
        Self {
            missing: incidence.by_edge().iter().map(count_missing).collect(),
            lacking: (0..chosen.len())
                .filter(|&vertex| premises.required[vertex] && !chosen[vertex])
                .count(),
            completed: Vec::new(),
            cost: 0,
            weight: incidence
                .covered(&chosen)
                .map(|edge| incidence.weight(edge))
                .sum(),
            premises,
            chosen,
        }
    }
}

impl Recount for PlainTally<'_> {
    fn add(&mut self, name: &str) -> Result<(), Rejection> {
        let incidence = &self.premises.graph.incidence;
        let vertex = self.premises.choose(name, &mut self.chosen)?;
        self.cost += incidence.cost(vertex);
        self.completed.clear();
        self.lacking -= usize::from(self.premises.required[vertex as usize]);
        for &edge in incidence.incident(vertex) {
            self.missing[edge as usize] -= 1;
            if self.missing[edge as usize] == 0 {
                self.weight += incidence.weight(edge);
                self.completed.push(edge);
            }
        }
        Ok(())
    }

    fn remove(&mut self, name: &str) -> Result<(), Rejection> {
        let incidence = &self.premises.graph.incidence;
        let vertex = find(self.premises.graph, name)?;
        let was_added = self.chosen[vertex] && !self.premises.owned[vertex];
        ensure!(
            was_added,
            Feasibility,
            "the vertex {name:?} is removed, but was not added"
        );
        self.chosen[vertex] = false;
        self.cost -= incidence.cost(vertex as u32);
        self.lacking += usize::from(self.premises.required[vertex]);
        for &edge in incidence.incident(vertex as u32) {
            if self.missing[edge as usize] == 0 {
                self.weight -= incidence.weight(edge);
            }
            self.missing[edge as usize] += 1;
        }
        Ok(())
    }

    fn cost(&self) -> u64 {
        self.cost
    }

    fn weight(&self) -> u64 {
        self.weight
    }

    fn available(&self) -> u64 {
        self.premises
            .cost_where(|vertex| !self.premises.excluded[vertex])
    }

    fn completed(&self) -> &[u32] {
        &self.completed
    }

    fn due(&self) -> usize {
        self.lacking
    }

    fn check_rules(&self) -> Result<(), Rejection> {
        if self.lacking == 0 {
            Ok(())
        } else {
            self.premises.check_required(&self.chosen)
        }
    }
}
