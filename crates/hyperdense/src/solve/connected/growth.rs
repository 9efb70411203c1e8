//! Grows a group by the links at its rim, so that it stays connected.

use rand::RngExt;

use super::group::ConnectedGroup;
use crate::run::{Meter, Random};

/// A round takes the best links until it has used this share of the room. Rating them anew after each would take
/// quadratic time.
const ROUND_SHARE: u64 = 6;

/// How far a group may grow.
pub(super) struct Allowance {
    /// The most that each row of the limits allows, with the budget first.
    pub(super) budgets: Vec<i64>,
    /// Growth ends at this weight.
    pub(super) target: u64,
}

/// A way to grow: completing a link or, if it is complete already, taking one more of its ends.
struct Extension {
    link: u32,
    end: Option<u32>,
    rate: f64,
}

impl ConnectedGroup<'_> {
    /// Grows the part around `root` for as long as something fits. Each rate is scaled by up to 1 + `noise`.
    pub(super) fn grow(
        &mut self,
        root: u32,
        allowance: &Allowance,
        noise: f64,
        random: &mut Random,
        meter: &mut Meter,
    ) {
        let is_enough = |group: &Self| {
            group.selection.weight >= allowance.target && group.selection.meets_demands()
        };
        while !is_enough(self) && !self.spend(meter) {
            let mut extensions = self.extensions(root, &allowance.budgets);
            for extension in &mut extensions {
                extension.rate *= 1.0 + noise * random.random::<f64>();
            }
            extensions.sort_unstable_by(|left, right| right.rate.total_cmp(&left.rate));
            self.work += 12 * extensions.len();

            let cost = self.selection.cost();
            let room = (allowance.budgets[0] as u64).saturating_sub(cost);
            // With a target the room may be endless, so a round is also held to a share of the size so far.
            let round_end = cost + (room / ROUND_SHARE).min(cost / 2);
            let mut has_grown = false;
            for extension in extensions {
                has_grown |= self.extend(&extension, &allowance.budgets);
                if has_grown && (self.selection.cost() >= round_end || is_enough(self)) {
                    break;
                }
            }
            if !has_grown {
                return;
            }
        }
    }

    /// Every way to grow the part around `root` that may fit the budget.
    fn extensions(&mut self, root: u32, budgets: &[i64]) -> Vec<Extension> {
        let network = self.network;
        let part = self.part_around(root);
        self.forget_walk();
        let mut extensions = Vec::new();
        let mut lacking = Vec::new();
        for &link in part.iter().flat_map(|&vertex| network.links_of.row(vertex)) {
            if !self.seen_links.insert(link) {
                continue;
            }
            self.work += 4 * network.ends.row(link).len();
            if self.is_complete(link) {
                for &end in network.ends.row(link) {
                    if !self.holds(end) && self.seen.insert(end) {
                        let first_item = network.first_item(end);
                        if let Some(rate) = self.rate(&[first_item], 0, budgets) {
                            extensions.push(Extension {
                                link,
                                end: Some(end),
                                rate,
                            });
                        }
                    }
                }
                continue;
            }
            self.list_lacking(link, &mut lacking);
            // What a single item gains does not depend on the link by which it comes.
            let own_score = match lacking[..] {
                [item] if !self.seen.insert(network.vertex(item)) => continue,
                [_] => 0,
                _ => self.selection.scores[network.edges[link as usize] as usize],
            };
            if let Some(rate) = self.rate(&lacking, own_score, budgets) {
                extensions.push(Extension {
                    link,
                    end: None,
                    rate,
                });
            }
        }
        extensions
    }

    /// About what these items would gain per cost, beside a score that they gain only together. It is `None` if one of
    /// them does not fit.
    fn rate(&self, items: &[u32], joint_score: i64, budgets: &[i64]) -> Option<f64> {
        let selection = &self.selection;
        // An item that gains nothing by itself may still lead to others.
        let mut gain = joint_score as f64 + 0.01;
        let mut cost = 0.01;
        for &item in items {
            if !selection.fits(item, budgets) {
                return None;
            }
            gain += selection.marginal_score(item) as f64;
            if selection.helps_a_minimum(item, budgets) {
                gain += selection.score as f64 + 1.0;
            }
            cost += selection.coverage.cost(item) as f64;
        }
        Some(gain / cost)
    }

    /// Makes an extension if it keeps every maximum, and says whether it did.
    fn extend(&mut self, extension: &Extension, budgets: &[i64]) -> bool {
        let before = self.selection.trail.len();
        match extension.end {
            Some(end) => self.hold(end),
            None => self.complete(extension.link),
        }
        if self.exceeds(budgets) {
            self.selection.undo(before);
        }
        self.selection.trail.len() > before
    }

    pub(super) fn hold(&mut self, vertex: u32) {
        self.selection.set(self.network.first_item(vertex), true);
    }

    /// Takes the cheapest items that complete a link.
    pub(super) fn complete(&mut self, link: u32) {
        let mut lacking = Vec::new();
        self.list_lacking(link, &mut lacking);
        for item in lacking {
            if !self.is_complete(link) {
                self.selection.set(item, true);
            }
        }
    }

    /// Lists the cheapest item for each of the cheapest needs with which a link would be complete.
    pub(super) fn list_lacking(&self, link: u32, lacking: &mut Vec<u32>) {
        let network = self.network;
        let coverage = network.coverage;
        let edge = network.edges[link as usize];
        lacking.clear();
        for &need in coverage.edges.row(edge) {
            if !self.selection.is_met(need) {
                let allowed = coverage
                    .needs
                    .row(need)
                    .iter()
                    .filter(|&&item| !network.is_excluded(item));
                if let Some(&cheapest) = allowed.min_by_key(|&&item| coverage.cost(item)) {
                    lacking.push(cheapest);
                }
            }
        }
        let short = self.selection.short[edge as usize].max(0) as usize;
        if lacking.len() > short {
            lacking.sort_by_key(|&item| coverage.cost(item));
            lacking.truncate(short);
        }
    }
}
