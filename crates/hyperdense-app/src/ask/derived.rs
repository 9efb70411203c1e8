//! Checks the keys of a result that follow from its answer: totals, gaps, baselines, holdouts and explanations.
//!
//! The library's checker has accepted the answer itself by now. Each other key is checked as the table of keys says.

use std::sync::Arc;

use hyperdense::{Claim, Decimal, Question, Status, StopReason};
use serde_json::value::RawValue;

use super::compare::top_sellers_at;
use super::difference::{Difference, Unchecked};
use super::repeat::{is_curve, recounted_steps, repeat};
use crate::answer::{
    Answer, CHECKED_IN_ALTERNATIVES, Check, KEYS, Stated, number, recounted_limits,
};
use crate::field::{Field, Fields, List, fields};
use crate::input::Dataset;
use crate::message::Failure;
use crate::request::Request;

/// The keys that could not be checked, or what is wrong with one that could.
pub(super) fn compare(
    asked: &Request,
    dataset: Arc<Dataset>,
    text: &str,
    claim: &Claim,
) -> Result<Result<Vec<String>, String>, Failure> {
    let stated = match Stated::parse(text) {
        Ok(stated) => stated,
        Err(reason) => return Ok(Err(reason)),
    };
    let Some(answer) = repeat(asked, dataset, &stated, claim)? else {
        return Ok(Err(
            "the result says that there is no answer, but there is one".into(),
        ));
    };
    let of_curve = if is_curve(claim) && claim.status.has_answer() {
        expect_curve(&answer, claim)?
    } else {
        Vec::new()
    };
    let mut checker = KeyChecker {
        answer: &answer,
        claim,
        stated: &stated,
        unchecked: Unchecked::default(),
    };
    for (name, raw) in stated.entries() {
        let outcome = match of_curve.iter().find(|(key, _)| *key == name) {
            Some((_, field)) => checker.unchecked.compare(name, field, raw),
            None => checker.check(name, raw),
        };
        if let Err(difference) = outcome {
            return Ok(Err(format!("{name}{difference}")));
        }
    }
    if let (Some(share), Some(holdout)) = (asked.holdout, &answer.problem.holdout)
        && asked.part.is_none()
        && hyperdense::held_out(share, answer.problem.content().size().edges)
            != holdout.later_edges as u64
    {
        return Ok(Err(
            "holdout.edges is not that share of the hyperedges".into()
        ));
    }
    Ok(Ok(checker.unchecked.paths.into_iter().collect()))
}

struct KeyChecker<'a> {
    /// The repeated result.
    answer: &'a Answer,
    claim: &'a Claim,
    stated: &'a Stated<'a>,
    unchecked: Unchecked,
}

