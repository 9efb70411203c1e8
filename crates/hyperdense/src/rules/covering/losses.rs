//! A queue of the chosen items by what is lost without each, whose keys can change.

const ABSENT: u32 = u32::MAX;

/// A lower key comes first: a lower loss per cost, and then an earlier choice.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Key {
    pub(super) loss_per_cost: f64,
    pub(super) chosen_at: u64,
}

/// A binary heap that knows the place of each item.
pub(super) struct Losses {
    heap: Vec<(Key, u32)>,
    places: Vec<u32>,
}

impl Losses {
    pub(super) fn new(item_count: usize) -> Self {
        Self {
            heap: Vec::new(),
            places: vec![ABSENT; item_count],
        }
    }

    pub(super) fn has(&self, item: u32) -> bool {
        self.places[item as usize] != ABSENT
    }

    pub(super) fn items(&self) -> impl Iterator<Item = u32> {
        self.heap.iter().map(|&(_, item)| item)
    }

    /// The first item other than `spared`, or that one if it is alone.
    pub(super) fn first_but(&self, spared: u32) -> Option<u32> {
        let place = match self.heap[..] {
            [(_, first), second, third, ..] if first == spared => {
                1 + usize::from(third.0 < second.0)
            }
            [(_, first), _] if first == spared => 1,
            _ => 0,
        };
        self.heap.get(place).map(|&(_, item)| item)
    }

    /// Adds an item, or changes its key.
    pub(super) fn set(&mut self, item: u32, key: Key) {
        if !self.has(item) {
            self.places[item as usize] = self.heap.len() as u32;
            self.heap.push((key, item));
        }
        self.settle(self.places[item as usize] as usize, (key, item));
    }

    pub(super) fn remove(&mut self, item: u32) {
        let place = std::mem::replace(&mut self.places[item as usize], ABSENT) as usize;
        if let Some(last) = self.heap.pop()
            && place < self.heap.len()
        {
            self.settle(place, last);
        }
    }

    /// Puts an entry into a vacant place, or as far above or below it as its key demands.
    fn settle(&mut self, mut place: usize, entry: (Key, u32)) {
        while place > 0 && entry.0 < self.heap[(place - 1) / 2].0 {
            self.put(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        while 2 * place + 1 < self.heap.len() {
            let mut child = 2 * place + 1;
            if child + 1 < self.heap.len() && self.heap[child + 1].0 < self.heap[child].0 {
                child += 1;
            }
            if self.heap[child].0 >= entry.0 {
                break;
            }
            self.put(place, self.heap[child]);
            place = child;
        }
        self.put(place, entry);
    }

    fn put(&mut self, place: usize, entry: (Key, u32)) {
        self.heap[place] = entry;
        self.places[entry.1 as usize] = place as u32;
    }
}
