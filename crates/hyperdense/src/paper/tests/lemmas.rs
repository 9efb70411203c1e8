//! Sections 4 and 5: Densest k-Subhypergraph on triples.

use super::*;
use crate::paper::classes::of_size;
use crate::paper::graph::Graph;
use crate::paper::greedy_layers::{Hubs, greedy_layers, thirds};
use crate::paper::hub_edges::{pair_graph, with_two_hubs};

/// Triples on 11 vertices, and a budget.
fn instances() -> impl Iterator<Item = (Vec<[u32; 3]>, Incidence, usize)> {
    cases(120).map(|mut random| {
        let triples = random_uniform::<3>(11, &mut random);
        (triples.clone(), unit_graph(11, &triples), random.random_range(3..=10))
    })
}

fn densest(graph: &Incidence, budget: usize, algorithm: Algorithm) -> u64 {
    answer(graph, Goal::Densest { budget: budget as u64 }, algorithm, None).weight
}

#[test]
fn the_second_layer_needs_a_hub_other_than_itself() {
    let graph = unit_graph(5, &[[0, 1, 2], [0, 3, 4]]);
    assert_eq!(densest(&graph, 3, Algorithm::Greedy), 1);
}

#[test]
fn thirds_use_the_whole_budget() {
    for budget in 0..20 {
        let [first, second, third] = thirds(budget);
        assert!(first + second + third == budget && first >= second && second >= third && third + 1 >= first);
    }
}

/// Each layer must have the best total score that any set of its size has. Then, with E hyperedges
/// at K1: the K1-degrees add up to at least 2E, and K2 has a share of k₂/n. Those incidences make at
/// least half as many for the (K1,K2)-degrees, of which K3 has a share of k₃/n. A hyperedge is
/// counted at most three times, and E ≥ Δ·k₁/3. So Δ·k₁·k₂·k₃/(9n²) hyperedges are covered.
#[test]
fn lemma_4_2_each_layer_is_the_best_for_its_score() {
    for (triples, graph, budget) in instances() {
        let sizes = thirds(budget);
        let hubs = Hubs::new(&triples, 11, sizes[0]);
        let layers = greedy_layers(&hubs, sizes[1], sizes[2]);
        let score = |layer: usize, vertex: u32| {
            let counts = |triple: &&[u32; 3]| {
                let others = || triple.iter().filter(|&&other| other != vertex);
                let hubs = || others().filter(|hub| layers[0].contains(hub));
                let has_both = hubs().any(|hub| others().any(|other| other != hub && layers[1].contains(other)));
                triple.contains(&vertex) && [true, hubs().count() > 0, has_both][layer]
            };
            triples.iter().filter(counts).count()
        };
        let mut total = 0;
        for layer in 0..3 {
            let mut scores: Vec<usize> = (0..11).map(|vertex| score(layer, vertex)).collect();
            scores.sort_unstable();
            total = layers[layer].iter().map(|&vertex| score(layer, vertex)).sum();
            assert_eq!(total, scores[11 - sizes[layer]..].iter().sum::<usize>(), "layer {layer} of {triples:?}");
        }
        let covered = densest(&graph, budget, Algorithm::Greedy) as usize;
        assert!(3 * covered >= total);
        assert!(9 * 11 * 11 * total >= hubs.least_degree as usize * hubs.vertices.len() * sizes[1] * sizes[2]);
    }
}

/// Case 1: the optimum has at most k other vertices, and the best k − k₁ ≥ k/2 keep that share of
/// its hyperedges with two hubs. Case 2: a set's weight in the pair graph is what it adds with one hub.
#[test]
fn lemma_4_1_keeps_the_optimal_hyperedges_at_the_hubs() {
    for (triples, graph, budget) in instances() {
        let hubs = Hubs::new(&triples, 11, thirds(budget)[0]);
        let within = |vertices: &[u32], hub_counts: &[usize]| {
            let inside = triples.iter().filter(|triple| triple.iter().all(|member| vertices.contains(member)));
            inside
                .filter(|triple| hub_counts.contains(&triple.iter().filter(|&&member| hubs.holds(member)).count()))
                .count()
        };
        let best = optimum(&graph, Goal::Densest { budget: budget as u64 }).vertices;
        let others = budget - thirds(budget)[0];
        let first_case = with_two_hubs(&hubs, others);
        assert!(first_case.len() <= budget && within(&first_case, &[2, 3]) * budget >= within(&best, &[2, 3]) * others);
        let pairs = pair_graph(&hubs);
        assert_eq!(pairs.weight_of(&best) as usize, within(&[&best[..], &hubs.vertices].concat(), &[1]));

        // The theorems take the best of their parts.
        let dense_pairs = answer(&pairs, Goal::Densest { budget: others as u64 }, Algorithm::LogDensity, None).weight;
        let untouched = unit_graph(11, &hubs.untouched());
        let shared = [graph.weight_of(&first_case), dense_pairs, densest(&graph, budget, Algorithm::Greedy)];
        let any = (budget / 3).min(triples.len()) as u64;
        for (theorem, links) in [
            (Algorithm::ThreeUniformSimple, Algorithm::Neighborhood),
            (Algorithm::ThreeUniform, Algorithm::NeighborhoodDks),
        ] {
            let parts = shared.into_iter().chain([any, densest(&untouched, budget, links)]);
            assert!(Some(densest(&graph, budget, theorem)) >= parts.max(), "{theorem}, k = {budget} on {triples:?}");
        }
    }
}

fn link(graph: &Incidence, center: u32) -> Vec<[u32; 2]> {
    let others =
        |(triple, _): ([u32; 3], u64)| triple.into_iter().filter(|&member| member != center).collect::<Vec<_>>();
    of_size(graph).map(others).filter_map(|pair| pair.try_into().ok()).collect()
}

