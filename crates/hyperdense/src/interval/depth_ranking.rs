//! The baseline on intervals: take the positions that lie in the most weight first.

use std::cmp::Reverse;

use super::counts::depths;
use super::line::Line;
use crate::goal::{Answer, Goal};

/// The vertices by falling depth, which is the popularity of each of their points.
pub(super) struct DepthRanking {
    order: Vec<u32>,
    /// The cost and the weight of each prefix of the order, from the empty one.
    prefixes: Vec<(u64, u64)>,
}

impl DepthRanking {
    pub(super) fn new(line: &Line) -> Self {
        let count = line.vertex_count();
        let depths = depths(count as usize, line.runs.iter().copied());
        let mut order: Vec<u32> = (0..count).collect();
        order.sort_unstable_by_key(|&vertex| (Reverse(depths[vertex as usize]), vertex));
        let mut turns = vec![0; order.len()];
        (1..)
            .zip(&order)
            .for_each(|(turn, &vertex)| turns[vertex as usize] = turn);

        // A run is complete at the latest turn of its vertices. Going along the line, `latest` holds
        // the vertices that no later one outlasts, so its first from the run's start has that turn.
        let (mut prefixes, mut latest) = (vec![(0, 0); order.len() + 1], Vec::new());
        for vertex in 0..count {
            while latest
                .pop_if(|earlier: &mut u32| turns[*earlier as usize] < turns[vertex as usize])
                .is_some()
            {}
            latest.push(vertex);
            for run in line.ending(vertex + 1) {
                let last = latest[latest.partition_point(|&earlier| earlier < run.start)];
                prefixes[turns[last as usize]].1 += run.weight;
            }
        }
        for (turn, &vertex) in order.iter().enumerate() {
            prefixes[turn + 1] = (
                prefixes[turn].0 + line.cost(vertex),
                prefixes[turn].1 + prefixes[turn + 1].1,
            );
        }
        Self { order, prefixes }
    }

    /// The weight of the longest prefix within a budget.
    pub(super) fn weight_within(&self, budget: u64) -> u64 {
        self.prefixes[self.length(Goal::Densest { budget })].1
    }

    /// The longest prefix within a budget, or the shortest that reaches a target within reach.
    pub(super) fn answer(&self, goal: Goal) -> Answer {
        let length = self.length(goal);
        let (cost, weight) = self.prefixes[length];
        Answer {
            vertices: self.order[..length].to_vec(),
            cost,
            weight,
        }
    }

    fn length(&self, goal: Goal) -> usize {
        match goal {
            Goal::Densest { budget } => {
                self.prefixes.partition_point(|&(cost, _)| cost <= budget) - 1
            }
            Goal::MinUnion { target } => self
                .prefixes
                .partition_point(|&(_, weight)| weight < target),
        }
    }
}
