//! Tells title rows and a header from the data.
//!
//! The format or an option may settle that. Otherwise the header is the row that has the headings which the options name,
//! or the one that differs most from the rows below it.

use foldhash::HashSet;

use super::columns::{matching, positions};
use super::plan::is_own_header;
use super::profile::{common_width, counts_rows, values};
use super::roles::stem;
use super::{CellKind, GeneSetFile, Grid, Role, Sample, flag};
use crate::message::{ReadError, Result, quoted_list, set, switch};
use crate::text::{Records, plain_integer, split_label, split_test};
use crate::{Format, ReadOptions, Separator};

/// At most this many rows may stand above a header.
const MOST_TITLES: usize = 20;
/// Only so many columns and rows are weighed as evidence.
const EVIDENCE_COLUMNS: usize = 40;
const EVIDENCE_ROWS: usize = 200;

/// What stands above the data.
pub(super) struct Top {
    pub(super) titles: usize,
    pub(super) has_header: bool,
}

pub(super) fn find(grid: &Grid<'_>) -> Result<Top> {
    let rows = &grid.sample[..];
    let options = grid.options;
    let by_format = match grid.gene_sets {
        _ if options.header == Some(false) => Some(false),
        _ if options.format == Some(Format::Columns) => Some(true),
        Some(GeneSetFile::Gmx) => Some(true),
        Some(GeneSetFile::Gmt) => options.header.or(Some(false)),
        None => None,
    };
    if let Some(has_header) = grid.stream.has_header().or(by_format) {
        return Ok(Top {
            titles: 0,
            has_header,
        });
    }
    // The pairs that we write have this header, even where a vertex is named like one of its headings.
    if rows
        .first()
        .is_some_and(|first| is_own_header(&first.fields))
        && options.format.is_none_or(|format| format == Format::Pairs)
    {
        return Ok(Top {
            titles: 0,
            has_header: true,
        });
    }
    let most_titles = if options.skip_rows.is_some() {
        0
    } else {
        MOST_TITLES
    };
    let named = named_columns(options);
    if let Some(titles) = header_row(grid, &named, most_titles) {
        return Ok(Top {
            titles,
            has_header: true,
        });
    }
    top_without_evidence(grid, &named, most_titles)
}

/// The row that is the header, by the `named` columns or else by its looks.
fn header_row(grid: &Grid<'_>, named: &[&str], most_titles: usize) -> Option<usize> {
    let rows = &grid.sample[..];
    // Reversed, so that the earliest of equals is the maximum.
    let candidates = || (0..rows.len().min(most_titles + 1)).rev();

    let found = |&row: &usize| {
        named
            .iter()
            .filter(|name| !matching(&rows[row].fields, name).is_empty())
            .count()
    };
    let by_name = candidates()
        .filter(|row| found(row) > 0)
        .max_by_key(|row| (found(row), evidence(&rows[*row..]).min(1)));

    if grid.options.format == Some(Format::Missing) {
        // A table of gaps always has a header, and no row is fuller than that.
        let fullest = candidates().max_by_key(|&row| rows[row].filled().count());
        return by_name.or(fullest);
    }
    // Of two rows that look alike, the one after an empty line is the header and the other a title.
    let by_evidence = candidates()
        .filter(|&row| may_follow_titles(rows, row))
        .map(|row| (row, evidence(&rows[row..])))
        .filter(|&(_, score)| score > 0)
        .max_by_key(|&(row, score)| (score, follows_gap(rows, row)))
        .map(|(row, _)| row);
    by_name.or(by_evidence)
}

