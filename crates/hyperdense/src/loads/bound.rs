//! The loads in whole numbers: the bound that they give, the vertices that it fixes, and the evidence for both.
//!
//! At any price, `scale` times the weight of a set is at most price · cost plus the *surpluses* of its vertices, each of
//! which is a load less the price of that vertex's cost. This is the priced bound of [`Step`].

use std::hint::select_unpredictable;

use super::{Loads, next_row};
use crate::presolve::Mark;
use crate::proof::Step;
use crate::run::{Goal, Meter, SolverAnswer};

impl Loads<'_> {
    /// Adds up the loads from the shares.
    pub(super) fn count(&mut self, meter: &mut Meter) {
        let graph = self.problem.graph;
        let scale = self.scale;
        let parts = self.in_stripes(|edges, mut shares| {
            let mut loads = vec![0u64; graph.vertex_count()];
            for edge in edges {
                let members = graph.members(edge);
                let own = next_row(&mut shares, members.len());
                in_steps(own, graph.weight(edge), scale, |place, steps| {
                    loads[members[place] as usize] += steps
                });
            }
            loads
        });
        debug_assert_eq!(
            parts.iter().flatten().sum::<u64>(),
            self.loads.iter().sum::<u64>(),
            "a hyperedge that loses its shares would make the bound invalid"
        );
        self.set_loads(parts, meter);
    }

    /// Takes in the loads that each thread has counted in a pass.
    pub(super) fn set_loads(&mut self, mut parts: Vec<Vec<u64>>, meter: &mut Meter) {
        self.loads = parts.swap_remove(0);
        for part in parts {
            for (load, more) in self.loads.iter_mut().zip(part) {
                *load += more;
            }
        }
        self.spend_pass(1, meter);
    }

    /// Sets the price to the level of the vertex at which the loads pass the goal, or to 0 if they never do.
    pub(super) fn find_price(&mut self, meter: &mut Meter) {
        meter.spend(6 * self.open.len());
        let goal = match self.goal() {
            Goal::MinUnion { target } => Goal::MinUnion {
                target: target.saturating_mul(self.scale).max(1),
            },
            densest => densest,
        };
        // The price seldom falls far, so the vertices that stand well below it are looked at only if it has.
        self.price_in_steps = self
            .price_among(self.price_in_steps / 2, goal)
            .or_else(|| self.price_among(0, goal))
            .unwrap_or(0);
    }

    /// The price, if the vertices whose level is above `floor` pass the goal. It is found by quickselect.
    fn price_among(&self, floor: u64, goal: Goal) -> Option<u64> {
        let graph = self.problem.graph;
        let mut levels = Vec::new();
        for &vertex in &self.open {
            let load = self.loads[vertex as usize];
            let cost = graph.cost(vertex);
            if load > floor.saturating_mul(cost) {
                levels.push((load / cost, vertex));
            }
        }
        let mut undecided = &mut levels[..];
        let mut cost = 0;
        let mut load = 0;
        let mut price = None;
        while !undecided.is_empty() {
            let middle = undecided.len() / 2;
            let (higher, pivot, lower) =
                undecided.select_nth_unstable_by(middle, |left, right| right.0.cmp(&left.0));
            let mut more_cost = cost;
            let mut more_load = load;
            for &(_, vertex) in higher.iter().chain([&*pivot]) {
                more_cost += graph.cost(vertex);
                more_load += self.loads[vertex as usize];
            }
            if goal.is_passed_by(more_cost, more_load) {
                price = Some(pivot.0);
                undecided = higher;
            } else {
                cost = more_cost;
                load = more_load;
                undecided = lower;
            }
        }
        price
    }

    fn surplus(&self, vertex: u32) -> i128 {
        i128::from(self.loads[vertex as usize])
            - i128::from(self.price_in_steps) * i128::from(self.problem.graph.cost(vertex))
    }

    /// `scale` times the settled weight, and all positive surpluses.
    fn earnings(&self) -> i128 {
        let surpluses: i128 = self
            .open
            .iter()
            .map(|&vertex| self.surplus(vertex).max(0))
            .sum();
        i128::from(self.settled_weight) * i128::from(self.scale) + surpluses
    }

    /// No answer to the problem is better than this.
    pub(crate) fn bound(&self) -> u64 {
        let price = i128::from(self.price_in_steps);
        let scale = i128::from(self.scale);
        match self.problem.goal {
            Goal::Densest { .. } => {
                ((self.earnings() + price * i128::from(self.problem.room())) / scale) as u64
            }
            Goal::MinUnion { target } => {
                let lacking = (i128::from(target) * scale - self.earnings()).max(0) as u128;
                let spent = if price == 0 {
                    0
                } else {
                    lacking.div_ceil(price as u128) as u64
                };
                self.problem.taken_cost + spent
            }
        }
    }

    /// The marks that every answer which is better than `best` agrees with. `best` itself agrees with them too.
    ///
    /// To go against the sign of a surplus lowers the bound by its size, which is that vertex's reduced cost.
    pub(crate) fn fixed(&self, best: &SolverAnswer) -> Vec<Mark> {
        let problem = self.problem;
        let mut marks = problem.marks.to_vec();
        let Some(cutoff) = problem.goal.to_beat(problem.goal.objective(best)) else {
            return marks;
        };
        let room = i128::from(cutoff.budget) - i128::from(problem.taken_cost);
        let slack = self.earnings() + i128::from(self.price_in_steps) * room
            - i128::from(cutoff.target) * i128::from(self.scale);
        self.fix(&mut marks, best, slack, |vertex| self.surplus(vertex));
        marks
    }

    /// Marks the open vertices whose surplus is larger in size than the `slack`, where `best` agrees.
    pub(super) fn fix(
        &self,
        marks: &mut [Mark],
        best: &SolverAnswer,
        slack: i128,
        surplus: impl Fn(u32) -> i128,
    ) {
        let is_chosen = self.problem.graph.mark(&best.vertices);
        for &vertex in &self.open {
            let surplus = surplus(vertex);
            if is_chosen[vertex as usize] {
                if surplus > slack.max(0) {
                    marks[vertex as usize] = Mark::Taken;
                }
            } else if -surplus > slack.max(0) {
                marks[vertex as usize] = Mark::Dropped;
            }
        }
    }

    /// The steps that prove [`Self::bound`].
    pub(crate) fn evidence(&self) -> [Step; 2] {
        [
            self.shares_step(),
            Step::Close {
                price: self.price_in_steps,
            },
        ]
    }

    /// The steps that prove the marks of [`Self::fixed`].
    pub(crate) fn evidence_of_fixing(&self, marks: &[Mark]) -> [Step; 2] {
        [
            self.shares_step(),
            Step::Fix {
                price: self.price_in_steps,
                take: self.newly_marked(marks, Mark::Taken),
                drop: self.newly_marked(marks, Mark::Dropped),
            },
        ]
    }

    pub(super) fn newly_marked(&self, marks: &[Mark], mark: Mark) -> Vec<u32> {
        self.open
            .iter()
            .copied()
            .filter(|&vertex| marks[vertex as usize] == mark)
            .collect()
    }

    pub(super) fn shares_step(&self) -> Step {
        let graph = self.problem.graph;
        let mut entries = Vec::new();
        for edge in graph.edges() {
            let span = graph.by_edge().span(edge);
            let first = span.start;
            in_steps(
                &self.shares[span],
                graph.weight(edge),
                self.scale,
                |place, steps| entries.push(((first + place) as u32, steps)),
            );
        }
        Step::shares(self.scale, entries)
    }
}

/// Hands out each positive share of a hyperedge with its place, in steps that add up to exactly `scale` · `weight`.
#[inline]
fn in_steps(shares: &[f32], weight: u64, scale: u64, mut hand_out: impl FnMut(usize, u64)) {
    // Most hyperedges have one holder, and without a branch on each share they take no wrong turn.
    let mut holders = 0;
    let mut last = 0;
    for (place, &share) in shares.iter().enumerate() {
        holders += u32::from(share > 0.0);
        last = select_unpredictable(share > 0.0, place, last);
    }
    let mut left = weight * scale;
    if holders > 1 {
        for (place, &share) in shares[..last].iter().enumerate() {
            if share > 0.0 {
                let steps = left.min((f64::from(share) * scale as f64) as i64 as u64);
                hand_out(place, steps);
                left -= steps;
            }
        }
    }
    if holders > 0 {
        hand_out(last, left);
    }
}