impl KeyChecker<'_> {
    /// Checks one key as the table says.
    fn check(&mut self, name: &str, raw: &RawValue) -> Result<(), Difference> {
        let Some(key) = KEYS.iter().find(|key| key.name == name) else {
            return self.compare(name, None, raw);
        };
        let Self { answer, claim, .. } = *self;
        let repeated = || (key.value)(answer);
        match key.check {
            Check::Question => Ok(()),
            Check::Claim(_) if claim.status.has_answer() => Ok(()),
            Check::Claim(_) if self.is_total_of_0_2(name, raw) => Ok(()),
            Check::Gap => self.compare(name, gap(claim).map(Field::Float), raw),
            Check::StopReason => {
                let says_proved = raw.get().trim_matches('"') == StopReason::Proved.name();
                if says_proved != matches!(claim.status, Status::Optimal | Status::Infeasible) {
                    return Err(" does not fit the status".into());
                }
                self.compare(name, None, raw)
            }
            Check::Repeat if name == "holdout" => self.check_holdout(repeated(), raw),
            Check::RepeatIfSingle if is_curve(claim) => self.compare(name, None, raw),
            Check::RepeatReasons if answer.problem.rules().is_some() => {
                self.check_reasons(name, repeated(), raw)
            }
            Check::RepeatLimits => self.compare(name, recounted_limits(answer), raw),
            Check::Claim(_) | Check::Repeat | Check::RepeatIfSingle | Check::RepeatReasons => {
                self.compare(name, repeated(), raw)
            }
            Check::Alternatives => self.list_unchecked_in_alternatives(raw),
            Check::Bound | Check::Unchecked => self.compare(name, None, raw),
        }
    }

    /// Compares a stated value with the right one. If that is not known, the key is listed as unchecked.
    fn compare(
        &mut self,
        name: &str,
        right: Option<Field>,
        raw: &RawValue,
    ) -> Result<(), Difference> {
        match right {
            Some(right) => return self.unchecked.compare(name, &right, raw),
            None if raw.get() == "null" => {}
            None => {
                self.unchecked.paths.insert(name.into());
            }
        }
        Ok(())
    }

    fn list_unchecked_in_alternatives(&mut self, raw: &RawValue) -> Result<(), Difference> {
        for alternative in Stated::alternatives(raw).unwrap_or_default() {
            for (key, value) in alternative.entries() {
                if !CHECKED_IN_ALTERNATIVES.contains(&key) {
                    self.compare(&format!("alternatives.{key}"), None, value)?;
                }
            }
        }
        Ok(())
    }

    /// A gain over the selection that was in use stays unchecked, unless a cap on changes tells what that was.
    fn check_holdout(
        &mut self,
        mut right: Option<Field>,
        raw: &RawValue,
    ) -> Result<(), Difference> {
        let stated: serde_json::Value = serde_json::from_str(raw.get()).unwrap_or_default();
        if let Some(Field::Record(keys)) = &mut right
            && stated["gain"]["over"] == "current"
            && self.answer.problem.current.is_none()
        {
            keys.retain(|(key, _)| *key != "gain");
        }
        self.compare("holdout", right, raw)
    }

    /// Without an answer, release 0.2 stated the required cost as `cost` and the reachable weight as `weight`.
    fn is_total_of_0_2(&self, name: &str, raw: &RawValue) -> bool {
        let Some(totals) = self.answer.finding.selection() else {
            return false;
        };
        let is_old = self.stated.get("reachable_weight").is_none();
        is_old
            && [("cost", totals.cost), ("weight", totals.weight)]
                .iter()
                .any(|&(key, total)| key == name && number(raw) == Ok(total))
    }

    /// Under rules, release 0.2 sorted the reasons otherwise, and its near misses left out prerequisites and earlier
    /// copies. Its results lack the key `have_copies`.
    fn check_reasons(
        &mut self,
        name: &str,
        right: Option<Field>,
        raw: &RawValue,
    ) -> Result<(), Difference> {
        if right
            .as_ref()
            .is_some_and(|right| self.unchecked.has_same_reasons(name, right, raw))
        {
            return Ok(());
        }
        let rules = self.answer.problem.rules();
        let has_chains =
            rules.is_some_and(|rules| rules.has_copies() || !rules.prerequisites.is_empty());
        let is_outdated =
            name == "near_misses" && has_chains && self.stated.get("have_copies").is_none();
        self.compare(name, if is_outdated { None } else { right }, raw)
    }
}

fn gap(claim: &Claim) -> Option<f64> {
    let objective = claim.objective?.to_f64();
    let bound = claim.bound?.to_f64();
    Some(if objective == bound {
        0.0
    } else {
        (objective - bound).abs() / objective.max(bound)
    })
}

/// What a curve must state beyond what the library's checker has dealt with: its knee, its baselines, its later
/// scores, and what its steps lead towards.
fn expect_curve<'a>(answer: &'a Answer, claim: &Claim) -> Result<Fields<'a>, Failure> {
    let budgets: Vec<Decimal> = claim.points.iter().map(|point| point.k).collect();
    let popular = answer
        .problem
        .search_model()?
        .baselines(None, claim.question, &budgets)?;
    let top_sellers = top_sellers_at(answer, &budgets)?;
    let mut at_end = Fields::new();
    if let Some(&weight) = popular.last() {
        at_end.push(("popularity", weight.into()));
    }
    if let Some(&weight) = top_sellers.last() {
        at_end.push(("top_sellers", weight.into()));
    }

    let knee = hyperdense::knee(claim.points.iter().map(|point| (point.k, point.weight)));
    let knee = knee.map(|position| budgets[position]);
    let steps = recounted_steps(&answer.problem, claim)?;

    let point = move |position: usize| {
        let mut point = fields! { "baseline": popular[position] };
        if let Some(step) = steps.get(position) {
            let towards = step.towards.map(|edge| answer.problem.content().edge(edge));
            point.push(("towards", towards.into()));
        }
        if let Some(&weight) = top_sellers.get(position) {
            point.push(("top_sellers", weight.into()));
        }
        if let Some(score) = answer.later.get(position) {
            point.push((
                "holdout",
                fields! { "weight": score.weight, "baseline": score.baseline }.into(),
            ));
        }
        point
    };
    let key = if matches!(claim.question, Question::Frontier { .. }) {
        "points"
    } else {
        "steps"
    };
    Ok(vec![
        ("knee", knee.into()),
        ("baselines", at_end.into()),
        (key, List::new(budgets.len(), point).into()),
    ])
}
