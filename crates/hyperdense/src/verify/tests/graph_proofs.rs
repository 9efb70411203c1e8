//! The bounds for graphs and the shared tree against brute force, with their steps checked and then spoilt.

use std::collections::BTreeMap;

use rand::RngExt;
use serde_json::{Value, json};

use crate::model::{Builder, Hypergraph};
use crate::run::{Goal, Random};
use crate::terms::{Options, Parameters, Question, Status};
use crate::testing::brute_force::{self, all_sets, for_seeds};
use crate::{Certificate, densest, min_union, verify};

/// A graph that is dense enough for the cut to leave a wide gap.
fn dense_graph(random: &mut Random) -> Hypergraph {
    let (mut builder, count) = (Builder::new(), random.random_range(6..=13));
    let (dearest, heaviest) = (
        [1u64, 1, 9][random.random_range(0..3)],
        [1u64, 50, 1 << 40][random.random_range(0..3)],
    );
    let (has_repeats, step) = (random.random_ratio(1, 4), random.random_range(1..4));
    for vertex in 0..count {
        builder.vertex(&format!("v{vertex}"));
        builder.set_cost(vertex, random.random_range(1..=dearest).into());
    }
    for (left, right) in (0..count).flat_map(|right| (0..=right).map(move |left| (left, right))) {
        let copies = if has_repeats {
            random.random_range(1..3)
        } else {
            1
        };
        for _ in 0..copies * u32::from(random.random_bool(if left == right { 0.1 } else { 0.55 })) {
            let edge = builder.edge([left, right]);
            builder.set_weight(edge, (step * random.random_range(1..=heaviest)).into());
        }
    }
    builder.build().unwrap()
}

fn is_accepted(graph: &Hypergraph, json: &Value) -> bool {
    serde_json::from_value::<Certificate>(json.clone())
        .is_ok_and(|certificate| verify(graph, certificate).is_ok())
}

/// Changes a step so that it claims more than it shows.
fn spoil(kind: &str, step: &mut Value) -> bool {
    let fill = |list: &mut Value, value| list.as_array_mut().unwrap().fill(json!(value));
    match kind {
        "semidefinite" => fill(&mut step["factor"], i64::from(i32::MAX)),
        "pair_shares" => fill(&mut step["shares"], i64::MAX),
        "fix_pairs" => *step = json!({"take": [], "drop": [1000]}),
        _ => return false,
    }
    true
}

#[test]
fn graphs_are_solved_and_certified_by_every_bound() {
    let mut kinds = BTreeMap::<String, u32>::new();
    for_seeds(600, |random| {
        let graph = dense_graph(random);
        let (tiny_share, goal) = (random.random(), brute_force::goal(random, &graph.incidence));
        let mut parameters = Parameters::tiny(|| random.random_bool(tiny_share));
        (parameters.work_before_trials, parameters.largest_proof) = (0, u64::MAX);
        // A graph may presolve to intervals, whose proof must not be cut short either.
        parameters.certifying_work = Parameters::default().certifying_work;
        let (threads, time_limit, work_limit) =
            (Some(random.random_range(1..4)), None, Some(1 << 28));
        let options = Options {
            certify: true,
            parameters,
            threads,
            time_limit,
            work_limit,
            ..Options::default()
        };
        let Some(optimum) = brute_force::optimum(&all_sets(&graph.incidence), goal) else {
            return;
        };
        let (question, solution, false_bound) = match goal {
            Goal::Densest { budget } => {
                let question = Question::Densest {
                    budget: budget.into(),
                };
                (
                    question,
                    densest(&graph, budget, &options).unwrap(),
                    optimum.checked_sub(1),
                )
            }
            Goal::MinUnion { target } => {
                let question = Question::MinUnion {
                    target: target.into(),
                };
                (
                    question,
                    min_union(&graph, target, &options).unwrap(),
                    Some(optimum + 1),
                )
            }
        };
        assert_eq!(
            (solution.status, solution.objective),
            (Status::Optimal, optimum.into())
        );
        let certificate = Certificate::of_solution(&graph, question, &options, &solution).unwrap();
        let json = serde_json::to_value(&certificate).unwrap();
        assert_eq!(verify(&graph, certificate).unwrap().status, Status::Optimal);

        if let Some(false_bound) = false_bound {
            let mut forged = json.clone();
            forged["bound"] = json!(false_bound.to_string());
            assert!(!is_accepted(&graph, &forged));
        }
        for (place, step) in json["proof"].as_array().unwrap().iter().enumerate() {
            let kind = step
                .as_str()
                .unwrap_or_else(|| step.as_object().unwrap().keys().next().unwrap());
            *kinds.entry(kind.into()).or_default() += 1;
            let mut fields = step[kind].clone();
            if place < 8 && spoil(kind, &mut fields) {
                let mut forged = json.clone();
                forged["proof"][place][kind] = fields;
                assert!(!is_accepted(&graph, &forged), "{kind}");
            }
        }
    });
    for kind in [
        "semidefinite",
        "pair_shares",
        "close_pairs",
        "fix_pairs",
        "close_partners",
        "branch",
    ] {
        assert!(
            kinds.get(kind) > Some(&5),
            "{kind} is too rare in {kinds:?}"
        );
    }
}
