//! Names for numbered vertices: a table with a column of names, lines of a number and a name, or one name a line.

use foldhash::HashMap;

use super::catalog::name_column;
use super::{side_options, with_stream};
use crate::collect::Sets;
use crate::message::{ReadError, Result, quoted};
use crate::table::{Grid, Kind};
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
            None => {
                let mut lines = Vec::new();
                stream.each_row(
                    Dialect {
                        comments: Comments::None,
                        ..Dialect::LINES
                    },
                    |row| {
                        lines.push((row.line, row.get(0).to_owned()));
                        Ok(())
                    },
                )?;
                labels(&lines)?
            }
        };
        let mut uses: HashMap<&str, usize> = HashMap::default();
        labels
            .values()
            .for_each(|(_, label)| *uses.entry(label).or_default() += 1);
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

/// The line and the label of each vertex number.
type Labels = HashMap<u64, (u64, String)>;

/// The labels in one column, if the file is a table whose header names more than a number and a name.
fn in_table(source: &Source, options: &ReadOptions) -> Option<Result<Labels>> {
    // Standard input cannot be opened a second time.
    let mut stream = (source.name() != Source::path("-").name())
        .then(|| source.open(options.encoding.as_deref(), None).ok())??;
    let own_options = side_options(options);
    let grid = Grid::open(&mut stream, &own_options, &source.extension()).ok()?;
    let key = (0..grid.width())
        .find(|&column| grid.kind(column) == Some(Kind::Whole) && !grid.is_frame_index(column))?;
    let is_table =
        grid.header.is_some() && grid.width() > 2 && grid.dialect.separator != Separator::Spaces;
    let wanted = options
        .name_column
        .as_deref()
        .filter(|_| options.catalog.is_none());
    is_table.then(|| {
        let (name, mut labels) = (name_column(&grid, &[key], wanted)?, Labels::default());
        grid.stream.each_row(grid.dialect, |row| {
            let number = plain_integer(row.get(key)).filter(|_| !row.get(name).is_empty());
            match number.and_then(|number| {
                Some((
                    number,
                    labels.insert(number, (row.line, row.get(name).into()))?,
                ))
            }) {
                Some((number, (first, _))) => Err(row.error(format!(
                    "vertex {number} has a label on line {first} already"
                ))),
                None => Ok(()),
            }
        })?;
        Ok(labels)
    })
}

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
