//! Sweeps under limits.
//!
//! With a price for each row, a vertex is *charged* its amounts at those prices, and no answer covers more than
//!
//! ```text
//! Σ over rows of price · room + Σ over open vertices of max(0, load − charge).
//! ```
//!
//! Sweeps level the loads per charge, and the [`Multipliers`] then move the prices to where the rows are just kept. Both
//! lower that bound with its kinks rounded off over a width, which shrinks from round to round.

use super::sweep::window;
use super::{Aim, Loads};
use crate::model::BUDGET_ROW;
use crate::multipliers::{Multipliers, whole_charge, whole_prices, worth_of_rooms};
use crate::presolve::{LimitedProblem, Mark};
use crate::proof::Step;
use crate::run::{BoundLine, Goal, Meter, SolverAnswer};

/// The first width, one at which the prices can hardly move any more, and the last, as shares of a vertex's charge.
const WIDEST: f64 = 0.3;
const NARROW: f64 = 1e-3;
const NARROWEST: f64 = 1e-6;
/// What each round leaves of the width.
const NARROWING: f64 = 0.8;
/// The width from which a further, slower narrowing starts.
const WIDENED: f64 = 0.1;
/// The sweeps see the prices moved on by this share of their last change. Where a block of vertices stands level, the
/// loads follow every tilt of the prices, which then creep in one direction for hundreds of rounds.
const MOMENTUM: f64 = 0.85;
/// In the first rounds the prices jump, as the loads leave their lopsided start. Momentum would repeat those jumps.
const ROUNDS_WITHOUT_MOMENTUM: u32 = 2;

pub(crate) struct LimitedLoads<'a> {
    problem: LimitedProblem<'a>,
    loads: Loads<'a>,
    rooms: Vec<i64>,
    multipliers: Multipliers,
    width: f64,
    narrowing: f64,
    rounds: u32,
    /// The multipliers in the steps of the loads, from which every bound is counted.
    prices: Vec<u64>,
}

impl<'a> LimitedLoads<'a> {
    /// Gives each hyperedge to the last of its vertices in a `ranking` of the open ones.
    pub(crate) fn new(
        problem: LimitedProblem<'a>,
        ranking: &[u32],
        threads: usize,
        meter: &mut Meter,
    ) -> Self {
        let open = problem.marked(Mark::Open);
        let largest_total = problem
            .limits
            .totals()
            .iter()
            .map(|total| total.sum)
            .max()
            .unwrap_or(0);
        let loads = Loads::unpriced(
            problem.plain,
            open.clone(),
            ranking,
            threads,
            largest_total,
            meter,
        );
        let rooms = problem.rooms();
        let mean_load = problem.plain.graph.total_weight().max(1) as f64 / open.len().max(1) as f64;
        let mut multipliers = Multipliers::within(problem.limits, open, &rooms);
        if let Goal::MinUnion { target } = loads.goal() {
            multipliers = multipliers.reaching(target, mean_load);
        }
        let mut limited = Self {
            problem,
            loads,
            rooms,
            multipliers,
            width: WIDEST,
            narrowing: NARROWING,
            rounds: 0,
            prices: Vec::new(),
        };
        limited.balance(meter);
        limited
    }

    /// Makes so many sweeps, and then moves the prices.
    pub(crate) fn sweep(&mut self, sweeps: u32, meter: &mut Meter) {
        self.rounds += 1;
        let momentum = if self.rounds > ROUNDS_WITHOUT_MOMENTUM {
            MOMENTUM
        } else {
            0.0
        };
        self.multipliers.extrapolate(momentum);
        let count = self.problem.plain.graph.vertex_count();
        let mut levels = vec![f32::INFINITY; count];
        let mut rises = vec![1.0; count];
        let open = self.loads.open.iter().zip(self.multipliers.sizes());
        for ((&vertex, size), level) in open.zip(self.multipliers.levels(&self.gains())) {
            levels[vertex as usize] = (level as f32).min(f32::MAX);
            rises[vertex as usize] = (1.0 / size) as f32;
        }
        self.loads
            .pour(sweeps, &levels, window(1.0, Aim::Goal, meter), rises, meter);
        self.width = (self.narrowing * self.width).max(NARROWEST);
        self.balance(meter);
    }

    pub(crate) fn is_narrow(&self) -> bool {
        self.width <= NARROW
    }

    /// Lets the prices move freely again, and narrows half as fast from here on.
    pub(crate) fn widen(&mut self) {
        self.width = WIDENED;
        self.narrowing = self.narrowing.sqrt();
    }

