//! The interval solvers against enumeration, and against the paper's recurrence.

mod limits;
mod recurrence;
mod small;

use rand::{RngExt, SeedableRng};

use self::recurrence::least_unions;
use super::runs::frontier_of_runs;
use crate::interval::{Intervals, IntervalsBuilder};
use crate::run::{Meter, Random};
use crate::terms::{Options, Question, Status};
use crate::testing::brute_force::{self, for_seeds};
use crate::{Certificate, Evaluation, Model};

fn intervals_of(spans: &[(i64, i64)], mut weight: impl FnMut(i64) -> u64) -> Intervals {
    let mut builder = IntervalsBuilder::new();
    let track = builder.track("");
    for &(start, end) in spans {
        let interval = builder.interval(track, start.into(), end.into()).unwrap();
        builder.set_weight(interval, weight(end - start).into());
    }
    builder.build().unwrap()
}

fn random_spans(count: usize, range: i64, longest: i64, random: &mut Random) -> Vec<(i64, i64)> {
    let span = |_| {
        let start = random.random_range(0..range);
        (start, start + random.random_range(1..=longest))
    };
    (0..count).map(span).collect()
}

#[test]
fn the_recurrence_as_printed_counts_intervals_twice() {
    // The closed intervals [1,2], [5,5], [8,9] and [5,11].
    let spans = [(1, 3), (5, 6), (8, 10), (5, 12)];
    assert_eq!(least_unions(&spans, false)[4], 8);
    assert_eq!(least_unions(&spans, true)[4], 9);
    assert_eq!(
        intervals_of(&spans, |_| 1)
            .min_union(4, &Options::default())
            .unwrap()
            .cost,
        9.into()
    );
}

#[test]
fn every_target_budget_and_frontier_agree_with_the_recurrence() {
    let mut random = Random::seed_from_u64(1);
    for case in 0..48 {
        let range = [30, 400, 5_000][case % 3];
        let longest = [3, 25, 120, 900][case % 4];
        let spans = random_spans(90, range, longest, &mut random);
        let intervals = intervals_of(&spans, |_| 1);
        let least = least_unions(&spans, true);
        let most_within = |budget| least.partition_point(|&length| length <= budget) as u64 - 1;
        for (target, &length) in (0..).zip(&least).skip(case % 3).step_by(3) {
            let union = intervals.min_union(target, &Options::default()).unwrap();
            assert_eq!(
                (union.cost, union.status),
                (length.into(), Status::Optimal),
                "case {case}, p = {target}"
            );
            let budget = length.saturating_sub(target % 2);
            let densest = intervals.densest(budget, &Options::default()).unwrap();
            assert_eq!(densest.weight, most_within(budget).into());
            assert_eq!(densest.status, Status::Optimal);
        }
        let graph = intervals.to_hypergraph().unwrap().incidence;
        let frontier = frontier_of_runs(&graph, u64::MAX, &mut Meter::unlimited()).unwrap();
        let mut expected: Vec<_> = least
            .iter()
            .map(|&length| (length, most_within(length)))
            .collect();
        expected.dedup();
        assert!(frontier.exact);
        assert_eq!(
            frontier
                .points
                .iter()
                .map(|point| (point.cost, point.weight))
                .collect::<Vec<_>>(),
            expected
        );
    }
}

#[test]
fn intervals_are_counted_explained_and_certified_as_their_listed_hypergraph_is() {
    for_seeds(200, |random| {
        let spans = random_spans(12, 40, 9, random);
        let intervals = intervals_of(&spans, |_| random.random_range(0..4));
        let listed = intervals.to_hypergraph().unwrap();
        let options = brute_force::options(random, &listed);
        let own = Model::new(&intervals, options.conditions()).unwrap();
        let other = Model::new(&listed, options.conditions()).unwrap();

        let chosen: Vec<u32> = listed
            .incidence
            .vertices()
            .filter(|_| random.random_ratio(2, 3))
            .collect();
        assert_eq!(own.explain(&chosen), other.explain(&chosen));
        // The two rank by different kinds of popularity.
        let counted = other.evaluate(&chosen).unwrap();
        assert_eq!(
            counted,
            Evaluation {
                baseline: counted.baseline,
                ..own.evaluate(&chosen).unwrap()
            }
        );

        let budget = random.random_range(0..30).into();
        let plain = intervals.densest(budget, &options).unwrap();
        let certifying = Options {
            certify: true,
            ..options.clone()
        };
        let certified = intervals.densest(budget, &certifying).unwrap();
        assert_eq!(plain.vertices, certified.vertices);
        assert_eq!(plain.baseline, certified.baseline);
        assert_eq!(
            plain.statistics.input,
            other
                .densest(budget, &options.settings())
                .unwrap()
                .statistics
                .input
        );
        let robust = own
            .robust(Question::Densest { budget }, &options.settings())
            .unwrap();
        assert_eq!(robust.solution.baseline, plain.baseline);
        let certificate =
            Certificate::of_solution(&listed, Question::Densest { budget }, &options, &certified);
        assert_eq!(
            intervals.verify(certificate.unwrap()).unwrap().status,
            plain.status
        );
    });
}
