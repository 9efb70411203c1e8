//! Branch and bound over connected groups, depth first.
//!
//! A node knows which vertices its group can still reach within the budget. Each hyperedge that those could complete
//! shares its weight evenly among the needs that it lacks, and the best knapsack over these shares bounds the gain.

use std::collections::VecDeque;

use super::group::ConnectedGroup;
use super::network::ItemNetwork;
use super::stamps::Stamps;
use crate::run::{Cutoff, Goal, Meter, SolverAnswer};

/// Shares count steps of 1 / `SCALE` of a unit of weight, and are rounded up.
const SCALE: u128 = 1 << 20;

pub(super) struct GroupTree<'a> {
    group: ConnectedGroup<'a>,
    goal: Goal,
    /// For each item, whether it is excluded or the branches so far have ruled it out.
    is_dropped: Vec<bool>,
    path: Vec<Branch>,
    pub(super) is_exhausted: bool,
    /// The least cost of an item that may be chosen.
    least_cost: u64,
    required_edges: Vec<u32>,
    /// The unmet needs that a candidate could meet, and for each hyperedge how many of them it has.
    needs_in_reach: Stamps,
    counts_in_reach: Vec<i32>,
}

struct Branch {
    item: u32,
    /// The length of the selection's trail before the item was taken.
    trail: usize,
}

/// An item that the group can still reach.
struct ReachableItem {
    item: u32,
    cost: u64,
    /// Whether a link leads to it from a held vertex.
    is_adjacent: bool,
    share: u128,
}

impl ReachableItem {
    fn rate(&self) -> f64 {
        self.share as f64 / (self.cost as f64 + 1e-9)
    }
}

impl<'a> GroupTree<'a> {
    pub(super) fn new(network: &'a ItemNetwork<'a>, goal: Goal) -> Self {
        let coverage = network.coverage;
        let is_open = |&item: &u32| !network.is_excluded(item) && !network.is_fixed[item as usize];
        let open_costs = coverage
            .items()
            .filter(is_open)
            .map(|item| coverage.cost(item));
        let is_required = |&edge: &u32| coverage.required[edge as usize];
        Self {
            group: ConnectedGroup::new(network),
            goal,
            is_dropped: coverage
                .items()
                .map(|item| network.is_excluded(item))
                .collect(),
            path: Vec::new(),
            is_exhausted: false,
            least_cost: open_costs.min().unwrap_or(0),
            required_edges: coverage.edge_numbers().filter(is_required).collect(),
            needs_in_reach: Stamps::new(coverage.needs.len()),
            counts_in_reach: vec![0; coverage.weights.len()],
        }
    }

    /// Goes on until the meter stops it, or no answer can be better than `best`.
    pub(super) fn run(&mut self, best: &mut Option<SolverAnswer>, meter: &mut Meter) {
        while !self.is_exhausted && !self.group.spend(meter) {
            match self.branching_item(best) {
                Some(item) => {
                    let trail = self.group.selection.trail.len();
                    self.path.push(Branch { item, trail });
                    self.group.selection.set(item, true);
                }
                None => self.backtrack(),
            }
        }
    }

    /// Goes to the last item that was taken, and drops it instead.
    fn backtrack(&mut self) {
        while let Some(&Branch { item, trail }) = self.path.last() {
            if !self.is_dropped[item as usize] {
                self.group.selection.undo(trail);
                self.is_dropped[item as usize] = true;
                return;
            }
            self.is_dropped[item as usize] = false;
            self.path.pop();
        }
        self.is_exhausted = true;
    }

