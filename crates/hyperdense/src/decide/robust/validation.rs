//! Finds out how much smoothing does best on hyperedges that the solver has not seen.

use std::ops::Range;

use rand::SeedableRng;

use super::smoothing::{choose, smoothed};
use crate::decide::sequence::pass_work;
use crate::decide::single_threaded;
use crate::engine::Settings;
use crate::engine::side_by_side;
use crate::goal::Random;
use crate::hypergraph::Incidence;
use crate::meter::Meter;
use crate::shaping::Shaping;

/// The values of α that are tried, in tenths. A little smoothing already changes much, so they lie closer there.
pub(super) const TENTHS: [u64; 6] = [0, 1, 2, 4, 7, 10];

/// The input is cut into this many parts, and each is held out in turn.
const FOLDS: u64 = 5;

/// The engine's work per incidence in one trial. It reaches the envelope and a first search.
const EFFORT: u64 = 250;

/// For each of [`TENTHS`], the weight that its choices cover of the parts held out.
///
/// The last part goes first, since it is most like the future. Parts that the meter leaves no time
/// for do not count, and if that is all of them there is no result.
pub(super) fn scores(
    graph: &Incidence,
    shaping: &Shaping,
    room: u64,
    settings: &Settings,
    meter: &mut Meter,
) -> Option<Vec<u64>> {
    let mut totals = None;
    let threads = settings.threads.min(TENTHS.len());
    let boundary = |fold: u64| (graph.edge_count() as u64 * fold / FOLDS) as u32;
    for held in (0..FOLDS).rev().map(|fold| boundary(fold)..boundary(fold + 1)).filter(|held| !held.is_empty()) {
        let seed = settings.seed;
        let lane = |first: &mut usize| {
            let mut own = meter.clone();
            let tried = TENTHS.iter().skip(*first).step_by(threads);
            (tried.map(|&tenths| trial(graph, shaping, room, &held, tenths, seed, &mut own)).collect::<Vec<_>>(), own)
        };
        let lanes = side_by_side(&mut (0..threads).collect::<Vec<_>>(), lane);
        lanes.iter().for_each(|(_, used)| meter.absorb(used));
        let found = (0..TENTHS.len()).map(|place| lanes[place % threads].0[place / threads]);
        let Some(found) = found.collect::<Option<Vec<u64>>>() else { break };
        if std::env::var_os("HD_FOLDS").is_some() {
            eprintln!("   {held:?} {found:?}");
        }
        let totals: &mut Vec<u64> = totals.get_or_insert_with(|| vec![0; TENTHS.len()]);
        totals.iter_mut().zip(found).for_each(|(total, weight)| *total += weight);
    }
    totals
}

/// Chooses without the hyperedges in `held`, and scores on them. A trial that was cut short has no score.
fn trial(
    graph: &Incidence,
    shaping: &Shaping,
    room: u64,
    held: &Range<u32>,
    tenths: u64,
    seed: u64,
    meter: &mut Meter,
) -> Option<u64> {
    if meter.spend(pass_work(graph)) {
        return None;
    }
    let smoothed = smoothed(graph, &shaping.marks, held, tenths);
    let mut allowance = meter.clone().capped(EFFORT * (smoothed.size() as u64 + 10_000));
    let chosen =
        choose(&smoothed, shaping, room, &[], &single_threaded(&mut Random::seed_from_u64(seed)), &mut allowance);
    meter.absorb(&allowance);
    let chosen = chosen.filter(|_| !meter.stopped())?;
    let is_covered = |&edge: &u32| graph.members(edge).iter().all(|&vertex| chosen[vertex as usize]);
    Some(held.clone().filter(is_covered).map(|edge| graph.weight(edge)).sum())
}
