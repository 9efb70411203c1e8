//! A program written against release 0.3. NEVER EDIT IT: if it fails, a promise to users has been broken.

use std::num::NonZeroU32;

use hyperdense::{
    Baseline, Certificate, Conditions, Decimal, Differ, Error, Forecast, Gain, Holdout, Hypergraph, Limit, Model,
    Options, Part, Question, Settings, Status, densest, knee, layers, verify,
};

/// Six links between the vertices `a` to `f`. Each is repeated so often that no two answers tie.
fn links() -> Result<Hypergraph, Error> {
    let links = [("a", "b", 16), ("a", "c", 2), ("b", "c", 1), ("c", "d", 4), ("d", "e", 9), ("e", "f", 3)];
    Hypergraph::from_sets(links.into_iter().flat_map(|(from, to, count)| vec![vec![from, to]; count]))
}

/// The vertices with these letters as names.
fn find(graph: &Hypergraph, letters: &str) -> Vec<u32> {
    letters.chars().map(|letter| graph.find_vertex(&letter.to_string()).unwrap()).collect()
}

fn ones(graph: &Hypergraph, letters: &str) -> Vec<(u32, Decimal)> {
    find(graph, letters).into_iter().map(|vertex| (vertex, Decimal::ONE)).collect()
}

fn sorted(vertices: &[u32]) -> Vec<u32> {
    let mut vertices = vertices.to_vec();
    vertices.sort_unstable();
    vertices
}

#[test]
fn limits_are_kept_and_certified() -> Result<(), Error> {
    let (graph, mut options) = (links()?, Options::default());
    options.limits.push(Limit::at_most("large", ones(&graph, "ab"), 1));
    (options.include, options.certify) = (find(&graph, "e"), true);
    let best = densest(&graph, 3, &options)?;
    assert_eq!((best.status, sorted(&best.vertices)), (Status::Optimal, find(&graph, "cde")));
    let usage = &best.limits[0];
    assert_eq!((usage.name.as_str(), usage.least, usage.most), ("large", None, Some(Decimal::ONE)));
    assert!(usage.used == Decimal::ZERO && usage.is_kept());
    let _: (bool, Option<f64>) = (usage.binds, usage.worth);

    let certificate = Certificate::of_solution(&graph, Question::Densest { budget: 3.into() }, &options, &best)?;
    assert!(certificate.bound().is_some() && !certificate.is_weaker());
    let verified = verify(&graph, certificate).unwrap();
    assert_eq!((verified.status, verified.include, verified.limits), (Status::Optimal, 1, 1));
    Ok(())
}

#[test]
fn limits_conflict() -> Result<(), Error> {
    let (graph, mut conditions) = (links()?, Conditions::default());
    let mut most = Limit::new("most", ones(&graph, "abc"));
    most.most = Some(Decimal::ONE);
    conditions.limits = vec![most, Limit::at_least("least", ones(&graph, "ab"), 2)];
    assert!(conditions.limits[1].has_minimum());
    let model = Model::new(&graph, conditions)?;
    let none = model.densest(3, &Settings::default())?;
    assert_eq!((none.status, none.conflict.len()), (Status::Infeasible, 2));
    assert!(!model.evaluate(&find(&graph, "ab"))?.limits[0].is_kept());
    Ok(())
}

#[test]
fn changes_are_limited() -> Result<(), Error> {
    let (graph, mut options) = (links()?, Options::default());
    options.limits.push(Limit::changes(6, &find(&graph, "cd"), 1));
    options.baselines = vec![Baseline::Selection(find(&graph, "cd")), Baseline::Scores(vec![1.0; 6])];
    assert_eq!(sorted(&densest(&graph, 2, &options)?.vertices), find(&graph, "de"));
    Ok(())
}

#[test]
fn answers_are_connected_or_near() -> Result<(), Error> {
    let (graph, mut joined, mut near) = (links()?, Conditions::default(), Options::default());
    joined.connected = true;
    assert_eq!(Model::new(&graph, joined)?.densest(4, &Settings::default())?.weight, 23.into());
    (near.include, near.hops, near.connected) = (find(&graph, "e"), Some(1), false);
    assert_eq!(sorted(&densest(&graph, 3, &near)?.vertices), find(&graph, "def"));
    Ok(())
}

