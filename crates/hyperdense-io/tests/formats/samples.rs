//! A small sample of each format, with what it holds.

use hyperdense_io::{Format, ReadOptions, Source, read};

use crate::support::{assert_mentions, graph, input, options, refusal, shown};

pub(crate) struct Sample {
    /// A file name, and then flags.
    pub(crate) call: &'static str,
    pub(crate) text: &'static str,
    /// What the file holds, as [`shown`] writes it.
    pub(crate) expected: &'static str,
}

/// Comma-separated tables with a header.
pub(crate) const TABLES: &[Sample] = &[
    Sample {
        call: "a.csv",
        text: "order,product\nA1,gin\nA1,crème\nB2,gin\nB2,007\nB2,7\n",
        expected: "pairs: A1=crème+gin | B2=007+7+gin",
    },
    Sample {
        call: "a.csv --edge order_no --vertex sku --cost-column price --weight-column profit",
        text: "order_no,sku,price,profit\n17,gin,18.5,2.25\n17,crème,4,2.25\n9,gin,18.5,3\n",
        expected: "pairs: 17=crème$4+gin$18.5*2.25 | 9=gin$18.5*3",
    },
    Sample {
        call: "a.csv",
        text: "drink,item1,item2,item3\nfizz,gin,soda,crème\nneat,gin,,\nmule,rum,soda,\n",
        expected: "wide: fizz=crème+gin+soda | neat=gin | mule=rum+soda",
    },
    Sample {
        call: "a.csv",
        text: "drink,gin,crème,rum\nfizz,1,1,0\nneat,1,0,0\nmix,0,1,1\n",
        expected: "matrix: fizz=crème+gin | neat=gin | mix=crème+rum",
    },
    Sample {
        call: "a.csv --format missing",
        text: "id,age,pöids\np,,170\nq,,\nr,31,\n",
        expected: "missing: p=age | q=age+pöids | r=pöids",
    },
    Sample {
        call: "a.csv",
        text: "source,target\nann,zoë\nzoë,bob\nzoë,ann\nbob,bob\n",
        expected: "graph: ann+zoë | bob+zoë",
    },
    Sample {
        call: "a.csv",
        text: "start,end\n2024-03-13 09:00,2024-03-13 10:30\n2024-03-01 23:00,2024-03-02 01:00\n",
        expected: "intervals: [2024-03-13T09:00:00 2024-03-13T10:30:00) | [2024-03-01T23:00:00 2024-03-02T01:00:00)",
    },
    Sample {
        call: "a.csv --weight-column value",
        text: "begin,end,value\n-1.5,2.25,3\n2,7,0.5\n",
        expected: "intervals: [-1.5 2.25)*3 | [2 7)*0.5",
    },
];

/// Comma-separated rows without a header.
pub(crate) const ROWS: &[Sample] = &[
    Sample {
        call: "a.csv",
        text: "gin,crème,lime\ngin\nlime,rum\n",
        expected: "lists: crème+gin+lime | gin | lime+rum",
    },
    Sample {
        call: "a.csv --edge 1",
        text: "fizz,gin,crème\nneat,gin\n",
        expected: "lists: fizz=crème+gin | neat=gin",
    },
    Sample {
        call: "a.txt",
        text: "10,2,33\n2\n33,4,4\n",
        expected: "lists: 10+2+33 | 2 | 33+4",
    },
    Sample {
        call: "a.txt",
        text: "0,1\n1,2\n2,0\n1,0\n",
        expected: "graph: 0+1 | 1+2 | 0+2",
    },
    Sample {
        call: "a.txt --format neighborhoods",
        text: "1,2\n2,3\n3,1\n3,7\n",
        expected: "neighborhoods: 1=2+3 | 2=1+3 | 3=1+2+7 | 7=3",
    },
    Sample {
        call: "a.txt --format closed-neighborhoods",
        text: "1,2\n2,7\n",
        expected: "closed-neighborhoods: 1=1+2 | 2=1+2+7 | 7=2+7",
    },
    Sample {
        call: "a.txt",
        text: "1,0,1\n0,0,1\n",
        expected: "matrix: 1+3 | 3 | (2)",
    },
    Sample {
        call: "a.txt",
        text: "chr1,5,9,exon\nchr2,0,4,café\n",
        expected: "bed: exon=chr1[5 9) | café=chr2[0 4)",
    },
];

