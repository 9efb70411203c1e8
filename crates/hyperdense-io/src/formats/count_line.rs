//! A first line that counts the vertices and edges, and so is none itself.

use crate::collect::{Sets, Token, as_number};
use crate::message::{Notes, Remark, set, switch};
use crate::table::Grid;
use crate::text::plain_integer;

/// The kind of the note on a first line that may be counts, and was read as data.
pub(crate) const DOUBTFUL_COUNTS: &str = "doubtful counts";

/// How the first hyperedge compares with the others, if it is up to three numbers.
struct FirstLine {
    text: String,
    /// One of its numbers is that of the other lines, and any other is at least their largest id.
    agrees: bool,
    /// Its numbers are all about as large as the largest id, or larger.
    is_large: bool,
    /// One of its numbers is on no other line.
    is_foreign: bool,
}

impl FirstLine {
    fn new(sets: &Sets) -> Option<Self> {
        let first = sets
            .iter()
            .next()
            .filter(|first| first.len() <= 3 && sets.len() > 1)?;
        if first.iter().any(|&token| as_number(token).is_none()) {
            return None;
        }
        let rest = &sets.members[first.len()..];
        let lines = sets.len() as Token - 1;
        // Most first lines are ruled out by the first few ids, which spares a pass over all.
        let is_large = |number: Token| {
            rest.iter()
                .all(|&token| as_number(token).is_none_or(|id| id <= number))
        };
        let agrees = first.contains(&lines)
            && first
                .iter()
                .all(|&number| number == lines || is_large(number));
        let is_large =
            first.iter().all(|&number| is_large(number)) && sets.words.len() == 0 && lines >= 3;
        let text = first
            .iter()
            .map(Token::to_string)
            .collect::<Vec<_>>()
            .join(" ");
        (agrees || is_large).then(|| Self {
            text,
            agrees,
            is_large,
            is_foreign: first.iter().any(|number| !rest.contains(number)),
        })
    }

    fn note_as_data(&self, grid: &mut Grid<'_>, lines: usize, role: &str) {
        let doubt = if self.agrees {
            "may count the lines".into()
        } else {
            format!("looks like counts, though {lines} lines follow")
        };
        let line = grid.sample.first().map(|row| row.line);
        let remark = Remark::from(format!("read \"{}\" as {role}, but it {doubt}", self.text));
        let remark = remark.remedy([set("skip_rows", line.unwrap_or(1))], "it is none");
        grid.stream.notes.add(DOUBTFUL_COUNTS, line, || remark);
    }
}

/// Takes a count line out of the edges of a graph, or notes one that is doubtful.
pub(super) fn remove_from_graph(grid: &mut Grid<'_>, sets: &mut Sets) {
    let may_count =
        grid.options.header.is_none() && grid.options.skip_rows.is_none() && grid.header.is_none();
    if !may_count || !sets.weights.is_empty() {
        return;
    }
    let Some(first) = FirstLine::new(sets) else {
        return;
    };
    let is_edge = sets.span(0).len() == 2;
    // In a handful of lines, numbers agree by chance.
    if first.agrees && first.is_foreign && (sets.len() > 3 || !is_edge) {
        let remark = Remark::from(format!("skipped \"{}\" as a count line", first.text));
        let line = grid.sample.first().map(|row| row.line);
        grid.stream
            .notes
            .once(line, remark.remedy([switch("no_header")], "it is an edge"));
        sets.remove_first();
    } else if is_edge {
        first.note_as_data(grid, sets.len() - 1, "an edge");
    }
}

/// Notes a first list that may be a count line.
pub(super) fn note_in_lists(grid: &mut Grid<'_>, sets: &Sets) {
    let is_suspect =
        |first: &FirstLine| first.is_foreign && (first.agrees || first.is_large) && sets.len() > 3;
    if let Some(first) =
        FirstLine::new(sets).filter(|first| is_suspect(first) && grid.options.header.is_none())
    {
        first.note_as_data(grid, sets.len() - 1, "a hyperedge");
    }
}

/// The line and the count of a comment such as SNAP's `# Nodes: 7115 Edges: 103689`.
pub(crate) fn claimed_in_comments(head: &str) -> Option<(u64, u64)> {
    let comments = head
        .lines()
        .take_while(|line| line.starts_with('#') || line.is_empty());
    let count = |line: &str| {
        let (_, after) = line.split_once(" Edges: ")?;
        plain_integer(after.split_whitespace().next()?)
    };
    (1..)
        .zip(comments)
        .find_map(|(number, line)| Some((number, count(line)?)))
}

/// Notes a claimed number of edges that the lines do not bear out, in one direction or in both.
pub(crate) fn check_claim(line: u64, claimed: u64, found: usize, notes: &mut Notes) {
    let found = found as u64;
    if found != claimed && found != claimed.saturating_mul(2) && 2 * found != claimed {
        let doubt = if found < claimed {
            "; is it cut off?"
        } else {
            ""
        };
        notes.once(
            line,
            format!("this line claims {claimed} edges, but the file has {found}{doubt}"),
        );
    }
}
