//! The flags that say how to read a file.

use clap::{Args, ValueHint};
use hyperdense_io::{Format, ReadOptions, Separator};

use super::{Side, values};

// The input, its side files, and how to read them.
#[expect(missing_docs, reason = "clap would print it as the help of the subcommand")]
#[derive(Args, Clone)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// The input, or - for standard input
    #[arg(value_parser = Side::file(), value_hint = ValueHint::FilePath, help_heading = None, index = 1)]
    pub file: Side,
    /// A table of vertex names and costs [default: each costs 1]
    #[arg(long, value_name = "FILE", value_parser = Side::file(), value_hint = ValueHint::FilePath)]
    #[arg(help_heading = "Shaping")]
    pub costs: Option<Side>,
    /// A table of hyperedge names and weights [default: each weighs 1]
    #[arg(long, value_name = "FILE", value_parser = Side::file(), value_hint = ValueHint::FilePath)]
    #[arg(help_heading = "Shaping")]
    pub weights: Option<Side>,
    /// A file whose lines list names that are one vertex
    #[arg(long, value_name = "FILE", value_parser = Side::file(), value_hint = ValueHint::FilePath)]
    #[arg(help_heading = "Shaping")]
    pub aliases: Option<Side>,
    /// The input's format [default: detect it]
    #[arg(long, value_name = "NAME", value_parser = values::format())]
    format: Option<Format>,
    /// The columns that name a hyperedge, each a name, a position from 1, or a pattern such as 'item*'
    #[arg(long, value_name = "COLUMN", value_delimiter = ',')]
    edge: Vec<String>,
    /// The columns that hold vertices
    #[arg(long, value_name = "COLUMN", value_delimiter = ',')]
    vertex: Vec<String>,
    /// The column of each vertex's cost
    #[arg(long, value_name = "COLUMN")]
    cost_column: Option<String>,
    /// The column of each hyperedge's weight
    #[arg(long, value_name = "COLUMN")]
    weight_column: Option<String>,
    /// The column where each interval starts
    #[arg(long, value_name = "COLUMN")]
    start_column: Option<String>,
    /// The column where each interval ends
    #[arg(long, value_name = "COLUMN")]
    end_column: Option<String>,
    /// Treat names that differ only by case as one
    #[arg(long)]
    ignore_case: bool,
    /// Swap vertices and hyperedges
    #[arg(long)]
    transpose: bool,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Names for numbered vertices, one on each line
    #[arg(long, value_name = "FILE", value_parser = Side::file(), value_hint = ValueHint::FilePath)]
    pub labels: Option<Side>,
    /// The first row names the columns
    #[arg(long, conflicts_with = "no_header")]
    header: bool,
    /// The first row is data
    #[arg(long)]
    no_header: bool,
    /// Skip this many lines at the top
    #[arg(long, value_name = "COUNT")]
    skip_rows: Option<usize>,
    /// What parts the fields: comma, semicolon, tab, pipe, space, none, or one character
    #[arg(long, value_name = "NAME")]
    separator: Option<Separator>,
    /// A cell holds several vertices with this character between them
    #[arg(long, value_name = "CHARACTER")]
    split: Option<char>,
    /// The text encoding, such as utf-16le or windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// 03/04/2025 is 3 April
    #[arg(long, conflicts_with = "month_first")]
    day_first: bool,
    /// 03/04/2025 is 4 March
    #[arg(long)]
    month_first: bool,
    /// 1,500 is one and a half
    #[arg(long, conflicts_with = "decimal_point")]
    decimal_comma: bool,
    /// 1.500 is one and a half
    #[arg(long)]
    decimal_point: bool,
    /// How many threads read and solve [default: all cores]
    #[arg(long, value_name = "COUNT", value_parser = values::threads())]
    pub threads: Option<usize>,
}

impl Reading {
    pub(crate) fn options(&self) -> ReadOptions {
        let either = |yes: bool, no: bool| (yes || no).then_some(yes);
        let source = |side: &Option<Side>| side.as_ref().map(|side| side.source.clone());
        let mut options = ReadOptions::default();
        options.format = self.format;
        options.edge = self.edge.clone();
        options.vertex = self.vertex.clone();
        options.cost_column = self.cost_column.clone();
        options.weight_column = self.weight_column.clone();
        options.start_column = self.start_column.clone();
        options.end_column = self.end_column.clone();
        options.ignore_case = self.ignore_case;
        options.transpose = self.transpose;
        options.sheet = self.sheet.clone();
        options.header = either(self.header, self.no_header);
        options.skip_rows = self.skip_rows;
        options.separator = self.separator;
        options.split = self.split;
        options.encoding = self.encoding.clone();
        options.day_first = either(self.day_first, self.month_first);
        options.decimal_comma = either(self.decimal_comma, self.decimal_point);
        options.costs = source(&self.costs);
        options.weights = source(&self.weights);
        options.aliases = source(&self.aliases);
        options.labels = source(&self.labels);
        options
    }

    /// The input and its side files.
    pub(crate) fn sides(&self) -> impl Iterator<Item = &Side> {
        [&self.costs, &self.weights, &self.aliases, &self.labels].into_iter().flatten().chain([&self.file])
    }
}