pub(crate) const OTHERS: &[Sample] = &[
    Sample {
        call: "a.txt",
        text: "[[\"gin\", \"crème\"],\n[7, \"007\"],\n[]]\n",
        expected: "json: crème+gin | 007+7 | ",
    },
    Sample {
        call: "a.gmx",
        text: "fizz\tneat\nna\tna\ngin\tcrème\nsoda\n",
        expected: "columns: fizz=gin+soda | neat=crème",
    },
    Sample {
        call: "a.hgr",
        text: "c a remark\np hs 4 2\n1 2 3\n3\n",
        expected: "pace: 1+2+3 | 3 | (4)",
    },
    Sample {
        call: "a.gr",
        text: "p tw 3 2\n1 2\n3 2\n",
        expected: "pace: 1+2 | 2+3",
    },
    Sample {
        call: "a.txt",
        text: "@CONVERTED_FROM_TEXT\n@ITEM=1=gin\n1 2\n@ITEM=2=crème\n2 3\n",
        expected: "spmf: crème+gin | 3+crème",
    },
    Sample {
        call: "a.txt",
        text: "1 2:7:3 4\n2:5:5\n",
        expected: "spmf: 1+2*7 | 2*5",
    },
    Sample {
        call: "a.graph",
        text: "3 2\n2\n1 3\n2\n",
        expected: "metis: 1+2 | 2+3",
    },
    Sample {
        call: "a.txt",
        text: "[\"gin\", \"crème\"]\n[\"rum\"]\n",
        expected: "json: crème+gin | rum",
    },
    Sample {
        call: "a.txt",
        text: "{\"fizz\": [\"gin\", \"soda\"],\n\"neat\": [\"gin\"]}\n",
        expected: "json: fizz=gin+soda | neat=gin",
    },
    Sample {
        call: "a.json --vertex lines.sku --cost-column lines.price --weight-column total",
        text: "{\"count\": 2, \"orders\": [\n{\"id\": \"b\", \"total\": 2.5, \"lines\": [{\"sku\": \"gin\", \"price\": 3}]},\n\
         {\"id\": \"a\", \"total\": 1, \"lines\": [{\"sku\": \"gin\", \"price\": 3}, {\"sku\": \"rum\", \"price\": 1}]}]}\n",
        expected: "json: b=gin$3*2.5 | a=gin$3+rum",
    },
    Sample {
        call: "a.jsonl",
        text: "{\"order\": 7, \"item\": \"gin\"}\n{\"order\": 5, \"item\": \"rum\"}\n{\"order\": 7, \"item\": \"lime\"}\n",
        expected: "json: 7=gin+lime | 5=rum",
    },
    Sample {
        call: "a.jsonl",
        text: "{\"name\": \"neat\", \"items\": [\"gin\"]}\n",
        expected: "json: neat=gin",
    },
    Sample {
        call: "a.json",
        text: "{\"nodes\": [{\"node\": \"é\", \"weight\": 2.5}, {\"node\": 9}],\n\"incidences\": [{\"edge\": \"b\", \"node\": \"é\"},\n\
         {\"edge\": \"a\", \"node\": 1}, {\"edge\": \"b\", \"node\": 1}],\n\"edges\": [{\"edge\": \"a\", \"weight\": 3}, {\"edge\": \"c\"}]}\n",
        expected: "hif: b=1+é$2.5 | a=1*3 | c= | (9)",
    },
    Sample {
        call: "a.txt",
        text: "c a triangle's side\np edge 4 3\nn 2 5\ne 1 2\ne 2 1\ne 3 2\n",
        expected: "dimacs: 1+2$5 | 2$5+3 | (4)",
    },
    Sample {
        call: "a.hgr",
        text: "% nets\n2 4\n1 2 3\n3\n",
        expected: "hmetis: 1+2+3 | 3 | (4)",
    },
    Sample {
        call: "a.txt",
        text: "2 3 11\n5 1 2\n7 2 3\n1\n4\n1\n",
        expected: "hmetis: 1+2$4*5 | 2$4+3*7",
    },
    Sample {
        call: "a.txt",
        text: "%%MatrixMarket matrix coordinate real general\n% a note\n3 3 4\n3 1 1.5\n1 2 -2\n1 1 1e3\n2 3 0\n",
        expected: "mtx: 1+2 |  | 1 | (3)",
    },
    Sample {
        call: "a.txt",
        text: "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 3\n1 1\n2 1\n3 2\n",
        expected: "mtx: 1+2 | 2+3",
    },
    Sample {
        call: "a.txt",
        text: "%%MatrixMarket matrix array integer general\n2 3\n1\n0\n0\n4\n2\n2\n",
        expected: "mtx: 1+3 | 2+3",
    },
    Sample {
        call: "a.txt",
        text: "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n0\n2\n",
        expected: "mtx: 1+2 | 2+3",
    },
    Sample {
        call: "a.txt",
        text: "\nm=2   n=3   knapsack size=9\n\nThe profit of 2 items:\n5 8\n\nThe weight of 3 elements:\n2 4 1\n\nRelation matrix\n1 1 0\n0 1 1\n",
        expected: "sukp: 1$2+2$4*5 | 2$4+3*8",
    },
    Sample {
        call: "a.txt",
        text: "3 2 float\n0 0 1.5\n0 2 0.25\n4 1 2\n3 5\n",
        expected: "qkp: 0$4*1.5 | 0$4+2$2*0.25 | (1)",
    },
    Sample {
        call: "a.txt",
        text: "browser hide all\ntrack name=\"a b\"\n1\t5\t9\ntrack name=c\n# more\nX\t0\t4\n",
        expected: "bed: 1[5 9) | X[0 4)",
    },
];

