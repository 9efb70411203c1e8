//! The linear relaxation of a node, solved roughly and in floating point. It only proposes multipliers.
//!
//! With x for the items and z for the hyperedges, and y the sum of x over a need, it is
//!
//! ```text
//! maximise Σ weight · z   subject to   z − u ≤ y                 for each need of a hyperedge   (share)
//!                                      Σ u ≤ spare needs · z     for each hyperedge             (cap)
//!                                      x ≤ x of a prerequisite                                  (transfer)
//!                                      Σ amount · x ≤ room       for each row of the limits     (price)
//! ```
//!
//! A hyperedge that lacks one need has the one row z ≤ Σ y instead, so all its shares are equal. The method is the
//! primal-dual hybrid gradient with the diagonal steps of Pock and Chambolle (2011), under the reflected Halpern
//! iteration of Lu and Yang (arXiv 2407.16144). It needs no factorisation, and starts well from a parent's point.

use super::node::{Residual, RuledNode};
use super::point::DualPoint;
use crate::model::{Coverage, Rows};
use crate::presolve::Mark;
use crate::run::Meter;

/// An item's amount in a row, in the units of that row.
struct Charge {
    row: u32,
    item: u32,
    amount: f32,
}

struct RelaxedEdge {
    weight: f32,
    /// The least value of z, which is 1 if the hyperedge must count.
    floor: f32,
    lacking: u32,
    /// The size that its shares are expected to have, which scales their steps.
    scale: f32,
    /// The most open items in one of its rows.
    width: f32,
}

/// The relaxation of one node, in a numbering of its own.
pub(super) struct RuledRelaxation {
    /// The open items that can be of use.
    pub(super) items: Vec<u32>,
    /// Pairs of a need and an item, and of an item and its prerequisite.
    members: Vec<(u32, u32)>,
    arcs: Vec<(u32, u32)>,
    charges: Vec<Charge>,
    need_count: usize,
    edges: Vec<RelaxedEdge>,
    needs: Rows,
    pub(super) rooms: Vec<f32>,
    step_sizes: StepSizes,
    /// For each variable here, its place in a [`DualPoint`]: x, prices, transfers, z, caps, shares and u.
    places: Vec<u32>,
}

/// Numbers some needs or items anew, in the order in which they first turn up.
struct LocalNumbers {
    numbers: Vec<u32>,
    /// For each new number, the one in the coverage.
    listed: Vec<u32>,
}

impl LocalNumbers {
    fn new(count: usize) -> Self {
        Self {
            numbers: vec![u32::MAX; count],
            listed: Vec::new(),
        }
    }

    fn number(&mut self, original: u32) -> u32 {
        if self.numbers[original as usize] == u32::MAX {
            self.numbers[original as usize] = self.listed.len() as u32;
            self.listed.push(original);
        }
        self.numbers[original as usize]
    }
}

/// The entries of a node's constraints, in the numbering of its [`RuledRelaxation`].
struct ConstraintMatrix {
    items: Vec<u32>,
    needs: Rows,
    /// For each need, how many open items it has.
    widths: Vec<f32>,
    members: Vec<(u32, u32)>,
    arcs: Vec<(u32, u32)>,
    /// For each arc, the place of its transfer in a [`DualPoint`].
    arc_places: Vec<usize>,
    charges: Vec<Charge>,
}

