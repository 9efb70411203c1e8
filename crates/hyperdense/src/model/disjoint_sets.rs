//! Union–find with path halving (Tarjan and van Leeuwen, 1984).

/// A partition of the numbers below some count. Each set is known by one member, its *leader*.
pub(crate) struct DisjointSets {
    parents: Vec<u32>,
}

impl DisjointSets {
    /// Each number starts as a set of its own.
    pub(crate) fn new(count: usize) -> Self {
        Self {
            parents: (0..count as u32).collect(),
        }
    }

    #[inline]
    pub(crate) fn leader(&mut self, mut member: u32) -> u32 {
        let parents = &mut self.parents;
        while parents[member as usize] != member {
            let grandparent = parents[parents[member as usize] as usize];
            parents[member as usize] = grandparent;
            member = grandparent;
        }
        member
    }

    /// Puts the set that `leader` leads under another leader.
    #[inline]
    pub(crate) fn attach(&mut self, leader: u32, new_leader: u32) {
        self.parents[leader as usize] = new_leader;
    }

    /// Merges the sets of two members, under the lower of their leaders.
    pub(crate) fn join(&mut self, left: u32, right: u32) {
        let left = self.leader(left);
        let right = self.leader(right);
        self.attach(left.max(right), left.min(right));
    }
}
