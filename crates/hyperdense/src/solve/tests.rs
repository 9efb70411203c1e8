//! The three questions against brute force.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use rand::RngExt;

use crate::model::{Decimal, Hypergraph};
use crate::run::{Goal, SolverAnswer};
use crate::terms::{Observer, Options, Question, Solution, Status, StopReason};
use crate::testing::brute_force::{self, allowed_sets, for_seeds, options, strained};
use crate::testing::failures::assert_refused;
use crate::testing::goals::{assert_brackets, certificate_of, question_of, solve};
use crate::{Certificate, densest, generate, min_expansion, min_union, verify};

/// Checks a solution, and says whether it is proved optimal or infeasible.
fn check(hypergraph: &Hypergraph, goal: Goal, options: &Options, solution: &Solution) -> bool {
    let sets = allowed_sets(hypergraph, options);
    let Some(optimum) = brute_force::optimum(&sets, goal) else {
        assert_eq!(solution.status, Status::Infeasible);
        return true;
    };
    let mut vertices = [&solution.vertices[..], &options.have].concat();
    vertices.sort_unstable();
    let set = sets
        .iter()
        .find(|set| set.vertices == vertices)
        .expect("the answer meets the side conditions");
    assert!(goal.allows(set.cost, set.weight));
    assert_eq!(solution.cost, hypergraph.as_cost(set.cost));
    assert_eq!(solution.weight, hypergraph.as_weight(set.weight));
    let graph = &hypergraph.incidence;
    assert_eq!(
        solution.edges,
        graph.covered(&graph.mark(&vertices)).collect::<Vec<_>>()
    );
    if !options.fill {
        assert_none_is_idle(hypergraph, options, solution);
    }

    let baseline = solution.baseline.unwrap();
    let ascending = match goal {
        Goal::Densest { .. } => [
            baseline,
            solution.objective,
            hypergraph.as_weight(optimum),
            solution.bound,
        ],
        Goal::MinUnion { .. } => [
            solution.bound,
            hypergraph.as_cost(optimum),
            solution.objective,
            baseline,
        ],
    };
    assert!(ascending.is_sorted(), "{ascending:?}");
    assert_eq!(
        solution.status == Status::Optimal,
        solution.objective == solution.bound
    );
    solution.status == Status::Optimal
}

/// Asserts that each vertex is in a covered hyperedge that has weight or is required.
fn assert_none_is_idle(hypergraph: &Hypergraph, options: &Options, solution: &Solution) {
    let graph = &hypergraph.incidence;
    let mut in_use: Vec<u32> = Vec::new();
    for &edge in &solution.edges {
        if graph.weight(edge) > 0 || options.require.contains(&edge) {
            in_use.extend(graph.members(edge));
        }
    }
    for vertex in &solution.vertices {
        assert!(in_use.contains(vertex), "vertex {vertex} is idle");
    }
}

#[test]
fn small_inputs_are_solved_and_certified() {
    for_seeds(1500, |random| {
        let hypergraph = brute_force::hypergraph(random, 12);
        let options = Options {
            certify: random.random(),
            ..options(random, &hypergraph)
        };
        let goal = brute_force::goal(random, &hypergraph.incidence);
        let solution = solve(&hypergraph, goal, &options).unwrap();
        assert!(check(&hypergraph, goal, &options, &solution));
        if options.certify && solution.status == Status::Optimal {
            assert_eq!(solution.proof.as_ref().unwrap().bound(), solution.bound);
            let certificate = certificate_of(&hypergraph, goal, &options, &solution);
            verify(&hypergraph, certificate).unwrap();
        }
    });
}

#[test]
fn a_run_cut_short_anywhere_is_feasible_and_bounded() {
    let mut unproved = 0;
    for_seeds(1500, |random| {
        let hypergraph = brute_force::hypergraph(random, 11);
        let options = Options {
            certify: random.random(),
            fill: random.random_ratio(1, 5),
            ..strained(random, &hypergraph)
        };
        let goal = brute_force::goal(random, &hypergraph.incidence);
        let solution = solve(&hypergraph, goal, &options).unwrap();
        if !check(&hypergraph, goal, &options, &solution) {
            assert_eq!(solution.stop_reason, StopReason::WorkLimit);
            unproved += 1;
        }
        let certificate = certificate_of(&hypergraph, goal, &options, &solution);
        verify(&hypergraph, certificate).unwrap();
    });
    assert!(unproved > 200);
}

