//! The order.

use rand::RngExt;

use super::{claimed, max_k, names, order_log, recount, with_work};
use crate::analysis::{Order, OrderStep};
use crate::model::{Builder, Decimal, Hypergraph};
use crate::order;
use crate::terms::{Options, Question, Status, StopReason};
use crate::testing::brute_force::{self, for_seeds};

/// The order, once the checker has recounted it and its area.
fn checked(hypergraph: &Hypergraph, max_k: Option<Decimal>, options: &Options) -> Order {
    let found = order(hypergraph, max_k, options).unwrap();
    let claim = |step: &OrderStep| {
        claimed(
            step.k,
            step.weight,
            step.bound,
            names(hypergraph, &[step.vertex]),
            Vec::new(),
        )
    };
    recount(hypergraph, Question::Order { max_k }, options, |all| {
        all.status = found.status;
        all.points = found.steps.iter().map(claim).collect();
        all.objective = Some(found.objective);
        all.bound = Some(found.bound);
    });
    assert!(found.baseline <= found.objective);

    let graph = &hypergraph.incidence;
    let mut chosen = graph.mark(&options.have);
    for step in &found.steps {
        chosen[step.vertex as usize] = true;
        let is_covered = |edge: &&u32| {
            graph
                .members(**edge)
                .iter()
                .all(|&vertex| chosen[vertex as usize])
        };
        assert!(
            graph
                .incident(step.vertex)
                .iter()
                .filter(is_covered)
                .eq(&step.completes)
        );
    }
    found
}

/// The largest area, from every way to extend every set. A set's weight counts until the next vertex is paid for.
fn best_area(hypergraph: &Hypergraph, max_k: Option<Decimal>, options: &Options) -> Decimal {
    let graph = &hypergraph.incidence;
    let mask = |vertices: &[u32]| {
        vertices
            .iter()
            .fold(0, |mask, vertex| mask | 1usize << vertex)
    };
    let required = options
        .require
        .iter()
        .fold(0, |required, &edge| required | mask(graph.members(edge)));
    let owned = mask(&options.have);
    let allowed = (1 << graph.vertex_count()) - 1 - mask(&options.exclude);
    let sets = brute_force::all_sets(graph);
    let spent = |set: usize| sets[set].cost - sets[owned].cost;
    let horizon = max_k
        .map_or(u64::MAX, |max_k| hypergraph.budget_units(max_k))
        .min(spent(allowed));
    let budgets_below = |set| u128::from(spent(set).clamp(1, horizon + 1));

    let mut still_to_come = vec![0; sets.len()];
    still_to_come[allowed] =
        u128::from(sets[allowed].weight) * (u128::from(horizon) + 1 - budgets_below(allowed));
    for set in (0..allowed)
        .rev()
        .filter(|set| set & owned == owned && set & !allowed == 0)
    {
        let choices = if required & !set == 0 {
            allowed & !set
        } else {
            required & !set
        };
        let larger = graph
            .vertices()
            .filter(|vertex| choices >> vertex & 1 == 1)
            .map(|vertex| set | 1 << vertex);
        let area = |next| {
            u128::from(sets[set].weight) * (budgets_below(next) - budgets_below(set))
                + still_to_come[next]
        };
        still_to_come[set] = larger.map(area).max().unwrap();
    }
    Decimal::new(
        still_to_come[owned],
        hypergraph.cost_places + hypergraph.weight_places,
    )
}

#[test]
fn tiny_orders_are_optimal_and_those_cut_short_have_valid_bounds() {
    for_seeds(2500, |random| {
        let hypergraph = brute_force::hypergraph(random, 10);
        let choose = if random.random_ratio(2, 3) {
            brute_force::strained
        } else {
            brute_force::options
        };
        let options = choose(random, &hypergraph);
        let max_k = max_k(random, &hypergraph);
        let found = checked(&hypergraph, max_k, &options);
        if found.status != Status::Infeasible {
            let best = best_area(&hypergraph, max_k, &options);
            assert!(found.objective <= best && best <= found.bound);
            assert!(options.work_limit.is_some() || found.status == Status::Optimal);
        }
    });
}

#[test]
fn many_small_groups_are_ordered_and_proved() {
    let mut builder = Builder::new();
    for group in 0..60u64 {
        let vertices = ["a", "b", "c"].map(|name| builder.vertex(&format!("{name}{group}")));
        for (members, weight) in [
            (&vertices[..2], 1 + group % 7),
            (&vertices[1..], 1),
            (&vertices[..], 1 + group % 4),
        ] {
            let edge = builder.edge(members.iter().copied());
            builder.set_weight(edge, weight.into());
        }
    }
    let unlimited = Options {
        time_limit: None,
        ..Options::default()
    };
    let found = checked(&builder.build().unwrap(), None, &unlimited);
    assert_eq!((found.status, found.steps.len()), (Status::Optimal, 180));
}

#[test]
fn a_larger_order_repeats_and_improves_on_its_start() {
    let hypergraph = order_log(1200, 400, 3);
    let vertices = |found: &Order| {
        found
            .steps
            .iter()
            .map(|step| step.vertex)
            .collect::<Vec<u32>>()
    };
    for max_k in [None, Some(60.into())] {
        let found = checked(&hypergraph, max_k, &with_work(20_000_000));
        assert_eq!(
            found.steps,
            order(&hypergraph, max_k, &with_work(20_000_000))
                .unwrap()
                .steps
        );
        assert_eq!(found.stop_reason, StopReason::WorkLimit);
        assert!(found.baseline < found.objective);
        assert!(found.gap() < 0.03);
        let resuming = Options {
            start: vertices(&found),
            ..with_work(1)
        };
        let resumed = checked(&hypergraph, max_k, &resuming);
        assert!(resumed.objective >= found.objective);
    }
}
