//! The parts of a row that several formats read alike.

use crate::cells::ITEM_MARK;
use crate::collect::Sets;
use crate::message::{Notes, Result};
use crate::table::{Grid, Plan};
use crate::text::{Numbers, Row, clean};

/// What the formats of rows and columns share: a row's name, its weight, and the items in a cell.
pub(super) struct RowReader<'a> {
    plan: &'a Plan,
    weights: Numbers,
    /// What separates the items within a cell, if anything may.
    item_marks: Option<[char; 2]>,
}

impl<'a> RowReader<'a> {
    pub(super) fn new(grid: &Grid<'_>, plan: &'a Plan) -> Self {
        let list_mark = grid.stream.is_cells().then_some(ITEM_MARK);
        let item_marks = grid.options.split.or(list_mark).map(|mark| [mark, ITEM_MARK]);
        Self { plan, weights: grid.numbers(plan.weight), item_marks }
    }

    #[inline]
    pub(super) fn add_cell(&self, sets: &mut Sets, cell: &str, line: u64) {
        match self.item_marks {
            Some(marks) if cell.contains(marks) => cell.split(marks).for_each(|item| sets.add(&clean(item), line)),
            _ => sets.add(cell, line),
        }
    }

    #[inline]
    pub(super) fn weigh(&self, sets: &mut Sets, row: Row<'_>) -> Result<()> {
        if let Some(column) = self.plan.weight {
            sets.weigh(self.weights.parse(row.get(column), "weight", row.line)?, row.line);
        }
        Ok(())
    }

    /// Ends a hyperedge that is one row.
    pub(super) fn end(&self, sets: &mut Sets, row: Row<'_>, notes: &mut Notes) -> Result<()> {
        if sets.open_size() == 0 {
            notes.add("no items", row.line, || "the row has no item, so it is covered whatever is chosen");
        }
        self.weigh(sets, row)?;
        if self.plan.edge.is_empty() {
            sets.end()
        } else {
            sets.end_named(&row.key(&self.plan.edge), row.line)
        }
        Ok(())
    }

    /// The end of a description, which says where the rows' names come from.
    pub(super) fn naming(&self, grid: &Grid<'_>) -> String {
        if self.plan.edge.is_empty() { String::new() } else { format!(", named by {}", grid.names(&self.plan.edge)) }
    }
}
