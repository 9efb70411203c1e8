//! Random combinations of all the rules and limits, and every selection that their plain definition allows.

use rand::RngExt;

use super::brute_force;
use crate::run::Random;
use crate::*;

/// A selection: its vertices with repeats, its cost, and the hyperedges that count.
pub(crate) struct Set {
    pub(crate) vertices: Vec<u32>,
    pub(crate) cost: u64,
    pub(crate) edges: Vec<u32>,
    pub(crate) weight: u64,
}

pub(crate) fn ruled(random: &mut Random) -> Hypergraph {
    loop {
        let graph = brute_force::hypergraph(random, 7);
        let (count, mut rules) = (graph.vertex_count() as u32, Rules::default());
        let pairs = |random: &mut Random| -> Vec<(u32, u32)> {
            let length = if random.random_ratio(1, 3) {
                random.random_range(1..=count)
            } else {
                0
            };
            (0..length)
                .map(|_| (random.random_range(0..count), random.random_range(0..count)))
                .collect()
        };
        (rules.substitutes, rules.prerequisites) = (pairs(random), pairs(random));
        let (has_choices, has_copies) = (random.random_ratio(1, 3), random.random_ratio(1, 3));
        // With more copies, an item is often a run of several.
        let most_copies = if count < 6 { 7 } else { 3 };
        for edge in graph
            .incidence
            .edges()
            .filter(|&edge| graph.vertices_of(edge).len() > 1)
        {
            let members = graph.vertices_of(edge);
            if has_choices && random.random() {
                rules
                    .needs
                    .push(Need::any_of(edge, members[1..].iter().copied()));
            }
            if has_copies && members[0] < 2 && random.random() {
                rules.needs.push(Need::copies(
                    edge,
                    members[0],
                    random.random_range(2..=most_copies),
                ));
            }
        }
        let tolerances = [
            Tolerance::Missing(1),
            Tolerance::MissingPercent(40.into()),
            Tolerance::AtLeast(1),
            Tolerance::AtLeast(2),
        ];
        rules.tolerance = tolerances
            .get(random.random_range(0..8))
            .copied()
            .unwrap_or_default();
        for name in ["a", "b"]
            .into_iter()
            .take(random.random_range(0..6usize).saturating_sub(3))
        {
            let members: Vec<u32> = (0..count)
                .filter(|&vertex| vertex == 0 || random.random())
                .collect();
            let budget = graph.as_cost(random.random_range(0..=graph.incidence.cost_of(&members)));
            rules.groups.push(Group::new(name, members, budget));
        }
        let graph = graph.with_rules(rules).unwrap();
        if graph.rules().is_some() {
            return graph;
        }
    }
}

pub(crate) fn counted(graph: &Hypergraph, options: &Options, vertices: &[u32]) -> Set {
    let rules = graph.rules().cloned().unwrap_or_default();
    let copies = |vertex: &u32| {
        if options.have.contains(vertex) {
            9
        } else {
            vertices
                .iter()
                .chain(&options.have_copies)
                .filter(|&own| own == vertex)
                .count() as u32
        }
    };
    let with_stand_ins = |vertex: &u32| {
        rules
            .substitutes
            .iter()
            .filter(|pair| pair.0 == *vertex)
            .map(|pair| copies(&pair.1))
            .fold(copies(vertex), u32::max)
    };
    let counts = |&edge: &u32| {
        let mut needs: Vec<Need> = rules
            .needs
            .iter()
            .filter(|need| need.edge == edge)
            .cloned()
            .collect();
        let alone = graph
            .vertices_of(edge)
            .iter()
            .filter(|vertex| !needs.iter().any(|need| need.vertices.contains(vertex)));
        needs.extend(
            alone
                .map(|&vertex| Need::copies(edge, vertex, 1))
                .collect::<Vec<_>>(),
        );
        let met: u32 = needs
            .iter()
            .map(|need| {
                need.vertices
                    .iter()
                    .map(with_stand_ins)
                    .max()
                    .unwrap()
                    .min(need.copies)
            })
            .sum();
        met >= rules
            .tolerance
            .least(needs.iter().map(|need| need.copies).sum())
    };
    let edges: Vec<u32> = graph.incidence.edges().filter(counts).collect();
    let weight = edges.iter().map(|&edge| graph.incidence.weight(edge)).sum();
    Set {
        vertices: vertices.to_vec(),
        cost: graph.incidence.cost_of(vertices),
        edges,
        weight,
    }
}

