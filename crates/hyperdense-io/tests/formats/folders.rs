//! Several files as one input.

use std::path::Path;

use hyperdense_io::{Input, ReadError, Source, read};

use crate::support::{assert_mentions, notes, options, shown};

fn try_folder(
    flags: &str,
    files: &[(impl AsRef<Path>, impl AsRef<str>)],
) -> Result<Input, ReadError> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text.as_ref()).unwrap();
    }
    read(&Source::path(folder.path()), &options(flags))
}

#[track_caller]
fn folder(flags: &str, files: &[(&str, &str)]) -> Input {
    try_folder(flags, files).unwrap()
}

#[test]
fn a_note_on_many_files_stands_once_and_filters_are_judged_on_all() {
    let day = |day: u32| {
        let status = if day == 7 { "void" } else { "paid" };
        let text = format!(
            "Day report\n\norder,status,qty,sku\n{day},{status},1,ginger\n{day}0,paid,0,gin"
        );
        (format!("{day:02}.csv"), text)
    };
    let input = try_folder(
        "--where status=paid",
        &Vec::from_iter((11..40).chain([7]).map(day)),
    )
    .unwrap();
    let causes: Vec<&str> = input.notes.iter().map(|note| note.cause.as_str()).collect();
    assert_eq!(causes.len(), 2, "{causes:?}");
    assert_mentions(causes[0], "\"qty\" is \"0\"");
    assert_mentions(
        causes[1],
        "skipped \"Day report\" as a title (and 29 more like it, in 30 files)",
    );
    assert!(input.notes[0].file.ends_with("07.csv"));
    assert_mentions(input.description, "1 row left out by");
}

#[test]
fn later_files_are_read_as_the_first_and_empty_ones_are_passed_over() {
    let first = "ref,line,code\nA,1,gin\nA,2,rum\nB,1,gin\nC,1,ice\nC,2,gin\nC,3,rum\nD,1,rum\nD,2,ice\nE,1,gin\nE,2,ice\n";
    let input = folder(
        "",
        &[
            ("a.csv", ""),
            ("b.csv", first),
            ("c.csv", "code,ref,line\ntea,F,1\n"),
            ("d.csv", "\n"),
        ],
    );
    assert!(shown(&input).ends_with("E=gin+ice | F=tea"));
    let json = [("a.json", ""), ("b.json", "[[1, 2]]"), ("c.json", "[]")];
    assert_eq!(shown(&folder("", &json)), "json: 1+2");
    assert_mentions(
        try_folder("", &[("a.csv", ""), ("b.csv", "")]).unwrap_err(),
        "it is empty",
    );
}

#[test]
fn exports_that_overlap_get_a_note_where_that_changes_a_weight() {
    let files = [
        ("feb.csv", "order,sku,amount\n2,gin,7\n3,rum,2\n"),
        ("jan.csv", "order,sku,amount\n1,gin,5\n2,gin,7\n"),
    ];
    assert_mentions(
        notes(&folder("--weight-column amount", &files)),
        "\"2\" is in both",
    );
    assert_eq!(notes(&folder("", &files)), "");
    let dealt = [
        ("part-0.csv", "order,sku\n1,gin\n2,gin\n"),
        ("part-1.csv", "order,sku\n1,rum\n2,ice\n"),
    ];
    assert_eq!(notes(&folder("", &dealt)), "");
}

#[test]
fn the_names_of_folders_are_columns() {
    let files = [
        ("store=A%2FB/x.csv", "order,sku\n1,5\n2,6\n"),
        ("store=C/x.csv", "order,sku\n1,5\n2,7\n"),
        ("store=__HIVE_DEFAULT_PARTITION__/x.csv", "order,sku\n1,8\n"),
    ];
    let by_store = folder("--edge store,order --where store!=", &files);
    assert_eq!(shown(&by_store), "pairs: A/B|1=5 | A/B|2=6 | C|1=5 | C|2=7");
    assert_eq!(notes(&by_store), "");
    assert_mentions(notes(&folder("", &files)), "--edge store,order");
}

