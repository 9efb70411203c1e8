//! Reads text with options spelt as on the command line, and shows the result as text.

use hyperdense::{Decimal, Hypergraph, Intervals};
use hyperdense_io::internal::position_text;
use hyperdense_io::{Data, Input, ReadError, ReadOptions, Source, Tokens, WeightBy, read};

pub(crate) fn options(flags: &str) -> ReadOptions {
    let mut options = ReadOptions::default();
    for flag in flags.split("--").skip(1).map(str::trim) {
        let (name, value) = flag.split_once(' ').unwrap_or((flag, ""));
        let value = value.trim_matches('\'');
        let text = Some(value.to_owned());
        let columns = value.split(',').map(str::to_owned).collect();
        match name {
            "format" => options.format = Some(value.parse().unwrap()),
            "edge" => options.edge = columns,
            "vertex" => options.vertex = columns,
            "cost-column" => options.cost_column = text,
            "weight-column" => options.weight_column = text,
            "start-column" => options.start_column = text,
            "end-column" => options.end_column = text,
            "sheet" => options.sheet = text,
            "encoding" => options.encoding = text,
            "ignore-case" => options.ignore_case = true,
            "transpose" => options.transpose = true,
            "header" | "no-header" => options.header = Some(name == "header"),
            "day-first" | "month-first" => options.day_first = Some(name == "day-first"),
            "decimal-comma" | "decimal-point" => {
                options.decimal_comma = Some(name == "decimal-comma")
            }
            "skip-rows" => options.skip_rows = Some(value.parse().unwrap()),
            "separator" => options.separator = Some(value.parse().unwrap()),
            "split" => options.split = Some(value.parse().unwrap()),
            "where" => options.r#where.extend(text),
            "drop-edges" => options.drop_edges.extend(text),
            "fill-down" | "no-fill-down" => options.fill_down = Some(name == "fill-down"),
            "quantity-column" => options.quantity_column = text,
            "copies-column" => options.copies_column = text,
            "any-of" => options.any_of = Some(if value.is_empty() { "|" } else { value }.into()),
            "each-file" => options.each_file = true,
            "time-column" => options.time_column = text,
            "weight-by" => {
                options.weight_by = Some(if value == "sum" {
                    WeightBy::Sum
                } else {
                    WeightBy::First
                })
            }
            "tokens" => {
                options.tokens = Some(if value == "words" {
                    Tokens::Words
                } else {
                    Tokens::Characters
                })
            }
            _ => panic!("no such flag: {name}"),
        }
    }
    options
}

/// `call` is a file name and then flags.
pub(crate) fn try_read(call: &str, bytes: impl AsRef<[u8]>) -> Result<Input, ReadError> {
    let (name, flags) = call.split_once(' ').unwrap_or((call, ""));
    read(&Source::bytes(name, bytes.as_ref()), &options(flags))
}

#[track_caller]
pub(crate) fn input(call: &str, bytes: impl AsRef<[u8]>) -> Input {
    match try_read(call, &bytes) {
        Ok(input) => input,
        Err(error) => panic!(
            "{error}\n{call} on:\n{}",
            String::from_utf8_lossy(bytes.as_ref())
        ),
    }
}

#[track_caller]
pub(crate) fn refusal(call: &str, bytes: impl AsRef<[u8]>) -> ReadError {
    match try_read(call, &bytes) {
        Ok(input) => panic!(
            "{call} read {} from:\n{}",
            shown(&input),
            String::from_utf8_lossy(bytes.as_ref())
        ),
        Err(error) => error,
    }
}

/// A side file, ready to be the value of an option.
pub(crate) fn side(text: impl Into<Vec<u8>>) -> Option<Source> {
    Some(Source::bytes("side", text))
}

#[track_caller]
pub(crate) fn assert_mentions(text: impl ToString, part: &str) {
    let text = text.to_string();
    assert!(text.contains(part), "{part:?} is not in {text:?}");
}

pub(crate) fn notes(input: &Input) -> String {
    input.notes.iter().map(|note| format!("{note}\n")).collect()
}

pub(crate) fn graph(input: &Input) -> &Hypergraph {
    let Data::Hypergraph(graph) = &input.data else {
        panic!("expected a hypergraph")
    };
    graph
}

pub(crate) fn intervals(input: &Input) -> &Intervals {
    let Data::Intervals(intervals) = &input.data else {
        panic!("expected intervals")
    };
    intervals
}

/// The format, and each hyperedge as `name=vertex$cost+vertex*weight`, without the parts that are the default.
pub(crate) fn shown(input: &Input) -> String {
    let edges = match &input.data {
        Data::Hypergraph(graph) => shown_graph(graph),
        Data::Intervals(intervals) => shown_intervals(intervals),
    };
    format!("{}: {edges}", input.format)
}

fn shown_intervals(intervals: &Intervals) -> String {
    let mut texts = Vec::new();
    for (number, span) in (0..).zip(intervals.intervals()) {
        let name = if intervals.has_edge_names() {
            format!("{}=", intervals.edge_name(number))
        } else {
            String::new()
        };
        let track = &intervals.track_names()[span.track as usize];
        let start = position_text(intervals.axis(), span.start);
        let end = position_text(intervals.axis(), span.end);
        let weight = unless_one('*', intervals.weight(number));
        texts.push(format!("{name}{track}[{start} {end}){weight}"));
    }
    texts.join(" | ")
}

/// Vertices that are in no hyperedge come last, in brackets.
pub(crate) fn shown_graph(graph: &Hypergraph) -> String {
    let vertices = |vertices: &mut dyn Iterator<Item = u32>| {
        let mut names: Vec<_> = vertices
            .map(|vertex| {
                format!(
                    "{}{}",
                    graph.vertex_name(vertex),
                    unless_one('$', graph.cost(vertex))
                )
            })
            .collect();
        names.sort();
        names.join("+")
    };
    let edge = |edge| {
        let name = if graph.has_edge_names() {
            format!("{}=", graph.edge_name(edge))
        } else {
            String::new()
        };
        format!(
            "{name}{}{}",
            vertices(&mut graph.vertices_of(edge).iter().copied()),
            unless_one('*', graph.weight(edge))
        )
    };
    let idle = vertices(
        &mut (0..graph.vertex_count() as u32).filter(|&vertex| graph.edges_of(vertex).is_empty()),
    );
    let idle = (!idle.is_empty()).then(|| format!("({idle})"));
    (0..graph.edge_count() as u32)
        .map(edge)
        .chain(idle)
        .collect::<Vec<_>>()
        .join(" | ")
}

fn unless_one(mark: char, amount: Decimal) -> String {
    if amount == Decimal::ONE {
        String::new()
    } else {
        format!("{mark}{amount}")
    }
}

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    std::io::copy(
        &mut flate2::read::GzEncoder::new(bytes, flate2::Compression::fast()),
        &mut packed,
    )
    .unwrap();
    packed
}
