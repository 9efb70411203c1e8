//! A hypergraph with rules, under its conditions.
//!
//! The solvers in [`crate::rules`] choose *items*, which are runs of copies. This module turns lists of vertices into
//! items and back. A list may end within an item, and those copies then cost something and complete nothing.

mod changes;
mod counter;
mod margins;
mod ranking;
mod reweighted;

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use counter::RuledCounter;
use ranking::Taking;

use super::limits::not_included;
use super::{Count, Counter, Found, Instance, Job, Margins, Prefixes};
use crate::engine;
use crate::error::Error;
use crate::model::{Coverage, Hypergraph, Items, Layout, Unfolded, marked};
use crate::presolve::Mark;
use crate::rules::{ItemSelection, RuledTask, spread};
use crate::run::{Controls, Goal, Meter, SolverAnswer};
use crate::terms::{Conditions, Size};

/// A hypergraph with rules, and conditions that are known to fit it.
pub(crate) struct RuledInstance<'a> {
    pub(crate) hypergraph: &'a Hypergraph,
    pub(crate) conditions: Conditions,
    pub(crate) unfolded: Arc<Unfolded>,
    /// In it the owned items are free and need nothing, the required hyperedges are marked, and the limits are rows.
    pub(crate) coverage: Arc<Coverage>,
    /// Owned items are taken. Excluded ones are dropped, with all that depend on them.
    pub(crate) marks: Vec<Mark>,
    /// For each vertex, how many of its copies are owned.
    owned_copies: Vec<u32>,
}

impl<'a> RuledInstance<'a> {
    pub(crate) fn new(hypergraph: &'a Hypergraph, conditions: Conditions) -> Result<Self, Error> {
        let name = |vertex| hypergraph.vertex_name(vertex).into_owned();
        conditions.owned((hypergraph.vertex_count(), hypergraph.edge_count()), name)?;
        let owned_copies = conditions.owned_copies(hypergraph.vertex_count());
        let included = &conditions.include;
        let limits = hypergraph.limits(&conditions.limits);
        let unfolded = hypergraph.unfold_for(Layout::Compact, &owned_copies, included, &limits)?;
        let required = conditions
            .require
            .iter()
            .map(|&edge| unfolded.edge_numbers[edge as usize]);
        let coverage = unfolded.under(&owned_copies, required, included, &limits)?;

        let items = &unfolded.items;
        let mut marks = vec![Mark::Open; coverage.costs.len()];
        for item in items.all() {
            if items.last_copy(item) <= owned_copies[items.vertex(item) as usize] {
                marks[item as usize] = Mark::Taken;
            }
        }
        for &vertex in &conditions.exclude {
            spread(&coverage, &mut marks, items.of(vertex).start, Mark::Dropped);
        }
        Ok(Self {
            hypergraph,
            conditions,
            unfolded,
            coverage,
            marks,
            owned_copies,
        })
    }

    pub(crate) fn items(&self) -> &Items {
        &self.unfolded.items
    }

    pub(crate) fn is_owned(&self, item: u32) -> bool {
        self.marks[item as usize] == Mark::Taken
    }

    pub(crate) fn owned_items(&self) -> impl Iterator<Item = u32> {
        self.coverage.items().filter(|&item| self.is_owned(item))
    }

    /// The items of a vertex that are not owned. The owned ones come before them.
    pub(super) fn unowned_items(&self, vertex: u32) -> Range<u32> {
        self.items()
            .beyond(vertex, self.owned_copies[vertex as usize])
    }

    /// For each vertex, how many copies are owned or in a list, as far as any hyperedge needs them.
    fn held_copies(&self, vertices: &[u32]) -> Vec<u32> {
        let mut held = self.owned_copies.clone();
        for copies in vertices.chunk_by(u32::eq) {
            let count = &mut held[copies[0] as usize];
            *count = count.saturating_add(copies.len() as u32);
        }
        for (vertex, count) in (0..).zip(&mut held) {
            *count = self.items().most_copies(vertex).min(*count);
        }
        held
    }

