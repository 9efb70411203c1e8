//! An answer in words: one sentence, and a few labelled facts. The summary and the report both tell it.

use hyperdense::{Algorithm, Decimal, Evaluation, Expansion, Frontier, Order, Status, StopReason};

use super::curve::Curve;
use super::words::{Words, number, percent};
use crate::answer::{Answer, Choice, Finding, Smoothing};

pub(super) struct Account {
    pub(super) headline: String,
    pub(super) facts: Vec<(&'static str, String)>,
}

struct Teller<'a> {
    answer: &'a Answer,
    words: &'a Words,
    facts: Vec<(&'static str, String)>,
}

impl Account {
    pub(super) fn new(answer: &Answer, words: &Words, curve: &Curve) -> Self {
        let mut teller = Teller { answer, words, facts: Vec::new() };
        let headline = match &answer.finding {
            Finding::Choice(choice) if answer.is_negative() => teller.no_choice(choice),
            _ if answer.is_negative() => format!("No answer: the required {} cannot be completed", words.edges),
            Finding::Choice(choice) => teller.choice(choice),
            Finding::Expansion(expansion) => teller.expansion(expansion),
            Finding::Evaluation(evaluation) => teller.evaluation(evaluation),
            Finding::Frontier(frontier) => teller.frontier(frontier, curve),
            Finding::Order(order) => teller.order(order, curve),
            Finding::Verdict(_) | Finding::Info => String::new(),
        };
        teller.conditions();
        Self { headline: headline + ".", facts: teller.facts }
    }
}

impl Teller<'_> {
    fn no_choice(&self, choice: &Choice) -> String {
        let (words, solution, conditions) = (self.words, &choice.solution, &self.answer.problem.conditions);
        match choice.budget() {
            Some(budget) if solution.cost > budget => {
                format!("No answer: the required {} alone need {}", words.edges, words.cost(solution.cost))
            }
            None if conditions.require.is_empty() || conditions.exclude.is_empty() => {
                format!("No answer: no choice completes more than {}", words.weight(solution.weight))
            }
            _ => format!("No answer: what is excluded keeps the required {} or the target out of reach", words.edges),
        }
    }

    fn choice(&mut self, choice: &Choice) -> String {
        let (words, solution) = (self.words, &choice.solution);
        let limit = match choice.budget() {
            Some(_) => format!("no choice completes more than {}", words.weight(solution.bound)),
            None => format!("any choice needs at least {}", words.cost(solution.bound)),
        };
        self.quality(solution.status, solution.gap(), &limit, solution.stop_reason);
        match (solution.baseline, choice.budget()) {
            (Some(baseline), Some(_)) => self.popularity(format!("completes {}", words.weight(baseline))),
            (Some(baseline), None) => self.popularity(format!("needs {}", words.cost(baseline))),
            (None, _) => {}
        }
        if ![Algorithm::Auto, Algorithm::Interval].contains(&solution.algorithm) {
            let guarantee = solution.guarantee.as_deref().unwrap_or("none for this run");
            self.facts.push(("Algorithm", format!("{}; guarantee: {guarantee}", solution.algorithm)));
            let ratio = 1.0 / (1.0 - solution.gap());
            if ratio.is_finite() {
                let rounded = (100.0 * ratio - 1e-9).ceil() / 100.0;
                self.facts.push(("Ratio", format!("at most {rounded} on this input")));
            }
        }
        if let Some(Smoothing { alpha, by_popularity, .. }) = choice.smoothing {
            let aim = match by_popularity {
                true => "this is the popularity ranking, since nothing clearly beat it in validation".into(),
                false => format!("chosen to hold up on later {} (α = {alpha}), not to fit these best", words.edges),
            };
            self.facts.push(("Robust", aim));
        }
        self.selection(solution.cost, solution.weight)
    }

    fn expansion(&mut self, expansion: &Expansion) -> String {
        let rounded = |density: f64| Decimal::new((density * 1e4).round() as u128, 4);
        let gap = 1.0 - expansion.density / expansion.bound;
        let limit = format!("no density is above {}", number(rounded(expansion.bound + 5e-5)));
        self.quality(expansion.status, gap, &limit, expansion.stop_reason);
        let free = match expansion.free_weight {
            Decimal::ZERO => String::new(),
            free => format!(", leaving out {} completed at no cost", self.words.weight(free)),
        };
        self.facts.push(("Density", format!("{}{free}", number(rounded(expansion.density)))));
        self.selection(expansion.cost, expansion.weight)
    }

    fn evaluation(&mut self, evaluation: &Evaluation) -> String {
        self.popularity(format!("completes {} at the same cost", self.words.weight(evaluation.baseline)));
        self.selection(evaluation.cost, evaluation.weight)
    }

