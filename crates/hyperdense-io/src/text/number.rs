//! Numbers as people and spreadsheets write them.

use std::borrow::Cow;
use std::str::FromStr;

use hyperdense::Decimal;
use unicode_normalization::UnicodeNormalization;

use super::CELL_SEPARATOR;
use super::Separator;
use super::{Signed, float_text, meant};
use crate::message::{ReadError, Result, quoted, switch};

/// The value of a name that is a whole number in its one plain spelling: `7`, but not `007` or `+7`.
#[inline]
pub(crate) fn plain_integer(text: &str) -> Option<u64> {
    match text.as_bytes() {
        [b'0'] => Some(0),
        digits @ [b'1'..=b'9', ..] if digits.len() <= 19 => {
            digits.iter().try_fold(0, |value, byte| {
                byte.is_ascii_digit()
                    .then(|| value * 10 + u64::from(byte - b'0'))
            })
        }
        _ => None,
    }
}

/// A count or a position, in any spelling of a whole number.
#[inline]
pub(crate) fn whole_number(text: &str, what: &str, line: u64) -> Result<u64> {
    let spelt = || {
        text.parse::<Decimal>()
            .ok()
            .filter(|number| number.places() == 0)?
            .units()
            .try_into()
            .ok()
    };
    plain_integer(text)
        .or_else(spelt)
        .ok_or_else(|| match text {
            "" => ReadError::at(line, format!("{what} is missing; is the file cut off?")),
            _ => ReadError::at(
                line,
                format!(
                    "expected a whole number for {what}, but found {}",
                    quoted(text)
                ),
            ),
        })
}

/// Whether text is a number under either decimal mark.
pub(crate) fn is_number(text: &str) -> bool {
    // Guessing asks this of every cell of a sample, and most are plain decimals, or times and codes with a colon.
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    if text
        .split_once('.')
        .is_some_and(|(whole, places)| is_digits(whole) && is_digits(places))
    {
        return true;
    } else if text
        .as_bytes()
        .windows(3)
        .any(|own| matches!(own, [b'0'..=b'9', b':', b'0'..=b'9']))
    {
        return false;
    }
    let is_plain = |text: String| {
        text.starts_with(|first: char| !first.is_alphabetic()) && text.parse::<f64>().is_ok()
    };
    plain_integer(text).is_some()
        || text.contains(char::is_numeric)
            && [false, true]
                .into_iter()
                .any(|comma| with_point(&bare(text), comma).is_some_and(is_plain))
}

/// Which digits of a column's numbers are meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    /// The numbers are text, which a program may have printed from binary floats.
    Unknown,
    /// The column is typed as binary floats, so digits past the fifteenth are noise.
    Binary,
    /// The column is typed as decimals, so every digit is meant.
    Exact,
}

/// How one column writes its numbers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Numbers {
    decimal_comma: Option<bool>,
    /// Semicolons separate fields where the comma is the decimal mark, so there `1.234` may be a thousand.
    doubts_points: bool,
    /// From this many digits on, a number was a binary float. Cells hold 15 at most, and text up to 17.
    float_digits: u32,
    /// 1 if the column's values are not all tiny, so that one which is may be the noise around 0.
    scale: f64,
    precision: Precision,
}

impl Numbers {
    /// For the formats that programs write.
    pub(crate) const PLAIN: Self = Self {
        decimal_comma: None,
        doubts_points: false,
        float_digits: 16,
        scale: 0.0,
        precision: Precision::Unknown,
    };

