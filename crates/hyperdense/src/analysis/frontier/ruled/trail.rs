//! Turns the changes of any selection into a trail of answers that have their prerequisites.

use std::rc::Rc;

use super::stops::RuledPick;
use crate::model::Coverage;
use crate::rules::ItemSelection;
use crate::run::Meter;

/// An item that is offered waits until it has its prerequisites, and is flipped only then.
pub(super) struct Trail<'a> {
    coverage: &'a Coverage,
    /// For each cycle, how many of its items are not offered, plus how many of their prerequisites wait.
    lacking: Vec<u32>,
    flips: Vec<u32>,
    cost: u64,
    /// The length and the cost at each place that is to become an answer.
    ends: Vec<(usize, u64)>,
}

impl<'a> Trail<'a> {
    /// A trail that starts with these items, which have their prerequisites.
    pub(super) fn new(coverage: &'a Coverage, first: impl IntoIterator<Item = u32>) -> Self {
        let mut lacking = vec![0; coverage.cycles.len()];
        for (&rank, prerequisites) in coverage.ranks.iter().zip(coverage.prerequisites.iter()) {
            let outside = prerequisites
                .iter()
                .filter(|&&other| coverage.ranks[other as usize] != rank);
            lacking[rank as usize] += 1 + outside.count() as u32;
        }
        let mut trail = Self {
            coverage,
            lacking,
            flips: Vec::new(),
            cost: 0,
            ends: Vec::new(),
        };
        for item in first {
            trail.set(item, true);
        }
        trail
    }

    /// Offers an item, or takes it back.
    pub(super) fn set(&mut self, item: u32, is_offered: bool) {
        let coverage = self.coverage;
        let mut waiting = Vec::new();
        let mut next = Some(coverage.ranks[item as usize]);
        while let Some(rank) = next {
            let lacking = &mut self.lacking[rank as usize];
            *lacking = if is_offered {
                *lacking - 1
            } else {
                *lacking + 1
            };
            if *lacking == u32::from(!is_offered) {
                for &member in coverage.cycles.row(rank) {
                    self.flips.push(member);
                    let cost = coverage.cost(member);
                    self.cost = if is_offered {
                        self.cost + cost
                    } else {
                        self.cost - cost
                    };
                    let dependents = coverage.dependents.row(member).iter();
                    let ranks = dependents.map(|&other| coverage.ranks[other as usize]);
                    waiting.extend(ranks.filter(|&other| other != rank));
                }
            }
            next = waiting.pop();
        }
    }

    /// Makes an answer of the selection as it stands.
    pub(super) fn end_here(&mut self) {
        self.ends.push((self.flips.len(), self.cost));
    }

    /// The trail's answers, which are known to be allowed and to have these weights.
    pub(super) fn with_weights(
        self,
        weights: impl Iterator<Item = u64>,
    ) -> impl Iterator<Item = RuledPick> {
        let trail: Rc<[u32]> = self.flips.into();
        self.ends
            .into_iter()
            .zip(weights)
            .map(move |((length, cost), weight)| RuledPick {
                cost,
                weight,
                trail: trail.clone(),
                length,
            })
    }

    /// Those of the trail's answers that keep the limits and have what is required, until the meter stops.
    pub(super) fn counted(self, meter: &mut Meter) -> Vec<RuledPick> {
        let trail: Rc<[u32]> = self.flips.into();
        let mut selection = ItemSelection::without_scores(self.coverage, []);
        let mut picks = Vec::new();
        for (length, cost) in self.ends {
            for &item in &trail[selection.trail.len()..length] {
                selection.flip(item);
            }
            if selection.unmet == 0 && selection.keeps(&self.coverage.limits.most) {
                picks.push(RuledPick {
                    cost,
                    weight: selection.weight,
                    trail: trail.clone(),
                    length,
                });
            }
            if meter.spend(selection.take_work()) {
                break;
            }
        }
        picks
    }
}
