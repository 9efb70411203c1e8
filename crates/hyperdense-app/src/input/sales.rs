//! What the lines of an order log are worth, among the hyperedges that questions see.

use std::borrow::Cow;

use hyperdense_io::Data;
use hyperdense_io::internal::incidence_starts;

use super::{Dataset, PosedProblem};

/// The value of each vertex of each hyperedge of an input.
pub(super) struct SalesLines {
    /// Where the values of each hyperedge start, and where the last end.
    starts: Vec<usize>,
    values: Vec<f64>,
}

impl Dataset {
    fn lines(&self) -> Option<&SalesLines> {
        let lines = || {
            let (Some(values), Data::Hypergraph(graph)) =
                (&self.input.line_values, &self.input.data)
            else {
                return None;
            };
            Some(SalesLines {
                starts: incidence_starts(graph),
                values: values.by_incidence(graph),
            })
        };
        self.lines.get_or_init(lines).as_ref()
    }
}

impl PosedProblem {
    /// What each vertex sold, if the weights are sums of rows.
    pub(crate) fn sales(&self) -> Option<Vec<f64>> {
        let size = self.size();
        let Some(part) = &self.part else {
            return match &self.dataset.input.line_values {
                Some(values) => Some(values.totals(size.vertices, size.edges)),
                None => self.dataset.sales.clone(),
            };
        };
        let vertices = (0..size.edges as u32).flat_map(|edge| part.graph.vertices_of(edge));
        let mut sales = vec![0.0; size.vertices];
        for (&vertex, value) in vertices.zip(self.line_values()?.iter()) {
            sales[vertex as usize] += value;
        }
        Some(sales)
    }

    /// What each vertex of each hyperedge is worth, if the weights are sums of rows.
    pub(super) fn line_values(&self) -> Option<Cow<'_, [f64]>> {
        let SalesLines { starts, values } = self.dataset.lines()?;
        let count = self.size().edges;
        let Some(part) = &self.part else {
            return Some(values[..starts[count]].into());
        };
        let of_edge = |&edge: &u32| &values[starts[edge as usize]..starts[edge as usize + 1]];
        Some(
            part.edges[..count]
                .iter()
                .flat_map(of_edge)
                .copied()
                .collect(),
        )
    }
}
