//! The best weight for every budget.
//!
//! One sweep without a floor would find it all, but would carry every point past every vertex. A
//! sweep at the price of one stretch of the envelope, with a high floor, leaves few vertices open
//! and few labels alive. So the frontier is found in bands, from the left.
//!
//! Whatever beats a label of such a sweep has a higher value, and so was found too: each label is a
//! point of the frontier. The point after (c, w) costs c′ if nothing lies between. Anything between
//! would have at least the value of the corner (c′ − 1, w + 1), so it is enough that this reaches the floor.

use super::chain::Chain;
use super::line::Line;
use super::part::Part;
use super::prices::{Prospects, Side};
use super::sweep::{Front, Limits};
use crate::model::difference;
use crate::run::Meter;

/// A selection that covers more than any cheaper one that is known.
#[derive(Clone, Debug)]
pub(crate) struct Tradeoff {
    pub(crate) cost: u64,
    pub(crate) weight: u64,
    /// No selection of this cost or less covers more.
    pub(crate) bound: u64,
    /// How it differs from the point before, in rising order.
    pub(crate) added: Vec<u32>,
    pub(crate) removed: Vec<u32>,
}

/// Points of rising cost and weight, from the taken vertices alone.
pub(crate) struct Tradeoffs {
    pub(crate) points: Vec<Tradeoff>,
    /// Whether these are all the points of the true frontier.
    pub(crate) exact: bool,
    /// No selection within the largest cost that was asked for covers more.
    pub(crate) bound: u64,
}

/// The frontier of the line that `part` came from, up to a cost that its taken vertices are within.
pub(crate) fn frontier(part: &Part, most_cost: u64, meter: &mut Meter) -> Tradeoffs {
    let (line, taken) = (&part.line, &part.taken);
    let first = Tradeoff {
        cost: 0,
        weight: 0,
        bound: 0,
        added: Vec::new(),
        removed: Vec::new(),
    };
    let most_cost = (most_cost - taken.cost).min(line.total_cost());
    let mut tracer = Tracer {
        line,
        most_cost,
        points: vec![first],
        held: Vec::new(),
        changes: 0,
    };
    let chain = Chain::new(line, most_cost, meter);
    let exact = tracer.follow_bands(&chain, meter).is_some();
    if !exact {
        tracer.follow_chain(&chain);
    }
    let bound = taken.weight
        + if exact {
            tracer.last().1
        } else {
            chain.bound(most_cost)
        };
    let mut points = tracer.points;
    for point in &mut points {
        point.cost += taken.cost;
        point.weight += taken.weight;
        point.bound += taken.weight;
        point
            .added
            .iter_mut()
            .chain(&mut point.removed)
            .for_each(|vertex| *vertex = part.vertices[*vertex as usize]);
    }
    points[0].added.clone_from(&taken.vertices);
    Tradeoffs {
        points,
        exact,
        bound,
    }
}

struct Tracer<'a> {
    line: &'a Line,
    most_cost: u64,
    points: Vec<Tradeoff>,
    /// The vertices of the last point, in rising order.
    held: Vec<u32>,
    changes: usize,
}

