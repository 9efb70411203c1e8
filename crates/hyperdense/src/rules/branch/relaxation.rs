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

use std::sync::Arc;

use super::node::{Node, Residual};
use crate::model::{Coverage, Rows};
use crate::multipliers::largest_prices;
use crate::presolve::Mark;
use crate::run::Meter;

/// A value for every primal and dual variable of the whole coverage. Weights and amounts are in units of their means.
#[derive(Clone)]
pub(super) struct Point {
    /// The variables of a [`Node`], the multipliers in the order of a proof, then each u and each cap.
    pub(super) values: Vec<f32>,
    pub(super) prices_at: usize,
    pub(super) transfers_at: usize,
    pub(super) shares_at: usize,
    unmet_at: usize,
    caps_at: usize,
    pub(super) rows: Arc<[RowScale]>,
    pub(super) weight_unit: f64,
}

/// The sizes of the numbers in one row of the limits.
pub(super) struct RowScale {
    pub(super) unit: f64,
    pub(super) largest_price: u64,
}

/// An item's amount in a row, in the units of that row.
struct Charge {
    row: u32,
    item: u32,
    amount: f32,
}

impl Point {
    /// Each hyperedge shares its weight evenly.
    pub(super) fn even(coverage: &Coverage) -> Self {
        let prices_at = coverage.costs.len() + coverage.weights.len();
        let transfers_at = prices_at + coverage.limits.len();
        let shares_at = transfers_at + coverage.prerequisites.items.len();
        let unmet_at = shares_at + coverage.edges.items.len();
        let caps_at = unmet_at + coverage.edges.items.len();
        let weight_unit = (coverage.total_weight() as f64 / coverage.weights.len() as f64).max(1.0);
        let rows = coverage
            .limits
            .totals()
            .into_iter()
            .zip(largest_prices(&coverage.limits));
        let rows = rows
            .map(|(total, largest_price)| RowScale {
                unit: total.mean(),
                largest_price,
            })
            .collect();
        let mut values = vec![0.0; caps_at + coverage.weights.len()];
        for edge in coverage.edge_numbers() {
            let share = coverage.weights[edge as usize] as f64
                / weight_unit
                / f64::from(coverage.least[edge as usize].max(1));
            values[shares_at..][coverage.edges.span(edge)].fill(share as f32);
            values[caps_at + edge as usize] = share as f32;
        }
        Self {
            values,
            prices_at,
            transfers_at,
            shares_at,
            unmet_at,
            caps_at,
            rows,
            weight_unit,
        }
    }

    /// For each row, the weight that a unit of its amounts is charged.
    pub(super) fn prices(&self) -> Vec<f64> {
        let values = self.values[self.prices_at..].iter().zip(self.rows.iter());
        values
            .map(|(&value, row)| f64::from(value) * self.weight_unit / row.unit)
            .collect()
    }
}

