//! Names for numbered vertices: a table with a column of names, lines of a number and a name, or one name a line.

use foldhash::HashMap;

use super::catalog::name_column;
use super::{side_options, with_stream};
use crate::collect::Sets;
use crate::message::{ReadError, Result, quoted};
use crate::stream::Stream;
use crate::table::{CellKind, Grid};
use crate::text::{Comments, Dialect, clean, plain_integer};
use crate::{Note, ReadOptions, Separator, Source};

/// Renames the vertices. Those that would share a name keep their number beside it, and stay apart.
pub(crate) fn apply_labels(
    source: &Source,
    options: &ReadOptions,
    sets: &mut Sets,
) -> Result<Vec<Note>> {
    let read = with_stream(source, options, |stream| {
        let labels = match in_table(source, options) {
            Some(labels) => labels?,
            None => labels(&numbered_lines(stream)?)?,
        };
        let mut uses: HashMap<&str, usize> = HashMap::default();
        for (_, label) in labels.values() {
            *uses.entry(label).or_default() += 1;
        }
        let mut labelled = 0;
        sets.rename(|name| {
            let Some((line, label)) = plain_integer(name).and_then(|number| labels.get(&number))
            else {
                stream.notes.add("unlabelled", None, || {
                    format!("vertex {} has no label, and keeps its name", quoted(name))
                });
                return None;
            };
            labelled += 1;
            // A label that is a number could be the name of a vertex that has no label.
            let is_taken = plain_integer(label).is_some_and(|number| !labels.contains_key(&number));
            if uses[label.as_str()] == 1 && !is_taken {
                return Some(label.clone());
            }
            stream.notes.add("shared", *line, || {
                format!(
                    "{} may name several vertices, so each has its number added",
                    quoted(label)
                )
            });
            Some(format!("{label} ({name})"))
        });
        if labelled == 0 && !sets.members.is_empty() {
            Err(ReadError::new("it names none of the vertices"))
        } else {
            Ok(())
        }
    });
    read.map(|((), notes)| notes)
}

/// The number and the text of each line, where no line counts as a comment.
fn numbered_lines(stream: &mut Stream) -> Result<Vec<(u64, String)>> {
    let dialect = Dialect {
        comments: Comments::None,
        ..Dialect::LINES
    };
    let mut lines = Vec::new();
    stream.each_row(dialect, |row| {
        lines.push((row.line, row.get(0).to_owned()));
        Ok(())
    })?;
    Ok(lines)
}

/// The line and the label of each vertex number.
type Labels = HashMap<u64, (u64, String)>;

/// The labels in one column, if the file is a table whose header names more than a number and a name.
fn in_table(source: &Source, options: &ReadOptions) -> Option<Result<Labels>> {
    // Standard input cannot be opened a second time.
    if source.name() == Source::path("-").name() {
        return None;
    }
    let mut stream = source.open(options.encoding.as_deref(), None).ok()?;
    let own_options = side_options(options);
    let mut grid = Grid::open(&mut stream, &own_options, &source.extension()).ok()?;
    let key = (0..grid.width()).find(|&column| {
        grid.kind(column) == Some(CellKind::Whole) && !grid.is_frame_index(column)
    })?;
    let is_table =
        grid.header.is_some() && grid.width() > 2 && grid.dialect.separator != Separator::Spaces;
    if !is_table {
        return None;
    }
    // A catalogue takes the column of names for itself.
    let wanted = match options.catalog {
        Some(_) => None,
        None => options.name_column.as_deref(),
    };
    Some(in_columns(&mut grid, key, wanted))
}

/// The labels of the numbers in the column `key`.
fn in_columns(grid: &mut Grid<'_>, key: usize, wanted: Option<&str>) -> Result<Labels> {
    let name = name_column(grid, &[key], wanted)?;
    let mut labels = Labels::default();
    grid.stream.each_row(grid.dialect, |row| {
        let label = row.get(name);
        if let Some(number) = plain_integer(row.get(key))
            && !label.is_empty()
            && let Some((first, _)) = labels.insert(number, (row.line, label.into()))
        {
            return Err(row.error(format!(
                "vertex {number} has a label on line {first} already"
            )));
        }
        Ok(())
    })?;
    Ok(labels)
}

/// The labels in lines of a number and a name, or else in one name a line.
fn labels(lines: &[(u64, String)]) -> Result<Labels> {
    let numbered = |text: &str| {
        let (number, label) = text.split_once([' ', '\t', ',', ';', '\x1f'])?;
        let label = clean(label);
        let label = label
            .strip_prefix('"')
            .and_then(|label| label.strip_suffix('"'))
            .unwrap_or(&label);
        Some((plain_integer(number)?, clean(label).into_owned()))
            .filter(|(_, label)| !label.is_empty())
    };
    // The first line may be a header.
    if lines.len() < 2 || !lines[1..].iter().all(|(_, text)| numbered(text).is_some()) {
        return Ok(lines
            .iter()
            .map(|(line, text)| (*line, (*line, text.clone())))
            .collect());
    }
    let mut labels = HashMap::default();
    for (line, (number, label)) in lines
        .iter()
        .filter_map(|(line, text)| Some((*line, numbered(text)?)))
    {
        if let Some((first, _)) = labels.insert(number, (line, label)) {
            return Err(ReadError::at(
                line,
                format!("vertex {number} has a label on line {first} already"),
            ));
        }
    }
    Ok(labels)
}
