//! Minimum p-Union: Algorithm 1 and Theorem 6.1.

use super::*;
use crate::paper::greedy_layers::Hubs;
use crate::paper::low_rank_union::{layer_size, link_budget, low_rank_round, with_one_hub};

fn sqrt_m(graph: &Incidence, target: usize) -> usize {
    answer(
        graph,
        Goal::MinUnion {
            target: target as u64,
        },
        Algorithm::SqrtM,
        None,
    )
    .cost as usize
}

#[test]
fn algorithm_1_tests_before_its_first_round() {
    let mut sets: Vec<Vec<u32>> = clique::<2>(0..50)
        .iter()
        .take(100)
        .map(|gap| (0..50).filter(|vertex| !gap.contains(vertex)).collect())
        .collect();
    sets.push(vec![50]);
    assert_eq!(sqrt_m(&unit_graph(51, &sets), 1), 1);
}

/// With m = 100, the optimum is 11 copies of a hyperedge of 21 vertices. The others have 20, and share none.
#[test]
fn the_second_phase_of_theorem_3_1_loses_almost_root_m() {
    let apart = (0..89).map(|number| (21 + 20 * number..41 + 20 * number).collect::<Vec<_>>());
    let graph = unit_graph(
        21 + 89 * 20,
        &apart.chain(vec![(0..21).collect(); 11]).collect::<Vec<_>>(),
    );
    assert_eq!(
        sqrt_m(&graph, 10),
        10 * 20,
        "9.5 times the optimum, where the phase may lose 10"
    );
    assert_eq!(
        sqrt_m(&graph, 11),
        21,
        "above √m, the densest part comes first"
    );
    assert_eq!(sqrt_m(&graph, 14), 21 + 3 * 20);
}

/// The 121 slanted lines of an affine plane have density 1, but any 12 of them hold 66 points or more.
/// The optimum is 12 copies of a hyperedge of 13 vertices, which is a little less dense.
#[test]
fn the_first_phase_of_theorem_3_1_loses_half_of_root_m() {
    let line = |number: u32| {
        (0..11)
            .map(|column| 11 * column + (number / 11 * column + number) % 11)
            .collect::<Vec<_>>()
    };
    let graph = unit_graph(
        134,
        &(0..121)
            .map(line)
            .chain(vec![(121..134).collect(); 12])
            .collect::<Vec<_>>(),
    );
    let cost = sqrt_m(&graph, 12);
    assert!(
        (66..=121).contains(&cost),
        "{cost} must be of the plane, and so within √m · 13"
    );
}

#[test]
fn algorithm_1_is_exact_where_the_densest_part_has_p_hyperedges() {
    let mut exact = 0;
    for mut random in cases(300) {
        let graph = random_graph(10, random.random_range(2..=5), 20, &mut random);
        let part = crate::engine::densest_part(&graph, 1, &mut Meter::unlimited());
        if part.weight as usize > graph.edge_count().isqrt() {
            assert_eq!(sqrt_m(&graph, part.weight as usize) as u64, part.cost);
            exact += 1;
        }
        let target = random.random_range(0..=graph.edge_count());
        let best = optimum(
            &graph,
            Goal::MinUnion {
                target: target as u64,
            },
        )
        .cost as usize;
        assert!(sqrt_m(&graph, target).pow(2) <= 4 * graph.edge_count() * best * best);
    }
    assert!(exact > 100);
}

/// A ring of lower degree is listed before a clique.
#[test]
fn arbitrary_hyperedges_are_those_that_peeling_leaves() {
    let ring = |size: u32, reach| {
        (0..size).flat_map(move |vertex| {
            (2..=reach).map(move |step| [0, 1, step].map(|step| 6 + (vertex + step) % size))
        })
    };
    let graph = |size, reach| {
        unit_graph(
            6 + size as usize,
            &[ring(size, reach).collect(), clique::<3>(0..6)].concat(),
        )
    };
    assert_eq!(
        sqrt_m(&graph(500, 2), 20),
        6,
        "among the smallest hyperedges, since p ≤ √m"
    );
    let graph = graph(50, 4);
    let mut taken =
        crate::paper::cover::GrowingCover::new(&graph, 20, crate::paper::FreeChoice::Peeled);
    assert!(taken.take_within(&Vec::from_iter(0..56), &mut Meter::unlimited()));
    assert_eq!(
        taken.vertices(),
        [0, 1, 2, 3, 4, 5],
        "among those of a part that has too many"
    );
}

