//! Random combinations of all the rules and limits, against brute force on their plain definition.

mod presolve;

use rand::RngExt;

use crate::testing::brute_force::{self, for_seeds};
use crate::testing::ruled::{case, counted, meets, used};
use crate::*;

#[test]
fn answers_bounds_and_certificates_agree_with_brute_force() {
    for_seeds(3000, |random| {
        let (graph, options, sets) = case(random);
        let sets = sets.iter().filter(|set| meets(&options, set));
        let (question, solution, optimum) = match brute_force::goal(random, &graph.incidence) {
            run::Goal::Densest { budget } => {
                let optimum = sets
                    .clone()
                    .filter(|set| set.cost <= budget)
                    .map(|set| graph.as_weight(set.weight))
                    .max();
                let budget = graph.as_cost(budget);
                (
                    Question::Densest { budget },
                    densest(&graph, budget, &options).unwrap(),
                    optimum,
                )
            }
            run::Goal::MinUnion { target } => {
                let optimum = sets
                    .clone()
                    .filter(|set| set.weight >= target)
                    .map(|set| graph.as_cost(set.cost))
                    .min();
                let target = graph.as_weight(target).into();
                (
                    Question::MinUnion { target },
                    min_union(&graph, target, &options).unwrap(),
                    optimum,
                )
            }
        };
        assert!(
            options.work_limit.is_some()
                || matches!(solution.status, Status::Optimal | Status::Infeasible)
        );
        let certificate = Certificate::of_solution(&graph, question, &options, &solution).unwrap();
        let certificate: Certificate =
            serde_json::from_str(&serde_json::to_string(&certificate).unwrap()).unwrap();
        let verified = verify(&graph, certificate).unwrap();
        assert!(options.work_limit.is_some() || verified.status == solution.status);
        match (solution.status, optimum) {
            (Status::Unknown, _) | (Status::Infeasible, None) => {}
            (Status::Optimal | Status::Feasible, Some(optimum)) => {
                let set = sets
                    .clone()
                    .find(|set| set.vertices == solution.vertices)
                    .expect("the answer keeps the rules");
                assert_eq!(
                    (&set.edges, graph.as_cost(set.cost)),
                    (&solution.edges, solution.cost)
                );
                let stated = &solution.limits[solution.limits.len() - options.limits.len()..];
                for (usage, limit) in stated.iter().zip(&options.limits) {
                    assert_eq!(usage.used, used(limit, &set.vertices));
                    assert!(usage.worth.is_some_and(f64::is_finite));
                }
                let (low, high) = (
                    solution.objective.min(solution.bound),
                    solution.objective.max(solution.bound),
                );
                assert!(
                    (low..=high).contains(&optimum)
                        && (solution.status == Status::Optimal) == (low == high)
                );
            }
            wrong => panic!("{wrong:?}"),
        }
    });
}

