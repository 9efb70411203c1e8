//! The paper's algorithms against enumeration. Where the paper gives only an order of growth, a
//! test derives a constant for the counting step of the lemma, or gives an input on which it is nearly tight.

mod caterpillars;
#[cfg(feature = "clarabel")]
mod expansion;
mod guarantees;
mod interface;
mod lemmas;
mod reductions;
mod unions;

use rand::seq::index;
use rand::{RngExt, SeedableRng};

use super::candidates::{Candidates, StopRule};
use super::plan::AlgorithmPlan;
use super::{Approximation, Context, solve};
use crate::error::Error;
use crate::model::{Incidence, Rows};
use crate::run::{Goal, Meter, Random, SolverAnswer};
use crate::terms::{Algorithm, Settings};
use crate::testing::brute_force::all_sets;

/// A hypergraph with costs and weights of 1.
fn unit_graph<Set: AsRef<[u32]>>(vertex_count: usize, sets: &[Set]) -> Incidence {
    let mut members = Rows::default();
    for set in sets {
        let mut set = set.as_ref().to_vec();
        set.sort_unstable();
        members.push(set);
    }
    Incidence::new(members, vec![1; vertex_count], vec![1; sets.len()])
}

/// Sets of up to `rank` vertices, which may repeat.
fn random_graph(
    vertex_count: usize,
    rank: usize,
    most_edges: usize,
    random: &mut Random,
) -> Incidence {
    let mut sets = Vec::new();
    for _ in 0..random.random_range(1..=most_edges) {
        let size = random.random_range(1..=rank);
        sets.push(
            index::sample(random, vertex_count, size)
                .iter()
                .map(|vertex| vertex as u32)
                .collect::<Vec<_>>(),
        );
    }
    unit_graph(vertex_count, &sets)
}

/// Different sets of one size, in a hypergraph whose density varies between cases and between vertices.
fn random_uniform<const SIZE: usize>(vertex_count: u32, random: &mut Random) -> Vec<[u32; SIZE]> {
    let density: f64 = random.random_range(0.05..1.0);
    let appeal: Vec<f64> = (0..vertex_count)
        .map(|_| random.random_range(0.4..1.0))
        .collect();
    let sets =
        (0..1u32 << vertex_count).filter_map(|mask| <[u32; SIZE]>::try_from(members(mask)).ok());
    sets.filter(|set| {
        random.random_bool(
            set.iter()
                .fold(density, |chance, &member| chance * appeal[member as usize]),
        )
    })
    .collect()
}

/// Every set of one size within a range.
fn clique<const SIZE: usize>(range: std::ops::Range<u32>) -> Vec<[u32; SIZE]> {
    let mut sets = vec![Vec::new()];
    for _ in 0..SIZE {
        let grow = |set: &Vec<u32>| {
            Vec::from_iter(
                (set.last().map_or(range.start, |last| last + 1)..range.end)
                    .map(|next| [&set[..], &[next]].concat()),
            )
        };
        sets = sets.iter().flat_map(grow).collect();
    }
    sets.into_iter()
        .map(|set| set.try_into().unwrap())
        .collect()
}

fn members(mask: u32) -> Vec<u32> {
    (0..32).filter(|vertex| mask >> vertex & 1 == 1).collect()
}

/// A best set. The goal must be within reach.
fn optimum(graph: &Incidence, goal: Goal) -> SolverAnswer {
    let mut allowed = all_sets(graph)
        .into_iter()
        .filter(|set| goal.allows(set.cost, set.weight));
    let mut best = allowed.next().unwrap();
    for set in allowed {
        goal.keep_better(&mut best, set);
    }
    best
}

fn choosing(algorithm: Algorithm, inner: Option<Algorithm>) -> Settings {
    Settings {
        algorithm,
        inner,
        threads: Some(1),
        time_limit: None,
        ..Settings::default()
    }
}

/// A run with no bound to help it.
fn unaided(
    graph: &Incidence,
    goal: Goal,
    settings: &Settings,
    meter: &mut Meter,
) -> Result<Approximation, Error> {
    solve(graph, goal, goal.trivial_bound(graph), settings, meter)
}

/// What one candidate of an algorithm for `densest` was worth.
fn worth(graph: &Incidence, budget: u64, algorithm: Algorithm, name: &str) -> u64 {
    let found = unaided(
        graph,
        Goal::Densest { budget },
        &choosing(algorithm, None),
        &mut Meter::unlimited(),
    )
    .unwrap();
    let mut candidates = found.candidates.iter();
    candidates
        .find(|candidate| candidate.name == name)
        .unwrap()
        .objective
}

/// The answer of a run to the end, which must be feasible and carry a guarantee.
fn answer(
    graph: &Incidence,
    goal: Goal,
    algorithm: Algorithm,
    inner: Option<Algorithm>,
) -> SolverAnswer {
    let Approximation {
        vertices,
        guarantee,
        ..
    } = unaided(
        graph,
        goal,
        &choosing(algorithm, inner),
        &mut Meter::unlimited(),
    )
    .unwrap();
    assert!(guarantee.is_some(), "{algorithm} on {graph:?}");
    feasible(graph, goal, vertices)
}

fn feasible(graph: &Incidence, goal: Goal, vertices: Vec<u32>) -> SolverAnswer {
    assert_eq!(
        graph
            .mark(&vertices)
            .iter()
            .filter(|&&chosen| chosen)
            .count(),
        vertices.len(),
        "a vertex is repeated"
    );
    let answer = SolverAnswer::counted(graph, vertices);
    assert!(
        goal.allows(answer.cost, answer.weight),
        "{answer:?} misses {goal:?} on {graph:?}"
    );
    answer
}

fn with_context<T>(most_steps: u32, work: impl FnOnce(&mut Context<'_>) -> T) -> T {
    work(&mut Context::new(
        &Settings::default(),
        most_steps,
        &mut Meter::unlimited(),
    ))
}

fn cases(count: u64) -> impl Iterator<Item = Random> {
    (0..count).map(Random::seed_from_u64)
}
