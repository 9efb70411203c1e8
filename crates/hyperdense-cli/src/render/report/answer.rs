//! The one selection of a report on `densest` or `min-union`, with its reasons.

use std::borrow::Cow;

use hyperdense::{Decimal, Error, Explanation, Intervals, Solution};
use serde::Serialize;

use super::NAMES_PER_ROW;
use super::items::Items;
use crate::ask::{Choice, Document, Problem, Span};
use crate::render::json::Exact;
use crate::render::reasons::misses;

const MOST_MISSES: usize = 1000;

#[derive(Serialize)]
pub(super) struct Answer<'a> {
    /// For `min-union`, `bound` and `baseline` are costs and not weights.
    minimises: bool,
    k: Exact,
    cost: Exact,
    weight: Exact,
    bound: Exact,
    baseline: Option<Exact>,
    later: Option<[Exact; 2]>,
    chosen: Vec<u32>,
    worth: Vec<Exact>,
    misses: Option<Vec<Miss<'a>>>,
}

#[derive(Serialize)]
struct Miss<'a> {
    lacks: Vec<u32>,
    weight: Exact,
    count: usize,
    names: Vec<Cow<'a, str>>,
}

impl<'a> Answer<'a> {
    pub(super) fn new(document: &'a Document, choice: &Choice, items: &mut Items<'a>) -> Result<Self, Error> {
        let (problem, solution) = (&document.problem, &choice.solution);
        let mut answer = Self {
            minimises: choice.budget().is_none(),
            k: Exact(choice.budget().unwrap_or(solution.cost).min(problem.size().cost)),
            cost: Exact(solution.cost),
            weight: Exact(solution.weight),
            bound: Exact(solution.bound),
            baseline: solution.baseline.map(Exact),
            later: document.later.first().map(|score| [score.weight, score.baseline].map(Exact)),
            chosen: Vec::new(),
            worth: Vec::new(),
            misses: None,
        };
        match (problem.intervals(), &document.explanation) {
            (Some(intervals), _) => answer.add_segments(intervals, solution, items),
            (None, Some(explanation)) => answer.add_reasons(problem, explanation, items),
            (None, None) => {
                let explanation = hyperdense::explain(problem.graph()?, &solution.vertices, &problem.options)?;
                answer.add_reasons(problem, &explanation, items);
            }
        }
        Ok(answer)
    }

    fn add_reasons(&mut self, problem: &'a Problem, explanation: &Explanation, items: &mut Items<'a>) {
        (self.chosen, self.worth) =
            explanation.worth.iter().map(|worth| (items.number(worth.vertex), Exact(worth.weight))).unzip();
        let named = if problem.has_edge_names() { NAMES_PER_ROW } else { 0 };
        let misses = misses(problem, explanation, MOST_MISSES).into_iter().map(|miss| Miss {
            lacks: miss.lacks.iter().map(|&vertex| items.number(vertex)).collect(),
            weight: Exact(miss.weight),
            count: miss.edges.len(),
            names: miss.edges.iter().take(named).map(|&edge| problem.edge_name(edge)).collect(),
        });
        self.misses = Some(misses.collect());
    }

    /// Each segment is one item, and is worth the covered intervals that overlap it.
    fn add_segments(&mut self, intervals: &Intervals, solution: &Solution, items: &mut Items<'a>) {
        let segments = intervals.segments(&solution.vertices);
        let mut worth = vec![Decimal::ZERO; segments.len()];
        for &edge in &solution.edges {
            let interval = intervals.intervals()[edge as usize];
            let first =
                segments.partition_point(|segment| (segment.track, segment.end) <= (interval.track, interval.start));
            let after =
                segments.partition_point(|segment| (segment.track, segment.start) < (interval.track, interval.end));
            for sum in worth.iter_mut().take(after).skip(first).filter(|_| interval.start < interval.end) {
                *sum = sum.checked_add(intervals.weight(edge)).unwrap_or(*sum);
            }
        }
        let spans = segments.into_iter().map(|segment| Span::new(intervals, segment));
        self.chosen = spans.map(|span| items.add(span.to_string().into(), span.length())).collect();
        self.worth = worth.into_iter().map(Exact).collect();
    }
}
