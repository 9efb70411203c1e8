//! What each technique did in a run.

use crate::model::{Coverage, Decimal, Incidence};

/// What each technique did in a run. The names of techniques are no promise, and may change between releases.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The size of the input.
    pub input: Size,
    /// The size of what presolve left.
    pub presolved: Size,
    /// Each heuristic that ran. It wins when it finds a better incumbent.
    pub heuristics: Vec<Tally>,
    /// Each bound that ran. It wins when it tightens the best bound.
    pub bounds: Vec<Tally>,
    /// The nodes that branch and bound visited.
    pub nodes: u64,
    /// The answers among which one of the paper's algorithms chose.
    pub candidates: Vec<Candidate>,
}

/// The size of a hypergraph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Size {
    /// How many vertices it has.
    pub vertices: usize,
    /// How many hyperedges it has.
    pub edges: usize,
    /// The sizes of its hyperedges, added up.
    pub incidences: usize,
}

impl Size {
    pub(crate) fn of(graph: &Incidence) -> Self {
        Self {
            vertices: graph.vertex_count(),
            edges: graph.edge_count(),
            incidences: graph.size(),
        }
    }

    /// Each item of each need of a hyperedge counts as an incidence.
    pub(crate) fn of_coverage(coverage: &Coverage) -> Self {
        let needs = coverage.needs.iter().zip(coverage.edges_of.iter());
        Self {
            vertices: coverage.costs.len(),
            edges: coverage.edges.len(),
            incidences: needs.map(|(items, edges)| items.len() * edges.len()).sum(),
        }
    }
}

/// What one heuristic or bound cost, and what it gave.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// The name of the technique.
    pub name: &'static str,
    /// Its counted steps, on all threads together.
    pub work: u64,
    /// How often it improved on the best so far.
    pub wins: u64,
}

/// One of the answers among which an algorithm chose.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Candidate {
    /// The method that built it.
    pub name: &'static str,
    /// What it was worth.
    pub objective: Decimal,
    /// Whether it was the one chosen.
    pub won: bool,
}

impl Candidate {
    /// Whether it is our addition to an algorithm, which [`Settings::as_published`](crate::Settings::as_published) leaves out.
    pub fn is_addition(&self) -> bool {
        self.name == PEELING
    }
}

/// The name of the candidate that takes what peeling leaves.
pub(crate) const PEELING: &str = "peeling";
