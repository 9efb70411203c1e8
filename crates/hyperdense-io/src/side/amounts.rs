//! Costs and weights: rows of a name and a number, or one number a line.

use hyperdense::Decimal;

use super::json::{json_as_rows, json_texts};
use super::lookup::Index;
use super::{Lookup, with_stream};
use crate::message::{Notes, ReadError, Remark, Result, quoted, set};
use crate::pipeline::RowChecks;
use crate::table::{CellKind, Grid, Role, Sample, only};
use crate::text::{Numbers, Row, is_number, round_to_fit};
use crate::{Note, Separator, Source};

/// What a side file gives amounts of.
struct Purpose<'a> {
    noun: &'static str,
    role: Role,
    /// The column of amounts, if the user named it.
    column: Option<&'a str>,
    /// The input's own columns of names, which a side file often repeats.
    name_columns: &'a [String],
}

impl Purpose<'_> {
    fn keyword(&self) -> &'static str {
        if self.role == Role::Cost {
            "cost_column"
        } else {
            "weight_column"
        }
    }
}

impl Lookup<'_> {
    pub(crate) fn costs(
        &self,
        source: &Source,
        notes: &mut Vec<Note>,
    ) -> Result<Vec<(u32, Decimal)>> {
        let purpose = Purpose {
            noun: "cost",
            role: Role::Cost,
            column: self.options.cost_column.as_deref(),
            name_columns: &self.options.vertex,
        };
        self.amounts(source, &self.index(Role::Vertex), &purpose, notes)
    }

    pub(crate) fn weights(
        &self,
        source: &Source,
        notes: &mut Vec<Note>,
    ) -> Result<Vec<(u32, Decimal)>> {
        let purpose = Purpose {
            noun: "weight",
            role: Role::Weight,
            column: self.options.weight_column.as_deref(),
            name_columns: &self.options.edge,
        };
        self.amounts(source, &self.index(Role::Edge), &purpose, notes)
    }

    fn amounts(
        &self,
        source: &Source,
        index: &Index<'_>,
        purpose: &Purpose<'_>,
        notes: &mut Vec<Note>,
    ) -> Result<Vec<(u32, Decimal)>> {
        let (amounts, more) = with_stream(source, &self.options, |stream| {
            json_as_rows(stream, |name, amount| {
                vec![[vec![name], json_texts(amount)].concat()]
            })?;
            let mut grid = Grid::without_header(stream, &index.options, &source.extension())?;
            pass_header(&mut grid, index);
            read(&mut grid, index, purpose)
        })?;
        notes.extend(more);
        Ok(amounts)
    }
}

/// The data starts at the first row that has a number or a known name.
fn pass_header(grid: &mut Grid<'_>, index: &Index<'_>) {
    let is_data =
        |row: &Sample| index.has(row.get(0)) || row.fields.iter().any(|field| is_number(field));
    let above = match grid.stream.has_header() {
        Some(has_header) => usize::from(has_header),
        None => grid
            .sample
            .iter()
            .take(20)
            .position(is_data)
            .unwrap_or(grid.sample.len().min(1)),
    };
    grid.pass(above.saturating_sub(1), above > 0);
}

/// The columns of a table of amounts.
struct AmountTableColumns {
    /// Those that together are a name.
    names: Vec<usize>,
    amount: usize,
}

/// How the rows of a file hold their names and amounts.
struct AmountLayout {
    /// Whether each row is one number, which is for the vertex or the hyperedge at that position.
    is_by_position: bool,
    /// Without these, a row's amount is its last field.
    columns: Option<AmountTableColumns>,
    numbers: Numbers,
    checks: RowChecks,
    /// The most fields that a row may have.
    width: usize,
}

impl AmountLayout {
    fn new(grid: &Grid<'_>, index: &Index<'_>, purpose: &Purpose<'_>) -> Result<Self> {
        let is_by_position = grid
            .sample
            .iter()
            .all(|row| row.width == 1 && is_number(row.get(0)))
            && !grid.sample.is_empty();
        // Between spaces, a name may have several words, and the amount is the last.
        let is_spaced = grid.dialect.separator == Separator::Spaces && purpose.column.is_none();
        let columns = if is_by_position || is_spaced || grid.sample.is_empty() {
            None
        } else {
            Some(columns(grid, index, purpose)?)
        };
        let last_fields = grid
            .sample
            .iter()
            .filter_map(|row| row.fields.last().map(String::as_str));
        let numbers = match &columns {
            Some(columns) => grid.numbers([columns.amount]),
            None if is_by_position => grid.numbers([0]),
            None => Numbers::new(
                grid.options.decimal_comma,
                grid.dialect.separator,
                last_fields,
            ),
        };
        let (checks, width) = match columns {
            Some(_) => (RowChecks::new(grid)?, grid.width()),
            None => (RowChecks::ragged(grid)?, usize::MAX),
        };
        Ok(Self {
            is_by_position,
            columns,
            numbers,
            checks,
            width,
        })
    }
}

