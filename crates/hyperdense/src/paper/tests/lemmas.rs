//! Sections 4 and 5: Densest k-Subhypergraph on triples.

use super::*;
use crate::paper::classes::of_size;
use crate::paper::graph::Graph;
use crate::paper::greedy_layers::{Hubs, greedy_layers, thirds};
use crate::paper::hub_edges::{pair_graph, with_two_hubs};

/// Triples on 11 vertices, and a budget.
struct TripleCase {
    triples: Vec<[u32; 3]>,
    graph: Incidence,
    budget: usize,
}

fn instances() -> impl Iterator<Item = TripleCase> {
    cases(120).map(|mut random| {
        let triples = random_uniform::<3>(11, &mut random);
        let graph = unit_graph(11, &triples);
        let budget = random.random_range(3..=10);
        TripleCase {
            triples,
            graph,
            budget,
        }
    })
}

fn densest(graph: &Incidence, budget: usize, algorithm: Algorithm) -> u64 {
    answer(
        graph,
        Goal::Densest {
            budget: budget as u64,
        },
        algorithm,
        None,
    )
    .weight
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
        assert!(first + second + third == budget);
        assert!(first >= second);
        assert!(second >= third);
        assert!(third + 1 >= first);
    }
}

/// Each layer must have the best total score that any set of its size has. Then, with E hyperedges
/// at K1: the K1-degrees add up to at least 2E, and K2 has a share of k₂/n. Those incidences make at
/// least half as many for the (K1,K2)-degrees, of which K3 has a share of k₃/n. A hyperedge is
/// counted at most three times, and E ≥ Δ·k₁/3. So Δ·k₁·k₂·k₃/(9n²) hyperedges are covered.
#[test]
fn lemma_4_2_each_layer_is_the_best_for_its_score() {
    for TripleCase {
        triples,
        graph,
        budget,
    } in instances()
    {
        let sizes = thirds(budget);
        let hubs = Hubs::new(&triples, 11, sizes[0]);
        let layers = greedy_layers(&hubs, sizes[1], sizes[2]);
        let score = |layer: usize, vertex: u32| {
            let counts = |triple: &&[u32; 3]| {
                let others = || triple.iter().filter(|&&other| other != vertex);
                let hubs = || others().filter(|hub| layers[0].contains(hub));
                let has_both = hubs()
                    .any(|hub| others().any(|other| other != hub && layers[1].contains(other)));
                triple.contains(&vertex) && [true, hubs().count() > 0, has_both][layer]
            };
            triples.iter().filter(counts).count()
        };
        let mut total = 0;
        for layer in 0..3 {
            let mut scores: Vec<usize> = (0..11).map(|vertex| score(layer, vertex)).collect();
            scores.sort_unstable();
            total = layers[layer]
                .iter()
                .map(|&vertex| score(layer, vertex))
                .sum();
            assert_eq!(
                total,
                scores[11 - sizes[layer]..].iter().sum::<usize>(),
                "layer {layer} of {triples:?}"
            );
        }
        let covered = densest(&graph, budget, Algorithm::Greedy);
        assert!(covered == graph.weight_of(&layers.concat()) && 3 * covered as usize >= total);
        assert!(
            9 * 11 * 11 * total
                >= hubs.least_degree as usize * hubs.vertices.len() * sizes[1] * sizes[2]
        );
    }
}

/// On a clique every choice is as good as any other, so Δk³/n² is the truth up to a constant, here 3.3.
#[test]
fn lemma_4_2_is_tight_on_a_clique() {
    let graph = unit_graph(30, &clique::<3>(0..30));
    assert_eq!(Hubs::new(&clique::<3>(0..30), 30, 4).least_degree, 406);
    assert_eq!(densest(&graph, 12, Algorithm::Greedy), 220);
}

