//! What each hyperedge offers its vertices.

use super::{DAMPING, PositivePart, larger};
use crate::model::{Incidence, Rows};
use crate::presolve::Mark;

/// The hyperedges that may still be covered.
#[derive(Default)]
pub(super) struct Edges {
    members: Rows,
    weights: Vec<f32>,
    /// One offer for each incidence.
    offers: Vec<f32>,
    /// Under marks, the weight of the hyperedges that have no open vertex, and for each vertex of those that have only it.
    settled_weight: f64,
    singles: Vec<f32>,
}

impl Edges {
    /// Each hyperedge starts by offering even shares. Also returns what each vertex gains by those.
    pub(super) fn new(graph: &Incidence, marks: &[Mark]) -> (Self, Vec<f32>) {
        let mut edges = Self::default();
        let mut gains = vec![0.0; graph.vertex_count()];
        edges.singles = vec![0.0; marks.len()];
        edges.members.items.reserve(graph.size());
        edges.offers.reserve(graph.size());
        let mark = |vertex: u32| marks.get(vertex as usize).copied().unwrap_or(Mark::Open);
        let mut open = Vec::new();
        for edge in graph.edges() {
            let mut members = graph.members(edge);
            let weight = graph.weight(edge) as f32;
            if !marks.is_empty() {
                if members
                    .iter()
                    .rev()
                    .any(|&vertex| mark(vertex) == Mark::Dropped)
                {
                    continue;
                }
                open.clear();
                open.extend(
                    members
                        .iter()
                        .copied()
                        .filter(|&vertex| mark(vertex) == Mark::Open),
                );
                members = &open;
                // A single vertex is always offered the whole weight, which needs no pass.
                match *members {
                    [] => {
                        edges.settled_weight += f64::from(weight);
                        continue;
                    }
                    [vertex] => {
                        gains[vertex as usize] += weight;
                        edges.singles[vertex as usize] += weight;
                        continue;
                    }
                    _ => {}
                }
            }
            let share = weight / members.len() as f32;
            for &vertex in members {
                gains[vertex as usize] += share;
            }
            edges.members.push(members.iter().copied());
            edges
                .offers
                .extend(std::iter::repeat_n(share, members.len()));
            edges.weights.push(weight);
        }
        (edges, gains)
    }

    /// The work of one pass of offers.
    pub(super) fn work(&self) -> usize {
        2 * self.offers.len() + 4 * self.weights.len()
    }

    /// Renews each offer in turn, and gives up the hyperedges that fall short by far more than `margin`. Returns about
    /// the weight that the vertices which lack nothing cover.
    pub(super) fn offer(&mut self, lacks: &mut [f32], temperature: f32, margin: f32) -> f32 {
        let positive_part = PositivePart::at(temperature);
        let Self {
            members: Rows { starts, items },
            weights,
            offers,
            settled_weight,
            singles,
        } = self;
        let mut start = 0;
        let mut kept = 0;
        let mut covered = 0.0f64;
        // For each member of a hyperedge, what it would lack without that hyperedge's offer.
        let mut own_lacks = Vec::new();
        for edge in 0..weights.len() {
            let span = start..starts[edge + 1] as usize;
            start = span.end;
            let weight = weights[edge];
            if own_lacks.len() < span.len() {
                own_lacks.resize(span.len(), 0.0);
            }
            let mut total = 0.0;
            let mut largest = 0.0;
            let mut worst = -1.0;
            let members = items[span.clone()].iter().zip(&offers[span.clone()]);
            for ((&vertex, offer), own) in members.zip(&mut own_lacks) {
                let lack = lacks[vertex as usize];
                *own = positive_part.of(lack + offer);
                total += *own;
                largest = larger(largest, *own);
                worst = larger(worst, lack);
            }
            covered += f64::from(if worst <= 0.0 { weight } else { 0.0 });
            if total - largest > 1.5 * weight + margin {
                for slot in span {
                    lacks[items[slot] as usize] += offers[slot];
                }
                continue;
            }
            let end = starts[kept] as usize;
            for ((place, slot), own) in (end..).zip(span.clone()).zip(&own_lacks) {
                let wanted = -larger(-positive_part.of(weight - total + own), -weight);
                let change = DAMPING * (wanted - offers[slot]);
                items[place] = items[slot];
                offers[place] = offers[slot] + change;
                lacks[items[place] as usize] -= change;
            }
            starts[kept + 1] = (end + span.len()) as u32;
            weights[kept] = weight;
            kept += 1;
        }
        offers.truncate(starts[kept] as usize);
        weights.truncate(kept);
        (covered + *settled_weight + covered_singles(singles, lacks)) as f32
    }
}

/// The weight of the hyperedges whose only open vertex lacks nothing.
fn covered_singles(singles: &[f32], lacks: &[f32]) -> f64 {
    let covered = singles.iter().zip(lacks).filter(|&(_, &lack)| lack <= 0.0);
    covered.map(|(&weight, _)| f64::from(weight)).sum()
}