    /// Takes the decimal mark from the user, or else from the first value that shows it.
    pub(crate) fn new<'a>(
        given: Option<bool>,
        separator: Separator,
        values: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let shown = |value: &str| {
            let value = bare(value);
            let point = with_point(&value, false).is_some();
            let comma = with_point(&value, true).is_some();
            (point != comma).then_some(comma)
        };
        let mut decimal_comma = given;
        let mut scale = 0.0;
        for value in values {
            if decimal_comma.is_none() && value.contains(['.', ',']) && is_number(value) {
                decimal_comma = shown(value);
            }
            if scale == 0.0 && value.parse().is_ok_and(|number: f64| number.abs() >= 0.01) {
                scale = 1.0;
            }
        }
        let float_digits = if separator == CELL_SEPARATOR { 13 } else { 16 };
        Self {
            decimal_comma,
            doubts_points: separator == Separator::SEMICOLON,
            float_digits,
            scale,
            precision: Precision::Unknown,
        }
    }

    pub(crate) fn with_precision(self, precision: Precision) -> Self {
        Self { precision, ..self }
    }

    /// A number as programs write it, if the column's decimal mark is known. Any other text stays as it is.
    pub(crate) fn in_plain_form(self, text: &str) -> String {
        let plain = self.decimal_comma.and_then(|comma| with_point(text, comma));
        plain.unwrap_or_else(|| text.into())
    }

    /// Whether the text has a point that nothing in its column shows to be a decimal one.
    pub(crate) fn doubts(self, text: &str) -> bool {
        self.doubts_points && self.decimal_comma.is_none() && text.contains('.')
    }

    /// Whether a value that a user typed for this column has a mark that may set off thousands.
    pub(crate) fn may_group(self, text: &str) -> bool {
        let mark = if self.decimal_comma == Some(true) {
            '.'
        } else {
            ','
        };
        text.contains(mark)
            && [false, true]
                .iter()
                .all(|&comma| with_point(text, comma).is_some())
            && is_number(text)
    }

    /// For a value that a user typed, whose only mark is a decimal one.
    pub(crate) fn with_mark_of(self, text: &str) -> Self {
        Self {
            decimal_comma: Some(
                text.contains(',') && !text.contains('.') && self.decimal_comma != Some(false),
            ),
            ..self
        }
    }

    /// Reads a cost or a weight as the decimal that was meant.
    pub(crate) fn amount(self, text: &str, what: &str, line: u64) -> Result<Decimal> {
        let written = self.parse(text, what, line)?;
        if self.precision == Precision::Exact {
            return Ok(written);
        }
        Ok(meant(written, self.float_digits, self.scale))
    }

    /// As [`Self::amount`], for one that may be negative.
    pub(crate) fn signed(self, text: &str, what: &str, line: u64) -> Result<Signed> {
        match bare(text).strip_prefix('-') {
            Some(size) if is_number(text) => Ok(Signed::new(self.amount(size, what, line)?, true)),
            _ => self.amount(text, what, line).map(Signed::from),
        }
    }

    /// Reads a cost, a weight or a coordinate. `what` says which.
    pub(crate) fn parse<Number>(self, text: &str, what: &str, line: u64) -> Result<Number>
    where
        Number: FromStr<Err = hyperdense::Error>,
    {
        let refuse =
            |cause: &str| ReadError::at(line, format!("the {what} {} {cause}", quoted(text)));
        let plain: Cow<'_, str> = if text.is_empty() {
            return Err(ReadError::at(line, format!("the {what} is missing")));
        } else if text.bytes().all(|byte| byte.is_ascii_digit()) {
            text.into()
        } else if self.precision == Precision::Binary
            && let Ok(float) = text.parse()
        {
            float_text(float).into()
        } else {
            let value = bare(text);
            match (
                self.decimal_comma,
                with_point(&value, false),
                with_point(&value, true),
            ) {
                (None, Some(point), Some(comma))
                    if point != comma && (self.doubts_points || value.contains(',')) =>
                {
                    return Err(refuse("can be read in two ways")
                        .remedy([switch("decimal_point")], format!("it is {point}"))
                        .remedy([switch("decimal_comma")], format!("it is {comma}")));
                }
                (None | Some(false), Some(plain), _) | (None | Some(true), _, Some(plain)) => {
                    plain.into()
                }
                (Some(comma), ..) if is_number(text) => {
                    return Err(refuse(if comma {
                        "lacks the decimal comma of the others"
                    } else {
                        "lacks the decimal point of the others"
                    }));
                }
                _ => return Err(refuse("is not a number")),
            }
        };
        plain.parse().map_err(|error| match error {
            hyperdense::Error::Number { cause, .. } => refuse(cause),
            other => ReadError::at(line, other),
        })
    }
}

