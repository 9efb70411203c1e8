//! The values of the keys that tell of the question, the run and a single selection.
//!
//! Each function gives `None` for an answer that lacks its key. A key that is there with no value is [`Field::Null`].

use std::time::Duration;

use hyperdense::{
    Algorithm, Decimal, Expansion, Order, Question, Rules, Size, Solution, Status, Tally,
};

use super::keys::SCHEMA;
use super::question::question_keys;
use super::{Answer, MainFinding, Rival};
use crate::field::{Field, List, fields};
use crate::input::distinct;
use crate::request::{Task, question_name};

impl Answer {
    /// What was searched for. An evaluation searches for nothing.
    fn question(&self) -> Option<Question> {
        match &self.finding {
            _ if self.evaluation().is_some() => None,
            MainFinding::Choice(choice) => Some(choice.question),
            MainFinding::Expansion(_) => Some(Question::MinExpansion),
            MainFinding::Layers(_) => Some(Question::Layers),
            MainFinding::Frontier(_) => Some(Question::Frontier {
                max_k: self.request.max_k,
            }),
            MainFinding::Order(order) => Some(Question::Order {
                max_k: Some(order.max_k),
            }),
            MainFinding::Parts(parts) => Some(parts.question),
            MainFinding::Evaluation(_) | MainFinding::Verdict(_) | MainFinding::Info => None,
        }
    }

    fn question_key(&self, key: &str) -> Option<Field<'_>> {
        let (_, value) = question_keys(self.question()?)
            .into_iter()
            .find(|(name, _)| *name == key)?;
        Some(value)
    }

    fn solution(&self) -> Option<&Solution> {
        match &self.finding {
            MainFinding::Choice(choice) => Some(&choice.solution),
            _ => None,
        }
    }

    fn expansion(&self) -> Option<&Expansion> {
        match &self.finding {
            MainFinding::Expansion(expansion) => Some(expansion),
            _ => None,
        }
    }

    /// The order that a search has found. A user's own sequence has no bound.
    fn found_order(&self) -> Option<&Order> {
        match &self.finding {
            MainFinding::Order(order) if self.whole_sequence.is_none() => Some(order),
            _ => None,
        }
    }

    /// Whether a selection is listed with the count of each vertex.
    pub(super) fn has_copies(&self) -> bool {
        self.request.reading.copies_column.is_some()
            || self.problem.rules().is_some_and(Rules::has_copies)
    }

    /// The value, or null if there is no answer.
    pub(super) fn if_answered<'a>(&self, value: impl Into<Field<'a>>) -> Field<'a> {
        if self.is_negative() {
            Field::Null
        } else {
            value.into()
        }
    }

    /// The chosen vertices or segments, each once, if this kind of input lists them under `key`.
    fn selection_under(&self, key: &str) -> Option<Field<'_>> {
        if self.finding.selection().is_none() || self.problem.content().selection_key() != key {
            return None;
        }
        Some(
            self.problem
                .vertices(distinct(&self.finding.vertices()))
                .into(),
        )
    }
}

pub(super) fn schema(_: &Answer) -> Option<Field<'_>> {
    Some(SCHEMA.into())
}

pub(super) fn question(answer: &Answer) -> Option<Field<'_>> {
    Some(
        answer
            .question()
            .map_or(Task::Evaluate.name(), question_name)
            .into(),
    )
}

pub(super) fn budget(answer: &Answer) -> Option<Field<'_>> {
    answer.question_key("budget")
}

pub(super) fn target(answer: &Answer) -> Option<Field<'_>> {
    answer.question_key("target")
}

pub(super) fn max_k(answer: &Answer) -> Option<Field<'_>> {
    match &answer.finding {
        MainFinding::Order(order) => Some(order.max_k.into()),
        _ => answer.question_key("max_k"),
    }
}

pub(super) fn status(answer: &Answer) -> Option<Field<'_>> {
    answer.question()?;
    Some(answer.finding.status()?.name().into())
}

pub(super) fn objective(answer: &Answer) -> Option<Field<'_>> {
    match &answer.finding {
        MainFinding::Choice(choice) => Some(answer.if_answered(choice.solution.objective)),
        MainFinding::Order(order) => Some(answer.if_answered(order.objective)),
        _ => None,
    }
}

pub(super) fn density(answer: &Answer) -> Option<Field<'_>> {
    Some(answer.expansion()?.density.into())
}

