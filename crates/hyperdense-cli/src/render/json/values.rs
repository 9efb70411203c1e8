//! JSON values that are written straight from the input's arrays.

use std::fmt::Display;
use std::io::{self, Write};

use hyperdense::Decimal;
use serde::ser::{Error, SerializeMap};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use crate::ask::{Problem, Span};

/// The outermost object. Each key has a line of its own, which suits both people and `grep`.
pub(super) struct Object<'a> {
    out: &'a mut dyn Write,
    opening: &'static str,
}

impl<'a> Object<'a> {
    pub(super) fn new(out: &'a mut dyn Write) -> Self {
        Self { out, opening: "{" }
    }

    pub(super) fn put(&mut self, key: &str, value: impl Serialize) -> io::Result<()> {
        write!(self.out, "{}\n  \"{key}\": ", std::mem::replace(&mut self.opening, ","))?;
        // A buffer of a known type spares a dynamic call for every name and comma.
        let mut buffer = io::BufWriter::new(&mut *self.out);
        value.serialize(&mut serde_json::Serializer::with_formatter(&mut buffer, Printable))?;
        buffer.into_inner().map(drop).map_err(io::IntoInnerError::into_error)
    }

    pub(super) fn close(self) -> io::Result<()> {
        self.out.write_all(b"\n}\n")
    }
}

/// Also escapes the control characters that JSON allows but a terminal would obey.
struct Printable;

impl serde_json::ser::Formatter for Printable {
    fn write_string_fragment<Out: Write + ?Sized>(&mut self, out: &mut Out, fragment: &str) -> io::Result<()> {
        if fragment.bytes().all(|byte| byte < 0x7f) {
            return out.write_all(fragment.as_bytes());
        }
        fragment.chars().try_for_each(|character| match character.is_control() {
            true => write!(out, "\\u{:04x}", u32::from(character)),
            false => write!(out, "{character}"),
        })
    }
}

/// A number with exactly its own digits.
#[derive(Clone, Copy)]
pub(in crate::render) struct Exact(pub(in crate::render) Decimal);

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.places() {
            0 => serializer.serialize_u128(self.0.units()),
            _ => Digits(self.0).serialize(serializer),
        }
    }
}

struct Digits<Number>(Number);

impl<Number: Display> Serialize for Digits<Number> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        RawValue::from_string(self.0.to_string()).map_err(S::Error::custom)?.serialize(serializer)
    }
}

/// An array of what an iterator yields.
pub(super) struct Each<Items>(pub(super) Items);

impl<Items: Iterator<Item: Serialize> + Clone> Serialize for Each<Items> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

/// A vertex by name, or as a segment.
pub(super) struct Vertex<'a>(pub(super) &'a Problem, pub(super) u32);

impl Serialize for Vertex<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.intervals() {
            Some(intervals) => Span::new(intervals, intervals.segment(self.1)).serialize(serializer),
            None => serializer.serialize_str(&self.0.vertex_name(self.1)),
        }
    }
}

/// Vertices by name, or as segments with touching ones joined.
pub(super) struct Vertices<'a>(pub(super) &'a Problem, pub(super) &'a [u32]);

impl Serialize for Vertices<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.spans(self.1) {
            Some(spans) => serializer.collect_seq(spans),
            None => serializer.collect_seq(self.1.iter().map(|&vertex| self.0.vertex_name(vertex))),
        }
    }
}

/// A hyperedge by name, or by position from 1.
pub(super) struct Edge<'a>(pub(super) &'a Problem, pub(super) u32);

impl Serialize for Edge<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.has_edge_names() {
            true => serializer.serialize_str(&self.0.edge_name(self.1)),
            false => serializer.serialize_u64(u64::from(self.1) + 1),
        }
    }
}

pub(super) struct Edges<'a>(pub(super) &'a Problem, pub(super) &'a [u32]);

impl Serialize for Edges<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.1.iter().map(|&edge| Edge(self.0, edge)))
    }
}

impl Serialize for Span<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        if !self.track.is_empty() {
            object.serialize_entry("track", self.track)?;
        }
        for (key, position) in ["start", "end"].into_iter().zip(self.ends()) {
            match self.is_time() {
                true => object.serialize_entry(key, &position)?,
                false => object.serialize_entry(key, &Digits(position))?,
            }
        }
        object.serialize_entry("length", &Exact(self.length()))?;
        object.end()
    }
}