    /// Moves the multipliers to where the loads just keep the rows, and rounds them to prices.
    fn balance(&mut self, meter: &mut Meter) {
        self.multipliers.balance(&self.gains(), self.width, meter);
        self.prices = whole_prices(
            self.problem.limits,
            &self.multipliers.prices(),
            self.loads.scale as f64,
        );
        meter.spend(2 * self.problem.limits.size());
    }

    /// The load of each open vertex, in units of weight.
    fn gains(&self) -> Vec<f64> {
        let Loads {
            open, loads, scale, ..
        } = &self.loads;
        open.iter()
            .map(|&vertex| loads[vertex as usize] as f64 / *scale as f64)
            .collect()
    }

    /// For each row, the weight that a unit of its amounts is charged.
    pub(crate) fn prices(&self) -> Vec<f64> {
        self.multipliers.prices()
    }

    /// The open vertices by falling load per charge.
    pub(crate) fn ranking(&self) -> Vec<u32> {
        self.multipliers.ranking(&self.gains())
    }

    /// The marks that drop the vertices whose load is below `least` times their charge, and take those above `most` times it.
    pub(crate) fn band(&self, least: f64, most: f64) -> Vec<Mark> {
        let mut marks = self.problem.plain.marks.to_vec();
        let levels = self.multipliers.levels(&self.gains());
        for (&vertex, level) in self.loads.open.iter().zip(levels) {
            if level < least {
                marks[vertex as usize] = Mark::Dropped;
            } else if level > most {
                marks[vertex as usize] = Mark::Taken;
            }
        }
        marks
    }

    fn surplus(&self, vertex: u32) -> i128 {
        i128::from(self.loads.loads[vertex as usize])
            - whole_charge(self.problem.limits, &self.prices, vertex)
    }

    /// The bound on the weight at each budget up to that of the goal.
    pub(crate) fn line(&self) -> BoundLine {
        let Loads {
            open,
            scale,
            settled_weight,
            ..
        } = &self.loads;
        let surpluses: i128 = open.iter().map(|&vertex| self.surplus(vertex).max(0)).sum();
        let mut rooms = self.rooms.clone();
        rooms[BUDGET_ROW] = -(self.problem.plain.taken_cost as i64);
        BoundLine {
            intercept: i128::from(*settled_weight) * i128::from(*scale)
                + surpluses
                + worth_of_rooms(&self.prices, &rooms),
            price: self.prices[BUDGET_ROW],
            scale: *scale,
        }
    }

    /// By how many steps the bound within a budget exceeds a target. No answer meets both if that is negative.
    fn slack(&self, line: BoundLine, budget: u64, target: u64) -> i128 {
        let most = self.problem.plain.taken_cost + self.rooms[BUDGET_ROW] as u64;
        line.intercept + i128::from(line.price) * i128::from(budget.min(most))
            - i128::from(line.scale) * i128::from(target)
    }

    /// No answer to the problem is better than this bound, which is `None` if there is no answer.
    pub(crate) fn bound(&self) -> Option<u64> {
        let line = self.line();
        match self.problem.plain.goal {
            Goal::Densest { budget } => {
                let steps = u128::try_from(self.slack(line, budget, 0)).ok()?;
                Some(u64::try_from(steps / u128::from(line.scale)).unwrap_or(u64::MAX))
            }
            Goal::MinUnion { target } if self.slack(line, u64::MAX, target) < 0 => None,
            Goal::MinUnion { target } => {
                let lacking = (-self.slack(line, 0, target)).max(0) as u128;
                let least = lacking.div_ceil(line.price.max(1).into()) as u64;
                Some(least.max(self.problem.plain.taken_cost))
            }
        }
    }

    /// The marks that `best` and every better answer agree with.
    pub(crate) fn fixed(&self, best: &SolverAnswer) -> Vec<Mark> {
        let goal = self.problem.plain.goal;
        let mut marks = self.problem.plain.marks.to_vec();
        if let Some(cutoff) = goal.to_beat(goal.objective(best)) {
            let slack = self.slack(self.line(), cutoff.budget, cutoff.target);
            self.loads
                .fix(&mut marks, best, slack, |vertex| self.surplus(vertex));
        }
        marks
    }

    /// The steps that prove [`Self::bound`].
    pub(crate) fn evidence(&self) -> [Step; 2] {
        [
            self.loads.shares_step(),
            Step::CloseLimits {
                prices: self.prices.clone(),
            },
        ]
    }

    /// The steps that prove the marks of [`Self::fixed`].
    pub(crate) fn evidence_of_fixing(&self, marks: &[Mark]) -> [Step; 2] {
        let fixing = Step::FixLimits {
            prices: self.prices.clone(),
            take: self.loads.newly_marked(marks, Mark::Taken),
            drop: self.loads.newly_marked(marks, Mark::Dropped),
        };
        [self.loads.shares_step(), fixing]
    }
}
