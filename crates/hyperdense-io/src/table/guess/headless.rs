//! The readings of rows that have no header. Most are lists, so other layouts need a sign of their own.

use foldhash::HashSet;

use super::candidate::{CandidateReading, TELLING_ROWS};
use super::column::SampledColumn;
use super::pairs;
use crate::table::profile::common_width;
use crate::table::shapes::{ends, holds_lists, is_gmt};
use crate::table::{CellKind, Grid, Plan, Sample, flag};
use crate::text::plain_integer;
use crate::{Format, Separator};

pub(super) fn candidates(given: &Plan, grid: &Grid<'_>) -> Vec<CandidateReading> {
    let marked = marked_layouts(given, grid);
    if !marked.is_empty() {
        return marked;
    }
    let is_plain = given.edge.is_empty() && given.weight.is_none();
    // Plain lists may yet turn out to be a graph, which only the whole file can tell.
    let format = (!is_plain).then_some(Format::Lists);
    let mut lists = CandidateReading::lists(given, format).with_clue(8.0, "there is no header");
    let mut rivals = Vec::new();
    if is_plain {
        rivals.extend(labelled_lists(given, grid, &mut lists));
        rivals.extend(named_lists(given, grid, &mut lists));
        rivals.extend(weighted_edges(given, grid, &mut lists));
    }
    rivals.extend(order_lines(given, grid, &mut lists));
    rivals.push(lists);
    rivals
}

/// The layouts that their cells give away.
fn marked_layouts(given: &Plan, grid: &Grid<'_>) -> Vec<CandidateReading> {
    let mut candidates = Vec::new();
    let mut propose = |format: Format, points: f64, meaning: &str, reason: &'static str| {
        candidates.push(
            CandidateReading::new(given, format, meaning)
                .with_option("format", format)
                .with_clue(points, reason),
        );
    };
    if is_bed(grid) {
        propose(
            Format::Bed,
            28.0,
            "one interval of bases per row",
            "each row is a chromosome and a span",
        );
    }
    if is_matrix(&grid.sample) {
        propose(
            Format::Matrix,
            24.0,
            "one hyperedge per row, and one vertex per column",
            "the cells are 0 or 1",
        );
    }
    if is_gmt(grid) {
        propose(
            Format::Lists,
            20.0,
            "one hyperedge per row, after a name and a description",
            "the rows are those of GMT",
        );
    }
    if (0..grid.width().min(3)).any(|column| holds_lists(grid, column)) {
        propose(
            Format::Wide,
            16.0,
            "one hyperedge per row, of the list in it",
            "a column holds lists",
        );
    }
    if given.edge.is_empty() && given.weight.is_none() && ends(grid, None, None).is_some() {
        propose(
            Format::Intervals,
            12.0,
            "one interval per row",
            "each row is two times",
        );
    }
    candidates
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
    // Single letters such as `x` and `y` may well be items.
    let is_bit = |value: &String| {
        flag(value).is_some() && (value.len() > 3 || value.starts_with(['0', '1']))
    };
    let width = rows.first().map_or(0, |row| row.fields.len());
    let names_rows = usize::from(width > 3);
    width > 2
        && rows
            .iter()
            .all(|row| row.fields.len() == width && row.fields[names_rows..].iter().all(is_bit))
}

/// Lines such as `Crepes: flour, egg`.
fn labelled_lists(
    given: &Plan,
    grid: &Grid<'_>,
    lists: &mut CandidateReading,
) -> Option<CandidateReading> {
    if grid.options.separator.is_some() || grid.stream.is_cells() {
        return None;
    }
    let mark = [':', '=']
        .into_iter()
        .find(|&mark| has_labels(grid, mark))?;
    let doubt = if mark == ':' {
        "each starts with a label and a colon"
    } else {
        "each starts with a label and an equals sign"
    };
    lists.evidence.doubt(-6.0, doubt);
    let mut labelled = CandidateReading::new(
        given,
        Format::Wide,
        "one hyperedge per line, named by its label",
    )
    .with_option("separator", mark)
    .with_option("split", char::from(grid.dialect.separator.bytes()[0]));
    labelled.plan.edge = vec![0];
    labelled.plan.vertex = vec![1];
    Some(labelled.with_doubt(30.0, "each line starts with a label"))
}

