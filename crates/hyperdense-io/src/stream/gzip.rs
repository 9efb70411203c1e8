//! A gzip file of one or many members, as genomics files are.

use std::io::{self, BufRead, BufReader, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use flate2::bufread::GzDecoder;

/// Reads member after member. Zeros between and after them are padding, as on a tape, and `gzip` passes over them too.
pub(super) struct Members<Packed> {
    /// It is `None` after the last.
    member: Option<GzDecoder<BufReader<Packed>>>,
    has_data: bool,
    /// Set at the end if the last member is a block of BGZF with data. A whole BGZF file ends in an empty block.
    lacks_last_block: Arc<AtomicBool>,
}

impl<Packed: Read> Members<Packed> {
    pub(super) fn new(packed: Packed, lacks_last_block: Arc<AtomicBool>) -> Self {
        let member = GzDecoder::new(BufReader::with_capacity(1 << 15, packed));
        Self {
            member: Some(member),
            has_data: false,
            lacks_last_block,
        }
    }

    fn next_member(&mut self) -> io::Result<()> {
        let Some(ended) = self.member.take() else {
            return Ok(());
        };
        let is_bgzf = ended
            .header()
            .and_then(|header| header.extra())
            .is_some_and(|extra| extra.starts_with(b"BC"));
        let mut rest = ended.into_inner();
        if skip_zeros(&mut rest)? {
            self.member = Some(GzDecoder::new(rest));
            self.has_data = false;
        } else if is_bgzf && self.has_data {
            self.lacks_last_block.store(true, Ordering::Relaxed);
        }
        Ok(())
    }
}

impl<Packed: Read> Read for Members<Packed> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                self.has_data |= count > 0;
                return Ok(count);
            }
            self.next_member()?;
        }
        Ok(0)
    }
}

/// Passes over zeros, and says whether anything follows them.
fn skip_zeros(bytes: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let waiting = bytes.fill_buf()?;
        let zeros = waiting.iter().take_while(|&&byte| byte == 0).count();
        if zeros == 0 {
            return Ok(!waiting.is_empty());
        }
        bytes.consume(zeros);
    }
}
