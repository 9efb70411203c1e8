//! Cuts, peeling and the envelope against brute force.

use rand::RngExt;

use super::{Peeling, Price, bracket, chain, optimum_at};
use crate::run::{Goal, Meter, SolverAnswer};
use crate::testing::brute_force::{all_sets, for_seeds, optimum, reduced_case};

/// `weight − price·cost`, times the price's denominator.
fn profit(set: &SolverAnswer, price: Price) -> i128 {
    i128::from(set.weight) * i128::from(price.cost)
        - i128::from(set.cost) * i128::from(price.weight)
}

fn largest_optimum(sets: &[SolverAnswer], price: Price) -> &SolverAnswer {
    sets.iter()
        .max_by_key(|set| (profit(set, price), set.cost))
        .unwrap()
}

#[test]
fn a_cut_finds_the_largest_optimum_inside_the_core() {
    for_seeds(600, |random| {
        let (graph, _) = reduced_case(random, 10);
        let sets = all_sets(&graph);
        // The slope of some set makes ties likely.
        let other = &sets[random.random_range(1..sets.len())];
        let price = Price::new(other.weight.max(1), other.cost);
        let found = optimum_at(&graph, price, &mut Meter::unlimited()).unwrap();
        assert_eq!(&found, largest_optimum(&sets, price));
        let peeling = Peeling::new(&graph, &mut Meter::unlimited()).unwrap();
        assert!(
            found
                .vertices
                .iter()
                .all(|vertex| peeling.core(&graph, price).contains(vertex))
        );
    });
}

#[test]
fn the_bracket_is_two_neighbouring_optima_and_no_looser_than_peeling() {
    for_seeds(600, |random| {
        let (graph, goal) = reduced_case(random, 10);
        if goal.is_passed_by(0, 0) || !goal.is_passed_by(graph.total_cost(), graph.total_weight()) {
            return;
        }
        let sets = all_sets(&graph);
        let meter = &mut Meter::unlimited();
        let peeling = Peeling::new(&graph, meter).unwrap();
        let found = bracket(&graph, &peeling, goal, meter);
        let most = profit(largest_optimum(&sets, found.price), found.price);
        assert_eq!(
            [
                profit(&found.lower, found.price),
                profit(&found.upper, found.price)
            ],
            [most; 2]
        );
        assert!(!goal.is_passed_by(found.lower.cost, found.lower.weight));
        assert!(goal.is_passed_by(found.upper.cost, found.upper.weight));
        assert!(!goal.prefers(optimum(&sets, goal).unwrap(), found.bound));
        assert!(!goal.prefers(found.bound, peeling.bound(&graph, goal)));
    });
}

#[test]
fn every_link_of_a_chain_bounds_every_budget_even_when_cut_short() {
    for_seeds(400, |random| {
        let (graph, _) = reduced_case(random, 9);
        let sets = all_sets(&graph);
        let mut prefix = SolverAnswer::default();
        let mut meter = Meter::unlimited().capped(random.random_range(0..8000));
        for link in chain(&graph, u64::MAX, &mut meter) {
            prefix = SolverAnswer::counted(&graph, [prefix.vertices, link.added.vertices].concat());
            for set in &sets {
                let goal = Goal::Densest { budget: set.cost };
                assert!(set.weight <= link.price.bound(&prefix, goal));
            }
        }
        assert_eq!(prefix.weight, graph.total_weight());
    });
}