/// Whether nine rows in ten have a mark once and near their start, and what follows it is an item of other rows too.
fn has_labels(grid: &Grid<'_>, mark: char) -> bool {
    // Between spaces, a label may be several fields.
    let label_fields = if grid.dialect.separator == Separator::Spaces {
        4
    } else {
        1
    };
    let mut first_items = Vec::new();
    let mut later_items: HashSet<&str> = HashSet::default();
    for row in &grid.sample {
        let marks: usize = row.filled().map(|field| field.matches(mark).count()).sum();
        if let Some(place) = row
            .filled()
            .take(label_fields)
            .position(|field| field.contains(mark))
            && marks == 1
        {
            let mut items = row
                .filled()
                .skip(place)
                .filter_map(|field| field.rsplit(mark).next())
                .map(str::trim)
                .filter(|item| !item.is_empty());
            first_items.push(items.next().unwrap_or_default());
            later_items.extend(items);
        }
    }
    let recurs = first_items.iter().any(|item| later_items.contains(item));
    first_items.len() > 1
        && 10 * first_items.len() >= 9 * grid.sample.len()
        && (recurs || has_spaced_labels(grid, mark))
}

/// Whether each row has a space after its mark, which a time or an address has not, and some row has several items.
fn has_spaced_labels(grid: &Grid<'_>, mark: char) -> bool {
    let is_spaced =
        |row: &Sample| row.get(0).ends_with(mark) || row.get(0).contains(&format!("{mark} "));
    grid.width() > 1 && grid.sample.iter().all(is_spaced)
}

/// Lists whose first field is a name, and perhaps their second a description.
fn named_lists(
    given: &Plan,
    grid: &Grid<'_>,
    lists: &mut CandidateReading,
) -> Vec<CandidateReading> {
    if !starts_with_name(grid) {
        return Vec::new();
    }
    lists.evidence.doubt(
        -6.0,
        "the first field looks like a name and not like an item",
    );
    let mut named = CandidateReading::new(
        given,
        Format::Lists,
        "one hyperedge per row, named by its first field",
    );
    named.plan.edge = vec![0];
    let mut candidates = vec![named.with_doubt(12.0, "no other row has the first field of a row")];
    let is_described = grid.sample.iter().all(|row| row.fields.len() > 2) && stands_apart(grid, 1);
    if is_described {
        let mut described = CandidateReading::new(
            given,
            Format::Lists,
            "one hyperedge per row, after a name and a description",
        );
        described.plan.edge = vec![0, 1];
        candidates
            .push(described.with_doubt(13.0, "no other row has the first two fields of a row"));
    }
    candidates
}

fn starts_with_name(grid: &Grid<'_>) -> bool {
    let rows = &grid.sample[..];
    let is_edge_list =
        grid.width() == 2 && [0, 1].map(|column| grid.kind(column)) == [Some(CellKind::Whole); 2];
    if rows.len() < 3 || is_edge_list || rows.iter().any(|row| row.fields.len() < 2) {
        return false;
    }
    // Runs such as `3 4 5` and the edges of a path count the rows too.
    let rises = |row: &Sample| row.filled().map(plain_integer).is_sorted();
    let is_telling = rows.len() >= 4 * TELLING_ROWS && !rows.iter().all(rises)
        || grid.kind(1) == Some(CellKind::Word);
    is_telling && grid.counts_rows(0) || rows.len() >= TELLING_ROWS && stands_apart(grid, 0)
}

/// Whether each value of a column is found nowhere else though the fields after it recur, as a recipe's name is.
fn stands_apart(grid: &Grid<'_>, column: usize) -> bool {
    let rows = &grid.sample[..];
    let later = || rows.iter().flat_map(|row| row.filled().skip(column + 1));
    let items: HashSet<&str> = later().collect();
    let recurring = grid
        .values(column)
        .filter(|value| items.contains(value))
        .count();
    grid.distinct(column).len() == rows.len()
        && 10 * recurring <= rows.len()
        && 4 * items.len() <= 3 * later().count()
}

