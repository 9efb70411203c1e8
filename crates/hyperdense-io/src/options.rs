//! How input is read.

use hyperdense::{Decimal, Tolerance};

use crate::message::{ReadError, Result};
use crate::text::Likeness;
use crate::{Format, Separator, Source};

/// How to read a file. Whatever is left unset is detected.
///
/// A *column* is a header name in any case, a position counted from 1, a range such as `3-9`, or a pattern such as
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
    /// Tests such as `quantity>0`. A row is read only if it passes them all. In pairs, a test may name a column of
    /// [`Self::catalog`] that the input lacks.
    pub r#where: Vec<String>,
    /// Tests of the same form. A hyperedge is left out if any of its rows passes one.
    pub drop_edges: Vec<String>,
    /// Only hyperedges of at least this size are kept. A choice such as `lemon|lime` counts as one vertex, and so do copies.
    pub min_size: Option<usize>,
    /// Only hyperedges of at most this size are kept.
    pub max_size: Option<usize>,
    /// Whether only the first is kept of hyperedges that need the same. With [`Self::by`], each part keeps its own first.
    pub distinct: bool,
    /// Whether a row with a blank key continues the hyperedge above it, and takes blank cells from its first row.
    pub fill_down: Option<bool>,
    /// The column that multiplies each row's weight.
    pub quantity_column: Option<String>,
    /// How the rows of a hyperedge give its weight.
    pub weight_by: Option<WeightBy>,
    /// How running text is cut into vertices.
    pub tokens: Option<Tokens>,
    /// Whether each file is one hyperedge, of everything in it.
    pub each_file: bool,
    /// The column of dates or numbers by which hyperedges are put in order, or two such as `date,time`.
    pub time_column: Option<String>,
    /// The column whose values, such as stores, divide the hyperedges into [parts](crate::Input::parts).
    pub by: Option<String>,
    /// A table with a row for each vertex. If there are no [`Self::costs`], [`Self::cost_column`] may name its column.
    pub catalog: Option<Source>,
    /// The column of [`Self::catalog`] or of [`Self::labels`] that holds names for people.
    pub name_column: Option<String>,
    /// What parts the choices within a name such as `lemon|lime`. With it, an inner list of JSON is a choice too.
    pub any_of: Option<String>,
    /// The column that says how many copies of its vertex a row needs.
    pub copies_column: Option<String>,
    /// Rows of a vertex and another that may stand in for it.
    pub substitutes: Option<Source>,
    /// Rows of a vertex and another that it needs.
    pub prerequisites: Option<Source>,
    /// How many of its needs a hyperedge must have met.
    pub tolerance: Tolerance,
    /// Rows of a vertex and its group, or a path that is the heading of a column of [`Self::catalog`].
    pub groups: Option<Source>,
    /// Groups, each with the most that its chosen vertices may cost.
    pub group_budgets: Vec<(String, Decimal)>,
}

/// How the rows of a hyperedge give its weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WeightBy {
    /// Each row has its own, as the lines of an order do.
    Sum,
    /// The first row has it, and the others repeat it or are blank.
    First,
}

/// What the vertices of running text are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tokens {
    /// Its words, without punctuation.
    Words,
    /// Its letters, digits and ideographs.
    Characters,
}

impl ReadOptions {
    /// These options with the files on the vertices in memory, if there is a catalogue. Limits may read those again.
    pub(crate) fn held(&self) -> Result<Self> {
        let mut held = self.clone();
        if self.catalog.is_some() {
            let Self {
                catalog,
                costs,
                groups,
                substitutes,
                prerequisites,
                aliases,
                ..
            } = &mut held;
            for source in [catalog, costs, groups, substitutes, prerequisites, aliases]
                .into_iter()
                .flatten()
            {
                *source = source.held()?;
            }
        }
        Ok(held)
    }

    pub(crate) fn likeness(&self) -> Likeness {
        Likeness {
            ignore_case: self.ignore_case,
            any_apostrophe: self.tokens == Some(Tokens::Words),
        }
    }

