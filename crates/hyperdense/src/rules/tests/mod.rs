//! Random combinations of all the rules and limits, against brute force on their plain definition.

mod presolve;

use rand::RngExt;

use crate::run::Goal;
use crate::testing::brute_force::{self, for_seeds};
use crate::testing::failures::{
    assert_proof_fails, assert_refused, assert_rejected, holdout_if_possible,
};
use crate::testing::goals::{assert_brackets, certificate_of, solve};
use crate::testing::ruled::{RuledCase, Set, counted, meets, used};
use crate::*;

#[test]
fn answers_bounds_and_certificates_agree_with_brute_force() {
    for_seeds(3000, |random| {
        let RuledCase {
            graph,
            options,
            mut sets,
        } = RuledCase::draw(random);
        sets.retain(|set| meets(&options, set));
        let goal = brute_force::goal(random, &graph.incidence);
        let solution = solve(&graph, goal, &options).unwrap();
        assert!(
            options.work_limit.is_some()
                || matches!(solution.status, Status::Optimal | Status::Infeasible)
        );

        let certificate = certificate_of(&graph, goal, &options, &solution);
        let written = serde_json::to_string(&certificate).unwrap();
        let read: Certificate = serde_json::from_str(&written).unwrap();
        let verified = verify(&graph, read).unwrap();
        assert!(options.work_limit.is_some() || verified.status == solution.status);

        match (solution.status, optimum(&graph, &sets, goal)) {
            (Status::Unknown, _) | (Status::Infeasible, None) => {}
            (Status::Optimal | Status::Feasible, Some(optimum)) => {
                assert_is_one_of(&sets, &graph, &options, &solution);
                assert_brackets(&solution, optimum);
                assert_eq!(
                    solution.status == Status::Optimal,
                    solution.objective == solution.bound
                );
            }
            wrong => panic!("{wrong:?}"),
        }
    });
}

fn optimum(graph: &Hypergraph, sets: &[Set], goal: Goal) -> Option<Decimal> {
    match goal {
        Goal::Densest { budget } => {
            let affordable = sets.iter().filter(|set| set.cost <= budget);
            affordable.map(|set| graph.as_weight(set.weight)).max()
        }
        Goal::MinUnion { target } => {
            let reaching = sets.iter().filter(|set| set.weight >= target);
            reaching.map(|set| graph.as_cost(set.cost)).min()
        }
    }
}

/// Asserts that the answer is among the sets, and states its hyperedges, its cost and its use of each limit truly.
fn assert_is_one_of(sets: &[Set], graph: &Hypergraph, options: &Options, solution: &Solution) {
    let set = sets
        .iter()
        .find(|set| set.vertices == solution.vertices)
        .expect("the answer keeps the rules");
    assert_eq!(set.edges, solution.edges);
    assert_eq!(graph.as_cost(set.cost), solution.cost);
    let stated = &solution.limits[solution.limits.len() - options.limits.len()..];
    for (usage, limit) in stated.iter().zip(&options.limits) {
        assert_eq!(usage.used, used(limit, &set.vertices));
        assert!(usage.worth.is_some_and(f64::is_finite));
    }
}

#[test]
fn a_certificate_does_not_change_the_course_of_a_search() {
    for_seeds(500, |random| {
        let RuledCase {
            graph,
            options: drawn,
            ..
        } = RuledCase::draw(random);
        let options = Options {
            limits: drawn.limits,
            ..brute_force::strained(random, &graph)
        };
        let budget = graph.as_cost(random.random_range(0..=graph.incidence.total_cost()));
        let [plain, certified] = [false, true].map(|certify| {
            let options = Options {
                certify,
                ..options.clone()
            };
            densest(&graph, budget, &options).unwrap()
        });
        assert_eq!(plain.vertices, certified.vertices);
        assert_eq!(plain.bound, certified.bound);
    });
}

#[test]
fn a_result_without_an_answer_says_what_is_required_and_what_is_in_reach() {
    let sets = [vec!["a", "b"], vec!["c"], vec!["d"]];
    // `a` is 0, and needs `c`.
    let rules = Rules {
        prerequisites: vec![(0, 2)],
        ..Rules::default()
    };
    let graph = Hypergraph::from_sets(sets)
        .unwrap()
        .with_rules(rules)
        .unwrap();
    let options = Options {
        require: vec![0],
        exclude: vec![3],
        ..Options::default()
    };
    let solution = densest(&graph, 2, &options).unwrap();
    assert_eq!(solution.status, Status::Infeasible);
    assert_eq!(solution.cost, 3.into());
    assert_eq!(solution.weight, 2.into());
}

