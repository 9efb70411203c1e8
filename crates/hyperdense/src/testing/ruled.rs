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

/// A hypergraph of up to seven vertices that has at least one rule.
pub(crate) fn ruled(random: &mut Random) -> Hypergraph {
    loop {
        let graph = brute_force::hypergraph(random, 7);
        let count = graph.vertex_count() as u32;
        let rules = Rules {
            substitutes: pairs(random, count),
            prerequisites: pairs(random, count),
            needs: needs(random, &graph),
            tolerance: tolerance(random),
            groups: groups(random, &graph),
        };
        let graph = graph.with_rules(rules).unwrap();
        if graph.rules().is_some() {
            return graph;
        }
    }
}

/// Pairs of vertices below `count`, and mostly none.
fn pairs(random: &mut Random, count: u32) -> Vec<(u32, u32)> {
    let length = if random.random_ratio(1, 3) {
        random.random_range(1..=count)
    } else {
        0
    };
    (0..length)
        .map(|_| (random.random_range(0..count), random.random_range(0..count)))
        .collect()
}

/// Choices among the later vertices of a hyperedge, and copies of its first.
fn needs(random: &mut Random, graph: &Hypergraph) -> Vec<Need> {
    let has_choices = random.random_ratio(1, 3);
    let has_copies = random.random_ratio(1, 3);
    // With more copies, an item is often a run of several.
    let most_copies = if graph.vertex_count() < 6 { 7 } else { 3 };
    let mut needs = Vec::new();
    for edge in graph.incidence.edges() {
        let members = graph.vertices_of(edge);
        if members.len() < 2 {
            continue;
        }
        if has_choices && random.random() {
            needs.push(Need::any_of(edge, members[1..].iter().copied()));
        }
        if has_copies && members[0] < 2 && random.random() {
            let copies = random.random_range(2..=most_copies);
            needs.push(Need::copies(edge, members[0], copies));
        }
    }
    needs
}

/// Half of the time there is no tolerance.
fn tolerance(random: &mut Random) -> Tolerance {
    let tolerances = [
        Tolerance::Missing(1),
        Tolerance::MissingPercent(40.into()),
        Tolerance::AtLeast(1),
        Tolerance::AtLeast(2),
    ];
    let place: usize = random.random_range(0..8);
    tolerances.get(place).copied().unwrap_or_default()
}

/// Up to two groups with budgets, and mostly none.
fn groups(random: &mut Random, graph: &Hypergraph) -> Vec<Group> {
    let count = random.random_range(0..6usize).saturating_sub(3);
    let mut groups = Vec::new();
    for name in ["a", "b"].into_iter().take(count) {
        let vertices = graph.incidence.vertices();
        let members: Vec<u32> = vertices
            .filter(|&vertex| vertex == 0 || random.random())
            .collect();
        let budget = graph.as_cost(random.random_range(0..=graph.incidence.cost_of(&members)));
        groups.push(Group::new(name, members, budget));
    }
    groups
}

