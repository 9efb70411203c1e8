//! Random combinations of all the rules, against brute force on their plain definition.

use rand::RngExt;

use crate::run::Random;
use crate::testing::brute_force::{self, for_seeds};
use crate::*;

/// A selection: its vertices with repeats, its cost, and the hyperedges that count.
struct Set {
    vertices: Vec<u32>,
    cost: u64,
    edges: Vec<u32>,
    weight: u64,
}

fn ruled(random: &mut Random) -> Hypergraph {
    loop {
        let graph = brute_force::hypergraph(random, 7);
        let (count, mut rules) = (graph.vertex_count() as u32, Rules::default());
        let pairs = |random: &mut Random| -> Vec<(u32, u32)> {
            let length = if random.random_ratio(1, 3) {
                random.random_range(1..=count)
            } else {
                0
            };
            (0..length)
                .map(|_| (random.random_range(0..count), random.random_range(0..count)))
                .collect()
        };
        (rules.substitutes, rules.prerequisites) = (pairs(random), pairs(random));
        let (has_choices, has_copies) = (random.random_ratio(1, 3), random.random_ratio(1, 3));
        for edge in graph
            .incidence
            .edges()
            .filter(|&edge| graph.vertices_of(edge).len() > 1)
        {
            let members = graph.vertices_of(edge);
            if has_choices && random.random() {
                rules
                    .needs
                    .push(Need::any_of(edge, members[1..].iter().copied()));
            }
            if has_copies && members[0] < 2 && random.random() {
                rules
                    .needs
                    .push(Need::copies(edge, members[0], random.random_range(2..4)));
            }
        }
        let tolerances = [
            Tolerance::Missing(1),
            Tolerance::MissingPercent(40.into()),
            Tolerance::AtLeast(2),
        ];
        rules.tolerance = tolerances
            .get(random.random_range(0..7))
            .copied()
            .unwrap_or_default();
        for name in ["a", "b"]
            .into_iter()
            .take(random.random_range(0..6usize).saturating_sub(3))
        {
            let members: Vec<u32> = (0..count)
                .filter(|&vertex| vertex == 0 || random.random())
                .collect();
            let budget = graph.as_cost(random.random_range(0..=graph.incidence.cost_of(&members)));
            rules.groups.push(Group::new(name, members, budget));
        }
        let graph = graph.with_rules(rules).unwrap();
        if graph.rules().is_some() {
            return graph;
        }
    }
}

fn counted(graph: &Hypergraph, options: &Options, vertices: &[u32]) -> Set {
    let rules = graph.rules().unwrap();
    let copies = |vertex: &u32| {
        if options.have.contains(vertex) {
            9
        } else {
            vertices
                .iter()
                .chain(&options.have_copies)
                .filter(|&own| own == vertex)
                .count() as u32
        }
    };
    let with_stand_ins = |vertex: &u32| {
        rules
            .substitutes
            .iter()
            .filter(|pair| pair.0 == *vertex)
            .map(|pair| copies(&pair.1))
            .fold(copies(vertex), u32::max)
    };
    let counts = |&edge: &u32| {
        let mut needs: Vec<Need> = rules
            .needs
            .iter()
            .filter(|need| need.edge == edge)
            .cloned()
            .collect();
        let alone = graph
            .vertices_of(edge)
            .iter()
            .filter(|vertex| !needs.iter().any(|need| need.vertices.contains(vertex)));
        needs.extend(
            alone
                .map(|&vertex| Need::copies(edge, vertex, 1))
                .collect::<Vec<_>>(),
        );
        let met: u32 = needs
            .iter()
            .map(|need| {
                need.vertices
                    .iter()
                    .map(with_stand_ins)
                    .max()
                    .unwrap()
                    .min(need.copies)
            })
            .sum();
        met >= rules
            .tolerance
            .least(needs.iter().map(|need| need.copies).sum())
    };
    let edges: Vec<u32> = graph.incidence.edges().filter(counts).collect();
    let weight = edges.iter().map(|&edge| graph.incidence.weight(edge)).sum();
    Set {
        vertices: vertices.to_vec(),
        cost: graph.incidence.cost_of(vertices),
        edges,
        weight,
    }
}

/// Every selection that keeps the rules and the conditions, but for the required hyperedges.
fn allowed(graph: &Hypergraph, options: &Options) -> Vec<Set> {
    let (rules, mut lists) = (graph.rules().unwrap(), vec![Vec::new()]);
    for vertex in graph
        .incidence
        .vertices()
        .filter(|vertex| !options.have.contains(vertex) && !options.exclude.contains(vertex))
    {
        let longer = |list: &Vec<u32>| {
            (0..=graph.most_copies(vertex) as usize
                - options
                    .have_copies
                    .iter()
                    .filter(|&&own| own == vertex)
                    .count())
                .map(|count| [list.clone(), vec![vertex; count]].concat())
                .collect::<Vec<_>>()
        };
        lists = lists.iter().flat_map(longer).collect();
    }
    lists.retain(|list| {
        let spent = |group: &Group| {
            list.iter()
                .filter(|vertex| group.vertices.contains(vertex))
                .map(|&vertex| graph.incidence.cost(vertex))
                .sum()
        };
        rules.prerequisites.iter().all(|(vertex, other)| {
            let is_owned =
                |vertex| options.have.contains(vertex) || options.have_copies.contains(vertex);
            !list.contains(vertex) || is_owned(vertex) || list.contains(other) || is_owned(other)
        }) && rules
            .groups
            .iter()
            .all(|group| graph.as_cost(spent(group)) <= group.budget)
    });
    lists
        .iter()
        .map(|list| counted(graph, options, list))
        .collect()
}

fn meets(options: &Options, set: &Set) -> bool {
    options.require.iter().all(|edge| set.edges.contains(edge))
}

fn case(random: &mut Random) -> (Hypergraph, Options, Vec<Set>) {
    let graph = ruled(random);
    let mut options = if random.random() {
        brute_force::strained(random, &graph)
    } else {
        brute_force::options(random, &graph)
    };
    // Only the first two vertices ever have several copies.
    for vertex in graph.incidence.vertices().take(2) {
        if !options.exclude.contains(&vertex) && random.random_ratio(1, 3) {
            options.have_copies.extend(vec![
                vertex;
                random.random_range(
                    1..=graph.most_copies(vertex) as usize
                )
            ]);
        }
    }
    let sets = allowed(&graph, &options);
    (
        graph,
        Options {
            fill: random.random(),
            certify: true,
            ..options
        },
        sets,
    )
}

#[test]
fn answers_bounds_and_certificates_agree_with_brute_force() {
    for_seeds(1500, |random| {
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
        let graph = ruled(random);
        let options = brute_force::strained(random, &graph);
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
            // Under group budgets it is hard to find an answer, so the checker may only fail to confirm the claim.
            Ok(verified) => assert!(
                verified.status == Status::Unknown && !graph.rules().unwrap().groups.is_empty()
            ),
        }
    });
    assert!(rejected > 200);
}

#[test]
fn curves_agree_with_brute_force_and_pass_the_checker() {
    for_seeds(250, |random| {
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

        let order = order(&graph, max_k, &options).unwrap();
        let mut stated = claim(Question::Order { max_k }, order.status);
        stated.objective = Some(order.objective);
        for step in &order.steps {
            assert!(best(step.k, false).unwrap() <= step.bound);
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
        let set = &sets[random.random_range(0..sets.len())];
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
