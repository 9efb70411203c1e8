//! Lists of rising numbers as compact text. `selection.js` reads it.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Serialize, Serializer};

/// Each list is its length, then the step from each number to the next, all in LEB128.
#[derive(Default)]
pub(super) struct Packed(Vec<u8>);

impl Packed {
    /// Adds a list, which it sorts.
    pub(super) fn push(&mut self, list: &mut [u32]) {
        list.sort_unstable();
        self.push_number(list.len() as u32);
        let mut previous = 0;
        for &number in &*list {
            self.push_number(number - previous);
            previous = number;
        }
    }

    fn push_number(&mut self, mut number: u32) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }
}

impl Serialize for Packed {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&BASE64_STANDARD.encode(&self.0))
    }
}
