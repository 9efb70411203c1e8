//! Chooses the vertex to branch on, by what branching on it has brought before.

use super::cut::Sides;
use super::level::Level;

/// A vertex to branch on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    pub(super) vertex: u32,
    pub(super) take_first: bool,
    origin: u32,
    /// The weight that the vertex has at stake, which its past results are measured against.
    stake: f64,
    /// The slack of the node that is split.
    slack: f64,
}

impl Choice {
    /// A vertex that a bound chose for its own reasons.
    pub(super) fn given(vertex: u32, take_first: bool) -> Self {
        Self {
            vertex,
            take_first,
            origin: 0,
            stake: 0.0,
            slack: 0.0,
        }
    }
}

/// For each of the root's vertices and each direction, how far the bound fell per unit of stake.
#[derive(Clone, Debug)]
pub(super) struct History {
    falls: Vec<[Mean; 2]>,
    overall: [Mean; 2],
}

#[derive(Clone, Copy, Debug, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

impl History {
    pub(super) fn new(vertex_count: usize) -> Self {
        Self {
            falls: vec![Default::default(); vertex_count],
            overall: [Mean {
                sum: 1.0,
                count: 1.0,
            }; 2],
        }
    }

    /// One of the vertices that the relaxation takes in part.
    pub(super) fn choose(
        &self,
        level: &Level,
        sides: &Sides,
        slack: f64,
        take_first: bool,
    ) -> Option<Choice> {
        let graph = level.problem.graph();
        let is_fractional = |vertex: u32| {
            sides.upper.chosen[vertex as usize] && !sides.lower.chosen[vertex as usize]
        };
        let is_left_out = |&vertex: &u32| {
            level.cut.is_in_play[vertex as usize] && !sides.upper.chosen[vertex as usize]
        };
        let mut stakes = vec![0.0; graph.vertex_count()];
        for edge in graph
            .edges()
            .filter(|&edge| level.cut.is_live[edge as usize])
        {
            let members = graph.members(edge);
            if !members.iter().any(is_left_out) {
                members
                    .iter()
                    .for_each(|&vertex| stakes[vertex as usize] += graph.weight(edge) as f64);
            }
        }
        let choice = |vertex: u32| Choice {
            vertex,
            take_first,
            origin: level.origins[vertex as usize],
            stake: stakes[vertex as usize],
            slack,
        };
        let promise = |choice: &Choice| {
            let fall = |direction: usize| {
                let (own, overall) = (
                    self.falls[choice.origin as usize][direction],
                    self.overall[direction],
                );
                // A vertex with little history is taken to be like the others.
                choice.stake * (own.sum + overall.sum / overall.count) / (own.count + 1.0)
            };
            fall(0) * fall(1)
        };
        let choices = graph
            .vertices()
            .filter(|&vertex| is_fractional(vertex))
            .map(choice);
        choices
            .map(|choice| (promise(&choice), choice))
            .max_by(|left, right| left.0.total_cmp(&right.0))
            .map(|best| best.1)
    }

    /// Learns the slack that one branch had left. A closed branch has none.
    pub(super) fn learn(&mut self, choice: Choice, took: bool, slack: f64) {
        let fall = (choice.slack - slack).max(0.0) / choice.stake.max(1.0);
        for mean in [
            &mut self.falls[choice.origin as usize][usize::from(took)],
            &mut self.overall[usize::from(took)],
        ] {
            mean.sum += fall;
            mean.count += 1.0;
        }
    }
}
