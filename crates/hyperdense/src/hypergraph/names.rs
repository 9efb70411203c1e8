//! The names of vertices or hyperedges.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::sync::OnceLock;

use foldhash::fast::FixedState;
use hashbrown::HashTable;

/// Names by position, and positions by name.
#[derive(Clone, Debug)]
pub(crate) enum Names {
    /// Each is named by its position, counted from `first`, which takes no memory.
    Numbered {
        first: u64,
    },
    Listed(NameList),
}

impl Names {
    pub(crate) fn get(&self, position: u32) -> Cow<'_, str> {
        match self {
            Self::Numbered { first } => (first + u64::from(position)).to_string().into(),
            Self::Listed(list) => list.get(position).into(),
        }
    }

    /// The position of a name among `count` names.
    pub(crate) fn find(&self, name: &str, count: usize) -> Option<u32> {
        match self {
            Self::Numbered { first } => {
                let position = u32::try_from(name.parse::<u64>().ok()?.checked_sub(*first)?).ok()?;
                // Names are text, so `007` does not find 7.
                ((position as usize) < count && self.get(position) == name).then_some(position)
            }
            Self::Listed(list) => list.find(name),
        }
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
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn get(&self, position: u32) -> &str {
        let position = position as usize;
        let start = if position == 0 { 0 } else { self.ends[position - 1] };
        &self.text[start..self.ends[position]]
    }

    pub(crate) fn push(&mut self, name: &str) -> u32 {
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
    pub(crate) fn find(&self, name: &str) -> Option<u32> {
        let positions = self.positions.get_or_init(|| {
            let mut positions = HashTable::with_capacity(self.len());
            (0..self.len() as u32).for_each(|position| self.enter(&mut positions, position));
            positions
        });
        positions.find(hash(name), |&position| self.get(position) == name).copied()
    }

    fn enter(&self, positions: &mut HashTable<u32>, position: u32) {
        let name = self.get(position);
        positions
            .entry(hash(name), |&other| self.get(other) == name, |&other| hash(self.get(other)))
            .or_insert(position);
    }
}

fn hash(name: &str) -> u64 {
    FixedState::default().hash_one(name)
}
