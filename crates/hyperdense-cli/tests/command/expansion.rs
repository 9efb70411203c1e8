//! Small-set vertex expansion, against brute force.

use crate::support::Folder;

#[test]
fn closed_neighborhoods_give_the_fewest_outside_neighbours() {
    const COUNT: u32 = 8;
    for seed in 1..=6u64 {
        let is_drawn = |left: u32, right: u32| {
            (seed + u64::from(left * COUNT + right) * 7).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 62
                == 0
        };
        let pairs = (0..COUNT).flat_map(|right| (0..right).map(move |left| (left, right)));
        let edges: Vec<_> = pairs
            .filter(|&(left, right)| left + 1 == right || is_drawn(left, right))
            .collect();
        let folder = Folder::new().with(
            "graph",
            &String::from_iter(
                edges
                    .iter()
                    .map(|(left, right)| format!("{left} {right}\n")),
            ),
        );
        let outside = |set: u32| {
            let reached = edges
                .iter()
                .map(|&(left, right)| (set >> left & 1) << right | (set >> right & 1) << left);
            (reached.fold(0, |all, own| all | own) & !set).count_ones()
        };
        for size in 1..=COUNT {
            let fewest = (0..1u32 << COUNT)
                .filter(|set| set.count_ones() == size)
                .map(outside)
                .min()
                .unwrap();
            assert_eq!(
                folder.json(&format!(
                    "min-union graph --format closed-neighborhoods -p {size}"
                ))["objective"],
                size + fewest
            );
        }
    }
}
