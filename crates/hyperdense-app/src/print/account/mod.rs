//! An answer in words: one sentence, and a few labelled facts. The summary and the report both tell it.

mod comparison;

use hyperdense::{
    Algorithm, Decimal, Evaluation, Expansion, Frontier, Layers, Order, Question, Solution, Status,
    StopReason,
};

use super::curve::Curve;
use super::words::{Wording, density, density_bound, number};
use super::{conditions, later, limits, parts};
use crate::answer::{Answer, MainFinding, Rival, SolvedChoice};

pub(super) struct Account {
    pub(super) headline: String,
    pub(super) facts: Vec<(&'static str, String)>,
}

/// Collects the facts of an answer. The method for each kind of finding adds its facts, and returns the headline.
struct AccountWriter<'a> {
    answer: &'a Answer,
    words: &'a Wording,
    facts: Vec<(&'static str, String)>,
}

impl Account {
    pub(super) fn new(answer: &Answer, words: &Wording, curve: &Curve) -> Self {
        let mut writer = AccountWriter {
            answer,
            words,
            facts: Vec::new(),
        };
        let headline = writer.headline(curve);
        writer.facts.extend(later::facts(answer, words));
        writer.facts.extend(conditions::facts(answer, words));
        Self {
            headline: headline + ".",
            facts: writer.facts,
        }
    }
}

impl AccountWriter<'_> {
    /// The first sentence, without its full stop. The facts that go with it are added on the way.
    fn headline(&mut self, curve: &Curve) -> String {
        let answer = self.answer;
        let words = self.words;
        match &answer.finding {
            MainFinding::Parts(_) if answer.is_negative() => {
                "No answer was found for any part".into()
            }
            MainFinding::Parts(own) => {
                self.facts = parts::facts(answer, own, words);
                self.smoothing();
                parts::headline(answer, own, words)
            }
            _ if answer.finding.status() == Some(Status::Unknown) => {
                "No answer was found, and none was proved impossible; a longer search may settle it"
                    .into()
            }
            _ if let Some(conflict) = limits::conflict(answer) => conflict,
            MainFinding::Choice(choice)
                if answer.is_negative()
                    && answer.problem.conditions.connected
                    && self.is_in_reach(choice) =>
            {
                "No answer: no connected choice keeps the conditions and meets the question".into()
            }
            _ if answer.is_negative() && answer.problem.rules().is_some() => {
                "No answer: no choice keeps the rules and meets the question".into()
            }
            MainFinding::Choice(choice) if answer.is_negative() => self.no_choice(choice),
            _ if answer.is_negative() && answer.request.has_limits() => {
                "No answer: no choice keeps the conditions and the limits".into()
            }
            _ if answer.is_negative() => format!(
                "No answer: the required {} cannot be completed",
                words.edges
            ),
            MainFinding::Choice(choice) => self.choice(choice),
            MainFinding::Expansion(expansion) => self.expansion(expansion),
            MainFinding::Layers(layers) => self.layers(layers),
            MainFinding::Evaluation(evaluation) => self.evaluation(evaluation),
            MainFinding::Frontier(frontier) => self.frontier(frontier, curve),
            MainFinding::Order(order) => self.order(order, curve),
            MainFinding::Verdict(_) | MainFinding::Info => String::new(),
        }
    }

    /// Whether what is forced fits the budget, or what is allowed reaches the target.
    fn is_in_reach(&self, choice: &SolvedChoice) -> bool {
        match choice.question {
            Question::MinUnion { target } => {
                target.is_met(choice.solution.weight, self.words.size.weight)
            }
            _ => choice
                .budget()
                .is_some_and(|budget| choice.solution.cost <= budget),
        }
    }

    fn no_choice(&self, choice: &SolvedChoice) -> String {
        let words = self.words;
        let solution = &choice.solution;
        let conditions = &self.answer.problem.conditions;
        match choice.budget() {
            Some(budget) if solution.cost > budget && !conditions.include.is_empty() => {
                format!(
                    "No answer: what must be chosen alone needs {}",
                    words.cost(solution.cost)
                )
            }
            Some(budget) if solution.cost > budget => {
                format!(
                    "No answer: the required {} alone need {}",
                    words.edges,
                    words.cost(solution.cost)
                )
            }
            None if conditions.require.is_empty() || conditions.exclude.is_empty() => {
                format!(
                    "No answer: no choice completes more than {}",
                    words.weight(solution.weight)
                )
            }
            _ => format!(
                "No answer: what is excluded keeps the required {} or the target out of reach",
                words.edges
            ),
        }
    }