#[test]
fn a_certificate_does_not_change_the_course_of_a_search() {
    for_seeds(1500, |random| {
        let hypergraph = brute_force::hypergraph(random, 12);
        let gap = if random.random() { 0.3 } else { 0.0 };
        let options = Options {
            gap,
            ..strained(random, &hypergraph)
        };
        let goal = brute_force::goal(random, &hypergraph.incidence);
        let [plain, certified] = [false, true].map(|certify| {
            let options = Options {
                certify,
                ..options.clone()
            };
            solve(&hypergraph, goal, &options).unwrap()
        });
        assert_eq!(plain.vertices, certified.vertices);
        assert_eq!(plain.bound, certified.bound);
        assert_eq!(plain.stop_reason, certified.stop_reason);
        assert_eq!(plain.statistics.nodes, certified.statistics.nodes);
    });
}

#[test]
fn min_expansion_finds_the_largest_densest_set_or_is_cut_short_with_a_valid_bound() {
    for_seeds(1500, |random| {
        let hypergraph = brute_force::hypergraph(random, 10);
        let options = Options {
            require: Vec::new(),
            certify: random.random(),
            ..strained(random, &hypergraph)
        };
        let sets = allowed_sets(&hypergraph, &options);
        let free = sets
            .iter()
            .filter(|set| set.cost == 0)
            .map(|set| set.weight)
            .max()
            .unwrap();
        let cross = |left: &SolverAnswer, right: &SolverAnswer| {
            u128::from(left.weight - free) * u128::from(right.cost)
        };
        let paid = sets.iter().filter(|set| set.weight > free);
        let best = paid.max_by(|left, right| {
            (cross(left, right), left.cost).cmp(&(cross(right, left), right.cost))
        });
        let (cost, weight) = best.map_or((0, free), |best| (best.cost, best.weight));

        let found = min_expansion(&hypergraph, &options).unwrap();
        assert_eq!(found.free_weight, hypergraph.as_weight(free));
        let graph = &hypergraph.incidence;
        let recounted = graph.weight_of(&[&found.vertices[..], &options.have].concat());
        let counted = (graph.cost_of(&found.vertices), recounted);
        assert_eq!(found.cost, hypergraph.as_cost(counted.0));
        assert_eq!(found.weight, hypergraph.as_weight(counted.1));
        let density =
            hypergraph.as_weight(weight - free).to_f64() / hypergraph.as_cost(cost.max(1)).to_f64();
        assert!(density <= found.bound * (1.0 + 1e-12));
        assert!(counted == (cost, weight) || found.stop_reason == StopReason::WorkLimit);
        verify(
            &hypergraph,
            Certificate::of_expansion(&hypergraph, &options, &found).unwrap(),
        )
        .unwrap();
    });
}

#[test]
fn robust_answers_and_the_papers_algorithms_are_valid_when_cut_short() {
    use crate::terms::Algorithm::*;
    for_seeds(800, |random| {
        let hypergraph = brute_force::hypergraph(random, 9);
        let mut options = strained(random, &hypergraph);
        let goal = brute_force::goal(random, &hypergraph.incidence);
        let question = question_of(&hypergraph, goal);
        let algorithms = [
            Auto,
            Auto,
            SqrtM,
            Greedy,
            Neighborhood,
            ThreeUniform,
            LogDensity,
            ViaDensest,
            ViaMinUnion,
        ];
        options.algorithm = algorithms[random.random_range(0..algorithms.len())];
        let found = match (options.algorithm, question) {
            (Auto, _) => {
                crate::robust(&hypergraph, question, &options).map(|robust| robust.solution)
            }
            (_, Question::Densest { budget }) => densest(&hypergraph, budget, &options),
            (_, Question::MinUnion { target }) => min_union(&hypergraph, target, &options),
            _ => unreachable!(),
        };
        let solution = match found {
            Err(crate::error::Error::Unsuited(_)) => return,
            other => other.unwrap(),
        };
        let optimum = brute_force::optimum(&allowed_sets(&hypergraph, &options), goal);
        assert_eq!(optimum.is_none(), solution.status == Status::Infeasible);
        if let Some(optimum) = optimum.map(|optimum| goal.shown(&hypergraph, optimum)) {
            assert_brackets(&solution, optimum);
            assert!(solution.status != Status::Optimal || solution.objective == optimum);
        }
        let certificate = certificate_of(&hypergraph, goal, &options, &solution);
        verify(&hypergraph, certificate).unwrap();
    });
}

