//! Minimum p-Union, and the reductions between the two problems.

use super::*;
use crate::paper::low_rank_union::{link_budget, low_rank_round};
use crate::paper::repeated_cover::repeated_cover;
use crate::paper::trim::trim;

fn choose(count: u64, size: usize) -> f64 {
    (0..size as u64).map(|step| count.saturating_sub(step) as f64 / (step + 1) as f64).product()
}

#[test]
fn algorithm_1_tests_before_its_first_round() {
    let pairs = (0..50).flat_map(|high| (0..high).map(move |low| [low, high]));
    let mut sets: Vec<Vec<u32>> =
        pairs.take(100).map(|gap| (0..50).filter(|vertex| !gap.contains(vertex)).collect()).collect();
    sets.push(vec![50]);
    assert_eq!(answer(&unit_graph(51, &sets), Goal::MinUnion { target: 1 }, Algorithm::SqrtM, None).cost, 1);
}

#[test]
fn algorithm_1_takes_densest_parts_until_few_are_missing() {
    // The smallest hyperedges alone would cost 60, against 2√m · 2 < 44.
    let singles = (2..62).map(|vertex| vec![vertex]);
    let graph = unit_graph(62, &singles.chain(vec![vec![0, 1]; 55]).collect::<Vec<_>>());
    assert_eq!(answer(&graph, Goal::MinUnion { target: 60 }, Algorithm::SqrtM, None).cost, 2 + 5);
}

#[test]
fn theorem_3_1_is_within_two_root_m() {
    for mut random in cases(400) {
        let graph = random_graph(10, random.random_range(1..=8), 20, &mut random);
        let goal = Goal::MinUnion { target: random.random_range(0..=graph.total_weight()) };
        let (cost, best) = (answer(&graph, goal, Algorithm::SqrtM, None).cost, optimum(&graph, goal).cost);
        assert!(cost * cost <= 4 * graph.edge_count() as u64 * best * best);
    }
}

/// A guess g from OPT to 2·OPT covers all that is missing if the rounds are exact. If they cover a
/// share of 1/f, then after f·ln(p) + 1 rounds of g vertices nothing is missing.
#[test]
fn lemma_2_5_needs_only_a_share_per_round() {
    for mut random in cases(100) {
        let graph = random_graph(9, 3, 14, &mut random);
        let target = random.random_range(1..=graph.total_weight());
        let (goal, mut rounds) = (Goal::MinUnion { target }, Vec::new());
        let best = optimum(&graph, goal).cost;
        assert!(answer(&graph, goal, Algorithm::ViaDensest, Some(Algorithm::Auto)).cost <= best.next_power_of_two());

        // The cheapest set that covers half of what the best set of the guessed size does.
        let mut halving = |rest: &Incidence, guess: usize, missing: u64, _: &mut Context<'_>| {
            assert!(rest.total_weight() + target <= graph.total_weight() + missing, "covered hyperedges must go");
            rounds.push(guess);
            let most = optimum(rest, Goal::Densest { budget: guess as u64 }).weight;
            optimum(rest, Goal::MinUnion { target: most.div_ceil(2) }).vertices
        };
        feasible(&graph, goal, with_context(1, |context| repeated_cover(&graph, target, &mut halving, context)));
        let right_guess = (best.next_power_of_two() as usize).min(9);
        let taken = rounds.iter().filter(|&&guess| guess == right_guess).count() as u32;
        assert!((1..=target.ilog2() + 1).contains(&taken), "{taken} rounds for p = {target}");
    }
}

#[test]
fn trimming_keeps_the_share_of_a_random_subset() {
    for mut random in cases(300) {
        let graph = random_graph(12, random.random_range(1..=4), 60, &mut random);
        let vertices = members(random.random_range(0..1 << 12));
        let count = random.random_range(4..=12).min(vertices.len());
        let kept = trim(&graph, &vertices, count);
        let share = choose(count as u64, graph.rank()) / choose(vertices.len() as u64, graph.rank());
        assert!(kept.len() == count && kept.iter().all(|vertex| vertices.contains(vertex)));
        assert!(
            count == vertices.len()
                || graph.weight_of(&kept) as f64 + 1e-9 >= share * graph.weight_of(&vertices) as f64
        );
    }
}

