//! Replays the steps of a proof, as [`crate::proof`] defines them.

mod limited;
mod pairs;
mod partners;
mod priced;
mod problem;
mod reduce;
mod semidefinite;

use problem::Checkpoint;
pub(super) use problem::Problem;

use super::Rejection;
use super::rules::{NumberedSteps, RuledReplay};
use super::verdict::{ensure, rejection};
use crate::proof::{Step, Steps};

/// Nested problems may together hold this many times the incidences of the input, and then a fixed
/// number more. Without a limit, a short proof could fill the memory with copies of the input.
const NESTED_COPIES: usize = 4;
const NESTED_ALLOWANCE: usize = 1 << 24;

/// A step holds, or fails for this reason.
type StepResult<T = ()> = Result<T, String>;

/// Checks that the steps close every branch of the problem, so that its claim is false.
pub(super) fn refute(
    problem: Problem,
    steps: impl Iterator<Item = StepResult<Step>>,
) -> Result<(), Rejection> {
    refute_by_numbered(problem, (1..).zip(steps))
}

/// The same for the later steps of a proof.
pub(super) fn refute_by_numbered(
    problem: Problem,
    mut steps: impl NumberedSteps,
) -> Result<(), Rejection> {
    let incidences_left =
        NESTED_COPIES * problem.graph.size() + NESTED_ALLOWANCE - problem.graph.size();
    let mut replay = PlainReplay {
        problem,
        outer: Vec::new(),
        waiting: Vec::new(),
        incidences_left,
        finished: false,
    };
    while let Some((number, step)) = steps.next() {
        let failure = |reason| rejection!(Bound, "step {number} of the proof fails: {reason}");
        match step.map_err(failure)? {
            Step::ReduceLimits {
                vertex_classes,
                edge_classes,
            } if !replay.finished && replay.waiting.is_empty() => {
                let reduced = limited::reduced(&replay.problem, &vertex_classes, &edge_classes)
                    .map_err(failure)?;
                let all_open = vec![None; reduced.coverage.costs.len()];
                return RuledReplay::new(
                    &reduced.coverage,
                    &all_open,
                    reduced.room,
                    reduced.target,
                )
                .run(steps);
            }
            step => replay.apply(&step).map_err(failure)?,
        }
    }
    ensure!(
        replay.finished,
        Bound,
        "the proof ends before every branch is closed"
    );
    Ok(())
}

/// The price and the scale of a proof for `min_expansion`, or `None` if the steps are no such proof.
pub(super) fn density_of(steps: &Steps) -> Option<(u64, u64)> {
    match steps
        .iter()
        .take(3)
        .collect::<StepResult<Vec<Step>>>()
        .ok()?[..]
    {
        [Step::Close { price }] => Some((price, 1)),
        [
            Step::Shares {
                scale: scale @ 1.., ..
            },
            Step::Close { price },
        ] => Some((price, scale)),
        _ => None,
    }
}

/// Checks a proof for `min_expansion`, and returns its price and scale.
pub(super) fn check_density(mut problem: Problem, steps: &Steps) -> Result<(u64, u64), Rejection> {
    let (price, scale) = density_of(steps).ok_or_else(|| {
        rejection!(
            Bound,
            "a proof of density is shares at a positive scale, and then one close"
        )
    })?;
    let mut check = || {
        if let Some(Ok(Step::Shares { skips, shares, .. })) = &steps.iter().next() {
            problem.set_shares(scale, skips, shares)?;
        }
        priced::check_balance(&mut problem, price)
    };
    check().map_err(|reason| rejection!(Bound, "the proof fails: {reason}"))?;
    Ok((price, scale))
}

/// The second side of a split, which starts once the first is closed.
struct WaitingBranch {
    /// How many outer problems there were at the split.
    nesting: usize,
    checkpoint: Checkpoint,
    vertex: u32,
    take: bool,
}

struct PlainReplay {
    problem: Problem,
    /// The problems that waiting branches will return to, outermost first.
    outer: Vec<Problem>,
    waiting: Vec<WaitingBranch>,
    incidences_left: usize,
    finished: bool,
}

impl PlainReplay {
    fn apply(&mut self, step: &Step) -> StepResult {
        if self.finished {
            return Err("every branch is already closed".into());
        }
        match step {
            Step::Reduce {
                vertex_classes,
                edge_classes,
            } => self.descend(reduce::reduced(
                &self.problem,
                vertex_classes,
                edge_classes,
            )?),
            Step::Shares {
                scale,
                skips,
                shares,
            } => self.problem.set_shares(*scale, skips, shares),
            Step::Fix { price, take, drop } => priced::fix(&mut self.problem, *price, take, drop),
            &Step::Branch { vertex, take_first } => {
                self.problem.check_open(vertex)?;
                self.waiting.push(WaitingBranch {
                    nesting: self.outer.len(),
                    checkpoint: self.problem.checkpoint(),
                    vertex,
                    take: !take_first,
                });
                self.problem.decide(vertex, take_first);
                Ok(())
            }
            Step::Close { price } => {
                priced::close(&mut self.problem, *price)?;
                self.backtrack();
                Ok(())
            }
            Step::ClosePartners { scale, shares } => {
                partners::close(&mut self.problem, *scale, shares)?;
                self.backtrack();
                Ok(())
            }
            Step::PairShares { scale, shares } => pairs::state(&mut self.problem, *scale, shares),
            Step::FixPairs { take, drop } => pairs::fix(&mut self.problem, take, drop),
            Step::ClosePairs => {
                pairs::close(&self.problem)?;
                self.backtrack();
                Ok(())
            }
            Step::Semidefinite {
                count,
                scale,
                factor,
                balance,
                triangles,
            } => {
                semidefinite::close(&self.problem, *count, *scale, factor, balance, triangles)?;
                self.backtrack();
                Ok(())
            }
            Step::CloseLimits { prices } => {
                limited::close(&mut self.problem, prices)?;
                self.backtrack();
                Ok(())
            }
            Step::FixLimits { prices, take, drop } => {
                limited::fix(&mut self.problem, prices, take, drop)
            }
            Step::ReduceLimits { .. } => Err("it applies only outside a branch".into()),
            Step::Closure
            | Step::Kernel { .. }
            | Step::Replace { .. }
            | Step::Multipliers { .. }
            | Step::Contradiction => Err("it applies only under rules".into()),
        }
    }

    fn descend(&mut self, inner: Problem) -> StepResult {
        let outer = std::mem::replace(&mut self.problem, inner);
        if self
            .waiting
            .last()
            .is_some_and(|waiting| waiting.nesting == self.outer.len())
        {
            self.outer.push(outer);
        } else {
            self.incidences_left += outer.graph.size();
        }
        let left = self.incidences_left.checked_sub(self.problem.graph.size());
        self.incidences_left = left.ok_or("the nested problems are too large to hold")?;
        Ok(())
    }

    /// Moves on from a closed branch to the next that waits.
    fn backtrack(&mut self) {
        let Some(next) = self.waiting.pop() else {
            self.finished = true;
            return;
        };
        for outer in self.outer.drain(next.nesting..).rev() {
            let inner = std::mem::replace(&mut self.problem, outer);
            self.incidences_left += inner.graph.size();
        }
        self.problem.restore(next.checkpoint);
        self.problem.decide(next.vertex, next.take);
    }
}
