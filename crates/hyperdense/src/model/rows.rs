//! Rows of numbers in two flat arrays.

use std::hash::BuildHasher;
use std::ops::Range;

use rayon::prelude::*;

/// A list of lists: the vertices of each hyperedge, or the hyperedges of each vertex.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rows {
    /// Row `i` is `items[starts[i]..starts[i + 1]]`.
    pub(crate) starts: Vec<u32>,
    pub(crate) items: Vec<u32>,
}

impl Default for Rows {
    fn default() -> Self {
        Self {
            starts: vec![0],
            items: Vec::new(),
        }
    }
}

impl Rows {
    /// For each of `count` numbers, those that are paired with it, in rising order.
    pub(crate) fn of_pairs(count: usize, pairs: impl Iterator<Item = (u32, u32)>) -> Self {
        let mut pairs: Vec<(u32, u32)> = pairs.collect();
        pairs.sort_unstable();
        let mut starts = vec![0; count + 1];
        for &(row, _) in &pairs {
            starts[row as usize + 1] += 1;
        }
        for row in 0..count {
            starts[row + 1] += starts[row];
        }
        let items = pairs.into_iter().map(|(_, item)| item).collect();
        Self { starts, items }
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Makes room for as many more rows and numbers as the other has.
    pub(crate) fn reserve_like(&mut self, other: &Self) {
        self.starts.reserve(other.len());
        self.items.reserve(other.items.len());
    }

    /// Where a row lies in `items`.
    #[inline]
    pub(crate) fn span(&self, row: u32) -> Range<usize> {
        self.starts[row as usize] as usize..self.starts[row as usize + 1] as usize
    }

    #[inline]
    pub(crate) fn row(&self, row: u32) -> &[u32] {
        &self.items[self.span(row)]
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[u32]> + Clone {
        self.starts
            .windows(2)
            .map(|ends| &self.items[ends[0] as usize..ends[1] as usize])
    }

    #[inline]
    pub(crate) fn push(&mut self, row: impl IntoIterator<Item = u32>) {
        self.items.extend(row);
        self.starts.push(self.items.len() as u32);
    }

    /// These rows in rising order of their numbers, and then of what `tie` says.
    pub(in crate::model) fn sorted(
        &self,
        rows: impl Iterator<Item = u32>,
        tie: impl Fn(u32) -> u32,
    ) -> Vec<u32> {
        // The first numbers of a row, packed into one key, settle most comparisons without a visit to the rows.
        let largest = self.items.iter().max().map_or(0, |&item| u64::from(item));
        let bits = (largest + 1).ilog2() + 1;
        let keyed = |row: u32| {
            let mut key = 0u128;
            for (place, &item) in (1..=96 / bits).zip(self.row(row)) {
                key |= (u128::from(item) + 1) << (128 - place * bits);
            }
            key | u128::from(row)
        };
        let mut keys: Vec<u128> = rows.map(keyed).collect();
        keys.sort_unstable();
        for alike in keys.chunk_by_mut(|left, right| left >> 32 == right >> 32) {
            alike.sort_unstable_by_key(|&key| (self.row(key as u32), tie(key as u32)));
        }
        keys.into_iter().map(|key| key as u32).collect()
    }

    /// Sorts each row and drops its repeats, in place.
    pub(in crate::model) fn sort_each(&mut self) {
        if sort_between(&self.starts, &mut self.items) {
            let mut start = 0;
            let mut kept = 0;
            for end in &mut self.starts[1..] {
                let first_kept = kept;
                for position in start..*end as usize {
                    if kept == first_kept || self.items[kept - 1] != self.items[position] {
                        self.items[kept] = self.items[position];
                        kept += 1;
                    }
                }
                start = *end as usize;
                *end = kept as u32;
            }
            self.items.truncate(kept);
        }
        self.items.shrink_to_fit();
    }

    /// How many different rows there are. One table of them all would miss the cache at every step, so they are
    /// sorted by a hash first.
    pub(crate) fn distinct_count(&self) -> usize {
        let hasher = foldhash::fast::RandomState::default();
        let hashed = |row: u32| (hasher.hash_one(self.row(row)) as u32, row);
        let rows = 0..self.starts.len() as u32 - 1;
        let mut hashes: Vec<(u32, u32)> = rows.into_par_iter().map(hashed).collect();
        hashes.par_sort_unstable_by_key(|&(hash, _)| hash);
        let count = |alike: &[(u32, u32)]| {
            let rows = alike.iter().map(|&(_, row)| self.row(row));
            if rows.clone().skip(1).all(|row| row == self.row(alike[0].1)) {
                1
            } else {
                rows.collect::<foldhash::HashSet<_>>().len()
            }
        };
        hashes
            .par_chunk_by(|left, right| left.0 == right.0)
            .map(count)
            .sum()
    }

    /// For each of `columns` numbers, the rows that hold it, in rising order.
    pub(crate) fn transposed(&self, columns: usize) -> Self {
        // Counted two places late, so that filling moves each start to where it belongs.
        let mut starts = vec![0u32; columns + 2];
        for &item in &self.items {
            starts[item as usize + 2] += 1;
        }
        for column in 2..starts.len() {
            starts[column] += starts[column - 1];
        }
        let mut items = vec![0; self.items.len()];
        for (number, row) in self.iter().enumerate() {
            for &item in row {
                let next = &mut starts[item as usize + 1];
                items[*next as usize] = number as u32;
                *next += 1;
            }
        }
        starts.pop();
        Self { starts, items }
    }
}

/// Sorts the rows that `starts` bounds and `items` holds, on all threads. Says whether any has a repeat.
fn sort_between(starts: &[u32], items: &mut [u32]) -> bool {
    const ROWS_PER_TASK: usize = 1 << 17;
    let first = starts[0];
    if starts.len() > ROWS_PER_TASK {
        let middle = starts.len() / 2;
        let (left, right) = items.split_at_mut((starts[middle] - first) as usize);
        let (left_repeats, right_repeats) = rayon::join(
            || sort_between(&starts[..=middle], left),
            || sort_between(&starts[middle..], right),
        );
        return left_repeats || right_repeats;
    }
    let mut repeats = false;
    for ends in starts.windows(2) {
        let row = &mut items[(ends[0] - first) as usize..(ends[1] - first) as usize];
        match row {
            // The edges of a graph come in either order, so a branch on it would be mispredicted.
            [left, right] => {
                let smaller = (*left).min(*right);
                let larger = (*left).max(*right);
                *left = smaller;
                *right = larger;
            }
            _ => row.sort_unstable(),
        }
        repeats |= row.windows(2).any(|pair| pair[0] == pair[1]);
    }
    repeats
}

#[cfg(test)]
mod tests {
    use super::Rows;

    /// Among so many rows, some ten pairs have the same hash.
    #[test]
    fn different_rows_count_apart_even_where_their_hashes_meet() {
        let mut rows = Rows::default();
        for number in (0..300_000).chain(0..1_000) {
            rows.push([number, number / 2]);
        }
        assert_eq!(rows.distinct_count(), 300_000);
        assert_eq!(Rows::default().distinct_count(), 0);
    }
}
