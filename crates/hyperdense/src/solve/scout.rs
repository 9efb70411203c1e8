//! A strong answer, and often a close bound, before the presolve of a large input has ended.
//!
//! An order of the vertices gives an answer and an estimate of the price: first that of popularity, which is nearly free,
//! and then that of a mean field. The engine solves a *band* of the order's best vertices, which is a guess, or the *kernel*
//! that sifting at a little less than the price leaves. The kernel's envelope holds for the whole input if its price is no
//! lower than the one that was sifted at.

use crate::engine::{self, Controls};
use crate::flow::Peeling;
use crate::goal::{Answer, Goal};
use crate::heuristics::{MeanField, Schedule};
use crate::instance::Instance;
use crate::journal::Journal;
use crate::meter::Meter;
use crate::popularity;
use crate::presolve::{Mark, Merge, sifted};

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

/// What came of a kernel.
enum Visit {
    Searched,
    /// It was sifted at too high a price, and this one may do.
    Again(f64),
}

impl Scout<'_> {
    pub(super) fn is_enough(&self, found: &Scouted) -> bool {
        (self.is_close)(self.goal.objective(&found.answer), found.bound)
    }

    /// `ranking` holds all open vertices.
    pub(super) fn run(&self, ranking: Vec<u32>, start: Answer, meter: &mut Meter) -> Scouted {
        let mut found = Scouted {
            answer: start,
            bound: self.goal.trivial_bound(&self.instance.hypergraph.incidence),
        };
        if !self.by_ranking(ranking, &mut found, meter) && !meter.stopped() {
            self.by_mean_field(&mut found, meter);
        }
        found
    }

    /// Says whether that was enough, or led to a kernel.
    fn by_ranking(&self, ranking: Vec<u32>, found: &mut Scouted, meter: &mut Meter) -> bool {
        let (Self { instance, goal, .. }, graph) = (*self, &self.instance.hypergraph.incidence);
        let mut gains = popularity::gains(graph, &instance.marks, &ranking);
        let settled = Answer {
            cost: instance.required_cost,
            weight: gains.remove(0),
            ..Answer::default()
        };
        // The bound of peeling holds for any order.
        let (Some(rest), ranked) = (
            goal.after(&settled),
            Peeling {
                order: ranking,
                gains,
            },
        ) else {
            return false;
        };
        let price = ranked.slope_at(graph, rest).0;
        self.tighten(
            "ranking",
            ranked.bound_at(price, graph, rest) + goal.objective(&settled),
            found,
        );
        if meter.spend(graph.size()) || self.is_enough(found) {
            return true;
        }
        let reach = self.reach(found, meter.parameters().ranking_band);
        let mut band = ranked.answer(graph, Goal::Densest { budget: reach });
        if band.weight as f64 > meter.parameters().ranking_band_share * graph.total_weight() as f64
        {
            return false;
        }
        let others = ranked
            .order
            .iter()
            .zip(&ranked.gains)
            .skip(band.vertices.len());
        let nearly_paying =
            others.filter(|&(&vertex, &gain)| price.is_met_by(2 * gain, graph.cost(vertex)));
        band.vertices
            .extend(nearly_paying.map(|(&vertex, _)| vertex));
        let mut portion = meter
            .clone()
            .capped(meter.parameters().ranking_band_effort * graph.size() as u64);
        self.visit(&self.band(&band.vertices), None, found, &mut portion);
        meter.absorb(&portion);
        self.is_enough(found) || self.sift(price.to_f64(), found, meter)
    }

    fn by_mean_field(&self, found: &mut Scouted, meter: &mut Meter) -> Option<()> {
        let (Self { instance, goal, .. }, started) = (*self, meter.work());
        let (graph, marks) = (&instance.hypergraph.incidence, &instance.marks);
        let rest = goal.after(&Answer {
            cost: instance.required_cost,
            ..Answer::default()
        })?;
        let room = match rest {
            Goal::Densest { budget } => budget.min(graph.total_cost()),
            Goal::MinUnion { .. } => found.answer.cost - instance.required_cost,
        };
        let schedule = Schedule {
            hottest: meter.parameters().scout_heat as f32,
            passes: meter.parameters().scout_passes,
            stride: graph
                .size()
                .div_ceil(meter.parameters().scout_sample)
                .max(1),
            seed: None,
        };
        let field = MeanField::settle(graph, marks, rest, room, &[], schedule, meter)?;
        let first = instance.counted(&popularity::take(field.order.clone(), graph, marks, rest)?);
        goal.keep_better(&mut found.answer, first);
        self.journal.heuristic(
            "mean_field",
            meter.work() - started,
            Some(goal.objective(&found.answer)),
        );
        if !self.sift(field.price, found, meter) {
            let best = field.within(graph, self.reach(found, meter.parameters().scout_band));
            self.visit(&self.band(&best), None, found, meter);
        }
        Some(())
    }

    /// The cost of a band that is this many times as wide as the answer, and a few vertices more.
    fn reach(&self, found: &Scouted, factor: f64) -> u64 {
        let graph = &self.instance.hypergraph.incidence;
        let few = (graph.total_cost() / graph.vertex_count().max(1) as u64).saturating_mul(20);
        (((found.answer.cost - self.instance.required_cost) as f64 * factor) as u64)
            .saturating_add(few)
    }

    /// The marks that leave only these open vertices open.
    fn band(&self, vertices: &[u32]) -> Vec<Mark> {
        let dropped = |&mark: &Mark| {
            if mark == Mark::Open {
                Mark::Dropped
            } else {
                mark
            }
        };
        let mut marks: Vec<Mark> = self.instance.marks.iter().map(dropped).collect();
        vertices
            .iter()
            .for_each(|&vertex| marks[vertex as usize] = Mark::Open);
        marks
    }

    /// Says whether sifting below an estimate of the price left a kernel that was worth a search.
    fn sift(&self, price: f64, found: &mut Scouted, meter: &mut Meter) -> bool {
        let (graph, mut floor) = (
            &self.instance.hypergraph.incidence,
            meter.parameters().scout_price * price,
        );
        let most = (meter.parameters().scout_kernel_share * graph.size() as f64) as usize;
        for _ in 0..2 {
            let kernel = sifted(
                graph,
                &self.instance.marks,
                floor,
                most,
                self.threads,
                meter,
            );
            match kernel.and_then(|kernel| self.visit(&kernel, Some(floor), found, meter)) {
                Some(Visit::Searched) => return true,
                Some(Visit::Again(price)) => floor = price,
                None => break,
            }
        }
        false
    }

    /// Solves what the marks leave open, which is a kernel if they were sifted at a `floor`.
    fn visit(
        &self,
        marks: &[Mark],
        floor: Option<f64>,
        found: &mut Scouted,
        meter: &mut Meter,
    ) -> Option<Visit> {
        let (
            Self {
                instance,
                goal,
                journal,
                ..
            },
            graph,
        ) = (*self, &self.instance.hypergraph.incidence);
        let budget = if let Goal::Densest { budget } = goal {
            budget
        } else {
            u64::MAX
        };
        let reduction = instance.reduce_marked(marks, budget, Merge::All, meter)?;
        let (kernel, rest, offset) = (
            &reduction.graph,
            goal.after(&reduction.settled)?,
            goal.objective(&reduction.settled),
        );
        if !rest.allows(0, kernel.total_weight()) {
            return floor.map(|floor| Visit::Again(0.5 * floor));
        }
        // The kernel's bounds say little of the input, so only its answers are passed on.
        let listener =
            |objective, _, source| journal.heuristic(source, 0, Some(objective + offset));
        let own = Journal::new(rest, rest.trivial_bound(kernel), &listener);
        let base = Controls {
            threads: self.threads,
            seed: self.seed,
            certify: false,
            proving: meter.parameters().scout_proving,
            watch: &|_, _| false,
            journal: &own,
        };
        let mut opening = engine::open(
            kernel,
            rest,
            reduction.project(&found.answer.vertices),
            &base,
            meter,
        );
        let holds = |&(floor, (price, _)): &(f64, (f64, u64))| price >= floor * (1.0 + 1e-9);
        let beyond = floor
            .zip(opening.priced)
            .filter(holds)
            .map(|(floor, (price, bound))| {
                self.tighten("sifting", bound + offset, found);
                self.beyond(marks, bound + offset, price - floor)
            });
        let price = opening.priced.map_or(0.0, |(price, _)| price);
        let again = floor
            .filter(|_| beyond.is_none())
            .map(|floor| Visit::Again(0.95 * price.max(0.5 * floor)));
        if again.is_none() {
            // A set lies within the kernel or beyond it, so the weaker of the two bounds holds.
            let weaker = |bound: u64, beyond| {
                if goal.prefers(beyond, bound) {
                    beyond
                } else {
                    bound
                }
            };
            let known = found.bound;
            let whole = |bound| {
                beyond.map_or(known, |beyond| {
                    goal.tighter(known, weaker(bound + offset, beyond))
                })
            };
            let watch = |objective, bound| (self.is_close)(objective + offset, whole(bound));
            opening.search(
                kernel,
                rest,
                &Controls {
                    watch: &watch,
                    ..base
                },
                meter,
            );
            self.tighten("sifting", whole(opening.outcome.bound.value), found);
        }
        let lifted = reduction.lift(&opening.outcome.answer);
        let vertices = instance.listed(&graph.mark(&lifted.vertices));
        goal.keep_better(&mut found.answer, Answer { vertices, ..lifted });
        again.or(Some(Visit::Searched))
    }

    /// Taken out in the order of sifting, each sifted vertex of a set loses less than the floor times its cost. So at the
    /// envelope's price, which is `margin` higher, such a set falls short of the envelope by that margin times the cost.
    fn beyond(&self, kernel: &[Mark], envelope: u64, margin: f64) -> u64 {
        let graph = &self.instance.hypergraph.incidence;
        let sifted = graph
            .vertices()
            .filter(|&vertex| kernel[vertex as usize] != self.instance.marks[vertex as usize]);
        let least_cost = sifted.map(|vertex| graph.cost(vertex)).min().unwrap_or(0);
        match self.goal {
            // The factor covers the rounding of the margin, which is at least a billionth of the price.
            Goal::Densest { .. } => {
                envelope.saturating_sub((0.999 * margin * least_cost as f64) as u64)
            }
            Goal::MinUnion { .. } => envelope,
        }
    }

    fn tighten(&self, name: &'static str, bound: u64, found: &mut Scouted) {
        if self.goal.prefers(found.bound, bound) {
            found.bound = bound;
            self.journal.bound(name, 0, Some(bound));
        }
    }
}
