//! The facts that set an answer beside its rivals: the rankings, the current range, and their scores on a holdout.

use hyperdense::Decimal;

use super::AccountWriter;
use crate::answer::Rival;
use crate::print::rivals::gain;
use crate::print::words::{number, percent};

impl AccountWriter<'_> {
    /// What each rival achieves, and what the answer gains over the strongest. `ending` closes the fact on a ranking.
    pub(super) fn baselines(&mut self, objective: Decimal, ending: &str) {
        let answer = self.answer;
        let baselines = &self.answer.comparison.baselines;
        for own in baselines.iter().filter(|own| own.rival != Rival::Current) {
            self.ranking(
                own.rival,
                answer.achievement(own.objective, self.words) + ending,
            );
        }
        self.current();
        if let Some(strongest) = answer.strongest().filter(|_| baselines.len() > 1) {
            self.facts.push((
                "Gain",
                format!(
                    "{}, the strongest of these",
                    gain(objective, strongest.objective, strongest.rival)
                ),
            ));
        }
    }

    /// What going down a ranking achieves, and on which terms.
    pub(super) fn ranking(&mut self, rival: Rival, result: String) {
        let first = if rival == Rival::TopSellers {
            "the best sellers"
        } else {
            "the most popular"
        };
        let problem = &self.answer.problem;
        let same = match (
            problem.rules().is_some(),
            !problem.conditions.limits.is_empty(),
        ) {
            (true, true) => Some("under the same rules and limits"),
            (true, false) => Some("under the same rules"),
            (false, true) => Some("under the same limits"),
            (false, false) => None,
        };
        let mut terms = Vec::new();
        if !problem.owned().is_empty() {
            terms.push("with what is owned");
        }
        if !problem.conditions.include.is_empty() {
            terms.push("after what is included");
        }
        terms.extend(same);
        let terms = if terms.is_empty() {
            String::new()
        } else {
            format!(", {},", terms.join(" and "))
        };
        self.facts.push((
            rival.title(),
            format!("taking {first} first{terms} {result}"),
        ));
    }

    /// What the range in use completes, how it must change, and what it breaks.
    pub(super) fn current(&mut self) {
        let (Some(changes), Some(current)) = (
            &self.answer.comparison.changes,
            &self.answer.problem.current,
        ) else {
            return;
        };
        let size = number(current.vertices.len() + current.absent.len());
        let weight = self.words.weight(changes.weight);
        let added = number(changes.added.len());
        let removed = number(changes.removed.len() + current.absent.len());
        let owned = if self.answer.problem.owned().is_empty() {
            ""
        } else {
            ", with what is owned,"
        };
        self.facts.push((
            "Current",
            format!(
                "the range of {size}{owned} completes {weight}; add {added} and drop {removed}"
            ),
        ));
        if let [first, others @ ..] = &changes.broken[..] {
            let more = if others.is_empty() {
                String::new()
            } else {
                format!(", and it breaks {} more", number(others.len()))
            };
            self.facts.push((
                "Not allowed",
                format!("in the current range, {first}{more}"),
            ));
        }
    }

    /// What a selection completes of the holdout, beside a rival if there is one.
    pub(super) fn later(&mut self, weight: Decimal, baseline: Option<(Rival, Decimal)>) {
        let Some(holdout) = self
            .answer
            .tested()
            .and_then(|tested| tested.problem.holdout.as_ref())
        else {
            return;
        };
        let mut fact = format!(
            "completes {}",
            self.words.part(weight, holdout.later_weight, "the last ")
        );
        if let Some((rival, other)) = baseline {
            let share = percent(other, holdout.later_weight);
            fact += &format!("; {} {} ({share})", rival.noun(), self.words.amount(other));
        }
        self.facts.push(("Held out", fact));
    }
}
