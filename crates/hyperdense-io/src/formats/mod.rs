//! One reader per format.

mod count_line;
mod dimacs;
mod graph;
mod hif;
mod hmetis;
pub(crate) mod intervals;
pub(crate) mod json;
pub(crate) mod listing;
mod lists;
mod matrix;
mod mtx;
mod pairs;
mod qkp;
mod row;
pub(crate) mod simplices;
mod sukp;
mod wide;

use std::path::PathBuf;

use hyperdense::{Decimal, Intervals};
pub use listing::Listing;
pub use pairs::{Name, Pairs};

use crate::collect::{Sets, Token};
use crate::error::{ReadError, Result};
use crate::notes::Note;
use crate::table::{Grid, Plan};
use crate::text::{Stream, whole_number};
use crate::{Format, ReadOptions, Source, detect};

/// What a reader found.
pub(crate) struct Found {
    pub(crate) format: Format,
    pub(crate) body: Body,
    /// What one hyperedge is in this file.
    pub(crate) meaning: String,
    /// How the file is laid out.
    pub(crate) layout: Vec<String>,
    /// Whether only the lines' having two items each made it a graph.
    pub(crate) is_guessed_graph: bool,
    pub(crate) first_line: Option<u64>,
    pub(crate) capacity: Option<Decimal>,
    pub(crate) edge_column: Option<String>,
    pub(crate) vertex_column: Option<String>,
    /// The positions of the columns that named the hyperedges, and of those that held the vertices.
    pub(crate) columns: (Vec<usize>, Vec<usize>),
    /// Other files that belong to the format, and the notes on them.
    pub(crate) companions: (Vec<PathBuf>, Vec<Note>),
    /// A file of names for the vertices that lies beside this one.
    pub(crate) labels: Option<Source>,
}

pub(crate) enum Body {
    Sets(Box<Sets>),
    /// Pairs whose loops and repeats are still to be dropped.
    Graph(Box<Sets>),
    Intervals(Box<Intervals>),
}

impl Found {
    fn new(format: Format, body: Body, meaning: impl Into<String>) -> Self {
        Self {
            format,
            body,
            meaning: meaning.into(),
            layout: Vec::new(),
            is_guessed_graph: false,
            first_line: None,
            capacity: None,
            edge_column: None,
            vertex_column: None,
            columns: Default::default(),
            companions: Default::default(),
            labels: None,
        }
    }

    fn sets(format: Format, sets: Sets, meaning: impl Into<String>) -> Self {
        Self::new(format, Body::Sets(Box::new(sets)), meaning)
    }

    fn graph(format: Format, sets: Sets, meaning: impl Into<String>) -> Self {
        Self::new(format, Body::Graph(Box::new(sets)), meaning)
    }
}

/// Reads a stream in the format that is named or that its start gives away.
pub(crate) fn read(source: &Source, stream: &mut Stream, options: &ReadOptions) -> Result<Found> {
    let format = detect::format(source, stream, options)?;
    let is_table = format.is_none_or(detect::is_table);
    if stream.is_cells() && !is_table {
        return Err(ReadError::new(
            "a sheet or a table can be read as lists, pairs, wide, matrix, graph, bed or intervals",
        ));
    }
    match format {
        Some(Format::Json) => json::read(stream, options),
        Some(Format::Hif) => hif::read(stream, options),
        Some(Format::Dimacs) => dimacs::read(stream),
        Some(Format::Hmetis) => hmetis::read(stream),
        Some(Format::Simplices) => simplices::read(source, stream, options),
        Some(Format::Mtx) => mtx::read(stream),
        Some(Format::Sukp) => sukp::read(stream),
        Some(Format::Qkp) => qkp::read(stream),
        _ => read_table(source, stream, options, format),
    }
}

fn read_table(source: &Source, stream: &mut Stream, options: &ReadOptions, format: Option<Format>) -> Result<Found> {
    let claimed_edges = count_line::claimed_in_comments(stream.head()?);
    if format == Some(Format::Bed) {
        intervals::skip_track_lines(stream)?;
    }
    let mut grid = Grid::open(stream, options, &source.extension())?;
    let plan = Plan::new(&grid, format)?;
    let heading = |columns: &[usize]| Some(grid.heading(*columns.first()?).to_owned()).filter(|name| !name.is_empty());
    let vertex_column = heading(&plan.vertex).filter(|_| plan.vertex.len() == 1);
    let (edge_column, first_line) = (heading(&plan.edge), grid.sample.first().map(|row| row.line));
    let mut found = match plan.format {
        Some(Format::Pairs) => pairs::read(&mut grid, &plan),
        Some(Format::Wide) => wide::read(&mut grid, &plan),
        Some(Format::Matrix) => matrix::read(&mut grid, &plan),
        Some(Format::Graph | Format::Neighborhoods) => graph::read(&mut grid, &plan),
        Some(Format::Bed) => intervals::read_bed(&mut grid, plan.edge.clone(), plan.weight),
        Some(Format::Intervals) => intervals::read(&mut grid, &plan),
        Some(_) => lists::read(&mut grid, &plan),
        None => lists::read_or_refine(&mut grid, &plan),
    }?;
    if let (Body::Graph(sets), Some((line, edges))) = (&found.body, claimed_edges) {
        count_line::check_claim(line, edges, sets.len(), &mut grid.stream.notes);
    }
    for (what, column) in [("costs", plan.cost), ("weights", plan.weight)] {
        found.meaning.extend(column.map(|column| format!(", {what} from {}", grid.names(&[column]))));
    }
    found.layout.extend(grid.layout());
    Ok(Found { edge_column, vertex_column, columns: (plan.edge, plan.vertex), first_line, ..found })
}

/// A vertex that a format numbers from `first`, of which there are `count`.
#[inline]
fn numbered(text: &str, what: &str, first: u32, count: u32, line: u64) -> Result<Token> {
    let number = whole_number(text, what, line)?;
    if number < first.into() || number - u64::from(first) >= count.into() {
        let cause = format!("{what} is {number}, but the header has {count} of them, numbered from {first}");
        return Err(ReadError::at(line, cause));
    }
    Ok(number as Token)
}

/// The error for a body that has fewer of something than its header claims.
fn cut_off(line: u64, claimed: impl std::fmt::Display, found: usize, what: &str) -> ReadError {
    ReadError::at(line, format!("the header claims {claimed} {what}, but the file has {found}; is it cut off?"))
}
