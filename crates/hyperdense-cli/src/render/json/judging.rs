//! The JSON of `--explain`, `--holdout` and `--robust`.

use std::io;

use hyperdense::{Explanation, HoldoutScore, Worth};
use serde::Serialize;

use super::values::{Each, Edge, Exact, Object, Vertex, Vertices};
use crate::ask::{Choice, Document, Finding, Problem, Smoothing};

#[derive(Serialize)]
pub(super) struct Later {
    weight: Exact,
    baseline: Exact,
}

impl From<&HoldoutScore> for Later {
    fn from(score: &HoldoutScore) -> Self {
        Self { weight: Exact(score.weight), baseline: Exact(score.baseline) }
    }
}

#[derive(Serialize)]
struct Holdout {
    share: Exact,
    edges: usize,
    total_weight: Exact,
    #[serde(flatten)]
    score: Option<Later>,
}

#[derive(Serialize)]
struct Robust {
    alpha: f64,
    by_popularity: bool,
    trials: Vec<Trial>,
}

#[derive(Serialize)]
struct Trial {
    alpha: f64,
    weight: Exact,
    baseline: Exact,
}

#[derive(Serialize)]
struct VertexWorth<'a> {
    vertex: Vertex<'a>,
    cost: Exact,
    weight: Exact,
}

#[derive(Serialize)]
struct NearMiss<'a> {
    edge: Edge<'a>,
    weight: Exact,
    lacks: Vertices<'a>,
}

impl Document {
    pub(super) fn put_judging(&self, object: &mut Object) -> io::Result<()> {
        if let Finding::Choice(Choice { smoothing: Some(Smoothing { alpha, by_popularity, trials }), .. }) =
            &self.finding
        {
            let trials = trials
                .iter()
                .map(|trial| Trial { alpha: trial.alpha, weight: Exact(trial.weight), baseline: Exact(trial.baseline) })
                .collect();
            object.put("robust", Robust { alpha: *alpha, by_popularity: *by_popularity, trials })?;
        }
        if let Some((share, holdout)) = &self.problem.holdout {
            let (edges, total_weight) = (holdout.later_edges, Exact(holdout.later_weight));
            let score = self.later.last().map(Later::from);
            object.put("holdout", Holdout { share: Exact(*share), edges, total_weight, score })?;
        }
        self.explanation.as_ref().map_or(Ok(()), |explanation| put_explanation(object, &self.problem, explanation))
    }
}

fn put_explanation(object: &mut Object, problem: &Problem, explanation: &Explanation) -> io::Result<()> {
    let worth = |&Worth { vertex, weight, .. }: &Worth| VertexWorth {
        vertex: Vertex(problem, vertex),
        cost: Exact(problem.cost(vertex)),
        weight: Exact(weight),
    };
    object.put("worth", Each(explanation.worth.iter().map(worth)))?;
    object.put("additions", Each(explanation.additions.iter().map(worth)))?;
    let near_misses = explanation.near_misses.iter().map(|miss| NearMiss {
        edge: Edge(problem, miss.edge),
        weight: Exact(problem.weight(miss.edge)),
        lacks: Vertices(problem, &miss.lacks),
    });
    object.put("near_misses", Each(near_misses))
}
