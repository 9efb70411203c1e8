//! Robust answers under rules and limits, by the values of lines, and for parts.

use std::time::Duration;

use rand::RngExt;

use super::{order_log, with_work};
use crate::run::Goal;
use crate::testing::brute_force::{self, for_seeds};
use crate::testing::failures::assert_refused;
use crate::testing::goals::{assert_brackets, question_of};
use crate::testing::ruled::{self, RuledCase};
use crate::{Decimal, Forecast, Hypergraph, Model, Part, Question, Robust, Settings, Status};

fn densest(budget: u64) -> Question {
    Question::Densest {
        budget: budget.into(),
    }
}

fn validating() -> Forecast<'static> {
    Forecast {
        validate: true,
        ..Forecast::default()
    }
}

fn objective(set: &ruled::Set, goal: Goal) -> u64 {
    if matches!(goal, Goal::Densest { .. }) {
        set.weight
    } else {
        set.cost
    }
}

fn optimum(sets: &[ruled::Set], options: &crate::Options, goal: Goal) -> Option<u64> {
    let objectives = sets
        .iter()
        .filter(|set| ruled::meets(options, set) && goal.allows(set.cost, set.weight))
        .map(|set| objective(set, goal));
    objectives.reduce(|best, next| if goal.prefers(next, best) { next } else { best })
}

#[test]
fn under_rules_and_limits_it_is_an_answer_whenever_there_is_one() {
    let mut answered = 0;
    for_seeds(400, |random| {
        let RuledCase {
            graph,
            mut options,
            sets: allowed,
        } = RuledCase::draw(random);
        options.fill = random.random();
        let goal = brute_force::goal(random, &graph.incidence);
        let question = question_of(&graph, goal);
        let solution = crate::robust(&graph, question, &options).unwrap().solution;
        let optimum = optimum(&allowed, &options, goal).map(|best| goal.shown(&graph, best));
        if !solution.status.has_answer() {
            assert!(
                optimum.is_none()
                    || (solution.status == Status::Unknown && options.work_limit.is_some())
            );
            return;
        }
        let set = ruled::counted(&graph, &options, &solution.vertices);
        assert!(ruled::meets(&options, &set) && goal.allows(set.cost, set.weight));
        assert_eq!(
            solution.objective,
            goal.shown(&graph, objective(&set, goal))
        );
        assert_brackets(&solution, optimum.unwrap());
        answered += 1;
    });
    assert!(answered > 100);
}

#[test]
fn with_nothing_faded_or_shared_it_is_the_plain_optimum() {
    for_seeds(300, |random| {
        let RuledCase {
            graph,
            options,
            sets: allowed,
        } = RuledCase::draw(random);
        let budget = random.random_range(0..=graph.incidence.total_cost());
        let model = Model::new(&graph, options.conditions()).unwrap();
        let question = Question::Densest {
            budget: graph.as_cost(budget),
        };
        let solution = model
            .forecast(question, Forecast::default(), &Settings::default())
            .unwrap()
            .solution;
        let optimum = optimum(&allowed, &options, Goal::Densest { budget });
        // Huge weights are rounded on their way through floating point.
        let found = solution.weight.to_f64();
        assert_eq!(optimum.is_some(), solution.status.has_answer());
        assert!(optimum.is_none_or(|best| found >= graph.as_weight(best).to_f64() * (1.0 - 1e-9)));
    });
}

#[test]
fn the_credit_goes_to_the_line_that_has_the_value() {
    // No two orders are alike, so only the credit tells the items apart.
    let sets = (0..20).map(|own| {
        [
            "bag".to_string(),
            "wine".to_string(),
            format!("other {own}"),
        ]
    });
    let graph = Hypergraph::from_sets(sets).unwrap();
    let model = Model::new(&graph, Default::default()).unwrap();
    for (values, chosen) in [([1.0, 9.0, 1.0], "wine"), ([9.0, 1.0, -4.0], "bag")] {
        let line_values = values.repeat(20);
        let mut earlier = model
            .forecast(densest(1), Forecast::default(), &Settings::default())
            .unwrap();
        earlier.alpha = 0.5;
        let forecast = Forecast {
            line_values: Some(&line_values),
            strengths: Some(earlier.strengths()),
            ..validating()
        };
        let Robust {
            solution, trials, ..
        } = model
            .forecast(densest(1), forecast, &Settings::default())
            .unwrap();
        assert_eq!(solution.vertices, vec![graph.find_vertex(chosen).unwrap()]);
        assert_eq!(trials.len(), 0);
    }
}

