//! What adding or removing each of many items would change, with all that it takes along.
//!
//! To add an item is to add one of its prerequisites first, and to remove one is to remove a dependent first. So the
//! items form a forest, and a walk through it flips each link of a long chain once, and not once for each later link.

use crate::model::Rows;
use crate::rules::ItemSelection;
use crate::run::Meter;

/// The meter is not asked during so many passes over the input, and so much more work. Nearly every input needs less.
const FREE_PASSES: usize = 32;
const FREE_WORK: usize = 1 << 24;

/// The weight of the selection after a change, and the cost of the items that were flipped for it.
#[derive(Clone, Copy, Default)]
pub(super) struct Change {
    pub(super) weight: u64,
    pub(super) cost: u64,
}

enum WalkStep {
    Enter { item: u32, cost_so_far: u64 },
    Leave { trail_length: usize },
}

/// The change for each of these distinct items, or `None` if the meter stops first. Otherwise the selection is left as it
/// was.
pub(super) fn changes(
    selection: &mut ItemSelection,
    items: &[u32],
    is_added: bool,
    cost: impl Fn(u32) -> u64,
    meter: &mut Meter,
) -> Option<Vec<Change>> {
    let parents = parents(selection, items, is_added);
    let pairs = items
        .iter()
        .filter_map(|&item| Some((parents[item as usize]?, item)));
    let children = Rows::of_pairs(parents.len(), pairs);
    let roots = items
        .iter()
        .filter(|&&item| parents[item as usize].is_none());
    let mut visits: Vec<WalkStep> = roots
        .map(|&item| WalkStep::Enter {
            item,
            cost_so_far: 0,
        })
        .collect();

    let mut changes = vec![Change::default(); parents.len()];
    let mut free_work = FREE_PASSES * selection.coverage.size() + FREE_WORK;
    while let Some(visit) = visits.pop() {
        let work = selection.take_work();
        if work > free_work && meter.spend(work) {
            return None;
        }
        free_work = free_work.saturating_sub(work);
        match visit {
            WalkStep::Enter { item, cost_so_far } => {
                let trail_length = selection.trail.len();
                selection.set(item, is_added);
                let own_cost: u64 = selection.trail[trail_length..]
                    .iter()
                    .copied()
                    .map(&cost)
                    .sum();
                let cost_so_far = cost_so_far + own_cost;
                changes[item as usize] = Change {
                    weight: selection.weight,
                    cost: cost_so_far,
                };
                visits.push(WalkStep::Leave { trail_length });
                for &item in children.row(item) {
                    visits.push(WalkStep::Enter { item, cost_so_far });
                }
            }
            WalkStep::Leave { trail_length } => selection.undo(trail_length),
        }
    }
    Some(items.iter().map(|&item| changes[item as usize]).collect())
}

/// For each of the items, another that it takes along, and which itself takes along the longest chain.
fn parents(selection: &ItemSelection, items: &[u32], is_added: bool) -> Vec<Option<u32>> {
    let coverage = selection.coverage;
    let mut ordered = items.to_vec();
    ordered.sort_by_key(|&item| coverage.ranks[item as usize]);
    let mut along = &coverage.prerequisites;
    if !is_added {
        ordered.reverse();
        along = &coverage.dependents;
    }
    let mut parents = vec![None; coverage.costs.len()];
    // The depth is 0 for an item that is not yet placed, or whose change changes nothing.
    let mut depths = vec![0; coverage.costs.len()];
    let mut previous = None;
    for item in ordered {
        if selection.has(item) == is_added {
            continue;
        }
        let is_same_cycle =
            |&other: &u32| coverage.ranks[other as usize] == coverage.ranks[item as usize];
        let placed = along
            .row(item)
            .iter()
            .copied()
            .filter(|&other| depths[other as usize] > 0);
        let parent = previous
            .filter(is_same_cycle)
            .or(placed.max_by_key(|&other| depths[other as usize]));
        depths[item as usize] = 1 + parent.map_or(0, |parent| depths[parent as usize]);
        parents[item as usize] = parent;
        previous = Some(item);
    }
    parents
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing::brute_force::for_seeds;
    use crate::testing::ruled::ruled;
    use crate::{Hypergraph, Rules};

    #[test]
    fn each_change_is_what_it_would_be_alone() {
        for_seeds(500, |random| {
            let Some(unfolded) = ruled(random).unfolded else {
                return;
            };
            let coverage = &unfolded.coverage;
            let mut selection = ItemSelection::of(coverage, []);
            selection.set(random.random_range(coverage.items()), true);
            selection.set(random.random_range(coverage.items()), true);
            selection.trail.clear();
            let items: Vec<u32> = coverage
                .items()
                .filter(|_| random.random_ratio(3, 4))
                .collect();
            let is_added = random.random();
            let changes = changes(
                &mut selection,
                &items,
                is_added,
                |item| coverage.cost(item),
                &mut Meter::unlimited(),
            )
            .unwrap();
            for (item, change) in items.into_iter().zip(changes) {
                let cost_before = selection.cost();
                selection.set(item, is_added);
                let alone = (selection.weight, selection.cost().abs_diff(cost_before));
                assert_eq!((change.weight, change.cost), alone);
                selection.undo(0);
            }
        });
    }

    /// The changes of all of 20,000 items under a meter that has stopped.
    fn without_time(prerequisites: Vec<(u32, u32)>, is_added: bool) -> Option<Vec<Change>> {
        let rules = Rules {
            prerequisites,
            ..Rules::default()
        };
        let sets = (0..20_000).map(|vertex| [vertex.to_string()]);
        let graph = Hypergraph::from_sets(sets)
            .unwrap()
            .with_rules(rules)
            .unwrap();
        let coverage = &graph.unfolded.unwrap().coverage;
        let items: Vec<u32> = coverage.items().collect();
        let mut selection = ItemSelection::of(coverage, coverage.items().filter(|_| !is_added));
        changes(
            &mut selection,
            &items,
            is_added,
            |_| 1,
            &mut Meter::unlimited().capped(0),
        )
    }

    #[test]
    fn a_long_chain_needs_no_time_from_the_meter() {
        for is_added in [true, false] {
            let chain = (1..20_000).map(|vertex| (vertex, vertex - 1));
            assert!(without_time(chain.collect(), is_added).is_some());
        }
    }

    #[test]
    fn many_items_that_each_need_two_long_chains_answer_to_the_meter() {
        let chains = (2..10_000).map(|vertex| (vertex, vertex - 2));
        let leaves = (10_000..20_000).flat_map(|vertex| [(vertex, 9998), (vertex, 9999)]);
        assert!(without_time(chains.chain(leaves).collect(), true).is_none());
    }
}
