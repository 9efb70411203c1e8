//! Bounds under rules: the Lagrangian bound at the root, and then trees that refute claims from that bound towards
//! the incumbent. Each finished tree tightens the bound.
//!
//! So that both goals read alike, an answer has a *level*, which is better when higher: its weight, or minus its
//! cost, in steps of their greatest common divisor.

mod node;
mod point;
mod priced;
mod relaxation;
mod tree;

pub(super) use node::conclusions;
use node::{Residual, RuledNode};
use point::DualPoint;
use priced::Priced;
use relaxation::RuledRelaxation;
use tree::{RuledTree, Visit};

use super::{ItemSelection, RuledKernel};
use crate::model::{BUDGET_ROW, Coverage};
use crate::presolve::Mark;
use crate::proof::{Step, Steps};
use crate::run::{BoundLine, Cutoff, Goal, Meter, SolverAnswer};

/// Even a slow tree may close a gap of so many levels.
const FEW_LEVELS: i64 = 2;

enum Stage {
    Root(Box<RootRelaxation>),
    Tree(Refutation),
    Between,
    Ended,
}

/// The root while it is being solved.
struct RootRelaxation {
    node: RuledNode,
    residual: Residual,
    relaxation: RuledRelaxation,
    /// How many runs it has gone without a better bound.
    stale: u32,
}

/// A tree that is refuting a level.
struct Refutation {
    tree: RuledTree,
    level: i64,
    work_done: u64,
}

/// What the last finished tree tells of the next.
struct TreeGrowth {
    /// How many levels that tree went down.
    stride: i64,
    work: u64,
    /// By what factor the work grows with each level.
    growth: f64,
}

pub(super) struct RuledProver<'a> {
    coverage: &'a Coverage,
    goal: Goal,
    /// The cost or the weight of one level.
    unit: u64,
    /// Every answer has at least this level.
    floor: i64,
    /// The upper bound on the level of any answer.
    upper_bound: i64,
    root: RuledNode,
    point: DualPoint,
    /// The level of the best answer and the upper bound, when reduced costs were last tried for a smaller kernel.
    tried_at: Option<(i64, i64)>,
    stage: Stage,
    last_tree: TreeGrowth,
    certify: bool,
    /// The lowest upper bound that has a proof.
    proof: Option<(i64, Steps)>,
    pub(super) line: Option<BoundLine>,
    pub(super) nodes: u64,
}

impl<'a> RuledProver<'a> {
    /// Starts with the bound that needs no multipliers.
    pub(super) fn new(
        coverage: &'a Coverage,
        goal: Goal,
        best: Option<&SolverAnswer>,
        certify: bool,
        meter: &mut Meter,
    ) -> Self {
        let (cost_step, weight_step) = coverage.divisors();
        let unit = match goal {
            Goal::Densest { .. } => weight_step,
            Goal::MinUnion { .. } => cost_step,
        };
        let (floor, upper_bound) = match goal {
            Goal::Densest { .. } => (0, (coverage.total_weight() / unit) as i64),
            Goal::MinUnion { .. } => (-((coverage.total_cost() / unit) as i64), 0),
        };
        let mut prover = Self {
            coverage,
            goal,
            unit,
            floor,
            upper_bound,
            root: RuledNode::root(coverage, &vec![Mark::Open; coverage.costs.len()]),
            point: DualPoint::even(coverage),
            tried_at: None,
            stage: Stage::Ended,
            last_tree: TreeGrowth {
                stride: 0,
                work: 0,
                growth: 1.0,
            },
            certify,
            proof: certify.then(|| (upper_bound, Steps::by_conclusions())),
            line: None,
            nodes: 0,
        };
        let mut node = prover.root.clone();
        let lowest = prover.level(best).max(floor);
        let claim = prover.claim(lowest);
        let residual = node.propagate(coverage, &coverage.budgets_within(claim.budget), meter);
        let most = residual
            .as_ref()
            .map(|left| left.reachable_weight(coverage));
        let upper_bound = match (most.filter(|&most| most >= claim.target), goal) {
            (None, _) => floor - 1,
            (Some(most), Goal::Densest { .. }) => (most / unit) as i64,
            (Some(_), Goal::MinUnion { .. }) => upper_bound,
        };
        prover.tighten(upper_bound, || Some(Steps::by_conclusions()));
        if let Some(residual) = residual {
            let relaxation = RuledRelaxation::new(coverage, &node, &residual, &prover.point, meter);
            prover.stage = Stage::Root(Box::new(RootRelaxation {
                node,
                residual,
                relaxation,
                stale: 0,
            }));
        }
        prover
    }

    /// The bound on the objective, or `None` if there is no answer.
    pub(super) fn bound(&self) -> Option<u64> {
        (self.upper_bound >= self.floor).then(|| self.upper_bound.unsigned_abs() * self.unit)
    }

    /// The best bound that has a proof, which is `None` if that proves there to be no answer.
    pub(super) fn into_proof(self) -> Option<(Option<u64>, Steps)> {
        let (upper_bound, steps) = self.proof?;
        let bound = (upper_bound >= self.floor).then(|| upper_bound.unsigned_abs() * self.unit);
        Some((bound, steps))
    }

