//! Connected answers and neighbourhoods, against brute force.

use rand::RngExt;

use crate::run::{Goal, Random};
use crate::testing::brute_force::{self, for_seeds};
use crate::testing::failures::assert_rejected;
use crate::testing::goals::{question_of, solve};
use crate::testing::networks::{allowed_in_network, draw_network_conditions};
use crate::testing::ruled::RuledCase;
use crate::*;

fn ring_of_cliques(count: usize, size: usize, path_length: usize) -> Hypergraph {
    let mut edges = Vec::new();
    for clique in 0..count {
        for high in 0..size {
            for low in 0..high {
                edges.push([format!("c{clique}-{low}"), format!("c{clique}-{high}")]);
            }
        }
        let mut last = format!("c{clique}-0");
        for step in 0..path_length {
            let next = format!("p{clique}-{step}");
            edges.push([last, next.clone()]);
            last = next;
        }
        edges.push([last, format!("c{}-1", (clique + 1) % count)]);
    }
    Hypergraph::from_sets(edges).unwrap()
}

fn connected(work_limit: Option<u64>) -> Options {
    Options {
        connected: true,
        time_limit: None,
        work_limit,
        threads: Some(2),
        ..Options::default()
    }
}

/// Few hyperedges, and small ones, so that the best selection often falls apart.
fn sparse(random: &mut Random) -> Hypergraph {
    let mut builder = Builder::new();
    let count = random.random_range(4..=11);
    for vertex in 0..count {
        builder.vertex(&format!("v{vertex}"));
        builder.set_cost(vertex, random.random_range(0..8u64).min(2).into());
    }
    for _ in 0..random.random_range(count - 2..=count + 4) {
        let size = [1, 2, 2, 2, 2, 3][random.random_range(0..6)];
        let members: Vec<u32> = (0..size).map(|_| random.random_range(0..count)).collect();
        let edge = builder.edge(members);
        builder.set_weight(edge, random.random_range(0..4u64).pow(2).into());
    }
    builder.build().unwrap()
}

/// Solves a drawn case, and holds the solution and its certificate against brute force. Returns whether the condition
/// changed the optimum.
fn agrees(graph: &Hypergraph, mut options: Options, random: &mut Random) -> bool {
    draw_network_conditions(&mut options, graph, random);
    options.certify = true;
    let goal = brute_force::goal(random, &graph.incidence);
    let optimum = |options: &Options| {
        let sets = allowed_in_network(graph, options);
        brute_force::optimum(&sets, goal).map(|best| goal.shown(graph, best))
    };
    let solution = match solve(graph, goal, &options) {
        Ok(solution) => solution,
        Err(error) => {
            assert!(error.to_string().contains("more hops away"), "{error}");
            assert_eq!(optimum(&options), None);
            return false;
        }
    };
    match optimum(&options) {
        _ if solution.status == Status::Unknown => assert!(options.work_limit.is_some()),
        None => assert_eq!(solution.status, Status::Infeasible),
        Some(best) => {
            let (low, high) = match goal {
                Goal::Densest { .. } => (solution.objective, solution.bound),
                Goal::MinUnion { .. } => (solution.bound, solution.objective),
            };
            assert!(
                solution.status.has_answer() && low <= best && best <= high,
                "{best} in {solution:?}"
            );
            assert!(solution.status == Status::Optimal || options.work_limit.is_some());
        }
    }
    let certificate =
        Certificate::of_solution(graph, question_of(graph, goal), &options, &solution);
    verify(graph, certificate.unwrap()).unwrap();
    let unconnected = Options {
        connected: false,
        ..options.clone()
    };
    optimum(&options) != optimum(&unconnected)
}

#[test]
fn sparse_networks_agree_with_brute_force() {
    let mut changed = 0;
    for_seeds(600, |random| {
        let graph = sparse(random);
        let options = if random.random_ratio(1, 3) {
            brute_force::strained(random, &graph)
        } else {
            brute_force::options(random, &graph)
        };
        changed += u32::from(agrees(&graph, options, random));
    });
    assert!(changed > 100, "{changed}");
}

#[test]
fn networks_under_rules_and_limits_agree_with_brute_force() {
    let mut changed = 0;
    for_seeds(1000, |random| {
        let RuledCase { graph, options, .. } = RuledCase::draw(random);
        changed += u32::from(agrees(&graph, options, random));
    });
    assert!(changed > 20, "{changed}");
}

#[test]
fn cliques_are_joined_where_the_path_between_them_pays() {
    let graph = ring_of_cliques(12, 8, 3);
    let solution = densest(&graph, 3 * 8 + 2 * 3, &connected(Some(30_000_000))).unwrap();
    assert_eq!(solution.weight, (3 * 28 + 2 * 4).into());
    let solution = min_union(&graph, 2 * 28 + 4, &connected(Some(30_000_000))).unwrap();
    assert_eq!(solution.cost, (2 * 8 + 3).into());
}

#[test]
fn a_network_of_forty_vertices_is_proved() {
    let solution = densest(&ring_of_cliques(5, 5, 3), 12, &connected(None)).unwrap();
    assert_eq!(solution.weight, 20.into());
    assert_eq!(solution.status, Status::Optimal);
}

#[test]
fn a_plain_answer_that_is_connected_keeps_its_proof() {
    let graph = ring_of_cliques(3, 6, 2);
    let options = Options {
        certify: true,
        ..connected(None)
    };
    let solution = densest(&graph, 6, &options).unwrap();
    let question = Question::Densest { budget: 6.into() };
    let certificate = Certificate::of_solution(&graph, question, &options, &solution).unwrap();
    assert_eq!(verify(&graph, certificate).unwrap().status, Status::Optimal);
}

#[test]
fn the_checker_rejects_a_selection_that_falls_apart_or_strays_too_far() {
    let graph = Hypergraph::from_sets([["a", "b"], ["b", "c"], ["c", "d"], ["d", "e"]]).unwrap();
    let mut claim = Claim::new(Question::Densest { budget: 4.into() });
    claim.vertices = ["a", "b", "d", "e"].map(String::from).to_vec();
    claim.connected = true;
    assert_rejected(
        verify(&graph, claim.clone()),
        Fault::Feasibility,
        "is not joined",
    );
    claim.have = vec!["c".into()];
    verify(&graph, claim.clone()).unwrap();
    claim.include = vec!["a".into()];
    claim.hops = Some(3);
    assert_rejected(
        verify(&graph, claim.clone()),
        Fault::Feasibility,
        "\"e\", which is too many hops",
    );
    claim.hops = Some(4);
    verify(&graph, claim).unwrap();
}

#[test]
fn what_cannot_be_connected_is_refused() {
    let graph = ring_of_cliques(2, 3, 1);
    let options = connected(None);
    let greedy = Options {
        algorithm: Algorithm::Greedy,
        ..options.clone()
    };
    let filling = Options {
        fill: true,
        ..options.clone()
    };
    let question = Question::Densest { budget: 3.into() };
    let errors = [
        frontier(&graph, None, &options).unwrap_err(),
        order(&graph, None, &options).unwrap_err(),
        min_expansion(&graph, &options).unwrap_err(),
        robust(&graph, question, &options).unwrap_err(),
        densest(&graph, 3, &greedy).unwrap_err(),
        densest(&graph, 3, &filling).unwrap_err(),
    ];
    for error in errors {
        assert!(error.to_string().contains("a connected answer"), "{error}");
    }
}
