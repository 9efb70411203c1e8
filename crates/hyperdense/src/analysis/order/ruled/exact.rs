//! The order of largest area of a few items under any rules, by dynamic programming over their subsets.
//!
//! The recurrence is that of [`best_order`](crate::analysis::order::exact::best_order), but it passes only through the
//! sets that keep the rules. The items of a cycle of prerequisites are one element of those sets.

use crate::analysis::order::area::area_of_gain;
use crate::presolve::Mark;
use crate::run::Meter;
use crate::solve::RuledInstance;

/// Every set of a few cycles. A set is a number whose bits say which cycles it holds.
pub(super) struct Subsets<'a> {
    /// The items of each cycle. Most cycles are a single item.
    cycles: Vec<&'a [u32]>,
    /// For each set its count, or `None` if it lacks a prerequisite, or passes a maximum or the horizon.
    counts: Vec<Option<SetCount>>,
    horizon: u64,
}

#[derive(Clone, Copy)]
struct SetCount {
    cost: u64,
    weight: u64,
    has_required: bool,
}

/// The best way to a set.
#[derive(Clone, Copy)]
struct BestPrefix {
    area: u128,
    last_cycle: usize,
}

impl<'a> Subsets<'a> {
    /// Counts every set. Returns `None` if there are too many, or if the meter stops it.
    pub(super) fn new(
        instance: &'a RuledInstance,
        horizon: u64,
        meter: &mut Meter,
    ) -> Option<Self> {
        let coverage = &instance.coverage;
        let cycles = useful_cycles(instance, meter.parameters().exact_ruled_order)?;
        let needed = prerequisites_of_each(instance, &cycles);
        let budgets = coverage.budgets_within(horizon);
        let mut selection = instance.tally(&[]);
        let mut counts = vec![None; 1 << cycles.len()];
        // In a Gray code each set differs from the one before it by one cycle.
        let mut set = 0usize;
        for turn in 0..counts.len() {
            if turn > 0 {
                let cycle = turn.trailing_zeros() as usize;
                set ^= 1 << cycle;
                for &item in cycles[cycle] {
                    selection.flip(item);
                }
                selection.trail.clear();
            }
            let has_prerequisites = members(set).all(|cycle| needed[cycle] & !set == 0);
            if has_prerequisites && selection.keeps(&budgets) {
                counts[set] = Some(SetCount {
                    cost: selection.cost(),
                    weight: selection.weight,
                    has_required: selection.unmet == 0,
                });
            }
            if meter.spend(selection.take_work() + 4 * cycles.len()) {
                return None;
            }
        }
        Some(Self {
            cycles,
            counts,
            horizon,
        })
    }

    /// The items of the best order that begins with a cheapest cover of what is required, or `None` if no cover fits.
    pub(super) fn best_order(&self) -> Option<Vec<u32>> {
        let paths = self.paths()?;
        let mut best: Option<(usize, u128)> = None;
        for (set, path) in paths.iter().enumerate() {
            if let (Some(path), Some(count)) = (path, self.counts[set])
                && count.has_required
                && best.is_none_or(|(_, area)| path.area > area)
            {
                best = Some((set, path.area));
            }
        }
        let (mut set, _) = best?;
        let mut items = Vec::new();
        while set != 0 {
            let cycle = paths[set]?.last_cycle;
            items.extend(self.cycles[cycle]);
            set ^= 1 << cycle;
        }
        items.reverse();
        Some(items)
    }

    /// For each set, the best way to it if there is any. It is `None` if no set covers what is required.
    fn paths(&self) -> Option<Vec<Option<BestPrefix>>> {
        let covers = self.counts.iter().flatten().filter(|set| set.has_required);
        let cost_of_required = covers.map(|set| set.cost).min()?;
        let mut paths: Vec<Option<BestPrefix>> = vec![None; self.counts.len()];
        paths[0] = Some(BestPrefix {
            area: 0,
            last_cycle: 0,
        });
        for (set, count) in self.counts.iter().enumerate() {
            let Some(count) = count else { continue };
            for cycle in members(set) {
                let before = set ^ (1 << cycle);
                let (Some(path), Some(earlier)) = (paths[before], self.counts[before]) else {
                    continue;
                };
                if !earlier.has_required && count.cost > cost_of_required {
                    continue;
                }
                let gain = count.weight - earlier.weight;
                let area = path.area + area_of_gain(gain, count.cost, self.horizon);
                if paths[set].is_none_or(|known| area > known.area) {
                    paths[set] = Some(BestPrefix {
                        area,
                        last_cycle: cycle,
                    });
                }
            }
        }
        Some(paths)
    }

    /// The cost and the weight of each set that covers more than all cheaper ones, by rising cost.
    pub(super) fn frontier(&self) -> Vec<(u64, u64)> {
        let counts = self.counts.iter().flatten();
        let mut sets: Vec<(u64, u64)> = counts.map(|set| (set.cost, set.weight)).collect();
        sets.sort_unstable();
        let mut frontier: Vec<(u64, u64)> = Vec::new();
        for (cost, weight) in sets {
            if frontier.last().is_none_or(|&(_, most)| weight > most) {
                frontier.push((cost, weight));
            }
        }
        frontier
    }
}

/// The cycles that may be chosen and that something needs, unless there are more than `most`. Those in the fewest
/// hyperedges come first, since a Gray code flips the first most often.
fn useful_cycles<'a>(instance: &'a RuledInstance, most: usize) -> Option<Vec<&'a [u32]>> {
    let coverage = &instance.coverage;
    let is_needed = |&item: &u32| {
        !coverage.needs_of.row(item).is_empty() || !coverage.dependents.row(item).is_empty()
    };
    let mut cycles = Vec::new();
    for cycle in coverage.cycles.iter() {
        if instance.marks[cycle[0] as usize] == Mark::Open && cycle.iter().any(is_needed) {
            if cycles.len() == most {
                return None;
            }
            cycles.push(cycle);
        }
    }
    cycles.sort_by_cached_key(|cycle| {
        let needs = cycle.iter().flat_map(|&item| coverage.needs_of.row(item));
        needs
            .map(|&need| coverage.edges_of.row(need).len())
            .sum::<usize>()
    });
    Some(cycles)
}

/// For each cycle, the set of those that hold its prerequisites.
fn prerequisites_of_each(instance: &RuledInstance, cycles: &[&[u32]]) -> Vec<usize> {
    let mut bits = vec![0; instance.marks.len()];
    for (place, cycle) in cycles.iter().enumerate() {
        for &item in *cycle {
            bits[item as usize] = 1 << place;
        }
    }
    let mut needed = vec![0; cycles.len()];
    for (place, cycle) in cycles.iter().enumerate() {
        for &item in *cycle {
            for &other in instance.coverage.prerequisites.row(item) {
                needed[place] |= bits[other as usize];
            }
        }
    }
    needed
}

/// The cycles that a set holds.
fn members(mut set: usize) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        if set == 0 {
            return None;
        }
        let cycle = set.trailing_zeros() as usize;
        set &= set - 1;
        Some(cycle)
    })
}
