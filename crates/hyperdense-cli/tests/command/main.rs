//! Tests of the command, run as a user runs it.

mod answers;
mod certificates;
mod claims;
mod compatibility;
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