pub(crate) fn all() -> impl Iterator<Item = &'static Sample> {
    TABLES.iter().chain(ROWS).chain(OTHERS)
}

#[test]
fn each_sample_is_detected_and_reads_the_same_when_its_format_is_named() {
    for &Sample {
        call,
        text,
        expected,
    } in all()
    {
        let detected = input(call, text);
        assert_eq!(shown(&detected), expected);
        assert_eq!(
            shown(&input(
                &format!("{call} --format {}", detected.format),
                text
            )),
            expected
        );
        assert!(detected.description.starts_with(detected.format.name()));
    }
}

#[test]
fn every_format_of_one_file_has_a_sample() {
    let is_sampled =
        |format: &&Format| all().any(|sample| sample.expected.starts_with(&format!("{format}:")));
    assert_eq!(
        Format::ALL
            .iter()
            .filter(|format| !is_sampled(format))
            .collect::<Vec<_>>(),
        [&Format::Simplices]
    );
}

#[test]
fn either_file_of_simplices_finds_the_other_and_the_labels() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("nverts", "2\n1\n"),
        ("simplices", "3\n1\n2\n"),
        ("node-labels", "1 ann lee\n2 bob\n3 bob\n"),
    ];
    let paths = files.map(|(part, _)| folder.path().join(format!("mail-{part}.txt")));
    for (path, (_, text)) in paths.iter().zip(files) {
        std::fs::write(path, text).unwrap();
    }
    for path in &paths[..2] {
        let input = read(&Source::path(path), &ReadOptions::default()).unwrap();
        assert_eq!(shown(&input), "simplices: ann lee+bob (3) | bob (2)");
        assert!(paths.iter().all(|path| input.files.contains(path)));
    }
    std::fs::write(&paths[1], "3\n1\n").unwrap();
    assert_mentions(
        read(&Source::path(&paths[0]), &options("")).unwrap_err(),
        "add up to 3, but 2 vertices",
    );
    std::fs::remove_file(&paths[1]).unwrap();
    assert_mentions(
        read(&Source::path(&paths[0]), &options("")).unwrap_err(),
        "needs both",
    );
}

