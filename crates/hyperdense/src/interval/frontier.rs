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
use super::part::OpenLine;
use super::prices::{SideValues, ValuesToGo};
use super::sweep::{Limits, ParetoFront};
use crate::model::difference;
use crate::run::Meter;

/// A selection that covers more than any cheaper one that is known.
#[derive(Clone, Debug)]
pub(crate) struct Tradeoff {
    pub(crate) cost: u64,
    pub(crate) weight: u64,
    /// No selection of this cost or less covers more.
    pub(crate) bound: u64,
    /// How the selection differs from the point before, in rising order.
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
pub(crate) fn frontier(part: &OpenLine, most_cost: u64, meter: &mut Meter) -> Tradeoffs {
    let line = &part.line;
    let taken = &part.taken;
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
    let open_bound = if exact {
        tracer.last().weight
    } else {
        chain.bound(most_cost)
    };
    let bound = taken.weight + open_bound;
    let mut points = tracer.points;
    for point in &mut points {
        point.cost += taken.cost;
        point.weight += taken.weight;
        point.bound += taken.weight;
        for vertex in point.added.iter_mut().chain(&mut point.removed) {
            *vertex = part.vertices[*vertex as usize];
        }
    }
    points[0].added.clone_from(&taken.vertices);
    Tradeoffs {
        points,
        exact,
        bound,
    }
}

/// Collects the points of the frontier from the left.
struct Tracer<'a> {
    line: &'a Line,
    most_cost: u64,
    points: Vec<Tradeoff>,
    /// The vertices of the last point, in rising order.
    held: Vec<u32>,
    /// How many vertices all the points list as added or removed.
    changes: usize,
}

impl Tracer<'_> {
    fn last(&self) -> &Tradeoff {
        &self.points[self.points.len() - 1]
    }

    /// Whether the points take as much memory as they may.
    fn is_full(&self, meter: &Meter) -> bool {
        self.points.len() >= meter.parameters().most_points
            || self.changes >= meter.parameters().most_changes
    }

    /// Adds proved points until the frontier is whole. `None` if time or memory ran out first.
    fn follow_bands(&mut self, chain: &Chain, meter: &mut Meter) -> Option<()> {
        let line = self.line;
        let most_cost = self.most_cost;
        let (cost_step, weight_step) = line.steps();
        // The price is taken `lead` ahead, and the floor lies the price of `margin` below the last point.
        let mut lead = cost_step;
        let mut margin = i128::from(cost_step);
        while self.last().cost + cost_step <= most_cost {
            if meter.spend(line.work()) {
                return None;
            }
            let start = self.last().cost;
            let weight = self.last().weight;
            let point_count = self.points.len();
            let price = chain.price((start + lead).min(most_cost));
            let lowest = price.value_at(most_cost, 0);
            let floor = price
                .value_at(start, weight)
                .saturating_sub(margin.saturating_mul(price.weight.into()))
                .max(lowest);
            let marks = ValuesToGo::new(line, price).marks(&SideValues::before(line, price), floor);
            let work_before = meter.work();
            let limits = Limits {
                price,
                floor,
                most_cost,
                width: usize::MAX,
            };
            let front = ParetoFront::find(line, &marks, limits, meter)?;
            let is_light = meter.work() - work_before < 4 * line.work() as u64;
            let is_gapless = |weight, cost| price.value_at(cost, weight + weight_step) >= floor;
            let is_used_up = self.take_band(
                &front,
                |weight, cost| is_gapless(weight, cost - cost_step),
                meter,
            )?;
            if is_used_up && is_gapless(self.last().weight, most_cost - most_cost % cost_step) {
                break;
            }
            let advance = self.last().cost - start;
            if is_light
                || self.points.len() < point_count + meter.parameters().fewest_points_per_band
            {
                lead = advance / 2 + cost_step;
                margin = margin.saturating_mul(2);
            } else {
                lead = advance / 3 + cost_step;
                margin -= margin / 3;
            }
        }
        Some(())
    }

    /// Adds the labels beyond the last point while `follows` its weight and their cost. Says whether that was all of them.
    fn take_band(
        &mut self,
        front: &ParetoFront,
        follows: impl Fn(u64, u64) -> bool,
        meter: &mut Meter,
    ) -> Option<bool> {
        let part = &front.part;
        let mut previous = None;
        let beyond = front
            .labels
            .partition_point(|label| part.taken.cost + label.cost as u64 <= self.last().cost);
        let mut labels = front.labels[beyond..].iter().peekable();
        while !meter.stopped()
            && !self.is_full(meter)
            && let Some(label) = labels
                .next_if(|label| follows(self.last().weight, part.taken.cost + label.cost as u64))
        {
            let selection = front.selection(label);
            let mut chosen: Vec<u32> = selection
                .vertices
                .iter()
                .rev()
                .map(|&vertex| part.vertices[vertex as usize])
                .collect();
            meter.spend(4 * chosen.len());
            let cost = part.taken.cost + selection.cost;
            let weight = part.taken.weight + selection.weight;
            // The taken vertices are the same all through a band, so only its first point compares them.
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
        if self.is_full(meter) {
            return None;
        }
        Some(labels.peek().is_none())
    }

    /// Adds the chain's prefixes that lie beyond the last point.
    fn follow_chain(&mut self, chain: &Chain) {
        let mut cost = 0;
        let mut weight = 0;
        let mut waiting = Vec::new();
        for &(vertex, gain) in &chain.order {
            cost += self.line.cost(vertex);
            weight += gain;
            if cost > self.most_cost {
                return;
            }
            waiting.push(vertex);
            if weight > self.last().weight {
                waiting.sort_unstable();
                let before = std::mem::take(&mut self.held);
                self.push(cost, weight, chain.bound(cost), &before, &waiting);
                waiting.clear();
            }
        }
    }

    fn push(&mut self, cost: u64, weight: u64, bound: u64, before: &[u32], after: &[u32]) {
        let added = difference(after, before);
        let removed = difference(before, after);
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
