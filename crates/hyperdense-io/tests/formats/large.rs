//! Files of many blocks read as a plain loop would read them, on any number of threads.

use std::collections::HashSet;
use std::fmt::Write;

use hyperdense::{Builder, Hypergraph};

use crate::support::{assert_mentions, graph, input, notes, refusal, shown_graph};

/// The same scattered numbers below `bound` on every run.
fn scattered(step: usize, bound: u64) -> u64 {
    ((step as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 20) % bound
}

/// All that must not depend on the number of threads.
#[derive(PartialEq)]
struct Reading {
    hyperedges: String,
    /// The names of the vertices in the order of their numbers.
    vertex_names: Vec<String>,
    notes: String,
}

fn read_on(threads: usize, call: &str, text: &str) -> Reading {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .unwrap();
    let input = pool.install(|| input(call, text));
    let graph = graph(&input);
    Reading {
        hyperedges: shown_graph(graph),
        vertex_names: (0..graph.vertex_count() as u32)
            .map(|vertex| graph.vertex_name(vertex).into())
            .collect(),
        notes: notes(&input),
    }
}

fn assert_reads_as(call: &str, text: &str, expected: &Hypergraph) {
    let on_one = read_on(1, call, text);
    let on_three = read_on(3, call, text);
    assert!(
        on_one == on_three,
        "the result depends on the number of threads"
    );
    assert!(
        on_one.hyperedges == shown_graph(expected),
        "the hyperedges differ from the expected"
    );
}

#[test]
fn lists_keep_their_numbers_and_words_across_blocks() {
    let item = |step| match scattered(step, 50) {
        0 => format!("é{}", scattered(step, 997)),
        1 => format!("0{}", scattered(step, 97)),
        digits => scattered(step, 10u64.pow(digits as u32 % 12 + 1)).to_string(),
    };
    let sets: Vec<Vec<String>> = (0..30_000)
        .map(|row| {
            (0..=scattered(row, 7) as usize)
                .map(|slot| item(8 * row + slot))
                .collect()
        })
        .collect();
    let text: String = sets.iter().map(|set| set.join(" ") + "\r\n").collect();
    assert_reads_as(
        "a --format lists",
        &text,
        &Hypergraph::from_sets(&sets).unwrap(),
    );
}

#[test]
fn pairs_are_joined_and_their_lines_counted_despite_quoted_line_breaks_and_scattered_keys() {
    let mut text = String::from("order,note,item\n");
    let mut builder = Builder::new();
    let mut orders: Vec<Vec<u32>> = Vec::new();
    for row in 0..30_000 {
        let order = if row % 3 == 0 {
            row / 3
        } else {
            scattered(row, row as u64 / 3 + 1) as usize
        };
        let item = format!("item {}", scattered(row, 500));
        writeln!(text, "o{order},\"a \"\"note\"\",\n1,2,3\n\",{item}").unwrap();
        orders.resize(orders.len().max(order + 1), Vec::new());
        orders[order].push(builder.vertex(&item));
    }
    for (order, items) in orders.into_iter().enumerate() {
        builder.named_edge(&format!("o{order}"), items);
    }
    assert_reads_as("a", &text, &builder.build().unwrap());
    assert_mentions(
        refusal("a", text + "x,y,z,w\n"),
        "a:90002: the row has 4 fields",
    );
}

#[test]
fn numeric_pairs_may_have_the_key_last_and_a_word_now_and_then() {
    let item = |row| {
        if row % 97 == 0 {
            format!("0{row}")
        } else {
            scattered(row, 5000).to_string()
        }
    };
    let rows: String = (0..60_000)
        .map(|row| format!("{},{},{}\n", item(row), row % 3 + 1, row / 4 + 1))
        .collect();
    let orders = (0..15_000).map(|order| (4 * order..4 * order + 4).map(item));
    assert_reads_as(
        "a",
        &format!("item,qty,order\n{rows}"),
        &Hypergraph::from_sets(orders).unwrap(),
    );
}

#[test]
fn a_graph_keeps_the_first_of_equal_edges_in_order() {
    let edges: Vec<[u64; 2]> = (0..80_000)
        .map(|step| [scattered(step, 401), scattered(7 * step, 397)])
        .collect();
    let text: String = edges
        .iter()
        .map(|[left, right]| format!("{left} {right}\n"))
        .collect();
    let mut seen = HashSet::new();
    let mut simple = Vec::new();
    for [left, right] in edges {
        if left != right && seen.insert((left.min(right), left.max(right))) {
            simple.push([left.to_string(), right.to_string()]);
        }
    }
    assert_reads_as("a", &text, &Hypergraph::from_sets(simple).unwrap());
}

#[test]
fn a_json_document_may_be_one_long_line() {
    let sets: Vec<[String; 2]> = (0..20_000)
        .map(|step| [format!("ü{}", scattered(step, 90)), step.to_string()])
        .collect();
    let records: Vec<String> = sets
        .iter()
        .map(|items| format!("{{\"items\": {items:?}, \"paid\": true}}"))
        .collect();
    assert_reads_as(
        "a",
        &format!("{{\"orders\": [{}]}}", records.join(",")),
        &Hypergraph::from_sets(&sets).unwrap(),
    );
}
