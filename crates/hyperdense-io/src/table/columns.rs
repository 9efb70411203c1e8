//! Finds the columns that a user names.

use std::ops::RangeInclusive;

use super::{Grid, loose};
use crate::message::{ReadError, Result, quoted, quoted_list};
use crate::text::{clean, fold_case, unknown_name};

/// The columns of a header that a name or a pattern stands for. The strictest comparison that finds any counts.
pub(super) fn matching(header: &[String], wanted: &str) -> Vec<usize> {
    let wanted = clean(wanted);
    let folded = fold_case(&wanted);
    let bare = loose(&wanted);
    let is_pattern = wanted.contains(['*', '?']);
    let comparisons: [&dyn Fn(&str) -> bool; 4] = [
        &|name| name == wanted,
        &|name| fold_case(name) == folded,
        &|name| is_pattern && fits(&folded, &fold_case(name)),
        &|name| {
            if is_pattern {
                fits(&folded.replace([' ', '_', '-'], ""), &loose(name))
            } else {
                !bare.is_empty() && loose(name) == bare
            }
        },
    ];
    for is_match in comparisons {
        let columns: Vec<usize> = (0..header.len())
            .filter(|&column| is_match(&header[column]))
            .collect();
        if !columns.is_empty() {
            return columns;
        }
    }
    Vec::new()
}

/// The positions, from 1, that a text such as `3` or `3-9` stands for.
pub(super) fn positions(text: &str) -> Option<RangeInclusive<usize>> {
    let text = text.trim();
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let range = first.parse().ok()?..=last.parse().ok()?;
    (!range.is_empty()).then_some(range)
}

/// Whether a name fits a pattern in which `*` is any text and `?` any character.
fn fits(pattern: &str, name: &str) -> bool {
    let name: Vec<char> = name.chars().collect();
    // For each length, whether that much of the name fits the pattern so far.
    let mut fitting: Vec<bool> = (0..=name.len()).map(|length| length == 0).collect();
    for wanted in pattern.chars() {
        let before = fitting.clone();
        fitting[0] &= wanted == '*';
        for (position, &letter) in name.iter().enumerate() {
            fitting[position + 1] = match wanted {
                '*' => fitting[position] || before[position + 1],
                _ => before[position] && (wanted == '?' || wanted == letter),
            };
        }
    }
    fitting[name.len()]
}

impl Grid<'_> {
    /// The columns that an option names, in its order.
    pub(crate) fn find_all(&self, wanted: &[String]) -> Result<Vec<usize>> {
        let header = self.header.as_deref().unwrap_or_default();
        // The option was split at commas, which the name of a column may hold.
        if let [column] = matching(header, &wanted.join(","))[..]
            && wanted.len() > 1
        {
            return Ok(vec![column]);
        }
        let mut columns = Vec::new();
        let mut is_taken = foldhash::HashSet::default();
        for wanted in wanted {
            for column in self.find(wanted)? {
                if is_taken.insert(column) {
                    columns.push(column);
                }
            }
        }
        Ok(columns)
    }

    /// The one column that an option names, if it is given.
    pub(crate) fn find_one(&self, wanted: Option<&str>) -> Result<Option<usize>> {
        let Some(wanted) = wanted else {
            return Ok(None);
        };
        match self.find(wanted)?[..] {
            [column] => Ok(Some(column)),
            ref columns => Err(ReadError::new(format!(
                "{} fits several columns: {}",
                quoted(wanted),
                self.names(columns)
            ))),
        }
    }

    /// The column of times that an option names, or the two of a date and a time of day.
    pub(crate) fn find_time(&self, wanted: Option<&str>) -> Result<[Option<usize>; 2]> {
        let whole = self.find_one(wanted);
        match wanted.and_then(|wanted| wanted.split_once(',')) {
            Some((date, time)) if whole.is_err() => {
                Ok([self.find_one(Some(date))?, self.find_one(Some(time))?])
            }
            _ => Ok([whole?, None]),
        }
    }

    fn find(&self, wanted: &str) -> Result<Vec<usize>> {
        let header = self.header.as_deref().unwrap_or_default();
        let width = self.width();
        if let Ok(position) = wanted.trim().parse::<usize>()
            && position >= 1
            && (position <= width || width == 0)
        {
            return Ok(vec![position - 1]);
        }
        let columns = matching(header, wanted);
        if columns.is_empty()
            && let Some(range) = positions(wanted)
            && *range.start() >= 1
            && *range.end() <= width
        {
            return Ok(range.map(|position| position - 1).collect());
        }
        Err(ReadError::new(match columns[..] {
            [first, second, ..] if !wanted.contains(['*', '?']) => {
                format!(
                    "columns {} and {} are both named {}; give a position",
                    first + 1,
                    second + 1,
                    quoted(wanted)
                )
            }
            [_, ..] => return Ok(columns),
            [] if positions(wanted).is_some() => {
                format!("there is no column {wanted}; positions count from 1 to {width}")
            }
            [] if header.is_empty() => {
                format!(
                    "there is no column {}, as there is no header; give a position",
                    quoted(wanted)
                )
            }
            [] => unknown_name(
                "column",
                wanted,
                header.iter().filter(|name| !name.is_empty()),
            ),
        }))
    }

    /// What a message calls some columns.
    pub(crate) fn names(&self, columns: &[usize]) -> String {
        if columns
            .iter()
            .all(|&column| !self.heading(column).is_empty())
        {
            return quoted_list(columns.iter().map(|&column| self.heading(column)), 3);
        }
        let positions: Vec<String> = columns
            .iter()
            .take(6)
            .map(|column| (column + 1).to_string())
            .collect();
        let more = if columns.len() > positions.len() {
            ", ..."
        } else {
            ""
        };
        format!(
            "column{} {}{more}",
            if columns.len() > 1 { "s" } else { "" },
            positions.join(", ")
        )
    }

    /// A pattern for a series of columns, or ranges of positions for many, where their names would be long to type.
    fn shorthand(&self, columns: &[usize]) -> Option<String> {
        const MOST_NAMES: usize = 6;
        let [.., _, last] = *columns else { return None };
        let parts: Vec<&str> = self
            .heading(last)
            .split(|letter: char| letter.is_ascii_digit())
            .collect();
        if let [start, .., end] = parts[..] {
            let pattern = format!("{}*{end}", start.trim_end_matches(['.', ' ', '_']));
            if !pattern.contains(',') && matching(self.header.as_deref()?, &pattern) == columns {
                return Some(pattern);
            }
        }
        let range = |run: &[usize]| match *run {
            [first, .., last] => format!("{}-{}", first + 1, last + 1),
            _ => (run[0] + 1).to_string(),
        };
        let runs = columns.chunk_by(|left, right| left + 1 == *right);
        (columns.len() > MOST_NAMES).then(|| runs.map(range).collect::<Vec<_>>().join(","))
    }

    /// What to type to name some columns.
    pub(crate) fn argument(&self, columns: &[usize]) -> String {
        let header = self.header.as_deref().unwrap_or_default();
        if let Some(shorthand) = self.shorthand(columns) {
            return shorthand;
        }
        let word = |&column: &usize| {
            let name = self.heading(column);
            let is_unambiguous = !name.contains(',')
                && name.parse::<usize>().is_err()
                && matching(header, name) == [column]
                && !name.is_empty();
            if is_unambiguous {
                name.to_owned()
            } else {
                (column + 1).to_string()
            }
        };
        columns.iter().map(word).collect::<Vec<_>>().join(",")
    }
}
