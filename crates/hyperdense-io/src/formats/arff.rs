//! Weka's ARFF, which declares its columns and then has a row on each line. It is read as the table that it is.
//!
//! A row is its values with commas between them, or `{POSITION VALUE, ...}` without those that are 0. `?` is missing.

use crate::cells::{Cells, Stored, Table};
use crate::limits::{MOST_COLUMNS, check_packing};
use crate::message::{ReadError, Result, quoted};
use crate::stream::Stream;

const BATCH_ROWS: usize = 256;

struct Attribute {
    name: String,
    /// What a sparse row means by leaving it out: 0, or the first of its declared values.
    omitted: String,
}

struct Arff {
    attributes: Vec<Attribute>,
    /// The line of each row, and its text.
    rows: Vec<(u64, String)>,
}

pub(crate) fn is_such(head: &str) -> bool {
    let first = head.lines().map(str::trim).find(|line| !is_comment(line));
    first.is_some_and(|line| after_keyword(line, "@relation").is_some())
}

/// Turns the stream into a table.
pub(crate) fn as_table(stream: &mut Stream) -> Result<()> {
    let first_line = stream.next_line();
    let text = stream.whole_text()?;
    let mut lines = (first_line..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, line)| !is_comment(line));
    let mut attributes = Vec::new();
    loop {
        let Some((number, line)) = lines.next() else {
            return Err(ReadError::new(
                "the ARFF file has no line @data; is it cut off?",
            ));
        };
        if let Some(declaration) = after_keyword(line, "@attribute") {
            attributes.push(attribute(declaration).map_err(|cause| ReadError::at(number, cause))?);
        } else if after_keyword(line, "@data").is_some() {
            break;
        } else if after_keyword(line, "@relation").is_none() {
            return Err(ReadError::at(
                number,
                format!("expected @attribute or @data, but found {}", quoted(line)),
            ));
        }
        if attributes.len() > MOST_COLUMNS {
            return Err(ReadError::at(
                number,
                format!("there are more attributes than the limit of {MOST_COLUMNS}"),
            ));
        }
    }
    let rows = lines
        .map(|(number, line)| (number, line.to_owned()))
        .collect();
    let arff = Arff { attributes, rows };
    let row_bytes: usize = arff
        .attributes
        .iter()
        .map(|attribute| 1 + attribute.omitted.len())
        .sum();
    let too_large = |_| {
        ReadError::new(
            "with their zeros written out, the sparse rows are past the limit on unpacking; save them as lists of items",
        )
    };
    check_packing(text.len() as u64, row_bytes as u64 * arff.rows.len() as u64)
        .map_err(too_large)?;
    // A fault found while the cells are written would have no line. Keeping the values instead would take far more memory.
    for (number, row) in &arff.rows {
        arff.values(row)
            .map_err(|cause| ReadError::at(*number, cause))?;
    }
    stream.become_table(Stored::new(arff, "ARFF"));
    Ok(())
}

fn is_comment(line: &str) -> bool {
    line.is_empty() || line.starts_with('%')
}

fn after_keyword<'a>(line: &'a str, keyword: &str) -> Option<&'a str> {
    let (start, rest) = line.split_at_checked(keyword.len())?;
    let is_whole_word = rest.is_empty() || rest.starts_with([' ', '\t']);
    (start.eq_ignore_ascii_case(keyword) && is_whole_word).then(|| rest.trim_start())
}

fn attribute(mut declaration: &str) -> Result<Attribute, String> {
    let name = take_value(&mut declaration, &[' ', '\t', '{'])?;
    let omitted = match declaration.strip_prefix('{') {
        Some(mut values) => take_value(&mut values, &[',', '}'])?,
        None if after_keyword(declaration, "relational").is_some() => {
            return Err(
                "a relational attribute of ARFF is not read; give each of its rows a line".into(),
            );
        }
        None if ["string", "date"]
            .iter()
            .any(|kind| after_keyword(declaration, kind).is_some()) =>
        {
            String::new()
        }
        None => "0".into(),
    };
    Ok(Attribute { name, omitted })
}

/// Takes a value that is in quotes or ends at one of `ends`, and the spaces around it.
fn take_value(text: &mut &str, ends: &[char]) -> Result<String, String> {
    let start = text.trim_start();
    let mut letters = start.chars();
    let Some(quote @ ('\'' | '"')) = letters.next() else {
        let (value, rest) = start.split_at(start.find(ends).unwrap_or(start.len()));
        *text = rest.trim_start();
        return Ok(if value.trim() == "?" {
            String::new()
        } else {
            value.trim().into()
        });
    };
    let mut value = String::new();
    loop {
        match letters
            .next()
            .ok_or("a quote opens here and is not closed")?
        {
            '\\' => match letters.next() {
                Some('n' | 'r' | 't') => value.push(' '),
                escaped => value.extend(escaped),
            },
            letter if letter == quote => break,
            letter => value.push(letter),
        }
    }
    *text = letters.as_str().trim_start();
    Ok(value)
}

impl Arff {
    /// The values that a row states, each with its column.
    fn values(&self, row: &str) -> Result<Vec<(usize, String)>, String> {
        let width = self.attributes.len();
        let is_sparse = row.starts_with('{');
        let mut rest = row;
        if is_sparse {
            rest = row[1..]
                .strip_suffix('}')
                .ok_or("the sparse row lacks its closing brace")?
                .trim();
        }
        let mut values: Vec<(usize, String)> = Vec::new();
        while !rest.is_empty() {
            let mut column = values.len();
            if is_sparse {
                let position = take_value(&mut rest, &[' ', '\t'])?;
                column = position
                    .parse()
                    .map_err(|_| format!("expected a position, but found {}", quoted(&position)))?;
            }
            if column >= width || values.last().is_some_and(|(last, _)| *last >= column) {
                return Err(format!(
                    "the values of the row are not those of the {width} attributes, in their order"
                ));
            }
            values.push((column, take_value(&mut rest, &[',', '\t'])?));
            rest = rest.strip_prefix(',').unwrap_or(rest);
        }
        if !is_sparse && values.len() < width {
            return Err(format!(
                "the row has {} values for {width} attributes; is it cut off?",
                values.len()
            ));
        }
        Ok(values)
    }
}

impl Table for Arff {
    fn columns(&self) -> Option<Vec<String>> {
        Some(
            self.attributes
                .iter()
                .map(|attribute| attribute.name.clone())
                .collect(),
        )
    }

    fn write_batch(&self, batch: usize, cells: &mut Cells) -> Result<bool, String> {
        let first = batch * BATCH_ROWS;
        // Empty rows take the place of the other lines, so that messages name the right one. The headings are line 1.
        let mut last_line = first.checked_sub(1).map_or(1, |before| self.rows[before].0);
        for (line, row) in self.rows.iter().skip(first).take(BATCH_ROWS) {
            for _ in last_line + 1..*line {
                cells.end_row();
            }
            last_line = *line;
            let mut stated = self.values(row)?.into_iter().peekable();
            for (column, attribute) in self.attributes.iter().enumerate() {
                match stated.next_if(|(own, _)| *own == column) {
                    Some((_, value)) => cells.value(value),
                    None => cells.value(&attribute.omitted),
                }
            }
            cells.end_row();
        }
        Ok(first + BATCH_ROWS < self.rows.len())
    }
}
