//! What is particular to limits. `rules/tests/` compares their answers, bounds and curves with brute force.

use rand::RngExt;
use serde_json::Value;

use crate::testing::brute_force::{self, for_seeds};
use crate::testing::failures::{assert_proof_fails, assert_refused, assert_rejected};
use crate::testing::ruled::{RuledCase, allowed, meets};
use crate::*;

fn count_of(name: &str, vertices: impl IntoIterator<Item = u32>) -> Limit {
    Limit::new(
        name,
        vertices.into_iter().map(|vertex| (vertex, Decimal::ONE)),
    )
}

fn at_most(count: u64, name: &str, vertices: impl IntoIterator<Item = u32>) -> Limit {
    Limit {
        most: Some(count.into()),
        ..count_of(name, vertices)
    }
}

fn at_least(count: u64, name: &str, vertices: impl IntoIterator<Item = u32>) -> Limit {
    Limit {
        least: Some(count.into()),
        ..count_of(name, vertices)
    }
}

/// Orders of one item each, where item `v` has `v + 1` of them.
fn singles(count: u32) -> Hypergraph {
    let mut builder = Builder::new();
    for vertex in 0..count {
        builder.add_numbered_vertex(vertex.into());
        let edge = builder.edge([vertex]);
        builder.set_weight(edge, u64::from(vertex + 1).into());
    }
    builder.build().unwrap()
}

fn under(limits: Vec<Limit>) -> Options {
    Options {
        limits,
        certify: true,
        time_limit: None,
        work_limit: Some(2_000_000_000),
        threads: Some(1),
        ..Options::default()
    }
}

#[test]
fn a_conflict_has_no_answer_and_nothing_to_spare() {
    let mut conflicts = 0;
    for_seeds(2000, |random| {
        let RuledCase { graph, options, .. } = RuledCase::draw(random);
        let has_groups = graph.rules().is_some_and(|rules| !rules.groups.is_empty());
        let budget = random.random_range(0..=graph.incidence.total_cost());
        let solution = densest(&graph, graph.as_cost(budget), &options).unwrap();
        if solution.status != Status::Infeasible || has_groups {
            return;
        }
        let has_answer = |positions: &[usize]| {
            let limits = positions
                .iter()
                .map(|&position| options.limits[position].clone())
                .collect();
            let fewer = Options {
                limits,
                ..options.clone()
            };
            allowed(&graph, &fewer)
                .iter()
                .any(|set| set.cost <= budget && meets(&fewer, set))
        };
        assert!(!has_answer(&solution.conflict));
        if options.work_limit.is_none() {
            for spared in 0..solution.conflict.len() {
                let mut rest = solution.conflict.clone();
                rest.remove(spared);
                assert!(has_answer(&rest));
            }
        }
        conflicts += usize::from(!solution.conflict.is_empty());
    });
    assert!(conflicts > 100);
}

/// No tree could try the ways to choose these, so it takes the sum of three rows to show that there is none.
#[test]
fn minima_that_pass_the_budget_by_one_are_refuted_and_named_among_hundreds_of_limits() {
    let graph = singles(3000);
    let mut limits: Vec<Limit> = (0..300)
        .map(|part| at_most(9, "part", 10 * part..10 * part + 10))
        .collect();
    limits.insert(100, at_least(200, "first", 0..1000));
    limits.insert(200, at_least(300, "second", 1000..2500));
    let options = under(limits);
    let solution = densest(&graph, 499, &options).unwrap();
    assert_eq!(solution.status, Status::Infeasible);
    assert_eq!(solution.conflict, [100, 200]);
    let certificate = Certificate::of_solution(
        &graph,
        Question::Densest { budget: 499.into() },
        &options,
        &solution,
    );
    assert_eq!(
        verify(&graph, certificate.unwrap()).unwrap().status,
        Status::Infeasible
    );
    assert_eq!(
        densest(&graph, 500, &options).unwrap().status,
        Status::Optimal
    );
}

