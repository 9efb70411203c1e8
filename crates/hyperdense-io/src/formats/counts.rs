//! Holds a body to the counts in its header.

use crate::collect::Token;
use crate::limits::check_claimed;
use crate::message::{ReadError, Result};
use crate::text::whole_number;

/// How many of `what` a header claims.
pub(super) fn claimed(text: &str, what: &str, line: u64) -> Result<u32> {
    check_claimed(
        whole_number(text, &format!("the number of {what}"), line)?,
        what,
        line,
    )
}

/// A vertex that a format numbers from `first`, of which there are `count`.
#[inline]
pub(super) fn numbered(text: &str, what: &str, first: u32, count: u32, line: u64) -> Result<Token> {
    let number = whole_number(text, what, line)?;
    if number < first.into() || number - u64::from(first) >= count.into() {
        let cause = format!(
            "{what} is {number}, but the header has {count} of them, numbered from {first}"
        );
        return Err(ReadError::at(line, cause));
    }
    Ok(number as Token)
}

/// The error for a body that has fewer of something than its header claims.
pub(super) fn cut_off(
    line: u64,
    claimed: impl std::fmt::Display,
    found: usize,
    what: &str,
) -> ReadError {
    ReadError::at(
        line,
        format!("the header claims {claimed} {what}, but the file has {found}; is it cut off?"),
    )
}
