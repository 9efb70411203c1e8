//! From a hypergraph with rules to its [`Coverage`], and the way back.

use std::sync::Arc;

use super::items::{Items, Quantities};
use super::needs::{Growth, Layout, Needs};
use super::{Coverage, Draft, Rules};
use crate::error::Error;
use crate::model::{Hypergraph, LARGEST_TOTAL, Limit, LimitRows, Rows};

/// An answer lists a vertex once for each copy, so a mistyped count must not get that far.
const MOST_COPIES: u64 = 1 << 26;
/// The most copies that a tolerance or a minimum may make count one by one. So many take about 2 GB to solve.
const MOST_ADDED_ENTRIES: u64 = 1 << 23;
/// The same for a certificate that was written with an item for each copy, which is only checked.
const MOST_ADDED_ENTRIES_TO_CHECK: u64 = 1 << 27;
/// Each distinct choice or quantity of a vertex lists the substitutes of that vertex anew.
const MOST_LISTED_SUBSTITUTES: u64 = 1 << 26;

/// The coverage of a hypergraph under its rules, with no limits yet.
#[derive(Clone, Debug)]
pub(crate) struct Unfolded {
    pub(crate) coverage: Arc<Coverage>,
    pub(crate) items: Items,
    /// For each hyperedge of the input, its number in the coverage.
    pub(crate) edge_numbers: Vec<u32>,
    /// For each item, the weight of the hyperedges that can use its copies.
    pub(crate) popularity: Vec<f64>,
}

impl Unfolded {
    /// The rules must have been tidied.
    pub(in crate::model) fn new(
        hypergraph: &Hypergraph,
        rules: &Rules,
        layout: Layout,
    ) -> Result<Self, Error> {
        Self::with_quantities(hypergraph, rules, layout, Vec::new())
    }

    /// The same, where items also end at these further quantities.
    fn with_quantities(
        hypergraph: &Hypergraph,
        rules: &Rules,
        layout: Layout,
        mut quantities: Vec<Quantities>,
    ) -> Result<Self, Error> {
        let needs = Needs::new(&hypergraph.incidence, rules, layout);
        check_growth(&needs.growth(), &quantities, layout)?;
        needs.add_quantities(&mut quantities);
        let items = Items::new(hypergraph, quantities);
        check_copies(hypergraph, &items)?;

        let mut draft = Draft::with_room_for(hypergraph.incidence.by_edge());
        for item in items.all() {
            let cost = hypergraph.incidence.cost(items.vertex(item));
            draft.costs.push(cost * u64::from(items.size(item)));
        }
        draft.prerequisites = prerequisites(hypergraph, rules, &items);
        draft.limits = LimitRows::new(&draft.costs, &[], |_, _| 0..0, |_| 1)?;
        needs.write(&items, &mut draft);
        let (coverage, edge_numbers) = draft.finish();
        Ok(Self {
            coverage: Arc::new(coverage),
            edge_numbers,
            popularity: needs.popularity(&items),
            items,
        })
    }

    /// The same with items that also end wherever the conditions make a quantity matter, or `None` if they all do
    /// already. Then the copies of an item are alike: all or none are owned, and they have the same amount in each limit.
    pub(in crate::model) fn refined(
        &self,
        hypergraph: &Hypergraph,
        owned_copies: &[u32],
        included: &[u32],
        limits: &[&Limit],
    ) -> Result<Option<Self>, Error> {
        let Some(rules) = hypergraph.rules().filter(|rules| rules.has_copies()) else {
            return Ok(None);
        };
        let mut quantities = quantities_of_conditions(owned_copies, included, limits);
        for range in &mut quantities {
            range.least = range.least.max(1);
            range.most = range.most.min(self.items.most_copies(range.vertex));
        }
        quantities.retain(|range| range.len() > 0);
        let is_there = |range: &Quantities| {
            let first = self.items.beyond(range.vertex, range.least - 1).start;
            let end = self.items.beyond(range.vertex, range.most).start;
            u64::from(end - first) == range.len()
        };
        if quantities.iter().all(is_there) {
            return Ok(None);
        }
        Self::with_quantities(hypergraph, rules, Layout::Compact, quantities).map(Some)
    }

    /// The coverage under conditions, for which the items must have been [refined](Self::refined). Owned items are free,
    /// need nothing and count towards no limit. The `required` hyperedges of the coverage must count, and the `included`
    /// vertices, listed once for each copy, must be chosen.
    pub(crate) fn under(
        &self,
        owned_copies: &[u32],
        required: impl IntoIterator<Item = u32>,
        included: &[u32],
        limits: &[&Limit],
    ) -> Result<Arc<Coverage>, Error> {
        let items = &self.items;
        let is_owned = |item| items.last_copy(item) <= owned_copies[items.vertex(item) as usize];
        let owned: Vec<bool> = items.all().map(is_owned).collect();
        let required: Vec<u32> = required.into_iter().collect();
        if !owned.contains(&true) && required.is_empty() && included.is_empty() && limits.is_empty()
        {
            return Ok(self.coverage.clone());
        }
        let mut coverage = self.coverage.owning(&owned);
        for edge in required {
            coverage.required[edge as usize] = true;
        }
        coverage.include(&items.last_of(included));
        let counted = |vertex: u32, exempt: u32| {
            items.beyond(vertex, owned_copies[vertex as usize].saturating_add(exempt))
        };
        coverage.limits =
            LimitRows::new(&coverage.costs, limits, counted, |item| items.size(item))?;
        Ok(Arc::new(coverage))
    }

