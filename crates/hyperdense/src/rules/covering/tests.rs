//! The searches for covers by themselves, with no tree to put them right.

use rand::{Rng, RngExt, SeedableRng};

use super::losses::{LossKey, Losses};
use super::reduction::CoverReduction;
use super::*;
use crate::presolve::Mark;
use crate::rules::RuledKernel;
use crate::run::{Journal, SolverAnswer};
use crate::terms::{Parameters, Settings};
use crate::testing::brute_force::{self, for_seeds};
use crate::{Rules, Tolerance};

/// The kernel of a random hypergraph under "at least 1", which has a hyperedge.
fn covering(random: &mut Random) -> Coverage {
    loop {
        let rules = Rules {
            tolerance: Tolerance::AtLeast(1),
            ..Rules::default()
        };
        let graph = brute_force::hypergraph(random, 11)
            .with_rules(rules)
            .unwrap();
        let whole = &graph.unfolded.as_ref().unwrap().coverage;
        let marks = vec![Mark::Open; whole.costs.len()];
        let kernel =
            RuledKernel::presolved(whole, &marks, u64::MAX, false, &mut Meter::unlimited());
        let coverage = kernel.unwrap().part.coverage;
        assert!(is_covering(&coverage));
        if !coverage.weights.is_empty() {
            return coverage;
        }
    }
}

fn counted(sets: &Incidence, vertices: Vec<u32>) -> SolverAnswer {
    let is_chosen = sets.mark(&vertices);
    let is_covered = |&edge: &u32| {
        sets.members(edge)
            .iter()
            .any(|&item| is_chosen[item as usize])
    };
    SolverAnswer {
        cost: sets.cost_of(&vertices),
        weight: sets
            .edges()
            .filter(is_covered)
            .map(|edge| sets.weight(edge))
            .sum(),
        vertices,
    }
}

fn optimum(sets: &Incidence, goal: Goal) -> u64 {
    let set = |mask: u32| {
        counted(
            sets,
            sets.vertices()
                .filter(|item| mask >> item & 1 == 1)
                .collect(),
        )
    };
    let all: Vec<SolverAnswer> = (0..1 << sets.vertex_count()).map(set).collect();
    brute_force::optimum(&all, goal).unwrap()
}

fn full_cover(sets: &Incidence) -> Goal {
    Goal::MinUnion {
        target: sets.total_weight(),
    }
}

#[test]
fn the_reductions_keep_a_cheapest_cover() {
    let mut with_taken = 0;
    let mut with_implied = 0;
    let mut with_dominated = 0;
    for_seeds(500, |random| {
        let whole = sets_of(&covering(random));
        let CoverReduction { sets, taken, .. } =
            CoverReduction::new(&whole, &mut Meter::unlimited());
        assert_eq!(
            whole.cost_of(&taken) + optimum(&sets, full_cover(&sets)),
            optimum(&whole, full_cover(&whole))
        );
        with_taken += usize::from(!taken.is_empty());
        with_implied += usize::from(taken.is_empty() && sets.edge_count() < whole.edge_count());
        with_dominated +=
            usize::from(taken.is_empty() && sets.vertex_count() < whole.vertex_count());
    });
    assert!(with_taken > 0 && with_implied > 0 && with_dominated > 0);
}

#[test]
fn the_searches_count_right_and_nearly_always_find_the_optimum() {
    let mut cases = 0;
    let mut misses = 0;
    for_seeds(400, |random| {
        let coverage = covering(random);
        let sets = sets_of(&coverage);
        let goal = match random.random_range(0..3) {
            0 => full_cover(&sets),
            1 => Goal::MinUnion {
                target: random.random_range(1..=sets.total_weight()),
            },
            _ => Goal::Densest {
                budget: random.random_range(0..=sets.total_cost()),
            },
        };
        let settings = Settings {
            time_limit: None,
            parameters: Parameters::tiny(|| random.random()),
            ..Settings::default()
        };
        let mut meter = Meter::new(&settings, std::time::Instant::now());
        let task = RuledTask {
            coverage: &coverage,
            goal,
            best: None,
            guess: &[],
        };
        let own_random = Random::seed_from_u64(random.next_u64());
        let mut search = searches(&task, [own_random].into_iter(), &mut meter).remove(0);
        let optimum = optimum(&sets, goal);
        let mut best = None;
        // Short rounds pause the search at all kinds of places.
        for _ in 0..100 {
            let round = &mut meter.clone().capped(random.random_range(0..4000));
            search.run(&mut best, optimum, Journal::unread(), round);
            if let Some(best) = &best {
                assert_eq!(best, &counted(&sets, best.vertices.clone()));
                assert!(goal.allows(best.cost, best.weight));
            }
        }
        cases += 1;
        misses += usize::from(goal.objective(&best.unwrap()) != optimum);
    });
    assert!(50 * misses <= cases, "{misses} of {cases}");
}

#[test]
fn the_queue_of_losses_gives_the_least_but_one_that_is_spared() {
    for_seeds(100, |random| {
        let mut losses = Losses::new(12);
        let mut keys = [None; 12];
        for chosen_at in 0..200 {
            let item = random.random_range(0..12);
            if keys[item as usize].is_some() && random.random() {
                losses.remove(item);
                keys[item as usize] = None;
            } else {
                let loss: u8 = random.random_range(0..5);
                let loss_per_cost = loss.into();
                losses.set(
                    item,
                    LossKey {
                        loss_per_cost,
                        chosen_at,
                    },
                );
                keys[item as usize] = Some((loss, chosen_at));
            }
            let queued = (0..12).filter(|&other| keys[other as usize].is_some());
            let first = queued.min_by_key(|&other| (other == item, keys[other as usize]));
            assert_eq!(losses.first_but(item), first);
        }
    });
}