#[test]
fn a_rule_that_changes_nothing_leaves_the_explanation_as_it_is() {
    for_seeds(300, |random| {
        let plain = brute_force::hypergraph(random, 9);
        let all: Vec<u32> = plain.incidence.vertices().collect();
        let rules = Rules {
            groups: vec![Group::new("all", all.clone(), plain.total_cost())],
            ..Rules::default()
        };
        let ruled = plain.clone().with_rules(rules).unwrap();
        let chosen: Vec<u32> = all.into_iter().filter(|_| random.random()).collect();
        let [plain, ruled] =
            [&plain, &ruled].map(|graph| explain(graph, &chosen, &Options::default()).unwrap());
        assert_eq!(plain, ruled);
    });
}

#[test]
fn the_checker_accepts_no_proof_of_a_false_bound() {
    let mut forged = 0;
    for_seeds(1000, |random| {
        let RuledCase { graph, options, .. } = RuledCase::draw(random);
        let budget = random.random_range(0..=graph.incidence.total_cost());
        let goal = Goal::Densest { budget };
        let mut solution = solve(&graph, goal, &options).unwrap();
        let weight = solution.weight.floor_at(graph.weight_places).unwrap() as u64;
        if !solution.status.has_answer() || weight == 0 {
            return;
        }
        let Some(proof) = &mut solution.proof else {
            return;
        };
        // The answer stays true, so that only the replay of the proof can find the fault.
        proof.bound = graph.as_weight(weight - 1);
        let certificate = certificate_of(&graph, goal, &options, &solution);
        assert_proof_fails(verify(&graph, certificate));
        forged += 1;
    });
    assert!(forged > 300, "{forged}");
}

#[test]
fn the_checker_never_proves_a_question_with_an_answer_infeasible() {
    let mut rejected = 0;
    for_seeds(500, |random| {
        let RuledCase { graph, options, .. } = RuledCase::draw(random);
        let target = graph
            .as_weight(random.random_range(0..=graph.incidence.total_weight()))
            .into();
        let mut solution = min_union(&graph, target, &options).unwrap();
        if !solution.status.has_answer() {
            return;
        }
        solution.status = Status::Infeasible;
        solution.vertices = Vec::new();
        solution.proof = None;
        let certificate =
            Certificate::of_solution(&graph, Question::MinUnion { target }, &options, &solution);
        let outcome = verify(&graph, certificate.unwrap());
        if let Ok(verified) = &outcome {
            // Under limits it is hard to find an answer, so the checker may only fail to confirm the claim.
            assert_eq!(verified.status, Status::Unknown);
            assert!(!graph.limits(&options.limits).is_empty());
        } else {
            assert_rejected(outcome, Fault::Feasibility, "but there is one");
            rejected += 1;
        }
    });
    assert!(rejected > 100);
}

#[test]
fn curves_agree_with_brute_force_and_pass_the_checker() {
    for_seeds(500, |random| {
        let case = RuledCase::draw(random);
        let graph = &case.graph;
        let max_k = random
            .random::<bool>()
            .then(|| graph.as_cost(random.random_range(0..=graph.incidence.total_cost())));
        check_frontier(&case, max_k);
        if case.options.limits.iter().any(Limit::has_minimum) {
            let outcome = order(graph, max_k, &case.options);
            assert_refused(outcome, "order cannot be used with a minimum");
        } else {
            check_order(&case, max_k);
        }
    });
}

fn check_frontier(case: &RuledCase, max_k: Option<Decimal>) {
    let RuledCase { graph, options, .. } = case;
    let frontier = frontier(graph, max_k, options).unwrap();
    let mut claim = claim_of(case, Question::Frontier { max_k }, frontier.status);
    for point in &frontier.points {
        let best = best_within(case, point.k, true).unwrap();
        assert!((point.weight..=point.bound).contains(&best));
        assert!(point.proved() || options.work_limit.is_some());
        let selection = counted(graph, options, &frontier.selection(point.k));
        assert_eq!(graph.as_weight(selection.weight), point.weight);
        claim.points.push(ClaimedPoint {
            added: names(graph, &point.added),
            removed: names(graph, &point.removed),
            ..ClaimedPoint::new(point.k, point.weight)
        });
    }
    assert!(frontier.status != Status::Infeasible || !has_answer(case, max_k));
    verify(graph, claim).unwrap();
}

