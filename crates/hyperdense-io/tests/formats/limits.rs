//! The limits of `docs/formats.md` that a test can afford to reach, from both sides.

use crate::support::{assert_mentions, graph, gzip, input, refusal};

#[test]
fn a_line_may_have_ten_million_fields() {
    let line = |fields: usize| "a,".repeat(fields - 1) + "a\n";
    assert_eq!(graph(&input("a --format lists --no-header", line(10_000_000))).edge_count(), 1);
    assert_mentions(refusal("a --format lists --no-header", line(10_000_001)), "limit");
}

#[test]
fn a_line_may_have_128_mebibytes() {
    let text = |bytes: usize| "a,b\n".repeat(100_000) + "a," + &"b".repeat(bytes - 3) + "\n";
    assert_eq!(graph(&input("a --format lists --no-header", text(128 << 20))).vertex_count(), 3);
    assert_mentions(refusal("a --format lists --no-header", text((128 << 20) + 2)), "128 MiB");
}

#[test]
fn json_may_nest_only_so_deep() {
    let nested = |depth: usize| format!("[{{\"items\": [1], \"more\": {}{}}}]", "[".repeat(depth), "]".repeat(depth));
    assert_eq!(graph(&input("a.json --vertex items", nested(100))).edge_count(), 1);
    assert_mentions(refusal("a.json --vertex items", nested(129)), "a.json");
}

#[test]
fn a_header_may_claim_only_so_much() {
    assert_eq!(graph(&input("a.hgr", gzip(b"1 1000\n1 2\n"))).vertex_count(), 1000);
    assert_mentions(refusal("a.hgr", "1 10000003\n1 2\n"), "never mentioned");
    assert_mentions(refusal("a.hgr", "1 1000000001\n1 2\n"), "the limit is 1000000000");
}
