//! Mean-field annealing: each vertex is chosen with a probability, and these harden as the field cools.
//!
//! Where large hyperedges carry the weight, no single vertex completes much, so greedy moves and cuts see nothing to gain.
//! Here a vertex gains each of its hyperedges' weight times the probability of the others. The probabilities move
//! halfway to a logistic function of the logarithm of gain per cost, which is shifted so that they spend the budget.

use multiversion::multiversion;
use rand::{RngExt, SeedableRng};

use crate::goal::Goal;
use crate::meter::Meter;
use crate::model::{Incidence, Rows};
use crate::presolve::Mark;
use crate::random::Random;

/// No probability is below this, so that a vertex's own can be divided out of a product.
const FLOOR: f32 = 1e-4;
/// A hyperedge with two vertices below this is given up, which soon leaves a small part of an order log.
const HOPELESS: f32 = 0.004;
/// The last width of the logistic function. Below it the order no longer changes.
const COLDEST: f32 = 0.05;
const LANES: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Schedule {
    /// The first width of the logistic function.
    pub(crate) hottest: f32,
    pub(crate) passes: u32,
    /// One hyperedge in this many is looked at.
    pub(crate) stride: usize,
    /// With a seed, costs are jittered while the field is warm, so that runs differ.
    pub(crate) seed: Option<u64>,
}

/// A field that has cooled.
pub(crate) struct MeanField {
    /// The open vertices, from the most to the least likely.
    pub(crate) order: Vec<u32>,
    /// The gain per cost at which a vertex is as likely in as out.
    pub(crate) price: f64,
}

impl MeanField {
    /// Anneals the open vertices, which are all if there are no `marks`. They spend `budget`, which for a target is only
    /// the first guess. They start near `start`, or from their own shares of the weight if that is empty.
    pub(crate) fn settle(
        graph: &Incidence,
        marks: &[Mark],
        goal: Goal,
        budget: u64,
        start: &[u32],
        schedule: Schedule,
        meter: &mut Meter,
    ) -> Option<Self> {
        let mark = |vertex: u32| marks.get(vertex as usize).copied().unwrap_or(Mark::Open);
        let is_sure =
            |vertex: u32| mark(vertex) == Mark::Taken || (mark(vertex) == Mark::Open && graph.cost(vertex) == 0);
        let (mut edges, mut gains) = (Edges::default(), vec![0.0f32; graph.vertex_count()]);
        let sample = || {
            graph
                .edges()
                .step_by(schedule.stride)
                .map(|edge| (graph.members(edge), graph.weight(edge) as f32 * schedule.stride as f32))
        };
        for (members, weight) in sample() {
            let share = weight / members.len() as f32;
            members.iter().for_each(|&vertex| gains[vertex as usize] += share);
        }
        let mut open: Vec<u32> =
            graph.vertices().filter(|&vertex| mark(vertex) == Mark::Open && !is_sure(vertex)).collect();
        let mut chances: Vec<f32> = graph.vertices().map(|vertex| f32::from(is_sure(vertex))).collect();
        let mut field = Field {
            costs: open.iter().map(|&vertex| graph.cost(vertex) as f32).collect(),
            rates: Vec::new(),
            shift: 0.0,
        };
        let mut budget = budget as f32;
        field.rate(open.iter().map(|&vertex| gains[vertex as usize]), None);
        field.balance(budget, schedule.hottest, 128.0);
        let is_started = graph.mark(start);
        for (&vertex, &rate) in open.iter().zip(&field.rates) {
            let own = logistic((rate - field.shift) / schedule.hottest);
            chances[vertex as usize] =
                if start.is_empty() { own } else { 0.1 + 0.2 * own + 0.65 * f32::from(is_started[vertex as usize]) }
                    .max(FLOOR);
        }
        for (members, weight) in sample().filter(|(members, _)| is_hopeful(members, &chances)) {
            edges.members.push(members.iter().copied());
            edges.weights.push(weight);
        }
        meter.spend(2 * graph.size() / schedule.stride + 30 * graph.vertex_count());

        let (mut random, mut resting) = (schedule.seed.map(Random::seed_from_u64), Vec::new());
        for pass in 0..schedule.passes {
            let progress = pass as f32 / schedule.passes as f32;
            let width = schedule.hottest * (COLDEST / schedule.hottest).powf(progress);
            open.iter().for_each(|&vertex| gains[vertex as usize] = 0.0);
            let expected = edges.spread(&chances, &mut gains);
            if let (Goal::MinUnion { target }, true) = (goal, progress > 0.3) {
                budget *= (target as f32 / expected.max(1.0)).clamp(0.5, 2.0).powf(0.4);
            }
            if pass % 4 == 1 {
                let is_resting = |&vertex: &u32| gains[vertex as usize] == 0.0 && chances[vertex as usize] < HOPELESS;
                resting.extend(open.extract_if(.., |vertex| is_resting(vertex)));
                field.costs = open.iter().map(|&vertex| graph.cost(vertex) as f32).collect();
            }
            let jitter = random.as_mut().map(|random| (random, 0.7 * width * (1.0 - progress)));
            field.rate(open.iter().map(|&vertex| gains[vertex as usize] / chances[vertex as usize]), jitter);
            field.balance(budget, width, if pass < 2 { 64.0 } else { 2.0 });
            for (&vertex, &rate) in open.iter().zip(&field.rates) {
                let chance = &mut chances[vertex as usize];
                *chance = (0.5 * (*chance + logistic((rate - field.shift) / width))).max(FLOOR);
            }
            if meter.spend(edges.members.items.len() + 3 * edges.weights.len() + 8 * open.len() + 50) {
                break;
            }
        }
        let mut rated: Vec<(f32, u32)> =
            field.rates.iter().zip(open).map(|(rate, vertex)| (rate + chances[vertex as usize], vertex)).collect();
        rated.sort_unstable_by(|left, right| right.0.total_cmp(&left.0));
        let free = graph.vertices().filter(|&vertex| mark(vertex) == Mark::Open && is_sure(vertex));
        let order: Vec<u32> =
            free.chain(rated.into_iter().map(|(_, vertex)| vertex)).chain(resting.into_iter().rev()).collect();
        (!order.is_empty()).then(|| Self { order, price: f64::from(field.shift).exp2() })
    }

