//! Large neighbourhood search among connected groups. Each step disturbs the group, repairs it, and is undone if the
//! group got worse.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::group::ConnectedGroup;
use super::growth::Allowance;
use super::network::ItemNetwork;
use super::stamps::Stamps;
use crate::model::BUDGET_ROW;
use crate::run::{Goal, Meter, Random, SolverAnswer, random_scale};

/// After so many steps without a gain, the search starts anew: from the best answer, or from a random link.
const PATIENCE: u32 = 25;

pub(super) struct GroupSearch<'a> {
    group: ConnectedGroup<'a>,
    goal: Goal,
    pub(super) best: Option<SolverAnswer>,
    random: Random,
    cut_vertices: Stamps,
    /// How good the group is, or `None` if it is not connected or exceeds a maximum.
    rating: Option<Rating>,
    idle_steps: u32,
}

/// The greater is the better. Demands count before the score does.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Rating {
    /// It is 0 if all that is required is there and every minimum is met, and negative otherwise.
    demands: f64,
    score: i64,
}

impl<'a> GroupSearch<'a> {
    pub(super) fn new(network: &'a ItemNetwork<'a>, goal: Goal, random: Random) -> Self {
        Self {
            group: ConnectedGroup::new(network),
            goal,
            best: None,
            random,
            cut_vertices: Stamps::new(network.vertex_count()),
            rating: None,
            idle_steps: PATIENCE,
        }
    }

    /// Offers these items as they are, and then their best part alone. That takes no search, so no meter stops it.
    pub(super) fn offer(&mut self, items: &[u32]) {
        self.group.become_of(items);
        self.group.offer(self.goal, &mut self.best);
        let mut no_paths = Meter::unlimited().capped(0);
        self.group.join(0, &mut self.random, &mut no_paths);
        self.group.offer(self.goal, &mut self.best);
        self.group.selection.trail.clear();
    }

    /// Joins none of the other parts of these items to the best, and then 1, 2, 4 and so on, and repairs each result.
    pub(super) fn start_from(&mut self, items: &[u32], meter: &mut Meter) {
        self.group.become_of(items);
        let others = self.group.parts().len().saturating_sub(1);
        let mut count = 0;
        loop {
            self.group.selection.trail.clear();
            self.group.join(count, &mut self.random, meter);
            self.repair(0.0, meter);
            self.group.selection.undo(0);
            if count >= others || meter.stopped() {
                return;
            }
            count = (2 * count).max(1);
        }
    }

    /// Searches until the meter stops it, or the best answer reaches `bound`.
    pub(super) fn run(&mut self, bound: u64, meter: &mut Meter) {
        let is_proved = |search: &Self| {
            search
                .best
                .as_ref()
                .is_some_and(|best| search.goal.objective(best) == bound)
        };
        while !self.group.spend(meter) && !is_proved(self) {
            if self.idle_steps >= PATIENCE || self.rating.is_none() {
                self.restart(meter);
            } else {
                self.step(meter);
            }
        }
    }

    /// The best answer, without the items that nothing would miss.
    pub(super) fn finish(mut self) -> Option<SolverAnswer> {
        self.group.become_of(&self.best?.vertices);
        self.group.drop_idle_items();
        Some(self.group.selection.answer())
    }

    fn restart(&mut self, meter: &mut Meter) {
        match &self.best {
            Some(best) if self.random.random() => self.group.become_of(&best.vertices),
            _ => {
                self.group.become_of(&[]);
                self.graft(1.0, meter);
            }
        }
        self.rating = self.repair(0.1, meter);
        self.group.selection.trail.clear();
        self.idle_steps = 0;
    }

    fn step(&mut self, meter: &mut Meter) {
        let objective = self.best.as_ref().map(|best| self.goal.objective(best));
        let size = self.group.members().len().max(2) as f64;
        let share = random_scale(&mut self.random, 1.0, 0.5 * size) / size;
        let noise = random_scale(&mut self.random, 0.02, 1.0);
        match self.random.random_range(0..6) {
            0 | 1 => self.remove_at_random(share, meter),
            2 => self.remove_a_region(share, meter),
            3 | 4 => self.overgrow(share, noise, meter),
            _ => self.graft(2.0 * share, meter),
        }
        let rating = self.repair(noise, meter);
        // A better answer to a target lowers the budget, so the group before it would no longer fit.
        let has_improved = self.best.as_ref().map(|best| self.goal.objective(best)) != objective;
        self.idle_steps = if has_improved || rating > self.rating {
            0
        } else {
            self.idle_steps + 1
        };
        if has_improved || rating >= self.rating {
            self.rating = rating;
        } else {
            self.group.selection.undo(0);
        }
        self.group.selection.trail.clear();
    }