/// A run that found no answer, and did not prove that there is none, still has a bound.
pub(super) fn bound(answer: &Answer) -> Option<Field<'_>> {
    match &answer.finding {
        MainFinding::Choice(choice) if choice.solution.status == Status::Infeasible => {
            Some(Field::Null)
        }
        MainFinding::Choice(choice) => Some(choice.solution.bound.into()),
        MainFinding::Expansion(expansion) => Some(expansion.bound.into()),
        _ => Some(answer.if_answered(answer.found_order()?.bound)),
    }
}

pub(super) fn gap(answer: &Answer) -> Option<Field<'_>> {
    match &answer.finding {
        MainFinding::Choice(choice) => Some(answer.if_answered(choice.solution.gap())),
        _ => Some(answer.if_answered(answer.found_order()?.gap())),
    }
}

pub(super) fn baseline(answer: &Answer) -> Option<Field<'_>> {
    match &answer.finding {
        MainFinding::Choice(choice) => Some(choice.solution.baseline.into()),
        MainFinding::Evaluation(_) => Some(
            answer
                .baseline(Rival::Popularity)
                .map(|own| own.objective)
                .into(),
        ),
        MainFinding::Order(order) => Some(answer.if_answered(order.baseline)),
        _ => None,
    }
}

pub(super) fn free_weight(answer: &Answer) -> Option<Field<'_>> {
    match &answer.finding {
        MainFinding::Layers(layers) => Some(layers.free_weight.into()),
        _ => Some(answer.expansion()?.free_weight.into()),
    }
}

pub(super) fn algorithm(answer: &Answer) -> Option<Field<'_>> {
    match &answer.finding {
        MainFinding::Choice(choice) => Some(choice.solution.algorithm.name().into()),
        MainFinding::Expansion(expansion) => Some(expansion.algorithm.name().into()),
        _ => None,
    }
}

pub(super) fn as_published(answer: &Answer) -> Option<Field<'_>> {
    let has_candidates =
        ![Algorithm::Auto, Algorithm::Interval].contains(&answer.solution()?.algorithm);
    (answer.request.as_published && has_candidates).then_some(true.into())
}

pub(super) fn guarantee(answer: &Answer) -> Option<Field<'_>> {
    Some(answer.solution()?.guarantee.as_deref().into())
}

pub(super) fn excluded(answer: &Answer) -> Option<Field<'_>> {
    Some(
        answer
            .problem
            .vertices(&answer.evaluation()?.excluded)
            .into(),
    )
}

pub(super) fn unmet(answer: &Answer) -> Option<Field<'_>> {
    Some(
        answer
            .problem
            .content()
            .edges(&answer.evaluation()?.unmet)
            .into(),
    )
}

pub(super) fn broken(answer: &Answer) -> Option<Field<'_>> {
    Some(List::of(&answer.evaluation()?.broken, String::as_str).into())
}

pub(super) fn stop_reason(answer: &Answer) -> Option<Field<'_>> {
    let stop_reason = match &answer.finding {
        MainFinding::Choice(choice) => choice.solution.stop_reason,
        MainFinding::Expansion(expansion) => expansion.stop_reason,
        MainFinding::Frontier(frontier) => frontier.stop_reason,
        MainFinding::Layers(layers) => layers.stop_reason,
        _ => answer.found_order()?.stop_reason,
    };
    Some(stop_reason.name().into())
}

pub(super) fn seconds(answer: &Answer) -> Option<Field<'_>> {
    answer.question()?;
    Some(in_seconds(answer.elapsed).into())
}

pub(super) fn in_seconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1e6
}

pub(super) fn kernel(answer: &Answer) -> Option<Field<'_>> {
    let kernel = answer.problem.dataset.database.as_ref()?.kernel.as_ref()?;
    Some(fields! { "incidences": kernel.incidences, "vertices": kernel.vertices, "rounds": kernel.rounds }.into())
}

pub(super) fn rules(answer: &Answer) -> Option<Field<'_>> {
    let names = answer.problem.rules().map(Rules::names).unwrap_or_default();
    Some(List::new(names.len(), move |position| names[position]).into())
}

pub(super) fn have(answer: &Answer) -> Option<Field<'_>> {
    Some(answer.problem.vertices(answer.problem.owned()).into())
}

