//! Checks a density decomposition.
//!
//! A hyperedge belongs to the last layer that holds one of its vertices. If the densities fall strictly, and no part of a
//! layer is denser than the whole, then each layer is the largest densest part of what the earlier ones leave. Shares
//! prove the second: if a layer's hyperedges can be shared among its vertices so that each holds just its cost times the
//! density, no part covers more than that.

use super::answer::{check_density, check_value};
use super::canonical::Canonical;
use super::verdict::{ensure, rejection};
use super::{Claim, Premises, Rejection};
use crate::model::Hypergraph;
use crate::proof::{Step, Steps};

/// The number of a layer counts from 1. An owned vertex has 0, an idle one that after the last layer, and an excluded
/// one this.
const NEVER: usize = usize::MAX;

/// The layers of a claim, recounted. Each list of totals starts with that of the owned vertices.
pub(super) struct Recounted {
    /// For each vertex, the number of its layer.
    numbers: Vec<usize>,
    costs: Vec<u64>,
    weights: Vec<u64>,
}

pub(super) fn check(premises: &Premises, claim: &Claim) -> Result<Recounted, Rejection> {
    let asks_more = premises.required.contains(&true) || !claim.vertices.is_empty();
    ensure!(
        !asks_more,
        Format,
        "layers require nothing, and choose no vertices beside their own"
    );
    let recounted = recount(premises, claim)?;
    check_stated_values(premises.graph, claim, &recounted)?;
    Ok(recounted)
}

/// Adds up the cost and the weight of each layer, and checks that the free and the idle vertices are in their places.
fn recount(premises: &Premises, claim: &Claim) -> Result<Recounted, Rejection> {
    let graph = premises.graph;
    let idle = claim.layers.len() + 1;
    let mut recounted = Recounted {
        numbers: numbers(premises, claim, idle)?,
        costs: vec![0; idle + 1],
        weights: vec![0; idle + 1],
    };
    for (vertex, &number) in (0..).zip(&recounted.numbers) {
        if number != NEVER {
            recounted.costs[number] += premises.cost(vertex);
            let is_misplaced = premises.cost(vertex) == 0 && (number > 1 || number == idle);
            ensure!(
                !is_misplaced,
                Value,
                "{:?} costs nothing, but is not in the first layer",
                graph.vertex_name(vertex)
            );
        }
    }
    let has_free = (0..)
        .zip(&recounted.numbers)
        .any(|(vertex, &number)| number == 1 && premises.cost(vertex) == 0);
    ensure!(
        !has_free || recounted.costs[1] == 0,
        Value,
        "the first layer mixes vertices that cost nothing with others"
    );
    for edge in graph.incidence.edges() {
        let number = last_layer(graph.vertices_of(edge), &recounted.numbers);
        if number != NEVER {
            recounted.weights[number] += graph.incidence.weight(edge);
        }
    }
    ensure!(
        recounted.weights[idle] == 0,
        Feasibility,
        "some vertices are in no layer, though they would add to the weight"
    );
    Ok(recounted)
}

/// Checks the stated costs, weights and densities against the recount, and that the densities fall strictly.
fn check_stated_values(
    graph: &Hypergraph,
    claim: &Claim,
    recounted: &Recounted,
) -> Result<(), Rejection> {
    check_value(
        "weight before the first layer",
        claim.free_weight,
        graph.as_weight(recounted.weights[0]),
    )?;
    // A certificate states the totals of the empty selection, which is what is owned.
    check_value("cost", claim.cost, graph.as_cost(0))?;
    check_value(
        "weight",
        claim.weight,
        graph.as_weight(recounted.weights[0]),
    )?;
    for (number, layer) in (1..).zip(&claim.layers) {
        let cost = graph.as_cost(recounted.costs[number]);
        let weight = graph.as_weight(recounted.weights[number]);
        let is_idle = recounted.weights[number] == 0 && recounted.costs[number] > 0;
        ensure!(!is_idle, Value, "layer {number} adds nothing");
        check_value(&format!("cost of layer {number}"), layer.cost, cost)?;
        check_value(&format!("weight of layer {number}"), layer.weight, weight)?;
        check_density(
            &format!("density of layer {number}"),
            layer.density,
            weight.to_f64() / cost.to_f64(),
        )?;
        ensure!(
            number == 1 || recounted.is_denser(number - 1, number),
            Value,
            "layer {number} is as dense as the one before it, or denser"
        );
    }
    Ok(())
}

