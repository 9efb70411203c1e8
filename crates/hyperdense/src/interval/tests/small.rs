//! Inputs small enough to try every selection, with weights and side conditions.

use rand::{RngExt, SeedableRng};

use crate::interval::{Intervals, IntervalsBuilder, Segment, frontier_of_runs, solve_runs};
use crate::model::{Decimal, Hypergraph, Incidence, Rows};
use crate::run::{Goal, Meter, Random};
use crate::terms::{Algorithm, Options, Status};
use crate::testing::brute_force::all_sets;

/// Runs with costs and weights that may be 0, or so large that only exact arithmetic tells them apart.
fn random_runs(random: &mut Random) -> Incidence {
    let (count, scale) = (
        random.random_range(1..=9),
        [1, 1, 6, 1 << 55][random.random_range(0..4)],
    );
    let mut members = Rows::default();
    for _ in 0..random.random_range(0..12) {
        let start = random.random_range(0..count);
        members.push(start..(start + random.random_range(0..5)).min(count));
    }
    let mut amount = |_| {
        random.random_range(0..6) * scale
            + if scale > 6 {
                random.random_range(0..3)
            } else {
                0
            }
    };
    let (costs, weights) = (
        (0..count as usize).map(&mut amount).collect(),
        (0..members.len()).map(&mut amount).collect(),
    );
    Incidence::new(members, costs, weights)
}

#[test]
fn runs_are_solved_as_by_enumeration() {
    let mut random = Random::seed_from_u64(2);
    for _ in 0..1500 {
        let graph = random_runs(&mut random);
        let mut pairs: Vec<_> = all_sets(&graph)
            .iter()
            .map(|set| (set.cost, set.weight))
            .collect();
        pairs.sort_by_key(|&(cost, weight)| (cost, !weight));
        pairs.dedup_by(|later, earlier| later.1 <= earlier.1);

        let (budget, target) = (
            random.random_range(0..=graph.total_cost()),
            random.random_range(0..=graph.total_weight()),
        );
        let within = &pairs[..pairs.partition_point(|&(cost, _)| cost <= budget)];
        let cheapest = pairs
            .iter()
            .find(|&&(_, weight)| weight >= target)
            .unwrap()
            .0;
        for (goal, best) in [
            (Goal::Densest { budget }, within[within.len() - 1].1),
            (Goal::MinUnion { target }, cheapest),
        ] {
            let found = solve_runs(&graph, goal, &mut Meter::unlimited()).unwrap();
            assert!(goal.allows(found.answer.cost, found.answer.weight));
            assert_eq!(
                (goal.objective(&found.answer), found.bound),
                (best, best),
                "{goal:?} on {graph:?}"
            );
        }

        let frontier = frontier_of_runs(&graph, budget, &mut Meter::unlimited()).unwrap();
        assert!(frontier.exact);
        assert_eq!(
            super::limits::recounted(&graph, &frontier.points),
            within,
            "{budget} on {graph:?}"
        );
    }
}

#[test]
fn a_hyperedge_with_a_gap_is_not_a_run() {
    let graph = Incidence::new(
        Rows {
            starts: vec![0, 2],
            items: vec![0, 2],
        },
        vec![1; 3],
        vec![1],
    );
    assert!(solve_runs(&graph, Goal::Densest { budget: 2 }, &mut Meter::unlimited()).is_none());
}

/// Two tracks, with negative and decimal coordinates, decimal weights and empty intervals.
fn random_intervals(random: &mut Random) -> Intervals {
    let mut builder = IntervalsBuilder::new();
    let tracks = [builder.track("a"), builder.track("b")];
    for _ in 0..random.random_range(0..7) {
        let start = random.random_range(-3..3);
        let [start, end] = [start, start + random.random_range(0..4)]
            .map(|halves| crate::interval::Coordinate::new(5 * halves, 1));
        let interval = builder
            .interval(tracks[random.random_range(0..2)], start, end)
            .unwrap();
        builder.set_weight(interval, Decimal::new(random.random_range(0..30), 1));
    }
    builder.build().unwrap()
}

