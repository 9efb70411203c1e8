//! `qkp`: a Quadratic Knapsack, whose vertices count from 0.
//!
//! After a header `N M [TYPE]` come M lines `I J PROFIT`, where I = J is a single vertex, then the
//! N costs, and then perhaps a line of budgets.

use super::FoundInput;
use super::counts::{claimed, cut_off, numbered};
use crate::Format;
use crate::collect::Sets;
use crate::message::{ReadError, Result};

use crate::stream::Stream;
use crate::text::{Dialect, Numbers, Row};

pub(crate) fn read(stream: &mut Stream) -> Result<FoundInput> {
    let expected = "expected a header with the numbers of vertices and of profits";
    let (line, header) = stream
        .take_row(Dialect::NUMBERS)?
        .ok_or_else(|| ReadError::new(expected))?;
    let ([vertices, profits] | [vertices, profits, _]) = &header[..] else {
        return Err(ReadError::at(line, expected));
    };
    let vertices = claimed(vertices, "vertices", line)?;
    let profits = claimed(profits, "profits", line)? as usize;

    let mut sets = Sets::default();
    let mut budgets = None;
    stream.each_row(Dialect::NUMBERS, |row| {
        let priced = sets.declared.len();
        if sets.len() < profits {
            if row.fields.len() != 3 {
                return Err(row.error(format!(
                    "expected two vertices and a profit, as the header claims {profits} profits"
                )));
            }
            add_profit(&mut sets, row, vertices)?;
        } else if priced + row.fields.len() <= vertices as usize {
            for (vertex, field) in (priced as u32..).zip(row.iter()) {
                sets.declared.push(vertex);
                sets.price(
                    vertex,
                    Numbers::PLAIN.parse(field, "cost", row.line)?,
                    row.line,
                );
            }
        } else if priced < vertices as usize || budgets.is_some() {
            return Err(row.error(format!(
                "expected {profits} profits, {vertices} costs and at most one line of budgets"
            )));
        } else {
            budgets = Some(listed_budgets(row)?);
        }
        Ok(())
    })?;
    if sets.len() < profits {
        return Err(cut_off(line, profits, sets.len(), "profits"));
    }
    if sets.declared.len() < vertices as usize {
        return Err(cut_off(line, vertices, sets.declared.len(), "costs"));
    }
    let budgets = budgets
        .map(|budgets| format!(", suggested budgets {budgets}"))
        .unwrap_or_default();
    Ok(FoundInput::sets(
        Format::Qkp,
        sets,
        format!("one hyperedge per profit, with costs{budgets}"),
    ))
}

/// Takes in a line `I J PROFIT`.
#[inline]
fn add_profit(sets: &mut Sets, row: Row<'_>, vertices: u32) -> Result<()> {
    for end in 0..2 {
        sets.members
            .push(numbered(row.get(end), "a vertex", 0, vertices, row.line)?);
    }
    sets.weigh(
        Numbers::PLAIN.parse(row.get(2), "profit", row.line)?,
        row.line,
    );
    sets.end();
    Ok(())
}

/// The first ten budgets of a line, for the description of the input.
fn listed_budgets(row: Row<'_>) -> Result<String> {
    let mut budgets = Vec::new();
    for field in row.iter().take(10) {
        let budget: hyperdense::Decimal = Numbers::PLAIN.parse(field, "budget", row.line)?;
        budgets.push(budget.to_string());
    }
    Ok(budgets.join(", "))
}
