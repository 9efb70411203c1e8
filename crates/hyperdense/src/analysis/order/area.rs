//! The area under a sequence's curve, and the best of two sequences.
//!
//! Weight that is completed at a cost of c counts at each budget from c to the horizon H. So the area is
//! Σ gain · (H + 1 − c) over the steps within the horizon. Gains and H are each at most 2^62 in all.

use crate::analysis::sequence::{gains, places};
use crate::model::Incidence;

/// The area that a gain adds, if it is completed at this cost. There is no budget below 1.
pub(super) fn area_of_gain(gain: u64, cost: u64, horizon: u64) -> u128 {
    u128::from(gain) * u128::from((horizon + 1).saturating_sub(cost.max(1)))
}

/// The area of a curve that is given by the cost and the weight of each prefix.
pub(super) fn area_under(prefixes: impl IntoIterator<Item = (u64, u64)>, horizon: u64) -> u128 {
    let mut before = 0;
    let mut area = 0;
    for (cost, weight) in prefixes {
        area += area_of_gain(weight - before, cost, horizon);
        before = weight;
    }
    area
}

/// A sequence of all the vertices, with the area that each step adds.
#[derive(Clone, Debug)]
pub(super) struct Scored {
    pub(super) sequence: Vec<u32>,
    areas: Vec<u128>,
}

impl Scored {
    pub(super) fn new(graph: &Incidence, sequence: Vec<u32>, horizon: u64) -> Self {
        let mut cost = 0;
        let mut areas = Vec::with_capacity(sequence.len());
        for (&vertex, gain) in sequence.iter().zip(gains(graph, &sequence)) {
            cost += graph.cost(vertex);
            areas.push(area_of_gain(gain, cost, horizon));
        }
        Self { sequence, areas }
    }

    pub(super) fn area(&self) -> u128 {
        self.areas.iter().sum()
    }

    /// Takes from another sequence every stretch that is no worse. Wherever the two have taken the same
    /// set of vertices, what comes before cannot affect what comes after, so each stretch is judged alone.
    pub(super) fn merge(&mut self, other: &Self) {
        let places = places(&self.sequence);
        let mut start = 0;
        let mut end = 0;
        for (place, &vertex) in other.sequence.iter().enumerate() {
            end = end.max(places[vertex as usize] as usize + 1);
            if end == place + 1 {
                let stretch = start..end;
                start = end;
                let area = |scored: &Self| scored.areas[stretch.clone()].iter().sum::<u128>();
                // Taking an equal stretch lets the search drift along a plateau.
                if area(other) >= area(self) {
                    self.sequence[stretch.clone()]
                        .copy_from_slice(&other.sequence[stretch.clone()]);
                    self.areas[stretch.clone()].copy_from_slice(&other.areas[stretch]);
                }
            }
        }
    }
}