fn check_order(case: &RuledCase, max_k: Option<Decimal>) {
    let RuledCase { graph, options, .. } = case;
    let order = order(graph, max_k, options).unwrap();
    let mut claim = claim_of(case, Question::Order { max_k }, order.status);
    claim.objective = Some(order.objective);
    for step in &order.steps {
        // Without rules, the bound may count on what is required, since the order takes that first.
        let best = best_within(case, step.k, graph.unfolded.is_none());
        assert!(best.is_none_or(|best| best <= step.bound));
        let edge_name = |&edge: &u32| graph.edge_name(edge).into_owned();
        claim.points.push(ClaimedPoint {
            added: names(graph, &[step.vertex]),
            completes: Some(step.completes.iter().map(edge_name).collect()),
            ..ClaimedPoint::new(step.k, step.weight)
        });
    }
    assert!(order.status != Status::Infeasible || !has_answer(case, max_k));
    verify(graph, claim).unwrap();
}

/// The most weight within a budget, and with `has_required` only among the sets that have all that is required.
fn best_within(case: &RuledCase, budget: Decimal, has_required: bool) -> Option<Decimal> {
    let RuledCase {
        graph,
        options,
        sets,
    } = case;
    let within = sets
        .iter()
        .filter(|set| graph.as_cost(set.cost) <= budget && (!has_required || meets(options, set)));
    within.map(|set| graph.as_weight(set.weight)).max()
}

fn has_answer(case: &RuledCase, max_k: Option<Decimal>) -> bool {
    let budget = max_k.unwrap_or(Decimal::new(u64::MAX.into(), 0));
    best_within(case, budget, true).is_some()
}

/// A claim under the conditions of a case, with no points yet.
fn claim_of(case: &RuledCase, question: Question, status: Status) -> Claim {
    let RuledCase { graph, options, .. } = case;
    let name = |&vertex: &u32| Ok::<_, Error>(graph.vertex_name(vertex).into_owned());
    let mut claim = Claim::new(question);
    claim.status = status;
    claim.have = names(graph, &options.have);
    claim.have_copies = names(graph, &options.have_copies);
    claim.exclude = names(graph, &options.exclude);
    claim.include = names(graph, &options.include);
    claim.require_numbers = options.require.clone();
    for limit in &options.limits {
        claim.limits.push(limit.try_map(name).unwrap());
    }
    claim
}

fn names(graph: &Hypergraph, vertices: &[u32]) -> Vec<String> {
    let name = |&vertex: &u32| graph.vertex_name(vertex).into_owned();
    vertices.iter().map(name).collect()
}

#[test]
fn evaluating_explaining_and_holding_out_follow_the_rules() {
    for_seeds(500, |random| {
        let RuledCase {
            graph,
            options,
            sets,
        } = RuledCase::draw(random);
        if sets.is_empty() {
            return;
        }
        let set = &sets[random.random_range(0..sets.len())];
        let options = Options {
            include: Vec::new(),
            ..options
        };
        let evaluation = evaluate(&graph, &set.vertices, &options).unwrap();
        assert_eq!(&evaluation.edges, &set.edges);
        assert_eq!(evaluation.broken.len(), 0);
        for miss in explain(&graph, &set.vertices, &options)
            .unwrap()
            .near_misses
        {
            let more = [set.vertices.clone(), miss.lacks].concat();
            let broken = evaluate(&graph, &more, &options).unwrap().broken;
            assert!(
                !broken.iter().any(|rule| rule.contains("prerequisite")),
                "{broken:?}"
            );
            assert!(!set.edges.contains(&miss.edge));
            assert!(counted(&graph, &options, &more).edges.contains(&miss.edge));
        }
        let Some(holdout) = holdout_if_possible(&graph, "0.5", &options) else {
            return;
        };
        let later = set
            .edges
            .iter()
            .filter(|&&edge| edge as usize >= holdout.earlier.edge_count());
        let weight = graph.as_weight(later.map(|&edge| graph.incidence.weight(edge)).sum());
        assert_eq!(
            holdout
                .score(&set.vertices, evaluation.cost)
                .unwrap()
                .weight,
            weight
        );
    });
}

#[test]
fn what_cannot_follow_the_rules_is_refused_by_name() {
    let rules = Rules {
        tolerance: Tolerance::Missing(1),
        ..Rules::default()
    };
    let graph = Hypergraph::from_sets([["a", "b"]])
        .unwrap()
        .with_rules(rules)
        .unwrap();
    let refusal = min_expansion(&graph, &Options::default())
        .unwrap_err()
        .to_string();
    assert_eq!(refusal, "min-expansion cannot be used with missing");
    let with_algorithm = Options {
        algorithm: Algorithm::Greedy,
        ..Options::default()
    };
    let refusal = densest(&graph, 1, &with_algorithm).unwrap_err();
    assert_eq!(
        refusal.to_string(),
        "the algorithm greedy cannot be used with missing"
    );
}
