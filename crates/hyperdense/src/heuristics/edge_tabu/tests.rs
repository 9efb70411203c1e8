//! The tabu search by hyperedges against brute force, and which inputs it suits.

use std::collections::BTreeSet;

use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::{RngExt, SeedableRng};

use super::{EdgeTabu, suits};
use crate::model::{Incidence, Rows};
use crate::run::{Meter, Random, SolverAnswer};

const VERTICES: u32 = 11;

fn incidence(
    edges: impl IntoIterator<Item = BTreeSet<u32>>,
    costs: Vec<u64>,
    mut weights: Vec<u64>,
) -> Incidence {
    let mut rows = Rows::default();
    for edge in edges {
        rows.push(edge);
    }
    weights.truncate(rows.len());
    Incidence::new(rows, costs, weights)
}

/// Equal numbers, ordinary ones, and huge ones whose differences no lane can tell.
fn amounts(count: usize) -> impl Strategy<Value = Vec<u64>> {
    prop_oneof![
        Just(vec![1; count]),
        vec(1..500u64, count),
        vec(1 << 57..(1u64 << 57) + 9, count)
    ]
}

fn small_graph(
    amounts: impl Fn(usize) -> BoxedStrategy<Vec<u64>>,
) -> impl Strategy<Value = Incidence> {
    (
        btree_set(btree_set(0..VERTICES, 1..7), 1..16),
        amounts(VERTICES as usize),
        amounts(16),
    )
        .prop_map(|(edges, costs, weights)| incidence(edges, costs, weights))
}

fn random_graph(vertices: u32, edges: usize, size: usize, seed: u64) -> Incidence {
    let mut random = Random::seed_from_u64(seed);
    let mut draw = |count: usize, end: u32| {
        (0..count)
            .map(|_| random.random_range(0..end))
            .collect::<Vec<_>>()
    };
    let edges: BTreeSet<BTreeSet<u32>> = (0..edges)
        .map(|_| draw(size, vertices).into_iter().collect())
        .collect();
    let mut amounts = |count| {
        draw(count, 500)
            .into_iter()
            .map(|amount| u64::from(amount) + 1)
            .collect()
    };
    let costs = amounts(vertices as usize);
    let weights = amounts(edges.len());
    incidence(edges, costs, weights)
}

fn every_answer(graph: &Incidence) -> impl Iterator<Item = SolverAnswer> {
    let subset = |bits: u32| {
        graph
            .vertices()
            .filter(|vertex| bits >> vertex & 1 == 1)
            .collect()
    };
    (0..1 << graph.vertex_count()).map(move |bits| SolverAnswer::counted(graph, subset(bits)))
}

/// Runs one slice, and checks what it returns.
fn slice(search: &mut EdgeTabu<'_>, budget: u64, work: u64) -> Option<SolverAnswer> {
    let answer = search.search(budget, &mut Meter::unlimited().capped(work))?;
    assert!(answer.cost <= budget && answer.vertices.is_sorted_by(|left, right| left < right));
    assert_eq!(
        answer,
        SolverAnswer::counted(search.graph, answer.vertices.clone())
    );
    Some(answer)
}

/// Slices until one reaches `weight`.
fn reach(search: &mut EdgeTabu<'_>, budget: u64, weight: u64) -> Option<SolverAnswer> {
    (0..500)
        .filter_map(|_| slice(search, budget, 20_000))
        .find(|answer| answer.weight >= weight)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::with_cases(200) })]

    #[test]
    fn finds_the_most_weight(graph in small_graph(|count| amounts(count).boxed()), tenths in 0..12u64, seed: u64) {
        let budget = graph.total_cost() / 10 * tenths;
        let most = every_answer(&graph).filter(|answer| answer.cost <= budget).map(|answer| answer.weight).max();
        let found = reach(&mut EdgeTabu::new(&graph, seed), budget, most.unwrap());
        prop_assert_eq!(Some(found.map_or(0, |answer| answer.weight)), most);
    }

    #[test]
    fn finds_the_least_cost_as_the_budget_falls(
        graph in small_graph(|count| vec(1..50u64, count).boxed()),
        tenths in 1..=10u64,
        seed: u64,
    ) {
        let target = (graph.total_weight() * tenths).div_ceil(10);
        let least = every_answer(&graph).filter(|answer| answer.weight >= target).map(|answer| answer.cost).min();
        let mut search = EdgeTabu::new(&graph, seed);
        let mut cost = graph.total_cost() + 1;
        while Some(cost) != least {
            let answer = reach(&mut search, cost - 1, target);
            prop_assert!(answer.is_some(), "stuck at {cost}, above {least:?}");
            cost = answer.unwrap().cost;
        }
    }

    #[test]
    fn any_numbers_and_budgets_give_valid_answers(
        graph in small_graph(|count| vec((0..58u32).prop_flat_map(|bits| 1..=1u64 << bits), count).boxed()),
        budgets in vec((0..64u32).prop_map(|shift| u64::MAX >> shift), 1..4),
    ) {
        let mut search = EdgeTabu::new(&graph, 0);
        for budget in budgets {
            let mut weight = 0;
            for answer in (0..3).filter_map(|_| slice(&mut search, budget, 20_000)) {
                prop_assert!(answer.weight > weight);
                weight = answer.weight;
            }
            search.offer(&SolverAnswer::counted(&graph, graph.vertices().collect()));
        }
    }
}

/// There are more hyperedges here than a shortlist holds, and the work covers several trajectories.
#[test]
fn the_seed_decides_the_answers() {
    let graph = random_graph(300, 700, 30, 1);
    let answers = |seed| {
        let mut search = EdgeTabu::new(&graph, seed);
        (0..30)
            .map(|_| slice(&mut search, graph.total_cost() * 3 / 4, 50_000))
            .collect::<Vec<_>>()
    };
    let first = answers(1);
    assert_eq!(first, answers(1));
    assert_ne!(first, answers(2));
}

#[test]
fn an_offered_answer_is_the_next_start() {
    let graph = random_graph(200, 200, 20, 2);
    let budget = graph.total_cost() * 3 / 4;
    let good = slice(&mut EdgeTabu::new(&graph, 1), budget, 1_000_000).unwrap();
    let first_weight = |offered: Option<&SolverAnswer>| {
        let mut search = EdgeTabu::new(&graph, 2);
        if let Some(answer) = offered {
            search.offer(answer);
        }
        slice(&mut search, budget, 1).map_or(0, |answer| answer.weight)
    };
    assert!(first_weight(None) < good.weight);
    assert!(first_weight(Some(&good)) >= good.weight);
}

#[test]
fn suits_few_large_hyperedges_only() {
    let suited = |vertices, edges, size, percent| {
        let graph = random_graph(vertices, edges, size, 3);
        suits(
            &graph,
            graph.total_cost() * percent / 100,
            &Default::default(),
        )
    };
    assert!(suited(100, 100, 10, 75));
    assert!(suited(1000, 3000, 100, 75));
    assert!(
        !suited(1000, 3000, 100, 100),
        "an answer holds too many hyperedges"
    );
    assert!(!suited(100, 100, 3, 75), "the hyperedges are small");
    assert!(
        !suited(50, 1000, 10, 75),
        "there are many hyperedges to a vertex"
    );
    assert!(
        !suited(100_000, 1000, 10, 1),
        "the rows take too much memory"
    );
    assert!(!suits(&Incidence::default(), 1, &Default::default()));
}
