//! The usual reductions of a full cover, which keep a cheapest one.

use super::restricted;
use crate::model::{Incidence, marked};
use crate::rules::containment::Containment;
use crate::run::Meter;

/// Another round follows one that removed at least this share of the incidences.
const LEAST_PROGRESS: f64 = 0.002;

pub(super) struct CoverReduction {
    /// The hyperedges that are left to cover, and the items for that.
    pub(super) sets: Incidence,
    /// For each of those items, its number in the whole.
    pub(super) items: Vec<u32>,
    /// The items of the whole that are taken.
    pub(super) taken: Vec<u32>,
}

impl CoverReduction {
    pub(super) fn new(whole: &Incidence, meter: &mut Meter) -> Self {
        let effort = meter.parameters().cover_reduction_effort;
        let mut allowance = meter.clone().capped(effort * whole.size() as u64);
        let mut reduction = Self {
            sets: whole.clone(),
            items: whole.vertices().collect(),
            taken: Vec::new(),
        };
        loop {
            let size = reduction.sets.size() as f64;
            reduction.reduce_once(&mut allowance);
            let removed = size - reduction.sets.size() as f64;
            if removed <= LEAST_PROGRESS * size || allowance.stopped() {
                break;
            }
        }
        meter.absorb(&allowance);
        reduction
    }

    fn reduce_once(&mut self, meter: &mut Meter) {
        let sets = &self.sets;
        let mut keeps_item = vec![true; sets.vertex_count()];
        let mut keeps_edge = vec![true; sets.edge_count()];
        for item in sets.vertices() {
            let edges = sets.incident(item);
            let is_forced = edges.iter().any(|&edge| sets.members(edge).len() == 1);
            if is_forced || sets.cost(item) == 0 {
                self.taken.push(self.items[item as usize]);
                for &edge in edges {
                    keeps_edge[edge as usize] = false;
                }
                keeps_item[item as usize] = false;
            }
        }
        drop_implied_edges(sets, &mut keeps_edge, meter);
        drop_dominated_items(sets, &mut keeps_item, meter);
        meter.spend(6 * sets.size());

        let kept = marked(&keeps_item);
        self.sets = restricted(sets, &kept, &marked(&keeps_edge));
        self.items = kept.iter().map(|&item| self.items[item as usize]).collect();
    }
}

/// A hyperedge that has all the items of another is covered whenever that one is.
fn drop_implied_edges(sets: &Incidence, is_kept: &mut [bool], meter: &mut Meter) {
    let mut containment = Containment::new(sets.by_edge(), sets.by_vertex());
    for edge in sets.edges() {
        if !is_kept[edge as usize] {
            continue;
        }
        let implied: Vec<u32> = containment
            .containers(edge, |other| is_kept[other as usize])
            .collect();
        for other in implied {
            is_kept[other as usize] = false;
        }
        if meter.spend(std::mem::take(&mut containment.work)) {
            break;
        }
    }
}

/// An item is not needed if it covers nothing, or if another covers all that it does and costs no more.
fn drop_dominated_items(sets: &Incidence, is_kept: &mut [bool], meter: &mut Meter) {
    let mut containment = Containment::new(sets.by_vertex(), sets.by_edge());
    for item in sets.vertices() {
        let is_rival = |other: u32| is_kept[other as usize] && sets.cost(other) <= sets.cost(item);
        if sets.incident(item).is_empty() || containment.containers(item, is_rival).next().is_some()
        {
            is_kept[item as usize] = false;
        }
        if meter.spend(std::mem::take(&mut containment.work)) {
            break;
        }
    }
}
