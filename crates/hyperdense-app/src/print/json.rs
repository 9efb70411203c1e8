//! Fields as JSON.

use std::io::{self, Write};

use hyperdense_io::internal::acts_on_terminal;
use serde::ser::Error;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use crate::field::{Field, Fields};

/// Each key of the outermost object has a line of its own, which suits both people and `grep`.
pub(super) fn write(fields: &Fields, out: &mut dyn Write) -> io::Result<()> {
    // A buffer of a known type spares a dynamic call for every name and comma.
    let mut out = io::BufWriter::new(out);
    for (position, (key, value)) in fields.iter().enumerate() {
        let before = if position == 0 { "{" } else { "," };
        write!(out, "{before}\n  \"{key}\": ")?;
        value.serialize(&mut serde_json::Serializer::with_formatter(
            &mut out, Printable,
        ))?;
    }
    out.write_all(b"\n}\n")?;
    out.flush()
}

/// Also escapes the characters that JSON allows, but that a terminal would obey or reorder a line for.
struct Printable;

impl serde_json::ser::Formatter for Printable {
    fn write_string_fragment<Out: Write + ?Sized>(
        &mut self,
        out: &mut Out,
        fragment: &str,
    ) -> io::Result<()> {
        if fragment.bytes().all(|byte| byte < 0x7f) {
            return out.write_all(fragment.as_bytes());
        }
        for character in fragment.chars() {
            if acts_on_terminal(character) {
                write!(out, "\\u{:04x}", u32::from(character))?;
            } else {
                write!(out, "{character}")?;
            }
        }
        Ok(())
    }
}

impl Serialize for Field<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_none(),
            Self::Bool(value) => serializer.serialize_bool(*value),
            Self::Exact(value) if value.places() == 0 => serializer.serialize_u128(value.units()),
            Self::Exact(_) | Self::Signed(_) => RawValue::from_string(self.to_string())
                .map_err(S::Error::custom)?
                .serialize(serializer),
            Self::Float(value) => serializer.serialize_f64(*value),
            Self::Text(text) | Self::Vertex(text) | Self::Edge(text) => {
                serializer.serialize_str(text)
            }
            Self::Message(_) => serializer.collect_str(self),
            Self::Map(entries) => {
                serializer.collect_map(entries.iter().map(|(key, value)| (key.to_string(), value)))
            }
            Self::EdgePosition(position) => serializer.serialize_u64(*position),
            Self::Span(span) => serializer.collect_map(span.fields()),
            Self::List(list) => serializer.collect_seq(list.iter()),
            Self::Record(fields) => {
                serializer.collect_map(fields.iter().map(|(key, value)| (key, value)))
            }
        }
    }
}
