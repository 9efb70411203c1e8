//! Assertions that a call fails, and for which cause. A test that accepts any failure may never reach what it means to check.

use std::fmt::Display;

use crate::{Decimal, Fault, Holdout, Hypergraph, Options, Rejection, Verified};

/// Asserts that the outcome is an error whose message holds `cause`.
#[track_caller]
pub(crate) fn assert_refused<T>(outcome: Result<T, impl Display>, cause: &str) {
    let Err(error) = outcome else {
        panic!("there is no error, where {cause:?} was expected");
    };
    let message = error.to_string();
    assert!(message.contains(cause), "{message:?} lacks {cause:?}");
}

/// Asserts that the checker finds this fault, and that its words hold `reason`.
#[track_caller]
pub(crate) fn assert_rejected(outcome: Result<Verified, Rejection>, fault: Fault, reason: &str) {
    let rejection = outcome.expect_err(reason);
    assert!(
        rejection.fault == fault && rejection.reason.contains(reason),
        "{rejection:?} is not {fault:?} {reason:?}"
    );
}

/// Asserts that the checker rejects a bound because a step of its proof fails or is missing, whatever the answer is.
#[track_caller]
pub(crate) fn assert_proof_fails(outcome: Result<Verified, Rejection>) {
    let rejection = outcome.expect_err("the proof should fail");
    let is_in_proof = rejection.reason.contains("of the proof fails")
        || rejection.reason == "the proof ends before every branch is closed";
    assert!(
        rejection.fault == Fault::Bound && is_in_proof,
        "{rejection:?}"
    );
}

/// The holdout of a random case, unless that has too few hyperedges or requires a later one. Any other error fails the test.
#[track_caller]
pub(crate) fn holdout_if_possible(
    graph: &Hypergraph,
    share: &str,
    options: &Options,
) -> Option<Holdout> {
    let share: Decimal = share.parse().unwrap();
    match Holdout::new(graph, share, options) {
        Ok(holdout) => Some(holdout),
        Err(error) => {
            let message = error.to_string();
            let causes = ["leaves none to choose on", "it is among those held out"];
            assert!(
                causes.iter().any(|cause| message.contains(cause)),
                "{message}"
            );
            None
        }
    }
}
