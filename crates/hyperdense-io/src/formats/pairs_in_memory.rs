//! The shortcut by which a table in memory gives its pairs without their becoming text.

use super::pairs::note_empty;
use crate::collect::{Sets, Words};
use crate::message::Notes;
use crate::table::{Grid, Plan, Role};
use crate::text::clean;

/// A cell that names a hyperedge or a vertex.
#[derive(Clone, Copy, Debug)]
pub enum Name<'a> {
    /// A whole number, which is the same name as its digits.
    Number(u64),
    /// Any text. A missing value is the empty text.
    Text(&'a str),
}

/// Takes the rows of a [`Table`](crate::internal::Table) that is read as pairs.
#[derive(Debug)]
pub struct Pairs {
    sets: Sets,
    notes: Notes,
    headings: [String; 2],
    line: u64,
}

impl Pairs {
    /// The rows of a table that offers them, unless a row check or an option needs their text.
    pub(super) fn take(grid: &mut Grid<'_>, plan: &Plan, headings: &[String; 2]) -> Option<Sets> {
        let is_checked = grid.options.skip_rows.is_some() || grid.columns_with(Role::Quantity).next().is_some();
        let table = grid.stream.table().filter(|_| !is_checked)?;
        let line = u64::from(grid.header.is_some());
        let mut pairs = Self { sets: Sets::default(), notes: Notes::default(), headings: headings.clone(), line };
        table.write_pairs(plan.edge[0], plan.vertex[0], &mut pairs).then(|| {
            grid.stream.notes.append(pairs.notes);
            pairs.sets
        })
    }

    /// Adds the next row.
    #[inline]
    pub fn add(&mut self, key: Name<'_>, vertex: Name<'_>) {
        self.line += 1;
        let token = |words: &mut Words, name| match name {
            Name::Number(number) => Some(words.number_token(number, self.line)),
            Name::Text(text) => {
                Some(clean(text)).filter(|text| !text.is_empty()).map(|text| words.token(&text, self.line))
            }
        };
        let Some(key) = token(&mut self.sets.key_words, key) else {
            return note_empty(&mut self.notes, 0, &self.headings, self.line);
        };
        let Some(vertex) = token(&mut self.sets.words, vertex) else {
            return note_empty(&mut self.notes, 1, &self.headings, self.line);
        };
        self.sets.members.push(vertex);
        self.sets.end_part_of(key);
    }
}
