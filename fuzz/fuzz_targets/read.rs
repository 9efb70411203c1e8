//! Feeds one parser, which the environment variable `PARSER` names. `docs/formats.md` has the command.
//!
//! The first two bytes of an input choose the options, and the rest is the file.

#![no_main]

use std::io::Write;
use std::sync::LazyLock;
use std::{env, fs, io, process};

use hyperdense::Hypergraph;
use hyperdense_io::{
    Data, Export, Format, Input, Lookup, ReadError, ReadOptions, Separator, Source, Tokens, read,
    read_segments, write,
};

static PARSER: LazyLock<String> =
    LazyLock::new(|| env::var("PARSER").unwrap_or_else(|_| "detect".into()));

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [choice, flags, bytes @ ..] = input else {
        return;
    };
    let mut options = options(*flags);
    let choice = usize::from(*choice);
    let mut source = Source::bytes("input", bytes);
    let formats: &[Format] = match PARSER.as_str() {
        "side" => return side_file(choice, source, options),
        "detect" => &[],
        "arff" => {
            return check(read(
                &Source::bytes("input", [b"@relation r\n", bytes].concat()),
                &options,
            ));
        }
        "folder" => return check(read(&folder(choice, bytes, &mut options), &options)),
        "workbook" => return check(read(&workbook(choice, bytes), &options)),
        "rows" => &[
            Format::Lists,
            Format::Pairs,
            Format::Wide,
            Format::Columns,
            Format::Matrix,
            Format::Missing,
            Format::Graph,
            Format::ClosedNeighborhoods,
        ],
        "intervals" => &[Format::Intervals, Format::Bed],
        name => &[name
            .parse()
            .expect("PARSER is detect, rows, intervals, arff, folder, workbook, side or a format")],
    };
    options.format = formats.get(choice % formats.len().max(1)).copied();
    if options.format == Some(Format::Simplices) {
        source = pair_of_files(bytes);
    }
    check(read(&source, &options));
});

fn options(flags: u8) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.ignore_case = flags & 0x80 != 0;
    options.transpose = flags & 0x40 != 0;
    match flags & 0x1f {
        1 => options.edge = vec!["1".into()],
        2 => {
            options.edge = vec!["order".into(), "3".into()];
            options.vertex = vec!["item".into()];
        }
        3 => options.vertex = vec!["item*".into()],
        4 => options.weight_column = Some("3".into()),
        5 => {
            options.cost_column = Some("cost".into());
            options.weight_column = Some("weight".into());
        }
        6 => options.split = Some(';'),
        7 => options.header = Some(true),
        8 => options.header = Some(false),
        9 => options.skip_rows = Some(2),
        10 => options.encoding = Some("shift_jis".into()),
        11 => {
            options.day_first = Some(true);
            options.decimal_comma = Some(true);
        }
        12 => options.r#where = vec!["3>1".into(), "order!=x".into()],
        13 => options.drop_edges = vec!["3<2024-01-02".into()],
        14 => options.fill_down = Some(true),
        15 => {
            options.weight_column = Some("3".into());
            options.quantity_column = Some("4".into());
        }
        16 => options.tokens = Some(Tokens::Words),
        17 => options.tokens = Some(Tokens::Characters),
        18 => options.any_of = Some("|".into()),
        19 => options.copies_column = Some("3".into()),
        20 => options.time_column = Some("3".into()),
        21 => options.time_column = Some("3,4".into()),
        22 => options.separator = Some(Separator::FirstSpace),
        23 => options.vertex = vec!["*".into()],
        24 => options.vertex = vec!["2-3".into()],
        _ => {}
    }
    options
}

/// A message has to be safe for a terminal, and what was read has to be writable.
fn check(outcome: Result<Input, ReadError>) {
    match outcome {
        Err(error) => {
            assert_safe(&error.to_string());
            for reason in error.reasons() {
                assert_safe(reason);
            }
        }
        Ok(input) => {
            for note in &input.notes {
                assert_safe(&note.to_string());
            }
            assert_safe(&input.description);
            for reason in &input.reasons {
                assert_safe(reason);
            }
            if let Data::Hypergraph(graph) = input.data {
                let format = Export::ALL[graph.incidence_count() % Export::ALL.len()];
                write(&graph, format, &mut io::sink()).unwrap();
            }
        }
    }
}

