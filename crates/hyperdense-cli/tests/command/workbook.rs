//! The cells of the workbook, as a spreadsheet reads them.

use calamine::{Data, Reader, Xlsx};
use serde_json::{Value, json};

use crate::support::Folder;

/// The rows of a sheet. A cell keeps its type, so the text "7" is not the number 7.
fn sheet(folder: &Folder, name: &str) -> Value {
    let mut workbook: Xlsx<_> = calamine::open_workbook(folder.path("list.xlsx")).unwrap();
    assert!(
        workbook.worksheet_formula(name).unwrap().is_empty(),
        "{name} holds a formula"
    );
    let value = |cell: &Data| match cell {
        Data::String(text) => json!(text),
        Data::Float(number) => json!(number),
        Data::Bool(truth) => json!(truth),
        Data::Empty => Value::Null,
        other => panic!("unexpected cell {other:?}"),
    };
    let range = workbook.worksheet_range(name).unwrap();
    range
        .rows()
        .map(|row| row.iter().map(value).collect::<Value>())
        .collect()
}

#[test]
fn the_list_has_names_as_text_and_amounts_as_numbers() {
    let folder = Folder::new()
        .with(
            "names.json",
            r#"[["007", "=1+1"], ["007", "2025-01-01"], ["007"], ["old", "older"]]"#,
        )
        .with("costs.csv", "007,0.5\n");
    folder.out(
        "densest names.json -k 2.5 --costs costs.csv --explain --current 007,old,gone -o list.xlsx",
    );
    let expected = json!([
        ["vertex", "cost", "worth", "change"],
        ["007", 0.5, 3.0, "keep"],
        ["=1+1", 1.0, 1.0, "add"],
        ["2025-01-01", 1.0, 1.0, "add"],
    ]);
    assert_eq!(sheet(&folder, "List"), expected);
    assert_eq!(
        sheet(&folder, "Drop"),
        json!([
            ["vertex", "name", "change"],
            ["old", null, "drop"],
            ["gone", null, "drop"]
        ])
    );
}

#[test]
fn the_summary_sheet_has_the_title_and_the_headline() {
    let folder = Folder::new();
    folder.out("densest sets.txt -k 3 --title =Spring -o list.xlsx");
    let summary = sheet(&folder, "Summary");
    assert_eq!(summary[0], json!(["Title", "=Spring"]));
    assert_eq!(
        summary[1],
        json!(["Result", "3 of 12 items complete 4 of 8 sets (50%)."])
    );
    assert_eq!(
        summary[3],
        json!([
            "Popularity",
            "taking the most popular first completes 1 of the sets"
        ])
    );
}

#[test]
fn a_frontier_has_a_row_for_each_budget() {
    let folder = Folder::new().with("pair.txt", "a b\na\n");
    folder.out("frontier pair.txt -o list.xlsx");
    let expected = json!([
        [
            "k", "cost", "weight", "bound", "baseline", "proved", "added", "removed"
        ],
        [0.0, 0.0, 0.0, 0.0, 0.0, true, null, null],
        [1.0, 1.0, 1.0, 1.0, 1.0, true, "a", null],
        [2.0, 2.0, 2.0, 2.0, 2.0, true, "b", null],
    ]);
    assert_eq!(sheet(&folder, "List"), expected);
}

#[test]
fn limits_have_a_sheet_of_their_own() {
    let folder = Folder::new()
        .with("pairs.txt", "a b\nb c\n")
        .with("catalog.csv", "item,=1+1\na,1\nb,1\nc,5\n");
    folder.out("densest pairs.txt -k 3 --catalog catalog.csv --limit \"=1+1\"<=2 -o list.xlsx");
    assert_eq!(sheet(&folder, "Limits")[1][0], "=1+1");
    assert_eq!(
        sheet(&folder, "Limits")[1].as_array().unwrap()[1..4],
        [Value::Null, json!(2.0), json!(2.0)]
    );
}

#[test]
fn a_buyer_gets_sales_worths_the_catalogue_additions_and_settings() {
    let folder = Folder::new()
        .with(
            "lines.csv",
            "order,sku,value\n1,a,5\n1,b,1.5\n2,a,4\n3,c,2\n4,d,1\n",
        )
        .with(
            "catalog.csv",
            "sku,copies,code,volume\na,7,007,1.5\nb,7,012,2\nc,7,100,3\nd,7,,4\n",
        );
    let input = "lines.csv --weight-column value --catalog catalog.csv";
    folder.out(&format!("densest {input} -k 2 --current a,d -o list.xlsx"));
    let expected = json!([
        [
            "vertex",
            "cost",
            "worth",
            "change",
            "sales",
            "copies (catalogue)",
            "code",
            "volume"
        ],
        ["a", 1.0, 10.5, "keep", 9.0, 7.0, "007", 1.5],
        ["b", 1.0, 6.5, "add", 1.5, 7.0, "012", 2.0],
    ]);
    assert_eq!(sheet(&folder, "List"), expected);
    assert_eq!(
        sheet(&folder, "Drop")[1],
        json!(["d", null, "drop", 1.0, 7.0, null, 4.0])
    );
    assert_eq!(
        sheet(&folder, "Next")[1].as_array().unwrap()[..4],
        [json!("c"), json!(1.0), json!(2.0), json!(2.0)]
    );
    assert!(
        sheet(&folder, "Settings")
            .as_array()
            .unwrap()
            .contains(&json!(["budget", "2"]))
    );
    assert_eq!(
        folder.json(&format!("evaluate {input} list.xlsx"))["vertices"],
        json!(["a", "b"])
    );
}

#[test]
fn numbers_of_the_catalogue_become_numbers_unless_they_can_be_read_in_two_ways() {
    for (cells, expected) in [
        (["0,50", "1.001,25", "2"], json!([0.5, 1001.25, 2.0])),
        (["1,5", "3", "n/a"], json!([1.5, 3.0, "n/a"])),
        (["1,234.50", "2.5", "2"], json!([1234.5, 2.5, 2.0])),
        (["1.234", "2.500", "2"], json!(["1.234", "2.500", "2"])),
    ] {
        let [a, b, c] = cells;
        let folder = Folder::new()
            .with("lines.csv", "order;sku\n1;a\n2;a\n3;a\n4;b\n5;b\n6;c\n")
            .with("catalog.csv", &format!("sku;metres\na;{a}\nb;{b}\nc;{c}\n"));
        folder.out(
            "densest lines.csv --edge order --vertex sku --catalog catalog.csv -k 3 -o list.xlsx",
        );
        let rows = sheet(&folder, "List");
        let last = |row: &Value| row.as_array().unwrap().last().cloned();
        let metres: Value = rows.as_array().unwrap()[1..]
            .iter()
            .filter_map(last)
            .collect();
        assert_eq!(metres, expected);
    }
}
