//! Solves either problem on a line.
//!
//! 1. Newton steps find the price that gives the best bound, and the selections on both sides of the goal.
//! 2. The smaller selection and a window of the larger give a first answer.
//! 3. Sweeps of growing width look for a better one. Each better answer raises the floor, and so
//!    shortens the next sweep. A sweep that thinned nothing is a proof.

use std::cell::LazyCell;

use super::line::Line;
use super::part::OpenLine;
use super::prices::{SideValues, ValuesToGo};
use super::sweep::{Limits, ParetoFront};
use super::window::best_window;
use crate::engine::Outcome;
use crate::flow::Price;
use crate::model::Incidence;
use crate::presolve::Mark;
use crate::run::{Goal, Meter, SolverAnswer};

/// A feasible answer, and a bound that it meets unless time or memory ran out.
#[derive(Clone, Debug)]
pub(crate) struct Bounded {
    pub(crate) answer: SolverAnswer,
    pub(crate) bound: u64,
}

impl Bounded {
    /// The same as an outcome of the engine, on the hypergraph that was solved. Its bound has no evidence.
    pub(crate) fn into_outcome(self, graph: &Incidence, goal: Goal) -> Outcome {
        let mut outcome = Outcome::trivial(graph, goal, self.answer);
        outcome.bound.tighten(self.bound, None);
        outcome
    }
}

/// The callback that is told each objective and bound, and says whether they are close enough to stop.
pub(crate) type Watcher<'a> = &'a mut dyn FnMut(u64, u64) -> bool;

/// Solves a feasible goal on the line that `part` came from.
pub(crate) fn solve(
    part: &OpenLine,
    goal: Goal,
    meter: &mut Meter,
    watcher: Watcher<'_>,
) -> Bounded {
    let line = &part.line;
    let offset = goal.objective(&part.taken);
    let watcher = &mut |objective, bound| watcher(offset + objective, offset + bound);
    let exactly = |answer| Bounded {
        bound: goal.objective(&answer),
        answer,
    };
    let Bounded { answer, bound } = match remainder(goal, &part.taken) {
        Goal::MinUnion { target: 0 } => exactly(SolverAnswer::default()),
        Goal::Densest { budget } if budget >= line.total_cost() => exactly(line.everything()),
        // Runs that exceed the budget would only weaken the bound.
        rest @ Goal::Densest { budget }
            if line.runs.iter().any(|run| line.length(run) > budget) =>
        {
            let short = line
                .runs
                .iter()
                .copied()
                .filter(|run| line.length(run) <= budget);
            let open = vec![Mark::Open; line.vertex_count() as usize];
            let short_part = OpenLine::new(|vertex| line.cost(vertex), short, &open);
            solve(&short_part, rest, meter, watcher)
        }
        rest => IntervalSearch::new(line, rest).run(meter, watcher),
    };
    Bounded {
        answer: part.lift(&answer),
        bound: offset + bound,
    }
}

/// What is left of a goal after taking an answer that is within any budget.
fn remainder(goal: Goal, taken: &SolverAnswer) -> Goal {
    goal.after(taken)
        .expect("what is taken is within the budget")
}

/// The search on a line where the goal lies strictly above nothing, and not above everything.
struct IntervalSearch<'a> {
    line: &'a Line,
    goal: Goal,
    cost_step: u64,
    weight_step: u64,
    best: Bounded,
}

impl<'a> IntervalSearch<'a> {
    fn new(line: &'a Line, goal: Goal) -> Self {
        let (cost_step, weight_step) = line.steps();
        let (goal, bound) = match goal {
            Goal::Densest { budget } => {
                let budget = budget - budget % cost_step;
                (Goal::Densest { budget }, line.total_weight())
            }
            Goal::MinUnion { target } => {
                let target = target.next_multiple_of(weight_step);
                (Goal::MinUnion { target }, cost_step)
            }
        };
        Self {
            line,
            goal,
            cost_step,
            weight_step,
            best: Bounded {
                answer: best_window(line, goal),
                bound,
            },
        }
    }

