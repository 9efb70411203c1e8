//! Writes `hmetis`, which numbers the vertices from 1 and has only whole costs and weights.

use std::io::{self, Write};

use hyperdense::Decimal;

use super::{Contents, FormatLosses};

pub(super) fn write(contents: &Contents<'_>, out: &mut impl Write) -> io::Result<FormatLosses> {
    let graph = contents.graph;
    let cost_places = contents
        .vertices()
        .map(|vertex| graph.cost(vertex).places())
        .max()
        .unwrap_or(0);
    let weight_places = contents
        .edges()
        .map(|edge| graph.weight(edge).places())
        .max()
        .unwrap_or(0);
    let edges = contents
        .edges()
        .filter(|&edge| !graph.vertices_of(edge).is_empty());
    let code = match (contents.has_costs, contents.has_weights) {
        (false, false) => "",
        (false, true) => " 1",
        (true, false) => " 10",
        (true, true) => " 11",
    };
    writeln!(
        out,
        "{} {}{code}",
        edges.clone().count(),
        graph.vertex_count()
    )?;
    for edge in edges {
        if contents.has_weights {
            write!(out, "{} ", whole(graph.weight(edge), weight_places))?;
        }
        let members = graph.vertices_of(edge);
        for (position, vertex) in members.iter().enumerate() {
            let end = if position + 1 < members.len() {
                ' '
            } else {
                '\n'
            };
            write!(out, "{}{end}", vertex + 1)?;
        }
    }
    if contents.has_costs {
        for vertex in contents.vertices() {
            writeln!(out, "{}", whole(graph.cost(vertex), cost_places))?;
        }
    }
    Ok(losses(contents, cost_places, weight_places))
}

/// What the format cannot hold, given the decimal places by which costs and weights were scaled.
fn losses(contents: &Contents<'_>, cost_places: u32, weight_places: u32) -> FormatLosses {
    let graph = contents.graph;
    let is_renamed = contents
        .vertices()
        .any(|vertex| graph.vertex_name(vertex) != (vertex + 1).to_string());
    let scaled = |what, places| {
        (places > 0).then(|| format!("fractions, so the {what} are multiplied by 10^{places}"))
    };
    let costs = contents
        .vertices()
        .map(|vertex| whole(graph.cost(vertex), cost_places));
    let weights = contents
        .edges()
        .map(|edge| whole(graph.weight(edge), weight_places));
    // Partitioners add these up in signed 32-bit numbers.
    let is_large = costs.sum::<u128>().max(weights.sum()) > i32::MAX as u128;
    vec![
        is_large.then(|| "totals past 32 bits for most programs that read it, and these costs or weights have one".into()),
        is_renamed.then(|| "the names of vertices, so they are numbered from 1".into()),
        contents.lost_edge_names(),
        contents.lost_empty_edges(),
        scaled("costs", cost_places),
        scaled("weights", weight_places),
    ]
}

/// An amount in units of the last of `places` decimal places.
fn whole(amount: Decimal, places: u32) -> u128 {
    // The hypergraph holds each amount at these places in 64 bits, so this cannot overflow.
    amount.units() * 10u128.pow(places - amount.places())
}