    /// Whether hyperedges are left out for their size, or for being repeats.
    pub(crate) fn sifts(&self) -> bool {
        self.min_size.is_some() || self.max_size.is_some() || self.distinct
    }

    /// The column of costs in the input itself.
    pub(crate) fn own_cost_column(&self) -> Option<&str> {
        self.cost_column
            .as_deref()
            .filter(|_| self.costs.is_none() && self.catalog.is_none())
    }

    /// The column of weights in the input itself.
    pub(crate) fn own_weight_column(&self) -> Option<&str> {
        self.weight_column
            .as_deref()
            .filter(|_| self.weights.is_none())
    }

    /// Refuses a choice of columns that a format would otherwise ignore.
    pub(crate) fn check_apply_to(&self, format: Format) -> Result<()> {
        let format = if format.is_neighborhoods() {
            Format::Neighborhoods
        } else {
            format
        };
        for scope in self.scopes(format) {
            if scope.is_set && !scope.formats.contains(&format) {
                let names: Vec<_> = scope.formats.iter().map(|format| format.name()).collect();
                return Err(ReadError::of_option(
                    scope.keyword,
                    format!("does not apply to {format}, only to {}", names.join(", ")),
                ));
            }
        }
        Ok(())
    }

    /// The options that only some formats take, in the order in which they are checked against `format`.
    fn scopes(&self, format: Format) -> [OptionScope; 18] {
        use Format::{
            Bed, Columns, Graph, Hif, Intervals, Json, Lists, Matrix, Missing, Neighborhoods,
            Pairs, Wide,
        };
        const TABLES: &[Format] = &[
            Lists,
            Pairs,
            Wide,
            Matrix,
            Missing,
            Graph,
            Neighborhoods,
            Bed,
            Intervals,
        ];
        let scope = |keyword, is_set, formats| OptionScope {
            keyword,
            is_set,
            formats,
        };
        [
            scope("where", !self.r#where.is_empty(), TABLES),
            scope("drop_edges", !self.drop_edges.is_empty(), TABLES),
            scope("fill_down", self.fill_down == Some(true), &[Pairs]),
            scope(
                "quantity_column",
                self.quantity_column.is_some(),
                &[Lists, Pairs, Wide, Matrix, Missing, Graph],
            ),
            scope("weight_by", self.weight_by.is_some(), &[Pairs, Json]),
            scope("tokens", self.tokens.is_some(), &[Lists, Pairs, Wide]),
            scope(
                "time_column",
                self.time_column.is_some(),
                &[Lists, Pairs, Wide, Matrix, Missing],
            ),
            scope("by", self.by.is_some(), &[Pairs]),
            scope("copies_column", self.copies_column.is_some(), &[Pairs]),
            scope(
                "any_of",
                self.any_of.is_some(),
                &[Lists, Pairs, Wide, Columns, Json],
            ),
            scope(
                "edge",
                !self.edge.is_empty(),
                &[Lists, Pairs, Wide, Matrix, Missing, Json, Bed, Intervals],
            ),
            scope(
                "vertex",
                !self.vertex.is_empty(),
                &[
                    Pairs,
                    Wide,
                    Columns,
                    Matrix,
                    Missing,
                    Json,
                    Graph,
                    Neighborhoods,
                    Intervals,
                ],
            ),
            scope(
                "cost_column",
                self.own_cost_column().is_some(),
                &[Pairs, Json, Hif],
            ),
            scope(
                "weight_column",
                self.own_weight_column().is_some(),
                &[
                    Lists, Pairs, Wide, Matrix, Missing, Json, Hif, Graph, Bed, Intervals,
                ],
            ),
            scope("start_column", self.start_column.is_some(), &[Intervals]),
            scope("end_column", self.end_column.is_some(), &[Intervals]),
            scope("split", self.split.is_some(), &[Pairs, Wide, Columns, Json]),
            scope(
                "header",
                self.header == Some(true) && format != Columns,
                TABLES,
            ),
        ]
    }
}

/// An option, and the formats that it applies to.
struct OptionScope {
    keyword: &'static str,
    is_set: bool,
    formats: &'static [Format],
}