impl ConstraintMatrix {
    fn new(coverage: &Coverage, node: &RuledNode, residual: &Residual, point: &DualPoint) -> Self {
        let mut need_numbers = LocalNumbers::new(coverage.needs.len());
        let mut needs = residual.incidences.clone();
        for slot in &mut needs.items {
            *slot = need_numbers.number(coverage.edges.items[*slot as usize]);
        }

        let mut item_numbers = LocalNumbers::new(coverage.costs.len());
        let mut members = Vec::new();
        let mut widths = vec![0.0; need_numbers.listed.len()];
        for (local, &need) in (0..).zip(&need_numbers.listed) {
            for &item in coverage.needs.row(need) {
                if node.is_open(item) {
                    members.push((local, item_numbers.number(item)));
                    widths[local as usize] += 1.0f32;
                }
            }
        }
        for item in coverage.items() {
            if node.is_open(item) && coverage.limits.counts_for_a_minimum(item) {
                item_numbers.number(item);
            }
        }

        // The list of items grows by their open prerequisites while it is walked.
        let mut arcs = Vec::new();
        let mut arc_places = Vec::new();
        let mut charges = Vec::new();
        let mut next = 0;
        while let Some(&item) = item_numbers.listed.get(next as usize) {
            for arc in coverage.prerequisites.span(item) {
                let prerequisite = coverage.prerequisites.items[arc];
                if node.is_open(prerequisite) {
                    arcs.push((next, item_numbers.number(prerequisite)));
                    arc_places.push(point.transfers_at + arc);
                }
            }
            charges.extend(coverage.limits.terms(item).map(|term| Charge {
                row: term.row as u32,
                item: next,
                amount: (term.amount as f64 / point.rows[term.row].unit) as f32,
            }));
            next += 1;
        }
        Self {
            items: item_numbers.listed,
            needs,
            widths,
            members,
            arcs,
            arc_places,
            charges,
        }
    }

    /// The hyperedges of the residual.
    fn edges(
        &self,
        coverage: &Coverage,
        node: &RuledNode,
        residual: &Residual,
        point: &DualPoint,
    ) -> Vec<RelaxedEdge> {
        let mut edges = Vec::new();
        for (&(edge, lacking), needs) in residual.edges.iter().zip(self.needs.iter()) {
            let weight = (coverage.weights[edge as usize] as f64 / point.weight_unit) as f32;
            let floor = f32::from(node.marks[coverage.costs.len() + edge as usize] == Mark::Taken);
            let scale = (weight + floor).max(1e-6) / lacking as f32;
            let row_widths = needs.iter().map(|&need| self.widths[need as usize]);
            let width = if lacking == 1 {
                row_widths.sum()
            } else {
                row_widths.fold(0.0, f32::max)
            };
            edges.push(RelaxedEdge {
                weight,
                floor,
                lacking,
                scale,
                width,
            });
        }
        edges
    }

    /// The diagonal steps: each is the inverse of the sum of its scaled column or row.
    fn step_sizes(&self, edges: &[RelaxedEdge], row_count: usize) -> StepSizes {
        let mut pulls = vec![0.0f32; self.widths.len()];
        for (edge, needs) in edges.iter().zip(self.needs.iter()) {
            for &need in needs {
                pulls[need as usize] += edge.scale;
            }
        }
        let mut columns = vec![0.0f32; self.items.len()];
        for &(need, item) in &self.members {
            columns[item as usize] += pulls[need as usize];
        }
        let pull = columns.iter().sum::<f32>() + 1e-6;
        let price_scale = 0.5 * pull / (self.items.len() as f32 + 1e-6);
        let transfer_scale = 0.25 * pull / self.items.len().max(self.arcs.len()).max(1) as f32;
        let mut rows = vec![1e-6f32; row_count];
        for charge in &self.charges {
            columns[charge.item as usize] += price_scale * charge.amount.abs();
            rows[charge.row as usize] += charge.amount.abs();
        }
        for &(item, prerequisite) in &self.arcs {
            columns[item as usize] += transfer_scale;
            columns[prerequisite as usize] += transfer_scale;
        }
        StepSizes {
            items: columns.iter().map(|column| 1.0 / column).collect(),
            prices: rows.iter().map(|row| price_scale / row).collect(),
            transfer: transfer_scale / 2.0,
        }
    }

    /// For each variable of the relaxation, its place in a [`DualPoint`].
    fn places(&self, coverage: &Coverage, residual: &Residual, point: &DualPoint) -> Vec<u32> {
        let of_edges = |first: usize| {
            residual
                .edges
                .iter()
                .map(move |&(edge, _)| first + edge as usize)
        };
        let of_incidences = |first: usize| {
            residual
                .incidences
                .items
                .iter()
                .map(move |&slot| first + slot as usize)
        };
        self.items
            .iter()
            .map(|&item| item as usize)
            .chain(point.prices_at..point.transfers_at)
            .chain(self.arc_places.iter().copied())
            .chain(of_edges(coverage.costs.len()))
            .chain(of_edges(point.caps_at))
            .chain(of_incidences(point.shares_at))
            .chain(of_incidences(point.unmet_at))
            .map(|place| place as u32)
            .collect()
    }
}

