//! Tests of the command, run as a user runs it.

mod answers;
mod certificates;
mod claims;
mod combined;
// The compatibility tests keep their bytes.
#[rustfmt::skip]
mod compatibility;
#[rustfmt::skip]
mod compatibility_0_2;
#[rustfmt::skip]
mod compatibility_0_3;
mod curves;
mod expansion;
mod follow_ups;
mod groups_0_2;
mod handoffs;
mod intervals;
mod later;
mod limits;
#[cfg(unix)]
mod manual;
mod milestones;
mod networks;
mod outputs;
mod plans;
#[cfg(unix)]
mod process;
mod refusals;
mod results_0_2;
mod rules_0_2;
mod support;
mod tools;
mod tuning;
mod workbook;