/// What stands above the data where no row looks like a header. It stops if the first row might yet be one.
fn top_without_evidence(grid: &Grid<'_>, named: &[&str], most_titles: usize) -> Result<Top> {
    let rows = &grid.sample[..];
    let options = grid.options;
    let titles = if options.format == Some(Format::Lists) || most_titles == 0 {
        0
    } else {
        count_titles(rows)?
    };
    let has_header = options.header.unwrap_or(false) || !named.is_empty();
    let holds_list = |row: &Sample| {
        options
            .split
            .is_some_and(|mark| row.filled().any(|cell| cell.contains(mark)))
    };
    let is_data = options.format == Some(Format::Lists)
        || options.tokens.is_some()
        || rows.get(titles).is_some_and(holds_list);
    if !has_header && !is_data {
        check_first_row_is_data(&rows[titles..], grid.dialect.separator)?;
    }
    Ok(Top { titles, has_header })
}

/// The headings by which the options name columns.
pub(super) fn named_columns(options: &ReadOptions) -> Vec<&str> {
    let single = [
        options.own_cost_column(),
        options.own_weight_column(),
        options.start_column.as_deref(),
        options.end_column.as_deref(),
        options.quantity_column.as_deref(),
        options.copies_column.as_deref(),
        options.by.as_deref(),
    ];
    let mut named: Vec<&str> = options
        .edge
        .iter()
        .chain(&options.vertex)
        .map(String::as_str)
        .collect();
    named.extend(single.into_iter().flatten());
    named.extend(
        options
            .time_column
            .iter()
            .flat_map(|columns| columns.split(',')),
    );
    for test in options.r#where.iter().chain(&options.drop_edges) {
        named.extend(split_test(test).map(|parts| parts.column));
    }
    named.retain(|name| positions(name).is_none());
    named
}

/// The headings in a comment above the data, as NumPy and genome browsers write them.
///
/// Most such comments are prose or label a plain list. So one counts only if an option names one of its headings, or
/// if those say how to read the table.
pub(super) fn in_comment(grid: &Grid<'_>, comment: &str) -> Option<Vec<String>> {
    let options = grid.options;
    let first = grid.sample.first()?;
    if options.header == Some(false)
        || first.get(0).starts_with(['#', '%'])
        || evidence(&grid.sample) > 0
    {
        return None;
    }
    let line = format!("{}\n", comment.trim());
    let names = Records::new(&line, 1, grid.dialect)
        .next_row()
        .ok()??
        .0
        .to_strings();
    let has = |role| names.iter().any(|name| Role::of(name) == Some(role));
    let is_telling = has(Role::Edge) && has(Role::Vertex)
        || names.len() > 2 && has(Role::Start) && has(Role::End);
    let is_named = |fields: &[String]| {
        named_columns(options)
            .iter()
            .any(|name| !matching(fields, name).is_empty())
    };
    let is_free = matches!(
        options.format,
        None | Some(Format::Pairs | Format::Intervals)
    );
    (is_telling && is_free || is_named(&names) && !is_named(&first.fields)).then_some(names)
}

fn is_numbers(row: &Sample) -> bool {
    row.filled()
        .take(EVIDENCE_COLUMNS)
        .all(|value| CellKind::of(value) != CellKind::Word)
}

fn follows_gap(rows: &[Sample], row: usize) -> bool {
    row > 0 && rows[row].line > rows[row - 1].next_line
}

/// Whether the rows above this one can be titles: they are narrower, or an empty line sets them off.
fn may_follow_titles(rows: &[Sample], row: usize) -> bool {
    let above = &rows[..row];
    let width = rows[row].filled().count();
    let is_set_off =
        follows_gap(rows, row) || above.iter().all(|title| title.filled().count() < width);
    let fits_body = || {
        rows[row + 1..]
            .iter()
            .take(20)
            .all(|below| below.fields.len() <= rows[row].fields.len())
    };
    row == 0
        || width > 1
            && row + 1 < rows.len()
            && is_set_off
            && fits_body()
            && above.iter().all(|title| title.fields != rows[row].fields)
}

/// How strongly the first of these rows looks like the header of the others. 0 is not at all.
fn evidence(rows: &[Sample]) -> usize {
    let first = &rows[0];
    let body = &rows[1..rows.len().min(EVIDENCE_ROWS)];
    if heads_flags(first, body) {
        8
    } else if headings(first).any(|(_, name)| CellKind::of(name) != CellKind::Word) {
        usize::from(numbers_columns(first, body))
    } else {
        evidence_of_words(first, body)
    }
}

