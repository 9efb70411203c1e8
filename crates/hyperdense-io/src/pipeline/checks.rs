//! Decides of each row whether it is data and passes the filters, and notes those that are doubtful.

use std::borrow::Cow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use foldhash::HashSet;

use super::filtering::TestOutcome;
use super::{Filter, Filtering, RowVerdict, TableLine};
use crate::cells::Cell;
use crate::message::{Notes, Remark, Result, quoted, set};
use crate::table::{Grid, Role, Sample, is_sum, repeats_header};
use crate::text::Row;

/// How the status of an order that was never shipped starts.
const UNDONE: [&str; 7] = [
    "cancel", "refund", "void", "return", "storn", "annul", "failed",
];

/// What every row of a table is checked for.
pub(crate) struct RowChecks {
    header: Vec<String>,
    /// Rows with more fields than this have a stray separator.
    width: usize,
    /// The values of the columns after those, which stand in the names of folders.
    constants: Vec<String>,
    is_text: bool,
    has_sums: bool,
    /// Columns that may show a row to be no demand, each with what to type for it.
    quantity: Option<(usize, String)>,
    status: Option<(usize, String)>,
    filters: Vec<CountedFilter>,
}

/// One test of `where` or `drop_edges`, and what it has done so far.
struct CountedFilter {
    filter: Filter,
    /// What becomes of a row that the test catches.
    verdict: RowVerdict,
    /// How many rows the test has caught.
    caught: AtomicU64,
}

impl CountedFilter {
    fn new(filter: Filter, verdict: RowVerdict) -> Self {
        Self {
            filter,
            verdict,
            caught: AtomicU64::new(0),
        }
    }

    /// A test of `drop_edges` catches the rows of which it holds, and one of `where` catches the others.
    #[inline]
    fn drops_edges(&self) -> bool {
        self.verdict == RowVerdict::DropEdge
    }
}

impl RowChecks {
    pub(crate) fn new(grid: &Grid<'_>) -> Result<Self> {
        Self::with_tests(grid, |option, test| Filter::new(grid, option, test))
    }

    /// As [`Self::new`], where `filter_of` makes the filter for each test of an option.
    pub(crate) fn with_tests(
        grid: &Grid<'_>,
        filter_of: impl Fn(&'static str, &str) -> Result<Filter>,
    ) -> Result<Self> {
        let header = grid.header.clone().unwrap_or_default();
        let options = grid.options;
        let mut filters = Vec::new();
        for test in &options.drop_edges {
            let filter = filter_of("drop_edges", test)?;
            filters.push(CountedFilter::new(filter, RowVerdict::DropEdge));
        }
        for test in &options.r#where {
            let filter = filter_of("where", test)?;
            filters.push(CountedFilter::new(filter, RowVerdict::SkipRow));
        }
        let is_untested = |column: &usize| filters.iter().all(|test| test.filter.column != *column);
        let named = |column: usize| (column, grid.argument(&[column]));
        let is_status = |&column: &usize| grid.heading(column).to_lowercase().ends_with("status");
        let is_counted = options.quantity_column.is_some() || options.copies_column.is_some();
        Ok(Self {
            width: if header.is_empty() {
                usize::MAX
            } else {
                header.len() - grid.constants.len()
            },
            constants: grid.constants.clone(),
            is_text: !grid.stream.is_cells(),
            has_sums: !header.is_empty() && !grid.is_total_a_name,
            quantity: grid
                .columns_with(Role::Quantity)
                .next()
                .filter(|column| is_untested(column) && !is_counted)
                .map(named),
            status: (0..header.len())
                .find(is_status)
                .filter(is_untested)
                .map(named),
            header,
            filters,
        })
    }

    /// For lists, whose rows may have any length.
    pub(crate) fn ragged(grid: &Grid<'_>) -> Result<Self> {
        Ok(Self {
            width: usize::MAX,
            has_sums: false,
            quantity: None,
            status: None,
            ..Self::new(grid)?
        })
    }

    /// The items of the catalogue that its tests leave out, as they are compared.
    pub(crate) fn items_left_out(&self) -> HashSet<String> {
        let caught = self
            .filters
            .iter()
            .flat_map(|test| test.filter.names_with(test.drops_edges()));
        caught.cloned().collect()
    }

    /// The columns that the filters test.
    pub(crate) fn tested(&self) -> impl Iterator<Item = usize> {
        self.filters.iter().map(|test| test.filter.column)
    }

    /// The columns that [`Self::judge`] looks at.
    pub(crate) fn columns(&self) -> impl Iterator<Item = usize> {
        self.tested().chain(
            self.quantity
                .iter()
                .chain(&self.status)
                .map(|&(column, _)| column),
        )
    }

