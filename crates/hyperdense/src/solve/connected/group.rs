//! A selection that knows into which parts it falls.

use super::network::ItemNetwork;
use super::stamps::Stamps;
use crate::model::marked;
use crate::rules::ItemSelection;
use crate::run::{Goal, Meter, SolverAnswer};

/// A vertex is *held* if any copy of it is owned or chosen. It is a *member* if it is included or a copy is chosen. The
/// members must be joined, and other held vertices may help with that.
#[derive(Clone)]
pub(super) struct ConnectedGroup<'a> {
    pub(super) network: &'a ItemNetwork<'a>,
    pub(super) selection: ItemSelection<'a>,
    /// What the walk that is under way has reached.
    pub(super) seen: Stamps,
    pub(super) seen_links: Stamps,
    pub(super) work: usize,
}

impl<'a> ConnectedGroup<'a> {
    /// The group of the items that every answer has.
    pub(super) fn new(network: &'a ItemNetwork<'a>) -> Self {
        Self {
            network,
            selection: ItemSelection::of(network.coverage, marked(&network.is_fixed)),
            seen: Stamps::new(network.vertex_count()),
            seen_links: Stamps::new(network.edges.len()),
            work: 0,
        }
    }

    /// Makes it the group of these items, with their prerequisites and the fixed ones. Excluded items are passed over.
    pub(super) fn become_of(&mut self, items: &[u32]) {
        let mut wanted = items.to_vec();
        wanted.sort_unstable();
        for item in self.selection.items.clone() {
            if !self.network.is_fixed[item as usize] && wanted.binary_search(&item).is_err() {
                self.selection.set(item, false);
            }
        }
        for item in wanted {
            if !self.network.is_excluded(item) {
                self.selection.set(item, true);
            }
        }
    }

    /// Counts the work so far, and says whether it is time to stop.
    pub(super) fn spend(&mut self, meter: &mut Meter) -> bool {
        meter.spend(std::mem::take(&mut self.work) + self.selection.take_work() + 20)
    }

    #[inline]
    pub(super) fn holds(&self, vertex: u32) -> bool {
        self.selection.has(self.network.first_item(vertex))
    }

    pub(super) fn is_member(&self, vertex: u32) -> bool {
        let instance = self.network.instance;
        let first_unowned = instance.unowned_items(vertex).next();
        self.network.is_included[vertex as usize]
            || first_unowned.is_some_and(|item| self.selection.has(item))
    }

    pub(super) fn members(&mut self) -> Vec<u32> {
        self.work += 4 * self.selection.items.len();
        let mut members = Vec::new();
        for &item in &self.selection.items {
            let vertex = self.network.vertex(item);
            if item == self.network.first_item(vertex) && self.is_member(vertex) {
                members.push(vertex);
            }
        }
        members
    }

    #[inline]
    pub(super) fn is_complete(&self, link: u32) -> bool {
        self.selection.short[self.network.edges[link as usize] as usize] <= 0
    }

    pub(super) fn forget_walk(&mut self) {
        self.seen.clear();
        self.seen_links.clear();
    }

    /// The held vertices that are joined to `root`, itself included, and that this walk has not seen before. It ends early
    /// once `is_enough` says so of a vertex that it has reached.
    pub(super) fn walk(&mut self, root: u32, mut is_enough: impl FnMut(u32) -> bool) -> Vec<u32> {
        let network = self.network;
        let mut part = Vec::new();
        if !self.seen.insert(root) {
            return part;
        }
        part.push(root);
        if is_enough(root) {
            return part;
        }
        let mut next = 0;
        while let Some(&vertex) = part.get(next) {
            next += 1;
            self.work += 2 * network.links_of.row(vertex).len() + 4;
            for &link in network.links_of.row(vertex) {
                if !self.is_complete(link) || !self.seen_links.insert(link) {
                    continue;
                }
                self.work += 2 * network.ends.row(link).len();
                for &end in network.ends.row(link) {
                    if self.holds(end) && self.seen.insert(end) {
                        part.push(end);
                        if is_enough(end) {
                            return part;
                        }
                    }
                }
            }
        }
        part
    }

    /// The held vertices that are joined to `root`.
    pub(super) fn part_around(&mut self, root: u32) -> Vec<u32> {
        self.forget_walk();
        self.walk(root, |_| false)
    }

    /// The held vertices of each part that has a member.
    pub(super) fn parts(&mut self) -> Vec<Vec<u32>> {
        self.forget_walk();
        let mut parts = Vec::new();
        for member in self.members() {
            if !self.seen.contains(member) {
                parts.push(self.walk(member, |_| false));
            }
        }
        parts
    }

    pub(super) fn is_connected(&mut self) -> bool {
        self.parts().len() <= 1
    }

    /// Makes the group the `best` answer if it is an answer, and a better one. Returns whether it was.
    pub(super) fn offer(&mut self, goal: Goal, best: &mut Option<SolverAnswer>) -> bool {
        let selection = &self.selection;
        let is_better = match best {
            Some(best) => goal.improves(selection.cost(), selection.weight, best),
            None => goal.allows(selection.cost(), selection.weight),
        };
        let keeps_rules =
            selection.unmet == 0 && selection.keeps(&self.network.coverage.limits.most);
        if !is_better || !keeps_rules || !self.is_connected() {
            return false;
        }
        *best = Some(self.selection.answer());
        true
    }
}
