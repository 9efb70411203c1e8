//! Mean-field annealing in its cavity form, which is also known as belief propagation.
//!
//! Where large hyperedges carry the weight, no single vertex completes much, so greedy moves and cuts see nothing to gain.
//! Here each hyperedge *offers* each of its vertices its weight, less what the others lack of their price without its own
//! offers. A vertex gains the sum of its offers, and the price is set so that the vertices which reach it spend the
//! budget. The kinks of these rules are rounded off by a temperature, which falls from pass to pass.
//!
//! The plain mean field multiplies probabilities instead. That starves a large hyperedge of rare vertices, each of which
//! waits for the others.

use multiversion::multiversion;
use rand::{RngExt, SeedableRng};

use crate::model::{Incidence, Rows};
use crate::presolve::Mark;
use crate::run::{Goal, Meter, Random};

/// The last temperature, as a share of the price of a mean vertex. Below it the order no longer changes.
const COLDEST: f32 = 0.07;
/// How far an offer moves to its new value. Much further, and the offers swing.
const DAMPING: f32 = 0.65;
/// After this many passes the price has settled enough to give up hyperedges that are far out of reach.
const PATIENT_PASSES: u32 = 2;
/// The width of the logistic function by which vertices near the price share the last of the budget.
const WIDTH: f32 = 0.05;
const LANES: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Schedule {
    /// The first temperature, as a share of the price of a mean vertex.
    pub(crate) hottest: f32,
    pub(crate) passes: u32,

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
        let mark = |vertex: u32| marks.get(vertex as usize).copied().unwrap_or(Mark::Open);
        let (free, open): (Vec<u32>, Vec<u32>) = graph
            .vertices()
            .filter(|&vertex| mark(vertex) == Mark::Open)
            .partition(|&vertex| graph.cost(vertex) == 0);
        let (mut edges, mut gains) = Edges::new(graph, marks);
        let costs: Vec<f32> = open
            .iter()
            .map(|&vertex| graph.cost(vertex) as f32)
            .collect();
        let mean_cost = costs.iter().map(|&cost| f64::from(cost)).sum::<f64>() as f32
            / costs.len().max(1) as f32;
        let (mut field, mut budget) = (
            Field {
                costs,
                rates: Vec::new(),
                shift: 0.0,
            },
            budget as f32,
        );
        let surcharges = surcharges(graph, &open, start, schedule.seed);
        // What each vertex lacks of its price. One that is taken or free lacks nothing, whatever it is offered.
        let mut lacks = vec![-1e30f32; graph.vertex_count()];
        meter.spend(2 * graph.size() + 30 * graph.vertex_count());

        for pass in 0..schedule.passes {
            let progress = pass as f32 / schedule.passes as f32;
            let fading = (1.0 - 1.5 * progress).max(0.0);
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
            charges().for_each(|(&vertex, charge)| {
                lacks[vertex as usize] = charge - gains[vertex as usize]
            });
            let temperature =
                price * mean_cost * schedule.hottest * (COLDEST / schedule.hottest).powf(progress);
            let margin = if pass < PATIENT_PASSES {
                f32::INFINITY
            } else {
                price * mean_cost
            };
            let covered = edges.offer(&mut lacks, temperature, margin);
            charges().for_each(|(&vertex, charge)| {
                gains[vertex as usize] = charge - lacks[vertex as usize]
            });
            if let (Goal::MinUnion { target }, true) = (goal, pass >= PATIENT_PASSES) {
                budget *= (target as f32 / covered.max(1.0)).clamp(0.5, 2.0).powf(0.5);
            }
            if meter.spend(2 * edges.offers.len() + 4 * edges.weights.len() + 6 * open.len() + 50) {
                break;
            }
        }
        field.rate(open.iter().map(|&vertex| gains[vertex as usize]));
        field.balance(budget, 2.0);
        let mut rated: Vec<(f32, u32)> = field.rates.iter().copied().zip(open).collect();
        rated.sort_unstable_by(|left, right| right.0.total_cmp(&left.0));
        let order: Vec<u32> = free
            .into_iter()
            .chain(rated.into_iter().map(|(_, vertex)| vertex))
            .collect();
        (!order.is_empty()).then(|| Self {
            order,
            price: f64::from(field.shift).exp2(),
        })
    }

    /// The longest prefix of the order within a budget.
    pub(crate) fn within(&self, graph: &Incidence, mut budget: u64) -> Vec<u32> {
        self.order
            .iter()
            .copied()
            .take_while(|&vertex| {
                budget
                    .checked_sub(graph.cost(vertex))
                    .map(|left| budget = left)
                    .is_some()
            })
            .collect()
    }
}

/// For each open vertex, the share by which its cost is raised at first.
fn surcharges(graph: &Incidence, open: &[u32], start: &[u32], seed: Option<u64>) -> Vec<f32> {
    let Some(mut random) = seed.map(Random::seed_from_u64) else {
        return vec![0.0; open.len()];
    };
    let (is_started, pull, noise) = (
        graph.mark(start),
        random.random_range(0.0..0.4),
        random.random_range(0.05..0.5),
    );
    let surcharge = |&vertex: &u32| {
        noise * (random.random::<f32>() - 0.5) - pull * f32::from(is_started[vertex as usize])
    };
    open.iter().map(surcharge).collect()
}

