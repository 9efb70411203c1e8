//! A strong answer, and often the envelope's bound, before the presolve of a large input has ended.
//!
//! A mean field gives an answer and an estimate of the price. Sifting at a little less leaves a kernel, which the engine
//! solves. The kernel's envelope holds for the whole input if its price is no lower than the one that was sifted at.

use crate::engine::{self, Controls};
use crate::goal::{Answer, Goal};
use crate::heuristics::{MeanField, Schedule};
use crate::instance::Instance;
use crate::journal::Journal;
use crate::meter::Meter;
use crate::popularity;
use crate::presolve::{Mark, Merge, Reduction, sifted};

/// An answer on the input, and a valid bound.
pub(super) struct Scouted {
    pub(super) answer: Answer,
    pub(super) bound: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Scout<'a> {
    pub(super) instance: &'a Instance<'a>,
    pub(super) goal: Goal,
    pub(super) threads: usize,
    pub(super) seed: u64,
    pub(super) journal: &'a Journal<'a>,
    /// Whether an objective and a bound are close enough to stop.
    pub(super) is_close: &'a (dyn Fn(u64, u64) -> bool + Sync),
}

impl Scout<'_> {
    pub(super) fn run(&self, start: Answer, meter: &mut Meter) -> Scouted {
        let mut found = Scouted { answer: start, bound: self.goal.trivial_bound(&self.instance.hypergraph.incidence) };
        self.improve(&mut found, meter);
        found
    }

    fn improve(&self, found: &mut Scouted, meter: &mut Meter) -> Option<()> {
        let (Self { instance, goal, .. }, started) = (*self, meter.work());
        let (graph, marks) = (&instance.hypergraph.incidence, &instance.marks);
        let rest = goal.after(&Answer { cost: instance.required_cost, ..Answer::default() })?;
        let room = if let Goal::Densest { budget } = rest {
            budget.min(graph.total_cost())
        } else {
            found.answer.cost - instance.required_cost
        };
        let stride = graph.size().div_ceil(meter.parameters().scout_sample).max(1);
        let schedule = Schedule {
            hottest: meter.parameters().scout_heat as f32,
            passes: meter.parameters().scout_passes,
            stride,
            seed: None,
        };
        let field = MeanField::settle(graph, marks, rest, room, &[], schedule, meter)?;
        let first = instance.counted(&popularity::take(field.order.clone(), graph, marks, rest)?);
        let spent = first.cost - instance.required_cost;
        goal.keep_better(&mut found.answer, first);
        self.journal.heuristic("mean_field", meter.work() - started, Some(goal.objective(&found.answer)));

        let mut floor = meter.parameters().scout_price * field.price;
        for _ in 0..2 {
            let (kernel, size) = sifted(graph, marks, floor, self.threads, meter)?;
            if size as f64 > meter.parameters().scout_kernel_share * graph.size() as f64 {
                break;
            }
            floor = 0.95 * self.solve(&kernel, Some(floor), found, meter)?;
        }
        let mut band: Vec<Mark> =
            marks.iter().map(|&mark| if mark == Mark::Open { Mark::Dropped } else { mark }).collect();
        field
            .within(graph, (spent as f64 * meter.parameters().scout_band + 20.0) as u64)
            .into_iter()
            .for_each(|vertex| band[vertex as usize] = Mark::Open);
        self.solve(&band, None, found, meter).map(|_| ())
    }

    /// Solves what the marks leave open. Returns the price of its envelope, if that is below the `floor` that they were
    /// sifted at.
    fn solve(&self, marks: &[Mark], floor: Option<f64>, found: &mut Scouted, meter: &mut Meter) -> Option<f64> {
        let (Self { instance, goal, journal, .. }, graph) = (*self, &self.instance.hypergraph.incidence);
        let room = if let Goal::Densest { budget } = goal { budget - instance.required_cost } else { u64::MAX };
        let mut reduction = Reduction::new(graph, marks, room, Merge::All, meter)?;
        reduction.settled.cost = instance.required_cost;
        let (kernel, rest, offset) =
            (&reduction.graph, goal.after(&reduction.settled)?, goal.objective(&reduction.settled));
        if !rest.allows(0, kernel.total_weight()) {
            return floor.map(|floor| 0.5 * floor);
        }
        // The kernel's other bounds say nothing of the input, so only its answers are passed on.
        let listener = |objective, _, source| journal.heuristic(source, 0, Some(objective + offset));
        let own = Journal::new(rest, rest.trivial_bound(kernel), &listener);
        let base = Controls {
            threads: self.threads,
            seed: self.seed,
            certify: false,
            proving: meter.parameters().scout_proving,
            watch: &|_, _| false,
            journal: &own,
        };
        let mut opening = engine::open(kernel, rest, reduction.project(&found.answer.vertices), &base, meter);
        let price = opening.envelope().map(|(price, bound)| {
            if floor.is_some_and(|floor| price >= floor * (1.0 + 1e-9)) {
                found.bound = goal.tighter(found.bound, bound + offset);
                journal.bound("sifting", 0, Some(found.bound));
            }
            price
        });
        let too_low = price.or(floor.map(|_| 0.0)).zip(floor).filter(|(price, floor)| price < floor && *price > 0.0);
        if too_low.is_none() {
            let watch = |objective, _| (self.is_close)(objective + offset, found.bound);
            opening.search(kernel, rest, &Controls { watch: &watch, ..base }, meter);
        }
        let lifted = reduction.lift(&opening.outcome.answer);
        goal.keep_better(
            &mut found.answer,
            Answer { vertices: instance.listed(&graph.mark(&lifted.vertices)), ..lifted },
        );
        too_low.map(|(price, _)| price)
    }
}
