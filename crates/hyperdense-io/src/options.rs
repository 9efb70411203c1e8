//! How input is read.

use crate::message::{ReadError, Result};
use crate::{Format, Separator, Source};

/// How to read a file. Whatever is left unset is detected.
///
/// A *column* is a header name in any case, a position counted from 1, or a pattern such as
/// `item*`. In JSON it is a dotted path of keys.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format.
    pub format: Option<Format>,
    /// The columns that together name a hyperedge.
    pub edge: Vec<String>,
    /// The columns that hold vertices. For intervals, the column that names the track.
    pub vertex: Vec<String>,
    /// The column of costs: in [`Self::costs`] if that is set, and otherwise in the input.
    pub cost_column: Option<String>,
    /// The column of weights: in [`Self::weights`] if that is set, and otherwise in the input.
    pub weight_column: Option<String>,
    /// The column where an interval starts.
    pub start_column: Option<String>,
    /// The column where an interval ends.
    pub end_column: Option<String>,
    /// The sheet of a workbook, by name or by position from 1.
    pub sheet: Option<String>,
    /// Whether names that differ only by case are one vertex. It keeps its first spelling.
    pub ignore_case: bool,
    /// Whether vertices and hyperedges change places.
    pub transpose: bool,
    /// Whether the first row names the columns.
    pub header: Option<bool>,
    /// How many lines to skip at the top.
    pub skip_rows: Option<usize>,
    /// What separates the fields of a line.
    pub separator: Option<Separator>,
    /// What separates several items within one cell.
    pub split: Option<char>,
    /// The text encoding, as a label of the WHATWG Encoding Standard. A byte-order mark overrides it.
    pub encoding: Option<String>,
    /// Whether `01/02/2024` is the first of February.
    pub day_first: Option<bool>,
    /// Whether `1,234` is a little more than one.
    pub decimal_comma: Option<bool>,
    /// Rows of a vertex and its cost.
    pub costs: Option<Source>,
    /// Rows of a hyperedge and its weight.
    pub weights: Option<Source>,
    /// Rows of names that are one vertex.
    pub aliases: Option<Source>,
    /// Names for numbered vertices: rows of a number and a name, or one name a line from vertex 1 on.
    pub labels: Option<Source>,
}

impl ReadOptions {
    /// The column of costs in the input itself.
    pub(crate) fn own_cost_column(&self) -> Option<&str> {
        self.cost_column.as_deref().filter(|_| self.costs.is_none())
    }

    /// The column of weights in the input itself.
    pub(crate) fn own_weight_column(&self) -> Option<&str> {
        self.weight_column.as_deref().filter(|_| self.weights.is_none())
    }

    /// Refuses a choice of columns that a format would otherwise ignore.
    pub(crate) fn check_apply_to(&self, format: Format) -> Result<()> {
        use Format::{Bed, Graph, Hif, Intervals, Json, Lists, Matrix, Neighborhoods, Pairs, Wide};
        let format = if format.is_neighborhoods() { Neighborhoods } else { format };
        let uses: [(&'static str, bool, &[Format]); 8] = [
            ("edge", !self.edge.is_empty(), &[Lists, Pairs, Wide, Matrix, Json, Bed, Intervals]),
            ("vertex", !self.vertex.is_empty(), &[Pairs, Wide, Matrix, Json, Graph, Neighborhoods, Intervals]),
            ("cost_column", self.own_cost_column().is_some(), &[Pairs, Json, Hif]),
            (
                "weight_column",
                self.own_weight_column().is_some(),
                &[Lists, Pairs, Wide, Matrix, Json, Hif, Graph, Bed, Intervals],
            ),
            ("start_column", self.start_column.is_some(), &[Intervals]),
            ("end_column", self.end_column.is_some(), &[Intervals]),
            ("split", self.split.is_some(), &[Pairs, Wide, Json]),
            ("header", self.header == Some(true), &[Lists, Pairs, Wide, Matrix, Graph, Neighborhoods, Bed, Intervals]),
        ];
        match uses.iter().find(|(_, is_set, formats)| *is_set && !formats.contains(&format)) {
            Some((option, _, formats)) => {
                let names: Vec<_> = formats.iter().map(|format| format.name()).collect();
                Err(ReadError::of_option(option, format!("does not apply to {format}, only to {}", names.join(", "))))
            }
            None => Ok(()),
        }
    }
}