    /// The items that a list of vertices completes beyond the owned ones, in that order.
    pub(crate) fn items_of(&self, vertices: &[u32]) -> Vec<u32> {
        let mut held = self.owned_copies.clone();
        let mut items = Vec::new();
        for copies in vertices.chunk_by(u32::eq) {
            let vertex = copies[0];
            let count = &mut held[vertex as usize];
            let first = self.items().beyond(vertex, *count).start;
            *count = count.saturating_add(copies.len() as u32);
            items.extend(first..self.items().beyond(vertex, *count).start);
        }
        items
    }

    /// The items of a ranking, which has a vertex once for each of them.
    fn ranked_items(&self, ranking: &[u32]) -> Vec<u32> {
        let mut mentions = vec![0; self.vertex_count()];
        let mut items = Vec::new();
        for &vertex in ranking {
            if let Some(item) = self.unowned_items(vertex).nth(mentions[vertex as usize]) {
                items.push(item);
            }
            mentions[vertex as usize] += 1;
        }
        items
    }

    /// The copies of the items that are not owned, in the same order.
    pub(crate) fn vertices_of(&self, items: &[u32]) -> Vec<u32> {
        let unowned = items.iter().copied().filter(|&item| !self.is_owned(item));
        self.items().copies(unowned)
    }

    /// The copies of the items that are not owned, in rising order, as an answer lists them.
    pub(crate) fn listed(&self, items: &[u32]) -> Vec<u32> {
        let mut items = items.to_vec();
        items.sort_unstable_by_key(|&item| self.items().vertex(item));
        self.vertices_of(&items)
    }

    /// The selection of the owned items and these vertices.
    pub(crate) fn selection(&self, vertices: &[u32]) -> ItemSelection<'_> {
        let items = self.owned_items().chain(self.items_of(vertices));
        ItemSelection::of(&self.coverage, items)
    }

    /// Like [`Self::selection`], but it does not track what each item would gain or lose.
    pub(crate) fn tally(&self, vertices: &[u32]) -> ItemSelection<'_> {
        let items = self.owned_items().chain(self.items_of(vertices));
        ItemSelection::without_scores(&self.coverage, items)
    }

    /// For each item, whether it is among `items`.
    pub(crate) fn mark(&self, items: &[u32]) -> Vec<bool> {
        let mut chosen = vec![false; self.marks.len()];
        for &item in items {
            chosen[item as usize] = true;
        }
        chosen
    }

    /// The items that these vertices complete, if that answer keeps the rules and the conditions.
    pub(crate) fn allowed_items(&self, vertices: &[u32]) -> Option<SolverAnswer> {
        Some(self.as_items(&self.as_answer(vertices)?))
    }

    /// The items that every answer has. A required hyperedge with no need to spare cannot do without an item that alone
    /// meets one, nor without its prerequisites.
    pub(super) fn forced_items(&self) -> Vec<u32> {
        let coverage = &self.coverage;
        let mut marks = vec![Mark::Open; self.marks.len()];
        for edge in coverage.edge_numbers() {
            if !coverage.required[edge as usize] || coverage.has_spare_needs(edge) {
                continue;
            }
            for &need in coverage.edges.row(edge) {
                if let [item] = *coverage.needs.row(need) {
                    spread(coverage, &mut marks, item, Mark::Taken);
                }
            }
        }
        let items = coverage.items();
        items
            .filter(|&item| marks[item as usize] == Mark::Taken)
            .collect()
    }

    /// An answer of items as an answer of vertices.
    fn as_vertices(&self, answer: SolverAnswer) -> SolverAnswer {
        SolverAnswer {
            vertices: self.vertices_of(&answer.vertices),
            ..answer
        }
    }

    /// An answer of vertices as an answer of items, without the copies that complete none.
    fn as_items(&self, answer: &SolverAnswer) -> SolverAnswer {
        let mut items = self.items_of(&answer.vertices);
        items.extend(self.owned_items());
        SolverAnswer {
            cost: items.iter().map(|&item| self.coverage.cost(item)).sum(),
            weight: answer.weight,
            vertices: items,
        }
    }

    /// The count of a selection that holds so many copies of each vertex.
    fn count_held(&self, held: &[u32]) -> Count {
        let items = self.items();
        let unowned = |(held, &owned): (&u32, &u32)| held.saturating_sub(owned) as usize;
        let counts = held.iter().zip(&self.owned_copies).map(unowned);
        let mut answer = SolverAnswer::default();
        answer.vertices.reserve_exact(counts.clone().sum());
        for (vertex, copies) in (0..).zip(counts) {
            answer.vertices.extend(std::iter::repeat_n(vertex, copies));
            answer.cost += self.hypergraph.incidence.cost(vertex) * copies as u64;
        }
        let is_chosen = |item| items.last_copy(item) <= held[items.vertex(item) as usize];
        let chosen: Vec<bool> = items.all().map(is_chosen).collect();
        let (edges, weight) = self.covered(&chosen);
        answer.weight = weight;
        Count::new(self, answer, edges, self.broken(&chosen))
    }

    /// The hyperedges of the input that the chosen items cover, and their weight.
    fn covered(&self, chosen: &[bool]) -> (Vec<u32>, u64) {
        let edges = self.unfolded.covered(chosen);
        let weight = edges
            .iter()
            .map(|&edge| self.hypergraph.incidence.weight(edge))
            .sum();
        (edges, weight)
    }

    /// A sentence for each prerequisite that the chosen items lack, and for each included vertex that they lack. The
    /// sentences come in the order of the names.
    fn broken(&self, chosen: &[bool]) -> Vec<String> {
        let name = |item: u32| self.hypergraph.vertex_name(self.items().vertex(item));
        let mut sentences = Vec::new();
        for item in marked(chosen) {
            for &other in self.coverage.prerequisites.row(item) {
                if !chosen[other as usize] {
                    let item = name(item);
                    let other = name(other);
                    sentences.push(format!("{item:?} lacks its prerequisite {other:?}"));
                }
            }
        }
        for item in self.items().last_of(&self.conditions.include) {
            if !chosen[item as usize] {
                sentences.push(not_included(self.hypergraph, self.items().vertex(item)));
            }
        }
        sentences
    }
}

