//! The JSON of `frontier` and `order`.

use std::io;

use hyperdense::{Frontier, Order, Question, Status};
use serde::Serialize;

use super::judging::Later;
use super::put_question;
use super::values::{Each, Edges, Exact, Object, Vertex, Vertices};
use crate::ask::Document;

#[derive(Serialize)]
struct Point<'a> {
    k: Exact,
    cost: Exact,
    weight: Exact,
    bound: Exact,
    proved: bool,
    baseline: Exact,
    added: Vertices<'a>,
    removed: Vertices<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    holdout: Option<Later>,
}

#[derive(Serialize)]
struct Step<'a> {
    vertex: Vertex<'a>,
    k: Exact,
    weight: Exact,
    bound: Exact,
    baseline: Exact,
    completes: Edges<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    holdout: Option<Later>,
}

impl Document {
    pub(super) fn put_frontier(&self, object: &mut Object, frontier: &Frontier) -> io::Result<()> {
        put_question(object, Question::Frontier { max_k: self.max_k })?;
        object.put("status", frontier.status.name())?;
        self.put_run(object, frontier.stop_reason)?;
        let points = frontier.points.iter().enumerate().map(|(index, point)| Point {
            k: Exact(point.k),
            cost: Exact(point.cost),
            weight: Exact(point.weight),
            bound: Exact(point.bound),
            proved: point.proved(),
            baseline: Exact(point.baseline),
            added: Vertices(&self.problem, &point.added),
            removed: Vertices(&self.problem, &point.removed),
            holdout: self.later.get(index).map(Later::from),
        });
        object.put("points", Each(points))
    }

    pub(super) fn put_order(&self, object: &mut Object, order: &Order) -> io::Result<()> {
        let is_answered = order.status != Status::Infeasible;
        put_question(object, Question::Order { max_k: Some(order.max_k) })?;
        object.put("status", order.status.name())?;
        object.put("objective", is_answered.then_some(Exact(order.objective)))?;
        object.put("bound", is_answered.then_some(Exact(order.bound)))?;
        object.put("gap", is_answered.then(|| order.gap()))?;
        object.put("baseline", is_answered.then_some(Exact(order.baseline)))?;
        self.put_run(object, order.stop_reason)?;
        object.put("initial_weight", Exact(order.initial_weight))?;
        let steps = order.steps.iter().enumerate().map(|(index, step)| Step {
            vertex: Vertex(&self.problem, step.vertex),
            k: Exact(step.k),
            weight: Exact(step.weight),
            bound: Exact(step.bound),
            baseline: Exact(step.baseline),
            completes: Edges(&self.problem, &step.completes),
            holdout: self.later.get(index).map(Later::from),
        });
        object.put("steps", Each(steps))
    }
}
