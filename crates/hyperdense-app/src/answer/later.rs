//! How a selection and its rivals did on hyperedges that they never saw.

use std::ops::Range;

use hyperdense::{Decimal, Gain};

use super::Rival;
use super::comparison::strongest_of;
use crate::field::{Field, Fields, fields};
use crate::input::PosedProblem;

/// With fewer days than this, or no dates, the hyperedges are resampled in so many runs.
const FEWEST_DAYS: usize = 5;
const RUNS: usize = 50;

/// The later hyperedges that each list completes.
#[derive(Clone, Default)]
pub(crate) struct Completed {
    pub(crate) own: Vec<u32>,
    /// Only those that keep the budget, the rules and the limits.
    pub(crate) rivals: Vec<(Rival, Vec<u32>)>,
}

/// What a list and its rivals complete of the later hyperedges, in figures.
#[derive(Clone)]
pub(crate) struct LaterScore {
    /// The dates of the first and of the last hyperedge.
    pub(crate) dates: Option<[String; 2]>,
    pub(crate) edges: usize,
    pub(crate) total_weight: Decimal,
    pub(crate) weight: Decimal,
    pub(crate) baselines: Vec<(Rival, Decimal)>,
    /// The gain over the strongest of them, unless that completes nothing.
    pub(crate) gain: Option<(Rival, Gain)>,
}

impl Completed {
    /// All that several periods or parts complete. A rival counts only if each of them has it.
    pub(crate) fn joined<'a>(all: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut all = all.into_iter();
        let mut joined = all.next().cloned().unwrap_or_default();
        for next in all {
            joined.own.extend(&next.own);
            let mut common = Vec::new();
            for (rival, mut edges) in joined.rivals {
                if let Some((_, more)) = next.rivals.iter().find(|(other, _)| *other == rival) {
                    edges.extend(more);
                    common.push((rival, edges));
                }
            }
            joined.rivals = common;
        }
        joined
    }

    /// The same with the numbers that the hyperedges of a part have in the input.
    pub(crate) fn in_input(mut self, part: &PosedProblem) -> Self {
        let rivals = self.rivals.iter_mut().flat_map(|(_, edges)| edges);
        for edge in rivals.chain(&mut self.own) {
            *edge = part.in_input(*edge as usize) as u32;
        }
        self
    }

    /// `held` are all the hyperedges that they might have completed.
    pub(crate) fn score(&self, problem: &PosedProblem, held: Range<usize>) -> LaterScore {
        let content = problem.content();
        let weight_of = |edges: &[u32]| sum(edges.iter().map(|&edge| content.weight(edge)));
        let baselines: Vec<_> = self
            .rivals
            .iter()
            .map(|(rival, edges)| (*rival, weight_of(edges)))
            .collect();
        let strongest = strongest_of(0..baselines.len(), false, |&place| baselines[place].1);
        let gain = strongest.and_then(|place| {
            let (rival, edges) = &self.rivals[place];
            Some((*rival, gain(problem, &held, &self.own, edges)?))
        });
        LaterScore {
            dates: problem.dates(&held),
            edges: held.len(),
            total_weight: sum(held.map(|edge| content.weight(edge as u32))),
            weight: weight_of(&self.own),
            baselines,
            gain,
        }
    }
}

/// The weights of an input are known to add up.
pub(crate) fn sum(amounts: impl Iterator<Item = Decimal>) -> Decimal {
    amounts.fold(Decimal::ZERO, |sum, next| {
        sum.checked_add(next).unwrap_or(sum)
    })
}

fn gain(problem: &PosedProblem, held: &Range<usize>, own: &[u32], other: &[u32]) -> Option<Gain> {
    let block_of = blocks(problem, held);
    let mut sums = vec![(0.0, 0.0); block_of.iter().max()? + 1];
    let weight = |edge: u32| problem.content().weight(edge).to_f64();
    for &edge in own {
        sums[block_of[edge as usize - held.start]].0 += weight(edge);
    }
    for &edge in other {
        sums[block_of[edge as usize - held.start]].1 += weight(edge);
    }
    Gain::of_blocks(&sums)
}

/// For each of the hyperedges, the number of the block that it is resampled with.
fn blocks(problem: &PosedProblem, held: &Range<usize>) -> Vec<usize> {
    let day = |edge| problem.times()?.day(problem.in_input(edge));
    let days: Vec<i64> = held.clone().map_while(day).collect();
    let mut distinct = days.clone();
    distinct.sort_unstable();
    distinct.dedup();
    if distinct.len() >= FEWEST_DAYS {
        return days
            .iter()
            .map(|day| distinct.partition_point(|other| other < day))
            .collect();
    }
    let count = held.len();
    (0..count)
        .map(|place| place * RUNS.min(count) / count)
        .collect()
}

impl LaterScore {
    pub(crate) fn baseline(&self, rival: Rival) -> Option<Decimal> {
        Some(self.baselines.iter().find(|(own, _)| *own == rival)?.1)
    }

    pub(super) fn keys(&self) -> Fields<'_> {
        fields! {
            "edges": self.edges,
            "total_weight": self.total_weight,
            "weight": self.weight,
            "baselines": baseline_keys(&self.baselines),
            "gain": self.gain_keys(),
        }
    }

    pub(super) fn gain_keys(&self) -> Field<'_> {
        let keys = |(rival, gain): (Rival, Gain)| {
            let (low, high) = gain.interval.unzip();
            fields! { "over": rival.key(), "share": gain.share, "low": low, "high": high }
        };
        self.gain.map(keys).into()
    }
}

pub(super) fn baseline_keys<'a>(baselines: &[(Rival, Decimal)]) -> Fields<'a> {
    baselines
        .iter()
        .map(|&(rival, objective)| (rival.key(), objective.into()))
        .collect()
}