#[test]
fn a_certificate_does_not_change_the_course_of_a_search() {
    for_seeds(500, |random| {
        let (graph, drawn, _) = case(random);
        let options = Options {
            limits: drawn.limits,
            ..brute_force::strained(random, &graph)
        };
        let budget = graph.as_cost(random.random_range(0..=graph.incidence.total_cost()));
        let [plain, certified] = [false, true].map(|certify| {
            densest(
                &graph,
                budget,
                &Options {
                    certify,
                    ..options.clone()
                },
            )
            .unwrap()
        });
        assert_eq!(
            (plain.vertices, plain.bound),
            (certified.vertices, certified.bound)
        );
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
    assert_eq!(
        (solution.status, solution.cost, solution.weight),
        (Status::Infeasible, 3.into(), 2.into())
    );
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
    for_seeds(1000, |random| {
        let (graph, options, _) = case(random);
        let budget = graph.as_cost(random.random_range(0..=graph.incidence.total_cost()));
        let mut solution = densest(&graph, budget, &options).unwrap();
        if !solution.status.has_answer() {
            return;
        }
        let Some(less) = solution
            .weight
            .floor_at(graph.weight_places)
            .unwrap()
            .checked_sub(1)
        else {
            return;
        };
        // The forger keeps the proof, and claims that an answer which it hides does not exist.
        solution
            .proof
            .iter_mut()
            .for_each(|proof| proof.bound = graph.as_weight(less as u64));
        let empty = counted(&graph, &options, &[]);
        (solution.vertices, solution.cost, solution.weight) =
            (Vec::new(), Decimal::ZERO, graph.as_weight(empty.weight));
        let certificate =
            Certificate::of_solution(&graph, Question::Densest { budget }, &options, &solution)
                .unwrap();
        assert!(solution.proof.is_none() || verify(&graph, certificate).is_err());
    });
}

#[test]
fn the_checker_never_proves_a_question_with_an_answer_infeasible() {
    let mut rejected = 0;
    for_seeds(500, |random| {
        let (graph, options, _) = case(random);
        let target = graph
            .as_weight(random.random_range(0..=graph.incidence.total_weight()))
            .into();
        let mut solution = min_union(&graph, target, &options).unwrap();
        if !solution.status.has_answer() {
            return;
        }
        (solution.status, solution.vertices, solution.proof) =
            (Status::Infeasible, Vec::new(), None);
        let certificate =
            Certificate::of_solution(&graph, Question::MinUnion { target }, &options, &solution);
        match verify(&graph, certificate.unwrap()) {
            Err(rejection) => {
                assert_eq!(rejection.fault, Fault::Feasibility);
                rejected += 1;
            }
            // Under limits it is hard to find an answer, so the checker may only fail to confirm the claim.
            Ok(verified) => assert!(
                verified.status == Status::Unknown && !graph.limits(&options.limits).is_empty()
            ),
        }
    });
    assert!(rejected > 100);
}

#[test]
fn curves_agree_with_brute_force_and_pass_the_checker() {
    for_seeds(500, |random| {
        let (graph, options, sets) = case(random);
        let max_k = random
            .random::<bool>()
            .then(|| graph.as_cost(random.random_range(0..=graph.incidence.total_cost())));
        let names = |vertices: &[u32]| {
            vertices
                .iter()
                .map(|&vertex| graph.vertex_name(vertex).into_owned())
                .collect::<Vec<_>>()
        };
        let claim = |question, status| {
            let mut claim = Claim::new(question);
            (claim.have, claim.exclude, claim.require_numbers) = (
                names(&options.have),
                names(&options.exclude),
                options.require.clone(),
            );
            claim.have_copies = names(&options.have_copies);
            claim.include = names(&options.include);
            let named = |limit: &Limit| {
                limit.try_map(|&vertex| Ok::<_, Error>(graph.vertex_name(vertex).into_owned()))
            };
            claim.limits = options.limits.iter().flat_map(named).collect();
            claim.status = status;
            claim
        };
        let best = |k: Decimal, is_required: bool| {
            let within = sets.iter().filter(|set| {
                graph.as_cost(set.cost) <= k && (!is_required || meets(&options, set))
            });
            within.map(|set| graph.as_weight(set.weight)).max()
        };
        let frontier = frontier(&graph, max_k, &options).unwrap();
        let mut stated = claim(Question::Frontier { max_k }, frontier.status);
        for point in &frontier.points {
            assert!((point.weight..=point.bound).contains(&best(point.k, true).unwrap()));
            assert!(point.proved() || options.work_limit.is_some());
            assert_eq!(
                graph.as_weight(counted(&graph, &options, &frontier.selection(point.k)).weight),
                point.weight
            );
            stated.points.push(ClaimedPoint {
                added: names(&point.added),
                removed: names(&point.removed),
                ..ClaimedPoint::new(point.k, point.weight)
            });
        }
        let is_possible = best(max_k.unwrap_or(Decimal::new(u64::MAX.into(), 0)), true).is_some();
        assert!(frontier.status != Status::Infeasible || !is_possible);
        verify(&graph, stated).unwrap();

        if options.limits.iter().any(Limit::has_minimum) {
            assert!(
                order(&graph, max_k, &options)
                    .unwrap_err()
                    .to_string()
                    .contains("minimum")
            );
            return;
        }
        let order = order(&graph, max_k, &options).unwrap();
        let mut stated = claim(Question::Order { max_k }, order.status);
        stated.objective = Some(order.objective);
        for step in &order.steps {
            // Without rules, the bound may count on what is required, since the order takes that first.
            let best = best(step.k, graph.unfolded.is_none());
            assert!(best.is_none_or(|best| best <= step.bound));
            let completes = Some(
                step.completes
                    .iter()
                    .map(|&edge| graph.edge_name(edge).into_owned())
                    .collect(),
            );
            stated.points.push(ClaimedPoint {
                added: names(&[step.vertex]),
                completes,
                ..ClaimedPoint::new(step.k, step.weight)
            });
        }
        assert!(order.status != Status::Infeasible || !is_possible);
        verify(&graph, stated).unwrap();
    });
}

#[test]
fn evaluating_explaining_and_holding_out_follow_the_rules() {
    for_seeds(500, |random| {
        let (graph, options, sets) = case(random);
        if sets.is_empty() {
            return;
        }
        let set = &sets[random.random_range(0..sets.len())];
        let options = Options {
            include: Vec::new(),
            ..options
        };
        let evaluation = evaluate(&graph, &set.vertices, &options).unwrap();
        assert_eq!(
            (&evaluation.edges, evaluation.broken.len()),
            (&set.edges, 0)
        );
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
            assert!(
                !set.edges.contains(&miss.edge)
                    && counted(&graph, &options, &more).edges.contains(&miss.edge)
            );
        }
        let Ok(holdout) = Holdout::new(&graph, "0.5".parse().unwrap(), &options) else {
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
    let refusal = densest(
        &graph,
        1,
        &Options {
            algorithm: Algorithm::Greedy,
            ..Options::default()
        },
    )
    .unwrap_err();
    assert_eq!(
        refusal.to_string(),
        "the algorithm greedy cannot be used with missing"
    );
}
