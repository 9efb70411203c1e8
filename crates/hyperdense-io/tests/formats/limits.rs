//! The limits of `docs/formats.md` that a test can afford to reach, from both sides.

use crate::support::{assert_mentions, graph, gzip, input, refusal};

#[test]
fn a_line_may_have_ten_million_fields() {
    let line = |fields: usize| "a,".repeat(fields - 1) + "a\n";
    assert_eq!(
        graph(&input("a --format lists --no-header", line(10_000_000))).edge_count(),
        1
    );
    assert_mentions(
        refusal("a --format lists --no-header", line(10_000_001)),
        "a:1: the line has more fields than the limit of 10000000",
    );
}

#[test]
fn a_line_may_have_128_mebibytes() {
    let text = |bytes: usize| "a,b\n".repeat(100_000) + "a," + &"b".repeat(bytes - 3) + "\n";
    assert_eq!(
        graph(&input("a --format lists --no-header", text(128 << 20))).vertex_count(),
        3
    );
    assert_mentions(
        refusal("a --format lists --no-header", text((128 << 20) + 2)),
        "128 MiB",
    );
}

#[test]
fn json_may_nest_only_so_deep() {
    let nested = |depth: usize| {
        format!(
            "[{{\"items\": [1], \"more\": {}{}}}]",
            "[".repeat(depth),
            "]".repeat(depth)
        )
    };
    // The array and the record are two more levels.
    assert_eq!(
        graph(&input("a.json --vertex items", nested(125))).edge_count(),
        1
    );
    assert_mentions(
        refusal("a.json --vertex items", nested(126)),
        "a.json: the JSON is nested deeper than the limit of 128",
    );
}

#[test]
fn a_header_may_name_a_million_columns() {
    let table = |columns: usize| "order,sku".to_owned() + &",x".repeat(columns - 2) + "\n7,gin\n";
    let call = "a --format pairs --header --edge 1 --vertex 2";
    assert_eq!(graph(&input(call, table(1_000_000))).edge_count(), 1);
    assert_mentions(refusal(call, table(1_000_001)), "limit of 1000000");
}

#[test]
fn whole_amounts_may_add_up_to_18_digits() {
    let table = |weight: u64| format!("order,sku,weight\n7,gin,{weight}\n8,rum,{weight}\n");
    let call = "a --edge order --vertex sku --weight-column weight";
    assert_eq!(
        graph(&input(call, table(499_999_999_999_999_999))).edge_count(),
        2
    );
    assert_mentions(refusal(call, table(4_999_999_999_999_999_999)), "overflow");
}

#[test]
fn a_header_may_claim_only_so_much() {
    assert_eq!(
        graph(&input("a.hgr", gzip(b"1 10000002\n1 2\n"))).vertex_count(),
        10_000_002
    );
    assert_mentions(refusal("a.hgr", "1 10000003\n1 2\n"), "never mentioned");
    assert_mentions(
        refusal("a.hgr", "1 1000000001\n1 2\n"),
        "the limit is 1000000000",
    );
}
