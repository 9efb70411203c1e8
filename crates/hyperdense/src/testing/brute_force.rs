//! Small random hypergraphs, and their exact answers by trying every set. For tests.

use rand::{RngExt, SeedableRng};

use crate::model::{Builder, Decimal, Hypergraph, Incidence};
use crate::presolve::{Mark, Merge, Reduction};
use crate::run::{Goal, Meter, Random, SolverAnswer};
use crate::terms::{Options, Parameters};

/// Runs a check on this many seeded cases, times `HYPERDENSE_TEST_SCALE` if that is set. A failure names its seed.
pub(crate) fn for_seeds(count: u64, mut check: impl FnMut(&mut Random)) {
    struct SeedReporter(u64);
    impl Drop for SeedReporter {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("the failing seed is {}", self.0);
            }
        }
    }
    let scale = std::env::var("HYPERDENSE_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    for seed in 0..count * scale {
        let _reporter = SeedReporter(seed);
        check(&mut Random::seed_from_u64(seed));
    }
}

/// Up to this many vertices. It may have repeated and empty hyperedges, unused vertices, and costs
/// and weights that are zero, decimal, multiples of a number, or nearly too large.
pub(crate) fn hypergraph(random: &mut Random, most_vertices: u32) -> Hypergraph {
    let mut builder = Builder::new();
    let vertex_count = random.random_range(1..=most_vertices);
    let cost_kind = random.random_range(0..7);
    let weight_kind = random.random_range(0..7);
    for vertex in 0..vertex_count {
        builder.vertex(&format!("v{vertex}"));
        builder.set_cost(vertex, amount(random, cost_kind));
    }
    let rank = [2, 3, 4, 9][random.random_range(0..4)];
    for _ in 0..random.random_range(0..=5 * vertex_count) {
        let size = if random.random_ratio(1, 8) {
            random.random_range(0..=1)
        } else {
            random.random_range(2..=rank)
        };
        let edge = builder.edge(
            (0..size)
                .map(|_| random.random_range(0..vertex_count))
                .collect::<Vec<_>>(),
        );
        builder.set_weight(edge, amount(random, weight_kind));
    }
    builder.build().unwrap()
}

fn amount(random: &mut Random, kind: u32) -> Decimal {
    match kind {
        0 => random.random_range(0..6).into(),
        1 => Decimal::new(random.random_range(1..500), 2),
        2 => (6 * random.random_range(1..4)).into(),
        3 => random.random_range(1..1 << 55).into(),
        _ => Decimal::ONE,
    }
}

/// Every set of vertices.
pub(crate) fn all_sets(graph: &Incidence) -> Vec<SolverAnswer> {
    let masks: Vec<u32> = graph
        .by_edge()
        .iter()
        .map(|members| members.iter().map(|vertex| 1 << vertex).sum())
        .collect();
    let set = |mask: u32| {
        let vertices: Vec<u32> = graph
            .vertices()
            .filter(|vertex| mask >> vertex & 1 == 1)
            .collect();
        let covered = masks
            .iter()
            .zip(graph.weights())
            .filter(|&(edge, _)| edge & !mask == 0);
        SolverAnswer {
            cost: graph.cost_of(&vertices),
            weight: covered.map(|(_, weight)| weight).sum(),
            vertices,
        }
    };
    (0..1 << graph.vertex_count()).map(set).collect()
}

/// The best objective among the sets that the goal allows.
pub(crate) fn optimum<'a>(
    sets: impl IntoIterator<Item = &'a SolverAnswer>,
    goal: Goal,
) -> Option<u64> {
    let objectives = sets
        .into_iter()
        .filter(|set| goal.allows(set.cost, set.weight))
        .map(|set| goal.objective(set));
    objectives.reduce(|best, other| {
        if goal.prefers(other, best) {
            other
        } else {
            best
        }
    })
}

/// Either goal, at a random size that may be out of reach.
pub(crate) fn goal(random: &mut Random, graph: &Incidence) -> Goal {
    if random.random() {
        Goal::Densest {
            budget: random.random_range(0..=graph.total_cost() + 1),
        }
    } else {
        Goal::MinUnion {
            target: random.random_range(0..=graph.total_weight() + 1),
        }
    }
}

/// A reduced hypergraph that has a hyperedge, and a goal on it that can be met.
pub(crate) fn reduced_case(random: &mut Random, most_vertices: u32) -> (Incidence, Goal) {
    loop {
        let input = hypergraph(random, most_vertices).incidence;
        let marks = vec![Mark::Open; input.vertex_count()];
        let meter = &mut Meter::unlimited();
        let reduction = Reduction::new(&input, &marks, u64::MAX, Merge::All, meter);
        let graph = reduction.unwrap().graph;
        let goal = goal(random, &graph);
        if graph.edge_count() > 0 && goal.allows(0, graph.total_weight()) {
            return (graph, goal);
        }
    }
}

/// Options with no time limit, and half of the time with side conditions that agree with each other.
pub(crate) fn options(random: &mut Random, hypergraph: &Hypergraph) -> Options {
    let graph = &hypergraph.incidence;
    let mut options = Options {
        time_limit: None,
        threads: Some(random.random_range(1..3)),
        ..Options::default()
    };
    if random.random() {
        for vertex in graph.vertices() {
            match random.random_range(0..10) {
                0 => options.have.push(vertex),
                1 => options.exclude.push(vertex),
                2..5 => options.start.push(vertex),
                _ => {}
            }
        }
        let is_allowed = |&edge: &u32| {
            graph
                .members(edge)
                .iter()
                .all(|vertex| !options.exclude.contains(vertex))
        };
        options.require = graph
            .edges()
            .filter(is_allowed)
            .filter(|_| random.random_ratio(1, 25))
            .collect();
    }
    options
}

/// Options under which a small input takes the paths of a large one, and is stopped anywhere on them.
pub(crate) fn strained(random: &mut Random, hypergraph: &Hypergraph) -> Options {
    let work_limit = Some(1.3f64.powi(random.random_range(0..52)) as u64);
    let tiny_share = random.random();
    let parameters = Parameters::tiny(|| random.random_bool(tiny_share));
    Options {
        work_limit,
        parameters,
        seed: random.random(),
        ..options(random, hypergraph)
    }
}

/// The sets that meet the side conditions, with owned vertices free.
pub(crate) fn allowed_sets(hypergraph: &Hypergraph, options: &Options) -> Vec<SolverAnswer> {
    let graph = &hypergraph.incidence;
    let needed = options
        .require
        .iter()
        .flat_map(|&edge| graph.members(edge))
        .chain(&options.have);
    let mut sets = all_sets(graph);
    sets.retain(|set| needed.clone().all(|vertex| set.vertices.contains(vertex)));
    sets.retain(|set| {
        !options
            .exclude
            .iter()
            .any(|vertex| set.vertices.contains(vertex))
    });
    for set in &mut sets {
        set.cost -= graph.cost_of(&options.have);
    }
    sets
}
