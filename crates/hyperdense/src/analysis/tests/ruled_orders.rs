//! Orders of a few items under rules, against every chain of allowed selections.

use foldhash::HashMap;
use rand::RngExt;

use crate::model::{Decimal, Hypergraph, Limit, Rules};
use crate::terms::{Conditions, Options, Status};
use crate::testing::brute_force::for_seeds;
use crate::testing::ruled::{RuledCase, Set, meets};
use crate::{Model, order};

fn holds(outer: &[u32], inner: &[u32]) -> bool {
    let copies = |list: &[u32], vertex| list.iter().filter(|&&own| own == vertex).count();
    inner
        .iter()
        .all(|&vertex| copies(inner, vertex) <= copies(outer, vertex))
}

/// The most area of any chain of the sets that passes through a cheapest one with all that is required.
fn best_area(sets: &mut [Set], options: &Options, horizon: u64) -> Option<u128> {
    sets.sort_by_key(|set| set.vertices.len());
    let sets: Vec<&Set> = sets.iter().filter(|set| set.cost <= horizon).collect();
    let covers = || sets.iter().filter(|set| meets(options, set));
    let least_cost = covers().map(|set| set.cost).min()?;
    let mut areas = HashMap::default();
    areas.insert(
        &sets[0].vertices,
        u128::from(sets[0].weight) * u128::from(horizon),
    );
    for (place, set) in sets.iter().enumerate() {
        let mut best = None;
        for earlier in &sets[..place] {
            let is_allowed = meets(options, earlier) || set.cost <= least_cost;
            if let Some(area) = areas.get(&earlier.vertices)
                && is_allowed
                && holds(&set.vertices, &earlier.vertices)
            {
                let span = u128::from(horizon + 1 - set.cost.max(1));
                best = best.max(Some(area + u128::from(set.weight - earlier.weight) * span));
            }
        }
        areas.extend(best.map(|area| (&set.vertices, area)));
    }
    covers()
        .filter_map(|set| areas.get(&set.vertices).copied())
        .max()
}

#[test]
fn an_order_of_a_few_items_is_exact_under_every_rule() {
    let mut compared = 0;
    for_seeds(400, |random| {
        let RuledCase {
            graph,
            options,
            mut sets,
        } = RuledCase::draw(random);
        if options.work_limit.is_some() || options.limits.iter().any(Limit::has_minimum) {
            return;
        }
        let max_k = graph.as_cost(random.random_range(0..=2 * graph.incidence.total_cost()));
        let found = order(&graph, Some(max_k), &options).unwrap();
        let Some(area) = best_area(&mut sets, &options, graph.budget_units(found.max_k)) else {
            assert_eq!(found.status, Status::Infeasible);
            return;
        };
        let places = graph.cost_places + graph.weight_places;
        assert_eq!(found.objective, Decimal::new(area, places));
        assert_eq!(found.bound, found.objective.max(found.baseline));
        compared += 1;
    });
    assert!(compared > 60, "{compared}");
}

#[test]
fn sixteen_items_with_choices_and_prerequisites_are_proved() {
    let sets =
        (0..60).map(|set| [set % 16, set * 7 % 13, set * set % 11].map(|item| item.to_string()));
    let rules = Rules {
        substitutes: vec![(0, 5), (3, 9)],
        prerequisites: vec![(1, 2), (2, 12), (7, 4), (4, 7)],
        ..Rules::default()
    };
    let graph = Hypergraph::from_sets(sets).unwrap();
    let options = Options {
        time_limit: None,
        ..Options::default()
    };
    let found = order(&graph.with_rules(rules).unwrap(), None, &options).unwrap();
    assert_eq!((found.status, found.steps.len()), (Status::Optimal, 16));
}

#[test]
fn the_steps_of_an_order_score_the_same_when_they_are_given() {
    let mut aimed = 0;
    for_seeds(400, |random| {
        let RuledCase { graph, options, .. } = RuledCase::draw(random);
        let max_k = Some(graph.as_cost(random.random_range(0..=2 * graph.incidence.total_cost())));
        if options.limits.iter().any(Limit::has_minimum) {
            return;
        }
        let found = order(&graph, max_k, &options).unwrap();
        if !found.status.has_answer() {
            return;
        }
        let sequence: Vec<u32> = found.steps.iter().map(|step| step.vertex).collect();
        let model = Model::new(&graph, options.conditions()).unwrap();
        let given = model.evaluate_in_order(&sequence, max_k).unwrap();
        assert_eq!(given.objective, found.objective);
        assert_eq!(given.baseline, found.baseline);
        assert_eq!(given.knee(), found.knee());
        assert_eq!(given.steps.len(), found.steps.len());
        for (own, other) in given.steps.iter().zip(&found.steps) {
            assert_eq!(own.k, other.k);
            assert_eq!(own.weight, other.weight);
            assert_eq!(&own.completes, &other.completes);
            assert_eq!(own.towards, other.towards);
            assert!(own.completes.is_empty() || own.towards.is_none());
            aimed += u32::from(own.towards.is_some());
        }
    });
    assert!(aimed > 100, "{aimed}");
}

#[test]
fn a_step_that_completes_nothing_names_the_next_set_that_needs_it() {
    let sets = [
        vec!["a", "b", "c", "d"],
        vec!["b", "c"],
        vec!["a", "e"],
        vec!["f", "d", "g"],
        vec!["f", "g"],
        vec!["p", "z"],
    ];
    let graph = Hypergraph::from_sets(sets).unwrap();
    let numbers =
        |names: &str| Vec::from_iter(names.split(' ').flat_map(|name| graph.find_vertex(name)));
    let rules = Rules {
        prerequisites: vec![(numbers("e")[0], numbers("p")[0])],
        ..Rules::default()
    };
    let ruled = graph.clone().with_rules(rules).unwrap();
    let aims = |graph: &Hypergraph, sequence: &str| {
        let order = Model::new(graph, Conditions::default())
            .unwrap()
            .evaluate_in_order(&numbers(sequence), None)
            .unwrap();
        Vec::from_iter(order.steps.iter().map(|step| step.towards))
    };
    // No set with `f` is complete at the end, so it names the one that lacks least.
    assert_eq!(
        aims(&graph, "a b c e f"),
        [Some(2), Some(1), None, None, Some(4)]
    );
    assert_eq!(aims(&ruled, "p a e"), [Some(2), Some(2), None]);
    // `e` waits for its prerequisite.
    assert_eq!(aims(&ruled, "a e p"), [Some(2), Some(2), None]);
}