/// Every selection that keeps the rules, the limits and the conditions, but for what is required or included.
pub(crate) fn allowed(graph: &Hypergraph, options: &Options) -> Vec<Set> {
    let (rules, mut lists) = (graph.rules().cloned().unwrap_or_default(), vec![Vec::new()]);
    for vertex in graph
        .incidence
        .vertices()
        .filter(|vertex| !options.have.contains(vertex) && !options.exclude.contains(vertex))
    {
        let longer = |list: &Vec<u32>| {
            (0..=graph.most_copies(vertex) as usize
                - options
                    .have_copies
                    .iter()
                    .filter(|&&own| own == vertex)
                    .count())
                .map(|count| [list.clone(), vec![vertex; count]].concat())
                .collect::<Vec<_>>()
        };
        lists = lists.iter().flat_map(longer).collect();
    }
    lists.retain(|list| {
        let spent = |group: &Group| {
            list.iter()
                .filter(|vertex| group.vertices.contains(vertex))
                .map(|&vertex| graph.incidence.cost(vertex))
                .sum()
        };
        rules.prerequisites.iter().all(|(vertex, other)| {
            let is_owned =
                |vertex| options.have.contains(vertex) || options.have_copies.contains(vertex);
            !list.contains(vertex) || is_owned(vertex) || list.contains(other) || is_owned(other)
        }) && rules
            .groups
            .iter()
            .all(|group| graph.as_cost(spent(group)) <= group.budget)
            && options.limits.iter().all(|limit| keeps(limit, list))
    });
    lists
        .iter()
        .map(|list| counted(graph, options, list))
        .collect()
}

fn count_in(list: &[u32], vertex: u32) -> usize {
    list.iter().filter(|&&own| own == vertex).count()
}

pub(crate) fn used(limit: &Limit, vertices: &[u32]) -> Decimal {
    let mut sum = Decimal::ZERO;
    for &(vertex, amount) in &limit.amounts {
        for _ in count_in(&limit.exempt, vertex)..count_in(vertices, vertex) {
            sum = sum.checked_add(amount).unwrap();
        }
    }
    sum
}

fn keeps(limit: &Limit, vertices: &[u32]) -> bool {
    let used = used(limit, vertices);
    limit.least.is_none_or(|least| least <= used) && limit.most.is_none_or(|most| used <= most)
}

/// Whether a selection has all that is required or included.
pub(crate) fn meets(options: &Options, set: &Set) -> bool {
    let has = |&vertex: &u32| {
        let copies = count_in(&set.vertices, vertex) + count_in(&options.have_copies, vertex);
        options.have.contains(&vertex) || copies >= count_in(&options.include, vertex)
    };
    options.require.iter().all(|edge| set.edges.contains(edge)) && options.include.iter().all(has)
}

/// A maximum, a minimum, an equality, a range or a cap on changes, which is often tight and sometimes cannot be kept.
fn limit(random: &mut Random, graph: &Hypergraph) -> Limit {
    let some = |random: &mut Random| -> Vec<u32> {
        graph
            .incidence
            .vertices()
            .filter(|_| random.random())
            .collect()
    };
    if random.random_ratio(1, 6) {
        return Limit::changes(
            graph.vertex_count(),
            &some(random),
            random.random_range(0..3),
        );
    }
    let largest = [1, 1, 4, 1000, 1 << 50][random.random_range(0..5)];
    let places = random.random_range(0..3);
    let members = if random.random() {
        graph.incidence.vertices().collect()
    } else {
        some(random)
    };
    let amount = |vertex| {
        (
            vertex,
            Decimal::new(random.random_range(1..=largest), places),
        )
    };
    let mut limit = Limit::new("drawn", members.into_iter().map(amount));
    let mut end = || {
        let finer = Decimal::new(u128::from(random.random_ratio(1, 8)), places + 1);
        used(&limit, &some(random)).checked_add(finer)
    };
    let (first, second) = (end(), end());
    (limit.least, limit.most) = match random.random_range(0..7) {
        0..3 => (None, first),
        3..5 => (first, None),
        5 => (first, first),
        _ => (first.min(second), first.max(second)),
    };
    limit
}

/// A hypergraph with rules, limits or both, its options, and every selection that is [`allowed`].
pub(crate) fn case(random: &mut Random) -> (Hypergraph, Options, Vec<Set>) {
    let is_plain = random.random_ratio(2, 5);
    let graph = if is_plain {
        brute_force::hypergraph(random, 9)
    } else {
        ruled(random)
    };
    let mut options = if random.random() {
        brute_force::strained(random, &graph)
    } else {
        brute_force::options(random, &graph)
    };
    // Only the first two vertices ever have several copies.
    for vertex in graph.incidence.vertices().take(2) {
        if !options.exclude.contains(&vertex) && random.random_ratio(1, 3) {
            options.have_copies.extend(vec![
                vertex;
                random.random_range(
                    1..=graph.most_copies(vertex) as usize
                )
            ]);
        }
    }
    if is_plain || random.random() {
        options.limits = (0..random.random_range(1..4))
            .map(|_| limit(random, &graph))
            .collect();
        for vertex in graph
            .incidence
            .vertices()
            .filter(|vertex| !options.exclude.contains(vertex))
        {
            if random.random_ratio(1, 12) {
                options.include.extend(vec![
                    vertex;
                    random.random_range(
                        1..=graph.most_copies(vertex) as usize
                    )
                ]);
            }
        }
    }
    let sets = allowed(&graph, &options);
    (
        graph,
        Options {
            fill: random.random(),
            certify: true,
            ..options
        },
        sets,
    )
}