fn read(
    grid: &mut Grid<'_>,
    index: &Index<'_>,
    purpose: &Purpose<'_>,
) -> Result<Vec<(u32, Decimal)>> {
    let noun = purpose.noun;
    let layout = AmountLayout::new(grid, index, purpose)?;
    let mut notes = Notes::default();
    let GivenAmounts {
        given,
        count,
        first_unknown,
    } = read_rows(grid, index, &layout, noun, &mut notes)?;
    let mut amounts: Vec<(u32, Decimal)> = (0..)
        .zip(&given)
        .filter_map(|(position, given)| given.map(|(amount, _)| (position, amount)))
        .collect();
    if let Some((line, name)) = first_unknown
        && amounts.is_empty()
    {
        let cause = format!(
            "none of its names is in the input: {}",
            index.unknown(&name)
        );
        return Err(ReadError::at(line, cause));
    }
    if layout.is_by_position && amounts.len() < index.len() {
        return Err(ReadError::new(format!(
            "it has {count} {noun}s without names, and {} are needed",
            index.len()
        )));
    }
    note_unlisted(&given, index, noun, &mut notes);
    round_to_fit(&mut amounts, index.len(), &format!("{noun}s"), &mut notes);
    if let Some(columns) = &layout.columns
        && purpose.column.is_none()
    {
        note_other_numbers(grid, columns, purpose, &mut notes);
    }
    grid.stream.notes.append(notes);
    Ok(amounts)
}

/// What the rows of a file gave.
struct GivenAmounts {
    /// The amount of each vertex or hyperedge, and the line that gave it.
    given: Vec<Option<(Decimal, u64)>>,
    /// The number of rows of data.
    count: u32,
    /// The line and the name of the first row whose name is not in the input.
    first_unknown: Option<(u64, String)>,
}

fn read_rows(
    grid: &mut Grid<'_>,
    index: &Index<'_>,
    layout: &AmountLayout,
    noun: &str,
    notes: &mut Notes,
) -> Result<GivenAmounts> {
    let is_by_position = layout.is_by_position;
    let mut given: Vec<Option<(Decimal, u64)>> = vec![None; index.len()];
    let mut count = 0;
    let mut first_unknown = None;
    grid.stream.each_row(grid.dialect, |row| {
        if !index.has(row.get(0)) && !layout.checks.is_data(row, notes)? {
            return Ok(());
        }
        if row.fields.len() > layout.width || is_by_position && row.fields.len() > 1 {
            return Err(row.error(
                "the row has more fields than the others; does a number hold the separator?",
            ));
        }
        let (name, text) = split(row, layout.columns.as_ref());
        let positions: Vec<u32> = if is_by_position {
            vec![count]
        } else {
            index.find(&name).collect()
        };
        count += 1;
        if positions.is_empty() {
            notes.add("unknown", row.line, || {
                format!("skipped a {noun}: {}", index.unknown(&name))
            });
            first_unknown.get_or_insert((row.line, name));
            return Ok(());
        }
        let amount: Decimal = layout.numbers.amount(text, noun, row.line)?;
        for position in positions {
            give(&mut given, position, amount, row, index, noun)?;
        }
        Ok(())
    })?;
    Ok(GivenAmounts {
        given,
        count,
        first_unknown,
    })
}

/// Sets the amount at a position. Fails if there is no such position, or an earlier row gave it another amount.
fn give(
    given: &mut [Option<(Decimal, u64)>],
    position: u32,
    amount: Decimal,
    row: Row<'_>,
    index: &Index<'_>,
    noun: &str,
) -> Result<()> {
    let slot = given.get_mut(position as usize).ok_or_else(|| {
        row.error(format!(
            "there are more {noun}s than the {} needed",
            index.len()
        ))
    })?;
    if let Some((other, line)) = slot.replace((amount, row.line))
        && other != amount
    {
        return Err(row.error(format!(
            "the {noun} of {} is {amount} here and {other} on line {line}",
            quoted(&index.name(position))
        )));
    }
    Ok(())
}

