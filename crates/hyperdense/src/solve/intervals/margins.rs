//! The margins of a selection of segments, from running sums along the line.

use super::IntervalInstance;
use crate::interval::{Counts, depths};
use crate::model::marked;
use crate::presolve::Mark;
use crate::solve::Margins;

pub(super) fn margins(instance: &IntervalInstance, vertices: &[u32]) -> Margins {
    let chosen = instance.with_owned(vertices);
    let is_unchosen: Vec<bool> = chosen.iter().map(|&is_chosen| !is_chosen).collect();
    let unchosen = marked(&is_unchosen);
    let counts = Counts::new(is_unchosen.into_iter());

    let covered = instance
        .intervals
        .all_runs()
        .filter(|&run| counts.within(run) == 0);
    let mut marginal_weights: Vec<u64> = depths(chosen.len(), covered)
        .into_iter()
        .map(i64::unsigned_abs)
        .collect();
    let mut near_misses = Vec::new();
    for (edge, run) in (0..).zip(instance.intervals.all_runs()) {
        let first = counts.before[run.start as usize] as usize;
        let lacks = &unchosen[first..first + counts.within(run) as usize];
        let is_excluded = |&vertex: &u32| instance.marks[vertex as usize] == Mark::Dropped;
        if !(1..=Margins::MOST_LACKING).contains(&lacks.len()) || lacks.iter().any(is_excluded) {
            continue;
        }
        if let [vertex] = *lacks {
            marginal_weights[vertex as usize] += run.weight;
        }
        near_misses.push((edge, lacks.to_vec()));
    }
    Margins::from_marginal_weights(
        instance,
        &instance.listed(marked(&chosen)),
        &marginal_weights,
        near_misses,
    )
}
