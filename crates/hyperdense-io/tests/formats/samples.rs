//! A small sample of each format, with what it holds.

use hyperdense_io::{Format, ReadOptions, Source, read};

use crate::support::{assert_mentions, graph, input, options, shown};

/// A file name with flags, the file, and what it holds.
pub(crate) type Sample = (&'static str, &'static str, &'static str);

/// Comma-separated tables with a header.
pub(crate) const TABLES: &[Sample] = &[
    (
        "a.csv",
        "order,product\nA1,gin\nA1,crème\nB2,gin\nB2,007\nB2,7\n",
        "pairs: A1=crème+gin | B2=007+7+gin",
    ),
    (
        "a.csv --edge order_no --vertex sku --cost-column price --weight-column profit",
        "order_no,sku,price,profit\n17,gin,18.5,2.25\n17,crème,4,2.25\n9,gin,18.5,3\n",
        "pairs: 17=crème$4+gin$18.5*2.25 | 9=gin$18.5*3",
    ),
    (
        "a.csv",
        "drink,item1,item2,item3\nfizz,gin,soda,crème\nneat,gin,,\nmule,rum,soda,\n",
        "wide: fizz=crème+gin+soda | neat=gin | mule=rum+soda",
    ),
    (
        "a.csv",
        "drink,gin,crème,rum\nfizz,1,1,0\nneat,1,0,0\nmix,0,1,1\n",
        "matrix: fizz=crème+gin | neat=gin | mix=crème+rum",
    ),
    (
        "a.csv --format missing",
        "id,age,pöids\np,,170\nq,,\nr,31,\n",
        "missing: p=age | q=age+pöids | r=pöids",
    ),
    (
        "a.csv",
        "source,target\nann,zoë\nzoë,bob\nzoë,ann\nbob,bob\n",
        "graph: ann+zoë | bob+zoë",
    ),
    (
        "a.csv",
        "start,end\n2024-03-13 09:00,2024-03-13 10:30\n2024-03-01 23:00,2024-03-02 01:00\n",
        "intervals: [2024-03-13T09:00:00 2024-03-13T10:30:00) | [2024-03-01T23:00:00 2024-03-02T01:00:00)",
    ),
    (
        "a.csv --weight-column value",
        "begin,end,value\n-1.5,2.25,3\n2,7,0.5\n",
        "intervals: [-1.5 2.25)*3 | [2 7)*0.5",
    ),
];

/// Comma-separated rows without a header.
pub(crate) const ROWS: &[Sample] = &[
    (
        "a.csv",
        "gin,crème,lime\ngin\nlime,rum\n",
        "lists: crème+gin+lime | gin | lime+rum",
    ),
    (
        "a.csv --edge 1",
        "fizz,gin,crème\nneat,gin\n",
        "lists: fizz=crème+gin | neat=gin",
    ),
    ("a.txt", "10,2,33\n2\n33,4,4\n", "lists: 10+2+33 | 2 | 33+4"),
    ("a.txt", "0,1\n1,2\n2,0\n1,0\n", "graph: 0+1 | 1+2 | 0+2"),
    (
        "a.txt --format neighborhoods",
        "1,2\n2,3\n3,1\n3,7\n",
        "neighborhoods: 1=2+3 | 2=1+3 | 3=1+2+7 | 7=3",
    ),
    (
        "a.txt --format closed-neighborhoods",
        "1,2\n2,7\n",
        "closed-neighborhoods: 1=1+2 | 2=1+2+7 | 7=2+7",
    ),
    ("a.txt", "1,0,1\n0,0,1\n", "matrix: 1+3 | 3 | (2)"),
    (
        "a.txt",
        "chr1,5,9,exon\nchr2,0,4,café\n",
        "bed: exon=chr1[5 9) | café=chr2[0 4)",
    ),
];

pub(crate) const OTHERS: &[Sample] = &[
    (
        "a.txt",
        "[[\"gin\", \"crème\"],\n[7, \"007\"],\n[]]\n",
        "json: crème+gin | 007+7 | ",
    ),
    (
        "a.gmx",
        "fizz\tneat\nna\tna\ngin\tcrème\nsoda\n",
        "columns: fizz=gin+soda | neat=crème",
    ),
    (
        "a.hgr",
        "c a remark\np hs 4 2\n1 2 3\n3\n",
        "pace: 1+2+3 | 3 | (4)",
    ),
    ("a.gr", "p tw 3 2\n1 2\n3 2\n", "pace: 1+2 | 2+3"),
    (
        "a.txt",
        "@CONVERTED_FROM_TEXT\n@ITEM=1=gin\n1 2\n@ITEM=2=crème\n2 3\n",
        "spmf: crème+gin | 3+crème",
    ),
    ("a.txt", "1 2:7:3 4\n2:5:5\n", "spmf: 1+2*7 | 2*5"),
    ("a.graph", "3 2\n2\n1 3\n2\n", "metis: 1+2 | 2+3"),
    (
        "a.txt",
        "[\"gin\", \"crème\"]\n[\"rum\"]\n",
        "json: crème+gin | rum",
    ),
    (
        "a.txt",
        "{\"fizz\": [\"gin\", \"soda\"],\n\"neat\": [\"gin\"]}\n",
        "json: fizz=gin+soda | neat=gin",
    ),
    (
        "a.json --vertex lines.sku --cost-column lines.price --weight-column total",
        "{\"count\": 2, \"orders\": [\n{\"id\": \"b\", \"total\": 2.5, \"lines\": [{\"sku\": \"gin\", \"price\": 3}]},\n\
         {\"id\": \"a\", \"total\": 1, \"lines\": [{\"sku\": \"gin\", \"price\": 3}, {\"sku\": \"rum\", \"price\": 1}]}]}\n",
        "json: b=gin$3*2.5 | a=gin$3+rum",
    ),
    (
        "a.jsonl",
        "{\"order\": 7, \"item\": \"gin\"}\n{\"order\": 5, \"item\": \"rum\"}\n{\"order\": 7, \"item\": \"lime\"}\n",
        "json: 7=gin+lime | 5=rum",
    ),
    (
        "a.jsonl",
        "{\"name\": \"neat\", \"items\": [\"gin\"]}\n",
        "json: neat=gin",
    ),
    (
        "a.json",
        "{\"nodes\": [{\"node\": \"é\", \"weight\": 2.5}, {\"node\": 9}],\n\"incidences\": [{\"edge\": \"b\", \"node\": \"é\"},\n\
         {\"edge\": \"a\", \"node\": 1}, {\"edge\": \"b\", \"node\": 1}],\n\"edges\": [{\"edge\": \"a\", \"weight\": 3}, {\"edge\": \"c\"}]}\n",
        "hif: b=1+é$2.5 | a=1*3 | c= | (9)",
    ),
    (
        "a.txt",
        "c a triangle's side\np edge 4 3\nn 2 5\ne 1 2\ne 2 1\ne 3 2\n",
        "dimacs: 1+2$5 | 2$5+3 | (4)",
    ),
    (
        "a.hgr",
        "% nets\n2 4\n1 2 3\n3\n",
        "hmetis: 1+2+3 | 3 | (4)",
    ),
    (
        "a.txt",
        "2 3 11\n5 1 2\n7 2 3\n1\n4\n1\n",
        "hmetis: 1+2$4*5 | 2$4+3*7",
    ),
    (
        "a.txt",
        "%%MatrixMarket matrix coordinate real general\n% a note\n3 3 4\n3 1 1.5\n1 2 -2\n1 1 1e3\n2 3 0\n",
        "mtx: 1+2 |  | 1 | (3)",
    ),
    (
        "a.txt",
        "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 3\n1 1\n2 1\n3 2\n",
        "mtx: 1+2 | 2+3",
    ),
    (
        "a.txt",
        "%%MatrixMarket matrix array integer general\n2 3\n1\n0\n0\n4\n2\n2\n",
        "mtx: 1+3 | 2+3",
    ),
    (
        "a.txt",
        "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n0\n2\n",
        "mtx: 1+2 | 2+3",
    ),
    (
        "a.txt",
        "\nm=2   n=3   knapsack size=9\n\nThe profit of 2 items:\n5 8\n\nThe weight of 3 elements:\n2 4 1\n\nRelation matrix\n1 1 0\n0 1 1\n",
        "sukp: 1$2+2$4*5 | 2$4+3*8",
    ),
    (
        "a.txt",
        "3 2 float\n0 0 1.5\n0 2 0.25\n4 1 2\n3 5\n",
        "qkp: 0$4*1.5 | 0$4+2$2*0.25 | (1)",
    ),
    (
        "a.txt",
        "browser hide all\ntrack name=\"a b\"\n1\t5\t9\ntrack name=c\n# more\nX\t0\t4\n",
        "bed: 1[5 9) | X[0 4)",
    ),
];

pub(crate) fn all() -> impl Iterator<Item = &'static Sample> {
    TABLES.iter().chain(ROWS).chain(OTHERS)
}

