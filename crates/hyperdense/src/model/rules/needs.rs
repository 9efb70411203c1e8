//! The needs of each hyperedge, in terms of items.
//!
//! Each copy counts as a need, but most need not be listed. If a hyperedge can spare s needs, it fails as soon as it
//! lacks s + 1 copies of one vertex. So only the last s + 1 copies of each quantity tell anything, and without a
//! tolerance only the last.

use std::collections::hash_map::Entry;
use std::ops::{Range, RangeInclusive};

use foldhash::HashMap;

use super::items::{Items, Quantities};
use super::{Draft, Need, Rules, Tolerance};
use crate::model::{Incidence, Rows};

/// The needs of each hyperedge are joined only while that makes the input at most so many times as large, plus so much.
const JOINED_GROWTH: usize = 4;
const JOINED_EXTRA: usize = 1 << 20;

/// How rules become items and needs. Both ways mean the same, but they give other numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    /// An item for each quantity that matters. Under "at least 1", all the needs of a hyperedge are one choice, unless
    /// their substitutes are too many to list for each.
    Compact,
    /// An item and a need for each copy, and no needs joined. Certificates before format 5 count so.
    Literal,
}

pub(super) struct Needs<'a> {
    graph: &'a Incidence,
    rules: &'a Rules,
    layout: Layout,
    /// For each vertex, itself and its substitutes.
    stand_ins: Rows,
    /// The distinct stated needs. Many hyperedges may share one, and its substitutes are then listed once.
    distinct: Vec<DistinctNeed<'a>>,
    /// For each stated need, its place among the distinct ones.
    places: Vec<u32>,
}

/// A stated need, apart from its hyperedge.
#[derive(Clone, PartialEq, Eq, Hash)]
struct DistinctNeed<'a> {
    vertices: &'a [u32],
    copies: u32,
    listed_copies: RangeInclusive<u32>,
}

/// How many entries the stated needs take beyond those of the input.
#[derive(Default)]
pub(super) struct Growth {
    pub(super) by_copies: u64,
    pub(super) by_substitutes: u64,
}

/// What one hyperedge asks for.
#[derive(Default)]
struct EdgeNeeds<'a> {
    stated: &'a [Need],
    /// Their numbers among all stated needs.
    numbers: Range<usize>,
    /// Its vertices that are in no stated need. Each is a need by itself.
    single: Vec<u32>,
    /// For each stated need, the copies that are listed as needs.
    listed_copies: Vec<RangeInclusive<u32>>,
    /// How many of the listed and the single needs must be met.
    least: u32,
}

impl<'a> Needs<'a> {
    pub(super) fn new(graph: &'a Incidence, rules: &'a Rules, layout: Layout) -> Self {
        let themselves = graph.vertices().map(|vertex| (vertex, vertex));
        let pairs = themselves.chain(rules.substitutes.iter().copied());
        let mut needs = Self {
            graph,
            rules,
            layout,
            stand_ins: Rows::of_pairs(graph.vertex_count(), pairs),
            distinct: Vec::new(),
            places: Vec::new(),
        };
        if !rules.needs.is_empty() {
            (needs.distinct, needs.places) = needs.find_distinct();
        }
        needs
    }

    fn find_distinct(&self) -> (Vec<DistinctNeed<'a>>, Vec<u32>) {
        let mut distinct = Vec::new();
        let mut places = Vec::with_capacity(self.rules.needs.len());
        let mut known = HashMap::default();
        self.for_each_edge(|_, needs| {
            for (need, listed_copies) in needs.stated.iter().zip(&needs.listed_copies) {
                let key = DistinctNeed {
                    vertices: &need.vertices,
                    copies: need.copies,
                    listed_copies: listed_copies.clone(),
                };
                let place = match known.entry(key) {
                    Entry::Occupied(entry) => *entry.get(),
                    Entry::Vacant(entry) => {
                        distinct.push(entry.key().clone());
                        *entry.insert(distinct.len() as u32 - 1)
                    }
                };
                places.push(place);
            }
        });
        (distinct, places)
    }

    /// The growth is found without listing anything, so that an input which is too large can be refused at once.
    pub(super) fn growth(&self) -> Growth {
        let mut growth = Growth::default();
        for &place in &self.places {
            growth.by_copies += self.distinct[place as usize].further_copies();
        }
        for need in &self.distinct {
            let stand_ins = need
                .vertices
                .iter()
                .map(|&vertex| self.stand_ins.row(vertex).len());
            let breadth = stand_ins.sum::<usize>() as u64;
            growth.by_substitutes += breadth - need.vertices.len() as u64;
            let for_others = need
                .further_copies()
                .saturating_mul(breadth.saturating_sub(1));
            growth.by_copies = growth.by_copies.saturating_add(for_others);
        }
        growth
    }

