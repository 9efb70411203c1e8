//! The fractional knapsack, in linear time.

/// Something to pack. Its cost is positive.
#[derive(Clone, Copy, Debug)]
pub(super) struct Item {
    pub(super) value: u64,
    pub(super) cost: u64,
    pub(super) number: u32,
}

/// The best value within `capacity`, rounded down. `packed` hears of each item used, with the fraction of it.
pub(super) fn pack(
    mut items: &mut [Item],
    mut capacity: u64,
    mut packed: impl FnMut(u32, f32),
) -> u64 {
    let cross = |left: &Item, right: &Item| u128::from(left.value) * u128::from(right.cost);
    let cost_of = |items: &[Item]| items.iter().map(|item| item.cost).sum::<u64>();
    let mut value = 0;
    // Halving by value per cost finds the item that is cut, with no need to sort.
    while !items.is_empty() && capacity > 0 {
        let half = if cost_of(items) <= capacity {
            items.len()
        } else {
            items.len() / 2
        };
        if half == 0 {
            let cut = items[0];
            packed(cut.number, capacity as f32 / cut.cost as f32);
            let part = u128::from(cut.value) * u128::from(capacity) / u128::from(cut.cost);
            return value + part as u64;
        } else if half < items.len() {
            items.select_nth_unstable_by(half, |left, right| {
                cross(right, left).cmp(&cross(left, right))
            });
        }
        let (better, worse) = items.split_at_mut(half);
        items = if let Some(left) = capacity.checked_sub(cost_of(better)) {
            capacity = left;
            for item in better {
                value += item.value;
                packed(item.number, 1.0);
            }
            worse
        } else {
            better
        };
    }
    value
}
