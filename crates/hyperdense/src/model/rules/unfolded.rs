//! From a hypergraph with rules to its [`Coverage`], and the way back.

use std::ops::Range;

use super::{Coverage, Draft, Need, Rules};
use crate::error::Error;
use crate::model::{Hypergraph, LARGEST_TOTAL, Limit, LimitRows, Rows};

/// Each copy and each substitute takes memory of its own, so a mistyped count must not be unfolded.
const MOST_ADDED_ENTRIES: u64 = 1 << 26;

/// The coverage of a hypergraph under its rules, with no limits yet. Items are numbered by the names of their vertices and then by copy,
/// so the coverage does not depend on the order of the input.
#[derive(Clone, Debug)]
pub(crate) struct Unfolded {
    pub(crate) coverage: Coverage,
    /// For each item, its vertex.
    pub(crate) vertices: Vec<u32>,
    /// For each vertex, its items.
    copies: Vec<Range<u32>>,
    /// For each hyperedge of the input, its number in the coverage.
    pub(crate) edge_numbers: Vec<u32>,
}

impl Unfolded {
    /// The rules must have been tidied.
    pub(in crate::model) fn new(hypergraph: &Hypergraph, rules: &Rules) -> Result<Self, Error> {
        let graph = &hypergraph.incidence;
        let stand_ins = lists(graph.vertex_count(), rules.substitutes.iter().copied());
        let with_stand_ins =
            |vertex: u32| std::iter::once(vertex).chain(stand_ins.row(vertex).iter().copied());
        let meeting = |need: &Need| {
            need.vertices
                .iter()
                .flat_map(|&vertex| with_stand_ins(vertex))
                .collect::<Vec<_>>()
        };

        let (mut counts, mut added) = (vec![1; graph.vertex_count()], 0);
        for need in &rules.needs {
            for vertex in meeting(need) {
                counts[vertex as usize] = need.copies.max(counts[vertex as usize]);
                added += u64::from(need.copies - 1);
            }
            if added > MOST_ADDED_ENTRIES {
                return Err(Error::Overflow(format!(
                    "the hyperedges need more than {MOST_ADDED_ENTRIES} copies in all"
                )));
            }
        }
        let costs = graph
            .costs()
            .iter()
            .zip(&counts)
            .map(|(&cost, &count)| u128::from(cost) * u128::from(count));
        if costs.sum::<u128>() > LARGEST_TOTAL.into() {
            return Err(Error::Overflow(
                "the costs of all copies add up to more than 18 digits".into(),
            ));
        }

        let mut by_name: Vec<u32> = graph.vertices().collect();
        by_name.sort_by_cached_key(|&vertex| hypergraph.vertex_name(vertex));
        let (mut vertices, mut copies) = (Vec::new(), vec![0..0; graph.vertex_count()]);
        for vertex in by_name {
            let first = vertices.len() as u32;
            copies[vertex as usize] = first..first + counts[vertex as usize];
            vertices.extend(copies[vertex as usize].clone().map(|_| vertex));
        }
        let first = |vertex: u32| copies[vertex as usize].start;

        let mut draft = Draft::default();
        let before = lists(
            graph.vertex_count(),
            rules
                .prerequisites
                .iter()
                .map(|&(vertex, other)| (vertex, first(other))),
        );
        for (item, &vertex) in (0..).zip(&vertices) {
            draft.costs.push(graph.cost(vertex));
            match item == first(vertex) {
                true => draft.prerequisites.push(before.row(vertex).iter().copied()),
                false => draft.prerequisites.push([item - 1]),
            }
        }

        // The need for a vertex by itself has the number of that vertex.
        graph
            .vertices()
            .for_each(|vertex| draft.needs.push(with_stand_ins(vertex).map(first)));
        let (mut stated, mut last_named_in) = (
            rules.needs.iter().peekable(),
            vec![u32::MAX; graph.vertex_count()],
        );
        let mut needs = Vec::new();
        for edge in graph.edges() {
            while let Some(need) = stated.next_if(|need| need.edge == edge) {
                need.vertices
                    .iter()
                    .for_each(|&vertex| last_named_in[vertex as usize] = edge);
                let meeting = meeting(need);
                for copy in 0..need.copies {
                    needs.push(draft.needs.len() as u32);
                    draft
                        .needs
                        .push(meeting.iter().map(|&vertex| first(vertex) + copy));
                }
            }
            needs.extend(
                graph
                    .members(edge)
                    .iter()
                    .filter(|&&vertex| last_named_in[vertex as usize] != edge),
            );
            draft.terms.push((
                rules.tolerance.least(needs.len() as u32),
                graph.weight(edge),
                false,
            ));
            draft.edges.push(needs.drain(..));
        }
        draft.limits = LimitRows::new(&draft.costs, &[], |_| 0..0)?;
        let (coverage, edge_numbers) = draft.finish();
        Ok(Self {
            coverage,
            vertices,
            copies,
            edge_numbers,
        })
    }

    /// The items of a vertex, from its first copy to the last that any hyperedge needs.
    pub(crate) fn copies(&self, vertex: u32) -> Range<u32> {
        self.copies[vertex as usize].clone()
    }

    /// The coverage under conditions. The `owned` items are free, need nothing and count towards no limit. The `required`
    /// hyperedges of the coverage must count, and the `included` vertices, listed once for each copy, must be chosen.
    pub(crate) fn under(
        &self,
        owned: &[bool],
        required: impl IntoIterator<Item = u32>,
        included: &[u32],
        limits: &[&Limit],
    ) -> Result<Coverage, Error> {
        let mut coverage = self.coverage.owning(owned);
        for edge in required {
            coverage.required[edge as usize] = true;
        }
        coverage.include(&self.last_items(included));
        let unowned = |vertex: u32| {
            let copies = self.copies(vertex);
            let owned_count = owned[copies.start as usize..copies.end as usize]
                .partition_point(|&is_owned| is_owned);
            copies.start + owned_count as u32..copies.end
        };
        coverage.limits = LimitRows::new(&coverage.costs, limits, unowned)?;
        Ok(coverage)
    }

    /// For each vertex that a list has once for each copy, the item of its last copy. They rise.
    pub(crate) fn last_items(&self, vertices: &[u32]) -> Vec<u32> {
        let mut firsts: Vec<u32> = vertices
            .iter()
            .map(|&vertex| self.copies(vertex).start)
            .collect();
        firsts.sort_unstable();
        let last = |same: &[u32]| {
            let copies = self.copies(self.vertices[same[0] as usize]);
            copies.start + same.len().min(copies.len()) as u32 - 1
        };
        firsts.chunk_by(u32::eq).map(last).collect()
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

/// For each of `count` numbers, those that are paired with it, in rising order.
fn lists(count: usize, pairs: impl Iterator<Item = (u32, u32)>) -> Rows {
    let mut pairs: Vec<(u32, u32)> = pairs.collect();
    pairs.sort_unstable();
    let (mut rows, mut pairs) = (Rows::default(), pairs.into_iter().peekable());
    (0..count as u32).for_each(|row| {
        rows.push(std::iter::from_fn(|| {
            Some(pairs.next_if(|pair| pair.0 == row)?.1)
        }))
    });
    rows
}
