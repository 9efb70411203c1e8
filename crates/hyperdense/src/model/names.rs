//! The names of vertices or hyperedges.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::sync::OnceLock;

use foldhash::fast::FixedState;
use hashbrown::HashTable;

/// Names by position, and positions by name. They are held in the smallest form that fits them all.
#[derive(Clone, Debug)]
pub(crate) enum Names {
    /// Consecutive numbers, which take no memory.
    Consecutive {
        first: u64,
        count: usize,
    },
    /// Numbers that rise strictly.
    Rising(Vec<u64>),
    Listed(NameList),
}

impl Default for Names {
    fn default() -> Self {
        Self::positions(0)
    }
}

impl Names {
    /// The numbers from 1 to `count`.
    pub(crate) fn positions(count: usize) -> Self {
        Self::Consecutive { first: 1, count }
    }

    pub(crate) fn are_positions(&self) -> bool {
        matches!(self, Self::Consecutive { first: 1, .. })
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Consecutive { count, .. } => *count,
            Self::Rising(numbers) => numbers.len(),
            Self::Listed(list) => list.len(),
        }
    }

    pub(crate) fn get(&self, position: u32) -> Cow<'_, str> {
        match self {
            Self::Consecutive { first, count } => {
                assert!(
                    (position as usize) < *count,
                    "there is no number {position} among {count} names"
                );
                (first + u64::from(position)).to_string().into()
            }
            Self::Rising(numbers) => numbers[position as usize].to_string().into(),
            Self::Listed(list) => list.get(position).into(),
        }
    }

    /// The first position that has this name.
    pub(crate) fn find(&self, name: &str) -> Option<u32> {
        let position = match self {
            Self::Consecutive { first, .. } => {
                usize::try_from(name.parse::<u64>().ok()?.checked_sub(*first)?).ok()?
            }
            Self::Rising(numbers) => numbers.binary_search(&name.parse().ok()?).ok()?,
            Self::Listed(list) => return list.find(name),
        };
        // Names are text, so `007` does not find 7.
        (position < self.len() && self.get(position as u32) == name).then_some(position as u32)
    }

    /// The positions, by the bytes of their names.
    pub(crate) fn sorted(&self) -> Vec<u32> {
        // The first bytes settle most comparisons without a visit to the names.
        let keyed = |position: u32| {
            let mut key = [0; 16];
            for (byte, own) in key[..12].iter_mut().zip(self.get(position).bytes()) {
                *byte = own;
            }
            u128::from_be_bytes(key) | u128::from(position)
        };
        let mut keys: Vec<u128> = (0..self.len() as u32).map(keyed).collect();
        keys.sort_unstable();
        for alike in keys.chunk_by_mut(|left, right| left >> 32 == right >> 32) {
            alike.sort_by_cached_key(|&key| self.get(key as u32));
        }
        keys.into_iter().map(|key| key as u32).collect()
    }

    pub(crate) fn push(&mut self, name: &str) -> u32 {
        if let Self::Listed(list) = self {
            return list.push(name);
        }
        let mut list = NameList::default();
        for position in 0..self.len() as u32 {
            list.push(&self.get(position));
        }
        *self = Self::Listed(list);
        self.push(name)
    }

    pub(crate) fn push_number(&mut self, number: u64) -> u32 {
        match self {
            Self::Consecutive { count: 0, .. } => {
                *self = Self::Consecutive {
                    first: number,
                    count: 1,
                }
            }
            Self::Consecutive { first, count }
                if number.checked_sub(*first) == Some(*count as u64) =>
            {
                *count += 1
            }
            Self::Consecutive { first, count } if number.saturating_sub(*first) > *count as u64 => {
                *self = Self::Rising((*first..*first + *count as u64).chain([number]).collect());
            }
            Self::Rising(numbers) if numbers.last() < Some(&number) => numbers.push(number),
            _ => return self.push(&number.to_string()),
        }
        self.len() as u32 - 1
    }
}

/// Names end to end in one string.
#[derive(Clone, Debug, Default)]
pub(crate) struct NameList {
    text: String,
    ends: Vec<usize>,
    /// Built by the first search, since most runs look up no name.
    positions: OnceLock<HashTable<u32>>,
}

impl NameList {
    fn len(&self) -> usize {
        self.ends.len()
    }

    fn get(&self, position: u32) -> &str {
        let position = position as usize;
        let start = if position == 0 {
            0
        } else {
            self.ends[position - 1]
        };
        &self.text[start..self.ends[position]]
    }

    fn push(&mut self, name: &str) -> u32 {
        let position = self.len() as u32;
        self.text.push_str(name);
        self.ends.push(self.text.len());
        if let Some(mut positions) = self.positions.take() {
            self.enter(&mut positions, position);
            self.positions = positions.into();
        }
        position
    }

    /// The first position that has this name.
    fn find(&self, name: &str) -> Option<u32> {
        let positions = self.positions.get_or_init(|| {
            let mut positions = HashTable::with_capacity(self.len());
            for position in 0..self.len() as u32 {
                self.enter(&mut positions, position);
            }
            positions
        });
        positions
            .find(hash(name), |&position| self.get(position) == name)
            .copied()
    }

    fn enter(&self, positions: &mut HashTable<u32>, position: u32) {
        let name = self.get(position);
        positions
            .entry(
                hash(name),
                |&other| self.get(other) == name,
                |&other| hash(self.get(other)),
            )
            .or_insert(position);
    }
}

fn hash(name: &str) -> u64 {
    FixedState::default().hash_one(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_gives_back_and_finds_its_names() {
        for numbers in [
            &[5, 6, 7][..],
            &[5, 6, 9, 40],
            &[5, 9, 2],
            &[5, 5],
            &[u64::MAX, 0],
            &[0, u64::MAX],
        ] {
            let mut names = Names::default();
            for (position, &number) in (0..).zip(numbers) {
                assert_eq!(names.push_number(number), position);
            }
            for with_word in [false, true] {
                for (position, number) in (0..).zip(numbers) {
                    assert_eq!(names.get(position), number.to_string());
                    let first = numbers
                        .iter()
                        .position(|other| other == number)
                        .map(|first| first as u32);
                    assert_eq!(names.find(&number.to_string()), first);
                }
                assert_eq!(
                    [names.find("05"), names.find("+5"), names.find("8")],
                    [None; 3]
                );
                assert_eq!(names.find("gin").is_some(), with_word);
                names.push("gin");
            }
        }
    }
}