/// How far each variable moves for a unit of its gradient. Those of a hyperedge follow from its [`RelaxedEdge`].
struct StepSizes {
    items: Vec<f32>,
    prices: Vec<f32>,
    transfer: f32,
}

/// The values of a relaxation by their kind, as slices to read or to write.
struct Variables<Slice> {
    x: Slice,
    prices: Slice,
    transfers: Slice,
    z: Slice,
    caps: Slice,
    shares: Slice,
    u: Slice,
}

impl RuledRelaxation {
    pub(super) fn new(
        coverage: &Coverage,
        node: &RuledNode,
        residual: &Residual,
        point: &DualPoint,
        meter: &mut Meter,
    ) -> Self {
        let matrix = ConstraintMatrix::new(coverage, node, residual, point);
        let edges = matrix.edges(coverage, node, residual, point);
        let step_sizes = matrix.step_sizes(&edges, residual.rooms.len());
        let places = matrix.places(coverage, residual, point);
        meter.spend(4 * places.len() + coverage.costs.len());
        let rooms = residual.rooms.iter().zip(point.rows.iter());
        Self {
            items: matrix.items,
            members: matrix.members,
            arcs: matrix.arcs,
            charges: matrix.charges,
            need_count: matrix.widths.len(),
            edges,
            needs: matrix.needs,
            rooms: rooms
                .map(|(&room, row)| (room as f64 / row.unit) as f32)
                .collect(),
            step_sizes,
            places,
        }
    }

    /// Moves a point towards the optimum, by one run of the Halpern iteration.
    pub(super) fn improve(&self, point: &mut DualPoint, steps: u32, meter: &mut Meter) {
        let anchor: Vec<f32> = self
            .places
            .iter()
            .map(|&place| point.values[place as usize])
            .collect();
        let mut current = anchor.clone();
        let mut next = anchor.clone();
        let mut scratch = vec![0.0; self.need_count + self.items.len()];
        for step in 1..=steps {
            self.step(&current, &mut next, &mut scratch);
            let pull = 1.0 / (step + 1) as f32;
            for ((current, next), anchor) in current.iter_mut().zip(&next).zip(&anchor) {
                *current = (1.0 - pull) * (2.0 * next - *current) + pull * anchor;
            }
            if meter.spend(
                self.places.len()
                    + 4 * self.edges.len()
                    + self.members.len()
                    + self.charges.len()
                    + self.arcs.len(),
            ) {
                break;
            }
        }
        for (&place, value) in self.places.iter().zip(next) {
            point.values[place as usize] = value;
        }
    }

    /// Divides all values by their kind. `take` gives the next so many of them.
    #[inline]
    fn variables<Slice>(&self, mut take: impl FnMut(usize) -> Slice) -> Variables<Slice> {
        Variables {
            x: take(self.items.len()),
            prices: take(self.rooms.len()),
            transfers: take(self.arcs.len()),
            z: take(self.edges.len()),
            caps: take(self.edges.len()),
            shares: take(self.needs.items.len()),
            u: take(self.needs.items.len()),
        }
    }

    /// One step: the primal variables follow their gradients, and the dual ones the violations at twice that move.
    fn step(&self, mut current: &[f32], mut next: &mut [f32], scratch: &mut [f32]) {
        let old = self.variables(|length| current.split_off(..length).unwrap_or_default());
        let mut new = self.variables(|length| next.split_off_mut(..length).unwrap_or_default());
        scratch.fill(0.0);
        let (by_need, by_item) = scratch.split_at_mut(self.need_count);
        self.step_items(&old, new.x, by_need, by_item);

        by_need.fill(0.0);
        for &(need, item) in &self.members {
            by_need[need as usize] += by_item[item as usize];
        }
        self.step_prices(old.prices, new.prices, by_item);
        self.step_transfers(old.transfers, new.transfers, by_item);
        self.step_edges(&old, &mut new, by_need);
    }

