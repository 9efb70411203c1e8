//! Appendix B.

use super::*;
use crate::paper::linear_program::{linear_program, round, solve_and_round};
use crate::terms::Parameters;

fn meter(parameters: Parameters) -> Meter {
    Meter::new(
        &Settings {
            parameters,
            time_limit: None,
            ..Settings::default()
        },
        std::time::Instant::now(),
    )
}

#[test]
fn the_rounded_set_is_the_largest_of_the_best_density() {
    for mut random in cases(60) {
        let unit = random_graph(8, 4, 14, &mut random);
        let costs = unit.vertices().map(|_| random.random_range(1..4)).collect();
        let graph = Incidence::new(
            unit.by_edge().clone(),
            costs,
            unit.edges().map(|_| random.random_range(1..5)).collect(),
        );
        let compare = |left: &SolverAnswer, right: &SolverAnswer| {
            (left.weight * right.cost).cmp(&(right.weight * left.cost))
        };
        let best = all_sets(&graph)
            .into_iter()
            .skip(1)
            .max_by(|left, right| compare(left, right).then(left.cost.cmp(&right.cost)))
            .unwrap();

        let all: Vec<u32> = graph.vertices().collect();
        let rounded = solve_and_round(&graph, &all, 1e-8, 1, &mut Meter::unlimited())
            .unwrap()
            .unwrap();
        assert_eq!((rounded.cost, rounded.weight), (best.cost, best.weight));
        let mut part =
            linear_program(&graph, 1, &mut meter(Parameters::tiny(|| random.random()))).unwrap();
        part.vertices.sort_unstable();
        assert_eq!(part.vertices, best.vertices);
        assert_eq!(part.cost, best.cost);
        assert_eq!(part.weight, best.weight);
        assert!(part.is_exact);
    }
}

#[test]
fn a_hypergraph_can_be_its_own_densest_part() {
    let part = linear_program(
        &unit_graph(3, &[[0, 1], [0, 2], [1, 2]]),
        1,
        &mut Meter::unlimited(),
    )
    .unwrap();
    assert_eq!((part.cost, part.weight), (3, 3));
}

#[test]
fn a_stopped_program_claims_nothing() {
    let graph = unit_graph(11, &random_uniform::<3>(11, &mut Random::seed_from_u64(0)));
    for work in [0, 5_000] {
        let part = linear_program(&graph, 1, &mut Meter::unlimited().capped(work)).unwrap();
        assert!(!part.is_exact);
        assert!(part.weight > 0);
        assert!(part.weight == graph.weight_of(&part.vertices));
    }
}

#[test]
fn rounding_tries_the_thresholds_and_nothing_else() {
    let graph = unit_graph(5, &[[3, 4], [0, 1], [0, 2], [1, 2]]);
    let rounded = |levels: [f64; 4]| round(&graph, &[0, 1, 2, 3], &levels).vertices;
    assert_eq!(rounded([0.2, 0.4, 0.3, 0.1]), [0, 1, 2]);
    assert_eq!(rounded([0.4, 0.3, 0.2, 0.1]), [3, 4, 0, 1, 2]);
}

#[test]
fn a_set_that_the_cut_refutes_is_returned_but_not_called_exact() {
    let coarse = Parameters {
        lp_first_tolerance: 1e3,
        lp_last_tolerance: 1e3,
        ..Parameters::default()
    };
    let mut refuted = 0;
    for mut random in cases(100) {
        let graph = random_graph(30, 3, 60, &mut random);
        let part = linear_program(&graph, 1, &mut meter(coarse.clone())).unwrap();
        let best = crate::engine::densest_part(&graph, 1, &mut Meter::unlimited());
        assert_eq!(
            part.is_exact,
            (part.cost, part.weight) == (best.cost, best.weight)
        );
        assert_eq!(part.weight, graph.weight_of(&part.vertices));
        refuted += usize::from(!part.is_exact);
    }
    assert!(refuted > 0);
}

#[test]
fn a_program_that_is_too_large_or_unsolved_is_refused() {
    let graph = unit_graph(11, &random_uniform::<3>(11, &mut Random::seed_from_u64(0)));
    let base = Parameters::default;
    for (parameters, cause) in [
        (
            Parameters {
                lp_most_vertices: 3,
                ..base()
            },
            "at most 3 vertices",
        ),
        (
            Parameters {
                lp_most_incidences: 3,
                ..base()
            },
            "and 3 incidences",
        ),
        (
            Parameters {
                lp_most_steps: 1,
                lp_first_tolerance: 1e-9,
                ..base()
            },
            "MaxIterations",
        ),
    ] {
        let message = linear_program(&graph, 1, &mut meter(parameters))
            .unwrap_err()
            .to_string();
        assert!(
            message.contains(cause) && message.contains("use flow"),
            "{message}"
        );
    }
    let exactly = Parameters {
        lp_most_vertices: 3,
        lp_most_incidences: 3,
        ..base()
    };
    assert!(
        linear_program(&unit_graph(3, &[[0, 1, 2]]), 1, &mut meter(exactly))
            .unwrap()
            .is_exact
    );
}
