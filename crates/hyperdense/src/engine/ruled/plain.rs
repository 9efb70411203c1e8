//! The stage that hands a plain form of the kernel to the plain engine.

use super::RuledRun;
use crate::engine::{solve, solve_under_limits};
use crate::model::{Incidence, marked};
use crate::presolve::{LimitedProblem, Mark, Problem};
use crate::proof::Step;
use crate::rules::{Fit, PlainForm, RuledOutcome};
use crate::run::{Controls, Journal, Meter, SolverAnswer};

/// The share of the limits on time and work that a form may use which is not exact.
const SHARE: f64 = 0.4;

impl RuledRun<'_> {
    pub(super) fn solve_plain_form(&mut self, form: &PlainForm, meter: &mut Meter) {
        if self.is_done(meter) {
            return;
        }
        let parameters = meter.parameters();
        let effort = parameters.base_work + parameters.plain_form_effort * form.graph.size() as u64;
        let mut portion = match form.fit {
            Fit::Exact => meter.clone(),
            Fit::Restriction | Fit::Relaxation => meter.portion(SHARE).capped(effort),
        };
        let before = meter.work();
        let solved = self.run_plain_engine(form, &mut portion);
        meter.absorb(&portion);
        let Some(mut solved) = solved else { return };

        if let Some(best) = solved.best.take() {
            if form.fit == Fit::Exact && !self.coverage.has_prerequisites() {
                self.goal.keep_allowed(&mut self.outcome.best, best);
            } else {
                let work = if form.fit == Fit::Exact {
                    0
                } else {
                    meter.work() - before
                };
                self.offer("plain-form", work, self.useful(&form.graph, best.vertices));
            }
        }
        if form.fit != Fit::Restriction {
            self.outcome
                .absorb(self.goal, solved.after([Step::Closure].into()));
        }
    }

    /// Only what holds under the rules reaches the journal and the watch.
    fn run_plain_engine(&self, form: &PlainForm, meter: &mut Meter) -> Option<RuledOutcome> {
        let controls = self.controls;
        match form.fit {
            Fit::Exact => self.solve_plain(&form.graph, controls, meter),
            Fit::Restriction => {
                let controls = Controls {
                    certify: false,
                    watch: &|_, _| false,
                    journal: Journal::unread(),
                    ..*controls
                };
                self.solve_plain(&form.graph, &controls, meter)
            }
            Fit::Relaxation => controls.journal.of_relaxation(|journal| {
                let controls = Controls {
                    watch: &|_, bound| self.is_enough_under(bound),
                    journal,
                    ..*controls
                };
                self.solve_plain(&form.graph, &controls, meter)
            }),
        }
    }

    /// Runs the plain engine, or the one under limits, on a form. Returns `None` if the required hyperedges cost too much
    /// in this form.
    fn solve_plain(
        &self,
        graph: &Incidence,
        controls: &Controls,
        meter: &mut Meter,
    ) -> Option<RuledOutcome> {
        let (marks, taken_cost) = self.required_items(graph);
        if taken_cost > self.goal.budget() {
            return None;
        }
        let problem = Problem {
            graph,
            marks: &marks,
            taken_cost,
            goal: self.goal,
        };
        let ranking = by_popularity(problem);
        let limits = &self.coverage.limits;
        let known = self.known_answer(problem);
        meter.spend(2 * graph.size() + 20 * graph.vertex_count());
        if limits.has_limits() {
            let problem = LimitedProblem {
                plain: problem,
                limits,
            };
            return Some(solve_under_limits(
                problem, &ranking, known, controls, meter,
            ));
        }
        let start = known.unwrap_or_else(|| problem.answer_by(&ranking));
        let lifted = solve(problem, &ranking, start, controls, meter);
        Some(RuledOutcome {
            best: Some(lifted.answer),
            bound: Some(lifted.bound),
            proof: lifted
                .evidence
                .map(|evidence| (Some(evidence.bound), evidence.steps)),
            line: None,
            prices: Vec::new(),
            presolved: lifted.kernel_size,
        })
    }

    /// The marks that take the items of the required hyperedges of a form, and the cost of those items.
    fn required_items(&self, graph: &Incidence) -> (Vec<Mark>, u64) {
        let mut marks = vec![Mark::Open; graph.vertex_count()];
        let mut taken_cost = 0;
        for edge in marked(&self.coverage.required) {
            for &item in graph.members(edge) {
                if marks[item as usize] == Mark::Open {
                    marks[item as usize] = Mark::Taken;
                    taken_cost += graph.cost(item);
                }
            }
        }
        (marks, taken_cost)
    }

    /// The best answer as an answer to a form. In a restriction, it may lack what is required or miss the target.
    fn known_answer(&self, problem: Problem) -> Option<SolverAnswer> {
        let best = self.outcome.best.as_ref()?;
        let is_chosen = problem.graph.mark(&best.vertices);
        let agrees = problem
            .marks
            .iter()
            .zip(is_chosen)
            .all(|(&mark, is_chosen)| is_chosen || mark == Mark::Open);
        let answer = SolverAnswer::counted(problem.graph, best.vertices.clone());
        (agrees && self.goal.allows(answer.cost, answer.weight)).then_some(answer)
    }

    /// An item that is in no covered hyperedge of the form may lack its prerequisites, so it is left out.
    fn useful(&self, graph: &Incidence, items: Vec<u32>) -> Vec<u32> {
        if !self.coverage.has_prerequisites() {
            return items;
        }
        let mut is_useful = vec![false; graph.vertex_count()];
        for edge in graph.covered(&graph.mark(&items)) {
            for &item in graph.members(edge) {
                is_useful[item as usize] = true;
            }
        }
        marked(&is_useful)
    }
}

/// The open items by falling weighted degree per cost.
fn by_popularity(problem: Problem) -> Vec<u32> {
    let graph = problem.graph;
    let degrees = graph.weighted_degrees();
    let rate = |item: u32| (degrees[item as usize] as f64 + 1e-9) / graph.cost(item) as f64;
    let mut open: Vec<u32> = graph.vertices().collect();
    open.retain(|&item| problem.marks[item as usize] == Mark::Open);
    // The bits of positive floats sort as the floats do.
    open.sort_by_cached_key(|&item| !rate(item).to_bits());
    open
}
