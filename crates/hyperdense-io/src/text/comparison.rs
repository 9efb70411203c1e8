//! How a test such as `quantity>0` is written.

use std::cmp::Ordering;

/// Whether a comparison holds of a cell that is below, equal to and above the value.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Operator {
    pub(crate) below: bool,
    pub(crate) equal: bool,
    pub(crate) above: bool,
}

impl Operator {
    const LESS: Self = Self::new(true, false, false);
    const AT_MOST: Self = Self::new(true, true, false);
    const EQUAL: Self = Self::new(false, true, false);
    pub(crate) const UNEQUAL: Self = Self::new(true, false, true);
    const AT_LEAST: Self = Self::new(false, true, true);
    const GREATER: Self = Self::new(false, false, true);

    const fn new(below: bool, equal: bool, above: bool) -> Self {
        Self {
            below,
            equal,
            above,
        }
    }

    /// Whether the comparison tells below from above, which `=` and `!=` do not.
    #[inline]
    pub(crate) fn is_ordering(self) -> bool {
        self.below != self.above
    }

    /// Whether the comparison holds of a cell that compares so with the value.
    #[inline]
    pub(crate) fn holds(self, ordering: Ordering) -> bool {
        match ordering {
            Ordering::Less => self.below,
            Ordering::Equal => self.equal,
            Ordering::Greater => self.above,
        }
    }
}

/// Each sign with its comparison. Longer signs come first.
const COMPARISONS: [(&str, Operator); 8] = [
    ("<=", Operator::AT_MOST),
    (">=", Operator::AT_LEAST),
    ("!=", Operator::UNEQUAL),
    ("<>", Operator::UNEQUAL),
    ("==", Operator::EQUAL),
    ("=", Operator::EQUAL),
    ("<", Operator::LESS),
    (">", Operator::GREATER),
];

pub(crate) const QUOTES: [char; 2] = ['"', '\''];

/// The parts of a test, without their quotes.
pub(crate) struct TestParts<'a> {
    pub(crate) column: &'a str,
    pub(crate) comparison: Operator,
    pub(crate) value: &'a str,
}

/// Cuts a test at its first sign, if it has one.
pub(crate) fn split_test(test: &str) -> Option<TestParts<'_>> {
    let sign_at = |at: usize| {
        COMPARISONS
            .iter()
            .find(|(sign, _)| test[at..].starts_with(sign))
    };
    // A sign within a quoted column is part of its name.
    let quoted_length = QUOTES.iter().find_map(|&quote| {
        let (name, rest) = test.strip_prefix(quote)?.split_once(quote)?;
        let is_closed = COMPARISONS
            .iter()
            .any(|(sign, _)| rest.trim_start().starts_with(sign));
        is_closed.then_some(name.len() + 2)
    });
    let (at, (sign, comparison)) = test
        .char_indices()
        .skip_while(|&(at, _)| at < quoted_length.unwrap_or(1))
        .find_map(|(at, _)| Some((at, sign_at(at)?)))?;
    let bare = |text| {
        QUOTES
            .iter()
            .find_map(|&quote| str::strip_prefix(text, quote)?.strip_suffix(quote))
            .unwrap_or(text)
    };
    Some(TestParts {
        column: bare(test[..at].trim()),
        comparison: *comparison,
        value: bare(test[at + sign.len()..].trim()),
    })
}
