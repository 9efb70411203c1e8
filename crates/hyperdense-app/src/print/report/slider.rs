//! What the page needs to show the selection at every point of a curve.

use std::borrow::Cow;

use serde::Serialize;

use super::exact::Exact;
use super::items::MentionedItems;
use super::packing::Packed;
use crate::answer::{Answer, MainFinding};
use crate::input::PosedProblem;

/// Sets that would take more bytes than this are left out, so that the page can still be sent by mail.
const MOST_BYTES: usize = 8_000_000;

#[derive(Serialize)]
pub(super) struct Slider<'a> {
    /// The point that the page opens at.
    opening: usize,
    /// For each point, the items that come or go.
    changes: Packed,
    sets: Option<SliderSets<'a>>,
}

/// The hyperedges that can be covered or nearly covered, without their owned vertices. From these the
/// page counts the worths and near misses of any point.
#[derive(Serialize)]
struct SliderSets<'a> {
    members: Packed,
    weight: Option<Vec<Exact>>,
    name: Option<Vec<Cow<'a, str>>>,
}

impl<'a> Slider<'a> {
    /// An order's items are numbered in the order of its steps.
    pub(super) fn new(
        answer: &'a Answer,
        opening: usize,
        has_weights: bool,
        items: &mut MentionedItems<'a>,
    ) -> Self {
        let changed: Vec<[&[u32]; 2]> = match &answer.finding {
            MainFinding::Frontier(frontier) => frontier
                .points
                .iter()
                .map(|point| [&point.added[..], &point.removed])
                .collect(),
            MainFinding::Order(order) => order
                .steps
                .iter()
                .map(|step| [std::slice::from_ref(&step.vertex), &[]])
                .collect(),
            _ => Vec::new(),
        };
        let mut changes = Packed::default();
        let mut counts = vec![0u32; answer.problem.size().vertices];
        for [added, removed] in &changed {
            // A vertex gains or loses its highest copy.
            let mut changed_items = Vec::new();
            for &vertex in *added {
                let count = &mut counts[vertex as usize];
                *count = count.saturating_add(1);
                changed_items.push(items.copy(vertex, *count));
            }
            for &vertex in *removed {
                let count = &mut counts[vertex as usize];
                changed_items.push(items.copy(vertex, *count));
                *count = count.saturating_sub(1);
            }
            changes.push(&mut changed_items);
        }
        let ever_chosen: Vec<u32> = changed
            .iter()
            .flat_map(|[added, _]| *added)
            .copied()
            .collect();
        Self {
            opening,
            changes,
            sets: SliderSets::new(&answer.problem, &ever_chosen, has_weights, items),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum SliderRole {
    Owned,
    Excluded,
    SometimesChosen,
    NeverChosen,
}

/// The role of each vertex. Being owned counts above being excluded, and that above being chosen.
fn roles(problem: &PosedProblem, vertex_count: usize, ever_chosen: &[u32]) -> Vec<SliderRole> {
    let mut roles = vec![SliderRole::NeverChosen; vertex_count];
    for (vertices, role) in [
        (ever_chosen, SliderRole::SometimesChosen),
        (&problem.conditions.exclude, SliderRole::Excluded),
        (&problem.owned(), SliderRole::Owned),
    ] {
        for &vertex in vertices {
            roles[vertex as usize] = role;
        }
    }
    roles
}

impl<'a> SliderSets<'a> {
    fn new(
        problem: &'a PosedProblem,
        ever_chosen: &[u32],
        has_weights: bool,
        items: &mut MentionedItems<'a>,
    ) -> Option<Self> {
        let graph = problem
            .graph()
            .ok()
            .filter(|graph| graph.rules().is_none())?;

        let roles = roles(problem, graph.vertex_count(), ever_chosen);
        let count = |edge, role| {
            graph
                .vertices_of(edge)
                .iter()
                .filter(|&&vertex| roles[vertex as usize] == role)
                .count()
        };
        let in_reach = |&edge: &u32| {
            count(edge, SliderRole::Excluded) == 0 && count(edge, SliderRole::NeverChosen) <= 2
        };
        let edges: Vec<u32> = (0..graph.edge_count() as u32).filter(in_reach).collect();

        let name_bytes = |edge| {
            if problem.has_edge_titles() {
                problem.edge_title(edge).len() + 3
            } else {
                0
            }
        };
        // Most steps between members take two bytes.
        let bytes = |&edge: &u32| 1 + 2 * graph.vertices_of(edge).len() + name_bytes(edge);
        if edges.iter().map(bytes).sum::<usize>() > MOST_BYTES {
            return None;
        }
        let mut members = Packed::default();
        for &edge in &edges {
            let mut unowned = Vec::new();
            for &vertex in graph.vertices_of(edge) {
                if roles[vertex as usize] != SliderRole::Owned {
                    unowned.push(items.number(vertex));
                }
            }
            members.push(&mut unowned);
        }
        Some(Self {
            members,
            weight: has_weights.then(|| {
                edges
                    .iter()
                    .map(|&edge| Exact(graph.weight(edge)))
                    .collect()
            }),
            name: problem
                .has_edge_titles()
                .then(|| edges.iter().map(|&edge| problem.edge_title(edge)).collect()),
        })
    }
}
