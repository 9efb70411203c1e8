//! What holds for every algorithm: feasible answers, honest guarantees and clear refusals.

use super::*;
use crate::paper::ComparedCandidate;
use crate::terms::Algorithm::*;
use crate::{Hypergraph, Options};

const DENSEST: [Algorithm; 7] = [
    Greedy,
    Neighborhood,
    NeighborhoodDks,
    ThreeUniformSimple,
    ThreeUniform,
    LogDensity,
    ViaMinUnion,
];
const MIN_UNION: [Algorithm; 3] = [SqrtM, ThreeUniform, ViaDensest];

/// An algorithm, perhaps over an inner one, with a goal that suits it.
struct Combination {
    goal: Goal,
    algorithm: Algorithm,
    inner: Option<Algorithm>,
}

/// Each algorithm, and each reduction over each inner one.
fn combinations(budget: u64, target: u64) -> Vec<Combination> {
    let densest = Goal::Densest { budget };
    let union = Goal::MinUnion { target };
    let mut all = Vec::new();
    let mut add = |goal, algorithm, inner| {
        all.push(Combination {
            goal,
            algorithm,
            inner,
        })
    };
    for algorithm in DENSEST {
        add(densest, algorithm, None);
        add(union, ViaDensest, Some(algorithm));
    }
    for algorithm in MIN_UNION {
        add(union, algorithm, None);
        add(densest, ViaMinUnion, Some(algorithm));
    }
    all
}

#[test]
fn every_answer_is_feasible_and_is_the_best_candidate() {
    let mut stopped = 0;
    for mut random in cases(60) {
        let graph = random_graph(9, random.random_range(1..=3), 25, &mut random);
        let budget = random.random_range(0..=10);
        let target = random.random_range(0..=graph.total_weight());
        for Combination {
            goal,
            algorithm,
            inner,
        } in combinations(budget, target)
        {
            if graph.rank() > 2 && [Some(algorithm), inner].contains(&Some(LogDensity)) {
                continue;
            }
            let whole = answer(&graph, goal, algorithm, inner);
            assert_eq!(
                whole.weight > 0,
                optimum(&graph, goal).weight > 0,
                "{algorithm} for {goal:?} on {graph:?}"
            );
            let mut options = choosing(algorithm, inner);
            options.parameters = crate::terms::Parameters::tiny(|| random.random());
            options.as_published = random.random_bool(0.3);
            let mut meter = Meter::new(&options, std::time::Instant::now())
                .capped(random.random_range(0..3_000));
            let best = goal.objective(&optimum(&graph, goal));
            let cut = solve(&graph, goal, best, &options, &mut meter).unwrap();
            let objective = goal.objective(&feasible(&graph, goal, cut.vertices));
            assert!(cut.guarantee.is_some() || (meter.stopped() && objective != best));
            let winners = Vec::from_iter(
                cut.candidates
                    .iter()
                    .filter(|candidate| candidate.won)
                    .map(|winner| winner.objective),
            );
            assert!(winners == [objective] || (cut.candidates.is_empty() && objective == 0));
            assert!(
                cut.candidates
                    .iter()
                    .all(|candidate| !goal.prefers(candidate.objective, objective))
            );
            stopped += usize::from(meter.stopped());
        }
    }
    assert!(stopped > 300);
}

#[test]
fn a_refusal_gives_the_reason_and_an_algorithm_that_fits() {
    let densest = Goal::Densest { budget: 4 };
    let union = Goal::MinUnion { target: 1 };
    let triple = unit_graph(4, &[[0, 1, 3]]);
    let wide = unit_graph(4, &[[0, 1, 2, 3]]);
    let weighted = Incidence::new(triple.by_edge().clone(), vec![1; 4], vec![2]);
    let costly = Incidence::new(triple.by_edge().clone(), vec![2; 4], vec![1]);
    let wide_and_weighted = Incidence::new(wide.by_edge().clone(), vec![1; 4], vec![2]);
    for (graph, goal, algorithm, inner, reason, fitting) in [
        (&wide_and_weighted, densest, Greedy, None, "one has 4", Auto),
        (
            &wide_and_weighted,
            union,
            ThreeUniform,
            None,
            "one has 4",
            Auto,
        ),
        (
            &unit_graph(2, &[[0, 1]]),
            densest,
            SqrtM,
            None,
            "not densest",
            LogDensity,
        ),
        (&wide, densest, Greedy, None, "one has 4", ViaMinUnion),
        (&wide, union, ThreeUniform, None, "one has 4", SqrtM),
        (
            &triple,
            densest,
            LogDensity,
            None,
            "needs a graph",
            ThreeUniform,
        ),
        (&triple, densest, SqrtM, None, "not densest", ThreeUniform),
        (&triple, union, Greedy, None, "not min-union", ThreeUniform),
        (&triple, union, Lp, None, "only min-expansion", ThreeUniform),
        (&weighted, union, SqrtM, None, "no weights", ThreeUniform),
        (&costly, densest, ViaMinUnion, None, "cost 1", Auto),
        (
            &triple,
            union,
            ViaDensest,
            Some(SqrtM),
            "the inner algorithm sqrt-m answers min-union",
            ThreeUniform,
        ),
        (
            &triple,
            union,
            ViaDensest,
            Some(Interval),
            "runs",
            ThreeUniform,
        ),
    ] {
        let message = unaided(
            graph,
            goal,
            &choosing(algorithm, inner),
            &mut Meter::unlimited(),
        )
        .unwrap_err()
        .to_string();
        assert!(
            message.contains(reason) && message.ends_with(&format!("use {fitting}")),
            "{message}"
        );
        let remedy = if inner.is_some() {
            choosing(algorithm, Some(fitting))
        } else {
            choosing(fitting, None)
        };
        if fitting != Auto {
            unaided(graph, goal, &remedy, &mut Meter::unlimited()).unwrap();
        }
    }
}