fn assert_safe(text: &str) {
    assert!(!text.contains(|letter: char| letter.is_control() && letter != '\n'));
}

fn side_file(choice: usize, side: Source, mut options: ReadOptions) {
    let graph = Hypergraph::from_sets([["gin", "dry rum"], ["1", "2"]]).unwrap();
    match choice % 10 {
        0 => options.costs = Some(side),
        1 => options.weights = Some(side),
        2 => options.aliases = Some(side),
        3 => options.labels = Some(side),
        4 => return drop(Lookup::new(&graph, &options).unwrap().known_vertices(&side)),
        5 => return segments(&side, &options),
        6 => options.substitutes = Some(side),
        7 => options.prerequisites = Some(side),
        8 => options.groups = Some(side),
        _ => options.catalog = Some(side),
    }
    check(read(
        &Source::bytes("input", "order,item\na,gin\na,dry rum\nb,1\nb,2\n"),
        &options,
    ));
}

/// Reads a side file as segments of one track. Only a panic counts as a failure.
fn segments(side: &Source, options: &ReadOptions) {
    let track = Source::bytes("a.bed", "chr1\t0\t9\n");
    let input = read(&track, &ReadOptions::default()).unwrap();
    let Data::Intervals(intervals) = input.data else {
        unreachable!()
    };
    let _ = read_segments(side, &intervals, options);
}

/// The parts of the input between slashes become the sizes, the members and the labels.
fn pair_of_files(bytes: &[u8]) -> Source {
    let path = |part| env::temp_dir().join(format!("hyperdense-fuzz-{}-{part}.txt", process::id()));
    let mut parts = bytes.splitn(3, |&byte| byte == b'/');
    for part in ["nverts", "simplices", "node-labels"] {
        fs::write(path(part), parts.next().unwrap_or_default()).unwrap();
    }
    Source::path(path("nverts"))
}

/// The parts of the input between form feeds become two files of a folder and, for some choices, its Delta log.
fn folder(choice: usize, bytes: &[u8], options: &mut ReadOptions) -> Source {
    let root = env::temp_dir().join(format!("hyperdense-fuzz-{}", process::id()));
    let _ = fs::remove_dir_all(&root);
    let names = [
        "order=1/a.csv",
        "order=2/b.csv",
        "_delta_log/0.json",
        "_delta_log/1.json",
    ];
    for (name, part) in names.iter().zip(bytes.split(|&byte| byte == b'\x0c')) {
        let path = root.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, part).unwrap();
    }
    options.each_file = choice % 2 == 1;
    Source::path(root)
}

/// The input becomes the one sheet of an Excel or an OpenDocument workbook.
fn workbook(choice: usize, sheet: &[u8]) -> Source {
    let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |kind: &str, target: &str| {
        format!(
            "<Relationships><Relationship Id='r' Type='{kinds}/{kind}' Target='{target}'/></Relationships>"
        )
    };
    let root = link("officeDocument", "xl/workbook.xml");
    let links = link("worksheet", "sheet.xml");
    let excel: &[(&str, &[u8])] = &[
        ("_rels/.rels", root.as_bytes()),
        (
            "xl/workbook.xml",
            b"<workbook><sheets><sheet name='S' r:id='r'/></sheets></workbook>",
        ),
        ("xl/_rels/workbook.xml.rels", links.as_bytes()),
        ("xl/sheet.xml", sheet),
    ];
    let open_document: &[(&str, &[u8])] = &[
        (
            "mimetype",
            b"application/vnd.oasis.opendocument.spreadsheet",
        ),
        ("META-INF/manifest.xml", b"<manifest:manifest/>"),
        ("content.xml", sheet),
    ];
    let mut archive = zip::ZipWriter::new(io::Cursor::new(Vec::new()));
    for (name, contents) in [excel, open_document][choice % 2] {
        let stored = zip::write::SimpleFileOptions::default()
            .compression_method(zip::CompressionMethod::Stored);
        archive.start_file(*name, stored).unwrap();
        archive.write_all(contents).unwrap();
    }
    Source::bytes("input", archive.finish().unwrap().into_inner())
}
