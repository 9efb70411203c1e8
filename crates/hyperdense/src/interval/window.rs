//! The best single stretch of a line: a quick answer, for when the programme cannot finish.

use super::line::Line;
use crate::run::{Goal, SolverAnswer};

/// The best selection of consecutive vertices. A target must be positive, and within reach.
pub(super) fn best_window(line: &Line, goal: Goal) -> SolverAnswer {
    // The window from `start` to `end` holds `weight`. Both ends only move forwards.
    let mut start = 0;
    let mut weight = 0;
    let (mut best_objective, mut best_vertices) = match goal {
        Goal::Densest { .. } => (0, 0..0),
        Goal::MinUnion { .. } => (line.total_cost(), 0..line.vertex_count()),
    };
    for end in 1..=line.vertex_count() {
        weight += line
            .ending(end)
            .filter(|run| run.start >= start)
            .map(|run| run.weight)
            .sum::<u64>();
        loop {
            let cost = line.position(end) - line.position(start);
            let (objective, must_shrink) = match goal {
                Goal::Densest { budget } => (weight, cost > budget),
                Goal::MinUnion { target } => (cost, weight >= target),
            };
            if goal.allows(cost, weight) && goal.prefers(objective, best_objective) {
                best_objective = objective;
                best_vertices = start..end;
            }
            if !must_shrink {
                break;
            }
            weight -= line
                .starting(start)
                .filter(|run| run.end <= end)
                .map(|run| run.weight)
                .sum::<u64>();
            start += 1;
        }
    }
    line.counted(best_vertices.collect())
}