/// The counts of those in `have` of which only some copies are owned.
pub(super) fn have_copies(answer: &Answer) -> Option<Field<'_>> {
    answer.problem.rules()?;
    Some(counts(answer, &answer.problem.conditions.have_copies))
}

/// From each vertex of a rising list to how often it is there.
pub(super) fn counts<'a>(answer: &'a Answer, vertices: &[u32]) -> Field<'a> {
    let count = |copies: &[u32]| {
        (
            answer.problem.content().vertex(copies[0]),
            copies.len().into(),
        )
    };
    Field::Map(vertices.chunk_by(u32::eq).map(count).collect())
}

pub(super) fn exclude(answer: &Answer) -> Option<Field<'_>> {
    Some(
        answer
            .problem
            .vertices(&answer.problem.conditions.exclude)
            .into(),
    )
}

pub(super) fn require(answer: &Answer) -> Option<Field<'_>> {
    Some(answer.problem.required().into())
}

pub(super) fn connected(answer: &Answer) -> Option<Field<'_>> {
    answer.problem.conditions.connected.then_some(true.into())
}

pub(super) fn hops(answer: &Answer) -> Option<Field<'_>> {
    Some(u64::from(answer.problem.conditions.hops?).into())
}

pub(super) fn total_cost(answer: &Answer) -> Option<Field<'_>> {
    Some(answer.problem.size().cost.into())
}

pub(super) fn total_weight(answer: &Answer) -> Option<Field<'_>> {
    Some(answer.problem.size().weight.into())
}

/// Without an answer nothing is chosen, so the cost and the weight are 0.
pub(super) fn cost(answer: &Answer) -> Option<Field<'_>> {
    let totals = answer.finding.selection()?;
    let cost = if answer.is_negative() {
        Decimal::ZERO
    } else {
        totals.cost
    };
    Some(cost.into())
}

pub(super) fn weight(answer: &Answer) -> Option<Field<'_>> {
    let totals = answer.finding.selection()?;
    let weight = if answer.is_negative() {
        Decimal::ZERO
    } else {
        totals.weight
    };
    Some(weight.into())
}

pub(super) fn required_cost(answer: &Answer) -> Option<Field<'_>> {
    let solution = answer.solution()?;
    answer.is_negative().then(|| solution.cost.into())
}

pub(super) fn reachable_weight(answer: &Answer) -> Option<Field<'_>> {
    let solution = answer.solution()?;
    answer.is_negative().then(|| solution.weight.into())
}

pub(super) fn vertices(answer: &Answer) -> Option<Field<'_>> {
    answer.selection_under("vertices")
}

pub(super) fn segments(answer: &Answer) -> Option<Field<'_>> {
    answer.selection_under("segments")
}

pub(super) fn copies(answer: &Answer) -> Option<Field<'_>> {
    if !answer.has_copies() || answer.finding.selection().is_none() {
        return None;
    }
    Some(counts(answer, &answer.finding.vertices()))
}

/// The hyperedges of a database stay there.
pub(super) fn edges(answer: &Answer) -> Option<Field<'_>> {
    let edges = answer.finding.selection()?.edges;
    let is_in_memory = answer.problem.dataset.database.is_none();
    is_in_memory.then(|| answer.problem.content().edges(edges).into())
}

pub(super) fn statistics(answer: &Answer) -> Option<Field<'_>> {
    let statistics = answer.finding.statistics()?;
    let size = |size: Size| fields! { "vertices": size.vertices, "edges": size.edges, "incidences": size.incidences };
    let tally =
        |tally: &Tally| fields! { "name": tally.name, "work": tally.work, "wins": tally.wins };
    let fields = fields! {
        "input": size(statistics.input),
        "presolved": size(statistics.presolved),
        "heuristics": List::of(&statistics.heuristics, tally),
        "bounds": List::of(&statistics.bounds, tally),
        "nodes": statistics.nodes,
        "candidates": List::of(&statistics.candidates, |own| {
            fields! { "name": own.name, "objective": own.objective, "won": own.won }
        }),
    };
    Some(fields.into())
}

pub(super) fn notes(answer: &Answer) -> Option<Field<'_>> {
    let notes: Vec<_> = answer
        .problem
        .dataset
        .notes
        .iter()
        .chain(answer.notes())
        .collect();
    Some(List::new(notes.len(), move |position| Field::Message(notes[position])).into())
}
