//! One thread's probes. A probe runs the engine at one budget, and walks outwards from its answer.

use rand::{Rng, RngExt};

use super::carry::carry;
use super::neighbours::offer_neighbours;
use super::{BoundedCurve, Pick, ProbeContext, TrailStop};
use crate::analysis::sequence::pass_work;
use crate::engine::Presolved;
use crate::heuristics::{LocalSearch, VertexSelection};
use crate::model::marked;
use crate::presolve::Mark;
use crate::run::{Controls, Cutoff, Goal, Meter, Random, random_scale};

/// Steps of this length around a circle leave the most even gaps.
const GOLDEN_STEP: f64 = 0.618_033_988_749_895;

/// Probes that leave open only a band of the base order around their budget. A narrow band is quick
/// to search, but only the whole hypergraph gives a bound.
struct Band {
    reach: usize,
    /// The band's share of the work, which rises while its probes gain.
    share: f64,
    /// Work done, each piece divided by the share at the time. The band with least goes next.
    clock: f64,
    probes: usize,
    /// Where among the unproved budgets its last probe was, from 0 to 1.
    turn: f64,
}

impl Band {
    /// Adapts the band's share to whether a probe has gained, and charges the probe's work to its clock.
    fn record_probe(&mut self, gained: f64, work: u64, is_whole: bool) {
        let floor = if is_whole { 3.0 } else { 1.0 };
        let reward = if gained > 0.0 { 4.0 } else { 0.5 };
        self.share = 0.9 * self.share + 0.1 * floor * reward;
        self.clock += work as f64 / self.share;
    }
}

pub(super) struct Prober<'a> {
    context: &'a ProbeContext<'a>,
    random: Random,
    bands: Vec<Band>,
}

impl<'a> Prober<'a> {
    pub(super) fn new(context: &'a ProbeContext, mut random: Random, meter: &Meter) -> Self {
        let count = context.graph.vertex_count();
        let narrow = std::iter::successors(Some(meter.parameters().narrowest_band), |reach| {
            Some(reach * 4)
        })
        .take_while(|reach| 3 * reach < count);
        let band = |reach| Band {
            reach,
            share: 1.0,
            clock: 0.0,
            probes: 0,
            turn: random.random(),
        };
        Self {
            context,
            bands: narrow.chain([count]).map(band).collect(),
            random,
        }
    }

    /// Probes until the meter stops it, or every budget is within `gap` of its bound.
    pub(super) fn run(
        &mut self,
        known: &mut BoundedCurve,
        gap: f64,
        longest_probe: u64,
        meter: &mut Meter,
    ) {
        let mut unproved = Vec::new();
        while !meter.stopped() {
            if unproved.is_empty() {
                unproved = known.unproved(gap);
                meter.spend(30 * known.curve.picks.len());
            }
            let Some(&(_, total)) = unproved.last() else {
                return;
            };
            let earliest = |&left: &usize, &right: &usize| {
                self.bands[left].clock.total_cmp(&self.bands[right].clock)
            };
            let Some(next) = (0..self.bands.len()).min_by(earliest) else {
                return;
            };
            let band = &mut self.bands[next];
            band.turn = (band.turn + GOLDEN_STEP).fract();
            let (drawn, _) =
                unproved[unproved.partition_point(|&(_, sum)| sum < band.turn * total)];
            let place = known.curve.place(drawn);
            if known.gap_at(place) <= gap {
                unproved.clear();
                continue;
            }

            // Once the probes have been round all the budgets, longer ones promise more than repeats.
            band.probes += 1;
            let most_effort = meter.parameters().least_band_effort
                * (1.0 + 8.0 * band.probes as f64 / unproved.len() as f64);
            let reach = band.reach;
            let before = meter.work();
            let effort = random_scale(
                &mut self.random,
                meter.parameters().least_band_effort,
                most_effort,
            );
            let gained = self.probe(
                known,
                known.curve.last_budget(place),
                reach,
                effort,
                longest_probe,
                meter,
            );
            let is_whole = reach == self.context.graph.vertex_count();
            self.bands[next].record_probe(gained, meter.work() - before, is_whole);
        }
    }

