//! Every sample, saved again as other programs and countries would, holds the same.

use unicode_normalization::UnicodeNormalization;

use crate::samples::{ROWS, Sample, TABLES, all};
use crate::support::{assert_mentions, gzip, input, notes, refusal, shown};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn each_line(text: &str, change: impl Fn(&str) -> String) -> String {
    text.lines().map(|line| change(line) + "\n").collect()
}

fn each_field(text: &str, separator: &str, change: impl Fn(&str) -> String) -> String {
    each_line(text, |line| {
        line.split(',')
            .map(&change)
            .collect::<Vec<_>>()
            .join(separator)
    })
}

/// A way to save a text again, and its name.
type Way<'a, Saved> = (&'a str, &'a dyn Fn(&str) -> Saved);

fn assert_same<'a, Saved: AsRef<[u8]>>(
    samples: impl IntoIterator<Item = &'a Sample>,
    ways: &[Way<'_, Saved>],
) {
    for &Sample {
        call,
        text,
        expected,
    } in samples
    {
        for (way, save) in ways {
            let found: String = shown(&input(call, save(text))).nfc().collect();
            assert_eq!(
                found.to_lowercase(),
                expected.to_lowercase(),
                "{way} of {text:?}"
            );
        }
    }
}

#[test]
fn any_format_takes_any_encoding_line_end_and_compression() {
    assert_same::<Vec<u8>>(
        all(),
        &[
            ("a byte-order mark", &|text| {
                format!("\u{feff}{text}").into()
            }),
            ("UTF-16LE", &|text| {
                utf16(
                    &format!("\u{feff}{}", text.replace('\n', "\r\n")),
                    u16::to_le_bytes,
                )
            }),
            ("UTF-16BE", &|text| {
                utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)
            }),
            ("unmarked UTF-16", &|text| utf16(text, u16::to_le_bytes)),
            ("Windows-1252", &|text| {
                encoding_rs::WINDOWS_1252.encode(text).0.into()
            }),
            ("accents apart", &|text| {
                text.nfd().collect::<String>().into()
            }),
            ("CRLF", &|text| text.replace('\n', "\r\n").into()),
            ("CR", &|text| text.replace('\n', "\r").into()),
            ("no last line end", &|text| text.trim_end().into()),
            ("empty lines around", &|text| {
                format!("\n{text}\n \n").into()
            }),
            ("spaces at line ends", &|text| {
                text.replace('\n', " \n").into()
            }),
            ("gzip", &|text| gzip(text.as_bytes())),
            ("gzip members", &|text| {
                text.as_bytes().chunks(7).flat_map(gzip).collect()
            }),
            ("zstd", &|text| {
                zstd::encode_all(text.as_bytes(), 1).unwrap()
            }),
        ],
    );
}

#[test]
fn rows_take_any_separator_and_quoting() {
    assert_same::<String>(
        TABLES.iter().chain(ROWS),
        &[
            ("semicolons", &|text| text.replace(',', ";")),
            ("tabs", &|text| text.replace(',', "\t")),
            ("pipes", &|text| text.replace(',', "|")),
            ("a separator line", &|text| {
                format!("sep=;\n{}", text.replace(',', ";"))
            }),
            ("decimal commas", &|text| {
                text.replace(',', ";").replace('.', ",")
            }),
            ("quoted decimal commas", &|text| {
                each_field(text, ",", |field| {
                    format!("\"{}\"", field.replace('.', ","))
                })
            }),
            ("stray spaces", &|text| {
                each_field(text, ",", |field| format!(" {field}\u{a0} "))
            }),
            ("spaces before quotes", &|text| {
                each_field(text, ", ", |field| format!("\"{field}\""))
            }),
            ("line breaks in quotes", &|text| {
                each_field(text, ",", |field| format!("\"{field}\r\n\""))
            }),
            ("trailing separators", &|text| text.replace('\n', ",\n")),
            ("rows of separators", &|text| format!("{text},,\n,,\n")),
            ("empty rows", &|text| text.replace('\n', "\n\n")),
            ("comments", &|text| format!("# saved, today\n{text}")),
        ],
    );
    let has_no_gaps = |sample: &&Sample| !sample.text.contains(",,") && !sample.text.contains(' ');
    assert_same::<String>(
        TABLES.iter().chain(ROWS).filter(has_no_gaps),
        &[("spaces", &|text| text.replace(',', "  "))],
    );
}

