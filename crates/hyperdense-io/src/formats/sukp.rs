//! `sukp`: a Set-Union Knapsack. Its items are the hyperedges, and its elements the vertices.
//!
//! After `m=M n=N knapsack size=C` come M profits, N weights and an M by N matrix of zeros and
//! ones, each under a line of words.

use super::FoundInput;
use super::counts::{claimed, cut_off};
use crate::Format;
use crate::collect::{Sets, StatedAmount};
use crate::message::{ReadError, Result, quoted};

use crate::stream::Stream;
use crate::text::{Dialect, Numbers, Row};

struct SukpHeader {
    line: u64,
    items: u32,
    elements: u32,
    capacity: hyperdense::Decimal,
}

fn read_header(stream: &mut Stream) -> Result<SukpHeader> {
    let expected = "expected a header such as \"m=100 n=85 knapsack size=12015\"";
    let (line, fields) = stream
        .take_row(Dialect::NUMBERS)?
        .ok_or_else(|| ReadError::new(expected))?;
    let header = fields.join(" ");
    let values: Vec<&str> = header
        .split('=')
        .skip(1)
        .filter_map(|rest| rest.split_whitespace().next())
        .collect();
    let [items, elements, capacity] = values[..] else {
        return Err(ReadError::at(line, expected));
    };
    let items = claimed(items, "items", line)?;
    let elements = claimed(elements, "elements", line)?;
    let capacity = Numbers::PLAIN.parse(capacity, "capacity", line)?;
    Ok(SukpHeader {
        line,
        items,
        elements,
        capacity,
    })
}

pub(crate) fn read(stream: &mut Stream) -> Result<FoundInput> {
    let SukpHeader {
        line,
        items,
        elements,
        capacity,
    } = read_header(stream)?;
    let mut sets = Sets::default();
    let mut column = 0;
    stream.each_row(Dialect::NUMBERS, |row| {
        let profits = sets.weights.len() as u32;
        let costs = sets.declared.len() as u32;
        if row.get(0).starts_with(char::is_alphabetic) {
            let is_between = [(0, 0), (items, 0), (items, elements)].contains(&(profits, costs))
                && sets.len() + column as usize == 0;
            let counts = format!("{profits} of {items} profits and {costs} of {elements} weights");
            return if is_between {
                Ok(())
            } else {
                Err(row.error(format!("a line of words comes after {counts}")))
            };
        }
        for field in row.iter() {
            if sets.weights.len() < items as usize {
                let value: hyperdense::Decimal = Numbers::PLAIN.parse(field, "profit", row.line)?;
                sets.weights.push(StatedAmount::new(
                    sets.weights.len() as u32,
                    row.line,
                    value,
                ));
            } else if sets.declared.len() < elements as usize {
                let element = sets.declared.len() as u32 + 1;
                sets.declared.push(element);
                sets.price(
                    element,
                    Numbers::PLAIN.parse(field, "weight", row.line)?,
                    row.line,
                );
            } else if sets.len() == items as usize || elements == 0 {
                return Err(row.error(format!(
                    "the matrix has more than {items} rows of {elements}"
                )));
            } else {
                column = add_entry(&mut sets, row, field, column + 1, elements)?;
            }
        }
        sets.check_size()
    })?;
    if sets.declared.len() < elements as usize {
        return Err(cut_off(line, elements, sets.declared.len(), "elements"));
    }
    if sets.len() < items as usize {
        return Err(cut_off(line, items, sets.len(), "rows of the matrix"));
    }
    let meaning = format!("one hyperedge per item, one vertex per element, capacity {capacity}");
    Ok(FoundInput {
        capacity: Some(capacity),
        ..FoundInput::sets(Format::Sukp, sets, meaning)
    })
}

/// Takes in the entry of the matrix in a column, from 1. Returns how many entries the open row of the matrix then has.
#[inline]
fn add_entry(
    sets: &mut Sets,
    row: Row<'_>,
    field: &str,
    column: u32,
    elements: u32,
) -> Result<u32> {
    match field {
        "0" => {}
        "1" => sets.members.push(column),
        _ => {
            let cause = format!(
                "the matrix holds {}, which is neither 0 nor 1",
                quoted(field)
            );
            return Err(row.error(cause));
        }
    }
    if column < elements {
        return Ok(column);
    }
    sets.end();
    Ok(0)
}
