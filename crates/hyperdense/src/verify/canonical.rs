//! The numbering that certificates use, which depends on the hypergraph alone and not on how it was read.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::error::Error;
use crate::model::{Hypergraph, Incidence, LARGEST_TOTAL, Layout, Rows, Rules};

/// The input with its vertices sorted by the bytes of their names, and its hyperedges sorted by
/// their rising lists of vertices and then by weight. Hyperedges that tie are interchangeable.
pub(super) struct Canonical {
    pub(super) incidence: Incidence,
    /// For each vertex of the input, its number here.
    pub(super) vertex_numbers: Vec<u32>,
    /// For each hyperedge of the input, its number here.
    pub(super) edge_numbers: Vec<u32>,
    pub(super) fingerprint: Fingerprint,
}

/// Identifies an input. The counts serve only to say how another input differs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
pub(super) struct Fingerprint {
    pub(super) vertices: u64,
    pub(super) edges: u64,
    pub(super) sha256: String,
    /// The hash of the coverage, if there are rules.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) rules: Option<String>,
}

impl Canonical {
    pub(super) fn new(graph: &Hypergraph, layout: Layout) -> Result<Self, Error> {
        let input = &graph.incidence;
        let mut named: Vec<_> = input
            .vertices()
            .map(|vertex| (graph.vertex_name(vertex), vertex))
            .collect();
        named.sort_unstable();
        let vertex_order: Vec<u32> = named.into_iter().map(|(_, vertex)| vertex).collect();
        let vertex_numbers = positions(&vertex_order);

        let mut renamed = input.by_edge().clone();
        for vertex in &mut renamed.items {
            *vertex = vertex_numbers[*vertex as usize];
        }
        for edge in input.edges() {
            let span = renamed.span(edge);
            renamed.items[span].sort_unstable();
        }
        let edge_order = sorted_edges(&renamed, input.weights());
        let mut members = Rows::default();
        members.items.reserve_exact(input.size());
        for &edge in &edge_order {
            members.push(renamed.row(edge).iter().copied());
        }

        let costs = vertex_order
            .iter()
            .map(|&vertex| input.cost(vertex))
            .collect();
        let incidence = Incidence::new(
            members,
            costs,
            edge_order.iter().map(|&edge| input.weight(edge)).collect(),
        );
        let fingerprint = Fingerprint {
            rules: graph
                .rules()
                .map(|rules| hash_of_rules(graph, rules, layout))
                .transpose()?,
            ..fingerprint(graph, &vertex_order, &incidence)
        };
        Ok(Self {
            incidence,
            vertex_numbers,
            edge_numbers: positions(&edge_order),
            fingerprint,
        })
    }
}

/// Where each number stands in an order.
fn positions(order: &[u32]) -> Vec<u32> {
    let mut positions = vec![0; order.len()];
    for (position, &item) in order.iter().enumerate() {
        positions[item as usize] = position as u32;
    }
    positions
}

fn sorted_edges(members: &Rows, weights: &[u64]) -> Vec<u32> {
    // The first three vertices travel with each hyperedge, so that few comparisons leave the cache.
    let head =
        |row: &[u32]| [0, 1, 2].map(|position| row.get(position).map_or(0, |vertex| vertex + 1));
    let mut keyed: Vec<([u32; 3], u32)> = members.iter().map(head).zip(0..).collect();
    keyed.sort_unstable();
    for tied in keyed.chunk_by_mut(|left, right| left.0 == right.0) {
        tied.sort_by_key(|&(_, edge)| (members.row(edge), weights[edge as usize]));
    }
    keyed.into_iter().map(|(_, edge)| edge).collect()
}

/// Hashes the bytes that `docs/certificate-format.md` lists. They are part of format 1, and may never change.
fn fingerprint(graph: &Hypergraph, vertex_order: &[u32], canonical: &Incidence) -> Fingerprint {
    let vertices = graph.vertex_count() as u64;
    let edges = graph.edge_count() as u64;
    let mut hash = Sha256::new();
    for number in [
        vertices,
        edges,
        graph.cost_places.into(),
        graph.weight_places.into(),
    ] {
        hash.update(number.to_le_bytes());
    }
    for (&vertex, cost) in vertex_order.iter().zip(canonical.costs()) {
        let name = graph.vertex_name(vertex);
        hash.update(cost.to_le_bytes());
        hash.update((name.len() as u64).to_le_bytes());
        hash.update(name.as_bytes());
    }
    let mut bytes = Vec::new();
    for (members, weight) in canonical.by_edge().iter().zip(canonical.weights()) {
        bytes.clear();
        bytes.extend(weight.to_le_bytes());
        bytes.extend((members.len() as u64).to_le_bytes());
        bytes.extend(members.iter().flat_map(|vertex| vertex.to_le_bytes()));
        hash.update(&bytes);
    }
    Fingerprint {
        vertices,
        edges,
        sha256: hexadecimal(hash),
        rules: None,
    }
}

/// Hashes the bytes that `docs/certificate-format.md` lists. They are part of formats 2 and 5, and may never change.
fn hash_of_rules(graph: &Hypergraph, rules: &Rules, layout: Layout) -> Result<String, Error> {
    let unfolded = graph.unfold(layout)?;
    let coverage = &unfolded.coverage;
    let mut budgets = vec![LARGEST_TOTAL];
    let mut members = Rows::default();
    members.push(coverage.items());
    for group in &rules.groups {
        budgets.push(graph.budget_units(group.budget));
        members.push(
            group
                .vertices
                .iter()
                .flat_map(|&vertex| unfolded.items.of(vertex)),
        );
    }
    let groups = members.transposed(coverage.costs.len());

    let mut hash = Sha256::new();
    for numbers in [&coverage.costs, &budgets, &coverage.weights] {
        hash.update((numbers.len() as u64).to_le_bytes());
        for number in numbers {
            hash.update(number.to_le_bytes());
        }
    }
    let lists = [
        &coverage.prerequisites,
        &groups,
        &coverage.needs,
        &coverage.edges,
    ];
    for numbers in lists
        .into_iter()
        .flat_map(|rows| [&rows.starts, &rows.items])
        .chain([&coverage.least])
    {
        hash.update((numbers.len() as u32).to_le_bytes());
        for number in numbers {
            hash.update(number.to_le_bytes());
        }
    }
    if layout == Layout::Compact && rules.has_copies() {
        for item in coverage.items() {
            hash.update(unfolded.items.last_copy(item).to_le_bytes());
        }
    }
    Ok(hexadecimal(hash))
}

fn hexadecimal(hash: Sha256) -> String {
    hash.finalize()
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}