/// Edges of a graph, each followed by a weight, a rating or a time.
fn weighted_edges(
    given: &Plan,
    grid: &Grid<'_>,
    lists: &mut CandidateReading,
) -> Vec<CandidateReading> {
    if !has_weights(grid) {
        return Vec::new();
    }
    lists
        .evidence
        .doubt(-6.0, "the third column is unlike the first two");
    let graph = |meaning: &str| {
        CandidateReading::new(given, Format::Graph, meaning).with_option("format", "graph")
    };
    let mut rated = CandidateReading::new(
        given,
        Format::Pairs,
        "one hyperedge per column 1, vertices from column 2",
    );
    rated.plan.edge = vec![0];
    rated.plan.vertex = vec![1];
    let reason = "two columns of names are followed by numbers";
    vec![
        graph("one edge of a graph per row, without the later columns").with_doubt(12.0, reason),
        graph("one edge of a graph per row, and its weight")
            .with_option("weight_column", 3)
            .with_doubt(11.0, reason),
        rated.with_doubt(10.0, reason),
    ]
}

/// Whether the third of three or four columns is unlike the first two.
fn has_weights(grid: &Grid<'_>) -> bool {
    if !matches!(common_width(&grid.sample), Some(3 | 4)) || grid.kind(0) != grid.kind(1) {
        return false;
    }
    let numbers = |column| grid.values(column).filter_map(plain_integer);
    match (grid.kind(0), grid.kind(2)) {
        (Some(CellKind::Whole), Some(CellKind::Whole)) => {
            let largest_name = numbers(0).chain(numbers(1)).max();
            let is_far_larger =
                numbers(2).min() > largest_name.map(|largest| largest.saturating_mul(100));
            // A list has no reason to name an item twice, or to end in ever the same few.
            let has_few_values = 3 * grid.distinct(2).len() <= grid.distinct(1).len();
            let has_repeat = grid
                .sample
                .iter()
                .any(|row| row.get(2) == row.get(0) || row.get(2) == row.get(1));
            grid.sample.len() >= TELLING_ROWS && (is_far_larger || has_few_values)
                || has_repeat && grid.sample.len() < 100
        }
        (Some(CellKind::Whole | CellKind::Word), Some(CellKind::Fraction))
        | (Some(CellKind::Word), Some(CellKind::Whole)) => true,
        _ => false,
    }
}

/// Rows of one width that are the lines of orders.
fn order_lines(
    given: &Plan,
    grid: &Grid<'_>,
    lists: &mut CandidateReading,
) -> Vec<CandidateReading> {
    let Some(width @ 2..) = common_width(&grid.sample) else {
        return Vec::new();
    };
    let free = given.free(grid);
    let kinds: Vec<Option<CellKind>> = free
        .iter()
        .filter(|&&column| column < width)
        .take(20)
        .map(|&column| grid.kind(column))
        .collect();
    let is_mixed = grid.sample.len() > 2 && kinds.iter().any(|&kind| kind != kinds[0]);
    let doubt = match given.edge[..] {
        [edge] if grid.distinct(edge).len() == grid.sample.len() => return Vec::new(),
        [_] if free.len() == 1 => {
            lists.evidence.add(-20.0, "the names of the rows repeat");
            return pairs::candidates(given, grid, true);
        }
        [edge] if is_mixed && SampledColumn::new(grid, &[edge]).lies_together() => {
            "the names of the rows repeat"
        }
        [] if given.weight.is_none() && is_mixed => "the columns hold different kinds of value",
        [] if given.weight.is_none() && starts_with_key(grid, width, &kinds) => {
            "the first column looks like a key"
        }
        _ => return Vec::new(),
    };
    lists.evidence.doubt(-20.0, doubt);
    let mut candidates = pairs::candidates(given, grid, false);
    for candidate in &mut candidates {
        candidate.evidence.doubt(0.0, "there is no header");
    }
    if width == 2 {
        let graph = CandidateReading::graph(given);
        candidates.push(graph.with_doubt(-8.0, "any two columns can be read as a graph"));
    }
    candidates
}

/// Whether the values of the first column repeat, and stand in no other column.
fn starts_with_key(grid: &Grid<'_>, width: usize, kinds: &[Option<CellKind>]) -> bool {
    let rows = grid.sample.len();
    let first = SampledColumn::new(grid, &[0]);
    // Numbers between spaces are how graphs are published, with two sides or not. A sorted one starts with few vertices.
    let are_numbers = kinds.iter().all(|&kind| kind == Some(CellKind::Whole));
    let is_graph =
        are_numbers && (grid.dialect.separator == Separator::Spaces || 50 * first.distinct < rows);
    let is_apart = rows > 3
        && first.distinct < rows
        && (1..width.min(20)).all(|other| !grid.overlap(0, other));
    !is_graph && is_apart && (width == 2 || first.lies_together() && rows >= TELLING_ROWS)
}
