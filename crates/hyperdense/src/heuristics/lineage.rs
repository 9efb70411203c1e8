//! A set that episodes improve, one after another.

use super::{Area, crossover};
use crate::goal::Answer;
use crate::meter::Meter;

/// A lineage gets at least this much work per incidence to improve again.
const LEAST_PATIENCE: u64 = 400;

#[derive(Clone, Debug, Default)]
pub(super) struct Lineage {
    /// The heaviest set so far. A falling budget can leave it too costly, and then any set replaces it.
    pub(super) lead: Answer,
    work: u64,
    work_at_last_advance: u64,
}

impl Lineage {
    pub(super) fn is_alive(&self) -> bool {
        self.lead.weight > 0
    }

    /// Takes a set from elsewhere as the lead, unless the lead is within the budget and that set is no better.
    pub(super) fn adopt(&mut self, set: Answer, budget: u64) {
        if !self.is_alive() || self.lead.cost > budget || (set.cost <= budget && set.weight > self.lead.weight) {
            self.lead = set;
        }
    }

    /// Takes in a set within the budget, and the best parts of some others. Says whether the lead got heavier.
    pub(super) fn advance(
        &mut self,
        area: &Area,
        set: Answer,
        samples: &[Vec<u32>],
        budget: u64,
        meter: &mut Meter,
    ) -> bool {
        let before = if self.lead.cost > budget { 0 } else { self.lead.weight };
        // Taking an equal set lets the search drift along a plateau.
        let loser = if set.weight >= before { std::mem::replace(&mut self.lead, set) } else { set };
        for other in samples.iter().chain([&loser.vertices]) {
            if let Some(mix) =
                crossover::cross(&area.reduction.graph, &self.lead, other, budget, area.scales.price, meter)
            {
                self.lead = mix;
            }
        }
        self.lead.weight > before
    }

    pub(super) fn age(&mut self, work: u64, has_advanced: bool) {
        self.work += work;
        if has_advanced {
            self.work_at_last_advance = self.work;
        }
    }

    /// Starts afresh if it has gone as long without an advance as it took to get here.
    pub(super) fn end_if_stalled(&mut self, size: usize) {
        if self.work - self.work_at_last_advance > self.work_at_last_advance.max(LEAST_PATIENCE * size as u64) {
            *self = Self::default();
        }
    }
}