/// The largest set in which every vertex has `least` neighbours: the union of all such sets.
fn core(edges: &[[u32; 2]], least: usize) -> Vec<[u32; 2]> {
    let mut left = edges.to_vec();
    while let Some(&weak) =
        left.as_flattened().iter().find(|end| left.iter().filter(|edge| edge.contains(end)).count() < least)
    {
        left.retain(|edge| !edge.contains(&weak));
    }
    left
}

#[test]
fn the_cores_are_those_of_repeated_deletion() {
    for mut random in cases(200) {
        let (edges, most) = (random_uniform::<2>(10, &mut random), random.random_range(1..8));
        let mut expected: Vec<_> =
            (1..=most).map(|least| core(&edges, least)).filter(|core| !core.is_empty()).collect();
        expected.dedup();
        let named =
            |core: Graph| core.edges.iter().map(|edge| edge.map(|end| core.names[end as usize])).collect::<Vec<_>>();
        assert_eq!(Graph::new(edges.iter().copied()).cores(most).map(named).collect::<Vec<_>>(), expected);
    }
}

/// In any core with N vertices, the s = ⌈(k − 1)/2⌉ highest degrees add up to some D. The t = ⌊(k − 1)/2⌋
/// best partners have a share of min(1, t/N) of D, and an edge is counted at most twice.
///
/// Some v is in d ≥ 3·OPT/k optimal hyperedges. Pruning at d̂ = ⌈d/2k⌉ leaves half of them, so D ≥ d/2
/// and N ≤ 2Δ/d̂: at least (d/4)·min(1, t·d̂/2Δ) hyperedges.
#[test]
fn lemma_4_3_holds_in_every_core_of_every_link() {
    for (_, graph, budget) in instances() {
        let (covered, partners) = (densest(&graph, budget, Algorithm::Neighborhood) as f64, ((budget - 1) / 2) as f64);
        for (center, least) in graph.vertices().flat_map(|center| (1..budget).map(move |least| (center, least))) {
            let mut degrees = unit_graph(11, &core(&link(&graph, center), least)).weighted_degrees();
            degrees.retain(|&degree| degree > 0);
            degrees.sort_unstable();
            let top: u64 = degrees.iter().rev().take(budget / 2).sum();
            assert!(covered >= top as f64 / 2.0 * (partners / degrees.len() as f64).min(1.0));
        }
        let degree = 3.0 * optimum(&graph, Goal::Densest { budget: budget as u64 }).weight as f64 / budget as f64;
        let largest = graph.weighted_degrees().into_iter().max().unwrap() as f64;
        let pruned_at = (degree / (2 * budget) as f64).ceil();
        assert!(covered >= degree / 4.0 * (partners * pruned_at / (2.0 * largest)).min(1.0));
    }
}

/// Lemma 5.2's step: each edge that the subroutine finds in a core is a hyperedge with the center.
/// A core of fewer than k vertices is found whole.
#[test]
fn lemma_5_2_takes_a_small_core_whole() {
    let mut whole = 0;
    for (_, graph, budget) in instances() {
        let covered = densest(&graph, budget, Algorithm::NeighborhoodDks);
        for (center, least) in graph.vertices().flat_map(|center| (1..budget).map(move |least| (center, least))) {
            let core = Graph::new(core(&link(&graph, center), least).into_iter());
            if (1..budget).contains(&core.vertex_count()) {
                assert!(covered >= core.edges.len() as u64);
                whole += 1;
            }
        }
    }
    assert!(whole > 100);
}

#[test]
fn links_find_a_clique_that_degrees_hide() {
    // Vertices 0 to 5 hold all 20 triples. Each of 6 to 9 is in 30 triples, which share nothing else.
    let clique = (0..1 << 6).map(members).filter(|set| set.len() == 3);
    let decoys = (0..120).map(|number| vec![6 + number % 4, 10 + 2 * number, 11 + 2 * number]);
    let graph = unit_graph(250, &clique.chain(decoys).collect::<Vec<_>>());
    assert!(densest(&graph, 6, Algorithm::Greedy) <= 2);
    assert!(densest(&graph, 6, Algorithm::Neighborhood) >= 10);
    assert_eq!(densest(&graph, 6, Algorithm::NeighborhoodDks), 20);
    assert_eq!(densest(&graph, 6, Algorithm::ThreeUniform), 20);
}

#[test]
fn every_size_and_class_of_weight_is_tried() {
    let light: Vec<Vec<u32>> = (0..1 << 5).map(members).filter(|set| set.len() == 3).collect();
    for heavy in [vec![5], vec![5, 6], vec![5, 6, 7]] {
        let graph = unit_graph(8, &[light.clone(), vec![heavy; 11]].concat());
        for algorithm in
            [Algorithm::Greedy, Algorithm::Neighborhood, Algorithm::NeighborhoodDks, Algorithm::ThreeUniform]
        {
            assert_eq!(densest(&graph, 3, algorithm), 11);
        }
    }
}

#[test]
fn a_graph_keeps_its_edges_whether_names_are_dense_or_sparse() {
    for spread in [1, 1_000_000] {
        let edges = [[2, 5], [0, 5], [0, 2], [5, 7]].map(|edge| edge.map(|end| end * spread));
        let graph = Graph::new(edges.into_iter());
        assert_eq!(graph.names, [0, 2, 5, 7].map(|name| name * spread));
        assert_eq!((graph.neighbors(2), graph.neighbors(3)), (&[1, 0, 3][..], &[2][..]));
    }
}
