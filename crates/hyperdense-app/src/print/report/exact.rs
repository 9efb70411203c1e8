//! Numbers for the page's scripts.

use hyperdense::Decimal;
use serde::{Serialize, Serializer};

use crate::field::Field;

/// A number with exactly its own digits.
#[derive(Clone, Copy)]
pub(super) struct Exact(pub(super) Decimal);

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Field::Exact(self.0).serialize(serializer)
    }
}
