//! The stated limits on input. `docs/formats.md` lists them.

use crate::message::{ReadError, Result};
/// A fuzzer's inputs are tiny, so it gets limits and blocks that it can reach.
const fn unless_fuzzing(usual: usize, fuzzing: usize) -> usize {
    if cfg!(fuzzing) { fuzzing } else { usual }
}

/// Text is read and parsed in blocks of about this many bytes. It is no limit, and no result depends on it.
pub(crate) const BLOCK_BYTES: usize = unless_fuzzing(1 << 18, 64);
/// The most vertices, and the most hyperedges.
pub(crate) const MOST_COUNT: usize = 1_000_000_000;
/// The most incidences: the sizes of all hyperedges, added up.
pub(crate) const MOST_INCIDENCES: usize = 2_000_000_000;
/// How many more vertices or hyperedges a header may claim than the body could mention.
const MOST_UNMENTIONED: usize = unless_fuzzing(10_000_000, 1000);
/// The longest line, quoted field or JSON string, in bytes.
pub(crate) const MOST_LINE_BYTES: usize = unless_fuzzing(128 << 20, 1 << 12);
/// The most columns that a header names.
pub(crate) const MOST_COLUMNS: usize = 1_000_000;
/// The most fields of a line.
pub(crate) const MOST_FIELDS: usize = 10_000_000;
/// The most bytes of a file that has to be held whole: a workbook, or a Parquet file that is piped or compressed.
const MOST_HELD_BYTES: u64 = 4 << 30;
/// Compressed input may unpack to this many bytes, or to [`MOST_PACKING`] times its size if that is more.
const ALWAYS_UNPACKED_BYTES: u64 = unless_fuzzing(256 << 20, 1 << 16) as u64;
const MOST_PACKING: u64 = 500;

/// Whether compressed input has so far grown faster than the limit allows in the long run.
pub(crate) fn is_packed_too_well(packed: u64, unpacked: u64) -> bool {
    unpacked > packed.saturating_mul(MOST_PACKING)
}

/// Refuses compressed input that grows as no real data does.
pub(crate) fn check_packing(packed: u64, unpacked: u64) -> Result<(), String> {
    if unpacked <= ALWAYS_UNPACKED_BYTES || !is_packed_too_well(packed, unpacked) {
        return Ok(());
    }
    Err(format!(
        "it unpacks to more than {} MiB and more than {MOST_PACKING} times its size, which is the limit; \
         if it is real data, unpack it first",
        ALWAYS_UNPACKED_BYTES >> 20
    ))
}

/// Refuses to hold more of a file that is needed whole.
pub(crate) fn check_held(bytes: usize) -> Result<()> {
    if bytes as u64 > MOST_HELD_BYTES {
        return Err(ReadError::new(format!(
            "it has to be held whole, and the limit for that is {} GiB",
            MOST_HELD_BYTES >> 30
        )));
    }
    Ok(())
}

/// A count that a header claims, unless it is past the limit.
pub(crate) fn check_claimed(count: u64, what: &str, line: u64) -> Result<u32> {
    if count > MOST_COUNT as u64 {
        return Err(ReadError::at(
            line,
            format!("the header claims {count} {what}, and the limit is {MOST_COUNT}"),
        ));
    }
    Ok(count as u32)
}

/// Refuses to take memory for a claimed count that the body comes nowhere near.
pub(crate) fn check_mentioned(count: u32, mentions: usize, what: &str, line: u64) -> Result<()> {
    if count as usize > mentions + MOST_UNMENTIONED {
        let limit = format!("the limit is {MOST_UNMENTIONED} that are never mentioned");
        return Err(ReadError::at(
            line,
            format!("the header claims {count} {what} for {mentions} entries; {limit}"),
        ));
    }
    Ok(())
}

/// Refuses a hypergraph that has grown past the limits.
pub(crate) fn check_size(names_or_edges: usize, incidences: usize) -> Result<()> {
    if names_or_edges > MOST_COUNT || incidences > MOST_INCIDENCES {
        let limits =
            format!("{MOST_COUNT} vertices or hyperedges and {MOST_INCIDENCES} incidences");
        return Err(ReadError::new(format!(
            "the hypergraph is past the limits of {limits}"
        )));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::fmt::Debug;

    use super::*;

    /// Asserts that a check passes its limit, and refuses one more with this cause.
    #[track_caller]
    fn assert_limit<Passed: Debug, Fault: Debug + ToString>(
        limit: usize,
        cause: &str,
        check: impl Fn(usize) -> Result<Passed, Fault>,
    ) {
        check(limit).unwrap();
        let message = check(limit + 1).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }

    /// No test can afford a file at these limits.
    #[test]
    fn the_largest_limits_are_those_of_the_manual() {
        assert_limit(
            1_000_000_000,
            "1000000000 vertices or hyperedges",
            |count| check_size(count, 0),
        );
        assert_limit(2_000_000_000, "2000000000 incidences", |count| {
            check_size(0, count)
        });
        assert_limit(1_000_000_000, "the limit is 1000000000", |count| {
            check_claimed(count as u64, "vertices", 1)
        });
        assert_limit(4 << 30, "the limit for that is 4 GiB", check_held);
        assert_limit(256 << 20, "more than 256 MiB", |bytes| {
            check_packing(1, bytes as u64)
        });
        assert_limit(500 << 20, "more than 500 times its size", |bytes| {
            check_packing(1 << 20, bytes as u64)
        });
    }
}
