//! Layers against brute force, and against the checker.

use rand::RngExt;

use crate::generate::{self, Orders};
use crate::run::{Random, SolverAnswer};
use crate::testing::brute_force::{self, for_seeds};
use crate::testing::failures::assert_rejected;
use crate::*;

/// Takes the largest set of best weight per cost, again and again. Free vertices go first.
fn by_brute_force(graph: &Hypergraph, options: &Options) -> Vec<Vec<u32>> {
    let mut sets = brute_force::allowed_sets(graph, options);
    let largest = |sets: Vec<&SolverAnswer>| {
        sets.into_iter()
            .max_by_key(|set| set.vertices.len())
            .cloned()
    };
    let mut taken = options.have.clone();
    let mut next = largest(sets.iter().filter(|set| set.cost == 0).collect());
    let mut layers = Vec::new();
    while let Some(inner) = next {
        let layer: Vec<u32> = inner
            .vertices
            .iter()
            .copied()
            .filter(|vertex| !taken.contains(vertex))
            .collect();
        taken.extend(&layer);
        if !layer.is_empty() {
            layers.push(layer);
        }
        sets.retain(|set| {
            set.cost > inner.cost && taken.iter().all(|vertex| set.vertices.contains(vertex))
        });
        let is_denser = |left: &SolverAnswer, right: &SolverAnswer| {
            u128::from(left.weight - inner.weight) * u128::from(right.cost - inner.cost)
                > u128::from(right.weight - inner.weight) * u128::from(left.cost - inner.cost)
        };
        next = largest(
            sets.iter()
                .filter(|set| !sets.iter().any(|other| is_denser(other, set)))
                .collect(),
        );
    }
    layers
}

fn options(random: &mut Random, graph: &Hypergraph) -> Options {
    let options = brute_force::strained(random, graph);
    Options {
        require: Vec::new(),
        certify: true,
        work_limit: if random.random_ratio(1, 3) {
            options.work_limit
        } else {
            None
        },
        ..options
    }
}

#[test]
fn layers_agree_with_brute_force_and_their_certificates_hold() {
    let mut proved = 0;
    for_seeds(600, |random| {
        let graph = brute_force::hypergraph(random, 8);
        let options = options(random, &graph);
        let found = layers(&graph, &options).unwrap();
        if found.status == Status::Optimal {
            let mut vertices: Vec<Vec<u32>> = found
                .layers
                .iter()
                .map(|layer| layer.vertices.clone())
                .collect();
            if !found.idle.is_empty() {
                vertices.push(found.idle.clone());
            }
            assert_eq!(vertices, by_brute_force(&graph, &options));
        } else {
            assert!(options.work_limit.is_some());
        }
        let certificate = Certificate::of_layers(&graph, &options, &found).unwrap();
        let verified = verify(&graph, certificate).unwrap();
        assert_eq!(verified.status == Status::Optimal, found.proof.is_some());
        proved += u32::from(found.proof.is_some());
    });
    assert!(proved > 350, "{proved}");
}

#[test]
fn every_ranking_leads_to_the_same_layers() {
    let graph = generate::orders(&Orders {
        orders: 3000,
        items: 800,
        size: 2.5,
        ..Orders::default()
    })
    .unwrap();
    let mut options = Options {
        certify: true,
        time_limit: None,
        ..Options::default()
    };
    let found = layers(&graph, &options).unwrap();
    let certificate = Certificate::of_layers(&graph, &options, &found).unwrap();
    assert_eq!(verify(&graph, certificate).unwrap().status, Status::Optimal);
    assert!(found.layers.len() > 20);
    for sweeps in [0, 1] {
        options.parameters.layer_sweeps = sweeps;
        assert_eq!(layers(&graph, &options).unwrap().layers, found.layers);
    }
}

#[test]
fn the_checker_rejects_layers_that_are_merged_swapped_or_incomplete() {
    let pairs = [
        ["a", "b"],
        ["b", "c"],
        ["a", "c"],
        ["c", "d"],
        ["b", "d"],
        ["d", "e"],
        ["x", "y"],
    ];
    let graph = Hypergraph::from_sets(pairs).unwrap();
    let options = Options {
        certify: true,
        ..Options::default()
    };
    let right = layers(&graph, &options).unwrap();
    let forged = |forge: fn(&mut Vec<Layer>)| {
        let mut wrong = right.clone();
        forge(&mut wrong.layers);
        let certificate = Certificate::of_layers(&graph, &options, &wrong).unwrap();
        verify(&graph, certificate)
    };
    let merge = |layers: &mut Vec<Layer>| {
        let second = layers.remove(1);
        layers[0].vertices.extend(second.vertices);
        layers[0].cost = 5.into();
        layers[0].weight = 6.into();
    };
    assert_rejected(forged(merge), Fault::Bound, "the proof fails");
    let swapped = forged(|layers| layers.swap(1, 2));
    assert_rejected(
        swapped,
        Fault::Value,
        "as dense as the one before it, or denser",
    );
    let incomplete = forged(|layers| layers.truncate(layers.len() - 1));
    assert_rejected(incomplete, Fault::Feasibility, "in no layer");
    let miscounted = forged(|layers| layers[1].weight = 2.into());
    assert_rejected(miscounted, Fault::Value, "the weight of layer 2");
}
