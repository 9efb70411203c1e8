//! The one selection of a report on `densest` or `min-union`, with its reasons.

use std::borrow::Cow;

use hyperdense::Explanation;
use serde::Serialize;

use super::exact::Exact;
use super::items::MentionedItems;
use crate::answer::{Answer, SolvedChoice};
use crate::input::PosedProblem;
use crate::print::reasons::misses;

/// How many hyperedges a row of a table names.
pub(super) const NAMES_PER_ROW: usize = 3;
const MOST_MISSES: usize = 1000;

#[derive(Serialize)]
pub(super) struct Selected<'a> {
    /// For `min-union`, `bound` and `baseline` are costs and not weights.
    minimises: bool,
    k: Exact,
    cost: Exact,
    weight: Exact,
    bound: Exact,
    baseline: Option<Exact>,

    chosen: Vec<u32>,
    worth: Vec<Exact>,
    copies: Vec<usize>,
    misses: Option<Vec<ShownMiss<'a>>>,
}

#[derive(Serialize)]
struct ShownMiss<'a> {
    lacks: Vec<u32>,
    weight: Exact,
    count: usize,
    names: Vec<Cow<'a, str>>,
}

impl<'a> Selected<'a> {
    pub(super) fn new(
        answer: &'a Answer,
        choice: &SolvedChoice,
        items: &mut MentionedItems<'a>,
    ) -> Self {
        let problem = &answer.problem;
        let solution = &choice.solution;
        let mut selected = Self {
            minimises: choice.budget().is_none(),
            k: Exact(
                choice
                    .budget()
                    .unwrap_or(solution.cost)
                    .min(problem.size().cost),
            ),
            cost: Exact(solution.cost),
            weight: Exact(solution.weight),
            bound: Exact(solution.bound),
            baseline: answer.strongest().map(|own| Exact(own.objective)),
            chosen: Vec::new(),
            worth: Vec::new(),
            copies: Vec::new(),
            misses: None,
        };
        let explanation = answer
            .explanation
            .as_ref()
            .or_else(|| answer.background.get()?.explanation.as_ref());
        if let Some(segments) = problem.joined(&solution.vertices, &solution.edges) {
            for segment in segments {
                selected
                    .chosen
                    .push(items.add(segment.name, segment.length));
                selected.worth.push(Exact(segment.worth));
            }
            return selected;
        }
        let copies = |vertex: u32| {
            solution.vertices.partition_point(|&own| own <= vertex)
                - solution.vertices.partition_point(|&own| own < vertex)
        };
        let mut vertices = solution.vertices.clone();
        vertices.dedup();
        if let Some(explanation) = explanation {
            vertices = explanation.worth.iter().map(|worth| worth.vertex).collect();
        }
        for &vertex in &vertices {
            selected.chosen.push(items.number(vertex));
        }
        if let Some(explanation) = explanation {
            selected.add_reasons(problem, explanation, items);
        }
        selected.copies = vertices.into_iter().map(copies).collect();
        selected
    }

    fn add_reasons(
        &mut self,
        problem: &'a PosedProblem,
        explanation: &Explanation,
        items: &mut MentionedItems<'a>,
    ) {
        self.worth = explanation
            .worth
            .iter()
            .map(|worth| Exact(worth.weight))
            .collect();
        let named = if problem.has_edge_titles() {
            NAMES_PER_ROW
        } else {
            0
        };
        let misses = misses(problem, explanation, MOST_MISSES)
            .into_iter()
            .map(|miss| ShownMiss {
                lacks: miss
                    .lacks
                    .iter()
                    .map(|&vertex| items.number(vertex))
                    .collect(),
                weight: Exact(miss.weight),
                count: miss.edges.len(),
                names: miss
                    .edges
                    .iter()
                    .take(named)
                    .map(|&edge| problem.edge_title(edge))
                    .collect(),
            });
        self.misses = Some(misses.collect());
    }
}
