//! The three questions against brute force.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use rand::RngExt;

use crate::model::{Decimal, Hypergraph};
use crate::run::{Goal, SolverAnswer};
use crate::terms::{Observer, Options, Question, Solution, Status, StopReason};
use crate::testing::brute_force::{self, allowed_sets, for_seeds, options, strained};
use crate::{Certificate, densest, generate, min_expansion, min_union, verify};

fn ask(hypergraph: &Hypergraph, goal: Goal, options: &Options) -> (Question, Solution) {
    match goal {
        Goal::Densest { budget } => {
            let budget = hypergraph.as_cost(budget);
            (
                Question::Densest { budget },
                densest(hypergraph, budget, options).unwrap(),
            )
        }
        Goal::MinUnion { target } => {
            let target = hypergraph.as_weight(target).into();
            (
                Question::MinUnion { target },
                min_union(hypergraph, target, options).unwrap(),
            )
        }
    }
}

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
    assert_eq!(
        (solution.cost, solution.weight),
        (
            hypergraph.as_cost(set.cost),
            hypergraph.as_weight(set.weight)
        )
    );
    let graph = &hypergraph.incidence;
    assert_eq!(
        solution.edges,
        graph.covered(&graph.mark(&vertices)).collect::<Vec<_>>()
    );
    let is_useful = |edge: &&u32| graph.weight(**edge) > 0 || options.require.contains(edge);
    let in_use: Vec<u32> = solution
        .edges
        .iter()
        .filter(is_useful)
        .flat_map(|&edge| graph.members(edge))
        .copied()
        .collect();
    assert!(
        options.fill
            || solution
                .vertices
                .iter()
                .all(|vertex| in_use.contains(vertex)),
        "no vertex is idle"
    );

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

#[test]
fn small_inputs_are_solved_and_certified() {
    for_seeds(1500, |random| {
        let hypergraph = brute_force::hypergraph(random, 12);
        let options = Options {
            certify: random.random(),
            ..options(random, &hypergraph)
        };
        let goal = brute_force::goal(random, &hypergraph.incidence);
        let (question, solution) = ask(&hypergraph, goal, &options);
        assert!(check(&hypergraph, goal, &options, &solution));
        if options.certify && solution.status == Status::Optimal {
            assert_eq!(solution.proof.as_ref().unwrap().bound(), solution.bound);
            verify(
                &hypergraph,
                Certificate::of_solution(&hypergraph, question, &options, &solution).unwrap(),
            )
            .unwrap();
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
        let (question, solution) = ask(&hypergraph, goal, &options);
        if !check(&hypergraph, goal, &options, &solution) {
            assert_eq!(solution.stop_reason, StopReason::WorkLimit);
            unproved += 1;
        }
        verify(
            &hypergraph,
            Certificate::of_solution(&hypergraph, question, &options, &solution).unwrap(),
        )
        .unwrap();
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
            ask(
                &hypergraph,
                goal,
                &Options {
                    certify,
                    ..options.clone()
                },
            )
            .1
        });
        assert_eq!(
            (
                plain.vertices,
                plain.bound,
                plain.stop_reason,
                plain.statistics.nodes
            ),
            (
                certified.vertices,
                certified.bound,
                certified.stop_reason,
                certified.statistics.nodes
            )
        );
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
        assert_eq!(
            (found.cost, found.weight),
            (
                hypergraph.as_cost(counted.0),
                hypergraph.as_weight(counted.1)
            )
        );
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
        let (mut options, goal) = (
            strained(random, &hypergraph),
            brute_force::goal(random, &hypergraph.incidence),
        );
        let (question, _) = ask(
            &hypergraph,
            goal,
            &Options {
                work_limit: Some(0),
                ..options.clone()
            },
        );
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
            assert!(
                solution.objective.min(solution.bound) <= optimum
                    && optimum <= solution.objective.max(solution.bound)
            );
            assert!(solution.status != Status::Optimal || solution.objective == optimum);
        }
        verify(
            &hypergraph,
            Certificate::of_solution(&hypergraph, question, &options, &solution).unwrap(),
        )
        .unwrap();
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
    assert_eq!(
        (first.vertices, first.bound),
        (second.vertices, second.bound)
    );
}

#[test]
fn a_gap_or_an_interrupt_ends_the_run() {
    let hypergraph = hard_input();
    let heard = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&heard);
    let progress = Some(Observer::new(move |progress| {
        log.lock().unwrap().push(progress)
    }));
    let solution = densest(
        &hypergraph,
        60,
        &Options {
            time_limit: None,
            gap: 0.8,
            progress,
            ..Options::default()
        },
    )
    .unwrap();
    assert_eq!(solution.stop_reason, StopReason::Gap);
    assert!(solution.gap() <= 0.8);
    assert_eq!(heard.lock().unwrap().last().unwrap().bound, solution.bound);

    let interrupt = Some(Arc::new(AtomicBool::new(true)));
    let solution = min_union(
        &hypergraph,
        100,
        &Options {
            time_limit: None,
            interrupt,
            ..Options::default()
        },
    )
    .unwrap();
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
    assert_eq!(
        (found.vertices, found.density),
        (vec![0, 1, 2, 3, 4, 5], 2.5)
    );
}

#[test]
fn fill_spends_the_whole_budget() {
    let hypergraph = Hypergraph::from_sets([vec!["a", "b"], vec!["c", "d", "e", "f"]]).unwrap();
    assert_eq!(
        densest(&hypergraph, 3, &Options::default()).unwrap().cost,
        2.into()
    );
    let filled = densest(
        &hypergraph,
        3,
        &Options {
            fill: true,
            ..Options::default()
        },
    )
    .unwrap();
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
        assert!(
            densest(&hypergraph, 1, &options)
                .unwrap_err()
                .to_string()
                .contains(cause),
            "{cause}"
        );
    }
}
