//! Turns bytes into UTF-8 text whose lines end in `\n`.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use memchr::{memchr_iter, memrchr};

use super::Unpacked;
use crate::message::{Notes, ReadError, Remark, Result, quoted, set};
use crate::text::count_lines;

/// Western words never have this many accented letters in a row, and words of other scripts do.
const FOREIGN_RUN: usize = 4;

/// Decodes a file piece by piece.
pub(super) struct Decoder {
    bytes: Unpacked,
    /// For an encoding that is marked or named. Without one, text is UTF-8 where it can be and Windows-1252 elsewhere.
    known: Option<encoding_rs::Decoder>,
    /// Bytes that are read and not yet decoded.
    buffer: Vec<u8>,
    after_return: bool,
    /// The line that the next text belongs to.
    line: u64,
    /// The first line that was not UTF-8, and its text.
    first_legacy: Option<(u64, String)>,
}

impl Decoder {
    pub(super) fn new(bytes: Unpacked, label: Option<&str>) -> Result<Self> {
        let named = label.map(|label| {
            let unknown = format!(
                "there is no encoding {}; try utf-8, windows-1250, shift_jis or gbk",
                quoted(label)
            );
            Encoding::for_label_no_replacement(label.as_bytes())
                .ok_or_else(|| ReadError::new(unknown))
        });
        let magic = bytes.magic();
        if magic.starts_with(b"\xff\xfe\0\0") || magic.starts_with(b"\0\0\xfe\xff") {
            return Err(ReadError::new("this is UTF-32 text; save it as UTF-8"));
        }
        let marked = Encoding::for_bom(magic).map(|(encoding, _)| encoding);
        let known = marked
            .or(named.transpose()?)
            .or_else(|| unmarked_utf16(magic))
            .map(Encoding::new_decoder);
        Ok(Self {
            bytes,
            known,
            buffer: Vec::new(),
            after_return: false,
            line: 1,
            first_legacy: None,
        })
    }

    /// Decodes about `count` more bytes onto `text`, and says whether there may be more.
    pub(super) fn append(&mut self, count: usize, text: &mut String) -> Result<bool> {
        let more = self.bytes.append(count, &mut self.buffer)?;
        let start = text.len();
        let fault = match &mut self.known {
            Some(decoder) => {
                text.reserve(
                    decoder
                        .max_utf8_buffer_length(self.buffer.len())
                        .unwrap_or(0),
                );
                let (result, _) =
                    decoder.decode_to_string_without_replacement(&self.buffer, text, !more);
                self.buffer.clear();
                let name = decoder.encoding().name();
                (result != DecoderResult::InputEmpty)
                    .then(|| format!("the text is not valid {name}, or is cut off"))
            }
            None => self.guess(more, text),
        };
        self.unify_line_ends(text, start);
        self.line += count_lines(&text[start..]);
        let Some(cause) = fault else { return Ok(more) };
        let mut error = ReadError::at(self.line, cause);
        if self.known.is_none() {
            for (name, script) in [
                ("windows-1251", "Cyrillic"),
                ("shift_jis", "Japanese"),
                ("gbk", "Chinese"),
            ] {
                error = error.remedy([set("encoding", name)], format!("it is {script}"));
            }
        }
        Err(error)
    }

    /// Decodes the buffer as UTF-8 or else as Windows-1252, and stops with a cause at what is neither.
    fn guess(&mut self, more: bool, text: &mut String) -> Option<String> {
        // A piece ends after an ASCII byte or before a character's first, so that no character is split.
        let tail = self.buffer.iter().rev().take(64).position(u8::is_ascii);
        let tail = tail.or_else(|| {
            self.buffer
                .iter()
                .rev()
                .take(4)
                .position(|&byte| byte >= 0xc0)
                .map(|last| last + 1)
        });
        let end = self.buffer.len() - if more { tail.unwrap_or(0) } else { 0 };
        let bytes = &self.buffer[..end];
        if let Ok(valid) = str::from_utf8(bytes) {
            text.push_str(valid);
        } else {
            let start = text.len();
            let mut position = 0;
            for chunk in bytes.utf8_chunks() {
                text.push_str(chunk.valid());
                position += chunk.valid().len();
                if chunk.invalid().is_empty() {
                    continue;
                }
                let next = bytes[position..].iter().take(FOREIGN_RUN);
                if next.filter(|byte| !byte.is_ascii()).count() == FOREIGN_RUN {
                    let cause = "the text is neither UTF-8 nor Western European, so its encoding has to be named";
                    return Some(cause.into());
                }
                if self.first_legacy.is_none() {
                    let from = memrchr(b'\n', &bytes[..position])
                        .map_or(0, |end| end + 1)
                        .max(position.saturating_sub(20));
                    let (around, _) = WINDOWS_1252
                        .decode_without_bom_handling(&bytes[from..end.min(position + 20)]);
                    let around = around.lines().next().unwrap_or_default().to_owned();
                    self.first_legacy = Some((self.line + count_lines(&text[start..]), around));
                }
                let (legacy, _) = WINDOWS_1252.decode_without_bom_handling(chunk.invalid());
                text.push_str(&legacy);
                position += chunk.invalid().len();
            }
        }
        self.buffer.drain(..end);
        None
    }

    /// Replaces CRLF and CR by LF, from `start` on.
    fn unify_line_ends(&mut self, text: &mut String, start: usize) {
        let splits_pair = self.after_return && text[start..].starts_with('\n');
        if text.len() > start {
            self.after_return = text.ends_with('\r');
        }
        if splits_pair || text[start..].contains('\r') {
            let piece = text.split_off(start);
            let mut from = usize::from(splits_pair);
            for end in memchr_iter(b'\r', piece.as_bytes()) {
                text.push_str(&piece[from..end]);
                if piece.as_bytes().get(end + 1) != Some(&b'\n') {
                    text.push('\n');
                }
                from = end + 1;
            }
            text.push_str(&piece[from..]);
        }
    }

    pub(super) fn is_legacy(&self) -> bool {
        self.first_legacy.is_some()
    }

    /// The encoding and the compression, unless they are the usual ones.
    pub(super) fn storage(&self) -> impl Iterator<Item = &'static str> {
        let encoding = self
            .known
            .as_ref()
            .map(encoding_rs::Decoder::encoding)
            .filter(|&encoding| encoding != UTF_8);
        let encoding = encoding.or(self.first_legacy.as_ref().map(|_| WINDOWS_1252));
        encoding
            .map(Encoding::name)
            .into_iter()
            .chain(self.bytes.compression())
    }

    pub(super) fn add_notes(&self, notes: &mut Notes) {
        self.bytes.add_notes(notes);
        if let Some((line, text)) = &self.first_legacy {
            let cause = format!(
                "the text is not UTF-8, so it was read as Windows-1252: {}",
                quoted(text)
            );
            notes.once(
                *line,
                Remark::from(cause).remedy([set("encoding", "NAME")], "that looks wrong"),
            );
        }
    }
}

/// Without a mark, UTF-16 shows in the zero half of each ASCII character.
fn unmarked_utf16(magic: &[u8]) -> Option<&'static Encoding> {
    let zeros = |half: usize| {
        magic
            .iter()
            .skip(half)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    match (zeros(0), zeros(1)) {
        (0, odd) if odd > magic.len() / 4 => Some(UTF_16LE),
        (even, 0) if even > magic.len() / 4 => Some(UTF_16BE),
        _ => None,
    }
}
