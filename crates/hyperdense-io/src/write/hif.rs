//! Writes the Hypergraph Interchange Format. A node's weight is its cost.

use std::io::{self, Write};

use hyperdense::Decimal;

use super::{Contents, FormatLosses};
use crate::formats::HifIds;

pub(super) fn write(
    contents: &Contents<'_>,
    ids: &HifIds,
    out: &mut impl Write,
) -> io::Result<FormatLosses> {
    let graph = contents.graph;

    let nodes: Vec<String> = contents
        .vertices()
        .map(|vertex| ids.nodes.json(&graph.vertex_name(vertex)))
        .collect();
    let key = |edge| {
        if contents.has_keys {
            ids.edges.json(&contents.key(edge))
        } else {
            contents.key(edge).into_owned()
        }
    };
    let weight = |is_written: bool, amount: Decimal| {
        if is_written {
            format!(", \"weight\": {amount}")
        } else {
            String::new()
        }
    };

    write!(out, "{{\n  \"network-type\": \"undirected\"")?;
    let node = |(vertex, name)| {
        format!(
            "\"node\": {name}{}",
            weight(contents.has_costs, graph.cost(vertex))
        )
    };
    write_list(out, "nodes", (0..).zip(&nodes).map(node))?;
    let edge = |edge| {
        format!(
            "\"edge\": {}{}",
            key(edge),
            weight(contents.has_weights, graph.weight(edge))
        )
    };
    write_list(out, "edges", contents.edges().map(edge))?;
    let incidences = contents.edges().flat_map(|edge| {
        let key = key(edge);
        let nodes = &nodes;
        graph
            .vertices_of(edge)
            .iter()
            .map(move |&vertex| format!("\"edge\": {key}, \"node\": {}", nodes[vertex as usize]))
    });
    write_list(out, "incidences", incidences)?;
    writeln!(out, "\n}}")?;
    Ok(vec![contents.lost_keys()])
}

/// Writes a member that is an array of objects, given the text within each.
fn write_list(
    out: &mut impl Write,
    key: &str,
    objects: impl Iterator<Item = String>,
) -> io::Result<()> {
    write!(out, ",\n  \"{key}\": [")?;
    for (position, object) in objects.enumerate() {
        write!(
            out,
            "{}\n    {{{object}}}",
            if position > 0 { "," } else { "" }
        )?;
    }
    write!(out, "\n  ]")
}