/// Case 1 is exact for the hyperedges with two hubs. In case 2, a set's weight in the pair graph is what it adds with one hub.
#[test]
fn lemma_4_1_keeps_the_hyperedges_at_the_hubs() {
    for TripleCase {
        triples,
        graph,
        budget,
    } in instances().take(40)
    {
        let hubs = Hubs::new(&triples, 11, thirds(budget)[0]);
        let holding = |counts: &[usize]| {
            let hub_count =
                |triple: &[u32; 3]| triple.iter().filter(|&&member| hubs.holds(member)).count();
            unit_graph(
                11,
                &Vec::from_iter(
                    triples
                        .iter()
                        .filter(|triple| counts.contains(&hub_count(triple))),
                ),
            )
        };
        let no_hub = holding(&[0]);
        let one_hub = holding(&[1]);
        let two_hubs = holding(&[2, 3]);
        let pairs = pair_graph(&hubs);
        let others = budget - thirds(budget)[0];
        let choices = (0..1u32 << 11).filter(|mask| mask.count_ones() as usize == others);
        let choices =
            Vec::from_iter(choices.map(|mask| [members(mask), hubs.vertices.clone()].concat()));
        let first_case = with_two_hubs(&hubs, others);
        assert_eq!(
            Some(two_hubs.weight_of(&first_case)),
            choices.iter().map(|set| two_hubs.weight_of(set)).max()
        );
        assert!(
            choices
                .iter()
                .all(|set| pairs.weight_of(set) == one_hub.weight_of(set))
        );

        // Each part of the theorems is given its whole share of the budget.
        let worth = |name| worth(&graph, budget as u64, Algorithm::ThreeUniform, name);
        assert_eq!(worth("two-hubs"), graph.weight_of(&first_case));
        assert_eq!(worth("greedy"), densest(&graph, budget, Algorithm::Greedy));
        assert_eq!(
            worth("neighborhood"),
            densest(&no_hub, budget, Algorithm::Neighborhood)
        );
        assert!(worth("one-hub") >= densest(&pairs, others, Algorithm::LogDensity));
    }
}

fn link(graph: &Incidence, center: u32) -> Vec<[u32; 2]> {
    let others = |(triple, _): ([u32; 3], u64)| {
        triple
            .into_iter()
            .filter(|&member| member != center)
            .collect::<Vec<_>>()
    };
    of_size(graph)
        .map(others)
        .filter_map(|pair| pair.try_into().ok())
        .collect()
}

/// The largest set in which every vertex has `least` neighbours: the union of all such sets.
fn core(edges: &[[u32; 2]], least: usize) -> Vec<[u32; 2]> {
    let mut left = edges.to_vec();
    while let Some(&weak) = left
        .as_flattened()
        .iter()
        .find(|end| left.iter().filter(|edge| edge.contains(end)).count() < least)
    {
        left.retain(|edge| !edge.contains(&weak));
    }
    left
}

#[test]
fn the_cores_are_those_of_repeated_deletion() {
    for mut random in cases(200) {
        let edges = random_uniform::<2>(10, &mut random);
        let most = random.random_range(1..8);
        let mut expected: Vec<_> = (1..=most)
            .map(|least| core(&edges, least))
            .filter(|core| !core.is_empty())
            .collect();
        expected.dedup();
        let named = |core: Graph| {
            core.edges
                .iter()
                .map(|edge| edge.map(|end| core.names[end as usize]))
                .collect::<Vec<_>>()
        };
        assert_eq!(
            Graph::new(edges.iter().copied())
                .cores(most)
                .map(named)
                .collect::<Vec<_>>(),
            expected
        );
    }
}

