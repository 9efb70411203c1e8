//! `mtx`: a Matrix Market file. A hyperedge is a row of a general matrix, or an off-diagonal entry of a symmetric one.

use super::FoundInput;
use super::counts::{claimed, cut_off, numbered};
use crate::Format;
use crate::collect::Sets;
use crate::limits::check_mentioned;
use crate::message::{Notes, ReadError, Result, quoted};
use crate::stream::Stream;
use crate::text::{Dialect, Row, whole_number};

/// What the first two lines say.
#[derive(Clone, Copy)]
struct Header {
    line: u64,
    rows: u32,
    columns: u32,
    entries: u64,
    is_sparse: bool,
    is_symmetric: bool,
    /// A dense skew-symmetric matrix leaves out its diagonal.
    is_skew: bool,
    /// How many numbers make a value: none for a pattern, and two if complex.
    parts: usize,
}

/// A general matrix that is read `as_graph` says which vertices are adjacent.
pub(crate) fn read(stream: &mut Stream, as_graph: bool) -> Result<FoundInput> {
    let header = read_header(stream)?;
    if as_graph && header.rows != header.columns {
        return Err(ReadError::at(
            header.line,
            "the matrix of a graph is square, and this one is not",
        ));
    }
    let (mut body, entries) = read_entries(stream, header)?;
    check_counts(header, entries)?;
    body.declared.extend(1..=header.columns);
    let values = if header.parts > 0 {
        ", values ignored"
    } else {
        ""
    };
    if header.is_symmetric {
        return Ok(FoundInput::graph(
            Format::Mtx,
            body,
            format!("one edge per off-diagonal entry{values}"),
        ));
    }
    if as_graph {
        let mut edges = Sets::default();
        for (&row, &column) in body.keys.iter().zip(&body.members) {
            edges.members.extend([row, column]);
            edges.end();
        }
        edges.declared = body.declared;
        return Ok(FoundInput::graph(
            Format::Mtx,
            edges,
            format!("one edge per off-diagonal entry{values}"),
        ));
    }
    // Every row is a hyperedge, and they come in their own order.
    let mut sets = Sets::default();
    sets.keys.extend(1..=header.rows);
    sets.starts.resize(header.rows as usize + 1, 0);
    sets.append(body)?;
    sets.group(&Default::default(), &mut stream.notes)?;
    Ok(FoundInput::sets(
        Format::Mtx,
        sets,
        format!("one hyperedge per row, one vertex per column{values}"),
    ))
}

/// Holds the number of entries that were read to the sizes in the header.
fn check_counts(header: Header, entries: u64) -> Result<()> {
    if entries < header.entries {
        return Err(cut_off(
            header.line,
            header.entries,
            entries as usize,
            "entries",
        ));
    } else if entries > header.entries {
        return Err(ReadError::at(
            header.line,
            format!(
                "the header claims {} entries, but the file has {entries}",
                header.entries
            ),
        ));
    }
    check_mentioned(
        header.rows.max(header.columns),
        2 * entries as usize,
        "rows or columns",
        header.line,
    )
}

/// The entries that are not 0, each as a set, and the number of all entries.
fn read_entries(stream: &mut Stream, header: Header) -> Result<(Sets, u64)> {
    let mut body = Sets::default();
    let mut entries = 0;
    if header.is_sparse {
        let visit = |(sets, entries): &mut (Sets, u64), row: Row<'_>, notes: &mut Notes| {
            let at = numbered(row.get(0), "a row", 1, header.rows, row.line)?;
            let column = numbered(row.get(1), "a column", 1, header.columns, row.line)?;
            if !header.add(sets, at, column, row, 2)? {
                notes.add("zero", row.line, || "skipped an entry whose value is 0");
            }
            *entries += 1;
            Ok(())
        };
        stream.scan_rows(Dialect::NUMBERS, visit, |(part, count)| {
            entries += count;
            body.append(part)
        })?;
    } else {
        // Values come column by column, and those of a symmetric matrix from the diagonal down.
        let top = |column: u32| {
            if header.is_symmetric {
                column + u32::from(header.is_skew)
            } else {
                1
            }
        };
        let mut at = top(1);
        let mut column = 1;
        stream.each_row(Dialect::NUMBERS, |row| {
            if entries < header.entries {
                header.add(&mut body, at, column, row, 0)?;
                if at < header.rows {
                    at += 1;
                } else {
                    column += 1;
                    at = top(column);
                }
            }
            entries += 1;
            body.check_size()
        })?;
    }
    Ok((body, entries))
}

