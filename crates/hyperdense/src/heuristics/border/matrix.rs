//! Annealing by swaps on a small dense matrix.
//!
//! A step draws one vertex and scores its flip together with the flip of every other, in one vector loop. Each score
//! gets Gumbel noise, so that the largest is a draw from the Boltzmann distribution. Every move that is within the
//! budget is a candidate answer, taken or not, which is what fills the last few units of a knapsack.

use multiversion::multiversion;
use rand::{Rng, RngExt};

use crate::heuristics::mean_field::larger;
use crate::run::{Meter, Random};

/// Rows are padded to a multiple of this, which is one or two vector registers.
pub(super) const LANES: usize = 16;

/// A step reads its noise from one of this many places in a table.
const NOISE_STARTS: usize = 1 << 10;

/// The temperature falls this many times in a run.
const LEVELS: u32 = 24;

/// The worth of a move that may not be made.
pub(super) const BARRED: f32 = -1e30;

/// A Quadratic Knapsack problem, and a set in it. Its numbers are whole and below 2²⁴, so that sums are exact.
///
/// The last lane is no vertex and is worth nothing, so a pair with it is a single flip.
pub(super) struct Matrix {
    pub(super) width: usize,
    /// The weight of each pair, row by row.
    pub(super) pairs: Vec<f32>,
    /// For each lane, 1 if its flip would add it and −1 if that would drop it.
    pub(super) signs: Vec<f32>,
    /// What each flip would add to the weight.
    pub(super) gains: Vec<f32>,
    /// What each flip would add to the cost.
    pub(super) costs: Vec<f32>,
    /// The cost less the budget.
    pub(super) excess: f32,
}

/// How one run cools.
#[derive(Clone, Copy, Debug)]
pub(super) struct BorderSchedule {
    pub(super) hottest: f32,
    pub(super) coldest: f32,
    /// What a unit of cost is charged.
    pub(super) price: f32,
    /// What is charged for each unit away from the budget, on either side.
    pub(super) penalty: f32,
    /// What is charged for the square of that distance. In a dense graph each vertex makes the next worth more.
    pub(super) stiffness: f32,
    pub(super) steps: u64,
}

impl BorderSchedule {
    #[inline(always)]
    fn charge(&self, excess: f32) -> f32 {
        excess * (self.price + self.stiffness * excess) + self.penalty * excess.abs()
    }
}

/// A table of Gumbel noise. Exponential noise would also do, but only Gumbel noise makes the best of many moves a fair draw.
pub(super) fn gumbel_noise(random: &mut Random, width: usize) -> Vec<f32> {
    (0..NOISE_STARTS + width)
        .map(|_| -(-random.random_range(1e-6..0.999_999f32).ln()).ln())
        .collect()
}

#[inline(always)]
fn largest(lanes: [f32; LANES]) -> f32 {
    let eight: [f32; 8] = std::array::from_fn(|lane| larger(lanes[lane], lanes[lane + 8]));
    let four: [f32; 4] = std::array::from_fn(|lane| larger(eight[lane], eight[lane + 4]));
    larger(larger(four[0], four[2]), larger(four[1], four[3]))
}

impl Matrix {
    #[inline(always)]
    fn row(&self, lane: usize) -> &[f32] {
        &self.pairs[lane * self.width..][..self.width]
    }

    /// What flipping two lanes adds to the weight, and the excess after it.
    fn outcome(&self, first: usize, second: usize) -> (f32, f32) {
        let shared = self.signs[first] * self.signs[second] * self.row(first)[second];
        (
            self.gains[first] + (self.gains[second] + shared),
            self.excess + self.costs[first] + self.costs[second],
        )
    }

    /// The signs after the move with `first` that is within the budget and adds `gain` to the weight.
    #[inline(always)]
    fn signs_after(&self, first: usize, gain: f32) -> Vec<f32> {
        let is_that_move = |&second: &usize| {
            let (sum, excess) = self.outcome(first, second);
            excess <= 0.0 && sum == gain
        };
        let mut signs = self.signs.clone();
        if let Some(second) = (0..self.width).find(is_that_move) {
            signs[second] *= -1.0;
        }
        signs[first] *= -1.0;
        signs
    }