#[test]
fn intervals_that_are_cut_short_anywhere_have_valid_bounds() {
    crate::testing::brute_force::for_seeds(1000, |random| {
        let intervals = random_intervals(random);
        let listed = intervals.to_hypergraph().unwrap();
        let options = crate::testing::brute_force::strained(random, &listed);
        let sets = crate::testing::brute_force::allowed_sets(&listed, &options);
        let goal = crate::testing::brute_force::goal(random, &listed.incidence);
        let found = match goal {
            Goal::Densest { budget } => intervals.densest(listed.as_cost(budget), &options),
            Goal::MinUnion { target } => intervals.min_union(listed.as_weight(target), &options),
        };
        let (found, best) = (
            found.unwrap(),
            crate::testing::brute_force::optimum(&sets, goal),
        );
        assert_eq!(best.is_none(), found.status == Status::Infeasible);
        let best = goal.shown(&listed, best.unwrap_or(0));
        assert!(
            found.objective.min(found.bound) <= best && best <= found.objective.max(found.bound)
        );

        let frontier = intervals.frontier(None, &options).unwrap();
        for set in sets {
            let (k, weight) = (listed.as_cost(set.cost), listed.as_weight(set.weight));
            assert!(
                frontier
                    .points
                    .iter()
                    .find(|point| point.k >= k)
                    .is_none_or(|point| weight <= point.bound)
            );
        }
    });
}

#[test]
fn side_conditions_hold_as_by_enumeration() {
    let mut random = Random::seed_from_u64(3);
    for _ in 0..600 {
        let intervals = random_intervals(&mut random);
        let listed = intervals.to_hypergraph().unwrap();
        let graph = &listed.incidence;
        let mut options = Options {
            fill: random.random_bool(0.2),
            ..Options::default()
        };
        options.require = graph.edges().filter(|_| random.random_bool(0.1)).collect();
        let required: Vec<u32> = options
            .require
            .iter()
            .flat_map(|&edge| graph.members(edge))
            .copied()
            .collect();
        (options.have, options.exclude) = graph
            .vertices()
            .filter(|_| random.random_bool(0.25))
            .partition(|vertex| vertex % 2 == 0 || required.contains(vertex));
        let is_allowed = |vertices: &[u32]| {
            options
                .have
                .iter()
                .chain(&required)
                .all(|vertex| vertices.contains(vertex))
                && !options
                    .exclude
                    .iter()
                    .any(|vertex| vertices.contains(vertex))
        };
        let amounts = |vertices: &[u32]| {
            let cost = graph.cost_of(vertices) - graph.cost_of(&options.have);
            (
                listed.as_cost(cost),
                listed.as_weight(graph.weight_of(vertices)),
            )
        };
        let pairs: Vec<_> = all_sets(graph)
            .iter()
            .filter(|set| is_allowed(&set.vertices))
            .map(|set| amounts(&set.vertices))
            .collect();

        let (budget, target) = (
            Decimal::new(random.random_range(0..300), 2),
            Decimal::new(random.random_range(0..700), 2),
        );
        let most = pairs
            .iter()
            .filter(|pair| pair.0 <= budget)
            .map(|pair| pair.1)
            .max();
        let least = pairs
            .iter()
            .filter(|pair| pair.1 >= target)
            .map(|pair| pair.0)
            .min();
        let frontier = intervals.frontier(Some(budget), &options).unwrap();
        assert_eq!(
            frontier.status,
            if most.is_some() {
                Status::Optimal
            } else {
                Status::Infeasible
            }
        );
        assert_eq!(frontier.points.last().map(|point| point.bound), most);
        for point in &frontier.points {
            let chosen = [frontier.selection(point.k), options.have.clone()].concat();
            assert!(is_allowed(&chosen) && point.baseline <= point.weight);
            assert_eq!((point.cost, point.weight), amounts(&chosen));
            assert_eq!(
                Some(point.weight),
                pairs
                    .iter()
                    .filter(|pair| pair.0 <= point.k)
                    .map(|pair| pair.1)
                    .max()
            );
        }
        for (solution, best) in [
            (intervals.densest(budget, &options), most),
            (intervals.min_union(target, &options), least),
        ] {
            let solution = solution.unwrap();
            assert_eq!(
                solution.status,
                if best.is_some() {
                    Status::Optimal
                } else {
                    Status::Infeasible
                }
            );
            let Some(best) = best else { continue };
            let chosen = [&solution.vertices[..], &options.have].concat();
            assert!(is_allowed(&chosen) && solution.vertices.is_sorted());
            assert_eq!((solution.objective, solution.bound), (best, best));
            assert_eq!(
                solution.edges,
                graph.covered(&graph.mark(&chosen)).collect::<Vec<_>>()
            );
            assert_eq!((solution.cost, solution.weight), amounts(&chosen));
        }
    }
}

