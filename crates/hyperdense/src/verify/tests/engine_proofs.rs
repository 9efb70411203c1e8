//! What the solvers write is accepted, on the input in any order, and only for the bound that is true.

use std::collections::BTreeSet;

use rand::RngExt;
use rand::seq::SliceRandom;
use serde_json::{Value, json};

use crate::model::{Builder, Decimal, Hypergraph};
use crate::run::{Goal, Random};
use crate::terms::{Options, Status};
use crate::testing::brute_force::{self, for_seeds};
use crate::testing::failures::assert_rejected;
use crate::testing::goals::{certificate_of, solve};
use crate::{Certificate, CheckedBound, Fault, min_expansion, verify};

/// The same hypergraph, with its vertices and its hyperedges in another order.
fn shuffled(graph: &Hypergraph, random: &mut Random) -> Hypergraph {
    let [mut vertices, mut edges] =
        [graph.incidence.vertices(), graph.incidence.edges()].map(Vec::from_iter);
    vertices.shuffle(random);
    edges.shuffle(random);
    let mut builder = Builder::new();
    for vertex in vertices {
        let number = builder.vertex(&graph.vertex_name(vertex));
        builder.set_cost(number, graph.cost(vertex));
    }
    for edge in edges {
        let members = graph
            .vertices_of(edge)
            .iter()
            .map(|&vertex| builder.vertex(&graph.vertex_name(vertex)));
        let members: Vec<u32> = members.collect();
        let number = builder.edge(members);
        builder.set_weight(number, graph.weight(edge));
    }
    builder.build().unwrap()
}

fn read(json: &Value) -> Certificate {
    serde_json::from_str(&json.to_string()).unwrap()
}

/// A budget or a target of at most half the total, which leaves the most to prove.
fn goal_up_to_half(random: &mut Random, graph: &Hypergraph) -> Goal {
    if random.random() {
        let budget = random.random_range(0..=graph.incidence.total_cost() / 2);
        Goal::Densest { budget }
    } else {
        let target = random.random_range(0..=graph.incidence.total_weight() / 2);
        Goal::MinUnion { target }
    }
}

#[test]
fn every_bound_verifies_and_one_beyond_the_answer_does_not() {
    let mut kinds = BTreeSet::new();
    for_seeds(300, |random| {
        let graph = brute_force::hypergraph(random, 36);
        let work_limit = Some(1 << random.random_range(8..23));
        let options = Options {
            certify: true,
            work_limit,
            ..brute_force::options(random, &graph)
        };
        let goal = goal_up_to_half(random, &graph);
        let solution = solve(&graph, goal, &options).unwrap();
        let certificate = certificate_of(&graph, goal, &options, &solution);
        let mut json = serde_json::to_value(&certificate).unwrap();
        let verified = verify(&shuffled(&graph, random), read(&json)).unwrap();
        assert_eq!(verified.bound, certificate.bound());
        if !certificate.is_weaker() && solution.status != Status::Infeasible {
            assert_eq!(verified.status, solution.status);
            assert_eq!(
                verified.bound,
                Some(CheckedBound::Objective(solution.bound))
            );
        }
        let steps = json["proof"].as_array().unwrap().iter();
        kinds.extend(
            steps
                .filter_map(Value::as_object)
                .flat_map(|step| step.keys().cloned()),
        );

        let false_bound = match goal {
            Goal::Densest { .. } => solution.objective.floor_at(3).unwrap().checked_sub(1),
            Goal::MinUnion { .. } => Some(solution.objective.floor_at(3).unwrap() + 1),
        };
        if let (Some(false_bound), Some(_)) = (false_bound, verified.bound) {
            json["bound"] = json!(Decimal::new(false_bound, 3).to_string());
            assert_rejected(
                verify(&graph, read(&json)),
                Fault::Bound,
                "of the proof fails",
            );
        }
    });
    for kind in ["branch", "close", "fix", "reduce", "shares"] {
        assert!(kinds.contains(kind), "{kind} is not in {kinds:?}");
    }
}

#[test]
fn every_density_verifies() {
    let mut proved = 0;
    for_seeds(500, |random| {
        let graph = brute_force::hypergraph(random, 30);
        let options = Options {
            certify: true,
            require: Vec::new(),
            ..brute_force::options(random, &graph)
        };
        let expansion = min_expansion(&graph, &options).unwrap();
        let certificate = Certificate::of_expansion(&graph, &options, &expansion).unwrap();
        let verified = verify(
            &shuffled(&graph, random),
            read(&serde_json::to_value(certificate).unwrap()),
        )
        .unwrap();
        // The shares of an exact proof are products of a cost and a weight, and must fit an `i64`.
        let fits = graph
            .incidence
            .total_cost()
            .saturating_mul(graph.incidence.total_weight())
            <= i64::MAX as u64;
        assert!(verified.status == Status::Optimal || !fits);
        proved += usize::from(verified.status == Status::Optimal);
    });
    assert!(proved > 300);
}
