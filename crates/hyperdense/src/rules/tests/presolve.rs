//! The reductions under rules: that the random cases reach each, and that the checker takes none on trust.

use rand::RngExt;

use crate::proof::{Proof, Step, Steps};
use crate::testing::brute_force::for_seeds;
use crate::testing::failures::{assert_proof_fails, assert_refused};
use crate::testing::ruled::{RuledCase, meets};
use crate::*;

fn steps_of(solution: &Solution) -> Vec<Step> {
    let steps = solution.proof.iter().flat_map(|proof| proof.steps.iter());
    steps.map(Result::unwrap).collect()
}

/// Every reduction is tried as early as it can be, and the proofs show that each has had its turn.
#[test]
fn every_reduction_keeps_the_optimum_and_passes_the_checker() {
    let mut replaced = 0;
    let mut relaxed = 0;
    let mut shrunk = 0;
    for_seeds(1500, |random| {
        let RuledCase {
            graph,
            mut options,
            sets,
        } = RuledCase::draw(random);
        if graph.unfolded.is_none() {
            return;
        }
        options.work_limit = None;
        options.parameters = Parameters::default();
        options.parameters.shrunk_kernel_share = 0.95;
        options.parameters.smallest_ruled_field = 0;
        options.parameters.plain_share = random.random();
        options.parameters.first_round = 1;
        let budget = graph.as_cost(random.random_range(0..=graph.incidence.total_cost()));
        let solution = densest(&graph, budget, &options).unwrap();
        let allowed = sets
            .iter()
            .filter(|set| meets(&options, set) && graph.as_cost(set.cost) <= budget);
        let optimum = allowed.map(|set| graph.as_weight(set.weight)).max();
        assert_eq!(
            solution.status.has_answer().then_some(solution.weight),
            optimum
        );
        let certificate =
            Certificate::of_solution(&graph, Question::Densest { budget }, &options, &solution);
        assert_eq!(
            verify(&graph, certificate.unwrap()).unwrap().status,
            solution.status
        );

        let steps = steps_of(&solution);
        let count =
            |is_meant: fn(&Step) -> bool| steps.iter().filter(|step| is_meant(step)).count();
        let has_tolerance = graph.rules().unwrap().tolerance != Tolerance::default();
        replaced += count(|step| matches!(step, Step::Replace { .. }));
        relaxed += usize::from(has_tolerance && steps.contains(&Step::Closure));
        shrunk += usize::from(count(|step| matches!(step, Step::Kernel { .. })) > 1);
    });
    assert!(
        replaced > 0 && relaxed > 0 && shrunk > 0,
        "{replaced} {relaxed} {shrunk}"
    );
}

#[test]
fn no_kernel_lets_the_checker_accept_a_false_bound() {
    let mut forged = 0;
    for_seeds(1500, |random| {
        let RuledCase { graph, options, .. } = RuledCase::draw(random);
        let budget = graph.as_cost(random.random_range(0..=graph.incidence.total_cost()));
        let mut solution = densest(&graph, budget, &options).unwrap();
        let mut steps = steps_of(&solution);
        let Some(place) = steps
            .iter()
            .position(|step| matches!(step, Step::Kernel { .. }))
        else {
            return;
        };
        let best = solution.weight.floor_at(graph.weight_places).unwrap() as u64;
        if !solution.status.has_answer() || best == 0 {
            return;
        }
        // The forger shrinks the kernel, and says that what is left cannot reach as much. The answer stays true, so
        // that only the replay of the proof can find the fault.
        if let Step::Kernel { take, items, edges } = &mut steps[place] {
            let moved = items.extract_if(.., |_| random.random_ratio(1, 3));
            let moved: Vec<u32> = moved.collect();
            take.extend(moved.into_iter().filter(|_| random.random_ratio(1, 4)));
            take.sort_unstable();
            edges.retain(|_| random.random());
        }
        steps.truncate(place + 1);
        solution.proof = Some(Proof {
            bound: graph.as_weight(best - 1),
            steps: steps
                .into_iter()
                .collect::<Steps>()
                .then(&Steps::by_conclusions()),
        });
        let certificate =
            Certificate::of_solution(&graph, Question::Densest { budget }, &options, &solution);
        assert_proof_fails(verify(&graph, certificate.unwrap()));
        forged += 1;
    });
    assert!(forged > 100, "{forged}");
}

/// Each vertex is a hyperedge, and needs the one before it.
fn chain(length: u32) -> Hypergraph {
    let rules = Rules {
        prerequisites: (1..length).map(|vertex| (vertex, vertex - 1)).collect(),
        ..Rules::default()
    };
    let sets = (0..length).map(|vertex| [vertex.to_string()]);
    Hypergraph::from_sets(sets)
        .unwrap()
        .with_rules(rules)
        .unwrap()
}

#[test]
fn a_long_chain_is_proved_without_its_closure() {
    let graph = chain(5000);
    let mut options = Options {
        certify: true,
        time_limit: None,
        work_limit: Some(50_000_000),
        ..Options::default()
    };
    options.parameters.largest_closure = 0;
    let budget = 4000.into();
    let solution = densest(&graph, budget, &options).unwrap();
    assert_eq!(solution.status, Status::Optimal);
    assert_eq!(solution.weight, budget);
    assert!(!steps_of(&solution).contains(&Step::Closure));
    let certificate =
        Certificate::of_solution(&graph, Question::Densest { budget }, &options, &solution);
    assert_eq!(
        verify(&graph, certificate.unwrap()).unwrap().status,
        Status::Optimal
    );

    let solution = min_union(&graph, Target::Weight(budget), &options).unwrap();
    assert_eq!((solution.status, solution.cost), (Status::Optimal, budget));
}

#[test]
fn a_substitute_that_costs_no_more_leaves_a_plain_hypergraph() {
    let sets = [
        vec!["lemon", "gin"],
        vec!["lime", "rum"],
        vec!["lime", "gin"],
    ];
    let rules = Rules {
        substitutes: vec![(0, 2)],
        ..Rules::default()
    };
    let graph = Hypergraph::from_sets(sets)
        .unwrap()
        .with_rules(rules)
        .unwrap();
    let options = Options {
        certify: true,
        ..Options::default()
    };
    let solution = densest(&graph, 2, &options).unwrap();
    assert_eq!(&solution.vertices[..], &[1, 2][..]);
    assert_eq!(solution.weight, 2.into());
    let steps = steps_of(&solution);
    assert!(matches!(
        steps[..],
        [Step::Replace { .. }, Step::Kernel { .. }, Step::Closure, ..]
    ));
}

#[test]
fn size_follows_the_quantities_and_not_the_copies() {
    let rules = |copies| Rules {
        needs: vec![Need::copies(0, 0, copies), Need::copies(1, 0, 40)],
        ..Rules::default()
    };
    let plain = Hypergraph::from_sets([["bolt"], ["bolt"]]).unwrap();
    let graph = plain.clone().with_rules(rules(5_000_000)).unwrap();
    assert_eq!(
        graph.unfolded.as_ref().unwrap().coverage.costs,
        [1, 39, 4_999_960]
    );
    assert_eq!(
        densest(&graph, 4_999_999, &Options::default())
            .unwrap()
            .vertices
            .len(),
        40
    );

    let options = Options::default();
    assert_refused(order(&graph, None, &options), "the limit is 4194304 copies");
    let short = order(&graph, Some(50.into()), &options).unwrap();
    assert_eq!(short.steps[39].weight, 1.into());
    assert_refused(
        plain.with_rules(rules(100_000_000)),
        "more than 67108864 copies",
    );
}