#[test]
fn the_sizes_of_section_6_are_the_papers() {
    assert_eq!([layer_size(8, 3_000), layer_size(200, 3_000)], [197, 3_000]);
    // k = 12, p = 64 and Δ = 36 give d = 16, and k̂ = 12 · √(64 · 36) / 16.
    assert_eq!(link_budget(12, 64, 36), 36);
}

/// A round with the guess k = 8 on 3,000 vertices, so with 197 hubs. Vertices 100 to 296 have degree 14
/// in triples that are sparse, which is more than any vertex below 10 has in `hidden`.
fn among_decoys(hidden: impl Iterator<Item = [u32; 3]>) -> (Vec<[u32; 3]>, u64) {
    let mut triples: Vec<_> = hidden.collect();
    let target = triples.len() as u64;
    triples.extend((0..197 * 14).map(|number| {
        [
            100 + number % 197,
            1_000 + number % 997,
            2_000 + number % 991,
        ]
    }));
    (triples, target)
}

/// The name of the case that wins a round, and its answer.
fn round((triples, target): (Vec<[u32; 3]>, u64)) -> (&'static str, SolverAnswer) {
    let graph = unit_graph(3_000, &triples);
    let (name, found) =
        with_context(2, |context| low_rank_round(&graph, 8, target, context)).unwrap();
    assert_eq!(found, SolverAnswer::counted(&graph, found.vertices.clone()));
    (name, found)
}

#[test]
fn each_case_of_theorem_6_1_finds_the_optimum_that_it_is_for() {
    let two_hubs = clique::<2>(100..105)
        .into_iter()
        .flat_map(|[low, high]| (0..3).map(move |other| [other, low, high]));
    let (name, found) = round(among_decoys(two_hubs));
    assert_eq!((name, found.cost, found.weight), ("two-hubs", 8, 30));
    let one_hub = clique::<2>(0..5)
        .into_iter()
        .flat_map(|[low, high]| (100..103).map(move |hub| [low, high, hub]));
    // The greedy layers tie with this case here, so it is run by itself.
    let (triples, target) = among_decoys(one_hub);
    let found = with_context(2, |context| {
        with_one_hub(&Hubs::new(&triples, 3_000, 197), 8, 4 * target, context)
    });
    assert_eq!(unit_graph(3_000, &triples[..30]).weight_of(&found), 30);
    let (name, found) = round(among_decoys(clique::<3>(0..6).into_iter()));
    assert_eq!((name, found.cost, found.weight), ("neighborhood", 6, 20));
}

/// Vertex 0 completes 40 pairs that share nothing, so each call of the subroutine, with k = 4, finds two.
#[test]
fn lemma_6_2_repeats_its_subroutine_until_it_holds_a_quarter_of_p_or_fills_its_room() {
    let triples: Vec<_> = (0..40)
        .map(|pair| [0, 1 + 2 * pair, 2 + 2 * pair])
        .collect();
    let graph = unit_graph(81, &triples);
    let hubs = Hubs::new(&triples, 81, 1);
    let covered = |target| {
        graph.weight_of(&with_context(2, |context| {
            with_one_hub(&hubs, 4, target, context)
        }))
    };
    assert_eq!(layer_size(4, 81), 24);
    assert_eq!([8, 9, 24, 25, 160].map(covered), [2, 4, 6, 8, 12]);
}

#[test]
fn theorem_6_1_takes_two_steps_unless_more_are_asked_for() {
    let graph = unit_graph(1 << 10, &[[0, 1, 2]]);
    let plan = AlgorithmPlan::new(
        Algorithm::ThreeUniform,
        None,
        Goal::MinUnion { target: 1 },
        &graph,
    )
    .unwrap();
    let steps = |epsilon| plan.most_steps(&graph, plan.epsilon(epsilon).unwrap());
    assert_eq!(
        [None, Some(1.0), Some(0.145), Some(1e-9)].map(steps),
        [2, 2, 7, 11]
    );
}
