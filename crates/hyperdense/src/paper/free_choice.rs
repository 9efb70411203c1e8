//! The choices that the paper leaves open. Any choice keeps its ratios.

use super::classes::{Class, classes};
use super::graph::unit_hypergraph;
use super::peel::{peel_to_size, peel_to_weight};
use crate::model::Incidence;
use crate::run::Meter;
use crate::terms::{PEELING, Settings};

/// Which hyperedges are taken where the paper takes arbitrary ones.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FreeChoice {
    /// Those that peeling leaves, which is our addition.
    Peeled,
    /// The first of the input.
    First,
}

impl FreeChoice {
    pub(super) fn of(settings: &Settings) -> Self {
        if settings.as_published {
            Self::First
        } else {
            Self::Peeled
        }
    }

    /// The name of the candidate that [`Self::vertices`] makes.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Peeled => PEELING,
            Self::First => "first-hyperedges",
        }
    }

    /// The [`classes`] of these hyperedges. Where the first are taken, each class keeps the order in which they came.
    pub(super) fn classes<const SIZE: usize>(
        self,
        edges: impl Iterator<Item = ([u32; SIZE], u64)>,
    ) -> Vec<Class<SIZE>> {
        if self == Self::Peeled {
            return classes(edges);
        }
        let edges: Vec<_> = edges.collect();
        let mut places = foldhash::HashMap::default();
        for (place, &(members, _)) in edges.iter().enumerate() {
            places.entry(members).or_insert(place);
        }
        let mut classes = classes(edges.into_iter());
        for class in &mut classes {
            class.edges.sort_by_cached_key(|members| places[members]);
        }
        classes
    }

    /// At most `budget` vertices that hold ⌊`budget` / `SIZE`⌋ of these different hyperedges, or all if they are fewer.
    /// A vertex may come more than once.
    pub(super) fn vertices<const SIZE: usize>(
        self,
        vertex_count: usize,
        edges: &[[u32; SIZE]],
        budget: usize,
        meter: &mut Meter,
    ) -> Vec<u32> {
        match self {
            Self::Peeled => {
                let whole = unit_hypergraph(vertex_count, edges);
                peel_to_size(&whole, &Vec::from_iter(whole.vertices()), budget, meter)
            }
            Self::First => edges
                .iter()
                .take(budget / SIZE)
                .flatten()
                .copied()
                .collect(),
        }
    }

    /// These `edges`, or fewer of them, in an order in which to take them until they weigh `target`. The vertices that are
    /// `paid` for cost nothing more.
    pub(super) fn edges(
        self,
        graph: &Incidence,
        edges: Vec<u32>,
        target: u64,
        paid: &[bool],
        meter: &mut Meter,
    ) -> Vec<u32> {
        match self {
            Self::Peeled => peel_to_weight(graph, edges, target, paid, meter),
            Self::First => edges,
        }
    }
}
