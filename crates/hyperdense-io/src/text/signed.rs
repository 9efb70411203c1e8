//! An exact amount that may be negative, as the line of a return is.

use std::cmp::Ordering;
use std::fmt;

use hyperdense::Decimal;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Signed {
    pub(crate) size: Decimal,
    /// Never true of 0.
    pub(crate) is_negative: bool,
}

impl Signed {
    pub(crate) fn new(size: Decimal, is_negative: bool) -> Self {
        Self {
            size,
            is_negative: is_negative && size != Decimal::ZERO,
        }
    }

    /// A float that is a number of cents but for its last bits. Most sums of money are, and this spares their text.
    #[inline]
    pub(crate) fn of_cents(number: f64) -> Option<Self> {
        let cents = (number.abs() * 100.0 + 0.5) as u64;
        let is_whole_cents =
            cents < 1 << 40 && (cents as f64 - number.abs() * 100.0).abs() <= 1e-13 * cents as f64;
        is_whole_cents.then(|| Self::new(Decimal::new(cents.into(), 2), number < 0.0))
    }

    pub(crate) fn to_f64(self) -> f64 {
        if self.is_negative {
            -self.size.to_f64()
        } else {
            self.size.to_f64()
        }
    }

    pub(crate) fn checked_mul(self, other: Self) -> Option<Self> {
        let size = Decimal::new(
            self.size.units().checked_mul(other.size.units())?,
            self.size.places() + other.size.places(),
        );
        Some(Self::new(size, self.is_negative != other.is_negative))
    }

    pub(crate) fn checked_add(self, other: Self) -> Option<Self> {
        let places = self.size.places().max(other.size.places());
        let steps = |own: Self| {
            let steps = i128::try_from(own.size.units()).ok()?;
            let steps =
                (own.size.places()..places).try_fold(steps, |steps, _| steps.checked_mul(10))?;
            Some(if own.is_negative { -steps } else { steps })
        };
        let sum = steps(self)?.checked_add(steps(other)?)?;
        Some(Self::new(Decimal::new(sum.unsigned_abs(), places), sum < 0))
    }

    pub(crate) fn compare(self, other: Self) -> Ordering {
        match (self.is_negative, other.is_negative) {
            (false, false) => self.size.cmp(&other.size),
            (true, true) => other.size.cmp(&self.size),
            (left, right) => right.cmp(&left),
        }
    }
}

impl From<Decimal> for Signed {
    fn from(size: Decimal) -> Self {
        Self::new(size, false)
    }
}

impl From<i64> for Signed {
    fn from(number: i64) -> Self {
        Self::new(number.unsigned_abs().into(), number < 0)
    }
}

impl fmt::Display for Signed {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{}{}",
            if self.is_negative { "-" } else { "" },
            self.size
        )
    }
}