#[test]
fn a_limit_that_the_plain_answer_keeps_changes_neither_the_search_nor_the_proof() {
    for_seeds(300, |random| {
        let graph = brute_force::hypergraph(random, 12);
        let budget = graph.as_cost(random.random_range(0..=graph.incidence.total_cost()));
        let slack = at_most(12, "all", graph.incidence.vertices());
        let [plain, limited] = [Vec::new(), vec![slack]]
            .map(|limits| densest(&graph, budget, &under(limits)).unwrap());
        assert_eq!(plain.vertices, limited.vertices);
        assert_eq!(plain.proof, limited.proof);
        assert_eq!(limited.limits[0].worth, Some(0.0));
    });
}

#[test]
fn the_worth_of_a_limit_is_near_what_one_more_unit_brings() {
    let graph = singles(1000);
    let options = |most: u64, least: u64| {
        under(vec![
            at_most(most, "best", 800..1000),
            at_least(least, "worst", 0..300),
            at_most(150, "middle", 300..600),
        ])
    };
    let weight = |most, least| {
        densest(&graph, 200, &options(most, least))
            .unwrap()
            .weight
            .to_f64()
    };
    let limits = densest(&graph, 200, &options(50, 40)).unwrap().limits;
    for (usage, change) in limits.iter().zip([
        weight(51, 40) - weight(50, 40),
        weight(50, 41) - weight(50, 40),
    ]) {
        assert!(
            usage.binds && (usage.worth.unwrap() / change - 1.0).abs() < 0.1,
            "{usage:?} for {change}"
        );
    }
    assert_eq!((limits[2].binds, limits[2].worth), (false, Some(0.0)));
}

#[test]
fn a_certificate_with_other_multipliers_or_looser_limits_is_rejected() {
    let graph = singles(1000);
    let options = under(vec![
        at_most(50, "best", 800..1000),
        at_least(40, "worst", 0..300),
    ]);
    let solution = densest(&graph, 200, &options).unwrap();
    let certificate = Certificate::of_solution(
        &graph,
        Question::Densest { budget: 200.into() },
        &options,
        &solution,
    );
    let written = serde_json::to_value(certificate.unwrap()).unwrap();
    let check = |change: &dyn Fn(&mut Value)| {
        let mut changed = written.clone();
        change(&mut changed);
        let certificate: Certificate = serde_json::from_value(changed).unwrap();
        verify(&graph, certificate)
    };
    assert_eq!(check(&|_| {}).unwrap().status, Status::Optimal);
    for row in 0..3 {
        let halve = |certificate: &mut Value| {
            let step = certificate["proof"][1]
                .as_object_mut()
                .unwrap()
                .values_mut()
                .next()
                .unwrap();
            step["prices"][row] = (step["prices"][row].as_u64().unwrap() / 2).into();
        };
        assert_proof_fails(check(&halve));
    }
    let looser = check(&|certificate| certificate["limits"][0]["most"] = "51".into());
    assert_proof_fails(looser);
    let tighter = check(&|certificate| certificate["limits"][1]["least"] = "41".into());
    assert_rejected(tighter, Fault::Feasibility, "worst");
}

#[test]
fn what_cannot_follow_limits_is_refused_by_name() {
    let graph = singles(3);
    let options = under(vec![at_most(1, "all", 0..3)]);
    assert_eq!(
        min_expansion(&graph, &options).unwrap_err().to_string(),
        "min-expansion cannot be used with limits"
    );
    let greedy = Options {
        algorithm: Algorithm::Greedy,
        ..options.clone()
    };
    assert_eq!(
        densest(&graph, 1, &greedy).unwrap_err().to_string(),
        "the algorithm greedy cannot be used with limits"
    );
    let contradicting = Options {
        include: vec![1],
        exclude: vec![1],
        ..options
    };
    assert_refused(
        densest(&graph, 1, &contradicting),
        "both included and excluded",
    );
}
