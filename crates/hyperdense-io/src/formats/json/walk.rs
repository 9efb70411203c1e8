//! Streams through a JSON document, one record at a time.

use std::cell::{Cell, RefCell};
use std::{fmt, io};

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::limits::MOST_LINE_BYTES;
use crate::message::{ReadError, Result};
use crate::stream::{BlockEnd, Stream};

/// An element of an array, or a member of an object, that the walk does not enter.
pub(crate) struct JsonRecord<'a> {
    /// The keys that lead to the array or the object.
    pub(crate) within: &'a [String],
    /// Its own key, if it is a member of an object.
    pub(crate) key: Option<&'a str>,
    pub(crate) text: &'a str,
    pub(crate) line: u64,
}

/// Enters the root, and each member for which `enters` says so given the keys that lead to it.
pub(crate) fn walk(
    stream: &mut Stream,
    enters: &dyn Fn(&[String]) -> bool,
    visit: &mut dyn FnMut(JsonRecord<'_>) -> Result<()>,
) -> Result<()> {
    let progress = WalkProgress {
        line: Cell::new(stream.next_line()),
        ..WalkProgress::default()
    };
    let first_line = progress.line.get();
    let bytes = BlockReader {
        stream,
        block: Vec::new(),
        taken: 0,
        progress: &progress,
    };
    let mut parser = serde_json::Deserializer::from_reader(bytes);
    let mut walk = Walk {
        path: Vec::new(),
        enters,
        visit,
        progress: &progress,
    };
    let outcome = walk.deserialize(&mut parser).and_then(|()| parser.end());
    outcome.map_err(|error| {
        progress
            .fault
            .take()
            .unwrap_or_else(|| syntax_error(&error, first_line))
    })
}

/// The error for text that starts on `first_line`.
pub(crate) fn syntax_error(error: &serde_json::Error, first_line: u64) -> ReadError {
    let text = error.to_string();
    let cause = text
        .rsplit_once(" at line ")
        .map_or(text.as_str(), |(cause, _)| cause);
    let cause = match cause {
        _ if error.is_eof() => "the JSON stops short; is the file cut off?".into(),
        "recursion limit exceeded" => "the JSON is nested deeper than the limit of 128".into(),
        _ if error.is_data() => cause.into(),
        _ => format!(
            "this is not valid JSON: {cause} at column {}",
            error.column()
        ),
    };
    // Text ends in a line break, after which the parser has counted one line more.
    let lines = error
        .line()
        .saturating_sub(1 + usize::from(error.column() == 0));
    ReadError::at(first_line + lines as u64, cause)
}

/// What the reader of bytes and the visitor, which serde keeps apart, tell each other.
#[derive(Default)]
struct WalkProgress {
    line: Cell<u64>,
    record_bytes: Cell<usize>,
    fault: RefCell<Option<ReadError>>,
}

struct BlockReader<'a> {
    stream: &'a mut Stream,
    block: Vec<u8>,
    taken: usize,
    progress: &'a WalkProgress,
}

impl BlockReader<'_> {
    #[cold]
    fn refill(&mut self) -> Result<bool> {
        let WalkProgress {
            line, record_bytes, ..
        } = self.progress;
        record_bytes.set(record_bytes.get() + self.block.len());
        if record_bytes.get() > MOST_LINE_BYTES {
            return Err(ReadError::at(
                line.get(),
                format!(
                    "a record is longer than the limit of {} MiB",
                    MOST_LINE_BYTES >> 20
                ),
            ));
        }
        let block = self.stream.next_block(BlockEnd::Anywhere)?;
        let has_more = block.is_some();
        self.block = block.unwrap_or_default().text.into_bytes();
        self.taken = 0;
        Ok(has_more)
    }
}

/// The parser asks for one byte at a time, so the line is always known.
impl io::Read for BlockReader<'_> {
    #[inline]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.taken == self.block.len() {
            match self.refill() {
                Ok(true) => {}
                Ok(false) => return Ok(0),
                Err(error) => {
                    self.progress.fault.replace(Some(error));
                    return Err(io::ErrorKind::InvalidData.into());
                }
            }
        }
        let Some(first) = buffer.first_mut() else {
            return Ok(0);
        };
        *first = self.block[self.taken];
        self.taken += 1;
        self.progress
            .line
            .set(self.progress.line.get() + u64::from(*first == b'\n'));
        Ok(1)
    }
}

struct Walk<'a> {
    path: Vec<String>,
    enters: &'a dyn Fn(&[String]) -> bool,
    visit: &'a mut dyn FnMut(JsonRecord<'_>) -> Result<()>,
    progress: &'a WalkProgress,
}

impl Walk<'_> {
    fn take<E: de::Error>(&mut self, key: Option<&str>, value: &RawValue) -> Result<(), E> {
        let text = value.get();
        let line =
            self.progress.line.get() - memchr::memchr_iter(b'\n', text.as_bytes()).count() as u64;
        self.progress.record_bytes.set(0);
        (self.visit)(JsonRecord {
            within: &self.path,
            key,
            text,
            line,
        })
        .map_err(|error| {
            self.progress.fault.replace(Some(error));
            E::custom("")
        })
    }
}

impl<'de> DeserializeSeed<'de> for &mut Walk<'_> {
    type Value = ();

    fn deserialize<Parser: de::Deserializer<'de>>(
        self,
        parser: Parser,
    ) -> Result<(), Parser::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Walk<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an array or an object")
    }

    fn visit_seq<Elements: SeqAccess<'de>>(
        self,
        mut elements: Elements,
    ) -> Result<(), Elements::Error> {
        while let Some(value) = elements.next_element::<Box<RawValue>>()? {
            self.take(None, &value)?;
        }
        Ok(())
    }

    fn visit_map<Members: MapAccess<'de>>(
        self,
        mut members: Members,
    ) -> Result<(), Members::Error> {
        while let Some(key) = members.next_key::<String>()? {
            self.path.push(key);
            if (self.enters)(&self.path) {
                members.next_value_seed(&mut *self)?;
                self.path.pop();
            } else {
                let key = self.path.pop();
                self.take(key.as_deref(), &members.next_value::<Box<RawValue>>()?)?;
            }
        }
        Ok(())
    }
}