fn note_unlisted(
    given: &[Option<(Decimal, u64)>],
    index: &Index<'_>,
    noun: &str,
    notes: &mut Notes,
) {
    for (position, _) in (0..).zip(given).filter(|(_, given)| given.is_none()) {
        notes.add("unlisted", None, || {
            format!(
                "{} is not listed, so its {noun} stays as it was: 1 by default",
                quoted(&index.name(position))
            )
        });
    }
}

/// Says which column was guessed to hold the amounts, if another one has numbers too.
fn note_other_numbers(
    grid: &Grid<'_>,
    columns: &AmountTableColumns,
    purpose: &Purpose<'_>,
    notes: &mut Notes,
) {
    let noun = purpose.noun;
    let amount = columns.amount;
    let is_other = |column: &usize| {
        *column != amount && !columns.names.contains(column) && !grid.is_frame_index(*column)
    };
    let mut others = (0..grid.width()).filter(is_other).filter(|&column| {
        matches!(
            grid.kind(column),
            Some(CellKind::Whole | CellKind::Fraction)
        )
    });
    if let Some(other) = others.next() {
        let remark = Remark::from(format!("took the {noun}s from {}", grid.names(&[amount])));
        notes.once(
            None,
            remark.remedy(
                [set(purpose.keyword(), grid.argument(&[other]))],
                "they are there",
            ),
        );
    }
}

/// A row's name and the text of its amount.
fn split<'a>(row: Row<'a>, columns: Option<&AmountTableColumns>) -> (String, &'a str) {
    match columns {
        Some(AmountTableColumns { names, amount }) => {
            (row.key(names).into_owned(), row.get(*amount))
        }
        None if row.fields.len() == 1 && !is_number(row.get(0)) => (row.get(0).to_owned(), ""),
        None => (
            row.iter()
                .take(row.fields.len() - 1)
                .collect::<Vec<_>>()
                .join(" "),
            row.get(row.fields.len() - 1),
        ),
    }
}

/// The columns of the names, and that of the amounts.
fn columns(
    grid: &Grid<'_>,
    index: &Index<'_>,
    purpose: &Purpose<'_>,
) -> Result<AmountTableColumns> {
    let amount = grid.find_one(purpose.column)?;
    let free = || {
        (0..grid.width().max(2))
            .filter(|&column| Some(column) != amount && !grid.is_frame_index(column))
    };
    let names = name_columns(grid, index, purpose, &Vec::from_iter(free()));
    let others = || free().filter(|column| !names.contains(column));
    let numeric = || {
        others().filter(|&column| {
            matches!(
                grid.kind(column),
                Some(CellKind::Whole | CellKind::Fraction)
            )
        })
    };
    let headed = || only(numeric().filter(|&column| grid.role(column) == Some(purpose.role)));
    let found = amount
        .or_else(|| only(others()))
        .or_else(|| only(numeric()))
        .or_else(headed);
    if let Some(amount) = found {
        return Ok(AmountTableColumns { names, amount });
    }
    let noun = purpose.noun;
    let mut error = ReadError::new(format!("cannot tell which column holds the {noun}s"));
    for column in numeric().take(10) {
        let example = quoted(grid.values(column).next().unwrap_or_default());
        error = error.remedy(
            [set(purpose.keyword(), grid.argument(&[column]))],
            format!("the {noun}s are such as {example}"),
        );
    }
    Err(error)
}

/// The columns of the names: those that the input's own headings name, or else one of the `free` ones.
fn name_columns(
    grid: &Grid<'_>,
    index: &Index<'_>,
    purpose: &Purpose<'_>,
    free: &[usize],
) -> Vec<usize> {
    let free = || free.iter().copied();
    let is_known = |&column: &usize| grid.values(column).any(|name| index.has(name));
    let is_by_name = !purpose.name_columns.is_empty()
        && purpose
            .name_columns
            .iter()
            .all(|name| name.parse::<usize>().is_err());
    match grid.find_all(purpose.name_columns) {
        Ok(names) if is_by_name => names,
        _ => {
            let headed = free()
                .filter(|&column| grid.role(column) == Some(index.role))
                .find(is_known);
            // Amounts can be mistaken for numeric names, so only the first column or words count as unheaded names.
            let unheaded = || {
                free()
                    .filter(|&column| {
                        Some(column) == free().next() || grid.kind(column) == Some(CellKind::Word)
                    })
                    .find(is_known)
            };
            vec![headed.or_else(unheaded).or(free().next()).unwrap_or(0)]
        }
    }
}
