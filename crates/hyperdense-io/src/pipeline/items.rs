//! From a cell to the names in it.

use unicode_segmentation::UnicodeSegmentation;

use crate::Tokens;
use crate::cells::ITEM_MARK;
use crate::table::Grid;
use crate::text::{clean, literal_items, without_count};

/// How the cells of some columns hold their names.
pub(crate) struct Items {
    tokens: Option<Tokens>,
    /// What separates the items within a cell, if anything may.
    marks: Option<[char; 2]>,
    /// Whether cells are lists as a program prints them, such as `['a', 'b']`.
    are_literals: bool,
    /// Whether items start with how many were bought, as in `2 × Mug`.
    pub(super) are_counted: bool,
}

impl Items {
    pub(crate) fn new(grid: &Grid<'_>, columns: &[usize]) -> Self {
        let list_mark = grid.stream.is_cells().then_some(ITEM_MARK);
        let marks = grid
            .options
            .split
            .or(list_mark)
            .map(|mark| [mark, ITEM_MARK]);
        let are_literals = columns
            .iter()
            .take(100)
            .any(|&column| grid.holds_literals(column));
        let mut items = Self {
            tokens: grid.options.tokens,
            marks,
            are_literals,
            are_counted: false,
        };
        let (mut all, mut counted) = (0, 0);
        for cell in columns
            .iter()
            .take(100)
            .flat_map(|&column| grid.values(column))
            .filter(|_| grid.options.split.is_some())
        {
            items.each(cell, |item| {
                (all, counted) = (all + 1, counted + usize::from(without_count(item) != item))
            });
        }
        items.are_counted = 2 * counted > all;
        items
    }

    /// Whether every cell is one name as it stands.
    pub(crate) fn are_whole(&self) -> bool {
        self.tokens.is_none()
            && !self.are_literals
            && self.marks.is_none_or(|marks| marks[0] == ITEM_MARK)
    }

    #[inline]
    pub(crate) fn each(&self, cell: &str, mut take: impl FnMut(&str)) {
        let mut take = |item: &str| {
            take(if self.are_counted {
                without_count(item)
            } else {
                item
            })
        };
        match (self.tokens, self.marks) {
            (Some(Tokens::Words), _) => cell.unicode_words().for_each(take),
            (Some(Tokens::Characters), _) => cell
                .graphemes(true)
                .filter(|own| own.contains(char::is_alphanumeric))
                .for_each(take),
            _ if self.are_literals
                && let Some(items) = literal_items(cell) =>
            {
                items.iter().for_each(|item| take(&clean(item)))
            }
            (_, Some(marks)) if cell.contains(marks) => {
                cell.split(marks).for_each(|item| take(&clean(item)))
            }
            _ => take(cell),
        }
    }
}
