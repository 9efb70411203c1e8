//! The priced bound, and the steps that rest on it.
//!
//! A covered hyperedge pays `scale` · weight out of its shares, and what is left over. Its shares lie
//! on chosen vertices, so the covered hyperedges together get at most the loads of the chosen open
//! vertices, plus all that is left over. Each load is `price` · cost plus a surplus, and those costs
//! add up to at most the room.
//!
//! No sum here can overflow a `u128`. Fewer than 2^32 shares add up to less than 2^96; and all costs,
//! all weights and the room are each at most 2^62, so their products with a `u64` stay below 2^126.

use super::{Problem, StepResult};

pub(super) fn close(problem: &mut Problem, price: u64) -> StepResult {
    let Some(room) = problem.room else {
        return Ok(());
    };
    let bound = priced_bound(problem, room, price);
    let needed = needed(problem);
    if bound < needed {
        Ok(())
    } else {
        Err(format!(
            "the priced bound is {bound}, which is not below {needed}"
        ))
    }
}

pub(super) fn fix(problem: &mut Problem, price: u64, take: &[u32], drop: &[u32]) -> StepResult {
    let decisions = || {
        take.iter()
            .map(|&vertex| (vertex, true))
            .chain(drop.iter().map(|&vertex| (vertex, false)))
    };
    // With a negative room the claim is already false, so everything follows.
    if let Some(room) = problem.room
        && decisions().next().is_some()
    {
        let bound = priced_bound(problem, room, price);
        let needed = needed(problem);
        for (vertex, take) in decisions() {
            problem.check_open(vertex)?;
            let load = problem.loads[vertex as usize];
            let cost = problem.graph.cost(vertex);
            let charge = u128::from(price) * u128::from(cost);
            // The bound holds max(0, surplus) for this vertex. Dropped it earns 0, and taken its surplus.
            let without = bound - load.saturating_sub(charge);
            let refuted = if take {
                without < needed
            } else {
                cost > room || without + load < needed + charge
            };
            if !refuted {
                let action = if take { "take" } else { "drop" };
                return Err(format!(
                    "the surplus of vertex {vertex} is too small to {action} it"
                ));
            }
        }
    }
    for (vertex, take) in decisions() {
        problem.check_open(vertex)?;
        problem.decide(vertex, take);
    }
    Ok(())
}

/// Checks that each hyperedge that costs something shares out all its weight, and that no vertex has
/// a surplus. Then `scale` · weight ≤ the loads ≤ `price` · cost for every set.
pub(super) fn check_balance(problem: &mut Problem, price: u64) -> StepResult {
    let Problem {
        graph,
        decisions,
        live,
        ..
    } = problem;
    live.sweep(|edge| {
        graph
            .members(edge)
            .iter()
            .any(|&vertex| decisions.is_open(vertex) && graph.cost(vertex) > 0)
    });
    if share_out(problem, problem.room.unwrap_or(0)) > 0 {
        Err("a hyperedge does not share out all its weight".into())
    } else if surpluses(problem, price) > 0 {
        Err("the shares of a vertex are above its price".into())
    } else {
        Ok(())
    }
}

/// `scale` times the target.
fn needed(problem: &Problem) -> u128 {
    u128::from(problem.scale) * u128::from(problem.target)
}

fn priced_bound(problem: &mut Problem, room: u64, price: u64) -> u128 {
    let left_over = share_out(problem, room);
    u128::from(price) * u128::from(room) + surpluses(problem, price) + left_over
}

/// Sets the loads, and returns what the live hyperedges have left over.
pub(super) fn share_out(problem: &mut Problem, room: u64) -> u128 {
    let Problem {
        graph,
        scale,
        shares,
        loads,
        decisions,
        open,
        live,
        ..
    } = problem;
    open.sweep(|vertex| {
        loads[vertex as usize] = 0;
        decisions.is_open(vertex)
    });
    let rows = graph.by_edge();
    let mut left_over = 0;
    live.sweep(|edge| {
        let span = rows.span(edge);
        let members = &rows.items[span.clone()];
        if !decisions.fits(members, room) {
            return false;
        }
        let mut shared = 0;
        for (&vertex, &share) in members.iter().zip(&shares[span]) {
            let share = if decisions.is_open(vertex) {
                u128::from(share)
            } else {
                0
            };
            loads[vertex as usize] += share;
            shared += share;
        }
        left_over += (u128::from(*scale) * u128::from(graph.weight(edge))).saturating_sub(shared);
        true
    });
    left_over
}

/// The positive surpluses, added up.
fn surpluses(problem: &Problem, price: u64) -> u128 {
    let charge = |vertex| u128::from(price) * u128::from(problem.graph.cost(vertex));
    problem
        .open
        .items()
        .iter()
        .map(|&vertex| problem.loads[vertex as usize].saturating_sub(charge(vertex)))
        .sum()
}
