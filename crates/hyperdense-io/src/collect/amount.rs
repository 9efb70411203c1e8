//! A cost or a weight as a file states it.

use hyperdense::Decimal;

use crate::message::Notes;
use crate::text::{Signed, places_that_fit, rounded};

/// The amount on one line, or those on several lines in a row that have the same owner.
///
/// An order log has one for each order, so the digits are held in fewer bytes than a [`Signed`] takes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StatedAmount {
    /// The token of a vertex, or the position of a hyperedge.
    pub(crate) owner: u32,
    /// The first of its lines.
    pub(crate) line: u64,
    /// What each line says or, if they differ, their sum. Only the weight of a row can be negative.
    units: i128,
    places: u8,
    lines: u16,
    lines_differ: bool,
}

impl StatedAmount {
    pub(crate) fn new(owner: u32, line: u64, value: impl Into<Signed>) -> Self {
        let mut amount = Self {
            owner,
            line,
            units: 0,
            places: 0,
            lines: 1,
            lines_differ: false,
        };
        amount.set(value.into());
        amount
    }

    pub(crate) fn with_owner(self, owner: u32) -> Self {
        Self { owner, ..self }
    }

    pub(crate) fn set(&mut self, value: Signed) {
        // Anything larger overflows the total as well.
        let size = i128::try_from(value.size.units()).unwrap_or(i128::MAX);
        self.units = if value.is_negative { -size } else { size };
        self.places = value.size.places() as u8;
    }

    /// What each line says or, if they differ, their sum, without its sign.
    pub(crate) fn value(&self) -> Decimal {
        Decimal::new(self.units.unsigned_abs(), self.places.into())
    }

    pub(super) fn signed(&self) -> Signed {
        Signed::new(self.value(), self.units < 0)
    }

    pub(super) fn lines(&self) -> usize {
        self.lines.into()
    }

    /// What all of its lines say, if they agree.
    pub(super) fn common(&self) -> Option<Signed> {
        (!self.lines_differ).then(|| self.signed())
    }

    /// The sum of its lines, or `None` if that has too many digits.
    pub(super) fn sum(&self) -> Option<Signed> {
        let units = self.units_of_sum()?;
        Some(Signed::new(
            Decimal::new(units.unsigned_abs(), self.places.into()),
            units < 0,
        ))
    }

    fn units_of_sum(&self) -> Option<i128> {
        if self.lines_differ {
            Some(self.units)
        } else {
            self.units.checked_mul(self.lines.into())
        }
    }

    /// Takes in the amount of one more line if that comes next and has the same owner, and says whether it did.
    ///
    /// Lines that differ are always added up in the end, unless only the first is to count. So their sum is all that
    /// need be kept.
    #[inline]
    pub(super) fn absorb(&mut self, next: &Self, only_first_counts: bool) -> bool {
        if next.owner != self.owner
            || next.line != self.line + u64::from(self.lines)
            || self.lines == u16::MAX
        {
            return false;
        }
        let is_repeat =
            !self.lines_differ && (next.units, next.places) == (self.units, self.places);
        if !is_repeat && !only_first_counts {
            let Some((units, places)) = self.plus(next) else {
                return false;
            };
            self.units = units;
            self.places = places;
            self.lines_differ = true;
        }
        self.lines += 1;
        true
    }

    #[inline]
    fn plus(&self, next: &Self) -> Option<(i128, u8)> {
        let places = self.places.max(next.places);
        let widened = |units: i128, own_places: u8| match places - own_places {
            0 => Some(units),
            // Multiplying in 64 bits needs no check, and covers all money.
            more @ ..=18 if let Ok(units) = i64::try_from(units) => {
                Some(i128::from(units) * i128::from(10i64.pow(more.into())))
            }
            more => units.checked_mul(10i128.checked_pow(more.into())?),
        };
        let sum = widened(self.units_of_sum()?, self.places)?
            .checked_add(widened(next.units, next.places)?)?;
        Some((sum, places))
    }
}

/// Rounds `amounts`, which are some of `count`, if they were floats and their exact total would overflow.
pub(super) fn round_amounts_to_fit(
    amounts: &mut [StatedAmount],
    count: usize,
    what: &str,
    notes: &mut Notes,
) {
    if let Some(places) =
        places_that_fit(amounts.iter().map(StatedAmount::value), count, what, notes)
    {
        for amount in amounts {
            amount.set(rounded(amount.value(), places).into());
        }
    }
}
