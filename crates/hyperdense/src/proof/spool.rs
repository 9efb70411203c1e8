//! Storage for the bytes of one proof: memory at first, and then a temporary file that has no name.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

#[derive(Debug)]
pub(super) struct Spool {
    most_in_memory: u64,
    most_in_all: u64,
    contents: Mutex<SpoolContents>,
}

#[derive(Debug, Default)]
struct SpoolContents {
    /// The bytes that were offered, whether or not they were kept.
    offered: u64,
    file: Option<File>,
}

/// The bytes of some whole steps.
#[derive(Clone, Debug)]
pub(super) enum Block {
    Held(Arc<[u8]>),
    Spooled {
        spool: Arc<Spool>,
        offset: u64,
        length: usize,
    },
}

impl Spool {
    pub(super) fn new(most_in_memory: u64, most_in_all: u64) -> Arc<Self> {
        Arc::new(Self {
            most_in_memory,
            most_in_all,
            contents: Mutex::default(),
        })
    }

    /// An empty spool with the same limits.
    pub(super) fn another(&self) -> Arc<Self> {
        Self::new(self.most_in_memory, self.most_in_all)
    }

    /// Returns `None` once the spool is full. Where no file can be written, memory has to serve.
    pub(super) fn store(self: &Arc<Self>, bytes: &[u8]) -> Option<Block> {
        let mut contents = self.contents();
        contents.offered += bytes.len() as u64;
        if contents.offered > self.most_in_all {
            return None;
        }
        if contents.offered > self.most_in_memory
            && let Ok(offset) = contents.write(bytes)
        {
            return Some(Block::Spooled {
                spool: self.clone(),
                offset,
                length: bytes.len(),
            });
        }
        Some(Block::Held(bytes.into()))
    }

    /// No panic can leave the contents half changed.
    fn contents(&self) -> MutexGuard<'_, SpoolContents> {
        self.contents.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl SpoolContents {
    /// Appends the bytes to the file, and returns where they start.
    fn write(&mut self, bytes: &[u8]) -> io::Result<u64> {
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(tempfile::tempfile()?),
        };
        let offset = file.seek(SeekFrom::End(0))?;
        file.write_all(bytes)?;
        Ok(offset)
    }
}

impl Block {
    pub(super) fn read(&self) -> io::Result<Arc<[u8]>> {
        match self {
            Self::Held(bytes) => Ok(bytes.clone()),
            Self::Spooled {
                spool,
                offset,
                length,
            } => {
                let mut contents = spool.contents();
                let mut bytes = vec![0; *length];
                let file = contents.file.as_mut().ok_or(io::ErrorKind::NotFound)?;
                file.seek(SeekFrom::Start(*offset))?;
                file.read_exact(&mut bytes)?;
                Ok(bytes.into())
            }
        }
    }
}
