//! What a selection means for those who order: the share of orders and of lines that it serves, and what carries that.

use std::ops::Range;

use hyperdense::{Decimal, Hypergraph};

use super::{Answer, MainFinding, sum};
use crate::field::{Field, Fields, fields};

/// A result rests on a few vertices if one in a hundred, and at most five, are in hyperedges with this share of it.
const CARRIED_SHARE: f64 = 0.4;
const MOST_CARRYING: usize = 5;
/// In a shorter list, every vertex carries much.
const SHORTEST_LIST: usize = 20;

/// How a selection serves the hyperedges of one period.
pub(crate) struct Service {
    /// The dates of the first and of the last hyperedge.
    pub(crate) dates: Option<[String; 2]>,
    pub(crate) edges: usize,
    pub(crate) completed: usize,
    /// How many lines there are, and how many have their vertex or a substitute in stock. With choices or copies a line
    /// is no single vertex, and they are not counted.
    pub(crate) lines: Option<(usize, usize)>,
}

/// A few vertices, and the share of the result that lies in the hyperedges which hold one of them.
pub(crate) struct Concentration {
    pub(crate) vertices: Vec<u32>,
    pub(crate) share: f64,
}

impl Answer {
    /// How a single selection serves the hyperedges that it was chosen on.
    pub(crate) fn past_service(&self) -> Option<&Service> {
        let service = || {
            let (graph, completed) = self.listed_selection()?;
            Some(self.service(graph, 0..graph.edge_count(), completed.len()))
        };
        self.counts.past.get_or_init(service).as_ref()
    }

    /// How a single selection serves the hyperedges that were held out.
    pub(crate) fn later_service(&self) -> Option<&Service> {
        let service = || {
            self.listed_selection()?;
            let later = self.problem.holdout.as_ref()?.later();
            let held = self.problem.held()?;
            Some(self.service(later, held, self.comparison.completed.own.len()))
        };
        self.counts.later.get_or_init(service).as_ref()
    }

    pub(crate) fn concentration(&self) -> Option<&Concentration> {
        self.counts
            .concentration
            .get_or_init(|| self.find_concentration())
            .as_ref()
    }

    /// The hypergraph that a single selection is counted on, and what it completes there.
    fn listed_selection(&self) -> Option<(&Hypergraph, &[u32])> {
        let problem = &self.problem;
        let is_single = matches!(
            self.finding,
            MainFinding::Choice(_) | MainFinding::Evaluation(_)
        );
        if !is_single
            || self.is_negative()
            || problem.intervals().is_some()
            || problem.dataset.database.is_some()
        {
            return None;
        }
        Some((problem.graph().ok()?, self.finding.selection()?.edges))
    }

    fn service(&self, graph: &Hypergraph, edges: Range<usize>, completed: usize) -> Service {
        let mut is_stocked = vec![false; graph.vertex_count()];
        for &vertex in self.finding.vertices().iter().chain(&self.problem.owned()) {
            is_stocked[vertex as usize] = true;
        }
        let mut is_filled = is_stocked.clone();
        if let Some(rules) = graph.rules() {
            for &(vertex, substitute) in &rules.substitutes {
                is_filled[vertex as usize] |= is_stocked[substitute as usize];
            }
        }
        let lines = (0..graph.edge_count() as u32).flat_map(|edge| graph.vertices_of(edge));
        let filled = lines.filter(|&&vertex| is_filled[vertex as usize]).count();
        let has_plain_lines = self
            .problem
            .rules()
            .is_none_or(|rules| rules.needs.is_empty());
        Service {
            dates: self.problem.dates(&edges),
            edges: edges.len(),
            completed,
            lines: has_plain_lines.then_some((graph.incidence_count(), filled)),
        }
    }

    fn find_concentration(&self) -> Option<Concentration> {
        let (graph, completed) = self.listed_selection()?;
        let mut vertices = self.finding.vertices().into_owned();
        vertices.dedup();
        let total = self.finding.selection()?.weight;
        if vertices.len() < SHORTEST_LIST || total == Decimal::ZERO {
            return None;
        }
        let mut held_in = vec![0.0; graph.vertex_count()];
        for &edge in completed {
            let weight = graph.weight(edge).to_f64();
            for &vertex in graph.vertices_of(edge) {
                held_in[vertex as usize] += weight;
            }
        }
        let most = MOST_CARRYING.min(vertices.len().div_ceil(100));
        vertices
            .sort_by(|&left, &right| held_in[right as usize].total_cmp(&held_in[left as usize]));
        let mut at_most = 0.0;
        for count in 1..=most {
            at_most += held_in[vertices[count - 1] as usize];
            if at_most < CARRIED_SHARE * total.to_f64() {
                continue;
            }
            let few = &vertices[..count];
            let holds_one = |&&edge: &&u32| {
                few.iter()
                    .any(|vertex| graph.vertices_of(edge).binary_search(vertex).is_ok())
            };
            let carried = sum(completed
                .iter()
                .filter(holds_one)
                .map(|&edge| graph.weight(edge)));
            let share = carried.to_f64() / total.to_f64();
            if share >= CARRIED_SHARE {
                return Some(Concentration {
                    vertices: few.to_vec(),
                    share,
                });
            }
        }
        None
    }
}

impl Service {
    pub(super) fn keys(&self) -> Fields<'_> {
        let mut keys = Fields::new();
        if let Some([first, last]) = &self.dates {
            keys.extend(fields! { "first": first.as_str(), "last": last.as_str() });
        }
        let (lines, filled) = self.lines.unzip();
        keys.extend(fields! { "edges": self.edges, "completed": self.completed, "lines": lines, "filled": filled });
        keys
    }
}

/// Only an input that has a course in time has periods.
pub(super) fn period(answer: &Answer) -> Option<Field<'_>> {
    let has_periods = answer.problem.times().is_some() || answer.tested().is_some();
    if !has_periods {
        return None;
    }
    Some(answer.past_service()?.keys().into())
}

pub(super) fn concentration(answer: &Answer) -> Option<Field<'_>> {
    let Concentration { vertices, share } = answer.concentration()?;
    Some(fields! { "vertices": answer.problem.vertices(vertices), "share": *share }.into())
}
