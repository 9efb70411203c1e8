//! Writes `bed`.

use std::io::{self, BufWriter, Write};

use hyperdense::{Intervals, Segment};

use crate::safe::terminal_safe;

/// Writes segments as BED, one a line.
///
/// # Errors
/// If writing fails.
pub fn write_bed(
    intervals: &Intervals,
    segments: &[Segment],
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    let tracks: Vec<_> = intervals
        .track_names()
        .iter()
        .map(|name| terminal_safe(if name.is_empty() { "." } else { name }))
        .collect();
    for Segment { track, start, end } in segments {
        writeln!(out, "{}\t{start}\t{end}", tracks[*track as usize])?;
    }
    out.flush()
}