/// The filled cells of a row that are weighed as headings, each with its column.
fn headings(row: &Sample) -> impl Iterator<Item = (usize, &String)> {
    row.fields
        .iter()
        .enumerate()
        .take(EVIDENCE_COLUMNS)
        .filter(|(_, name)| !name.is_empty())
}

/// Whether the `body` is a true/false table, and the `first` row is not part of it.
fn heads_flags(first: &Sample, body: &[Sample]) -> bool {
    let is_all_flags = |row: &Sample| {
        row.filled()
            .skip(1)
            .take(EVIDENCE_COLUMNS)
            .all(|value| flag(value).is_some())
    };
    // R writes no heading above the names of its rows.
    let width = first.fields.len()
        + usize::from(body.iter().all(|row| row.fields.len() > first.fields.len()));
    let is_full = |row: &Sample| row.width >= width && row.fields.len() <= width;
    first.fields.len() > 2
        && !is_all_flags(first)
        && body.len() > 1
        && body.iter().all(|row| is_all_flags(row) && is_full(row))
}

/// Whether the `first` row numbers the columns from 0, as a data frame without names does.
fn numbers_columns(first: &Sample, body: &[Sample]) -> bool {
    let counts = first
        .filled()
        .map(plain_integer)
        .eq((0..first.filled().count() as u64).map(Some));
    let is_words = |(column, _)| CellKind::of_most(values(body, column)) != Some(CellKind::Whole);
    counts && first.fields.len() > 1 && !body.is_empty() && headings(first).all(is_words)
}

/// Whether a column holds numbers, times or truth values below its word in the `first` row.
fn is_typed(first: &Sample, body: &[Sample], column: usize) -> bool {
    let mut below = values(body, column).filter(|&value| value != first.get(column));
    let is_true_or_false = |value: &str| value.len() > 1 && flag(value).is_some();
    // One number far out in a long basket is no column of numbers.
    let is_filled = 2 * values(body, column).count() > body.len();
    is_filled
        && CellKind::of_most(below.clone())
            .is_some_and(|kind| kind != CellKind::Word || below.all(is_true_or_false))
}

/// The headings of the `first` row that the `body` does not have, even with other digits.
fn fresh_headings<'a>(first: &'a Sample, body: &[Sample]) -> Vec<(usize, &'a String)> {
    // `order17` above `order18` is data, though it has a known word.
    let data = body.iter().filter(|row| row.fields != first.fields);
    let stems: HashSet<String> = data
        .flat_map(|row| row.filled().take(EVIDENCE_COLUMNS))
        .map(stem)
        .collect();
    headings(first)
        .filter(|(_, name)| !stems.contains(&stem(name)))
        .collect()
}

/// The [`evidence`] for a `first` row that has only words.
fn evidence_of_words(first: &Sample, body: &[Sample]) -> usize {
    let fresh = fresh_headings(first, body);
    let known = fresh
        .iter()
        .filter(|(_, name)| Role::of(name).is_some())
        .count();
    let typed = fresh
        .iter()
        .filter(|&&(column, _)| is_typed(first, body, column))
        .count();
    let is_sibling = |name: &String, other: &String| name != other && stem(name) == stem(other);
    let is_series = fresh
        .iter()
        .any(|(_, name)| fresh.iter().any(|(_, other)| is_sibling(name, other)));
    let longer_rows = body
        .iter()
        .filter(|row| row.fields.len() > first.fields.len())
        .count();
    let covers_body = 10 * longer_rows <= body.len().max(10);
    let count = headings(first).count();
    let is_all_fresh = fresh.len() == count;
    // A data frame leaves the heading of its row numbers blank.
    let has_row_numbers = first.get(0).is_empty() && body.len() > 1 && counts_rows(body, 0);
    let is_table =
        covers_body && count > 1 && body.iter().any(|row| row.width >= first.fields.len());
    // Words above lists of numbers are a title, unless the words themselves say otherwise.
    let has_blank_cells = body
        .iter()
        .any(|row| row.fields.iter().any(String::is_empty))
        || body.iter().all(|row| row.width == first.width);
    let is_ragged_numbers = 2 * known < count
        && common_width(body).is_none()
        && body.iter().all(is_numbers)
        && !has_blank_cells;
    let is_header = is_all_fresh && known == count && (count > 1 || covers_body)
        || is_all_fresh && has_row_numbers
        || is_table && typed > 0 && !is_ragged_numbers
        || covers_body && is_all_fresh && is_series && !body.is_empty()
        || is_table && is_all_fresh && 2 * known >= count && common_width(body).is_some();
    if is_header {
        typed.min(3) + 2 * known.min(3) + 2 * usize::from(is_series) + usize::from(has_row_numbers)
    } else {
        0
    }
}

