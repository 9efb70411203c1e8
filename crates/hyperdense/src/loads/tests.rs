//! The loads against brute force, with costs, weights, marks and several threads.

use std::time::Instant;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::{Aim, Loads};
use crate::flow::{Peeling, bracket};
use crate::model::Incidence;
use crate::presolve::{Mark, Problem};
use crate::run::{Goal, Meter, Random, SolverAnswer};
use crate::terms::{Parameters, Settings};
use crate::testing::brute_force::{self, all_sets, for_seeds, optimum, reduced_case};

/// A goal that can be met, and every set that agrees with the marks.
struct EnumeratedCase {
    graph: Incidence,
    marks: Vec<Mark>,
    goal: Goal,
    sets: Vec<SolverAnswer>,
}

impl EnumeratedCase {
    fn draw(random: &mut Random) -> Self {
        loop {
            let graph = brute_force::hypergraph(random, 11).incidence;
            let mark = |_| match random.random_range(0..12) {
                0 => Mark::Taken,
                1 => Mark::Dropped,
                _ => Mark::Open,
            };
            let marks: Vec<Mark> = graph.vertices().map(mark).collect();
            let mut sets = all_sets(&graph);
            sets.retain(|set| agrees(set, &marks));
            let goal = brute_force::goal(random, &graph);
            if optimum(&sets, goal).is_some() {
                return Self {
                    graph,
                    marks,
                    goal,
                    sets,
                };
            }
        }
    }

    fn problem(&self) -> Problem<'_> {
        Problem {
            graph: &self.graph,
            marks: &self.marks,
            // The first set has only the taken vertices.
            taken_cost: self.sets[0].cost,
            goal: self.goal,
        }
    }

    /// Starts from a random ranking, and looks at the loads before and after each of a few rounds of sweeps.
    fn watch_sweeps(&self, random: &mut Random, mut look: impl FnMut(&Loads)) {
        let mut meter = meter(Parameters::tiny(|| random.random_bool(0.6)));
        if random.random_ratio(1, 4) {
            meter.cap(random.random_range(0..5_000));
        }
        let mut ranking: Vec<u32> = self.graph.vertices().collect();
        ranking.shuffle(random);
        let threads = random.random_range(1..=5);
        let mut loads = Loads::new(self.problem(), &ranking, threads, &mut meter);
        look(&loads);
        for _ in 0..3 {
            let aim = if random.random() {
                Aim::Goal
            } else {
                Aim::Curve
            };
            loads.sweep(random.random_range(1..4), aim, &mut meter);
            look(&loads);
        }
    }
}

fn agrees(set: &SolverAnswer, marks: &[Mark]) -> bool {
    (0..).zip(marks).all(|(vertex, mark)| match mark {
        Mark::Open => true,
        Mark::Taken => set.vertices.contains(&vertex),
        Mark::Dropped => !set.vertices.contains(&vertex),
    })
}

fn meter(parameters: Parameters) -> Meter {
    let settings = Settings {
        time_limit: None,
        parameters,
        ..Settings::default()
    };
    Meter::new(&settings, Instant::now())
}

#[test]
fn the_bound_holds_after_any_number_of_sweeps_on_any_number_of_threads() {
    let mut on_several_threads = 0;
    for_seeds(1500, |random| {
        let case = EnumeratedCase::draw(random);
        let best = optimum(&case.sets, case.goal).unwrap();
        case.watch_sweeps(random, |loads| {
            assert!(!case.goal.prefers(best, loads.bound()));
            on_several_threads += usize::from(loads.stripes.len() > 1);
        });
    });
    assert!(on_several_threads > 1000);
}

#[test]
fn the_ranking_gives_an_answer_that_meets_the_goal() {
    for_seeds(600, |random| {
        let case = EnumeratedCase::draw(random);
        case.watch_sweeps(random, |loads| {
            let answer = case.problem().answer_by(&loads.ranking());
            assert!(case.sets.contains(&answer));
            assert!(case.goal.allows(answer.cost, answer.weight));
        });
    });
}

#[test]
fn one_set_of_loads_bounds_every_smaller_budget() {
    for_seeds(600, |random| {
        let case = EnumeratedCase::draw(random);
        let problem = case.problem();
        case.watch_sweeps(random, |loads| {
            let curve = loads.curve();
            for set in case
                .sets
                .iter()
                .filter(|set| set.cost <= case.goal.budget())
            {
                assert!(set.weight <= curve.at(set.cost - problem.taken_cost));
            }
        });
    });
}

#[test]
fn fixing_keeps_the_incumbent_and_every_better_answer() {
    let mut fixings = 0;
    for_seeds(1000, |random| {
        let case = EnumeratedCase::draw(random);
        let goal = case.goal;
        let mut allowed = case.sets.clone();
        allowed.retain(|set| goal.allows(set.cost, set.weight));
        allowed.sort_by_key(|set| goal.objective(set));
        if let Goal::Densest { .. } = goal {
            allowed.reverse();
        }
        // Only a good incumbent fixes anything.
        let incumbent = &allowed[random.random_range(0..allowed.len().min(12))];
        case.watch_sweeps(random, |loads| {
            let marks = loads.fixed(incumbent);
            assert!(agrees(incumbent, &marks));
            for set in &allowed {
                let is_better = goal.prefers(goal.objective(set), goal.objective(incumbent));
                assert!(!is_better || agrees(set, &marks));
            }
            fixings += usize::from(marks != case.marks);
        });
    });
    assert!(fixings > 1000);
}

#[test]
fn sweeps_converge_to_the_envelope_and_repeat() {
    for_seeds(200, |random| {
        let (graph, _) = reduced_case(random, 12);
        let goal = Goal::Densest {
            budget: random.random_range(0..graph.total_cost()),
        };
        let meter = &mut meter(Parameters {
            sweep_stripe_size: 4,
            ..Parameters::default()
        });
        let envelope = bracket(&graph, &Peeling::new(&graph, meter).unwrap(), goal, meter).bound;
        let marks = vec![Mark::Open; graph.vertex_count()];
        let problem = Problem {
            graph: &graph,
            marks: &marks,
            taken_cost: 0,
            goal,
        };
        let ranking: Vec<u32> = graph.vertices().collect();
        let threads = random.random_range(1..=3);
        let [first, second] = [(); 2].map(|()| {
            let mut loads = Loads::new(problem, &ranking, threads, meter);
            for _ in 0..20 {
                loads.sweep(5, Aim::Goal, meter);
            }
            loads
        });
        assert_eq!(first.shares(), second.shares());
        // A price is a whole number of steps, and these costs can leave too few steps for that.
        if first.scale >= 1000 * graph.total_cost().min(1 << 50) {
            assert!(first.bound() <= envelope + envelope / 100 + 1);
        }
    });
}
