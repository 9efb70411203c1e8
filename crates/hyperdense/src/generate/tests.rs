//! The generators make what their settings ask for, and refuse what cannot be made.

use super::*;
use crate::model::Hypergraph;
use crate::testing::failures::assert_refused;

fn sets(graph: &Hypergraph) -> Vec<&[u32]> {
    graph.incidence.by_edge().iter().collect()
}

#[test]
fn log_density_sets_the_average_degree() {
    let graph = uniform(&Uniform {
        vertices: 144,
        ..Uniform::default()
    })
    .unwrap()
    .graph;
    assert_eq!(graph.incidence_count(), 144 * 12);
    assert_eq!(graph.distinct_edge_count(), graph.edge_count());
    assert!(sets(&graph).iter().all(|set| set.len() == 3));
    let complete = uniform(&Uniform {
        vertices: 7,
        size: Size::LogDensity(2.0),
        ..Uniform::default()
    })
    .unwrap();
    assert_eq!(complete.graph.distinct_edge_count(), 35);
}

#[test]
fn the_planted_part_holds_its_hyperedges_and_the_seed_decides_all() {
    let made = |seed| {
        uniform(&Uniform {
            planted: Some((9, Size::Edges(70))),
            seed,
            ..Uniform::default()
        })
        .unwrap()
    };
    let first = made(1);
    let again = made(1);
    let other = made(2);
    assert!(first.graph.incidence.weight_of(&first.planted) >= 70);
    assert_eq!(first.graph.distinct_edge_count(), first.graph.edge_count());
    assert_eq!(sets(&first.graph), sets(&again.graph));
    assert_ne!(first.planted, other.planted);
}

#[test]
fn orders_have_the_mean_size_and_equal_shares_per_octave() {
    let graph = orders(&Orders::default()).unwrap();
    assert!((49_000..51_000).contains(&graph.incidence_count()));
    let singles = orders(&Orders {
        items: 1023,
        size: 1.0,
        ..Orders::default()
    })
    .unwrap();
    for octave in 0..10 {
        let count: usize = ((1 << octave) - 1..(2 << octave) - 1)
            .map(|item| singles.edges_of(item).len())
            .sum();
        assert!((850..1150).contains(&count), "octave {octave} has {count}");
    }
}

#[test]
fn distinct_pairs_make_a_simple_graph() {
    let graph = orders(&Orders {
        size: 2.0,
        exact_size: true,
        distinct: true,
        ..Orders::default()
    })
    .unwrap();
    assert_eq!(graph.distinct_edge_count(), 10_000);
    assert_eq!(graph.incidence_count(), 20_000);
}

#[test]
fn intervals_have_the_mean_length_and_fill_the_window() {
    let made = intervals(&Spans {
        intervals: 5_000,
        tracks: 3,
        planted: Some((200, 5_000)),
        ..Spans::default()
    })
    .unwrap();
    let all = made.intervals.intervals();
    let window = made.planted.unwrap();
    let length: i64 = all
        .iter()
        .map(|span| span.end.units() - span.start.units())
        .sum();
    assert!((475..525).contains(&(length / 5_200)));
    let inside = all.iter().filter(|span| {
        span.track == window.track && span.start >= window.start && span.end <= window.end
    });
    assert!((200..230).contains(&inside.count()));
}

#[test]
fn impossible_uniform_hypergraphs_are_refused() {
    let settings = Uniform {
        vertices: 5,
        size: Size::Edges(11),
        ..Uniform::default()
    };
    assert_refused(uniform(&settings), "5 vertices have only 10 hyperedges");

    let settings = Uniform {
        size: Size::LogDensity(f64::NAN),
        ..Uniform::default()
    };
    assert_refused(uniform(&settings), "a log-density must be from 0");

    let settings = Uniform {
        planted: Some((2, Size::Edges(1))),
        ..Uniform::default()
    };
    assert_refused(
        uniform(&settings),
        "the rank must be from 1 to the 2 vertices",
    );

    let settings = Uniform {
        planted: Some((101, Size::Edges(1))),
        ..Uniform::default()
    };
    assert_refused(uniform(&settings), "101 vertices cannot be planted");

    let settings = Uniform {
        vertices: 10_000_000,
        ..Uniform::default()
    };
    assert_refused(uniform(&settings), "incidences, and the limit is");
}

#[test]
fn impossible_orders_are_refused() {
    let settings = Orders {
        items: 5,
        distinct: true,
        size: 1.0,
        ..Orders::default()
    };
    assert_refused(orders(&settings), "5 items are too few");

    let settings = Orders {
        size: 2.5,
        exact_size: true,
        ..Orders::default()
    };
    assert_refused(orders(&settings), "cannot have exactly 2.5 items");
}

#[test]
fn impossible_intervals_are_refused() {
    let settings = Spans {
        tracks: 0,
        ..Spans::default()
    };
    assert_refused(intervals(&settings), "the number of tracks must be");

    let settings = Spans {
        planted: Some((1, 0)),
        ..Spans::default()
    };
    assert_refused(
        intervals(&settings),
        "the length of the planted window must be",
    );
}
