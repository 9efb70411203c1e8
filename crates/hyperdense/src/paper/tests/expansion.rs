//! Appendix B.

use super::*;
use crate::paper::linear_program::{linear_program, solve_and_round};

#[test]
fn the_program_alone_has_the_best_density_and_the_cut_the_largest_set() {
    for mut random in cases(60) {
        let unit = random_graph(8, 4, 14, &mut random);
        let costs = unit.vertices().map(|_| random.random_range(1..4)).collect();
        let graph =
            Incidence::new(unit.by_edge().clone(), costs, unit.edges().map(|_| random.random_range(1..5)).collect());
        let compare = |left: &Answer, right: &Answer| (left.weight * right.cost).cmp(&(right.weight * left.cost));
        let best = all_sets(&graph)
            .into_iter()
            .skip(1)
            .max_by(|left, right| compare(left, right).then(left.cost.cmp(&right.cost)))
            .unwrap();

        let all: Vec<u32> = graph.vertices().collect();
        let rounded = solve_and_round(&graph, &all, &mut Meter::unlimited()).unwrap().unwrap();
        assert!(compare(&rounded, &best).is_eq(), "{rounded:?} against {best:?}");
        let mut part = linear_program(&graph, &mut Meter::unlimited()).unwrap();
        part.vertices.sort_unstable();
        assert_eq!(
            (part.vertices, part.cost, part.weight, part.is_exact),
            (best.vertices, best.cost, best.weight, true)
        );
    }
}

#[test]
fn a_hypergraph_can_be_its_own_densest_part() {
    let part = linear_program(&unit_graph(3, &[[0, 1], [0, 2], [1, 2]]), &mut Meter::unlimited()).unwrap();
    assert_eq!((part.cost, part.weight), (3, 3));
}

#[test]
fn a_stopped_program_claims_nothing() {
    let graph = unit_graph(11, &random_uniform::<3>(11, &mut Random::seed_from_u64(0)));
    for work in [0, 5_000] {
        let part = linear_program(&graph, &mut Meter::unlimited().capped(work)).unwrap();
        assert!(!part.is_exact && part.weight > 0 && part.weight == graph.weight_of(&part.vertices));
    }
}

#[test]
fn a_program_too_large_to_factor_is_refused() {
    let ring: Vec<[u32; 2]> = (0..20_000).map(|vertex| [vertex, (vertex + 1) % 20_000]).collect();
    let error = linear_program(&unit_graph(20_000, &ring), &mut Meter::unlimited()).unwrap_err();
    assert!(error.to_string().contains("use flow"));
}
