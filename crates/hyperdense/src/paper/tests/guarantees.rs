//! What is promised, and when a run has earned it.

use super::*;
use crate::paper::guarantee::factor;
use crate::terms::Algorithm::*;
use crate::testing::failures::assert_refused;

/// The guarantee that a run to the end states.
fn stated_guarantee(graph: &Incidence, goal: Goal, settings: &Settings) -> String {
    let found = unaided(graph, goal, settings, &mut Meter::unlimited());
    found.unwrap().guarantee.unwrap()
}

#[test]
fn the_stated_guarantee_is_the_best_that_epsilon_allows() {
    let graph = unit_graph(4, &[[0, 1, 3]]);
    let densest = Goal::Densest { budget: 3 };
    let union = Goal::MinUnion { target: 1 };
    for (goal, algorithm, epsilon, factor, is_random) in [
        (densest, ThreeUniform, None, "O(n^(0.697831 + 0.05))", true),
        (
            densest,
            ThreeUniform,
            Some(0.1),
            "O(n^(0.697831 + 0.1))",
            true,
        ),
        (densest, ThreeUniform, Some(0.11), "O(n^(4/5))", false),
        (densest, ThreeUniformSimple, Some(0.01), "O(n^(4/5))", false),
        (densest, NeighborhoodDks, None, "O(n^(0.05 + α", true),
        (densest, Neighborhood, None, "Ω(d²/(Δk))", false),
        (
            densest,
            ViaMinUnion,
            None,
            "O(f^3) of the optimum (Theorem 2.7), where f is the factor of sqrt-m",
            false,
        ),
        (union, ThreeUniform, None, "Õ(n^(2/5))", false),
        (union, ThreeUniform, Some(1.0), "Õ(n^(2/5))", false),
        (union, ViaDensest, None, "O(f log p)", true),
        (
            union,
            SqrtM,
            None,
            "2√m of the optimum (Theorem 3.1)",
            false,
        ),
    ] {
        let settings = Settings {
            epsilon,
            ..choosing(algorithm, None)
        };
        let text = stated_guarantee(&graph, goal, &settings);
        assert!(
            text.contains(factor) && text.contains("with high probability") == is_random,
            "{text}"
        );
        assert!(!text.contains("classes"), "{text}");
    }
}

#[test]
fn an_epsilon_out_of_range_is_refused() {
    let graph = unit_graph(4, &[[0, 1, 3]]);
    let goal = Goal::MinUnion { target: 1 };
    for epsilon in [0.0, -1.0, 1.5, f64::NAN] {
        let settings = Settings {
            epsilon: Some(epsilon),
            ..choosing(ThreeUniform, None)
        };
        let outcome = unaided(&graph, goal, &settings, &mut Meter::unlimited());
        assert_refused(outcome, "epsilon must be above 0 and at most 1");
    }
}

#[test]
fn a_guarantee_ends_with_its_theorem_its_inner_algorithm_or_its_classes() {
    let densest = Goal::Densest { budget: 3 };
    let pair = unit_graph(2, &[[0, 1]]);
    let text = stated_guarantee(&pair, densest, &choosing(LogDensity, None));
    assert!(
        text.ends_with("O(n^0.05·k^(1 − log_n k)) of the optimum (Theorem 5.1)"),
        "{text}"
    );

    let triple = unit_graph(4, &[[0, 1, 3]]);
    let union = Goal::MinUnion { target: 1 };
    let text = stated_guarantee(&triple, union, &choosing(ViaDensest, Some(Auto)));
    assert!(text.ends_with("the factor of auto: 1"), "{text}");

    let mixed = unit_graph(4, &[&[0, 1][..], &[0, 1, 2], &[1, 2, 3], &[1, 2, 3]]);
    let text = stated_guarantee(&mixed, densest, &choosing(Greedy, None));
    assert!(
        text.ends_with("(Lemma 4.2), in the best of 3 classes of size and weight"),
        "{text}"
    );
}

#[test]
fn caterpillars_are_as_long_as_epsilon_asks_only_where_they_are_used() {
    let steps = |algorithm, rank: u32| {
        let graph = unit_graph(1 << 10, &[Vec::from_iter(0..rank)]);
        AlgorithmPlan::new(algorithm, None, Goal::Densest { budget: 3 }, &graph)
            .unwrap()
            .most_steps(&graph, 0.2)
    };
    assert_eq!(
        [1, 2, 3].map(|rank| steps(NeighborhoodDks, rank)),
        [1, 1, 5]
    );
    assert_eq!(
        [LogDensity, ThreeUniform, Greedy, Neighborhood].map(|name| steps(name, 2)),
        [5, 5, 1, 1]
    );
}

