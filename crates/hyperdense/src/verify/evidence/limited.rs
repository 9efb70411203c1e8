//! The steps that use the limits.
//!
//! A selection that keeps a row leaves some of its room unused, and never less than none. So adding price · unused room
//! for each row can only raise the priced bound. What is then left of each open vertex is its load less its amounts at
//! those prices, and at best it is chosen exactly if that is positive.
//!
//! No sum here can overflow an `i128`: a price times the amounts of its row is at most 2^94, and there are fewer than 2^30
//! rows. The budget may exceed all that is open, but its price times its room is below 2^126. The loads, and
//! `scale` times a weight, are bounded as in [`priced`].

use super::{Problem, StepResult, priced, reduce};
use crate::model::{BUDGET_ROW, Coverage, LimitRows};
use crate::proof::LARGEST_PRODUCT;

const MOST_ROWS: usize = 1 << 30;

/// The priced bound under limits, less `scale` times the target. The claim is refuted if that is negative.
struct Excess {
    value: i128,
    /// For each vertex, its surplus if it is open.
    surpluses: Vec<i128>,
}

/// The claim that a reduction under limits leaves.
pub(super) struct ReducedClaim {
    pub(super) coverage: Coverage,
    /// The room of the budget, or `None` if it is negative.
    pub(super) room: Option<u64>,
    pub(super) target: u64,
}

pub(super) fn close(problem: &mut Problem, prices: &[u64]) -> StepResult {
    match excess(problem, prices)? {
        Some(Excess { value, .. }) if value >= 0 => Err(format!(
            "the priced bound under the limits is {} too high",
            value + 1
        )),
        _ => Ok(()),
    }
}

pub(super) fn fix(problem: &mut Problem, prices: &[u64], take: &[u32], drop: &[u32]) -> StepResult {
    let excess = excess(problem, prices)?;
    for (vertices, is_taken) in [(take, true), (drop, false)] {
        for &vertex in vertices {
            problem.check_open(vertex)?;
            if let Some(Excess { value, surpluses }) = &excess {
                let surplus = surpluses[vertex as usize];
                let fall = if is_taken {
                    surplus.max(0)
                } else {
                    (-surplus).max(0)
                };
                if *value >= fall {
                    return Err(format!(
                        "the surplus of vertex {vertex} is too small to fix it"
                    ));
                }
            }
            problem.decide(vertex, is_taken);
        }
    }
    Ok(())
}

/// The coverage that is left, with the room of its budget and its target.
///
/// As in any reduction, a selection that satisfies the old claim gives one for the new. It keeps the rows too, since it
/// loses only vertices that count towards no minimum.
pub(super) fn reduced(
    problem: &Problem,
    vertex_classes: &[u32],
    edge_classes: &[u32],
) -> StepResult<ReducedClaim> {
    let limits = limits(problem)?;
    let inner = reduce::reduced(problem, vertex_classes, edge_classes)?;
    let mut members = vec![None; inner.graph.vertex_count()];
    for (vertex, &class) in (0..).zip(vertex_classes) {
        let fits = match class.checked_sub(1) {
            Some(class) => members[class as usize].replace(vertex).is_none(),
            None => {
                !problem.decisions.is_open(vertex)
                    || limits.terms(vertex).all(|term| term.amount > 0)
            }
        };
        if !fits {
            return Err(format!(
                "vertex {vertex} needs a class of its own, since limits apply"
            ));
        }
    }
    let members: Vec<u32> = members.into_iter().flatten().collect();
    let rows = limits.restricted(&members, rooms(problem, limits, inner.room.unwrap_or(0)));
    Ok(ReducedClaim {
        coverage: Coverage::of_plain(&inner.graph, rows),
        room: inner.room,
        target: inner.target,
    })
}

fn limits(problem: &Problem) -> StepResult<&LimitRows> {
    problem
        .limits
        .as_ref()
        .ok_or_else(|| "it applies only under limits".into())
}

fn rooms(problem: &Problem, limits: &LimitRows, room: u64) -> Vec<i64> {
    let mut rooms = limits.most.clone();
    for vertex in problem
        .graph
        .vertices()
        .filter(|&vertex| problem.decisions.is_taken(vertex))
    {
        for term in limits.terms(vertex) {
            rooms[term.row] -= term.amount;
        }
    }
    rooms[BUDGET_ROW] = room as i64;
    rooms
}

/// The excess is `None` if the room is negative, so that the claim is already false.
fn excess(problem: &mut Problem, prices: &[u64]) -> StepResult<Option<Excess>> {
    let totals = limits(problem)?.totals();
    if prices.len() != totals.len() {
        return Err(format!(
            "there are {} prices for {} rows",
            prices.len(),
            totals.len()
        ));
    }
    let is_too_large = |sum: u64, price: u64| u128::from(sum) * u128::from(price) > LARGEST_PRODUCT;
    let largest_weight = problem.target.max(problem.graph.total_weight());
    if prices.len() >= MOST_ROWS
        || totals
            .iter()
            .zip(prices)
            .any(|(total, &price)| is_too_large(total.sum, price))
        || is_too_large(largest_weight, problem.scale)
    {
        return Err("the numbers are too large".into());
    }
    let Some(room) = problem.room else {
        return Ok(None);
    };

    let left_over = priced::share_out(problem, room);
    let limits = limits(problem)?;
    let mut value = left_over as i128 - i128::from(problem.scale) * i128::from(problem.target);
    for (&price, room) in prices.iter().zip(rooms(problem, limits, room)) {
        value += i128::from(price) * i128::from(room);
    }
    let mut surpluses = vec![0; problem.graph.vertex_count()];
    for &vertex in problem.open.items() {
        let mut surplus = problem.loads[vertex as usize] as i128;
        for term in limits.terms(vertex) {
            surplus -= i128::from(prices[term.row]) * i128::from(term.amount);
        }
        surpluses[vertex as usize] = surplus;
        value += surplus.max(0);
    }
    Ok(Some(Excess { value, surpluses }))
}
