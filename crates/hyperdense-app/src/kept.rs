//! A field that owns all that it holds, so that it can outlive its answer.

use hyperdense::Decimal;

use crate::field::{Field, Fields, List};
use crate::message::Message;

/// See [`Field`].
pub(crate) enum Kept {
    Null,
    Bool(bool),
    Exact(Decimal),
    Signed(String),
    Float(f64),
    Text(String),
    Message(Box<Message>),
    Vertex(String),
    Edge(String),
    EdgePosition(u64),
    List(Vec<Kept>),
    Record(Vec<(&'static str, Kept)>),
    Map(Vec<(Kept, Kept)>),
}

impl From<Field<'_>> for Kept {
    fn from(field: Field) -> Self {
        let record = |fields: Fields| {
            Self::Record(
                fields
                    .into_iter()
                    .map(|(key, value)| (key, value.into()))
                    .collect(),
            )
        };
        match field {
            Field::Null => Self::Null,
            Field::Bool(value) => Self::Bool(value),
            Field::Exact(value) => Self::Exact(value),
            Field::Signed(digits) => Self::Signed(digits),
            Field::Float(value) => Self::Float(value),
            Field::Text(text) => Self::Text(text.into()),
            Field::Message(message) => Self::Message(Box::new(message.clone())),
            Field::Vertex(name) => Self::Vertex(name.into()),
            Field::Edge(name) => Self::Edge(name.into()),
            Field::EdgePosition(position) => Self::EdgePosition(position),
            Field::Span(span) => record(span.fields()),
            Field::List(list) => Self::List(list.iter().map(Self::from).collect()),
            Field::Record(fields) => record(fields),
            Field::Map(entries) => Self::Map(
                entries
                    .into_iter()
                    .map(|(key, value)| (key.into(), value.into()))
                    .collect(),
            ),
        }
    }
}

impl<'a> From<&'a Kept> for Field<'a> {
    fn from(kept: &'a Kept) -> Self {
        match kept {
            Kept::Null => Self::Null,
            Kept::Bool(value) => Self::Bool(*value),
            Kept::Exact(value) => Self::Exact(*value),
            Kept::Signed(digits) => Self::Signed(digits.clone()),
            Kept::Float(value) => Self::Float(*value),
            Kept::Text(text) => Self::Text(text.into()),
            Kept::Message(message) => Self::Message(message),
            Kept::Vertex(name) => Self::Vertex(name.into()),
            Kept::Edge(name) => Self::Edge(name.into()),
            Kept::EdgePosition(position) => Self::EdgePosition(*position),
            Kept::List(items) => Self::List(List::of(items, Self::from)),
            Kept::Record(fields) => Self::Record(
                fields
                    .iter()
                    .map(|(key, value)| (*key, value.into()))
                    .collect(),
            ),
            Kept::Map(entries) => Self::Map(
                entries
                    .iter()
                    .map(|(key, value)| (key.into(), value.into()))
                    .collect(),
            ),
        }
    }
}
