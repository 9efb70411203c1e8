//! The keys of `frontier` and `order`.

use hyperdense::{Frontier, Order, Question};

use super::Answer;
use super::judging::score_keys;
use super::question::question_keys;
use crate::field::{Fields, List, fields};

impl Answer {
    pub(super) fn frontier_keys<'a>(&'a self, frontier: &'a Frontier) -> Fields<'a> {
        let mut keys = question_keys(Question::Frontier {
            max_k: self.request.max_k,
        });
        keys.push(("status", frontier.status.name().into()));
        keys.extend(self.run_keys(frontier.stop_reason));
        let point = |position| self.scored(self.point_keys(frontier, position), position);
        keys.push(("points", List::new(frontier.points.len(), point).into()));
        keys
    }

    pub(super) fn order_keys<'a>(&'a self, order: &'a Order) -> Fields<'a> {
        let (mut keys, is_answered) = (
            question_keys(Question::Order {
                max_k: Some(order.max_k),
            }),
            !self.is_negative(),
        );
        keys.extend(fields! {
            "status": order.status.name(),
            "objective": is_answered.then_some(order.objective),
            "bound": is_answered.then_some(order.bound),
            "gap": is_answered.then(|| order.gap()),
            "baseline": is_answered.then_some(order.baseline),
        });
        keys.extend(self.run_keys(order.stop_reason));
        let step = |position| self.scored(self.step_keys(order, position), position);
        keys.extend(fields! { "initial_weight": order.initial_weight, "steps": List::new(order.steps.len(), step) });
        keys
    }

    pub(super) fn point_keys<'a>(&'a self, frontier: &'a Frontier, position: usize) -> Fields<'a> {
        let point = &frontier.points[position];
        fields! {
            "k": point.k,
            "cost": point.cost,
            "weight": point.weight,
            "bound": point.bound,
            "proved": point.proved(),
            "baseline": point.baseline,
            "added": self.problem.vertices(&point.added),
            "removed": self.problem.vertices(&point.removed),
        }
    }

    pub(super) fn step_keys<'a>(&'a self, order: &'a Order, position: usize) -> Fields<'a> {
        let (step, content) = (&order.steps[position], self.problem.content());
        fields! {
            "vertex": content.vertex(step.vertex),
            "k": step.k,
            "weight": step.weight,
            "bound": step.bound,
            "baseline": step.baseline,
            "completes": content.edges(&step.completes),
        }
    }

    fn scored<'a>(&self, mut keys: Fields<'a>, position: usize) -> Fields<'a> {
        keys.extend(
            self.comparison
                .top_sellers
                .get(position)
                .map(|&weight| ("top_sellers", weight.into())),
        );
        keys.extend(
            self.later
                .get(position)
                .map(|score| ("holdout", score_keys(score).into())),
        );
        keys
    }
}
