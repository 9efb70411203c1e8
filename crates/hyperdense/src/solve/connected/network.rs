//! The links along which a group can grow.

use crate::error::Error;
use crate::model::{Coverage, Rows};
use crate::presolve::Mark;
use crate::solve::RuledInstance;

/// A *link* is a hyperedge that can count, and that can join two vertices or more.
pub(super) struct ItemNetwork<'a> {
    pub(super) instance: &'a RuledInstance<'a>,
    pub(super) coverage: &'a Coverage,
    /// For each link, the vertices that it can join.
    pub(super) ends: Rows,
    pub(super) links_of: Rows,
    /// For each link, its hyperedge in the coverage.
    pub(super) edges: Vec<u32>,
    /// For each vertex, whether it is included. Such a vertex is in the group even if it is owned.
    pub(super) is_included: Vec<bool>,
    /// For each item, whether every answer has it.
    pub(super) is_fixed: Vec<bool>,
}

impl<'a> ItemNetwork<'a> {
    pub(super) fn new(instance: &'a RuledInstance<'a>) -> Result<Self, Error> {
        let links = instance.hypergraph.links()?;
        let is_allowed: Vec<bool> = instance
            .marks
            .iter()
            .map(|&mark| mark != Mark::Dropped)
            .collect();
        let may_be_held = |&vertex: &u32| is_allowed[instance.items().of(vertex).start as usize];
        let mut ends = Rows::default();
        let mut edges = Vec::new();
        // Orders repeat, and one link does for all repeats.
        let mut last_links: Vec<Option<u32>> = vec![None; instance.coverage.weights.len()];
        let mut row = Vec::new();
        for edge in instance.unfolded.covered(&is_allowed) {
            row.clear();
            row.extend(links.members(edge).iter().copied().filter(may_be_held));
            let number = instance.unfolded.edge_numbers[edge as usize];
            let last_link = &mut last_links[number as usize];
            if row.len() > 1 && last_link.is_none_or(|link| ends.row(link) != row) {
                *last_link = Some(edges.len() as u32);
                ends.push(row.iter().copied());
                edges.push(number);
            }
        }
        let mut is_fixed = instance.mark(&instance.forced_items());
        for item in instance.owned_items() {
            is_fixed[item as usize] = true;
        }
        Ok(Self {
            instance,
            coverage: &instance.coverage,
            links_of: ends.transposed(links.vertex_count()),
            ends,
            edges,
            is_included: links.mark(&instance.conditions.include),
            is_fixed,
        })
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.links_of.len()
    }

    #[inline]
    pub(super) fn vertex(&self, item: u32) -> u32 {
        self.instance.items().vertex(item)
    }

    /// The item of a vertex's first copy, which every other copy needs.
    #[inline]
    pub(super) fn first_item(&self, vertex: u32) -> u32 {
        self.instance.items().of(vertex).start
    }

    #[inline]
    pub(super) fn is_excluded(&self, item: u32) -> bool {
        self.instance.marks[item as usize] == Mark::Dropped
    }
}
