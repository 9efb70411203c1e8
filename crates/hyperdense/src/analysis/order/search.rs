//! Orders a reduced hypergraph: exactly if it is tiny, and otherwise from the frontier by local search.

use super::area::Scored;
use super::bound::Solved;
use super::exact::best_order;
use super::improve::{offer, pass, through};
use crate::analysis::base_order::Between;
use crate::analysis::kernel::Kernel;
use crate::analysis::survey::{Survey, UpperBounds};
use crate::analysis::{randoms, round_length};
use crate::run::{Controls, Meter, Random, side_by_side};

/// The first orders lead through the frontier's selections at these eighths of the horizon.
const EIGHTHS: [u128; 6] = [8, 6, 4, 3, 2, 1];

/// A sequence of all the vertices of a kernel, with its area and the bounds up to the kernel's horizon.
pub(super) struct Ordered {
    pub(super) sequence: Vec<u32>,
    pub(super) area: u128,
    pub(super) bound: u128,
    pub(super) upper_bounds: UpperBounds,
}

pub(super) struct OrderSearch<'a> {
    pub(super) kernel: &'a Kernel,
    /// The result is no worse than any of these sequences, of which the first is the popularity ranking.
    pub(super) starts: Vec<Vec<u32>>,
    pub(super) controls: Controls<'a>,
    /// Hears of the area and its bound as they improve, and says whether they are close enough.
    pub(super) watch: &'a dyn Fn(u128, u128) -> bool,
}

impl OrderSearch<'_> {
    pub(super) fn run(&self, meter: &mut Meter) -> Ordered {
        let graph = self.kernel.graph();
        let survey = Survey::new(self.kernel, &self.starts[0], &self.controls, meter);
        if graph.vertex_count() <= meter.parameters().exact_order
            && let Some((sequence, area)) = best_order(graph, self.kernel.horizon, meter)
        {
            return Ordered {
                sequence,
                area,
                bound: area,
                upper_bounds: survey.known.upper_bounds,
            };
        }
        self.improve(survey, meter)
    }

    /// Takes turns at the frontier, for the bound and for good sets to lead through, and at local search.
    fn improve(&self, mut survey: Survey, meter: &mut Meter) -> Ordered {
        let graph = self.kernel.graph();
        let horizon = self.kernel.horizon;
        let is_whole = horizon == graph.total_cost();
        let mut sequence = survey.base_order.sequence.clone();
        let block_ends = &survey.base_order.block_ends;
        let solved = if is_whole {
            Solved::blocks(graph, &mut sequence, block_ends, meter)
        } else {
            Solved::default()
        };
        let mut best = Scored::new(graph, sequence, horizon);
        for start in self.starts.iter().chain(&survey.by_load) {
            best.merge(&Scored::new(graph, start.clone(), horizon));
        }
        let mut bound = solved.area_bound(&survey, horizon, meter);

        let mut randoms = randoms(&self.controls);
        let first = meter.work();
        let mut next_survey = 0;
        while !(self.watch)(best.area(), bound) && best.area() < bound && !meter.stopped() {
            let done = meter.work() - first;
            let length = round_length(graph, done);
            if done < next_survey {
                self.round(&mut best, length, &mut randoms, meter);
                continue;
            }
            // The frontier matters most where small budgets make up much of the area.
            let mut allowance = meter
                .portion(0.4)
                .capped((done / if is_whole { 3 } else { 1 }).max(4 * length));
            survey.refine(&[], 0.0, &self.controls, &mut allowance);
            meter.absorb(&allowance);
            bound = solved.area_bound(&survey, horizon, meter).min(bound);
            if !is_whole {
                self.lead_through(&survey, &mut best, &mut randoms[0], meter);
            }
            next_survey = 4 * (meter.work() - first);
        }
        Ordered {
            area: best.area(),
            sequence: best.sequence,
            bound,
            upper_bounds: survey.known.upper_bounds,
        }
    }

    /// Each thread improves its own copy of the order for `length` work, and the best stretches of all are kept.
    fn round(&self, best: &mut Scored, length: u64, randoms: &mut [Random], meter: &mut Meter) {
        let graph = self.kernel.graph();
        let horizon = self.kernel.horizon;
        side_by_side(
            randoms,
            best,
            meter,
            |random, best, meter| {
                let mut own = best.clone();
                meter.cap(length);
                while !meter.stopped() {
                    pass(graph, &mut own, horizon, random, meter);
                }
                own
            },
            |best, own| best.merge(&own),
        );
    }

    /// Tries orders that lead through the frontier's selections. Under a horizon these may lie far from the envelope.
    fn lead_through(
        &self,
        survey: &Survey,
        best: &mut Scored,
        random: &mut Random,
        meter: &mut Meter,
    ) {
        let graph = self.kernel.graph();
        let horizon = self.kernel.horizon;
        for eighths in EIGHTHS {
            if meter.stopped() {
                return;
            }
            let pick = survey
                .known
                .curve
                .best((u128::from(horizon) * eighths / 8) as u64);
            let front = pick.chosen(&survey.base_order.sequence);
            let sequence = through(
                graph,
                &best.sequence,
                &front,
                horizon,
                Between::Peel,
                random,
                meter,
            );
            offer(graph, best, sequence, horizon);
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::presolve::Mark;
    use crate::terms::Settings;
    use crate::testing::brute_force::{self, for_seeds};

    #[test]
    fn the_search_finds_the_exact_order_and_its_bound_holds() {
        let mut missed = 0;
        for_seeds(120, |random| {
            let graph = brute_force::hypergraph(random, 16).incidence;
            let room = if random.random() {
                u64::MAX
            } else {
                random.random_range(0..=graph.total_cost())
            };
            let kernel = Kernel::new(
                &graph,
                &vec![Mark::Open; graph.vertex_count()],
                room,
                &mut Meter::unlimited(),
            );
            let (_, best) =
                best_order(kernel.graph(), kernel.horizon, &mut Meter::unlimited()).unwrap();

            let search = OrderSearch {
                kernel: &kernel,
                starts: vec![kernel.graph().vertices().collect()],
                controls: Controls {
                    threads: 1,
                    ..Controls::new(&Settings::default())
                },
                watch: &|area, _| area == best,
            };
            let meter = &mut Meter::unlimited().capped(8_000_000);
            let found = search.improve(
                Survey::new(&kernel, &search.starts[0], &search.controls, meter),
                meter,
            );
            assert!(found.area <= best && best <= found.bound);
            missed += usize::from(found.area < best);
        });
        assert!(missed <= 2, "{missed}");
    }
}