#[test]
fn a_reduction_may_call_the_interval_programme() {
    let graph = unit_graph(7, &[&[0, 1, 2][..], &[3, 4], &[4, 5], &[3, 4, 5], &[5, 6]]);
    let found = answer(
        &graph,
        Goal::MinUnion { target: 3 },
        ViaDensest,
        Some(Interval),
    );
    assert_eq!(found.vertices, [3, 4, 5]);
}

#[test]
fn a_hyperedge_without_weight_draws_no_vertex_in() {
    let sets = unit_graph(6, &[&[0][..], &[1], &[2, 3], &[4, 5]]);
    let graph = Incidence::new(sets.by_edge().clone(), vec![1; 6], vec![0, 2, 0, 1]);
    let classes = crate::paper::classes::classes::<2>(crate::paper::classes::of_size(&graph));
    assert_eq!(
        Vec::from_iter(classes.into_iter().map(|class| class.edges)),
        [[[4, 5]]]
    );
    assert_eq!(crate::paper::classes::best_singles(&graph, 2), [1]);
    let peeled =
        crate::paper::peel::peel_to_size(&graph, &[0, 1, 2, 3, 4, 5], 5, &mut Meter::unlimited());
    assert_eq!(peeled, [1, 4, 5]);
}

#[test]
fn each_name_runs_its_own_candidates() {
    let graph = unit_graph(9, &[&[0, 1, 2][..], &[3, 4], &[3, 5], &[4, 5], &[6], &[7]]);
    let theorem = "greedy=1 two-hubs=0 peeling=1 one-hub=1 neighborhood=0";
    for (algorithm, expected) in [
        (Greedy, "greedy=1 greedy-pairs=3! singles=2".into()),
        (
            Neighborhood,
            "neighborhood=1 neighborhood-pairs=3! singles=2".into(),
        ),
        (
            NeighborhoodDks,
            "neighborhood-dks=1 neighborhood-pairs=3! singles=2".into(),
        ),
        (
            ThreeUniformSimple,
            format!("{theorem} log-density=3! singles=2"),
        ),
        (
            ThreeUniform,
            format!("{theorem} neighborhood-dks=0 log-density=3! singles=2"),
        ),
    ] {
        let found = unaided(
            &graph,
            Goal::Densest { budget: 3 },
            &choosing(algorithm, None),
            &mut Meter::unlimited(),
        );
        let shown = |candidate: &ComparedCandidate| {
            let mark = if candidate.won { "!" } else { "" };
            format!("{}={}{mark}", candidate.name, candidate.objective)
        };
        assert_eq!(
            Vec::from_iter(found.unwrap().candidates.iter().map(shown)).join(" "),
            expected
        );
    }
}

#[test]
fn as_published_the_first_hyperedges_take_the_place_of_peeling() {
    // The first two triples share nothing, and the last four lie within four vertices.
    let sets = ["u v w", "x y z", "a b c", "a b d", "a c d", "b c d"];
    let graph = Hypergraph::from_sets(sets.map(str::split_whitespace)).unwrap();
    let published = |algorithm| Options {
        algorithm,
        as_published: true,
        ..Options::default()
    };
    let ours = |algorithm| Options {
        algorithm,
        ..Options::default()
    };
    let candidates = |options: &Options| {
        let found = crate::densest(&graph, 6, options)
            .unwrap()
            .statistics
            .candidates;
        Vec::from_iter(
            found
                .into_iter()
                .map(|own| (own.name, own.objective.to_string())),
        )
    };
    let alone = candidates(&published(Algorithm::ThreeUniform));
    assert!(
        alone.contains(&("first-hyperedges", "2".into())),
        "{alone:?}"
    );
    assert!(
        alone
            .iter()
            .all(|(name, _)| !["peeling", "neighborhood"].contains(name))
    );
    assert!(candidates(&ours(Algorithm::ThreeUniform)).contains(&("peeling", "4".into())));

    let cost = |options: &Options| crate::min_union(&graph, 2, options).unwrap().cost;
    assert_eq!(cost(&published(Algorithm::SqrtM)), 6.into());
    assert_eq!(cost(&ours(Algorithm::SqrtM)), 4.into());
}
