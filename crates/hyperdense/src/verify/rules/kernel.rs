//! The problem that a [`Kernel`](crate::proof::Step::Kernel) step leaves.
//!
//! The later steps of a proof use the numbers that the solver gives it in `rules/part.rs`, so both must number it alike.

use super::RuledReplay;
use crate::model::{BUDGET_ROW, Coverage, Draft};

/// A claim on a coverage whose items are all open.
pub(super) struct CheckedKernel {
    pub(super) coverage: Coverage,
    pub(super) budget: u64,
    pub(super) target: u64,
}

impl CheckedKernel {
    pub(super) fn replay(&self) -> RuledReplay<'_> {
        let all_open = vec![None; self.coverage.costs.len()];
        RuledReplay::new(&self.coverage, &all_open, Some(self.budget), self.target)
    }
}

/// The lists of a [`Kernel`](crate::proof::Step::Kernel) step.
pub(super) struct KernelLists {
    pub(super) take: Vec<u32>,
    pub(super) items: Vec<u32>,
    pub(super) edges: Vec<u32>,
}

/// What becomes of an item.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Taken,
    /// It has this number in the kernel.
    Kept(u32),
    Dropped,
    /// It may be chosen, so the kernel must have no use for it.
    Ignored,
}

impl KernelLists {
    /// A selection that satisfies the old claim gives one for the new: those of its items that are kept. `marks` and
    /// `can_earn` are what the checker has concluded of the items and the hyperedges, without a contradiction.
    pub(super) fn kernel(
        &self,
        whole: &Coverage,
        marks: &[Option<bool>],
        can_earn: &[bool],
        mut rooms: Vec<i64>,
        target: u64,
    ) -> Result<CheckedKernel, &'static str> {
        let fates = self.fates(marks)?;
        if !rises_below(&self.edges, can_earn.len()) {
            return Err("its hyperedges do not rise, or lie beyond the last");
        }
        self.spend_taken(whole, &fates, &mut rooms)?;
        let budget = std::mem::replace(&mut rooms[BUDGET_ROW], whole.limits.most[BUDGET_ROW]);

        let mut draft = Draft {
            limits: whole.limits.restricted(&self.items, rooms),
            ..Draft::default()
        };
        for &item in &self.items {
            draft.costs.push(whole.cost(item));
            let prerequisites = whole.prerequisites.row(item);
            draft.prerequisites.push(kept(prerequisites, &fates));
        }
        let counted = self.draft_edges(whole, &fates, can_earn, &mut draft)?;
        Ok(CheckedKernel {
            coverage: draft.finish().0,
            budget: u64::try_from(budget).map_err(|_| "it takes more than the budget")?,
            target: target.saturating_sub(counted),
        })
    }

    /// Gives the draft the needs and the listed hyperedges. Returns the weight of those that are not listed but may count.
    fn draft_edges(
        &self,
        whole: &Coverage,
        fates: &[Fate],
        can_earn: &[bool],
        draft: &mut Draft,
    ) -> Result<u64, &'static str> {
        let has =
            |items: &[u32], fate: Fate| items.iter().any(|&item| fates[item as usize] == fate);
        let mut is_met = Vec::new();
        let mut has_ignored_item = Vec::new();
        for items in whole.needs.iter() {
            is_met.push(has(items, Fate::Taken));
            has_ignored_item.push(has(items, Fate::Ignored));
            draft.needs.push(kept(items, fates));
        }

        let mut counted = 0;
        let mut listed = self.edges.iter().peekable();
        for (edge, needs) in (0..).zip(whole.edges.iter()) {
            let unmet = needs.iter().copied().filter(|&need| !is_met[need as usize]);
            let met_count = (needs.len() - unmet.clone().count()) as u32;
            let lacking = whole.least[edge as usize].saturating_sub(met_count);
            let weight = whole.weights[edge as usize];
            if listed.next_if_eq(&&edge).is_none() {
                if lacking == 0 || can_earn[edge as usize] {
                    counted += weight;
                }
                continue;
            }
            if unmet.clone().any(|need| has_ignored_item[need as usize]) {
                return Err("it leaves out an item that meets a need");
            }
            let open = unmet.filter(|&need| !draft.needs.row(need).is_empty());
            draft.edges.push(open);
            draft
                .terms
                .push((lacking, weight, whole.required[edge as usize]));
        }
        Ok(counted)
    }

    /// Takes the amounts of the taken items from the `rooms`, and checks that no minimum has a use for an ignored item.
    fn spend_taken(
        &self,
        whole: &Coverage,
        fates: &[Fate],
        rooms: &mut [i64],
    ) -> Result<(), &'static str> {
        for &item in &self.take {
            whole.limits.spend(item, rooms);
        }
        for item in whole.items() {
            let mut terms = whole.limits.terms(item);
            if fates[item as usize] == Fate::Ignored
                && terms.any(|term| term.amount < 0 && rooms[term.row] < 0)
            {
                return Err("it leaves out an item that counts towards a minimum");
            }
        }
        Ok(())
    }

    fn fates(&self, marks: &[Option<bool>]) -> Result<Vec<Fate>, &'static str> {
        if !rises_below(&self.take, marks.len()) || !rises_below(&self.items, marks.len()) {
            return Err("its items do not rise, or lie beyond the last");
        }
        let unlisted = |&mark: &Option<bool>| match mark {
            Some(false) => Fate::Dropped,
            _ => Fate::Ignored,
        };
        let mut fates: Vec<Fate> = marks.iter().map(unlisted).collect();
        for (number, &item) in (0..).zip(&self.items) {
            fates[item as usize] = Fate::Kept(number);
        }
        for &item in &self.take {
            if marks[item as usize] != Some(true) || fates[item as usize] != Fate::Ignored {
                return Err("it takes an item that is not taken, or keeps it too");
            }
            fates[item as usize] = Fate::Taken;
        }
        Ok(fates)
    }
}

/// The numbers in the kernel of those of these items that it keeps.
fn kept(items: &[u32], fates: &[Fate]) -> impl Iterator<Item = u32> {
    items.iter().filter_map(|&item| match fates[item as usize] {
        Fate::Kept(number) => Some(number),
        _ => None,
    })
}

fn rises_below(numbers: &[u32], end: usize) -> bool {
    numbers.is_sorted_by(|left, right| left < right)
        && numbers.last().is_none_or(|&last| (last as usize) < end)
}