    fn choice(&mut self, choice: &SolvedChoice) -> String {
        let words = self.words;
        let solution = &choice.solution;
        let limit = match choice.budget() {
            Some(_) => format!(
                "no choice completes more than {}",
                words.weight(solution.bound)
            ),
            None => format!("any choice needs at least {}", words.cost(solution.bound)),
        };
        self.quality(
            solution.status,
            solution.gap(),
            &limit,
            solution.stop_reason,
        );
        self.kernel();
        self.baselines(solution.objective, "");
        if ![Algorithm::Auto, Algorithm::Interval].contains(&solution.algorithm) {
            self.algorithm(solution);
        }
        self.smoothing();
        self.selection(solution.cost, solution.weight)
    }

    /// Tells of one of the paper's algorithms, and which of its candidates gave the answer.
    fn algorithm(&mut self, solution: &Solution) {
        let is_as_published = self.answer.request.as_published;
        let how = if is_as_published { " as published" } else { "" };
        let guarantee = solution.guarantee.as_deref().unwrap_or("none for this run");
        self.facts.push((
            "Algorithm",
            format!("{}{how}; guarantee: {guarantee}", solution.algorithm),
        ));
        let candidates = &solution.statistics.candidates;
        if let Some(winner) = candidates.iter().find(|candidate| candidate.won) {
            let mut fact = format!(
                "the candidate {} won, with {}",
                winner.name,
                number(winner.objective)
            );
            let others = candidates.iter().filter(|candidate| !candidate.won);
            let best = others.reduce(|best, other| {
                if self.answer.prefers(other.objective, best.objective) {
                    other
                } else {
                    best
                }
            });
            if let Some(next) = best {
                fact += &format!(
                    "; the next is {}, with {}",
                    next.name,
                    number(next.objective)
                );
            }
            if winner.is_addition() {
                fact += &format!(". The paper has no {}, which is our addition", winner.name);
            }
            self.facts.push(("Found by", fact));
        }
        let ratio = 1.0 / (1.0 - solution.gap());
        if ratio.is_finite() {
            let rounded = (100.0 * ratio - 1e-9).ceil() / 100.0;
            self.facts
                .push(("Ratio", format!("at most {rounded} on this input")));
        }
    }

    fn smoothing(&mut self) {
        let Some(smoothing) = self.answer.finding.smoothing() else {
            return;
        };
        let mut strengths = format!("α = {}", smoothing.alpha);
        if let Some(span) = smoothing.half_life {
            strengths += &match self.answer.problem.day() {
                Some(day) => format!(", half-life {:.0} days", span / day),
                None => format!(", half-life {span:.0}"),
            };
        }
        if let Some(pool) = smoothing.pool {
            strengths += &format!(", pool {pool}");
        }
        let aim = if smoothing.by_popularity {
            "this is the popularity ranking, since nothing clearly beat it in validation".into()
        } else {
            format!(
                "chosen to hold up on later {} ({strengths}), not to fit these best",
                self.words.edges
            )
        };
        self.facts.push(("Robust", aim));
    }

    fn expansion(&mut self, expansion: &Expansion) -> String {
        let gap = 1.0 - expansion.density / expansion.bound;
        let limit = format!("no density is above {}", density_bound(expansion.bound));
        self.quality(expansion.status, gap, &limit, expansion.stop_reason);
        let free = match expansion.free_weight {
            Decimal::ZERO => String::new(),
            free => format!(
                ", leaving out {} completed at no cost",
                self.words.weight(free)
            ),
        };
        self.facts
            .push(("Density", format!("{}{free}", density(expansion.density))));
        self.selection(expansion.cost, expansion.weight)
    }

    fn layers(&mut self, layers: &Layers) -> String {
        let words = self.words;
        if layers.status == Status::Optimal {
            self.facts
                .push(("Status", format!("proved exact in {}", self.seconds())));
        } else {
            self.facts.push((
                "Status",
                "not exact: the true layers may be finer, and a vertex may be in the wrong one"
                    .into(),
            ));
            self.stopped(layers.stop_reason);
        }
        if layers.free_weight > Decimal::ZERO {
            self.facts.push((
                "Free",
                format!(
                    "{}, completed before the first layer",
                    words.weight(layers.free_weight)
                ),
            ));
        }
        let Some(first) = layers.layers.first() else {
            return "There is no layer, since nothing adds any weight".into();
        };
        let has = format!(
            "takes {} and completes {}",
            words.cost(first.cost),
            words.weight(first.weight)
        );
        match layers.layers.len() {
            1 => format!("There is one layer, which {has}"),
            count => format!("There are {} layers. The densest {has}", number(count)),
        }
    }

    fn evaluation(&mut self, evaluation: &Evaluation) -> String {
        self.baselines(evaluation.weight, " at the same cost");
        self.broken(evaluation);
        self.selection(evaluation.cost, evaluation.weight)
    }

