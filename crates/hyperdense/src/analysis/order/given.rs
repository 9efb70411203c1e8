//! Counts a caller's own sequence, step by step and exactly as it stands.

use super::SequencedStep;
use super::plain::count_steps;
use crate::solve::{Instance, PlainInstance, RuledInstance};

/// The turn of what is never there.
const NEVER: usize = usize::MAX;

/// The steps of a sequence within a horizon, with nothing counted yet. `copies_left` says how many copies of each vertex
/// can be taken, and the sequence's further ones are passed over.
fn uncounted(
    instance: &dyn Instance,
    sequence: &[u32],
    mut copies_left: Vec<u32>,
    horizon: u64,
) -> Vec<SequencedStep> {
    // Nothing is searched, so only the weight of everything is known to be a bound. The sequence may hold excluded vertices.
    let bound = instance.units().incidence.total_weight();
    let mut steps = Vec::new();
    let mut cost = 0;
    for &vertex in sequence {
        let Some(left) = copies_left[vertex as usize].checked_sub(1) else {
            continue;
        };
        copies_left[vertex as usize] = left;
        cost += instance.cost(vertex);
        if cost > horizon {
            break;
        }
        steps.push(SequencedStep {
            vertex,
            cost,
            weight: 0,
            bound,
            completes: Vec::new(),
        });
    }
    steps
}

pub(super) fn plain_steps(
    instance: &PlainInstance,
    sequence: &[u32],
    horizon: u64,
) -> Vec<SequencedStep> {
    let copies_left = instance
        .owned
        .iter()
        .map(|&is_owned| u32::from(!is_owned))
        .collect();
    let mut steps = uncounted(instance, sequence, copies_left, horizon);
    count_steps(instance, &mut steps);
    steps
}

/// An item that comes before one of its prerequisites is of no use until they are all there.
pub(super) fn ruled_steps(
    instance: &RuledInstance,
    sequence: &[u32],
    horizon: u64,
) -> Vec<SequencedStep> {
    let items = instance.items();
    let mut held = instance.conditions.owned_copies(instance.vertex_count());
    let unowned = |(vertex, &owned): (u32, &u32)| items.most_copies(vertex).saturating_sub(owned);
    let mut steps = uncounted(
        instance,
        sequence,
        (0..).zip(&held).map(unowned).collect(),
        horizon,
    );

    // Owned items have turn 0, and the first step has turn 1.
    let mut turns = vec![NEVER; instance.marks.len()];
    for item in instance.owned_items() {
        turns[item as usize] = 0;
    }
    for (turn, step) in (1..).zip(&steps) {
        let copies = &mut held[step.vertex as usize];
        *copies += 1;
        if let Some(item) = items.holding(step.vertex, *copies)
            && items.last_copy(item) == *copies
        {
            turns[item as usize] = turn;
        }
    }
    let edge_turns = edge_turns(instance, turns);

    let graph = &instance.hypergraph.incidence;
    let mut gains = vec![0; steps.len() + 1];
    for (edge, &number) in graph.edges().zip(&instance.unfolded.edge_numbers) {
        let turn = edge_turns[number as usize];
        if turn != NEVER {
            gains[turn] += graph.weight(edge);
        }
        if turn != NEVER && turn > 0 {
            steps[turn - 1].completes.push(edge);
        }
    }
    let mut weight = gains[0];
    for (step, gain) in steps.iter_mut().zip(&gains[1..]) {
        weight += gain;
        step.weight = weight;
    }
    steps
}

/// For each hyperedge of the coverage, the turn from which it counts, given the turn in which each item is taken.
fn edge_turns(instance: &RuledInstance, mut turns: Vec<usize>) -> Vec<usize> {
    let coverage = &instance.coverage;
    for cycle in coverage.cycles.iter() {
        let prerequisites = cycle
            .iter()
            .flat_map(|&item| coverage.prerequisites.row(item));
        let last = cycle
            .iter()
            .chain(prerequisites)
            .map(|&item| turns[item as usize])
            .max();
        for &item in cycle {
            turns[item as usize] = last.unwrap_or(NEVER);
        }
    }
    let first_of = |items: &[u32]| {
        items
            .iter()
            .map(|&item| turns[item as usize])
            .min()
            .unwrap_or(NEVER)
    };
    let need_turns: Vec<usize> = coverage.needs.iter().map(first_of).collect();
    let mut edge_turns = Vec::new();
    for (needs, &least) in coverage.edges.iter().zip(&coverage.least) {
        // A hyperedge that needs nothing counts from turn 0.
        let mut met = vec![0];
        met.extend(needs.iter().map(|&need| need_turns[need as usize]));
        met.sort_unstable();
        edge_turns.push(met.get(least as usize).copied().unwrap_or(NEVER));
    }
    edge_turns
}
