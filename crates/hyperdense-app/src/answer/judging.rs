//! The keys of `explain`, `holdout` and `robust`.

use hyperdense::{HoldoutScore, NearMiss, Trial, Worth};

use super::{Answer, MainFinding, Rival, Smoothing};
use crate::field::{Field, Fields, List, fields};

pub(super) fn robust(answer: &Answer) -> Option<Field<'_>> {
    let MainFinding::Choice(choice) = &answer.finding else {
        return None;
    };
    Some(smoothing_keys(choice.smoothing.as_ref()?, answer).into())
}

pub(super) fn smoothing_keys<'a>(smoothing: &'a Smoothing, answer: &'a Answer) -> Fields<'a> {
    let strength_keys = |alpha: f64, half_life: Option<f64>, pool: Option<f64>| {
        let in_days = half_life.map(|span| span / answer.problem.day().unwrap_or(1.0));
        let mut keys = fields! { "alpha": alpha, "half_life": in_days };
        if let Some(pool) = pool {
            keys.push(("pool", pool.into()));
        }
        keys
    };
    let trial = move |trial: &Trial| {
        let mut keys = strength_keys(trial.alpha, trial.half_life, trial.pool);
        keys.extend(fields! { "weight": trial.weight, "baseline": trial.baseline });
        keys
    };
    let mut keys = strength_keys(smoothing.alpha, smoothing.half_life, smoothing.pool);
    keys.extend(fields! { "by_popularity": smoothing.by_popularity, "trials": List::of(&smoothing.trials, trial) });
    keys
}

pub(super) fn holdout(whole: &Answer) -> Option<Field<'_>> {
    let answer = whole.tested()?;
    let parts = answer.problem.holdout.as_ref()?;
    let mut holdout = fields! {
        "share": answer.request.holdout,
        "edges": parts.later_edges,
        "total_weight": parts.later_weight,
    };
    if let Some(from) = &answer.problem.holdout_from {
        holdout.push(("from", from.as_str().into()));
    }
    if let Some(score) = answer.later.last() {
        // Along a curve, a ranking that has no answer counts as 0.
        let has_baseline = !answer.problem.may_lack_baseline()
            || matches!(
                answer.finding,
                MainFinding::Frontier(_) | MainFinding::Order(_)
            )
            || answer
                .baseline(Rival::Popularity)
                .is_some_and(|own| own.later.is_some());
        holdout.extend(
            fields! { "weight": score.weight, "baseline": has_baseline.then_some(score.baseline) },
        );
    }
    holdout.push((
        "baselines",
        answer.baseline_keys(|baseline| baseline.later).into(),
    ));
    if let Some(score) = &answer.comparison.later {
        holdout.push(("gain", score.gain_keys()));
    }
    if let Some(service) = answer.later_service() {
        holdout.push(("period", service.keys().into()));
    }
    if whole.test.is_some() {
        let tested = answer.problem.vertices(answer.finding.vertices());
        holdout.extend(fields! { "refit": true, "vertices": tested });
    }
    Some(holdout.into())
}

pub(super) fn score_keys<'a>(score: &HoldoutScore) -> Fields<'a> {
    fields! { "weight": score.weight, "baseline": score.baseline }
}

pub(super) fn worth(answer: &Answer) -> Option<Field<'_>> {
    let entry = |worth: &Worth| {
        let mut keys = worth_keys(answer, worth);
        if let Some(replanned) = answer.replanned(worth.vertex) {
            keys.extend(answer.replanned_keys(&replanned));
        }
        keys
    };
    Some(List::of(&answer.explanation.as_ref()?.worth, entry).into())
}

pub(super) fn additions(answer: &Answer) -> Option<Field<'_>> {
    let additions = &answer.explanation.as_ref()?.additions;
    Some(List::of(additions, |addition| worth_keys(answer, addition)).into())
}

pub(super) fn near_misses<'a>(answer: &'a Answer) -> Option<Field<'a>> {
    let content = answer.problem.content();
    let near_miss = move |miss: &'a NearMiss| {
        fields! {
            "edge": content.edge(miss.edge),
            "weight": content.weight(miss.edge),
            "lacks": answer.problem.vertices(&miss.lacks),
        }
    };
    Some(List::of(&answer.explanation.as_ref()?.near_misses, near_miss).into())
}

fn worth_keys<'a>(answer: &'a Answer, worth: &Worth) -> Fields<'a> {
    let content = answer.problem.content();
    fields! { "vertex": content.vertex(worth.vertex), "cost": content.cost(worth.vertex), "weight": worth.weight }
}
