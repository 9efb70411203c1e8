//! The keys of a result. Keys may be added, but none may change its meaning: `docs/command.md` lists them.

use hyperdense::{Evaluation, Expansion, Question, Rules, Size, Statistics, StopReason, Tally};

use super::question::question_keys;
use super::{Answer, Choice, Finding, checks};
use crate::field::{Field, Fields, List, fields};
use crate::request::Task;

/// The version of the keys.
pub(crate) const SCHEMA: u64 = 1;

impl Answer {
    /// Everything that the result states: the keys of its JSON, and the attributes of its Python object.
    pub fn fields(&self) -> Fields<'_> {
        let mut keys = fields! { "schema": SCHEMA };
        keys.extend(match &self.finding {
            Finding::Choice(choice) => self.choice_keys(choice),
            Finding::Expansion(expansion) => self.expansion_keys(expansion),
            Finding::Evaluation(evaluation) => self.evaluation_keys(evaluation),
            Finding::Frontier(frontier) => self.frontier_keys(frontier),
            Finding::Order(order) => self.order_keys(order),
            Finding::Verdict(verdict) => checks::verdict_keys(verdict),
            Finding::Info => checks::info_keys(&self.problem),
        });
        if let Some((cost, weight, edges)) = self.finding.selection() {
            let content = self.problem.content();
            keys.extend(fields! { "cost": cost, "weight": weight });
            let mut vertices = self.finding.vertices().into_owned();
            let count = |copies: &[u32]| (content.vertex(copies[0]), copies.len().into());
            let has_copies = self.request.reading.copies_column.is_some()
                || self.problem.rules().is_some_and(Rules::has_copies);
            let copies = has_copies.then(|| {
                (
                    "copies",
                    Field::Map(vertices.chunk_by(u32::eq).map(count).collect()),
                )
            });
            vertices.dedup();
            keys.push((
                content.selection_key(),
                self.problem.vertices(vertices).into(),
            ));
            keys.extend(copies);
            keys.push(("edges", content.edges(edges).into()));
        }
        keys.extend(self.comparison_keys());
        keys.extend(self.judging_keys());
        keys.extend(
            self.finding
                .statistics()
                .map(|statistics| ("statistics", statistics_keys(statistics).into())),
        );
        let notes: Vec<_> = self
            .problem
            .dataset
            .notes
            .iter()
            .chain(self.notes())
            .collect();
        keys.push((
            "notes",
            List::new(notes.len(), move |position| Field::Message(notes[position])).into(),
        ));
        keys
    }

    /// The value of one key.
    pub fn field(&self, key: &str) -> Option<Field<'_>> {
        self.fields()
            .into_iter()
            .find(|(own, _)| *own == key)
            .map(|(_, value)| value)
    }

    fn choice_keys<'a>(
        &'a self,
        Choice {
            question, solution, ..
        }: &'a Choice,
    ) -> Fields<'a> {
        let (mut keys, is_answered) = (question_keys(*question), !self.is_negative());
        keys.extend(fields! {
            "status": solution.status.name(),
            "objective": is_answered.then_some(solution.objective),
            "bound": (solution.status != hyperdense::Status::Infeasible).then_some(solution.bound),
            "gap": is_answered.then(|| solution.gap()),
            "baseline": solution.baseline,
            "algorithm": solution.algorithm.name(),
            "guarantee": solution.guarantee.as_deref(),
        });
        keys.extend(self.run_keys(solution.stop_reason));
        keys
    }

    fn expansion_keys(&self, expansion: &Expansion) -> Fields<'_> {
        let mut keys = question_keys(Question::MinExpansion);
        keys.extend(fields! {
            "status": expansion.status.name(),
            "density": expansion.density,
            "bound": expansion.bound,
            "free_weight": expansion.free_weight,
            "algorithm": expansion.algorithm.name(),
        });
        keys.extend(self.run_keys(expansion.stop_reason));
        keys
    }

    fn evaluation_keys<'a>(&'a self, evaluation: &'a Evaluation) -> Fields<'a> {
        let mut keys = fields! {
            "question": Task::Evaluate.name(),
            "baseline": evaluation.baseline,
            "excluded": self.problem.vertices(&evaluation.excluded),
            "unmet": self.problem.content().edges(&evaluation.unmet),
            "broken": List::of(&evaluation.broken, String::as_str),
        };
        keys.extend(self.condition_keys());
        keys
    }

    pub(super) fn run_keys(&self, stop_reason: StopReason) -> Fields<'_> {
        let mut keys = fields! { "stop_reason": stop_reason.name(), "seconds": self.elapsed.as_micros() as f64 / 1e6 };
        keys.extend(self.condition_keys());
        keys
    }

    fn condition_keys(&self) -> Fields<'_> {
        let (problem, size) = (&self.problem, self.problem.size());
        let rules = problem.rules().map(Rules::names).unwrap_or_default();
        fields! {
            "rules": List::new(rules.len(), move |position| rules[position]),
            "have": problem.vertices(&problem.conditions.have),
            "exclude": problem.vertices(&problem.conditions.exclude),
            "require": problem.required(),
            "total_cost": size.cost,
            "total_weight": size.weight,
        }
    }
}

fn statistics_keys(statistics: &Statistics) -> Fields<'_> {
    let size = |size: Size| fields! { "vertices": size.vertices, "edges": size.edges, "incidences": size.incidences };
    let tally =
        |tally: &Tally| fields! { "name": tally.name, "work": tally.work, "wins": tally.wins };
    fields! {
        "input": size(statistics.input),
        "presolved": size(statistics.presolved),
        "heuristics": List::of(&statistics.heuristics, tally),
        "bounds": List::of(&statistics.bounds, tally),
        "nodes": statistics.nodes,
        "candidates": List::of(&statistics.candidates, |own| {
            fields! { "name": own.name, "objective": own.objective, "won": own.won }
        }),
    }
}
