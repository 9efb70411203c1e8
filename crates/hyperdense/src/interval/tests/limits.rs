//! What the solvers return when they are stopped, or when the input is hard.

use rand::{RngExt, SeedableRng};

use super::{intervals_of, random_spans};
use crate::interval::frontier::Tradeoff;
use crate::interval::frontier_of_runs;
use crate::model::{Incidence, marked};
use crate::run::{Meter, Random, SolverAnswer};
use crate::terms::{Options, Status, StopReason};
use crate::testing::failures::assert_refused;

/// The costs and weights of a frontier's points, after checking them against its changes.
pub(super) fn recounted(graph: &Incidence, points: &[Tradeoff]) -> Vec<(u64, u64)> {
    let mut chosen = vec![false; graph.vertex_count()];
    let recount = |point: &Tradeoff| {
        for (vertices, is_added) in [(&point.added, true), (&point.removed, false)] {
            for &vertex in vertices {
                assert_ne!(
                    std::mem::replace(&mut chosen[vertex as usize], is_added),
                    is_added
                );
            }
        }
        let answer = SolverAnswer::counted(graph, marked(&chosen));
        assert_eq!((answer.cost, answer.weight), (point.cost, point.weight));
        (point.cost, point.weight)
    };
    points.iter().map(recount).collect()
}

#[test]
fn a_stopped_run_is_feasible_and_its_bound_is_valid() {
    let mut random = Random::seed_from_u64(4);
    let mut unproved = 0;
    for case in 0..12 {
        let spans = random_spans(150, 4_000, [20, 90, 400][case % 3], &mut random);
        // Weights near the lengths make all densities alike, which prices cannot tell apart.
        let intervals = intervals_of(&spans, |length| {
            length as u64 * 1_000 + random.random_range(0..1_000)
        });
        let budget = random.random_range(300..1_000);
        let best = intervals.densest(budget, &Options::default()).unwrap();
        assert_eq!(best.status, Status::Optimal);
        assert_eq!(
            intervals
                .min_union(best.weight, &Options::default())
                .unwrap()
                .cost,
            best.cost
        );
        let graph = intervals.to_hypergraph().unwrap().incidence;
        let whole = frontier_of_runs(&graph, budget, &mut Meter::unlimited())
            .unwrap()
            .points;
        assert_eq!(best.weight, whole[whole.len() - 1].weight.into());

        for work in [0, 10_000, 30_000, 100_000] {
            let options = Options {
                work_limit: Some(work),
                ..Options::default()
            };
            let densest = intervals.densest(budget, &options).unwrap();
            let union = intervals.min_union(best.weight, &options).unwrap();
            assert!(densest.cost <= budget.into());
            assert!(densest.bound >= best.weight);
            assert!(Some(densest.weight) >= densest.baseline);
            assert!(union.weight >= best.weight && union.bound <= best.cost);
            if densest.status != Status::Optimal {
                assert_eq!(densest.stop_reason, StopReason::WorkLimit);
                assert_eq!(densest.guarantee, None);
                unproved += 1;
            }
            check_stopped_frontier(&graph, budget, work, &whole);
        }
    }
    assert!(unproved >= 12, "only {unproved} runs were stopped");
}

/// Holds the frontier that this much work gives against the `whole` one.
fn check_stopped_frontier(graph: &Incidence, budget: u64, work: u64, whole: &[Tradeoff]) {
    let partial = frontier_of_runs(graph, budget, &mut Meter::unlimited().capped(work)).unwrap();
    let amounts = recounted(graph, &partial.points);
    assert!(amounts.is_sorted_by(
        |(cost, weight), (next_cost, next_weight)| cost < next_cost && weight < next_weight
    ));
    assert!(!partial.exact || partial.points.len() == whole.len());
    for point in partial.points {
        let affordable = whole.partition_point(|other| other.cost <= point.cost);
        assert!(point.bound >= whole[affordable - 1].weight);
    }
}

#[test]
fn a_gap_stops_the_search_early() {
    let mut random = Random::seed_from_u64(5);
    let intervals = intervals_of(&random_spans(400, 5_000, 300, &mut random), |_| 1);
    let with_gap = Options {
        gap: 0.9,
        ..Options::default()
    };
    let solution = intervals.densest(700, &with_gap).unwrap();
    assert_eq!(solution.status, Status::Feasible);
    assert_eq!(solution.stop_reason, StopReason::Gap);
}

#[test]
fn deep_overlap_is_solved_but_not_listed() {
    let nested: Vec<(i64, i64)> = (1..=8_000).map(|radius| (-radius, radius)).collect();
    let intervals = intervals_of(&nested, |_| 1);
    assert_refused(intervals.to_hypergraph(), "overlap too much");
    let solution = intervals.densest(1_001, &Options::default()).unwrap();
    assert_eq!(solution.weight, 500.into());
    assert_eq!(solution.status, Status::Optimal);
}
