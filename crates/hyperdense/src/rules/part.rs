//! What is left to decide once some items are taken and some dropped.
//!
//! The checker builds the same part by itself in `verify/rules/kernel.rs`. A proof holds only if both number it alike.

use crate::model::{BUDGET_ROW, Coverage, Draft, marked};
use crate::presolve::Mark;
use crate::run::SolverAnswer;

/// The open items that can still be of use, and the hyperedges that hang on them.
pub(crate) struct OpenPart {
    pub(crate) coverage: Coverage,
    /// For each item here, its number in the whole. They rise.
    pub(crate) items: Vec<u32>,
    /// The hyperedges of the whole that are here. They rise.
    pub(super) edges: Vec<u32>,
    /// The taken items, and what they cover.
    pub(crate) settled: SolverAnswer,
}

/// How a need stands.
#[derive(Clone, Copy)]
enum Standing {
    Met,
    Open { least_cost: u64 },
    Lost,
}

impl Standing {
    fn of(items: &[u32], coverage: &Coverage, marks: &[Mark]) -> Self {
        if items
            .iter()
            .any(|&item| marks[item as usize] == Mark::Taken)
        {
            return Self::Met;
        }
        let open = items
            .iter()
            .filter(|&&item| marks[item as usize] == Mark::Open);
        match open.map(|&item| coverage.cost(item)).min() {
            Some(least_cost) => Self::Open { least_cost },
            None => Self::Lost,
        }
    }
}

impl OpenPart {
    /// The part for answers that cost at most `budget` in all. The marks must respect the prerequisites
    /// (see [`spread`]), and the taken items the maxima. Marks for the hyperedges may follow those for the items.
    pub(crate) fn new(whole: &Coverage, marks: &[Mark], budget: u64) -> Self {
        let mut rooms = whole.budgets_within(budget);
        let mut settled = SolverAnswer::default();
        for item in whole.items() {
            if marks[item as usize] == Mark::Taken {
                settled.vertices.push(item);
                settled.cost += whole.cost(item);
                whole.limits.spend(item, &mut rooms);
            }
        }
        // The budget belongs to the goal, and not to the coverage.
        let room = std::mem::replace(&mut rooms[BUDGET_ROW], whole.limits.most[BUDGET_ROW]);

        let mut draft = Draft::with_room_for(&whole.edges);
        let (edges, settled_weight) = sift_edges(whole, marks, room.max(0) as u64, &mut draft);
        settled.weight = settled_weight;
        let items = useful_items(whole, marks, &draft.edges.items, &rooms);
        let mut numbers = vec![None; whole.costs.len()];
        for (number, &item) in (0..).zip(&items) {
            numbers[item as usize] = Some(number);
        }
        let number = |&item: &u32| numbers[item as usize];
        for items in whole.needs.iter() {
            draft.needs.push(items.iter().filter_map(number));
        }
        for &item in &items {
            draft.costs.push(whole.cost(item));
            let prerequisites = whole.prerequisites.row(item).iter();
            draft.prerequisites.push(prerequisites.filter_map(number));
        }
        draft.limits = whole.limits.restricted(&items, rooms);
        Self {
            coverage: draft.finish().0,
            items,
            edges,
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
    pub(crate) fn lift(&self, answer: &SolverAnswer) -> SolverAnswer {
        SolverAnswer {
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

/// Writes the hyperedges that may yet count into a draft, each with its open needs. Returns their numbers, and the weight
/// of those that count already.
fn sift_edges(whole: &Coverage, marks: &[Mark], room: u64, draft: &mut Draft) -> (Vec<u32>, u64) {
    let standing = |items| Standing::of(items, whole, marks);
    let standings: Vec<Standing> = whole.needs.iter().map(standing).collect();
    let edge_marks = &marks[whole.costs.len()..];
    let mut edges = Vec::with_capacity(whole.edges.len());
    let mut covered = 0;
    let mut open = Vec::new();
    for (edge, needs) in whole.edges.iter().enumerate() {
        let mut lacking = whole.least[edge];
        let mut cheapest = u64::MAX;
        open.clear();
        for &need in needs {
            match standings[need as usize] {
                Standing::Met => lacking = lacking.saturating_sub(1),
                Standing::Open { least_cost } => {
                    open.push(need);
                    cheapest = cheapest.min(least_cost);
                }
                Standing::Lost => {}
            }
        }
        let weight = whole.weights[edge];
        let is_required = whole.required[edge];
        let can_earn = weight > 0
            && edge_marks.get(edge) != Some(&Mark::Dropped)
            && open.len() >= lacking as usize
            && u128::from(cheapest) * u128::from(lacking)
                <= u128::from(room) * u128::from(whole.overlaps[edge]);
        if lacking == 0 {
            covered += weight;
        } else if is_required || can_earn {
            edges.push(edge as u32);
            draft.edges.push(open.iter().copied());
            draft.terms.push((lacking, weight, is_required));
        }
    }
    (edges, covered)
}

/// The open items that meet one of these needs or count towards an unmet minimum, and their open prerequisites.
fn useful_items(whole: &Coverage, marks: &[Mark], needs: &[u32], rooms: &[i64]) -> Vec<u32> {
    let mut is_live = vec![false; whole.needs.len()];
    for &need in needs {
        is_live[need as usize] = true;
    }
    let mut waiting: Vec<u32> = Vec::new();
    for need in marked(&is_live) {
        waiting.extend(whole.needs.row(need));
    }
    let helps_a_minimum = |&item: &u32| {
        let mut terms = whole.limits.terms(item);
        terms.any(|term| term.amount < 0 && rooms[term.row] < 0)
    };
    waiting.extend(whole.items().filter(helps_a_minimum));
    let mut is_useful = vec![false; whole.costs.len()];
    while let Some(item) = waiting.pop() {
        if marks[item as usize] == Mark::Open
            && !std::mem::replace(&mut is_useful[item as usize], true)
        {
            waiting.extend(whole.prerequisites.row(item));
        }
    }
    marked(&is_useful)
}

/// Takes an item with its prerequisites, or drops it with all that depend on it. Says whether that contradicts no mark.
pub(crate) fn spread(coverage: &Coverage, marks: &mut [Mark], item: u32, mark: Mark) -> bool {
    let along = if mark == Mark::Taken {
        &coverage.prerequisites
    } else {
        &coverage.dependents
    };
    let mut next = Some(item);
    let mut waiting = Vec::new();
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
