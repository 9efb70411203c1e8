//! The partner bound on shares that were stated once, for all the nodes of a problem.
//!
//! Each covered edge with two open ends is paid out of their shares, and the partners of one vertex cost at most the room
//! less its own cost. `scale` times all the weights is at most 2^62, so every sum fits a `u64`.

use super::{Problem, StepResult};

/// An item of a fractional knapsack.
#[derive(Clone, Copy)]
struct KnapsackItem {
    value: u64,
    cost: u64,
    vertex: u32,
}

pub(super) struct PairShares {
    scale: u64,
    /// For each vertex, its partners by falling share per cost.
    partners: Vec<Vec<KnapsackItem>>,
    /// For each vertex, each of its hyperedges as the other end, or else itself, and the scaled weight.
    edges: Vec<Vec<(u32, u64)>>,
    /// The scaled weight of the empty hyperedges.
    always: u64,
}

/// Sorts by falling value per cost, and removes the items without value.
fn sort(items: &mut Vec<KnapsackItem>) {
    // An item with neither value nor cost would tie with every other, and break the order.
    items.retain(|item| item.value > 0);
    items.sort_unstable_by(|left, right| {
        (u128::from(right.value) * u128::from(left.cost))
            .cmp(&(u128::from(left.value) * u128::from(right.cost)))
    });
}

/// The most value, rounded down, within a capacity, if the sorted items may be cut.
fn knapsack<'a>(items: impl Iterator<Item = &'a KnapsackItem>, mut capacity: u64) -> u64 {
    let mut total = 0;
    for &KnapsackItem { value, cost, .. } in items {
        if cost > capacity {
            return total + (u128::from(value) * u128::from(capacity) / u128::from(cost)) as u64;
        }
        total += value;
        capacity -= cost;
    }
    total
}

pub(super) fn state(problem: &mut Problem, scale: u64, shares: &[u64]) -> StepResult {
    let graph = &problem.graph;
    if graph.rank() > 2
        || shares.len() != graph.edge_count()
        || u128::from(scale) * u128::from(graph.total_weight()) > 1 << 62
    {
        return Err("the problem is no graph, or the shares do not fit it".into());
    }
    let mut stated = PairShares {
        scale,
        partners: vec![Vec::new(); graph.vertex_count()],
        edges: vec![Vec::new(); graph.vertex_count()],
        always: 0,
    };
    for ((members, weight), &share) in graph.by_edge().iter().zip(graph.weights()).zip(shares) {
        let rest = (scale * weight)
            .checked_sub(share)
            .ok_or("a share is more than its edge")?;
        match *members {
            [first, second] => {
                for (own, other, share) in [(first, second, share), (second, first, rest)] {
                    stated.partners[own as usize].push(KnapsackItem {
                        value: share,
                        cost: graph.cost(other),
                        vertex: other,
                    });
                    stated.edges[own as usize].push((other, scale * weight));
                }
            }
            [only] => stated.edges[only as usize].push((only, scale * weight)),
            _ => stated.always += scale * weight,
        }
    }
    // A partner that stood twice in a knapsack would be paid for twice, which would make the bound too low.
    for partners in &mut stated.partners {
        partners.sort_unstable_by_key(|item| item.vertex);
        if partners
            .windows(2)
            .any(|pair| pair[0].vertex == pair[1].vertex)
        {
            return Err("an edge is repeated".into());
        }
        sort(partners);
    }
    problem.pair_shares = Some(stated);
    Ok(())
}

/// What the open vertices must still earn, and their worths by falling worth per cost.
fn worths(problem: &Problem, room: u64) -> StepResult<(u128, Vec<KnapsackItem>)> {
    let stated = problem
        .pair_shares
        .as_ref()
        .ok_or("no shares were stated for this problem")?;
    let decisions = &problem.decisions;
    let mut covered = stated.always;
    let mut worths = Vec::new();
    for (vertex, (partners, edges)) in (0..).zip(stated.partners.iter().zip(&stated.edges)) {
        // The weight that the vertex covers alone, or with a taken vertex whose number is below `limit`.
        let added = |limit: u32| {
            let counts =
                |other: u32| other == vertex || (other < limit && decisions.is_taken(other));
            edges
                .iter()
                .map(|&(other, weight)| weight * u64::from(counts(other)))
                .sum::<u64>()
        };
        let cost = problem.graph.cost(vertex);
        if decisions.is_taken(vertex) {
            covered += added(vertex);
        } else if decisions.is_open(vertex) && cost <= room {
            let open_partners = partners
                .iter()
                .filter(|item| decisions.is_open(item.vertex));
            let value = added(u32::MAX) + knapsack(open_partners, room - cost);
            worths.push(KnapsackItem {
                value,
                cost,
                vertex,
            });
        }
    }
    sort(&mut worths);
    let scaled_target = u128::from(stated.scale) * u128::from(problem.target);
    Ok((scaled_target.saturating_sub(covered.into()), worths))
}

pub(super) fn close(problem: &Problem) -> StepResult {
    let Some(room) = problem.room else {
        return Ok(());
    };
    let (needed, worths) = worths(problem, room)?;
    let bound = knapsack(worths.iter(), room);
    if u128::from(bound) < needed {
        Ok(())
    } else {
        Err(format!(
            "the partner bound is {bound}, which is not below {needed}"
        ))
    }
}

pub(super) fn fix(problem: &mut Problem, take: &[u32], drop: &[u32]) -> StepResult {
    let decisions = || {
        take.iter()
            .map(|&vertex| (vertex, true))
            .chain(drop.iter().map(|&vertex| (vertex, false)))
    };
    // With a negative room the claim is already false, so everything follows.
    if let Some(room) = problem.room {
        let (needed, worths) = worths(problem, room)?;
        for (vertex, take) in decisions() {
            problem.check_open(vertex)?;
            let others =
                |capacity| knapsack(worths.iter().filter(|item| item.vertex != vertex), capacity);
            let own = || {
                worths
                    .iter()
                    .find(|item| item.vertex == vertex)
                    .map_or(0, |item| item.value)
            };
            let opposite = if take {
                Some(others(room))
            } else {
                room.checked_sub(problem.graph.cost(vertex))
                    .map(|left| own() + others(left))
            };
            if opposite.is_some_and(|bound| u128::from(bound) >= needed) {
                return Err(format!(
                    "the partner bound does not {} vertex {vertex}",
                    if take { "take" } else { "drop" }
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
