//! Theorem 5.1: Densest k-Subgraph.

use std::collections::BTreeSet;

use super::*;
use crate::paper::caterpillars::{CaterpillarWalk, search, shape};
use crate::paper::graph::Graph;
use crate::paper::log_density::{densest_candidate, log_density};

fn density(edges: &[[u32; 2]], vertices: &[u32]) -> f64 {
    let inside = edges
        .iter()
        .filter(|edge| edge.iter().all(|end| vertices.contains(end)))
        .count();
    let distinct: BTreeSet<_> = vertices.iter().collect();
    inside as f64 / distinct.len().max(1) as f64
}

#[test]
fn hairs_are_spread_evenly() {
    let text = |hairs, steps| {
        shape(hairs, steps)
            .iter()
            .map(|&is_hair| if is_hair { 'h' } else { 'b' })
            .collect::<String>()
    };
    assert_eq!(
        [text(1, 2), text(1, 3), text(2, 3), text(2, 5), text(3, 5)],
        ["h", "hb", "hh", "hbhb", "hhbh"]
    );
}

/// If j vertices have e edges into S, so have the best j. The best j of S keep a share of
/// min(1, j/|S|), and an edge is counted at most twice, on at most 2j vertices.
#[test]
fn a_local_search_keeps_its_share_of_any_set_beside_s() {
    for mut random in cases(300) {
        let graph = Graph::new(random_uniform::<2>(10, &mut random).into_iter());
        let all = 1 << graph.vertex_count();
        let set = members(random.random_range(0..all));
        let budget = random.random_range(2..=9);
        let mut best = 0.0f64;
        let mut offer = |candidate: &[u32], _: &mut Meter| {
            assert!(candidate.len() <= budget);
            best = best.max(density(&graph.edges, candidate));
        };
        CaterpillarWalk::new(&graph, budget, &mut offer).local(&set, &mut Meter::unlimited());
        for beside in (1..all)
            .map(members)
            .filter(|beside| beside.len() <= budget / 2)
        {
            let size = beside.len().next_power_of_two().min(budget / 2) as f64;
            let arcs = beside
                .iter()
                .flat_map(|&vertex| graph.neighbours(vertex))
                .filter(|far| set.contains(far))
                .count();
            assert!(best + 1e-9 >= arcs as f64 * (size / set.len() as f64).min(1.0) / (4.0 * size));
        }
    }
}

#[test]
fn a_local_search_doubles_its_size_and_takes_its_partners_from_s() {
    let graph = Graph::new((0..400).map(|number| [number / 20, 20 + number % 20]));
    let mut offered = Vec::new();
    let mut offer = |candidate: &[u32], _: &mut Meter| offered.push(candidate.to_vec());
    CaterpillarWalk::new(&graph, 20, &mut offer)
        .local(&Vec::from_iter(8..20), &mut Meter::unlimited());
    assert_eq!(
        offered,
        [1, 2, 4, 8, 10].map(|size| Vec::from_iter((20..20 + size).chain(8..8 + size)))
    );
}

/// Every set that any choice of hairs leads to, with nothing remembered or skipped.
fn reached_sets(graph: &Graph, set: Vec<u32>, steps: &[bool], found: &mut Vec<Vec<u32>>) {
    let Some((&is_hair, rest)) = steps.split_first() else {
        return;
    };
    let all = || 0..graph.vertex_count() as u32;
    let beside = |vertex: u32| {
        set.iter()
            .copied()
            .filter(|member| graph.neighbours(vertex).contains(member))
            .collect::<Vec<_>>()
    };
    let next = if is_hair {
        all().map(beside).collect()
    } else {
        vec![all().filter(|&vertex| !beside(vertex).is_empty()).collect()]
    };
    for set in next {
        found.push(set.clone());
        reached_sets(graph, set, rest, found);
    }
}

#[test]
fn the_search_skips_no_branch() {
    for mut random in cases(30) {
        let graph = Graph::new(random_uniform::<2>(9, &mut random).into_iter());
        let mut expected = BTreeSet::new();
        let mut found = BTreeSet::new();
        let mut sets = Vec::new();
        for (hairs, steps) in [(1, 2), (1, 3), (2, 3), (1, 4), (3, 4)] {
            reached_sets(
                &graph,
                (0..graph.vertex_count() as u32).collect(),
                &shape(hairs, steps),
                &mut sets,
            );
        }
        let mut offer = |candidate: &[u32], _: &mut Meter| _ = expected.insert(candidate.to_vec());
        let mut walk = CaterpillarWalk::new(&graph, 6, &mut offer);
        for set in &sets {
            walk.local(set, &mut Meter::unlimited());
        }
        // A search that cannot remember its visits makes them again.
        let mut settings = Settings {
            time_limit: None,
            ..Settings::default()
        };
        settings.parameters.remembered_caterpillars = if random.random() { 2 } else { 1 << 20 };
        let mut meter = Meter::new(&settings, std::time::Instant::now());
        search(
            &graph,
            6,
            4,
            &mut |candidate, _| _ = found.insert(candidate.to_vec()),
            &mut meter,
        );
        assert_eq!(found, expected);
    }
}

