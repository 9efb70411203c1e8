//! Bounds under rules: the Lagrangian bound at the root, and then trees that refute claims from that bound towards
//! the incumbent. Each finished tree tightens the bound.
//!
//! So that both goals read alike, an answer has a *level*, which is better when higher: its weight, or minus its
//! cost, in steps of their greatest common divisor.

mod node;
mod priced;
mod relaxation;
mod tree;

pub(super) use node::conclusions;
use node::{Node, Residual};
use priced::Priced;
use relaxation::{Point, Relaxation};
use tree::{Tree, Visit};

use super::{Kernel, Selection};
use crate::model::{BUDGET_ROW, Coverage};
use crate::presolve::Mark;
use crate::proof::{Step, Steps};
use crate::run::{Answer, Cutoff, Goal, Line, Meter};

/// Even a slow tree may close a gap of so many levels.
const FEW_LEVELS: i64 = 2;

enum Stage {
    /// The root is being solved. It has gone this many runs without a better bound.
    Root(Box<(Node, Residual, Relaxation)>, u32),
    /// A tree is refuting this level, and has done this much work.
    Tree(Tree, i64, u64),
    Between,
    Ended,
}

pub(super) struct Prover<'a> {
    coverage: &'a Coverage,
    goal: Goal,
    /// The cost or the weight of one level.
    unit: u64,
    /// Every answer has at least this level, and none more than `ceiling`.
    floor: i64,
    ceiling: i64,
    root: Node,
    point: Point,
    /// The level of the best answer and the ceiling, when reduced costs were last tried for a smaller kernel.
    tried_at: Option<(i64, i64)>,
    stage: Stage,

    /// How many levels the last tree went down, its work, and by what factor the work grows with each level.
    pace: (i64, u64, f64),
    certify: bool,
    /// The lowest ceiling that has a proof.
    proof: Option<(i64, Steps)>,
    pub(super) line: Option<Line>,
    pub(super) nodes: u64,
}

impl<'a> Prover<'a> {
    /// Starts with the bound that needs no multipliers.
    pub(super) fn new(
        coverage: &'a Coverage,
        goal: Goal,
        best: Option<&Answer>,
        certify: bool,
        meter: &mut Meter,
    ) -> Self {
        let (cost_step, weight_step) = coverage.divisors();
        let (unit, floor, ceiling) = match goal {
            Goal::Densest { .. } => (
                weight_step,
                0,
                (coverage.total_weight() / weight_step) as i64,
            ),
            Goal::MinUnion { .. } => (cost_step, -((coverage.total_cost() / cost_step) as i64), 0),
        };
        let mut prover = Self {
            coverage,
            goal,
            unit,
            floor,
            ceiling,
            root: Node::root(coverage, &vec![Mark::Open; coverage.costs.len()]),
            point: Point::even(coverage),
            tried_at: None,
            stage: Stage::Ended,

            pace: (0, 0, 1.0),
            certify,
            proof: certify.then(|| (ceiling, Steps::by_conclusions())),
            line: None,
            nodes: 0,
        };
        let (mut node, lowest) = (prover.root.clone(), prover.level(best).max(floor));
        let claim = prover.claim(lowest);
        let residual = node.propagate(coverage, &coverage.budgets_within(claim.budget), meter);
        let most = residual
            .as_ref()
            .map(|left| left.reachable_weight(coverage));
        let ceiling = match (most.filter(|&most| most >= claim.target), goal) {
            (None, _) => floor - 1,
            (Some(most), Goal::Densest { .. }) => (most / unit) as i64,
            (Some(_), Goal::MinUnion { .. }) => ceiling,
        };
        prover.tighten(ceiling, || Some(Steps::by_conclusions()));
        if let Some(residual) = residual {
            let relaxation = Relaxation::new(coverage, &node, &residual, &prover.point, meter);
            prover.stage = Stage::Root(Box::new((node, residual, relaxation)), 0);
        }
        prover
    }

