//! The checker accepts what is true, and rejects each kind of falsehood for the right reason.

mod certificates;
mod engine_proofs;
mod graph_proofs;
mod results;
mod steps;

use crate::model::{Builder, Hypergraph};

/// Vertices `a` to `e`, of which `e` costs 2.5: a triangle, a heavy hyperedge beside it, and a lone one.
fn example() -> Hypergraph {
    hypergraph(
        &[
            ("ab", "1"),
            ("bc", "1"),
            ("ac", "1"),
            ("cde", "4"),
            ("d", "0.5"),
        ],
        &[('e', "2.5")],
    )
}

/// Each letter is a vertex, and each hyperedge is named for its letters.
fn hypergraph(edges: &[(&str, &str)], costs: &[(char, &str)]) -> Hypergraph {
    let mut builder = Builder::new();
    for &(letters, weight) in edges {
        let members: Vec<u32> = letters
            .chars()
            .map(|letter| builder.vertex(&letter.to_string()))
            .collect();
        let edge = builder.named_edge(letters, members);
        builder.set_weight(edge, weight.parse().unwrap());
    }
    for &(letter, cost) in costs {
        let vertex = builder.vertex(&letter.to_string());
        builder.set_cost(vertex, cost.parse().unwrap());
    }
    builder.build().unwrap()
}