struct Edge {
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
pub(super) struct Relaxation {
    /// The open items that can be of use.
    pub(super) items: Vec<u32>,
    item_steps: Vec<f32>,
    /// Pairs of a need and an item, and of an item and its prerequisite.
    members: Vec<(u32, u32)>,
    arcs: Vec<(u32, u32)>,
    charges: Vec<Charge>,
    need_count: usize,
    edges: Vec<Edge>,
    needs: Rows,
    pub(super) rooms: Vec<f32>,
    price_steps: Vec<f32>,
    transfer_step: f32,
    /// For each variable here, its place in a [`Point`]: x, prices, transfers, z, caps, shares and u.
    places: Vec<u32>,
}

impl Relaxation {
    pub(super) fn new(
        coverage: &Coverage,
        node: &Node,
        residual: &Residual,
        point: &Point,
        meter: &mut Meter,
    ) -> Self {
        let balance = meter.parameters().rules_dual_step as f32;
        let (mut need_numbers, mut item_numbers) = (
            vec![u32::MAX; coverage.needs.len()],
            vec![u32::MAX; coverage.costs.len()],
        );
        let number = |numbers: &mut [u32], listed: &mut Vec<u32>, key: u32| {
            if numbers[key as usize] == u32::MAX {
                numbers[key as usize] = listed.len() as u32;
                listed.push(key);
            }
            numbers[key as usize]
        };
        let (mut listed_needs, mut items) = (Vec::new(), Vec::new());
        let mut needs = residual.incidences.clone();
        needs.items.iter_mut().for_each(|slot| {
            *slot = number(
                &mut need_numbers,
                &mut listed_needs,
                coverage.edges.items[*slot as usize],
            )
        });
        let (mut members, mut widths) = (Vec::new(), vec![0.0; listed_needs.len()]);
        for (local, &need) in (0..).zip(&listed_needs) {
            for &item in coverage
                .needs
                .row(need)
                .iter()
                .filter(|&&item| node.is_open(item))
            {
                members.push((local, number(&mut item_numbers, &mut items, item)));
                widths[local as usize] += 1.0f32;
            }
        }
        for item in coverage
            .items()
            .filter(|&item| node.is_open(item) && coverage.limits.counts_for_a_minimum(item))
        {
            number(&mut item_numbers, &mut items, item);
        }
        let (mut arcs, mut arc_places, mut charges, mut next) =
            (Vec::new(), Vec::new(), Vec::new(), 0);
        while let Some(&item) = items.get(next as usize) {
            for arc in coverage
                .prerequisites
                .span(item)
                .filter(|&arc| node.is_open(coverage.prerequisites.items[arc]))
            {
                arcs.push((
                    next,
                    number(
                        &mut item_numbers,
                        &mut items,
                        coverage.prerequisites.items[arc],
                    ),
                ));
                arc_places.push(point.transfers_at + arc);
            }
            charges.extend(coverage.limits.terms(item).map(|term| Charge {
                row: term.row as u32,
                item: next,
                amount: (term.amount as f64 / point.rows[term.row].unit) as f32,
            }));
            next += 1;
        }

        let (mut edges, mut pulls) = (Vec::new(), vec![0.0; listed_needs.len()]);
        for (&(edge, lacking), needs) in residual.edges.iter().zip(needs.iter()) {
            let weight = (coverage.weights[edge as usize] as f64 / point.weight_unit) as f32;
            let floor = f32::from(node.marks[coverage.costs.len() + edge as usize] == Mark::Taken);
            let scale = balance * (weight + floor).max(1e-6) / lacking as f32;
            let row_widths = needs.iter().map(|&need| widths[need as usize]);
            let width = if lacking == 1 {
                row_widths.sum()
            } else {
                row_widths.fold(0.0, f32::max)
            };
            needs.iter().for_each(|&need| pulls[need as usize] += scale);
            edges.push(Edge {
                weight,
                floor,
                lacking,
                scale,
                width,
            });
        }
        let mut columns = vec![0.0; items.len()];
        members
            .iter()
            .for_each(|&(need, item)| columns[item as usize] += pulls[need as usize]);
        let pull = columns.iter().sum::<f32>() + 1e-6;
        let (price_scale, transfer_scale) = (
            0.5 * pull / (items.len() as f32 + 1e-6),
            0.25 * pull / items.len().max(arcs.len()).max(1) as f32,
        );
        let mut rows = vec![1e-6; residual.rooms.len()];
        for charge in &charges {
            columns[charge.item as usize] += price_scale * charge.amount.abs();
            rows[charge.row as usize] += charge.amount.abs();
        }
        arcs.iter()
            .flat_map(|arc| [arc.0, arc.1])
            .for_each(|item| columns[item as usize] += transfer_scale);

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
        let places = (items
            .iter()
            .map(|&item| item as usize)
            .chain(point.prices_at..point.transfers_at)
            .chain(arc_places))
        .chain(of_edges(coverage.costs.len()).chain(of_edges(point.caps_at)))
        .chain(of_incidences(point.shares_at).chain(of_incidences(point.unmet_at)));
        let places: Vec<u32> = places.map(|place| place as u32).collect();
        meter.spend(4 * places.len() + coverage.costs.len());
        Self {
            item_steps: columns.iter().map(|column| 1.0 / column).collect(),
            need_count: listed_needs.len(),
            rooms: residual
                .rooms
                .iter()
                .zip(point.rows.iter())
                .map(|(&room, row)| (room as f64 / row.unit) as f32)
                .collect(),
            price_steps: rows.iter().map(|row| price_scale / row).collect(),
            transfer_step: transfer_scale / 2.0,
            items,
            members,
            charges,
            arcs,
            edges,
            needs,
            places,
        }
    }

    /// Moves a point towards the optimum, by one run of the Halpern iteration.
    pub(super) fn improve(&self, point: &mut Point, steps: u32, meter: &mut Meter) {
        let anchor: Vec<f32> = self
            .places
            .iter()
            .map(|&place| point.values[place as usize])
            .collect();
        let (mut current, mut next) = (anchor.clone(), anchor.clone());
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
        self.places
            .iter()
            .zip(next)
            .for_each(|(&place, value)| point.values[place as usize] = value);
    }

