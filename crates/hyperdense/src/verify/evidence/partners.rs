//! The partner bound.
//!
//! A covered hyperedge pays `scale` · weight out of its shares, and what is left over. Each of its
//! shares goes to a chosen vertex, and names that vertex or a chosen partner. The partners of one
//! vertex cost at most the room less its own cost, and the vertices cost at most the room. A
//! fractional knapsack bounds each of the two choices, and may be rounded down since shares are whole.

use super::{Outcome, Problem};

/// A hyperedge, the vertex that earns the share, its partner, and the share.
type Entry = (u32, u32, u32, u64);

pub(super) fn close(problem: &mut Problem, scale: u64, entries: &[Entry]) -> Outcome {
    let Some(room) = problem.room else {
        return Ok(());
    };
    // Every value in a knapsack is at most all the shares, and every cost at most the room.
    let all_shares: u128 = entries.iter().map(|entry| u128::from(entry.3)).sum();
    all_shares
        .checked_mul(room.into())
        .ok_or("the shares are too large to count exactly")?;

    entries
        .iter()
        .try_for_each(|entry| check_entry(problem, entry))?;
    let mut entries = entries.to_vec();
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

fn check_entry(problem: &Problem, &(edge, earner, partner, _): &Entry) -> Outcome {
    if !problem.graph.edges().contains(&edge) {
        return Err(format!("there is no hyperedge {edge}"));
    }
    for vertex in [earner, partner] {
        if problem.graph.members(edge).binary_search(&vertex).is_err() {
            return Err(format!("vertex {vertex} is not in hyperedge {edge}"));
        }
    }
    Ok(())
}

/// Removes the entries that do not count, and returns what the live hyperedges have not shared out.
fn left_over(problem: &mut Problem, room: u64, scale: u64, entries: &mut Vec<Entry>) -> u128 {
    let Problem {
        graph,
        decisions,
        live,
        ..
    } = problem;
    live.sweep(|edge| decisions.fits(graph.members(edge), room));
    entries.sort_unstable_by_key(|entry| entry.0);
    let mut last = None;
    entries.retain(|&(edge, earner, partner, _)| {
        // A large hyperedge has many entries, so it is judged once for all of them.
        last = last.filter(|&(judged, _)| judged == edge);
        let (_, is_live) =
            *last.get_or_insert_with(|| (edge, decisions.fits(graph.members(edge), room)));
        is_live && decisions.is_open(earner) && decisions.is_open(partner)
    });
    let scaled = |edge| u128::from(scale) * u128::from(graph.weight(edge));
    let shared_out = |group: &[Entry]| scaled(group[0].0).min(sum_of_shares(group));
    live.items().iter().copied().map(scaled).sum::<u128>()
        - entries
            .chunk_by(|left, right| left.0 == right.0)
            .map(shared_out)
            .sum::<u128>()
}

/// The worth and the cost of each vertex that earns a share. It lies in a live hyperedge with each
/// of its partners, so it is within the room.
fn worths(problem: &Problem, room: u64, entries: &mut [Entry]) -> Vec<(u128, u64)> {
    entries.sort_unstable_by_key(|entry| u64::from(entry.1) << 32 | u64::from(entry.2));
    let mut partners = Vec::new();
    let worth = |earned: &[Entry]| {
        let (vertex, mut alone) = (earned[0].1, 0);
        partners.clear();
        for pair in earned.chunk_by(|left, right| left.2 == right.2) {
            match pair[0].2 {
                partner if partner == vertex => alone = sum_of_shares(pair),
                partner => partners.push((sum_of_shares(pair), problem.graph.cost(partner))),
            }
        }
        let cost = problem.graph.cost(vertex);
        (alone + knapsack(&mut partners, room - cost), cost)
    };
    entries
        .chunk_by(|left, right| left.1 == right.1)
        .map(worth)
        .collect()
}

fn sum_of_shares(entries: &[Entry]) -> u128 {
    entries.iter().map(|entry| u128::from(entry.3)).sum()
}

/// The most value, rounded down, within a capacity, if items of `(value, cost)` may be cut.
fn knapsack(items: &mut Vec<(u128, u64)>, mut capacity: u64) -> u128 {
    // An item with neither value nor cost would tie with every other, and break the order.
    items.retain(|&(value, _)| value > 0);
    items.sort_unstable_by(|left, right| {
        (right.0 * u128::from(left.1)).cmp(&(left.0 * u128::from(right.1)))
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
