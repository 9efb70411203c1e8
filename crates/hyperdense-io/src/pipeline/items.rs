//! From a cell to the names in it.

use unicode_segmentation::UnicodeSegmentation;

use crate::Tokens;
use crate::cells::{CHOICE_MARK, ITEM_MARK};
use crate::message::{Notes, Remark, quoted, switch};
use crate::table::{Grid, packed_name};
use crate::text::{clean, literal_items, split_outside_brackets, without_count};

/// Only the first columns are looked at to tell how all of them hold their names.
const SAMPLE_COLUMNS: usize = 100;

/// What to say of a list within a list, which may have been meant as a choice.
pub(crate) fn inner_list_remark() -> Remark {
    Remark::from("read every item of an inner list as needed")
        .remedy([switch("any_of")], "any one of them will do")
}

/// How the cells of some columns hold their names.
pub(crate) struct ItemSplitter {
    tokens: Option<Tokens>,
    /// What the user said separates the items within a cell.
    split: Option<char>,
    /// Whether the cells are typed, and so may be lists.
    are_typed: bool,
    /// What stands between the choices of an inner list. Without it, all of them are needed.
    any_of: Option<String>,
    /// Whether cells are lists as a program prints them, such as `['a', 'b']`.
    are_literals: bool,
    wrapping: Wrapping,
}

/// What stands around the name of each item.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wrapping {
    Nothing,
    /// How many were bought, as in `2 × Mug`.
    Count,
    /// The other fields of an order line, as in `name:Mug|quantity:2`.
    Fields,
}

impl ItemSplitter {
    /// Looks at the first rows, and notes what will be taken off the names.
    pub(crate) fn new(grid: &Grid<'_>, columns: &[usize], notes: &mut Notes) -> Self {
        let columns = &columns[..columns.len().min(SAMPLE_COLUMNS)];
        let cells = || columns.iter().flat_map(|&column| grid.values(column));
        let mut items = Self {
            tokens: grid.options.tokens,
            split: grid.options.split,
            are_typed: grid.stream.is_cells(),
            any_of: grid.options.any_of.clone(),
            are_literals: columns.iter().any(|&column| grid.holds_literals(column)),
            wrapping: Wrapping::Nothing,
        };
        if items.are_typed
            && items.any_of.is_none()
            && cells().any(|cell| cell.contains(CHOICE_MARK))
        {
            notes.once(None, inner_list_remark());
        }
        items.wrapping = items.detect_wrapping(cells(), notes);
        items
    }

    /// What stands around most items of the first cells. Anything that does gets a note.
    fn detect_wrapping<'a>(
        &self,
        cells: impl Iterator<Item = &'a str>,
        notes: &mut Notes,
    ) -> Wrapping {
        let mut all = 0;
        let mut counted = 0;
        let mut packed = 0;
        let mut example = None;
        for cell in cells.take(200) {
            self.each(cell, |item| {
                all += 1;
                counted += usize::from(without_count(item) != item);
                if let Some(name) = packed_name(item) {
                    packed += 1;
                    example.get_or_insert_with(|| format!("{} as {}", quoted(item), quoted(name)));
                }
            });
        }
        if let Some(example) = example
            && 2 * packed > all
        {
            let cause = format!(
                "each item is an order line with its quantity, so only its name was read: {example}"
            );
            notes.once(None, cause);
            Wrapping::Fields
        } else if self.split.is_some() && 2 * counted > all {
            notes.once(
                None,
                "items have counts, as in \"2 × Mug\", which were taken off their names",
            );
            Wrapping::Count
        } else {
            Wrapping::Nothing
        }
    }

    /// Whether every cell of text is one name as it stands.
    pub(crate) fn are_whole(&self) -> bool {
        self.tokens.is_none() && !self.are_literals && self.split.is_none()
    }

    #[inline]
    pub(crate) fn each(&self, cell: &str, mut take: impl FnMut(&str)) {
        let mut take = |item: &str| match self.wrapping {
            Wrapping::Nothing => take(item),
            Wrapping::Count => take(without_count(item)),
            Wrapping::Fields => take(packed_name(item).unwrap_or(item)),
        };
        match self.tokens {
            Some(Tokens::Words) => {
                for word in cell.unicode_words() {
                    take(word);
                }
            }
            Some(Tokens::Characters) => {
                for character in cell.graphemes(true) {
                    if character.contains(char::is_alphanumeric) {
                        take(character);
                    }
                }
            }
            None if self.are_literals
                && let Some(items) = literal_items(cell) =>
            {
                for item in items {
                    take(&clean(&item));
                }
            }
            None if self.are_typed && cell.contains(ITEM_MARK) => {
                for item in cell.split(ITEM_MARK) {
                    self.each_of_listed(item, &mut take);
                }
            }
            None if self.split.is_some() => self.each_part(cell, &mut take),
            None => take(cell),
        }
    }

    /// Takes an item of a typed list, which may be a list again.
    fn each_of_listed(&self, item: &str, take: &mut dyn FnMut(&str)) {
        match &self.any_of {
            Some(separator) if item.contains(CHOICE_MARK) => {
                take(&item.replace(CHOICE_MARK, separator))
            }
            _ => {
                for inner in item.split(CHOICE_MARK) {
                    self.each_part(inner, take);
                }
            }
        }
    }

    fn each_part(&self, text: &str, take: &mut dyn FnMut(&str)) {
        match self.split {
            Some(mark) => split_outside_brackets(text, mark, |part| take(&clean(part))),
            None => take(&clean(text)),
        }
    }
}