    /// Offers the node's group, and returns the item to branch on. It is `None` if the node holds no better answer.
    fn branching_item(&mut self, best: &mut Option<SolverAnswer>) -> Option<u32> {
        let selection = &self.group.selection;
        // An item may have brought a dropped one along, as its prerequisite.
        let has_dropped = selection
            .items
            .iter()
            .any(|&item| self.is_dropped[item as usize]);
        if has_dropped || self.group.exceeds(&selection.coverage.limits.most) {
            return None;
        }
        self.group.offer(self.goal, best);
        let cutoff = match (self.goal, best) {
            (goal, Some(best)) => goal.to_beat(goal.objective(best))?,
            (Goal::Densest { budget }, None) => Cutoff { budget, target: 0 },
            (Goal::MinUnion { target }, None) => Cutoff {
                budget: u64::MAX,
                target,
            },
        };
        let room = cutoff.budget.checked_sub(self.group.selection.cost())?;
        let room = room.min(self.group.network.coverage.limits.most[0] as u64);
        let most_items = room.checked_div(self.least_cost).unwrap_or(u64::MAX);
        let mut candidates = self.candidates(room, most_items)?;

        self.count_needs_in_reach(&candidates, 1);
        let can_meet_demands = self.can_meet_demands(&candidates);
        for candidate in &mut candidates {
            candidate.share = self.share(candidate.item, most_items);
        }
        self.count_needs_in_reach(&candidates, -1);

        candidates.sort_by(|left, right| right.rate().total_cmp(&left.rate()));
        self.group.work += 20 * candidates.len();
        let upper_bound =
            u128::from(self.group.selection.weight) + knapsack_bound(&candidates, room) / SCALE;
        if !can_meet_demands || upper_bound < cutoff.target.into() {
            return None;
        }
        let adjacent = candidates.iter().find(|candidate| candidate.is_adjacent);
        Some(adjacent.or(candidates.first())?.item)
    }

    /// The open items within `room` that paths of at most `most_items` new vertices lead to. It is `None` if some member
    /// cannot be joined to the others.
    fn candidates(&mut self, room: u64, most_items: u64) -> Option<Vec<ReachableItem>> {
        let network = self.group.network;
        let members = self.group.members();
        let reached = match members.first() {
            Some(&root) => self.within_reach(root, most_items),
            None => (0..network.vertex_count() as u32)
                .map(|vertex| (vertex, 0))
                .collect(),
        };
        if !members
            .iter()
            .all(|&member| self.group.seen.contains(member))
        {
            return None;
        }
        self.group.work += 4 * reached.len();
        let mut candidates = Vec::new();
        for (vertex, distance) in reached {
            for item in network.instance.items().of(vertex) {
                let cost = network.coverage.cost(item);
                if !self.group.selection.has(item)
                    && !self.is_dropped[item as usize]
                    && cost <= room
                {
                    candidates.push(ReachableItem {
                        item,
                        cost,
                        is_adjacent: distance <= 1,
                        share: 0,
                    });
                }
            }
        }
        Some(candidates)
    }

    /// Each vertex that a path from `root` reaches by at most `most` vertices that are not held, and that number.
    fn within_reach(&mut self, root: u32, most: u64) -> Vec<(u32, u64)> {
        let network = self.group.network;
        self.group.forget_walk();
        self.group.seen.insert(root);
        let mut reached = Vec::new();
        // A held vertex is no further than the one before it, so it goes to the front.
        let mut queue = VecDeque::from([(root, 0)]);
        while let Some((vertex, distance)) = queue.pop_front() {
            reached.push((vertex, distance));
            self.group.work += 2 * network.links_of.row(vertex).len();
            for &link in network.links_of.row(vertex) {
                if !self.group.seen_links.insert(link)
                    || !self.can_count(network.edges[link as usize])
                {
                    continue;
                }
                self.group.work += 4 * network.ends.row(link).len();
                for &end in network.ends.row(link) {
                    if self.group.holds(end) {
                        if self.group.seen.insert(end) {
                            queue.push_front((end, distance));
                        }
                    } else if distance < most
                        && !self.is_dropped[network.first_item(end) as usize]
                        && self.group.seen.insert(end)
                    {
                        queue.push_back((end, distance + 1));
                    }
                }
            }
        }
        reached
    }

    /// Whether enough needs of a hyperedge have an item that is not dropped.
    fn can_count(&self, edge: u32) -> bool {
        let coverage = self.group.network.coverage;
        let can_be_met = |&&need: &&u32| {
            coverage
                .needs
                .row(need)
                .iter()
                .any(|&item| !self.is_dropped[item as usize])
        };
        coverage.edges.row(edge).iter().filter(can_be_met).count()
            >= coverage.least[edge as usize] as usize
    }

