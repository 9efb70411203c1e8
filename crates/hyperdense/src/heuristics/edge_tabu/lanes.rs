//! The inner loops, on rows that hold one 16-bit lane per hyperedge.
//!
//! Each loop is written once, lane by lane, and compiled for AVX-512, for AVX2 and for any
//! processor. All arithmetic is in integers, so all three give the same results.

use multiversion::multiversion;

/// The lanes of one block, which fills a cache line and the widest register.
pub(super) const LANES: usize = 32;

/// No hyperedge's cost or worth is above this, so a sum or difference of two fits a lane.
pub(super) const LANE_LIMIT: i16 = i16::MAX / 2;

/// The worth of a hyperedge that may not be added. Its score stays below `-LANE_LIMIT`.
pub(super) const BARRED: i16 = i16::MIN;

/// Dividing by four, as a shift.
const SAVING_SHIFT: u32 = 2;

/// Part of a row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(64))]
pub(super) struct LaneBlock(pub(super) [i16; LANES]);

pub(super) fn lane_mut(row: &mut [LaneBlock], index: usize) -> &mut i16 {
    &mut row[index / LANES].0[index % LANES]
}

/// Part of a row of a vertex: all bits set in the lanes of its hyperedges, and 0 elsewhere. At half
/// the size of a block, the rows of all vertices are likelier to stay in the cache.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub(super) struct Mask(pub(super) [i8; LANES]);

/// Says that the vertex `source` is to be added to, or taken from, the row of sums `target`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Transfer {
    pub(super) source: u32,
    pub(super) target: u32,
}

/// The ways to add a hyperedge after one has been dropped.
#[derive(Clone, Copy)]
pub(super) struct Additions<'a> {
    /// What each hyperedge is worth, or [`BARRED`].
    pub(super) worth: &'a [LaneBlock],
    /// What each would cost before the drop.
    pub(super) missing: &'a [LaneBlock],
    /// What the drop adds to that.
    pub(super) exposed: &'a [LaneBlock],
    /// What is left of the budget after the drop, from 0 to [`LANE_LIMIT`].
    pub(super) room: i16,
}

impl Additions<'_> {
    /// Maps the worth and the excess over the budget of each addition, and takes the largest.
    #[inline(always)]
    fn largest(self, map: impl Fn(i16, i16) -> i16) -> i16 {
        let mut largest = [i16::MIN; LANES];
        for ((worth, missing), exposed) in self.worth.iter().zip(self.missing).zip(self.exposed) {
            for (index, largest) in largest.iter_mut().enumerate() {
                let excess = missing.0[index] + exposed.0[index] - self.room;
                *largest = map(worth.0[index], excess).max(*largest);
            }
        }
        largest.into_iter().fold(i16::MIN, i16::max)
    }

    /// The first lane from `start` on whose worth and excess pass a test.
    #[inline(always)]
    fn first(self, start: usize, test: impl Fn(i16, i16) -> bool) -> Option<usize> {
        let blocks = self
            .worth
            .iter()
            .zip(self.missing)
            .zip(self.exposed)
            .enumerate();
        for (block, ((worth, missing), exposed)) in blocks.skip(start / LANES) {
            let skipped = start.saturating_sub(block * LANES) as i16;
            let mut first = i16::MAX;
            for index in 0..LANES {
                let excess = missing.0[index] + exposed.0[index] - self.room;
                let passes = test(worth.0[index], excess) & (index as i16 >= skipped);
                first = first.min(if passes { index as i16 } else { i16::MAX });
            }
            if first != i16::MAX {
                return Some(block * LANES + first as usize);
            }
        }
        None
    }
}

/// What it is worth to end `room` below the budget. A step of cost over the budget counts in full,
/// and a step saved counts a quarter, which draws a trajectory to the budget from both sides.
pub(super) fn credit(room: i64) -> i64 {
    room.min(-(-room >> SAVING_SHIFT))
}

/// The worth plus the [`credit`] of `-excess`.
#[inline(always)]
fn score(worth: i16, excess: i16) -> i16 {
    worth.saturating_sub(excess.max(excess >> SAVING_SHIFT))
}

#[inline(always)]
fn combine(
    targets: &mut [LaneBlock],
    sources: &[Mask],
    amounts: &[i16],
    width: usize,
    transfers: &[Transfer],
    operation: impl Fn(i16, i16) -> i16,
) {
    for transfer in transfers {
        let amount = amounts[transfer.source as usize];
        let target = &mut targets[transfer.target as usize * width..][..width];
        for (target, source) in target
            .iter_mut()
            .zip(&sources[transfer.source as usize * width..][..width])
        {
            *target = LaneBlock(std::array::from_fn(|index| {
                operation(target.0[index], i16::from(source.0[index]) & amount)
            }));
        }
    }
}

