//! The partner bound on a small graph, fast enough for every node (Caprara, Pisinger and Toth, 1999).
//!
//! Each edge's weight is split between its two ends. An open vertex is *worth* what it adds to the taken ones, plus a
//! fractional knapsack over its shares of the edges to open partners, and an answer at most a fractional knapsack over
//! those worths. The split is tuned by subgradient steps while every vertex is open, and then kept for the nodes below.

mod knapsacks;

use knapsacks::{Knapsacks, Ranked};

use super::{BuiltRelaxation, Finding, Node, Relaxation};
use crate::model::{Incidence, LARGEST_TOTAL};
use crate::presolve::Mark;
use crate::proof::{Step, Transcript};
use crate::run::Meter;

/// Shares count steps of at least one part in this many of a unit of weight.
const FINEST_SCALE: u64 = 1 << 10;

#[derive(Clone)]
struct Pairs {
    /// For each edge, the part of it that its first vertex has.
    parts: Vec<f32>,
    scale: u64,
    knapsacks: Knapsacks,
    /// The size of the next subgradient step, as a share of the way to the target.
    step_size: f32,
    /// The direction of the last step.
    direction: Vec<f32>,
    /// The least bound so far, and the parts that gave it.
    best_value: u64,
    best_parts: Vec<f32>,
    /// The room that `best_value` is for.
    room: u64,
    /// The bound when progress was last looked at.
    checkpoint: u64,
    is_tuned: bool,
    is_probed: bool,
}

/// Presolve may leave repeats, and a partner that stood twice in a knapsack would be paid for twice.
pub(super) fn suits(graph: &Incidence, meter: &Meter) -> bool {
    let mut seen = foldhash::HashSet::default();
    graph.rank() <= 2
        && graph.vertex_count() <= meter.parameters().pairs_most_vertices
        && graph
            .by_edge()
            .iter()
            .all(|members| members.len() < 2 || seen.insert((members[0], members[1])))
}

pub(super) fn build(graph: &Incidence, _: u64, meter: &mut Meter) -> BuiltRelaxation {
    if !suits(graph, meter) {
        return None;
    }
    Some(Box::new(Pairs::new(graph, meter)))
}

impl Pairs {
    fn new(graph: &Incidence, meter: &mut Meter) -> Self {
        let parts = vec![0.5; graph.edge_count()];
        let scale = FINEST_SCALE.min(LARGEST_TOTAL / graph.total_weight().max(1));
        Self {
            knapsacks: Knapsacks::new(graph, scale, &shares(graph, scale, &parts), meter),
            scale,
            step_size: 1.0,
            direction: vec![0.0; parts.len()],
            best_value: u64::MAX,
            best_parts: parts.clone(),
            room: 0,
            checkpoint: u64::MAX,
            is_tuned: false,
            is_probed: false,
            parts,
        }
    }

    /// A few subgradient steps, each aimed at the value that would refute the claim. Says whether more are worth it.
    fn tune(&mut self, node: &Node, needed: u64, meter: &mut Meter) -> bool {
        if self.room != node.room {
            self.room = node.room;
            self.best_value = u64::MAX;
            self.checkpoint = u64::MAX;
        }
        for _ in 0..meter.parameters().pairs_batch {
            let ranked = self.rank(node, meter);
            let value = ranked.value(node.room);
            if value < self.best_value {
                self.best_value = value;
                self.best_parts = self.parts.clone();
            } else {
                self.step_size *= 0.9;
            }
            if value < needed || meter.stopped() {
                return true;
            }
            for direction in &mut self.direction {
                *direction *= 0.7;
            }
            self.knapsacks
                .add_usage(node.graph, &ranked, node.room, &mut self.direction);
            self.descend(node, value, needed);
            self.reshare(node.graph, meter);
        }
        let fall = self.checkpoint.saturating_sub(self.best_value);
        self.checkpoint = self.best_value;
        let gap = self.best_value.saturating_sub(needed) + self.scale;
        let is_worth_more = fall as f64 > meter.parameters().pairs_least_fall * gap as f64;
        if !is_worth_more {
            self.parts.clone_from(&self.best_parts);
            self.reshare(node.graph, meter);
        }
        is_worth_more
    }

    /// Moves the parts against the direction, by a step that is sized to bring the bound from `value` below `needed`.
    fn descend(&mut self, node: &Node, value: u64, needed: u64) {
        let weights = node.graph.weights().iter().map(|&weight| weight as f32);
        let is_free = |part: f32, direction: f32| {
            if direction > 0.0 {
                part > 0.0
            } else {
                part < 1.0
            }
        };
        let free = self
            .parts
            .iter()
            .zip(&self.direction)
            .zip(weights)
            .filter(|&((&part, &direction), _)| is_free(part, direction));
        let length: f32 = free
            .map(|((_, direction), weight)| direction * direction * weight)
            .sum();
        let overshoot = if node.is_trial {
            0.02 * value as f32
        } else {
            0.0
        };
        let wanted_fall = ((value - needed) as f32 + overshoot) / self.scale as f32 + 1.0;
        let step = (self.step_size * wanted_fall / length.max(1e-9)).min(0.25);
        for (part, direction) in self.parts.iter_mut().zip(&self.direction) {
            *part = (*part - step * direction).clamp(0.0, 1.0);
        }
    }

