//! Small-set vertex expansion, against brute force.

use crate::support::Folder;

const VERTICES: u32 = 8;

/// A path through all vertices, and about a quarter of the other pairs.
fn random_graph(seed: u64) -> Vec<(u32, u32)> {
    let mut edges = Vec::new();
    for right in 0..VERTICES {
        for left in 0..right {
            let pair = u64::from(left * VERTICES + right);
            let hash = (seed + pair * 7).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            if left + 1 == right || hash >> 62 == 0 {
                edges.push((left, right));
            }
        }
    }
    edges
}

/// How many vertices outside the `set`, which has a bit for each vertex, have a neighbour in it.
fn outside_neighbours(edges: &[(u32, u32)], set: u32) -> u32 {
    let mut reached = 0u32;
    for &(left, right) in edges {
        reached |= (set >> left & 1) << right;
        reached |= (set >> right & 1) << left;
    }
    (reached & !set).count_ones()
}

#[test]
fn closed_neighborhoods_give_the_fewest_outside_neighbours() {
    for seed in 1..=6 {
        let edges = random_graph(seed);
        let text: String = edges
            .iter()
            .map(|(left, right)| format!("{left} {right}\n"))
            .collect();
        let folder = Folder::new().with("graph", &text);
        for size in 1..=VERTICES {
            let fewest = (0..1u32 << VERTICES)
                .filter(|set| set.count_ones() == size)
                .map(|set| outside_neighbours(&edges, set))
                .min()
                .unwrap();
            let result = folder.json(&format!(
                "min-union graph --format closed-neighborhoods -p {size}"
            ));
            assert_eq!(result["objective"], size + fewest);
        }
    }
}
