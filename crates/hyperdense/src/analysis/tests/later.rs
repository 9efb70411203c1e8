//! Holding out, and robust answers.

use rand::RngExt;

use super::{max_k, names, order_log, recount, with_work};
use crate::analysis::Holdout;
use crate::model::{Decimal, Hypergraph};
use crate::run::Goal;
use crate::terms::{Options, Question, Status};
use crate::testing::brute_force::{self, for_seeds};
use crate::testing::failures::{assert_refused, holdout_if_possible};
use crate::testing::goals::question_of;
use crate::{densest, frontier, order, robust};

fn share(text: &str) -> Decimal {
    text.parse().unwrap()
}

#[test]
fn nothing_of_the_later_part_reaches_the_solver() {
    let earlier = [["a", "b"], ["c", "d"], ["a", "b"]];
    let options = Options {
        fill: true,
        ..Options::default()
    };
    for (later, weight, baseline) in [
        ([["c", "d"], ["c", "d"]], 0, 0),
        ([["a", "b"], ["x", "y"]], 1, 1),
    ] {
        let hypergraph = Hypergraph::from_sets(earlier.into_iter().chain(later)).unwrap();
        let holdout = Holdout::new(&hypergraph, share("0.3"), &options).unwrap();
        assert_eq!((holdout.later_edges, holdout.earlier.edge_count()), (2, 3));
        let chosen = |budget: u64| {
            densest(&holdout.earlier, budget, &holdout.options)
                .unwrap()
                .vertices
        };
        assert_eq!((chosen(2), chosen(6)), (vec![0, 1], vec![0, 1, 2, 3]));
        let score = holdout.score(&chosen(2), 2.into()).unwrap();
        assert_eq!(score.weight, weight.into());
        assert_eq!(score.baseline, baseline.into());
    }
}

#[test]
fn a_split_that_makes_no_sense_is_refused() {
    let hypergraph = Hypergraph::from_sets([["a"], ["b"]]).unwrap();
    let required = Options {
        require: vec![1],
        ..Options::default()
    };
    for (text, cause) in [
        ("0", "between 0 and 1"),
        ("1", "between 0 and 1"),
        ("0.6", "leaves none"),
        ("1e-30", "is required, but it is among those held out"),
    ] {
        assert_refused(Holdout::new(&hypergraph, share(text), &required), cause);
    }
}

#[test]
fn curves_score_as_their_selections_do() {
    for_seeds(200, |random| {
        let hypergraph = brute_force::hypergraph(random, 9);
        let graph = &hypergraph.incidence;
        let options = brute_force::options(random, &hypergraph);
        let Some(holdout) = holdout_if_possible(&hypergraph, "0.4", &options) else {
            return;
        };
        let later_weight = |vertices: &[u32]| {
            let chosen = graph.mark(&[vertices, &options.have].concat());
            let later = graph
                .covered(&chosen)
                .filter(|&edge| edge as usize >= holdout.earlier.edge_count());
            hypergraph.as_weight(later.map(|edge| graph.weight(edge)).sum())
        };
        let max_k = max_k(random, &hypergraph);
        let found = frontier(&holdout.earlier, max_k, &holdout.options).unwrap();
        for (point, score) in found
            .points
            .iter()
            .zip(holdout.score_frontier(&found).unwrap())
            .step_by(1 + found.points.len() / 12)
        {
            let alone = holdout.score(&found.selection(point.k), point.k).unwrap();
            assert_eq!(
                [score.weight, alone.weight],
                [later_weight(&found.selection(point.k)); 2]
            );
            assert!(
                score.baseline == alone.baseline
                    || graph.costs().iter().any(|&cost| cost != graph.cost(0))
            );
        }
        let found = order(&holdout.earlier, max_k, &holdout.options).unwrap();
        let vertices: Vec<u32> = found.steps.iter().map(|step| step.vertex).collect();
        for (last, score) in holdout.score_order(&found).unwrap().into_iter().enumerate() {
            assert_eq!(score.weight, later_weight(&vertices[..=last]));
        }
    });
}

#[test]
fn a_robust_answer_is_feasible_and_its_bound_is_for_the_plain_count() {
    for_seeds(200, |random| {
        let hypergraph = brute_force::hypergraph(random, 9);
        let work_limit = random
            .random::<bool>()
            .then(|| 1 << random.random_range(0..20));
        let options = Options {
            work_limit,
            fill: random.random(),
            ..brute_force::options(random, &hypergraph)
        };
        let goal = brute_force::goal(random, &hypergraph.incidence);
        let question = question_of(&hypergraph, goal);
        let solution = robust(&hypergraph, question, &options).unwrap().solution;
        let status = recount(&hypergraph, question, &options, |claim| {
            claim.status = solution.status;
            claim.vertices = names(&hypergraph, &solution.vertices);
            claim.objective = Some(solution.objective);
            claim.cost = Some(solution.cost);
            claim.weight = Some(solution.weight);
        });
        assert_eq!(solution.status, status);
        let sets = brute_force::allowed_sets(&hypergraph, &options);
        match (goal, brute_force::optimum(&sets, goal)) {
            (_, None) => assert_eq!(status, Status::Infeasible),
            (Goal::Densest { .. }, Some(best)) => {
                assert!(solution.bound >= hypergraph.as_weight(best))
            }
            (Goal::MinUnion { .. }, Some(best)) => {
                assert!(solution.bound <= hypergraph.as_cost(best))
            }
        }
    });
}

/// The items of these orders are drawn independently, so all that the exact answer finds beyond popularity is noise.
#[test]
fn a_robust_answer_does_better_on_later_orders_where_the_exact_one_fits_noise() {
    let holdout = Holdout::new(
        &order_log(12_000, 3000, 4),
        share("0.9"),
        &with_work(200_000_000),
    )
    .unwrap();
    let budget = Decimal::from(300);
    let score = |vertices: &[u32]| holdout.score(vertices, budget).unwrap();
    let brief = Options {
        work_limit: Some(5_000_000),
        ..holdout.options.clone()
    };
    let exact = score(&densest(&holdout.earlier, budget, &brief).unwrap().vertices);
    let options = Options {
        gap: 0.01,
        ..holdout.options.clone()
    };
    let answer = robust(&holdout.earlier, Question::Densest { budget }, &options).unwrap();
    assert!(answer.alpha > 0.0);
    assert!(exact.weight < exact.baseline);
    assert!(exact.weight < score(&answer.solution.vertices).weight);
}