    /// Removes a share of the members, each the least missed of a few that are drawn.
    fn remove_at_random(&mut self, share: f64, meter: &mut Meter) {
        let members = self.group.members();
        let draws = self.random.random_range(1..=4);
        for _ in 0..(share * members.len() as f64).ceil() as usize {
            let loss = |&&vertex: &&u32| {
                self.group
                    .selection
                    .marginal_score(self.group.network.first_item(vertex))
            };
            if let Some(&vertex) = members.sample(&mut self.random, draws).min_by_key(loss) {
                self.group.release(vertex);
            }
        }
        self.rejoin(meter);
    }

    /// Removes a share of the members that lie together.
    fn remove_a_region(&mut self, share: f64, meter: &mut Meter) {
        let members = self.group.members();
        let Some(&centre) = members.choose(&mut self.random) else {
            return;
        };
        let mut wanted = (share * members.len() as f64).ceil() as usize;
        self.group.forget_walk();
        let region = self.group.walk(centre, |_| {
            wanted = wanted.saturating_sub(1);
            wanted == 0
        });
        for vertex in region {
            self.group.release(vertex);
        }
        self.rejoin(meter);
    }

    /// Keeps the best part alone, or joins the others to it by new paths.
    fn rejoin(&mut self, meter: &mut Meter) {
        let count = if self.random.random() { 0 } else { usize::MAX };
        self.group.join(count, &mut self.random, meter);
    }

    /// Grows past the budget by a share of its cost.
    fn overgrow(&mut self, share: f64, noise: f64, meter: &mut Meter) {
        if let Some(&root) = self.group.members().first() {
            let allowance = self.beyond_limits(self.group.selection.cost() as f64 * share);
            self.group
                .grow(root, &allowance, noise, &mut self.random, meter);
        }
    }

    /// Grows a new part around a random link, for a share of the budget, and joins it to the group.
    fn graft(&mut self, share: f64, meter: &mut Meter) {
        let network = self.group.network;
        if network.edges.is_empty() {
            return;
        }
        let link = self.random.random_range(0..network.edges.len() as u32);
        let root = network.ends.row(link)[0];
        self.group.hold(root);
        self.group.complete(link);
        let Allowance { budgets, target } = self.allowance();
        let allowance = Allowance {
            target,
            ..self.beyond_limits(budgets[BUDGET_ROW] as f64 * share)
        };
        self.group
            .grow(root, &allowance, 0.1, &mut self.random, meter);
        self.group.join(usize::MAX, &mut self.random, meter);
    }

    /// The allowance for growing by this much cost, whatever the maxima say.
    fn beyond_limits(&self, more_cost: f64) -> Allowance {
        let selection = &self.group.selection;
        let mut budgets = selection.coverage.limits.most.clone();
        for most in &mut budgets {
            if *most >= 0 {
                *most = i64::MAX;
            }
        }
        budgets[BUDGET_ROW] = (selection.cost() as f64 + more_cost.ceil()) as i64;
        Allowance {
            budgets,
            target: u64::MAX,
        }
    }

    /// What a better answer than the best may use. For a target, that is less than the best one costs.
    fn allowance(&self) -> Allowance {
        let (budget, target) = match (self.goal, &self.best) {
            (Goal::Densest { budget }, _) => (budget, u64::MAX),
            (Goal::MinUnion { target }, Some(best)) => (best.cost.saturating_sub(1), target),
            (Goal::MinUnion { target }, None) => (u64::MAX, target),
        };
        let mut budgets = self.group.network.coverage.limits.most.clone();
        budgets[BUDGET_ROW] = budget.min(budgets[BUDGET_ROW] as u64) as i64;
        Allowance { budgets, target }
    }

    /// Trims the group to what is allowed, grows it again, and offers it.
    fn repair(&mut self, noise: f64, meter: &mut Meter) -> Option<Rating> {
        loop {
            let allowance = self.allowance();
            if !self
                .group
                .trim(&allowance.budgets, &mut self.cut_vertices, meter)
            {
                return None;
            }
            if let Some(&root) = self.group.members().first() {
                self.group
                    .grow(root, &allowance, noise, &mut self.random, meter);
            }
            // A prerequisite comes along whether or not it is linked.
            if !self.group.is_connected() {
                return None;
            }
            let is_best = self.group.offer(self.goal, &mut self.best);
            if !is_best || matches!(self.goal, Goal::Densest { .. }) {
                return Some(self.rate());
            }
        }
    }

    fn rate(&self) -> Rating {
        let selection = &self.group.selection;
        let mut demands = -(selection.unmet as f64);
        for (&spent, &most) in selection.spent.iter().zip(&selection.coverage.limits.most) {
            if spent > most {
                demands -= (spent - most) as f64 / most.abs() as f64;
            }
        }
        Rating {
            demands,
            score: selection.score,
        }
    }
}