/// Algorithm 3 as printed, with ties to the lower number.
#[test]
fn algorithm_3_is_the_best_over_every_core_of_every_link() {
    let top = |count: usize, score: &dyn Fn(u32) -> usize| {
        let mut vertices = Vec::from_iter((0..11).filter(|&vertex| score(vertex) > 0));
        vertices.sort_by_key(|&vertex| std::cmp::Reverse(score(vertex)));
        vertices.truncate(count);
        vertices
    };
    for TripleCase { graph, budget, .. } in instances() {
        let choices = graph
            .vertices()
            .flat_map(|center| (1..budget).map(move |least| (center, least)));
        let covered = choices.map(|(center, least)| {
            let core = core(&link(&graph, center), least);
            let hubs = top(budget / 2, &|vertex| {
                core.iter().filter(|edge| edge.contains(&vertex)).count()
            });
            let joined = |vertex: u32| {
                hubs.iter()
                    .filter(|&&hub| core.contains(&[hub.min(vertex), hub.max(vertex)]))
                    .count()
            };
            graph.weight_of(&[top((budget - 1) / 2, &joined), hubs.clone(), vec![center]].concat())
        });
        assert_eq!(
            Some(densest(&graph, budget, Algorithm::Neighborhood)),
            covered.max()
        );
    }
}

/// Seven vertices hold all 35 triples, so d = 15. Each has a cube of six dimensions in its link, which no
/// pruning removes and whose degrees are higher. So Δ = 207, and Lemma 4.3 promises only a few hyperedges.
#[test]
fn lemma_4_3_is_tight_where_algorithm_4_finds_the_optimum() {
    let mut triples = clique::<3>(0..7);
    for (center, first) in (0..7).map(|center| (center, 7 + 64 * center)) {
        let cube = (0..64u32).flat_map(|low| (0..6).map(move |bit| [low, low | 1 << bit]));
        triples.extend(
            cube.filter(|[low, high]| low < high)
                .map(|[low, high]| [center, first + low, first + high]),
        );
    }
    let graph = unit_graph(7 + 7 * 64, &triples);
    assert_eq!(
        [Algorithm::Neighborhood, Algorithm::NeighborhoodDks].map(|name| densest(&graph, 7, name)),
        [4, 35]
    );
}

/// A star is all that the lemmas ask on a graph, and two layers are the greedy algorithm there.
#[test]
fn on_a_graph_the_parts_keep_their_lemmas() {
    let star = (1..10).map(|leaf| [0, leaf]);
    let graph = unit_graph(14, &[star.collect(), clique::<2>(10..14)].concat());
    assert_eq!(
        [4, 9].map(|budget| densest(&graph, budget, Algorithm::Neighborhood)),
        [6, 8]
    );
    let halves = unit_graph(
        20,
        &Vec::from_iter((0..100).map(|number| [number / 10, 10 + number % 10])),
    );
    assert_eq!(
        [6, 7].map(|budget| densest(&halves, budget, Algorithm::Greedy)),
        [9, 12]
    );
}

/// Lemma 5.2's step: each edge that the subroutine finds in a core is a hyperedge with the center.
/// A core of fewer than k vertices is found whole.
#[test]
fn lemma_5_2_takes_a_small_core_whole() {
    let mut whole = 0;
    for TripleCase { graph, budget, .. } in instances() {
        let covered = densest(&graph, budget, Algorithm::NeighborhoodDks);
        for (center, least) in graph
            .vertices()
            .flat_map(|center| (1..budget).map(move |least| (center, least)))
        {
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
    let light: Vec<Vec<u32>> = (0..1 << 5)
        .map(members)
        .filter(|set| set.len() == 3)
        .collect();
    for heavy in [vec![5], vec![5, 6], vec![5, 6, 7]] {
        let graph = unit_graph(8, &[light.clone(), vec![heavy; 11]].concat());
        for algorithm in [
            Algorithm::Greedy,
            Algorithm::Neighborhood,
            Algorithm::NeighborhoodDks,
            Algorithm::ThreeUniform,
        ] {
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
        assert_eq!(graph.neighbours(2), &[1, 0, 3][..]);
        assert_eq!(graph.neighbours(3), &[2][..]);
    }
}