    /// Works for `effort` per incidence of the band, but for no more than `longest`. Returns what it gained.
    fn probe(
        &mut self,
        known: &mut BoundedCurve,
        budget: u64,
        reach: usize,
        effort: f64,
        longest: u64,
        meter: &mut Meter,
    ) -> f64 {
        let ProbeContext {
            graph, base_order, ..
        } = *self.context;
        let start = known.curve.best(budget).chosen(base_order);
        let marks = self.marks(known, budget, reach, &start);
        let taken: u64 = graph
            .vertices()
            .filter(|&vertex| marks[vertex as usize] == Mark::Taken)
            .map(|vertex| graph.cost(vertex))
            .sum();
        meter.spend(10 * graph.vertex_count());
        let Some(band) = Presolved::new(graph, &marks, taken, Goal::Densest { budget }, meter)
        else {
            return 0.0;
        };
        let work =
            ((effort * (band.kernel().size() + 1000) as f64) as u64).max(pass_work(graph) as u64);
        let mut allowance = meter.clone().capped(work.min(longest));
        let lifted = band.solve(
            &marked(&start),
            &Controls::single_threaded(self.random.next_u64()),
            &mut allowance,
        );
        meter.absorb(&allowance);
        if reach == graph.vertex_count() {
            known.upper_bounds.cap(budget, lifted.bound);
        }
        self.spread(&lifted.answer.vertices, known, meter)
    }

    /// Opens the band, and every vertex on which the base order differs from the start or from a neighbour of it.
    fn marks(
        &mut self,
        known: &BoundedCurve,
        budget: u64,
        reach: usize,
        start: &[bool],
    ) -> Vec<Mark> {
        let base_order = self.context.base_order;
        let middle = self.context.prefix_within(budget);
        let place = known.curve.place(budget);
        let neighbours = place.saturating_sub(reach)..(place + reach).min(known.curve.picks.len());
        let neighbour = known.curve.picks[self.random.random_range(neighbours)].chosen(base_order);
        let mut marks = vec![Mark::Open; base_order.len()];
        for (place, &vertex) in base_order
            .iter()
            .enumerate()
            .filter(|(place, _)| place.abs_diff(middle) > reach)
        {
            marks[vertex as usize] = match (
                place < middle,
                start[vertex as usize],
                neighbour[vertex as usize],
            ) {
                (true, true, true) => Mark::Taken,
                (false, false, false) => Mark::Dropped,
                _ => Mark::Open,
            };
        }
        marks
    }

    /// Offers a selection to the curve, with all that walking from it finds. Returns what it gained.
    pub(super) fn spread(
        &mut self,
        vertices: &[u32],
        known: &mut BoundedCurve,
        meter: &mut Meter,
    ) -> f64 {
        let ProbeContext {
            graph,
            base_order,
            adjacency,
            ..
        } = self.context;
        let cost = graph.cost_of(vertices);
        let weight = graph.weight_of(vertices);
        let prefix = self.context.prefix_within(cost);
        let trail = trail_to(vertices, base_order, prefix);

        let mut gained =
            weight.saturating_sub(known.curve.best(cost).weight) as f64 / weight.max(1) as f64;
        if gained > 0.0 {
            known.curve.offer_trail(
                prefix,
                &trail,
                std::iter::once(TrailStop {
                    cost,
                    weight,
                    length: trail.len(),
                }),
            );
        }
        // Each offer moves the picks that follow it.
        if meter.spend(graph.size() + 10 * vertices.len() + 2 * known.curve.picks.len()) {
            return gained;
        }
        gained += offer_neighbours(self.context, cost, &mut known.curve, meter);
        let unlimited = Cutoff {
            budget: u64::MAX,
            target: u64::MAX,
        };
        let mut walk = LocalSearch::new(
            VertexSelection::new(graph, adjacency),
            unlimited,
            &mut self.random,
            meter,
        );
        walk.add_all(vertices);
        // A walk that was stopped on its way holds only some of the vertices.
        if walk.selection.cost() == cost {
            gained + carry(&mut walk, prefix, trail, &mut known.curve)
        } else {
            gained
        }
    }
}

/// The flips that lead from a `prefix` of the base order to these vertices.
fn trail_to(vertices: &[u32], base_order: &[u32], prefix: usize) -> Vec<u32> {
    let end = Pick {
        trail: vertices.into(),
        length: vertices.len(),
        ..Pick::default()
    };
    let start = Pick {
        prefix,
        ..Pick::default()
    };
    end.difference(&start, base_order)
}
