//! A program written against release 0.2. NEVER EDIT IT: if it fails, a promise to users has been broken.

use hyperdense::{Conditions, Decimal, Error, Group, Hypergraph, Model, Question, Rules, Settings, Status, Tolerance};

fn drinks() -> Result<Hypergraph, Error> {
    Hypergraph::from_sets([vec!["gin", "vermouth"], vec!["gin", "tonic"], vec!["gin"], vec!["rum", "lime", "sugar"]])
}

#[test]
fn a_model_is_asked_with_settings() -> Result<(), Error> {
    let (graph, mut conditions, mut settings) = (drinks()?, Conditions::default(), Settings::default());
    conditions.exclude.extend(graph.find_vertex("tonic"));
    (settings.seed, settings.threads) = (1, Some(1));
    assert!(!settings.parameters.set("no_such_parameter", "1")?);
    let model = Model::new(&graph, conditions)?;

    let best = model.densest(2, &settings)?;
    assert_eq!((best.status, best.weight, best.statistics.input.edges), (Status::Optimal, 2.into(), 4));
    assert_eq!(model.min_union(3, &settings)?.cost, 5.into());
    assert_eq!(model.frontier_at(&model.frontier(None, &settings)?, 2.into())?.weight, 2.into());
    assert_eq!(model.evaluate(&model.top(None, Question::Densest { budget: 1.into() })?)?.weight, Decimal::ONE);
    let [lower, upper] = model.corners(Question::Densest { budget: 3.into() })?;
    assert_eq!([lower, upper], [(2.into(), 2.into()), (5.into(), 3.into())]);
    Ok(())
}

#[test]
fn rules_change_what_counts() -> Result<(), Error> {
    let (graph, mut rules) = (drinks()?, Rules::default());
    rules.tolerance = Tolerance::Missing(1);
    rules.groups.push(Group::new("spirits", graph.find_vertex("rum"), Decimal::ZERO));
    let graph = graph.with_rules(rules)?;
    assert_eq!(Model::new(&graph, Conditions::default())?.densest(1, &Settings::default())?.weight, 3.into());
    Ok(())
}
