//! Each part of the engine alone against brute force, so that no part hides a fault of another.

use rand::RngExt;

use super::{Controls, Outcome, polish};
use crate::terms::Settings;

use crate::branch::Prover;
use crate::flow::{Peeling, bracket};
use crate::model::{Incidence, Rows};
use crate::run::{Answer, Goal, Journal, Meter, Random};
use crate::testing::brute_force::{all_sets, for_seeds, optimum, reduced_case};

fn assert_counted(graph: &Incidence, goal: Goal, answer: &Answer) {
    assert_eq!(answer, &Answer::counted(graph, answer.vertices.clone()));
    assert!(goal.allows(answer.cost, answer.weight));
}

#[test]
fn branch_and_bound_alone_finds_and_proves_the_optimum() {
    for_seeds(800, |random| {
        let (graph, goal) = reduced_case(random, 13);
        let best = optimum(&all_sets(&graph), goal).unwrap();
        let meter = &mut Meter::unlimited();
        let Outcome {
            mut answer,
            mut bound,
        } = Outcome::trivial(&graph, goal, Answer::default());
        let bracket = bracket(&graph, &Peeling::new(&graph, meter).unwrap(), goal, meter);
        let mut prover = Prover::new(&graph, goal, &bracket, &answer, false, &Meter::unlimited());
        while !bound.is_met(goal.objective(&answer)) {
            // One node at a time, so that the step that cuts the optimum off is the one that fails.
            prover.run(&mut answer, &mut bound, 1, 1, Journal::unread(), meter);
            assert!(!goal.prefers(best, bound.value));
        }
        assert_counted(&graph, goal, &answer);
        assert_eq!(goal.objective(&answer), best);
    });
}

#[test]
fn local_search_alone_reaches_the_optimum() {
    for_seeds(300, |random| {
        let (graph, goal) = reduced_case(random, 12);
        let best = optimum(&all_sets(&graph), goal).unwrap();
        let mut outcome = Outcome::trivial(&graph, goal, Answer::default());
        outcome.bound.tighten(best, None);
        let settings = Settings::default();
        polish(
            &graph,
            goal,
            &mut outcome,
            &Controls::new(&settings),
            &mut Meter::unlimited(),
        );
        assert_counted(&graph, goal, &outcome.answer);
        assert_eq!(goal.objective(&outcome.answer), best);
    });
}

/// A random graph with a clique on its first vertices, whose degrees are no higher than the others'.
fn hidden_clique(random: &mut Random, vertex_count: u32, size: u32) -> Incidence {
    let mut pairs = Rows::default();
    for (left, right) in
        (0..vertex_count).flat_map(|right| (0..right).map(move |left| (left, right)))
    {
        if right < size || random.random_bool(if left < size { 0.4 } else { 0.5 }) {
            pairs.push([left, right]);
        }
    }
    let weights = vec![1; pairs.len()];
    Incidence::new(pairs, vec![1; vertex_count as usize], weights)
}

#[test]
fn a_hidden_clique_is_found_and_proved() {
    for_seeds(3, |random| {
        let graph = hidden_clique(random, 120, 12);
        let controls = Controls {
            threads: 1,
            ..Controls::new(&Settings::default())
        };
        let meter = &mut Meter::unlimited().capped(300_000_000);
        let outcome = super::kernel::solve_kernel(
            &graph,
            Goal::Densest { budget: 12 },
            Answer::default(),
            Vec::new(),
            &controls,
            meter,
        );
        assert_eq!((outcome.answer.weight, outcome.bound.value), (66, 66));
    });
}

#[test]
fn a_region_of_a_grid_gets_its_shortest_border() {
    const SIDE: u32 = 40;
    let mut pairs = Rows::default();
    for vertex in 0..SIDE * SIDE {
        (vertex % SIDE + 1 < SIDE).then(|| pairs.push([vertex, vertex + 1]));
        (vertex + SIDE < SIDE * SIDE).then(|| pairs.push([vertex, vertex + SIDE]));
    }
    let weights = vec![1; pairs.len()];
    let graph = Incidence::new(pairs, vec![1; (SIDE * SIDE) as usize], weights);
    // The best 400 points are a square of 20 by 20, with 2 · 20 · 19 edges.
    let controls = Controls {
        threads: 1,
        watch: &|weight, _| weight >= 760,
        ..Controls::new(&Settings::default())
    };
    let meter = &mut Meter::unlimited().capped(300_000_000);
    let outcome = super::kernel::solve_kernel(
        &graph,
        Goal::Densest { budget: 400 },
        Answer::default(),
        Vec::new(),
        &controls,
        meter,
    );
    assert_eq!(outcome.answer.weight, 760);
}