fn hard_input() -> Hypergraph {
    let settings = generate::Uniform {
        vertices: 150,
        rank: 3,
        size: generate::Size::Edges(3000),
        ..Default::default()
    };
    generate::uniform(&settings).unwrap().graph
}

#[test]
fn the_same_seed_threads_and_work_give_the_same_answer() {
    let hypergraph = hard_input();
    let options = Options {
        time_limit: None,
        work_limit: Some(3_000_000),
        threads: Some(3),
        seed: 5,
        ..Options::default()
    };
    let [first, second] = [(); 2].map(|()| densest(&hypergraph, 30, &options).unwrap());
    assert_eq!(first.stop_reason, StopReason::WorkLimit);
    assert_eq!(first.vertices, second.vertices);
    assert_eq!(first.bound, second.bound);
}

#[test]
fn a_gap_or_an_interrupt_ends_the_run() {
    let hypergraph = hard_input();
    let heard = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&heard);
    let progress = Some(Observer::new(move |progress| {
        log.lock().unwrap().push(progress)
    }));
    let with_gap = Options {
        time_limit: None,
        gap: 0.8,
        progress,
        ..Options::default()
    };
    let solution = densest(&hypergraph, 60, &with_gap).unwrap();
    assert_eq!(solution.stop_reason, StopReason::Gap);
    assert!(solution.gap() <= 0.8);
    assert_eq!(heard.lock().unwrap().last().unwrap().bound, solution.bound);

    let interrupt = Some(Arc::new(AtomicBool::new(true)));
    let interrupted = Options {
        time_limit: None,
        interrupt,
        ..Options::default()
    };
    let solution = min_union(&hypergraph, 100, &interrupted).unwrap();
    assert_eq!(solution.stop_reason, StopReason::Interrupted);
    assert!(solution.weight >= 100.into());
}

#[test]
fn the_baseline_does_not_depend_on_the_order_of_the_input() {
    let mut sets = [
        vec!["long shared prefix c", "long shared prefix d"],
        vec!["long shared prefix b"],
        vec!["long shared prefix a"],
    ];
    for _ in 0..3 {
        sets.rotate_left(1);
        let solution = densest(
            &Hypergraph::from_sets(&sets).unwrap(),
            2,
            &Options::default(),
        )
        .unwrap();
        assert_eq!(solution.baseline, Some(2.into()));
    }
}

#[test]
fn min_expansion_finds_a_small_dense_part_among_many_loose_vertices() {
    let clique = (0..6).flat_map(|right| (0..right).map(move |left| [left, right]));
    let path = (5..200).map(|vertex| [vertex, vertex + 1]);
    let hypergraph = Hypergraph::from_sets(
        clique
            .chain(path)
            .map(|pair| pair.map(|vertex| vertex.to_string())),
    )
    .unwrap();
    let found = min_expansion(&hypergraph, &Options::default()).unwrap();
    assert_eq!(found.vertices, vec![0, 1, 2, 3, 4, 5]);
    assert_eq!(found.density, 2.5);
}

#[test]
fn fill_spends_the_whole_budget() {
    let hypergraph = Hypergraph::from_sets([vec!["a", "b"], vec!["c", "d", "e", "f"]]).unwrap();
    assert_eq!(
        densest(&hypergraph, 3, &Options::default()).unwrap().cost,
        2.into()
    );
    let filling = Options {
        fill: true,
        ..Options::default()
    };
    let filled = densest(&hypergraph, 3, &filling).unwrap();
    assert_eq!((filled.cost, filled.weight), (3.into(), Decimal::ONE));
}

#[test]
fn contradictory_options_are_refused() {
    let hypergraph = Hypergraph::from_sets([["a", "b"]]).unwrap();
    for (options, cause) in [
        (
            Options {
                have: vec![0],
                exclude: vec![0],
                ..Options::default()
            },
            "both owned and excluded",
        ),
        (
            Options {
                require: vec![0],
                exclude: vec![1],
                ..Options::default()
            },
            "is required, but",
        ),
        (
            Options {
                start: vec![2],
                ..Options::default()
            },
            "no vertex number 2",
        ),
        (
            Options {
                algorithm: crate::terms::Algorithm::Lp,
                ..Options::default()
            },
            "does not answer densest",
        ),
    ] {
        assert_refused(densest(&hypergraph, 1, &options), cause);
    }
}