    fn frontier(&mut self, frontier: &Frontier, curve: &Curve) -> String {
        let proved = frontier.points.iter().filter(|point| point.proved()).count();
        let mut status = format!("{} of {} budgets proved optimal", number(proved), number(frontier.points.len()));
        if frontier.status == Status::Optimal {
            self.facts.push(("Status", format!("every budget proved optimal in {}", self.seconds())));
        } else {
            let gaps = curve.0.iter().map(|mark| 1.0 - mark.weight.to_f64() / mark.bound.to_f64());
            status += &format!("; the others are within {} of their bounds", gap_text(gaps.fold(0.0, f64::max)));
            self.facts.push(("Status", status));
            self.stopped(frontier.stop_reason);
        }
        self.knee(curve)
    }

    fn order(&mut self, order: &Order, curve: &Curve) -> String {
        let limit = format!("no order has an area above {}", number(order.bound));
        self.quality(order.status, order.gap(), &limit, order.stop_reason);
        let area = format!("{} under the curve; popularity has {}", number(order.objective), number(order.baseline));
        self.facts.push(("Area", area));
        match curve.0.is_empty() {
            true => "There is nothing to add".into(),
            false => format!("In this order, {}", self.knee(curve)),
        }
    }

    /// Tells of a curve at its end if the user chose that, and otherwise where it flattens.
    fn knee(&mut self, curve: &Curve) -> String {
        let Some(position) = self.answer.focus(curve) else { return String::new() };
        let (words, mark) = (self.words, &curve.0[position]);
        self.popularity(format!("completes {} at that size", words.weight(mark.baseline)));
        self.later(mark.later);
        let outcome = words.outcome(mark.count, mark.cost, mark.weight);
        if position + 1 < curve.0.len() { outcome + ". Past that, gains slow down" } else { outcome }
    }

    fn selection(&mut self, cost: Decimal, weight: Decimal) -> String {
        self.later(self.answer.later.last().map(|score| (score.weight, score.baseline)));
        self.words.outcome(self.answer.finding.vertices().len(), cost, weight)
    }

    fn quality(&mut self, status: Status, gap: f64, limit: &str, stop_reason: StopReason) {
        if status == Status::Optimal {
            self.facts.push(("Status", format!("proved optimal in {}", self.seconds())));
        } else {
            self.facts.push(("Status", format!("within {} of the best: {limit}", gap_text(gap))));
            self.stopped(stop_reason);
        }
    }

    fn stopped(&mut self, stop_reason: StopReason) {
        let why = match stop_reason {
            StopReason::Gap => "at the gap that was asked for",
            StopReason::TimeLimit => "at the time limit",
            StopReason::WorkLimit => "at the work limit",
            StopReason::Interrupted => "when interrupted",
            _ => "at the algorithm's end",
        };
        self.facts.push(("Stopped", format!("{why}, after {}", self.seconds())));
    }

    fn seconds(&self) -> String {
        format!("{:.2} s", self.answer.elapsed.as_secs_f64())
    }

    fn popularity(&mut self, result: String) {
        self.facts.push(("Popularity", format!("taking the most popular first {result}")));
    }

    fn later(&mut self, score: Option<(Decimal, Decimal)>) {
        let (Some((_, holdout)), Some((weight, baseline))) = (&self.answer.problem.holdout, score) else { return };
        let (own, share) =
            (self.words.part(weight, holdout.later_weight, "the last "), percent(baseline, holdout.later_weight));
        self.facts.push(("Held out", format!("completes {own}; popularity {} ({share})", number(baseline))));
    }

    fn conditions(&mut self) {
        let problem = &self.answer.problem;
        let [have, exclude] =
            [&problem.conditions.have, &problem.conditions.exclude].map(|list| problem.names(list).len());
        if let Some(given) = conditions(have, exclude, problem.conditions.require.len()) {
            self.facts.push(("Conditions", given));
        }
    }
}

impl Answer {
    /// The mark of a curve that the headline speaks of.
    pub(super) fn focus(&self, curve: &Curve) -> Option<usize> {
        if self.request.max_k.is_some() { curve.0.len().checked_sub(1) } else { curve.knee() }
    }
}

/// "2 owned, 1 required", if there is any condition.
pub(super) fn conditions(have: usize, exclude: usize, require: usize) -> Option<String> {
    let counts = [(have, "owned"), (exclude, "excluded"), (require, "required")];
    let parts: Vec<_> = counts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, what)| format!("{} {what}", number(count)))
        .collect();
    (!parts.is_empty()).then(|| parts.join(", "))
}

/// A gap rounded up, so that it stays true.
fn gap_text(gap: f64) -> String {
    let steps = if gap < 0.01 { 100.0 } else { 10.0 };
    format!("{}%", (100.0 * gap * steps - 1e-9).ceil().abs() / steps)
}
