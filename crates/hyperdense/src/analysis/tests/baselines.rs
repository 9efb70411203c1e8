//! No result is behind a baseline that its settings name, however little work it gets.

use rand::RngExt;

use crate::run::Random;
use crate::testing::brute_force::{self, for_seeds};
use crate::{Baseline, Decimal, Hypergraph, Model, Question, Rules, Tolerance};

/// Half of the time, a hyperedge may lack one vertex.
fn plain_or_tolerant(random: &mut Random) -> Hypergraph {
    let graph = brute_force::hypergraph(random, 12);
    if random.random() {
        let rules = Rules {
            tolerance: Tolerance::Missing(1),
            ..Rules::default()
        };
        graph.with_rules(rules).unwrap()
    } else {
        graph
    }
}

#[test]
fn answers_and_frontiers_match_the_baselines_of_their_settings() {
    for_seeds(600, |random| {
        let graph = plain_or_tolerant(random);
        let options = brute_force::options(random, &graph);
        let model = Model::new(&graph, options.conditions()).unwrap();
        let scores: Vec<f64> = graph
            .incidence
            .vertices()
            .map(|_| random.random())
            .collect();
        let current: Vec<u32> = graph
            .incidence
            .vertices()
            .filter(|_| random.random())
            .collect();
        let mut settings = options.settings();
        settings.work_limit = Some(0);
        settings.baselines = vec![
            Baseline::Scores(scores.clone()),
            Baseline::Selection(current.clone()),
        ];

        let current = model.evaluate(&current).unwrap();
        let budget = current.cost;
        let top = model.top(Some(&scores), Question::Densest { budget });
        let top = model.evaluate(&top.unwrap()).unwrap();
        let solution = model.densest(budget, &settings).unwrap();
        for rival in [&current, &top] {
            let is_answer = rival.unmet.is_empty() && rival.excluded.is_empty();
            assert!(!is_answer || solution.weight >= rival.weight);
        }

        let frontier = model.frontier(Some(budget), &settings).unwrap();
        let budgets: Vec<Decimal> = frontier.points.iter().map(|point| point.k).collect();
        let ranked = model
            .baselines(Some(&scores), Question::Frontier { max_k: None }, &budgets)
            .unwrap();
        for (point, ranked) in frontier.points.iter().zip(ranked) {
            assert!(point.weight >= ranked);
        }
        if current.unmet.is_empty() && current.excluded.is_empty() {
            assert!(frontier.points.last().unwrap().weight >= current.weight);
        }
    });
}
