//! Recounts one selection.

use std::cmp::Ordering;

use super::verdict::{ensure, rejection};
use super::{Claim, Premises, Rejection};
use crate::model::Decimal;
use crate::terms::{Question, Status};

/// A density is written as a floating-point number, perhaps with only six digits.
const DENSITY_TOLERANCE: f64 = 1e-5;

/// The recount of a selection, in whole steps.
pub(super) struct CountedSelection {
    pub(super) cost: u64,
    pub(super) weight: u64,
    /// The part of `weight` that is not covered at no cost.
    pub(super) paid_weight: u64,
}

impl CountedSelection {
    fn new(premises: &Premises, chosen: &[bool], covered: &[u32]) -> Self {
        let incidence = &premises.graph.incidence;
        let is_paid = |edge: u32| {
            incidence
                .members(edge)
                .iter()
                .any(|&vertex| premises.cost(vertex) > 0)
        };
        let paid = covered.iter().filter(|&&edge| is_paid(edge));
        Self {
            cost: premises.cost_where(|vertex| chosen[vertex]),
            weight: covered.iter().map(|&edge| incidence.weight(edge)).sum(),
            paid_weight: paid.map(|&edge| incidence.weight(edge)).sum(),
        }
    }
}

/// Checks that the vertices of a claim answer its question, and have the stated values.
pub(super) fn check(premises: &Premises, claim: &Claim) -> Result<CountedSelection, Rejection> {
    let graph = premises.graph;
    let mut chosen = premises.owned.clone();
    for name in &claim.vertices {
        premises.choose(name, &mut chosen)?;
    }
    premises.check_required(&chosen)?;

    let covered: Vec<u32> = graph.incidence.covered(&chosen).collect();
    let count = CountedSelection::new(premises, &chosen, &covered);
    let cost = graph.as_cost(count.cost);
    let weight = graph.as_weight(count.weight);
    let objective = match claim.question {
        Question::Densest { budget } => {
            ensure!(
                cost <= budget,
                Feasibility,
                "the answer costs {cost}, which is above the budget of {budget}"
            );
            Some((weight, Ordering::Greater))
        }
        Question::MinUnion { target } => {
            let reached = count.weight >= premises.target(target);
            ensure!(
                reached,
                Feasibility,
                "the answer covers {weight}, which is below the target of {target}"
            );
            Some((cost, Ordering::Less))
        }
        _ => None,
    };
    check_value("cost", claim.cost, cost)?;
    check_value("weight", claim.weight, weight)?;
    if let Some((objective, better)) = objective {
        check_objective(claim, objective, better)?;
    }
    if claim.free_weight.is_some() {
        check_value(
            "weight at no cost",
            claim.free_weight,
            graph.as_weight(premises.free_weight()),
        )?;
    }
    let density = if count.cost == 0 {
        0.0
    } else {
        graph.as_weight(count.paid_weight).to_f64() / cost.to_f64()
    };
    check_density_and_bound(claim, density)?;
    check_edges(
        &claim.edges,
        covered.iter().map(|&edge| graph.edge_name(edge)),
    )?;
    Ok(count)
}

/// Checks the stated density, and that the stated bound on it fits the recounted `density` and the status.
fn check_density_and_bound(claim: &Claim, density: f64) -> Result<(), Rejection> {
    check_density("density", claim.density, density)?;
    if let Some(bound) = claim.density_bound
        && !is_close(bound, density)
    {
        ensure!(
            bound > density,
            Bound,
            "the density is {density}, which beats its bound of {bound}"
        );
        ensure!(
            claim.status != Status::Optimal,
            Bound,
            "the status is optimal, but {density} does not meet {bound}"
        );
    }
    Ok(())
}

/// Checks the stated objective, and that the stated bound fits it. `better` says which way is better.
pub(super) fn check_objective(
    claim: &Claim,
    objective: Decimal,
    better: Ordering,
) -> Result<(), Rejection> {
    check_value("objective", claim.objective, objective)?;
    // A certificate's status rests on its proof, and not on the solver's own bound.
    let status = if claim.evidence.is_some() {
        Status::Feasible
    } else {
        claim.status
    };
    if let Some(bound) = claim.bound {
        check_stated_bound(status, objective, bound, better)?;
    }
    Ok(())
}

pub(super) fn check_stated_bound(
    status: Status,
    objective: Decimal,
    bound: Decimal,
    better: Ordering,
) -> Result<(), Rejection> {
    ensure!(
        objective.cmp(&bound) != better,
        Bound,
        "the answer reaches {objective}, which beats its bound of {bound}"
    );
    let fits = status != Status::Optimal || objective == bound;
    ensure!(
        fits,
        Bound,
        "the status is optimal, but {objective} does not meet the bound of {bound}"
    );
    Ok(())
}

fn is_close(stated: f64, density: f64) -> bool {
    density.is_finite() && (stated - density).abs() <= DENSITY_TOLERANCE * density
}

pub(super) fn check_density(
    what: &str,
    stated: Option<f64>,
    density: f64,
) -> Result<(), Rejection> {
    if let Some(stated) = stated {
        ensure!(
            is_close(stated, density),
            Value,
            "the {what} is stated as {stated}, but is {density}"
        );
    }
    Ok(())
}

pub(super) fn check_value(
    what: &str,
    stated: Option<Decimal>,
    counted: Decimal,
) -> Result<(), Rejection> {
    let stated = stated.unwrap_or(counted);
    ensure!(
        stated == counted,
        Value,
        "the {what} is stated as {stated}, but is {counted}"
    );
    Ok(())
}

/// Checks that the claim lists exactly the covered hyperedges. Several may have the same name.
pub(super) fn check_edges(
    listed: &Option<Vec<String>>,
    covered: impl Iterator<Item = impl AsRef<str>>,
) -> Result<(), Rejection> {
    let Some(listed) = listed else { return Ok(()) };
    let mut unmatched = foldhash::HashMap::<&str, usize>::default();
    for name in listed {
        *unmatched.entry(name).or_default() += 1;
    }
    for name in covered {
        let name = name.as_ref();
        match unmatched.get_mut(name) {
            Some(left) if *left > 0 => *left -= 1,
            _ => {
                return Err(rejection!(
                    Value,
                    "the hyperedge {name:?} is covered, but not listed"
                ));
            }
        }
    }
    for name in listed {
        ensure!(
            unmatched[name.as_str()] == 0,
            Value,
            "the hyperedge {name:?} is listed, but not covered"
        );
    }
    Ok(())
}
