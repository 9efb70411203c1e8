//! What is left to decide once some items are taken and some dropped.

use crate::model::{BUDGET_ROW, Coverage, Draft, marked};
use crate::presolve::Mark;
use crate::run::Answer;

/// The open items that can still be of use, and the hyperedges that hang on them.
pub(crate) struct Part {
    pub(crate) coverage: Coverage,
    /// For each item here, its number in the whole. They rise.
    pub(crate) items: Vec<u32>,
    /// The taken items, and what they cover.
    pub(crate) settled: Answer,
}

impl Part {
    /// The part for answers that cost at most `budget` in all. The marks must respect the prerequisites
    /// (see [`spread`]), and the taken items the maxima.
    pub(crate) fn new(whole: &Coverage, marks: &[Mark], budget: u64) -> Self {
        let is = |item: u32, mark| marks[item as usize] == mark;
        let mut budgets = whole.budgets_within(budget);
        let mut settled = Answer::default();
        for item in whole.items().filter(|&item| is(item, Mark::Taken)) {
            settled.vertices.push(item);
            settled.cost += whole.cost(item);
            whole.limits.spend(item, &mut budgets);
        }
        let room = budgets[BUDGET_ROW].max(0) as u64;
        let standing = |items: &[u32]| match items.iter().any(|&item| is(item, Mark::Taken)) {
            true => (Mark::Taken, 0),
            false => {
                let costs = items
                    .iter()
                    .filter(|&&item| is(item, Mark::Open))
                    .map(|&item| whole.cost(item));
                costs
                    .min()
                    .map_or((Mark::Dropped, 0), |cheapest| (Mark::Open, cheapest))
            }
        };
        let standings: Vec<(Mark, u64)> = whole.needs.iter().map(standing).collect();

        let mut draft = Draft::default();
        let (mut open, mut is_live) = (Vec::new(), vec![false; whole.needs.len()]);
        for (edge, needs) in whole.edges.iter().enumerate() {
            let (mut lacking, mut cheapest) = (whole.least[edge], u64::MAX);
            open.clear();
            for &need in needs {
                match standings[need as usize] {
                    (Mark::Taken, _) => lacking = lacking.saturating_sub(1),
                    (Mark::Open, cost) => {
                        open.push(need);
                        cheapest = cheapest.min(cost);
                    }
                    (Mark::Dropped, _) => {}
                }
            }
            let least_cost =
                || cheapest.saturating_mul(lacking.div_ceil(whole.overlaps[edge]).into());
            if lacking == 0 {
                settled.weight += whole.weights[edge];
            } else if whole.required[edge]
                || (whole.weights[edge] > 0
                    && open.len() >= lacking as usize
                    && least_cost() <= room)
            {
                open.iter().for_each(|&need| is_live[need as usize] = true);
                draft.edges.push(open.iter().copied());
                draft
                    .terms
                    .push((lacking, whole.weights[edge], whole.required[edge]));
            }
        }

        let mut is_useful = vec![false; marks.len()];
        let mut waiting: Vec<u32> = marked(&is_live)
            .into_iter()
            .flat_map(|need| whole.needs.row(need))
            .copied()
            .collect();
        let helps_a_minimum = |&item: &u32| {
            whole
                .limits
                .terms(item)
                .any(|term| term.amount < 0 && budgets[term.row] < 0)
        };
        waiting.extend(whole.items().filter(helps_a_minimum));
        while let Some(item) = waiting.pop() {
            if is(item, Mark::Open) && !std::mem::replace(&mut is_useful[item as usize], true) {
                waiting.extend(whole.prerequisites.row(item));
            }
        }
        let (items, mut numbers) = (marked(&is_useful), vec![None; marks.len()]);
        (0..)
            .zip(&items)
            .for_each(|(number, &item)| numbers[item as usize] = Some(number));
        let number = |item: &u32| numbers[*item as usize];
        whole
            .needs
            .iter()
            .for_each(|items| draft.needs.push(items.iter().filter_map(number)));
        for &item in &items {
            draft.costs.push(whole.cost(item));
            draft
                .prerequisites
                .push(whole.prerequisites.row(item).iter().filter_map(number));
        }
        budgets[BUDGET_ROW] = room as i64;
        draft.limits = whole.limits.restricted(&items, budgets);
        Self {
            coverage: draft.finish().0,
            items,
            settled,
        }
    }

    /// Those of these items of the whole that are in the part, by their numbers here and in the same order.
    pub(crate) fn project(&self, items: &[u32]) -> Vec<u32> {
        items
            .iter()
            .filter_map(|item| Some(self.items.binary_search(item).ok()? as u32))
            .collect()
    }

    /// The numbers that these items have in the whole.
    pub(crate) fn expand<'a>(&'a self, items: &'a [u32]) -> impl Iterator<Item = u32> + 'a {
        items.iter().map(|&item| self.items[item as usize])
    }

    /// An answer here as an answer to the whole.
    pub(crate) fn lift(&self, answer: &Answer) -> Answer {
        Answer {
            vertices: self
                .settled
                .vertices
                .iter()
                .copied()
                .chain(self.expand(&answer.vertices))
                .collect(),
            cost: self.settled.cost + answer.cost,
            weight: self.settled.weight + answer.weight,
        }
    }
}

/// Takes an item with its prerequisites, or drops it with all that depend on it. Says whether that contradicts no mark.
pub(crate) fn spread(coverage: &Coverage, marks: &mut [Mark], item: u32, mark: Mark) -> bool {
    let along = if mark == Mark::Taken {
        &coverage.prerequisites
    } else {
        &coverage.dependents
    };
    let (mut next, mut waiting) = (Some(item), Vec::new());
    while let Some(item) = next {
        if marks[item as usize] == Mark::Open {
            marks[item as usize] = mark;
            waiting.extend(along.row(item));
        } else if marks[item as usize] != mark {
            return false;
        }
        next = waiting.pop();
    }
    true
}
