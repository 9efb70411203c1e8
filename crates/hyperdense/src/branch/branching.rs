//! Chooses the vertex to branch on by pseudocosts: how far the bound fell when the search branched on it before.
//!
//! A vertex's score is the product of the falls that are expected in its two branches, and the highest score wins.

use super::cut::Sides;
use super::level::TreeLevel;

/// A vertex to branch on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    pub(super) vertex: u32,
    pub(super) take_first: bool,
    /// The root's vertex whose pseudocosts this vertex uses.
    origin: u32,
    /// The weight of the vertex's hyperedges in the relaxation, which its past results are measured against.
    incident_weight: f64,
    /// How far the bound of the node that is split lies above the weight that would close it.
    slack: f64,
}

impl Choice {
    /// A vertex that a bound chose for its own reasons.
    pub(super) fn given(vertex: u32, take_first: bool) -> Self {
        Self {
            vertex,
            take_first,
            origin: 0,
            incident_weight: 0.0,
            slack: 0.0,
        }
    }
}

/// For each of the root's vertices and each direction, how far the bound fell per unit of incident weight.
#[derive(Clone, Debug)]
pub(super) struct Pseudocosts {
    falls: Vec<[Mean; 2]>,
    overall: [Mean; 2],
}

#[derive(Clone, Copy, Debug, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

impl Pseudocosts {
    pub(super) fn new(vertex_count: usize) -> Self {
        Self {
            falls: vec![Default::default(); vertex_count],
            overall: [Mean {
                sum: 1.0,
                count: 1.0,
            }; 2],
        }
    }

    /// The vertex with the best pseudocost score among those that are fractional in the relaxation, if any is.
    pub(super) fn choose(
        &self,
        level: &TreeLevel,
        sides: &Sides,
        slack: f64,
        take_first: bool,
    ) -> Option<Choice> {
        let graph = level.problem.graph();
        let is_fractional = |vertex: u32| {
            sides.upper.chosen[vertex as usize] && !sides.lower.chosen[vertex as usize]
        };
        let incident_weights = incident_weights(level, sides);
        let choice = |vertex: u32| Choice {
            vertex,
            take_first,
            origin: level.origins[vertex as usize],
            incident_weight: incident_weights[vertex as usize],
            slack,
        };
        graph
            .vertices()
            .filter(|&vertex| is_fractional(vertex))
            .map(choice)
            .map(|choice| (self.score(&choice), choice))
            .max_by(|(left, _), (right, _)| left.total_cmp(right))
            .map(|(_, choice)| choice)
    }

    /// The product of how far the bound is expected to fall in the two branches.
    fn score(&self, choice: &Choice) -> f64 {
        let fall = |direction: usize| {
            let own = self.falls[choice.origin as usize][direction];
            let overall = self.overall[direction];
            // A vertex with little history is taken to be like the others.
            choice.incident_weight * (own.sum + overall.sum / overall.count) / (own.count + 1.0)
        };
        fall(0) * fall(1)
    }

    /// Learns the slack that one branch had left. A closed branch has none.
    pub(super) fn learn(&mut self, choice: Choice, took: bool, slack: f64) {
        let fall = (choice.slack - slack).max(0.0) / choice.incident_weight.max(1.0);
        for mean in [
            &mut self.falls[choice.origin as usize][usize::from(took)],
            &mut self.overall[usize::from(took)],
        ] {
            mean.sum += fall;
            mean.count += 1.0;
        }
    }
}

/// For each vertex, the weight of its live hyperedges that the upper side covers.
fn incident_weights(level: &TreeLevel, sides: &Sides) -> Vec<f64> {
    let graph = level.problem.graph();
    let is_left_out = |&vertex: &u32| {
        level.cut.is_in_play[vertex as usize] && !sides.upper.chosen[vertex as usize]
    };
    let mut weights = vec![0.0; graph.vertex_count()];
    for edge in graph
        .edges()
        .filter(|&edge| level.cut.is_live[edge as usize])
    {
        let members = graph.members(edge);
        if !members.iter().any(is_left_out) {
            for &vertex in members {
                weights[vertex as usize] += graph.weight(edge) as f64;
            }
        }
    }
    weights
}