#[test]
fn segments_map_to_vertices_and_back() {
    let intervals = super::intervals_of(&[(0, 10), (5, 20), (30, 40)], |_| 1);
    let segment = |start: &str, end: &str| Segment {
        track: 0,
        start: start.parse().unwrap(),
        end: end.parse().unwrap(),
    };
    assert_eq!(
        intervals.segments(&[3, 1, 0]),
        [segment("0", "10"), segment("30", "40")]
    );
    assert_eq!(intervals.vertex_name(2), "10..20");
    let owned = segment("2.5", "35");
    assert_eq!(intervals.vertices_within(owned), 1..3);
    let split = intervals.split_at(&[owned]).unwrap();
    let inside: Vec<u32> = split.vertices_within(owned).collect();
    assert_eq!(
        split.segments(&inside),
        [segment("2.5", "20"), segment("30", "35")]
    );
    assert_eq!(split.total_cost(), 30.into());
}

#[test]
fn bad_intervals_are_refused() {
    let mut builder = IntervalsBuilder::new();
    assert!(
        builder
            .interval(0, 0.into(), 1.into())
            .unwrap_err()
            .to_string()
            .contains("no track")
    );
    let track = builder.track("");
    assert!(
        builder
            .interval(track, 2.into(), 1.into())
            .unwrap_err()
            .to_string()
            .contains("before its start")
    );
    builder
        .interval(track, i64::MIN.into(), i64::MAX.into())
        .unwrap();
    assert!(
        builder
            .clone()
            .build()
            .unwrap_err()
            .to_string()
            .contains("union")
    );
    builder
        .interval(track, "0.5".parse().unwrap(), 1.into())
        .unwrap();
    assert!(
        builder
            .build()
            .unwrap_err()
            .to_string()
            .contains("1 decimal places")
    );
}

#[test]
fn runs_of_numbers_are_recognised_in_any_order_of_reading() {
    let graph = Hypergraph::from_sets(
        ["50 60 70", "10 20 30", "30 40 50", "20 30"].map(str::split_whitespace),
    )
    .unwrap();
    let solution = crate::min_union(&graph, 3, &Options::default()).unwrap();
    assert_eq!(
        (solution.algorithm, solution.cost, solution.edges),
        (Algorithm::Interval, 5.into(), vec![1, 2, 3])
    );
    let ring = Hypergraph::from_sets([["1", "2"], ["2", "3"], ["3", "1"]]).unwrap();
    let refusal = crate::densest(
        &ring,
        2,
        &Options {
            algorithm: Algorithm::Interval,
            ..Options::default()
        },
    );
    assert!(refusal.unwrap_err().to_string().contains("runs"));
}

#[test]
fn certificates_and_other_algorithms_use_the_listed_hypergraph() {
    let intervals = super::intervals_of(&[(0, 10), (5, 20), (30, 40)], |_| 1)
        .with_weights([(2, 5.into())])
        .unwrap();
    let solution = intervals
        .densest(
            20,
            &Options {
                certify: true,
                ..Options::default()
            },
        )
        .unwrap();
    assert_eq!(
        (solution.weight, solution.proof.map(|proof| proof.bound())),
        (6.into(), Some(6.into()))
    );
    let refusal = intervals.min_union(
        2,
        &Options {
            algorithm: Algorithm::SqrtM,
            ..Options::default()
        },
    );
    assert!(refusal.unwrap_err().to_string().contains("cost 1"));
}
