//! Undoes gzip and zstd compression, which the first bytes give away.

use std::io::{self, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use super::gzip::Members;
use crate::limits::{BLOCK_BYTES, check_held, check_packing, is_packed_too_well};
use crate::message::{Notes, ReadError, Result};

type ByteSource = Box<dyn Read + Send>;

/// The bytes of a file, unpacked as they are read.
pub(crate) struct Unpacked {
    bytes: ByteSource,
    /// What has been unpacked and not yet handed out.
    ahead: Cursor<Vec<u8>>,
    magic: Vec<u8>,
    compression: Option<&'static str>,
    packed: Arc<AtomicU64>,
    unpacked: u64,
    lacks_last_block: Arc<AtomicBool>,
}

impl Unpacked {
    pub(crate) fn new(bytes: ByteSource) -> Result<Self> {
        let packed = Arc::new(AtomicU64::new(0));
        let counted = CountedBytes {
            bytes,
            count: packed.clone(),
        };
        let (mut magic, mut bytes) =
            peek(Box::new(counted)).map_err(|error| failed(None, &error))?;
        let mut compression = None;
        let lacks_last_block = Arc::new(AtomicBool::new(false));
        // A browser or a script sometimes compresses a compressed file again.
        for _ in 0..2 {
            let (name, decoder): (_, io::Result<ByteSource>) = match magic[..] {
                [0x1f, 0x8b, ..] => (
                    "gzip",
                    Ok(Box::new(Members::new(bytes, lacks_last_block.clone()))),
                ),
                [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                    ("zstd", unzstd(bytes))
                }
                _ => break,
            };
            compression = Some(name);
            (magic, bytes) = decoder
                .and_then(peek)
                .map_err(|error| failed(compression, &error))?;
        }
        match crate::foreign::by_magic(&magic) {
            Some(advice) => Err(ReadError::new(advice)),
            None => Ok(Self {
                bytes,
                ahead: Cursor::default(),
                magic,
                compression,
                packed,
                unpacked: 0,
                lacks_last_block,
            }),
        }
    }

    /// The first few bytes.
    pub(crate) fn magic(&self) -> &[u8] {
        &self.magic
    }

    pub(crate) fn compression(&self) -> Option<&'static str> {
        self.compression
    }

    /// Adds what has turned out about the packing, once all is read.
    pub(super) fn add_notes(&self, notes: &mut Notes) {
        if self.lacks_last_block.load(Ordering::Relaxed) {
            notes.once(None, "this BGZF file lacks the empty block that ends a whole one, so it may have been cut short");
        }
    }

    /// Appends `count` bytes, or all that are left, and says whether there may be more.
    pub(super) fn append(&mut self, count: usize, buffer: &mut Vec<u8>) -> Result<bool> {
        buffer.reserve(count);
        let mut read = self
            .ahead
            .by_ref()
            .take(count as u64)
            .read_to_end(buffer)
            .map_err(|error| failed(None, &error))?;
        if read < count {
            read += self.unpack(count - read, buffer)?;
            self.unpack_ahead()?;
        }
        Ok(read == count)
    }

    fn unpack(&mut self, count: usize, buffer: &mut Vec<u8>) -> Result<usize> {
        let read = self.bytes.by_ref().take(count as u64).read_to_end(buffer);
        let read = read.map_err(|error| failed(self.compression, &error))?;
        self.unpacked += read as u64;
        check_packing(self.packed.load(Ordering::Relaxed), self.unpacked)
            .map_err(ReadError::new)?;
        Ok(read)
    }

    /// Runs ahead of the parser for as long as the data heads for the limit on packing. Unpacking is faster than
    /// parsing, so the refusal then comes sooner.
    fn unpack_ahead(&mut self) -> Result<()> {
        let mut ahead = Vec::new();
        while is_packed_too_well(self.packed.load(Ordering::Relaxed), self.unpacked) {
            if self.unpack(BLOCK_BYTES, &mut ahead)? == 0 {
                break;
            }
        }
        self.ahead = Cursor::new(ahead);
        Ok(())
    }

    /// All the bytes, for a format that cannot be read in order.
    pub(crate) fn whole(mut self) -> Result<Vec<u8>> {
        let mut whole = Vec::new();
        while self.append(1 << 20, &mut whole)? {
            check_held(whole.len())?;
        }
        Ok(whole)
    }
}

fn unzstd(bytes: ByteSource) -> io::Result<ByteSource> {
    let mut decoder = zstd::Decoder::new(bytes)?;
    // What `zstd --long` writes needs a window of up to 2 GiB.
    decoder.window_log_max(if usize::BITS < 64 { 30 } else { 31 })?;
    Ok(Box::new(decoder))
}

/// The first bytes, and a reader that still has them.
fn peek(mut bytes: ByteSource) -> io::Result<(Vec<u8>, ByteSource)> {
    let mut magic = Vec::new();
    bytes.by_ref().take(512).read_to_end(&mut magic)?;
    Ok((magic.clone(), Box::new(Cursor::new(magic).chain(bytes))))
}

fn failed(compression: Option<&str>, error: &io::Error) -> ReadError {
    ReadError::new(match (compression, error.kind()) {
        (Some(name), io::ErrorKind::UnexpectedEof) => format!("the {name} data is cut off"),
        (Some(name), _) => format!("the {name} data is damaged: {error}"),
        (None, _) => format!("cannot read it: {error}"),
    })
}

/// Counts the bytes that a decompressor takes.
struct CountedBytes {
    bytes: ByteSource,
    count: Arc<AtomicU64>,
}

impl Read for CountedBytes {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.bytes.read(buffer)?;
        self.count.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}
