//! An order as milestones: the hyperedges that it completes, and the new vertices that each takes.

use hyperdense::Order;

use super::words::{edge_label, number};
use crate::input::PosedProblem;

/// A run of steps of which only the last completes anything.
pub(super) struct Milestone<'a> {
    /// The position of its last step.
    pub(super) last: usize,
    pub(super) vertices: Vec<u32>,
    /// This is empty only if the order ends on the way to a hyperedge.
    pub(super) completes: &'a [u32],
}

pub(super) fn milestones(order: &Order) -> Vec<Milestone<'_>> {
    let mut milestones = Vec::new();
    let mut taken = 0;
    for steps in order
        .steps
        .split_inclusive(|step| !step.completes.is_empty())
    {
        taken += steps.len();
        milestones.push(Milestone {
            last: taken - 1,
            vertices: steps.iter().map(|step| step.vertex).collect(),
            completes: &order.steps[taken - 1].completes,
        });
    }
    milestones
}

/// The first hyperedge that a milestone completes and the number of the others, or the one that it is on the way to.
pub(super) fn title_of(problem: &PosedProblem, order: &Order, milestone: &Milestone) -> String {
    match (milestone.completes, order.steps[milestone.last].towards) {
        ([only], _) => edge_label(problem, *only),
        ([first, others @ ..], _) => format!(
            "{} (and {} more)",
            edge_label(problem, *first),
            number(others.len())
        ),
        ([], Some(aim)) => format!("(on the way to {})", edge_label(problem, aim)),
        ([], None) => "(nothing)".into(),
    }
}
