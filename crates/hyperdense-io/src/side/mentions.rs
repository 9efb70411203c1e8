//! The names in a list: one a line, separated, in a column, or in a result that we wrote.

use super::json::is_json_object;
use super::lookup::Index;
use super::results::{self, OwnTable};
use crate::Separator;
use crate::message::{ReadError, Result, quoted};
use crate::stream::Stream;
use crate::table::{Role, loose};
use crate::text::{Dialect, Records, detect_separator};

/// One name in a list.
pub(super) struct NameMention {
    pub(super) line: Option<u64>,
    pub(super) name: String,
    /// How many copies the list says that there are, if it says.
    pub(super) count: Option<u32>,
}

impl NameMention {
    pub(super) fn bare(line: Option<u64>, name: String) -> Self {
        Self {
            line,
            name,
            count: None,
        }
    }
}

/// A row of a table, with its line.
pub(super) struct ListRow {
    pub(super) line: u64,
    pub(super) fields: Vec<String>,
}

/// What a list names.
pub(super) struct MentionList {
    pub(super) mentions: Vec<NameMention>,
    /// Whether it is a result of ours. That is not misspelt: it was chosen on other data, such as last month's.
    pub(super) is_result: bool,
}

pub(super) fn read_list(stream: &mut Stream, index: &Index<'_>) -> Result<MentionList> {
    let is_object = is_json_object(stream)?;
    let has_header = stream.has_header();
    let text = stream.whole_text()?;
    if is_object {
        return Ok(MentionList {
            mentions: results::in_json(&text, index.role)?,
            is_result: index.role == Role::Vertex,
        });
    }
    if index.role == Role::Vertex
        && let Some(table) = OwnTable::read(&text, stream.is_cells())?
    {
        return Ok(MentionList {
            mentions: table.mentions(index)?,
            is_result: table.is_result(),
        });
    }
    let mentions = if stream.is_cells() {
        in_rows(&rows(&text, Dialect::CELLS)?, has_header, index, |_| None)?
    } else {
        in_text(&text, index)?
    };
    Ok(MentionList {
        mentions,
        is_result: false,
    })
}

fn in_text(text: &str, index: &Index<'_>) -> Result<Vec<NameMention>> {
    if let Some(names) = results::in_json_array(text) {
        return Ok(names);
    }
    let separator = detect_separator(text, true).unwrap_or(Separator::COMMA);
    // A name may hold the separator, so a line that is a name as a whole is taken whole.
    let lines = rows(text, Dialect::separated(Separator::None)).unwrap_or_default();
    let as_whole = |row: &ListRow| {
        let position = lines
            .binary_search_by_key(&row.line, |line| line.line)
            .ok()?;
        let whole = &lines[position].fields[0];
        // Between spaces, a line of mostly unknown words is more likely one misspelt name than several.
        let known = row.fields.iter().filter(|field| index.has(field)).count();
        let is_one_name = with_count(whole).is_some() || 2 * known <= row.fields.len();
        let is_whole = index.has(whole) || (separator == Separator::Spaces && is_one_name);
        is_whole.then(|| whole.clone())
    };
    in_rows(
        &rows(text, Dialect::separated(separator))?,
        None,
        index,
        as_whole,
    )
}

pub(super) fn rows(text: &str, dialect: Dialect) -> Result<Vec<ListRow>> {
    let mut records = Records::new(text, 1, dialect);
    let mut rows = Vec::new();
    while let Some((row, _)) = records.next_row()? {
        rows.push(ListRow {
            line: row.line,
            fields: row.to_strings(),
        });
    }
    Ok(rows)
}

/// The count and the name in `3 × rum`, which is how a summary lists copies, or in `3 x rum`.
pub(super) fn with_count(text: &str) -> Option<(u32, &str)> {
    let (count, name) = text.split_once(" × ").or_else(|| text.split_once(" x "))?;
    Some((count.parse().ok()?, name))
}

/// The names in the column under a fitting heading, or else in all fields.
fn in_rows(
    rows: &[ListRow],
    has_header: Option<bool>,
    index: &Index<'_>,
    as_whole: impl Fn(&ListRow) -> Option<String>,
) -> Result<Vec<NameMention>> {
    let Some((first, body)) = rows.split_first() else {
        return Ok(Vec::new());
    };
    let is_data = first.fields.iter().any(|field| index.has(field))
        || as_whole(first).is_some_and(|whole| index.has(&whole));
    let headed = |role| {
        let has_role = |heading: &String| {
            Role::of(heading) == Some(role) && !heading.contains(char::is_numeric)
        };
        first.fields.iter().position(has_role)
    };
    let column = headed(index.role).or_else(|| headed(Role::Name));
    let rows = match (has_header.unwrap_or(!is_data && column.is_some()), column) {
        (false, _) => rows,
        (true, _) if first.fields.len() == 1 => body,
        (true, Some(column)) => return in_column(body, column, count_column(&first.fields, index)),
        (true, None) => {
            return Err(ReadError::new(format!(
                "cannot tell which column holds the names; head it \"{}\"",
                index.noun()
            )));
        }
    };
    let mut mentions = Vec::new();
    for row in rows {
        let names = as_whole(row).map_or_else(|| row.fields.clone(), |whole| vec![whole]);
        for name in names.into_iter().filter(|name| !name.is_empty()) {
            mentions.push(NameMention::bare(Some(row.line), name));
        }
    }
    Ok(mentions)
}

/// The column that counts copies. Where the input needs no copies, a quantity says nothing about a list.
fn count_column(headings: &[String], index: &Index<'_>) -> Option<usize> {
    let of_input = index.copies_column()?;
    let is_named = |heading: &String| [loose(of_input), loose("copies")].contains(&loose(heading));
    let is_quantity = |heading: &String| Role::of(heading) == Some(Role::Quantity);
    headings
        .iter()
        .position(is_named)
        .or_else(|| headings.iter().position(is_quantity))
}

/// The names in one column, with the counts in another. A blank count leaves a name bare.
pub(super) fn in_column(
    rows: &[ListRow],
    names: usize,
    counts: Option<usize>,
) -> Result<Vec<NameMention>> {
    let mut mentions = Vec::new();
    for ListRow { line, fields } in rows {
        let cell = |column: usize| fields.get(column).filter(|cell| !cell.is_empty());
        let Some(name) = cell(names) else { continue };
        let count = counts
            .and_then(cell)
            .map(|count| parse_count(count, Some(*line)))
            .transpose()?;
        mentions.push(NameMention {
            line: Some(*line),
            name: name.clone(),
            count,
        });
    }
    Ok(mentions)
}

pub(super) fn parse_count(text: &str, line: Option<u64>) -> Result<u32> {
    // A spreadsheet or a data frame may have turned a whole number into `2.0`.
    let whole = text
        .parse::<hyperdense::Decimal>()
        .ok()
        .filter(|count| count.places() == 0);
    let count = whole.ok_or_else(|| {
        ReadError::on(
            line,
            format!(
                "a number of copies has to be a whole number, and this is {}",
                quoted(text)
            ),
        )
    })?;
    Ok(count.units().try_into().unwrap_or(u32::MAX))
}
