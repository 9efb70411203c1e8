//! Workbooks and Parquet files read as the same table in CSV does.

use std::io::{Cursor, Write};
use std::sync::Arc;

use parquet::data_type::{ByteArray, ByteArrayType, DoubleType, Int64Type};
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::parser::parse_message_type;

use crate::samples::{ROWS, Sample, TABLES};
use crate::support::{assert_mentions, gzip, input, refusal, shown, try_read};

/// The XML of a cell, whose row and column count from B2. A number with a `d` after it is a date.
fn cell_xml(row: usize, column: usize, text: &str) -> String {
    let place = format!("{}{}", char::from(b'B' + column as u8), row + 2);
    if text
        .parse::<f64>()
        .is_ok_and(|number| number.to_string() == text)
    {
        format!("<c r=\"{place}\"><v>{text}</v></c>")
    } else if let Some(days) = text.strip_suffix('d')
        && days.parse::<f64>().is_ok()
    {
        format!("<c r=\"{place}\" s=\"1\"><v>{days}</v></c>")
    } else {
        format!("<c r=\"{place}\" t=\"inlineStr\"><is><t>{text}</t></is></c>")
    }
}

fn sheet_xml(text: &str) -> String {
    let mut rows = String::new();
    for (row, line) in text.lines().enumerate() {
        let mut cells = String::new();
        for (column, field) in line.split(',').enumerate() {
            if !field.is_empty() {
                cells += &cell_xml(row, column, field);
            }
        }
        rows += &format!("<row r=\"{}\">{cells}</row>", row + 2);
    }
    format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")
}

/// A workbook of sheets that start at B2, each given as its name and comma-separated text.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, text: String| {
        let stored = zip::write::SimpleFileOptions::default()
            .compression_method(zip::CompressionMethod::Stored);
        archive.start_file(name, stored).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    };
    let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |id: &str, kind: &str, target: &str| {
        format!("<Relationship Id=\"{id}\" Type=\"{kinds}/{kind}\" Target=\"{target}\"/>")
    };
    let mut list = String::new();
    let mut links = String::new();
    for (number, (name, text)) in (1..).zip(sheets) {
        add(&format!("xl/worksheets/{number}.xml"), sheet_xml(text));
        list += &format!("<sheet name=\"{name}\" sheetId=\"{number}\" r:id=\"r{number}\"/>");
        links += &link(
            &format!("r{number}"),
            "worksheet",
            &format!("worksheets/{number}.xml"),
        );
    }
    add(
        "_rels/.rels",
        format!(
            "<Relationships>{}</Relationships>",
            link("r1", "officeDocument", "xl/workbook.xml")
        ),
    );
    add(
        "xl/workbook.xml",
        format!("<workbook xmlns:r=\"{kinds}\"><sheets>{list}</sheets></workbook>"),
    );
    add(
        "xl/_rels/workbook.xml.rels",
        format!("<Relationships>{links}</Relationships>"),
    );
    add(
        "xl/styles.xml",
        "<styleSheet><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"22\"/></cellXfs></styleSheet>"
            .into(),
    );
    archive.finish().unwrap().into_inner()
}

