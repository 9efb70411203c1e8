//! Inputs of some size under each rule, and the check that a search on them answers to its meter.

use std::time::Instant;

use rand::{RngExt, SeedableRng};

use crate::run::{Meter, Random};
use crate::solve::RuledInstance;
use crate::terms::{Conditions, Settings};
use crate::{Builder, Hypergraph, Limit, Need, Rules, Tolerance};

const VERTICES: u32 = 1500;
/// The most work after the limit, for each entry of the input. Building a kernel alone counts as 20, and a closure
/// may be several times as large as the input.
const MOST_OVERRUN: u64 = 100;

fn orders(random: &mut Random) -> Hypergraph {
    let mut builder = Builder::new();
    for vertex in 0..VERTICES {
        builder.vertex(&vertex.to_string());
        builder.set_cost(vertex, random.random_range(1..4).into());
    }
    for _ in 0..3000 {
        let size = random.random_range(2..6);
        let skewed = |_| (f64::from(VERTICES) * random.random::<f64>().powi(2)) as u32;
        builder.edge((0..size).map(skewed).collect::<Vec<_>>());
    }
    builder.build().unwrap()
}

fn each_rule(graph: &Hypergraph, random: &mut Random) -> Vec<Rules> {
    let mut all = vec![Rules::default(); 6];
    all[0].tolerance = Tolerance::AtLeast(1);
    all[1].tolerance = Tolerance::Missing(1);
    all[2].substitutes = (0..VERTICES / 2)
        .map(|vertex| (vertex, VERTICES - 1 - vertex))
        .collect();
    all[3].substitutes = (0..5).map(|vertex| (vertex, vertex + 5)).collect();
    all[4].prerequisites = (1..VERTICES).map(|vertex| (vertex - 1, vertex)).collect();
    for edge in graph.incidence.edges() {
        let copies = random.random_range(1..30);
        all[5]
            .needs
            .push(Need::copies(edge, graph.vertices_of(edge)[0], copies));
    }
    all
}

/// Stops a search at many limits on its work. It may never go on for more than a few passes over its input.
pub(crate) fn assert_stops_soon(search: impl Fn(&RuledInstance, &Settings, &mut Meter)) {
    let random = &mut Random::seed_from_u64(1);
    let plain = orders(random);
    for (number, rules) in each_rule(&plain, random).into_iter().enumerate() {
        let graph = plain.clone().with_rules(rules).unwrap();
        for turn in 0..12 {
            let mut conditions = Conditions::default();
            if turn % 3 == 2 {
                let even = (0..VERTICES).step_by(2).map(|vertex| (vertex, 1.into()));
                conditions.limits.push(Limit::at_most("even", even, 100));
            }
            let instance = RuledInstance::new(&graph, conditions).unwrap();
            let size = instance.coverage.size() as u64;
            let limit = (size as f64 * 1.8f64.powi(turn)) as u64;
            let settings = Settings {
                time_limit: None,
                work_limit: Some(limit),
                threads: Some(1),
                ..Settings::default()
            };
            let mut meter = Meter::new(&settings, Instant::now());
            search(&instance, &settings, &mut meter);
            let overrun = meter.work().saturating_sub(limit) / size;
            assert!(
                overrun <= MOST_OVERRUN,
                "rule {number} in turn {turn} overran by {overrun}"
            );
        }
    }
}
