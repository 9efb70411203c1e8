//! The needs of each hyperedge, in terms of items.
//!
//! Each copy counts as a need, but most need not be listed. If a hyperedge can spare s needs, it fails as soon as it
//! lacks s + 1 copies of one vertex. So only the last s + 1 copies of each quantity tell anything, and without a
//! tolerance only the last.

use std::ops::RangeInclusive;

use super::items::{Items, Quantities};
use super::{Draft, Need, Rules, Tolerance};
use crate::model::{Incidence, Rows};

/// How rules become items and needs. Both ways mean the same, but they give other numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    /// An item for each quantity that matters. Under "at least 1", all the needs of a hyperedge are one choice.
    Compact,
    /// An item and a need for each copy, and no needs joined. Certificates before format 5 count so.
    Literal,
}

pub(super) struct Needs<'a> {
    graph: &'a Incidence,
    rules: &'a Rules,
    /// For each vertex, itself and its substitutes.
    stand_ins: Rows,
}

/// What one hyperedge asks for.
#[derive(Default)]
struct EdgeNeeds<'a> {
    stated: &'a [Need],
    /// Its vertices that are in no stated need. Each is a need by itself.
    single: Vec<u32>,
    /// For each stated need, the copies that are listed as needs.
    listed_copies: Vec<RangeInclusive<u32>>,
    /// How many of the listed and the single needs must be met.
    least: u32,
}

impl<'a> Needs<'a> {
    pub(super) fn new(graph: &'a Incidence, rules: &'a Rules) -> Self {
        let themselves = graph.vertices().map(|vertex| (vertex, vertex));
        let pairs = themselves.chain(rules.substitutes.iter().copied());
        Self {
            graph,
            rules,
            stand_ins: Rows::of_pairs(graph.vertex_count(), pairs),
        }
    }

    /// Adds the quantities at which a need is met, or comes nearer to it.
    pub(super) fn add_quantities(&self, layout: Layout, quantities: &mut Vec<Quantities>) {
        if !self.rules.has_copies() {
            return;
        }
        self.for_each_edge(layout, |_, needs| {
            for (need, copies) in needs.stated.iter().zip(&needs.listed_copies) {
                if need.copies == 1 {
                    continue;
                }
                for vertex in meeting(self.rules, &need.vertices) {
                    quantities.push(Quantities::just(vertex, need.copies));
                    quantities.push(Quantities {
                        vertex,
                        least: *copies.start(),
                        most: *copies.end(),
                    });
                }
            }
        });
    }

    /// Writes the needs and the hyperedges of a draft.
    pub(super) fn write(&self, layout: Layout, items: &Items, draft: &mut Draft) {
        // The need for a vertex by itself has the number of that vertex.
        for stand_ins in self.stand_ins.iter() {
            let first_items = stand_ins.iter().map(|&vertex| items.of(vertex).start);
            draft.needs.push(first_items);
        }
        let is_joined = layout == Layout::Compact && self.rules.tolerance == Tolerance::AtLeast(1);
        let mut choices = Vec::new();
        self.for_each_edge(layout, |edge, needs| {
            let first_stated = draft.needs.len() as u32;
            for (need, copies) in needs.stated.iter().zip(&needs.listed_copies) {
                let vertices = meeting(self.rules, &need.vertices);
                for copy in copies.clone() {
                    let holding = |&vertex: &u32| items.holding(vertex, copy);
                    draft.needs.push(vertices.iter().filter_map(holding));
                }
            }
            let stated = first_stated..draft.needs.len() as u32;
            let own = stated.chain(needs.single.iter().copied());
            if is_joined {
                choices.extend(own.flat_map(|need| draft.needs.row(need)));
                draft.edges.push([draft.needs.len() as u32]);
                draft.needs.push(choices.drain(..));
            } else {
                draft.edges.push(own);
            }
            draft
                .terms
                .push((needs.least, self.graph.weight(edge), false));
        });
    }