/// The hyperedges that may still be covered.
#[derive(Default)]
struct Edges {
    members: Rows,
    weights: Vec<f32>,
    /// One for each incidence.
    offers: Vec<f32>,
    /// Under marks, the weight of the hyperedges that have no open vertex, and for each vertex of those that have only it.
    settled_weight: f64,
    singles: Vec<f32>,
}

impl Edges {
    /// Each hyperedge starts by offering even shares. Also returns what each vertex gains by those.
    fn new(graph: &Incidence, marks: &[Mark]) -> (Self, Vec<f32>) {
        let (mut edges, mut gains) = (Self::default(), vec![0.0; graph.vertex_count()]);
        edges.singles = vec![0.0; marks.len()];
        edges.members.items.reserve(graph.size());
        edges.offers.reserve(graph.size());
        let mark = |vertex: u32| marks.get(vertex as usize).copied().unwrap_or(Mark::Open);
        let mut open = Vec::new();
        for edge in graph.edges() {
            let mut members = graph.members(edge);
            let weight = graph.weight(edge) as f32;
            if !marks.is_empty() {
                if members
                    .iter()
                    .rev()
                    .any(|&vertex| mark(vertex) == Mark::Dropped)
                {
                    continue;
                }
                open.clear();
                open.extend(
                    members
                        .iter()
                        .copied()
                        .filter(|&vertex| mark(vertex) == Mark::Open),
                );
                members = &open;
                // A single vertex is always offered the whole weight, which needs no pass.
                match *members {
                    [] => {
                        edges.settled_weight += f64::from(weight);
                        continue;
                    }
                    [vertex] => {
                        gains[vertex as usize] += weight;
                        edges.singles[vertex as usize] += weight;
                        continue;
                    }
                    _ => {}
                }
            }
            let share = weight / members.len() as f32;
            for &vertex in members {
                gains[vertex as usize] += share;
            }
            edges.members.push(members.iter().copied());
            edges
                .offers
                .extend(std::iter::repeat_n(share, members.len()));
            edges.weights.push(weight);
        }
        (edges, gains)
    }

    /// Renews each offer in turn, and gives up the hyperedges that fall short by far more than `margin`. Returns about
    /// the weight that the vertices which lack nothing cover.
    fn offer(&mut self, lacks: &mut [f32], temperature: f32, margin: f32) -> f32 {
        let curvature = 0.25 / temperature;
        let positive_part = |x: f32| {
            let near = larger(0.0, -larger(-x - temperature, -2.0 * temperature));
            near * (near * curvature) + larger(0.0, x - temperature)
        };
        let Self {
            members: Rows { starts, items },
            weights,
            offers,
            settled_weight,
            singles,
        } = self;
        let mut start = 0;
        let mut kept = 0;
        let mut covered = 0.0f64;
        // For each member of a hyperedge, what it would lack without that hyperedge's offer.
        let mut own_lacks = Vec::new();
        for edge in 0..weights.len() {
            let span = start..starts[edge + 1] as usize;
            start = span.end;
            let weight = weights[edge];
            if own_lacks.len() < span.len() {
                own_lacks.resize(span.len(), 0.0);
            }
            let (mut total, mut largest, mut worst) = (0.0, 0.0, -1.0);
            let members = items[span.clone()].iter().zip(&offers[span.clone()]);
            for ((&vertex, offer), own) in members.zip(&mut own_lacks) {
                let lack = lacks[vertex as usize];
                *own = positive_part(lack + offer);
                total += *own;
                largest = larger(largest, *own);
                worst = larger(worst, lack);
            }
            covered += f64::from(if worst <= 0.0 { weight } else { 0.0 });
            if total - largest > 1.5 * weight + margin {
                span.for_each(|slot| lacks[items[slot] as usize] += offers[slot]);
                continue;
            }
            let end = starts[kept] as usize;
            for ((place, slot), own) in (end..).zip(span.clone()).zip(&own_lacks) {
                let wanted = -larger(-positive_part(weight - total + own), -weight);
                let change = DAMPING * (wanted - offers[slot]);
                items[place] = items[slot];
                offers[place] = offers[slot] + change;
                lacks[items[place] as usize] -= change;
            }
            (starts[kept + 1], weights[kept]) = ((end + span.len()) as u32, weight);
            kept += 1;
        }
        offers.truncate(starts[kept] as usize);
        weights.truncate(kept);
        let alone = singles
            .iter()
            .zip(&*lacks)
            .filter(|&(_, &lack)| lack <= 0.0);
        (covered + *settled_weight + alone.map(|(&weight, _)| f64::from(weight)).sum::<f64>())
            as f32
    }
}

/// Unlike `f32::max`, this is one instruction.
#[inline(always)]
pub(super) fn larger(left: f32, right: f32) -> f32 {
    if left > right { left } else { right }
}

/// The open vertices, side by side for the vector unit.
struct Field {
    costs: Vec<f32>,
    /// The binary logarithm of each gain per cost, and that of the price.
    rates: Vec<f32>,
    shift: f32,
}

impl Field {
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

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn spent(rates: &[f32], costs: &[f32], shift: f32, sharpness: f32) -> f32 {
    let term = |rate: f32, cost: f32| cost * logistic((rate - shift) * sharpness);
    let ((rates, last_rates), (costs, last_costs), mut sums) = (
        rates.as_chunks::<LANES>(),
        costs.as_chunks::<LANES>(),
        [0.0; LANES],
    );
    for (rates, costs) in rates.iter().zip(costs) {
        (0..LANES).for_each(|lane| sums[lane] += term(rates[lane], costs[lane]));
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
