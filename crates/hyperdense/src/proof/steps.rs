//! A list of steps that may be longer than memory. Copies share their storage.

use std::sync::Arc;
use std::{fmt, io};

use serde::de::{SeqAccess, Visitor};
use serde::ser::{Error, SerializeSeq};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Step;
use super::spool::{Block, Spool};

/// Steps are stored in blocks of about this many bytes.
const BLOCK: usize = 1 << 16;

/// How many bytes of a list stay in memory, where no parameter says.
const IN_MEMORY: u64 = 1 << 24;

#[derive(Clone, Debug, Default)]
pub(crate) struct Steps {
    blocks: Vec<Block>,
    /// How many steps there are, which some of serde's formats must know in advance.
    count: usize,
    /// The oldest format of certificates that knows them all, or 0 if there are none.
    pub(crate) format: u64,
}

impl Steps {
    /// The proof under rules whose bound is the weight of all that can still count, once the checker has drawn its conclusions.
    pub(crate) fn by_conclusions() -> Self {
        [Step::no_multipliers(), Step::Contradiction].into()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// These steps, and then `later`.
    pub(crate) fn then(mut self, later: &Self) -> Self {
        self.format = self.format.max(later.format);
        self.blocks.extend_from_slice(&later.blocks);
        self.count += later.count;
        self
    }

    /// The steps, read a block at a time.
    pub(crate) fn iter(&self) -> Reader<'_> {
        Reader {
            blocks: &self.blocks,
            bytes: Arc::default(),
            position: 0,
            left: self.count,
            format: self.format,
        }
    }
}

pub(crate) struct Reader<'a> {
    blocks: &'a [Block],
    bytes: Arc<[u8]>,
    position: usize,
    left: usize,
    format: u64,
}

impl Reader<'_> {
    /// The steps that have not been read, without reading them.
    pub(crate) fn rest(self) -> Steps {
        let begun = &self.bytes[self.position..];
        let mut blocks = Vec::new();
        if !begun.is_empty() {
            blocks.push(Block::Held(begun.into()));
        }
        blocks.extend_from_slice(self.blocks);
        Steps {
            blocks,
            count: self.left,
            format: self.format,
        }
    }

    fn read(&mut self) -> io::Result<Step> {
        if self.position == self.bytes.len() {
            let block = self
                .blocks
                .split_off_first()
                .ok_or(io::ErrorKind::UnexpectedEof)?;
            self.bytes = block.read()?;
            self.position = 0;
        }
        let (step, rest) =
            postcard::take_from_bytes(&self.bytes[self.position..]).map_err(io::Error::other)?;
        self.position = self.bytes.len() - rest.len();
        Ok(step)
    }
}

impl Iterator for Reader<'_> {
    /// An error means that the temporary file could not be read.
    type Item = Result<Step, String>;

    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        Some(
            self.read()
                .map_err(|error| format!("its temporary file cannot be read: {error}")),
        )
    }
}

/// Adds to a list. Its methods return `None` if the spool is full, and the list is then of no use.
#[derive(Clone, Debug)]
pub(super) struct Writer {
    pub(super) spool: Arc<Spool>,
    steps: Steps,
    /// The steps that are in no block yet.
    tail: Vec<u8>,
}

impl Writer {
    pub(super) fn new(spool: Arc<Spool>) -> Self {
        Self {
            spool,
            steps: Steps::default(),
            tail: Vec::new(),
        }
    }

    fn unlimited() -> Self {
        Self::new(Spool::new(IN_MEMORY, u64::MAX))
    }

    pub(super) fn push(&mut self, step: &Step) -> Option<()> {
        self.tail = postcard::to_extend(step, std::mem::take(&mut self.tail)).ok()?;
        self.steps.count += 1;
        self.steps.format = self.steps.format.max(step.format());
        if self.tail.len() < BLOCK {
            Some(())
        } else {
            self.flush()
        }
    }

    pub(super) fn append(&mut self, later: &Steps) -> Option<()> {
        self.flush()?;
        self.steps = std::mem::take(&mut self.steps).then(later);
        Some(())
    }

    pub(super) fn steps(&mut self) -> Option<&Steps> {
        self.flush()?;
        Some(&self.steps)
    }

    fn flush(&mut self) -> Option<()> {
        if !self.tail.is_empty() {
            let block = self.spool.store(&std::mem::take(&mut self.tail))?;
            self.steps.blocks.push(block);
        }
        Some(())
    }
}

impl FromIterator<Step> for Steps {
    fn from_iter<I: IntoIterator<Item = Step>>(steps: I) -> Self {
        let mut writer = Writer::unlimited();
        let cannot_fail = "every step can be encoded, and the spool has no limit";
        for step in steps {
            writer.push(&step).expect(cannot_fail);
        }
        writer.flush().expect(cannot_fail);
        writer.steps
    }
}

impl<const COUNT: usize> From<[Step; COUNT]> for Steps {
    fn from(steps: [Step; COUNT]) -> Self {
        steps.into_iter().collect()
    }
}

impl PartialEq for Steps {
    fn eq(&self, other: &Self) -> bool {
        self.iter().map(Result::ok).eq(other.iter().map(Result::ok))
    }
}

impl Eq for Steps {}

impl Serialize for Steps {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.count))?;
        for step in self.iter() {
            list.serialize_element(&step.map_err(S::Error::custom)?)?;
        }
        list.end()
    }
}

impl<'de> Deserialize<'de> for Steps {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(OneByOne)
    }
}

/// Stores each step as soon as it is parsed.
struct OneByOne;

impl<'de> Visitor<'de> for OneByOne {
    type Value = Steps;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list of steps")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Steps, A::Error> {
        std::iter::from_fn(|| list.next_element::<Step>().transpose()).collect()
    }
}
