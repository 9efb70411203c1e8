//! Tests of the command, run as a user runs it.

mod answers;
mod certificates;
mod claims;
// The compatibility tests keep their bytes.
#[rustfmt::skip]
mod compatibility;
#[rustfmt::skip]
mod compatibility_0_2;
mod curves;
mod expansion;
mod intervals;
#[cfg(unix)]
mod manual;
mod outputs;
#[cfg(unix)]
mod process;
mod refusals;
mod support;
mod tools;
