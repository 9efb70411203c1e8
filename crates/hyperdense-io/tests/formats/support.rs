//! Reads text with options spelt as on the command line, and shows the result as text.

use hyperdense::{Decimal, Hypergraph, Intervals};
use hyperdense_io::internal::position_text;
use hyperdense_io::{Data, Input, ReadError, ReadOptions, Source, Tokens, WeightBy, read};

pub(crate) fn options(flags: &str) -> ReadOptions {
    let mut options = ReadOptions::default();
    for flag in flags.split("--").skip(1).map(str::trim) {
        let (name, value) = flag.split_once(' ').unwrap_or((flag, ""));
        let value = value.trim_matches('\'');
        let (text, columns) = (
            Some(value.to_owned()),
            value.split(',').map(str::to_owned).collect(),
        );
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
        Data::Intervals(intervals) => {
            let interval = |(number, span): (u32, &hyperdense::Segment)| {
                let name = if intervals.has_edge_names() {
                    format!("{}=", intervals.edge_name(number))
                } else {
                    String::new()
                };
                let [start, end] = [span.start, span.end]
                    .map(|position| position_text(intervals.axis(), position));
                format!(
                    "{name}{}[{start} {end}){}",
                    intervals.track_names()[span.track as usize],
                    unless_one('*', intervals.weight(number))
                )
            };
            (0..)
                .zip(intervals.intervals())
                .map(interval)
                .collect::<Vec<_>>()
                .join(" | ")
        }
    };
    format!("{}: {edges}", input.format)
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
