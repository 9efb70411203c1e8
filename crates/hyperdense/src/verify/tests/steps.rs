//! No sequence of steps refutes a true claim.

use rand::{RngExt, SeedableRng};

use crate::model::{Incidence, Rows};
use crate::proof::Step;
use crate::run::Random;
use crate::testing::failures::assert_refused;
use crate::verify::evidence::{Problem, refute};

const VERTICES: u32 = 4;
const EDGES: u32 = 4;

fn random_graph(random: &mut Random) -> Incidence {
    let mut members = Rows::default();
    for _ in 0..EDGES {
        members.push((0..VERTICES).filter(|_| random.random_bool(0.45)));
    }
    let mut amounts = |count| (0..count).map(|_| random.random_range(0..4)).collect();
    Incidence::new(members, amounts(VERTICES), amounts(EDGES))
}

/// Mostly a small number, and now and then the largest.
fn amount(random: &mut Random) -> u64 {
    if random.random_bool(0.03) {
        u64::MAX
    } else {
        random.random_range(0..4)
    }
}

fn random_step(random: &mut Random) -> Step {
    let list = |random: &mut Random, length: u32, below| {
        (0..length).map(|_| random.random_range(0..below)).collect()
    };
    let short = random.random_range(0..2);
    let long = random.random_range(0..7);
    match random.random_range(0..16) {
        12 => Step::PairShares {
            scale: amount(random),
            shares: (0..long).map(|_| amount(random)).collect(),
        },
        13 => Step::ClosePairs,
        14 => Step::FixPairs {
            take: list(random, short, 4),
            drop: list(random, 1 - short, 4),
        },
        15 => random_semidefinite_step(random, short),
        0..4 => Step::Reduce {
            vertex_classes: list(random, VERTICES, 4),
            edge_classes: list(random, EDGES, 4),
        },
        4 => Step::Shares {
            scale: amount(random),
            skips: list(random, long, 2),
            shares: (0..long).map(|_| amount(random)).collect(),
        },
        5..8 => Step::Fix {
            price: amount(random),
            take: list(random, short, 4),
            drop: list(random, 1 - short, 4),
        },
        8 => Step::Branch {
            vertex: random.random_range(0..VERTICES),
            take_first: random.random(),
        },
        9 => Step::Close {
            price: amount(random),
        },
        _ => {
            let entry = |_| {
                let numbers: Vec<u32> = list(random, 3, 4);
                (numbers[0], numbers[1], numbers[2], amount(random))
            };
            let shares = (0..long / 2).map(entry).collect();
            Step::ClosePartners {
                scale: amount(random),
                shares,
            }
        }
    }
}

fn random_semidefinite_step(random: &mut Random, triangle_count: u32) -> Step {
    let size = random.random_range(2..=VERTICES + 1);
    let mut signed = |count| {
        (0..count)
            .map(|_| random.random_range(-3..4))
            .collect::<Vec<i32>>()
    };
    let factor = signed(size * (size + 1) / 2);
    let balance = signed(size);
    let corners = signed(2);
    Step::Semidefinite {
        count: amount(random),
        scale: amount(random),
        factor,
        balance: balance.into_iter().map(i64::from).collect(),
        triangles: (0..triangle_count)
            .map(|_| (0, corners[0], corners[1], amount(random)))
            .collect(),
    }
}

/// Tries random steps, keeps those that hold, and says whether they came to close every branch.
fn is_refuted(graph: &Incidence, budget: u64, target: u64, random: &mut Random) -> bool {
    let mut steps = Vec::new();
    for _ in 0..120 {
        steps.push(random_step(random));
        let problem = Problem::new(graph.clone(), Some(budget), target);
        let Err(rejection) = refute(problem, steps.iter().cloned().map(Ok)) else {
            return true;
        };
        if !rejection.reason.contains("ends before") {
            steps.pop();
        }
    }
    false
}

#[test]
fn random_steps_refute_false_claims_only() {
    let mut random = Random::seed_from_u64(1);
    let mut refuted = 0;
    for _ in 0..1500 {
        let graph = random_graph(&mut random);
        let budget = random.random_range(0..8);
        let sets = (0..1 << VERTICES).map(|bits| {
            graph
                .vertices()
                .filter(|vertex| bits >> vertex & 1 == 1)
                .collect()
        });
        let affordable = sets.filter(|set: &Vec<u32>| graph.cost_of(set) <= budget);
        let best = affordable.map(|set| graph.weight_of(&set)).max().unwrap();
        assert!(
            !is_refuted(&graph, budget, best, &mut random),
            "{graph:?} {budget}"
        );
        refuted += usize::from(is_refuted(&graph, budget, best + 1, &mut random));
    }
    assert!(
        refuted > 750,
        "the steps are too weak to show anything: {refuted}"
    );
}

#[test]
fn a_repeated_edge_does_not_lower_the_partner_bound() {
    let mut members = Rows::default();
    members.push([0, 1]);
    members.push([0, 1]);
    let problem = Problem::new(Incidence::new(members, vec![1; 2], vec![1; 2]), Some(2), 2);
    let steps = [
        Step::PairShares {
            scale: 2,
            shares: vec![1, 1],
        },
        Step::ClosePairs,
    ];
    let outcome = refute(problem, steps.into_iter().map(Ok));
    assert_refused(outcome, "an edge is repeated");
}

#[test]
fn nested_copies_of_a_large_problem_are_refused() {
    let vertices = 2048;
    let edges = 1024;
    let mut members = Rows::default();
    for _ in 0..edges {
        members.push(0..vertices);
    }
    let graph = Incidence::new(members, vec![0; vertices as usize], vec![1; edges as usize]);
    let nest = |depth| {
        let vertex_classes = (0..vertices - depth).collect();
        [
            Step::Branch {
                vertex: 0,
                take_first: true,
            },
            Step::Reduce {
                vertex_classes,
                edge_classes: (1..=edges).collect(),
            },
        ]
    };
    let steps: Vec<Step> = (0..100).flat_map(nest).collect();
    let problem = Problem::new(graph, Some(0), 1);
    let outcome = refute(problem, steps.into_iter().map(Ok));
    assert_refused(outcome, "too large to hold");
}