enum TypedColumn<'a> {
    Texts(Vec<&'a str>),
    Integers(&'a [i64]),
    Floats(&'a [f64]),
    /// Items, and for each whether it continues the list of the one before.
    Lists(&'a [&'a str], &'a [i16]),
}

fn parquet(fields: &str, columns: &[TypedColumn<'_>]) -> Vec<u8> {
    let schema = Arc::new(parse_message_type(&format!("message table {{ {fields} }}")).unwrap());
    let mut file = SerializedFileWriter::new(Vec::new(), schema, Arc::default()).unwrap();
    let mut group = file.next_row_group().unwrap();
    let bytes = |texts: &[&str]| {
        texts
            .iter()
            .map(|&text| ByteArray::from(text))
            .collect::<Vec<_>>()
    };
    for column in columns {
        let mut writer = group.next_column().unwrap().unwrap();
        match column {
            TypedColumn::Texts(texts) => {
                writer
                    .typed::<ByteArrayType>()
                    .write_batch(&bytes(texts), None, None)
            }
            TypedColumn::Integers(numbers) => {
                writer.typed::<Int64Type>().write_batch(numbers, None, None)
            }
            TypedColumn::Floats(numbers) => writer
                .typed::<DoubleType>()
                .write_batch(numbers, None, None),
            TypedColumn::Lists(items, repeats) => writer.typed::<ByteArrayType>().write_batch(
                &bytes(items),
                Some(&vec![1; items.len()]),
                Some(repeats),
            ),
        }
        .unwrap();
        writer.close().unwrap();
    }
    group.close().unwrap();
    file.into_inner().unwrap()
}

fn parquet_of_text(text: &str) -> Vec<u8> {
    let rows: Vec<Vec<&str>> = text.lines().map(|line| line.split(',').collect()).collect();
    let fields: String = rows[0]
        .iter()
        .map(|name| format!("required binary {name} (STRING);"))
        .collect();
    let column =
        |column: usize| TypedColumn::Texts(rows[1..].iter().map(|row| row[column]).collect());
    parquet(&fields, &(0..rows[0].len()).map(column).collect::<Vec<_>>())
}

#[test]
fn every_table_reads_from_a_sheet_and_from_parquet() {
    for &Sample {
        call,
        text,
        expected,
    } in TABLES.iter().chain(ROWS)
    {
        assert_eq!(
            shown(&input(
                call,
                workbook(&[("Notes", "Read me"), ("Data", text)])
            )),
            expected
        );
    }
    for &Sample {
        call,
        text,
        expected,
    } in TABLES
    {
        assert_eq!(
            shown(&input(
                call,
                workbook(&[("Data", &format!("Bar report\n\n{text}"))])
            )),
            expected
        );
        assert_eq!(shown(&input(call, parquet_of_text(text))), expected);
        assert_eq!(shown(&input(call, gzip(&parquet_of_text(text)))), expected);
    }
}

#[test]
fn one_of_several_sheets_has_to_be_named() {
    let book = workbook(&[
        ("May", "order,item\na,gin"),
        ("June 2", "order,item,price\nb,rum,-1"),
    ]);
    assert_mentions(refusal("a", &book), "--sheet 'June 2'");
    assert_eq!(shown(&input("a --sheet may", &book)), "pairs: a=gin");
    assert_eq!(shown(&input("a --sheet 2", &book)), "pairs: b=rum");
    assert_mentions(refusal("a --sheet Mai", &book), "did you mean \"May\"?");
    assert_mentions(
        refusal("a --sheet 2 --cost-column price", &book),
        "a:3: the cost \"-1\" is negative",
    );
}

#[test]
fn typed_cells_keep_their_meaning() {
    let expected = "intervals: [2024-01-31T09:00:00 2024-02-01T00:00:00)";
    assert_eq!(
        shown(&input(
            "a",
            workbook(&[("Data", "start,end\n45322.375d,45323d")])
        )),
        expected
    );
    let times = "required int64 start (TIMESTAMP(NANOS,false)); required int64 end (TIMESTAMP(MILLIS,false));";
    let ends = [
        TypedColumn::Integers(&[1_706_691_600_000_000_000]),
        TypedColumn::Integers(&[1_706_745_600_000]),
    ];
    assert_eq!(shown(&input("a", parquet(times, &ends))), expected);

    let fields = "required double order; required double value; required group items (LIST) { repeated group list { required binary element (STRING); } }";
    let columns = [
        TypedColumn::Floats(&[7.0, 9.0]),
        TypedColumn::Floats(&[0.1 + 0.2, 2.0]),
        TypedColumn::Lists(&["gin", "a,b", "gin"], &[0, 1, 0]),
    ];
    assert_eq!(
        shown(&input("a --weight-column value", parquet(fields, &columns))),
        "wide: 7=a,b+gin*0.3 | 9=gin*2"
    );
}

#[test]
fn a_damaged_file_is_refused_without_a_panic() {
    let text = TABLES[0].text;
    for whole in [workbook(&[("Data", text)]), parquet_of_text(text)] {
        assert_mentions(
            refusal("a", &whole[..whole.len() - 30]),
            "damaged or cut off",
        );
        let mut refused_as_damaged = 0;
        for position in (0..whole.len()).step_by(whole.len() / 300 + 1) {
            let mut bytes = whole.clone();
            bytes[position] ^= 0x55;
            if let Err(error) = try_read("a", bytes)
                && error.to_string().contains("damaged")
            {
                refused_as_damaged += 1;
            }
        }
        assert!(refused_as_damaged > 50, "only {refused_as_damaged}");
    }
}
