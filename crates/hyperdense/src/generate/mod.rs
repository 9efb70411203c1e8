//! Seeded random inputs, for tests and benchmarks. The same settings give the same input.
//!
//! ```
//! use hyperdense::generate::{self, Size, Uniform};
//!
//! let mut settings = Uniform::default();
//! settings.planted = Some((10, Size::Edges(60)));
//! let generated = generate::uniform(&settings)?;
//! assert_eq!((generated.graph.rank(), generated.planted.len()), (3, 10));
//! # Ok::<(), hyperdense::Error>(())
//! ```

mod orders;
mod sets;
mod spans;
#[cfg(test)]
mod tests;
mod uniform;

pub use orders::{Orders, orders};
pub use spans::{GeneratedIntervals, Spans, intervals};
pub use uniform::{Generated, Size, Uniform, uniform};

use crate::error::Error;

/// The most vertices, intervals or tracks. With the next limit, it keeps a slip of the finger from
/// asking for more memory than a workstation has.
const MOST_ITEMS: u32 = 100_000_000;
const MOST_INCIDENCES: f64 = 1e9;

fn require(condition: bool, message: impl FnOnce() -> String) -> Result<(), Error> {
    if condition {
        Ok(())
    } else {
        Err(Error::Invalid(message()))
    }
}

fn require_count(count: u32, what: &str) -> Result<(), Error> {
    require((1..=MOST_ITEMS).contains(&count), || {
        format!("the number of {what} must be from 1 to {MOST_ITEMS}")
    })
}

fn require_room(incidences: f64) -> Result<(), Error> {
    require(incidences <= MOST_INCIDENCES, || {
        format!("that would make {incidences:.0} incidences, and the limit is {MOST_INCIDENCES:.0}")
    })
}
