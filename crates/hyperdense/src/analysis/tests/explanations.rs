//! Evaluations and explanations, against recounting after each change.

use std::cmp::Reverse;

use rand::RngExt;

use crate::analysis::{NearMiss, Worth};
use crate::model::Hypergraph;
use crate::run::Random;
use crate::terms::Options;
use crate::testing::brute_force::{self, for_seeds};
use crate::testing::failures::assert_refused;
use crate::{densest, evaluate, explain};

/// A random list of vertices, on a random input with conditions.
struct RandomList {
    hypergraph: Hypergraph,
    options: Options,
    listed: Vec<u32>,
    /// The listed vertices and the owned ones.
    held: Vec<u32>,
}

impl RandomList {
    fn draw(random: &mut Random) -> Self {
        let hypergraph = brute_force::hypergraph(random, 10);
        let options = brute_force::options(random, &hypergraph);
        let vertices = hypergraph.incidence.vertices();
        let listed: Vec<u32> = vertices.filter(|_| random.random()).collect();
        let held = [&listed[..], &options.have].concat();
        Self {
            hypergraph,
            options,
            listed,
            held,
        }
    }

    /// How much more the held vertices cover with this vertex than without it.
    fn worth_of(&self, vertex: u32) -> Worth {
        let graph = &self.hypergraph.incidence;
        let mut without = self.held.clone();
        without.retain(|&other| other != vertex);
        let with = [&without[..], &[vertex]].concat();
        let difference = graph.weight_of(&with) - graph.weight_of(&without);
        Worth {
            vertex,
            weight: self.hypergraph.as_weight(difference),
        }
    }

    /// The vertices of a hyperedge that are not held.
    fn lacks(&self, edge: u32) -> Vec<u32> {
        let mut lacks = self.hypergraph.vertices_of(edge).to_vec();
        lacks.retain(|vertex| !self.held.contains(vertex));
        lacks
    }
}

#[test]
fn worths_are_what_a_recount_gives() {
    for_seeds(500, |random| {
        let list = RandomList::draw(random);
        let RandomList {
            hypergraph,
            options,
            listed,
            ..
        } = &list;
        let mut worths = Vec::new();
        let mut additions = Vec::new();
        for vertex in hypergraph.incidence.vertices() {
            if options.have.contains(&vertex) {
                continue;
            }
            let worth = list.worth_of(vertex);
            if listed.contains(&vertex) {
                worths.push(worth);
            } else if worth.weight > 0.into() && !options.exclude.contains(&vertex) {
                additions.push(worth);
            }
        }
        worths.sort_by_key(|worth| Reverse(worth.weight));

        let explanation = explain(hypergraph, listed, options).unwrap();
        assert_eq!(explanation.worth, worths);
        let mut found = explanation.additions;
        let rate = |worth: &Worth| worth.weight.to_f64() / hypergraph.cost(worth.vertex).to_f64();
        assert!(found.is_sorted_by(|left, right| rate(left) * (1.0 + 1e-9) >= rate(right)));
        found.sort_by_key(|worth| worth.vertex);
        assert_eq!(found, additions);
    });
}

#[test]
fn near_misses_lack_one_or_two_vertices_that_may_be_chosen() {
    for_seeds(500, |random| {
        let list = RandomList::draw(random);
        let is_excluded = |vertex: &u32| list.options.exclude.contains(vertex);
        let mut near_misses = Vec::new();
        for edge in list.hypergraph.incidence.edges() {
            let lacks = list.lacks(edge);
            if (1..=2).contains(&lacks.len()) && !lacks.iter().any(is_excluded) {
                near_misses.push(NearMiss { edge, lacks });
            }
        }

        let explanation = explain(&list.hypergraph, &list.listed, &list.options).unwrap();
        let mut found = explanation.near_misses;
        assert!(found.is_sorted_by_key(|miss| miss.lacks.len()));
        found.sort_by_key(|miss| miss.edge);
        assert_eq!(found, near_misses);
    });
}

#[test]
fn an_evaluation_is_what_a_recount_gives() {
    for_seeds(500, |random| {
        let list = RandomList::draw(random);
        let RandomList {
            hypergraph,
            options,
            listed,
            held,
        } = &list;
        let graph = &hypergraph.incidence;
        let evaluation = evaluate(hypergraph, held, options).unwrap();

        let mut bought = listed.clone();
        bought.retain(|vertex| !options.have.contains(vertex));
        assert_eq!(evaluation.vertices, bought);
        assert_eq!(evaluation.cost, hypergraph.as_cost(graph.cost_of(&bought)));
        assert_eq!(
            evaluation.weight,
            hypergraph.as_weight(graph.weight_of(held))
        );

        let is_covered = |&edge: &u32| list.lacks(edge).is_empty();
        let covered: Vec<u32> = graph.edges().filter(is_covered).collect();
        assert_eq!(evaluation.edges, covered);
        let mut unmet = options.require.clone();
        unmet.retain(|edge| !is_covered(edge));
        assert_eq!(evaluation.unmet, unmet);
        let mut excluded = listed.clone();
        excluded.retain(|vertex| options.exclude.contains(vertex));
        assert_eq!(evaluation.excluded, excluded);

        let without_work = Options {
            work_limit: Some(0),
            ..options.clone()
        };
        let solved = densest(hypergraph, evaluation.cost, &without_work).unwrap();
        if let Some(baseline) = solved.baseline {
            assert_eq!(baseline, evaluation.baseline);
        }
    });
}

#[test]
fn the_pair_that_gains_most_is_the_first_near_miss() {
    let hypergraph = Hypergraph::from_sets([["a", "b"], ["c", "d"], ["c", "d"]]).unwrap();
    let near_misses = explain(&hypergraph, &[], &Options::default())
        .unwrap()
        .near_misses;
    assert!(near_misses.iter().map(|miss| miss.edge).eq([1, 2, 0]));
    assert_refused(
        evaluate(&hypergraph, &[4], &Options::default()),
        "no vertex number 4",
    );
}
