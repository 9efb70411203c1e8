//! Names for numbered vertices: lines of a number and a name, or one name a line from vertex 1 on.

use foldhash::HashMap;

use super::with_stream;
use crate::collect::Sets;
use crate::message::{ReadError, Result, quoted};
use crate::text::{Comments, Dialect, clean, plain_integer};
use crate::{Note, ReadOptions, Source};

/// Renames the vertices. Those that would share a name keep their number beside it, and stay apart.
pub(crate) fn apply_labels(source: &Source, options: &ReadOptions, sets: &mut Sets) -> Result<Vec<Note>> {
    let read = with_stream(source, options, |stream| {
        let mut lines = Vec::new();
        stream.each_row(Dialect { comments: Comments::None, ..Dialect::LINES }, |row| {
            lines.push((row.line, row.get(0).to_owned()));
            Ok(())
        })?;
        let labels = labels(&lines)?;
        let mut uses: HashMap<&str, usize> = HashMap::default();
        labels.values().for_each(|(_, label)| *uses.entry(label).or_default() += 1);
        let mut labelled = 0;
        sets.rename(|name| {
            let Some((line, label)) = plain_integer(name).and_then(|number| labels.get(&number)) else {
                stream
                    .notes
                    .add("unlabelled", None, || format!("vertex {} has no label, and keeps its name", quoted(name)));
                return None;
            };
            labelled += 1;
            // A label that is a number could be the name of a vertex that has no label.
            let is_taken = plain_integer(label).is_some_and(|number| !labels.contains_key(&number));
            if uses[label.as_str()] == 1 && !is_taken {
                return Some(label.clone());
            }
            stream.notes.add("shared", *line, || {
                format!("{} may name several vertices, so each has its number added", quoted(label))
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
fn labels(lines: &[(u64, String)]) -> Result<HashMap<u64, (u64, String)>> {
    let numbered = |text: &str| {
        let (number, label) = text.split_once([' ', '\t', ',', ';', '\x1f'])?;
        let label = clean(label);
        let label = label.strip_prefix('"').and_then(|label| label.strip_suffix('"')).unwrap_or(&label);
        Some((plain_integer(number)?, clean(label).into_owned())).filter(|(_, label)| !label.is_empty())
    };
    // The first line may be a header.
    if lines.len() < 2 || !lines[1..].iter().all(|(_, text)| numbered(text).is_some()) {
        return Ok(lines.iter().map(|(line, text)| (*line, (*line, text.clone()))).collect());
    }
    let mut labels = HashMap::default();
    for (line, (number, label)) in lines.iter().filter_map(|(line, text)| Some((*line, numbered(text)?))) {
        if let Some((first, _)) = labels.insert(number, (line, label)) {
            return Err(ReadError::at(line, format!("vertex {number} has a label on line {first} already")));
        }
    }
    Ok(labels)
}
