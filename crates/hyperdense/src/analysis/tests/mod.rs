//! The questions that help to decide, against brute force.

mod baselines;
mod explanations;
mod follow_ups;
mod forecast;
mod frontiers;
mod later;
mod orders;
mod ruled_orders;

use rand::RngExt;

use crate::model::{Decimal, Hypergraph};
use crate::run::Random;
use crate::terms::{Options, Question, Status};
use crate::{Claim, ClaimedPoint, generate, verify};

/// No largest budget, or any up to a little more than everything costs.
fn max_k(random: &mut Random, hypergraph: &Hypergraph) -> Option<Decimal> {
    random
        .random::<bool>()
        .then(|| hypergraph.as_cost(random.random_range(0..=hypergraph.incidence.total_cost() + 1)))
}

/// An order log that is too large to prove in a moment.
fn order_log(orders: u32, items: u32, seed: u64) -> Hypergraph {
    generate::orders(&generate::Orders {
        orders,
        items,
        size: 4.0,
        seed,
        ..Default::default()
    })
    .unwrap()
}

fn with_work(work: u64) -> Options {
    Options {
        time_limit: None,
        work_limit: Some(work),
        threads: Some(2),
        ..Options::default()
    }
}

fn names(hypergraph: &Hypergraph, vertices: &[u32]) -> Vec<String> {
    vertices
        .iter()
        .map(|&vertex| hypergraph.vertex_name(vertex).into())
        .collect()
}

/// Has the checker recount a result, which is given by its points.
fn recount(
    hypergraph: &Hypergraph,
    question: Question,
    options: &Options,
    complete: impl FnOnce(&mut Claim),
) -> Status {
    let mut claim = Claim::new(question);
    claim.have = names(hypergraph, &options.have);
    claim.exclude = names(hypergraph, &options.exclude);
    claim.require = options
        .require
        .iter()
        .map(|&edge| hypergraph.edge_name(edge).into())
        .collect();
    complete(&mut claim);
    verify(hypergraph, claim).unwrap().status
}

fn claimed(
    k: Decimal,
    weight: Decimal,
    bound: Decimal,
    added: Vec<String>,
    removed: Vec<String>,
) -> ClaimedPoint {
    ClaimedPoint {
        bound: Some(bound),
        added,
        removed,
        ..ClaimedPoint::new(k, weight)
    }
}
