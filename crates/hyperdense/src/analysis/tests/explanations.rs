//! Evaluations and explanations, against recounting after each change.

use rand::RngExt;

use crate::analysis::{NearMiss, Worth};
use crate::model::Hypergraph;
use crate::terms::Options;
use crate::testing::brute_force::{self, for_seeds};
use crate::{densest, evaluate, explain};

#[test]
fn worths_and_near_misses_are_what_a_recount_gives() {
    for_seeds(500, |random| {
        let hypergraph = brute_force::hypergraph(random, 10);
        let (graph, options) = (
            &hypergraph.incidence,
            brute_force::options(random, &hypergraph),
        );
        let listed: Vec<u32> = graph.vertices().filter(|_| random.random()).collect();
        let all = [&listed[..], &options.have].concat();
        let weight = graph.weight_of(&all);
        let explanation = explain(&hypergraph, &listed, &options).unwrap();

        let (mut worth, mut additions) = (Vec::new(), Vec::new());
        for vertex in graph
            .vertices()
            .filter(|vertex| !options.have.contains(vertex))
        {
            let without: Vec<u32> = all
                .iter()
                .copied()
                .filter(|&other| other != vertex)
                .collect();
            let difference =
                graph.weight_of(&[&without[..], &[vertex]].concat()) - graph.weight_of(&without);
            let entry = Worth {
                vertex,
                weight: hypergraph.as_weight(difference),
            };
            if listed.contains(&vertex) {
                worth.push(entry);
            } else if difference > 0 && !options.exclude.contains(&vertex) {
                additions.push(entry);
            }
        }
        worth.sort_by_key(|entry| std::cmp::Reverse(entry.weight));
        assert_eq!(explanation.worth, worth);
        assert!(
            additions.len() == explanation.additions.len()
                && additions
                    .iter()
                    .all(|entry| explanation.additions.contains(entry))
        );
        let rate = |entry: &Worth| entry.weight.to_f64() / hypergraph.cost(entry.vertex).to_f64();
        assert!(
            explanation
                .additions
                .is_sorted_by(|left, right| rate(left) * (1.0 + 1e-9) >= rate(right))
        );

        let lacking = |edge| {
            graph
                .members(edge)
                .iter()
                .copied()
                .filter(|vertex| !all.contains(vertex))
                .collect()
        };
        let mut near_misses: Vec<NearMiss> = graph
            .edges()
            .map(|edge| NearMiss {
                edge,
                lacks: lacking(edge),
            })
            .collect();
        near_misses.retain(|miss| {
            (1..=2).contains(&miss.lacks.len())
                && !miss
                    .lacks
                    .iter()
                    .any(|vertex| options.exclude.contains(vertex))
        });
        let mut found = explanation.near_misses;
        assert!(found.is_sorted_by_key(|miss| miss.lacks.len()));
        found.sort_by_key(|miss| miss.edge);
        assert_eq!(found, near_misses);

        let evaluation = evaluate(&hypergraph, &all, &options).unwrap();
        assert!(
            evaluation.vertices.iter().eq(listed
                .iter()
                .filter(|vertex| !options.have.contains(vertex)))
        );
        assert_eq!(
            evaluation.cost,
            hypergraph.as_cost(graph.cost_of(&evaluation.vertices))
        );
        assert_eq!(evaluation.weight, hypergraph.as_weight(weight));
        assert!(
            evaluation
                .edges
                .iter()
                .copied()
                .eq(graph.edges().filter(|&edge| lacking(edge).is_empty()))
        );
        assert!(
            evaluation.unmet.iter().eq(options
                .require
                .iter()
                .filter(|&&edge| !lacking(edge).is_empty()))
        );
        assert!(
            evaluation.excluded.iter().eq(listed
                .iter()
                .filter(|vertex| options.exclude.contains(vertex)))
        );
        let solved = densest(
            &hypergraph,
            evaluation.cost,
            &Options {
                work_limit: Some(0),
                ..options
            },
        )
        .unwrap();
        assert!(
            solved
                .baseline
                .is_none_or(|baseline| baseline == evaluation.baseline)
        );
    });
}

#[test]
fn the_pair_that_gains_most_is_the_first_near_miss() {
    let hypergraph = Hypergraph::from_sets([["a", "b"], ["c", "d"], ["c", "d"]]).unwrap();
    let near_misses = explain(&hypergraph, &[], &Options::default())
        .unwrap()
        .near_misses;
    assert!(near_misses.iter().map(|miss| miss.edge).eq([1, 2, 0]));
    assert!(
        evaluate(&hypergraph, &[4], &Options::default())
            .unwrap_err()
            .to_string()
            .contains("no vertex number 4")
    );
}
