//! Finds the rows that hold all the numbers of another.

use crate::model::Rows;

pub(super) struct Containment<'a> {
    rows: &'a Rows,
    /// For each number, the rows that hold it.
    holders: &'a Rows,
    /// For each row, one bit for each of its numbers. Most rows that do not hold another lack one of its bits.
    signatures: Vec<u128>,
    /// The work done since this was last taken.
    pub(super) work: usize,
}

impl<'a> Containment<'a> {
    /// Each of the `rows` rises, and `holders` is their transpose.
    pub(super) fn new(rows: &'a Rows, holders: &'a Rows) -> Self {
        let bit = |&number: &u32| 1u128 << (number.wrapping_mul(0x9e37_79b9) >> 25);
        let signature = |row: &[u32]| row.iter().map(bit).fold(0, |all, bit| all | bit);
        Self {
            rows,
            holders,
            signatures: rows.iter().map(signature).collect(),
            work: rows.items.len(),
        }
    }

    /// The other rows that hold all of this one, of those that `is_wanted`. An empty row has none.
    pub(super) fn containers(
        &mut self,
        row: u32,
        mut is_wanted: impl FnMut(u32) -> bool,
    ) -> impl Iterator<Item = u32> {
        let rows = self.rows;
        let holders = self.holders;
        let own = rows.row(row);
        let fewest = own
            .iter()
            .map(|&number| holders.row(number))
            .min_by_key(|holders| holders.len());
        let signature = self.signatures[row as usize];
        self.work += 2 * own.len() + 4;
        fewest.into_iter().flatten().copied().filter(move |&other| {
            self.work += 1;
            signature & !self.signatures[other as usize] == 0
                && other != row
                && rows.span(other).len() >= own.len()
                && is_wanted(other)
                && holds_all(rows.row(other), own, &mut self.work)
        })
    }
}

fn holds_all(outer: &[u32], inner: &[u32], work: &mut usize) -> bool {
    inner.iter().all(|number| {
        *work += 6;
        outer.binary_search(number).is_ok()
    })
}
