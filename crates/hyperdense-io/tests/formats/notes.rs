//! Suspicious data is read, with a note that names the line.

use crate::samples::{ROWS, Sample, TABLES};
use crate::support::{assert_mentions, input, notes};

#[test]
fn each_suspicion_gets_its_note() {
    let long = "10 200 3000\n".repeat(1200) + "10 20";
    for (call, text, note) in [
        (
            "a",
            "order,item\n1,gin\nOrder,Item\n2,rum\n",
            "a:3: skipped a repeat of the header",
        ),
        (
            "a",
            "gin,rum\n<<<<<<< HEAD\ngin\n=======\nrum\n>>>>>>> other\n",
            "a:2: skipped a merge-conflict mark; both sides of the conflict were read (and 2 more",
        ),
        (
            "a",
            "1 2 3\n4 five 6\n7\n",
            "a:2: read \"five\" as a vertex, among numeric ids",
        ),
        (
            "a",
            "5 4\n0 1\n1 2\n2 3\n3 4\n",
            "a:1: skipped \"5 4\" as a count line",
        ),
        (
            "a",
            "9 7\n0 1\n1 2\n2 3\n",
            "a:1: read \"9 7\" as an edge, but it looks like counts, though 3 lines follow",
        ),
        (
            "a --format graph",
            "4 4 9\n1 2\n2 3\n",
            "a:1: this line claims 9 edges, but the file has 2; is it cut off?",
        ),
        (
            "a",
            "# Nodes: 3 Edges: 5\n1 2\n2 3\n",
            "a:1: this line claims 5 edges, but the file has 2",
        ),
        (
            "a",
            "order,item,qty\n1,gin,2\n1,rum,1\n2,ru",
            "a:4: the row has 2 of 3 fields; is it cut off?",
        ),
        (
            "a",
            "gin,tonic\nrum\ngin,ton",
            "a:3: the file stops right after \"ton\"",
        ),
        ("a", &long, "a:1201: the file stops right after \"20\""),
        (
            "a",
            "gin,rum\nGin\n",
            "a:2: \"Gin\" and \"gin\" differ only by case",
        ),
        (
            "a",
            "gin,rum\ngin,NONE,rum\n",
            "a:2: read \"NONE\" as the name of a vertex, but it looks like a missing value",
        ),
        (
            "a",
            "order,item\n1,gin\nNA,rum\n",
            "a:3: read \"NA\" as the name of a hyperedge",
        ),
        (
            "a",
            "order,item,Quantity\n1,gin,2\n2,gin,-2\n",
            "a:3: \"Quantity\" is \"-2\"",
        ),
        (
            "a",
            "1 2 -1\n3 -1\n4 5 6 -1\n2 -1\n",
            "a:1: \"-1\" is in every hyperedge",
        ),
        (
            "a",
            "order,item\n1,gin\n1,\n",
            "a:3: skipped 1 row in which \"item\" is empty, so 1 hyperedge may look complete",
        ),
        (
            "a",
            "order,item\n1,12\n2,12.0\n",
            "a:3: \"12.0\" and \"12\" are two vertices",
        ),
        (
            "a",
            "order,item\n1,4.00638E+12\n",
            "a:2: \"4.00638E+12\" looks like a long id that a spreadsheet rounded",
        ),
        (
            "a",
            "order,items\n1,\"gin, rum\"\n2,gin\n",
            "a:2: read \"gin, rum\" as one vertex; pass --split , if it is several",
        ),
        (
            "a --cost-column price",
            "order,item,price\n1,gin,2\n2,gin,3\n",
            "a:3: \"gin\" costs 3 here and 2 on line 2",
        ),
        (
            "a",
            "1 2\n2 1\n3 3\n",
            "a: dropped 1 repeated or reversed edge and 1 loop",
        ),
        (
            "a",
            "gin,rum\n# 5 pencil\ngin\n",
            "a:2: skipped \"# 5 pencil\" as a comment",
        ),
        (
            "a",
            "order,item\n\"1\n\",gin\n2,NULL\n",
            "a:4: read \"NULL\"",
        ),
    ] {
        assert_mentions(notes(&input(call, text)), note);
    }
}

#[test]
fn clean_files_get_no_note() {
    for &Sample { call, text, .. } in TABLES
        .iter()
        .chain(ROWS)
        .filter(|sample| !sample.expected.starts_with("graph"))
    {
        // Equal weights on an order's lines could be its total or not, which is worth a note in any file.
        assert!(
            notes(&input(call, text))
                .lines()
                .all(|note| note.contains("--weight-by")),
            "{text}"
        );
    }
}
