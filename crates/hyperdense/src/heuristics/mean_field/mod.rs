//! Mean-field annealing in its cavity form, which is also known as belief propagation.
//!
//! Where large hyperedges carry the weight, no single vertex completes much, so greedy moves and cuts see nothing to gain.
//! Here each hyperedge *offers* each of its vertices its weight, less what the others lack of their price without its own
//! offers. A vertex gains the sum of its offers, and the price is set so that the vertices which reach it spend the
//! budget. The kinks of these rules are rounded off by a temperature, which falls from pass to pass.
//!
//! The plain mean field multiplies probabilities instead. That starves a large hyperedge of rare vertices, each of which
//! waits for the others.

mod limited;
mod offers;
mod ruled;

use multiversion::multiversion;
use rand::{RngExt, SeedableRng};

pub(crate) use limited::LimitedField;
use offers::Edges;
pub(crate) use ruled::rank_under_rules;

use crate::model::Incidence;
use crate::presolve::Mark;
use crate::run::{Goal, Meter, Random};

/// The last temperature, as a share of the price of a mean vertex. Below it the order no longer changes.
const COLDEST: f32 = 0.07;
/// After this many passes the price has settled enough to give up hyperedges that are far out of reach.
const PATIENT_PASSES: u32 = 2;
/// The width of the logistic function by which vertices near the price share the last of the budget.
const WIDTH: f32 = 0.05;
const LANES: usize = 16;
/// How far an offer moves to its new value. Much further, and the offers swing.
const DAMPING: f32 = 0.65;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Schedule {
    /// The first temperature, as a share of the price of a mean vertex.
    pub(crate) hottest: f32,
    pub(crate) passes: u32,
    /// With a seed, costs are jittered while the field is warm, so that runs differ.
    pub(crate) seed: Option<u64>,
}

impl Schedule {
    /// The share of its surcharge that a vertex still bears in a pass.
    fn fading(self, pass: u32) -> f32 {
        (1.0 - 1.5 * (pass as f32 / self.passes as f32)).max(0.0)
    }

    /// The temperature of a pass, and the margin past which it gives hyperedges up, where a mean vertex has this price.
    fn temperature_and_margin(self, pass: u32, price: f32) -> (f32, f32) {
        let progress = pass as f32 / self.passes as f32;
        let margin = if pass < PATIENT_PASSES {
            f32::INFINITY
        } else {
            price
        };
        (
            price * self.hottest * (COLDEST / self.hottest).powf(progress),
            margin,
        )
    }
}

/// The budget for the pass after one that has `covered` so much. Only for a target does it change.
fn next_budget(goal: Goal, budget: f32, covered: f32, pass: u32) -> f32 {
    match goal {
        Goal::MinUnion { target } if pass >= PATIENT_PASSES => {
            budget * (target as f32 / covered.max(1.0)).clamp(0.5, 2.0).powf(0.5)
        }
        _ => budget,
    }
}

/// The open vertices that cost nothing, and those that cost something. All are open if there are no `marks`.
fn free_and_open(graph: &Incidence, marks: &[Mark]) -> (Vec<u32>, Vec<u32>) {
    let mark = |vertex: u32| marks.get(vertex as usize).copied().unwrap_or(Mark::Open);
    graph
        .vertices()
        .filter(|&vertex| mark(vertex) == Mark::Open)
        .partition(|&vertex| graph.cost(vertex) == 0)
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
    /// the first guess. The vertices of `start` are cheaper while the field is warm.
    pub(crate) fn settle(
        graph: &Incidence,
        marks: &[Mark],
        goal: Goal,
        budget: u64,
        start: &[u32],
        schedule: Schedule,
        meter: &mut Meter,
    ) -> Option<Self> {
        let (free, open) = free_and_open(graph, marks);
        let (mut edges, mut gains) = Edges::new(graph, marks);
        let mut field = OpenVertices::new(graph, &open);
        let mean_cost = field.mean_cost();
        let mut budget = budget as f32;
        let surcharges = surcharges(graph, &open, start, schedule.seed);
        // What each vertex lacks of its price. One that is taken or free lacks nothing, whatever it is offered.
        let mut lacks = vec![-1e30f32; graph.vertex_count()];
        meter.spend(2 * graph.size() + 30 * graph.vertex_count());

        for pass in 0..schedule.passes {
            let fading = schedule.fading(pass);
            let factors = || {
                surcharges
                    .iter()
                    .map(move |surcharge| 1.0 + fading * surcharge)
            };
            field.rate(
                open.iter()
                    .zip(factors())
                    .map(|(&vertex, factor)| gains[vertex as usize] / factor),
            );
            field.balance(budget, if pass < 2 { 128.0 } else { 2.0 });
            let price = field.shift.exp2();
            let charges = || {
                open.iter().zip(
                    field
                        .costs
                        .iter()
                        .zip(factors())
                        .map(|(cost, factor)| price * cost * factor),
                )
            };
            for (&vertex, charge) in charges() {
                lacks[vertex as usize] = charge - gains[vertex as usize];
            }
            let (temperature, margin) = schedule.temperature_and_margin(pass, price * mean_cost);
            let covered = edges.offer(&mut lacks, temperature, margin);
            for (&vertex, charge) in charges() {
                gains[vertex as usize] = charge - lacks[vertex as usize];
            }
            budget = next_budget(goal, budget, covered, pass);
            if meter.spend(edges.work() + 6 * open.len() + 50) {
                break;
            }
        }
        Self::ranked_by(&gains, field, free, open, budget)
    }

    /// The `free` vertices and then the `open` ones by falling gain per cost, or `None` if there are neither.
    fn ranked_by(
        gains: &[f32],
        mut field: OpenVertices,
        free: Vec<u32>,
        open: Vec<u32>,
        budget: f32,
    ) -> Option<Self> {
        field.rate(open.iter().map(|&vertex| gains[vertex as usize]));
        field.balance(budget, 2.0);
        let order: Vec<u32> = free.into_iter().chain(field.ranked(open)).collect();
        (!order.is_empty()).then(|| Self {
            order,
            price: f64::from(field.shift).exp2(),
        })
    }

    /// The longest prefix of the order within a budget.
    pub(crate) fn within(&self, graph: &Incidence, mut budget: u64) -> Vec<u32> {
        let mut prefix = Vec::new();
        for &vertex in &self.order {
            if graph.cost(vertex) > budget {
                break;
            }
            budget -= graph.cost(vertex);
            prefix.push(vertex);
        }
        prefix
    }
}