    /// Scores each move with `first`. Returns the best score, and the most that a move within the budget gains.
    #[inline(always)]
    fn score(
        &self,
        first: usize,
        schedule: &BorderSchedule,
        noise: &[f32],
        scores: &mut [f32],
    ) -> (f32, f32) {
        let sign = self.signs[first];
        let excess = self.excess + self.costs[first];
        let mut best = [BARRED; LANES];
        let mut within = [BARRED; LANES];
        let (pairs, _) = self.row(first).as_chunks::<LANES>();
        let (signs, _) = self.signs.as_chunks::<LANES>();
        let (gains, _) = self.gains.as_chunks::<LANES>();
        let (costs, _) = self.costs.as_chunks::<LANES>();
        let (noise, _) = noise.as_chunks::<LANES>();
        let (scores, _) = scores.as_chunks_mut::<LANES>();
        for (block, scores) in scores.iter_mut().enumerate() {
            let pairs = pairs[block];
            let signs = signs[block];
            let gains = gains[block];
            let costs = costs[block];
            let noise = noise[block];
            for lane in 0..LANES {
                let gain = gains[lane] + sign * signs[lane] * pairs[lane];
                let excess = excess + costs[lane];
                scores[lane] = gain - schedule.charge(excess) + noise[lane];
                best[lane] = larger(best[lane], scores[lane]);
                within[lane] = larger(within[lane], if excess <= 0.0 { gain } else { BARRED });
            }
        }
        (largest(best), self.gains[first] + largest(within))
    }

    /// Returns what the flip adds to the weight.
    #[inline(always)]
    fn flip(&mut self, lane: usize) -> f32 {
        let sign = self.signs[lane];
        let gain = self.gains[lane];
        let row = &self.pairs[lane * self.width..][..self.width];
        for ((other, &other_sign), &pair) in self.gains.iter_mut().zip(&self.signs).zip(row) {
            *other += sign * other_sign * pair;
        }
        self.excess += self.costs[lane];
        self.signs[lane] = -sign;
        self.gains[lane] = -gain;
        self.costs[lane] = -self.costs[lane];
        gain
    }
}

/// Anneals the first `count` lanes. Returns the signs of the heaviest other set that it saw within the budget.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(super) fn anneal(
    matrix: &mut Matrix,
    count: usize,
    schedule: BorderSchedule,
    unit_noise: &[f32],
    random: &mut Random,
    meter: &mut Meter,
) -> Option<Vec<f32>> {
    let width = matrix.width;
    // A lane cannot pair with itself. A flip sets the lane's own gain afresh, so this never reaches a gain.
    for lane in 0..count {
        matrix.pairs[lane * width + lane] = BARRED;
    }
    let mut scores = vec![0.0; width];
    let mut noise = unit_noise.to_vec();
    let mut weight = 0.0;
    let mut best_weight = f64::from(BARRED / 2.0);
    let mut best = None;
    let mut first = 0;
    for level in 0..LEVELS {
        let progress = level as f32 / (LEVELS - 1) as f32;
        let temperature = schedule.hottest * (schedule.coldest / schedule.hottest).powf(progress);
        for (noise, unit) in noise.iter_mut().zip(unit_noise) {
            *noise = temperature * unit;
        }
        meter.spend(noise.len() / 8);
        for _ in 0..schedule.steps.div_ceil(LEVELS.into()) {
            let bits = random.next_u64() as usize;
            first = if first + 1 < count { first + 1 } else { 0 };
            let (score, gain) =
                matrix.score(first, &schedule, &noise[bits % NOISE_STARTS..], &mut scores);
            let mut work = 4 + width / 8;
            if weight + f64::from(gain) > best_weight {
                best_weight = weight + f64::from(gain);
                best = Some(matrix.signs_after(first, gain));
                work += 2 * width;
            }
            if matrix.gains[first] + score
                > noise[(bits >> 16) % NOISE_STARTS] - schedule.charge(matrix.excess)
            {
                let second = scores
                    .iter()
                    .position(|&other| other == score)
                    .unwrap_or(width - 1);
                weight += f64::from(matrix.flip(first)) + f64::from(matrix.flip(second));
                work += 10 + width / 3;
            }
            if meter.spend(work) {
                return best;
            }
        }
    }
    best
}
