//! The keys of `explain`, `holdout` and `robust`.

use hyperdense::{Explanation, HoldoutScore, Trial, Worth};

use super::{Answer, Choice, Finding};
use crate::field::{Fields, List, fields};
use crate::input::Problem;

impl Answer {
    pub(super) fn judging_keys(&self) -> Fields<'_> {
        let mut keys = Vec::new();
        if let Finding::Choice(Choice {
            smoothing: Some(smoothing),
            ..
        }) = &self.finding
        {
            let span = |half_life: Option<f64>| {
                half_life.map(|span| span / self.problem.day().unwrap_or(1.0))
            };
            let trial = move |own: &Trial| {
                fields! { "alpha": own.alpha, "half_life": span(own.half_life), "weight": own.weight, "baseline": own.baseline }
            };
            let robust = fields! {
                "alpha": smoothing.alpha,
                "half_life": span(smoothing.half_life),
                "by_popularity": smoothing.by_popularity,
                "trials": List::of(&smoothing.trials, trial),
            };
            keys.push(("robust", robust.into()));
        }
        if let Some(parts) = &self.problem.holdout {
            let mut holdout = fields! { "share": self.request.holdout, "edges": parts.later_edges, "total_weight": parts.later_weight };
            holdout.extend(
                self.request
                    .holdout_from
                    .as_deref()
                    .map(|from| ("from", from.into())),
            );
            holdout.extend(self.later.last().into_iter().flat_map(score_keys));
            holdout.push(("baselines", self.baseline_keys(|own| own.later).into()));
            keys.push(("holdout", holdout.into()));
        }
        keys.extend(
            self.explanation
                .iter()
                .flat_map(|explanation| explanation_keys(&self.problem, explanation)),
        );
        keys
    }
}

pub(super) fn score_keys<'a>(score: &HoldoutScore) -> Fields<'a> {
    fields! { "weight": score.weight, "baseline": score.baseline }
}

fn explanation_keys<'a>(problem: &'a Problem, explanation: &'a Explanation) -> Fields<'a> {
    let content = problem.content();
    let worth = move |&Worth { vertex, weight, .. }: &Worth| {
        fields! { "vertex": content.vertex(vertex), "cost": content.cost(vertex), "weight": weight }
    };
    fields! {
        "worth": List::of(&explanation.worth, worth),
        "additions": List::of(&explanation.additions, worth),
        "near_misses": List::of(&explanation.near_misses, move |miss| fields! {
            "edge": content.edge(miss.edge),
            "weight": content.weight(miss.edge),
            "lacks": problem.vertices(&miss.lacks),
        }),
    }
}
