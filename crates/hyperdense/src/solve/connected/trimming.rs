//! Takes items out of a group, so that it stays connected.

use super::group::ConnectedGroup;
use super::stamps::Stamps;
use crate::run::Meter;

/// A round removes at most this share of the items before it rates them anew.
const ROUND_SHARE: usize = 16;

impl ConnectedGroup<'_> {
    /// Whether the budget or a maximum is passed. A row that allows less than nothing is a minimum.
    pub(super) fn exceeds(&self, budgets: &[i64]) -> bool {
        let mut rows = self.selection.spent.iter().zip(budgets);
        rows.any(|(&spent, &most)| most >= 0 && spent > most)
    }

    /// Removes the least missed items until the group exceeds nothing, and says whether that was possible.
    /// `cut_vertices` is scratch.
    pub(super) fn trim(
        &mut self,
        budgets: &[i64],
        cut_vertices: &mut Stamps,
        meter: &mut Meter,
    ) -> bool {
        // A vertex that has held the group together is not tried again until a neighbour of it has gone.
        cut_vertices.clear();
        while self.exceeds(budgets) {
            let items = self.by_rising_loss(budgets);
            let mut removed = 0;
            for &item in &items {
                let vertex = self.network.vertex(item);
                if !self.selection.has(item) || cut_vertices.contains(vertex) {
                    continue;
                }
                match self.remove(item) {
                    Some(neighbours) => {
                        removed += 1;
                        for neighbour in neighbours {
                            cut_vertices.remove(neighbour);
                        }
                    }
                    None => {
                        cut_vertices.insert(vertex);
                    }
                }
                if self.spend(meter)
                    || removed > items.len() / ROUND_SHARE
                    || !self.exceeds(budgets)
                {
                    break;
                }
            }
            if removed == 0 || meter.stopped() {
                break;
            }
        }
        !self.exceeds(budgets)
    }

    /// The items that may go and that would ease an exceeded row, by what they would lose for that.
    fn by_rising_loss(&mut self, budgets: &[i64]) -> Vec<u32> {
        let selection = &self.selection;
        let limits = &selection.coverage.limits;
        let mut rated = Vec::new();
        for &item in &selection.items {
            let mut relief = 0.0;
            let mut loss = selection.marginal_score(item) as f64 + 0.5;
            for term in limits.terms(item) {
                let spent = selection.spent[term.row];
                if term.amount > 0 && spent > budgets[term.row] {
                    relief += term.amount as f64 / spent as f64;
                } else if term.amount < 0 && spent - term.amount > budgets[term.row] {
                    loss += selection.score as f64;
                }
            }
            if relief > 0.0 && !self.network.is_fixed[item as usize] {
                rated.push((loss / relief, item));
            }
        }
        self.work += 20 * selection.items.len();
        rated.sort_by(|(left, _), (right, _)| left.total_cmp(right));
        rated.into_iter().map(|(_, item)| item).collect()
    }

    /// Removes an item, with all that depend on it and the vertices that it leaves without a link. Returns the held
    /// vertices next to it. If the rest would fall apart or lack something required, it changes nothing and returns `None`.
    fn remove(&mut self, item: u32) -> Option<Vec<u32>> {
        let before = self.selection.trail.len();
        let unmet = self.selection.unmet;
        self.selection.set(item, false);
        let mut neighbours = self.neighbours_of_changes(before);
        for &vertex in &neighbours {
            if !self.has_link(vertex) {
                self.release(vertex);
            }
        }
        neighbours = self.neighbours_of_changes(before);
        if self.selection.unmet > unmet || !self.are_joined(&neighbours) {
            self.selection.undo(before);
            return None;
        }
        Some(neighbours)
    }

    /// Removes the copies of a vertex that are not fixed, with all that depend on them.
    pub(super) fn release(&mut self, vertex: u32) {
        let mut items = self.network.instance.items().of(vertex);
        if let Some(item) = items.find(|&item| !self.network.is_fixed[item as usize]) {
            self.selection.set(item, false);
        }
    }

    /// The held vertices that share a link with an item that was flipped since the trail had this length.
    fn neighbours_of_changes(&mut self, length: usize) -> Vec<u32> {
        let network = self.network;
        self.forget_walk();
        let mut neighbours = Vec::new();
        for &item in &self.selection.trail[length..] {
            for &link in network.links_of.row(network.vertex(item)) {
                self.work += 2 * network.ends.row(link).len();
                for &end in network.ends.row(link) {
                    if self.holds(end) && self.seen.insert(end) {
                        neighbours.push(end);
                    }
                }
            }
        }
        neighbours
    }

    fn has_link(&self, vertex: u32) -> bool {
        let joins_another = |link: u32| {
            let mut ends = self.network.ends.row(link).iter();
            self.is_complete(link) && ends.any(|&end| end != vertex && self.holds(end))
        };
        self.network
            .links_of
            .row(vertex)
            .iter()
            .any(|&link| joins_another(link))
    }

    /// Whether a group that was connected still is, given the `neighbours` of what it has lost. If those are joined to
    /// each other, a short walk has shown it.
    fn are_joined(&mut self, neighbours: &[u32]) -> bool {
        let Some(&first) = neighbours.first() else {
            return true;
        };
        let mut sorted = neighbours.to_vec();
        sorted.sort_unstable();
        let mut unseen = sorted.len();
        self.forget_walk();
        self.walk(first, |vertex| {
            unseen -= usize::from(sorted.binary_search(&vertex).is_ok());
            unseen == 0
        });
        // An owned vertex may be left behind, as long as no member is.
        let is_left_behind = |&vertex: &u32| !self.seen.contains(vertex) && self.is_member(vertex);
        unseen == 0
            || (!(self.is_member(first) && neighbours.iter().any(is_left_behind))
                && self.is_connected())
    }

    /// Removes every item without which the group is as good an answer.
    pub(super) fn drop_idle_items(&mut self) {
        let limits = &self.network.coverage.limits;
        let weight = self.selection.weight;
        loop {
            let size = self.selection.items.len();
            for item in self.selection.items.clone() {
                let is_idle = self.selection.has(item) && self.selection.marginal_score(item) == 0;
                if !is_idle || self.network.is_fixed[item as usize] {
                    continue;
                }
                let before = self.selection.trail.len();
                let is_removed = self.remove(item).is_some();
                if is_removed
                    && (self.selection.weight < weight || !self.selection.keeps(&limits.most))
                {
                    self.selection.undo(before);
                }
            }
            if self.selection.items.len() == size {
                return;
            }
        }
    }
}