    /// Moves x. The two sums start at 0, and `by_item` ends as x at twice its move.
    #[inline]
    fn step_items(
        &self,
        old: &Variables<&[f32]>,
        new_x: &mut [f32],
        by_need: &mut [f32],
        by_item: &mut [f32],
    ) {
        for (&need, share) in self.needs.items.iter().zip(old.shares) {
            by_need[need as usize] += share;
        }
        for &(need, item) in &self.members {
            by_item[item as usize] += by_need[need as usize];
        }
        for charge in &self.charges {
            by_item[charge.item as usize] -= old.prices[charge.row as usize] * charge.amount;
        }
        for (&(item, prerequisite), transfer) in self.arcs.iter().zip(old.transfers) {
            by_item[item as usize] -= transfer;
            by_item[prerequisite as usize] += transfer;
        }
        let gradients = by_item.iter_mut().zip(&self.step_sizes.items);
        for ((new, old), (gradient, step)) in new_x.iter_mut().zip(old.x).zip(gradients) {
            *new = (old + step * *gradient).clamp(0.0, 1.0);
            *gradient = 2.0 * *new - old;
        }
    }

    #[inline]
    fn step_prices(&self, old: &[f32], new: &mut [f32], reflected_x: &[f32]) {
        new.fill(0.0);
        for charge in &self.charges {
            new[charge.row as usize] += charge.amount * reflected_x[charge.item as usize];
        }
        for (row, price) in new.iter_mut().enumerate() {
            let violation = *price - self.rooms[row];
            *price = (old[row] + self.step_sizes.prices[row] * violation).max(0.0);
        }
    }

    #[inline]
    fn step_transfers(&self, old: &[f32], new: &mut [f32], reflected_x: &[f32]) {
        for ((new, old), &(item, prerequisite)) in new.iter_mut().zip(old).zip(&self.arcs) {
            let violation = reflected_x[item as usize] - reflected_x[prerequisite as usize];
            *new = (old + self.step_sizes.transfer * violation).max(0.0);
        }
    }

    /// Moves the z, the u, the shares and the cap of each hyperedge. `reflected_y` is y at twice the move of x.
    #[inline]
    fn step_edges(
        &self,
        old: &Variables<&[f32]>,
        new: &mut Variables<&mut [f32]>,
        reflected_y: &[f32],
    ) {
        for (number, edge) in self.edges.iter().enumerate() {
            let span = self.needs.span(number as u32);
            let needs = &self.needs.items[span.clone()];
            let shares = &old.shares[span.clone()];
            let new_shares = &mut new.shares[span.clone()];
            let size = needs.len() as f32;
            let shared: f32 = shares.iter().sum();
            let spare = size - edge.lacking as f32;
            // Moves z, and returns it at twice its move.
            let mut advance = |paid: f32, column: f32| {
                let moved = old.z[number] + (edge.weight - paid) / (edge.scale * column);
                new.z[number] = moved.clamp(edge.floor, 1.0);
                2.0 * new.z[number] - old.z[number]
            };
            if edge.lacking == 1 {
                let wanted = advance(shared / size, 1.0);
                let supplied: f32 = needs.iter().map(|&need| reflected_y[need as usize]).sum();
                let step = edge.scale / (1.0 + edge.width);
                new_shares.fill((shared / size + step * (wanted - supplied)).max(0.0));
            } else if spare == 0.0 {
                let wanted = advance(shared, size);
                let step = edge.scale / (1.0 + edge.width);
                for ((new_share, share), &need) in new_shares.iter_mut().zip(shares).zip(needs) {
                    *new_share = (share + step * (wanted - reflected_y[need as usize])).max(0.0);
                }
            } else {
                let cap = old.caps[number];
                let step = edge.scale / (2.0 + edge.width);
                let wanted = advance(shared - spare * cap, size + spare);
                let unmet_step = 0.5 / edge.scale;
                let mut all_unmet = 0.0;
                let unmet = new.u[span.clone()].iter_mut().zip(&old.u[span]);
                for (((new_share, share), &need), (new_unmet, old_unmet)) in
                    new_shares.iter_mut().zip(shares).zip(needs).zip(unmet)
                {
                    *new_unmet = (old_unmet + unmet_step * (share - cap)).max(0.0);
                    let unmet = 2.0 * *new_unmet - old_unmet;
                    all_unmet += unmet;
                    let violation = wanted - unmet - reflected_y[need as usize];
                    *new_share = (share + step * violation).max(0.0);
                }
                new.caps[number] =
                    (cap + edge.scale / (size + spare) * (all_unmet - spare * wanted)).max(0.0);
            }
        }
    }
}
