//! The typed values of an answer. JSON, CSV, workbooks and Python's objects are all made from these.

use std::borrow::Cow;
use std::fmt;

use hyperdense::Decimal;

use crate::message::Message;

/// Keys with their values, in the order in which they are shown.
pub type Fields<'a> = Vec<(&'static str, Field<'a>)>;

/// Makes [`Fields`] of `"key": value` pairs.
macro_rules! fields {
    ($($key:literal: $value:expr),* $(,)?) => { vec![$(($key, $crate::field::Field::from($value))),*] };
}
pub(crate) use fields;

/// One value of an answer.
pub enum Field<'a> {
    /// There is none.
    Null,
    /// Yes or no.
    Bool(bool),
    /// A count, a cost or a weight, with exactly its own digits.
    Exact(Decimal),
    /// The digits of an exact number that may be negative.
    Signed(String),
    /// A ratio or a time.
    Float(f64),
    /// Words.
    Text(Cow<'a, str>),
    /// A note, whose options each front end spells in its own way.
    Message(&'a Message),
    /// The name of a vertex.
    Vertex(Cow<'a, str>),
    /// The name of a hyperedge.
    Edge(Cow<'a, str>),
    /// A hyperedge without a name, by its position from 1.
    EdgePosition(u64),
    /// A stretch of intervals.
    Span(Box<Span<'a>>),
    /// Values in order.
    List(List<'a>),
    /// Values by name.
    Record(Fields<'a>),
    /// Values by a user's own names.
    Map(Vec<(Field<'a>, Field<'a>)>),
}

/// A list whose values are made as they are read, since there may be millions.
pub struct List<'a> {
    count: usize,
    value: Box<dyn Fn(usize) -> Field<'a> + 'a>,
}

impl<'a> List<'a> {
    pub(crate) fn new<Value: Into<Field<'a>>>(
        count: usize,
        value: impl Fn(usize) -> Value + 'a,
    ) -> Self {
        Self {
            count,
            value: Box::new(move |position| value(position).into()),
        }
    }

    pub(crate) fn of<Item, Value: Into<Field<'a>>>(
        items: &'a [Item],
        value: impl Fn(&'a Item) -> Value + 'a,
    ) -> Self {
        Self::new(items.len(), move |position| value(&items[position]))
    }

    /// The values.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Field<'a>> {
        (0..self.count).map(&self.value)
    }
}

/// A segment in the words of its input.
pub struct Span<'a> {
    /// Empty on a single line without a name.
    pub(crate) track: &'a str,
    /// The start and the end, each a number or a timestamp.
    pub(crate) ends: [String; 2],
    pub(crate) is_time: bool,
    pub(crate) length: Decimal,
}

impl<'a> Span<'a> {
    /// Its `track`, if it has one, and its `start`, `end` and `length`.
    pub fn fields(&self) -> Fields<'a> {
        let [start, end] = self.ends.clone().map(|end| {
            if self.is_time {
                end.into()
            } else {
                Field::Signed(end)
            }
        });
        let track = (!self.track.is_empty()).then(|| ("track", self.track.into()));
        track
            .into_iter()
            .chain(fields! { "start": start, "end": end, "length": self.length })
            .collect()
    }
}

/// The value as one cell of a table.
impl fmt::Display for Field<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |parts: Vec<String>| parts.join("; ");
        match self {
            Self::Null => Ok(()),
            Self::Bool(value) => value.fmt(formatter),
            Self::Exact(value) => value.fmt(formatter),
            Self::Signed(digits) => digits.fmt(formatter),
            Self::Float(value) => value.fmt(formatter),
            Self::Text(text) | Self::Vertex(text) | Self::Edge(text) => text.fmt(formatter),
            Self::Message(message) => message.spelled(crate::message::as_flags).fmt(formatter),
            Self::Map(entries) => joined(
                entries
                    .iter()
                    .map(|(key, value)| format!("{key} {value}"))
                    .collect(),
            )
            .fmt(formatter),
            Self::EdgePosition(position) => position.fmt(formatter),
            Self::Span(span) => {
                let (track, [start, end]) = (span.track, &span.ends);
                write!(
                    formatter,
                    "{track}{}{start}..{end}",
                    if track.is_empty() { "" } else { ":" }
                )
            }
            Self::List(list) => {
                joined(list.iter().map(|value| value.to_string()).collect()).fmt(formatter)
            }
            Self::Record(fields) => joined(
                fields
                    .iter()
                    .map(|(key, value)| format!("{key} {value}"))
                    .collect(),
            )
            .fmt(formatter),
        }
    }
}

macro_rules! conversions {
    ($($value:ident: $type:ty => $field:expr,)+) => {
        $(impl<'a> From<$type> for Field<'a> {
            fn from($value: $type) -> Self {
                $field
            }
        })+
    };
}

conversions! {
    value: bool => Self::Bool(value),
    value: Decimal => Self::Exact(value),
    count: u64 => Self::Exact(Decimal::new(count.into(), 0)),
    count: usize => (count as u64).into(),
    value: f64 => Self::Float(value),
    text: &'a str => Self::Text(text.into()),
    text: String => Self::Text(text.into()),
    span: Span<'a> => Self::Span(Box::new(span)),
    list: List<'a> => Self::List(list),
    fields: Fields<'a> => Self::Record(fields),
}

impl<'a, Value: Into<Field<'a>>> From<Option<Value>> for Field<'a> {
    fn from(value: Option<Value>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}
