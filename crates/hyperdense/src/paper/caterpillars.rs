//! The search at the heart of [`log_density`](super::log_density): walks along caterpillars.
//!
//! A set S starts as all vertices. A *hair* guesses a vertex v of the optimum and narrows S to the
//! neighbours of v. A *backbone* step widens S to all of its neighbours. If the graph's log-density
//! is about r/s, then r hairs spread evenly over s steps keep S small in a random-like graph, so
//! either it ends up mostly inside the optimum, or some step meets a dense part on the way.

use std::hash::BuildHasher;

use foldhash::HashSet;
use foldhash::quality::FixedState;
use num_integer::gcd;

use super::graph::Graph;
use super::scores::Scores;
use crate::run::Meter;

/// The callback that is given each candidate.
pub(super) type Offer<'a> = &'a mut dyn FnMut(&[u32], &mut Meter);

/// For steps 1 to s − 1, whether each is a hair. Step s is one too, but nothing follows it.
pub(super) fn shape(hairs: u32, steps: u32) -> Vec<bool> {
    (1..steps)
        .map(|step| step == 1 || step * hairs / steps > (step - 1) * hairs / steps)
        .collect()
}

/// Offers the candidates of at most `budget` vertices from every caterpillar of up to `most_steps` steps.
pub(super) fn search(
    graph: &Graph,
    budget: usize,
    most_steps: u32,
    offer: Offer<'_>,
    meter: &mut Meter,
) {
    let mut walk = CaterpillarWalk::new(graph, budget, offer);
    let everything: Vec<u32> = (0..graph.vertex_count() as u32).collect();
    for steps in 2..=most_steps {
        for hairs in (1..steps).filter(|&hairs| gcd(hairs, steps) == 1) {
            walk.step(&everything, &shape(hairs, steps), meter);
        }
    }
}

/// A depth-first search over the sets that the steps of a caterpillar reach.
pub(super) struct CaterpillarWalk<'a> {
    graph: &'a Graph,
    budget: usize,
    offer: Offer<'a>,
    /// Fingerprints of the sets that were reached, each with the steps that were still to come.
    visited: HashSet<u64>,
    /// Marks the set that [`Self::local`] works on.
    inside: Scores,
    /// For each vertex, its number of neighbours in that set.
    reached: Scores,
    /// For each vertex of that set, its number of neighbours among the best of `reached`.
    returned: Scores,
}

impl<'a> CaterpillarWalk<'a> {
    pub(super) fn new(graph: &'a Graph, budget: usize, offer: Offer<'a>) -> Self {
        Self {
            graph,
            budget,
            offer,
            visited: HashSet::default(),
            inside: Scores::new(graph.vertex_count()),
            reached: Scores::new(graph.vertex_count()),
            returned: Scores::new(graph.vertex_count()),
        }
    }

    /// Takes the first of `steps` from a rising set.
    fn step(&mut self, set: &[u32], steps: &[bool], meter: &mut Meter) {
        let Some((&is_hair, rest)) = steps.split_first() else {
            return;
        };
        let mut arcs: Vec<(u32, u32)> = set
            .iter()
            .flat_map(|&member| {
                self.graph
                    .neighbours(member)
                    .iter()
                    .map(move |&neighbour| (neighbour, member))
            })
            .collect();
        if meter.spend(16 * arcs.len()) {
            return;
        }
        arcs.sort_unstable();
        let by_neighbour = arcs.chunk_by(|left, right| left.0 == right.0);
        if !is_hair {
            let widened: Vec<u32> = by_neighbour.map(|arcs| arcs[0].0).collect();
            return self.arrive(&widened, rest, meter);
        }
        let mut narrowed = Vec::new();
        for arcs in by_neighbour {
            narrowed.clear();
            narrowed.extend(arcs.iter().map(|&(_, member)| member));
            self.arrive(&narrowed, rest, meter);
        }
    }

    /// Many branches lead to the same set, and only the first of them goes on.
    fn arrive(&mut self, set: &[u32], steps: &[bool], meter: &mut Meter) {
        if meter.spend(set.len() + 16) || !self.is_new(set, steps, meter) {
            return;
        }
        if steps.is_empty() || self.is_new(set, &[], meter) {
            self.local(set, meter);
        }
        self.step(set, steps, meter);
    }

    fn is_new(&mut self, set: &[u32], steps: &[bool], meter: &Meter) -> bool {
        let fingerprint = FixedState::default().hash_one((set, steps));
        if self.visited.len() < meter.parameters().remembered_caterpillars {
            self.visited.insert(fingerprint)
        } else {
            !self.visited.contains(&fingerprint)
        }
    }

    /// For j = 1, 2, 4, … up to half the budget, offers the j vertices T with most neighbours in
    /// `set`, together with the j vertices of `set` that have most neighbours in T.
    pub(super) fn local(&mut self, set: &[u32], meter: &mut Meter) {
        let graph = self.graph;
        let half = self.budget / 2;
        for &member in set {
            self.inside.add(member, 1);
            for &neighbour in graph.neighbours(member) {
                self.reached.add(neighbour, 1);
            }
            meter.spend(4 * graph.neighbours(member).len());
        }
        let ranked = self.reached.top(half);
        let mut size = 0;
        while size < half.min(ranked.len().max(set.len())) && !meter.stopped() {
            let grown = (2 * size).clamp(1, half);
            let chosen = &ranked[..grown.min(ranked.len())];
            for &vertex in chosen.iter().skip(size) {
                for &member in graph.neighbours(vertex) {
                    if self.inside.of(member) > 0 {
                        self.returned.add(member, 1);
                    }
                }
                meter.spend(graph.neighbours(vertex).len());
            }
            meter.spend(8 * self.returned.scored().len() + 32);
            (self.offer)(&[chosen, &self.returned.top(grown)].concat(), meter);
            size = grown;
        }
        self.inside.clear();
        self.reached.clear();
        self.returned.clear();
    }
}
