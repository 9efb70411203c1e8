//! What is written reads back the same, but for the losses that the writer names.

use hyperdense::{Builder, Decimal, Hypergraph};
use hyperdense_io::{Export, write};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::support::{graph, input, shown_graph};

#[derive(Clone, Debug)]
struct Parts {
    vertices: Vec<(String, Decimal)>,
    edges: Vec<(Option<String>, Vec<u32>, Decimal)>,
}

impl Parts {
    fn build(&self) -> Hypergraph {
        let mut builder = Builder::new();
        for (name, cost) in &self.vertices {
            let vertex = builder.vertex(name);
            builder.set_cost(vertex, *cost);
        }
        for (name, members, weight) in self.edges.iter().cloned() {
            let edge = match name {
                Some(name) => builder.named_edge(&name, members),
                None => builder.edge(members),
            };
            builder.set_weight(edge, weight);
        }
        builder.build().unwrap()
    }

    /// What is left after a loss that a writer named.
    fn lose(&mut self, loss: &str) {
        let (_, loss) = loss.split_once(" cannot hold ").unwrap();
        let scaled = |amount: Decimal| {
            Decimal::new(
                amount.units() * 10u128.pow(loss.rsplit('^').next().unwrap().parse().unwrap()),
                amount.places(),
            )
        };
        let says = |start| loss.starts_with(start);
        for (position, (name, cost)) in self.vertices.iter_mut().enumerate() {
            match () {
                _ if says("costs") => *cost = Decimal::ONE,
                _ if says("fractions, so the costs") => *cost = scaled(*cost),
                _ if says("the names of vertices") => *name = (position + 1).to_string(),
                _ => {}
            }
        }
        for (name, _, weight) in &mut self.edges {
            match () {
                _ if says("weights") => *weight = Decimal::ONE,
                _ if says("fractions, so the weights") => *weight = scaled(*weight),
                _ if says("the names of hyperedges") || says("hyperedges that share") => {
                    *name = None
                }
                _ => {}
            }
        }
        self.edges
            .retain(|(_, members, _)| !members.is_empty() || !says("empty hyperedges"));
    }
}

/// Names with separators, quotes, comment marks and formulas in them, and numbers in several spellings.
const AWKWARD_NAME: &str = "[0-9]{1,3}|[a-cé#%=+@'\",;|<`-]([a-c ,;|\t\"'=.]{0,4}[a-c\"',])?";

fn parts(name: &'static str) -> impl Strategy<Value = Parts> {
    let amount = |is_set: bool| {
        (0u128..5000, 0u32..3).prop_map(move |(units, places)| {
            if is_set {
                Decimal::new(units, places)
            } else {
                Decimal::ONE
            }
        })
    };
    (btree_set(name, 1..8), any::<[bool; 3]>()).prop_flat_map(
        move |(names, [has_costs, has_weights, has_names])| {
            let count = names.len();
            let members = vec(
                any::<Index>().prop_map(move |index| index.index(count) as u32),
                0..5,
            );
            let edge = (
                name.prop_map(move |name| has_names.then_some(name)),
                members,
                amount(has_weights),
            );
            let parts = move |(costs, edges)| Parts {
                vertices: names.iter().cloned().zip::<Vec<_>>(costs).collect(),
                edges,
            };
            (vec(amount(has_costs), count), vec(edge, 0..8)).prop_map(parts)
        },
    )
}

fn check(mut parts: Parts, format: Export) -> Result<(), TestCaseError> {
    let mut text = Vec::new();
    let losses = write(&parts.build(), format, &mut text).unwrap();
    let is_keyed = format == Export::Pairs;
    for loss in &losses {
        // A key outlives the hyperedges that are left out before it.
        if is_keyed && loss.contains("empty hyperedges") {
            (1..)
                .zip(&mut parts.edges)
                .for_each(|(position, edge): (u32, _)| {
                    edge.0 = edge.0.take().or(Some(position.to_string()))
                });
        }
        parts.lose(loss);
    }
    let by_position = (1..)
        .zip(&parts.edges)
        .all(|(position, edge): (u32, _)| edge.0 == Some(position.to_string()));
    parts
        .edges
        .iter_mut()
        .filter(|_| by_position)
        .for_each(|edge| edge.0 = None);
    let expected = parts.build();
    let mut shown = shown_graph(&expected);
    if losses.iter().any(|loss| loss.contains("in no hyperedge")) {
        shown.truncate(shown.rfind('(').unwrap().saturating_sub(" | ".len()));
    }
    // A first list of words above lists of numbers would be taken for a header.
    let flags = if format == Export::Lists {
        "--no-header"
    } else {
        ""
    };
    let back = input(&format!("a.csv --format {} {flags}", format.name()), &text);
    prop_assert_eq!(
        shown_graph(graph(&back)),
        shown,
        "{}",
        String::from_utf8_lossy(&text)
    );
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn awkward_names_costs_and_weights_survive(parts in parts(AWKWARD_NAME)) {
        for &format in Export::ALL {
            check(parts.clone(), format)?;
        }
    }

    #[test]
    fn numbers_survive(parts in parts("[1-9][0-9]{0,11}")) {
        for &format in Export::ALL {
            check(parts.clone(), format)?;
        }
    }

    #[test]
    fn hif_loses_nothing_but_shared_names(parts in parts(AWKWARD_NAME)) {
        let losses = write(&parts.build(), Export::Hif, &mut Vec::new()).unwrap();
        prop_assert!(losses.iter().all(|loss| loss.contains("share a name")));
    }
}
