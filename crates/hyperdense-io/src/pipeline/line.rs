//! One row of a table, whether its cells are text or typed.

use std::borrow::Cow;

use crate::cells::{Cell, ITEM_MARK};
use crate::message::Result;
use crate::text::{Numbers, Row, Signed, clean, joined_key};

#[derive(Clone, Copy)]
pub(crate) enum TableLine<'a> {
    Text(Row<'a>),
    /// The row at `position` of a batch, in which a column that is not needed has no cells.
    Typed {
        columns: &'a [Vec<Cell<'a>>],
        position: usize,
        number: u64,
    },
}

impl<'a> TableLine<'a> {
    /// Its line in a file, or its row where the headings are row 1.
    #[inline]
    pub(crate) fn number(self) -> u64 {
        match self {
            Self::Text(row) => row.line,
            Self::Typed { number, .. } => number,
        }
    }

    /// A cell as its column has typed it, if it has.
    #[inline]
    pub(crate) fn cell(self, column: usize) -> Option<&'a Cell<'a>> {
        if let Self::Typed {
            columns, position, ..
        } = self
        {
            columns.get(column)?.get(position)
        } else {
            None
        }
    }

    /// A cell as text, whatever its type. The items of a list stand between [`ITEM_MARK`]s.
    #[inline]
    pub(crate) fn text(self, column: usize) -> Cow<'a, str> {
        match (self, self.cell(column)) {
            (Self::Text(row), _) => row.get(column).into(),
            (_, None | Some(Cell::Missing)) => "".into(),
            (_, Some(Cell::Text(text))) => clean(text),
            (_, Some(Cell::Written(text))) => text.as_str().into(),
            (_, Some(Cell::List(items))) => items
                .iter()
                .fold(ITEM_MARK.to_string(), |list, item| {
                    format!("{list}{item}{ITEM_MARK}")
                })
                .into(),
            (_, Some(other)) => other.to_string().into(),
        }
    }

    /// The cell of a single column, if it is typed as a whole number that is not negative.
    #[inline]
    pub(crate) fn whole(self, columns: &[usize]) -> Option<u64> {
        match columns {
            &[column] if let Some(&Cell::Integer(number)) = self.cell(column) => {
                number.try_into().ok()
            }
            _ => None,
        }
    }

    /// The cells that together are a name.
    #[inline]
    pub(crate) fn key(self, columns: &[usize]) -> Cow<'a, str> {
        joined_key(columns, |column| self.text(column))
    }

    /// A cell as an amount that may be negative. `what` says of what.
    #[inline]
    pub(crate) fn amount(self, column: usize, numbers: Numbers, what: &str) -> Result<Signed> {
        let typed = match self.cell(column) {
            Some(&Cell::Integer(number)) => Some(Signed::from(number)),
            Some(&Cell::Float(number)) => Signed::of_cents(number),
            _ => None,
        };
        match typed {
            Some(amount) => Ok(amount),
            None => numbers.signed(&self.text(column), what, self.number()),
        }
    }
}
