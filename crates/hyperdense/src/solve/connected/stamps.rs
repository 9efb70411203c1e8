//! A set of small numbers that is emptied at no cost.

#[derive(Clone)]
pub(super) struct Stamps {
    stamps: Vec<u64>,
    now: u64,
}

impl Stamps {
    /// An empty set of numbers below `count`.
    pub(super) fn new(count: usize) -> Self {
        Self {
            stamps: vec![0; count],
            now: 1,
        }
    }

    pub(super) fn clear(&mut self) {
        self.now += 1;
    }

    #[inline]
    pub(super) fn contains(&self, number: u32) -> bool {
        self.stamps[number as usize] == self.now
    }

    /// Returns whether the number is new to the set.
    #[inline]
    pub(super) fn insert(&mut self, number: u32) -> bool {
        let is_new = !self.contains(number);
        self.stamps[number as usize] = self.now;
        is_new
    }

    pub(super) fn remove(&mut self, number: u32) {
        self.stamps[number as usize] = 0;
    }
}
