//! Tests of reading and writing, through the public API.

mod detection;
mod exports;
mod faults;
mod folders;
mod guessing;
mod large;
mod layouts;
mod limits;
mod memory;
mod notes;
mod output;
mod round_trip;
mod samples;
mod saved_again;
mod sheets;
mod side_files;
mod support;
mod types;
