//! Feeds one parser, which the environment variable `PARSER` names. `docs/formats.md` has the command.
//!
//! The first two bytes of an input choose the options, and the rest is the file.

#![no_main]

use std::sync::LazyLock;
use std::{env, fs, io, process};

use hyperdense::Hypergraph;
use hyperdense_io::{
    Data, Export, Format, Input, Lookup, ReadError, ReadOptions, Source, Tokens, read,
    read_segments, write,
};

static PARSER: LazyLock<String> =
    LazyLock::new(|| env::var("PARSER").unwrap_or_else(|_| "detect".into()));

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [choice, flags, bytes @ ..] = input else {
        return;
    };
    let (mut options, choice) = (options(*flags), usize::from(*choice));
    let mut source = Source::bytes("input", bytes);
    let formats: &[Format] = match PARSER.as_str() {
        "side" => return side_file(choice, source, options),
        "detect" => &[],
        "rows" => &[
            Format::Lists,
            Format::Pairs,
            Format::Wide,
            Format::Matrix,
            Format::Missing,
            Format::Graph,
            Format::ClosedNeighborhoods,
        ],
        "intervals" => &[Format::Intervals, Format::Bed],
        name => &[name
            .parse()
            .expect("PARSER is detect, rows, intervals, side or a format")],
    };
    options.format = formats.get(choice % formats.len().max(1)).copied();
    if options.format == Some(Format::Simplices) {
        source = pair_of_files(bytes);
    }
    check(read(&source, &options));
});

fn options(flags: u8) -> ReadOptions {
    let mut options = ReadOptions::default();
    (options.ignore_case, options.transpose) = (flags & 0x80 != 0, flags & 0x40 != 0);
    match flags & 0x1f {
        1 => options.edge = vec!["1".into()],
        2 => {
            (options.edge, options.vertex) = (vec!["order".into(), "3".into()], vec!["item".into()])
        }
        3 => options.vertex = vec!["item*".into()],
        4 => options.weight_column = Some("3".into()),
        5 => {
            (options.cost_column, options.weight_column) =
                (Some("cost".into()), Some("weight".into()))
        }
        6 => options.split = Some(';'),
        7 => options.header = Some(true),
        8 => options.header = Some(false),
        9 => options.skip_rows = Some(2),
        10 => options.encoding = Some("shift_jis".into()),
        11 => (options.day_first, options.decimal_comma) = (Some(true), Some(true)),
        12 => options.r#where = vec!["3>1".into(), "order!=x".into()],
        13 => options.drop_edges = vec!["3<2024-01-02".into()],
        14 => options.fill_down = Some(true),
        15 => {
            (options.weight_column, options.quantity_column) = (Some("3".into()), Some("4".into()))
        }
        16 => options.tokens = Some(Tokens::Words),
        17 => options.tokens = Some(Tokens::Characters),
        18 => options.any_of = Some("|".into()),
        19 => options.copies_column = Some("3".into()),
        20 => options.time_column = Some("3".into()),
        _ => {}
    }
    options
}

/// A message has to be safe for a terminal, and what was read has to be writable.
fn check(outcome: Result<Input, ReadError>) {
    let assert_safe = |text: String| {
        assert!(!text.contains(|letter: char| letter.is_control() && letter != '\n'))
    };
    match outcome {
        Err(error) => assert_safe(error.to_string()),
        Ok(input) => {
            input
                .notes
                .iter()
                .map(ToString::to_string)
                .chain([input.description])
                .for_each(assert_safe);
            if let Data::Hypergraph(graph) = input.data {
                write(
                    &graph,
                    Export::ALL[graph.incidence_count() % Export::ALL.len()],
                    &mut io::sink(),
                )
                .unwrap();
            }
        }
    }
}

fn side_file(choice: usize, side: Source, mut options: ReadOptions) {
    let graph = Hypergraph::from_sets([["gin", "dry rum"], ["1", "2"]]).unwrap();
    match choice % 10 {
        6 => options.substitutes = Some(side),
        7 => options.prerequisites = Some(side),
        8 => options.groups = Some(side),
        9 => options.catalog = Some(side),
        0 => options.costs = Some(side),
        1 => options.weights = Some(side),
        2 => options.aliases = Some(side),
        3 => options.labels = Some(side),
        4 => return drop(Lookup::new(&graph, &options).unwrap().known_vertices(&side)),
        _ => {
            let input = read(
                &Source::bytes("a.bed", "chr1\t0\t9\n"),
                &ReadOptions::default(),
            )
            .unwrap();
            let Data::Intervals(intervals) = input.data else {
                unreachable!()
            };
            return drop(read_segments(&side, &intervals, &options));
        }
    }
    check(read(
        &Source::bytes("input", "order,item\na,gin\na,dry rum\nb,1\nb,2\n"),
        &options,
    ));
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
