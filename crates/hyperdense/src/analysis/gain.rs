//! How much more one selection covers than another, and how sure that is.

use rand::{Rng, SeedableRng};

use crate::run::Random;

/// Stored results state their intervals, so neither this nor the way of drawing may change.
const RESAMPLES: usize = 4000;
/// A 95% interval leaves out so many resamples on each side.
const TAIL: usize = RESAMPLES / 40;

/// The gain of one selection over another, as a share of what the other covers.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Gain {
    /// It is 0.1 for a tenth more, and negative for less.
    pub share: f64,
    /// The ends of a 95% interval. There is none for a single block, or if the other selection covers next to nothing.
    pub interval: Option<(f64, f64)>,
}

impl Gain {
    /// From what each of the two covers in each block of hyperedges, such as a day. It is `None` if the other covers nothing.
    ///
    /// The interval comes from resampling whole blocks, since the hyperedges of one day are alike.
    ///
    /// ```
    /// let gain = hyperdense::Gain::of_blocks(&[(12.0, 10.0), (9.0, 10.0), (13.0, 10.0), (10.0, 10.0)]).unwrap();
    /// let (low, high) = gain.interval.unwrap();
    /// assert!((gain.share - 0.1).abs() < 1e-9 && low < 0.0 && 0.2 < high);
    /// ```
    pub fn of_blocks(blocks: &[(f64, f64)]) -> Option<Self> {
        let share = share_of(blocks.iter().copied());
        share.is_finite().then(|| Self {
            share,
            interval: interval(blocks, share),
        })
    }
}

/// The gain as a share of what the other selection covers. It is infinite if the other selection covers nothing.
fn share_of(blocks: impl Iterator<Item = (f64, f64)>) -> f64 {
    let mut own = 0.0;
    let mut other = 0.0;
    for (own_weight, other_weight) in blocks {
        own += own_weight;
        other += other_weight;
    }
    if other > 0.0 {
        own / other - 1.0
    } else {
        f64::INFINITY
    }
}

fn interval(blocks: &[(f64, f64)], share: f64) -> Option<(f64, f64)> {
    if blocks.len() < 2 {
        return None;
    }
    let mut random = Random::seed_from_u64(0);
    let mut draw =
        || blocks[((u128::from(random.next_u64()) * blocks.len() as u128) >> 64) as usize];
    let mut shares: Vec<f64> = (0..RESAMPLES)
        .map(|_| share_of(blocks.iter().map(|_| draw())))
        .collect();
    shares.sort_unstable_by(f64::total_cmp);
    let widened = |end: f64| share + widening(blocks.len()) * (end - share);
    let low = widened(shares[TAIL]);
    let high = widened(shares[RESAMPLES - 1 - TAIL]);
    high.is_finite().then_some((low.max(-1.0), high))
}

/// Resampling few blocks gives too narrow an interval. This is the factor by which Student's interval is wider.
fn widening(count: usize) -> f64 {
    const NORMAL: f64 = 1.96;
    const FOR_FEW: [f64; 4] = [12.706, 4.303, 3.182, 2.776];
    let freedom = (count - 1) as f64;
    let approximate = NORMAL + 2.372 / freedom + 2.823 / freedom.powi(2) + 2.556 / freedom.powi(3);
    let student = FOR_FEW.get(count - 2).copied().unwrap_or(approximate);
    student / NORMAL * (count as f64 / freedom).sqrt()
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    /// Days on which one list completes 22% of the value and the other 20%, on average. Each day has a mood of its own.
    fn days(count: usize, random: &mut Random) -> Vec<(f64, f64)> {
        let mut days = vec![(0.0, 0.0); count];
        for (own, other) in &mut days {
            let only_own = random.random_range(0.0..0.14);
            for _ in 0..random.random_range(50..250) {
                let value = -random.random::<f64>().ln();
                let kind: f64 = random.random();
                *own += value * f64::from(kind < 0.15 + only_own);
                *other += value * f64::from(!(0.15..0.95).contains(&kind));
            }
        }
        days
    }

    #[test]
    fn the_interval_holds_the_true_gain_about_95_times_in_100() {
        for day_count in [7, 56] {
            let holds = |&seed: &u64| {
                let days = days(day_count, &mut Random::seed_from_u64(seed));
                let (low, high) = Gain::of_blocks(&days).unwrap().interval.unwrap();
                (low..=high).contains(&0.1)
            };
            let count = (0..400).filter(holds).count();
            assert!(
                (368..=392).contains(&count),
                "{count} of 400 with {day_count} days"
            );
        }
    }

    #[test]
    fn there_is_no_gain_over_nothing_and_no_interval_from_too_little() {
        assert_eq!(Gain::of_blocks(&[(1.0, 0.0), (2.0, 0.0)]), None);
        for blocks in [&[(3.0, 2.0)][..], &[(1.0, 0.0), (2.0, 2.0)]] {
            assert_eq!(
                Gain::of_blocks(blocks),
                Some(Gain {
                    share: 0.5,
                    interval: None
                })
            );
        }
    }
}
