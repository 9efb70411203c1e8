//! The formats that a file's name or first lines give away. Tables are told apart in [`crate::table`].

use serde_json::Value;

use crate::formats::{intervals, json, metis, pace, simplices, spmf};
use crate::message::{ReadError, Result, set};
use crate::stream::Stream;
use crate::text::plain_integer;
use crate::{Format, ReadOptions, Source, foreign};

/// Whether a format is rows of fields, in any dialect or in a sheet.
pub(crate) fn is_table(format: Format) -> bool {
    use Format::{Bed, Columns, Graph, Intervals, Lists, Matrix, Missing, Pairs, Wide};
    matches!(
        format,
        Lists | Columns | Missing | Pairs | Wide | Matrix | Graph | Bed | Intervals
    ) || format.is_neighborhoods()
}

/// The format to read in, or `None` for a table of a kind that is not known yet.
pub(crate) fn format(
    source: &Source,
    stream: &mut Stream,
    options: &ReadOptions,
) -> Result<Option<Format>> {
    if stream.is_cells() {
        return Ok(options.format);
    }
    let head = stream.head()?;
    let marked = || by_content(head).or_else(|| by_name(source, head));
    match options.format {
        // These say what to make of a graph, and leave open how it is written.
        Some(Format::Graph | Format::Neighborhoods | Format::ClosedNeighborhoods) => {
            let written = by_content(head)
                .or_else(|| by_name(source, head).filter(|&format| format == Format::Metis));
            Ok(written
                .filter(|format| {
                    matches!(
                        format,
                        Format::Dimacs | Format::Pace | Format::Mtx | Format::Metis
                    )
                })
                .or(options.format))
        }
        Some(format) => Ok(Some(format)),
        None if head.trim().is_empty() => Err(ReadError::new("it is empty").remedy(
            [set("format", "lists")],
            "it is a hypergraph with nothing in it",
        )),
        None if options.tokens.is_some() => Ok(marked().filter(|&format| format == Format::Json)),
        None => match foreign::by_text(head, &source.extension()) {
            Some(advice) => Err(ReadError::new(advice)),
            None => Ok(marked()),
        },
    }
}

fn by_name(source: &Source, head: &str) -> Option<Format> {
    Some(match source.extension().as_str() {
        "json" | "jsonl" | "ndjson" => Format::Json,
        "hif" => Format::Hif,
        "hgr" | "hmetis" => Format::Hmetis,
        "clq" | "col" | "dimacs" => Format::Dimacs,
        "graph" | "metis" if metis::may_start(head) => Format::Metis,
        "gmx" => Format::Columns,
        "mtx" => Format::Mtx,
        "sukp" => Format::Sukp,
        "qkp" => Format::Qkp,
        "bed" | "bedgraph" | "narrowpeak" | "broadpeak" => Format::Bed,
        _ if simplices::is_named_so(source) => Format::Simplices,
        _ => return None,
    })
}

fn by_content(head: &str) -> Option<Format> {
    let head = head.trim_start();
    if head.starts_with(['{', '[']) {
        let root = json::sample(head)?;
        if starts_with_bracketed_name(head) {
            return None;
        }
        return Some(if is_hif(&root) {
            Format::Hif
        } else {
            Format::Json
        });
    }
    if head
        .trim_start_matches('%')
        .get(..12)
        .is_some_and(|start| start.eq_ignore_ascii_case("MatrixMarket"))
    {
        return Some(Format::Mtx);
    }
    if spmf::is_such(head) {
        return Some(Format::Spmf);
    }
    by_first_lines(head)
}

/// The format that the first lines give away, apart from comments.
fn by_first_lines(head: &str) -> Option<Format> {
    let mut lines = head
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with(['#', '%']));
    let first = lines.clone().next()?;
    let words = |line: &'_ str| {
        line.split_whitespace()
            .take(5)
            .map(str::to_owned)
            .collect::<Vec<_>>()
    };
    let are_counts = |counts: &[String]| counts.iter().all(|count| plain_integer(count).is_some());
    let problem = lines
        .find(|line| !line.starts_with('c'))
        .map(words)
        .unwrap_or_default();
    match words(first).as_slice() {
        _ if problem.len() == 4
            && problem[0] == "p"
            && plain_integer(&problem[1]).is_none()
            && are_counts(&problem[2..]) =>
        {
            // DIMACS has a letter before each edge.
            let is_bare = lines
                .find(|line| !line.starts_with('c'))
                .is_none_or(|line| !line.starts_with(char::is_alphabetic));
            Some(if is_bare && pace::KINDS.contains(&problem[1].as_str()) {
                Format::Pace
            } else {
                Format::Dimacs
            })
        }
        [start, ..] if start.starts_with('m') && first.contains("knapsack size") => {
            Some(Format::Sukp)
        }
        [counts @ .., kind]
            if counts.len() == 2
                && are_counts(counts)
                && ["int", "float"].contains(&kind.as_str()) =>
        {
            Some(Format::Qkp)
        }
        _ if intervals::is_track_line(first) && first != "track" => Some(Format::Bed),
        _ => None,
    }
}

/// Whether the first line is like `[1] gin, tonic`, whose start alone is JSON.
fn starts_with_bracketed_name(head: &str) -> bool {
    let mut values = serde_json::Deserializer::from_str(head).into_iter::<serde::de::IgnoredAny>();
    values.next().is_some_and(|first| first.is_ok())
        && !head[values.byte_offset()..]
            .lines()
            .next()
            .is_none_or(|rest| rest.trim().is_empty())
}

/// The incidences may come after a long list of nodes, beyond the start that is seen.
fn is_hif(root: &Value) -> bool {
    let lists_ids = |list: &str, key: &str| root[list][0].get(key).is_some();
    ["incidences", "network-type"]
        .iter()
        .any(|key| root.get(key).is_some())
        || lists_ids("nodes", "node")
        || lists_ids("edges", "edge")
}
