//! The state of a depth-first branch and bound, which can be put down and taken up between nodes.

use super::branching::{Choice, History};
use super::level::{Level, Problem};
use super::relaxation::{Side, Sides};

use crate::flow::Price;
use crate::goal::{Answer, Goal};
use crate::meter::Meter;
use crate::model::{Incidence, LARGEST_TOTAL};
use crate::presolve::Mark;
use crate::proof::{Step, Transcript};

/// A split whose branches are not both closed.
struct Split {
    choice: Choice,
    is_in_second: bool,
    /// Whether the present branch has told the history how it fared.
    has_reported: bool,
    /// The state to go back to.
    level_count: usize,
    trail_length: usize,
    price: u64,
}

pub(super) struct Tree<'a> {
    goal: Goal,
    /// The best answer known, here or elsewhere.
    pub(super) best: Answer,
    /// The root first. The last is the problem of the present node.
    pub(super) levels: Vec<Level<'a>>,
    pub(super) transcript: Transcript,
    splits: Vec<Split>,
    history: History,
}

impl<'a> Tree<'a> {
    pub(super) fn new(graph: &'a Incidence, goal: Goal, price: Price, best: Answer, transcript: Transcript) -> Self {
        // Two slopes between sets differ by at least 1 / cost², so a finer scale would gain nothing.
        let finest = graph.total_cost().saturating_pow(2).saturating_mul(4);
        let scale = 1 << finest.min(LARGEST_TOTAL / graph.total_weight().max(1)).max(1).ilog2();
        let price = (u128::from(price.weight) * u128::from(scale) / u128::from(price.cost.max(1))) as u64;
        Self {
            goal,
            best,
            levels: vec![Level::new(Problem::Root(graph), graph.vertices().collect(), scale, price)],
            transcript,
            splits: Vec::new(),
            history: History::new(graph.vertex_count()),
        }
    }

    pub(super) fn is_at_root(&self) -> bool {
        self.splits.is_empty()
    }

    /// Reduces the present problem to a new level. Returns `None` if the meter stopped it.
    pub(super) fn descend(&mut self, room: u64, meter: &mut Meter) -> Option<()> {
        let level = self.levels.last()?.reduced(room, meter)?;
        let reduction = level.problem.reduction()?;
        self.transcript.write(|| reduction.step());
        self.levels.push(level);
        Some(())
    }

    /// Keeps a side of the present node if it is a better answer.
    pub(super) fn offer(&mut self, side: &Side) {
        let Some(level) = self.levels.last() else { return };
        let reductions = self.levels.iter().rev().filter_map(|level| level.problem.reduction());
        let cost = level.taken_cost() + side.cost + reductions.clone().map(|from| from.settled.cost).sum::<u64>();
        let weight = side.weight + reductions.clone().map(|from| from.settled.weight).sum::<u64>();
        if self.goal.improves(cost, weight, &self.best) {
            let vertices =
                reductions.fold(level.with_taken(&side.chosen), |vertices, from| from.lift_vertices(&vertices));
            // A side beyond the room can also cover hyperedges that the room had ruled out.
            self.best = Answer::counted(self.levels[0].problem.graph(), vertices);
        }
    }

    /// Splits the present node and enters its first branch.
    pub(super) fn split(&mut self, sides: &Sides, slack: f64, meter: &mut Meter) {
        self.report(slack);
        let level_count = self.levels.len();
        let Some(level) = self.levels.last_mut() else { return };
        meter.spend(level.problem.graph().size());
        let Some(choice) = self.history.choose(level, sides, slack, true) else { return };
        let (trail_length, price) = (level.trail.len(), level.relaxation.price);
        self.splits.push(Split { choice, is_in_second: false, has_reported: false, level_count, trail_length, price });
        self.transcript.write(|| Step::Branch { vertex: choice.vertex, take_first: choice.take_first });
        level.decide(choice.vertex, choice.take_first);
    }

    /// Leaves a closed node for the next open branch. Returns false if there is none.
    pub(super) fn backtrack(&mut self) -> bool {
        self.report(0.0);
        while self.splits.pop_if(|split| split.is_in_second).is_some() {}
        let Some(split) = self.splits.last_mut() else { return false };
        (split.is_in_second, split.has_reported) = (true, false);
        self.levels.truncate(split.level_count);
        let level = &mut self.levels[split.level_count - 1];
        level.undo_to(split.trail_length);
        level.relaxation.price = split.price;
        level.decide(split.choice.vertex, !split.choice.take_first);
        true
    }

    fn report(&mut self, slack: f64) {
        if let Some(split) = self.splits.last_mut().filter(|split| !split.has_reported) {
            split.has_reported = true;
            self.history.learn(split.choice, split.choice.take_first != split.is_in_second, slack);
        }
    }

    /// What the first `level_count` levels have decided about each of the root's vertices.
    pub(super) fn marks(&self, level_count: usize) -> Vec<Mark> {
        let mut marks = self.levels[level_count - 1].marks.clone();
        for pair in self.levels[..level_count].windows(2).rev() {
            let Some(reduction) = pair[1].problem.reduction() else { continue };
            let mut outer: Vec<Mark> =
                pair[0].marks.iter().map(|&mark| if mark == Mark::Open { Mark::Dropped } else { mark }).collect();
            reduction.classified().for_each(|(vertex, class)| outer[vertex as usize] = marks[class as usize]);
            marks = outer;
        }
        marks
    }
}