    fn broken(&mut self, evaluation: &Evaluation) {
        for rule in evaluation.broken.iter().take(5) {
            self.facts.push(("Broken", rule.clone()));
        }
    }

    fn frontier(&mut self, frontier: &Frontier, curve: &Curve) -> String {
        let proved = frontier
            .points
            .iter()
            .filter(|point| point.proved())
            .count();
        let mut status = format!(
            "{} of {} budgets proved optimal",
            number(proved),
            number(frontier.points.len())
        );
        if frontier.status == Status::Optimal {
            self.facts.push((
                "Status",
                format!("every budget proved optimal in {}", self.seconds()),
            ));
        } else {
            let gaps = curve
                .marks
                .iter()
                .map(|mark| 1.0 - mark.weight.to_f64() / mark.bound.to_f64());
            status += &format!(
                "; the others are within {} of their bounds",
                gap_text(gaps.fold(0.0, f64::max))
            );
            self.facts.push(("Status", status));
            self.stopped(frontier.stop_reason);
        }
        self.knee(curve)
    }

    fn order(&mut self, order: &Order, curve: &Curve) -> String {
        if let Some(evaluation) = &self.answer.whole_sequence {
            self.broken(evaluation);
        } else {
            let limit = format!("no order has an area above {}", number(order.bound));
            self.quality(order.status, order.gap(), &limit, order.stop_reason);
        }
        let area = format!(
            "{} under the curve; popularity has {}",
            number(order.objective),
            number(order.baseline)
        );
        self.facts.push(("Area", area));
        if curve.marks.is_empty() {
            "There is nothing to add".into()
        } else {
            format!("In this order, {}", self.knee(curve))
        }
    }

    /// Tells of a curve at its end if the user chose that, and otherwise where it flattens.
    fn knee(&mut self, curve: &Curve) -> String {
        let Some(position) = self.answer.focus(curve) else {
            return String::new();
        };
        let words = self.words;
        let mark = &curve.marks[position];
        let has_baseline = |rival| self.answer.baseline(rival).is_some();
        let has_rival = has_baseline(curve.rival);
        let has_popularity = has_baseline(Rival::Popularity);
        if has_rival {
            self.ranking(
                curve.rival,
                format!("completes {} at that size", words.weight(mark.baseline)),
            );
        }
        self.current();
        if let Some((weight, baseline)) = mark.later {
            self.later(
                weight,
                has_popularity.then_some((Rival::Popularity, baseline)),
            );
        }
        let outcome = words.outcome(mark.count, mark.cost, mark.weight);
        if position + 1 < curve.marks.len() {
            outcome + ". Past that, gains slow down"
        } else {
            outcome
        }
    }

    fn selection(&mut self, cost: Decimal, weight: Decimal) -> String {
        let tested = self.answer.tested().unwrap_or(self.answer);
        if let Some(score) = tested.later.last() {
            let has_popularity = !self.answer.problem.may_lack_baseline();
            let popular = has_popularity.then_some((Rival::Popularity, score.baseline));
            self.later(score.weight, tested.strongest_later().or(popular));
        }
        self.words.outcome(
            self.answer.finding.vertices().chunk_by(u32::eq).count(),
            cost,
            weight,
        )
    }

    fn quality(&mut self, status: Status, gap: f64, limit: &str, stop_reason: StopReason) {
        if status == Status::Optimal {
            self.facts
                .push(("Status", format!("proved optimal in {}", self.seconds())));
        } else {
            self.facts.push((
                "Status",
                format!("within {} of the best: {limit}", gap_text(gap)),
            ));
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
        self.facts
            .push(("Stopped", format!("{why}, after {}", self.seconds())));
    }

    /// What a search in a database has fetched.
    fn kernel(&mut self) {
        let database = self.answer.problem.dataset.database.as_ref();
        if let Some(kernel) = database.and_then(|database| database.kernel) {
            let fetched = format!(
                "{} rows were fetched after {} rounds",
                number(kernel.incidences),
                number(kernel.rounds)
            );
            self.facts.push((
                "Kernel",
                format!("{fetched}; the time limit applies only to solving those"),
            ));
        }
    }

    fn seconds(&self) -> String {
        format!("{:.2} s", self.answer.elapsed.as_secs_f64())
    }
}

impl Answer {
    /// The mark of a curve that the headline speaks of.
    pub(super) fn focus(&self, curve: &Curve) -> Option<usize> {
        if self.request.max_k.is_some() {
            curve.marks.len().checked_sub(1)
        } else {
            curve.knee()
        }
    }
}

/// A gap rounded up, so that it stays true.
fn gap_text(gap: f64) -> String {
    let steps = if gap < 0.01 { 100.0 } else { 10.0 };
    format!("{}%", (100.0 * gap * steps - 1e-9).ceil().abs() / steps)
}