    fn run(mut self, meter: &mut Meter, watcher: Watcher<'_>) -> Bounded {
        let price = self.find_price(meter);
        let sides = LazyCell::new(|| {
            (
                SideValues::before(self.line, price),
                ValuesToGo::new(self.line, price),
            )
        });
        let mut width = meter.parameters().first_width;
        loop {
            let objective = self.goal.objective(&self.best.answer);
            if watcher(objective, self.best.bound)
                || objective == self.best.bound
                || meter.stopped()
            {
                return self.best;
            }
            let limits = self.limits_to_beat(objective, price, width);
            let (before, values_to_go) = &*sides;
            let marks = values_to_go.marks(before, limits.floor);
            let Some(front) = ParetoFront::find(self.line, &marks, limits, meter) else {
                return self.best;
            };
            self.offer_best_label(&front);
            if front.complete {
                self.best.bound = self.goal.objective(&self.best.answer);
            }
            width *= 4;
        }
    }

    /// The limits of a sweep for the selections that are better than `objective`.
    fn limits_to_beat(&self, objective: u64, price: Price, width: usize) -> Limits {
        let (most_cost, least_weight) = match self.goal {
            Goal::Densest { budget } => (budget, objective + self.weight_step),
            Goal::MinUnion { target } => (objective - self.cost_step, target),
        };
        Limits {
            price,
            floor: price.value_at(most_cost, least_weight),
            most_cost,
            width,
        }
    }

    /// Offers the selection of the label that meets the goal best, if any meets it.
    fn offer_best_label(&mut self, front: &ParetoFront) {
        let taken = &front.part.taken;
        let label = match self.goal {
            Goal::Densest { .. } => front.labels.last(),
            Goal::MinUnion { target } => front
                .labels
                .iter()
                .find(|label| taken.weight + label.weight as u64 >= target),
        };
        if let Some(label) = label {
            let lifted = front.part.lift(&front.selection(label));
            // A thinned sweep may have split a segment, and missed the runs across the split.
            self.offer(self.line.counted(lifted.vertices));
        }
    }

    /// The price at which two selections on either side of the goal both have the best value.
    ///
    /// Best selections are nested, so each step looks only at the vertices between the last two.
    fn find_price(&mut self, meter: &mut Meter) -> Price {
        let mut between = self.line.whole();
        loop {
            let line = &between.line;
            let lower = &between.taken;
            let price = Price {
                weight: line.total_weight(),
                cost: line.total_cost(),
            };
            let added = SideValues::before(line, price).selection(line);
            let cost = lower.cost + added.cost;
            let weight = lower.weight + added.weight;
            self.tighten(price, price.value_at(cost, weight));
            if meter.spend(2 * line.work()) || added.vertices.is_empty() {
                self.offer(between.lift(&best_window(line, remainder(self.goal, lower))));
                return price;
            }
            let is_upper = self.goal.is_passed_by(cost, weight);
            between = if is_upper {
                between.within(&added.vertices)
            } else {
                between.beyond(&added.vertices)
            };
        }
    }

    /// No selection's value is above `best_value`; solving that for the objective gives the bound.
    fn tighten(&mut self, price: Price, best_value: i128) {
        let bound = i128::from(self.best.bound);
        self.best.bound = match self.goal {
            Goal::Densest { budget } => {
                let weight = ((best_value - price.value_at(budget, 0)) / i128::from(price.cost))
                    .min(bound) as u64;
                weight - weight % self.weight_step
            }
            Goal::MinUnion { target } => {
                let cost = num_integer::div_ceil(
                    price.value_at(0, target) - best_value,
                    price.weight.into(),
                );
                (cost.max(bound) as u64).next_multiple_of(self.cost_step)
            }
        };
    }

    fn offer(&mut self, answer: SolverAnswer) {
        debug_assert!(self.goal.allows(answer.cost, answer.weight));
        self.goal.keep_better(&mut self.best.answer, answer);
    }
}