impl Instance for RuledInstance<'_> {
    fn units(&self) -> &Hypergraph {
        self.hypergraph
    }

    fn conditions(&self) -> &Conditions {
        &self.conditions
    }

    fn vertex_count(&self) -> usize {
        self.hypergraph.vertex_count()
    }

    fn size(&self) -> Size {
        Size::of(&self.hypergraph.incidence)
    }

    fn cost(&self, vertex: u32) -> u64 {
        if self.unowned_items(vertex).is_empty() {
            0
        } else {
            self.hypergraph.incidence.cost(vertex)
        }
    }

    fn required_cost(&self) -> u64 {
        let forced = self.forced_items().into_iter();
        forced.map(|item| self.coverage.cost(item)).sum()
    }

    fn available_cost(&self) -> u64 {
        let mut costs = self.coverage.costs.clone();
        for &vertex in &self.conditions.exclude {
            for item in self.items().of(vertex) {
                costs[item as usize] = 0;
            }
        }
        costs.iter().sum()
    }

    fn reachable_weight(&self) -> u64 {
        let allowed: Vec<bool> = self
            .marks
            .iter()
            .map(|&mark| mark != Mark::Dropped)
            .collect();
        self.covered(&allowed).1
    }

    fn ranking(&self, scores: Option<&[f64]>) -> Vec<u32> {
        let ranked = ranking::by_rate(self, scores).into_iter();
        ranked.map(|item| self.items().vertex(item)).collect()
    }

    fn as_ranking(&self, vertices: &[u32]) -> Vec<u32> {
        let items = self.items_of(vertices).into_iter();
        items.map(|item| self.items().vertex(item)).collect()
    }

    fn take(&self, ranking: &[u32], goal: Goal) -> Vec<u32> {
        Taking::for_goal(self, &self.coverage, ranking, goal).vertices()
    }

    fn prefixes(&self, ranking: &[u32]) -> Prefixes {
        ranking::prefixes(self, ranking)
    }

    fn fill(&self, ranking: &[u32], vertices: &[u32], budget: u64) -> Vec<u32> {
        // Copies that complete no item are not in the tally, so they would be paid for twice.
        let whole = self.vertices_of(&self.items_of(vertices));
        let mut taking = Taking::new(self, self.tally(&whole), budget);
        taking.go_down(ranking, |_| false);
        [whole, taking.vertices()].concat()
    }

    fn as_answer(&self, vertices: &[u32]) -> Option<SolverAnswer> {
        let count = self.count(vertices);
        count.check(&self.conditions).ok()?;
        Some(count.answer)
    }

    fn solve(&self, job: &Job, meter: &mut Meter) -> Result<Found, Error> {
        let goal = job.goal;
        let start = job.start.as_ref().map(|start| self.as_items(start));
        job.controls.journal.heuristic(
            "start",
            0,
            start.as_ref().map(|start| goal.objective(start)),
        );
        let guess = match start {
            Some(_) => Vec::new(),
            None => {
                Taking::for_goal(self, &self.coverage, job.ranking, goal)
                    .selection
                    .items
            }
        };
        let task = RuledTask {
            coverage: &self.coverage,
            goal,
            best: start,
            guess: &guess,
        };
        let mut outcome = engine::solve_under_rules(task, &self.marks, &job.controls, meter);
        outcome.best = outcome.best.map(|best| self.as_vertices(best));
        Ok(Found::of(outcome, goal, self.hypergraph))
    }

    fn is_impossible_under(
        &self,
        is_kept: &[bool],
        goal: Goal,
        ranking: &[u32],
        controls: &Controls,
        meter: &mut Meter,
    ) -> bool {
        let coverage = Coverage {
            limits: self.coverage.limits.only(is_kept),
            ..Coverage::clone(&self.coverage)
        };
        let taken = Taking::for_goal(self, &coverage, ranking, goal).selection;
        meter.spend(4 * coverage.size());
        if taken.unmet == 0
            && taken.keeps(&coverage.limits.most)
            && goal.allows(taken.cost(), taken.weight)
        {
            return false;
        }
        let task = RuledTask {
            coverage: &coverage,
            goal,
            best: None,
            guess: &taken.items,
        };
        let outcome = engine::solve_under_rules(task, &self.marks, controls, meter);
        outcome.bound.is_none()
    }

    fn count(&self, vertices: &[u32]) -> Count {
        self.count_held(&self.held_copies(vertices))
    }

    fn weight_taken(&self, ranking: &[u32], goal: Goal) -> Option<u64> {
        let taking = Taking::for_goal(self, &self.coverage, ranking, goal);
        // Copies that complete no item may still meet a minimum.
        let keeps_limits =
            !self.coverage.limits.has_limits() || self.count(&taking.vertices()).keeps_limits();
        keeps_limits.then_some(taking.selection.weight)
    }

    /// An item is idle if the weight, the required hyperedges and the minima stay without it and all that depend on it.
    fn count_without_idle(&self, vertices: &[u32]) -> Count {
        let mut selection = self.selection(vertices);
        let mut items = self.items_of(vertices);
        // Each item comes before its prerequisites, so one that is still needed is seen at a glance.
        items.sort_by_key(|&item| Reverse(self.coverage.ranks[item as usize]));
        let mut is_tried = vec![false; self.marks.len()];
        for item in items {
            let rank = self.coverage.ranks[item as usize];
            let is_needed =
                |&other: &u32| selection.has(other) && self.coverage.ranks[other as usize] > rank;
            // The items of a cycle share a rank, and go or stay together.
            if self.coverage.dependents.row(item).iter().any(is_needed) || is_tried[rank as usize] {
                continue;
            }
            is_tried[rank as usize] = true;
            let weight = selection.weight;
            let before = selection.trail.len();
            if selection.has(item) && selection.marginal_score(item) == 0 {
                selection.set(item, false);
            }
            let limits = &self.coverage.limits;
            let has_left = selection.trail.len() > before;
            if selection.weight < weight
                || selection.unmet > 0
                || (has_left && limits.has_minima() && !selection.keeps(&limits.most))
            {
                selection.undo(before);
            }
        }
        let mut held = self.held_copies(&[]);
        for &item in &selection.items {
            let copies = &mut held[self.items().vertex(item) as usize];
            *copies = self.items().last_copy(item).max(*copies);
        }
        self.count_held(&held)
    }

    fn counter(&self, _is_used: &[bool]) -> Option<Box<dyn Counter + '_>> {
        Some(Box::new(RuledCounter::new(self)))
    }

    fn margins(&self, vertices: &[u32], meter: &mut Meter) -> Option<Margins> {
        margins::margins(self, vertices, meter)
    }
}
