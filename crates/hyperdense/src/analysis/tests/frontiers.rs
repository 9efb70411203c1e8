//! The frontier.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rand::RngExt;

use super::{claimed, max_k, names, order_log, recount, with_work};
use crate::analysis::{Frontier, Point};
use crate::model::{Decimal, Hypergraph};
use crate::terms::{Options, Question, Status, StopReason};
use crate::testing::brute_force::{self, for_seeds};
use crate::{densest, frontier};

/// The frontier, once the checker has recounted it.
fn checked(hypergraph: &Hypergraph, max_k: Option<Decimal>, options: &Options) -> Frontier {
    let found = frontier(hypergraph, max_k, options).unwrap();
    let claim = |point: &Point| {
        claimed(
            point.k,
            point.weight,
            point.bound,
            names(hypergraph, &point.added),
            names(hypergraph, &point.removed),
        )
    };
    recount(hypergraph, Question::Frontier { max_k }, options, |all| {
        all.status = found.status;
        all.points = found.points.iter().map(claim).collect();
    });
    assert!(found.points.is_sorted_by_key(|point| point.bound));
    assert!(
        found
            .points
            .iter()
            .all(|point| point.baseline <= point.weight)
    );
    found
}

/// Compares every budget that buys something with the truth, and says whether all are exact.
fn agrees(
    hypergraph: &Hypergraph,
    max_k: Option<Decimal>,
    options: &Options,
    found: &Frontier,
) -> bool {
    let mut sets = brute_force::allowed_sets(hypergraph, options);
    sets.retain(|set| max_k.is_none_or(|max_k| hypergraph.as_cost(set.cost) <= max_k));
    assert_eq!(sets.is_empty(), found.status == Status::Infeasible);
    let start = [&options.start[..], &options.have].concat();
    let mut is_exact = true;
    for set in sets {
        let k = hypergraph.as_cost(set.cost);
        let weight = hypergraph.as_weight(set.weight);
        let lower = &found.points[found.points.partition_point(|point| point.k <= k) - 1];
        assert!(weight <= found.points[found.points.partition_point(|point| point.k < k)].bound);
        let is_start = set.vertices.len() == start.len()
            && start.iter().all(|vertex| set.vertices.contains(vertex));
        assert!(
            !is_start || weight <= lower.weight,
            "the frontier is worse than its start"
        );
        is_exact &= weight <= lower.weight;
    }
    is_exact
}

#[test]
fn small_frontiers_are_exact_and_proved() {
    for_seeds(400, |random| {
        let hypergraph = brute_force::hypergraph(random, 11);
        let max_k = max_k(random, &hypergraph);
        let options = brute_force::options(random, &hypergraph);
        let found = checked(&hypergraph, max_k, &options);
        assert!(agrees(&hypergraph, max_k, &options, &found));
        assert!(found.status != Status::Feasible && found.points.iter().all(Point::proved));
        if let Some(point) = found
            .points
            .get(random.random_range(0..=found.points.len()))
        {
            assert_eq!(
                hypergraph.as_cost(hypergraph.incidence.cost_of(&found.selection(point.k))),
                point.cost
            );
        }
    });
}

#[test]
fn repeats_that_presolve_no_longer_remembers_still_count() {
    let mut sets = vec![vec!["gin", "1"], vec!["tonic", "2"], vec!["1", "2"]];
    sets.extend(vec![vec!["gin", "tonic"]; 15]);
    let hypergraph = Hypergraph::from_sets(sets).unwrap();
    let mut options = with_work(1_000_000);
    options.parameters.most_remembered = 3;
    assert_eq!(
        checked(&hypergraph, Some(2.into()), &options).points[2].bound,
        15.into()
    );
    assert_eq!(
        crate::order(&hypergraph, Some(2.into()), &options)
            .unwrap()
            .bound,
        15.into()
    );
}

#[test]
fn counting_proves_the_cliques_of_a_graph_with_twins_or_with_too_many_edges_to_remember() {
    // The two ends of an edge that stands alone are twins.
    let mut edges = vec![["left".to_owned(), "right".to_owned()]];
    for high in 0..30 {
        for low in 0..high {
            edges.push([low.to_string(), high.to_string()]);
        }
    }
    let hypergraph = Hypergraph::from_sets(edges).unwrap();
    for most_remembered in [3, 1000] {
        let mut options = with_work(200_000);
        options.parameters.most_remembered = most_remembered;
        let found = checked(&hypergraph, Some(8.into()), &options);
        let bounds: Vec<Decimal> = found.points.iter().map(|point| point.bound).collect();
        assert_eq!(bounds, [0, 0, 1, 3, 6, 10, 15, 21, 28].map(Decimal::from));
    }
}

#[test]
fn a_run_that_is_cut_short_anywhere_has_valid_bounds() {
    for_seeds(1500, |random| {
        let hypergraph = brute_force::hypergraph(random, 10);
        let options = brute_force::strained(random, &hypergraph);
        let max_k = max_k(random, &hypergraph);
        let found = checked(&hypergraph, max_k, &options);
        assert!(agrees(&hypergraph, max_k, &options, &found) || found.status == Status::Feasible);
    });
}

#[test]
fn a_larger_frontier_repeats_and_is_close_to_densest() {
    let hypergraph = order_log(1200, 400, 1);
    let found = checked(&hypergraph, None, &with_work(30_000_000));
    assert_eq!(
        found.points,
        frontier(&hypergraph, None, &with_work(30_000_000))
            .unwrap()
            .points
    );
    assert_eq!(found.points.len(), hypergraph.vertex_count() + 1);
    for point in found.points.iter().step_by(37) {
        let alone = densest(&hypergraph, point.k, &with_work(3_000_000)).unwrap();
        assert!(alone.weight <= point.bound && point.weight <= alone.bound);
        assert!(
            point.weight.to_f64() >= 0.99 * alone.weight.to_f64(),
            "{} at {}",
            point.weight,
            point.k
        );
    }
}

#[test]
fn a_gap_or_an_interrupt_ends_the_run() {
    let hypergraph = order_log(1200, 400, 2);
    let unlimited = Options {
        time_limit: None,
        ..Options::default()
    };
    let with_gap = Options {
        gap: 0.3,
        ..unlimited.clone()
    };
    let close = checked(&hypergraph, Some(150.into()), &with_gap);
    assert_eq!(close.stop_reason, StopReason::Gap);
    assert!(
        close
            .points
            .iter()
            .all(|point| point.weight.to_f64() >= 0.7 * point.bound.to_f64())
    );
    let interrupted = Options {
        interrupt: Some(Arc::new(AtomicBool::new(true))),
        ..unlimited
    };
    let found = checked(&hypergraph, None, &interrupted);
    assert_eq!(found.stop_reason, StopReason::Interrupted);
}