#[test]
fn layers_are_found_and_certified() -> Result<(), Error> {
    let (graph, mut options) = (links()?, Options::default());
    options.certify = true;
    let found = layers(&graph, &options)?;
    let vertices: Vec<_> = found.layers.iter().map(|layer| sorted(&layer.vertices)).collect();
    assert_eq!(vertices, ["ab", "cde", "f"].map(|letters| find(&graph, letters)));
    assert_eq!((found.status, found.free_weight, found.idle.len()), (Status::Optimal, Decimal::ZERO, 0));
    let first = &found.layers[0];
    assert_eq!((first.cost, first.weight, first.density()), (2.into(), 16.into(), Some(8.0)));

    let verified = verify(&graph, Certificate::of_layers(&graph, &options, &found)?).unwrap();
    assert!(matches!(verified.question, Question::Layers));
    assert_eq!(Model::new(&graph, Conditions::default())?.layers(&Settings::default())?.layers.len(), 3);
    Ok(())
}

#[test]
fn an_answer_has_alternatives_and_replans() -> Result<(), Error> {
    let (graph, settings) = (links()?, Settings::default());
    let (model, question) = (Model::new(&graph, Conditions::default())?, Question::Densest { budget: 2.into() });
    let best = model.densest(2, &settings)?;

    for (differ, second) in [(Differ::By(NonZeroU32::MIN), 4), (Differ::All, 0)] {
        let others = model.alternatives(question, &best, 2, differ, &settings)?;
        assert_eq!(sorted(&others.solutions[0].vertices), find(&graph, "de"));
        assert_eq!(others.solutions.get(1).map_or(Decimal::ZERO, |other| other.weight), second.into());
        let _: bool = others.is_exhausted;
    }

    let replans = model.replan(question, &best, &settings)?;
    let without = replans.iter().find(|replan| [replan.vertex] == *find(&graph, "a")).unwrap();
    assert_eq!((without.status, without.objective), (Status::Optimal, Some(9.into())));
    assert_eq!((sorted(&without.added), sorted(&without.removed)), (find(&graph, "de"), find(&graph, "b")));
    Ok(())
}

#[test]
fn curves_have_knees_and_steps_lead_somewhere() -> Result<(), Error> {
    let (graph, settings) = (links()?, Settings::default());
    let model = Model::new(&graph, Conditions::default())?;
    assert_eq!(model.frontier(None, &settings)?.knee(), Some(2.into()));
    assert_eq!(model.order(None, &settings)?.knee(), Some(2.into()));
    assert_eq!(knee([(0, 0), (1, 8), (2, 9)].map(|(k, weight): (u64, u64)| (k.into(), weight.into()))), Some(1));

    let own = model.evaluate_in_order(&find(&graph, "cb"), None)?;
    assert_eq!((own.steps[0].towards, own.steps[1].weight), (Some(18), Decimal::ONE));
    Ok(())
}

#[test]
fn later_hyperedges_are_scored() -> Result<(), Error> {
    let graph = links()?;
    let holdout = Holdout::within(&graph, 23..32, &Options::default())?;
    assert_eq!((holdout.later_edges, holdout.later_weight), (9, 9.into()));
    assert_eq!(holdout.later_edges_of(&find(&graph, "de"))?.len(), 9);

    let gain = Gain::of_blocks(&[(12.0, 10.0), (9.0, 10.0), (13.0, 10.0), (10.0, 10.0)]).unwrap();
    assert!((gain.share - 0.1).abs() < 1e-9);
    assert!(gain.interval.is_some_and(|(low, high)| low < gain.share && gain.share < high));
    Ok(())
}

#[test]
fn parts_learn_from_the_whole() -> Result<(), Error> {
    let (graph, mut settings) = (links()?, Settings::default());
    (settings.as_published, settings.baselines) = (false, Vec::new());
    let model = Model::new(&graph, Conditions::default())?;
    let (first, second): (Vec<u32>, Vec<u32>) = (0..35).partition(|edge| edge % 2 == 0);
    let part = graph.part(&first)?;
    let pool = model.pool(vec![Part::new(first, 2), Part::new(second, 2)], Forecast::default(), &settings)?;
    let own = Model::new(&part, Conditions::default())?;
    let plan = pool.forecast(0, &own, Question::Densest { budget: 2.into() }, &settings)?;
    assert!(plan.solution.cost <= 2.into());
    let _: (Option<f64>, bool) = (plan.pool, plan.by_popularity);
    Ok(())
}