#[test]
fn a_header_may_have_titles_above_and_any_case() {
    let header = |text: &str, change: fn(&str) -> String| {
        let (header, body) = text.split_once('\n').unwrap();
        format!("{}\n{body}", change(header))
    };
    assert_same::<String>(
        TABLES,
        &[
            ("a title", &|text| format!("Bar report\n{text}")),
            ("a padded title", &|text| {
                format!("Bar report,,,\n,,,\n{text}")
            }),
            ("export details", &|text| {
                format!("Exported by,Ann\nDate,2024-01-31\n\n{text}")
            }),
            ("capitals", &|text| header(text, str::to_uppercase)),
            ("the header again", &|text| {
                format!("{text}{}\n", text.lines().next().unwrap())
            }),
            ("a row of sums", &|text| format!("{text}Total,12\n")),
        ],
    );
}

#[test]
fn dates_may_be_spelt_in_other_ways() {
    let expected = "intervals: [2024-03-01T23:00:00 2024-03-02T01:00:00) | [2024-03-13T09:00:00 2024-03-13T10:30:00)";
    for body in [
        "01/03/2024 23:00;02/03/2024 01:00\n13/03/2024 09:00;13/03/2024 10:30",
        "3/1/24 11:00 PM;3/2/24 1:00 AM\n3/13/24 9:00 AM;3/13/24 10:30 AM",
        "01.03.2024 23:00;02.03.2024 01:00\n13.03.2024 09:00;13.03.2024 10:30",
        "Mar 1, 2024 23:00;2 March 2024 1:00\n13-Mar-2024 9:00;2024/03/13 10:30",
    ] {
        assert_eq!(
            shown(&input("a.csv", format!("from;to\n{body}\n"))),
            expected,
            "{body}"
        );
    }
    let offsets = input(
        "a.csv",
        "start,end\n2024-03-01T23:00:00+01:00,2024-03-01T23:00:00Z\n",
    );
    assert_eq!(
        shown(&offsets),
        "intervals: [2024-03-01T22:00:00Z 2024-03-01T23:00:00Z)"
    );
}

#[test]
fn other_scripts_need_their_encoding() {
    let bytes = encoding_rs::WINDOWS_1251.encode("джин,тоник\nджин\n").0;
    assert_mentions(
        refusal("a.csv", &bytes),
        "a.csv:1: the text is neither UTF-8 nor Western European",
    );
    assert_eq!(
        shown(&input("a.csv --encoding cp1251", &bytes)),
        "lists: джин+тоник | джин"
    );
}

#[test]
fn spellings_of_one_name_are_one_vertex_under_the_first() {
    let input = input(
        "a.csv",
        [
            "cre\u{300}me de,gin\ncr\u{e8}me\u{a0}de\n".as_bytes(),
            b"cr\xe8me de\n",
        ]
        .concat(),
    );
    assert_eq!(
        shown(&input),
        "lists: cre\u{300}me de+gin | cre\u{300}me de | cre\u{300}me de"
    );
    assert_mentions(
        notes(&input),
        "a.csv:2: \"cre\u{300}me de\" is spelt with other Unicode characters",
    );
    assert_mentions(notes(&input), "a.csv:3: the text is not UTF-8");
}

#[test]
fn zeros_after_gzip_are_padding_and_bgzf_needs_its_last_block() {
    let packed = gzip(b"a b c\n");
    assert_eq!(
        shown(&input("a", [&packed[..], &[0; 512]].concat())),
        shown(&input("a", &packed))
    );
    // BGZF is gzip with a field "BC" in each header.
    let block = |packed: &[u8]| {
        [
            b"\x1f\x8b\x08\x04",
            &packed[4..10],
            b"\x06\0BC\x02\0\0\0",
            &packed[10..],
        ]
        .concat()
    };
    assert_mentions(notes(&input("a", block(&packed))), "BGZF");
    assert_eq!(
        notes(&input("a", [block(&packed), block(&gzip(b""))].concat())),
        ""
    );
}