    /// The hyperedges of the input that count, in rising order.
    pub(crate) fn covered(&self, chosen: &[bool]) -> Vec<u32> {
        let counts = self.coverage.covered(chosen);
        (0..)
            .zip(&self.edge_numbers)
            .filter(|&(_, &number)| counts[number as usize])
            .map(|(edge, _)| edge)
            .collect()
    }
}

/// The quantities that owned copies, included copies and limits make matter.
fn quantities_of_conditions(
    owned_copies: &[u32],
    included: &[u32],
    limits: &[&Limit],
) -> Vec<Quantities> {
    let mut quantities = Vec::new();
    for (vertex, &owned) in (0..).zip(owned_copies) {
        quantities.push(Quantities::just(vertex, owned));
    }
    let mut included = included.to_vec();
    included.sort_unstable();
    for copies in included.chunk_by(u32::eq) {
        quantities.push(Quantities::just(copies[0], copies.len() as u32));
    }
    for limit in limits {
        for (vertex, amount, exempt) in limit.entries() {
            let least = owned_copies[vertex as usize].saturating_add(exempt);
            // A copy that completes nothing can still be worth taking for a minimum.
            let single_copies = limit
                .copies_for_minimum(amount)
                .max(limit.counts_once.into());
            let most = least.saturating_add(single_copies);
            quantities.push(Quantities {
                vertex,
                least,
                most,
            });
        }
    }
    quantities
}

/// The first item of a vertex needs the first of each of its prerequisites, and a later item the one before it.
fn prerequisites(hypergraph: &Hypergraph, rules: &Rules, items: &Items) -> Rows {
    let pairs = rules.prerequisites.iter();
    let by_vertex = Rows::of_pairs(
        hypergraph.vertex_count(),
        pairs.map(|&(vertex, other)| (vertex, items.of(other).start)),
    );
    let mut prerequisites = Rows::default();
    for item in items.all() {
        if items.last_copy(item) == 1 {
            prerequisites.push(by_vertex.row(items.vertex(item)).iter().copied());
        } else {
            prerequisites.push([item - 1]);
        }
    }
    prerequisites
}

fn check_growth(growth: &Growth, quantities: &[Quantities], layout: Layout) -> Result<(), Error> {
    let most = match layout {
        Layout::Compact => MOST_ADDED_ENTRIES,
        Layout::Literal => MOST_ADDED_ENTRIES_TO_CHECK,
    };
    let by_conditions: u64 = quantities.iter().map(|range| range.len() - 1).sum();
    let added = growth.by_copies.saturating_add(by_conditions);
    if added > most {
        return Err(Error::Overflow(format!(
            "a tolerance or a minimum makes {added} copies count one by one, and the limit is {most}; count them in \
             a larger unit"
        )));
    }
    if growth.by_substitutes > MOST_LISTED_SUBSTITUTES {
        return Err(Error::Overflow(format!(
            "the distinct choices and quantities list {} substitutes in all, and the limit is \
             {MOST_LISTED_SUBSTITUTES}; give each item fewer substitutes",
            growth.by_substitutes
        )));
    }
    Ok(())
}

fn check_copies(hypergraph: &Hypergraph, items: &Items) -> Result<(), Error> {
    let graph = &hypergraph.incidence;
    let mut added_copies = 0;
    let mut total_cost = 0;
    for vertex in graph.vertices() {
        let copies = items.most_copies(vertex);
        added_copies += u64::from(copies - 1);
        total_cost += u128::from(graph.cost(vertex)) * u128::from(copies);
    }
    if added_copies > MOST_COPIES {
        return Err(Error::Overflow(format!(
            "the hyperedges need more than {MOST_COPIES} copies in all"
        )));
    }
    if total_cost > LARGEST_TOTAL.into() {
        return Err(Error::Overflow(
            "the costs of all copies add up to more than 18 digits".into(),
        ));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Need, Tolerance};

    /// Each of 10,000 sets has a vertex of its own and the hub, vertex 0, for which all the others stand in.
    fn around_a_hub(change: impl Fn(&mut Rules)) -> Result<Hypergraph, Error> {
        let sets = (1..=10_000).map(|own| ["0".to_string(), own.to_string()]);
        let mut rules = Rules {
            substitutes: (1..=10_000).map(|own| (0, own)).collect(),
            ..Rules::default()
        };
        change(&mut rules);
        Hypergraph::from_sets(sets)?.with_rules(rules)
    }

    #[test]
    fn substitutes_are_listed_once_for_all_the_sets_that_they_serve() {
        let at_least_one = around_a_hub(|rules| rules.tolerance = Tolerance::AtLeast(1));
        let in_pairs = around_a_hub(|rules| {
            rules.needs = (0..10_000).map(|edge| Need::copies(edge, 0, 2)).collect();
        });
        for graph in [at_least_one, in_pairs] {
            assert!(graph.unwrap().unfolded.unwrap().coverage.size() < 200_000);
        }
    }

    #[test]
    fn substitutes_for_too_many_distinct_quantities_are_refused() {
        let refused = around_a_hub(|rules| {
            rules.needs = (0..10_000)
                .map(|edge| Need::copies(edge, 0, edge + 2))
                .collect();
        });
        let message = refused.unwrap_err().to_string();
        assert!(message.contains("100000000 substitutes"), "{message}");
    }
}