    /// The longest prefix of the order within a budget.
    pub(crate) fn within(&self, graph: &Incidence, mut budget: u64) -> Vec<u32> {
        self.order
            .iter()
            .copied()
            .take_while(|&vertex| budget.checked_sub(graph.cost(vertex)).map(|left| budget = left).is_some())
            .collect()
    }
}

#[inline]
fn is_hopeful(members: &[u32], chances: &[f32]) -> bool {
    members.iter().filter(|&&vertex| chances[vertex as usize] < HOPELESS).nth(1).is_none()
}

/// The hyperedges that may still be covered.
#[derive(Default)]
struct Edges {
    members: Rows,
    weights: Vec<f32>,
}

impl Edges {
    /// Adds each hyperedge's expected weight to all its vertices, and gives up the hopeless. Returns the sum.
    fn spread(&mut self, chances: &[f32], gains: &mut [f32]) -> f32 {
        let (Rows { starts, items }, mut start, mut kept, mut total) = (&mut self.members, 0, 0, 0.0);
        for edge in 0..self.weights.len() {
            let span = std::mem::replace(&mut start, starts[edge + 1] as usize)..start;
            // Double precision keeps the product of a large hyperedge from becoming subnormal, which is slow.
            let (mut product, mut hopeless) = (f64::from(self.weights[edge]), 0);
            for &vertex in &items[span.clone()] {
                product *= f64::from(chances[vertex as usize]);
                hopeless += u32::from(chances[vertex as usize] < HOPELESS);
            }
            if hopeless < 2 {
                let (expected, end) = (product.max(1e-30) as f32, starts[kept] as usize);
                for (place, slot) in (end..).zip(span.clone()) {
                    items[place] = items[slot];
                    gains[items[place] as usize] += expected;
                }
                (starts[kept + 1], self.weights[kept]) = ((end + span.len()) as u32, self.weights[edge]);
                (kept, total) = (kept + 1, total + product);
            }
        }
        items.truncate(starts[kept] as usize);
        self.weights.truncate(kept);
        total as f32
    }
}

/// The open vertices, side by side for the vector unit.
struct Field {
    costs: Vec<f32>,
    /// The binary logarithm of each gain per cost, and that of the price.
    rates: Vec<f32>,
    shift: f32,
}

impl Field {
    fn rate(&mut self, gains: impl Iterator<Item = f32>, jitter: Option<(&mut Random, f32)>) {
        self.rates.clear();
        self.rates.extend(gains.zip(&self.costs).map(|(gain, cost)| rough_log2(gain / cost + 1e-30)));
        if let Some((random, size)) = jitter {
            self.rates.iter_mut().for_each(|rate| *rate += size * (random.random::<f32>() - 0.5));
        }
    }

    /// Finds the shift that spends the budget, by bisection within `reach` of the last.
    fn balance(&mut self, budget: f32, width: f32, mut reach: f32) {
        while reach > 0.02 * width {
            reach *= 0.5;
            self.shift +=
                if spent(&self.rates, &self.costs, self.shift, 1.0 / width) > budget { reach } else { -reach };
        }
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn spent(rates: &[f32], costs: &[f32], shift: f32, sharpness: f32) -> f32 {
    let term = |rate: f32, cost: f32| cost * logistic((rate - shift) * sharpness);
    let ((rates, last_rates), (costs, last_costs), mut sums) =
        (rates.as_chunks::<LANES>(), costs.as_chunks::<LANES>(), [0.0; LANES]);
    for (rates, costs) in rates.iter().zip(costs) {
        (0..LANES).for_each(|lane| sums[lane] += term(rates[lane], costs[lane]));
    }
    sums.into_iter().chain(last_rates.iter().zip(last_costs).map(|(&rate, &cost)| term(rate, cost))).sum()
}

/// 1 / (1 + 2^−x). The power is linear between whole numbers, which takes no call and no conversion.
#[inline(always)]
fn logistic(x: f32) -> f32 {
    // In [256, 512) the last 23 bits of a float count steps of 2^−15.
    let steps = (256.0 + 127.0 - x.clamp(-60.0, 60.0)).to_bits();
    1.0 / (1.0 + f32::from_bits((steps & 0x7f_ffff) << 8))
}

/// The binary logarithm to within 0.01, from the bits of a positive float.
#[inline(always)]
fn rough_log2(x: f32) -> f32 {
    let fraction = (x.to_bits() & 0x7f_ffff) as f32 / (1 << 23) as f32;
    (x.to_bits() >> 23) as f32 - 127.0 + fraction * (1.346 - 0.346 * fraction)
}
