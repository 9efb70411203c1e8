//! Minimum p-Union from one densest part after another.
//!
//! - **Source:** Algorithm 1, with its test moved before the first round. As printed it always takes
//!   a densest part, which breaks the bound when p ≤ √m. The choice among the hyperedges of a part that
//!   has too many, and among the smallest ones, is [`FreeChoice`].
//! - **Guarantee** (Theorem 3.1): at most 2√m times the optimum, where m counts repeats.
//! - **Cost:** one minimum expansion, a few minimum cuts, for each round; there are fewer than p rounds.
//! - **Needs:** costs and weights of 1.

use super::FreeChoice;
use super::cover::GrowingCover;
use crate::engine::densest_part;
use crate::model::Incidence;
use crate::run::Meter;

/// The union of `target` hyperedges.
pub(super) fn densest_parts(
    graph: &Incidence,
    target: u64,
    free_choice: FreeChoice,
    meter: &mut Meter,
) -> Vec<u32> {
    let mut cover = GrowingCover::new(graph, target, free_choice);
    // A whole number is above √m exactly when it is above √m rounded down.
    while cover.missing > graph.edge_count().isqrt() as u64 && !meter.spend(4 * graph.size()) {
        let part = densest_part(&cover.rest(), 1, meter);
        cover.take_within(&part.vertices, meter);
    }
    cover.finish_with_smallest(meter);
    cover.vertices()
}