/// What the first line says. [`Header`] explains the fields.
struct Banner {
    is_sparse: bool,
    is_symmetric: bool,
    is_skew: bool,
    parts: usize,
}

fn read_banner(stream: &mut Stream) -> Result<Banner> {
    let (head, _) = stream.head_lines()?;
    let banner = head
        .trim_start()
        .lines()
        .next()
        .unwrap_or_default()
        .to_lowercase();
    let words: Vec<&str> = banner.split_whitespace().collect();
    let expected = || {
        ReadError::at(
            1,
            "expected a first line such as \"%%MatrixMarket matrix coordinate real general\"",
        )
    };
    let [
        "%%matrixmarket" | "%matrixmarket",
        "matrix",
        layout,
        field,
        symmetry,
    ] = words[..]
    else {
        return Err(expected());
    };
    let parts = match (layout, field) {
        ("coordinate", "pattern") => 0,
        ("coordinate" | "array", "real" | "double" | "integer" | "unsigned-integer") => 1,
        ("coordinate" | "array", "complex") => 2,
        _ => return Err(expected()),
    };
    if !["general", "symmetric", "skew-symmetric", "hermitian"].contains(&symmetry) {
        return Err(expected());
    }
    Ok(Banner {
        is_sparse: layout == "coordinate",
        is_symmetric: symmetry != "general",
        is_skew: symmetry == "skew-symmetric",
        parts,
    })
}

fn read_header(stream: &mut Stream) -> Result<Header> {
    let Banner {
        is_sparse,
        is_symmetric,
        is_skew,
        parts,
    } = read_banner(stream)?;
    let (line, sizes) = stream
        .take_row(Dialect::NUMBERS)?
        .ok_or_else(|| ReadError::new("the line of sizes is missing"))?;
    let size = |position: usize| sizes.get(position).map_or("", String::as_str);
    let rows = claimed(size(0), "rows", line)?;
    let columns = claimed(size(1), "columns", line)?;
    if is_symmetric && rows != columns {
        return Err(ReadError::at(
            line,
            format!("a symmetric matrix is square, and this one is {rows} by {columns}"),
        ));
    }
    let height = u64::from(rows);
    let width = u64::from(columns);
    let entries = match (is_sparse, is_symmetric) {
        (true, _) => whole_number(size(2), "the number of entries", line)?,
        (_, true) => height * (height + 1) / 2 - if is_skew { height } else { 0 },
        _ => height * width,
    };
    Ok(Header {
        line,
        rows,
        columns,
        entries,
        is_sparse,
        is_symmetric,
        is_skew,
        parts,
    })
}

impl Header {
    /// Adds an entry whose value starts at field `first`, unless that is 0. Says whether it did.
    fn add(
        self,
        sets: &mut Sets,
        at: u32,
        column: u32,
        row: Row<'_>,
        first: usize,
    ) -> Result<bool> {
        if row.fields.len() != first + self.parts {
            return Err(row.error(format!(
                "expected {} numbers on this line, but found {}",
                first + self.parts,
                row.fields.len()
            )));
        }
        let mut is_zero = self.parts > 0;
        for field in row.iter().skip(first) {
            let value: f64 = field
                .parse()
                .map_err(|_| row.error(format!("{} is not a number", quoted(field))))?;
            is_zero &= value == 0.0;
        }
        if !is_zero {
            if self.is_symmetric {
                sets.members.push(at)
            } else {
                sets.keys.push(at)
            }
            sets.members.push(column);
            sets.end();
        }
        Ok(!is_zero)
    }
}