    /// For each item, the weight of the hyperedges that can use its copies.
    pub(super) fn popularity(&self, items: &Items) -> Vec<f64> {
        let mut popularity = vec![0.0; items.all().len()];
        let mut as_single = vec![0.0; self.graph.vertex_count()];
        self.for_each_edge(Layout::Literal, |edge, needs| {
            let weight = self.graph.weight(edge) as f64;
            for need in needs.stated {
                for vertex in meeting(self.rules, &need.vertices) {
                    let last_item = items.beyond(vertex, need.copies).start - 1;
                    popularity[last_item as usize] += weight;
                }
            }
            for &vertex in &needs.single {
                as_single[vertex as usize] += weight;
            }
        });
        for (stand_ins, weight) in self.stand_ins.iter().zip(as_single) {
            for &vertex in stand_ins {
                popularity[items.of(vertex).start as usize] += weight;
            }
        }
        // What uses an item also uses the earlier ones of its vertex.
        for item in items.all().rev() {
            if items.last_copy(item) > 1 {
                popularity[item as usize - 1] += popularity[item as usize];
            }
        }
        popularity
    }

    fn for_each_edge(&self, layout: Layout, mut visit: impl FnMut(u32, &EdgeNeeds)) {
        let mut needs = EdgeNeeds::default();
        let mut later_needs = &self.rules.needs[..];
        let mut last_named_in = vec![u32::MAX; self.graph.vertex_count()];
        for edge in self.graph.edges() {
            let own = later_needs.iter().take_while(|need| need.edge == edge);
            (needs.stated, later_needs) = later_needs.split_at(own.count());
            for &vertex in needs.stated.iter().flat_map(|need| &need.vertices) {
                last_named_in[vertex as usize] = edge;
            }
            let members = self.graph.members(edge).iter();
            needs.single.clear();
            needs
                .single
                .extend(members.filter(|&&vertex| last_named_in[vertex as usize] != edge));
            needs.list_copies(self.rules, layout);
            visit(edge, &needs);
        }
    }
}

impl EdgeNeeds<'_> {
    fn list_copies(&mut self, rules: &Rules, layout: Layout) {
        let (stated, single_count) = (self.stated, self.single.len() as u32);
        let count_up_to = |most_copies: u32| {
            let copies = stated.iter().map(|need| need.copies.min(most_copies));
            copies.fold(single_count, u32::saturating_add)
        };
        self.least = rules.tolerance.least(count_up_to(u32::MAX));
        self.listed_copies.clear();
        if layout == Layout::Literal {
            self.listed_copies
                .extend(stated.iter().map(|need| 1..=need.copies));
            return;
        }
        // So many copies of one vertex are enough by themselves.
        let enough = self.least.max(1);
        let spare = count_up_to(enough).saturating_sub(self.least);
        for need in stated {
            let last = need.copies.min(enough);
            let first = last.saturating_sub(spare).max(1);
            self.listed_copies.push(first..=last);
            self.least -= first - 1;
        }
    }
}

/// These vertices and their substitutes, each once and in rising order.
fn meeting(rules: &Rules, vertices: &[u32]) -> Vec<u32> {
    let mut meeting = vertices.to_vec();
    for &vertex in vertices {
        let first = rules.substitutes.partition_point(|pair| pair.0 < vertex);
        let own = rules.substitutes[first..].iter();
        meeting.extend(own.take_while(|pair| pair.0 == vertex).map(|pair| pair.1));
    }
    meeting.sort_unstable();
    meeting.dedup();
    meeting
}

/// Every need of a hyperedge with these members, as the vertices that meet it and the copy that it asks for.
pub(in crate::model) fn each_need(
    rules: &Rules,
    edge: u32,
    members: &[u32],
) -> Vec<(Vec<u32>, u32)> {
    let first = rules.needs.partition_point(|need| need.edge < edge);
    let end = rules.needs.partition_point(|need| need.edge <= edge);
    let mut needs = Vec::new();
    let mut named = foldhash::HashSet::<u32>::default();
    for need in &rules.needs[first..end] {
        named.extend(&need.vertices);
        let vertices = meeting(rules, &need.vertices);
        needs.extend((1..=need.copies).map(|copy| (vertices.clone(), copy)));
    }
    for vertex in members.iter().filter(|vertex| !named.contains(vertex)) {
        needs.push((meeting(rules, &[*vertex]), 1));
    }
    needs
}