#[test]
fn options_change_the_reading() {
    let lines = "day,no,item,paid\nmon,1,gin,2\ntue,1,Gin,3\nmon,1,rum,4\n";
    let drinks = "drink,parts\nfizz,gin; soda\nneat,gin\n";
    for (call, text, expected) in [
        (
            "a.csv --edge day,no --vertex 3",
            lines,
            "pairs: mon|1=gin+rum | tue|1=Gin",
        ),
        (
            "a.csv --edge DAY --vertex it* --ignore-case",
            lines,
            "pairs: mon=gin+rum | tue=gin",
        ),
        (
            "a.csv --edge day --vertex item --weight-column paid",
            lines,
            "pairs: mon=gin+rum*6 | tue=Gin*3",
        ),
        (
            "a.csv --edge day --vertex item --cost-column paid --transpose",
            lines,
            "pairs: gin=mon*2 | Gin=tue*3 | rum=mon*4",
        ),
        (
            "a.csv --vertex day,item",
            lines,
            "wide: gin+mon | Gin+tue | mon+rum",
        ),
        (
            "a.csv --vertex day,item --format graph --weight-column paid",
            lines,
            "graph: gin+mon*2 | Gin+tue*3 | mon+rum*4",
        ),
        ("a.csv --split ;", drinks, "wide: fizz=gin+soda | neat=gin"),
        (
            "a.csv --vertex a,b",
            "order,\"a,b\"\nx,gin\n",
            "pairs: x=gin",
        ),
        (
            "a.txt --weight-column 1",
            "3 gin rum\n2 gin\n",
            "lists: gin+rum*3 | gin*2",
        ),
        (
            "a.txt --separator none",
            "whole milk\nrye bread\n",
            "lists: whole milk | rye bread",
        ),
        (
            "a.txt --format neighborhoods",
            "p edge 3 1\ne 1 2\n",
            "neighborhoods: 2 | 1 |  | (3)",
        ),
    ] {
        assert_eq!(shown(&input(call, text)), expected, "{call}");
    }
}

#[test]
fn a_column_of_vertices_names_tracks_only_if_intervals_are_asked_for() {
    let rooms = "room,start,end\nred,1,2\nblue,1,3\n";
    assert_mentions(
        refusal("a.csv --vertex room", rooms),
        "cannot tell which columns to read",
    );
    assert_eq!(
        shown(&input("a.csv --vertex room --format intervals", rooms)),
        "intervals: red[1 2) | blue[1 3)"
    );
}

#[test]
fn whole_numbers_are_numbered_in_numeric_order_and_names_stay_text() {
    for (text, names) in [
        ("30 4 1000\n4\n", &["4", "30", "1000"][..]),
        (
            "9000000000001 2000000000 70\n3000000000\n",
            &["70", "2000000000", "3000000000", "9000000000001"],
        ),
        ("7 007 +7 7.0\n7\n", &["7", "007", "+7", "7.0"]),
    ] {
        let input = input("a.txt", text);
        let graph = graph(&input);
        assert_eq!(
            (0..graph.vertex_count() as u32)
                .map(|vertex| graph.vertex_name(vertex))
                .collect::<Vec<_>>(),
            names
        );
    }
}

#[test]
fn a_knapsack_has_its_capacity_and_a_table_its_headings() {
    let knapsack = all()
        .find(|sample| sample.expected.starts_with("sukp"))
        .unwrap();
    assert_eq!(input(knapsack.call, knapsack.text).capacity, Some(9.into()));
    let table = input(TABLES[0].call, TABLES[0].text);
    assert_eq!(table.edge_column.as_deref(), Some("order"));
    assert_eq!(table.vertex_column.as_deref(), Some("product"));
    assert_eq!(
        table.description,
        "pairs: one hyperedge per \"order\", vertices from \"product\"; comma-separated, with a header"
    );
}
