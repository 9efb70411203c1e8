//! Tells the format of rows that have no header. Most are lists, and the doubtful ones stop.

use foldhash::HashSet;

use super::profile::common_width;
use super::shapes::{ends, holds_lists};
use super::{Grid, Kind, Plan, Sample};
use crate::message::{ReadError, Result, quoted, set};
use crate::text::plain_integer;
use crate::{Format, Separator};

/// Fewer rows than this show a pattern by chance.
const TELLING_ROWS: usize = 8;

pub(super) fn detect(plan: &Plan, grid: &Grid<'_>) -> Result<Option<Format>> {
    let rows = &grid.sample[..];
    let width = common_width(rows).unwrap_or(0);
    if is_bed(grid) {
        return Ok(Some(Format::Bed));
    }
    if is_matrix(rows) {
        return Ok(Some(Format::Matrix));
    }
    if (0..grid.width().min(3)).any(|column| holds_lists(grid, column)) {
        return Ok(Some(Format::Wide));
    }
    if let [edge] = plan.edge[..] {
        let repeats_keys = grid.distinct(edge).len() < rows.len();
        return Ok(Some(
            if repeats_keys && width > 1 && plan.free(grid).len() == 1 {
                Format::Pairs
            } else {
                Format::Lists
            },
        ));
    }
    if !plan.edge.is_empty() || plan.weight.is_some() {
        return Ok(Some(Format::Lists));
    }
    if ends(grid, None, None).is_some() {
        return Ok(Some(Format::Intervals));
    }
    if has_weights(grid, width) {
        return Err(
            ReadError::new("cannot tell whether the third column holds vertices")
                .remedy(
                    [set("format", "graph")],
                    "each row is an edge, and the columns after the second are ignored",
                )
                .remedy(
                    [set("format", "graph"), set("weight_column", "3")],
                    "each row is an edge and its weight",
                )
                .remedy(
                    [set("edge", "1"), set("vertex", "2")],
                    "the rows that share their first field are one hyperedge",
                )
                .remedy(
                    [set("format", "lists")],
                    "each row is a hyperedge of all its fields",
                ),
        );
    }
    check_first_field_is_item(grid)?;
    let kinds: Vec<Option<Kind>> = (0..width.min(20)).map(|column| grid.kind(column)).collect();
    let is_mixed = rows.len() > 2 && kinds.iter().any(|&kind| kind != kinds[0]);
    // Numbers between spaces are how graphs are published, with two sides or not.
    let is_edge_list = grid.dialect.separator == Separator::Spaces
        && kinds.iter().all(|&kind| kind == Some(Kind::Whole));
    let has_key = || {
        rows.len() > 3
            && grid.distinct(0).len() < rows.len()
            && (1..width.min(20)).all(|other| !grid.overlap(0, other))
    };
    let is_keyed = width > 1
        && !is_edge_list
        && has_key()
        && (width == 2 || grid.is_grouped(0) && rows.len() >= TELLING_ROWS);
    let is_sorted_graph = || {
        kinds.iter().all(|&kind| kind == Some(Kind::Whole))
            && grid.distinct(0).len() * 50 < rows.len()
    };
    if is_mixed || is_keyed && !is_sorted_graph() {
        return Err(plan.candidates(grid));
    }
    Ok(None)
}

fn is_bed(grid: &Grid<'_>) -> bool {
    let is_span = |row: &Sample| {
        plain_integer(row.get(1))
            .zip(plain_integer(row.get(2)))
            .is_some_and(|(start, end)| start <= end)
    };
    let is_chromosome = |row: &Sample| {
        row.get(0)
            .get(..3)
            .is_some_and(|start| start.eq_ignore_ascii_case("chr"))
    };
    grid.sample.iter().take(20).all(is_span) && grid.sample.iter().any(is_chromosome)
}

/// Rows of three or more zeros and ones would be lists that repeat their items.
fn is_matrix(rows: &[Sample]) -> bool {
    let is_bit = |value: &String| {
        ["0", "1", "true", "false", "0.0", "1.0"]
            .iter()
            .any(|bit| bit.eq_ignore_ascii_case(value))
    };
    let width = rows.first().map_or(0, |row| row.fields.len());
    let names_rows = usize::from(width > 3);
    width > 2
        && rows
            .iter()
            .all(|row| row.fields.len() == width && row.fields[names_rows..].iter().all(is_bit))
}

/// Whether the third of three or four columns is unlike the first two: a weight, a rating or a time.
fn has_weights(grid: &Grid<'_>, width: usize) -> bool {
    if !(3..=4).contains(&width) || grid.kind(0) != grid.kind(1) {
        return false;
    }
    let numbers = |column| grid.values(column).filter_map(plain_integer);
    let is_telling = grid.sample.len() >= TELLING_ROWS;
    match (grid.kind(0), grid.kind(2)) {
        (Some(Kind::Whole), Some(Kind::Whole)) => {
            let is_far_larger = numbers(2).min()
                > numbers(0)
                    .chain(numbers(1))
                    .max()
                    .map(|largest| largest.saturating_mul(100));
            // A list has no reason to name an item twice, or to end in ever the same few.
            let repeats = grid
                .sample
                .iter()
                .filter(|row| row.get(2) == row.get(0) || row.get(2) == row.get(1))
                .count();
            is_telling && (is_far_larger || 3 * grid.distinct(2).len() <= grid.distinct(1).len())
                || repeats > 0 && grid.sample.len() < 100
        }
        (Some(Kind::Whole | Kind::Word), Some(Kind::Fraction))
        | (Some(Kind::Word), Some(Kind::Whole)) => true,
        _ => false,
    }
}

/// Stops where each first field is found nowhere else though the others recur, as a recipe's name is.
fn check_first_field_is_item(grid: &Grid<'_>) -> Result<()> {
    let rows = &grid.sample[..];
    if rows.len() < TELLING_ROWS
        || rows.iter().any(|row| row.fields.len() < 2)
        || grid.distinct(0).len() < rows.len()
    {
        return Ok(());
    }
    let others = || rows.iter().flat_map(|row| row.filled().skip(1));
    let items: HashSet<&str> = others().collect();
    let recurring = grid.values(0).filter(|first| items.contains(first)).count();
    let is_apart = 10 * recurring <= rows.len() && 4 * items.len() <= 3 * others().count();
    // Runs such as `3 4 5` and the edges of a path count the rows too.
    let rises = |row: &Sample| row.filled().map(plain_integer).is_sorted();
    let is_index = rows.len() >= 4 * TELLING_ROWS && grid.counts_rows(0) && !rows.iter().all(rises);
    if !is_apart && !is_index
        || grid.width() == 2
            && grid.kind(0) == Some(Kind::Whole)
            && grid.kind(1) == Some(Kind::Whole)
    {
        return Ok(());
    }
    let first = quoted(rows[0].get(0));
    Err(ReadError::at(
        rows[0].line,
        format!("cannot tell whether the first field, such as {first}, is a name or an item"),
    )
    .remedy([set("edge", "1")], "it names the hyperedge")
    .remedy([set("format", "lists")], "it is a vertex like the others"))
}