    /// Brings the knapsacks up to date with the parts.
    fn reshare(&mut self, graph: &Incidence, meter: &mut Meter) {
        let shares = shares(graph, self.scale, &self.parts);
        self.knapsacks.reshare(graph, &shares, meter);
    }

    /// Moves the knapsacks to a node, and ranks its open vertices.
    fn rank(&mut self, node: &Node, meter: &mut Meter) -> Ranked {
        self.knapsacks
            .rank(node.graph, node.marks, node.room, meter)
    }

    /// Tries each side of each open vertex, and takes the other where one is refuted.
    fn probe(
        &mut self,
        node: &Node,
        needed: u64,
        ranked: &Ranked,
        transcript: &mut Transcript,
        meter: &mut Meter,
    ) -> Vec<(u32, bool)> {
        let mut marks = node.marks.to_vec();
        let mut room = node.room;
        let mut fixed = Vec::new();
        for (vertex, is_packed) in ranked.by_certainty(node.room) {
            let take = !is_packed;
            let Some(room_if_taken) = room.checked_sub(node.graph.cost(vertex)) else {
                continue;
            };
            let probed_room = if take { room_if_taken } else { room };
            marks[vertex as usize] = if take { Mark::Taken } else { Mark::Dropped };
            let probed = self.knapsacks.rank(node.graph, &marks, probed_room, meter);
            let is_refuted = probed.value(probed_room) < needed;
            marks[vertex as usize] = Mark::Open;
            if is_refuted {
                transcript.write(|| Step::Branch {
                    vertex,
                    take_first: take,
                });
                transcript.write(|| Step::ClosePairs);
                if take {
                    marks[vertex as usize] = Mark::Dropped;
                } else {
                    marks[vertex as usize] = Mark::Taken;
                    room = room_if_taken;
                }
                fixed.push((vertex, !take));
            }
        }
        fixed
    }
}

/// For each edge, the whole share of its first vertex.
fn shares(graph: &Incidence, scale: u64, parts: &[f32]) -> Vec<u64> {
    parts
        .iter()
        .zip(graph.weights())
        .map(|(&part, weight)| {
            (((weight * scale) as f64 * f64::from(part)) as u64).min(weight * scale)
        })
        .collect()
}

/// The step that states which vertices are taken and which are dropped.
fn fixing_step(fixed: &[(u32, bool)]) -> Step {
    let side = |side| {
        fixed
            .iter()
            .filter(|&&(_, take)| take == side)
            .map(|&(vertex, _)| vertex)
            .collect()
    };
    Step::FixPairs {
        take: side(true),
        drop: side(false),
    }
}

impl Relaxation for Pairs {
    fn examine(&mut self, node: &Node, transcript: &mut Transcript, meter: &mut Meter) -> Finding {
        let needed = node.target * self.scale;
        let open = node
            .marks
            .iter()
            .filter(|&&mark| mark == Mark::Open)
            .count();
        if open == node.marks.len() {
            let value = self.rank(node, meter).value(node.room);
            if value >= needed && (!self.is_tuned || node.is_trial) {
                self.is_tuned = !self.tune(node, needed, meter);
                if !self.is_tuned {
                    return Finding::Improving;
                }
            }
            transcript.write(|| Step::PairShares {
                scale: self.scale,
                shares: shares(node.graph, self.scale, &self.parts),
            });
        }
        let ranked = self.rank(node, meter);
        let value = ranked.value(node.room);
        if value < needed {
            transcript.write(|| Step::ClosePairs);
            return Finding::Refuted {
                margin: node.target - 1 - value / self.scale,
            };
        } else if ranked.covered >= needed {
            return Finding::Met;
        }
        let split = Finding::Split {
            vertex: ranked.worthiest(),
            take_first: true,
        };
        if node.is_trial {
            return split;
        }
        let fixed = ranked.fixed(node, needed);
        if !fixed.is_empty() {
            transcript.write(|| fixing_step(&fixed));
            return Finding::Fixed(fixed);
        }
        if !self.is_probed {
            self.is_probed = true;
            return Finding::Fixed(self.probe(node, needed, &ranked, transcript, meter));
        }
        split
    }

    fn cloned(&self) -> Box<dyn Relaxation> {
        Box::new(self.clone())
    }
}
