//! The keys of `frontier` and `order`.

use std::collections::BTreeSet;

use hyperdense::{Frontier, Order, OrderStep};

use super::judging::score_keys;
use super::{Answer, MainFinding};
use crate::field::{Field, Fields, List, fields};

pub(super) fn initial_weight(answer: &Answer) -> Option<Field<'_>> {
    let MainFinding::Order(order) = &answer.finding else {
        return None;
    };
    Some(order.initial_weight.into())
}

pub(super) fn knee(answer: &Answer) -> Option<Field<'_>> {
    match &answer.finding {
        MainFinding::Frontier(frontier) => Some(answer.if_answered(frontier.knee())),
        MainFinding::Order(order) => Some(answer.if_answered(order.knee())),
        _ => None,
    }
}

/// The text of each line of running text that the steps of an order mention.
pub(super) fn lines(answer: &Answer) -> Option<Field<'_>> {
    let MainFinding::Order(order) = &answer.finding else {
        return None;
    };
    let problem = &answer.problem;
    if problem.dataset.input.lines.is_empty() {
        return None;
    }
    let mentioned: BTreeSet<u32> = order.steps.iter().flat_map(aims).collect();
    let entry = |edge| (problem.content().edge(edge), problem.line(edge).into());
    Some(Field::Map(mentioned.into_iter().map(entry).collect()))
}

/// The hyperedges that a step completes, or else the one that it leads towards.
pub(super) fn aims(step: &OrderStep) -> impl Iterator<Item = u32> {
    step.completes.iter().copied().chain(step.towards)
}

pub(super) fn points(answer: &Answer) -> Option<Field<'_>> {
    let MainFinding::Frontier(frontier) = &answer.finding else {
        return None;
    };
    let point = |position| answer.scored(answer.point_keys(frontier, position), position);
    Some(List::new(frontier.points.len(), point).into())
}

pub(super) fn steps(answer: &Answer) -> Option<Field<'_>> {
    let MainFinding::Order(order) = &answer.finding else {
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
        let step = &order.steps[position];
        let content = self.problem.content();
        let mut keys = fields! {
            "vertex": content.vertex(step.vertex),
            "k": step.k,
            "weight": step.weight,
            "bound": step.bound,
            "baseline": step.baseline,
            "completes": content.edges(&step.completes),
            "towards": step.towards.map(|edge| content.edge(edge)),
        };
        if self.whole_sequence.is_some() {
            keys.retain(|(key, _)| *key != "bound");
        }
        keys
    }

    fn scored<'a>(&self, mut keys: Fields<'a>, position: usize) -> Fields<'a> {
        if let Some(&weight) = self.comparison.top_sellers.get(position) {
            keys.push(("top_sellers", weight.into()));
        }
        if let Some(score) = self.later.get(position) {
            keys.push(("holdout", score_keys(score).into()));
        }
        keys
    }
}
