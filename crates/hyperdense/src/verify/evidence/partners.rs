//! The partner bound.
//!
//! A covered hyperedge pays `scale` · weight out of its shares, and what is left over. Each of its
//! shares goes to a chosen vertex, and names that vertex or a chosen partner. The partners of one
//! vertex cost at most the room less its own cost, and the vertices cost at most the room. A
//! fractional knapsack bounds each of the two choices, and may be rounded down since shares are whole.

use super::{Problem, StepResult};

/// The share of a hyperedge that one vertex earns if a partner is chosen too.
#[derive(Clone, Copy)]
struct PartnerShare {
    edge: u32,
    earner: u32,
    partner: u32,
    share: u64,
}

pub(super) fn close(
    problem: &mut Problem,
    scale: u64,
    entries: &[(u32, u32, u32, u64)],
) -> StepResult {
    let Some(room) = problem.room else {
        return Ok(());
    };
    let mut entries: Vec<PartnerShare> = entries
        .iter()
        .map(|&(edge, earner, partner, share)| PartnerShare {
            edge,
            earner,
            partner,
            share,
        })
        .collect();
    // Every value in a knapsack is at most all the shares, and every cost at most the room.
    sum_of_shares(&entries)
        .checked_mul(room.into())
        .ok_or("the shares are too large to count exactly")?;

    for entry in &entries {
        check_entry(problem, entry)?;
    }
    let left_over = left_over(problem, room, scale, &mut entries);
    let bound = knapsack(&mut worths(problem, room, &mut entries), room) + left_over;
    let needed = u128::from(scale) * u128::from(problem.target);
    if bound < needed {
        Ok(())
    } else {
        Err(format!(
            "the partner bound is {bound}, which is not below {needed}"
        ))
    }
}

fn check_entry(problem: &Problem, entry: &PartnerShare) -> StepResult {
    let edge = entry.edge;
    if !problem.graph.edges().contains(&edge) {
        return Err(format!("there is no hyperedge {edge}"));
    }
    for vertex in [entry.earner, entry.partner] {
        if problem.graph.members(edge).binary_search(&vertex).is_err() {
            return Err(format!("vertex {vertex} is not in hyperedge {edge}"));
        }
    }
    Ok(())
}

/// Removes the entries that do not count, and returns what the live hyperedges have not shared out.
fn left_over(
    problem: &mut Problem,
    room: u64,
    scale: u64,
    entries: &mut Vec<PartnerShare>,
) -> u128 {
    let Problem {
        graph,
        decisions,
        live,
        ..
    } = problem;
    live.sweep(|edge| decisions.fits(graph.members(edge), room));
    entries.sort_unstable_by_key(|entry| entry.edge);
    let mut judged_edge = None;
    let mut is_live = false;
    entries.retain(|entry| {
        // A large hyperedge has many entries, so it is judged once for all of them.
        if judged_edge != Some(entry.edge) {
            judged_edge = Some(entry.edge);
            is_live = decisions.fits(graph.members(entry.edge), room);
        }
        is_live && decisions.is_open(entry.earner) && decisions.is_open(entry.partner)
    });
    let scaled = |edge| u128::from(scale) * u128::from(graph.weight(edge));
    let shared_out = |group: &[PartnerShare]| scaled(group[0].edge).min(sum_of_shares(group));
    live.items().iter().copied().map(scaled).sum::<u128>()
        - entries
            .chunk_by(|left, right| left.edge == right.edge)
            .map(shared_out)
            .sum::<u128>()
}

/// The worth and the cost of each vertex that earns a share. It lies in a live hyperedge with each
/// of its partners, so it is within the room.
fn worths(problem: &Problem, room: u64, entries: &mut [PartnerShare]) -> Vec<(u128, u64)> {
    entries.sort_unstable_by_key(|entry| u64::from(entry.earner) << 32 | u64::from(entry.partner));
    let mut partners = Vec::new();
    let mut worths = Vec::new();
    for earned in entries.chunk_by(|left, right| left.earner == right.earner) {
        let vertex = earned[0].earner;
        let mut alone = 0;
        partners.clear();
        for pair in earned.chunk_by(|left, right| left.partner == right.partner) {
            let partner = pair[0].partner;
            if partner == vertex {
                alone = sum_of_shares(pair);
            } else {
                partners.push((sum_of_shares(pair), problem.graph.cost(partner)));
            }
        }
        let cost = problem.graph.cost(vertex);
        worths.push((alone + knapsack(&mut partners, room - cost), cost));
    }
    worths
}

fn sum_of_shares(entries: &[PartnerShare]) -> u128 {
    entries.iter().map(|entry| u128::from(entry.share)).sum()
}

/// The most value, rounded down, within a capacity, if items of `(value, cost)` may be cut.
fn knapsack(items: &mut Vec<(u128, u64)>, mut capacity: u64) -> u128 {
    // An item with neither value nor cost would tie with every other, and break the order.
    items.retain(|&(value, _)| value > 0);
    items.sort_unstable_by(|&(left_value, left_cost), &(right_value, right_cost)| {
        (right_value * u128::from(left_cost)).cmp(&(left_value * u128::from(right_cost)))
    });
    let mut total = 0;
    for &(value, cost) in items.iter() {
        if cost > capacity {
            return total + value * u128::from(capacity) / u128::from(cost);
        }
        total += value;
        capacity -= cost;
    }
    total
}
