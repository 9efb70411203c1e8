//! Bad input is refused with its file, line and cause, and never panics.

use hyperdense_io::{Format, Source, read};

use crate::samples::{Sample, all};
use crate::support::{assert_mentions, gzip, options, refusal, try_read};

#[test]
fn each_fault_names_its_line_and_cause() {
    for (call, text, cause) in [
        ("a", "", "a: it is empty"),
        ("a", "<!DOCTYPE html>\n<html>", "a: this is HTML or XML"),
        (
            "a",
            "\0\x01\x02\x03\0\0\x04\x05\x06\0",
            "a: this is not text",
        ),
        (
            "a",
            "gin,rum\n\"lime,ice\nrum\n",
            "a:2: a quote opens here and is not closed",
        ),
        (
            "a",
            "order,item\n1,gin\n1,rum\n1,ice\n2,salt, coarse\n3,gin\n3,ice\n4,gin\n4,rum\n",
            "a:5: the row has 3 fields and the header has 2",
        ),
        (
            "a",
            "order,item\n1,tea\n1,gin\n,rum\n,ice\n",
            "a:4: \"order\" is empty here and in many other rows",
        ),
        (
            "a --edge order --vertex item",
            "order,item,qty\n1,,2\n",
            "no row has both \"order\" and \"item\"",
        ),
        (
            "a --vertex item",
            "item,item,order\na,b,1\n",
            "columns 1 and 2 are both named \"item\"",
        ),
        (
            "a --cost-column price",
            "order,item,price\n1,gin,-2\n",
            "a:2: the cost \"-2\" is negative",
        ),
        (
            "a --weight-column value",
            "order,item,value\n1,gin,9e18\n2,gin,9e18\n",
            "overflow",
        ),
        (
            "a --format matrix",
            "gin,rum,ice\n1,0,1\n0,1\n",
            "a:3: the row has 2 fields and the table has 3",
        ),
        (
            "a --format matrix",
            "id,gin,rum\na,1,0\nb,0,maybe\n",
            "a:3: column 3 holds \"maybe\"",
        ),
        (
            "a --format graph",
            "1 2\n3\n",
            "a:2: an edge needs two ends",
        ),
        (
            "a",
            "start,end\n5,3\n",
            "a:2: the interval ends at 3, before its start at 5",
        ),
        (
            "a --format intervals",
            "start,end\n2024-02-30,2024-03-01\n",
            "a:2: the start \"2024-02-30\" is neither",
        ),
        (
            "a",
            "start,end\n2024-01-01 09:00Z,2024-01-01 10:00\n",
            "a:2: this row is in seconds of local time, and others are in seconds of UTC",
        ),
        (
            "a",
            "start,end\n13/01/2024,14/01/2024\n01/15/2024,01/16/2024\n",
            "a:3: there is no such date with the day first",
        ),
        (
            "a.bed",
            "chr1\t5\t9\nchr1\t7",
            "a.bed:2: the end is missing",
        ),
        (
            "a.bed --transpose",
            "chr1\t5\t9\n",
            "--transpose does not apply to intervals",
        ),
        (
            "a.hgr --edge 1",
            "1 2\n1 2\n",
            "--edge does not apply to hmetis",
        ),
        (
            "a.hgr",
            "3 4\n1 2\n",
            "a.hgr:1: the header claims 3 hyperedges, but the file has 1",
        ),
        (
            "a.hgr",
            "1 4\n1 5\n",
            "a.hgr:2: a vertex is 5, but the header has 4",
        ),
        ("a.hgr", "1 4\n1 2\n3\n", "a.hgr:3: there are more lines"),
        (
            "a.hgr",
            "1 2 10\n1 2\n3\n",
            "claims 2 vertex costs, but the file has 1",
        ),
        (
            "a",
            "p edge 3 3\ne 1 2\n",
            "a:1: the header claims 3 edges, but the file has 1",
        ),
        ("a", "p edge 3 1\ne 0 2\n", "a:2: a vertex is 0"),
        (
            "a",
            "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 3\n",
            "a:2: the header claims 2 entries",
        ),
        (
            "a",
            "m=2 n=2 knapsack size=3\n1 1\n1 1\n1 0\n0",
            "a:1: the header claims 2 rows of the matrix, but the file has 1",
        ),
        (
            "a",
            "2 1 int\n0 1 5\n3\n",
            "a:1: the header claims 2 costs, but the file has 1",
        ),
        (
            "a.json",
            "[[\"gin\"],\n[\"rum\"",
            "a.json:2: the JSON stops short",
        ),
        (
            "a.json",
            "[[\"gin\"],\n[rum]]",
            "a.json:2: this is not valid JSON",
        ),
        (
            "a.jsonl",
            "[1]\n[2]\n[3,]\n",
            "a.jsonl:3: this is not valid JSON",
        ),
        (
            "a.json",
            "[[123456789012345678901234]]",
            "write it as a string",
        ),
        (
            "a --encoding klingon",
            "1 2\n",
            "there is no encoding \"klingon\"",
        ),
        ("a --sheet 1", "1 2\n", "--sheet applies to a workbook"),
    ] {
        assert_mentions(refusal(call, text), cause);
    }
}

