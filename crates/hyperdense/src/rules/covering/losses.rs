//! A queue of the chosen items by what is lost without each, whose keys can change.

const ABSENT: u32 = u32::MAX;

/// A lower key comes first: a lower loss per cost, and then an earlier choice.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct LossKey {
    pub(super) loss_per_cost: f64,
    pub(super) chosen_at: u64,
}

#[derive(Clone, Copy)]
struct HeapEntry {
    key: LossKey,
    item: u32,
}

/// A binary heap that knows the place of each item.
pub(super) struct Losses {
    heap: Vec<HeapEntry>,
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
        self.heap.iter().map(|entry| entry.item)
    }

    /// The first item other than `spared`, or that one if it is alone.
    pub(super) fn first_but(&self, spared: u32) -> Option<u32> {
        let place = match self.heap[..] {
            [first, second, third, ..] if first.item == spared => {
                1 + usize::from(third.key < second.key)
            }
            [first, _] if first.item == spared => 1,
            _ => 0,
        };
        self.heap.get(place).map(|entry| entry.item)
    }

    /// Adds an item, or changes its key.
    pub(super) fn set(&mut self, item: u32, key: LossKey) {
        if !self.has(item) {
            self.places[item as usize] = self.heap.len() as u32;
            self.heap.push(HeapEntry { key, item });
        }
        self.settle(self.places[item as usize] as usize, HeapEntry { key, item });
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
    fn settle(&mut self, mut place: usize, entry: HeapEntry) {
        while place > 0 && entry.key < self.heap[(place - 1) / 2].key {
            self.put(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        while 2 * place + 1 < self.heap.len() {
            let mut child = 2 * place + 1;
            if child + 1 < self.heap.len() && self.heap[child + 1].key < self.heap[child].key {
                child += 1;
            }
            if self.heap[child].key >= entry.key {
                break;
            }
            self.put(place, self.heap[child]);
            place = child;
        }
        self.put(place, entry);
    }

    fn put(&mut self, place: usize, entry: HeapEntry) {
        self.heap[place] = entry;
        self.places[entry.item as usize] = place as u32;
    }
}