/// With n = 2¹⁰, m = 25 and ε = 0.1, and with k = 2⁵ or a bound of that many vertices.
#[test]
fn the_factors_are_the_theorems_with_constants_of_1() {
    let graph = unit_graph(1 << 10, &[[0, 1]; 25]);
    let densest = Goal::Densest { budget: 32 };
    let union = Goal::MinUnion { target: 20 };
    let log_density = 2.0 * 32f64.sqrt();
    for (goal, algorithm, expected) in [
        (densest, Greedy, 1.0),
        (densest, Neighborhood, 32.0),
        (densest, NeighborhoodDks, 64.0),
        (densest, LogDensity, log_density),
        (densest, ThreeUniformSimple, 256.0),
        (densest, ThreeUniform, 7.97831f64.exp2()),
        (densest, ViaMinUnion, 100.0),
        (union, SqrtM, 10.0),
        (union, ThreeUniform, 16.0),
        (union, ViaDensest, log_density * 20f64.ln()),
    ] {
        let bound = if goal == union { 32 } else { 25 };
        let found = factor(
            &AlgorithmPlan::new(algorithm, None, goal, &graph).unwrap(),
            &graph,
            goal,
            bound,
            0.1,
        );
        assert!(
            (found - expected).abs() < 1e-6,
            "{algorithm}: {found}, not {expected}"
        );
    }
}

#[test]
fn a_guarantee_is_earned_at_the_factor_and_not_beyond() {
    let densest = Goal::Densest { budget: 9 };
    let union = Goal::MinUnion { target: 1 };
    for (goal, objective, bound, further_work) in [
        (densest, 9, 30, None),
        (densest, 10, 30, Some(100)),
        (densest, 30, 30, Some(0)),
        (densest, 0, 1, None),
        (union, 31, 10, None),
        (union, 30, 10, Some(100)),
        (union, 10, 10, Some(0)),
        (union, 1, 0, None),
    ] {
        let mut candidates = Candidates::new(
            goal,
            Some(StopRule {
                bound,
                factor: 3.0,
                further_work: 100,
            }),
        );
        assert!(!candidates.has_earned_guarantee());
        candidates.enter(
            "only",
            SolverAnswer {
                vertices: Vec::new(),
                cost: objective,
                weight: objective,
            },
        );
        assert_eq!(candidates.has_earned_guarantee(), further_work.is_some());
        let mut meter = Meter::unlimited();
        let spent = (0..1_000).find(|_| candidates.should_stop(&mut meter) || meter.spend(1));
        assert_eq!(spent.map(|_| meter.work()), further_work);
    }
}

#[test]
fn an_earned_guarantee_ends_the_run_early_and_outlasts_a_limit() {
    let mut random = Random::seed_from_u64(3);
    let edges: Vec<_> = clique::<2>(0..40)
        .into_iter()
        .filter(|_| random.random_bool(0.3))
        .collect();
    let graph = unit_graph(40, &edges);
    let goal = Goal::Densest { budget: 8 };
    let run = |bound, epsilon, work_limit| {
        let mut settings = Settings {
            epsilon,
            work_limit,
            ..choosing(LogDensity, None)
        };
        settings.parameters.work_after_guarantee = 1_000;
        let mut meter = Meter::new(&settings, std::time::Instant::now());
        let found = solve(&graph, goal, bound, &settings, &mut meter).unwrap();
        (found.guarantee.is_some(), meter)
    };
    let limit = 300_000;
    let tight = 28;
    let loose = graph.total_weight();
    let (is_guaranteed, meter) = run(tight, None, Some(limit));
    assert!(is_guaranteed && !meter.stopped());
    assert!(meter.work() < limit / 2, "{}", meter.work());

    // A named ε asks for every branch.
    let (is_guaranteed, meter) = run(tight, Some(0.05), Some(limit));
    assert!(is_guaranteed && meter.stopped());

    // The loose bound is too weak to earn anything.
    let (is_guaranteed, meter) = run(loose, None, Some(limit));
    assert!(!is_guaranteed && meter.stopped());
}

#[test]
fn a_reduction_over_an_unfinished_solver_has_no_guarantee_until_it_is_earned() {
    let graph = unit_graph(11, &clique::<3>(0..11));
    let mut settings = choosing(ViaDensest, Some(Auto));
    settings.parameters.inner_call_work = 1;
    let guarantee = |bound| {
        let mut meter = Meter::new(&settings, std::time::Instant::now());
        solve(
            &graph,
            Goal::MinUnion { target: 20 },
            bound,
            &settings,
            &mut meter,
        )
        .unwrap()
        .guarantee
    };
    assert!(guarantee(1).is_none() && guarantee(6).is_some());
}
