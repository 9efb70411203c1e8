//! The bounds for graphs and the shared tree against brute force, with their steps checked and then spoilt.

use std::collections::BTreeMap;

use rand::RngExt;
use serde_json::{Value, json};

use crate::model::{Builder, Hypergraph};
use crate::run::{Goal, Random};
use crate::terms::{Options, Parameters, Status};
use crate::testing::brute_force::{self, all_sets, for_seeds};
use crate::testing::failures::{assert_proof_fails, assert_rejected};
use crate::testing::goals::{certificate_of, solve};
use crate::{Certificate, Fault, Rejection, Verified, verify};

/// A graph that is dense enough for the cut to leave a wide gap.
fn dense_graph(random: &mut Random) -> Hypergraph {
    let mut builder = Builder::new();
    let count = random.random_range(6..=13);
    let dearest = [1u64, 1, 9][random.random_range(0..3)];
    let heaviest = [1u64, 50, 1 << 40][random.random_range(0..3)];
    let has_repeats = random.random_ratio(1, 4);
    let step = random.random_range(1..4);
    for vertex in 0..count {
        builder.vertex(&format!("v{vertex}"));
        builder.set_cost(vertex, random.random_range(1..=dearest).into());
    }
    for right in 0..count {
        for left in 0..=right {
            let copies = if has_repeats {
                random.random_range(1..3)
            } else {
                1
            };
            let chance = if left == right { 0.1 } else { 0.55 };
            let is_edge = random.random_bool(chance);
            for _ in 0..copies * u32::from(is_edge) {
                let edge = builder.edge([left, right]);
                builder.set_weight(edge, (step * random.random_range(1..=heaviest)).into());
            }
        }
    }
    builder.build().unwrap()
}

fn checked(graph: &Hypergraph, json: Value) -> Result<Verified, Rejection> {
    verify(graph, serde_json::from_value::<Certificate>(json).unwrap())
}

/// The fields of a step, changed so that it claims more than it shows. Only the steps for graphs are spoilt.
fn spoilt(kind: &str, mut fields: Value) -> Option<Value> {
    let fill = |list: &mut Value, value| list.as_array_mut().unwrap().fill(json!(value));
    match kind {
        "semidefinite" => fill(&mut fields["factor"], i64::from(i32::MAX)),
        "pair_shares" => fill(&mut fields["shares"], i64::MAX),
        "fix_pairs" => fields = json!({"take": [], "drop": [1000]}),
        _ => return None,
    }
    Some(fields)
}

/// Options under which each stronger bound gets its trial at once, and no proof is cut short.
fn eager_options(random: &mut Random, tiny_share: f64) -> Options {
    let mut parameters = Parameters::tiny(|| random.random_bool(tiny_share));
    parameters.work_before_trials = 0;
    parameters.largest_proof = u64::MAX;
    // A graph may presolve to intervals, whose proof must not be cut short either.
    parameters.certifying_work = Parameters::default().certifying_work;
    Options {
        certify: true,
        parameters,
        threads: Some(random.random_range(1..4)),
        time_limit: None,
        work_limit: Some(1 << 28),
        ..Options::default()
    }
}

#[test]
fn graphs_are_solved_and_certified_by_every_bound() {
    let mut kinds = BTreeMap::<String, u32>::new();
    for_seeds(600, |random| {
        let graph = dense_graph(random);
        let tiny_share = random.random();
        let goal = brute_force::goal(random, &graph.incidence);
        let options = eager_options(random, tiny_share);
        let Some(optimum) = brute_force::optimum(&all_sets(&graph.incidence), goal) else {
            return;
        };
        let solution = solve(&graph, goal, &options).unwrap();
        assert_eq!(solution.status, Status::Optimal);
        assert_eq!(solution.objective, optimum.into());
        let certificate = certificate_of(&graph, goal, &options, &solution);
        let json = serde_json::to_value(&certificate).unwrap();
        assert_eq!(verify(&graph, certificate).unwrap().status, Status::Optimal);

        let false_bound = match goal {
            Goal::Densest { .. } => optimum.checked_sub(1),
            Goal::MinUnion { .. } => Some(optimum + 1),
        };
        if let Some(false_bound) = false_bound {
            let mut forged = json.clone();
            forged["bound"] = json!(false_bound.to_string());
            assert_proof_fails(checked(&graph, forged));
        }
        for (place, step) in json["proof"].as_array().unwrap().iter().enumerate() {
            let kind = step
                .as_str()
                .unwrap_or_else(|| step.as_object().unwrap().keys().next().unwrap());
            *kinds.entry(kind.into()).or_default() += 1;
            if place < 8
                && let Some(fields) = spoilt(kind, step[kind].clone())
            {
                let mut forged = json.clone();
                forged["proof"][place][kind] = fields;
                let reason = format!("step {} of the proof fails", place + 1);
                assert_rejected(checked(&graph, forged), Fault::Bound, &reason);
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
