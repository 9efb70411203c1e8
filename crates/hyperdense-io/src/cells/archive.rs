//! The zip archive of a workbook, before the reader of its cells gets it.

use std::io::{self, Cursor, Read, Write};
use std::ops::Range;

use memchr::memmem;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::guard::guarded;
use super::sheet::KIND;
use crate::limits::check_packing;

pub(super) type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

const CHUNK_BYTES: u64 = 1 << 20;
const HIDDEN: &[u8] = b" hidden=";

/// What one pass through all parts of an archive has shown.
#[derive(Default)]
pub(super) struct ArchiveSurvey {
    /// The parts that may hide a row. Only those are worth parsing for it.
    pub(super) hiding: Vec<String>,
    /// The parts whose stated size is no range of cells, each with where that text stands.
    odd_sizes: Vec<(usize, Range<usize>)>,
}

impl ArchiveSurvey {
    /// Unpacks the archive once, since the sizes that it states may lie.
    pub(super) fn new(bytes: &[u8]) -> Result<Self, String> {
        let mut archive = guarded(KIND, || ZipArchive::new(Cursor::new(bytes)))?;
        let marks = ["[Content_Types].xml", "xl/workbook.xml", "content.xml"];
        if marks
            .iter()
            .all(|part| archive.index_for_name(part).is_none())
        {
            return Err("this is a zip archive and no workbook; unpack it first".into());
        }
        let mut survey = Self::default();
        let mut unpacked = 0;
        for position in 0..archive.len() {
            let mut part = archive
                .by_index(position)
                .map_err(|error| format!("the workbook is damaged: {error}"))?;
            let mut window = Vec::new();
            let mut is_start = true;
            let mut hides = false;
            while let count @ 1.. = guarded(KIND, || {
                part.by_ref().take(CHUNK_BYTES).read_to_end(&mut window)
            })? {
                unpacked += count as u64;
                check_packing(bytes.len() as u64, unpacked)?;
                if is_start && let Some(span) = odd_size(&window) {
                    survey.odd_sizes.push((position, span));
                }
                is_start = false;
                hides |= memmem::find(&window, HIDDEN).is_some();
                window.drain(..window.len().saturating_sub(HIDDEN.len()));
            }
            if hides {
                survey
                    .hiding
                    .push(String::from_utf8_lossy(part.name_raw()).into_owned());
            }
        }
        Ok(survey)
    }

    /// The archive with a plain size in place of each odd one. The size is only a hint, but the reader of cells insists.
    pub(super) fn mend(&self, bytes: Vec<u8>) -> Result<Vec<u8>, String> {
        if self.odd_sizes.is_empty() {
            return Ok(bytes);
        }
        guarded(KIND, || -> io::Result<Vec<u8>> {
            let mut archive = ZipArchive::new(Cursor::new(&bytes[..]))?;
            let mut mended = ZipWriter::new(Cursor::new(Vec::new()));
            for position in 0..archive.len() {
                let Some((_, span)) = self.odd_sizes.iter().find(|(part, _)| *part == position)
                else {
                    mended.raw_copy_file(archive.by_index_raw(position)?)?;
                    continue;
                };
                let mut part = archive.by_index(position)?;
                let stored = SimpleFileOptions::default()
                    .compression_method(CompressionMethod::Stored)
                    .large_file(true);
                mended.start_file(String::from_utf8_lossy(part.name_raw()), stored)?;
                io::copy(&mut part.by_ref().take(span.start as u64), &mut mended)?;
                io::copy(&mut part.by_ref().take(span.len() as u64), &mut io::sink())?;
                mended.write_all(b"A1")?;
                io::copy(&mut part, &mut mended)?;
            }
            Ok(mended.finish()?.into_inner())
        })
    }
}

/// Where a sheet states its size, if that is whole rows or columns such as `1:4`, or nothing at all.
fn odd_size(start: &[u8]) -> Option<Range<usize>> {
    const OPENING: &[u8] = b"dimension ref=\"";
    let from = memmem::find(&start[..start.len().min(4096)], OPENING)? + OPENING.len();
    let to = from + memchr::memchr(b'"', &start[from..])?;
    let is_cell = |corner: &[u8]| {
        corner.first().is_some_and(u8::is_ascii_alphabetic)
            && corner.last().is_some_and(u8::is_ascii_digit)
            && corner.iter().all(u8::is_ascii_alphanumeric)
    };
    let is_range = start[from..to].split(|&byte| byte == b':').all(is_cell);
    (!is_range).then_some(from..to)
}
