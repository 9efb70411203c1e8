//! Keeps count of a changing selection under rules.

use super::RuledInstance;
use crate::presolve::Mark;
use crate::rules::ItemSelection;
use crate::solve::Counter;

pub(super) struct RuledCounter<'a> {
    instance: &'a RuledInstance<'a>,
    selection: ItemSelection<'a>,
    /// How many chosen items are dropped, plus how many prerequisites each of them lacks.
    faults: isize,
}

impl<'a> RuledCounter<'a> {
    pub(super) fn new(instance: &'a RuledInstance<'a>) -> Self {
        Self {
            instance,
            selection: instance.tally(&[]),
            faults: 0,
        }
    }

    /// By how much the faults rise if an item is chosen.
    fn faults_of(&self, item: u32) -> isize {
        let coverage = &self.instance.coverage;
        let is_chosen = |other: &&u32| self.selection.has(**other);
        let prerequisites = coverage.prerequisites.row(item);
        let lacking = prerequisites.len() - prerequisites.iter().filter(is_chosen).count();
        let waiting = coverage.dependents.row(item).iter().filter(is_chosen);
        let is_dropped = self.instance.marks[item as usize] == Mark::Dropped;
        isize::from(is_dropped) + lacking as isize - waiting.count() as isize
    }
}

impl Counter for RuledCounter<'_> {
    fn set(&mut self, vertex: u32, copy: u32, is_chosen: bool) {
        let items = self.instance.items();
        let number = self.instance.owned_copies[vertex as usize].saturating_add(copy + 1);
        if let Some(item) = items.holding(vertex, number)
            && items.last_copy(item) == number
            && self.selection.has(item) != is_chosen
        {
            self.faults += self.faults_of(item) * if is_chosen { 1 } else { -1 };
            self.selection.flip(item);
            self.selection.trail.clear();
        }
    }

    fn weight(&self) -> u64 {
        self.selection.weight
    }

    fn is_allowed(&self) -> bool {
        let most = &self.instance.coverage.limits.most;
        self.faults == 0 && self.selection.unmet == 0 && self.selection.keeps(most)
    }
}