/// What a selection costs and covers, by the plain definition of the rules.
pub(crate) fn counted(graph: &Hypergraph, options: &Options, vertices: &[u32]) -> Set {
    let rules = graph.rules().cloned().unwrap_or_default();
    let copies = |vertex: u32| {
        if options.have.contains(&vertex) {
            // No need asks for as many.
            9
        } else {
            (count_in(vertices, vertex) + count_in(&options.have_copies, vertex)) as u32
        }
    };
    let with_stand_ins = |&vertex: &u32| {
        let mut most = copies(vertex);
        for &(replaced, substitute) in &rules.substitutes {
            if replaced == vertex {
                most = most.max(copies(substitute));
            }
        }
        most
    };
    let counts = |&edge: &u32| {
        let mut asked = 0;
        let mut met = 0;
        for need in needs_of(graph, &rules, edge) {
            let held = need.vertices.iter().map(with_stand_ins).max().unwrap();
            asked += need.copies;
            met += held.min(need.copies);
        }
        met >= rules.tolerance.least(asked)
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

/// The needs that the rules state for a hyperedge, and one for each of its vertices that is in none of them.
fn needs_of(graph: &Hypergraph, rules: &Rules, edge: u32) -> Vec<Need> {
    let mut needs = rules.needs.clone();
    needs.retain(|need| need.edge == edge);
    for &vertex in graph.vertices_of(edge) {
        if !needs.iter().any(|need| need.vertices.contains(&vertex)) {
            needs.push(Need::copies(edge, vertex, 1));
        }
    }
    needs
}

/// Every selection that keeps the rules, the limits and the conditions, but for what is required or included.
pub(crate) fn allowed(graph: &Hypergraph, options: &Options) -> Vec<Set> {
    let rules = graph.rules().cloned().unwrap_or_default();
    let is_owned =
        |vertex: &u32| options.have.contains(vertex) || options.have_copies.contains(vertex);
    let mut sets = Vec::new();
    for list in every_list(graph, options) {
        let has_prerequisite = |(vertex, other): &(u32, u32)| {
            !list.contains(vertex) || is_owned(vertex) || list.contains(other) || is_owned(other)
        };
        let is_within_budget = |group: &Group| {
            let members = list.iter().filter(|vertex| group.vertices.contains(vertex));
            let spent = members.map(|&vertex| graph.incidence.cost(vertex)).sum();
            graph.as_cost(spent) <= group.budget
        };
        if rules.prerequisites.iter().all(has_prerequisite)
            && rules.groups.iter().all(is_within_budget)
            && options.limits.iter().all(|limit| keeps(limit, &list))
        {
            sets.push(counted(graph, options, &list));
        }
    }
    sets
}

/// Every list of copies that are neither owned nor excluded.
fn every_list(graph: &Hypergraph, options: &Options) -> Vec<Vec<u32>> {
    let mut lists = vec![Vec::new()];
    for vertex in graph.incidence.vertices() {
        if options.have.contains(&vertex) || options.exclude.contains(&vertex) {
            continue;
        }
        let most = graph.most_copies(vertex) as usize - count_in(&options.have_copies, vertex);
        let mut longer = Vec::new();
        for list in &lists {
            for count in 0..=most {
                longer.push([list.clone(), vec![vertex; count]].concat());
            }
        }
        lists = longer;
    }
    lists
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
    let first = end();
    let second = end();
    (limit.least, limit.most) = match random.random_range(0..7) {
        0..3 => (None, first),
        3..5 => (first, None),
        5 => (first, first),
        _ => (first.min(second), first.max(second)),
    };
    limit
}

/// A hypergraph with rules, limits or both, and its options.
pub(crate) struct RuledCase {
    pub(crate) graph: Hypergraph,
    pub(crate) options: Options,
    /// Every selection that is [`allowed`].
    pub(crate) sets: Vec<Set>,
}

impl RuledCase {
    pub(crate) fn draw(random: &mut Random) -> Self {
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
                options
                    .have_copies
                    .extend(some_copies(random, &graph, vertex));
            }
        }
        if is_plain || random.random() {
            for _ in 0..random.random_range(1..4) {
                options.limits.push(limit(random, &graph));
            }
            for vertex in graph.incidence.vertices() {
                if !options.exclude.contains(&vertex) && random.random_ratio(1, 12) {
                    options.include.extend(some_copies(random, &graph, vertex));
                }
            }
        }
        let sets = allowed(&graph, &options);
        options.fill = random.random();
        options.certify = true;
        Self {
            graph,
            options,
            sets,
        }
    }
}

/// A vertex, repeated from once up to as often as it has copies.
fn some_copies(random: &mut Random, graph: &Hypergraph, vertex: u32) -> Vec<u32> {
    let count = random.random_range(1..=graph.most_copies(vertex) as usize);
    vec![vertex; count]
}
