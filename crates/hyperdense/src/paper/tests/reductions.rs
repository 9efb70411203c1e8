//! Peeling, and the reductions between the two problems.

use super::*;
use crate::paper::peel::{peel_to_size, peel_to_weight};
use crate::paper::repeated_cover::repeated_cover;
use crate::paper::trimmed_unions::trimmed_unions;

fn choose(count: u64, size: usize) -> f64 {
    (0..size as u64)
        .map(|step| count.saturating_sub(step) as f64 / (step + 1) as f64)
        .product()
}

/// The set without its vertex of least degree, among those that are not `paid` for.
fn without_weakest(graph: &Incidence, vertices: &[u32], paid: &[bool]) -> Option<Vec<u32>> {
    let without = |gone: &u32| {
        vertices
            .iter()
            .copied()
            .filter(|vertex| vertex != gone)
            .collect::<Vec<_>>()
    };
    let choices = vertices
        .iter()
        .filter(|&&vertex| !paid[vertex as usize])
        .map(without);
    choices.min_by_key(|rest| std::cmp::Reverse(graph.weight_of(rest)))
}

fn weighted(unit: &Incidence, random: &mut Random) -> Incidence {
    Incidence::new(
        unit.by_edge().clone(),
        unit.costs().to_vec(),
        unit.edges().map(|_| random.random_range(1..4)).collect(),
    )
}

#[test]
fn peeling_to_a_size_removes_the_least_degree_and_keeps_the_share_of_a_random_subset() {
    for mut random in cases(300) {
        let graph = weighted(
            &random_graph(12, random.random_range(1..=4), 60, &mut random),
            &mut random,
        );
        let vertices = members(random.random_range(0..1 << 12));
        let count = random.random_range(4..=12).min(vertices.len());
        let mut expected = vertices.clone();
        while expected.len() > count {
            expected = without_weakest(&graph, &expected, &[false; 12]).unwrap();
        }
        let kept = peel_to_size(&graph, &vertices, count, &mut Meter::unlimited());
        assert!(kept.iter().all(|vertex| expected.contains(vertex)));
        assert_eq!(graph.weight_of(&kept), graph.weight_of(&expected));
        let share =
            choose(count as u64, graph.rank()) / choose(vertices.len() as u64, graph.rank());
        assert!(
            count == vertices.len()
                || graph.weight_of(&kept) as f64 + 1e-9
                    >= share * graph.weight_of(&vertices) as f64
        );
    }
}

#[test]
fn peeling_to_a_weight_spares_what_is_paid_for() {
    for mut random in cases(300) {
        let graph = weighted(&random_graph(10, 3, 30, &mut random), &mut random);
        let paid: Vec<bool> = graph.vertices().map(|_| random.random_bool(0.2)).collect();
        let target = random.random_range(1..=graph.total_weight());
        let mut expected = Vec::from_iter(graph.vertices());
        while let Some(rest) =
            without_weakest(&graph, &expected, &paid).filter(|rest| graph.weight_of(rest) >= target)
        {
            expected = rest;
        }
        let kept = peel_to_weight(
            &graph,
            graph.edges().collect(),
            target,
            &paid,
            &mut Meter::unlimited(),
        );
        assert_eq!(kept, Vec::from_iter(graph.covered(&graph.mark(&expected))));
    }
}

/// Theorem 4.4 asks for k/3 hyperedges, and hyperedges that share nothing allow no more.
#[test]
fn peeling_leaves_a_third_of_k_triples() {
    let apart = unit_graph(
        30,
        &Vec::from_iter((0..10).map(|low| [low, low + 10, low + 20])),
    );
    for budget in 3..=30 {
        assert_eq!(
            worth(&apart, budget, Algorithm::ThreeUniformSimple, "peeling"),
            budget / 3
        );
    }
}

#[test]
fn a_stopped_peeling_keeps_the_highest_degrees() {
    let graph = unit_graph(
        7,
        &[vec![[0, 1], [0, 2], [0, 3]], clique::<2>(4..7)].concat(),
    );
    let peeled = |mut meter| peel_to_size(&graph, &Vec::from_iter(0..7), 3, &mut meter);
    assert_eq!(peeled(Meter::unlimited()), vec![4, 5, 6]);
    assert_eq!(peeled(Meter::unlimited().capped(0)), vec![0, 4, 5]);
}