    /// Adds the unmet needs that the candidates could meet to the counts of their hyperedges, or with a `sign` of −1
    /// takes them off again.
    fn count_needs_in_reach(&mut self, candidates: &[ReachableItem], sign: i32) {
        let coverage = self.group.network.coverage;
        self.needs_in_reach.clear();
        for &need in candidates
            .iter()
            .flat_map(|candidate| coverage.needs_of.row(candidate.item))
        {
            if !self.group.selection.is_met(need) && self.needs_in_reach.insert(need) {
                self.group.work += 4 * coverage.edges_of.row(need).len();
                for &edge in coverage.edges_of.row(need) {
                    self.counts_in_reach[edge as usize] += sign;
                }
            }
        }
    }

    fn is_in_reach(&self, edge: u32) -> bool {
        self.counts_in_reach[edge as usize] >= self.group.selection.short[edge as usize]
    }

    /// Whether all candidates together would complete what is required, and meet every minimum.
    fn can_meet_demands(&self, candidates: &[ReachableItem]) -> bool {
        let limits = &self.group.network.coverage.limits;
        let mut spent = self.group.selection.spent.clone();
        for term in candidates
            .iter()
            .flat_map(|candidate| limits.terms(candidate.item))
        {
            spent[term.row] += term.amount.min(0);
        }
        let meets_minima = spent
            .iter()
            .zip(&limits.most)
            .all(|(spent, most)| spent <= most);
        meets_minima
            && self
                .required_edges
                .iter()
                .all(|&edge| self.is_in_reach(edge))
    }

    /// The most that an item can earn, if at most `most_items` are added in all.
    fn share(&self, item: u32, most_items: u64) -> u128 {
        let coverage = self.group.network.coverage;
        let selection = &self.group.selection;
        let mut share = 0;
        let mut shares_with_partners = Vec::new();
        for &need in coverage.needs_of.row(item) {
            if selection.is_met(need) {
                continue;
            }
            for &edge in coverage.edges_of.row(need) {
                let short = selection.short[edge as usize];
                let most_needs = most_items.saturating_mul(coverage.overlaps[edge as usize].into());
                if short <= 0 || short as u64 > most_needs || !self.is_in_reach(edge) {
                    continue;
                }
                let edge_share =
                    (u128::from(coverage.weights[edge as usize]) * SCALE).div_ceil(short as u128);
                if short == 2 && self.is_pair(edge) {
                    shares_with_partners.push(edge_share);
                } else {
                    share += edge_share;
                }
            }
        }
        // No two pairs are alike, so each has a partner of its own, and only so many partners can be added.
        let partners = most_items
            .saturating_sub(1)
            .min(shares_with_partners.len() as u64) as usize;
        if partners < shares_with_partners.len() {
            shares_with_partners.select_nth_unstable_by(partners, |left, right| right.cmp(left));
        }
        share + shares_with_partners[..partners].iter().sum::<u128>()
    }

    /// Whether a hyperedge needs just two different items, as the edge of a graph does.
    fn is_pair(&self, edge: u32) -> bool {
        let coverage = self.group.network.coverage;
        let [left, right] = *coverage.edges.row(edge) else {
            return false;
        };
        let is_single = |need| coverage.needs.row(need).len() == 1;
        coverage.least[edge as usize] == 2 && left != right && is_single(left) && is_single(right)
    }
}

/// The most that candidates within `room` can earn. They come by falling rate.
///
/// This is the Lagrangian bound at the rate of the first that does not fit. Any price gives a valid bound, so the floats
/// that sorted them cannot make it wrong.
fn knapsack_bound(candidates: &[ReachableItem], room: u64) -> u128 {
    let mut left = room;
    let mut price = 0;
    for candidate in candidates {
        if candidate.cost > left {
            price = candidate.share / u128::from(candidate.cost);
            break;
        }
        left -= candidate.cost;
    }
    let mut bound = price.saturating_mul(room.into());
    for candidate in candidates {
        let surplus = candidate
            .share
            .saturating_sub(price.saturating_mul(candidate.cost.into()));
        bound = bound.saturating_add(surplus);
    }
    bound
}
