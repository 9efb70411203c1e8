//! One sequence that is good at every step.

mod area;
mod bound;
mod exact;
mod improve;
mod part;
mod search;
mod steps;

use std::time::Instant;

pub(crate) use area::area_under;
use part::Plan;
pub use steps::{Order, OrderStep};

use super::popular::Popular;
use super::sequence::running_totals;
use crate::instance::Instance;
use crate::meter::Meter;
use crate::{Decimal, Error, Hypergraph, Settings, Status, StopReason};

pub(crate) fn order(
    instance: &Instance,
    max_k: Option<Decimal>,
    settings: &Settings,
) -> Result<Order, Error> {
    let started = Instant::now();
    let (hypergraph, graph) = (instance.hypergraph, &instance.hypergraph.incidence);
    let popular = Popular::new(instance, None);
    let horizon = popular.horizon(hypergraph, max_k);
    let as_area = |area| Decimal::new(area, hypergraph.cost_places + hypergraph.weight_places);
    let initial_weight = popular.prefixes[0].1;
    let mut order = Order {
        status: Status::Infeasible,
        objective: Decimal::ZERO,
        bound: Decimal::ZERO,
        baseline: Decimal::ZERO,
        max_k: hypergraph.as_cost(horizon),
        initial_weight: hypergraph.as_weight(initial_weight),
        steps: Vec::new(),
        stop_reason: StopReason::Proved,
        elapsed: started.elapsed(),
    };
    let Some(room) = horizon.checked_sub(instance.required_cost) else {
        return Ok(order);
    };

    // The required vertices are ordered among themselves, and then the others with those in hand.
    let mut meter = Meter::new(settings, started).reserving(2 * started.elapsed());
    let plan = Plan {
        hypergraph,
        popular: &popular,
        settings,
    };
    let required = (!instance.conditions.require.is_empty())
        .then(|| plan.required_part(instance, horizon, &mut meter));
    let watch = |area: u128, bound: u128| {
        settings.tell(as_area(area), as_area(bound), started);
        settings.is_close(area, bound)
    };
    let (first_area, first_bound) = required
        .as_ref()
        .map_or((0, 0), |part| (part.area, part.bound));
    let rest = plan.part(
        &instance.marks,
        room,
        &|area, bound| watch(first_area + area, first_bound + bound),
        &mut meter,
    );

    let sequence = required
        .iter()
        .chain([&rest])
        .flat_map(|part| &part.sequence)
        .copied();
    let steps = completions(hypergraph, instance, sequence, horizon);
    let gain = |edges: &[u32]| edges.iter().map(|&edge| graph.weight(edge)).sum();
    let taken = steps
        .iter()
        .map(|(vertex, completes)| (graph.cost(*vertex), gain(completes)));
    let prefixes = running_totals(std::iter::once((0, initial_weight)).chain(taken));
    let step = |((vertex, completes), &(cost, weight)): ((u32, Vec<u32>), &(u64, u64))| {
        let bound = match (cost.checked_sub(instance.required_cost), &required) {
            (None, Some(required)) => required.bound_at(cost),
            (spent, _) => rest.bound_at(spent.unwrap_or(0)),
        };
        let [weight, bound, baseline] =
            [weight, bound, popular.weight_at(cost)].map(|weight| hypergraph.as_weight(weight));
        OrderStep {
            vertex,
            k: hypergraph.as_cost(cost),
            weight,
            bound,
            baseline,
            completes,
        }
    };
    order.steps = steps.into_iter().zip(&prefixes[1..]).map(step).collect();

    let area = area_under(prefixes, horizon);
    let slack = (first_bound + rest.bound).checked_sub(first_area + rest.area);
    let slack =
        slack.ok_or_else(|| Error::Internal("an order has more area than its bound".into()))?;
    (order.status, order.stop_reason) =
        meter.verdict(slack == 0, settings.is_close(area, area + slack));
    (order.objective, order.bound) = (as_area(area), as_area(area + slack));
    order.baseline = as_area(area_under(popular.prefixes.iter().copied(), horizon));
    order.elapsed = started.elapsed();
    Ok(order)
}

/// Each vertex of the sequence within the horizon, with the hyperedges that it completes.
fn completions(
    hypergraph: &Hypergraph,
    instance: &Instance,
    sequence: impl Iterator<Item = u32>,
    horizon: u64,
) -> Vec<(u32, Vec<u32>)> {
    let graph = &hypergraph.incidence;
    let mut turns: Vec<usize> = instance
        .owned
        .iter()
        .map(|&owned| if owned { 0 } else { usize::MAX })
        .collect();
    let (mut steps, mut cost) = (Vec::new(), 0);
    for vertex in sequence {
        cost += graph.cost(vertex);
        if cost > horizon {
            break;
        }
        steps.push((vertex, Vec::new()));
        turns[vertex as usize] = steps.len();
    }
    for edge in graph.edges() {
        let last = graph
            .members(edge)
            .iter()
            .map(|&vertex| turns[vertex as usize])
            .max();
        if let Some((_, completes)) = last.and_then(|turn| steps.get_mut(turn.checked_sub(1)?)) {
            completes.push(edge);
        }
    }
    steps
}
