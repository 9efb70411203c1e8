//! The formats that can be read.

use std::fmt;
use std::str::FromStr;

use crate::text::unknown_name;

/// How a file spells its hyperedges. `docs/formats.md` shows each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A line of items.
    Lists,
    /// The rows of a table that share a key.
    Pairs,
    /// A row with one item per chosen column.
    Wide,
    /// A row of a 0/1 or true/false table.
    Matrix,
    /// An array of items, or a record that holds one, in JSON or JSON Lines.
    Json,
    /// An edge of a simple graph.
    Graph,
    /// An edge of a graph in the DIMACS format.
    Dimacs,
    /// The neighbours of one vertex of a graph.
    Neighborhoods,
    /// A hyperedge of the hMETIS format.
    Hmetis,
    /// An edge of the Hypergraph Interchange Format.
    Hif,
    /// A simplex of Benson's `nverts` and `simplices` files.
    Simplices,
    /// A row of a general Matrix Market matrix, or an off-diagonal entry of a symmetric one.
    Mtx,
    /// An item of a Set-Union Knapsack.
    Sukp,
    /// A profit of a Quadratic Knapsack.
    Qkp,
    /// A half-open interval of the bases of one chromosome.
    Bed,
    /// A half-open interval between two columns of numbers or times.
    Intervals,
    /// One vertex of a graph and its neighbours.
    ClosedNeighborhoods,
    /// The columns in which a row of a table lacks a value.
    Missing,
    /// An edge of a graph in the METIS format, which has a line of neighbours for each vertex.
    Metis,
    /// A column of items under its name.
    Columns,
    /// An edge or a hyperedge of an instance of the PACE challenges.
    Pace,
    /// A transaction of the SPMF library.
    Spmf,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Lists,
        Self::Pairs,
        Self::Wide,
        Self::Columns,
        Self::Matrix,
        Self::Missing,
        Self::Json,
        Self::Graph,
        Self::Dimacs,
        Self::Metis,
        Self::Neighborhoods,
        Self::ClosedNeighborhoods,
        Self::Hmetis,
        Self::Pace,
        Self::Spmf,
        Self::Hif,
        Self::Simplices,
        Self::Mtx,
        Self::Sukp,
        Self::Qkp,
        Self::Bed,
        Self::Intervals,
    ];

    /// The name that `--format` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lists => "lists",
            Self::Pairs => "pairs",
            Self::Wide => "wide",
            Self::Matrix => "matrix",
            Self::Missing => "missing",
            Self::Metis => "metis",
            Self::Columns => "columns",
            Self::Pace => "pace",
            Self::Spmf => "spmf",
            Self::Json => "json",
            Self::Graph => "graph",
            Self::Dimacs => "dimacs",
            Self::Neighborhoods => "neighborhoods",
            Self::ClosedNeighborhoods => "closed-neighborhoods",
            Self::Hmetis => "hmetis",
            Self::Hif => "hif",
            Self::Simplices => "simplices",
            Self::Mtx => "mtx",
            Self::Sukp => "sukp",
            Self::Qkp => "qkp",
            Self::Bed => "bed",
            Self::Intervals => "intervals",
        }
    }

    /// Whether it makes a hyperedge of each vertex of a graph.
    pub(crate) fn is_neighborhoods(self) -> bool {
        matches!(self, Self::Neighborhoods | Self::ClosedNeighborhoods)
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let found = Self::ALL
            .iter()
            .find(|format| format.name().eq_ignore_ascii_case(text));
        found.copied().ok_or_else(|| {
            unknown_name("format", text, Self::ALL.iter().map(|format| format.name()))
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}
