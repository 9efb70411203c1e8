//! Partial selections, as the dynamic programme stores them.

use crate::flow::Price;

/// The cost and weight of a partial selection, and how to find its vertices again.
#[derive(Clone, Copy, Debug)]
pub(super) struct Label {
    pub(super) cost: i64,
    pub(super) weight: i64,
    /// Its last finished segment in the [`SegmentTrail`].
    pub(super) trail: u32,
    /// Where its unfinished segment began, or [`FINISHED`].
    pub(super) opening: u32,
}

pub(super) const FINISHED: u32 = u32::MAX;

impl Label {
    pub(super) const EMPTY: Self = Self {
        cost: 0,
        weight: 0,
        trail: 0,
        opening: FINISHED,
    };

    #[inline]
    pub(super) fn value(&self, price: Price) -> i128 {
        price.value(self.cost, self.weight)
    }

    #[inline]
    pub(super) fn shifted(self, cost: i64, weight: i64) -> Self {
        Self {
            cost: self.cost + cost,
            weight: self.weight + weight,
            ..self
        }
    }
}

/// Fills `front` with the labels of two fronts that no other beats. In a *front*, both cost and
/// weight rise strictly. Of two equal labels, the one from `old` stays.
#[inline]
pub(super) fn merge(
    old: impl Iterator<Item = Label>,
    new: impl Iterator<Item = Label>,
    front: &mut Vec<Label>,
) {
    front.clear();
    let mut heaviest = i64::MIN;
    let mut offer = |label: Label| {
        if label.weight > heaviest {
            heaviest = label.weight;
            front.push(label);
        }
    };
    let mut old = old.peekable();
    for label in new {
        while let Some(earlier) =
            old.next_if(|other| (other.cost, label.weight) <= (label.cost, other.weight))
        {
            offer(earlier);
        }
        offer(label);
    }
    for label in old {
        offer(label);
    }
}

/// Cuts a front to about half of `width`: its two ends, and the best value in each of some equal
/// ranges of cost. Keeping only the best values would lose the labels that end near the budget.
pub(super) fn thin(front: &mut Vec<Label>, width: usize, price: Price) {
    let first = front[0];
    let last = front[front.len() - 1];
    let range = (last.cost - first.cost) / (width as i64 / 2) + 1;
    let bests = front[1..front.len() - 1]
        .chunk_by(|left, right| {
            (left.cost - first.cost) / range == (right.cost - first.cost) / range
        })
        .filter_map(|labels| {
            labels
                .iter()
                .max_by_key(|label| label.value(price))
                .copied()
        });
    *front = [first].into_iter().chain(bests).chain([last]).collect();
}

/// The finished segments of all labels, as a tree whose root, number 0, is the empty selection.
pub(super) struct SegmentTrail {
    /// A parent always comes before its children.
    segments: Vec<TrailSegment>,
}

#[derive(Clone, Copy, Default)]
struct TrailSegment {
    parent: u32,
    start: u32,
    end: u32,
}

impl SegmentTrail {
    pub(super) fn new() -> Self {
        Self {
            segments: vec![TrailSegment::default()],
        }
    }

    pub(super) fn len(&self) -> usize {
        self.segments.len()
    }

    /// Ends the label's unfinished segment at a boundary.
    #[inline]
    pub(super) fn finish(&mut self, label: &mut Label, end: u32) {
        self.segments.push(TrailSegment {
            parent: label.trail,
            start: label.opening,
            end,
        });
        label.trail = self.segments.len() as u32 - 1;
        label.opening = FINISHED;
    }

    /// The vertices of a finished label, in falling order.
    pub(super) fn vertices(&self, label: &Label) -> Vec<u32> {
        let mut vertices = Vec::new();
        let mut number = label.trail;
        while number != 0 {
            let segment = self.segments[number as usize];
            vertices.extend((segment.start..segment.end).rev());
            number = segment.parent;
        }
        vertices
    }

    /// Forgets the segments that no label of these fronts uses.
    pub(super) fn collect_garbage(&mut self, fronts: &mut [&mut Vec<Label>]) {
        // Each number is first a mark, and then the segment's new place.
        let mut numbers = vec![0u32; self.len()];
        for front in fronts.iter() {
            for label in front.iter() {
                numbers[label.trail as usize] = 1;
            }
        }
        for number in (1..self.len()).rev() {
            numbers[self.segments[number].parent as usize] |= numbers[number];
        }
        numbers[0] = 0;
        let mut kept = 1;
        for number in 1..self.len() {
            if numbers[number] != 0 {
                let segment = self.segments[number];
                self.segments[kept] = TrailSegment {
                    parent: numbers[segment.parent as usize],
                    ..segment
                };
                numbers[number] = kept as u32;
                kept += 1;
            }
        }
        self.segments.truncate(kept);
        for front in fronts {
            for label in front.iter_mut() {
                label.trail = numbers[label.trail as usize];
            }
        }
    }
}
