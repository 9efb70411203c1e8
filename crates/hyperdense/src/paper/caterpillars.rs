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

/// Is given each candidate.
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
    let mut walk = Walk::new(graph, budget, offer);
    let everything: Vec<u32> = (0..graph.vertex_count() as u32).collect();
    for steps in 2..=most_steps {
        for hairs in (1..steps).filter(|&hairs| gcd(hairs, steps) == 1) {
            walk.step(&everything, &shape(hairs, steps), meter);
        }
    }
}

pub(super) struct Walk<'a> {
    graph: &'a Graph,
    budget: usize,
    offer: Offer<'a>,
    /// Fingerprints of the sets that were reached, each with the steps that were still to come.
    visited: HashSet<u64>,
    inside: Scores,
    reached: Scores,
    returned: Scores,
}

impl<'a> Walk<'a> {
    pub(super) fn new(graph: &'a Graph, budget: usize, offer: Offer<'a>) -> Self {
        let [inside, reached, returned] = [(); 3].map(|()| Scores::new(graph.vertex_count()));
        Self {
            graph,
            budget,
            offer,
            visited: HashSet::default(),
            inside,
            reached,
            returned,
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
                    .neighbors(member)
                    .iter()
                    .map(move |&far| (far, member))
            })
            .collect();
        if meter.spend(16 * arcs.len()) {
            return;
        }
        arcs.sort_unstable();
        let by_neighbor = arcs.chunk_by(|left, right| left.0 == right.0);
        if !is_hair {
            return self.arrive(
                &by_neighbor.map(|arcs| arcs[0].0).collect::<Vec<_>>(),
                rest,
                meter,
            );
        }
        let mut narrowed = Vec::new();
        for arcs in by_neighbor {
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
        let (graph, half) = (self.graph, self.budget / 2);
        for &member in set {
            self.inside.add(member, 1);
            graph
                .neighbors(member)
                .iter()
                .for_each(|&far| self.reached.add(far, 1));
            meter.spend(4 * graph.neighbors(member).len());
        }
        let ranked = self.reached.top(half);
        let mut size = 0;
        while size < half.min(ranked.len().max(set.len())) && !meter.stopped() {
            let grown = (2 * size).clamp(1, half);
            let chosen = &ranked[..grown.min(ranked.len())];
            for &vertex in chosen.iter().skip(size) {
                let back = graph
                    .neighbors(vertex)
                    .iter()
                    .filter(|&&member| self.inside.of(member) > 0);
                back.for_each(|&member| self.returned.add(member, 1));
                meter.spend(graph.neighbors(vertex).len());
            }
            meter.spend(8 * self.returned.scored().len() + 32);
            (self.offer)(&[chosen, &self.returned.top(grown)].concat(), meter);
            size = grown;
        }
        [&mut self.inside, &mut self.reached, &mut self.returned]
            .into_iter()
            .for_each(Scores::clear);
    }
}