    /// The bound on the objective, or `None` if there is no answer.
    pub(super) fn bound(&self) -> Option<u64> {
        (self.ceiling >= self.floor).then(|| self.ceiling.unsigned_abs() * self.unit)
    }

    /// The best bound that has a proof, which is `None` if that proves there to be no answer.
    pub(super) fn into_proof(self) -> Option<(Option<u64>, Steps)> {
        let (ceiling, steps) = self.proof?;
        let bound = (ceiling >= self.floor).then(|| ceiling.unsigned_abs() * self.unit);
        Some((bound, steps))
    }

    /// What reduced costs leave open for the answers that are no worse than `best`, if that is much less than all.
    pub(super) fn smaller_kernel(&mut self, best: &Answer, meter: &mut Meter) -> Option<Kernel> {
        let coverage = self.coverage;
        let level = self.level(Some(best));
        let has_prices = self.line.is_some();
        if !has_prices
            || coverage.size() < meter.parameters().smallest_shrunk_kernel
            || self.tried_at == Some((level, self.ceiling))
        {
            return None;
        }
        self.tried_at = Some((level, self.ceiling));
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
        let kernel = Kernel::new(coverage, &node.marks, claim.budget, steps, meter);
        // A kernel keeps some hyperedges that a node sets aside, so the estimate may have been too low.
        (20 * kernel.part.coverage.size() < 19 * coverage.size()).then_some(kernel)
    }

    /// For each row of the limits, the weight that a unit of its amounts is charged at the root.
    pub(super) fn prices(&self) -> Vec<f64> {
        self.point.prices()
    }

    /// The share of one thread that is worth spending here.
    pub(super) fn share(&self, best: Option<&Answer>, meter: &Meter) -> f64 {
        let (_, work, growth) = self.pace;
        let to_finish = work as f64 * growth.powf((self.ceiling - self.level(best)) as f64);
        let is_too_large = self.coverage.size() > meter.parameters().rules_largest_tree
            && self.ceiling - self.level(best) > FEW_LEVELS;
        match self.stage {
            Stage::Ended => 0.0,
            Stage::Root(..) => 0.5,
            _ if is_too_large || to_finish > meter.parameters().rules_hopeless_work => 0.1,
            _ => 1.0,
        }
    }

    /// Works until it has done `work`, or the bound meets `best`, which it may improve.
    pub(super) fn run(&mut self, best: &mut Option<Answer>, work: u64, meter: &mut Meter) {
        let until = meter.work().saturating_add(work);
        while self.level(best.as_ref()) < self.ceiling && meter.work() < until && !meter.spend(1) {
            let wanted = self.level(best.as_ref()) + 1;
            self.stage = match std::mem::replace(&mut self.stage, Stage::Ended) {
                Stage::Root(root, stale) => self.improve_root(root, stale, meter),
                Stage::Between => {
                    // A tree that is a few times larger than the last wastes little on those before it.
                    let (stride, _, growth) = self.pace;
                    let stride =
                        ((5f64.ln() / growth.ln().max(1e-12)) as i64).min(stride.saturating_mul(3));
                    let strides = if self.pace.1 < meter.parameters().first_round {
                        2
                    } else {
                        16
                    };
                    let stride = stride.max((self.ceiling - wanted) / strides).max(1);
                    let level = if (self.ceiling - wanted) / 2 < stride {
                        wanted
                    } else {
                        self.ceiling + 1 - stride
                    };
                    Stage::Tree(
                        Tree::new(
                            self.root.clone(),
                            self.point.clone(),
                            meter.parameters().transcript(self.certify),
                        ),
                        level,
                        0,
                    )
                }
                Stage::Tree(tree, level, done) => {
                    self.grow(tree, level.max(wanted), done, best, meter)
                }
                Stage::Ended => return,
            };
        }
    }