    /// One step: the primal variables follow their gradients, and the dual ones the violations at twice that move.
    fn step(&self, current: &[f32], next: &mut [f32], scratch: &mut [f32]) {
        let (edge_count, slot_count) = (self.edges.len(), self.needs.items.len());
        let lengths = [
            self.items.len(),
            self.rooms.len(),
            self.arcs.len(),
            edge_count,
            edge_count,
            slot_count,
            slot_count,
        ];
        let (mut unread, mut unwritten) = (current, next);
        let [x, prices, transfers, z, caps, shares, u] =
            lengths.map(|length| unread.split_off(..length).unwrap_or_default());
        let [
            new_x,
            new_prices,
            new_transfers,
            new_z,
            new_caps,
            new_shares,
            new_u,
        ] = lengths.map(|length| unwritten.split_off_mut(..length).unwrap_or_default());

        scratch.fill(0.0);
        let (by_need, by_item) = scratch.split_at_mut(self.need_count);
        self.needs
            .items
            .iter()
            .zip(shares)
            .for_each(|(&need, share)| by_need[need as usize] += share);
        self.members
            .iter()
            .for_each(|&(need, item)| by_item[item as usize] += by_need[need as usize]);
        for charge in &self.charges {
            by_item[charge.item as usize] -= prices[charge.row as usize] * charge.amount;
        }
        for (&(item, before), transfer) in self.arcs.iter().zip(transfers) {
            by_item[item as usize] -= transfer;
            by_item[before as usize] += transfer;
        }
        for (((new, old), gradient), step) in new_x
            .iter_mut()
            .zip(x)
            .zip(&mut *by_item)
            .zip(&self.item_steps)
        {
            *new = (old + step * *gradient).clamp(0.0, 1.0);
            *gradient = 2.0 * *new - old;
        }

        by_need.fill(0.0);
        self.members
            .iter()
            .for_each(|&(need, item)| by_need[need as usize] += by_item[item as usize]);
        new_prices.fill(0.0);
        for charge in &self.charges {
            new_prices[charge.row as usize] += charge.amount * by_item[charge.item as usize];
        }
        for (limit, price) in new_prices.iter_mut().enumerate() {
            *price =
                (prices[limit] + self.price_steps[limit] * (*price - self.rooms[limit])).max(0.0);
        }
        for ((new, old), &(item, before)) in new_transfers.iter_mut().zip(transfers).zip(&self.arcs)
        {
            *new = (old + self.transfer_step * (by_item[item as usize] - by_item[before as usize]))
                .max(0.0);
        }

        for (number, edge) in self.edges.iter().enumerate() {
            let span = self.needs.span(number as u32);
            let (needs, shares, new_shares) = (
                &self.needs.items[span.clone()],
                &shares[span.clone()],
                &mut new_shares[span.clone()],
            );
            let (size, shared) = (needs.len() as f32, shares.iter().sum::<f32>());
            let spare = size - edge.lacking as f32;
            let mut advance = |paid: f32, column: f32| {
                new_z[number] = (z[number] + (edge.weight - paid) / (edge.scale * column))
                    .clamp(edge.floor, 1.0);
                2.0 * new_z[number] - z[number]
            };
            if edge.lacking == 1 {
                let violation = advance(shared / size, 1.0)
                    - needs
                        .iter()
                        .map(|&need| by_need[need as usize])
                        .sum::<f32>();
                new_shares
                    .fill((shared / size + edge.scale / (1.0 + edge.width) * violation).max(0.0));
            } else if spare == 0.0 {
                let (wanted, step) = (advance(shared, size), edge.scale / (1.0 + edge.width));
                for ((new, old), &need) in new_shares.iter_mut().zip(shares).zip(needs) {
                    *new = (old + step * (wanted - by_need[need as usize])).max(0.0);
                }
            } else {
                let (cap, step) = (caps[number], edge.scale / (2.0 + edge.width));
                let (wanted, unmet_step, mut all_unmet) = (
                    advance(shared - spare * cap, size + spare),
                    0.5 / edge.scale,
                    0.0,
                );
                let unmet = new_u[span.clone()].iter_mut().zip(&u[span]);
                for (((new, old), &need), (new_unmet, old_unmet)) in
                    new_shares.iter_mut().zip(shares).zip(needs).zip(unmet)
                {
                    *new_unmet = (old_unmet + unmet_step * (old - cap)).max(0.0);
                    let unmet = 2.0 * *new_unmet - old_unmet;
                    all_unmet += unmet;
                    *new = (old + step * (wanted - unmet - by_need[need as usize])).max(0.0);
                }
                new_caps[number] =
                    (cap + edge.scale / (size + spare) * (all_unmet - spare * wanted)).max(0.0);
            }
        }
    }
}