    /// Adds the quantities at which a need is met, or comes nearer to it.
    pub(super) fn add_quantities(&self, quantities: &mut Vec<Quantities>) {
        for need in self.distinct.iter().filter(|need| need.copies > 1) {
            let (least, most) = need.listed_copies.clone().into_inner();
            for vertex in meeting(self.rules, need.vertices) {
                quantities.push(Quantities {
                    vertex,
                    least,
                    most,
                });
                if most < need.copies {
                    quantities.push(Quantities::just(vertex, need.copies));
                }
            }
        }
    }

    /// Writes the needs and the hyperedges of a draft.
    pub(super) fn write(&self, items: &Items, draft: &mut Draft) {
        // The need for a vertex by itself has the number of that vertex.
        for stand_ins in self.stand_ins.iter() {
            let first_items = stand_ins.iter().map(|&vertex| items.of(vertex).start);
            draft.needs.push(first_items);
        }
        let mut written = Vec::with_capacity(self.distinct.len());
        for need in &self.distinct {
            let first = draft.needs.len() as u32;
            let vertices = meeting(self.rules, need.vertices);
            for copy in need.listed_copies.clone() {
                let holding = |&vertex: &u32| items.holding(vertex, copy);
                draft.needs.push(vertices.iter().filter_map(holding));
            }
            written.push(first..draft.needs.len() as u32);
        }
        self.for_each_edge(|edge, needs| {
            let places = self.places[needs.numbers.clone()].iter();
            let stated = places.flat_map(|&place| written[place as usize].clone());
            draft.edges.push(stated.chain(needs.single.iter().copied()));
            draft
                .terms
                .push((needs.least, self.graph.weight(edge), false));
        });
        if self.layout == Layout::Compact && self.rules.tolerance == Tolerance::AtLeast(1) {
            join_if_small(draft);
        }
    }

    /// For each item, the weight of the hyperedges that can use its copies.
    pub(super) fn popularity(&self, items: &Items) -> Vec<f64> {
        let mut as_stated = vec![0.0; self.distinct.len()];
        let mut as_single = vec![0.0; self.graph.vertex_count()];
        self.for_each_edge(|edge, needs| {
            let weight = self.graph.weight(edge) as f64;
            for &place in &self.places[needs.numbers.clone()] {
                as_stated[place as usize] += weight;
            }
            for &vertex in &needs.single {
                as_single[vertex as usize] += weight;
            }
        });
        let mut popularity = vec![0.0; items.all().len()];
        for (need, weight) in self.distinct.iter().zip(as_stated) {
            for vertex in meeting(self.rules, need.vertices) {
                let last_item = items.beyond(vertex, need.copies).start - 1;
                popularity[last_item as usize] += weight;
            }
        }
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

    fn for_each_edge(&self, mut visit: impl FnMut(u32, &EdgeNeeds<'a>)) {
        let mut needs = EdgeNeeds::default();
        let mut later_needs = &self.rules.needs[..];
        let mut last_named_in = vec![u32::MAX; self.graph.vertex_count()];
        for edge in self.graph.edges() {
            let own = later_needs.iter().take_while(|need| need.edge == edge);
            (needs.stated, later_needs) = later_needs.split_at(own.count());
            needs.numbers = needs.numbers.end..needs.numbers.end + needs.stated.len();
            for &vertex in needs.stated.iter().flat_map(|need| &need.vertices) {
                last_named_in[vertex as usize] = edge;
            }
            let members = self.graph.members(edge).iter();
            needs.single.clear();
            needs
                .single
                .extend(members.filter(|&&vertex| last_named_in[vertex as usize] != edge));
            needs.list_copies(self.rules, self.layout);
            visit(edge, &needs);
        }
    }
}

impl DistinctNeed<'_> {
    /// How many copies it lists beyond one.
    fn further_copies(&self) -> u64 {
        (self.listed_copies.end() - self.listed_copies.start()).into()
    }
}

/// Makes one choice of all the needs of each hyperedge, which is the form that the search for covers takes.
fn join_if_small(draft: &mut Draft) {
    let breadth = |&need: &u32| draft.needs.row(need).len();
    let joined_size: usize = draft.edges.items.iter().map(breadth).sum();
    if joined_size > JOINED_GROWTH * draft.edges.items.len() + JOINED_EXTRA {
        return;
    }
    let mut joined = Rows::default();
    let mut edges = Rows::default();
    for (edge, needs) in (0..).zip(draft.edges.iter()) {
        joined.push(
            needs
                .iter()
                .flat_map(|&need| draft.needs.row(need))
                .copied(),
        );
        edges.push([edge]);
    }
    draft.needs = joined;
    draft.edges = edges;
}

impl EdgeNeeds<'_> {
    fn list_copies(&mut self, rules: &Rules, layout: Layout) {
        let stated = self.stated;
        let single_count = self.single.len() as u32;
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
        let first = rules
            .substitutes
            .partition_point(|&(replaced, _)| replaced < vertex);
        let own = rules.substitutes[first..]
            .iter()
            .take_while(|&&(replaced, _)| replaced == vertex);
        meeting.extend(own.map(|&(_, substitute)| substitute));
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
