//! Typed columns, times and workbooks mean what their specifications say.

use std::io::{Cursor, Write};
use std::sync::Arc;

use arrow_array::builder::{ListBuilder, StringBuilder};
use arrow_array::types::Int32Type;
use arrow_array::{
    ArrayRef, BinaryArray, Date32Array, FixedSizeBinaryArray, Int64Array, RecordBatch, RunArray,
    StringArray, StructArray,
};
use arrow_schema::{DataType, Field};
use parquet::data_type::{Int64Type, Int96, Int96Type};
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::parser::parse_message_type;

use crate::support::{assert_mentions, graph, input, notes, refusal, shown};

/// An Arrow file of orders 7, 8 and so on, with one more column.
fn orders_with(name: &str, column: ArrayRef) -> Vec<u8> {
    let orders: ArrayRef = Arc::new(Int64Array::from_iter_values((7..).take(column.len())));
    let items: ArrayRef = Arc::new(StringArray::from_iter_values(vec!["gin"; column.len()]));
    let batch =
        RecordBatch::try_from_iter([("order", orders), ("sku", items), (name, column)]).unwrap();
    let mut file = arrow_ipc::writer::FileWriter::try_new(Vec::new(), &batch.schema()).unwrap();
    file.write(&batch).unwrap();
    file.into_inner().unwrap()
}

#[test]
fn the_last_day_of_the_year_9999_is_a_date() {
    let file = orders_with(
        "until",
        Arc::new(Date32Array::from(vec![2_932_896, 0, i32::MAX])),
    );
    assert_eq!(
        shown(&input("a --where until>2020-01-01", file)),
        "pairs: 7=gin | 9=gin"
    );
}

#[test]
fn an_int96_time_does_not_wrap_around() {
    let schema =
        "message table { required int64 order; required int64 sku; required int96 until; }";
    let schema = Arc::new(parse_message_type(schema).unwrap());
    let mut file = SerializedFileWriter::new(Vec::new(), schema, Arc::default()).unwrap();
    let mut group = file.next_row_group().unwrap();
    for _ in 0..2 {
        let mut column = group.next_column().unwrap().unwrap();
        column
            .typed::<Int64Type>()
            .write_batch(&[7, 8], None, None)
            .unwrap();
        column.close().unwrap();
    }
    // These are the Julian days of 9999-12-31 and of 1970-01-01.
    let days = [5_373_484, 2_440_588].map(|day| Int96::from(vec![0, 0, day]));
    let mut column = group.next_column().unwrap().unwrap();
    column
        .typed::<Int96Type>()
        .write_batch(&days, None, None)
        .unwrap();
    column.close().unwrap();
    group.close().unwrap();
    assert_eq!(
        shown(&input(
            "a --where until>2020-01-01",
            file.into_inner().unwrap()
        )),
        "pairs: 7=7"
    );
}

#[test]
fn the_fields_of_a_null_struct_are_missing() {
    let fields = vec![Field::new("code", DataType::Int64, false)];
    let codes: ArrayRef = Arc::new(Int64Array::from(vec![5, 0]));
    let lines = StructArray::new(fields.into(), vec![codes], Some(vec![true, false].into()));
    let file = orders_with("line", Arc::new(lines));
    assert_eq!(
        shown(&input("a --edge order --vertex line.code", file)),
        "pairs: 7=5"
    );
}

#[test]
fn binary_keys_stay_apart_and_padded_text_stays_text() {
    let keys = [
        b"\0\0\0A",
        b"\0\0A\0",
        b"\0\0 A",
        b"A \0\0",
        b"A\0\0\0",
        b"\0\0\0\0",
        b"BC  ",
    ];
    let fixed: ArrayRef = Arc::new(FixedSizeBinaryArray::try_from_iter(keys.iter()).unwrap());
    for column in [fixed, Arc::new(BinaryArray::from_iter_values(keys))] {
        assert_eq!(
            shown(&input(
                "a --edge key --vertex sku",
                orders_with("key", column)
            )),
            "pairs: 00000041=gin | 00004100=gin | 00002041=gin | 41200000=gin | A=gin | 00000000=gin | BC=gin"
        );
    }
}

#[test]
fn a_column_of_runs_has_a_value_in_each_row() {
    let states: RunArray<Int32Type> = ["ok", "void", "void", "ok"].into_iter().collect();
    let file = orders_with("state", Arc::new(states));
    assert_eq!(
        shown(&input("a --where state!=void", file)),
        "pairs: 7=gin | 10=gin"
    );
}

#[test]
fn an_inner_list_is_all_needed_unless_it_is_a_choice() {
    let mut lists = ListBuilder::new(ListBuilder::new(StringBuilder::new()));
    lists.values().append_value([Some("lemon"), Some("lime")]);
    lists.values().append_value([Some("rum")]);
    lists.append(true);
    let file = orders_with("needs", Arc::new(lists.finish()));
    let plain = input("a --vertex needs", &file);
    assert_eq!(shown(&plain), "wide: lemon+lime+rum");
    assert_mentions(notes(&plain), "--any-of");
    let with_choices = input("a --vertex needs --any-of", &file);
    assert_eq!(graph(&with_choices).rules().unwrap().needs.len(), 2);
}

