//! The keys of `frontier` and `order`.

use hyperdense::{Frontier, Order};

use super::judging::score_keys;
use super::{Answer, Finding};
use crate::field::{Field, Fields, List, fields};

pub(super) fn initial_weight(answer: &Answer) -> Option<Field<'_>> {
    let Finding::Order(order) = &answer.finding else {
        return None;
    };
    Some(order.initial_weight.into())
}

pub(super) fn points(answer: &Answer) -> Option<Field<'_>> {
    let Finding::Frontier(frontier) = &answer.finding else {
        return None;
    };
    let point = |position| answer.scored(answer.point_keys(frontier, position), position);
    Some(List::new(frontier.points.len(), point).into())
}

pub(super) fn steps(answer: &Answer) -> Option<Field<'_>> {
    let Finding::Order(order) = &answer.finding else {
        return None;
    };
    let step = |position| answer.scored(answer.step_keys(order, position), position);
    Some(List::new(order.steps.len(), step).into())
}

impl Answer {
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