#[test]
fn a_reserve_changes_no_trial_and_a_lack_of_work_is_told() {
    // So many items make the trials leave out those far down the ranking.
    let graph = order_log(6000, 4000, 4);
    let model = Model::new(&graph, Default::default()).unwrap();
    let times: Vec<f64> = (0..graph.edge_count()).map(|edge| edge as f64).collect();
    let ask = |reserve, work| {
        let forecast = Forecast {
            times: Some(&times),
            reserve,
            ..validating()
        };
        let settings = Settings {
            time_limit: Some(Duration::from_secs(1000)),
            ..with_work(work).settings()
        };
        model.forecast(densest(100), forecast, &settings).unwrap()
    };
    let whole = ask(Duration::ZERO, 100_000_000);
    assert_eq!((whole.trials.len(), whole.untried), (10, 0));
    assert_eq!(
        ask(Duration::from_secs(999), 100_000_000).trials,
        whole.trials
    );
    let hurried = ask(Duration::ZERO, 1000);
    assert!(hurried.trials.is_empty() && hurried.untried > 0);
}

#[test]
fn parts_borrow_where_they_are_alike_and_not_where_they_differ() {
    let settings = with_work(2_000_000_000).settings();
    let pooled = |graph: &Hypergraph, count: usize, budget: u64| {
        let edges = |part: usize| -> Vec<u32> {
            graph.incidence.edges().skip(part).step_by(count).collect()
        };
        let parts = (0..count)
            .map(|part| Part::new(edges(part), budget))
            .collect();
        let whole = Model::new(graph, Default::default()).unwrap();
        let pool = whole.pool(parts, validating(), &settings).unwrap();
        let own = graph.part(&edges(0)).unwrap();
        let own = Model::new(&own, Default::default()).unwrap();
        let beyond_the_last = pool.forecast(count, &own, densest(budget), &settings);
        assert_refused(
            beyond_the_last,
            "the model must be of that part of the pool",
        );
        let quick = Settings {
            work_limit: Some(2_000_000),
            ..settings.clone()
        };
        pool.forecast(0, &own, densest(budget), &quick).unwrap()
    };

    let alike = pooled(&order_log(1500, 300, 3), 15, 30);
    let score = |pool| {
        alike
            .trials
            .iter()
            .find(|trial| trial.pool == Some(pool))
            .unwrap()
            .weight
    };
    assert!(alike.pool >= Some(1.0) && score(3.0) > score(0.0));

    // Each of four stores sells its own item in two orders of three, and all sell bread in the third.
    let item = |order: usize| {
        [if order.is_multiple_of(3) {
            "bread".into()
        } else {
            format!("own {}", order % 4)
        }]
    };
    let different = pooled(&Hypergraph::from_sets((0..600).map(item)).unwrap(), 4, 1);
    assert_eq!(different.pool, Some(0.0));
    assert_eq!(different.solution.weight, Decimal::from(100));
}

#[test]
fn a_part_is_ranked_and_counted_as_if_it_had_been_built_alone() {
    for_seeds(200, |random| {
        let RuledCase { graph, options, .. } = RuledCase::draw(random);
        let options = crate::Options {
            require: Vec::new(),
            ..options
        };
        let question = densest(random.random_range(0..6));
        let top = |graph: &Hypergraph| {
            Model::new(graph, options.conditions())
                .unwrap()
                .top(None, question)
                .unwrap()
        };
        let before = top(&graph);
        let all: Vec<u32> = graph.incidence.edges().collect();
        assert_eq!(top(&graph.part(&all).unwrap()), before);

        let edges: Vec<u32> = graph
            .incidence
            .edges()
            .filter(|_| random.random())
            .collect();
        let part = graph.part(&edges).unwrap();
        let covered = |graph| crate::evaluate(graph, &before, &options).unwrap().edges;
        let in_whole: Vec<u32> = covered(&part)
            .iter()
            .map(|&edge| edges[edge as usize])
            .collect();
        assert_eq!(
            in_whole,
            Vec::from_iter(
                covered(&graph)
                    .into_iter()
                    .filter(|edge| edges.contains(edge))
            )
        );
    });
}
