//! Each part of the engine alone against brute force, so that no part hides a fault of another.

use std::time::Instant;

use rand::RngExt;

use super::{Outcome, polish};
use crate::branch::Prover;
use crate::flow::{Peeling, bracket};
use crate::model::{Incidence, Rows};
use crate::presolve::{Mark, Problem};
use crate::run::{Controls, Goal, Journal, Meter, Random, SolverAnswer};
use crate::terms::{Parameters, Settings, Statistics};
use crate::testing::brute_force::{all_sets, for_seeds, optimum, reduced_case};

fn assert_counted(graph: &Incidence, goal: Goal, answer: &SolverAnswer) {
    assert_eq!(
        answer,
        &SolverAnswer::counted(graph, answer.vertices.clone())
    );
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
        } = Outcome::trivial(&graph, goal, SolverAnswer::default());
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
fn a_node_that_presolve_empties_is_closed_at_once() {
    let sets = [["a", "d", "c"], ["a", "b", "d"], ["b", "a", "c"]];
    let graph = crate::Hypergraph::from_sets(sets).unwrap();
    let options = crate::Options {
        work_limit: Some(1_000_000),
        ..crate::Options::default()
    };
    let solution = crate::densest(&graph, graph.as_cost(3), &options).unwrap();
    assert_eq!(solution.status, crate::Status::Optimal);
}

#[test]
fn local_search_alone_reaches_the_optimum() {
    for_seeds(300, |random| {
        let (graph, goal) = reduced_case(random, 12);
        let best = optimum(&all_sets(&graph), goal).unwrap();
        let mut outcome = Outcome::trivial(&graph, goal, SolverAnswer::default());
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
    for right in 0..vertex_count {
        for left in 0..right {
            let chance = if left < size { 0.4 } else { 0.5 };
            if right < size || random.random_bool(chance) {
                pairs.push([left, right]);
            }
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
            SolverAnswer::default(),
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
        if vertex % SIDE + 1 < SIDE {
            pairs.push([vertex, vertex + 1]);
        }
        if vertex + SIDE < SIDE * SIDE {
            pairs.push([vertex, vertex + SIDE]);
        }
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
        SolverAnswer::default(),
        Vec::new(),
        &controls,
        meter,
    );
    assert_eq!(outcome.answer.weight, 760);
}

/// Solves for a budget on the path of a large input, and returns the weight of the answer and the statistics.
fn swept(graph: &Incidence, budget: u64) -> (u64, Statistics) {
    let settings = Settings {
        time_limit: None,
        work_limit: Some(20_000_000),
        threads: Some(2),
        parameters: Parameters {
            sweep_size: 0,
            sweep_size_of_graph: 0,
            band_share: 1.0,
            ..Parameters::default()
        },
        ..Settings::default()
    };
    let problem = Problem {
        graph,
        marks: &vec![Mark::Open; graph.vertex_count()],
        taken_cost: 0,
        goal: Goal::Densest { budget },
    };
    let journal = Journal::new(problem.goal, graph.total_weight(), &|_, _, _| {});
    let controls = Controls {
        journal: &journal,
        ..Controls::new(&settings)
    };
    let ranking: Vec<u32> = graph.vertices().collect();
    let meter = &mut Meter::new(&settings, Instant::now());
    let found = super::solve(problem, &ranking, SolverAnswer::default(), &controls, meter);
    assert_counted(graph, problem.goal, &found.answer);
    (found.answer.weight, journal.statistics())
}

#[test]
fn a_price_that_rounds_to_nothing_takes_no_band_beyond_the_budget() {
    let mut members = Rows::default();
    for pair in [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]] {
        members.push(pair);
    }
    // So heavy a hyperedge leaves few steps for a unit of weight, and a unit of cost earns less than one of them.
    members.push([4]);
    let costs = vec![1_000_000, 1_000_000, 1_000_000, 1_000_000, 900_000_000];
    let weights = vec![1, 1, 1, 1, 1, 1, 1_000_000_000_000_000];
    let (weight, _) = swept(&Incidence::new(members, costs, weights), 2_000_000);
    assert_eq!(weight, 1);
}

#[test]
fn the_search_of_a_band_counts_as_one_heuristic() {
    for_seeds(3, |random| {
        let (_, statistics) = swept(&hidden_clique(random, 120, 12), 30);
        let names: Vec<&str> = statistics
            .heuristics
            .iter()
            .map(|tally| tally.name)
            .collect();
        // The band takes all the work. Which of its threads was first with an answer would not repeat.
        assert_eq!(names, ["band", "sweeps"]);
    });
}