#[test]
fn each_sample_is_detected_and_reads_the_same_when_its_format_is_named() {
    for &(call, text, expected) in all() {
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
    let is_sampled =
        |format: &&Format| all().any(|sample| sample.2.starts_with(&format!("{format}:")));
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
    paths
        .iter()
        .zip(files)
        .for_each(|(path, (_, text))| std::fs::write(path, text).unwrap());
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
    let (lines, drinks) = (
        "day,no,item,paid\nmon,1,gin,2\ntue,1,Gin,3\nmon,1,rum,4\n",
        "drink,parts\nfizz,gin; soda\nneat,gin\n",
    );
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
        (
            "a.csv --vertex room",
            "room,start,end\nred,1,2\nblue,1,3\n",
            "refused",
        ),
        (
            "a.csv --vertex room --format intervals",
            "room,start,end\nred,1,2\nblue,1,3\n",
            "intervals: red[1 2) | blue[1 3)",
        ),
    ] {
        let outcome =
            crate::support::try_read(call, text).map_or("refused".into(), |input| shown(&input));
        assert_eq!(outcome, expected, "{call}");
    }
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
    let knapsack = all().find(|sample| sample.2.starts_with("sukp")).unwrap();
    assert_eq!(input(knapsack.0, knapsack.1).capacity, Some(9.into()));
    let table = input(TABLES[0].0, TABLES[0].1);
    assert_eq!(
        (table.edge_column.as_deref(), table.vertex_column.as_deref()),
        (Some("order"), Some("product"))
    );
    assert_eq!(
        table.description,
        "pairs: one hyperedge per \"order\", vertices from \"product\"; comma-separated, with a header"
    );
}
