//! What reading gives.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;

use hyperdense::{Decimal, Hypergraph, Intervals};

use crate::formats::HifIds;
use crate::{Format, LineValues, Note, ReadOptions, Times};

/// What a file holds.
#[derive(Clone, Debug)]
pub enum Data {
    /// A hypergraph with its incidences listed.
    Hypergraph(Hypergraph),
    /// Intervals, whose points are never listed.
    Intervals(Intervals),
}

/// The columns of a table that held its amounts, by their positions from 0.
#[derive(Clone, Debug, Default)]
pub struct AmountColumns {
    /// The column of the weights.
    pub weight_column: Option<usize>,
    /// The column of the costs.
    pub cost_column: Option<usize>,
    /// Whether the rows of a hyperedge were added up for its weight.
    pub adds_rows: bool,
}

/// A file that was read, and how.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// What it holds.
    pub data: Data,
    /// The format that it was read in.
    pub format: Format,
    /// One line on how it was read, which starts with the format. It is safe for a terminal.
    pub description: String,
    /// If the reading was guessed, lines that show how each candidate scored. They are safe for a terminal.
    pub reasons: Vec<String>,
    /// Remarks on it and on its side files. Those that may bear on the answer come first.
    pub notes: Vec<Note>,
    /// The capacity of a Set-Union Knapsack.
    pub capacity: Option<Decimal>,
    /// The heading of the column that named the hyperedges.
    pub edge_column: Option<String>,
    /// The heading of the column that held the vertices, if it was one column.
    pub vertex_column: Option<String>,
    /// The positions, from 0, of the columns of a table that named its hyperedges before any transposing.
    #[doc(hidden)]
    pub edge_columns: Vec<usize>,
    /// The same for the columns that held its vertices.
    #[doc(hidden)]
    pub vertex_columns: Vec<usize>,
    /// How the amounts of a table were read.
    #[doc(hidden)]
    pub amounts: AmountColumns,
    /// The ids of a HIF file that are not simply their names.
    #[doc(hidden)]
    pub ids: HifIds,
    /// Every file that was read, side files included.
    pub files: Vec<PathBuf>,
    /// The time of each hyperedge, if a column was named for it.
    pub times: Option<Times>,
    /// Otherwise a column of dates that do not rise, if there is one.
    pub unordered_time_column: Option<String>,
    /// What each row was worth, if the weights are sums of rows.
    pub line_values: Option<LineValues>,
    /// If the hyperedges are lines of running text that have no names, the text of each.
    pub lines: Vec<String>,
    /// For each vertex, its name for people, if a catalogue has one. It is empty without a column of names.
    pub names: Vec<Option<String>>,
    /// Each group with its vertices, whether or not it has a budget.
    pub groups: Vec<(String, Vec<u32>)>,
    /// Each value of the column [`ReadOptions::by`], with its hyperedges in rising order.
    pub parts: Vec<(String, Vec<u32>)>,
    pub(crate) catalog: Option<KeptCatalog>,
}

/// A catalogue, which limits consult when they need it.
#[derive(Clone, Debug)]
pub(crate) struct KeptCatalog {
    /// How the input was read. The catalogue and the other files on its items are held in memory.
    pub(crate) options: ReadOptions,
    /// The items that are no vertex.
    pub(crate) unused: Vec<String>,
}

// An `Input` has had these traits since release 0.1. The sources here are only ever read, so no panic can spoil them.
impl UnwindSafe for KeptCatalog {}
impl RefUnwindSafe for KeptCatalog {}
const _: () = {
    const fn survives_a_panic<Value: UnwindSafe + RefUnwindSafe>() {}
    survives_a_panic::<Input>();
};

impl Input {
    /// Data that comes from no file, with nothing known beside it.
    pub fn new(data: Data, format: Format) -> Self {
        Self {
            data,
            format,
            description: format.name().into(),
            reasons: Vec::new(),
            notes: Vec::new(),
            capacity: None,
            edge_column: None,
            vertex_column: None,
            edge_columns: Vec::new(),
            vertex_columns: Vec::new(),
            amounts: AmountColumns::default(),
            ids: HifIds::default(),
            files: Vec::new(),
            times: None,
            unordered_time_column: None,
            line_values: None,
            lines: Vec::new(),
            names: Vec::new(),
            groups: Vec::new(),
            parts: Vec::new(),
            catalog: None,
        }
    }
}
