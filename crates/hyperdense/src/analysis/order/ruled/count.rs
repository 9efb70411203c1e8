//! Counts a sequence of items under the rules, and turns it into steps.

use crate::analysis::order::{SequencedStep, area_under};
use crate::presolve::Mark;
use crate::rules::{ItemSelection, Refusals};
use crate::solve::{Instance, RuledInstance};

/// A sequence of items that keeps the rules.
pub(super) struct Counted {
    initial_weight: u64,
    steps: Vec<ItemStep>,
    pub(super) area: u128,
}

struct ItemStep {
    item: u32,
    /// The cost and the weight after this step.
    cost: u64,
    weight: u64,
    /// The hyperedges of the coverage that it completes.
    completes: Vec<u32>,
}

/// Takes each item of a sequence, after its prerequisites, if they all fit.
pub(super) fn count(
    instance: &RuledInstance,
    sequence: impl Iterator<Item = u32>,
    horizon: u64,
) -> Counted {
    let coverage = &instance.coverage;
    let budgets = coverage.budgets_within(horizon);
    let mut selection = instance.tally(&[]);
    let initial_weight = selection.weight;
    let mut is_done: Vec<bool> = selection.short.iter().map(|&short| short <= 0).collect();
    let mut refusals = Refusals::new(coverage);
    let mut steps = Vec::new();
    for item in sequence.filter(|&item| instance.marks[item as usize] == Mark::Open) {
        // An item that needs no other is not tried first and then taken again.
        if !selection.has(item) && selection.flips_alone(item) && selection.fits(item, &budgets) {
            take_cycle(&mut selection, &[item], &mut is_done, &mut steps);
            continue;
        }
        if !refusals.try_add(&mut selection, item, &budgets) {
            continue;
        }
        let mut added = selection.trail.clone();
        selection.undo(0);
        let rank = |item: &u32| coverage.ranks[*item as usize];
        added.sort_by_key(rank);
        for cycle in added.chunk_by(|left, right| rank(left) == rank(right)) {
            take_cycle(&mut selection, cycle, &mut is_done, &mut steps);
        }
    }
    let curve = steps.iter().map(|step| (step.cost, step.weight));
    let area = area_under([(0, initial_weight)].into_iter().chain(curve), horizon);
    Counted {
        initial_weight,
        steps,
        area,
    }
}

/// Takes one item, or several that are prerequisites of each other. Those are of no use until the last is taken.
fn take_cycle(
    selection: &mut ItemSelection,
    cycle: &[u32],
    is_done: &mut [bool],
    steps: &mut Vec<ItemStep>,
) {
    let coverage = selection.coverage;
    let weight = selection.weight;
    for &item in cycle {
        selection.flip(item);
        steps.push(ItemStep {
            item,
            cost: selection.cost(),
            weight,
            completes: Vec::new(),
        });
    }
    let Some(last) = steps.last_mut() else { return };
    last.weight = selection.weight;
    for &need in cycle.iter().flat_map(|&item| coverage.needs_of.row(item)) {
        for &edge in coverage.edges_of.row(need) {
            if selection.short[edge as usize] <= 0 && !is_done[edge as usize] {
                is_done[edge as usize] = true;
                last.completes.push(edge);
            }
        }
    }
}

pub(super) fn in_terms_of_the_input(
    instance: &RuledInstance,
    counted: &Counted,
    bound_at: impl Fn(u64) -> u64,
) -> Vec<SequencedStep> {
    let mut completed_at = vec![None; instance.coverage.weights.len()];
    let mut sequenced = Vec::new();
    let mut weight = counted.initial_weight;
    for step in &counted.steps {
        // Each copy is a step, and only the last of an item completes anything.
        let vertex = instance.items().vertex(step.item);
        for later_copies in (0..instance.items().size(step.item)).rev() {
            let cost = step.cost - u64::from(later_copies) * instance.cost(vertex);
            if later_copies == 0 {
                weight = step.weight;
            }
            sequenced.push(SequencedStep {
                vertex,
                cost,
                weight,
                bound: bound_at(cost),
                completes: Vec::new(),
            });
        }
        for &edge in &step.completes {
            completed_at[edge as usize] = Some(sequenced.len() - 1);
        }
    }
    for (edge, &number) in (0..).zip(&instance.unfolded.edge_numbers) {
        if let Some(place) = completed_at[number as usize] {
            sequenced[place].completes.push(edge);
        }
    }
    sequenced
}