    /// What reduced costs leave open for the answers that are no worse than `best`, if that is much less than all.
    pub(super) fn smaller_kernel(
        &mut self,
        best: &SolverAnswer,
        meter: &mut Meter,
    ) -> Option<RuledKernel> {
        let coverage = self.coverage;
        let level = self.level(Some(best));
        let has_prices = self.line.is_some();
        if !has_prices || self.tried_at == Some((level, self.upper_bound)) {
            return None;
        }
        self.tried_at = Some((level, self.upper_bound));
        let claim = self.claim(level);
        let budgets = coverage.budgets_within(claim.budget);
        let mut node = self.root.clone();
        let residual = node.propagate(coverage, &budgets, meter)?;
        let open: Vec<u32> = coverage
            .items()
            .filter(|&item| node.is_open(item))
            .collect();
        let priced = Priced::new(coverage, &node, &residual, &open, &self.point, meter);
        for (variable, take) in priced.fixed(claim.target) {
            node.decide(coverage, variable, take);
        }
        let left = node.propagate(coverage, &budgets, meter)?;

        let open = coverage.items().filter(|&item| node.is_open(item));
        let choices: usize = open.map(|item| coverage.needs_of.row(item).len()).sum();
        let size = left.incidences.items.len() + choices;
        let whole_size = coverage.edges.items.len() + coverage.needs.items.len();
        if size as f64 >= meter.parameters().shrunk_kernel_share * whole_size as f64 {
            return None;
        }
        let steps = self.certify.then(|| Steps::from([priced.step()]));
        let kernel = RuledKernel::new(coverage, &node.marks, claim.budget, steps, meter);
        // A kernel keeps some hyperedges that a node sets aside, so the estimate may have been too low.
        (20 * kernel.part.coverage.size() < 19 * coverage.size()).then_some(kernel)
    }

    /// For each row of the limits, the weight that a unit of its amounts is charged at the root.
    pub(super) fn prices(&self) -> Vec<f64> {
        self.point.prices()
    }

    /// The share of one thread that is worth spending here.
    pub(super) fn share(&self, best: Option<&SolverAnswer>, meter: &Meter) -> f64 {
        let TreeGrowth { work, growth, .. } = self.last_tree;
        let to_finish = work as f64 * growth.powf((self.upper_bound - self.level(best)) as f64);
        let is_too_large = self.coverage.size() > meter.parameters().rules_largest_tree
            && self.upper_bound - self.level(best) > FEW_LEVELS;
        match self.stage {
            Stage::Ended => 0.0,
            Stage::Root(..) => 0.5,
            _ if is_too_large || to_finish > meter.parameters().hopeless_work => 0.1,
            _ => 1.0,
        }
    }

    /// Works until it has done `work`, or the bound meets `best`, which it may improve.
    pub(super) fn run(&mut self, best: &mut Option<SolverAnswer>, work: u64, meter: &mut Meter) {
        let until = meter.work().saturating_add(work);
        while self.level(best.as_ref()) < self.upper_bound
            && meter.work() < until
            && !meter.spend(1)
        {
            let wanted = self.level(best.as_ref()) + 1;
            self.stage = match std::mem::replace(&mut self.stage, Stage::Ended) {
                Stage::Root(root) => self.improve_root(root, meter),
                Stage::Between => self.start_tree(wanted, meter),
                Stage::Tree(mut refutation) => {
                    refutation.level = refutation.level.max(wanted);
                    self.grow(refutation, best, meter)
                }
                Stage::Ended => return,
            };
        }
    }

    /// Starts a tree for a level between the upper bound and `wanted`, the lowest that beats the incumbent.
    fn start_tree(&self, wanted: i64, meter: &Meter) -> Stage {
        let gap = self.upper_bound - wanted;
        // A tree that is a few times larger than the last wastes little on those before it.
        let fivefold_stride = (5f64.ln() / self.last_tree.growth.ln().max(1e-12)) as i64;
        let is_cheap = self.last_tree.work < meter.parameters().first_round;
        let most_strides = if is_cheap { 2 } else { 16 };
        let stride = fivefold_stride
            .min(self.last_tree.stride.saturating_mul(3))
            .max(gap / most_strides)
            .max(1);
        let level = if gap / 2 < stride {
            wanted
        } else {
            self.upper_bound + 1 - stride
        };
        let transcript = meter.parameters().transcript(self.certify);
        Stage::Tree(Refutation {
            tree: RuledTree::new(self.root.clone(), self.point.clone(), transcript),
            level,
            work_done: 0,
        })
    }