impl Tracer<'_> {
    fn last(&self) -> (u64, u64) {
        let point = &self.points[self.points.len() - 1];
        (point.cost, point.weight)
    }

    /// Adds proved points until the frontier is whole. `None` if time or memory ran out first.
    fn follow_bands(&mut self, chain: &Chain, meter: &mut Meter) -> Option<()> {
        let (line, most_cost) = (self.line, self.most_cost);
        let (cost_step, weight_step) = line.steps();
        // The price is taken `lead` ahead, and the floor lies the price of `margin` below the last point.
        let (mut lead, mut margin) = (cost_step, i128::from(cost_step));
        while self.last().0 + cost_step <= most_cost {
            if meter.spend(line.work()) {
                return None;
            }
            let ((start, weight), point_count) = (self.last(), self.points.len());
            let price = chain.price((start + lead).min(most_cost));
            let lowest = price.value_at(most_cost, 0);
            let floor = price
                .value_at(start, weight)
                .saturating_sub(margin.saturating_mul(price.weight.into()))
                .max(lowest);
            let marks = Prospects::new(line, price).marks(&Side::before(line, price), floor);
            let work_before = meter.work();
            let front = Front::find(
                line,
                &marks,
                Limits {
                    price,
                    floor,
                    most_cost,
                    width: usize::MAX,
                },
                meter,
            )?;
            let is_light = meter.work() - work_before < 4 * line.work() as u64;
            let is_gapless = |weight, cost| price.value_at(cost, weight + weight_step) >= floor;
            let is_used_up = self.take_band(
                &front,
                |weight, cost| is_gapless(weight, cost - cost_step),
                meter,
            )?;
            if is_used_up && is_gapless(self.last().1, most_cost - most_cost % cost_step) {
                break;
            }
            let advance = self.last().0 - start;
            (lead, margin) = if is_light
                || self.points.len() < point_count + meter.parameters().fewest_points_per_band
            {
                (advance / 2 + cost_step, margin.saturating_mul(2))
            } else {
                (advance / 3 + cost_step, margin - margin / 3)
            };
        }
        Some(())
    }

    /// Adds the labels beyond the last point while `follows` its weight and their cost. Says whether that was all of them.
    fn take_band(
        &mut self,
        front: &Front,
        follows: impl Fn(u64, u64) -> bool,
        meter: &mut Meter,
    ) -> Option<bool> {
        let (part, mut previous) = (&front.part, None);
        let beyond = front
            .labels
            .partition_point(|label| part.taken.cost + label.cost as u64 <= self.last().0);
        let mut labels = front.labels[beyond..].iter().peekable();
        while !(meter.stopped()
            || self.points.len() >= meter.parameters().most_points
            || self.changes >= meter.parameters().most_changes)
            && let Some(label) =
                labels.next_if(|label| follows(self.last().1, part.taken.cost + label.cost as u64))
        {
            let selection = front.selection(label);
            let mut chosen: Vec<u32> = selection
                .vertices
                .iter()
                .rev()
                .map(|&vertex| part.vertices[vertex as usize])
                .collect();
            meter.spend(4 * chosen.len());
            // The taken vertices are the same all through a band, so only its first point compares them.
            let (cost, weight) = (
                part.taken.cost + selection.cost,
                part.taken.weight + selection.weight,
            );
            match previous.replace(chosen.clone()) {
                Some(before) => self.push(cost, weight, weight, &before, &chosen),
                None => {
                    chosen = union(&part.taken.vertices, &chosen);
                    let before = std::mem::take(&mut self.held);
                    self.push(cost, weight, weight, &before, &chosen);
                }
            }
        }
        if let Some(chosen) = previous {
            self.held = union(&part.taken.vertices, &chosen);
        }
        (self.points.len() < meter.parameters().most_points
            && self.changes < meter.parameters().most_changes)
            .then(|| labels.peek().is_none())
    }

    /// Adds the chain's prefixes that lie beyond the last point.
    fn follow_chain(&mut self, chain: &Chain) {
        let (mut cost, mut weight, mut waiting) = (0, 0, Vec::new());
        for &(vertex, gain) in &chain.order {
            (cost, weight) = (cost + self.line.cost(vertex), weight + gain);
            if cost > self.most_cost {
                return;
            }
            waiting.push(vertex);
            if weight > self.last().1 {
                waiting.sort_unstable();
                let before = std::mem::take(&mut self.held);
                self.push(cost, weight, chain.bound(cost), &before, &waiting);
                waiting.clear();
            }
        }
    }

    fn push(&mut self, cost: u64, weight: u64, bound: u64, before: &[u32], after: &[u32]) {
        let (added, removed) = (difference(after, before), difference(before, after));
        self.changes += added.len() + removed.len();
        self.points.push(Tradeoff {
            cost,
            weight,
            bound,
            added,
            removed,
        });
    }
}

/// Two disjoint rising lists as one. The stable sort finds the two stretches and merges them.
fn union(left: &[u32], right: &[u32]) -> Vec<u32> {
    let mut both = [left, right].concat();
    both.sort();
    both
}
