//! Exact, non-negative decimal numbers.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use crate::error::Error;

/// An exact, non-negative decimal number: a cost, a weight, a budget or a bound.
///
/// ```
/// let price: hyperdense::Decimal = "2.50".parse()?;
/// assert_eq!(price.to_string(), "2.5");
/// assert!(price < 3.into());
/// # Ok::<(), hyperdense::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Decimal {
    // Trailing zeros are always removed, so equal numbers have equal fields.
    units: u128,
    places: u32,
}

impl Decimal {
    /// The number 0.
    pub const ZERO: Self = Self {
        units: 0,
        places: 0,
    };
    /// The number 1.
    pub const ONE: Self = Self {
        units: 1,
        places: 0,
    };
    /// The most decimal places that text may have.
    const MOST_PLACES: i64 = 38;

    /// The number `units` / 10^`places`.
    #[inline]
    pub fn new(mut units: u128, mut places: u32) -> Self {
        // Dividing 128 bits is a call, and most numbers need only 64.
        while places > 0
            && u64::try_from(units)
                .map_or_else(|_| units.is_multiple_of(10), |small| small % 10 == 0)
        {
            units = u64::try_from(units).map_or_else(|_| units / 10, |small| (small / 10).into());
            places -= 1;
        }
        Self { units, places }
    }

    /// The digits without the decimal point: 25 for 2.5.
    pub fn units(self) -> u128 {
        self.units
    }

    /// How many digits follow the decimal point: 1 for 2.5.
    pub fn places(self) -> u32 {
        self.places
    }

    /// The nearest floating-point number.
    pub fn to_f64(self) -> f64 {
        // Both numbers are exact in floating point, so their quotient is rounded only once.
        if self.units < 1 << 53 && self.places < 16 {
            return self.units as u64 as f64 / 10u64.pow(self.places) as f64;
        }
        format!("{}e-{}", self.units, self.places)
            .parse()
            .unwrap_or(f64::NAN)
    }

    /// The exact sum, or `None` if it has too many digits.
    pub fn checked_add(self, other: Self) -> Option<Self> {
        let places = self.places.max(other.places);
        let units = self
            .floor_at(places)?
            .checked_add(other.floor_at(places)?)?;
        Some(Self::new(units, places))
    }

    /// The difference, or `None` if it is negative or has too many digits.
    pub fn checked_sub(self, other: Self) -> Option<Self> {
        let places = self.places.max(other.places);
        let units = self
            .floor_at(places)?
            .checked_sub(other.floor_at(places)?)?;
        Some(Self::new(units, places))
    }

    /// How many whole steps of 10^-`places` fit in this number, or `None` on overflow.
    pub(crate) fn floor_at(self, places: u32) -> Option<u128> {
        if self.units == 0 || places == self.places {
            Some(self.units)
        } else if places >= self.places {
            self.units
                .checked_mul(10u128.checked_pow(places - self.places)?)
        } else {
            Some(
                10u128
                    .checked_pow(self.places - places)
                    .map_or(0, |step| self.units / step),
            )
        }
    }

    /// How many steps of 10^-`places` it takes to reach this number, or `None` on overflow.
    pub(crate) fn ceiling_at(self, places: u32) -> Option<u128> {
        // The last digit is never zero, so dropping any digit loses something.
        self.floor_at(places)?
            .checked_add(u128::from(places < self.places))
    }
}

impl From<u64> for Decimal {
    fn from(whole: u64) -> Self {
        Self::new(whole.into(), 0)
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let places = self.places.max(other.places);
        // Only the number with fewer places is scaled up, and it overflows only if it is the larger.
        match (self.floor_at(places), other.floor_at(places)) {
            (Some(left), Some(right)) => left.cmp(&right),
            (None, _) => Ordering::Greater,
            (_, None) => Ordering::Less,
        }
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl FromStr for Decimal {
    type Err = Error;

    /// Reads `12`, `0.25`, `.5` or `1.5e3`.
    fn from_str(text: &str) -> Result<Self, Error> {
        let refuse = |cause| Error::Number {
            text: text.to_owned(),
            cause,
        };
        let negative = text.starts_with('-');
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (digits, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let well_formed = whole.len() + fraction.len() > 0
            && whole
                .bytes()
                .chain(fraction.bytes())
                .all(|byte| byte.is_ascii_digit());
        let exponent = match exponent.parse::<i32>() {
            Ok(exponent) if well_formed => exponent,
            _ => return Err(refuse("is not a number")),
        };
        let fraction = fraction.trim_end_matches('0');
        let units = (whole.bytes().chain(fraction.bytes()))
            .try_fold(0u128, |sum, digit| {
                sum.checked_mul(10)?.checked_add((digit - b'0').into())
            })
            .ok_or_else(|| refuse("has too many digits"))?;
        if units == 0 {
            return Ok(Self::ZERO);
        }
        if negative {
            return Err(refuse("is negative"));
        }
        let places = fraction.len() as i64 - i64::from(exponent);
        match places {
            0..=Self::MOST_PLACES => Ok(Self::new(units, places as u32)),
            ..0 => (Self::new(units, 0).floor_at(places.unsigned_abs() as u32))
                .map(|units| Self::new(units, 0))
                .ok_or_else(|| refuse("is too large")),
            _ => Err(refuse("has too many decimal places")),
        }
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = self.places as usize;
        let mut digits = format!("{:0>width$}", self.units, width = places + 1);
        if places > 0 {
            digits.insert(digits.len() - places, '.');
        }
        formatter.pad_integral(true, "", &digits)
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::failures::assert_refused;

    fn number(text: &str) -> Decimal {
        text.parse().unwrap()
    }

    #[test]
    fn text_is_read_and_written_exactly() {
        for (text, written) in [
            ("007", "7"),
            ("2.50", "2.5"),
            (".05", "0.05"),
            ("1.5e3", "1500"),
            ("25E-3", "0.025"),
            ("-0.0", "0"),
        ] {
            assert_eq!(number(text).to_string(), written);
        }
    }

    #[test]
    fn bad_text_names_its_cause() {
        for (text, cause) in [
            ("", "not a number"),
            ("NaN", "not a number"),
            ("1.2.3", "not a number"),
            ("-1", "negative"),
            ("1e60", "too large"),
            ("1e-60", "too many decimal places"),
        ] {
            assert_refused(text.parse::<Decimal>(), cause);
        }
    }

    #[test]
    fn rounding_and_order_are_exact() {
        assert_eq!(number("2.51").floor_at(1), Some(25));
        assert_eq!(number("2.51").ceiling_at(1), Some(26));
        assert_eq!(number("2.5").ceiling_at(2), Some(250));
        assert_eq!(
            number("0.1").checked_add(number("0.2")),
            Some(number("0.3"))
        );
        assert!(number("1e37") > number("1e-37"));
    }
}
