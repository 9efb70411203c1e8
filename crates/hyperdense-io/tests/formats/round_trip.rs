//! What is written reads back the same, but for the losses that the writer names.

use hyperdense::{Builder, Decimal, Hypergraph};
use hyperdense_io::{Export, write};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::support::{graph, input, shown_graph};

/// A hypergraph in a form from which a test can take away what a format loses.
#[derive(Clone, Debug)]
struct Draft {
    /// The name and the cost of each vertex.
    vertices: Vec<(String, Decimal)>,
    edges: Vec<DraftEdge>,
}

#[derive(Clone, Debug)]
struct DraftEdge {
    name: Option<String>,
    members: Vec<u32>,
    weight: Decimal,
}

impl Draft {
    fn build(&self) -> Hypergraph {
        let mut builder = Builder::new();
        for (name, cost) in &self.vertices {
            let vertex = builder.vertex(name);
            builder.set_cost(vertex, *cost);
        }
        for DraftEdge {
            name,
            members,
            weight,
        } in self.edges.iter().cloned()
        {
            let edge = match name {
                Some(name) => builder.named_edge(&name, members),
                None => builder.edge(members),
            };
            builder.set_weight(edge, weight);
        }
        builder.build().unwrap()
    }

    /// Takes away what a writer named as a loss.
    fn lose(&mut self, loss: &str) {
        let (_, loss) = loss.split_once(" cannot hold ").unwrap();
        let scaled = |amount: Decimal| {
            let exponent = loss.rsplit('^').next().unwrap().parse().unwrap();
            Decimal::new(amount.units() * 10u128.pow(exponent), amount.places())
        };
        let says = |start| loss.starts_with(start);
        for (position, (name, cost)) in self.vertices.iter_mut().enumerate() {
            if says("costs") {
                *cost = Decimal::ONE;
            } else if says("fractions, so the costs") {
                *cost = scaled(*cost);
            } else if says("the names of vertices") {
                *name = (position + 1).to_string();
            }
        }
        for edge in &mut self.edges {
            if says("weights") {
                edge.weight = Decimal::ONE;
            } else if says("fractions, so the weights") {
                edge.weight = scaled(edge.weight);
            } else if says("the names of hyperedges") || says("hyperedges that share") {
                edge.name = None;
            }
        }
        if says("empty hyperedges") {
            self.edges.retain(|edge| !edge.members.is_empty());
        }
    }

    /// Gives each hyperedge without a name its position, from 1, as one.
    fn name_by_position(&mut self) {
        for (position, edge) in (1u32..).zip(&mut self.edges) {
            edge.name.get_or_insert_with(|| position.to_string());
        }
    }

    /// Drops the names of the hyperedges if each is its position, as a reader does.
    fn forget_names_by_position(&mut self) {
        let are_positions = (1u32..)
            .zip(&self.edges)
            .all(|(position, edge)| edge.name == Some(position.to_string()));
        if are_positions {
            for edge in &mut self.edges {
                edge.name = None;
            }
        }
    }
}

/// Names with separators, quotes, comment marks and formulas in them, and numbers in several spellings.
const AWKWARD_NAME: &str = "[0-9]{1,3}|[a-cé#%=+@'\",;|<`-]([a-c ,;|\t\"'=.]{0,4}[a-c\"',])?";

fn drafts(name: &'static str) -> impl Strategy<Value = Draft> {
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
            )
                .prop_map(|(name, members, weight)| DraftEdge {
                    name,
                    members,
                    weight,
                });
            let draft = move |(costs, edges)| Draft {
                vertices: names.iter().cloned().zip::<Vec<_>>(costs).collect(),
                edges,
            };
            (vec(amount(has_costs), count), vec(edge, 0..8)).prop_map(draft)
        },
    )
}

fn check(mut draft: Draft, format: Export) -> Result<(), TestCaseError> {
    let mut text = Vec::new();
    let losses = write(&draft.build(), format, &mut text).unwrap();
    let is_keyed = format == Export::Pairs;
    for loss in &losses {
        // A key outlives the hyperedges that are left out before it.
        if is_keyed && loss.contains("empty hyperedges") {
            draft.name_by_position();
        }
        draft.lose(loss);
    }
    draft.forget_names_by_position();
    let expected = draft.build();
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
    fn awkward_names_costs_and_weights_survive(draft in drafts(AWKWARD_NAME)) {
        for &format in Export::ALL {
            check(draft.clone(), format)?;
        }
    }

    #[test]
    fn numbers_survive(draft in drafts("[1-9][0-9]{0,11}")) {
        for &format in Export::ALL {
            check(draft.clone(), format)?;
        }
    }

    #[test]
    fn hif_loses_nothing_but_shared_names(draft in drafts(AWKWARD_NAME)) {
        let losses = write(&draft.build(), Export::Hif, &mut Vec::new()).unwrap();
        prop_assert!(losses.iter().all(|loss| loss.contains("share a name")));
    }
}
