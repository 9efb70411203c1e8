//! A tabu trajectory along the budget, on both sides of it.
//!
//! Few neighbours of a good answer are within the budget, and those few are poor. So the trajectory
//! may pass the budget by one hyperedge, and ranks moves by `rate · weight + credit(budget − cost)`.
//! It steers the rate, the price of weight in cost, so that it spends a set share of its steps over.

use std::ops::Range;

use rand::RngExt;

use super::lanes::{self, Additions, BARRED, LANE_LIMIT, LANES, LaneBlock, credit, lane_mut};
use super::pool::EdgeChoice;
use super::union::Union;
use crate::run::Random;

/// The steps between two changes of the rate.
const PERIOD: u32 = 32;

/// The change of the rate after a period that missed its share of steps over the budget entirely.
const STEERING: f64 = 0.2;

/// A trajectory ends after this many steps with no better choice.
const PATIENCE: u32 = 500;

/// No one setting suits all inputs, so each trajectory draws its own.
const SHARES_OVER: Range<f64> = 0.1..0.9;
const TENURES: [u32; 3] = [6, 12, 24];

/// Drops a lane, which may be [`Union::nothing`], and perhaps adds one.
#[derive(Clone, Copy)]
struct Move {
    dropped: usize,
    added: Option<usize>,
}

/// One trajectory on one shortlist.
pub(super) struct Trajectory<'a> {
    union: Union<'a>,
    budget: u64,
    /// The heaviest choice within the budget so far.
    pub(super) best: EdgeChoice,
    pub(super) rate: f64,
    /// The share of steps to spend over the budget, and how many of this period were.
    share_over: f64,
    steps_over: u32,
    /// The most steps for which a dropped hyperedge stays out.
    tenure: u32,
    step: u32,
    last_step: u32,
    /// Each lane's weight in steps of cost, and 0 for nothing.
    worth: Vec<i16>,
    /// Each lane's worth, but [`BARRED`] where chosen or resting.
    offers: Vec<LaneBlock>,
    /// The step from which each lane may move again.
    free_at: Vec<u32>,
    /// The dropped lanes that may not come back yet.
    resting: Vec<usize>,
    /// The work done since [`Self::advance`] last returned.
    work: usize,
}

impl<'a> Trajectory<'a> {
    /// Starts from those hyperedges of `start`, a sorted list, that the union has lanes for.
    pub(super) fn new(
        mut union: Union<'a>,
        start: &[u32],
        budget: u64,
        rate: f64,
        random: &mut Random,
    ) -> Self {
        let lane_count = union.nothing();
        let mut offers = vec![LaneBlock([BARRED; LANES]); union.list.width];
        let mut work = 0;
        for lane in 0..lane_count {
            match start.binary_search(&union.list.edges[lane]) {
                Ok(_) => work += union.add(lane),
                Err(_) => *lane_mut(&mut offers, lane) = 0,
            }
        }
        // The more hyperedges are chosen, the more ways there are to circle.
        let tenure =
            TENURES[random.random_range(0..TENURES.len())] * (50 + union.chosen.len() as u32) / 50;
        let mut trajectory = Self {
            union,
            budget,
            best: EdgeChoice::default(),
            rate,
            share_over: random.random_range(SHARES_OVER),
            steps_over: 0,
            tenure,
            step: 0,
            last_step: PATIENCE,
            worth: vec![0; lane_count + 1],
            offers,
            free_at: vec![0; lane_count + 1],
            resting: Vec::new(),
            work,
        };
        trajectory.reprice();
        trajectory.note_best();
        trajectory
    }

    pub(super) fn has_stalled(&self) -> bool {
        self.step >= self.last_step
    }

    /// Takes one step, and returns the work done.
    pub(super) fn advance(&mut self, random: &mut Random) -> usize {
        self.step += 1;
        self.steer();
        self.wake_rested();
        let Move { dropped, added } = self.choose(random);
        if dropped != self.union.nothing() {
            self.work += self.union.remove(dropped);
            self.free_at[dropped] =
                self.step + 1 + random.random_range(self.tenure / 4..=self.tenure);
            self.resting.push(dropped);
        }
        if let Some(added) = added {
            self.work += self.union.add(added);
            // Some chosen hyperedges must stay free to leave.
            let longest = (self.tenure / 2).min(self.union.chosen.len() as u32 / 2);
            self.free_at[added] = self.step + 1 + random.random_range(0..=longest);
            *lane_mut(&mut self.offers, added) = BARRED;
        }
        self.note_best();
        if cfg!(debug_assertions) && self.step.is_power_of_two() {
            self.union.assert_consistent();
        }
        std::mem::take(&mut self.work) + 60
    }

    /// Offers the dropped lanes again whose tenure is over.
    fn wake_rested(&mut self) {
        let is_rested = |lane: &mut usize| self.free_at[*lane] <= self.step;
        for lane in self.resting.extract_if(.., is_rested) {
            *lane_mut(&mut self.offers, lane) = self.worth[lane];
        }
    }

    fn note_best(&mut self) {
        let Union { cost, weight, .. } = self.union;
        if cost <= self.budget && weight > self.best.weight {
            let mut edges: Vec<u32> = self
                .union
                .chosen
                .iter()
                .map(|&lane| self.union.list.edges[lane])
                .collect();
            edges.sort_unstable();
            self.best = EdgeChoice {
                edges,
                cost,
                weight,
            };
            self.last_step = self.step + PATIENCE;
        }
    }