/// The target that is the largest power of two within the optimum costs at most k. So an exact inner
/// algorithm covers it, and another keeps the trimmed share of its N vertices.
#[test]
fn theorem_2_7_keeps_its_share_of_half_the_optimum() {
    for mut random in cases(150) {
        let (graph, budget) = (random_graph(10, 4, 40, &mut random), random.random_range(4..=9));
        let goal = Goal::Densest { budget };
        let target = 1 << optimum(&graph, goal).weight.ilog2();
        assert!(answer(&graph, goal, Algorithm::ViaMinUnion, Some(Algorithm::Auto)).weight >= target);
        let size = answer(&graph, Goal::MinUnion { target }, Algorithm::SqrtM, None).cost.max(budget);
        let share = choose(budget, graph.rank()) / choose(size, graph.rank());
        assert!(answer(&graph, goal, Algorithm::ViaMinUnion, None).weight as f64 + 1e-9 >= share * target as f64);
    }
}

#[test]
fn lemma_6_3_sizes_the_link_search() {
    // k = 12, p = 64 and Δ = 36 give d = 16, and k̂ = 12 · √(64 · 36) / 16.
    assert_eq!(link_budget(12, 64, 36), 36);
}

/// A round with the guess k = 8 on 3,000 vertices, so with ⌈k·n^(2/5)⌉ = 197 hubs. Vertices 100 to 296
/// have degree 14 in triples that are sparse, which is more than any vertex below 10 has in `hidden`.
fn round_among_decoys(hidden: impl Iterator<Item = Vec<u32>>) -> (Answer, u64) {
    let mut sets: Vec<Vec<u32>> = hidden.collect();
    let target = sets.len() as u64;
    sets.extend((0..197 * 14).map(|number| vec![100 + number % 197, 1_000 + number % 997, 2_000 + number % 991]));
    let graph = unit_graph(3_000, &sets);
    (Answer::counted(&graph, with_context(2, |context| low_rank_round(&graph, 8, target, context))), target)
}

#[test]
fn lemma_6_2_finds_an_optimum_at_the_hubs_with_k_more_vertices() {
    let pairs = || (0..1 << 5).map(members).filter(|set| set.len() == 2);
    let two_hubs = pairs().flat_map(|pair| (0..3).map(move |other| vec![100 + pair[0], 100 + pair[1], other]));
    let one_hub = pairs().flat_map(|pair| (100..103).map(move |hub| vec![pair[0], pair[1], hub]));
    for (round, target) in [round_among_decoys(two_hubs), round_among_decoys(one_hub)] {
        assert!(round.weight >= target && round.cost <= 197 + 8, "{} on {} vertices", round.weight, round.cost);
    }
}

#[test]
fn lemma_6_3_finds_an_optimum_that_no_hub_touches() {
    let (round, target) = round_among_decoys((0..1 << 6).map(members).filter(|set| set.len() == 3));
    assert_eq!((round.cost, round.weight), (6, target));
}

/// Lemma 2.5 asks of a round with the right guess k at most 3k·n^(2/5) vertices, with Ω(p/(k·n^(2/5)))
/// hyperedges each. Lemma 6.2's first case gives the constant: the hubs and k others cover all of the
/// optimum's hyperedges with two hubs.
#[test]
fn theorem_6_1_rounds_are_as_dense_as_lemma_2_5_asks() {
    for mut random in cases(60) {
        let triples = random_uniform::<3>(12, &mut random);
        let graph = unit_graph(12, &triples);
        let target = random.random_range(0..=graph.total_weight().min(12));
        let best = optimum(&graph, Goal::MinUnion { target });
        let guess = best.cost as usize;
        let layer = (guess as f64 * 12f64.powf(0.4)).ceil().min(12.0);
        let hubs = crate::paper::greedy_layers::Hubs::new(&triples, 12, layer as usize);
        let optimal = triples.iter().filter(|triple| triple.iter().all(|member| best.vertices.contains(member)));
        let at_hubs = optimal.filter(|triple| triple.iter().filter(|&&member| hubs.holds(member)).count() >= 2).count();
        let round = with_context(2, |context| low_rank_round(&graph, guess, target, context));
        let density = graph.weight_of(&round).min(target) as f64 / round.len().max(1) as f64;
        assert!(density + 1e-9 >= (at_hubs as u64).min(target) as f64 / (layer + guess as f64).max(1.0));
        let cost = answer(&graph, Goal::MinUnion { target }, Algorithm::ThreeUniform, None).cost;
        assert!(cost >= best.cost && cost <= 3 * target);
    }
}