#[test]
fn a_delta_table_is_read_by_its_log_or_refused_by_name() {
    let table = |second_version: &'static str, action: &'static str| {
        let files = [
            ("old.csv", "order,sku\n1,gin\n2,rum\n"),
            ("new one.csv", "order,sku\n1,gin\n"),
            (
                "_delta_log/00000000000000000000.json",
                "{\"metaData\": {\"configuration\": {}}}\n{\"add\": {\"path\": \"old.csv\"}}\n",
            ),
            (second_version, action),
        ];
        try_folder("", &files)
    };
    let next = "_delta_log/00000000000000000001.json";
    let replace = "{\"add\": {\"path\": \"new%20one.csv\", \"deletionVector\": null}}\n{\"remove\": {\"path\": \"old.csv\"}}\n";
    assert_eq!(shown(&table(next, replace).unwrap()), "pairs: gin");
    for (version, action, cause) in [
        (
            "_delta_log/00000000000000000002.json",
            replace,
            "Delta table whose log lacks",
        ),
        (
            next,
            "{\"add\": {\"path\": \"old.csv\", \"deletionVector\": {}}}",
            "deletion vectors",
        ),
        (
            next,
            "{\"metaData\": {\"configuration\": {\"delta.columnMapping.mode\": \"name\"}}}",
            "column mapping",
        ),
        (
            next,
            "{\"add\": {\"path\": \"../old.csv\"}}",
            "other than the files of its folder",
        ),
        (
            next,
            "\n{\"add\": 1}",
            "01.json:2: invalid type: integer `1`",
        ),
    ] {
        assert_mentions(table(version, action).unwrap_err(), cause);
    }
    let iceberg = [
        ("data/a.csv", "order,sku\n1,gin\n"),
        ("metadata/v1.metadata.json", "{}"),
    ];
    assert_mentions(try_folder("", &iceberg).unwrap_err(), "an Iceberg table");
}

#[test]
fn bills_of_materials_need_their_column() {
    let files = [
        ("amp.csv", "Ref,Value,Case,Qty\nC1,47n,S,2\nR1,33k,S,1\n"),
        ("lfo.csv", "Ref,Value,Case,Qty\nC7,47n,L,1\n"),
    ];
    assert_eq!(
        try_folder("--each-file", &files).unwrap_err().choices()[0].0,
        "--vertex Value"
    );
    assert_mentions(
        notes(&folder("--each-file --vertex Value,Case", &files)),
        "--format pairs",
    );
    assert_eq!(
        shown(&folder(
            "--each-file --vertex Value,Case --format pairs",
            &files
        )),
        "pairs: amp=33k|S+47n|S | lfo=47n|L"
    );
}

#[test]
fn deck_lists_get_a_note_that_reads_their_counts() {
    let files = [
        ("north.txt", "4 Moss Toad\n2 Ash Wren\n"),
        ("south.txt", "3 Moss Toad\n"),
    ];
    let flags = "--separator first-space --vertex 2";
    assert_mentions(
        notes(&folder("--each-file", &files)),
        &format!("{flags} --copies-column 1"),
    );
    for copies in ["", "--copies-column 1"] {
        let read = shown(&folder(&format!("--each-file {flags} {copies}"), &files));
        assert!(
            read.ends_with(": north=Ash Wren+Moss Toad | south=Moss Toad"),
            "{read}"
        );
    }
}

#[test]
fn boards_are_known_by_much_the_same_header_and_not_by_their_places() {
    let files = [
        ("amp.csv", "Place,Comment,Case\nR1,10k,S\nR2,47n,S\n"),
        ("lfo.csv", "Comment,Place,Case,DNP\n10k,R1,S,\n10k,R2,S,\n"),
    ];
    assert_eq!(
        try_folder("--each-file", &files).unwrap_err().choices()[0].0,
        "--vertex Comment"
    );
    let lists = [
        ("a.txt", "dry gin\ntonic water\n"),
        ("b.txt", "dry gin\nlime juice\n"),
    ];
    assert_eq!(
        shown(&folder("--each-file", &lists)),
        "lists: a=dry gin+tonic water | b=dry gin+lime juice"
    );
}

#[test]
fn each_manifest_is_a_hyperedge_of_its_keys() {
    let files = [
        (
            "a.json",
            "{\n\"name\": \"a\",\n\"uses\": {\"elm\": \"1\", \"ash\": \"2\"}}",
        ),
        ("b.json", "{\"name\": \"b\"}"),
    ];
    assert_eq!(
        try_folder("--each-file", &files).unwrap_err().choices()[0].0,
        "--vertex 'uses.*'"
    );
    assert_eq!(
        shown(&folder("--each-file --vertex uses", &files)),
        "json: a=ash+elm | b="
    );
}