    /// Counts a step, and after each period moves the rate towards the set share of steps over the budget.
    fn steer(&mut self) {
        self.steps_over += u32::from(self.union.cost > self.budget);
        if self.step.is_multiple_of(PERIOD) {
            let share = f64::from(std::mem::take(&mut self.steps_over)) / f64::from(PERIOD);
            self.rate *= 1.0 + STEERING * (self.share_over - share);
            self.reprice();
        }
    }

    /// Brings the worths and the offers up to date with the rate.
    fn reprice(&mut self) {
        let list = &self.union.list;
        // Beyond these rates every worth is 0, or every worth is the limit.
        let rate_for = |worth: i16, weight: u64| f64::from(worth) / (weight as f64 * list.scale);
        let heaviest = list.weights[0];
        let lightest = list.weights[list.weights.len() - 1];
        self.rate = self
            .rate
            .clamp(rate_for(1, heaviest), rate_for(LANE_LIMIT, lightest));
        let factor = self.rate * list.scale;
        for (lane, (worth, &weight)) in self.worth.iter_mut().zip(&list.weights).enumerate() {
            *worth = ((weight as f64 * factor) as i16).min(LANE_LIMIT);
            let offer = lane_mut(&mut self.offers, lane);
            *offer = if *offer == BARRED { BARRED } else { *worth };
        }
        self.work += list.weights.len();
    }

    /// The steps of cost left after a drop, which are negative over the budget.
    fn room(&self, dropped: usize) -> i64 {
        let left = self.budget as i64 - self.union.cost_without(dropped) as i64;
        // The clamp leaves space for the sums and the tie-break of `choose`.
        (left as f64 * self.union.list.scale).clamp(-1e15, 1e15) as i64
    }

    fn additions(&self, dropped: usize, room: i64) -> Additions<'_> {
        let room = room.clamp(0, LANE_LIMIT.into()) as i16;
        Additions {
            worth: &self.offers,
            missing: self.union.missing(),
            exposed: self.union.exposed(dropped),
            room,
        }
    }

    /// The heaviest move to a new best choice, or else the move of the best score.
    fn choose(&mut self, random: &mut Random) -> Move {
        let union = &self.union;
        let nothing = self.union.nothing();
        let salt = random.random::<u64>() | 1;
        // A move that gains enough weight and stays within the budget scores at least this.
        let shortfall =
            (self.best.weight as i64 - union.weight as i64) as f64 * self.rate * union.list.scale;
        let promising = (shortfall as i64).min(LANE_LIMIT.into()).saturating_sub(2);
        let mut top = i64::MIN;
        let mut top_dropped = nothing;
        let mut top_score = None;
        let mut record = self.best.weight;
        let mut record_move = None;
        let mut work = 0;
        for &dropped in union
            .chosen
            .iter()
            .chain([&nothing])
            .filter(|&&lane| self.free_at[lane] <= self.step)
        {
            let room = self.room(dropped);
            let lost = i64::from(self.worth[dropped]);
            let tie_break = ((dropped as u64 + 1).wrapping_mul(salt) >> 56) as i64;
            let mut consider = |gain: i64, score: Option<i16>| {
                if gain * 256 + tie_break > top {
                    top = gain * 256 + tie_break;
                    top_dropped = dropped;
                    top_score = score;
                }
            };
            work += 3;
            if dropped != nothing && union.cost > self.budget {
                consider(credit(room) - lost, None);
            }
            if union.cost_without(dropped) > self.budget {
                continue;
            }
            let additions = self.additions(dropped, room);
            let score = lanes::best_score(&additions);
            work += union.list.width + 4;
            if score < -LANE_LIMIT {
                continue;
            }
            // Room that no hyperedge could use earns the same credit in every lane.
            let gain = i64::from(score) + credit(room - i64::from(additions.room)) - lost;
            consider(gain, Some(score));
            if gain >= promising
                && let Some((added, weight)) =
                    self.heaviest_fitting(dropped, &additions, record, &mut work)
            {
                record = weight;
                record_move = Some(Move {
                    dropped,
                    added: Some(added),
                });
            }
        }
        self.work += work;
        record_move.unwrap_or_else(|| self.move_with_score(top_dropped, top_score, random))
    }

    /// The move that drops a lane and adds one that has this score, or that adds none if there is no score.
    fn move_with_score(&self, dropped: usize, score: Option<i16>, random: &mut Random) -> Move {
        let additions = self.additions(dropped, self.room(dropped));
        // From a random lane and round again, so that ties fall at random.
        let starts = [random.random_range(0..self.union.nothing()), 0];
        let find = |score| {
            starts
                .into_iter()
                .find_map(|start| lanes::first_scoring(&additions, start, score))
        };
        Move {
            dropped,
            added: score.and_then(find),
        }
    }

    /// The addition that leads to the most weight within the budget, if that is above `record`.
    fn heaviest_fitting(
        &self,
        dropped: usize,
        additions: &Additions<'_>,
        record: u64,
        work: &mut usize,
    ) -> Option<(usize, u64)> {
        let weights = &self.union.list.weights;
        let kept = self.union.weight - weights.get(dropped).unwrap_or(&0);
        *work += self.union.list.width;
        let mut start = 0;
        while let Some(added) = lanes::first_fitting(additions, start) {
            let weight = kept + weights[added];
            // The lanes are heaviest first, so no later one does better.
            if weight <= record {
                break;
            }
            *work += self.union.members(added).len();
            if self.union.cost_after(dropped, added) <= self.budget {
                return Some((added, weight));
            }
            start = added + 1;
        }
        None
    }
}