/// The optimum is one pair of weight 64. A round that always covers just half of what is missing has
/// f = 2, and takes log₂ p + 1 rounds: 14 vertices, where the lemma allows f·k·(ln p + 1) < 21.
#[test]
fn lemma_2_5_loses_its_logarithm_when_each_round_covers_half() {
    let pairs = unit_graph(
        16,
        &Vec::from_iter((0..8).map(|pair| [2 * pair, 2 * pair + 1])),
    );
    let graph = Incidence::new(
        pairs.by_edge().clone(),
        vec![1; 16],
        vec![64, 32, 16, 8, 4, 2, 1, 1],
    );
    let mut asked = Vec::new();
    let mut halving = |rest: &Incidence, guess: usize, missing: u64, _: &mut Context<'_>| {
        asked.push((guess, missing, rest.total_weight()));
        let name = if missing == 64 { "first" } else { "later" };
        Some((name, SolverAnswer::counted(rest, rest.members(1).to_vec())))
    };
    let mut candidates = Candidates::new(Goal::MinUnion { target: 64 }, None);
    with_context(1, |context| {
        repeated_cover(&graph, 64, &mut halving, &mut candidates, context)
    });
    assert_eq!(
        candidates.answers,
        [("first", SolverAnswer::counted(&graph, (2..16).collect()))]
    );
    assert_eq!(
        asked,
        [64, 32, 16, 8, 4, 2, 1].map(|missing| (2, missing, 64 + missing))
    );
}

#[test]
fn a_union_is_named_after_the_round_that_covered_most() {
    let pairs = unit_graph(4, &[[0, 1], [2, 3]]);
    let graph = Incidence::new(pairs.by_edge().clone(), vec![1; 4], vec![1, 5]);
    let mut in_turn = |rest: &Incidence, _: usize, missing: u64, _: &mut Context<'_>| {
        Some((
            if missing == 6 { "light" } else { "heavy" },
            SolverAnswer::counted(rest, rest.members(0).to_vec()),
        ))
    };
    let mut candidates = Candidates::new(Goal::MinUnion { target: 6 }, None);
    with_context(1, |context| {
        repeated_cover(&graph, 6, &mut in_turn, &mut candidates, context)
    });
    assert_eq!(candidates.winner().unwrap().0, "heavy");
}

/// Rounds that find nothing show every guess: from the smallest hyperedges' union down to a bound.
#[test]
fn lemma_2_5_guesses_a_size_from_the_optimum_to_twice_that() {
    for mut random in cases(200) {
        let graph = weighted(&random_graph(12, 4, 20, &mut random), &mut random);
        let target = random.random_range(1..=graph.total_weight());
        let goal = Goal::MinUnion { target };
        let mut guesses = Vec::new();
        let mut candidates = Candidates::new(goal, None);
        let mut nothing = |_: &Incidence, guess: usize, _: u64, _: &mut Context<'_>| {
            guesses.push(guess as u64);
            None
        };
        with_context(1, |context| {
            repeated_cover(&graph, target, &mut nothing, &mut candidates, context)
        });
        feasible(
            &graph,
            goal,
            candidates.winner().unwrap().1.vertices.clone(),
        );
        let right = optimum(&graph, goal).cost.next_power_of_two();
        assert!(
            guesses.contains(&right.min(12)) && guesses.is_sorted_by(|left, right| left > right),
            "{guesses:?}"
        );
        assert!(answer(&graph, goal, Algorithm::ViaDensest, Some(Algorithm::Auto)).cost <= right);
    }
}

/// The optimum for k = 3 is one triple of weight 220. An inner algorithm with f = 4 may answer with
/// the 220 triples of 12 vertices, of which any three vertices hold one: a loss of C(fk, 3)/C(k, 3).
#[test]
fn theorem_2_7_loses_the_cube_of_f_on_a_clique() {
    let graph = unit_graph(16, &[clique::<3>(0..12), vec![[12, 13, 14]; 220]].concat());
    let mut targets = Vec::new();
    let mut union = |fitting: &Incidence, target: u64, _: &mut Context<'_>| {
        targets.push(target);
        (target <= 220).then(|| ("clique", SolverAnswer::counted(fitting, (0..12).collect())))
    };
    let mut candidates = Candidates::new(Goal::Densest { budget: 3 }, None);
    with_context(1, |context| {
        trimmed_unions(&graph, 3, &mut union, &mut candidates, context)
    });
    assert_eq!(candidates.objective(), Some(1));
    assert_eq!(targets, Vec::from_iter((0..9).map(|power| 1 << power)));
    assert_eq!(
        answer(
            &graph,
            Goal::Densest { budget: 3 },
            Algorithm::ViaMinUnion,
            None
        )
        .weight,
        220
    );
}

/// The largest power of two within the optimum costs at most k, so an exact inner algorithm covers it.
#[test]
fn theorem_2_7_keeps_half_the_optimum_over_an_exact_algorithm() {
    for mut random in cases(150) {
        let graph = random_graph(10, 5, 40, &mut random);
        let budget = random.random_range(2..=9);
        let goal = Goal::Densest { budget };
        let target = optimum(&graph, goal)
            .weight
            .checked_ilog2()
            .map_or(0, |power| 1 << power);
        assert!(
            answer(&graph, goal, Algorithm::ViaMinUnion, Some(Algorithm::Auto)).weight >= target
        );
    }
}
