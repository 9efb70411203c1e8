//! Good choices that differ from each other, and the starts that are made from them.

use std::ops::Range;

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::model::Incidence;
use crate::run::Random;

const CAPACITY: usize = 8;

/// Choices that have this share of their hyperedges in common compete for one place.
const RESEMBLANCE: f64 = 0.8;

/// After this many trajectories that add nothing, the pool is emptied to search elsewhere.
const MOST_IDLE_TRAJECTORIES: u32 = 30;

/// The share of starts that are fresh once the pool is full, and that are bred until then.
const FRESH_SHARE: f64 = 0.2;

/// The share of bred starts that come from one parent, and how much of it they keep.
const EVICTING_SHARE: f64 = 0.3;
const KEPT_SHARES: Range<f64> = 0.4..0.98;

/// Hyperedges in rising order, with the cost of their union and their own weight.
#[derive(Clone, Debug, Default)]
pub(super) struct EdgeChoice {
    pub(super) edges: Vec<u32>,
    pub(super) cost: u64,
    pub(super) weight: u64,
}

impl EdgeChoice {
    fn holds(&self, edge: u32) -> bool {
        self.edges.binary_search(&edge).is_ok()
    }

    fn resembles(&self, other: &Self) -> bool {
        let common = self.edges.iter().filter(|&&edge| other.holds(edge)).count();
        common as f64 >= RESEMBLANCE * self.edges.len().max(other.edges.len()) as f64
    }
}

/// The best results of recent trajectories.
#[derive(Default)]
pub(super) struct EdgePool {
    choices: Vec<EdgeChoice>,
    /// How many trajectories in a row have added nothing.
    idle_trajectories: u32,
}

impl EdgePool {
    /// Takes the result of a trajectory in place of a lighter choice: one that resembles it if there is
    /// one, so that no single region fills the pool.
    pub(super) fn admit(&mut self, choice: EdgeChoice) {
        let rival = self
            .choices
            .iter()
            .position(|other| other.resembles(&choice))
            .or_else(|| {
                let lightest =
                    (0..self.choices.len()).min_by_key(|&index| self.choices[index].weight);
                if self.choices.len() == CAPACITY {
                    lightest
                } else {
                    None
                }
            });
        self.idle_trajectories += 1;
        match rival {
            Some(rival) if self.choices[rival].weight >= choice.weight => {}
            Some(rival) => {
                self.choices[rival] = choice;
                self.idle_trajectories = 0;
            }
            None => {
                self.choices.push(choice);
                self.idle_trajectories = 0;
            }
        }
        if self.idle_trajectories > MOST_IDLE_TRAJECTORIES {
            *self = Self::default();
        }
    }

    /// Lets the choices that a new budget rules out serve as parents until others replace them.
    pub(super) fn demote_above(&mut self, budget: u64) {
        for choice in &mut self.choices {
            if choice.cost > budget {
                choice.weight = 0;
            }
        }
    }

    /// Hyperedges in the order in which the next start should take them, or `None` for a fresh start.
    pub(super) fn breed(&self, graph: &Incidence, random: &mut Random) -> Option<Vec<u32>> {
        let fresh_share = if self.choices.len() < CAPACITY {
            1.0 - FRESH_SHARE
        } else {
            FRESH_SHARE
        };
        if random.random_bool(fresh_share) {
            return None;
        }
        let first = self.choices.choose(random)?;
        let second = self.choices.choose(random)?;
        if random.random_bool(EVICTING_SHARE) || std::ptr::eq(first, second) {
            return evict(graph, first, random);
        }
        let (mut common, mut rest): (Vec<u32>, Vec<u32>) =
            first.edges.iter().partition(|&&edge| second.holds(edge));
        rest.extend(second.edges.iter().filter(|&&edge| !first.holds(edge)));
        rest.shuffle(random);
        common.extend(rest);
        Some(common)
    }
}

/// Gives up random vertices with all their hyperedges, until a random fraction of the hyperedges is gone. A trajectory
/// seldom does so, because it gains nothing until the last holder of a vertex has left.
fn evict(graph: &Incidence, choice: &EdgeChoice, random: &mut Random) -> Option<Vec<u32>> {
    let mut edges = choice.edges.clone();
    let kept = (edges.len() as f64 * random.random_range(KEPT_SHARES)) as usize;
    while edges.len() > kept {
        let vertex = graph.members(*edges.choose(random)?).choose(random)?;
        edges.retain(|&edge| graph.members(edge).binary_search(vertex).is_err());
    }
    Some(edges)
}