/// How many rows are titles, above data that shows no header.
fn count_titles(rows: &[Sample]) -> Result<usize> {
    let is_text = |row: &&Sample| {
        let words = row
            .filled()
            .filter(|value| CellKind::of(value) == CellKind::Word);
        2 * words.count() > row.filled().count()
    };
    let texts = rows.iter().take(MOST_TITLES).take_while(is_text).count();
    if texts > 0 && rows.len() > 2 * texts && rows[texts..].iter().take(50).all(is_numbers) {
        return Ok(texts);
    }
    let gaps: Vec<usize> = (1..rows.len())
        .filter(|&row| follows_gap(rows, row))
        .collect();
    let Some(&gap) = gaps
        .iter()
        .rfind(|&&gap| gap <= 8 && rows.len() > 2 * gap && gaps.len() <= 3)
    else {
        return Ok(0);
    };
    let (above, body) = rows.split_at(gap);
    let items: HashSet<&str> = body.iter().flat_map(Sample::filled).collect();
    if above.iter().all(is_numbers)
        || above
            .iter()
            .flat_map(Sample::filled)
            .any(|value| items.contains(value))
    {
        return Ok(0);
    }
    if common_width(body).is_some_and(|width| above[0].filled().count() < width) {
        return Ok(gap);
    }
    Err(ReadError::doubt(
        Some(above[0].line),
        format!(
            "cannot tell whether {} is a title or data",
            shown(&above[0])
        ),
    )
    .remedy(
        [set("skip_rows", body[0].line - 1)],
        format!("the data starts on line {}", body[0].line),
    )
    .remedy([set("skip_rows", "0")], "it is data"))
}

/// Stops at a first row of words that no other row has, above rows of its own width.
fn check_first_row_is_data(rows: &[Sample], separator: Separator) -> Result<()> {
    let [first, body @ ..] = rows else {
        return Ok(());
    };
    if first.fields.len() < 2
        || first
            .filled()
            .any(|value| CellKind::of(value) != CellKind::Word)
    {
        return Ok(());
    }
    if rows.iter().all(|row| split_label(row.get(0)).is_some()) {
        return Ok(());
    }
    let is_padded = !body.is_empty() && body.iter().all(|row| row.width == first.fields.len());
    let cells = || body.iter().flat_map(Sample::filled);
    let stems: HashSet<String> = cells().map(stem).collect();
    // Tables are rarely separated by spaces, so there it takes data that repeats itself to raise a doubt.
    let is_plausible = separator != Separator::Spaces
        || 2 * cells().collect::<HashSet<_>>().len() < cells().count();
    let is_rectangle = is_padded || common_width(body) == Some(first.fields.len());
    if !is_rectangle || !is_plausible || first.filled().any(|value| stems.contains(&stem(value))) {
        return Ok(());
    }
    Err(ReadError::doubt(
        Some(first.line),
        format!("cannot tell whether {} is a header or data", shown(first)),
    )
    .remedy([switch("header")], "it names the columns")
    .remedy([switch("no_header")], "it is the first row of data"))
}

fn shown(row: &Sample) -> String {
    quoted_list(row.filled(), 4)
}