    /// Makes one run on the relaxation of the root, and tightens the upper bound by its multipliers.
    fn improve_root(&mut self, mut root: Box<RootRelaxation>, meter: &mut Meter) -> Stage {
        let coverage = self.coverage;
        let RootRelaxation {
            node,
            residual,
            relaxation,
            ..
        } = &mut *root;
        relaxation.improve(&mut self.point, meter.parameters().rules_root_steps, meter);
        let items = &relaxation.items;
        let priced = Priced::new(coverage, node, residual, items, &self.point, meter);
        let taken_cost: u64 = coverage
            .items()
            .filter(|&item| node.marks[item as usize] == Mark::Taken)
            .map(|item| coverage.cost(item))
            .sum();
        let budget = i128::from(taken_cost) + i128::from(residual.rooms[BUDGET_ROW]);
        let mut is_room_settled = true;
        let upper_bound = match self.goal {
            Goal::Densest { .. } => priced
                .value
                .div_euclid(i128::from(priced.scale) * i128::from(self.unit)),
            Goal::MinUnion { target } => {
                let least = least_cost(&priced, budget, target);
                is_room_settled = self.move_room(relaxation, least, taken_cost);
                (-least).div_euclid(self.unit.into())
            }
        };
        let upper_bound = upper_bound.clamp((self.floor - 1).into(), i64::MAX.into()) as i64;
        let before = self.upper_bound;
        if upper_bound <= before {
            self.line = Some(BoundLine {
                intercept: priced.value - i128::from(priced.price) * budget,
                price: priced.price,
                scale: priced.scale,
            });
        }
        self.tighten(upper_bound, || {
            Some([priced.step(), Step::Contradiction].into())
        });
        if before - self.upper_bound > before.abs() / 2000 {
            root.stale = 0;
        } else if is_room_settled {
            // The room of a target starts at the cost of the best answer, which may be far above the bound.
            root.stale += 1;
        }
        if root.stale < meter.parameters().rules_root_patience {
            Stage::Root(root)
        } else {
            Stage::Between
        }
    }

    /// For a target, moves the room of the budget halfway to what the bound on the cost leaves. Says whether it was near that
    /// already.
    fn move_room(
        &self,
        relaxation: &mut RuledRelaxation,
        least_cost: i128,
        taken_cost: u64,
    ) -> bool {
        let cost_bound = least_cost.max((-self.upper_bound * self.unit as i64).into());
        let left = (cost_bound - i128::from(taken_cost)).max(0) as f64;
        let wanted = (left / self.point.rows[BUDGET_ROW].unit) as f32;
        let room = &mut relaxation.rooms[BUDGET_ROW];
        let is_settled = (*room - wanted).abs() <= 0.01 * wanted.max(1.0);
        *room = 0.5 * (*room + wanted);
        is_settled
    }

    /// Visits one node of a tree.
    fn grow(
        &mut self,
        mut refutation: Refutation,
        best: &mut Option<SolverAnswer>,
        meter: &mut Meter,
    ) -> Stage {
        let before = meter.work();
        let claim = self.claim(refutation.level);
        let visit = refutation.tree.visit(self.coverage, claim, meter);
        refutation.work_done += meter.work() - before;
        self.nodes += 1;
        match visit {
            Visit::Continued => {}
            Visit::Found(items) => {
                *best = Some(ItemSelection::without_scores(self.coverage, items).answer())
            }
            Visit::Abandoned => return Stage::Ended,
            Visit::Refuted => {
                let Refutation {
                    mut tree,
                    level,
                    work_done,
                } = refutation;
                let stride = self.upper_bound + 1 - level;
                let growth = if self.last_tree.work == 0 {
                    1.0
                } else {
                    (work_done as f64 / self.last_tree.work as f64).max(1.0)
                };
                self.last_tree = TreeGrowth {
                    stride,
                    work: work_done,
                    growth: growth.powf(1.0 / stride as f64),
                };
                self.tighten(level - 1, || tree.transcript.steps());
                return Stage::Between;
            }
        }
        Stage::Tree(refutation)
    }

    fn tighten(&mut self, upper_bound: i64, steps: impl FnOnce() -> Option<Steps>) {
        if upper_bound < self.upper_bound {
            self.upper_bound = upper_bound;
            if let Some(steps) = self.certify.then(steps).flatten() {
                self.proof = Some((upper_bound, steps));
            }
        }
    }

    /// The level of an answer. Having none is one below the floor.
    fn level(&self, best: Option<&SolverAnswer>) -> i64 {
        best.map_or(self.floor - 1, |best| match self.goal {
            Goal::Densest { .. } => (best.weight / self.unit) as i64,
            Goal::MinUnion { .. } => -((best.cost / self.unit) as i64),
        })
    }

    /// The claim that some answer reaches a level.
    fn claim(&self, level: i64) -> Cutoff {
        match self.goal {
            Goal::Densest { budget } => Cutoff {
                budget,
                target: level as u64 * self.unit,
            },
            Goal::MinUnion { target } => Cutoff {
                budget: level.unsigned_abs() * self.unit,
                target,
            },
        }
    }
}

/// The least cost of reaching a target, by multipliers that were priced within this budget.
fn least_cost(priced: &Priced, budget: i128, target: u64) -> i128 {
    // The bound falls by the price with each unit less of budget, and holds only up to this budget.
    let slack = priced.slack(target);
    if slack < 0 {
        return budget + 1;
    }
    slack
        .checked_div(i128::from(priced.price))
        .map_or(0, |less| (budget - less).max(0))
}
