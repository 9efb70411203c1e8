//! A ranking as a curve of weight against cost.

/// A sequence of vertices, and those of its prefixes that keep the rules.
pub(crate) struct Prefixes {
    pub(crate) sequence: Vec<u32>,
    /// The prefixes by rising length, from the empty one.
    pub(crate) ends: Vec<Prefix>,
}

/// The first vertices of a sequence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Prefix {
    pub(crate) length: usize,
    pub(crate) cost: u64,
    pub(crate) weight: u64,
}

impl Prefix {
    /// The prefix that is one vertex longer.
    pub(crate) fn extended(self, cost: u64, gain: u64) -> Self {
        Self {
            length: self.length + 1,
            cost: self.cost + cost,
            weight: self.weight + gain,
        }
    }
}

impl Prefixes {
    /// The longest prefix within a budget.
    pub(crate) fn within(&self, budget: u64) -> Prefix {
        self.ends[self.ends.partition_point(|prefix| prefix.cost <= budget) - 1]
    }

    /// The cost and the weight of each prefix.
    pub(crate) fn curve(&self) -> impl Iterator<Item = (u64, u64)> {
        self.ends.iter().map(|prefix| (prefix.cost, prefix.weight))
    }
}