/// Defines the loops for a list of instruction sets. The first that the processor has is used,
/// or else the portable code. Tests define them again for shorter lists.
macro_rules! loops_for {
    ($($target:literal),+) => {
        /// Adds and takes the amount of each source, in the lanes that its row marks. Rows have
        /// `width` blocks, and no lane may overflow.
        #[multiversion(targets($($target),+))]
        pub(super) fn transfer(
            targets: &mut [LaneBlock],
            sources: &[Mask],
            amounts: &[i16],
            width: usize,
            added: &[Transfer],
            taken: &[Transfer],
        ) {
            combine(targets, sources, amounts, width, taken, |target, source| target - source);
            combine(targets, sources, amounts, width, added, |target, source| target + source);
        }

        /// The best [`score`] of any addition.
        #[multiversion(targets($($target),+))]
        pub(super) fn best_score(additions: &Additions<'_>) -> i16 {
            additions.largest(score)
        }

        /// The first lane from `start` on that has the `wanted` score.
        #[multiversion(targets($($target),+))]
        pub(super) fn first_scoring(additions: &Additions<'_>, start: usize, wanted: i16) -> Option<usize> {
            additions.first(start, |worth, excess| score(worth, excess) == wanted)
        }

        /// The first lane from `start` on that is not barred and fits the room.
        #[multiversion(targets($($target),+))]
        pub(super) fn first_fitting(additions: &Additions<'_>, start: usize) -> Option<usize> {
            additions.first(start, |worth, excess| (worth != BARRED) & (excess <= 0))
        }
    };
}

loops_for!("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2");

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::run::Random;

    fn lane(row: &[LaneBlock], index: usize) -> i16 {
        row[index / LANES].0[index % LANES]
    }

    /// Few distinct values, so that ties and the ends of the range are common.
    fn row(random: &mut Random, width: usize, values: &[i16]) -> Vec<LaneBlock> {
        (0..width)
            .map(|_| {
                LaneBlock(std::array::from_fn(|_| {
                    values[random.random_range(0..values.len())]
                }))
            })
            .collect()
    }

    /// Compares the loops in scope with plain arithmetic in 64 bits.
    macro_rules! equal_the_scalar_path {
        () => {
            #[test]
            fn scans_equal_the_scalar_path() {
                let mut random = Random::seed_from_u64(1);
                for width in (1..6).cycle().take(500) {
                    let mut values = |last| {
                        [
                            0,
                            1,
                            random.random_range(0..last),
                            random.random_range(0..last),
                            last,
                        ]
                    };
                    let worths = values(LANE_LIMIT);
                    let costs = values(LANE_LIMIT / 2);
                    let rooms = values(LANE_LIMIT);
                    let worth = row(&mut random, width, &[&worths[..], &[BARRED; 20]].concat());
                    let missing = row(&mut random, width, &costs);
                    let exposed = row(&mut random, width, &costs);
                    let room = rooms[random.random_range(0..rooms.len())];
                    let additions = Additions {
                        worth: &worth,
                        missing: &missing,
                        exposed: &exposed,
                        room,
                    };
                    let left =
                        |index| i64::from(room - lane(&missing, index) - lane(&exposed, index));
                    let plain = |index| {
                        (i64::from(lane(&worth, index)) + credit(left(index))).max(BARRED.into())
                    };
                    let start = random.random_range(0..=width * LANES);
                    let end = width * LANES;
                    let best = best_score(&additions);
                    assert_eq!(Some(best.into()), (0..end).map(plain).max());
                    let scoring = (start..end).find(|&index| plain(index) == i64::from(best));
                    assert_eq!(first_scoring(&additions, start, best), scoring);
                    let fitting = (start..end)
                        .find(|&index| lane(&worth, index) != BARRED && left(index) >= 0);
                    assert_eq!(first_fitting(&additions, start), fitting);
                }
            }

            #[test]
            fn transfers_equal_the_scalar_path() {
                let mut random = Random::seed_from_u64(2);
                for width in (1..6).cycle().take(50) {
                    let mask =
                        |_| Mask(std::array::from_fn(|_| -i8::from(random.random::<bool>())));
                    let sources: Vec<Mask> = (0..4 * width).map(mask).collect();
                    let amounts = [1, 255, 256, 2000];
                    let mut targets = row(&mut random, 4 * width, &[0, 77, LANE_LIMIT]);
                    let transfers: [Transfer; 8] = std::array::from_fn(|_| Transfer {
                        source: random.random_range(0..4),
                        target: random.random_range(0..4),
                    });
                    let mut expected = targets.clone();
                    for (position, Transfer { source, target }) in transfers.into_iter().enumerate()
                    {
                        for index in 0..width * LANES {
                            let mask = sources[source as usize * width + index / LANES];
                            let amount = if mask.0[index % LANES] == 0 {
                                0
                            } else {
                                amounts[source as usize]
                            };
                            *lane_mut(&mut expected[target as usize * width..], index) +=
                                if position < 5 { amount } else { -amount };
                        }
                    }
                    transfer(
                        &mut targets,
                        &sources,
                        &amounts,
                        width,
                        &transfers[..5],
                        &transfers[5..],
                    );
                    assert_eq!(targets, expected);
                }
            }
        };
    }

    mod widest {
        use super::*;
        equal_the_scalar_path!();
    }

    mod avx2 {
        use super::*;
        loops_for!("x86_64+avx2");
        equal_the_scalar_path!();
    }

    /// The only target is of another architecture, which leaves the portable code.
    mod portable {
        use super::*;
        loops_for!("x86+avx2");
        equal_the_scalar_path!();
    }
}