/// For each open vertex, the share by which its cost is raised at first.
fn surcharges(graph: &Incidence, open: &[u32], start: &[u32], seed: Option<u64>) -> Vec<f32> {
    let Some(mut random) = seed.map(Random::seed_from_u64) else {
        return vec![0.0; open.len()];
    };
    let is_started = graph.mark(start);
    let pull = random.random_range(0.0..0.4);
    let noise = random.random_range(0.05..0.5);
    let surcharge = |&vertex: &u32| {
        noise * (random.random::<f32>() - 0.5) - pull * f32::from(is_started[vertex as usize])
    };
    open.iter().map(surcharge).collect()
}

/// Unlike `f32::max`, this is one instruction.
#[inline(always)]
pub(super) fn larger(left: f32, right: f32) -> f32 {
    if left > right { left } else { right }
}

/// The larger of 0 and a number, with the kink rounded off within a temperature.
#[derive(Clone, Copy)]
struct PositivePart {
    temperature: f32,
    curvature: f32,
}

impl PositivePart {
    fn at(temperature: f32) -> Self {
        Self {
            temperature,
            curvature: 0.25 / temperature,
        }
    }

    #[inline(always)]
    fn of(self, x: f32) -> f32 {
        let near = larger(0.0, -larger(-x - self.temperature, -2.0 * self.temperature));
        near * (near * self.curvature) + larger(0.0, x - self.temperature)
    }
}

/// The open vertices, side by side for the vector unit.
struct OpenVertices {
    costs: Vec<f32>,
    /// The binary logarithm of each gain per cost, and that of the price.
    rates: Vec<f32>,
    shift: f32,
}

impl OpenVertices {
    fn new(graph: &Incidence, open: &[u32]) -> Self {
        Self {
            costs: open
                .iter()
                .map(|&vertex| graph.cost(vertex) as f32)
                .collect(),
            rates: Vec::new(),
            shift: 0.0,
        }
    }

    fn mean_cost(&self) -> f32 {
        let total: f64 = self.costs.iter().map(|&cost| f64::from(cost)).sum();
        total as f32 / self.costs.len().max(1) as f32
    }

    /// The open vertices by falling rate.
    fn ranked(&self, open: Vec<u32>) -> impl Iterator<Item = u32> {
        let mut rated: Vec<(f32, u32)> = self.rates.iter().copied().zip(open).collect();
        rated.sort_unstable_by(|(left, _), (right, _)| right.total_cmp(left));
        rated.into_iter().map(|(_, vertex)| vertex)
    }

    /// Sets the rates from the gain of each open vertex.
    fn rate(&mut self, gains: impl Iterator<Item = f32>) {
        self.rates.clear();
        self.rates.extend(
            gains
                .zip(&self.costs)
                .map(|(gain, cost)| rough_log2(larger(gain / cost, 1e-20))),
        );
    }

    /// Finds the shift that spends the budget, by bisection within `reach` of the last.
    fn balance(&mut self, budget: f32, mut reach: f32) {
        while reach > 0.1 * WIDTH {
            reach *= 0.5;
            self.shift += if spent(&self.rates, &self.costs, self.shift, 1.0 / WIDTH) > budget {
                reach
            } else {
                -reach
            };
        }
    }
}

/// The costs added up, each times the chance that its vertex is in at the price of this shift.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn spent(rates: &[f32], costs: &[f32], shift: f32, sharpness: f32) -> f32 {
    let term = |rate: f32, cost: f32| cost * logistic((rate - shift) * sharpness);
    let (rates, last_rates) = rates.as_chunks::<LANES>();
    let (costs, last_costs) = costs.as_chunks::<LANES>();
    let mut sums = [0.0; LANES];
    for (rates, costs) in rates.iter().zip(costs) {
        for lane in 0..LANES {
            sums[lane] += term(rates[lane], costs[lane]);
        }
    }
    sums.into_iter()
        .chain(
            last_rates
                .iter()
                .zip(last_costs)
                .map(|(&rate, &cost)| term(rate, cost)),
        )
        .sum()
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