/// The k/2 hubs have degrees that add up to some D, and their partners keep a share of (k/2)/n: at
/// least D·k/4n edges on k vertices. The optimum's degrees show that D ≥ 2·OPT·⌊k/2⌋/k.
#[test]
fn a_round_and_the_whole_run_keep_their_share_of_the_optimum() {
    for mut random in cases(150) {
        let edges = random_uniform::<2>(11, &mut random);
        let budget = random.random_range(2..=8);
        let graph = Graph::new(edges.iter().copied());
        let goal = Goal::Densest {
            budget: budget as u64,
        };
        let best = optimum(&unit_graph(11, &edges), goal).weight as f64;
        let half = (budget / 2) as f64;
        let promised = best * half / budget as f64 * half / 11.0;
        let round = with_context(3, |context| densest_candidate(&graph, budget, 3, context));
        assert!(round.len() <= budget);
        assert!(density(&graph.edges, &round) >= (promised / (2.0 * half)).max(0.5f64.min(best)));
        let whole = answer(&unit_graph(11, &edges), goal, Algorithm::LogDensity, None);
        assert!(whole.weight as f64 >= promised.max(half.min(best)));
    }
}

#[test]
fn caterpillars_find_a_clique_of_higher_log_density_than_the_graph() {
    // The clique's vertices have degree 7, and most others have so many more that peeling takes it early.
    let mut random = Random::seed_from_u64(1);
    let mut edges = clique::<2>(0..300);
    edges.retain(|_| random.random_bool(0.06));
    edges.extend(clique::<2>(300..308));
    let found = |steps| {
        let vertices = with_context(steps, |context| {
            log_density(&Graph::new(edges.iter().copied()), 8, context)
        });
        unit_graph(308, &edges).weight_of(&vertices)
    };
    assert!(found(1) < 20);
    assert_eq!([2, 3].map(found), [28, 28]);
}

#[test]
fn past_its_limit_log_density_takes_the_hubs_and_starts_no_round() {
    let edges = [
        [0, 1],
        [2, 3],
        [4, 5],
        [4, 6],
        [4, 7],
        [5, 6],
        [5, 7],
        [6, 7],
    ];
    let graph = Graph::new(edges.into_iter());
    let settings = Settings {
        work_limit: Some(1),
        ..Settings::default()
    };
    let mut meter = Meter::new(&settings, std::time::Instant::now());
    let vertices = log_density(&graph, 4, &mut Context::new(&settings, 2, &mut meter));
    assert_eq!(unit_graph(8, &edges).weight_of(&vertices), 6);
    assert_eq!(meter.work(), graph.work() as u64);
}

#[test]
fn edges_are_sampled_by_seed_only_when_degrees_are_above_n_over_k() {
    let work = |reach: u32, seed| {
        let ring =
            (0..60).flat_map(|vertex| (1..=reach).map(move |step| [vertex, (vertex + step) % 60]));
        let settings = Settings {
            seed,
            ..Settings::default()
        };
        let mut meter = Meter::unlimited();
        densest_candidate(
            &Graph::new(ring),
            10,
            2,
            &mut Context::new(&settings, 2, &mut meter),
        );
        meter.work()
    };
    assert_eq!(work(3, 1), work(3, 2));
    assert_eq!(work(4, 1), work(4, 1), "the same seed repeats");
    assert_ne!(work(4, 1), work(4, 2));
}

/// Each round's densest candidate is one small clique, so only repeating fills the budget.
#[test]
fn rounds_go_on_until_the_budget_is_spent() {
    let cube = (0..64u32)
        .flat_map(|low| (0..6).map(move |bit| [low, low | 1 << bit]))
        .filter(|[low, high]| low < high);
    let edges = [cube.collect(), clique::<2>(64..70), clique::<2>(70..76)].concat();
    let graph = unit_graph(76, &edges);
    let found = |budget| {
        answer(
            &graph,
            Goal::Densest { budget },
            Algorithm::LogDensity,
            None,
        )
        .weight
    };
    assert_eq!([6, 12].map(found), [15, 30]);
}