/// For each vertex, the number of its layer.
fn numbers(premises: &Premises, claim: &Claim, idle: usize) -> Result<Vec<usize>, Rejection> {
    let unlisted = |(&is_owned, &is_excluded)| match (is_owned, is_excluded) {
        (true, _) => 0,
        (_, true) => NEVER,
        _ => idle,
    };
    let mut numbers: Vec<usize> = premises
        .owned
        .iter()
        .zip(&premises.excluded)
        .map(unlisted)
        .collect();
    let mut is_listed = premises.owned.clone();
    for (number, layer) in (1..).zip(&claim.layers) {
        ensure!(
            !layer.vertices.is_empty(),
            Format,
            "layer {number} is empty"
        );
        for name in &layer.vertices {
            numbers[premises.choose(name, &mut is_listed)? as usize] = number;
        }
    }
    Ok(numbers)
}

fn last_layer(members: &[u32], numbers: &[usize]) -> usize {
    members
        .iter()
        .map(|&vertex| numbers[vertex as usize])
        .max()
        .unwrap_or(0)
}

impl Recounted {
    /// A layer that costs nothing is denser than any other.
    fn is_denser(&self, left: usize, right: usize) -> bool {
        let product = |weight: usize, cost: usize| {
            u128::from(self.weights[weight]) * u128::from(self.costs[cost])
        };
        self.costs[left] == 0 || product(left, right) > product(right, left)
    }

    /// The density of a layer as a fraction in lowest terms, or `None` if it costs nothing or is no layer.
    fn density(&self, number: usize) -> Option<(u128, u128)> {
        let cost = *self.costs.get(number).filter(|&&cost| cost > 0)?;
        let divisor = num_integer::gcd(self.weights[number], cost);
        Some((
            (self.weights[number] / divisor).into(),
            (cost / divisor).into(),
        ))
    }

    /// Checks that the shares give out every hyperedge within its layer, and load no vertex above its layer's density.
    pub(super) fn check_shares(
        &self,
        canonical: &Canonical,
        steps: &Steps,
    ) -> Result<(), Rejection> {
        let graph = &canonical.incidence;
        let mut numbers = vec![0; self.numbers.len()];
        for (&vertex, &number) in canonical.vertex_numbers.iter().zip(&self.numbers) {
            numbers[vertex as usize] = number;
        }
        let shares = shares_by_incidence(steps, graph.size())?;
        let mut loads = vec![0u128; graph.vertex_count()];
        for edge in graph.edges() {
            let number = last_layer(graph.members(edge), &numbers);
            let Some((_, scale)) = self.density(number) else {
                continue;
            };
            let mut given = 0;
            for (&vertex, &share) in graph
                .members(edge)
                .iter()
                .zip(&shares[graph.by_edge().span(edge)])
            {
                if numbers[vertex as usize] == number {
                    loads[vertex as usize] += u128::from(share);
                    given += u128::from(share);
                }
            }
            ensure!(
                given >= u128::from(graph.weight(edge)) * scale,
                Bound,
                "the proof fails: a hyperedge of layer {number} is not shared out"
            );
        }
        for vertex in graph.vertices() {
            let number = numbers[vertex as usize];
            if let Some((price, _)) = self.density(number) {
                let is_level = loads[vertex as usize] <= price * u128::from(graph.cost(vertex));
                ensure!(
                    is_level,
                    Bound,
                    "the proof fails: a vertex of layer {number} holds more than its density allows"
                );
            }
        }
        Ok(())
    }
}

fn shares_by_incidence(steps: &Steps, count: usize) -> Result<Vec<u64>, Rejection> {
    let malformed = || {
        rejection!(
            Bound,
            "a proof of layers is one list of shares at the scale 1, within the input"
        )
    };
    let mut steps = steps.iter();
    let first = steps.next();
    let second = steps.next();
    let Some(Ok(Step::Shares {
        scale: 1,
        skips,
        shares,
    })) = first
    else {
        return Err(malformed());
    };
    if second.is_some() || skips.len() != shares.len() {
        return Err(malformed());
    }
    let mut by_incidence = vec![0; count];
    let mut next = 0;
    for (skip, share) in skips.into_iter().zip(shares) {
        next += skip as usize;
        *by_incidence.get_mut(next).ok_or_else(malformed)? = share;
        next += 1;
    }
    Ok(by_incidence)
}
