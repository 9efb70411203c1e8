//! Inputs small enough to try every selection, with weights and side conditions.

use rand::{RngExt, SeedableRng};

use crate::interval::{Intervals, IntervalsBuilder, Segment, frontier_of_runs, solve_runs};
use crate::model::{Decimal, Hypergraph, Incidence, Rows};
use crate::run::{Goal, Meter, Random};
use crate::terms::{Algorithm, Options, Solution, Status};
use crate::testing::brute_force::{self, all_sets, for_seeds};
use crate::testing::failures::assert_refused;
use crate::testing::goals::assert_brackets;

/// Runs with costs and weights that may be 0, or so large that only exact arithmetic tells them apart.
fn random_runs(random: &mut Random) -> Incidence {
    let count = random.random_range(1..=9);
    let scale = [1, 1, 6, 1 << 55][random.random_range(0..4)];
    let mut members = Rows::default();
    for _ in 0..random.random_range(0..12) {
        let start = random.random_range(0..count);
        members.push(start..(start + random.random_range(0..5)).min(count));
    }
    let mut amount = |_| {
        let coarse = random.random_range(0..6) * scale;
        let fine = if scale > 6 {
            random.random_range(0..3)
        } else {
            0
        };
        coarse + fine
    };
    let costs = (0..count as usize).map(&mut amount).collect();
    let weights = (0..members.len()).map(&mut amount).collect();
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

        let budget = random.random_range(0..=graph.total_cost());
        let target = random.random_range(0..=graph.total_weight());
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
    for_seeds(1000, |random| {
        let intervals = random_intervals(random);
        let listed = intervals.to_hypergraph().unwrap();
        let options = brute_force::strained(random, &listed);
        let sets = brute_force::allowed_sets(&listed, &options);
        let goal = brute_force::goal(random, &listed.incidence);
        let found = match goal {
            Goal::Densest { budget } => intervals.densest(listed.as_cost(budget), &options),
            Goal::MinUnion { target } => intervals.min_union(listed.as_weight(target), &options),
        };
        let found = found.unwrap();
        let best = brute_force::optimum(&sets, goal);
        assert_eq!(best.is_none(), found.status == Status::Infeasible);
        let best = goal.shown(&listed, best.unwrap_or(0));
        assert_brackets(&found, best);

        let frontier = intervals.frontier(None, &options).unwrap();
        for set in sets {
            let k = listed.as_cost(set.cost);
            let weight = listed.as_weight(set.weight);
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

/// Intervals under conditions, beside the hypergraph that lists their vertices.
struct ConditionedIntervals {
    intervals: Intervals,
    listed: Hypergraph,
    options: Options,
    /// The vertices of the required intervals.
    required: Vec<u32>,
}

impl ConditionedIntervals {
    fn draw(random: &mut Random) -> Self {
        let intervals = random_intervals(random);
        let listed = intervals.to_hypergraph().unwrap();
        let graph = &listed.incidence;
        let mut options = Options {
            fill: random.random_bool(0.2),
            ..Options::default()
        };
        let mut required: Vec<u32> = Vec::new();
        for edge in graph.edges() {
            if random.random_bool(0.1) {
                options.require.push(edge);
                required.extend(graph.members(edge));
            }
        }
        for vertex in graph.vertices() {
            if !random.random_bool(0.25) {
                continue;
            }
            if vertex % 2 == 0 || required.contains(&vertex) {
                options.have.push(vertex);
            } else {
                options.exclude.push(vertex);
            }
        }
        Self {
            intervals,
            listed,
            options,
            required,
        }
    }

    fn allows(&self, vertices: &[u32]) -> bool {
        let is_held = |vertex: &u32| vertices.contains(vertex);
        self.options.have.iter().chain(&self.required).all(is_held)
            && !self.options.exclude.iter().any(is_held)
    }

    /// The cost and the weight of a set that holds the owned vertices.
    fn amounts(&self, vertices: &[u32]) -> (Decimal, Decimal) {
        let graph = &self.listed.incidence;
        let cost = graph.cost_of(vertices) - graph.cost_of(&self.options.have);
        let weight = graph.weight_of(vertices);
        (self.listed.as_cost(cost), self.listed.as_weight(weight))
    }

    /// The amounts of every set that the conditions allow.
    fn allowed_amounts(&self) -> Vec<(Decimal, Decimal)> {
        let mut sets = all_sets(&self.listed.incidence);
        sets.retain(|set| self.allows(&set.vertices));
        sets.iter().map(|set| self.amounts(&set.vertices)).collect()
    }

    /// Checks a solution against the `best` objective, which is `None` if there is no answer.
    fn check(&self, solution: &Solution, best: Option<Decimal>) {
        assert_eq!(solution.status, exact_status(best));
        let Some(best) = best else { return };
        let graph = &self.listed.incidence;
        let chosen = [&solution.vertices[..], &self.options.have].concat();
        assert!(self.allows(&chosen) && solution.vertices.is_sorted());
        assert_eq!((solution.objective, solution.bound), (best, best));
        let covered: Vec<u32> = graph.covered(&graph.mark(&chosen)).collect();
        assert_eq!(solution.edges, covered);
        assert_eq!((solution.cost, solution.weight), self.amounts(&chosen));
    }
}

fn exact_status(best: Option<Decimal>) -> Status {
    if best.is_some() {
        Status::Optimal
    } else {
        Status::Infeasible
    }
}

#[test]
fn side_conditions_hold_as_by_enumeration() {
    let mut random = Random::seed_from_u64(3);
    for _ in 0..600 {
        let case = ConditionedIntervals::draw(&mut random);
        let budget = Decimal::new(random.random_range(0..300), 2);
        let target = Decimal::new(random.random_range(0..700), 2);
        let amounts = case.allowed_amounts();
        let most_within = |budget: Decimal| {
            let affordable = amounts.iter().filter(|&&(cost, _)| cost <= budget);
            affordable.map(|&(_, weight)| weight).max()
        };
        let most = most_within(budget);
        let reaching = amounts.iter().filter(|&&(_, weight)| weight >= target);
        let least = reaching.map(|&(cost, _)| cost).min();

        let intervals = &case.intervals;
        let options = &case.options;
        let frontier = intervals.frontier(Some(budget), options).unwrap();
        assert_eq!(frontier.status, exact_status(most));
        assert_eq!(frontier.points.last().map(|point| point.bound), most);
        for point in &frontier.points {
            let chosen = [frontier.selection(point.k), options.have.clone()].concat();
            assert!(case.allows(&chosen) && point.baseline <= point.weight);
            assert_eq!((point.cost, point.weight), case.amounts(&chosen));
            assert_eq!(Some(point.weight), most_within(point.k));
        }
        case.check(&intervals.densest(budget, options).unwrap(), most);
        case.check(&intervals.min_union(target, options).unwrap(), least);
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
    assert_refused(builder.interval(0, 0.into(), 1.into()), "no track");
    let track = builder.track("");
    assert_refused(
        builder.interval(track, 2.into(), 1.into()),
        "before its start",
    );
    builder
        .interval(track, i64::MIN.into(), i64::MAX.into())
        .unwrap();
    assert_refused(
        builder.clone().build(),
        "the length of the intervals' union",
    );
    builder
        .interval(track, "0.5".parse().unwrap(), 1.into())
        .unwrap();
    assert_refused(builder.build(), "1 decimal places");
}

#[test]
fn runs_of_numbers_are_recognised_in_any_order_of_reading() {
    let graph = Hypergraph::from_sets(
        ["50 60 70", "10 20 30", "30 40 50", "20 30"].map(str::split_whitespace),
    )
    .unwrap();
    let solution = crate::min_union(&graph, 3, &Options::default()).unwrap();
    assert_eq!(solution.algorithm, Algorithm::Interval);
    assert_eq!(solution.cost, 5.into());
    assert_eq!(solution.edges, vec![1, 2, 3]);
    let ring = Hypergraph::from_sets([["1", "2"], ["2", "3"], ["3", "1"]]).unwrap();
    let with_algorithm = Options {
        algorithm: Algorithm::Interval,
        ..Options::default()
    };
    let refusal = crate::densest(&ring, 2, &with_algorithm);
    assert_refused(refusal, "runs of consecutive vertices");
}

#[test]
fn certificates_and_other_algorithms_use_the_listed_hypergraph() {
    let intervals = super::intervals_of(&[(0, 10), (5, 20), (30, 40)], |_| 1)
        .with_weights([(2, 5.into())])
        .unwrap();
    let certifying = Options {
        certify: true,
        ..Options::default()
    };
    let solution = intervals.densest(20, &certifying).unwrap();
    assert_eq!(solution.weight, 6.into());
    assert_eq!(solution.proof.map(|proof| proof.bound()), Some(6.into()));
    let with_algorithm = Options {
        algorithm: Algorithm::SqrtM,
        ..Options::default()
    };
    let refusal = intervals.min_union(2, &with_algorithm);
    assert_refused(refusal, "needs every vertex to cost 1");
}
