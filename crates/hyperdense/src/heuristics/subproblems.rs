//! Chooses where the local search works.
//!
//! On order logs the best answer nearly always lies between the envelope's two neighbours, which is
//! a small problem. But that guess can lose, so wider subproblems follow as the work done pays for them.

use super::{MeanField, Schedule, Subproblem};
use crate::flow::{Bracket, Peeling};
use crate::model::Incidence;
use crate::presolve::Mark;
use crate::run::{Goal, Meter, SolverAnswer};

pub(crate) struct Subproblems<'a> {
    graph: &'a Incidence,
    goal: Goal,
    price: f64,
    /// The guesses first, and then the core if it has been built.
    pub(crate) built: Vec<Subproblem>,
    guess_count: usize,
    /// The size of the core that was last built.
    core_size: usize,
}

impl<'a> Subproblems<'a> {
    /// The guesses around the envelope's neighbours. Greedy starts from the neighbours improve `best`.
    pub(crate) fn around(
        graph: &'a Incidence,
        goal: Goal,
        peeling: &Peeling,
        bracket: &Bracket,
        best: &mut SolverAnswer,
        meter: &mut Meter,
    ) -> Self {
        let price = bracket.price.to_f64();
        let mut subproblems = Self {
            graph,
            goal,
            price,
            built: Vec::new(),
            guess_count: 0,
            core_size: usize::MAX,
        };
        let mut marks = vec![Mark::Dropped; graph.vertex_count()];
        for &vertex in &bracket.upper.vertices {
            marks[vertex as usize] = Mark::Open;
        }
        for &vertex in &bracket.lower.vertices {
            marks[vertex as usize] = Mark::Taken;
        }
        subproblems.add(&marks, best, meter);
        if let Some(between) = subproblems.built.first() {
            between.fit_greedily(goal, &bracket.upper.vertices, best, meter);
            between.fit_greedily(goal, &bracket.lower.vertices, best, meter);
        }

        subproblems.add_band(bracket, best, meter);
        // The next guess holds nothing in, and reaches half a budget further down the peeling order.
        let budget = budget_to_beat(goal, best);
        let wide = peeling.answer(
            graph,
            Goal::Densest {
                budget: bracket.upper.cost.max(budget) + budget / 2,
            },
        );
        let share = wide.weight as f64 / graph.total_weight() as f64;
        if goal.objective(best) != bracket.bound
            && share < 0.7
            && share * graph.size() as f64 <= meter.parameters().largest_subproblem as f64
        {
            for &vertex in wide.vertices.iter().chain(&bracket.lower.vertices) {
                marks[vertex as usize] = Mark::Open;
            }
            subproblems.add(&marks, best, meter);
        }
        subproblems.guess_count = subproblems.built.len();
        subproblems
    }

    /// Where the neighbours lie far apart they say little, and a band around a mean field's answer is the better guess.
    fn add_band(&mut self, bracket: &Bracket, best: &mut SolverAnswer, meter: &mut Meter) {
        let graph = self.graph;
        let budget = budget_to_beat(self.goal, best);
        if graph.rank() <= 2 || (bracket.upper.cost - bracket.lower.cost) / 2 < budget {
            return;
        }
        let schedule = Schedule {
            hottest: 0.35,
            passes: 20,
            seed: None,
        };
        let Some(field) = MeanField::settle(graph, &[], self.goal, budget, &[], schedule, meter)
        else {
            return;
        };
        let mut marks = vec![Mark::Dropped; graph.vertex_count()];
        for &vertex in field
            .within(graph, budget.saturating_mul(2))
            .iter()
            .chain(&best.vertices)
        {
            marks[vertex as usize] = Mark::Open;
        }
        if let Some(band) = Subproblem::new(graph, &marks, budget, field.price, meter) {
            band.fit_greedily(self.goal, &field.within(graph, budget), best, meter);
            self.built.insert(0, band);
        }
    }

    /// One subproblem with every vertex open.
    pub(crate) fn whole(
        graph: &'a Incidence,
        goal: Goal,
        best: &SolverAnswer,
        meter: &mut Meter,
    ) -> Vec<Subproblem> {
        let price = best.weight as f64 / best.cost.max(1) as f64;
        let marks = vec![Mark::Open; graph.vertex_count()];
        Subproblem::new(graph, &marks, budget_to_beat(goal, best), price, meter)
            .map(Subproblem::into_core)
            .into_iter()
            .collect()
    }

    fn add(&mut self, marks: &[Mark], best: &SolverAnswer, meter: &mut Meter) {
        let budget = budget_to_beat(self.goal, best);
        if let Some(guess) = Subproblem::new(self.graph, marks, budget, self.price, meter) {
            self.built.push(guess);
        }
    }

    /// Whether a core of this size is worth building: it is much smaller than the last, and cheap beside `work`.
    pub(crate) fn wants_core(&self, size: usize, work: u64, meter: &Meter) -> bool {
        size < self.core_size / 10 * 7
            && size <= meter.parameters().largest_subproblem
            && (work >= 10 * size as u64 || self.built.is_empty())
    }

    /// Replaces the core: the subproblem that is known to hold every better answer.
    pub(crate) fn set_core(
        &mut self,
        marks: &[Mark],
        size: usize,
        best: &SolverAnswer,
        meter: &mut Meter,
    ) {
        self.built.truncate(self.guess_count);
        // A guess is of use only while it is the smaller problem.
        self.built.retain(|guess| guess.size() < size / 10 * 8);
        self.guess_count = self.built.len();
        self.core_size = size;
        let budget = budget_to_beat(self.goal, best);
        if let Some(core) = Subproblem::new(self.graph, marks, budget, self.price, meter) {
            self.built.push(core.into_core());
        }
    }
}

fn budget_to_beat(goal: Goal, best: &SolverAnswer) -> u64 {
    goal.to_beat(goal.objective(best))
        .map_or(0, |cutoff| cutoff.budget)
}