    fn improve_root(
        &mut self,
        mut root: Box<(Node, Residual, Relaxation)>,
        stale: u32,
        meter: &mut Meter,
    ) -> Stage {
        let (coverage, (node, residual, relaxation)) = (self.coverage, &mut *root);
        relaxation.improve(&mut self.point, meter.parameters().rules_root_steps, meter);
        let priced = Priced::new(
            coverage,
            node,
            residual,
            &relaxation.items,
            &self.point,
            meter,
        );
        let taken: u64 = coverage
            .items()
            .filter(|&item| node.marks[item as usize] == Mark::Taken)
            .map(|item| coverage.cost(item))
            .sum();
        let (budget, price) = (
            i128::from(taken) + i128::from(residual.rooms[BUDGET_ROW]),
            i128::from(priced.price),
        );
        let mut is_room_settled = true;
        let ceiling = match self.goal {
            Goal::Densest { .. } => priced
                .value
                .div_euclid(i128::from(priced.scale) * i128::from(self.unit)),
            Goal::MinUnion { target } => {
                // The bound falls by the price with each unit less of budget, and holds only up to this budget.
                let slack = priced.slack(target);
                let least = if slack < 0 {
                    budget + 1
                } else {
                    slack
                        .checked_div(price)
                        .map_or(0, |less| (budget - less).max(0))
                };
                let aim = (least.max((-self.ceiling * self.unit as i64).into()) - i128::from(taken))
                    .max(0) as f64;
                let room = &mut relaxation.rooms[BUDGET_ROW];
                let aim = (aim / self.point.rows[BUDGET_ROW].unit) as f32;
                is_room_settled = (*room - aim).abs() <= 0.01 * aim.max(1.0);
                *room = 0.5 * (*room + aim);
                (-least).div_euclid(self.unit.into())
            }
        };
        let (ceiling, before) = (
            ceiling.clamp((self.floor - 1).into(), i64::MAX.into()) as i64,
            self.ceiling,
        );
        if ceiling <= before {
            self.line = Some(Line {
                intercept: priced.value - price * budget,
                price: priced.price,
                scale: priced.scale,
            });
        }
        self.tighten(ceiling, || {
            Some([priced.step(), Step::Contradiction].into())
        });
        let stale = if before - self.ceiling > before.abs() / 2000 {
            0
        } else {
            // The room of a target starts at the cost of the best answer, which may be far above the bound.
            stale + u32::from(is_room_settled)
        };
        if stale < meter.parameters().rules_root_patience {
            Stage::Root(root, stale)
        } else {
            Stage::Between
        }
    }

    fn grow(
        &mut self,
        mut tree: Tree,
        level: i64,
        done: u64,
        best: &mut Option<Answer>,
        meter: &mut Meter,
    ) -> Stage {
        let before = meter.work();
        let visit = tree.visit(self.coverage, self.claim(level), meter);
        let done = done + meter.work() - before;
        self.nodes += 1;
        match visit {
            Visit::Continued => {}
            Visit::Found(items) => {
                *best = Some(Selection::without_stakes(self.coverage, items).answer())
            }
            Visit::Abandoned => return Stage::Ended,
            Visit::Refuted => {
                let stride = self.ceiling + 1 - level;
                let growth = if self.pace.1 == 0 {
                    1.0
                } else {
                    (done as f64 / self.pace.1 as f64).max(1.0)
                };
                self.pace = (stride, done, growth.powf(1.0 / stride as f64));
                self.tighten(level - 1, || tree.transcript.steps());
                return Stage::Between;
            }
        }
        Stage::Tree(tree, level, done)
    }

    fn tighten(&mut self, ceiling: i64, steps: impl FnOnce() -> Option<Steps>) {
        if ceiling < self.ceiling {
            self.ceiling = ceiling;
            if let Some(steps) = self.certify.then(steps).flatten() {
                self.proof = Some((ceiling, steps));
            }
        }
    }

    /// The level of an answer. Having none is one below the floor.
    fn level(&self, best: Option<&Answer>) -> i64 {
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