#[test]
fn times_may_be_compact_named_by_zone_apart_or_past_midnight() {
    for (flags, text, expected) in [
        (
            "--where day>=2025-03-10",
            "order,sku,day\n7,gin,20250301\n8,rum,20250310\n",
            "pairs: 8=rum",
        ),
        (
            "--time-column at",
            "order,sku,at\n7,gin,\"Mar 1, 2025 8:00:00 AM PST\"\n8,rum,\"Mar 1, 2025 9:00:00 AM EST\"\n",
            "pairs: 8=rum | 7=gin",
        ),
        (
            "--time-column day,hour",
            "order,sku,day,hour\n7,gin,2025-03-01,18:00\n8,rum,2025-03-01,9:00\n",
            "pairs: 8=rum | 7=gin",
        ),
        (
            "",
            "start,end\n23:00:00,126:00:00\n",
            "intervals: [82800 453600)",
        ),
    ] {
        assert_eq!(shown(&input(&format!("a {flags}"), text)), expected);
    }
    let compact = input(
        "a --time-column day",
        "order,sku,day\n7,gin,20250301\n8,rum,20250310\n",
    );
    assert_eq!(compact.times.unwrap().count_before("2025-03-05"), Some(1));
    assert_mentions(
        refusal(
            "a --time-column day,sku",
            "order,item,sku,day\n7,gin,g,2025-03-01\n",
        ),
        "a:2: \"g\" is not a time of day",
    );
}

fn archive(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A workbook of one sheet, whose cells refer to the strings `order`, `item` and `name`.
fn excel(sheet: &str, name: &str) -> Vec<u8> {
    let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |kind: &str, target: &str| {
        format!(
            "<Relationships><Relationship Id='r1' Type='{kinds}/{kind}' Target='{target}'/></Relationships>"
        )
    };
    let strings = ["order", "item", name]
        .map(|text| format!("<si><t>{text}</t></si>"))
        .concat();
    archive(&[
        ("_rels/.rels", &link("officeDocument", "xl/workbook.xml")),
        (
            "xl/workbook.xml",
            &format!(
                "<workbook xmlns:r='{kinds}'><sheets><sheet name='A&amp;B' sheetId='1' r:id='r1'/></sheets></workbook>"
            ),
        ),
        (
            "xl/_rels/workbook.xml.rels",
            &link("worksheet", "worksheets/one.xml"),
        ),
        ("xl/sharedStrings.xml", &format!("<sst>{strings}</sst>")),
        (
            "xl/worksheets/one.xml",
            &format!("<worksheet>{sheet}</worksheet>"),
        ),
    ])
}

/// The header and one row for each of some orders, where those with even numbers have an attribute.
fn rows(count: usize, attribute: &str) -> String {
    let mut rows = String::from("<sheetData><row><c t='s'><v>0</v></c><c t='s'><v>1</v></c></row>");
    for order in 1..=count {
        let attribute = if order % 2 == 0 { attribute } else { "" };
        rows += &format!("<row {attribute}><c><v>{order}</v></c><c t='s'><v>2</v></c></row>");
    }
    rows + "</sheetData>"
}

#[test]
fn a_sheet_may_state_its_size_in_rows_alone() {
    let sheet = format!("<dimension ref=\"1:3\"/>{}", rows(2, ""));
    assert_eq!(shown(&input("a", excel(&sheet, "gin"))), "pairs: gin | gin");
}

#[test]
fn hidden_rows_are_read_with_a_note() {
    let hiding = input("a", excel(&rows(3, "hidden='1'"), "gin"));
    assert_eq!(shown(&hiding), "pairs: gin | gin | gin");
    assert_mentions(notes(&hiding), "a:3: the sheet hides 1 row");
    assert_eq!(
        notes(&input("a", excel(&rows(3, "hidden='false'"), "gin"))),
        ""
    );
}

#[test]
fn a_shared_string_counts_towards_the_limit_on_packing() {
    let name = "a".repeat(30_000);
    assert_eq!(
        graph(&input("a", excel(&rows(100, ""), &name))).edge_count(),
        100
    );
    assert_mentions(
        refusal("a", excel(&rows(10_000, ""), &name)),
        "500 times its size",
    );
}

fn open_document(rows: &[String]) -> Vec<u8> {
    let content = format!(
        "<office:document-content><office:body><office:spreadsheet><table:table table:name='S'>{}</table:table>\
         </office:spreadsheet></office:body></office:document-content>",
        rows.concat()
    );
    archive(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content),
    ])
}

fn row(attribute: &str, cells: &[&str]) -> String {
    let cell = |text: &&str| match text.split_once('*') {
        _ if text.is_empty() => "<table:covered-table-cell/>".to_owned(),
        parts => {
            let (text, rows) = parts.unwrap_or((text, "1"));
            format!(
                "<table:table-cell office:value-type='string' table:number-rows-spanned='{rows}'><text:p>{text}</text:p></table:table-cell>"
            )
        }
    };
    format!(
        "<table:table-row {attribute}>{}</table:table-row>",
        cells.iter().map(cell).collect::<String>()
    )
}

#[test]
fn an_open_document_has_merged_cells_hidden_rows_and_a_limit_too() {
    let header = row("", &["order", "region", "item"]);
    let book = open_document(&[
        header.clone(),
        row("", &["a", "north*2", "gin"]),
        row("table:visibility='filter'", &["b", "", "rum"]),
        row("", &["c", "south", "tea"]),
    ]);
    let north = input("a --where region=north", book);
    assert_eq!(shown(&north), "pairs: a=gin | b=rum");
    assert_mentions(notes(&north), "a:3: the sheet hides 1 row");

    let repeated = row(
        "table:number-rows-repeated='1000000'",
        &["a", "north", &"a".repeat(30_000)],
    );
    assert_mentions(
        refusal("a", open_document(&[header, repeated])),
        "500 times its size",
    );
}
