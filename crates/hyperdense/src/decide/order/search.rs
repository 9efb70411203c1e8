//! Orders a reduced hypergraph: exactly if it is tiny, and otherwise from the frontier by local search.

use rand::SeedableRng;

use super::area::Scored;
use super::bound::Solved;
use super::exact::best_order;
use super::improve::{offer, pass, through};
use crate::decide::backbone::Between;
use crate::decide::kernel::Kernel;
use crate::decide::round_length;
use crate::decide::survey::{Ceiling, Survey};
use crate::engine::Settings;
use crate::engine::side_by_side;
use crate::goal::Random;
use crate::meter::Meter;

/// Up to this many vertices are ordered exactly, in a tenth of a second and 32 MB.
const TINY: usize = 20;

/// The first orders lead through the frontier's selections at these eighths of the horizon.
const EIGHTHS: [u64; 6] = [8, 6, 4, 3, 2, 1];

/// A sequence of all the vertices of a kernel, with its area and the bounds up to the kernel's horizon.
pub(super) struct Ordered {
    pub(super) sequence: Vec<u32>,
    pub(super) area: u128,
    pub(super) bound: u128,
    pub(super) ceiling: Ceiling,
}

/// The result is no worse than any of `starts`, of which the first is the popularity ranking.
/// `watch` hears of the area and its bound as they improve, and says whether they are close enough.
pub(super) fn search(
    kernel: &Kernel,
    starts: &[Vec<u32>],
    settings: &Settings,
    watch: &dyn Fn(u128, u128) -> bool,
    meter: &mut Meter,
) -> Ordered {
    let (graph, horizon) = (kernel.graph(), kernel.horizon);
    let survey = Survey::new(kernel, &starts[0], settings.seed, meter);
    match (graph.vertex_count() <= TINY).then(|| best_order(graph, horizon, meter)).flatten() {
        Some((sequence, area)) => Ordered { sequence, area, bound: area, ceiling: survey.known.ceiling },
        None => improved(kernel, survey, starts, settings, watch, meter),
    }
}

/// Takes turns at the frontier, for the bound and for good sets to lead through, and at local search.
fn improved(
    kernel: &Kernel,
    mut survey: Survey,
    starts: &[Vec<u32>],
    settings: &Settings,
    watch: &dyn Fn(u128, u128) -> bool,
    meter: &mut Meter,
) -> Ordered {
    let (graph, horizon) = (kernel.graph(), kernel.horizon);
    let is_whole = horizon == graph.total_cost();
    let mut sequence = survey.backbone.sequence.clone();
    let block_ends = &survey.backbone.block_ends;
    let solved = if is_whole { Solved::blocks(graph, &mut sequence, block_ends, meter) } else { Solved::default() };
    let mut best = Scored::new(graph, sequence, horizon);
    starts.iter().for_each(|start| best.merge(&Scored::new(graph, start.clone(), horizon)));
    let mut bound = solved.area_bound(&survey, horizon);

    let seeds = (0..settings.threads as u64).map(|thread| settings.seed.rotate_left(32) ^ thread);
    let mut randoms: Vec<Random> = seeds.map(Random::seed_from_u64).collect();
    let first = meter.work();
    let mut next_survey = 0;
    while !watch(best.area(), bound) && best.area() < bound && !meter.stopped() {
        let done = meter.work() - first;
        let length = round_length(graph, done);
        if done >= next_survey {
            // The frontier tightens the bound, which matters most where small budgets make up much of the area.
            let mut allowance = meter.portion(0.4).capped((done / if is_whole { 3 } else { 1 }).max(4 * length));
            survey.refine(&[], 0.0, settings, &mut allowance);
            meter.absorb(&allowance);
            bound = solved.area_bound(&survey, horizon).min(bound);
            for eighths in EIGHTHS.into_iter().filter(|_| !is_whole) {
                let front =
                    survey.known.curve.best(horizon - horizon / 8 * (8 - eighths)).chosen(&survey.backbone.sequence);
                if !meter.stopped() {
                    let sequence =
                        through(graph, &best.sequence, &front, horizon, Between::Peel, &mut randoms[0], meter);
                    offer(graph, &mut best, sequence, horizon);
                }
            }
            next_survey = 4 * (meter.work() - first);
            continue;
        }
        let round = |random: &mut Random| {
            let (mut own, mut allowance) = (best.clone(), meter.clone().capped(length));
            while !allowance.stopped() {
                pass(graph, &mut own, horizon, random, &mut allowance);
            }
            (own, allowance)
        };
        for (own, used) in side_by_side(&mut randoms, round) {
            best.merge(&own);
            meter.absorb(&used);
        }
    }
    Ordered { area: best.area(), sequence: best.sequence, bound, ceiling: survey.known.ceiling }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::Options;
    use crate::brute_force::{self, for_seeds};
    use crate::reduce::Mark;

    #[test]
    fn the_search_finds_the_exact_order_and_its_bound_holds() {
        let mut missed = 0;
        for_seeds(120, |random| {
            let graph = brute_force::hypergraph(random, 16).incidence;
            let room = if random.random() { u64::MAX } else { random.random_range(0..=graph.total_cost()) };
            let kernel = Kernel::new(&graph, &vec![Mark::Open; graph.vertex_count()], room, &mut Meter::unlimited());
            let (_, best) = best_order(kernel.graph(), kernel.horizon, &mut Meter::unlimited()).unwrap();

            let (starts, meter) =
                ([kernel.graph().vertices().collect::<Vec<u32>>()], &mut Meter::unlimited().capped(8_000_000));
            let settings = Settings { threads: 1, ..Settings::new(&Options::default()) };
            let survey = Survey::new(&kernel, &starts[0], 0, meter);
            let found = improved(&kernel, survey, &starts, &settings, &|area, _| area == best, meter);
            assert!(found.area <= best && best <= found.bound);
            missed += usize::from(found.area < best);
        });
        assert!(missed <= 2, "{missed}");
    }
}
