//! Rows of a vertex and the names that a rule links it to, in whatever order their columns come.

use super::json::{json_as_rows, json_texts};
use super::lookup::Index;
use super::with_stream;
use crate::message::{Remark, Result};
use crate::table::{Grid, Role, loose};
use crate::{Note, ReadOptions, Source};

/// The vertex of a row, and one of the other names in it.
pub(super) struct NamedLink {
    pub(super) line: u64,
    pub(super) vertex: String,
    pub(super) other: String,
}

/// What the other names of a row are to its vertex.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    Substitute,
    Prerequisite,
    Group,
}

impl Relation {
    /// Whether a heading says that its column has the other names.
    fn is_heading(self, heading: &str) -> bool {
        self.is_named_in(heading) && !self.is_inverse(heading)
    }

    /// Whether a heading such as `substitute for` or `required by` says that its column has the vertex.
    fn is_inverse(self, heading: &str) -> bool {
        let ends: &[&str] = match self {
            Self::Substitute => &["for", "of", "to"],
            Self::Prerequisite => &["for", "of", "by"],
            Self::Group => &[],
        };
        self.is_named_in(heading) && ends.iter().any(|end| loose(heading).ends_with(end))
    }

    fn is_named_in(self, heading: &str) -> bool {
        let starts: &[&str] = match self {
            Self::Substitute => &["substitute", "replacement", "alternat", "standin", "ersatz"],
            Self::Prerequisite => &[
                "prereq",
                "require",
                "dependency",
                "dependencies",
                "dependson",
                "need",
            ],
            Self::Group => &[
                "group",
                "category",
                "department",
                "aisle",
                "class",
                "family",
            ],
        };
        starts.iter().any(|start| loose(heading).starts_with(start))
    }
}

pub(super) fn read_links(
    source: &Source,
    relation: Relation,
    index: &Index<'_>,
    options: &ReadOptions,
    notes: &mut Vec<Note>,
) -> Result<Vec<NamedLink>> {
    let (links, more) = with_stream(source, options, |stream| {
        json_as_rows(stream, |name, others| {
            vec![[vec![name], json_texts(others)].concat()]
        })?;
        let mut grid = Grid::without_header(stream, &index.options, &source.extension())?;
        grid.pass(
            0,
            grid.stream
                .has_header()
                .unwrap_or_else(|| has_header(&grid, relation, index)),
        );
        let vertex = vertex_column(&grid, relation, index);
        if vertex > 0 {
            grid.stream.notes.once(
                None,
                Remark::aside(format!(
                    "took the vertex of each row from {}",
                    grid.names(&[vertex])
                )),
            );
        }
        let mut skipped = detail_columns(&grid, relation);
        skipped.push(vertex);

        let mut links = Vec::new();
        grid.stream.each_row(grid.dialect, |row| {
            if row.fields.len() < 2 && row.width < 2 || row.get(vertex).is_empty() {
                return Err(row.error("expected a vertex, and then at least one more name"));
            }
            for (column, name) in row.iter().enumerate() {
                if !name.is_empty() && !skipped.contains(&column) {
                    links.push(NamedLink {
                        line: row.line,
                        vertex: row.get(vertex).into(),
                        other: name.into(),
                    });
                }
            }
            Ok(())
        })?;
        Ok(links)
    })?;
    notes.extend(more);
    Ok(links)
}

/// The columns that hold facts such as a quantity or a cost, and no names.
fn detail_columns(grid: &Grid<'_>, relation: Relation) -> Vec<usize> {
    let is_headed = (0..grid.width()).any(|column| relation.is_heading(grid.heading(column)));
    let is_detail = |&column: &usize| {
        let is_fact = matches!(
            grid.role(column),
            Some(Role::Quantity | Role::Cost | Role::Weight | Role::Detail)
        );
        is_fact
            && is_headed
            && relation != Relation::Group
            && !relation.is_heading(grid.heading(column))
    };
    (0..grid.width().min(100)).filter(is_detail).collect()
}

/// A first row is the header if the input knows none of its names, and no other row has them.
fn has_header(grid: &Grid<'_>, relation: Relation, index: &Index<'_>) -> bool {
    let [first, later @ ..] = &grid.sample[..] else {
        return false;
    };
    let is_repeated = |name: &String| {
        later
            .iter()
            .any(|row| row.fields.contains(name) && row.fields != first.fields)
    };
    let is_known =
        |name: &String| index.has(name) || is_repeated(name) && !relation.is_heading(name);
    !later.is_empty() && !first.fields.iter().take(100).any(is_known)
}

/// The first column, unless its heading says that it has the other names, or only another column has any vertex.
fn vertex_column(grid: &Grid<'_>, relation: Relation, index: &Index<'_>) -> usize {
    if let Some(column) =
        (0..grid.width().min(100)).find(|&column| relation.is_inverse(grid.heading(column)))
    {
        return column;
    }
    let has_vertex = |column: usize| grid.values(column).any(|name| index.has(name));
    let has_others = |column: usize| relation.is_heading(grid.heading(column));
    let later =
        (1..grid.width().min(100)).find(|&column| has_vertex(column) && !has_others(column));
    // A file of substitutes may well be about other items, so there only a heading can turn it round.
    let is_turned = has_others(0) && !(1..grid.width()).any(has_others)
        || relation == Relation::Group && !has_vertex(0);
    if is_turned { later.unwrap_or(0) } else { 0 }
}
