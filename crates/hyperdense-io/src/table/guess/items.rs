//! What speaks for a column as the item of order lines.
//!
//! An item varies within a key, recurs across keys, has many values, and does not count the lines. Its price or its
//! category follows from it, and not the other way round.

use super::candidate::{ReadingEvidence, certainty, share};
use super::column::{Content, SampledColumn};
use super::keys::Key;
use super::pairs::FreeColumns;
use crate::table::Role;

/// With fewer rows than this, items may be numbered as they come, or an order may repeat one, by chance.
const LEAST_ROWS_TO_JUDGE: usize = 6;

/// What can be said of a column without knowing the key.
pub(super) fn judge_alone(item: &SampledColumn, table: &FreeColumns<'_>) -> ReadingEvidence {
    let mut evidence = ReadingEvidence::default();
    match item.role {
        Some(Role::Vertex) if table.has_sole_heading(item, Role::Vertex) => {
            evidence.add(8.0, "the item has the only heading of an item")
        }
        Some(Role::Vertex) => evidence.add(4.0, "the item has the heading of an item"),
        Some(Role::Name) => evidence.add(0.5, "the item has the heading of a name"),
        Some(_) => evidence.add(-4.0, "the item has the heading of something else"),
        None => {}
    }
    judge_content(item, table, &mut evidence);
    let blank = 1.0 - share(item.filled, item.codes.len());
    evidence.add(
        -6.0 * blank * certainty(item.codes.len()),
        "the item is blank in some rows",
    );

    let others = || {
        table
            .columns
            .iter()
            .filter(|other| other.positions != item.positions)
    };
    let is_finer = |other: &SampledColumn| {
        other.distinct > item.distinct
            && other.filled >= item.filled
            && other.content.may_name()
            && settles(other, item)
    };
    if others().any(is_finer) {
        evidence.add(
            -2.0,
            "the item follows from another column, as a category does",
        );
    } else if item.content.may_name() && has_properties(item, table) {
        evidence.add(
            1.5 * certainty(item.repeats()),
            "another column follows from the item, as a price does",
        );
    }
    evidence
}

/// Whether the column `effect` follows from `cause`, and not by chance.
fn settles(cause: &SampledColumn, effect: &SampledColumn) -> bool {
    cause.repeats_often() && effect.distinct > 1 && cause.determines(effect)
}

/// Whether another column follows from this one, and is not merely a second line number.
fn has_properties(item: &SampledColumn, table: &FreeColumns<'_>) -> bool {
    let is_line_number = |other: &SampledColumn| {
        table
            .line_numbers
            .iter()
            .any(|numbers| other.positions == [numbers.position])
    };
    let is_property = |other: &SampledColumn| {
        other.positions != item.positions && other.filled >= item.filled && settles(item, other)
    };
    table
        .columns
        .iter()
        .any(|other| is_property(other) && !is_line_number(other))
}

/// Whether a column beside this one and the key could name the items.
fn has_rival(item: &SampledColumn, table: &FreeColumns<'_>) -> bool {
    let may_be_item = |other: &SampledColumn| {
        other.content.may_name() && matches!(other.role, None | Some(Role::Name | Role::Vertex))
    };
    table.has_choice()
        && table
            .columns
            .iter()
            .any(|other| other.positions != item.positions && may_be_item(other))
}

fn judge_content(item: &SampledColumn, table: &FreeColumns<'_>, evidence: &mut ReadingEvidence) {
    let sure = certainty(item.filled);
    match item.content {
        Content::Amounts => evidence.add(-6.0 * sure, "the items are amounts"),
        Content::Times => evidence.add(-6.0 * sure, "the items are dates"),
        Content::Flags => evidence.add(
            -5.0 * certainty(item.filled / 4),
            "the items are true or false",
        ),
        Content::Counts => evidence.add(
            -3.0 * certainty(item.filled / 4),
            "the items are small counts",
        ),
        Content::RowNumbers if item.filled >= LEAST_ROWS_TO_JUDGE && has_rival(item, table) => {
            evidence.doubt(-8.0, "the items number the rows")
        }
        Content::Sentences => evidence.add(-1.5, "the items are long texts"),
        Content::Phrases => evidence.add(-0.3, "the items are not codes"),
        Content::Codes | Content::RowNumbers => {}
    }
}

/// What the hypergraph of a key and an item says of the item.
pub(super) fn judge_within(
    item: &SampledColumn,
    key: &Key,
    table: &FreeColumns<'_>,
) -> ReadingEvidence {
    let mut evidence = ReadingEvidence::default();
    let size = SampleSize::new(item, key);
    let later_rows = size.rows - size.edges;
    let variety = share(size.incidences - size.edges, later_rows);
    if variety >= 0.7 {
        evidence.add(
            (6.0 * variety * variety - 2.9) * certainty(later_rows),
            "the item varies within a key",
        );
    } else if variety > 0.0 {
        evidence.add(
            (6.0 * variety * variety - 3.0) * certainty(later_rows),
            "the item often repeats within a key",
        );
    } else if later_rows >= LEAST_ROWS_TO_JUDGE && table.has_choice() {
        evidence.doubt(-8.0, "the item never varies within a key");
    } else {
        evidence.add(
            -6.0 * certainty(later_rows),
            "the item never varies within a key",
        );
    }

    let recurrences = size.incidences.saturating_sub(item.distinct);
    if 50 * recurrences <= size.incidences {
        evidence.add(
            -3.0 * certainty(size.incidences / 4),
            "the items do not recur across keys",
        );
    } else {
        evidence.add(1.5 * certainty(recurrences), "the items recur across keys");
        evidence.add(
            (item.distinct as f64).log2().min(8.0) / 4.0,
            "there are many items",
        );
    }

    let counts_lines = table
        .line_numbers
        .iter()
        .any(|numbers| item.positions == [numbers.position] && numbers.counts(&key.groups));
    if counts_lines && table.has_choice() && !has_properties(item, table) {
        evidence.doubt(-14.0, "the item counts the rows of each key");
    }
    evidence
}

/// The size of the hypergraph that a key and an item make of the sample.
#[derive(Default)]
struct SampleSize {
    /// The rows that have both.
    rows: usize,
    edges: usize,
    incidences: usize,
}

impl SampleSize {
    fn new(item: &SampledColumn, key: &Key) -> Self {
        let mut size = Self::default();
        let mut last_edge = vec![usize::MAX; item.distinct];
        for (edge, rows) in key.groups.iter().enumerate() {
            let rows_before = size.rows;
            for code in rows.iter().filter_map(|&row| item.codes[row]) {
                size.rows += 1;
                size.incidences += usize::from(last_edge[code as usize] != edge);
                last_edge[code as usize] = edge;
            }
            size.edges += usize::from(size.rows > rows_before);
        }
        size
    }
}