/// A number without its currency sign, in ASCII digits, and with any minus sign in front.
fn bare(text: &str) -> Cow<'_, str> {
    if text
        .bytes()
        .all(|byte| byte.is_ascii_digit() || byte == b'.' || byte == b',')
    {
        return text.into();
    }
    let letters = text.nfkc().filter(|letter| !"$€£¥₹".contains(*letter));
    let text: String = letters
        .map(|letter| if letter == '−' { '-' } else { letter })
        .collect();
    let text = text.trim();
    match text
        .strip_prefix('(')
        .and_then(|text| text.strip_suffix(')'))
        .or_else(|| text.strip_suffix('-'))
    {
        Some(negative) => format!("-{negative}").into(),
        None => text.to_owned().into(),
    }
}

/// The number with a decimal point and no grouping, if it is well formed under the given decimal mark.
fn with_point(text: &str, decimal_comma: bool) -> Option<String> {
    let (mark, grouping) = if decimal_comma {
        (',', ['.', ' ', '\'', '’'])
    } else {
        ('.', [',', ' ', '\'', '’'])
    };
    let (whole, fraction) = text
        .split_once(mark)
        .map_or((text, None), |(whole, fraction)| (whole, Some(fraction)));
    let mut groups = whole.split(grouping);
    let mut plain = groups.next()?.to_owned();
    let leading = plain.trim_start_matches(['+', '-']);
    let may_group = (1..=3).contains(&leading.len()) && !leading.starts_with('0');
    for group in groups {
        if !may_group || group.len() != 3 {
            return None;
        }
        plain.push_str(group);
    }
    if let Some(fraction) = fraction {
        if fraction.contains(grouping) || fraction.contains(mark) {
            return None;
        }
        plain.push('.');
        plain.push_str(fraction);
    }
    Some(plain)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn column(values: &[&str], separator: Separator) -> Result<Vec<String>> {
        let numbers = Numbers::new(None, separator, values.iter().copied());
        values
            .iter()
            .map(|value| Ok(numbers.parse::<Decimal>(value, "cost", 1)?.to_string()))
            .collect()
    }

    #[test]
    fn one_clear_value_settles_a_column() {
        assert_eq!(
            column(&["1,234", "2,5", "1.000,25"], Separator::COMMA).unwrap(),
            ["1.234", "2.5", "1000.25"]
        );
        assert_eq!(
            column(&["1,234", "$2.5", "1 000", "1e3"], Separator::COMMA).unwrap(),
            ["1234", "2.5", "1000", "1000"]
        );
        assert_eq!(
            column(&["0,125", "3 €", "１２"], Separator::SEMICOLON).unwrap(),
            ["0.125", "3", "12"]
        );
        assert_eq!(column(&["1.234"], Separator::COMMA).unwrap(), ["1.234"]);
    }

    #[test]
    fn doubt_and_faults_are_named() {
        for (values, separator, cause) in [
            (&["1,234"][..], Separator::TAB, "--decimal-comma"),
            (&["1.234"], Separator::SEMICOLON, "--decimal-point"),
            (
                &["1,5", "2.5"],
                Separator::SEMICOLON,
                "decimal comma of the others",
            ),
            (&["(3)"], Separator::COMMA, "is negative"),
            (&["3-"], Separator::COMMA, "is negative"),
            (&["12 kg"], Separator::COMMA, "is not a number"),
            (&["NaN"], Separator::COMMA, "is not a number"),
        ] {
            let message = column(values, separator).unwrap_err().to_string();
            assert!(message.contains(cause), "{values:?}: {message}");
        }
    }
}
