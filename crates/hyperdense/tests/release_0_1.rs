//! A program written against release 0.1. NEVER EDIT IT: if it fails, a promise to users has been broken.

use std::time::Duration;

use hyperdense::{
    Algorithm, Builder, Certificate, Decimal, Error, Hypergraph, Options, Question, Solution, Status, StopReason,
    Target, densest, evaluate, frontier, min_expansion, min_union, order, verify,
};

fn drinks() -> Result<Hypergraph, Error> {
    Hypergraph::from_sets([
        vec!["gin", "vermouth"],
        vec!["gin", "vermouth"],
        vec!["vermouth", "soda"],
        vec!["gin"],
        vec!["rum", "lime", "sugar"],
    ])
}

#[test]
fn single_answers() -> Result<(), Error> {
    let (graph, mut options) = (drinks()?, Options::default());
    options.algorithm = Algorithm::Auto;
    options.time_limit = Some(Duration::from_secs(60));
    (options.seed, options.threads, options.gap) = (1, Some(1), 0.0);

    let best: Solution = densest(&graph, 2, &options)?;
    assert_eq!((best.status, best.stop_reason, best.gap()), (Status::Optimal, StopReason::Proved, 0.0));
    assert_eq!([best.objective, best.bound, best.weight, best.cost], [3, 3, 3, 2].map(Decimal::from));
    assert_eq!(best.vertices.iter().map(|&vertex| graph.vertex_name(vertex)).collect::<Vec<_>>(), ["gin", "vermouth"]);
    assert_eq!(best.edges, [0, 1, 3]);

    assert_eq!(min_union(&graph, "80%".parse::<Target>()?, &options)?.objective, 3.into());
    assert_eq!(min_union(&graph, 6, &options)?.status, Status::Infeasible);
    assert_eq!(min_expansion(&graph, &options)?.density, 1.5);
    Ok(())
}

#[test]
fn costs_weights_and_conditions() -> Result<(), Error> {
    let mut builder = Builder::new();
    let [gin, tonic, lime] = ["gin", "tonic", "lime"].map(|name| builder.vertex(name));
    builder.set_cost(tonic, "2.5".parse()?);
    let highball = builder.named_edge("highball", [gin, tonic]);
    builder.edge([gin, lime]);
    builder.set_weight(highball, 3.into());
    let graph = builder.build()?;

    let mut options = Options::default();
    (options.have, options.exclude, options.require) = (vec![gin], vec![lime], vec![highball]);
    let best = densest(&graph, 4, &options)?;
    assert_eq!((best.vertices, best.cost.to_string(), best.weight.to_f64()), (vec![tonic], "2.5".into(), 3.0));
    Ok(())
}

#[test]
fn curves_and_checks() -> Result<(), Error> {
    let (graph, mut options) = (drinks()?, Options::default());
    assert_eq!(frontier(&graph, Some(3.into()), &options)?.points.last().map(|point| point.weight), Some(4.into()));
    assert!(order(&graph, Some(3.into()), &options)?.steps.iter().map(|step| step.vertex).eq([0, 1, 2]));
    assert_eq!(evaluate(&graph, &[1, 2], &options)?.edges, [2]);

    options.certify = true;
    let best = densest(&graph, 2, &options)?;
    let certificate = Certificate::of_solution(&graph, Question::Densest { budget: 2.into() }, &options, &best)?;
    assert!(verify(&graph, certificate).is_ok_and(|verified| verified.status == Status::Optimal));
    Ok(())
}