#[test]
fn hif_is_held_to_its_schema() {
    for (members, cause) in [
        (r#""metadata": {}"#, "needs the key \"incidences\""),
        (r#""incidences": [], "node": []"#, "did you mean \"nodes\"?"),
        (r#""incidences": {"a": 1}"#, "has to be an array"),
        (r#""incidences": [], "metadata": 3"#, "has to be an object"),
        (
            r#""incidences": [], "network-type": "mixed""#,
            "no network type \"mixed\"",
        ),
        (
            r#""incidences": [{"node": 1}]"#,
            "the key \"edge\" is missing",
        ),
        (
            r#""incidences": [{"edge": 1, "node": 0.5}]"#,
            "a string or an integer",
        ),
        (
            r#""incidences": [{"edge": 1, "node": 1, "colour": 2}]"#,
            "no key \"colour\"",
        ),
        (
            r#""incidences": [{"edge": 1, "node": 1, "direction": "up"}]"#,
            "no direction \"up\"",
        ),
        (
            r#""incidences": [{"edge": 1, "node": 1, "weight": "2"}]"#,
            "has to be a number",
        ),
        (
            r#""incidences": [], "nodes": [{"node": 1, "attrs": []}]"#,
            "expected an object",
        ),
        (
            r#""incidences": [], "nodes": [{"node": 1, "weight": -1}]"#,
            "is negative",
        ),
    ] {
        assert_mentions(refusal("a --format hif", format!("{{{members}}}")), cause);
    }
}

#[test]
fn input_past_a_limit_is_refused_without_taking_the_memory() {
    for (call, text, cause) in [
        (
            "a.hgr",
            "1 4000000000\n1\n",
            "claims 4000000000 vertices, and the limit is 1000000000",
        ),
        (
            "a.hgr",
            "1 900000000\n1\n",
            "10000000 that are never mentioned",
        ),
        ("a", "p edge 900000000 1\ne 1 2\n", "never mentioned"),
        (
            "a",
            "%%MatrixMarket matrix coordinate pattern general\n900000000 2 1\n1 1\n",
            "never mentioned",
        ),
        (
            "a",
            "%%MatrixMarket matrix array real general\n900000000 900000000\n1\n",
            "cut off",
        ),
        (
            "a",
            "m=900000000 n=900000000 knapsack size=1\n1\n",
            "cut off",
        ),
        ("a", "900000000 900000000 int\n1 2 3\n", "cut off"),
        (
            "a.json",
            &("[".repeat(500) + &"]".repeat(500)),
            "nested deeper than the limit",
        ),
    ] {
        assert_mentions(refusal(call, text), cause);
    }
    let endless_line = zstd::encode_all(&[b'x'; 1 << 20][..], 1)
        .unwrap()
        .repeat(200);
    assert_mentions(
        refusal("a", endless_line),
        "a:1: a line or a quoted field is longer than the limit",
    );
    let endless_sheet = zstd::encode_all(&[b"PK\x03\x04", &[0; 1 << 20][..]].concat()[..], 1)
        .unwrap()
        .repeat(300);
    assert_mentions(
        refusal("a", endless_sheet),
        "it unpacks to more than 256 MiB",
    );
}

#[test]
fn a_cut_off_archive_and_a_missing_file_say_so() {
    let text = "1 2 3\n4 5\n".repeat(100);
    for (packed, name) in [
        (gzip(text.as_bytes()), "gzip"),
        (zstd::encode_all(text.as_bytes(), 1).unwrap(), "zstd"),
    ] {
        assert_mentions(
            refusal("a", &packed[..packed.len() - 5]),
            &format!("the {name} data is cut off"),
        );
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("orders.csv"), "").unwrap();
    let error = read(&Source::path(folder.path().join("order.csv")), &options("")).unwrap_err();
    assert_mentions(
        error,
        "order.csv: no such file; did you mean \"orders.csv\"?",
    );
}

#[test]
fn a_sample_cut_anywhere_or_read_as_any_format_is_read_or_refused_by_name() {
    let check = |call: &str, bytes: &[u8]| {
        if let Err(error) = try_read(call, bytes) {
            assert!(
                call.starts_with(error.file()) && !error.file().is_empty(),
                "{error}"
            );
        }
    };
    for &Sample { call, text, .. } in all() {
        for end in 0..text.len() {
            check(call, &text.as_bytes()[..end]);
        }
        for format in Format::ALL {
            check(&format!("a --format {format}"), text.as_bytes());
        }
    }
}