    /// Whether a row of text is neither a repeat of the header nor a total.
    #[inline]
    pub(crate) fn is_data(&self, row: Row<'_>, notes: &mut Notes) -> Result<bool> {
        if row.fields.len() > self.width && self.is_text {
            let counts = format!(
                "the row has {} fields and the header has {}",
                row.fields.len(),
                self.width
            );
            return Err(row.error(format!(
                "{counts}; does a field hold the separator without quotes?"
            )));
        } else if row.fields.len() > self.width {
            let stray = || quoted(row.get(row.fields.len() - 1));
            notes.add("stray", row.line, || {
                format!("ignored {}, which lies beyond the last heading", stray())
            });
        }
        if repeats_header(
            &self.header[..self.header.len() - self.constants.len()],
            row.fields,
        ) {
            notes.add("header again", row.line, || {
                Remark::aside("skipped a repeat of the header")
            });
            return Ok(false);
        }
        if self.has_sums && is_sum(row.fields) {
            let label = || {
                quoted(
                    row.iter()
                        .find(|field| !field.is_empty())
                        .unwrap_or_default(),
                )
            };
            notes.add("total", row.line, || {
                format!("skipped the row {} as a sum of the others", label())
            });
            return Ok(false);
        }
        Ok(true)
    }

    /// Visits a row of text with the columns that the names of its folders add.
    #[inline]
    pub(crate) fn with_constants<TestOutcome>(
        &self,
        row: Row<'_>,
        visit: impl FnOnce(Row<'_>) -> TestOutcome,
    ) -> TestOutcome {
        if self.constants.is_empty() {
            return visit(row);
        }
        let mut fields = row.fields.to_vec();
        fields.resize(self.header.len() - self.constants.len(), Cow::default());
        fields.extend(self.constants.iter().map(Cow::from));
        visit(Row {
            fields: &fields,
            width: row.width + self.constants.len(),
            line: row.line,
        })
    }

    /// Whether each row can be taken as the numbers that it is, without a look at its columns.
    pub(crate) fn takes_rows_as_they_are(&self) -> bool {
        self.filters.is_empty() && self.constants.is_empty()
    }

    /// Whether one of the first rows passes the filters. It is not counted, and a fault in it is left to the reading.
    pub(crate) fn passes(&self, sample: &Sample) -> bool {
        if self.filters.is_empty() {
            return true;
        }
        let fields: Vec<Cow<'_, str>> = sample.fields.iter().map(Cow::from).collect();
        let line = TableLine::Text(Row {
            line: sample.line,
            fields: &fields,
            width: sample.width,
        });
        let is_blank = |filter: &Filter| sample.get(filter.column).is_empty();
        // A row that continues an order leaves the order's own columns blank.
        let lets_pass = |test: &CountedFilter| {
            is_blank(&test.filter)
                || test
                    .filter
                    .holds_of(line)
                    .is_ok_and(|holds| holds != test.drops_edges())
        };
        self.filters.iter().all(lets_pass)
    }

    /// The verdict of the first test that catches a row. Every test that catches the row counts it.
    #[inline]
    pub(crate) fn judge(&self, line: TableLine<'_>, notes: &mut Notes) -> Result<RowVerdict> {
        let mut verdict = RowVerdict::Keep;
        for test in &self.filters {
            if test.filter.holds_of(line)? == test.drops_edges() {
                test.caught.fetch_add(1, Relaxed);
                if verdict == RowVerdict::Keep {
                    verdict = test.verdict;
                }
            }
        }
        if verdict == RowVerdict::Keep {
            self.note_undone(line, notes);
        }
        Ok(verdict)
    }

    /// Notes a row whose quantity or status shows that it was returned or cancelled.
    #[inline]
    fn note_undone(&self, line: TableLine<'_>, notes: &mut Notes) {
        let seen = |column: usize| {
            format!(
                "{} is {}",
                quoted(&self.header[column]),
                quoted(&line.text(column))
            )
        };
        if let Some((column, name)) = &self.quantity {
            let is_none = match line.cell(*column) {
                Some(&Cell::Integer(quantity)) => quantity <= 0,
                _ => is_not_positive(&line.text(*column)),
            };
            if is_none {
                notes.add("no quantity", line.number(), || {
                    Remark::from(format!(
                        "{}, as for a return or a cancelled line, but the row counts like any other",
                        seen(*column)
                    ))
                    .remedy([set("where", format!("{name}>0"))], "such rows are no demand")
                });
            }
        }
        if let Some((column, name)) = &self.status {
            let status = line.text(*column);
            let starts_with = |word: &&str| {
                status
                    .get(..word.len())
                    .is_some_and(|start| start.eq_ignore_ascii_case(word))
            };
            if UNDONE.iter().any(starts_with) {
                notes.add("undone", line.number(), || {
                    Remark::from(format!(
                        "{}, but the row counts like any other",
                        seen(*column)
                    ))
                    .remedy(
                        [set("drop_edges", format!("{name}={status}"))],
                        "such hyperedges are no demand",
                    )
                });
            }
        }
    }

    /// What each filter has done.
    pub(crate) fn filtering(&self) -> Filtering {
        let outcome = |test: &CountedFilter| TestOutcome {
            test: test.filter.test.clone(),
            drops_edges: test.drops_edges(),
            rows: test.caught.load(Relaxed),
            has_met_other_case: test.filter.has_met_other_case.load(Relaxed),
        };
        Filtering {
            outcomes: self.filters.iter().map(outcome).collect(),
        }
    }
}

fn is_not_positive(text: &str) -> bool {
    text.starts_with(['-', '−', '(']) && text.len() > 1
        || text.starts_with('0') && text.chars().all(|own| "0.,".contains(own))
}
