//! The Lagrangian bound that a [`Multipliers`](crate::proof::Step::Multipliers) step states, and what it fixes.

use super::{Rest, RuledReplay, sum_of_least};
use crate::proof::LARGEST_PRODUCT;

impl RuledReplay<'_> {
    /// Every multiplier, from the list of those that are not 0.
    pub(super) fn all_multipliers(
        &self,
        skips: &[u32],
        multipliers: &[u64],
    ) -> Result<Vec<u64>, &'static str> {
        let coverage = self.coverage;
        let count =
            self.budgets.len() + coverage.prerequisites.items.len() + coverage.edges.items.len();
        let mut all = vec![0; count];
        let mut slots = all.iter_mut();
        for (&skip, &multiplier) in skips.iter().zip(multipliers) {
            *slots
                .nth(skip as usize)
                .ok_or("a multiplier lies beyond the last")? = multiplier;
        }
        if skips.len() != multipliers.len() {
            return Err("the skips do not match the multipliers");
        }
        Ok(all)
    }

    /// Computes the Lagrangian bound at these multipliers. It contradicts the claim if it falls short of the target, and
    /// else fixes each open variable whose margin is larger than the excess of the bound.
    pub(super) fn bound(
        &mut self,
        rest: &Rest,
        scale: u64,
        multipliers: &[u64],
    ) -> Result<(), &'static str> {
        let coverage = self.coverage;
        let (prices, others) = multipliers.split_at(rest.rooms.len());
        let (transfers, shares) = others.split_at(coverage.prerequisites.items.len());
        let mut products = prices
            .iter()
            .zip(coverage.limits.totals())
            .map(|(&price, total)| (price, total.sum))
            .chain([(scale, coverage.total_weight())]);
        if scale == 0
            || products.any(|(left, right)| u128::from(left) * u128::from(right) > LARGEST_PRODUCT)
        {
            return Err("the scale is 0, or the numbers are too large");
        }
        let scaled = |weight: u64| i128::from(scale) * i128::from(weight);
        let mut excess = scaled(rest.covered) - scaled(self.target);
        excess += prices
            .iter()
            .zip(&rest.rooms)
            .map(|(&price, &room)| i128::from(price) * i128::from(room))
            .sum::<i128>();

        let mut margins = vec![0i128; self.marks.len()];
        let loads = self.share_out(rest, scale, shares, &mut margins);
        self.add_item_margins(prices, transfers, &loads, &mut margins);
        let earned = |(&margin, mark): (&i128, &Option<bool>)| {
            if mark.is_some() {
                margin
            } else {
                margin.max(0)
            }
        };
        excess += margins.iter().zip(&self.marks).map(earned).sum::<i128>();
        if excess < 0 {
            self.is_contradicted = true;
            return Ok(());
        }

        // All are listed before any is decided, since one decision can mark other variables.
        let is_fixed = |&(variable, margin): &(u32, i128)| {
            margin.abs() > excess && self.marks[variable as usize].is_none()
        };
        let fixed: Vec<(u32, i128)> = (0..).zip(margins).filter(is_fixed).collect();
        for (variable, margin) in fixed {
            self.decide(variable, margin > 0);
        }
        Ok(())
    }

    /// Sets the margin of each live hyperedge, and returns the load that their shares put on each need.
    fn share_out(
        &self,
        rest: &Rest,
        scale: u64,
        shares: &[u64],
        margins: &mut [i128],
    ) -> Vec<i128> {
        let coverage = self.coverage;
        let mut loads = vec![0i128; coverage.needs.len()];
        let mut open_shares = Vec::new();
        for &(edge, lacking) in &rest.live {
            open_shares.clear();
            let needs = coverage.edges.row(edge);
            for (&need, &share) in needs.iter().zip(&shares[coverage.edges.span(edge)]) {
                if rest.is_open[need as usize] {
                    loads[need as usize] += i128::from(share);
                    open_shares.push(share);
                }
            }
            let least = sum_of_least(&mut open_shares, lacking).unwrap_or(0) as i128;
            let weight = i128::from(scale) * i128::from(coverage.weights[edge as usize]);
            margins[coverage.costs.len() + edge as usize] = weight - least;
        }
        loads
    }

    /// Gives each open item the loads of its needs less its charge, and moves its transfers to its open prerequisites.
    fn add_item_margins(
        &self,
        prices: &[u64],
        transfers: &[u64],
        loads: &[i128],
        margins: &mut [i128],
    ) {
        let coverage = self.coverage;
        for item in coverage.items() {
            if self.marks[item as usize].is_some() {
                continue;
            }
            let terms = coverage.limits.terms(item);
            let charge: i128 = terms
                .map(|term| i128::from(prices[term.row]) * i128::from(term.amount))
                .sum();
            let needs = coverage.needs_of.row(item);
            let load: i128 = needs.iter().map(|&need| loads[need as usize]).sum();
            margins[item as usize] += load - charge;
            let prerequisites = coverage.prerequisites.row(item);
            let own_transfers = &transfers[coverage.prerequisites.span(item)];
            for (&other, &transfer) in prerequisites.iter().zip(own_transfers) {
                if self.marks[other as usize].is_none() {
                    margins[item as usize] -= i128::from(transfer);
                    margins[other as usize] += i128::from(transfer);
                }
            }
        }
    }
}
