//! Plain hypergraphs on the items of a coverage, in which a hyperedge also holds the prerequisites of its items.

use super::Coverage;
use crate::model::{Incidence, Rows};

impl Coverage {
    /// Each hyperedge holds the items that it cannot do without, so no selection covers less here than under the rules.
    /// Without [choices](Self::has_choices) it covers the same. `gives_up` hears of the size of each hyperedge.
    pub(crate) fn closure(&self, gives_up: impl FnMut(usize) -> bool) -> Option<Incidence> {
        let only_item = |items: &[u32]| match *items {
            [item] => Some(item),
            _ => None,
        };
        let only_items: Vec<Option<u32>> = self.needs.iter().map(only_item).collect();
        self.closure_of(&only_items, |edge| !self.has_spare_needs(edge), gives_up)
    }

    /// The same where each hyperedge that `is_filled` holds these items in the place of its needs. The others are empty.
    pub(crate) fn closure_of(
        &self,
        items_for_needs: &[Option<u32>],
        is_filled: impl Fn(u32) -> bool,
        mut gives_up: impl FnMut(usize) -> bool,
    ) -> Option<Incidence> {
        let mut members = Rows::default();
        members.reserve_like(&self.edges);
        let mut last_seen_in = vec![u32::MAX; self.costs.len()];
        let mut reached = Vec::new();
        for edge in self.edge_numbers() {
            let mut reach = |item: u32, reached: &mut Vec<u32>| {
                if std::mem::replace(&mut last_seen_in[item as usize], edge) != edge {
                    reached.push(item);
                }
            };
            if is_filled(edge) {
                for &need in self.edges.row(edge) {
                    if let Some(item) = items_for_needs[need as usize] {
                        reach(item, &mut reached);
                    }
                }
            }
            let mut next = 0;
            while self.has_prerequisites() && next < reached.len() {
                for &other in self.prerequisites.row(reached[next]) {
                    reach(other, &mut reached);
                }
                next += 1;
            }
            if gives_up(reached.len()) {
                return None;
            }
            reached.sort_unstable();
            members.push(reached.drain(..));
        }
        let costs = self.costs.clone();
        let weights = self.weights.clone();
        Some(Incidence::new(members, costs, weights))
    }
}
