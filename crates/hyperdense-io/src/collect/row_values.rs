//! What each row of an order log is worth, in eight bytes a row.

use rayon::prelude::*;

use super::Token;
use crate::text::Signed;

/// Codes from here on are positions among the values that are no whole number of cents.
const FIRST_ODD: i32 = 1 << 30;
/// The hyperedge of rows that have been left out.
const FORGOTTEN: u32 = u32::MAX;

/// Each row's hyperedge, vertex and value. The rows stay in the blocks that they were read in, since joining those
/// would hold them twice for a while.
#[derive(Clone, Debug, Default)]
pub(crate) struct RowValues {
    blocks: Vec<ValueBlock>,
}

#[derive(Clone, Debug, Default)]
struct ValueBlock {
    runs: Vec<EdgeRun>,
    /// A vertex, and the code of its value: a number of cents, or a position in `odd_values`.
    rows: Vec<(Token, i32)>,
    odd_values: Vec<f64>,
}

/// Consecutive rows of one hyperedge.
#[derive(Clone, Copy, Debug)]
struct EdgeRun {
    edge: u32,
    /// The position in its block after the run's last row.
    end: u32,
}

impl RowValues {
    pub(crate) fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    /// Adds a row, or one of the `parts` among which a row's value is divided.
    #[inline]
    pub(crate) fn push(&mut self, edge: u32, vertex: Token, value: Signed, parts: usize) {
        let block = match self.blocks.last_mut() {
            Some(block) if block.rows.len() < FIRST_ODD as usize => block,
            _ => self.blocks.push_mut(ValueBlock::default()),
        };
        let code = match cents(value) {
            Some(cents) if parts == 1 => cents,
            _ => {
                block.odd_values.push(value.to_f64() / parts as f64);
                FIRST_ODD + (block.odd_values.len() as i32 - 1)
            }
        };
        block.rows.push((vertex, code));
        let end = block.rows.len() as u32;
        match block.runs.last_mut() {
            Some(run) if run.edge == edge => run.end = end,
            _ => block.runs.push(EdgeRun { edge, end }),
        }
    }

    /// Gives each hyperedge its new number, or forgets its rows.
    pub(super) fn renumber(&mut self, new: impl Fn(u32) -> Option<u32>) {
        for block in &mut self.blocks {
            let mut start = 0;
            for EdgeRun { edge, end } in &mut block.runs {
                if *edge != FORGOTTEN {
                    *edge = new(*edge).unwrap_or(FORGOTTEN);
                }
                // The vertex of a forgotten row may be in no hyperedge any more, so it must not be looked up.
                if *edge == FORGOTTEN {
                    block.rows[start..*end as usize].fill((Token::MAX, 0));
                }
                start = *end as usize;
            }
        }
    }

    pub(super) fn rename(&mut self, new: impl Fn(Token) -> Token + Sync) {
        self.blocks.par_iter_mut().for_each(|block| {
            for (vertex, _) in &mut block.rows {
                if *vertex != Token::MAX {
                    *vertex = new(*vertex);
                }
            }
        });
    }

    pub(super) fn append(&mut self, later: Self) {
        for mut block in later.blocks {
            block.rows.shrink_to_fit();
            block.runs.shrink_to_fit();
            self.blocks.push(block);
        }
    }

    /// For each of `vertex_count` vertices, the worth of its rows in the first `edge_count` hyperedges.
    pub(crate) fn totals(&self, vertex_count: usize, edge_count: usize) -> Vec<f64> {
        let mut totals = vec![0.0; vertex_count];
        self.for_each_row(edge_count, |_, vertex, value| {
            if let Some(total) = totals.get_mut(vertex as usize) {
                *total += value;
            }
        });
        totals
    }

    /// Visits the hyperedge, the vertex and the value of each row of the first `edge_count` hyperedges.
    #[inline]
    pub(crate) fn for_each_row(&self, edge_count: usize, mut visit: impl FnMut(u32, Token, f64)) {
        for block in &self.blocks {
            let mut start = 0;
            for &EdgeRun { edge, end } in &block.runs {
                if (edge as usize) < edge_count {
                    for &(vertex, code) in &block.rows[start..end as usize] {
                        visit(edge, vertex, block.value(code));
                    }
                }
                start = end as usize;
            }
        }
    }
}

impl ValueBlock {
    fn value(&self, code: i32) -> f64 {
        if code < FIRST_ODD {
            f64::from(code) / 100.0
        } else {
            self.odd_values[(code - FIRST_ODD) as usize]
        }
    }
}

#[inline]
fn cents(value: Signed) -> Option<i32> {
    let factor = [100, 10, 1].get(value.size.places() as usize)?;
    let cents = i32::try_from(value.size.units())
        .ok()?
        .checked_mul(*factor)
        .filter(|&cents| cents < FIRST_ODD)?;
    Some(if value.is_negative { -cents } else { cents })
}
